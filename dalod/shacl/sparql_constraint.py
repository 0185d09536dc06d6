"""Check one SPARQL constraint on Oxigraph, with the validation results that pySHACL would give."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dalod.core.terms import Nodes
from dalod.shacl.graph_view import GraphView
from dalod.shacl.literals import Unsupported
from dalod.shacl.oxigraph_query import OxigraphQuery, PreBound, Solution
from dalod.shacl.paths import PropertyPath, as_turtle, follow, parse_path
from dalod.shacl.pyshacl_engine import query_message, with_variables
from dalod.shacl.shape_queries import ConstraintQuery
from dalod.shacl.shapes import Shapes, ValidationResult
from dalod.shacl.stored_graph import SHAPES_GRAPH

_NAMING_A_RESULT = ("this", "value", "path")


class SparqlConstraint:
    """One `sh:sparql` constraint of `shape`, or one use of a custom constraint component by `shape`.

    `steps` is the shape's path as a `GraphView` can follow it, or None for a node shape.
    """

    def __init__(
        self, shapes: Shapes, shape: str, query: ConstraintQuery, steps: PropertyPath | None
    ) -> None:
        self._kind = query.kind
        self._parameters = query.parameters
        self._steps = steps
        self._shapes_graph: Nodes | None = shapes.nodes if "shapesGraph" in query.text else None
        constants = {"currentShape": shape} if "currentShape" in query.text else {}
        constants |= {"shapesGraph": SHAPES_GRAPH} if self._shapes_graph else {}
        constants |= query.parameters
        self._constants = tuple(constants.values())
        # Like pySHACL, run a component's SELECT query for each value, as the standard runs only ASK queries.
        varying = ["this"] if query.kind == "sparql" else ["this", "value"]
        self._query = OxigraphQuery(query.text, [*varying, *constants])
        path = "".join(as_turtle(parse_path(shapes, each)) for each in shapes.get(shape, "path"))
        if query.kind == "sparql":
            blank = ValidationResult(shape, "SPARQL", path, constraint=query.source)
        else:
            blank = ValidationResult(shape, query.source, path)
        self._blank = blank._replace(message=query_message(shapes, blank))
        self._ready: dict[str, Sequence[ValidationResult]] = {}

    def prepare(self, view: GraphView, focus_nodes: Sequence[str]) -> None:
        """Check many focus nodes with one query, and keep their results until the next call."""
        self._ready = {}
        self._ready = self._check(view, focus_nodes)

    def results(self, view: GraphView, focus: str) -> Sequence[ValidationResult]:
        """Return the validation results of one focus node."""
        return self._ready[focus] if focus in self._ready else self._check(view, [focus])[focus]

    def _check(self, view: GraphView, focus_nodes: Sequence[str]) -> dict[str, Sequence[ValidationResult]]:
        """Return the validation results of each focus node."""
        rows: list[PreBound] = [(focus, *self._constants) for focus in focus_nodes]
        if self._kind != "sparql":
            rows = [
                (focus, value, *self._constants)
                for focus in focus_nodes
                for value in (follow(self._steps, view.nodes, (focus,)) if self._steps else (focus,))
            ]
        if self._shapes_graph:
            view.stored.add_shapes(self._shapes_graph)
        solutions: dict[PreBound, list[Solution]] = {}
        for row, solution in self._query.solutions(view.stored, rows) if rows else ():
            solutions.setdefault(row, []).append(solution)
        found: dict[str, Sequence[ValidationResult]] = dict.fromkeys(focus_nodes, ())
        if self._kind == "ask":
            for focus, value, *_ in (row for row in rows if row not in solutions):
                found[focus] = (*found[focus], self._result(focus, {"value": value}, self._parameters))
        else:
            for row, own in solutions.items():
                found[row[0]] = (*found[row[0]], *self._selected(row[0], own))
        return found

    def _selected(self, focus: str, solutions: list[Solution]) -> Iterator[ValidationResult]:
        """Yield the results for the solutions of one run of a SELECT query."""
        failures = [each for each in solutions if "failure" in each]
        named = [each for each in solutions if not each.keys().isdisjoint(_NAMING_A_RESULT)]
        if self._kind == "sparql":
            for failure in failures[:1]:
                yield self._result(
                    focus, {}, {key: term for key, term in failure.items() if key != "failure"}
                )
            yield from (self._result(focus, each, each) for each in named if "failure" not in each)
        elif any(each not in named for each in failures):
            # pySHACL ends the run with an error, if the failure is true.
            raise Unsupported
        else:
            distinct = {tuple(map(each.get, _NAMING_A_RESULT)): each for each in named}
            yield from (self._result(focus, each, self._parameters) for each in distinct.values())

    def _result(self, focus: str, solution: Solution, variables: dict[str, str]) -> ValidationResult:
        """Return a result with the `?value` and `?path` of `solution`, whose message can quote `variables`."""
        path = solution.get("path", "")
        result = self._blank._replace(
            focus=focus,
            value=solution.get("value", "" if self._steps else focus),
            path=path if path.startswith("<") else self._blank.path,
        )
        return with_variables(result, variables)
