"""Open the members of zips as files to read."""

from __future__ import annotations

from functools import partial
from zipfile import ZipFile

from dalod.core.errors import SourceError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.read.file_names import member_name
from dalod.read.source import SourceFile
from dalod.read.streams import READ_FAILURES, FileOpener, failing_opener, unreadable

_ENCRYPTED_FLAG = 0x1
_ENCRYPTED = gettext("The zip is protected by a password. Unpack it and name the folder.")


class ZipMembers:
    """Opens the members of zips. `encoding` is tried for a member's name that is not in UTF-8."""

    def __init__(self, opener: FileOpener, encoding: str | None) -> None:
        self._opener = opener
        self._encoding = encoding
        self._archive: tuple[SourceFile, ZipFile] | None = None

    def close(self) -> None:
        """Release the zip that was opened last."""
        self._archive = None

    def opened(self, source: SourceFile) -> ZipFile:
        """Return `source` as an open `ZipFile`.

        Only the most recent zip is kept open, since a folder may have more zips than a process may open at
        once.
        """
        if self._archive is None or self._archive[0] is not source:
            self._archive = (source, ZipFile(source.open()))
        return self._archive[1]

    def member(self, source: SourceFile, index: int) -> SourceFile:
        """Return the member at `index` of the zip `source`, as a file to read."""
        try:
            archive = self.opened(source)
            member = archive.infolist()[index]
        except (SourceError, IndexError, *READ_FAILURES) as cause:
            return SourceFile(source.name, 0, failing_opener(unreadable(source.name, cause)))
        name = f"{source.name}/{member_name(member, self._encoding)}"
        size = member.file_size
        if member.flag_bits & _ENCRYPTED_FLAG:
            return SourceFile(name, size, failing_opener(SourceError(_ENCRYPTED, Position(name))))
        return SourceFile(name, size, partial(self._opener.open, partial(archive.open, member), name, size))
