"""The Europeana Data Model (EDM) output format, as RDF/XML in the order of Europeana's XML schema.

The writer relies on `shapes/edm.ttl`: it is given only records that have everything that EDM requires.
"""

from collections.abc import Iterable, Iterator
from itertools import chain

from dalod.core.graphs import Graphs
from dalod.core.iris import path_segment
from dalod.core.terms import PREFIXES, text_of
from dalod.write.edm.aggregation import aggregation, rights_statements
from dalod.write.edm.provided_object import edm_types, provided_objects
from dalod.write.work import read_works
from dalod.write.writer import Chunk
from dalod.write.xml import RecordWriter

_NAMESPACES = {
    **{prefix: PREFIXES[prefix] for prefix in ("rdf", "dc", "dcterms", "owl", "skos")},
    "edm": "http://www.europeana.eu/schemas/edm/",
    "ore": "http://www.openarchives.org/ore/terms/",
    "rdaGr2": "http://rdvocab.info/ElementsGr2/",
    "wgs84_pos": PREFIXES["geo"],
}
_START = "<rdf:RDF" + "".join(f'\n    xmlns:{prefix}="{name}"' for prefix, name in _NAMESPACES.items()) + ">"


class Edm(RecordWriter):
    """Writes EDM. A document is one `<rdf:RDF>` element, whether it holds one record or many."""

    root = (_START, "</rdf:RDF>")

    def records(self, graphs: Graphs) -> Iterable[bytes]:
        """Return each item as an `<rdf:RDF>` element, with every contextual entity that the item refers to."""
        return [f"{_START}\n{own}{''.join(shared)}</rdf:RDF>\n".encode() for own, shared in _records(graphs)]

    def chunk(self, graphs: Graphs) -> Chunk:
        """Return the text of a batch's records, and apart from it the contextual entities that they share."""
        records = list(_records(graphs))
        entities = dict.fromkeys(chain.from_iterable(shared for _, shared in records))
        return Chunk("".join([own for own, _ in records]).encode(), list(map(str.encode, entities)))


def _records(graphs: Graphs) -> Iterator[tuple[str, Iterable[str]]]:
    """Yield a pair for each item: the XML of its object and aggregation, and that of its entities.

    The second part has one string for each agent, place, concept or time span that the item refers to.
    """
    if not (works := read_works(graphs)):
        return
    # EDM allows a local identifier for an object that has no IRI.
    iris = [
        work.iri or "#" + path_segment(work.id or text_of(term))
        for work, term in zip(works, graphs.items, strict=True)
    ]
    types = edm_types(graphs)
    rows = zip(
        works, iris, types, rights_statements(graphs), provided_objects(works, iris, types), strict=True
    )
    for work, iri, edm_type, rights, (text, entities) in rows:
        yield text + aggregation(work, iri, edm_type, rights), dict(entities).values()
