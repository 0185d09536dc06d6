"""Read workbooks (xlsx, xls, ods): choose the sheets that hold records, and turn their rows into text."""

from __future__ import annotations

import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from typing import BinaryIO, NamedTuple

from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.field_names import fold
from dalod.core.messages import comma_separated, gettext
from dalod.core.position import Position
from dalod.read.limits import MAX_HELD_BYTES, MAX_REPEATED_CELLS, MAX_SHEET_ROWS, check_unpacked_size
from dalod.read.pieces import RecordOrPiece
from dalod.read.source import ReadOptions, SourceFile
from dalod.read.streams import unreadable_file
from dalod.read.tables.delimited import read_delimited
from dalod.read.tables.header import Header, Merge, TableRow, find_header
from dalod.read.tables.hidden_cells import HiddenCells
from dalod.read.tables.section import RawRow
from dalod.read.tables.sheets import TOO_LARGE, Sheet, Sheets, WorkbookRefusal
from dalod.read.tables.table import SourceTable, no_such_header, take_head, unwrap_text_formula
from dalod.read.text.charsets import codec_named
from dalod.read.text.user_characters import PRIVATE_USE, private_use_fault, replace_characters

# The OLE container, and the bare streams of Excel 2 to 95.
_XLS_MARKS = (b"\xd0\xcf\x11\xe0", b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00", b"\x09\x08")
_WIDE = 1024
"""The most columns that an ordinary sheet has. Cells beyond them count towards `MAX_REPEATED_CELLS`."""

_DAMAGED = gettext(
    "The file is damaged, or is not an xlsx, xls or ods workbook. "
    "Open it in a spreadsheet program and save it again as xlsx or CSV."
)
_NO_SUCH_SHEET = gettext("The workbook has no sheet {name}. Give --sheet one of: {sheets}.").or_in_browser(
    gettext("The workbook has no sheet {name}. Under “Sheet”, give one of: {sheets}.")
)
_SHEET_SKIPPED = gettext(
    "This sheet was not read: it is hidden, or its header is not that of the records. "
    "To read it, name it with --sheet."
).or_in_browser(
    gettext(
        "This sheet was not read: it is hidden, or its header is not that of the records. To read it, "
        "name it under “Sheet”."
    )
)


class _Survey(NamedTuple):
    """A summary of a sheet's header and first rows, used to choose which sheets to read."""

    number: int
    name: str
    hidden: bool
    header: Header
    row_count: int

    @property
    def names(self) -> frozenset[str]:
        return frozenset(fold(name) for name in self.header.names if name)


def read_workbook(source: SourceFile, options: ReadOptions) -> Iterator[RecordOrPiece]:
    """Yield the records of a workbook, from the sheet that `--sheet` names or the sheets that hold records.

    The file's content, not its name, decides whether it is read as xlsx, xls or ods.
    """
    try:
        stream = source.open()
    except OSError as error:
        raise unreadable_file(source.name, error) from error
    with stream:
        with _as_source_error(Position(source.name)):
            sheets = _open(stream, source.name, options)
        if sheets is None:
            yield from read_delimited(source, options)
            return
        chosen = _choose(sheets, source.name, options)
        for number, sheet in enumerate(_guarded(sheets(), source.name) if chosen else (), 1):
            if number in chosen:
                yield from _records(sheet, Position(source.name, 0, sheet.name), options)
            if number == max(chosen):
                break


def _open(stream: BinaryIO, name: str, options: ReadOptions) -> Sheets | None:
    """Open a workbook, and return a function that yields its sheets.

    Return None if the file is really delimited text, which old systems export with a workbook's extension.
    """
    start = stream.read(512)
    stream.seek(0)
    if start.startswith(b"PK\x03\x04"):
        from dalod.read.tables.ods import Ods
        from dalod.read.tables.xlsx import Xlsx

        archive = zipfile.ZipFile(stream)
        check_unpacked_size(archive, name)
        is_ods = not {"content.xml", "encrypted-package"}.isdisjoint(archive.namelist())
        return (Ods if is_ods else Xlsx)(archive).sheets
    if start.startswith(_XLS_MARKS):
        from dalod.read.tables.xls import Xls

        data = stream.read(MAX_HELD_BYTES + 1)
        if len(data) > MAX_HELD_BYTES:
            raise WorkbookRefusal(TOO_LARGE)
        return Xls(data, codec_named(options.encoding) if options.encoding else None).sheets
    text = start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if text.startswith((b"<", b"MIME-Version")) or not any(mark in text for mark in b",\t;|"):
        raise WorkbookRefusal(_DAMAGED)
    if sum(byte < 0x09 for byte in text) > 8:
        raise WorkbookRefusal(_DAMAGED)
    return None


@contextmanager
def _as_source_error(position: Position) -> Iterator[None]:
    """Turn any exception in the `with` block into a `SourceError` at `position`."""
    try:
        yield
    except SourceError:
        raise
    except WorkbookRefusal as refusal:
        raise SourceError(refusal.text, position) from refusal
    except Exception as error:  # On damaged bytes, zipfile, expat and xlrd raise nearly every kind there is.
        raise SourceError(_DAMAGED, position) from error


def _guarded(sheets: Iterator[Sheet], file: str) -> Iterator[Sheet]:
    """Yield the sheets, and turn any failure to parse them into a `SourceError`."""

    def rows(sheet: Sheet) -> Iterator[RawRow]:
        with _as_source_error(Position(file, 0, sheet.name)):
            yield from sheet.rows

    with _as_source_error(Position(file)):
        for sheet in sheets:
            yield sheet._replace(rows=rows(sheet))


def _choose(sheets: Sheets, file: str, options: ReadOptions) -> set[int]:
    """Return the numbers, counted from 1, of the sheets to read.

    Unless `--sheet` is given, also report each sheet that has content but is skipped.
    """
    if options.sheet is not None:
        return {_asked_sheet([sheet.name for sheet in _guarded(sheets(), file)], options.sheet, file)}
    surveys = []
    for number, sheet in enumerate(_guarded(sheets(), file), 1):
        head = take_head(_cleaned(sheet, options, {}), options)
        if header := find_header(head, sheet.merges, options.known, options.header, options.private):
            row_count = sum(row.line > header.last for row in head)
            surveys.append(_Survey(number, sheet.name, sheet.hidden, header, row_count))
    if not surveys:
        if options.header:
            raise no_such_header(Position(file))
        return set()
    best = max(surveys, key=_score)
    chosen = set()
    for survey in surveys:
        matches = survey.header.matches
        is_alike = survey.names == best.names or (matches > 1 and matches >= 0.75 * best.header.matches)
        # What the owner hid may not be meant for publication.
        if is_alike and survey.hidden <= best.hidden:
            chosen.add(survey.number)
            continue
        shared = len(survey.names & best.names)
        may_hold_records = survey.row_count and (is_alike or (shared > 1 and shared * 2 >= len(survey.names)))
        fault = Fault("warning" if may_hold_records else "info", "sheet-skipped", _SHEET_SKIPPED)
        options.notify(Position(file, 0, survey.name), fault)
    return chosen


def _score(survey: _Survey) -> tuple[int, ...]:
    """Return a sort key for a sheet. The sheet most likely to hold the records has the highest key.

    That sheet has the mapping's field names or the widest header. A cover sheet or a code list has few
    columns.
    """
    header = survey.header
    is_table = header.looks_right and survey.row_count > 0
    return not survey.hidden, header.matches, is_table, len(survey.names), survey.row_count


def _asked_sheet(names: list[str], asked: str, file: str) -> int:
    """Return the number, from 1, of the sheet that `--sheet` names, or raise `SourceError` if none fits."""
    numbers = [str(number) for number in range(1, len(names) + 1)]
    for choices, wanted in ((names, asked), (list(map(fold, names)), fold(asked)), (numbers, asked)):
        if wanted in choices:
            return choices.index(wanted) + 1
    message = _NO_SUCH_SHEET.format(name=asked, sheets=comma_separated(names))
    raise SourceError(message, Position(file))


def _records(sheet: Sheet, place: Position, options: ReadOptions) -> Iterator[RecordOrPiece]:
    """Yield the records of one sheet, then warn of its hidden cells and user-defined characters."""
    private: dict[str, int] = {}
    rows = _cleaned(sheet, options, private)
    head = take_head(rows, options)
    header = find_header(head, sheet.merges, options.known, options.header, options.private)
    if header is None:
        if options.header:
            raise no_such_header(place)
        return
    table = SourceTable(place, header, head, options, in_grid=True)
    body: list[TableRow] = [row for row in head if row.line > header.last]
    hidden = HiddenCells(sheet.hidden_rows, sheet.hidden_columns)
    filled = _filled_down(hidden.observe(chain(body, rows)), sheet.merges, len(table.names), place)
    yield from table.records(filled)
    # A doubtful header may be a record, and then its cells are not for findings.
    for fault in hidden.warnings(header.names if header.looks_right else []):
        options.notify(place, fault)
    if private:
        options.notify(place._replace(line=min(private.values())), private_use_fault(private))


def _cleaned(sheet: Sheet, options: ReadOptions, private: dict[str, int]) -> Iterator[RawRow]:
    """Yield a sheet's rows, with formulas like `="007"` unwrapped and user-defined characters replaced.

    Each user-defined character (造字) without a replacement is added to `private`, with the number of the
    first row that has the character.
    """
    for line, cells, faults in sheet.rows:
        text = "".join(cells)
        if '="' in text:
            cells = [unwrap_text_formula(cell) for cell in cells]
        if PRIVATE_USE.search(text):
            cells = [replace_characters(cell, options.characters) for cell in cells]
            for character in PRIVATE_USE.findall("".join(cells)):
                private.setdefault(character, line)
        yield line, cells, faults


def _filled_down(
    rows: Iterator[RawRow], merges: list[Merge], width: int, place: Position
) -> Iterator[RawRow]:
    """Yield `rows`, with the value of each vertically merged cell copied into every row that it covers."""
    reaching: list[tuple[Merge, str]] = []
    taken = made = 0
    for line, cells, faults in rows:
        made += len(reaching) + max(0, width - _WIDE, len(cells) - _WIDE)
        if made > MAX_REPEATED_CELLS or line > MAX_SHEET_ROWS:
            raise SourceError(TOO_LARGE, place._replace(line=line))
        if reaching and "".join(cells).strip():
            reaching = [(merge, value) for merge, value in reaching if line <= merge.bottom]
            for merge, value in reaching:
                cells += [""] * (merge.left + 1 - len(cells))
                cells[merge.left] = value
        while taken < len(merges) and (merge := merges[taken]).top <= line:
            taken += 1
            if merge.top == line < merge.bottom and merge.left < len(cells):
                reaching.append((merge, cells[merge.left]))
        yield line, cells, faults
