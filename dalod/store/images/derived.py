"""Write the derivatives (reduced JPEG copies) of a store's images, and recreate missing ones on demand."""

import threading
from collections.abc import Mapping
from pathlib import Path

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.imaging import ImageRefused, make_derivatives
from dalod.store.images.files import derivative_file, new_file, original_file

_MAKING = [threading.Lock() for _ in range(16)]
"""The locks that keep simultaneous requests from each creating the same missing derivative.

The first hexadecimal digit of the image's digest selects the lock.
"""
_LOST = gettext("the original of a picture is missing or damaged. Add that image again, or restore a backup.")


def has_derivative(store: Path, digest: str, side: int) -> bool:
    """Return whether a derivative's file is there. An empty file, which a power cut can leave, is not counted."""
    try:
        return derivative_file(store, digest, side).stat().st_size > 0
    except FileNotFoundError:
        return False


def save_derivatives(store: Path, digest: str, jpegs: Mapping[int, bytes]) -> None:
    """Write the reduced copies of an original image. `jpegs` maps each copy's longest side to its bytes."""
    for side, jpeg in jpegs.items():
        with new_file(derivative_file(store, digest, side), durable=False) as file:
            file.write(jpeg)


def derive_again(store: Path, digest: str, *sides: int) -> None:
    """Make the derivatives with these longest sides from a stored original, or raise `DalodError`."""
    try:
        save_derivatives(store, digest, make_derivatives(original_file(store, digest), sides))
    except ImageRefused:
        raise DalodError(_LOST, Position(str(original_file(store, digest)))) from None


def derivative(store: Path, digest: str, side: int) -> Path:
    """Return the path of a derivative, which is first made from its original if it is missing."""
    if not has_derivative(store, digest, side):
        with _MAKING[int(digest[0], 16)]:
            if not has_derivative(store, digest, side):
                derive_again(store, digest, side)
    return derivative_file(store, digest, side)
