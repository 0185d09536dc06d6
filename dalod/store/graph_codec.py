"""Pack a record's public graph into the bytes that the store keeps, and unpack it.

A packed graph is a text, compressed by Zstandard, which is three times as quick as zlib. The text has the item
and then each other node. A node is its term, and then each property with its values. Three control characters,
which no term has, separate the parts. A graph that was stored in format 1 is JSON in zlib, and is read too.

Stored graphs depend on `_COMMON` and `_DICTIONARY`. Once released, `_COMMON` may only grow at its end, and
`_DICTIONARY` may never change.
"""

import json
import zlib
from collections.abc import Iterable, Sequence
from itertools import repeat

from zstandard import (
    DICT_TYPE_RAWCONTENT,
    FRAME_HEADER,
    ZstdCompressionDict,
    ZstdCompressor,
    ZstdDecompressor,
)

from dalod.core.graphs import Graphs, Terms, is_constant
from dalod.core.terms import Description, Nodes, iri
from dalod.store.numbered_nodes import NumberedNodes

_VALUE, _PROPERTY, _NODE = "\0", "\1", "\2"

_COMMON = """
    rdf:type rdf:value rdfs:label rdfs:seeAlso owl:sameAs geo:lat geo:long
    skos:prefLabel skos:altLabel skos:broader skos:exactMatch skos:inScheme skos:notation
    dc:title dc:creator dc:subject dc:description dc:publisher dc:contributor dc:date dc:type dc:format
    dc:identifier dc:source dc:language dc:relation dc:coverage dc:rights
    dcterms:title dcterms:creator dcterms:subject dcterms:description dcterms:publisher dcterms:contributor
    dcterms:date dcterms:type dcterms:format dcterms:identifier dcterms:source dcterms:language
    dcterms:relation dcterms:rights dcterms:accessRights dcterms:alternative dcterms:created dcterms:extent
    dcterms:isPartOf dcterms:license dcterms:medium dcterms:provenance dcterms:rightsHolder dcterms:spatial
    dcterms:temporal
    dalod:id dalod:collection dalod:order dalod:layout dalod:dateText dalod:earliestDay dalod:latestDay
    dalod:project dalod:projectCreator dalod:category dalod:archiveId dalod:hyperlink dalod:icon
    dalod:imageRights dalod:mention dalod:refersTo
    cdwa:earliestDate cdwa:latestDate cdwa:creator cdwa:measurement cdwa:material cdwa:workType
    cdwa:classification cdwa:repository cdwa:repositoryNumber cdwa:creationPlace cdwa:creditLine
"""
"""The properties that are packed as one character each."""
_CODES = {iri(name): chr(code) for code, name in enumerate(_COMMON.split(), ord("!"))}
_PROPERTIES = {code: term for term, code in _CODES.items()}

_DICTIONARY = ZstdCompressionDict(
    "<http://rs.tdwg.org/dwc/terms/<https://w3id.org/dalod/field#/measurement/"
    '>\1!\0<https://w3id.org/dalod/cdwa#Measurement>\1#\0" cm"\1<https://w3id.org/dalod/cdwa#dimensionValue>\0"'
    '"\1<https://w3id.org/dalod/cdwa#dimensionUnit>\0"cm"\1<https://w3id.org/dalod/cdwa#dimensionType>\0"'
    '#acquisitionDate>\0"#materialsDescription>\0"#creatorDescription>\0""\x015\0"型式：實體物件"\x016\0"尺寸：'
    '>\0<http://purl.org/dc/dcmitype/PhysicalObject>\1=\0">\0<http://purl.org/dc/dcmitype/Text>\1=\0"'
    '>\1!\0<http://purl.org/dc/terms/Location>\1#\0"/place//term//level//agent//item/"@zh-Hant'
    '"^^<http://www.w3.org/2001/XMLSchema#decimal>"^^<http://id.loc.gov/datatypes/edtf/EDTF>\1>\0<http'
    '"\1_\0"典藏機構與計畫:"\1<\0"典藏單位："\0"型式：文字"\x016\0"格式："\0"關鍵字：數位典藏'
    '"\1Y\0"lines"\1X\0"subject 2 1"\0"type 2 1"\2<http'
    '>\1!\0<http://www.w3.org/2004/02/skos/core#Concept>\1#\0">\1!\0<http://purl.org/dc/terms/Agent>\1#\0"'
    '"^^<http://www.w3.org/2001/XMLSchema#date>\1[\0"24"^^<http://www.w3.org/2001/XMLSchema#integer>\1g\0"19'
    '"^^<http://www.w3.org/2001/XMLSchema#date>\1\\\0"24"^^<http://www.w3.org/2001/XMLSchema#integer>\1.\0"'
    '>\1!\0<https://w3id.org/dalod/terms#Level>\1#\0">\1!\0<https://w3id.org/dalod/terms#Collection>\1#\0"'
    "\1!\0<https://w3id.org/dalod/terms#Item>\1W\0<https://".encode(),
    DICT_TYPE_RAWCONTENT,
)
"""Text that most graphs have. Compression starts with it, since one graph is too short to repeat much of itself."""


def pack_graph(graph: Nodes) -> bytes:
    """Pack one record's graph."""
    return _compress([_NODE.join(map(_node_text, graph, graph.values()))])[0]


def pack_graphs(graphs: Graphs, nodes: NumberedNodes) -> list[bytes]:
    """Pack the graph of each record of a batch. `nodes` has the numbered nodes of `graphs`."""
    texts = [_NODE + _node_text(*node) for node in nodes.distinct]
    others = ["".join(map(texts.__getitem__, own.values())) for own in nodes.of_record]
    columns = map(_column_texts, graphs.properties, graphs.properties.values())
    return _compress(map("".join, zip(graphs.items, *columns, others, strict=False)))


def unpack_graph(blob: bytes) -> Nodes:
    """Unpack a record's whole public graph."""
    text = _decompress(blob)
    if text[0] == "{":
        return {
            term: dict(zip(about, map(tuple, about.values()), strict=True))
            for term, about in json.loads(text).items()
        }
    return dict(map(_node, text.split(_NODE)))


def unpack_item(blob: bytes) -> Description:
    """Unpack only the item's properties from a packed graph. Unpacking all nodes would take twice as long."""
    text = _decompress(blob)
    return next(iter(unpack_graph(blob).values())) if text[0] == "{" else _node(text.partition(_NODE)[0])[1]


def node_terms(blob: bytes) -> list[str]:
    """Return the terms of a packed graph's nodes, without unpacking the rest. The graph may not be JSON."""
    return [node.partition(_PROPERTY)[0] for node in _decompress(blob).split(_NODE)]


def same_graph(one: bytes, other: bytes) -> bool:
    """Return whether two packed graphs have the same content.

    The order of properties is ignored, since it depends on the batch that a record was in.
    """
    return one == other or unpack_graph(one) == unpack_graph(other)


def _node_text(term: str, about: Description) -> str:
    """Return the text of the node `term`, which has the description `about`."""
    for name, values in about.items():
        term += _PROPERTY + _VALUE.join((_CODES.get(name, name), *values))
    return term


def _column_texts(name: str, column: Sequence[Terms]) -> Iterable[str]:
    """Return the text of the property `name` for each record, or '' for a record without the property."""
    if len(column) > 1 and is_constant(column):
        return repeat(*_column_texts(name, column[:1]))
    start = _PROPERTY + _CODES.get(name, name) + _VALUE
    return [text and start + text for text in map(_VALUE.join, column)]


def _node(text: str) -> tuple[str, Description]:
    """Parse the text of one node into the node's term and description."""
    term, *properties = text.split(_PROPERTY)
    return term, {
        _PROPERTIES.get(parts[0], parts[0]): parts[1:]
        for parts in map(tuple, map(str.split, properties, repeat(_VALUE)))
    }


def _compress(texts: Iterable[str]) -> list[bytes]:
    # Each call makes its own compressor or decompressor, since threads may not share one.
    compressor = ZstdCompressor(level=1, dict_data=_DICTIONARY, write_checksum=True)
    return [compressor.compress(text.encode(errors="surrogatepass")) for text in texts]


def _decompress(blob: bytes) -> str:
    is_zstandard = blob.startswith(FRAME_HEADER)
    data = ZstdDecompressor(_DICTIONARY).decompress(blob) if is_zstandard else zlib.decompress(blob)
    return data.decode(errors="surrogatepass")
