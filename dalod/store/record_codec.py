"""Pack records into what the store keeps of them, and unpack their source fields.

During a load, packing runs in the worker processes.
"""

from __future__ import annotations

import json
import zlib
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from hashlib import blake2b
from itertools import compress
from json.encoder import encode_basestring
from operator import add
from typing import Any, NamedTuple, cast

from dalod.core import item, named_tuples
from dalod.core.graphs import Graphs
from dalod.core.terms import Nodes
from dalod.run.task import Batch, Task
from dalod.store.authority_rows import Use
from dalod.store.graph_codec import pack_graph, pack_graphs
from dalod.store.numbered_nodes import NumberedNodes
from dalod.store.search.index_entry import IndexEntry, entries
from dalod.write.ntriples import NTriples
from dalod.write.writer import Chunk, WriterSettings

_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), check_circular=False).encode
_SHORT_ROW = 400
"""The most characters of values in a table's row that is not compressed. Compressing so few saves almost nothing."""

SOURCE = "CAST(coalesce((SELECT names FROM headers WHERE number = header), '') || source AS BLOB)"
"""The SQL expression for the whole packed source of a row of the table `contents`."""

LEAVE = b"leave"
"""A marker in place of a record's digest, which tells the worker not to pack that record."""


class PackedRecord(NamedTuple):
    """A record that is ready to be stored. `place` is its index in its batch."""

    place: int
    digest: bytes
    graph: bytes
    header: bytes
    """The start of the packed source, which other records share and the store keeps once. It may be empty."""
    source: bytes
    """The rest of the packed source."""
    withheld: bool
    """Whether the record's graph is marked as withheld."""
    uses: Sequence[Use]
    """The record's values in fields with an authority."""
    entry: IndexEntry


class _PackedBatch(list[PackedRecord]):
    """A list of packed records that is pickled as plain tuples, which is quicker."""

    def __reduce__(self) -> tuple[object, ...]:
        rests, indexed = (each[:-1] for each in self), (each.entry for each in self)
        return _unpickle, (named_tuples.pack(rests), named_tuples.pack(indexed))


def _unpickle(rests: bytes, indexed: bytes) -> list[PackedRecord]:
    ends = zip(named_tuples.unpack(IndexEntry, indexed))
    return named_tuples.named(PackedRecord, map(add, named_tuples.unpack(tuple, rests), ends))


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
        tasks = list(batch.tasks)
        sources = [_source_json(tasks[place]) for place in places]
        digests = [
            blake2b(source + tasks[place].term.encode(), digest_size=16, key=self.fingerprint).digest()
            for place, source in zip(places, sources, strict=True)
        ]
        differs = [
            batch.context[place] not in (digest, LEAVE) for place, digest in zip(places, digests, strict=True)
        ]
        if not any(differs):
            return []
        changed = graphs.only(differs)
        if is_rdf := any(tasks[place].graph for place in places):
            changed = Graphs.of([_without_blank_nodes(graph) for graph in changed.each])
        nodes = NumberedNodes.of(changed)
        places = list(compress(places, differs))
        parts = map(_pack_task, map(tasks.__getitem__, places), compress(sources, differs))
        headers, rests = zip(*parts, strict=True)
        rows = zip(
            places,
            compress(digests, differs),
            # Each RDF record keeps its own order of properties.
            map(pack_graph, changed.each) if is_rdf else pack_graphs(changed, nodes),
            headers,
            rests,
            map(bool, changed.column(item.WITHHELD)),
            [()] * len(places),
            entries(changed, nodes),
            strict=True,
        )
        return _PackedBatch(named_tuples.named(PackedRecord, rows))


def pack_records(records: Sequence[tuple[Nodes, Mapping[str, object], Sequence[Use]]]) -> list[PackedRecord]:
    """Pack records that come from no file, such as those typed in the workbench.

    Each is given as its graph, its source fields and its uses of authorities. Its digest is left empty, so that
    the next load does not skip it as unchanged.
    """
    indexed = entries(Graphs.of([graph for graph, _, _ in records]))
    return [
        PackedRecord(0, b"", pack_graph(graph), b"", pack_source(fields), is_withheld(graph), uses, entry)
        for (graph, fields, uses), entry in zip(records, indexed, strict=True)
    ]


def is_withheld(graph: Nodes) -> bool:
    """Return whether the item of a record's graph is marked as withheld."""
    return item.WITHHELD in next(iter(graph.values()))


def pack_source(fields: Mapping[str, object]) -> bytes:
    """Pack a record's source fields, the private ones too."""
    return _compress(_json({"kind": "tree", "fields": fields}))


def as_triples(graphs: Graphs) -> Chunk:
    """Write graphs as N-Triples."""
    return NTriples(WriterSettings("")).chunk(graphs)


def unpack(blob: bytes) -> Any:
    """Unpack a record's whole packed source, as `SOURCE` selects it, into the form that `_source` gives it."""
    if blob[0]:
        return json.loads(zlib.decompress(blob))
    parts = blob[1:].decode(errors="surrogatepass").split("\0")
    half = len(parts) // 2
    return {"kind": "row", "fields": dict(zip(parts[:half], parts[half:], strict=True))}


def _pack_task(task: Task, as_json: bytes) -> tuple[bytes, bytes]:
    """Pack a task's source record, which `as_json` has as JSON, and return the header and the rest.

    A short row of a table becomes its names and then its values, each after a NUL. The names are the header.
    Any other record becomes JSON in zlib, which never starts with NUL, and has an empty header.
    """
    if task.kind == "row" and task.names and b"\\u0000" not in as_json:
        with suppress(TypeError):  # A value may be a tuple of cells.
            if len(values := "\0".join(cast(Sequence[str], task.values))) <= _SHORT_ROW:
                return _header(task.names), b"\0" + values.encode(errors="surrogatepass")
    return b"", _compress(as_json)


@lru_cache(maxsize=16)
def _header(names: tuple[str, ...]) -> bytes:
    return "\0".join(("", *names)).encode(errors="surrogatepass")


def _source_json(task: Task) -> bytes:
    """Return the JSON of a task's `_source`. For a row of texts, filling in a template is three times as quick."""
    if task.kind == "row":
        with suppress(TypeError):  # A value may be a tuple of cells, and a name may be repeated.
            values = tuple(map(encode_basestring, cast(Sequence[str], task.values)))
            return (_row_template(task.names) % values).encode(errors="backslashreplace")
    return _json(_source(task))


@lru_cache(maxsize=16)
def _row_template(names: tuple[str, ...]) -> str:
    fields = ",".join(encode_basestring(name).replace("%", "%%") + ":%s" for name in dict.fromkeys(names))
    return '{"kind":"row","fields":{' + fields + "}}"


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
