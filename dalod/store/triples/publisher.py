"""Copy the store's public graphs to another SPARQL server.

The triples are read from the stored records, and not from the triple store, which rewrites some literals.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence

from dalod.core.errors import DalodError
from dalod.core.messages import Text, gettext, ngettext, sentences
from dalod.store import authority_tables, exporter
from dalod.store.authority_rows import graph_iri
from dalod.store.folder import StoreFolder
from dalod.store.public_view import Collection, PublicView
from dalod.store.record_codec import as_triples
from dalod.store.triples.authority_graphs import triple_lines
from dalod.store.triples.graph_store_client import GraphStore

_FIRST_BYTES = 16 << 10
"""The size of the first request, kept small: a server that wants a password may hang up on a large one."""
_REMEMBERED_NODES = 50_000


def publish(
    store: StoreFolder,
    server: GraphStore,
    names: Sequence[str],
    request_bytes: int,
    tell: Callable[[Text], None],
) -> None:
    """Replace the graphs of the named collections on a server, or of all collections if `names` is empty.

    Without `names`, the public authorities are sent too. The graph of a removed collection is deleted, as is
    that of an authority that is no longer public. Everything is read from one view of the store. `tell` is
    called with a message for each graph that is sent or deleted.
    """
    with store.read() as view:
        for collection in exporter.named_collections(view, names):
            name, live = collection.name, collection.live
            if live:
                sent = _replace(
                    server, name, collection.iri, _bodies(_triples(view, collection), request_bytes)
                )
                records = ngettext("{count} record", "{count} records", live)
                tell(
                    ngettext(
                        "{collection}: {records} in {count} request",
                        "{collection}: {records} in {count} requests",
                        sent,
                        collection=name,
                        records=records,
                    )
                )
            elif collection.was_public and server.delete(collection.iri):
                tell(gettext("{name}: deleted").format(name=name))
        for name in () if names else authority_tables.ever_public(view):
            authority, graph = authority_tables.get(view, name), graph_iri(view.base, name)
            if authority.public and authority.entries:
                lines = triple_lines(view.base, authority, authority.entries)
                _replace(server, name, graph, _bodies(lines, request_bytes))
                count = len(authority.entries)
                tell(ngettext("{name}: {count:,} entry", "{name}: {count:,} entries", count, name=name))
            elif server.delete(graph):
                tell(gettext("{name}: deleted").format(name=name))


def _replace(server: GraphStore, name: str, graph: str, bodies: Iterable[bytes]) -> int:
    """Replace the graph of the collection or authority `name`, and return how many requests that took.

    Retrying a request is safe, since the records have no blank nodes that it would duplicate.
    """
    sent = 0
    try:
        for body in bodies:
            (server.add if sent else server.replace)(graph, body)
            sent += 1
    except DalodError as error:
        if not sent:
            raise
        partial = gettext("The server has only a part of {collection} until you publish it again.")
        raise DalodError(sentences(error.text, partial.format(collection=name)), error.position) from error
    return sent


def _triples(view: PublicView, collection: Collection) -> Iterator[bytes]:
    """Yield a collection's triples as lines of N-Triples.

    A node that several records share is written before the items that link to it, and is seldom repeated.
    """
    seen: set[bytes] = set()
    for _, graphs in exporter.batches(view, collection):
        chunk = as_triples(graphs)
        if len(seen) > _REMEMBERED_NODES:
            seen.clear()
        new = [node for node in dict.fromkeys(chunk.shared) if node not in seen]
        seen.update(new)
        yield from b"".join([*new, chunk.items]).splitlines(keepends=True)


def _bodies(lines: Iterable[bytes], most: int) -> Iterator[bytes]:
    r"""Join lines into request bodies of at most `most` bytes. A longer line becomes a body by itself.

    >>> list(_bodies([b"a\n", b"b\n", b"too long\n", b"c\n"], 4))
    [b'a\nb\n', b'too long\n', b'c\n']
    """
    body, room = bytearray(), min(most, _FIRST_BYTES)
    for line in lines:
        if body and len(body) + len(line) > room:
            yield bytes(body)
            body, room = bytearray(), most
        body += line
    yield bytes(body)
