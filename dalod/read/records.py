"""Read all of a run's sources, each with the reader of its format, as one stream of records."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, cast

from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.messages import gettext, verbatim
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.plugins import Plugin
from dalod.read.detect_format import detect_format
from dalod.read.exchange.messages import other_format
from dalod.read.exchange.standards import STANDARDS
from dalod.read.file_pieces import FORMATS, FileQueue
from dalod.read.files import SourceFiles
from dalod.read.formats import INPUT_FORMATS, InputFormat, find_format
from dalod.read.pieces import NotWhole, RecordOrPiece
from dalod.read.source import DictSource, QuotingSourceError, ReadOptions, Source, SourceFile
from dalod.read.streams import unreadable_file

if TYPE_CHECKING:
    from dalod.read.rdf.records import RdfPool

_NO_ROWS = gettext(
    "There are no records in here. Check the query or the data. A cursor or a generator can be read only once."
)


class Records:
    """The records of all `sources`, in order. Use this object in a `with` block, and iterate over it once.

    An unreadable file among several becomes one rejected record. If it is the only file, `SourceError` is
    raised.
    """

    def __init__(self, sources: Sequence[Source], options: ReadOptions, skip: Collection[Path] = ()) -> None:
        named = find_format(options.input_format) if options.input_format else None
        self._plugin = named if isinstance(named, Plugin) else None
        self._files = SourceFiles(sources, options, skip)
        self._queue = FileQueue(self._files, options)
        self.has_beside = self._files.has_beside
        self._options = options
        self._finished_bytes = 0
        self._rows_taken = 0
        self._current: tuple[SourceFile, BinaryIO] | None = None
        self.pools: list[RdfPool] = []
        """The RDF graphs that were read, kept for SHACL shapes that need a whole graph."""
        self.errors: list[SourceError] = []
        self.files_read = 0

    def __enter__(self) -> Records:
        self._files.__enter__()
        return self

    def __exit__(self, *_: object) -> None:
        for pool in self.pools:
            pool.close()
        self._files.__exit__(None, None, None)

    @property
    def fraction_read(self) -> float:
        """The share of the sources that has been read, from 0 to 1."""
        done = self._finished_bytes + self._queue.bytes_in_pieces + self._rows_taken
        if self._current and not self._current[1].closed:
            done += min(self._current[1].tell(), self._current[0].size)
        return min(1.0, done / (self._files.total_size or 1))

    def __iter__(self) -> Iterator[SourceRecord]:
        assert not self._options.workers
        return cast("Iterator[SourceRecord]", self.readings())

    def readings(self) -> Iterator[RecordOrPiece]:
        """Yield the records, and the pieces that `ReadOptions.workers` have parsed in place of some."""
        pool: RdfPool | None = None
        options, single = self._options, self._files.single
        for number, source in self._queue:
            if isinstance(source, DictSource):
                yield from pool.records() if pool else ()
                pool = None
                # Outside the `try`, so that an OSError from the user's own iterable reaches the user.
                yield from self._read_dicts(source)
                continue
            try:
                if self._plugin:
                    from dalod.read.dicts.plugin import read_with_plugin

                    yield from read_with_plugin(self._plugin, self._with_progress(source), self._options)
                elif (format := _format_of(source, options, single)).rdf_syntax:
                    pool = pool or self._new_pool()
                    pool.add(self._with_progress(source), format.name, self._options, number)
                else:
                    # RDF files that follow one another are one graph.
                    yield from pool.records() if pool else ()
                    pool = None
                    yield from _read_file(format, self._with_progress(source), options, single)
                    if format.name in FORMATS:
                        self._queue.note_read(source)
                self.files_read += 1
            except (SourceError, OSError) as problem:
                yield self._broken(source, problem)
            self._finished_bytes += source.size
            self._current = None
            if self._queue.is_due:
                self.files_read += yield from self._queue.read_pieces(_parse_small_file)
        yield from pool.records() if pool else ()

    def _read_dicts(self, source: DictSource) -> Iterator[SourceRecord]:
        from dalod.read.dicts.records import read_dicts

        record = None
        for record in read_dicts(source, self._options):
            # Where the number of rows is unknown, the size is 1, and progress stays at 0 until the end.
            self._rows_taken = record.line if source.size > 1 else 0
            yield record
        if record is None:
            if self._files.single:
                raise SourceError(_NO_ROWS, Position(source.name))
            self._options.notify(Position(source.name), Fault("warning", "no-records", _NO_ROWS))
        self.files_read += 1
        self._finished_bytes += source.size
        self._rows_taken = 0

    def _new_pool(self) -> RdfPool:
        from dalod.read.rdf.records import RdfPool

        self.pools.append(RdfPool())
        return self.pools[-1]

    def _with_progress(self, source: SourceFile) -> SourceFile:
        """Return `source`, wrapped if it is large so that `fraction_read` can see how much has been read."""

        def open_and_keep() -> BinaryIO:
            self._current = source, source.open()
            return self._current[1]

        return replace(source, open=open_and_keep) if source.size > 1 << 20 else source

    def _broken(self, source: SourceFile, problem: SourceError | OSError) -> SourceRecord:
        """Return a rejected record for an unreadable file, or raise `SourceError` if it is the only file."""
        error = problem if isinstance(problem, SourceError) else unreadable_file(source.name, problem)
        if self._files.single:
            raise error from error.__cause__
        self.errors = self.errors or [error]
        line, sheet = (error.position.line, error.position.sheet) if error.position else (0, "")
        fault = Fault("error", "unreadable-file", error.text)
        if isinstance(error, QuotingSourceError) and error.public_text != error.text:
            # A store's public quality page shows a fault's message, but never its detail.
            fault = fault._replace(message=error.public_text, detail=verbatim(str(error.__cause__)[:300]))
        return SourceRecord(source.name, line, sheet, "broken", (), (), 0, (fault,))


def _format_of(source: SourceFile, options: ReadOptions, single: bool) -> InputFormat:
    """Return the format whose reader is to read a file, or raise `SourceError` if the run cannot read it.

    `single` is true if the file is the run's only source.
    """
    name = detect_format(source, options)
    if not options.standard:
        if name in STANDARDS:
            raise SourceError(other_format(name, ""), Position(source.name))
        return INPUT_FORMATS[name]
    # A table that was exported with a standard's mapping can be read back, if it is asked for by itself.
    is_asked_for = single or options.input_format
    return INPUT_FORMATS[name if is_asked_for and name not in ("xml", *STANDARDS) else options.standard]


def _read_file(
    format: InputFormat, source: SourceFile, options: ReadOptions, single: bool
) -> Iterator[RecordOrPiece]:
    """Yield the records of a file that is not RDF. `single` is true if the file is the run's only source.

    With no mapping, raise `SourceError` for an exchange format among files of Dublin Core.
    """
    records = format.read(source, options)
    if format.name == "xml" and options.known is None and not single:
        for first in islice(records, 1):
            if isinstance(first, SourceRecord) and first.kind == "tree":
                from dalod.read.exchange.detect import file_standard

                if (found := file_standard(source, options)) in STANDARDS:
                    raise SourceError(other_format(found, ""), Position(source.name))
            yield first
    yield from records


def _parse_small_file(source: SourceFile, options: ReadOptions) -> Iterator[SourceRecord]:
    """Return the records of one file of a piece, or raise `NotWhole` if the file is not plain JSON or XML."""
    format = _format_of(source, options, False)
    if format.name not in FORMATS:
        raise NotWhole
    return cast("Iterator[SourceRecord]", _read_file(format, source, options, False))
