"""Find the files to read: on disk, in folders, in zips, on standard input and in streams."""

from __future__ import annotations

import io
import os
import posixpath
import re
import stat
import sys
import tempfile
from array import array
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import IO, Self

from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.field_names import closest
from dalod.core.messages import gettext, verbatim
from dalod.core.position import Position
from dalod.read.detect_format import ZIP_SIGNATURES, is_office_document, looks_like_data
from dalod.read.exchange.dwca_files import DESCRIPTOR, as_archive
from dalod.read.exchange.standards import STANDARDS
from dalod.read.file_names import STDIN_NAME, is_hidden, member_name, natural_order, printable_path
from dalod.read.formats import FORMAT_BY_ENDING, built_in_format, ending_of
from dalod.read.limits import check_unpacked_size
from dalod.read.source import ArchiveFile, DictSource, ReadOptions, Source, SourceFile, StreamSource
from dalod.read.streams import READ_FAILURES, FileOpener, failing_opener, unreadable
from dalod.read.temporary_copies import copy_stream, shared_file
from dalod.read.zip_members import ZipMembers

_NOTES = re.compile("readme|licen[cs]e|changelog|說明|讀我", re.IGNORECASE)
_NEVER_RECORDS = frozenset(
    ("jpg", "jpeg", "png", "gif", "tif", "tiff", "pdf", "doc", "docx", "md", "yaml", "yml", "dtd", "xsd")
)

_PASSED_OVER = gettext(
    "Files with endings that dalod does not read were passed over. To read one, name it by itself."
).or_in_browser(
    gettext("Files with endings that dalod does not read were passed over. To read one, upload it by itself.")
)
_NOTHING_TO_READ = gettext(
    "There is no CSV, Excel, ODS, JSON, XML or RDF file in here. "
    "Check the path; for files with other endings, give --input-format."
).or_in_browser(
    gettext("There is no Excel, ODS, CSV, JSON or XML file in here. Upload the file that holds the records.")
)
_NOTHING_FOR_PLUGIN = gettext(
    "There is no file for the plug-in {name} in here. Check the path. "
    "Images, documents and YAML files are passed over, so name such files one by one."
)
_EMPTY_STREAM = gettext(
    "The stream has nothing left to read. If it was just written or read, rewind it with seek(0)."
)
_ALSO_THE_OUTPUT = gettext("This folder is both a source and the output. Give -o another folder.")


class SourceFiles:
    """The files that a run reads, in order, with folders and zips expanded.

    The constructor lists them all, so a file written later is never taken for input. An iterable of dicts is
    not a file, but is yielded in its turn among the files. `total_size` is the files' size in bytes. `single`
    is true if there is exactly one source, and that source is not a folder or a zip. A Darwin Core Archive is
    yielded as one file. With `limit`, folders are listed only until about that many files are found.
    """

    def __init__(
        self,
        sources: Sequence[Source],
        options: ReadOptions,
        skip: Collection[Path] = (),
        limit: int = sys.maxsize,
    ) -> None:
        self._room = limit
        self.total_size = 0
        self.single = len(sources) == 1
        self._options = options
        named = options.input_format or ""
        self._plugin_name = "" if built_in_format(named) else named
        self._finds_archives = options.finds_standards and named.lower() in ("", "dwca")
        self._skip = {os.path.realpath(path) for path in skip}
        self._groups: list[Callable[[], Iterator[SourceFile | DictSource]]] = []
        self._passed_over: Counter[str] = Counter()
        self._opener = FileOpener()
        self._cleanup = ExitStack()
        self._zips = ZipMembers(self._opener, options.encoding)
        self._other_members: set[str] = set()
        self._real_folders: dict[str, str] = {}
        for source in sources:
            if isinstance(source, str):
                _check_exists(source)
        try:
            self._add_all(sources)
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __iter__(self) -> Iterator[SourceFile | DictSource]:
        for group in self._groups:
            yield from group()

    def close(self) -> None:
        """Delete the temporary copies of pipes and streams."""
        self._zips.close()
        self._cleanup.close()

    def has_beside(self, source: str, name: str) -> bool:
        """Return whether a file, such as an image, exists at the path `name` relative to the file `source`.

        `source` may be on disk or inside a zip.
        """
        folder = source[: max(source.rfind("/"), source.rfind(os.sep)) + 1]
        on_disk = self._real_folders.get(folder, folder) + name
        return folder + name in self._other_members or os.path.isfile(on_disk)  # noqa: PTH113 (never raises)

    def _add_all(self, sources: Sequence[Source]) -> None:
        empty = []
        for source in sources:
            groups_before = len(self._groups)
            if isinstance(source, str):
                self._add_path(source)
            elif isinstance(source, StreamSource):
                self._add_stream(source)
            else:
                self._add(source)
            if len(self._groups) == groups_before:
                empty.append(Position(printable_path(str(source))))
        nothing = (
            _NOTHING_FOR_PLUGIN.format(name=self._plugin_name) if self._plugin_name else _NOTHING_TO_READ
        )
        if empty and not self._groups:
            raise SourceError(nothing, empty[0])
        for position in empty:
            self._options.notify(position, Fault("warning", "no-files", nothing))
        if self._passed_over:
            counts = ", ".join(f"{count} {kind}" for kind, count in self._passed_over.most_common(8))
            notice = Fault("info", "files-passed-over", _PASSED_OVER, detail=verbatim(counts))
            self._options.notify(
                Position(printable_path(str(sources[0])) if len(sources) == 1 else ""), notice
            )

    def _add_path(self, path: str) -> None:
        name = STDIN_NAME if path == "-" else printable_path(path)
        try:
            if path == "-":
                self._add_file(self._spool(sys.stdin.buffer, name))
                return
            status = Path(path).stat()
            if stat.S_ISDIR(status.st_mode):
                self._add_named_folder(path)
            elif stat.S_ISREG(status.st_mode):
                folder, file = os.path.split(path)
                if not (file == DESCRIPTOR and self._add_archive_folder(folder and folder + os.sep)):
                    self._add_file(self._file(path, status.st_size))
            else:
                with Path(path).open("rb") as pipe:
                    self._add_file(self._spool(pipe, name))
        except OSError as cause:
            raise unreadable(name, cause) from cause

    def _add_stream(self, source: StreamSource) -> None:
        name = printable_path(source.name)
        copy = shared_file(source.stream, name) if source.is_copy else self._spool(source.stream, name)
        if not copy.size and name != STDIN_NAME:
            copy = SourceFile(copy.name, 0, failing_opener(SourceError(_EMPTY_STREAM, Position(copy.name))))
        self._add_file(copy)

    def _add(self, source: SourceFile | DictSource) -> None:
        self.total_size += source.size
        self._groups.append(partial(iter, (source,)))

    def _file(self, path: str, size: int) -> SourceFile:
        name = printable_path(path)
        if name != path:
            self._real_folders[name[: name.rfind(os.sep) + 1]] = path[: path.rfind(os.sep) + 1]
        return SourceFile(name, size, partial(self._opener.open, partial(io.FileIO, path), name, size))

    def _spool(self, pipe: IO[bytes], name: str) -> SourceFile:
        """Copy the unread part of a stream to a temporary file, and return that file.

        The copy is needed because readers go through a file more than once.
        """
        copy = self._cleanup.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        copy_stream(pipe, copy, name)
        return shared_file(copy, name)

    def _add_file(self, source: SourceFile) -> None:
        """Add a file to the list of files to read. For a zip of other files, add its members instead."""
        if self._plugin_name and ending_of(source.name) not in ("", "zip"):
            self._add(source)  # A plug-in's own format may be a kind of zip.
            return
        try:
            with source.open() as stream:
                zipped = stream.read(4) in ZIP_SIGNATURES
            zipped = zipped and not is_office_document(self._zips.opened(source))
        except (SourceError, *READ_FAILURES):
            zipped = False  # It is reported in its turn, and the other files go on.
        if zipped:
            self.single = False
            self._add_zip(source)
        else:
            self._add(source)

    def _wanted(self, name: str, source: Callable[[], SourceFile]) -> bool:
        """Return whether a file in a folder or zip may hold records. If not, count it as passed over."""
        ending = ending_of(name)
        format = FORMAT_BY_ENDING.get(ending)
        if ending == "zip" or (format and (format not in STANDARDS or self._options.finds_standards)):
            return True
        if not _NOTES.match(name):
            may_be_records = ending not in _NEVER_RECORDS or ending == self._plugin_name.lower()
            if self._options.input_format and may_be_records:
                return True
            if ending == "txt":
                try:
                    with source().open() as stream:
                        if looks_like_data(stream.read(8192)):
                            return True
                except SourceError:
                    return True
        self._passed_over[f".{printable_path(ending)}" if ending else "(.)"] += 1
        return False

    def _add_named_folder(self, path: str) -> None:
        self.single = False
        real = os.path.realpath(path)
        if real in self._skip:
            raise SourceError(_ALSO_THE_OUTPUT, Position(printable_path(path)))
        # An output folder around the source, as with `-o .`, does not hide what the user named.
        skipped = tuple(skip + os.sep for skip in self._skip if not Path(real).is_relative_to(skip))
        seen = {real}
        walks = [self._walk(path, real, skipped)]
        while walks:
            folder = next(walks[-1], None)
            if folder is None:
                walks.pop()
            elif folder[1] not in seen:
                seen.add(folder[1])
                walks.append(self._walk(*folder, skipped))

    def _walk(self, folder: str, real_folder: str, skipped: tuple[str, ...]) -> Iterator[tuple[str, str]]:
        """Add a folder's files to the list of files to read, and yield each subfolder as (path, real path).

        Files and subfolders are taken in name order, so the caller can walk a subfolder before later files
        are added.
        """
        prefix, real_prefix = (path.rstrip(os.sep) + os.sep for path in (folder, real_folder))
        try:
            names = [name for name in os.listdir(folder) if not is_hidden(name)]  # noqa: PTH208
        except OSError as cause:
            name = printable_path(folder)
            self._add(SourceFile(name, 0, failing_opener(unreadable(name, cause))))
            return
        if DESCRIPTOR in names and self._add_archive_folder(prefix):
            return
        names.sort(key=natural_order)
        group: list[str] = []
        sizes = array("q")
        for name in names:
            if self._room <= 0:
                break
            path, real = prefix + name, real_prefix + name
            try:
                status = os.lstat(path)
                if stat.S_ISLNK(status.st_mode):
                    real = os.path.realpath(path)
                    status = os.lstat(real)
                mode, size = status.st_mode, status.st_size
            except OSError:
                mode, size = stat.S_IFREG, 0  # Opening it will say what is wrong.
            if (real + os.sep).startswith(skipped):
                continue
            if stat.S_ISDIR(mode):
                self._add_group(prefix, group, sizes)
                yield path, real
            elif not stat.S_ISREG(mode) or not self._wanted(name, partial(self._file, path, size)):
                continue
            elif ending_of(name) == "zip":
                self._add_group(prefix, group, sizes)
                self._add_file(self._file(path, size))
            else:
                group.append(name)
                sizes.append(size)
                self._room -= 1
        self._add_group(prefix, group, sizes)

    def _add_archive_folder(self, prefix: str) -> bool:
        """Add the folder `prefix` as one source if it is a Darwin Core Archive, and return whether it is one."""
        if not self._finds_archives:
            return False
        members = {}
        for folder, _, names in os.walk(prefix or os.curdir):
            for path in (Path(folder, name) for name in names):
                with suppress(OSError):
                    if path.is_file():
                        name = path.relative_to(prefix).as_posix()
                        members[name] = self._file(prefix + name, path.stat().st_size)
        return self._add_archive(as_archive(printable_path(prefix), members.keys(), members.__getitem__))

    def _add_archive(self, archive: ArchiveFile | None) -> bool:
        """Add `archive` to the list of files to read unless it is None, and return whether it was added."""
        if archive is not None:
            self._add(archive)
        return archive is not None

    def _add_zipped_archives(self, source: SourceFile, names: list[str]) -> tuple[str, ...]:
        """Add each Darwin Core Archive in the zip `source` as one source, and return the archives' folders.

        `names` are the names of the zip's members, in the zip's order.
        """
        folders: tuple[str, ...] = ()
        for descriptor in sorted(name for name in names if posixpath.basename(name) == DESCRIPTOR):
            folder = descriptor.removesuffix(DESCRIPTOR)
            if folder.startswith(folders) or any(map(is_hidden, folder.removeprefix("./").split("/"))):
                continue
            indexes = {name[len(folder) :]: at for at, name in enumerate(names) if name.startswith(folder)}
            member = partial(self._member_named, source, indexes)
            if self._add_archive(as_archive(f"{source.name}/{folder}", indexes.keys(), member)):
                folders += (folder,)
        return folders

    def _member_named(self, source: SourceFile, indexes: dict[str, int], name: str) -> SourceFile:
        """Return the member of the zip `source` whose index is `indexes[name]`, as a file to read."""
        return self._zips.member(source, indexes[name])

    def _add_group(self, prefix: str, names: list[str], sizes: array[int]) -> None:
        """Add consecutive files of one folder to the list of files to read, then empty `names` and `sizes`.

        The names are joined into one string to save memory, as there may be millions.
        """
        if names:
            self.total_size += sum(sizes)
            self._groups.append(partial(self._files, prefix, "/".join(names), sizes[:]))
            del names[:], sizes[:]

    def _files(self, prefix: str, names: str, sizes: array[int]) -> Iterator[SourceFile]:
        for name, size in zip(re.finditer("[^/]+", names), sizes, strict=True):
            yield self._file(prefix + name[0], size)

    def _add_zip(self, source: SourceFile) -> None:
        archive = self._zips.opened(source)
        try:
            check_unpacked_size(archive, source.name)
        except SourceError as error:
            self._add(SourceFile(source.name, source.size, failing_opener(error)))
            return
        members = []
        names = [member_name(member, self._options.encoding) for member in archive.infolist()]
        archives = self._add_zipped_archives(source, names) if self._finds_archives else ()
        for index, (name, member) in enumerate(zip(names, archive.infolist(), strict=True)):
            if name.startswith(archives):
                continue
            parts = [part for part in name.split("/") if part not in (".", "..")] or [""]
            wanted = parts[-1] and not any(map(is_hidden, parts))
            if wanted and self._wanted(parts[-1], partial(self._zips.member, source, index)):
                members.append((natural_order(name), index))
                self.total_size += member.file_size
            elif wanted:
                self._other_members.add(f"{source.name}/{name}")
        if members:
            order = array("q", (index for _, index in sorted(members)))
            self._groups.append(lambda: (self._zips.member(source, index) for index in order))


def _check_exists(path: str) -> None:
    if path == "-" or os.path.lexists(path):
        return
    wanted, near = Path(path), None
    with suppress(OSError, ValueError):
        near = closest(wanted.name, (entry.name for entry in wanted.parent.iterdir()))
    if near:
        other = printable_path(str(wanted.with_name(near)))
        text = gettext("No such file or folder; did you mean {other}?").format(other=other)
    else:
        text = gettext("No such file or folder. Check the path.")
    raise SourceError(text, Position(printable_path(path)))
