"""From the user's paths to one stream of source records."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.read.files import SourceFiles
from dalod.read.formats import detect_format
from dalod.read.rdf.triples import RDF_FORMATS
from dalod.read.source import ReadOptions, SourceFile

if TYPE_CHECKING:
    from dalod.read.rdf.records import RdfPool


class Records:
    """One broken file among several becomes one rejected record. A lone broken file stops the job."""

    def __init__(self, paths: Sequence[str], options: ReadOptions, skip: Collection[Path] = ()) -> None:
        self._files = SourceFiles(paths, options, skip)
        self.has_beside = self._files.has_beside
        self._options = options
        self._finished_bytes = 0
        self._current: tuple[SourceFile, BinaryIO] | None = None
        self.pools: list[RdfPool] = []
        """The RDF that was read, for shapes that need the whole graph."""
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
        done = self._finished_bytes
        if self._current and not self._current[1].closed:
            done += min(self._current[1].tell(), self._current[0].size)
        return min(1.0, done / (self._files.total_size or 1))

    def __iter__(self) -> Iterator[SourceRecord]:
        pool: RdfPool | None = None
        for number, source in enumerate(self._files):
            try:
                format = detect_format(source, self._options)
                if format in RDF_FORMATS:
                    pool = pool or self._new_pool()
                    pool.add(self._watched(source), format, self._options, number)
                else:
                    # RDF files that follow one another are one graph.
                    yield from pool.records() if pool else ()
                    pool = None
                    yield from _read(format, self._watched(source), self._options)
                self.files_read += 1
            except (SourceError, OSError) as problem:
                yield self._broken(source, problem)
            self._finished_bytes += source.size
            self._current = None
        yield from pool.records() if pool else ()

    def _new_pool(self) -> RdfPool:
        from dalod.read.rdf.records import RdfPool

        self.pools.append(RdfPool())
        return self.pools[-1]

    def _watched(self, source: SourceFile) -> SourceFile:
        def open_watched() -> BinaryIO:
            self._current = source, source.open()
            return self._current[1]

        return replace(source, open=open_watched) if source.size > 1 << 20 else source

    def _broken(self, source: SourceFile, problem: SourceError | OSError) -> SourceRecord:
        error = problem if isinstance(problem, SourceError) else _unreadable(source, problem)
        if self._files.single:
            raise error from None
        self.errors = self.errors or [error]
        line, sheet = (error.position.line, error.position.sheet) if error.position else (0, "")
        fault = Fault("error", "unreadable-file", error.text)
        return SourceRecord(source.name, line, sheet, "broken", (), (), 0, (fault,))


def _read(format: str, source: SourceFile, options: ReadOptions) -> Iterator[SourceRecord]:
    if format == "csv":
        from dalod.read.tables.delimited import read_delimited as read
    elif format == "workbook":
        from dalod.read.tables.workbook import read_workbook as read
    elif format == "json":
        from dalod.read.json.records import read_json as read
    else:
        from dalod.read.xml.records import read_xml as read
    return read(source, options)


def _unreadable(source: SourceFile, error: OSError) -> SourceError:
    reason = error.strerror or str(error)
    message = gettext(
        "The file cannot be read ({reason}). Check that it exists and that you may read it."
    ).format(reason=reason)
    return SourceError(message, Position(source.name))
