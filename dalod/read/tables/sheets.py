"""Code shared by the xlsx, xls and ods readers: the `Sheet` type, error messages and XML parsing."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, NamedTuple, TypeVar
from xml.parsers import expat

from dalod.core.faults import Fault
from dalod.core.messages import Text, gettext
from dalod.read.limits import MAX_COLUMNS, MAX_RECORD_CHARACTERS
from dalod.read.tables.header import Merge, column_letters
from dalod.read.tables.section import RawRow

if TYPE_CHECKING:
    from zipfile import ZipFile

T = TypeVar("T")
Element = tuple[str, str, dict[str, str]]
"""An XML element as a tuple: its parent's name, its name and its attributes, without namespace prefixes."""
CHUNK_BYTES = 2**16

TOO_LARGE = gettext(
    "The workbook is over a size limit on its rows, cells or merged ranges. "
    "Delete any stray cells far outside the table, or save the sheet as CSV."
)
TOO_MANY_COLUMNS = gettext(
    "The sheet has more than {max_columns:,} columns. "
    "Delete the columns beyond XFD, or any stray cells far to the right of the table."
).format(max_columns=MAX_COLUMNS)
PASSWORD = gettext("The workbook is protected by a password. Save a copy without one.")
_ERROR_CELL = gettext(
    "A cell holds an error such as #N/A, and was read as empty. Mend its formula, or type the value."
)
_NOT_CALCULATED = gettext(
    "A cell holds a formula that was never calculated, and was read as empty. "
    "Open the workbook in a spreadsheet program and save it again."
)


class Sheet(NamedTuple):
    """One sheet of a workbook. `rows` yields the rows that are not empty, in order.

    `merges`, `hidden_rows` and `hidden_columns` may grow while `rows` is read. By the time a row is yielded,
    they have every entry that affects that row.
    """

    name: str
    hidden: bool
    rows: Iterator[RawRow]
    merges: list[Merge]
    hidden_rows: set[int]
    """The numbers, from 1, of the rows that are hidden, filtered out, collapsed or of zero height."""
    hidden_columns: set[int]
    """The indexes, from 0, of the columns that are hidden, collapsed or of zero width."""


Sheets = Callable[[], Iterator[Sheet]]
"""A function that yields a workbook's sheets, starting again from the first sheet on each call.

Read a sheet's rows before taking the next sheet.
"""


class WorkbookRefusal(Exception):
    """The error for a workbook that cannot be read, such as one that has a password or is too large.

    `text` is the message for the user.
    """

    def __init__(self, text: Text) -> None:
        self.text = text


def error_cell(line: int, column: int, *, calculated: bool = True) -> Fault:
    """Return the warning for a cell that holds an error, or a formula that was never calculated."""
    cell = f"{column_letters(column)}{line}"
    code, message = ("cell-error", _ERROR_CELL) if calculated else ("cell-not-calculated", _NOT_CALCULATED)
    return Fault("warning", code, message, detail=gettext("cell {cell}").format(cell=cell))


def new_parser(*, namespaces: bool = False) -> expat.XMLParserType:
    """Return an XML parser that refuses a DOCTYPE, and so expands no entities.

    A genuine workbook never has a DOCTYPE.
    """

    def refuse(*_: object) -> None:
        raise ValueError("DOCTYPE in a workbook")

    parser = expat.ParserCreate(namespace_separator=" " if namespaces else None)
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    return parser


def parse_part(archive: ZipFile, member: str, parser: expat.XMLParserType, made: list[T]) -> Iterator[T]:
    """Parse the XML file `member` of a zipped workbook, and yield the results as parsing goes on.

    The handlers of `parser` must append their results to the list `made`, which is emptied after each chunk.
    """
    unanswered = 0
    with archive.open(member) as stream:
        while chunk := stream.read(CHUNK_BYTES):
            parser.Parse(chunk, False)
            unanswered = 0 if made else unanswered + len(chunk)
            if unanswered > 10 * MAX_RECORD_CHARACTERS:
                raise WorkbookRefusal(TOO_LARGE)
            yield from made
            made.clear()
    parser.Parse(b"", True)
    yield from made


def elements(archive: ZipFile, member: str, *, with_text: bool = False) -> Iterator[Element]:
    """Yield each element of the XML file `member` of a zipped workbook, as (parent name, name, attributes).

    If `with_text` is true, each text node is yielded too, as an element named `#text` whose attribute `value`
    has the text.
    """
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
    return parse_part(archive, member, parser, made)
