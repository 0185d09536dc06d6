"""Read a file with the reader of the exchange format that the run's options name."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.read.detect_format import detect_format
from dalod.read.dicts.records import RowConverter
from dalod.read.exchange.messages import other_format
from dalod.read.exchange.standards import STANDARDS
from dalod.read.exchange.xml_records import read_standard_xml
from dalod.read.source import ArchiveFile, ReadOptions, SourceFile


def read_exchange(source: SourceFile, options: ReadOptions) -> Iterator[SourceRecord]:
    """Yield the records of a file in the format `options.standard`. Raise `SourceError` for another format."""
    standard = STANDARDS[options.standard]
    found = "xml" if options.input_format == "xml" else _format_by_content(source, options)
    if found == standard.name and isinstance(source, ArchiveFile):
        yield from standard.module.read_archive(source.open_member, options)
    elif standard.element and found in ("xml", "rdfxml"):
        yield from read_standard_xml(source, options, standard)
    elif standard.name == "marc" and found == "marc":
        yield from _read_iso2709(source, options)
    else:
        raise SourceError(
            other_format(found if found in STANDARDS else "", standard.name), Position(source.name)
        )


def _format_by_content(source: SourceFile, options: ReadOptions) -> str:
    """Return the name of a file's format as detected from the file itself, or raise `SourceError`.

    With `--input-format marc`, a file that is not XML counts as binary MARC, even if its start is damaged.
    """
    unforced = replace(options, input_format=None)
    if not options.input_format or options.standard != "marc":
        return detect_format(source, unforced)
    with suppress(SourceError):
        if detect_format(source, unforced) == "xml":
            return "xml"
    return "marc"


def _read_iso2709(source: SourceFile, options: ReadOptions) -> Iterator[SourceRecord]:
    """Yield the records of a binary MARC file. A record's number in the file serves as its line."""
    converter = RowConverter(source.name, options)
    with source.open() as stream:
        for number, fields in enumerate(STANDARDS["marc"].module.read_iso2709(stream), 1):
            if isinstance(fields, Fault):
                yield SourceRecord(source.name, number, "", "broken", (), (), 0, (fields,))
            else:
                yield converter.dict_record(fields, number)
    converter.report_user_characters()
