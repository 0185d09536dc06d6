"""What the three workbook formats have in common: sheets, their faults, and XML parts read as streams."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple, TypeVar
from xml.parsers import expat

from dalod.model import Fault, Text
from dalod.read.header import Merge, column_letters
from dalod.read.limits import MAX_COLUMNS, MAX_RECORD_CHARACTERS
from dalod.read.table import RawRow

if TYPE_CHECKING:
    from zipfile import ZipFile

T = TypeVar("T")
Element = tuple[str, str, dict[str, str]]
"""An XML element's parent, name and attributes, all without prefixes."""
CHUNK_BYTES = 2**16

TOO_LARGE = Text(
    "The workbook is over a size limit on its rows, cells or merged ranges. Delete any stray cells "
    "far outside the table, or save the sheet as CSV.",
    "活頁簿的列、儲存格或合併範圍超過上限。請刪除遠在表格之外的儲存格，或將工作表另存為 CSV。",
)
TOO_MANY_COLUMNS = Text(
    f"The sheet has more than {MAX_COLUMNS:,} columns. Delete the columns beyond XFD, or any stray cells "
    "far to the right of the table.",
    f"工作表超過 {MAX_COLUMNS:,} 欄。請刪除 XFD 之後的欄，或遠在表格右側的零星儲存格。",
)
PASSWORD = Text(
    "The workbook is protected by a password. Save a copy without one.",
    "活頁簿設有密碼。請另存一份沒有密碼的檔案。",
)
_ERROR_CELL = Text(
    "A cell holds an error such as #N/A, and was read as empty. Mend its formula, or type the value.",
    "有儲存格的內容是 #N/A 之類的錯誤，已視為空白。請修正公式，或直接輸入內容。",
)
_NOT_CALCULATED = Text(
    "A cell holds a formula that was never calculated, and was read as empty. Open the workbook in a "
    "spreadsheet program and save it again.",
    "有儲存格的公式尚未計算，已視為空白。請用試算表軟體開啟活頁簿後重新存檔。",
)


class Sheet(NamedTuple):
    """One sheet. `rows` gives its filled rows in order.

    The other collections may grow as it is read, and have what concerns a row by the time that it is given.
    """

    name: str
    hidden: bool
    rows: Iterator[RawRow]
    merges: list[Merge]
    hidden_rows: set[int]
    """Rows from 1 that are hidden, filtered out, collapsed or without height."""
    hidden_columns: set[int]
    """Columns from 0 that are hidden, collapsed or without width."""


Sheets = Callable[[], Iterator[Sheet]]
"""Goes through a workbook's sheets anew. A sheet's rows must be read before the next sheet is taken."""


class Refusal(Exception):
    """A workbook cannot be read, for a reason other than damage."""

    def __init__(self, text: Text) -> None:
        self.text = text


def error_cell(line: int, column: int, *, calculated: bool = True) -> Fault:
    cell = f"{column_letters(column)}{line}"
    code, message = ("cell-error", _ERROR_CELL) if calculated else ("cell-not-calculated", _NOT_CALCULATED)
    return Fault("warning", code, message, detail=Text(f"cell {cell}", f"儲存格 {cell}"))


def new_parser(*, namespaces: bool = False) -> expat.XMLParserType:
    """A parser that expands no entities: no workbook has a DOCTYPE."""

    def refuse(*_: object) -> None:
        raise ValueError("DOCTYPE in a workbook")

    parser = expat.ParserCreate(namespace_separator=" " if namespaces else None)
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    return parser


def pump(archive: ZipFile, member: str, parser: expat.XMLParserType, made: list[T]) -> Iterator[T]:
    """Feed a part to `parser`, and give what its handlers add to `made` as they go."""
    unanswered = 0
    with archive.open(member) as stream:
        while chunk := stream.read(CHUNK_BYTES):
            parser.Parse(chunk, False)
            unanswered = 0 if made else unanswered + len(chunk)
            if unanswered > 10 * MAX_RECORD_CHARACTERS:
                raise Refusal(TOO_LARGE)
            yield from made
            made.clear()
    parser.Parse(b"", True)
    yield from made


def elements(archive: ZipFile, member: str, *, with_text: bool = False) -> Iterator[Element]:
    """Each element of a part. `with_text` adds each piece of text, as a `#text` with a `value`."""
    made: list[Element] = []
    path = [""]

    def start(name: str, attributes: dict[str, str]) -> None:
        path.append(name.rpartition(":")[2])
        made.append((path[-2], path[-1], {key.rpartition(":")[2]: text for key, text in attributes.items()}))

    parser = new_parser()
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda name: path.pop()
    if with_text:
        parser.CharacterDataHandler = lambda text: made.append((path[-1], "#text", {"value": text}))
    return pump(archive, member, parser, made)
