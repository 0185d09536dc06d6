"""Pack a record into the compressed JSON that the store keeps, and unpack it.

During a load, packing runs in the worker processes.
"""

from __future__ import annotations

import json
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from hashlib import blake2b
from typing import Any, NamedTuple

from dalod.core import item
from dalod.core.graphs import Graphs
from dalod.core.terms import Nodes
from dalod.run.task import Batch, Task
from dalod.store.authority_rows import Use
from dalod.store.search import text_index
from dalod.write.ntriples import NTriples
from dalod.write.writer import Chunk, WriterSettings

_DECODER = json.JSONDecoder()
_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), check_circular=False).encode


LEAVE = b"leave"
"""A marker in place of a record's digest, which tells the worker not to pack that record."""


class PackedRecord(NamedTuple):
    """A record that is ready to be stored. `place` is its index in its batch."""

    place: int
    digest: bytes
    graph: bytes
    source: bytes
    entry: text_index.IndexEntry
    withheld: bool
    """Whether the record's graph is marked as withheld."""
    uses: Sequence[Use] = ()
    """The record's values in fields with an authority."""


@dataclass(frozen=True)
class Packer:
    """A callable that packs a batch's new and changed records for the store, in a worker process."""

    fingerprint: bytes
    """A digest of everything besides a record's fields that determines its graph.

    It covers dalod's version, the mapping and the mapping's authorities.
    """

    def __call__(self, batch: Batch, places: list[int], graphs: Graphs) -> list[PackedRecord]:
        """Pack the batch's new and changed records.

        `places` has the index in the batch of each of `graphs`. A record is skipped if `batch.context` has
        the same digest for it, or `LEAVE`.
        """
        sources = [_json(_source(batch.tasks[place])) for place in places]
        digests = [
            blake2b(source + batch.tasks[place].term.encode(), digest_size=16, key=self.fingerprint).digest()
            for place, source in zip(places, sources, strict=True)
        ]
        differs = [
            batch.context[place] not in (digest, LEAVE) for place, digest in zip(places, digests, strict=True)
        ]
        changed = graphs.only(differs)
        if not changed:
            return []
        if any(batch.tasks[place].graph for place in places):
            changed = Graphs.of([_without_blank_nodes(graph) for graph in changed.each])
        rows = (row for row, flag in enumerate(differs) if flag)
        return [
            PackedRecord(
                places[row],
                digests[row],
                _compress(_json(graph)),
                _compress(sources[row]),
                text_index.entry(graph),
                is_withheld(graph),
            )
            for row, graph in zip(rows, changed.each, strict=True)
        ]


def pack_record(graph: Nodes, fields: Mapping[str, object], uses: Sequence[Use] = ()) -> PackedRecord:
    """Pack one record that comes from no file, such as one typed in the workbench.

    Its digest is left empty, so that the next load does not skip it as unchanged.
    """
    return PackedRecord(
        0,
        b"",
        _compress(_json(graph)),
        pack_source(fields),
        text_index.entry(graph),
        is_withheld(graph),
        uses,
    )


def is_withheld(graph: Nodes) -> bool:
    """Return whether the item of a record's graph is marked as withheld."""
    return item.WITHHELD in next(iter(graph.values()))


def pack_source(fields: Mapping[str, object]) -> bytes:
    """Pack a record's source fields, the private ones too."""
    return _compress(_json({"kind": "tree", "fields": fields}))


def as_triples(graphs: Graphs) -> Chunk:
    """Write graphs as N-Triples."""
    return NTriples(WriterSettings("")).chunk(graphs)


def unpack_graph(blob: bytes) -> Nodes:
    """Unpack a record's whole public graph."""
    return {
        term: dict(zip(about, map(tuple, about.values()), strict=True))
        for term, about in unpack(blob).items()
    }


def unpack_item(blob: bytes) -> dict[str, list[str]]:
    """Unpack only the item's properties from a packed graph. Unpacking all nodes would take twice as long."""
    text = zlib.decompress(blob).decode()
    about: dict[str, list[str]] = _DECODER.raw_decode(text, text.index('":{') + len('":'))[0]
    return about


def unpack(blob: bytes) -> Any:
    """Decompress and parse the JSON of a record's packed graph or packed source fields."""
    return json.loads(zlib.decompress(blob))


def same_graph(one: bytes, other: bytes) -> bool:
    """Return whether two packed graphs have the same content.

    The order of properties is ignored, since it depends on the batch that a record was in.
    """
    return one == other or bool(unpack(one) == unpack(other))


def _source(task: Task) -> dict[str, object]:
    """Return a task's source record in the form in which the store keeps it.

    Each field's value is a string, or a list of [text, repetition, language]. An RDF record has a graph in
    place of fields.
    """
    if task.graph:
        return {"kind": task.kind, "graph": task.graph}
    return {"kind": task.kind, "fields": dict(zip(task.names, task.values, strict=True))}


def _without_blank_nodes(graph: Nodes) -> Nodes:
    """Return the graph with each blank node replaced by an IRI such as `ITEM#node-1`.

    A blank node's label means nothing outside the file that it came from.
    """
    subject = next(iter(graph))
    names: dict[str, str] = {}

    def named(term: str) -> str:
        if term[0] != "_":
            return term
        return names.setdefault(term, f"{subject[:-1]}{'-' if '#' in subject else '#'}node-{len(names) + 1}>")

    return {
        named(subject): {predicate: tuple(map(named, values)) for predicate, values in about.items()}
        for subject, about in graph.items()
    }


def _json(value: object) -> bytes:
    # A source can hold half a surrogate pair, which JSON can only escape.
    return _encode(value).encode(errors="backslashreplace")


def _compress(data: bytes) -> bytes:
    # A small window and little memory: setting zlib up would otherwise cost more than the record.
    compressor = zlib.compressobj(1, zlib.DEFLATED, 12, 5)
    return compressor.compress(data) + compressor.flush()
