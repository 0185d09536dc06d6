"""Lay a run's results out at its destination."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import AbstractContextManager
from itertools import filterfalse
from pathlib import Path
from typing import BinaryIO

from dalod.core.errors import DalodError
from dalod.core.graphs import Graphs
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.output.destinations import Destination, File, Folder, Stream, Writable, Zip
from dalod.output.staged_files import real_path
from dalod.output.write_errors import writing
from dalod.run.batches import PreparedBatch
from dalod.run.job import BatchResult
from dalod.run.options import StrPath, now
from dalod.write import writer_for
from dalod.write.file_names import FileNames
from dalod.write.writer import Chunk, Writer, WriterSettings
from dalod.write.xml import RecordWriter

_SHARED_REMEMBERED = 30_000
_FILE_ENDINGS = (".xml", ".ttl", ".nt", ".jsonld", ".json", ".rdf")
_NO_FOLDER = gettext("Several formats need a folder, which gets one file for each. Add -o FOLDER.")
_ICONS_NEED_A_PLACE = gettext(
    "Icons are files, and cannot go to standard output. Add -o with a folder or a zip."
)
_ICONS_OVER_IMAGES = gettext("the icons would replace the images in this folder. Give -o another folder.")
_NOT_A_FOLDER = gettext("this names a file, and a folder is needed. Give -o a folder's name.")


class Output:
    def __init__(self, target: StrPath | BinaryIO, formats: Sequence[str], settings: WriterSettings) -> None:
        writers = [writer_for(format, settings) for format in formats]
        self.path = Path(target) if isinstance(target, str | os.PathLike) else None
        with self.errors():
            self.destination = _destination(target, writers)
        self._destinations = [self.destination]
        self.file_each = isinstance(self.destination, Folder | Zip) and _stands_alone(writers)
        self._each = writers[0] if self.file_each else None
        self._names = FileNames() if self.file_each else None
        self._writers = () if self.file_each else writers
        self._documents: list[OutputDocument] = []

    def start(self) -> None:
        with self.errors():
            self._documents = [
                OutputDocument(self.destination.document("records" + writer.ending), writer)
                for writer in self._writers
            ]

    def has_file(self, name: str) -> bool:
        """Whether a file of this name already lies where the XML goes. A new zip or a stream has none."""
        if self.path is None or isinstance(self.destination, Zip):
            return False
        folder = self.path.parent if isinstance(self.destination, File) else self.path
        return os.path.isfile(folder / name)  # noqa: PTH113 (never raises)

    def accept_icons(self, images: Path) -> None:
        """Icons go beside the XML, and so never into the folder of the originals, which they would replace."""
        if self.path is None:
            raise DalodError(_ICONS_NEED_A_PLACE)
        folder = self.path.parent if isinstance(self.destination, File) else self.path
        if real_path(folder) == real_path(images):
            raise DalodError(_ICONS_OVER_IMAGES, Position(str(images)))
        if isinstance(self.destination, File):
            with self.errors():
                self._destinations.insert(0, Folder(folder))

    def add(self, prepared: PreparedBatch, done: BatchResult) -> None:
        batch = prepared.batch
        with self.errors():
            if batch.icons and prepared.icons:
                for place in filter(batch.icons.__contains__, done.written):
                    self._destinations[0].add_file(batch.icons[place], prepared.icons[place])
        self._add(
            [(batch.tasks[place].id, batch.tasks[place].term) for place in done.written],
            done.chunks,
            done.files,
        )

    def add_graphs(self, ids: Sequence[str], graphs: Graphs) -> None:
        """For records that no worker has written."""
        files = self._each.files(graphs) if isinstance(self._each, RecordWriter) else []
        self._add(
            list(zip(ids, graphs.items, strict=True)),
            [writer.chunk(graphs) for writer in self._writers],
            files,
        )

    def _add(self, records: list[tuple[str, str]], chunks: list[Chunk], files: list[bytes]) -> None:
        with self.errors():
            for document, chunk in zip(self._documents, chunks, strict=True):
                document.add(chunk)
            if self._names:
                for name, content in zip(self._names.assign(records), files, strict=True):
                    self.destination.add_file(name, content)

    def finish(self) -> None:
        with self.errors():
            for document in self._documents:
                document.end()
            for destination in self._destinations:
                destination.finish()

    def commit(self) -> None:
        for destination in self._destinations:
            destination.commit()

    def close(self) -> None:
        for destination in self._destinations:
            destination.discard()
        if self._names:
            self._names.close()

    def errors(self) -> AbstractContextManager[None]:
        return writing(self.path)


class OutputDocument:
    """All records in one format. A node that many items share is written once while it is remembered."""

    def __init__(self, out: Writable, writer: Writer) -> None:
        self._out = out
        self._tail = writer.tail
        self._to_skip = len(writer.separator)
        self._written: set[bytes] = set()
        out.write(writer.head)

    def add(self, chunk: Chunk) -> None:
        if chunk.items:
            self._out.write(chunk.items[self._to_skip :])
            self._to_skip = 0
        new = dict.fromkeys(filterfalse(self._written.__contains__, chunk.shared))
        self._out.write(b"".join(new))
        self._written.update(new)
        if len(self._written) > _SHARED_REMEMBERED:
            self._written.clear()

    def end(self) -> None:
        self._out.write(self._tail)


def _stands_alone(writers: Sequence[Writer]) -> bool:
    return len(writers) == 1 and isinstance(writers[0], RecordWriter)


def _destination(target: StrPath | BinaryIO, writers: Sequence[Writer]) -> Destination:
    if not isinstance(target, str | os.PathLike):
        if len(writers) > 1:
            raise DalodError(_NO_FOLDER)
        return Stream(target)
    path = Path(target)
    named_as_folder = os.fspath(target).endswith(("/", os.sep)) or path.is_dir()
    if path.suffix.lower() == ".zip" and not named_as_folder:
        return Zip(path, now())
    if not (
        named_as_folder
        or len(writers) > 1
        or (_stands_alone(writers) and not path.suffix and not path.exists())
    ):
        return File(path)
    named_as_file = path.suffix.lower() in _FILE_ENDINGS and not named_as_folder
    if named_as_file or (path.exists() and not path.is_dir()):
        raise DalodError(_NOT_A_FOLDER, Position(str(path)))
    return Folder(path)
