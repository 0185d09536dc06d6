"""The four places that output can go: a stream, a file, a folder or a zip."""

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
    """Anything that bytes can be written to."""

    def write(self, data: bytes, /) -> object:
        """Write all of `data`."""


class Destination(ABC):
    """The base class of the places that output can go. Written data stays a draft until `commit`."""

    @abstractmethod
    def document(self, name: str) -> Writable:
        """Open the file that holds all records in one format. Only a folder or a zip uses `name`."""

    def add_file(self, name: str, content: bytes) -> None:
        """Add a whole file, such as one record or one icon."""
        self.document(name).write(content)

    def replaces(self, path: Path) -> bool:
        """Tell whether one of the added files would replace the file at the real path `path`."""
        return False

    def left_over(self, endings: tuple[str, ...], ignored: Collection[Path]) -> int:
        """Count the files of earlier runs that this run leaves in place, and that end in one of `endings`.

        Files whose paths are in `ignored` are not counted.
        """
        return 0

    @abstractmethod
    def finish(self) -> None:
        """Complete the draft. Whatever can fail, such as a full disk, fails here and not in `commit`."""

    @abstractmethod
    def commit(self) -> None:
        """Move the finished draft into place."""

    @abstractmethod
    def discard(self) -> None:
        """Delete any draft output that was not committed."""


class Stream(Destination):
    """Output to a binary stream, such as standard output.

    Sent data cannot be taken back, so output is buffered until the run succeeds or the buffer exceeds 8 MB.
    """

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._held: io.BytesIO | None = io.BytesIO()

    def document(self, name: str) -> Writable:
        """Return this destination itself, since a stream holds one document."""
        return self

    def write(self, data: bytes) -> None:
        """Buffer `data`, or send it straight to the stream once the output has exceeded 8 MB."""
        if self._held is None:
            self._send(data)
        elif self._held.write(data) and self._held.tell() > _HELD_BACK:
            self.finish()

    def finish(self) -> None:
        """Send the buffered output to the stream, and flush the stream."""
        if self._held is not None:
            self._send(self._held.getvalue())
            self._held = None
        self._stream.flush()

    def commit(self) -> None:
        """Do nothing, since `finish` has sent everything."""
        pass

    def discard(self) -> None:
        """Drop the buffered output without sending it."""
        self._held = None

    def _send(self, data: bytes) -> None:
        # An unbuffered stream takes what fits, and says that the disk is full only at the next write.
        while data:
            taken = self._stream.write(data)
            data = data[taken:] if isinstance(self._stream, io.RawIOBase) and taken is not None else b""


class File(StagedFile, Destination):
    """Output to one file."""

    def document(self, name: str) -> Writable:
        """Return the stream of the draft file."""
        return self.stream


class Folder(Destination):
    """Output to a folder, through a hidden draft folder.

    Files that the run does not write are never removed: they may be another collection's, or the user's.
    """

    def __init__(self, target: Path) -> None:
        self._target = real_path(target)
        self._draft = draft_path(self._target / "records")
        self._draft.mkdir()
        self._documents: list[BinaryIO] = []

    def document(self, name: str) -> Writable:
        """Open a file in the draft folder."""
        self._documents.append((self._draft / name).open("wb"))
        return self._documents[-1]

    def add_file(self, name: str, content: bytes) -> None:
        """Write a new file in the draft folder."""
        with (self._draft / name).open("xb") as file:
            file.write(content)

    def replaces(self, path: Path) -> bool:
        """Tell whether `path` is in the target folder, and the draft has a file of the same name."""
        return path.parent == self._target and (self._draft / path.name).exists()

    def left_over(self, endings: tuple[str, ...], ignored: Collection[Path]) -> int:
        """Count the target folder's files that end in one of `endings`, and that this run does not replace.

        Files whose paths are in `ignored` are not counted.
        """
        if not endings or not self._target.exists():
            return 0
        old = (path for path in self._target.iterdir() if path.name.endswith(endings))
        return sum(path not in ignored and not self.replaces(path) for path in old)

    def finish(self) -> None:
        """Close the draft's files. Raise `OSError` if the target has a subfolder with a new file's name."""
        for document in self._documents:
            document.close()
        if self._target.exists():
            with os.scandir(self._target) as entries:
                for entry in entries:
                    if entry.is_dir(follow_symlinks=False) and (self._draft / entry.name).exists():
                        raise OSError(errno.EISDIR, f"{entry.name} is a folder")

    def commit(self) -> None:
        """Move the draft's files into the target folder. A replaced file keeps its permissions."""
        if not self._target.exists():
            self._target.parent.mkdir(parents=True, exist_ok=True)
            self._draft.rename(self._target)
            return
        for name in os.listdir(self._draft):  # noqa: PTH208
            with suppress(OSError):
                shutil.copymode(self._target / name, self._draft / name)
            (self._draft / name).replace(self._target / name)

    def discard(self) -> None:
        """Delete the draft folder."""
        for document in self._documents:
            with suppress(OSError):
                document.close()
        shutil.rmtree(self._draft, ignore_errors=True)


class Zip(Destination):
    """Output to a zip file, whose entries are all dated with the day of `time`."""

    def __init__(self, target: Path, time: datetime) -> None:
        import zipfile

        self._file = StagedFile(target)
        self._archive = zipfile.ZipFile(self._file.stream, "w", zipfile.ZIP_DEFLATED)
        self._time = time
        self._documents: dict[str, IO[bytes]] = {}

    def document(self, name: str) -> Writable:
        """Open a temporary file for a document, since a zip takes only one entry at a time."""
        self._documents[name] = tempfile.TemporaryFile()  # noqa: SIM115
        return self._documents[name]

    def add_file(self, name: str, content: bytes) -> None:
        """Compress a file into the draft zip."""
        self._archive.writestr(zip_entry(name, self._time), content)

    def finish(self) -> None:
        """Copy each document from its temporary file into the draft zip, and close the zip."""
        for name, document in self._documents.items():
            entry = zip_entry(name, self._time)
            entry.file_size = document.tell()
            document.seek(0)
            with self._archive.open(entry, "w") as member:
                shutil.copyfileobj(document, member)
        self._archive.close()
        self._file.finish()

    def commit(self) -> None:
        """Replace the target with the draft zip."""
        self._file.commit()

    def discard(self) -> None:
        """Delete the draft zip and the temporary files."""
        for close in (*(document.close for document in self._documents.values()), self._archive.close):
            with suppress(OSError, ValueError):
                close()
        self._file.discard()


def zip_entry(name: str, time: datetime) -> ZipInfo:
    """Return the `ZipInfo` for a compressed zip entry called `name`, dated midnight on the day of `time`."""
    from zipfile import ZIP_DEFLATED, ZipInfo

    # The day alone, so that two runs on one day give the same bytes. A zip's calendar is 1980 to 2107.
    day = min(max((time.year, time.month, time.day), (1980, 1, 1)), (2107, 12, 31))
    entry = ZipInfo(name, (*day, 0, 0, 0))
    entry.compress_type, entry.external_attr, entry.create_system = ZIP_DEFLATED, 0o100644 << 16, 3
    return entry
