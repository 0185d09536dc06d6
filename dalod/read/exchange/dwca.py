"""Read a Darwin Core Archive as one record for each row of its core, with its media and its dataset."""

from __future__ import annotations

import hashlib
import json
import re
import sqlite3
from collections.abc import Callable, Collection, Iterator
from contextlib import closing, suppress
from datetime import datetime
from typing import Any

from dalod.core.errors import SourceError
from dalod.core.faults import Fault, Severity
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.read.dicts.records import RowConverter
from dalod.read.exchange.dwca_meta import DataFile, first_address, read_dataset, read_descriptor
from dalod.read.exchange.dwca_rows import DataRow, read_rows
from dalod.read.source import ReadOptions, SourceFile

_DESCRIPTOR = "meta.xml"
_ARCHIVE_TAG = re.compile(rb"<(?:[\w.-]+:)?archive[\s>]")
_CORE_MARK = re.compile(rb"<(?:[\w.-]+:)?core[\s>]|rs\.tdwg\.org/dwc/text")
_MEDIA_ROW_TYPES = frozenset({"multimedia", "image", "images"})
_MEDIA_ADDRESSES = ("accessURI", "goodQualityAccessURI", "bestQualityAccessURI", "identifier")
_DATE_TERMS = ("eventDate", "dateIdentified")
_DATE_CODES = {"YYYY": "%Y", "MM": "%m", "DD": "%d"}

_PART_LOST = gettext("The records are read without this part of the archive. {reason}")
_NOT_READ = gettext("The extension {row_type} is not read. dalod reads an archive's core and its multimedia.")
_ORPHANS = gettext(
    "Some multimedia rows belong to no record of the core, and are left out. Check their coreid column."
)


def is_archive(names: Collection[str], read: Callable[[str], bytes]) -> bool:
    """Return whether the files `names` are a Darwin Core Archive. `read` returns the content of one file."""
    if _DESCRIPTOR not in names:
        return False
    content = read(_DESCRIPTOR).replace(b"\0", b"")  # Without its zero bytes, UTF-16 matches too.
    return bool(_ARCHIVE_TAG.search(content) and _CORE_MARK.search(content))


def read_archive(open_member: Callable[[str], SourceFile], options: ReadOptions) -> Iterator[SourceRecord]:
    """Yield a record for each row of an archive's core.

    `open_member` takes a name relative to the folder of meta.xml, and raises `SourceError` for a missing file.
    """
    meta = open_member(_DESCRIPTOR)
    core, extensions, metadata = read_descriptor(meta, options)
    files = [open_member(location) for location in core.locations]
    dataset = _dataset(open_member, metadata, options)
    with closing(_MediaIndex()) as media:
        for extension in extensions:
            if extension.row_type.lower() in _MEDIA_ROW_TYPES and None not in (core.key, extension.key):
                media.add(open_member, extension, options)
            else:
                # Occurrences beside a core of events or taxa are usually what the user came for.
                severity: Severity = "warning" if extension.row_type == "Occurrence" else "info"
                message = _NOT_READ.format(row_type=extension.row_type)
                options.notify(Position(meta.name), Fault(severity, "extension-not-read", message))
        for file in files:
            converter = RowConverter(file.name, options)
            for row in read_rows(file, core, options):
                if row.fault:
                    yield SourceRecord(file.name, row.position.line, "", "broken", (), (), 0, (row.fault,))
                else:
                    fields = _with_exact_values_hidden(_record_fields(row, core, media, dataset))
                    yield converter.dict_record(fields, row.position.line)
            converter.report_user_characters()
        if media.has_unused():
            options.notify(Position(meta.name), Fault("warning", "media-without-record", _ORPHANS))


def _with_exact_values_hidden(fields: dict[str, Any]) -> dict[str, Any]:
    """Return a record's fields. If the record withholds or generalises, its verbatim texts become `internal`.

    Those texts may still give away the exact place, so not even the crosswalk report may quote them.
    """
    if not (fields.get("informationWithheld") or fields.get("dataGeneralizations")):
        return fields
    exact = ("verbatimLocality", "verbatimEventDate", "occurrenceRemarks")
    kept = {name: value for name, value in fields.items() if name not in exact}
    return kept | {"internal": [fields[name] for name in exact if fields.get(name)]}


class _MediaIndex:
    """The rows of an archive's multimedia extensions, kept on disk and found by their core record's id."""

    def __init__(self) -> None:
        # An empty name makes a temporary database, which SQLite deletes when it is closed.
        self._database = sqlite3.connect("", check_same_thread=False)
        self._database.execute("CREATE TABLE media (core_id TEXT, fields TEXT, used INTEGER DEFAULT 0)")
        self._database.execute("CREATE INDEX by_core_id ON media (core_id)")
        self._is_empty = True

    def add(self, open_member: Callable[[str], SourceFile], layout: DataFile, options: ReadOptions) -> None:
        """Store the rows of one multimedia extension. A bad row or file gives a warning, and is left out."""
        self._is_empty = False
        try:
            for location in layout.locations:
                for row in read_rows(open_member(location), layout, options):
                    if row.fault:
                        options.notify(row.position, row.fault._replace(severity="warning"))
                        continue
                    values = _key(row, layout), json.dumps(_media_fields(row, layout))
                    self._database.execute("INSERT INTO media (core_id, fields) VALUES (?, ?)", values)
        except SourceError as error:
            _warn_of_lost_part(error, options)

    def take(self, core_id: str) -> list[dict[str, Any]]:
        """Return the fields of each multimedia row of one core record, in file order, and mark them as used."""
        if self._is_empty:
            return []
        rows = self._database.execute("SELECT fields FROM media WHERE core_id = ? ORDER BY rowid", (core_id,))
        if found := [json.loads(fields) for (fields,) in rows]:
            self._database.execute("UPDATE media SET used = 1 WHERE core_id = ?", (core_id,))
        return found

    def has_unused(self) -> bool:
        """Return whether any multimedia row has not been taken by a core record."""
        return self._database.execute("SELECT 1 FROM media WHERE NOT used LIMIT 1").fetchone() is not None

    def close(self) -> None:
        """Delete the temporary database."""
        self._database.close()


def _dataset(open_member: Callable[[str], SourceFile], name: str, options: ReadOptions) -> dict[str, str]:
    """Return the dataset's fields from the EML file `name`, or from eml.xml if meta.xml names no such file."""
    source = None
    try:
        source = open_member(name or "eml.xml")
        return read_dataset(source, options)
    except SourceError as error:
        # An archive need not have an eml.xml. A missing member has no size, and fails only when it is read.
        if name or (source and source.size):
            _warn_of_lost_part(error, options)
        return {}


def _warn_of_lost_part(error: SourceError, options: ReadOptions) -> None:
    warning = Fault("warning", "archive-part-unread", _PART_LOST.format(reason=error.text))
    options.notify(error.position or Position(_DESCRIPTOR), warning)


def _record_fields(
    row: DataRow, core: DataFile, media: _MediaIndex, dataset: dict[str, str]
) -> dict[str, Any]:
    """Return the fields of one core row: its terms, with `id`, `license_url`, `media` and `dataset` added."""
    fields = _terms(row, core)
    if core.date_format:
        fields |= {term: _iso_date(fields[term], core.date_format) for term in _DATE_TERMS if term in fields}
    key = _key(row, core)
    own_id = fields.get(f"{core.row_type.lower()}ID")
    fields["id"] = key or own_id or fields.get("catalogNumber") or _digest(row.cells)
    # The dataset's licence must not be claimed for a record that states other terms in words.
    if address := first_address(str(fields.get("license", dataset.get("license", "")))):
        fields["license_url"] = address
    return fields | {"media": media.take(key) if key else [], "dataset": dataset}


def _media_fields(row: DataRow, layout: DataFile) -> dict[str, Any]:
    """Return the terms of one multimedia row, with the file's address added as `url`."""
    fields = _terms(row, layout)
    addresses = (str(fields.get(term, "")).replace(" ", "%20") for term in _MEDIA_ADDRESSES)
    return fields | {"url": next((each for each in addresses if re.match("https?://", each)), None)}


def _terms(row: DataRow, layout: DataFile) -> dict[str, Any]:
    """Return a row's filled values by the terms' local names. An empty cell takes its term's default."""
    fields: dict[str, Any] = {}
    for name, position, default, separator in layout.columns:
        if value := (row.cells[position].strip() if position is not None else "") or default:
            fields.setdefault(name, value.split(separator) if separator and separator in value else value)
    return fields


def _key(row: DataRow, layout: DataFile) -> str:
    return "" if layout.key is None else row.cells[layout.key].strip()


def _iso_date(value: Any, date_format: str) -> Any:
    """Return a date in ISO 8601 if it has the form that `dateFormat` declares, and otherwise unchanged.

    >>> _iso_date("03/04/1986", "DD/MM/YYYY"), _iso_date("1986", "DD/MM/YYYY")
    ('1986-04-03', '1986')
    """
    pattern, count = re.subn("YYYY|MM|DD", lambda code: _DATE_CODES[code[0]], date_format.upper())
    if count == len(_DATE_CODES):
        with suppress(ValueError, TypeError, re.error):
            return datetime.strptime(value, pattern).date().isoformat()
    return value


def _digest(cells: list[str]) -> str:
    return hashlib.sha256(json.dumps(cells).encode()).hexdigest()[:16]
