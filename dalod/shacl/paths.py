"""Parse SHACL property paths, follow them in a graph, and write them as Turtle."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from dalod.core.errors import ShapesError
from dalod.core.messages import gettext
from dalod.core.terms import Nodes, abbreviate
from dalod.shacl.shapes import Shapes

_KINDS = ("alternativePath", "inversePath", "zeroOrMorePath", "oneOrMorePath", "zeroOrOnePath")
_MAX_DEPTH = 20


class Compound(NamedTuple):
    """A property path that is made of other paths, such as a sequence or an inverse."""

    kind: str
    """The kind of path: `sequence`, or the name of a SHACL path property, such as `inversePath`."""
    parts: tuple[PropertyPath, ...]


PropertyPath = str | Compound


def parse_path(shapes: Shapes, term: str, depth: int = 0) -> PropertyPath:
    """Parse the value of `sh:path`. Raise `ShapesError` if the value is not a valid SHACL path."""
    if term[0] == "<":
        return term
    members, kind = shapes.members(term), "sequence"
    if members is None and (kind := next((kind for kind in _KINDS if shapes.get(term, kind)), "")):
        inner = shapes.get(term, kind)[0]
        members = shapes.members(inner) if kind == "alternativePath" else [inner]
    if not members or depth > _MAX_DEPTH:
        shown = abbreviate(term) if term[0] == '"' else "[…]"
        raise ShapesError(
            gettext("sh:path cannot be {shown}. Give a property, such as dc:title, or a SHACL path.").format(
                shown=shown
            )
        )
    return Compound(kind, tuple(parse_path(shapes, member, depth + 1) for member in members))


def as_turtle(path: PropertyPath) -> str:
    """Return a property path as Turtle text, as it would be written after `sh:path`."""
    if isinstance(path, str):
        return path
    parts = " ".join(map(as_turtle, path.parts))
    if path.kind == "sequence":
        return f"( {parts} )"
    return (
        f"[ sh:{path.kind} ( {parts} ) ]" if path.kind == "alternativePath" else f"[ sh:{path.kind} {parts} ]"
    )


def follow(path: PropertyPath, graph: Nodes, starts: Iterable[str]) -> tuple[str, ...]:
    """Return the distinct nodes that a path leads to from `starts`. The path must have no inverse step."""
    if isinstance(path, str):
        return _distinct(value for start in starts if start in graph for value in graph[start].get(path, ()))
    reached = tuple(starts)
    if path.kind == "sequence":
        for part in path.parts:
            reached = follow(part, graph, reached)
        return reached
    step = _distinct(value for part in path.parts for value in follow(part, graph, reached))
    found = dict.fromkeys((*reached, *step) if path.kind.startswith("zero") else step)
    while step and path.kind.endswith("MorePath"):
        step = tuple(value for value in follow(path.parts[0], graph, step) if value not in found)
        found.update(dict.fromkeys(step))
    return tuple(found)


def direct_properties(path: PropertyPath | None) -> tuple[str, ...]:
    """Return the properties of a path that is one property or a choice of properties, or else `()`."""
    if path is None or isinstance(path, str):
        return (path,) if path else ()
    properties = tuple(part for part in path.parts if isinstance(part, str))
    return properties if path.kind == "alternativePath" and len(properties) == len(path.parts) else ()


def last_properties(path: PropertyPath) -> tuple[str, ...]:
    """Return the properties of a path's last step. An inverse step has none."""
    if isinstance(path, str):
        return (path,)
    parts = path.parts[-1:] if path.kind == "sequence" else () if path.kind == "inversePath" else path.parts
    return _distinct(name for part in parts for name in last_properties(part))


def goes_backwards(path: PropertyPath) -> bool:
    """Tell whether a path has an inverse step."""
    return not isinstance(path, str) and (path.kind == "inversePath" or any(map(goes_backwards, path.parts)))


def reach(path: PropertyPath, is_link: Callable[[str], bool]) -> tuple[bool, bool]:
    """Return two flags: whether a path can leave its record's graph, and whether it can end at a shared node.

    A shared node is one that other records may also describe. A path leaves its record if it has an inverse
    step, or continues from a shared node. `is_link` tells whether a property's values may be shared nodes.
    """
    if isinstance(path, str):
        return False, is_link(path)
    parts = [reach(part, is_link) for part in path.parts]
    ends = [ends_outside for _, ends_outside in parts]
    steps_on = ends[:-1] if path.kind == "sequence" else ends if path.kind.endswith("MorePath") else []
    return path.kind == "inversePath" or any(leaves for leaves, _ in parts) or any(steps_on), any(ends)


def _distinct(terms: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(terms))
