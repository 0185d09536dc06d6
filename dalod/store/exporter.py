"""Write the store's records out, with the writers that `convert` uses."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import islice
from typing import BinaryIO

from dalod.core.errors import DalodError
from dalod.core.graphs import Graphs
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.output.output import Output
from dalod.output.staged_files import real_path, uninterrupted
from dalod.run.options import StrPath, now
from dalod.store.folder import StoreFolder
from dalod.store.public_view import Collection, PublicView, Record
from dalod.write.writer import WriterSettings

_AT_ONCE = 500


def named_collections(view: PublicView, names: Sequence[str]) -> list[Collection]:
    """Return the collections with these names, or all if no name is given."""
    return [view.collection(name) for name in dict.fromkeys(names)] or list(view.collections.values())


def batches(
    view: PublicView, collection: Collection, size: int = _AT_ONCE
) -> Iterator[tuple[list[Record], Graphs]]:
    """Yield a collection's live records with their public graphs, in batches and in source order."""
    records = view.in_order(collection)
    while some := list(islice(records, size)):
        yield some, Graphs.of([record.graph() for record in some])


def export(
    store: StoreFolder,
    formats: Sequence[str],
    target: StrPath | BinaryIO,
    encoding: str,
    names: Sequence[str],
) -> int:
    """Write the public records of the named collections, or of all, and return how many were written."""
    count = 0
    with (
        store.read() as view,
        closing(Output(target, formats, WriterSettings(now().date().isoformat(), encoding))) as out,
    ):
        if out.path and real_path(out.path).is_relative_to(real_path(store.folder)):
            raise DalodError(
                gettext("this is inside the store. Give -o another place."), Position(str(out.path))
            )
        out.start()
        for collection in named_collections(view, names):
            for records, graphs in batches(view, collection):
                out.add_graphs([record.id for record in records], graphs)
                count += len(records)
        out.finish()
        with uninterrupted(), out.errors():
            out.commit()
    return count
