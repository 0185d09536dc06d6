"""Keep a folder of uploaded pictures until its preview is confirmed, or until it expires."""

from __future__ import annotations

import json
import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from hashlib import blake2b
from pathlib import Path
from time import time
from typing import IO
from zipfile import ZipFile

from dalod.core.errors import DalodError
from dalod.core.messages import Text, from_stored, gettext
from dalod.core.progress import Progress
from dalod.imaging import ImageRefused, is_image_name, make_derivatives
from dalod.imaging.formats import conversion_advice
from dalod.read.limits import MAX_UNPACKED_BYTES, check_unpacked_size
from dalod.read.streams import READ_FAILURES
from dalod.store import scratch
from dalod.store.folder import StoreFolder
from dalod.store.images import zipped
from dalod.workbench.collection_context import Missing

MAX_FILES = 20_000

_KEPT_SECONDS = 86400
_SPARE_BYTES = 256 << 20
_THREADS = 2
_ICON_SIZE = 160
_SYSTEM_FILES = ("thumbs.db", "desktop.ini")
_NOT_AN_IMAGE = gettext("This is not a kind of image that can be attached. Save it as JPEG, PNG or TIFF.")
_NO_ROOM = gettext("The server's disk is nearly full. Upload fewer pictures, or ask for more space.")
_TOO_LARGE = gettext("This is too much for one upload. Upload the pictures in several parts.")
_BROKEN_OFF = gettext("A part of the file did not arrive. Upload the file again.")


class PictureUpload:
    """The files that one user has uploaded for one collection, each known by its path in the user's folder.

    On the server a file is named by a hash of that path, so that no path from a browser or a zip is used.
    """

    def __init__(self, store: StoreFolder, collection: int, token: str) -> None:
        """Open the upload with this token, which need not have begun. Raise `Missing` for a malformed token."""
        if not re.fullmatch("[0-9a-f]{32}", token):
            raise Missing
        self.token = token
        self._folder = _uploads(store) / f"{collection}-{token}"
        self._checked = self._folder / "checked.json"

    @property
    def is_empty(self) -> bool:
        """Whether no file has been received."""
        return not self._folder.is_dir()

    def receive(self, name: str, stream: IO[bytes], offset: int = 0) -> bool:
        """Save the piece of the file `name` that starts at `offset`, and return whether to send the rest.

        If the file is neither an image nor a zip, only its name is recorded. A hidden file is ignored.
        """
        if not (path := self._enter(zipped.plain_path(name), zips=True)):
            return False
        self._checked.unlink(missing_ok=True)
        if offset > (path.stat().st_size if path.exists() else 0):
            raise DalodError(_BROKEN_OFF)
        if offset > MAX_UNPACKED_BYTES:
            raise DalodError(_TOO_LARGE)
        self._check_room(0)
        with path.open("r+b" if offset else "wb") as file:
            file.seek(offset)
            shutil.copyfileobj(stream, file)
            file.truncate()
        return True

    def check(self, progress: Progress) -> None:
        """Unpack the upload's zips, and save a thumbnail of each readable image.

        For every other file, record the reason why it is refused.
        """
        reasons: dict[str, Text | None] = {}
        for name in [name for name in self._names() if _is_zip(name)]:
            reasons |= self._unpack(name)
        names = [name for name in self._names() if name not in reasons]
        with ThreadPoolExecutor(_THREADS) as pool:
            for done, (name, reason) in enumerate(zip(names, pool.map(self._try, names), strict=True), 1):
                reasons[name] = reason
                progress(done, len(names))
        self._checked.write_text(json.dumps(reasons, default=Text.translations), "ascii")

    def contents(self) -> tuple[list[str], dict[str, Text]]:
        """Return the paths of the readable images, and the reason for refusing each other file, by its path.

        Raise `Missing` if the upload has not been checked, or has expired.
        """
        try:
            reasons = json.loads(self._checked.read_text("ascii"))
        except (OSError, ValueError):
            raise Missing from None
        refused = {name: from_stored(reason) for name, reason in sorted(reasons.items()) if reason}
        return [name for name in reasons if name not in refused], refused

    def path_of(self, name: str) -> Path:
        """Return where the server keeps the uploaded file with the path `name`."""
        ending = name[name.rindex(".") :].lower() if is_image_name(name) else ""
        return self._folder / f"{file_key(name)}{ending}"

    def icon(self, key: str) -> bytes:
        """Return the small JPEG of the image whose `file_key` is `key`, or raise `Missing`."""
        if re.fullmatch("[0-9a-f]+", key):
            with suppress(OSError):
                return (self._folder / f"{key}.icon").read_bytes()
        raise Missing

    def discard(self) -> None:
        """Delete the upload."""
        shutil.rmtree(self._folder, ignore_errors=True)

    def _enter(self, name: str, zips: bool) -> Path | None:
        """Add a file's path to the upload. Return where to write the file, or None if it is not wanted."""
        if not name or name.rpartition("/")[2].lower() in _SYSTEM_FILES:
            return None
        self._folder.mkdir(parents=True, exist_ok=True)
        (self._folder / f"{file_key(name)}.name").write_text(json.dumps(name), "ascii")
        return self.path_of(name) if is_image_name(name) or (zips and _is_zip(name)) else None

    def _names(self) -> list[str]:
        files = list(self._folder.glob("*.name"))
        if len(files) > MAX_FILES:
            raise DalodError(_TOO_LARGE)
        return sorted(json.loads(file.read_text("ascii")) for file in files)

    def _unpack(self, name: str) -> dict[str, Text]:
        """Replace the uploaded zip `name` with the files in it, and return the error messages by path.

        If the whole zip is damaged or too large, the only message is under `name`.
        """
        failed = {}
        try:
            with ZipFile(self.path_of(name)) as archive:
                members = zipped.members_of(archive)
                try:
                    check_unpacked_size(archive, name)
                except DalodError:
                    return {name: _TOO_LARGE}
                if len(members) > MAX_FILES:
                    return {name: _TOO_LARGE}
                self._check_room(sum(member.file_size for member in members.values()))
                for inner, member in members.items():
                    try:
                        if path := self._enter(f"{name}/{inner}", zips=False):
                            zipped.extract(archive, member, path)
                    except DalodError as error:
                        failed[f"{name}/{inner}"] = error.text
        except READ_FAILURES:
            return {name: zipped.DAMAGED}
        self.path_of(name).unlink()
        (self._folder / f"{file_key(name)}.name").unlink()
        return failed

    def _try(self, name: str) -> Text | None:
        """Save a thumbnail of the uploaded image `name`. Return an error message on failure, or else None."""
        if not is_image_name(name):
            return conversion_advice(name, b"") or _NOT_AN_IMAGE
        try:
            icon = make_derivatives(self.path_of(name), [_ICON_SIZE])[_ICON_SIZE]
        except ImageRefused as error:
            return error.text
        (self._folder / f"{file_key(name)}.icon").write_bytes(icon)
        return None

    def _check_room(self, size: int) -> None:
        if shutil.disk_usage(self._folder).free < size + _SPARE_BYTES:
            raise DalodError(_NO_ROOM)


def file_key(name: str) -> str:
    """Return the hash by which the server knows the uploaded file with the path `name`."""
    return blake2b(name.encode(errors="surrogatepass"), digest_size=12).hexdigest()


def remove_expired(store: StoreFolder) -> None:
    """Delete the uploads of pictures that have not changed for a day."""
    for folder in _uploads(store).glob("*"):
        with suppress(OSError):
            if folder.stat().st_mtime < time() - _KEPT_SECONDS:
                shutil.rmtree(folder)


def _uploads(store: StoreFolder) -> Path:
    return scratch.folder(store) / "pictures"


def _is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")
