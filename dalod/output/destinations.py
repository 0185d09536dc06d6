"""A stream, a file, a folder or a zip. None shows anything of a run that fails."""

from __future__ import annotations

import errno
import io
import os
import shutil
import tempfile
from abc import ABC, abstractmethod
from collections.abc import Collection
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import IO, TYPE_CHECKING, BinaryIO, Protocol

from dalod.output.staged_files import StagedFile, draft_path, real_path

if TYPE_CHECKING:
    from zipfile import ZipInfo

_HELD_BACK = 8 << 20


class Writable(Protocol):
    def write(self, data: bytes, /) -> object: ...


class Destination(ABC):
    @abstractmethod
    def document(self, name: str) -> Writable:
        """Where to write the document that holds all records in one format."""

    def add_file(self, name: str, content: bytes) -> None:
        self.document(name).write(content)

    def replaces(self, path: Path) -> bool:
        """Whether one of the files that were added would take the place of the real path `path`."""
        return False

    def left_over(self, ignored: Collection[Path]) -> int:
        """How many record files of earlier runs would stay beside the new ones."""
        return 0

    @abstractmethod
    def finish(self) -> None:
        """Do all that can fail."""

    @abstractmethod
    def commit(self) -> None: ...

    @abstractmethod
    def discard(self) -> None:
        """Remove whatever was not committed."""


class Stream(Destination):
    """What is written cannot be taken back, so the first megabytes wait until the run proves sound."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._held: io.BytesIO | None = io.BytesIO()

    def document(self, name: str) -> Writable:
        return self

    def write(self, data: bytes) -> None:
        if self._held is None:
            self._send(data)
        elif self._held.write(data) and self._held.tell() > _HELD_BACK:
            self.finish()

    def finish(self) -> None:
        if self._held is not None:
            self._send(self._held.getvalue())
            self._held = None
        self._stream.flush()

    def commit(self) -> None:
        pass

    def discard(self) -> None:
        self._held = None

    def _send(self, data: bytes) -> None:
        # An unbuffered stream takes what fits, and says that the disk is full only at the next write.
        while data:
            taken = self._stream.write(data)
            data = data[taken:] if isinstance(self._stream, io.RawIOBase) and taken is not None else b""


class File(StagedFile, Destination):
    def document(self, name: str) -> Writable:
        return self.stream


class Folder(Destination):
    """Files that the run does not write are never removed: they may be another collection's, or the user's."""

    def __init__(self, target: Path) -> None:
        self._target = real_path(target)
        self._draft = draft_path(self._target / "records")
        self._draft.mkdir()
        self._documents: list[BinaryIO] = []

    def document(self, name: str) -> Writable:
        self._documents.append((self._draft / name).open("wb"))
        return self._documents[-1]

    def add_file(self, name: str, content: bytes) -> None:
        with (self._draft / name).open("xb") as file:
            file.write(content)

    def replaces(self, path: Path) -> bool:
        return path.parent == self._target and (self._draft / path.name).exists()

    def left_over(self, ignored: Collection[Path]) -> int:
        if self._documents or not self._target.exists():
            return 0
        old = (path for path in self._target.iterdir() if path.name.endswith(".xml"))
        return sum(path not in ignored and not self.replaces(path) for path in old)

    def finish(self) -> None:
        for document in self._documents:
            document.close()
        if self._target.exists():
            with os.scandir(self._target) as entries:
                for entry in entries:
                    if entry.is_dir(follow_symlinks=False) and (self._draft / entry.name).exists():
                        raise OSError(errno.EISDIR, f"{entry.name} is a folder")

    def commit(self) -> None:
        if not self._target.exists():
            self._target.parent.mkdir(parents=True, exist_ok=True)
            self._draft.rename(self._target)
            return
        for name in os.listdir(self._draft):  # noqa: PTH208
            with suppress(OSError):
                shutil.copymode(self._target / name, self._draft / name)
            (self._draft / name).replace(self._target / name)

    def discard(self) -> None:
        for document in self._documents:
            with suppress(OSError):
                document.close()
        shutil.rmtree(self._draft, ignore_errors=True)


class Zip(Destination):
    def __init__(self, target: Path, time: datetime) -> None:
        import zipfile

        self._file = StagedFile(target)
        self._archive = zipfile.ZipFile(self._file.stream, "w", zipfile.ZIP_DEFLATED)
        # The day alone, so that two runs on one day give the same bytes. A zip's calendar is 1980 to 2107.
        self._day = min(max((time.year, time.month, time.day), (1980, 1, 1)), (2107, 12, 31))
        self._documents: dict[str, IO[bytes]] = {}

    def document(self, name: str) -> Writable:
        self._documents[name] = tempfile.TemporaryFile()  # noqa: SIM115
        return self._documents[name]

    def add_file(self, name: str, content: bytes) -> None:
        self._archive.writestr(self._entry(name), content)

    def finish(self) -> None:
        for name, document in self._documents.items():
            entry = self._entry(name)
            entry.file_size = document.tell()
            document.seek(0)
            with self._archive.open(entry, "w") as member:
                shutil.copyfileobj(document, member)
        self._archive.close()
        self._file.finish()

    def commit(self) -> None:
        self._file.commit()

    def discard(self) -> None:
        for close in (*(document.close for document in self._documents.values()), self._archive.close):
            with suppress(OSError, ValueError):
                close()
        self._file.discard()

    def _entry(self, name: str) -> ZipInfo:
        from zipfile import ZIP_DEFLATED, ZipInfo

        entry = ZipInfo(name, (*self._day, 0, 0, 0))
        entry.compress_type, entry.external_attr, entry.create_system = ZIP_DEFLATED, 0o100644 << 16, 3
        return entry
