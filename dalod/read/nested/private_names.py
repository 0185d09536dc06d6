"""Recognise a mapping's private fields at any depth of a nested record."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

from dalod.core.field_names import fold

_ORDINARY_WORDS = frozenset((
    "name", "date", "title", "note", "text", "value", "type", "number", "num", "no", "id", "unit", "place",
    "year", "term", "ref", "link", "a", "名稱", "姓名", "日期", "時間", "年", "單位", "地點", "編號", "註釋", "用途",
))  # fmt: skip
"""Element names that are too common to be treated as private just because a private field ends in one.

For example, `<date>` in a description is not mistaken for the private field `loan-date`.
"""


class PrivateNames:
    """A matcher that decides, from a nested element's path, whether it is one of a mapping's private fields.

    `known` has all the mapping's field names, and `private` has the private ones, both normalised with
    `fold`. `gathered_by` returns the name of the field that gathers a numbered name, as in `ReadOptions`.

    >>> names = PrivateNames(frozenset({"note", "shelf", "loan-date"}), frozenset({"shelf", "loan-date"}))
    >>> [names.covers(path) for path in ("note-shelf", "note-loan-date", "note-date")]
    [True, True, False]
    """

    def __init__(
        self, known: frozenset[str], private: frozenset[str], gathered_by: Callable[[str], str] | None = None
    ) -> None:
        self._gathered_by = gathered_by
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
        """Return whether the element at `path`, such as `note-loan-date`, is private.

        It is private if the path ends in a private field's name, or in a distinctive ending that only private
        fields have. A path that the mapping lists as a public field is never private.
        """
        path = fold(path)
        names = endings(path)
        if self._gathered_by:
            names += [fold(self._gathered_by(name)) for name in names]
        return path not in self._public and not self._private.isdisjoint(names)

    def shown(self, path: str) -> str:
        """Return an unmapped `path` as a message may show it, with the keys below a private field cut off.

        Such a key may be a person's name.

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
def private_names(
    known: frozenset[str], private: frozenset[str], gathered_by: Callable[[str], str] | None = None
) -> PrivateNames:
    """Return a cached `PrivateNames` for a mapping's field names (`known`) and its private field names."""
    return PrivateNames(known, private, gathered_by)


def endings(path: str) -> list[str]:
    """Return every suffix of a `-`-separated path, from the whole path down to its last step.

    >>> endings("a-b-c")
    ['a-b-c', 'b-c', 'c']
    """
    steps = path.split("-")
    return ["-".join(steps[start:]) for start in range(len(steps))]
