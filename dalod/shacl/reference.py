"""Validation by pySHACL, the reference engine."""

import logging
import warnings
from collections.abc import Collection, Iterable

import pyshacl
from rdflib import SH, Graph
from rdflib.term import Node

from dalod.model import ShapesError
from dalod.rdflib_terms import from_node, to_graph
from dalod.shacl.paths import as_turtle, parse_path
from dalod.shacl.shapes import Result, Shapes, in_both_languages
from dalod.terms import PREFIXES, Nodes


def validate(shapes: Shapes, chosen: Collection[str], data: Iterable[Nodes]) -> list[Result]:
    """The results of the `chosen` shapes, each with its focus node, in a fixed order."""
    log = logging.getLogger("pyshacl-validate")
    was_disabled, log.disabled = log.disabled, True
    graph = to_graph(data)
    try:
        with warnings.catch_warnings(action="ignore"):
            _, report, _ = pyshacl.validate(
                graph,
                shacl_graph=to_graph([shapes.only(chosen)]),
                advanced=any(shapes.get(shape, "target") for shape in chosen),
                inplace=True,
            )
    # Faulty shapes surface from pySHACL, rdflib and pyparsing as errors of many classes.
    except Exception as error:
        raise _cannot_run(shapes, error) from None
    finally:
        log.disabled = was_disabled
    if not isinstance(report, Graph):
        raise _cannot_run(shapes, report)
    results = [_read(shapes, report, node) for node in report.objects(None, SH.result)]
    return sorted(results, key=lambda result: (*result[:-1], result.message or ()))


def _read(shapes: Shapes, report: Graph, node: Node) -> Result:
    def term(predicate: Node) -> str:
        found = report.value(node, predicate)
        return "" if found is None else from_node(found)

    shape, path, component = term(SH.sourceShape), term(SH.resultPath), term(SH.sourceConstraintComponent)
    if path.startswith("_"):
        path = as_turtle(parse_path(shapes, shapes.get(shape, "path")[0]))
    name = component.removeprefix("<" + PREFIXES["sh"]).removesuffix("ConstraintComponent>")
    is_core = name.isalpha() and name != "SPARQL"
    messages = [] if is_core else [from_node(text) for text in report.objects(node, SH.resultMessage)]
    return Result(
        shape,
        name if name.isalpha() else component,
        path,
        term(SH.value),
        term(SH.focusNode),
        term(SH.sourceConstraint),
        in_both_languages(messages),
    )


def _cannot_run(shapes: Shapes, problem: object) -> ShapesError:
    reason = str(getattr(problem, "message", problem)).split("\nFor reference")[0].strip().rstrip(".")
    return ShapesError(
        f"The shapes in {', '.join(shapes.targeted)} cannot be run: {reason[:300]}. Correct the shapes."
    )
