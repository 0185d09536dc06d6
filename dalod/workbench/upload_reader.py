"""The worker process that reads the records of an uploaded file, or drafts a mapping from the file."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from dalod.core.errors import DalodError
from dalod.core.faults import Fault, Finding
from dalod.core.field_names import fold
from dalod.core.languages import Language
from dalod.core.messages import gettext, ngettext
from dalod.core.position import Position
from dalod.core.records import RepetitionPath
from dalod.core.worker_process import Parent, limit_this_process
from dalod.draft.from_source import make_draft
from dalod.draft.guided import guided_draft
from dalod.mapping.aliases import under_own_names
from dalod.mapping.withhold import WITHHELD_COLUMN, is_marked
from dalod.read.records import Records
from dalod.read.second_table import read_second_table
from dalod.read.source import ReadOptions
from dalod.run.options import RunOptions, read_options
from dalod.store.portable_mapping import Portable
from dalod.store.source_values import SourceValues, spelled, texts, values_of
from dalod.workbench.row_versions import VERSION_COLUMN, RowVersion
from dalod.workbench.uploads import LISTS_SHEET, MAX_ENTRIES, MAX_MEMORY, MAX_RECORDS, MAX_SECONDS

_REPORT_EVERY = 500
_NO_FIELDS = gettext(
    "No records with fields were found. "
    "Upload a spreadsheet, or JSON or XML records. Ask whoever runs the server to load RDF."
)
_NOTHING_FITS = gettext(
    "None of its columns is a field of this collection. Check that it is the right file, copy "
    "its rows into the Excel template, or choose its sheet and header row below."
)
_TOO_MANY = ngettext(
    "The file has more than {count:,} record. Split it, and upload each part.",
    "The file has more than {count:,} records. Split it, and upload each part.",
    MAX_RECORDS,
)


class UploadedRecord(NamedTuple):
    """A record of an uploaded file. `values` is None if the record was unreadable."""

    position: Position
    values: SourceValues | None
    faults: tuple[Fault, ...]
    version: RowVersion | None
    """The version of the stored record that the row was downloaded from, or None."""
    withheld: bool
    """Whether the file marks the record as withheld."""


def read(
    progress: Callable[[int], None], file: str, options: RunOptions, portable: Portable
) -> tuple[list[UploadedRecord], SourceValues, list[Finding]]:
    """Read an uploaded file, and return its records, its columns, and the reader's findings.

    The columns are a dict by field name. Each column is a placeholder cell with the column's repetition path.
    """
    mapping, notes = portable.mapping(), list[Finding]()
    rows: list[UploadedRecord] = []
    paths: dict[str, set[RepetitionPath]] = {}
    with Records(
        [file], read_options(options, mapping, lambda at, fault: notes.append(Finding(fault, at)))
    ) as records:
        for record in under_own_names(records, mapping):
            if len(rows) == MAX_RECORDS or record.kind in ("graph", "dc"):
                raise DalodError(_TOO_MANY if len(rows) == MAX_RECORDS else _NO_FIELDS, Position(file))
            fields = dict(zip(record.names, record.values, strict=True))
            own = values_of((fold(name), fields.pop(name)) for name in _own_columns(record.names))
            for name, value in fields.items():
                paths.setdefault(name, set()).update(
                    [()] if isinstance(value, str) else (cell[1] for cell in value)
                )
            rows.append(
                UploadedRecord(
                    record.position,
                    None if record.kind == "broken" else spelled(values_of(fields.items()), mapping),
                    record.faults,
                    RowVersion.parse("".join(texts(own.get(VERSION_COLUMN, ())))),
                    is_marked(texts(own.get(WITHHELD_COLUMN, ()))),
                )
            )
            if len(rows) % _REPORT_EVERY == 0:
                progress(len(rows))
    if not rows:
        raise DalodError(_NO_FIELDS, Position(file))
    if paths and set(map(fold, paths)).isdisjoint(map(fold, mapping.source_fields)):
        raise DalodError(_NOTHING_FITS, Position(file))
    columns = {
        name: tuple(("*", path, "") for path in sorted(found or {()})) for name, found in paths.items()
    }
    return rows, spelled(columns, mapping), [note for note in notes if note.position.sheet != LISTS_SHEET]


@lru_cache(maxsize=64)
def _own_columns(names: tuple[str, ...]) -> list[str]:
    """Return the column names in `names` that dalod reserves for a row's version and its withheld mark."""
    return [name for name in names if fold(name) in (VERSION_COLUMN, WITHHELD_COLUMN)]


def draft(file: str, options: RunOptions, language: Language) -> str:
    """Draft a mapping for an upload, and return its YAML."""
    drafted = make_draft((file,), options, language)
    if "\nfields:" not in drafted.yaml:
        raise DalodError(_NO_FIELDS, Position(file))
    return drafted.yaml


def table(file: str, headings: list[str]) -> list[tuple[Position, dict[str, str]]]:
    """Return each row of an uploaded table, as its position and a dict of its texts by heading.

    `headings` has the expected headings, which help to find the header row.
    """
    rows: list[tuple[Position, dict[str, str]]] = []
    for row in read_second_table(file, headings, ReadOptions()):
        if row.kind in ("graph", "dc"):
            raise DalodError(_NO_FIELDS, Position(file))
        if len(rows) == MAX_ENTRIES:
            message = gettext("The file has more than {count:,} rows. Split it, and upload each part.")
            raise DalodError(message.format(count=MAX_ENTRIES), Position(file))
        cells = (
            each if isinstance(each, str) else "\n".join(cell[0] for cell in each) for each in row.values
        )
        rows.append((row.position, dict(zip(row.names, cells, strict=True))))
    return rows


def run_job(job: str, arguments: Sequence[object], progress: Callable[[int], None]) -> object:
    """Call the function that `job` names with `arguments`, and return its result."""
    jobs: dict[str, Callable[..., object]] = {
        "read": partial(read, progress),
        "draft": draft,
        "guide": guided_draft,
        "table": table,
    }
    return jobs[job](*arguments)


def main(parent: Parent) -> None:
    """Run the one job that `uploads.run_isolated` sends, and send back its result or its `DalodError`."""
    limit_this_process(MAX_SECONDS, MAX_MEMORY)
    job, *arguments = parent.receive()
    try:
        parent.send(run_job(job, arguments, parent.send))
    except DalodError as error:
        parent.send(DalodError(error.text, error.position))
