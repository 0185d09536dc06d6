"""Recognise the files of a Darwin Core Archive, in a folder or a zip, and present them as one source."""

from __future__ import annotations

import posixpath
from collections.abc import Callable, Collection

from dalod.core.errors import SourceError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.read.exchange.standards import STANDARDS
from dalod.read.source import ArchiveFile, SourceFile
from dalod.read.streams import failing_opener

DESCRIPTOR = "meta.xml"
_MAX_DESCRIPTOR_BYTES = 1 << 24
_NOT_IN_ARCHIVE = gettext("meta.xml names this file, but the archive lacks it. Copy the whole archive again.")


def as_archive(
    prefix: str, names: Collection[str], member: Callable[[str], SourceFile]
) -> ArchiveFile | None:
    """Return the files called `names` as one source, or None if they are not a Darwin Core Archive.

    `names` are relative to the folder `prefix`, and `member` returns the file with one of those names.
    Only these files can be opened, so a meta.xml cannot reach outside its archive.
    """

    def open_member(name: str) -> SourceFile:
        if (listed := posixpath.normpath(name.replace("\\", "/"))) in names:
            return member(listed)
        error = SourceError(_NOT_IN_ARCHIVE, Position(prefix + name))
        return SourceFile(prefix + name, 0, failing_opener(error))

    def read(name: str) -> bytes:
        with open_member(name).open() as stream:
            return stream.read(_MAX_DESCRIPTOR_BYTES)

    try:
        if not STANDARDS["dwca"].module.is_archive(names, read):
            return None
    except SourceError:
        return None  # The file that cannot be read is reported in its turn.
    descriptor = open_member(DESCRIPTOR)
    return ArchiveFile(descriptor.name, descriptor.size, descriptor.open, open_member)
