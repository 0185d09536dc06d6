"""Find the mappings, shapes, vocabularies and examples that come with dalod."""

import os
from pathlib import Path
from typing import Literal

from dalod.core.errors import DalodError
from dalod.core.field_names import closest
from dalod.core.messages import comma_separated, gettext
from dalod.core.position import Position

Kind = Literal["mappings", "shapes", "vocab"]

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel has the bundled files inside the package. A checkout has them beside the package.
_ROOT = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent
_ENDINGS = {"mappings": ".yaml", "shapes": ".ttl", "vocab": ".ttl"}
_MISTYPED = {
    "mappings": gettext("no mapping {name}; did you mean {match}?"),
    "shapes": gettext("no shapes {name}; did you mean {match}?"),
    "vocab": gettext("no vocab {name}; did you mean {match}?"),
}
_UNKNOWN = {
    "mappings": gettext(
        "no mapping {name}. Give a file's path or a bundled name (`dalod mappings list` shows them)."
    ),
    "shapes": gettext("no shapes {name}. Give a file's path or a bundled name ({bundled})."),
    "vocab": gettext("no vocab {name}. Give a file's path or a bundled name ({bundled})."),
}

EXAMPLES = _ROOT / "examples"
COLUMN_NAMES = _ROOT / "mappings" / "columns"
SUGGESTED_WITHHOLDING = _ROOT / "mappings" / "withhold.toml"


def bundled(kind: Kind) -> dict[str, Path]:
    """Return the paths of dalod's bundled mappings, shapes or vocabularies, by name.

    Files in subfolders are left out, because they are only parts that other files build on.
    """
    return {path.stem: path for path in sorted((_ROOT / kind).glob("*" + _ENDINGS[kind]))}


def find(
    kind: Kind, name: str, error: type[DalodError], beside: Path | None = None, at: Position | None = None
) -> Path:
    """Return the file for `name`, which is either the name of a bundled file or a path.

    A relative path starts from the folder `beside`. If there is no such file, raise `error` with the position
    `at`.
    """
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
    if match := closest(name, [*known, *neighbours]):
        raise error(_MISTYPED[kind].format(name=name, match=match), at)
    raise error(_UNKNOWN[kind].format(name=name, bundled=comma_separated(known)), at)
