"""Check an authority's entries: their ids, names, parents, outside IRIs and coordinates."""

import re
from collections.abc import Iterator, Sequence
from itertools import filterfalse
from operator import attrgetter

from dalod.authority.description import life_date
from dalod.authority.entries import Entry
from dalod.core.iris import is_address
from dalod.core.messages import Text, gettext, ngettext

_PLAIN_ADDRESS = re.compile(r"https?://[\w.-]+/[\w./-]*", re.ASCII)
_NOT_AN_ADDRESS = gettext(
    "{address} is not a full address. Write one such as http://www.wikidata.org/entity/Q865."
)
DEGREES = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)")
"""A pattern that matches a latitude or a longitude in decimal degrees, such as `-33.45`."""
_ISO_DATE = re.compile(r"[0-9]{4}(?:-(?:0[1-9]|1[0-2])(?:-(?:0[1-9]|[12][0-9]|3[01]))?)?")


def entry_problems(entries: Sequence[Entry]) -> Iterator[tuple[int, Text]]:
    """Yield `(index in entries, error message)` for each fault in the whole list of an authority's entries."""
    seen: set[str] = set()
    for index, entry in enumerate(entries):
        if not entry.id:
            yield index, gettext("This entry has no id. Give it one that no other entry has.")
        elif entry.id in seen:
            message = gettext("An earlier entry has the id {id} too. Give each entry an id of its own.")
            yield index, message.format(id=entry.id)
        seen.add(entry.id)
        if not entry.name:
            yield index, gettext("The entry {id} has no name. Give it one.").format(id=entry.id)
        for address in entry.same_as:
            if not _PLAIN_ADDRESS.fullmatch(address) and not _is_outside_iri(address):
                yield index, _NOT_AN_ADDRESS.format(address=address)
        if entry.iri and not is_address(entry.iri):
            yield index, _NOT_AN_ADDRESS.format(address=entry.iri)
        if (entry.latitude or entry.longitude) and not (
            _is_degrees(entry.latitude, 90) and _is_degrees(entry.longitude, 180)
        ):
            message = gettext(
                "The entry {id} needs a latitude from -90 to 90 and a longitude from -180 to 180, in decimal "
                "degrees such as 25.04 and 121.51. Correct them, or leave both empty."
            )
            yield index, message.format(id=entry.id)
    yield from _parent_problems(entries, seen)


def date_warning(entries: Sequence[Entry]) -> tuple[int, Text] | None:
    """Return one warning about all entries with an unreadable birth or death date, or None if there are none.

    The result is (index of the first entry with an unreadable date, warning).
    """
    texts = {*map(attrgetter("born"), entries), *map(attrgetter("died"), entries)}
    # Parsing every plain date of a long list would be slow.
    readings = {text: life_date(text)[1] for text in filterfalse(_ISO_DATE.fullmatch, texts - {""})}
    unread = {text for text, reading in readings.items() if not reading.empty and reading.status != "ok"}
    if not unread:
        return None
    found = [index for index, entry in enumerate(entries) if entry.born in unread or entry.died in unread]
    message = ngettext(
        "{count:,} entry, {id}, has a date of birth or death that is unclear. It stays text, and is not "
        "compared with records. Write a date such as 1899 or 1899-05-10.",
        "{count:,} entries, starting with {id}, have a date of birth or death that is unclear. It stays text, "
        "and is not compared with records. Write a date such as 1899 or 1899-05-10.",
        len(found),
        id=entries[found[0]].id,
    )
    return found[0], message


def _parent_problems(entries: Sequence[Entry], ids: set[str]) -> Iterator[tuple[int, Text]]:
    """Yield `(index in entries, error message)` for each unknown parent, and for each loop of parents."""
    parents = {entry.id: (index, entry.parent) for index, entry in enumerate(entries) if entry.parent}
    followed: set[str] = set()
    for id, (index, parent) in parents.items():
        if parent not in ids:
            message = gettext(
                "No entry has the id {parent}, which is the parent of {id}. Correct the parent."
            )
            yield index, message.format(parent=parent, id=id)
        trail = []
        while id in parents and id not in followed:
            followed.add(id)
            trail.append(id)
            id = parents[id][1]
        if id in trail:
            message = gettext("The entry {id} is its own ancestor ({loop}). Correct one of these parents.")
            yield parents[id][0], message.format(id=id, loop=" → ".join([*trail[trail.index(id) :], id]))


def _is_outside_iri(text: str) -> bool:
    """Return whether a text is a full IRI. A prefixed name such as `wd:Q865` is not."""
    return text.lower().startswith(("http://", "https://", "urn:")) and is_address(text)


def _is_degrees(text: str, limit: int) -> bool:
    return bool(DEGREES.fullmatch(text)) and abs(float(text)) <= limit
