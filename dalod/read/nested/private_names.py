"""Recognise a mapping's private fields at any depth of a nested record."""

from __future__ import annotations

from functools import lru_cache

from dalod.core.field_names import fold

_ORDINARY_WORDS = frozenset((
    "name", "date", "title", "note", "text", "value", "type", "number", "num", "no", "id", "unit", "place",
    "year", "term", "ref", "link", "a", "名稱", "姓名", "日期", "時間", "年", "單位", "地點", "編號", "註釋", "用途",
))  # fmt: skip
"""Any prose may mark these up, so `<date>` in a description is not taken for a private `loan-date`."""


class PrivateNames:
    """Tells from an element's path whether it is one of a mapping's private fields.

    >>> names = PrivateNames(frozenset({"note", "shelf", "loan-date"}), frozenset({"shelf", "loan-date"}))
    >>> [names.covers(path) for path in ("note-shelf", "note-loan-date", "note-date")]
    [True, True, False]
    """

    def __init__(self, known: frozenset[str], private: frozenset[str]) -> None:
        self._known = known
        self._public = known - private
        # An element's name has no namespace prefix, though a field's may: dcterms:provenance.
        self._private = private | {name.rpartition(":")[2] for name in private if name.isascii()}
        public_endings = {ending for name in self._public for ending in endings(name)}
        own_endings = {ending for name in self._private for ending in endings(name)}
        self._private |= own_endings - public_endings - _ORDINARY_WORDS

    def is_known(self, name: str) -> bool:
        """Return whether the mapping has a field of exactly this name."""
        return fold(name) in self._known

    def is_public(self, name: str) -> bool:
        """Return whether the mapping has a field of exactly this name that is not private."""
        return fold(name) in self._public

    def covers(self, path: str) -> bool:
        """Return whether a path ends in a private field's name, or in an ending that only private fields have.

        A path that the mapping itself names as public stays public.
        """
        path = fold(path)
        return path not in self._public and not self._private.isdisjoint(endings(path))

    def shown(self, path: str) -> str:
        """Shorten an unmapped path for a message. Below a private field, a key may be a person's name.

        >>> PrivateNames(frozenset({"donor"}), frozenset({"donor"})).shown("donor-Lin-phone")
        'donor-…'
        """
        steps = path.split("-")
        for group in ("-".join(steps[:end]) for end in range(1, len(steps))):
            # Where the mapping names a group's parts, the keys are field names.
            if self.covers(group) and not any(name.startswith(f"{fold(group)}-") for name in self._known):
                return f"{group}-…"
        return path


@lru_cache(maxsize=16)
def private_names(known: frozenset[str], private: frozenset[str]) -> PrivateNames:
    """Return the `PrivateNames` for a mapping's folded names, built once for all its files and records."""
    return PrivateNames(known, private)


def endings(path: str) -> list[str]:
    """Return a path, and each shorter path that it ends in.

    >>> endings("a-b-c")
    ['a-b-c', 'b-c', 'c']
    """
    steps = path.split("-")
    return ["-".join(steps[start:]) for start in range(len(steps))]
