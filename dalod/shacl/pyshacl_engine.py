"""Validate with pySHACL, which runs every shape that dalod cannot compile."""

import logging
from collections.abc import Collection, Iterable

from pyshacl import Validator
from pyshacl.graph_abstraction import DataGraph
from rdflib import SH, Graph
from rdflib.term import Node

from dalod.core.errors import ShapesError
from dalod.core.item import TYPE
from dalod.core.messages import gettext, verbatim
from dalod.core.position import Position
from dalod.core.rdflib_terms import from_node, to_graph
from dalod.core.silence_warnings import silenced
from dalod.core.terms import PREFIXES, Nodes, iri
from dalod.shacl.paths import as_turtle, parse_path
from dalod.shacl.queries import LocalGraph
from dalod.shacl.shapes import Shapes, ValidationResult
from dalod.shacl.variables import VARIABLE, VariableReportingShapes

_MESSAGE = iri("sh:message")
# What pySHACL would log, it also raises. This logger is in no hierarchy, so nobody else's is changed.
_NO_LOG = logging.Logger("pyshacl", logging.CRITICAL + 1)


class PyshaclValidator:
    """A validator that runs the `chosen` shapes with pySHACL."""

    def __init__(self, shapes: Shapes, chosen: Collection[str]) -> None:
        self._shapes = shapes
        self._files = [name for name, own in shapes.targeted.items() if not set(own).isdisjoint(chosen)]
        without_messages = {
            subject: {name: values for name, values in about.items() if name != _MESSAGE}
            for subject, about in shapes.only(chosen).items()
        }
        self._graph = to_graph([without_messages])
        self._advanced = any(shapes.get(shape, "target") for shape in chosen) or any(
            iri("sh:SPARQLFunction") in about.get(TYPE, ()) for about in shapes.nodes.values()
        )

    def validate(self, data: Iterable[Nodes]) -> list[ValidationResult]:
        """Validate the union of some graphs. Return the results in a fixed order, each with its focus node."""
        graph = to_graph(data)
        local = LocalGraph(graph.store, graph.identifier, namespace_manager=graph.namespace_manager)
        options = {"advanced": self._advanced, "inplace": True, "logger": _NO_LOG}
        try:
            # Not by `pyshacl.validate`, which sets rdflib's NORMALIZE_LITERALS and a logger's level for good.
            with silenced():
                validator = Validator(DataGraph.from_rdflib(local), shacl_graph=self._graph, options=options)
                validator.shacl_graph = VariableReportingShapes(self._graph, logger=_NO_LOG)
                _, report, _ = validator.run()  # type: ignore[no-untyped-call]
        # Faulty shapes surface from pySHACL, rdflib and pyparsing as errors of many classes.
        except Exception as error:
            raise self._cannot_run(error) from None
        results = [self._read(report, node) for node in report.objects(None, SH.result)]
        return sorted(results, key=lambda result: result._replace(message=verbatim("")))

    def _read(self, report: Graph, node: Node) -> ValidationResult:
        """Convert the result `node` of pySHACL's report graph into a `ValidationResult`."""
        said = {str(name): from_node(value) for name, value in report.predicate_objects(node)}
        names = (
            "sourceShape",
            "sourceConstraintComponent",
            "resultPath",
            "value",
            "focusNode",
            "sourceConstraint",
        )
        shape, component, path, value, focus, constraint = (
            said.get(PREFIXES["sh"] + name, "") for name in names
        )
        if not path.startswith("<"):
            stated = self._shapes.get(shape, "path")
            path = as_turtle(parse_path(self._shapes, stated[0])) if stated else ""
        name = component.removeprefix("<" + PREFIXES["sh"]).removesuffix("ConstraintComponent>")
        if name.isalpha() and name != "SPARQL":
            return ValidationResult(shape, name, path, value, focus)
        variables = {
            key.removeprefix(VARIABLE): term for key, term in said.items() if key.startswith(VARIABLE)
        }
        # pySHACL leaves out the value that an ASK validator refused.
        value = value or (variables.get("value", "") if self._asks(component, path) else "")
        variables |= {"this": focus, "value": value, "path": path if path.startswith("<") else ""}
        sources = (
            [constraint, shape] if constraint else [shape, *self._validators(component, path), component]
        )
        message = next(filter(None, (self._shapes.text(source, "message") for source in sources)), None)
        bound = tuple(sorted((key, term) for key, term in variables.items() if term))
        return ValidationResult(
            shape, name if constraint else component, path, value, focus, constraint, message, bound
        )

    def _validators(self, component: str, path: str) -> tuple[str, ...]:
        special = self._shapes.get(component, "propertyValidator" if path else "nodeValidator")
        return special or self._shapes.get(component, "validator")

    def _asks(self, component: str, path: str) -> bool:
        """Tell whether a custom constraint component is validated by a SPARQL ASK query."""
        return any(self._shapes.get(validator, "ask") for validator in self._validators(component, path))

    def _cannot_run(self, error: Exception) -> ShapesError:
        cause = (
            error.text if isinstance(error, ShapesError) else verbatim(str(getattr(error, "message", error)))
        )
        message = gettext("these shapes cannot be run: {reason}. Correct the shapes.")
        return ShapesError(message.format(reason=cause.map(_first_line)), Position(", ".join(self._files)))


def _first_line(text: str) -> str:
    return text.split("\n")[0].strip().rstrip(".。")[:300]
