"""Write a collection's records as a workbook that a curator can edit and upload again."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing
from typing import IO

from dalod.core.languages import Language
from dalod.core.progress import Progress
from dalod.mapping.withhold import WITHHELD_COLUMN
from dalod.output.source_table import SourceTableWriter, workbook_row
from dalod.store import change_log
from dalod.store.source_values import as_cells
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.excel_template import table_template
from dalod.workbench.row_versions import VERSION_COLUMN, RowVersion
from dalod.write.xlsx import fill_workbook


def write_workbook(
    out: IO[bytes],
    context: CollectionContext,
    serials: Sequence[int],
    language: Language,
    progress: Progress,
) -> None:
    """Write the records with these serials, private fields included, with each row's version in the last column."""
    since, wanted = change_log.last_number(context.view), set(serials)
    versions: list[RowVersion] = []
    with closing(SourceTableWriter(context.mapping, include_private=True)) as writer:
        for batch in context.batches():
            for record in (each for each in batch if each.serial in wanted):
                writer.add(as_cells(record.values).items(), dict)
                versions.append(RowVersion.of(context, record, since))
            progress(len(versions), len(wanted))
        table = writer.table()
        header = [*next(table), WITHHELD_COLUMN, VERSION_COLUMN]

        def rows() -> Iterator[list[str]]:
            for row, version in zip(table, versions, strict=True):
                yield [*workbook_row(row), "yes" if version.withheld else "", version.text()]

        fill_workbook(out, table_template(context.form, header, language), rows())
