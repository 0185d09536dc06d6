"""Work out what the text index and the link index keep of each public graph of a batch.

This runs in the workers. A change to what it finds needs a new `text_index.VERSION`.
"""

from collections.abc import Iterable, Sequence
from itertools import chain, compress, repeat
from typing import NamedTuple
from zlib import crc32

from dalod.core import item
from dalod.core.dublin_core import DC
from dalod.core.graphs import Graphs, Terms
from dalod.core.memo import Memo
from dalod.core.named_tuples import named
from dalod.core.terms import iri, text_of
from dalod.store.numbered_nodes import NumberedNodes
from dalod.store.search import link_finder
from dalod.store.search.searched_texts import searched_columns
from dalod.store.search.text_index import CATEGORY, COUNTED, FILLED, SLOTS, TYPE, name_of
from dalod.store.search.tokens import spaced_words

_DCTERMS_TYPE = iri("dcterms:type")
_FURTHEST_DAY = 1 << 48


class IndexEntry(NamedTuple):
    """The search indexes' data for one record: its texts, facets, days, title length and links."""

    texts: tuple[str, ...]
    """The record's texts. Each is its slot as a hexadecimal digit, and then its words with spaces between."""
    facets: tuple[str, ...]
    earliest: int | None
    latest: int | None
    title_length: int
    checksum: int
    """The `checksum` of `texts`."""
    links: link_finder.LinkEntry


def entries(graphs: Graphs, nodes: NumberedNodes | None = None) -> list[IndexEntry]:
    """Make the index entry of each record of a batch. Give `nodes` if the batch's nodes are already numbered."""
    nodes = nodes or NumberedNodes.of(graphs)
    found = texts(graphs, nodes)
    days = list(map(_days, graphs.column(item.EARLIEST_DAY), graphs.column(item.LATEST_DAY)))
    rows = zip(
        found,
        _facets(graphs, nodes),
        [min(each) if each else None for each in days],
        [max(each) if each else None for each in days],
        [min(len(title[0]), 255) if title else 255 for title in graphs.column(DC["title"])],
        map(checksum, found),
        link_finder.entries(graphs, nodes),
        strict=True,
    )
    return named(IndexEntry, rows)


def texts(graphs: Graphs, nodes: NumberedNodes) -> list[tuple[str, ...]]:
    """Return the `IndexEntry.texts` of each record of a batch.

    Most values are in the graph several times. So a text is left out if an earlier text of the same element
    contains it. A text without an element is left out if any other text contains it.
    """
    columns = searched_columns(graphs, nodes)
    cells = {element: dict.fromkeys(column) for element, column in columns.items()}
    literals = dict.fromkeys(chain.from_iterable(chain.from_iterable(cells.values())))
    plain = list(map(text_of, literals))
    spaced = dict(zip(literals, map(spaced_words(set(plain)).__getitem__, plain), strict=True))

    def new_texts(digit: str, terms: Terms, indexed: str = " ") -> tuple[str, tuple[str, ...]]:
        """Return `indexed` with the words of `terms` that it lacks, and the texts of those words."""
        added = []
        for term in terms:
            if (words := spaced[term]) not in indexed:
                indexed += words
                added.append(digit + words[1:-1])
        return indexed, tuple(added)

    indexed: list[Iterable[str]] = [repeat(" ")]
    found: list[Iterable[tuple[str, ...]]] = []
    for element in filter(columns.__contains__, DC):
        digit = f"{SLOTS[element]:x}"
        results = {cell: new_texts(digit, cell) for cell in cells[element]}
        words, added = zip(*map(results.__getitem__, columns[element]), strict=True)
        indexed.append(words)
        found.append(added)
    everything = map("".join, zip(*indexed, strict=False))
    rest = map(new_texts, repeat(f"{SLOTS['']:x}"), columns.get("", [()] * len(graphs)), everything)
    return list(map(sum, zip(*found, [added for _, added in rest], strict=True), repeat(())))


def checksum(texts: Iterable[str]) -> int:
    """Return a checksum of a record's `IndexEntry.texts`."""
    return crc32("\n".join(texts).encode())


def _facets(graphs: Graphs, nodes: NumberedNodes) -> list[tuple[str, ...]]:
    """Return each record's facet labels: its filled properties, its types and its categories."""
    counted = {name: graphs.properties[term] for name, term in COUNTED.items() if term in graphs.properties}
    flags = zip(*(map(bool, column) for column in counted.values()), strict=True) if counted else repeat(())
    types = [
        tuple([(term, own.get(term)) for term in refined or simple])
        for refined, simple, own in zip(
            graphs.column(_DCTERMS_TYPE), graphs.column(DC["type"]), nodes.of_record, strict=True
        )
    ]

    def labels(key: tuple[Sequence[bool], Sequence[tuple[str, int | None]], Terms]) -> tuple[str, ...]:
        filled, types, categories = key
        graph = dict(nodes.distinct[number] for _, number in types if number is not None)
        return (
            FILLED + " ".join(compress(counted, filled)),
            *[TYPE + name_of(term, graph) for term, _ in types],
            *[CATEGORY + text_of(term) for term in categories],
        )

    return list(map(Memo(labels).__getitem__, zip(flags, types, graphs.column(item.CATEGORY), strict=False)))


def _days(*ends: Terms) -> list[int]:
    """Convert the terms of a record's earliest and latest days to day numbers, and drop any out of range.

    An open end counts as the end that is known, or "before 1866" would lie in every century. An end is left
    out if any of its terms is not an integer, since imported RDF can have any text there.
    """
    days = []
    for terms in ends:
        try:
            days += [day for term in terms if abs(day := int(text_of(term))) < _FURTHEST_DAY]
        except ValueError:
            continue
    return days
