"""Read Office Open XML workbooks (xlsx) as a stream. The size that a sheet declares is never consulted."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Iterator
from functools import lru_cache
from urllib.parse import unquote
from zipfile import ZipFile

from dalod.core.faults import Fault
from dalod.read.limits import MAX_COLUMNS, MAX_HELD_BYTES, MAX_MERGED_RANGES
from dalod.read.tables.cell_formats import BUILT_IN_FORMATS, date_parts, iso_date, plain_number, renderer
from dalod.read.tables.header import Merge
from dalod.read.tables.section import RawRow
from dalod.read.tables.sheets import (
    CHUNK_BYTES,
    TOO_LARGE,
    TOO_MANY_COLUMNS,
    Sheet,
    WorkbookRefusal,
    elements,
    error_cell,
    new_parser,
    parse_part,
)
from dalod.read.tables.table import unwrap_text_formula

_MERGE = re.compile(rb"""mergeCell\s+ref\s*=\s*["']([A-Z]{1,3})(\d{1,8}):([A-Z]{1,3})(\d{1,8})["']\s*/?>""")
_NO_SIZE = re.compile(r"0(\.[01]\d*)?")
_ESCAPE = re.compile(
    "_x(D[89AB][0-9A-F]{2})__x(D[C-F][0-9A-F]{2})_|_x((?!D[89A-F])[0-9A-F]{4})_", re.IGNORECASE
)


class Xlsx:
    """An xlsx workbook. Creating it reads the list of sheets, the shared strings and the number formats."""

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        # Some writers differ from their own links in case, or use Windows paths.
        self._members = {name.replace("\\", "/").lstrip("/").lower(): name for name in archive.namelist()}
        book = dict(self._links("").values()).get("officeDocument", "xl/workbook.xml")
        links = self._links(book)
        self._listed: list[tuple[str, bool, str]] = []
        self._epoch_1904 = False
        for _, name, attributes in elements(archive, self._members[book]):
            if name == "workbookPr" and "date1904" in attributes:
                self._epoch_1904 = attributes["date1904"] in ("1", "true")
            elif name == "sheet" and attributes["id"] and links[attributes["id"]][0] == "worksheet":
                hidden = attributes.get("state", "visible") != "visible"
                self._listed.append((attributes["name"], hidden, self._members[links[attributes["id"]][1]]))
        parts = {"sharedStrings": "xl/sharedstrings.xml", "styles": "xl/styles.xml", **dict(links.values())}
        strings, styles = self._members.get(parts["sharedStrings"]), self._members.get(parts["styles"])
        self._strings = self._read_strings(strings) if strings else []
        self._formats = self._read_formats(styles) if styles else {}

    def sheets(self) -> Iterator[Sheet]:
        """Yield the sheets in order. A sheet is parsed only as its rows are read."""
        for name, hidden, member in self._listed:
            sheet = Sheet(name, hidden, iter(()), [], set(), set())
            yield sheet._replace(rows=self._rows(member, sheet))

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """Return the files that `part` of an xlsx links to, as a dict from link id to (type, path)."""
        folder, name = posixpath.split(part)
        member = self._members.get(posixpath.join(folder, "_rels", f"{name}.rels"))
        links = {}
        for _, element, link in elements(self._archive, member) if member else ():
            if element == "Relationship":
                path = posixpath.normpath(posixpath.join(folder, unquote(link["Target"]).replace("\\", "/")))
                links[link["Id"]] = link["Type"].rpartition("/")[2], path.lstrip("/").lower()
        return links

    def _read_formats(self, member: str) -> dict[str, str]:
        """Return a dict from each cell style's index, as a string, to the style's number format code."""
        codes = {str(number): code for number, code in BUILT_IN_FORMATS.items()}
        styles = []
        for parent, _, attributes in elements(self._archive, member):
            if parent == "numFmts":
                codes[attributes["numFmtId"]] = attributes.get("formatCode", "")
            elif parent == "cellXfs":
                styles.append(attributes.get("numFmtId", "0"))
        return {str(index): codes[number] for index, number in enumerate(styles) if number in codes}

    def _read_strings(self, member: str) -> list[str]:
        if self._archive.getinfo(member).file_size > MAX_HELD_BYTES:
            raise WorkbookRefusal(TOO_LARGE)
        parser = new_parser()
        made: list[str] = []
        pieces: list[str] = []
        phonetic = False

        def start(name: str, attributes: dict[str, str]) -> None:
            nonlocal phonetic
            name = _local(name)
            if name == "t" and not phonetic:
                parser.CharacterDataHandler = pieces.append
            elif name == "rPh":  # Japanese readings, which are no part of the text.
                phonetic = True

        def end(name: str) -> None:
            nonlocal phonetic
            parser.CharacterDataHandler = None
            name = _local(name)
            if name == "si":
                made.append(_unescape("".join(pieces)))
                pieces.clear()
            elif name == "rPh":
                phonetic = False

        parser.StartElementHandler, parser.EndElementHandler = start, end
        return list(parse_part(self._archive, member, parser, made))

    def _read_merges(self, member: str) -> list[Merge]:
        """Return a sheet's merged ranges, sorted.

        The sheet's XML lists them after the cells, so they are found beforehand by a quick search of its
        bytes.
        """
        merges: set[Merge] = set()
        tail = b""
        with self._archive.open(member) as stream:
            while chunk := stream.read(CHUNK_BYTES):
                for left, top, right, bottom in _MERGE.findall(tail + chunk):
                    merges.add(Merge(int(top), _column(left.decode()), int(bottom), _column(right.decode())))
                if len(merges) > MAX_MERGED_RANGES:
                    raise WorkbookRefusal(TOO_LARGE)
                tail = chunk[-100:]
        return sorted(merge for merge in merges if merge.top <= merge.bottom and merge.left <= merge.right)

    def _rows(self, member: str, sheet: Sheet) -> Iterator[RawRow]:
        sheet.merges.extend(self._read_merges(member))
        parser = new_parser()
        made: list[RawRow] = []
        cells: list[str] = []
        faults: list[Fault] = []
        pieces: list[str] = []
        formula: list[str] | None = None
        cell: dict[str, str] = {}
        line, column, phonetic, hidden = 0, -1, False, False

        def start(name: str, attributes: dict[str, str]) -> None:
            nonlocal cell, line, column, formula, phonetic, hidden
            name = _local(name)
            if name == "c":
                cell, formula = attributes, None
                column = _column(cell["r"].rstrip("0123456789")) if "r" in cell else column + 1
            elif name == "v" or (name == "t" and not phonetic):
                parser.CharacterDataHandler = pieces.append
            elif name == "row":
                line, column = int(attributes.get("r", line + 1)), -1
                hidden = _is_hidden(attributes, "ht")
                pieces.clear()
            elif name == "col" and _is_hidden(attributes, "width"):
                sheet.hidden_columns.update(_columns_of(attributes))
            elif name == "f":
                formula = []
                parser.CharacterDataHandler = formula.append
            elif name == "rPh":
                phonetic = True

        def end(name: str) -> None:
            nonlocal cells, phonetic
            parser.CharacterDataHandler = None
            name = _local(name)
            if name == "c" and (pieces or formula is not None):
                text = self._text(cell, "".join(pieces), formula)
                pieces.clear()
                if text is None:
                    faults.append(error_cell(line, column, calculated=cell.get("t") == "e"))
                if column >= MAX_COLUMNS:
                    raise WorkbookRefusal(TOO_MANY_COLUMNS)
                if text != "":
                    cells += [""] * (column + 1 - len(cells))
                    cells[column] = text or ""
            elif name == "row":
                if hidden and cells:
                    sheet.hidden_rows.add(line)
                made.append((line, cells, tuple(faults)))
                cells = []
                faults.clear()
            elif name == "rPh":
                phonetic = False

        parser.StartElementHandler, parser.EndElementHandler = start, end
        yield from (row for row in parse_part(self._archive, member, parser, made) if row[1])

    def _text(self, cell: dict[str, str], value: str, formula: list[str] | None) -> str | None:
        """Return a cell's text, or None if it has an error or a formula without a result."""
        kind = cell.get("t", "n")
        if kind == "s" and value:
            return self._strings[int(value)]
        if kind in ("inlineStr", "str"):
            return _unescape(value)
        if not value:
            written = "=" + "".join(formula or ())
            return text if (text := unwrap_text_formula(written)) != written else None
        if kind == "e":
            return None
        if kind == "b":
            return "TRUE" if value in ("1", "true") else "FALSE"
        code = self._formats.get(cell.get("s", "0"))
        if kind == "d":
            return iso_date(value, date_parts(code or ""))
        try:
            number = float(value)
        except ValueError:  # Some exporters leave text unmarked.
            return value
        return renderer(code, self._epoch_1904)(number) if code else plain_number(number)


def _is_hidden(attributes: dict[str, str], size: str) -> bool:
    """Return whether an xlsx row or column is hidden, as by a filter or an outline, or has almost no size.

    `size` is the name of the attribute that gives the row's height or the column's width.
    """
    return attributes.get("hidden") in ("1", "true") or bool(_NO_SIZE.fullmatch(attributes.get(size, "")))


def _columns_of(attributes: dict[str, str]) -> range:
    """Return the indexes, from 0, of the columns that an xlsx `col` element describes."""
    first, last = attributes.get("min", ""), attributes.get("max", "")
    if not (first.isdecimal() and last.isdecimal()):
        return range(0)
    return range(max(int(first) - 1, 0), min(int(last), MAX_COLUMNS))


@lru_cache(maxsize=256)
def _local(name: str) -> str:
    """Return an XML name without its namespace prefix."""
    return name.rpartition(":")[2]


@lru_cache(maxsize=MAX_COLUMNS)
def _column(letters: str) -> int:
    """Return the index, from 0, of the column with these spreadsheet letters."""
    if not re.fullmatch("[A-Z]{1,5}", letters):
        raise ValueError("not a cell reference")
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(letters[::-1])) - 1


def _unescape(text: str) -> str:
    """Return `text` with escapes such as `_x000D_` decoded.

    Excel writes them for carriage returns, and for characters that XML forbids.
    """
    if "_x" not in text:
        return text
    return _ESCAPE.sub(lambda match: bytes.fromhex("".join(match.groups(""))).decode("utf-16-be"), text)
