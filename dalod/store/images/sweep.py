"""Remove the image files that no picture or draft uses."""

import sqlite3
import time
from pathlib import Path

from dalod.store import locks
from dalod.store.images.files import IMAGES_FOLDER, derivative_sides, sweep_lock
from dalod.store.staff_view import StaffView

_DAY = 24 * 60 * 60
KEPT_SECONDS = 2 * _DAY
"""How many seconds an unused new image file is kept, since an upload may be about to attach it."""


def used_sides(view: StaffView) -> dict[str, set[int]]:
    """Return the longest sides of the derivatives that the store's pictures use, by their original's digest."""
    rows = view.db.execute(
        "SELECT image, width, height, image_size FROM pictures JOIN images ON images.digest = image "
        "JOIN records USING (serial) JOIN collections ON number = collection"
    )
    sides: dict[str, set[int]] = {}
    for digest, *sizes in rows:
        sides.setdefault(digest, set()).update(derivative_sides(*sizes))
    return sides


def images_in_drafts(db: sqlite3.Connection) -> set[str]:
    """Return the digests of the originals that the store's drafts have among their pictures."""
    query = "SELECT json_extract(value, '$[0]') FROM drafts, json_each(drafts.pictures)"
    return {digest for (digest,) in db.execute(query)}


def sweep(view: StaffView, store: Path, at_once: bool) -> None:
    """Remove a store's unused image files, if `at_once` is set or the last sweep was over a day ago.

    The caller holds the store's write lock, so that no picture is attached meanwhile. Raises
    `sqlite3.OperationalError`, and removes nothing, while a backup or an upload is within `no_sweep`.
    """
    lock, now = sweep_lock(store), time.time()
    if not lock.exists() or not (at_once or now - lock.stat().st_mtime > _DAY):
        return
    with locks.exclusive(lock, 0):
        sides, drafted = used_sides(view), images_in_drafts(view.db)
        for path in (store / IMAGES_FOLDER).glob("*/??/*"):
            digest, _, side = path.stem.partition("-")
            is_used = digest in sides and (not side or side in map(str, sides[digest]))
            if not is_used and digest not in drafted and now - path.stat().st_mtime > KEPT_SECONDS:
                path.unlink()
    lock.touch()
