"""Check image files, and put their originals and derivatives in a store's folder."""

import filecmp
import hashlib
import os
import shutil
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.imaging import ImageRefused, examine, make_derivatives
from dalod.store.failures import reporting_failures
from dalod.store.folder import StoreFolder
from dalod.store.images.derived import derive_again, has_derivative, save_derivatives
from dalod.store.images.files import derivative_sides, make_images_folder, new_file, no_sweep, original_file
from dalod.store.images.sweep import used_sides

_MAX_THREADS = 8
_CHANGED = gettext("This file changed while it was being read. Wait until it is complete, and add it again.")
_Given = TypeVar("_Given")
_Result = TypeVar("_Result")


class IngestedImage(NamedTuple):
    """An image whose files are in the store, ready for `pictures.attach`. Its size is that of the upright image."""

    digest: str
    media_type: str
    width: int
    height: int


def ingest(
    store_folder: Path, files: Iterable[Path], size: int, jobs: int | None = None
) -> Iterator[IngestedImage | ImageRefused]:
    """Put each of `files` in the store with its derivatives, and yield the image or its refusal, in order.

    `size` is the collection's `image_size`, and `jobs` is the number of threads. No transaction is needed. An
    image that is not attached to a record within two days may be removed. A failure of the store's own disk
    raises `DalodError`.
    """
    with reporting_failures(store_folder):
        StoreFolder(store_folder).create_folder()
        make_images_folder(store_folder)
        yield from _in_threads(partial(_ingest_or_refuse, store_folder, size), files, jobs)


def derive_all_again(store: StoreFolder) -> None:
    """Make the derivatives of all of a store's pictures again from their originals.

    If an original is missing or damaged, `DalodError` is raised after all other originals are processed.
    """

    def failure(digest: str) -> DalodError | None:
        try:
            derive_again(store.folder, digest, *sides[digest])
        except DalodError as error:
            return DalodError(error.text, error.position)
        return None

    with reporting_failures(store.folder), no_sweep(store.folder):
        with store.read() as view:
            sides = used_sides(view)
        if failures := list(filter(None, _in_threads(failure, sides, None))):
            raise failures[0]


def _in_threads(
    work: Callable[[_Given], _Result], given: Iterable[_Given], jobs: int | None
) -> Iterator[_Result]:
    """Run `work` on each item of `given` in threads, and yield the results in order.

    Only a few items are started ahead of the result that is yielded next.
    """
    threads = min(jobs or os.cpu_count() or 1, _MAX_THREADS)
    pool = ThreadPoolExecutor(threads)
    begun: deque[Future[_Result]] = deque()
    try:
        for each in given:
            begun.append(pool.submit(work, each))
            if len(begun) > 2 * threads:
                yield begun.popleft().result()
        while begun:
            yield begun.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def _ingest_or_refuse(store: Path, size: int, path: Path) -> IngestedImage | ImageRefused:
    try:
        return _ingest(store, size, path)
    except ImageRefused as refusal:
        # A new error, since the traceback of the raised one keeps the decoded pixels in memory.
        return ImageRefused(refusal.text, refusal.name)


def _ingest(store: Path, size: int, path: Path) -> IngestedImage:
    before = _version(path)
    facts = examine(path)
    with path.open("rb") as source:
        digest = hashlib.file_digest(source, "sha256").hexdigest()
        original = original_file(store, digest)
        is_known = _renew(store, original) and filecmp.cmp(path, original, shallow=False)
        sides = derivative_sides(facts.width, facts.height, size)
        is_derived = is_known and all(has_derivative(store, digest, side) for side in sides)
        jpegs = {} if is_derived else make_derivatives(path, sides)
        if not is_known:
            with new_file(original, durable=True) as copy:
                source.seek(0)
                shutil.copyfileobj(source, copy, 1 << 20)
                if _version(path) != before:
                    raise ImageRefused(_CHANGED, path.name)
    save_derivatives(store, digest, jpegs)
    return IngestedImage(digest, *facts)


def _renew(store: Path, original: Path) -> bool:
    """Return whether the file `original` exists, and if so update its modification time.

    A recently modified file is not removed as unused.
    """
    if not original.exists():
        return False
    with no_sweep(store):
        try:
            os.utime(original)
        except FileNotFoundError:
            return False
    return True


def _version(path: Path) -> tuple[int, int] | None:
    """Return a file's size and its time of change, or None if the file cannot be reached."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns
