"""Write the store's records out, with the writers that `convert` uses."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from itertools import islice
from typing import BinaryIO

from dalod.catalog.store import Store
from dalod.catalog.view import Collection, Record, View
from dalod.graphs import Graphs
from dalod.model import DalodError, Position
from dalod.output.output import Output
from dalod.output.staging import real_path, uninterrupted
from dalod.run.options import StrPath, now
from dalod.write.writer import Settings

_AT_ONCE = 500


def chosen(view: View, names: Sequence[str]) -> list[Collection]:
    return [view.collection(name) for name in dict.fromkeys(names)] or list(view.collections.values())


def batches(
    view: View, collection: Collection, size: int = _AT_ONCE
) -> Iterator[tuple[list[Record], Graphs]]:
    records = view.in_order(collection)
    while some := list(islice(records, size)):
        yield some, Graphs.of([record.graph() for record in some])


def export(
    store: Store, formats: Sequence[str], target: StrPath | BinaryIO, encoding: str, names: Sequence[str]
) -> int:
    """Gives how many records were written."""
    count = 0
    with (
        store.read() as view,
        closing(Output(target, formats, Settings(now().date().isoformat(), encoding))) as out,
    ):
        if out.path and real_path(out.path).is_relative_to(real_path(store.folder)):
            raise DalodError("this is inside the store. Give -o another place.", Position(str(out.path)))
        out.start()
        for collection in chosen(view, names):
            for records, graphs in batches(view, collection):
                out.add_graphs([record.id for record in records], graphs)
                count += len(records)
        out.finish()
        with uninterrupted(), out.errors():
            out.commit()
    return count
