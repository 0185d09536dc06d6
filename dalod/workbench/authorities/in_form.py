"""Suggest entries in a record's form, and report which entry each typed value links to."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from dalod.authority.entries import Entry
from dalod.store import authorities
from dalod.store.source_values import SourceValues
from dalod.store.stored_mapping import CheckedRecord
from dalod.workbench import form_values
from dalod.workbench.authorities.cells import EntryCells
from dalod.workbench.authorities.record_facts import facts_in_record, fillings
from dalod.workbench.authorities.search import EntrySearch, search_of
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.form import Input, split_with_separators

_SUGGESTIONS = 10


class LinkNote(NamedTuple):
    """The note under a value in a record's form that says which authority entry, if any, it links to."""

    control: str
    authority: str
    text: str
    entry: Entry | None
    """The entry that the value links to, or None."""
    about: str
    """The life dates, ancestors and variants of `entry`."""
    namesakes: int
    """The number of entries that have the value as a name."""
    new: EntryCells | None
    """The cells that pre-fill a new authority entry for the value, or None if none may be added."""


def suggestions(context: CollectionContext, input: Input, text: str) -> list[dict[str, object]]:
    """Return the authority entries to suggest for the last value in a control's `text`, as JSON data.

    In each suggestion, `text` is the control's whole text once the entry is picked, and `fills` has the texts
    that the entry puts in other fields.
    """
    field = input.type_field
    search = search_of(context.view, field.authority)
    *earlier, last = _pieces(search, input, text)
    start = "".join(earlier) + last[: len(last) - len(last.lstrip())]
    name = search.index.split_chosen(last.strip())[0]
    return [
        {
            "name": entry.name,
            "about": search.about(entry),
            "id": entry.id,
            "text": start
            + search.cell_text(entry, (*input.separators, *filter(None, [field.level_separator]))),
            # With several values in one control, the other fields could be about any of them.
            "fills": [] if earlier else fillings(context.form, field, search.authority, entry),
        }
        for entry in (search.find(name)[:_SUGGESTIONS] if name else ())
    ]


def link_notes(context: CollectionContext, record: CheckedRecord, shown: SourceValues) -> Iterator[LinkNote]:
    """Yield a `LinkNote` for each value of a field with an authority, whether the value is linked or not.

    `shown` has the record's values as its form displays them.
    """
    uses = {use[:3] for use in record.uses}
    for input in (each for each in context.form.inputs.values() if each.type_field.authority):
        field, name = input.type_field, input.type_field.authority
        search = search_of(context.view, name)
        for cell, path, _ in shown.get(input.name, ()):
            control = form_values.control_name(input.name, path)
            for text in filter(None, map(str.strip, _pieces(search, input, cell)[::2])):
                levels = text.split(field.level_separator) if field.level_separator else [text]
                levels = [each.strip() for each in levels]
                ids = search.index.lookup_path(levels, field.join or "-")
                linked = [search.authority.entries[id] for id in ids if (name, "linked", id) in uses]
                if {(name, "unlinked", each) for each in (text, (field.join or "-").join(levels))} & uses:
                    facts = facts_in_record(context.mapping, field, text, record.graph, shown)
                    may_add = not ids and not authorities.is_bundled(context.view, name)
                    yield LinkNote(
                        control, name, text, None, "", len(ids), facts or {"name": text} if may_add else None
                    )
                else:
                    yield from (
                        LinkNote(control, name, text, e, search.about(e), len(ids), None) for e in linked
                    )


def _pieces(search: EntrySearch, input: Input, text: str) -> list[str]:
    """Split a control's text into alternating values and separators.

    A chosen entry such as `Turner, J. [P3]` stays whole, even if its name contains a separator.
    """
    pieces: list[str] = []
    for piece in split_with_separators(text, input.separators):
        pieces.append(piece)
        if entry := search.index.split_chosen(piece.strip())[1]:
            for start in range(len(pieces) - 1, -1, -2):
                if (whole := "".join(pieces[start:])).strip().startswith(entry.name):
                    pieces[start:] = [whole]
                    break
    return pieces
