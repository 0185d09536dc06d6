"""Where a store keeps its image files, and how they are written. The folder `images/` has:

originals/AB/DIGEST          each original, once, under its SHA-256 digest, which starts with AB
derived/AB/DIGEST-SIDE.jpg   a derivative whose longest side is SIDE pixels; it can be made again
sweep.lock                   held to keep unused files from being removed; it has the time of the last sweep
"""

import os
import tempfile
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import BinaryIO

from dalod.store import locks

IMAGES_FOLDER = "images"
THUMBNAIL_SIZE = 400


def original_file(store: Path, digest: str) -> Path:
    """Return the path of the original with this digest, in the store whose folder is `store`."""
    return store / IMAGES_FOLDER / "originals" / digest[:2] / digest


def derivative_file(store: Path, digest: str, side: int) -> Path:
    """Return the path of an original's derivative whose longest side is `side` pixels. It need not exist."""
    return store / IMAGES_FOLDER / "derived" / digest[:2] / f"{digest}-{side}.jpg"


def derivative_sides(width: int, height: int, size: int) -> tuple[int, int]:
    """Return the longest sides of an image's large derivative and thumbnail, if pictures are limited to `size`.

    >>> derivative_sides(4000, 3000, 2000), derivative_sides(600, 800, 2000), derivative_sides(600, 800, 300)
    ((2000, 400), (800, 400), (300, 300))
    """
    large = min(size, max(width, height))
    return large, min(large, THUMBNAIL_SIZE)


def sweep_lock(store: Path) -> Path:
    """Return the path of the lock file that is held while unused image files are removed."""
    return store / IMAGES_FOLDER / "sweep.lock"


def make_images_folder(store: Path) -> None:
    """Create a store's folder of images if it is missing. Only its owner can open it."""
    (store / IMAGES_FOLDER).mkdir(0o700, exist_ok=True)
    if not sweep_lock(store).exists():
        sweep_lock(store).touch(0o600)


def no_sweep(store: Path) -> AbstractContextManager[None]:
    """Return a context manager within which no image file of the store is removed, by any process."""
    return locks.shared(sweep_lock(store)) if sweep_lock(store).exists() else nullcontext()


@contextmanager
def new_file(path: Path, durable: bool) -> Iterator[BinaryIO]:
    """Yield a file to write, which appears at `path` only when the `with` block succeeds.

    Only its owner can read the file. With `durable`, its contents are on the disk before it appears.
    """
    for folder in (path.parent.parent, path.parent):
        folder.mkdir(0o700, exist_ok=True)
    descriptor, name = tempfile.mkstemp(".part", dir=path.parent)
    draft = Path(name)
    try:
        with os.fdopen(descriptor, "wb") as file:
            yield file
            if durable:
                file.flush()
                os.fsync(descriptor)
        try:
            draft.replace(path)
        except PermissionError:
            # Windows will not replace a file that is being read. A file of this name has the same contents.
            if not path.is_file():
                raise
    finally:
        draft.unlink(missing_ok=True)
