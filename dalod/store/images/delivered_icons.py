"""Find the icon files that came with a DACatalog delivery, in its folder or its zip."""

from __future__ import annotations

import os
import posixpath
import re
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple
from zipfile import ZipFile, ZipInfo

from dalod.core import item
from dalod.core.position import Position
from dalod.core.terms import text_of
from dalod.imaging import is_image_name
from dalod.read.streams import READ_FAILURES
from dalod.report.run_report import Report
from dalod.run.image_matches import name_key
from dalod.store import staff_records
from dalod.store.graph_codec import unpack_item
from dalod.store.images.zipped import extract, members_of
from dalod.store.public_view import Collection
from dalod.store.staff_view import StaffView

_ABSOLUTE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:|/")


class NamedIcon(NamedTuple):
    """An icon that a stored record names by a relative path, with the record's position in the source XML."""

    serial: int
    position: Position
    name: str


def named_icons(view: StaffView, collection: Collection, report: Report) -> Iterator[NamedIcon]:
    """Yield the icons that are named by the stored records which a load read from XML without a mapping.

    `report` is the report of that load.
    """
    if report.mapping:
        return
    positions = {
        outcome.record: outcome.position
        for outcome in report.outcomes()
        if not outcome.rejected and outcome.position.file.lower().endswith(".xml")
    }
    for serial, id in list(staff_records.live_ids(view, collection)) if positions else ():
        if id in positions:
            (graph,) = view.db.execute("SELECT graph FROM contents WHERE serial = ?", (serial,)).fetchone()
            for icon in unpack_item(graph).get(item.ICON, ()):
                name = text_of(icon).replace("\\", "/")
                if is_image_name(name) and not _ABSOLUTE.match(name):
                    yield NamedIcon(serial, positions[id], name)


class Delivery(ExitStack):
    """The folders and zips that a load read, in which icon files are looked for. Use it in a `with` block.

    A source that is one XML file stands for the folder that it lies in.
    """

    def __init__(self, sources: Iterable[object], scratch: Path) -> None:
        super().__init__()
        paths = [Path(source) for source in sources if isinstance(source, str | os.PathLike)]
        self._roots = {(path if path.is_dir() else path.parent).resolve() for path in paths}
        self._scratch = scratch
        self._count = 0
        self._zip: tuple[Path, ZipFile, dict[str, ZipInfo]] | None = None
        self._listing = lru_cache(maxsize=8)(_listing)

    def find(self, icon: NamedIcon) -> tuple[Path, str] | None:
        """Return (path, stamp) for an icon's file, or None if the file is missing.

        The stamp is a text that changes when the file does.
        A file in a zip is copied to the scratch folder. Raise `DalodError` if that fails.
        """
        record = Path(icon.position.file)
        with suppress(ValueError, *READ_FAILURES):
            if archive := next((parent for parent in record.parents if parent.is_file()), None):
                inside = posixpath.join(record.parent.relative_to(archive).as_posix(), icon.name)
                return self._from_zip(archive, posixpath.normpath(inside))
            path = record.parent / icon.name
            if not path.exists():
                path = self._listing(path.parent).get(name_key(path.name), path)
            if path.is_file() and not self._roots.isdisjoint(path.resolve().parents):
                return path, stamp_of(path)
        return None

    def _from_zip(self, path: Path, name: str) -> tuple[Path, str] | None:
        if not self._zip or self._zip[0] != path:
            self.close()
            archive = self.enter_context(ZipFile(path))
            self._zip = path, archive, {name_key(name): each for name, each in members_of(archive).items()}
        _, archive, members = self._zip
        if not (member := members.get(name_key(name))):
            return None
        self._count += 1
        copy = self._scratch / f"{self._count}{posixpath.splitext(name)[1]}"
        extract(archive, member, copy)
        return copy, f"{member.file_size} {member.CRC}"


def stamp_of(path: Path) -> str:
    """Return a text that changes when a file does, made from the file's size and its time of change."""
    status = path.stat()
    return f"{status.st_size} {status.st_mtime_ns}"


def _listing(folder: Path) -> dict[str, Path]:
    return {name_key(path.name): path for path in folder.iterdir()}
