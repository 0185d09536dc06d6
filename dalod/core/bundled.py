"""The mappings, shapes, vocabularies and examples that come with dalod."""

import os
from pathlib import Path
from typing import Literal

from dalod.core.errors import DalodError
from dalod.core.field_names import closest
from dalod.core.position import Position

Kind = Literal["mappings", "shapes", "vocab"]

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel holds them inside the package, and a checkout beside it.
_ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent
_ENDINGS = {"mappings": ".yaml", "shapes": ".ttl", "vocab": ".ttl"}

EXAMPLES = _ROOT / "examples"


def bundled(kind: Kind) -> dict[str, Path]:
    """The files of a kind, by name. Those in subfolders are parts that others build on."""
    return {path.stem: path for path in sorted((_ROOT / kind).glob("*" + _ENDINGS[kind]))}


def find(
    kind: Kind, name: str, error: type[DalodError], beside: Path | None = None, at: Position | None = None
) -> Path:
    """The file that a bundled name or a path means. A path is relative to the folder `beside`."""
    known = bundled(kind)
    if name in known:
        return known[name]
    path = (beside or Path()) / os.path.expanduser(name)  # noqa: PTH111 (Path raises for an unknown user)
    if path.exists() and not path.is_dir():
        return path
    part = _ROOT / kind / (name + _ENDINGS[kind])
    if name.startswith("common/") and part.is_file():
        return part
    neighbours = [str(Path(name).parent / file.name) for file in path.parent.glob("*" + _ENDINGS[kind])]
    match = closest(name, [*known, *neighbours])
    listing = "`dalod mappings list` shows them" if kind == "mappings" else ", ".join(known)
    advice = f"; did you mean {match}?" if match else f". Give a file's path or a bundled name ({listing})."
    raise error(f"no {'mapping' if kind == 'mappings' else kind} {name}{advice}", at)
