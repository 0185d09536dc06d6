"""Work out which triples of the data can affect a shape's results, so that no others need be stored."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

from rdflib import BNode, URIRef, Variable
from rdflib.paths import NegatedPath
from rdflib.plugins.sparql.parserutils import CompValue

from dalod.core.errors import ShapesError
from dalod.core.item import TYPE
from dalod.core.rdflib_terms import from_node
from dalod.core.terms import iri
from dalod.shacl.literals import Unsupported
from dalod.shacl.paths import PropertyPath, parse_path
from dalod.shacl.queries import can_be_empty, parse, parts_of
from dalod.shacl.scope import with_inner_shapes
from dalod.shacl.shape_queries import ShapeQueries
from dalod.shacl.shapes import Shapes
from dalod.shacl.stored_graph import Visible

_OF_CLASSES = (TYPE, iri("rdfs:subClassOf"))
_NAMING_PROPERTIES = ("equals", "disjoint", "lessThan", "lessThanOrEquals")


def visible_properties(shapes: Shapes, chosen: Iterable[str]) -> Visible:
    """Return the properties whose triples the `chosen` shapes can see, or None if they can see every triple."""
    queries = ShapeQueries(shapes)
    try:
        return tuple(sorted({name for shape in chosen for name in _seen_by(shapes, queries, shape)}))
    except (Unsupported, ShapesError):
        return None


def _seen_by(shapes: Shapes, queries: ShapeQueries, shape: str) -> Iterator[str]:
    """Yield the properties that a shape with a target can see. Raise `Unsupported` if it can see any."""
    yield from _OF_CLASSES if shapes.get(shape, "targetClass") else ()
    yield from shapes.get(shape, "targetSubjectsOf") + shapes.get(shape, "targetObjectsOf")
    selecting = [target for target in shapes.get(shape, "target") if shapes.get(target, "select")]
    for node in (*selecting, *queries.callable_nodes):
        yield from _in_query(queries.text(shape, node), ())
    for each in with_inner_shapes(shapes, shape):
        # The second compares with sibling shapes, which may belong to a parent that is not among these.
        if shapes.get(each, "closed") or shapes.get(each, "qualifiedValueShapesDisjoint"):
            raise Unsupported
        yield from _OF_CLASSES if shapes.get(each, "class") else ()
        yield from (term for name in _NAMING_PROPERTIES for term in shapes.get(each, name))
        for path in shapes.get(each, "path"):
            yield from _in_path(parse_path(shapes, path))
        for query in queries.constraints(each):
            yield from _in_query(query.text, query.pre_bound)


def _in_path(path: PropertyPath) -> Iterator[str]:
    yield from [path] if isinstance(path, str) else (name for part in path.parts for name in _in_path(part))


def _in_query(text: str, pre_bound: Collection[str]) -> Iterator[str]:
    """Yield the properties in a query's triple patterns. Raise `Unsupported` if the query can see any."""
    for block in parts_of(parse(text).query.algebra):
        # rdflib leaves an EXISTS in a SELECT clause untranslated.
        if isinstance(block, CompValue) and block.name == "TriplesBlock":
            raise Unsupported
        if not (isinstance(block, CompValue) and block.name == "BGP"):
            continue
        matched = {term for triple in block.triples if not can_be_empty(triple[1]) for term in triple[::2]}
        for subject, path, value in block.triples:
            free = (
                isinstance(end, Variable | BNode) and end not in matched and str(end) not in pre_bound
                for end in (subject, value)
            )
            # A path of no steps between two free variables matches every node of the graph.
            if can_be_empty(path) and all(free):
                raise Unsupported
            for part in parts_of(path):
                if isinstance(part, Variable | NegatedPath):
                    raise Unsupported
                if isinstance(part, URIRef):
                    yield from_node(part)
