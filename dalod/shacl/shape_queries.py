"""Find the SPARQL queries that a shape runs, with their prefixes, path and parameters filled in.

pySHACL chooses the validators and collects the prefixes, so that both engines run the same text.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any, Literal, NamedTuple

from pyshacl import Shape, ShapesGraph
from pyshacl.constraints.sparql.sparql_based_constraints import SPARQLBasedConstraint
from pyshacl.helper.path_helper import shacl_path_to_sparql_path
from pyshacl.helper.sparql_query_helper import SPARQLQueryHelper

from dalod.core.item import TYPE
from dalod.core.rdflib_terms import from_node, to_graph, to_node
from dalod.core.terms import iri, text_of
from dalod.shacl.literals import Unsupported
from dalod.shacl.pyshacl_engine import FUNCTION
from dalod.shacl.scope import custom_parameters
from dalod.shacl.shapes import Shapes

_CALLABLE = {FUNCTION, iri("sh:SPARQLTargetType")}


class ConstraintQuery(NamedTuple):
    """The query of one `sh:sparql` constraint, or of one use of a custom constraint component."""

    kind: Literal["sparql", "select", "ask"]
    """`sparql` for a `sh:sparql` constraint, or else the form of the component's query."""
    source: str
    """The node of the `sh:sparql` constraint, or of the component."""
    text: str
    parameters: dict[str, str]
    """The value that the shape gives each of the component's parameters, by the variable's name."""

    @property
    def pre_bound(self) -> list[str]:
        """The names of the variables that SHACL pre-binds, apart from `shapesGraph` and `currentShape`."""
        return ["this", *(["value"] if self.kind == "ask" else []), *self.parameters]


class ShapeQueries:
    """The queries in a shapes graph. The methods raise `Unsupported` for a fault that pySHACL will report."""

    def __init__(self, shapes: Shapes) -> None:
        self._shapes = shapes
        self._custom = custom_parameters(shapes)
        self._constraints: dict[str, list[ConstraintQuery]] = {}

    def constraints(self, shape: str) -> list[ConstraintQuery]:
        """Return the queries of the active SPARQL constraints of `shape` itself."""
        if not self._shapes.get(shape, "sparql") and self._custom.isdisjoint(
            self._shapes.nodes.get(shape, ())
        ):
            return []
        if shape not in self._constraints:
            try:
                self._constraints[shape] = sorted(self._find_constraints(shape), key=lambda each: each.source)
            # Faulty shapes surface from pySHACL as errors of many classes.
            except Exception:
                raise Unsupported from None
        return self._constraints[shape]

    def text(self, shape: str, node: str) -> str:
        """Return the query of `node`, which is a target of `shape`, a function or a target type."""
        try:
            (query,) = self._shapes.get(node, "select") or self._shapes.get(node, "ask")
            helper: Any = SPARQLQueryHelper(self._shape(shape), to_node(node), text_of(query))  # type: ignore[no-untyped-call]
            helper.collect_prefixes()
            return str(helper.apply_prefixes(helper.select_text))
        except Exception:
            raise Unsupported from None

    @cached_property
    def callable_nodes(self) -> list[str]:
        """The SPARQL functions and target types that the shapes files define."""
        nodes = self._shapes.nodes
        return [node for node, about in nodes.items() if not _CALLABLE.isdisjoint(about.get(TYPE, ()))]

    @cached_property
    def _graph(self) -> ShapesGraph:
        return ShapesGraph(to_graph([self._shapes.nodes]))

    def _shape(self, shape: str) -> Any:
        path = next(map(to_node, self._shapes.get(shape, "path")), None)
        return Shape(self._graph, to_node(shape), path is not None, path)  # type: ignore[arg-type]

    def _find_constraints(self, shape: str) -> Iterator[ConstraintQuery]:
        own = self._shape(shape)
        for helper in (
            SPARQLBasedConstraint(own).sparql_constraints if self._shapes.get(shape, "sparql") else ()
        ):
            if not helper.deactivated:
                yield ConstraintQuery("sparql", from_node(helper.node), _whole_text(helper), {})
        for component in own.find_custom_constraints():
            if any(len(list(own.objects(each.path()))) > 1 for each in component.parameters):
                raise Unsupported
            helper = component.make_validator_for_shape(own).query_helper
            parameters = {name: from_node(value) for name, value in sorted(helper.param_bind_map.items())}
            kind: Any = "ask" if self._shapes.get(from_node(helper.node), "ask") else "select"
            yield ConstraintQuery(kind, from_node(component.node), _whole_text(helper), parameters)


def _whole_text(helper: Any) -> str:
    """Return the query of pySHACL's query helper, with its prefixes, and with the shape's path for `$PATH`."""
    text, shape = helper.select_text, helper.shape
    if helper.bind_path_regex.search(text):
        if not shape.is_property_shape:
            raise Unsupported
        path = shacl_path_to_sparql_path(shape.sg, shape.path(), prefixes=helper.prefixes)
        text = helper.bind_path_regex.sub(lambda found: found[1] + path, text)
    return str(helper.apply_prefixes(text))
