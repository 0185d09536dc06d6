"""Validate a stored graph against shapes that may look anywhere in it.

The compiled checks run SHACL Core, and Oxigraph runs the SPARQL queries. pySHACL runs a shape wherever one
of those two raises `Unsupported`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from functools import cache
from itertools import chain, islice
from typing import Any, cast

from rdflib import URIRef

from dalod.core.errors import ShapesError
from dalod.core.item import TYPE
from dalod.core.silence_warnings import silenced
from dalod.core.terms import PREFIXES, Nodes, iri
from dalod.shacl.compiler import Compiler
from dalod.shacl.constraints import Check, CompiledShape, ConstraintCheck
from dalod.shacl.graph_view import GraphView, with_inverse_properties
from dalod.shacl.literals import Unsupported
from dalod.shacl.oxigraph_query import OxigraphQuery
from dalod.shacl.paths import Compound, PropertyPath, as_turtle, follow, goes_backwards, parse_path
from dalod.shacl.pyshacl_engine import PyshaclValidator, cannot_run, sort_key
from dalod.shacl.queries import parse, parts_of
from dalod.shacl.scope import custom_parameters, with_inner_shapes
from dalod.shacl.shape_queries import ShapeQueries
from dalod.shacl.shapes import Shapes, ValidationResult
from dalod.shacl.sparql_constraint import SparqlConstraint
from dalod.shacl.stored_graph import StoredGraph, decode, encode
from dalod.shacl.visible import visible_properties

_AT_ONCE = 500
"""How many focus nodes one query checks."""
_PATH, _SPARQL = iri("sh:path"), iri("sh:sparql")
_SUBCLASSES = Compound("zeroOrMorePath", ("^" + iri("rdfs:subClassOf"),))


class GraphValidator:
    """A validator that runs the `chosen` shapes on a whole graph.

    The constructor raises `ShapesError` if a query breaks SHACL's rules on pre-bound variables.
    """

    def __init__(self, shapes: Shapes, chosen: Sequence[str], engine: str = "auto") -> None:
        self.visible = visible_properties(shapes, chosen)
        self.applied: set[str] = set()
        """The shapes that have had a focus node, or have a SPARQL target."""
        self._shapes = shapes
        self._chosen = chosen
        queries = ShapeQueries(shapes)
        self._compiler = _GraphCompiler(shapes, queries)
        self._checks: dict[str, Check] = {}
        self._targets: dict[str, list[OxigraphQuery]] = {}
        self._pyshacl = cache(lambda shape, targets: PyshaclValidator(shapes, [shape], with_targets=targets))
        for shape in chosen:
            try:
                _refuse_forbidden_queries(shapes, queries, shape)
                if engine != "pyshacl":
                    self._compile(shape, queries)
            except ShapesError as error:
                raise cannot_run(shapes, [shape], error) from None

    def _compile(self, shape: str, queries: ShapeQueries) -> None:
        """Prepare the SPARQL targets of `shape` and then its check, as far as they can run without pySHACL."""
        with suppress(Unsupported):
            texts = [queries.text(shape, target) for target in self._shapes.get(shape, "target")]
            self._targets[shape] = [OxigraphQuery(self._compiler.runnable(text)) for text in texts]
            self._checks[shape] = self._compiler.compile(shape).check

    def validate_record(self, record: Nodes) -> list[ValidationResult]:
        """Validate one record's graph. Return the results in a fixed order, each with its focus node."""
        with closing(StoredGraph.of_record(record, self.visible)) as graph:
            return sorted(chain.from_iterable(self.validate_stored(graph, self._chosen)), key=sort_key)

    def validate_stored(self, graph: StoredGraph, chosen: Sequence[str]) -> Iterator[list[ValidationResult]]:
        """Run the `chosen` ones of this validator's shapes on `graph`, which must have the `visible` triples.

        Yield the results in lists, in no fixed order.
        """
        view = GraphView(graph, self._compiler.paths)
        for shape in chosen:
            if self._shapes.get(shape, "target"):
                self.applied.add(shape)
            try:
                focus_nodes = self._focus_nodes(shape, view, self._selected(shape, graph))
            except Unsupported:
                if next(self._focus_nodes(shape, view, []), None):
                    self.applied.add(shape)
                yield self._pyshacl(shape, True).validate_stored(graph)
                continue
            while some := list(islice(focus_nodes, _AT_ONCE)):
                self.applied.add(shape)
                try:
                    found = self._compiled_results(shape, view, some)
                except Unsupported:
                    found = self._pyshacl(shape, False).validate_stored(graph, some)
                yield found

    def _compiled_results(
        self, shape: str, view: GraphView, focus_nodes: list[str]
    ) -> list[ValidationResult]:
        """Validate some focus nodes against `shape` without pySHACL, or raise `Unsupported`."""
        if shape not in self._checks:
            raise Unsupported
        check, graph = self._checks[shape], view.nodes
        own = [shape] if self._shapes.get(shape, "path") else [shape, *self._shapes.get(shape, "property")]
        constraints = [constraint for each in own for constraint in self._compiler.constraints.get(each, ())]
        try:
            with silenced("rdflib.term"):
                for constraint in constraints:
                    constraint.prepare(view, focus_nodes)
                return [
                    self._compiler.with_stated_path(result._replace(focus=result.focus or focus))
                    for focus in focus_nodes
                    for result in check(graph, focus)
                ]
        finally:
            for constraint in constraints:
                constraint.prepare(view, [])

    def _selected(self, shape: str, graph: StoredGraph) -> list[str]:
        """Return the nodes that the SPARQL targets of `shape` select, or raise `Unsupported`."""
        if shape not in self._targets:
            raise Unsupported
        with silenced("rdflib.term"):
            found = [
                each.get("this", "") for query in self._targets[shape] for _, each in query.solutions(graph)
            ]
        if not all(found):
            raise Unsupported
        return found

    def _focus_nodes(self, shape: str, view: GraphView, selected: list[str]) -> Iterator[str]:
        """Yield the distinct nodes that are in `selected`, or that the core targets of `shape` select."""
        get = self._shapes.get
        classes = follow(_SUBCLASSES, view.nodes, get(shape, "targetClass"))
        patterns = [
            f"VALUES ?node {{ {' '.join(map(encode, (*get(shape, 'targetNode'), *selected)))} }}",
            *(f"?node {encode(TYPE)} {encode(each)}" for each in classes),
            *(f"?node {encode(name)} []" for name in get(shape, "targetSubjectsOf")),
            *(f"[] {encode(name)} ?node" for name in get(shape, "targetObjectsOf")),
        ]
        union = " UNION ".join(f"{{ {pattern} }}" for pattern in patterns)
        found: Any = view.stored.store.query(f"SELECT DISTINCT ?node {{ {union} }}")
        return (decode(solution[0].value) for solution in found)


class _GraphCompiler(Compiler):
    """A compiler whose checks read a `GraphView`, and so can follow inverse paths and run SPARQL constraints."""

    def __init__(self, shapes: Shapes, queries: ShapeQueries) -> None:
        self.paths: dict[str, PropertyPath] = {}
        """Each path that has an inverse step, by the made-up property that replaces it in the shapes."""
        self.constraints: dict[str, list[SparqlConstraint]] = {}
        """The SPARQL constraints of each shape that has been compiled."""
        self._stated = shapes
        self._queries = queries
        # `Compiler` refuses a shape with one of these parameters, unless SHACL Core has the parameter too.
        hidden = {name for name in custom_parameters(shapes) if not name.startswith("<" + PREFIXES["sh"])}
        hidden.add(_SPARQL)
        core = {
            subject: {name: values for name, values in about.items() if name not in hidden}
            for subject, about in shapes.nodes.items()
        }
        for shape in {each for top in shapes.all_targeted() for each in with_inner_shapes(shapes, top)}:
            for path in (parse_path(shapes, term) for term in shapes.get(shape, "path")):
                if goes_backwards(path):
                    core[shape][_PATH] = (name := "<" + as_turtle(path),)
                    self.paths[name] = with_inverse_properties(path)
        super().__init__(Shapes(core))

    def compile(self, shape: str, without: str = "") -> CompiledShape:
        core = super().compile(shape, without)
        queries = [] if self._is_deactivated(shape) else self._queries.constraints(shape)
        if not queries:
            return core
        if shape not in self.constraints:
            self.constraints[shape] = [
                SparqlConstraint(
                    self._stated, shape, query._replace(text=self.runnable(query.text)), core.path
                )
                for query in queries
            ]
        constraints = self.constraints[shape]

        def test(_: object, graph: Nodes, focus: str) -> list[ValidationResult]:
            return [found for each in constraints for found in each.results(cast(GraphView, graph), focus)]

        return CompiledShape(
            lambda graph, focus: [*core.check(graph, focus), *test((), graph, focus)],
            [*core.rules, ConstraintCheck(test, False)],
            core.path,
        )

    def runnable(self, query: str) -> str:
        """Return `query`, or raise `Unsupported` if it calls a function that the shapes define."""
        functions = self._queries.callable_nodes
        if any(
            f"<{part}>" in functions for part in parts_of(parse(query).query.algebra) if type(part) is URIRef
        ):
            raise Unsupported
        return query

    def with_stated_path(self, result: ValidationResult) -> ValidationResult:
        """Return a result with the shape's own path, if it has the made-up property that replaced that path."""
        return result._replace(path=result.path[1:]) if result.path in self.paths else result


def _refuse_forbidden_queries(shapes: Shapes, queries: ShapeQueries, shape: str) -> None:
    """Raise `ShapesError` if `shape`, or a shape inside it, has a query that cannot be pre-bound."""
    for each in with_inner_shapes(shapes, shape):
        with suppress(Unsupported):
            for query in queries.constraints(each):
                if mistake := parse(query.text).pre_binding_mistake(query.pre_bound):
                    raise ShapesError(mistake)
