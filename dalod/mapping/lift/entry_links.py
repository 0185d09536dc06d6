"""Use a record's other fields to complete and to check its links to an authority's entries.

For example, a birth date can choose between two people of the same name, or contradict the linked entry.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, compress
from typing import NamedTuple

from dalod.authority.description import BORN, DIED, life_date
from dalod.authority.entries import Entry
from dalod.core.faults import Fault
from dalod.core.item import LABEL
from dalod.core.memo import Memo
from dalod.core.messages import Text, gettext
from dalod.core.terms import iri, text_of
from dalod.mapping.field import Field
from dalod.mapping.lift.date_agreement import is_before
from dalod.mapping.lift.entry_values import EntryNodes
from dalod.mapping.lift.field_types import Typed, name_differs
from dalod.mapping.lift.field_values import FieldColumn
from dalod.mapping.lift.repetitions import Repetitions
from dalod.mapping.spec import Mapping

_MAKER_PROPERTIES = {iri("dcterms:creator"), iri("cdwa:creator")}
_CONTRADICTS = gettext(
    "{other} disagrees with the entry of {authority} that {field} links to. Correct the record or the entry."
)
_NO_SUCH_ID = gettext("{other} is the id of no entry of {authority}. Correct {other}, or add the entry.")
_BEFORE_BIRTH = gettext(
    "{other} is earlier than the birth of the maker in {field}. Correct the date, the maker, or the maker's "
    "entry in {authority}."
)
_ENTRY_HAS = gettext("The entry {id} has {value}.")


class Unlinked(NamedTuple):
    """A value that matches no single entry of its field's authority, and so is not linked."""

    authority: str
    field: str
    text: str
    ambiguous_ids: tuple[str, ...]
    """The ids of the entries that share the value as a name, or () if no entry has that name."""
    is_private: bool
    """Whether the value must not be published, quoted or sent to a service, as in a withheld record."""


class LinkedEntry(NamedTuple):
    """A record's link to the entry `id` of an authority."""

    authority: str
    id: str
    is_private: bool
    """Whether the link's field may be absent from the record's public graph."""


class _Clue(NamedTuple):
    """A field that helps to identify the entry that another field links to, such as a maker's birth date."""

    field: Field
    attribute: str
    """The attribute of `Entry` that the field gives: `id`, `born`, `died` or `parent`."""
    decides: bool
    """Whether the field may choose between entries of the same name, and not only cause a warning."""


class FieldLinks:
    """The linking of one field to its authority, which each record's other fields complete and check."""

    def __init__(self, field: Field, mapping: Mapping, entries: EntryNodes) -> None:
        self.field = field
        self._entries = entries
        self._index = entries.index
        fields = mapping.fields
        named = {
            "id": field.entry_id,
            "born": field.entry_born,
            "died": field.entry_died,
            "parent": field.entry_parent,
        }
        self._clues = [_Clue(fields[name], key, True) for key, name in named.items() if name]
        # Unless the mapping asks for it, a private date must not decide what is published.
        self._clues += [
            _Clue(other, key, field.private or not other.private)
            for key, predicate in (("born", BORN), ("died", DIED))
            for other in fields.values()
            if other.of == field.name and predicate in other.predicates and other.name != named[key]
        ]
        is_maker = not field.of and not _MAKER_PROPERTIES.isdisjoint(field.predicates)
        self._dating = [each for each in fields.values() if each.dates_item and is_maker]
        images = mapping.images
        self._restricted = set(images.description if images.restricted else ())
        self._is_private = self._is_hidden(field) or not field.predicates
        self._candidates: Memo[tuple[str, ...], tuple[str, ...]] = Memo(
            lambda labels: self._index.lookup_path(labels, field.join or "-")
        )

    def _is_hidden(self, field: Field) -> bool:
        """Return whether a field is private, or may describe a restricted image."""
        return field.private or not self._restricted.isdisjoint((field.name, field.of, *field.sources))

    def complete(self, columns: dict[str, FieldColumn], faults: list[tuple[Fault, ...]]) -> None:
        """Link the values whose entry the record's other fields identify, and warn of contradictions.

        The field's column is replaced in a batch's `columns`, and each record's warnings are added to `faults`.
        """
        column, rows = columns[self.field.name], range(len(faults))
        changed = {}
        for row in sorted(
            {*chain(*(compress(rows, columns[each.field.name].shown) for each in self._clues))}
        ):
            given = [(clue, Repetitions(columns[clue.field.name].parts(row))) for clue in self._clues]
            old, new = column.parts(row), []
            for typed, path in old:
                clues = [(clue, value) for clue, values in given for value in values.belonging_to(path)]
                typed, found = self._with_clues(typed, clues)
                new.append((typed, path))
                faults[row] += tuple(fault for fault in dict.fromkeys(found) if fault not in faults[row])
            if any(one[0] is not other[0] for one, other in zip(old, new, strict=True)):
                changed[row] = new
        if changed:
            columns[self.field.name] = column.with_parts(changed)
        self._check_births(columns, faults)

    def _with_clues(self, typed: Typed, clues: list[tuple[_Clue, Typed]]) -> tuple[Typed, list[Fault]]:
        """Link the value `typed` to the entry that `clues` identify, if any, and return (value, warnings).

        `clues` has the values of related fields, such as an id or a birth date, from the same repetition.
        """
        entry = before = self._entries.by_term.get(typed[1][0])
        faults = []
        ids = [(clue, value[0]) for clue, value in clues if clue.attribute == "id"]
        # Several ids beside one name cannot be paired with it.
        for clue, id in ids if len(ids) == 1 else ():
            if not (identified := self._index.entry(id)):
                faults.append(self._warning("entry-missing", _NO_SUCH_ID, clue.field, id))
            elif identified is not entry:
                if entry is not None and entry.id not in self._index.lookup(typed[0]):
                    faults.append(self._warning("entry-contradicted", _CONTRADICTS, clue.field, id))
                    continue
                if entry or identified.id not in self._candidates_of(typed):
                    faults.append(name_differs(self.field, typed[0], identified))
                entry = identified
        facts = [(clue, value) for clue, value in clues if clue.attribute != "id"]
        if entry is None and not faults:
            entries = map(self._index.authority.entries.__getitem__, self._candidates_of(typed))
            deciding = [(clue, value) for clue, value in facts if clue.decides]
            fitting = [each for each in entries if self._verdicts(each, deciding) - {None} == {True}]
            entry = fitting[0] if len(fitting) == 1 else None
        if entry is None:
            return typed, faults
        for clue, value in facts:
            if self._agrees(entry, clue.attribute, value) is False:
                own = getattr(entry, clue.attribute)
                own = self._index.authority.entries[own].name if clue.attribute == "parent" else own
                detail = _ENTRY_HAS.format(id=entry.id, value=own)
                faults.append(self._warning("entry-contradicted", _CONTRADICTS, clue.field, value[0], detail))
        if entry is not before:
            nodes = self._entries.nodes[entry.id]
            typed = (typed[0], nodes[0][:1], nodes, (), ())
        return typed, faults

    def _verdicts(self, entry: Entry, clues: list[tuple[_Clue, Typed]]) -> set[bool | None]:
        """Compare `entry` with each of `clues`, and return the set of results.

        A result is True if the clue fits, False if it conflicts, and None if that is unknown.
        """
        return {self._agrees(entry, clue.attribute, value) for clue, value in clues}

    def _agrees(self, entry: Entry, attribute: str, value: Typed) -> bool | None:
        """Return whether a record's `value` fits an entry's `attribute`, or None if either is unknown."""
        if not (own := getattr(entry, attribute)):
            return None
        if attribute == "parent":
            linked = self._entries.by_term.get(value[1][0]) if value[1] else None
            above = (linked.id,) if linked else self._index.lookup(value[0])
            if own not in self._index.authority.entries:
                return None
            return entry.id in above or self._index.is_under(entry.id, above)
        one, other = life_date(own)[1], value[4][0][1] if value[4] else life_date(value[0])[1]
        if one.status != "ok" or other.status != "ok":
            return None
        return not (is_before(one, other) or is_before(other, one))

    def _check_births(self, columns: dict[str, FieldColumn], faults: list[tuple[Fault, ...]]) -> None:
        """Add a warning to `faults` for each record whose dates all end before its maker was born."""
        dating = [(each, dated) for each in self._dating if (dated := columns[each.name].dated)]
        entry_of = self._entries.by_term.get
        for row, terms in enumerate(columns[self.field.name].terms if dating else ()):
            for term in terms:
                if not (entry := entry_of(term)) or not entry.born:
                    continue
                born = life_date(entry.born)[1]
                for field, dated in dating:
                    if not (own := dated[row]):
                        continue
                    if is_before(own[0][1], born) and all(is_before(each, born) for _, each in own):
                        detail = _ENTRY_HAS.format(id=entry.id, value=entry.born)
                        faults[row] += (
                            self._warning("before-birth", _BEFORE_BIRTH, field, own[0][0], detail),
                        )
                    break

    def _warning(
        self, code: str, message: Text, other: Field, value: str, detail: Text | None = None
    ) -> Fault:
        """Return a warning that the field `other` conflicts with this field's link to its authority.

        `value` and `detail` are left out if either field is private or may describe a restricted image.
        """
        text = message.format(
            field=self.field.source_label, other=other.source_label, authority=self.field.authority
        )
        if self._is_hidden(self.field) or self._is_hidden(other):
            value, detail = "", None
        return Fault("warning", code, text, other.source_label, value, detail)

    def _candidates_of(self, typed: Typed) -> tuple[str, ...]:
        """Return the ids of the entries that an unlinked value may mean."""
        if len(typed[2]) == 1:
            return self._candidates[typed[0],]
        return self._candidates[tuple(text_of(about[LABEL][0]) for _, about in typed[2])]

    def unlinked(self, column: FieldColumn, withheld: Sequence[object]) -> Iterator[tuple[int, Unlinked]]:
        """Yield `(record's index, value)` for each value in the field's `column` that links to no entry.

        `withheld` has a true value for each record that is withheld, or is empty if no record is.
        """
        field, ordinary = self.field, {*chain(*column.terms)}.difference(self._entries.by_term)
        for row, terms in enumerate(column.terms if ordinary else ()):
            if not ordinary.isdisjoint(terms):
                is_private = self._is_private or bool(withheld and withheld[row])
                values = {typed[0]: typed for typed, _ in column.parts(row) if typed[1][0] in ordinary}
                for text, typed in values.items():
                    yield (
                        row,
                        Unlinked(field.authority, field.name, text, self._candidates_of(typed), is_private),
                    )

    def linked(self, column: FieldColumn) -> Iterator[tuple[int, LinkedEntry]]:
        """Yield `(record's index, link)` for each value in the field's `column` that links to an entry."""
        for row, terms in enumerate(column.terms):
            for entry in filter(None, map(self._entries.by_term.get, terms)):
                yield row, LinkedEntry(self.field.authority, entry.id, self._is_private)
