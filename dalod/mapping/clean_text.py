"""Test, clean and split a cell's text: forbidden characters, null values, addresses and separators."""

import re
from collections.abc import Callable, Iterable

from dalod.core.faults import Fault
from dalod.core.iris import is_address as is_address
from dalod.core.messages import gettext, verbatim
from dalod.core.terms import FORBIDDEN as FORBIDDEN
from dalod.mapping.field import UNIT_ALONE
from dalod.mapping.sizes import is_unit_alone

LANGUAGE_TAG = re.compile("[A-Za-z]{2,3}(-[A-Za-z0-9]{2,8})*")


def has_forbidden(text: str) -> bool:
    """Return whether the text has a character that XML forbids."""
    return not text.isprintable() and FORBIDDEN.search(text) is not None


def drop_forbidden(text: str, field: str) -> tuple[str, tuple[Fault, ...]]:
    """Return the text without the characters that XML forbids, and a warning if it had any."""
    if text.isprintable() or not (found := FORBIDDEN.findall(text)):
        return text, ()
    codes = " ".join(f"U+{ord(character):04X}" for character in sorted(set(found))[:8])
    message = gettext(
        "{field} holds characters that XML forbids, and they were dropped. Remove them from {field}."
    ).format(field=field)
    return FORBIDDEN.sub("", text), (
        Fault("warning", "forbidden-character", message, field, "", verbatim(codes)),
    )


def null_test(nulls: Iterable[str]) -> Callable[[str], bool]:
    """Return a function that tests whether a whole text is empty or is one of `nulls`.

    >>> is_null = null_test(["不詳", UNIT_ALONE])
    >>> is_null("不詳"), is_null("-- g"), is_null("不詳之兆")
    (True, True, False)
    """
    listed = frozenset(("", *nulls))
    if UNIT_ALONE not in listed:
        return listed.__contains__
    return lambda text: text in listed or (text[0] in "-–—－" and is_unit_alone(text))


def splitter(separators: tuple[str, ...]) -> Callable[[str], list[str]]:
    """Return a function that splits a text at any of `separators`.

    A space as a separator matches any run of white space, and a line break matches any kind of line end.
    """
    special = {" ": r"\s+", "\n": r"\r\n|[\r\n]"}
    longest_first = sorted(separators, key=len, reverse=True)
    return re.compile("|".join(special.get(text, re.escape(text)) for text in longest_first)).split
