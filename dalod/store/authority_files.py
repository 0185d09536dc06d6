"""Write a stored mapping's authorities out as tables, so that the mapping works outside the store."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import count
from typing import Any

from dalod.authority.bundled import bundled_authority
from dalod.authority.entries import Authority, Entry
from dalod.core.field_names import fold
from dalod.store.portable_mapping import Portable

_UNSAFE = re.compile(r"[^\w-]+")
_SINGLE = ("id", "name", "born", "died", "parent", "latitude", "longitude", "iri")


def with_authority_files(portable: Portable, authorities: dict[str, Authority]) -> tuple[str, dict[str, str]]:
    """Return a mapping's YAML, and the texts of the files that the mapping needs, by file name.

    The files are the mapping's shapes and a CSV table for each authority. Reading such a table gives the same
    entries again. The staff's notes are in columns that the mapping does not declare.
    """
    top, files = portable.document(), dict(portable.files)
    declared = {}
    for number, (name, authority) in enumerate(authorities.items(), 1):
        file = f"authority-{number}-{_UNSAFE.sub('-', name)}.csv"
        if not (bundled := bundled_authority(name)):
            keys, files[file] = _as_table(authority)
            declared[name] = {"file": file, **keys}
        elif rows := list(_additions(authority, bundled)):
            files[file] = _as_csv([("value", "id", "iri", "confirm"), *((*row, "yes") for row in rows)])
            declared[name] = {"review": file}
    if not declared:
        return portable.yaml, files
    return Portable.of(top | {"authorities": declared}, portable.files).yaml, files


def _additions(authority: Authority, bundled: Authority) -> Iterator[tuple[str, str, str]]:
    """Yield a review row (value, id, IRI) for each addition that `authority` makes to `bundled`."""
    for id, entry in authority.entries.items():
        if had := bundled.entries.get(id):
            yield from ((name, id, "") for name in entry.also if name not in had.also)
            yield from ((entry.name, id, iri) for iri in entry.same_as if iri not in had.same_as)
        else:
            yield from ((name, "", iri) for name in (entry.name, *entry.also) for iri in entry.same_as)


def _as_csv(rows: Iterable[Iterable[str]]) -> str:
    """Return rows as CSV, with the byte order mark by which Excel knows UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return "\ufeff" + text.getvalue()


def _as_table(authority: Authority) -> tuple[dict[str, Any], str]:
    """Return the keys that declare an authority's table in a mapping, and that table as CSV."""
    entries = list(authority.entries.values())
    notes = _spread(each.notes for each in entries)
    taken = {fold(name) for name, _ in notes}
    columns: dict[str, list[str]] = {}

    def add(wanted: str, cells: list[str]) -> str:
        """Add a column, and return its heading: `wanted`, plus a number such as `(2)` if that is taken."""
        headings = (f"{wanted} ({number})" if number > 1 else wanted for number in count(1))
        heading = next(each for each in headings if fold(each) not in taken)
        taken.add(fold(heading))
        columns[heading] = cells
        return heading

    keys: dict[str, Any] = {"type": authority.type}
    for key in _SINGLE:
        if any(cells := [getattr(each, key) for each in entries]) or key in ("id", "name"):
            keys[key] = add(key, cells)
    if any(each.also for each in entries):
        keys["split"] = separator = _separator(entries)
        keys["also"] = add("also", [separator.join(each.also) for each in entries])
    if any(each.same_as for each in entries):
        keys["same_as"] = add("same_as", [" ".join(each.same_as) for each in entries])
    if authority.merged:
        former: dict[str, list[str]] = {}
        for id, kept in authority.merged.items():
            former.setdefault(kept, []).append(id)
        keys["merged"] = add("merged", ["|".join(former.get(each.id, ())) for each in entries])
    for (tag, _), cells in _spread(each.labels for each in entries).items():
        keys.setdefault("labels", {}).setdefault(tag, add(f"name {tag}", cells))
    for (address, _), cells in _spread(each.details for each in entries).items():
        keys.setdefault("details", {})[add(re.split("[/#]", address)[-1] or "detail", cells)] = f"<{address}>"
    for (name, repeat), cells in notes.items():
        if repeat:
            add(name, cells)
        else:
            columns[name] = cells
    keys |= {"language": authority.language} if authority.language else {}
    keys |= {"public": "true"} if authority.public else {}
    return keys, _as_csv([list(columns), *zip(*columns.values(), strict=True)])


def _spread(rows: Iterable[tuple[tuple[str, str], ...]]) -> dict[tuple[str, int], list[str]]:
    """Convert rows of (key, text) pairs to columns, each of which has a cell for every row.

    A key that repeats within a row gets several columns, so the columns are keyed as (key, 0), (key, 1) and
    so on.
    """
    listed = list(rows)
    columns: dict[tuple[str, int], list[str]] = {}
    for index, pairs in enumerate(listed):
        seen: Counter[str] = Counter()
        for key, text in pairs:
            if (key, seen[key]) not in columns:
                columns[key, seen[key]] = [""] * len(listed)
            columns[key, seen[key]][index] = text
            seen[key] += 1
    return columns


def _separator(entries: list[Entry]) -> str:
    """Return a separator that is in none of the entries' variants."""
    whole = "".join(name for each in entries for name in each.also)
    return next(
        each for each in ("|" if not number else f"¦{number}¦" for number in count()) if each not in whole
    )
