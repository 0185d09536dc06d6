"""Lay a run's results out at its destination."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import AbstractContextManager
from itertools import filterfalse
from pathlib import Path
from typing import BinaryIO

from dalod.graphs import Graphs
from dalod.model import DalodError, Position, Text
from dalod.output.destinations import Destination, File, Folder, Stream, Writable, Zip
from dalod.output.failures import writing
from dalod.output.file_names import FileNames
from dalod.output.staging import real_path
from dalod.run.batches import Prepared
from dalod.run.job import Done
from dalod.run.options import StrPath, now
from dalod.write import writer_for
from dalod.write.writer import Chunk, Settings, Writer
from dalod.write.xml import RecordWriter

_SHARED_REMEMBERED = 30_000
_FILE_ENDINGS = (".xml", ".ttl", ".nt", ".jsonld", ".json", ".rdf")
_NO_FOLDER = Text(
    "Several formats need a folder, which gets one file for each. Add -o FOLDER.",
    "同時輸出多種格式時需要資料夾，每種格式各寫一個檔案。請加上 -o 資料夾。",
)
_ICONS_NEED_A_PLACE = Text(
    "Icons are files, and cannot go to standard output. Add -o with a folder or a zip.",
    "縮圖是檔案，無法寫到標準輸出。請以 -o 指定資料夾或 zip 檔。",
)
_ICONS_OVER_IMAGES = Text(
    "the icons would replace the images in this folder. Give -o another folder.",
    "縮圖會覆蓋此資料夾中的原始影像。請以 -o 指定其他資料夾。",
)
_NOT_A_FOLDER = Text(
    "this names a file, and a folder is needed. Give -o a folder's name.",
    "這是檔案的名稱，但此處需要資料夾。請以 -o 指定資料夾。",
)


class Output:
    def __init__(self, target: StrPath | BinaryIO, formats: Sequence[str], settings: Settings) -> None:
        writers = [writer_for(format, settings) for format in formats]
        self.path = Path(target) if isinstance(target, str | os.PathLike) else None
        with self.errors():
            self.destination = _destination(target, writers)
        self._destinations = [self.destination]
        self.file_each = isinstance(self.destination, Folder | Zip) and _stands_alone(writers)
        self._each = writers[0] if self.file_each else None
        self._names = FileNames() if self.file_each else None
        self._writers = () if self.file_each else writers
        self._documents: list[Document] = []

    def start(self) -> None:
        with self.errors():
            self._documents = [
                Document(self.destination.document("records" + writer.ending), writer)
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

    def add(self, prepared: Prepared, done: Done) -> None:
        batch = prepared.batch
        with self.errors():
            if batch.icons and prepared.icons:
                for place in filter(batch.icons.__contains__, done.written):
                    self._destinations[0].add_file(batch.icons[place], prepared.icons[place])
        self._add(
            [(batch.tasks[place][5], batch.tasks[place][4]) for place in done.written],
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


class Document:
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
