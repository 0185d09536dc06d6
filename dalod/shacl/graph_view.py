"""Let the compiled checks read a `StoredGraph` as they read a record's graph, and follow inverse paths."""

from __future__ import annotations

from functools import lru_cache
from typing import Any, cast

from dalod.core.graphs import Terms
from dalod.core.terms import Description, Nodes
from dalod.shacl.paths import Compound, PropertyPath, follow
from dalod.shacl.stored_graph import StoredGraph

_REMEMBERED = 1 << 12


class GraphView:
    """A stand-in for `Nodes` that looks each description up in a `StoredGraph` when it is asked for.

    A description's `get` also accepts `^` before a property, for its inverse, and the keys of `paths`. Those
    are made-up properties, each of which leads to the same nodes as its path.
    """

    def __init__(self, stored: StoredGraph, paths: dict[str, PropertyPath]) -> None:
        self.stored = stored
        self._paths = paths
        self.values = lru_cache(_REMEMBERED)(self._values)

    @property
    def nodes(self) -> Nodes:
        """This view, typed as the graph that the compiled checks take."""
        return cast(Nodes, self)

    def get(self, subject: str, default: object = None) -> _About:
        """Return the description of `subject`, which is empty if the graph has none."""
        return _About(self, subject)

    __getitem__ = get

    def __contains__(self, subject: str) -> bool:
        return True

    def _values(self, subject: str, name: str) -> Terms:
        if name in self._paths:
            return follow(self._paths[name], self.nodes, (subject,))
        return (
            self.stored.subjects(name[1:], subject) if name[0] == "^" else self.stored.values(subject, name)
        )


class _About:
    """A stand-in for the `Description` of one subject of a `GraphView`."""

    def __init__(self, view: GraphView, subject: str) -> None:
        self._view = view
        self._subject = subject

    def get(self, name: str, default: object = ()) -> Terms:
        return self._view.values(self._subject, name)

    def items(self) -> Any:
        about: Description = {}
        for _, name, value in self._view.stored.triples(self._subject, None, None):
            about[name] = (*about.get(name, ()), value)
        return about.items()


def with_inverse_properties(path: PropertyPath, is_inverted: bool = False) -> PropertyPath:
    """Rewrite a path so that only single properties are inverted, which are then written with `^`.

    >>> with_inverse_properties(Compound("inversePath", (Compound("sequence", ("<a>", "<b>")),)))
    Compound(kind='sequence', parts=('^<b>', '^<a>'))
    """
    if isinstance(path, str):
        return "^" + path if is_inverted else path
    if path.kind == "inversePath":
        return with_inverse_properties(path.parts[0], not is_inverted)
    parts = tuple(with_inverse_properties(part, is_inverted) for part in path.parts)
    return Compound(path.kind, parts[::-1] if is_inverted else parts)
