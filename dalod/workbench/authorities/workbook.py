"""Write an authority as a workbook, and work out what an uploaded table would change in an authority."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import IO

from dalod.authority.checks import entry_problems
from dalod.authority.entries import Authority, Entry
from dalod.authority.index import AuthorityIndex
from dalod.core.field_names import fold
from dalod.core.languages import Language
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.store.staff_view import StaffView
from dalod.workbench.authorities import cells, edits
from dalod.workbench.authorities.cells import HEADINGS, NOTE, EntryCells, cells_of, fingerprint, with_cells
from dalod.workbench.row_versions import VERSION_COLUMN
from dalod.workbench.specification.revision import EditRefused
from dalod.write.xlsx import write_xlsx

UploadedRow = tuple[Position, dict[str, str]]
"""A row of an uploaded table: its position, and its texts by heading."""

_USUAL_HEADINGS = {
    "id": ("編號", "代碼", "識別碼"),
    "name": ("姓名", "名稱", "人名", "地名", "詞彙"),
    "also": ("別名", "字號", "別名/字號", "異名", "variants"),
    "born": ("生年", "出生年"),
    "died": ("卒年",),
    "parent": ("上層", "broader"),
    "latitude": ("緯度", "lat"),
    "longitude": ("經度", "long", "lon"),
    "same_as": ("連結",),
}
KEY_OF_HEADING = {
    fold(text): key
    for key, label in HEADINGS.items()
    for text in (key, label.say("en"), label.say("zh"), *_USUAL_HEADINGS[key])
}
"""The entry's cell key, such as `born`, for each recognised column heading, by the folded heading."""
_KEY_IN_HEADING = re.compile(r"name@[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8})*$|<https?://[^\s<>\"{}|\\^`]+>$")


@dataclass
class UploadPlan:
    """What an uploaded table would change in an authority. An upload never removes an entry."""

    columns: dict[str, str]
    """The key in an entry's `EntryCells` that each uploaded column fills, by the column's heading."""
    added: list[Entry] = field(default_factory=list)
    edited: list[Entry] = field(default_factory=list)
    unchanged: int = 0
    namesakes: list[Entry] = field(default_factory=list)
    """The entries in `added` whose name an existing entry has too."""


def write_workbook(out: IO[bytes], authority: Authority, language: Language) -> None:
    """Write all of an authority's entries, private notes included, with each row's version in the last column."""
    keys = cells.keys_of(authority)
    header = [
        HEADINGS[key].say(language)
        if key in HEADINGS
        else f"{cells.heading(key).say(language)} {key}"
        if key.startswith("<")
        else key
        for key in keys
    ]
    rows = (
        [*(row.get(key, "") for key in keys), fingerprint(row)]
        for row in map(cells_of, authority.entries.values())
    )
    write_xlsx(out, [[*header, VERSION_COLUMN], *rows], all_text=True)


def plan_upload(view: StaffView, authority: Authority, rows: Sequence[UploadedRow]) -> UploadPlan:
    """Return the changes that the uploaded `rows` would make to `authority`.

    A row with an id edits the entry with that id. A row without an id adds an entry, unless an existing entry
    has the same values. Raise `EditRefused` with the row's position if a row is invalid.
    """
    plan, index = UploadPlan(_columns(rows)), AuthorityIndex(authority)
    changed: list[tuple[Position, Entry]] = []
    for position, texts in rows:
        row = {key: cells.tidied(texts.get(heading, "")) for heading, key in plan.columns.items()}
        seen = "".join(text.strip() for heading, text in texts.items() if fold(heading) == VERSION_COLUMN)
        id = row.get("id", "")
        old = authority.entries.get(id)
        if id and seen and seen != (old and edits.mark_of([old])):
            if seen != fingerprint(row):
                message = gettext(
                    "The entry {id} has changed since this file was downloaded. Download it again and repeat "
                    "your edit. If this row is a new entry, empty its last cell."
                )
                raise EditRefused(message.format(id=id), position)
            plan.unchanged += 1
        elif any(row.values()):
            same = (
                [old] if old else [] if id else [authority.entries[each] for each in index.named(row["name"])]
            )
            if any(_is_same(index, each, row) for each in same):
                plan.unchanged += 1
            else:
                changed.append((position, with_cells(old or Entry("", ""), row)))
    entries = edits.with_parent_ids(authority, edits.numbered(view, authority, [each for _, each in changed]))
    ids = {each.id for each in entries}
    for place, problem in entry_problems(
        [*entries, *(e for e in authority.entries.values() if e.id not in ids)]
    ):
        raise EditRefused(problem, changed[place][0] if place < len(changed) else None)
    for entry in entries:
        (plan.edited if entry.id in authority.entries else plan.added).append(entry)
    plan.namesakes = [each for each in plan.added if index.named(each.name)]
    return plan


def _is_same(index: AuthorityIndex, entry: Entry, row: EntryCells) -> bool:
    """Return whether the cells in `row` would change nothing in `entry`."""
    parent = entry.parent if index.lookup(row.get("parent", "")) == (entry.parent,) else row.get("parent")
    return with_cells(entry, row | {"id": entry.id} | ({"parent": parent} if parent else {})) == entry


def _columns(rows: Sequence[UploadedRow]) -> dict[str, str]:
    """Return the key of the cell for each heading in `rows`. An unknown heading becomes a private note."""
    columns: dict[str, str] = {}
    for heading in {heading: 0 for _, texts in rows for heading in texts if fold(heading) != VERSION_COLUMN}:
        stated = None if heading.startswith(NOTE) else _KEY_IN_HEADING.search(heading)
        key = stated[0] if stated else KEY_OF_HEADING.get(fold(heading), NOTE + heading.removeprefix(NOTE))
        for other in (other for other in columns if columns[other] == key):
            message = gettext("The columns {first} and {second} mean the same. Join them, or rename one.")
            raise EditRefused(message.format(first=other, second=heading))
        columns[heading] = key
    if "name" not in columns.values():
        message = gettext(
            "The file has no rows under a column headed {name}. Put that heading over the names."
        )
        raise EditRefused(message.format(name=HEADINGS["name"]))
    return columns
