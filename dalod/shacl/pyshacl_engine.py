"""Validate with pySHACL, which runs every shape that dalod cannot compile."""

import logging
from collections.abc import Collection, Iterable
from functools import lru_cache
from typing import Any

from pyshacl import Validator
from pyshacl.graph_abstraction import DataGraph
from rdflib import SH, Graph
from rdflib.plugins.stores.memory import Memory
from rdflib.term import Node

from dalod.core.errors import ShapesError
from dalod.core.item import TYPE
from dalod.core.messages import Text, gettext, verbatim
from dalod.core.position import Position
from dalod.core.rdflib_terms import from_node, to_graph, to_node
from dalod.core.silence_warnings import silenced
from dalod.core.terms import PREFIXES, Nodes, iri
from dalod.shacl.paths import as_turtle, parse_path
from dalod.shacl.queries import LocalGraph
from dalod.shacl.shapes import Shapes, ValidationResult
from dalod.shacl.stored_graph import StoredGraph
from dalod.shacl.variables import VARIABLE, VariableReportingShapes

FUNCTION = iri("sh:SPARQLFunction")
_MESSAGE = iri("sh:message")
# What pySHACL would log, it also raises. This logger is in no hierarchy, so nobody else's is changed.
_NO_LOG = logging.Logger("pyshacl", logging.CRITICAL + 1)


class PyshaclValidator:
    """A validator that runs the `chosen` shapes with pySHACL.

    Without `with_targets`, the shapes apply only to the nodes that are passed to `validate_stored`.
    """

    def __init__(self, shapes: Shapes, chosen: Collection[str], *, with_targets: bool = True) -> None:
        self._shapes = shapes
        self._chosen = chosen
        without_messages = {
            subject: {name: values for name, values in about.items() if name != _MESSAGE}
            for subject, about in shapes.only(chosen if with_targets else ()).items()
        }
        self._graph = to_graph([without_messages])
        self._advanced = any(shapes.get(shape, "target") for shape in chosen) or any(
            FUNCTION in about.get(TYPE, ()) for about in shapes.nodes.values()
        )

    def validate(self, data: Iterable[Nodes]) -> list[ValidationResult]:
        """Validate the union of some graphs. Return the results in a fixed order, each with its focus node."""
        return self._run(to_graph(data))

    def validate_stored(self, data: StoredGraph, focus_nodes: Iterable[str] = ()) -> list[ValidationResult]:
        """Validate a stored graph, as `validate` does. The shapes also apply to each of `focus_nodes`."""
        with silenced("rdflib.term"):
            nodes = list(map(to_node, focus_nodes))
            targets = [(to_node(shape), SH.targetNode, node) for shape in self._chosen for node in nodes]
            self._graph += targets
            try:
                return self._run(_StoredTriples(data).graph)
            finally:
                self._graph -= targets

    def _run(self, graph: Graph) -> list[ValidationResult]:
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
            raise cannot_run(self._shapes, self._chosen, error) from None
        return sorted((self._read(report, node) for node in report.objects(None, SH.result)), key=sort_key)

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
        result = ValidationResult(shape, name if constraint else component, path, value, focus, constraint)
        return with_variables(result._replace(message=query_message(self._shapes, result)), variables)

    def _asks(self, component: str, path: str) -> bool:
        """Tell whether a custom constraint component is validated by a SPARQL ASK query."""
        return any(self._shapes.get(each, "ask") for each in _validators(self._shapes, component, path))


class _StoredTriples(Memory):
    """An rdflib store that reads its triples from a `StoredGraph`, and so holds none in memory."""

    def __init__(self, graph: StoredGraph) -> None:
        super().__init__()
        self._stored = graph
        self._node = lru_cache(1 << 12)(to_node)
        self.graph = Graph(self, bind_namespaces="core")

    def triples(self, pattern: Any, context: object = None) -> Any:
        for triple in self._stored.triples(*(None if node is None else from_node(node) for node in pattern)):
            yield tuple(map(self._node, triple)), iter((self.graph,))

    def __len__(self, context: object = None) -> int:
        # pySHACL asks only whether the graph is empty, and counting would read every triple.
        return int(self._stored.size > 0)


def sort_key(result: ValidationResult) -> ValidationResult:
    """Return the key by which validation results are put in an order that no engine affects."""
    return result._replace(message=None)


def query_message(shapes: Shapes, result: ValidationResult) -> Text | None:
    """Return the `sh:message` for a result of `sh:sparql` or of a custom constraint component, or None."""
    shape, component, path = result[:3]
    own = [result.constraint, shape] if result.constraint else []
    sources = own or [shape, *_validators(shapes, component, path), component]
    return next(filter(None, (shapes.text(source, "message") for source in sources)), None)


def with_variables(result: ValidationResult, variables: dict[str, str]) -> ValidationResult:
    """Return a query's result with `variables`, in which `this`, `value` and `path` are the result's own."""
    path = result.path if result.path.startswith("<") else ""
    variables = variables | {"this": result.focus, "value": result.value, "path": path}
    return result._replace(variables=tuple(sorted((key, term) for key, term in variables.items() if term)))


def cannot_run(shapes: Shapes, chosen: Collection[str], error: Exception) -> ShapesError:
    """Return the error that names the files of the `chosen` shapes, and gives `error` as why they cannot run."""
    files = [name for name, own in shapes.targeted.items() if not set(own).isdisjoint(chosen)]
    cause = error.text if isinstance(error, ShapesError) else verbatim(str(getattr(error, "message", error)))
    message = gettext("these shapes cannot be run: {reason}. Correct the shapes.")
    return ShapesError(message.format(reason=cause.map(_first_line)), Position(", ".join(files)))


def _validators(shapes: Shapes, component: str, path: str) -> tuple[str, ...]:
    special = shapes.get(component, "propertyValidator" if path else "nodeValidator")
    return special or shapes.get(component, "validator")


def _first_line(text: str) -> str:
    return text.split("\n")[0].strip().rstrip(".。")[:300]
