"""Find the nodes that a shape applies to, and tell whether a shape can be checked on one record at a time."""

from collections.abc import Callable, Iterator

from dalod.core.item import ITEM, TYPE
from dalod.core.terms import Nodes, iri, literal
from dalod.shacl.paths import Compound, follow, parse_path, reach
from dalod.shacl.shapes import TARGETS, Shapes

_NEED_DESCRIPTION = ("class", "closed", "equals", "disjoint", "lessThan", "lessThanOrEquals")
_TRUE = literal("true", "^^" + iri("xsd:boolean"))
_CLASSES_OF = Compound("sequence", (TYPE, Compound("zeroOrMorePath", (iri("rdfs:subClassOf"),))))


def classes_of(graph: Nodes, term: str) -> tuple[str, ...]:
    """Return a node's types and all their superclasses."""
    return follow(_CLASSES_OF, graph, (term,))


def targets_items_only(shapes: Shapes, shape: str) -> bool:
    """Tell whether a shape's only target is the class `dalod:Item`."""
    return (
        [value for name in TARGETS for value in shapes.get(shape, name)]
        == [ITEM]
        == [*shapes.get(shape, "targetClass")]
    )


def focus_nodes(shapes: Shapes, shape: str, graph: Nodes) -> list[str]:
    """Return the nodes that a shape's SHACL Core targets select in a graph."""
    found = list(shapes.get(shape, "targetNode"))
    if classes := set(shapes.get(shape, "targetClass")):
        found += (subject for subject in graph if not classes.isdisjoint(classes_of(graph, subject)))
    for predicate in shapes.get(shape, "targetSubjectsOf"):
        found += (subject for subject, about in graph.items() if predicate in about)
    for predicate in shapes.get(shape, "targetObjectsOf"):
        found += follow(predicate, graph, graph)
    return list(dict.fromkeys(found))


def inner_shapes(shapes: Shapes, shape: str) -> Iterator[str]:
    """Yield the shapes that a shape refers to directly, as by `sh:property`, `sh:node` or `sh:or`."""
    for name in ("property", "node", "not", "qualifiedValueShape"):
        yield from shapes.get(shape, name)
    for name in ("and", "or", "xone"):
        for head in shapes.get(shape, name):
            yield from shapes.members(head) or ()


def with_inner_shapes(shapes: Shapes, shape: str) -> list[str]:
    """Return a shape and all the shapes that it refers to, directly or not, except the deactivated ones."""
    found = [shape]
    for each in found:
        if not is_deactivated(shapes, each):
            found += [inner for inner in dict.fromkeys(inner_shapes(shapes, each)) if inner not in found]
    return [each for each in found if not is_deactivated(shapes, each)]


def is_deactivated(shapes: Shapes, shape: str) -> bool:
    """Tell whether a shape has `sh:deactivated true`."""
    return _TRUE in shapes.get(shape, "deactivated")


def custom_parameters(shapes: Shapes) -> set[str]:
    """Return the parameter properties of the custom constraint components that the shapes files define."""
    parameters = (parameter for subject in shapes.nodes for parameter in shapes.get(subject, "parameter"))
    return {path for parameter in parameters for path in shapes.get(parameter, "path")}


def looks_across_records(shapes: Shapes, shape: str, links: frozenset[str] | None) -> bool:
    """Tell whether validating a record against `shape` may need data from other records.

    `links` are the properties whose values other records may also describe. None means any property.
    """
    if shapes.get(shape, "targetNode") or shapes.get(shape, "target"):
        return True
    is_link: Callable[[str], bool] = (lambda _: True) if links is None else links.__contains__
    custom = custom_parameters(shapes)
    seen: set[tuple[str, bool]] = set()

    def leaves(current: str, outside: bool) -> bool:
        """Tell whether the shape `current` reads data outside the record's own graph.

        `outside` is true if the shape's focus node may be one that other records also describe.
        """
        if (current, outside) in seen or is_deactivated(shapes, current):
            return False
        seen.add((current, outside))
        # A SPARQL query may read any part of the graph.
        if shapes.get(current, "sparql") or not custom.isdisjoint(shapes.nodes.get(current, ())):
            return True
        # RDF can hold a class hierarchy, which is in no record.
        if links is None and shapes.get(current, "class"):
            return True
        needed: tuple[str, ...] = _NEED_DESCRIPTION
        if path := shapes.get(current, "path"):
            steps_out, ends_outside = reach(parse_path(shapes, path[0]), is_link)
            if outside or steps_out:
                return True
            outside, needed = ends_outside, ("class", "closed")
        if outside and any(shapes.get(current, name) for name in needed):
            return True
        return any(leaves(inner, outside) for inner in inner_shapes(shapes, current))

    if targets_items_only(shapes, shape):
        return leaves(shape, False)
    return links is None or leaves(shape, bool(links))
