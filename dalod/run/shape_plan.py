"""Decide which shapes are checked record by record, and which need the graph of all records.

Also check, at the end of a run, that every shapes file that the user named applied to something.
"""

from dalod.core.errors import ShapesError
from dalod.core.messages import Text, gettext, sentences
from dalod.core.position import Position
from dalod.core.terms import abbreviate, iri
from dalod.mapping.lift.node_details import predicates_of
from dalod.mapping.spec import Mapping
from dalod.shacl.scope import looks_across_records
from dalod.shacl.shapes import TARGETS, Shapes
from dalod.write.formats import DESTINATION_SHAPES


class ShapePlan:
    """A run's shapes, grouped by how much of the data each needs.

    `per_record` shapes need one record, and `whole_graph` shapes need all records. `isolated` shapes may
    need several records, but `--shape-scope record` runs them on one record at a time. `applied` collects
    the shapes that had a node to check.
    """

    def __init__(self, shapes: Shapes, mapping: Mapping | None, scope: str, has_rdf: bool) -> None:
        self._shapes = shapes
        self._scope = scope
        every = shapes.all_targeted()
        links = None if has_rdf else _links(mapping)
        public = destination_shapes(shapes)
        across = [
            shape
            for shape in every
            if shape not in public and (scope == "graph" or looks_across_records(shapes, shape, links))
        ]
        self.per_record = tuple(shape for shape in every if shape not in across)
        self.isolated = tuple(across) if scope == "record" else ()
        self.whole_graph = () if scope == "record" else tuple(across)
        self.applied: set[str] = set()

    def check(self, has_rdf: bool, has_records: bool) -> None:
        """At the end of a run, raise `ShapesError` if a shapes file that the user named applied to no node.

        Also raise it if a shape was checked record by record, but needs the whole graph because a later
        source turned out to be RDF.
        """
        if has_rdf and self._scope == "auto":
            public = destination_shapes(self._shapes)
            own = (shape for shape in self.per_record if shape not in public)
            late = [shape for shape in own if looks_across_records(self._shapes, shape, None)]
            if late:
                raise self._scope_error(late[0], _rdf_came_late(late[0]))
        for name, shapes in self._shapes.asked.items():
            if (has_records or has_rdf) and self.applied.isdisjoint(shapes):
                targets = {
                    abbreviate(term): None
                    for shape in shapes
                    for kind in TARGETS
                    for term in self._shapes.get(shape, kind)
                }
                listed = ", ".join(list(targets)[:5])
                message = (
                    gettext(
                        "these shapes apply to nothing, since the data has no {targets}. "
                        "To check every record, use `sh:targetClass dalod:Item`."
                    )
                    .or_in_browser(
                        gettext(
                            "These rules cannot be checked on single records. Under Specification, The "
                            "collection, untick them."
                        )
                    )
                    .format(targets=listed)
                )
                raise ShapesError(message, Position(name))

    def _scope_error(self, shape: str, cause: Text) -> ShapesError:
        """Return the error that asks the user to give `--shape-scope`.

        It names the file that defines `shape`.
        """
        name = next(name for name, own in self._shapes.targeted.items() if shape in own)
        remedy = gettext(
            "Add `--shape-scope graph` to show it all the records, "
            "or `--shape-scope record` if one record is all that it needs."
        ).or_in_browser(
            gettext(
                "These rules cannot be checked on single records. Under Specification, The collection, "
                "untick them."
            )
        )
        return ShapesError(sentences(cause, remedy), Position(name))


def destination_shapes(shapes: Shapes) -> list[str]:
    """Return those of `shapes` that have a target and come from an aggregator's bundled file, such as `edm`.

    These shapes are checked against one record's public graph at a time, since an aggregator receives no
    more.
    """
    return [shape for name in DESTINATION_SHAPES for shape in shapes.targeted.get(name, ())]


def _rdf_came_late(shape: str) -> Text:
    """Return the message that `shape` may need the whole graph, because a later source was RDF."""
    if shape[0] != "<":
        return gettext("a shape may look across records, and RDF turned up late among the sources.")
    message = gettext("the shape {shape} may look across records, and RDF turned up late among the sources.")
    return message.format(shape=abbreviate(shape))


def _links(mapping: Mapping | None) -> frozenset[str]:
    """Return the mapping's properties whose values can connect one record's graph to another's.

    Such a value is another record, or a shared node that different records may describe differently.
    """
    fields = list(mapping.fields.values()) if mapping else []
    owners = {field.of for field in fields}
    kinds = {"link", "item"}
    kinds |= {field.type for field in fields if field.name in owners and field.type != "entry"}
    links = {predicate for field in fields if field.type in kinds for predicate in predicates_of(field)}
    if kinds & {"level", "term", "place"}:
        links |= {iri("dcterms:isPartOf"), iri("skos:broader")}
    return frozenset(links)
