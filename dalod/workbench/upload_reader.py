"""The worker process that reads the records of an uploaded file, or drafts a mapping from the file."""

from __future__ import annotations

from dalod.core.errors import DalodError
from dalod.core.faults import Fault, Finding
from dalod.core.field_names import fold
from dalod.core.languages import Language
from dalod.core.messages import gettext, ngettext
from dalod.core.position import Position
from dalod.core.worker_process import Parent, limit_this_process
from dalod.draft.from_source import make_draft
from dalod.mapping.aliases import under_own_names
from dalod.read.records import Records
from dalod.run.options import RunOptions, read_options
from dalod.store.portable_mapping import Portable
from dalod.store.source_values import Values, spelled, values_of
from dalod.workbench.uploads import LISTS_SHEET, MAX_MEMORY, MAX_RECORDS, MAX_SECONDS

UploadedRecord = tuple[Position, Values | None, tuple[Fault, ...]]
"""An uploaded record: its position in the file, its values (None if it was unreadable), and its faults."""

_NO_FIELDS = gettext(
    "No records with fields were found. "
    "Upload a spreadsheet, or JSON or XML records; RDF goes through `dalod load`."
)
_NOTHING_FITS = gettext(
    "None of its columns is a field of this collection. Check that it is the right file, copy "
    "its rows into the Excel template, or choose its sheet and header row below."
)
_TOO_MANY = ngettext(
    "The file has more than {count:,} record. Split it, or have it loaded with `dalod load`.",
    "The file has more than {count:,} records. Split it, or have it loaded with `dalod load`.",
    MAX_RECORDS,
)


def read(
    file: str, options: RunOptions, portable: Portable
) -> tuple[list[UploadedRecord], list[str], list[Finding]]:
    """Read an uploaded file, and return its records, all its field names, and the reader's findings."""
    mapping, notes = portable.mapping(), list[Finding]()
    rows: list[UploadedRecord] = []
    names: dict[str, None] = {}
    with Records(
        [file], read_options(options, mapping, lambda at, fault: notes.append(Finding(fault, at)))
    ) as records:
        for record in under_own_names(records, mapping):
            if len(rows) == MAX_RECORDS or record.kind in ("graph", "dc"):
                raise DalodError(_TOO_MANY if len(rows) == MAX_RECORDS else _NO_FIELDS, Position(file))
            names.update(dict.fromkeys(record.names))
            values = spelled(values_of(zip(record.names, record.values, strict=True)), mapping)
            rows.append((record.position, None if record.kind == "broken" else values, record.faults))
    if not rows:
        raise DalodError(_NO_FIELDS, Position(file))
    if names and set(map(fold, names)).isdisjoint(map(fold, mapping.source_fields)):
        raise DalodError(_NOTHING_FITS, Position(file))
    return rows, list(names), [note for note in notes if note.position.sheet != LISTS_SHEET]


def draft(file: str, options: RunOptions, language: Language) -> str:
    """Draft a mapping for an upload, and return its YAML."""
    drafted = make_draft((file,), options, language)
    if "\nfields:" not in drafted.yaml:
        raise DalodError(_NO_FIELDS, Position(file))
    return drafted.yaml


def main(parent: Parent) -> None:
    """Run the one job that `uploads.run_isolated` sends, and send back its result or its `DalodError`."""
    limit_this_process(MAX_SECONDS, MAX_MEMORY)
    job, *arguments = parent.receive()
    try:
        parent.send(read(*arguments) if job == "read" else draft(*arguments))
    except DalodError as error:
        parent.send(DalodError(error.text, error.position))
