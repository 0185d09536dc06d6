"""The two tables of a Darwin Core Archive as tab-separated text, and the meta.xml that describes them."""

import pickle
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import IO, NamedTuple

from dalod.core.terms import abbreviate, iri, text_of
from dalod.write.dwca.batch import TableColumn, TableColumns
from dalod.write.vocabulary import vocabulary
from dalod.write.xml import escape_attribute

ID, IRI = "id", "iri"
"""The names of the two columns that can be a table's key: the record's public id, and the item's IRI."""

_NEEDS_QUOTES = re.compile('["\t\n\r]')
_DIALECT = (
    r'encoding="UTF-8" fieldsTerminatedBy="\t" linesTerminatedBy="\n" fieldsEnclosedBy="&quot;" '
    'ignoreHeaderLines="1"'
)


class Table(NamedTuple):
    """The description of one data file of an archive."""

    file: str
    element: str
    """The table's element in meta.xml."""
    key_element: str
    """The element in meta.xml that names the table's key column."""
    row_type: str
    leading: tuple[str, ...]
    """The terms whose columns come first. The first term is written even if empty, as a table needs one."""

    def ordered(self, filled: Iterable[str]) -> list[str]:
        """Return the table's terms in order, given the names of the columns that have a value.

        After `leading` come the terms of vocab/dwc.ttl in its order, and then any others by name.
        """
        known = dict.fromkeys((*self.leading, *map(abbreviate, vocabulary("dwc"))))
        names = {self.leading[0], *filled} - {ID, IRI}
        return [name for name in known if name in names] + sorted(names - known.keys())


CORE = Table(
    "occurrence.txt",
    "core",
    "id",
    "http://rs.tdwg.org/dwc/terms/Occurrence",
    ("dwc:occurrenceID", "dwc:basisOfRecord", "dwc:catalogNumber", "dwc:scientificName"),
)
MEDIA = Table(
    "multimedia.txt",
    "extension",
    "coreid",
    "http://rs.gbif.org/terms/1.0/Multimedia",
    ("dcterms:identifier", "dcterms:type", "dcterms:format", "dcterms:title"),
)


def pack(columns: TableColumns) -> bytes:
    """Return one batch's `columns` as bytes for `rows` to read. Each column is its cells, joined by NULs."""
    return pickle.dumps({name: _column_text(cells).encode() for name, cells in columns.items()})


def _column_text(cells: TableColumn) -> str:
    """Join `cells` with NULs. A cell that has a tab, a quote or a line break is quoted, as in CSV."""
    text = "\0".join(cells)
    if not _NEEDS_QUOTES.search(text):
        return text
    return "\0".join(
        ['"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell for cell in cells]
    )


def rows(batches: IO[bytes] | None, key: str, names: Sequence[str]) -> Iterator[bytes]:
    """Yield a table's header line, and then the lines of each batch.

    `batches` is a temporary file with the results of `pack`, or None for a table without rows. The column
    `key` comes first, under the heading `id`, and the columns `names` follow.
    """
    yield "\t".join([ID, *(name.partition(":")[2] for name in names)]).encode() + b"\n"
    while batches and batches.read(1):
        batches.seek(-1, 1)
        columns = {name: text.split(b"\0") for name, text in pickle.load(batches).items()}
        empty = [b""] * len(columns[key])
        lines = zip(*(columns.get(name, empty) for name in (key, *names)), strict=True)
        yield b"\n".join(map(b"\t".join, lines)) + b"\n"


def meta_xml(layouts: dict[Table, list[str]]) -> str:
    """Return the text of meta.xml, given the terms of each table's columns after its key."""
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<archive xmlns="http://rs.tdwg.org/dwc/text/" metadata="eml.xml">',
    ]
    for table, names in layouts.items():
        terms = (escape_attribute(text_of(iri(name))) for name in names)
        lines += [
            f'  <{table.element} {_DIALECT} rowType="{table.row_type}">',
            f"    <files><location>{table.file}</location></files>",
            f'    <{table.key_element} index="0"/>',
            *(f'    <field index="{index}" term="{term}"/>' for index, term in enumerate(terms, 1)),
            f"  </{table.element}>",
        ]
    return "\n".join([*lines, "</archive>\n"])
