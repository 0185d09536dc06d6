"""The files that hold all of a run's records in one built-in format."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Hashable, Sequence
from contextlib import ExitStack
from itertools import compress
from typing import IO, BinaryIO, cast

from dalod.output.destinations import Writable, zip_entry
from dalod.run.clock import now
from dalod.run.direct_writes import KeptChunk, Placement
from dalod.write.writer import ArchiveWriter, Chunk, Writer

_SHARED_REMEMBERED = 30_000


class OutputDocument:
    """One file that holds all records in one built-in format.

    A node that many items share, such as an agent, is written once. The set of written nodes is cleared
    when it exceeds 30,000, so a node may be repeated after that.
    """

    def __init__(self, out: Writable, writer: Writer) -> None:
        self._out = out
        self._tail = writer.tail
        self._to_skip = len(writer.separator)
        self._written: set[Hashable] = set()
        out.write(writer.head)

    def add(self, chunk: Chunk) -> None:
        """Write a batch's items, and the batch's shared nodes that the document does not have yet."""
        if chunk.items:
            self._out.write(chunk.items[self._skip() :])
        self._out.write(b"".join(compress(chunk.shared, self._are_new(chunk.shared))))

    def reserve(self, chunk: KeptChunk) -> Placement:
        """Leave room for what `add` would write, and return where a worker is to write it.

        The document must be a file on disk, and must get all of its chunks in this way.
        """
        file = cast(BinaryIO, self._out)
        placement = Placement(
            chunk.worker,
            file.name,
            file.tell(),
            self._skip() if chunk.size else 0,
            self._are_new(chunk.shared),
        )
        size = chunk.size - placement.skip + sum(compress(chunk.shared_sizes, placement.is_new))
        file.seek(size, os.SEEK_CUR)
        return placement

    def _skip(self) -> int:
        """Return the length of the separator that the document's first node leaves out, and later 0."""
        skip, self._to_skip = self._to_skip, 0
        return skip

    def _are_new(self, nodes: Sequence[Hashable]) -> list[bool]:
        """Return whether each node is new to the document, and remember them all."""
        written = self._written
        are_new = [not (node in written or written.add(node)) for node in nodes]  # type: ignore[func-returns-value]
        if len(written) > _SHARED_REMEMBERED:
            written.clear()
        return are_new

    def end(self) -> None:
        """Write the text that closes the document."""
        self._out.write(self._tail)

    def close(self) -> None:
        """Do nothing, since the document keeps no temporary file."""


class ArchiveDocument:
    """An output zip, such as a Darwin Core Archive, whose few files together contain all records.

    The batches' data is kept in temporary files until `end` writes the zip.
    """

    def __init__(self, out: Writable, writer: ArchiveWriter) -> None:
        self._out = out
        self._writer = writer
        self._files = ExitStack()
        self._parts: dict[str, IO[bytes]] = {}
        self._shared: dict[bytes, None] = {}

    def add(self, chunk: Chunk) -> None:
        """Append each of `chunk.parts` to its temporary file, and keep `chunk.shared` for `end`."""
        for name, text in chunk.parts:
            if name not in self._parts:
                self._parts[name] = self._files.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
            self._parts[name].write(text)
        self._shared.update(dict.fromkeys(chunk.shared))

    def end(self) -> None:
        """Write the zip. It is made in a temporary file, so that a pipe gets the same bytes as a file."""
        from zipfile import ZipFile

        for part in self._parts.values():
            part.seek(0)
        with tempfile.TemporaryFile() as whole:
            with ZipFile(whole, "w") as archive:
                for name, pieces in self._writer.members(self._parts, list(self._shared)):
                    entry = zip_entry(name, now())
                    # The expected size decides whether the entry needs the 64-bit form.
                    entry.file_size = 2 * sum(
                        os.fstat(part.fileno()).st_size for part in self._parts.values()
                    )
                    with archive.open(entry, "w") as member:
                        member.writelines(pieces)
            whole.seek(0)
            shutil.copyfileobj(whole, cast(IO[bytes], self._out))

    def close(self) -> None:
        """Delete the temporary files."""
        self._files.close()


def open_document(out: Writable, writer: Writer) -> OutputDocument | ArchiveDocument:
    """Start the document that `writer` makes, in the file `out`."""
    return ArchiveDocument(out, writer) if isinstance(writer, ArchiveWriter) else OutputDocument(out, writer)
