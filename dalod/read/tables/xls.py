"""Read Excel 97–2003 workbooks (xls) with xlrd, which holds the file and one sheet in memory."""

from __future__ import annotations

import io
from collections.abc import Iterator

import xlrd
import xlrd.biffh
import xlrd.compdoc

from dalod.read.tables.cell_formats import BUILT_IN_FORMATS, renderer
from dalod.read.tables.header import Merge
from dalod.read.tables.section import RawRow
from dalod.read.tables.sheets import PASSWORD, Sheet, WorkbookRefusal, error_cell

# A row under a fifth of a point high, or a column under a fifth of a character wide, is invisible.
# Heights are in 20ths of a point, and widths in 256ths of a character.
_LEAST_HEIGHT, _LEAST_WIDTH = 4, 51


class Xls:
    """An Excel 97–2003 workbook."""

    def __init__(self, data: bytes, codec: str | None) -> None:
        """Open a workbook's bytes. `codec` matters only to Excel 95 and older, which did not use Unicode."""
        log = io.StringIO()  # xlrd would print its remarks among our data.
        try:
            self._book = xlrd.open_workbook(
                file_contents=_workbook_stream(data, log),
                logfile=log,
                encoding_override=codec,
                formatting_info=True,
                on_demand=True,
                ragged_rows=True,
            )
        except xlrd.biffh.XLRDError as error:
            if "encrypted" in str(error):
                raise WorkbookRefusal(PASSWORD) from error
            raise
        # xlrd fills in its own idea of the built-in formats, and has none for the East Asian ones.
        written = {key: found.format_str for key, found in self._book.format_map.items() if found.format_str}
        codes = {**BUILT_IN_FORMATS, **written}
        epoch_1904 = self._book.datemode == 1
        self._renderers = [
            renderer(codes.get(style.format_key, ""), epoch_1904) for style in self._book.xf_list
        ]

    def sheets(self) -> Iterator[Sheet]:
        """Yield the workbook's sheets in order. Each sheet is unloaded from memory when the next is taken."""
        for index in range(self._book.nsheets):
            sheet = self._book.sheet_by_index(index)
            merges = sorted(
                Merge(top + 1, left, bottom, right - 1)
                for top, bottom, left, right in sheet.merged_cells
                if top < bottom and left < right
            )
            rows = {
                row + 1
                for row, info in sheet.rowinfo_map.items()
                if info.hidden or ((info.height or 0) < _LEAST_HEIGHT and not info.has_default_height)
            }
            columns = {
                column
                for column, info in sheet.colinfo_map.items()
                if info.hidden or info.width < _LEAST_WIDTH
            }
            yield Sheet(sheet.name, bool(sheet.visibility), self._rows(sheet), merges, rows, columns)
            if self._book.on_demand and self._book.nsheets > 1:
                self._book.unload_sheet(index)

    def _rows(self, sheet: xlrd.sheet.Sheet) -> Iterator[RawRow]:
        for row in range(sheet.nrows):
            cells, faults = [], []
            for column, (kind, value) in enumerate(
                zip(sheet.row_types(row), sheet.row_values(row), strict=True)
            ):
                if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                    cells.append(self._renderers[sheet.cell_xf_index(row, column)](float(value)))
                elif kind == xlrd.XL_CELL_BOOLEAN:
                    cells.append("TRUE" if value else "FALSE")
                elif kind == xlrd.XL_CELL_ERROR:
                    cells.append("")
                    faults.append(error_cell(row + 1, column))
                else:
                    cells.append(str(value))
            while len(cells) > 1 and not cells[-1]:
                cells.pop()
            if any(cells) or faults:
                yield row + 1, cells, tuple(faults)


def _workbook_stream(data: bytes, log: io.StringIO) -> bytes:
    """Return the workbook stream in an xls file's OLE container, or `data` if there is no container."""
    if not data.startswith(xlrd.compdoc.SIGNATURE):
        return data
    # Web exporters write containers with overlapping bookkeeping, which Excel opens without complaint.
    container = xlrd.compdoc.CompDoc(data, logfile=log, ignore_workbook_corruption=True)
    if any(entry.name == "EncryptedPackage" for entry in container.dirlist):
        raise WorkbookRefusal(PASSWORD)
    small_below = int.from_bytes(data[56:60], "little", signed=True)
    for entry in container.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < small_below:
            _check_chain_ends(container.SSAT, entry.first_SID)
    for name in ("Workbook", "Book"):
        memory, start, length = container.locate_named_stream(name)
        if memory:
            return bytes(memory[start : start + length])
    raise ValueError("no workbook in the container")


def _check_chain_ends(following: list[int], sector: int) -> None:
    """Raise `ValueError` for a circular chain of sectors, which xlrd would follow until memory runs out."""
    for _ in range(len(following) + 1):
        if sector < 0:
            return
        sector = following[sector]
    raise ValueError("circular sector chain")
