"""Lay a run's results out at its destination."""

from __future__ import annotations

import os
from collections.abc import Sequence
from contextlib import AbstractContextManager
from itertools import filterfalse
from pathlib import Path
from typing import BinaryIO

from dalod.model import DalodError, Position, Text
from dalod.output.destinations import Destination, File, Folder, Stream, Writable, Zip
from dalod.output.failures import writing
from dalod.output.file_names import FileNames
from dalod.run.job import Batch, Done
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
        self.file_each = isinstance(self.destination, Folder | Zip) and _stands_alone(writers)
        self._names = FileNames() if self.file_each else None
        self._writers = () if self.file_each else writers
        self._documents: list[Document] = []

    def start(self) -> None:
        with self.errors():
            self._documents = [
                Document(self.destination.document("records" + writer.ending), writer)
                for writer in self._writers
            ]

    def add(self, batch: Batch, done: Done) -> None:
        with self.errors():
            for document, chunk in zip(self._documents, done.chunks, strict=True):
                document.add(chunk)
            if self._names:
                names = self._names.assign(
                    [(batch.tasks[place][5], batch.tasks[place][4]) for place in done.written]
                )
                for name, content in zip(names, done.files, strict=True):
                    self.destination.add_file(name, content)

    def finish(self) -> None:
        with self.errors():
            for document in self._documents:
                document.end()
            self.destination.finish()

    def close(self) -> None:
        self.destination.discard()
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
