"""Write the file that the delivery page downloads: a collection's public records in one output format."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

from dalod.core.graphs import Graphs
from dalod.output.output import Output
from dalod.run.clock import now
from dalod.store.hosted_icons import HostedIcons
from dalod.store.stored_mapping import ONE_AT_A_TIME
from dalod.workbench.readiness import Deliverable
from dalod.write.formats import OUTPUT_FORMATS
from dalod.write.writer import WriterSettings


def file_ending(format: str) -> str:
    """Return the file extension for a download in `format`. A format with one file per record is zipped."""
    row = OUTPUT_FORMATS.get(format)
    return f".{format}" if row is None else f".{format}.zip" if row.file_per_record else row.ending


def write(
    store_folder: Path, batches: Iterable[list[Deliverable]], format: str, encoding: str, target: Path
) -> int:
    """Write records to the file `target`, and return how many were written.

    The records' icons are included if the format needs them.
    """
    count = 0
    settings = WriterSettings(now().date().isoformat(), encoding)
    with closing(Output(target, [format], settings)) as out, closing(HostedIcons(store_folder, out)) as icons:
        out.start()
        for batch in filter(None, batches):
            ids = [each.record.id for each in batch]
            graphs = icons.add(ids, [each.graph for each in batch], [each.picture for each in batch])
            with ONE_AT_A_TIME:
                out.add_graphs(ids, Graphs.of(graphs))
            count += len(batch)
        out.finish()
        with out.errors():
            out.commit()
    return count
