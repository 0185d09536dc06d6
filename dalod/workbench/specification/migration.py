"""Preview a new specification on every record, apply it in one write, and undo it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from hashlib import blake2b
from typing import NamedTuple

from dalod.core.field_names import fold
from dalod.core.item import Item
from dalod.core.messages import Text, legacy_pair
from dalod.core.terms import Nodes
from dalod.mapping.nested_private import without_newly_private_text
from dalod.store import change_log, edits, staff_records
from dalod.store import edits as editing
from dalod.store.portable_mapping import MappingDocument, Portable
from dalod.store.record_codec import unpack_graph
from dalod.store.source_values import Values
from dalod.store.staff_records import StoredRecord
from dalod.store.stored_mapping import CheckedRecord, StoredMapping, prepare_mapping, stored_mapping
from dalod.store.transaction import Transaction
from dalod.workbench import records
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.specification.revision import EditRefused, Revision, spelled_out
from dalod.workbench.specification.value_migration import Step, carried, reversal

_EXAMPLES = 3


class Migration(NamedTuple):
    portable: Portable
    carry: list[Step]
    said: list[Text]

    @classmethod
    def of(cls, revision: Revision) -> Migration:
        return cls(revision.portable(), revision.carry, revision.said)

    def mark(self, desk: CollectionContext) -> str:
        """Tells whether what is applied is what was previewed."""
        return blake2b(repr((desk.mapping_number, self)).encode(), digest_size=8).hexdigest()


class ChangedRecord(NamedTuple):
    title: str
    elements: list[tuple[str, list[str], list[str]]]
    """The Dublin Core elements that change, before and after."""


@dataclass
class Preview:
    made_public: list[str]
    made_private: list[str]
    carried: int = 0
    """How many have a value that is moved or renamed."""
    republished: int = 0
    readdressed: int = 0
    failing: Counter[Text] = field(default_factory=Counter)
    examples: list[ChangedRecord] = field(default_factory=list)


def undoing(desk: CollectionContext, entry: change_log.LogEntry) -> Migration:
    if not can_be_undone(desk, entry):
        raise EditRefused(
            "The specification has changed since. Undo the later changes first.",
            "規格之後又有異動，請先復原較晚的修改。",
        )
    said = [legacy_pair(f"Undo: {english}", f"復原：{chinese}") for english, chinese in entry.sentences]
    return Migration(
        stored_mapping(desk.view, entry.detail["old"]), reversal(entry.detail.get("carry", ())), said
    )


def can_be_undone(desk: CollectionContext, entry: change_log.LogEntry) -> bool:
    return (
        entry.collection == desk.collection.number
        and entry.detail.get("new") == desk.mapping_number
        and bool(entry.detail.get("old"))
    )


def preview(desk: CollectionContext, migration: Migration) -> Preview:
    lifting = prepare_mapping(migration.portable, desk.collection)
    renamed = [step for step in migration.carry if "fields" not in step]
    was_private = carried(
        {name: () for name, each in desk.form.inputs.items() if each.field.private}, renamed
    )
    was_public = carried(
        {name: () for name, each in desk.form.inputs.items() if not each.field.private}, renamed
    )
    now = [lifting.mapping.fields[name] for name in lifting.mapping.source_fields]
    found = Preview([], [each.name for each in now if each.private and each.name in was_public])
    filled: set[str] = set()
    for batch in _affected(desk, lifting, migration):
        values = [_migrated(desk, lifting, migration, each.values) for each in batch]
        for old, new in zip(
            batch, lifting.check(values, desk.id_key, [each.id for each in batch]), strict=True
        ):
            _count(found, desk, old, new)
            filled.update(new.values)
    # A field that comes back brings the values that it kept, which may have been private.
    found.made_public = [
        each.name
        for each in now
        if not each.private
        and each.name not in was_public
        and (each.name in was_private or each.name in filled)
    ]
    return found


def apply(
    writing: Transaction, desk: CollectionContext, user: str, migration: Migration, action: change_log.Action
) -> None:
    collection = desk.collection
    lifting = prepare_mapping(migration.portable, collection)
    number = writing.save_mapping(migration.portable)
    if _has_private_key(lifting) != _has_private_key(desk.lifting):
        _keep_deleted(writing, desk, lifting, migration)
    for batch in _affected(desk, lifting, migration):
        editing.lift_again(writing, collection, lifting, batch, partial(_migrated, desk, lifting, migration))
    if lifting.mapping.title != desk.mapping.title:
        writing.open_collection(collection.name, lifting.mapping.title)
    writing.set_mapping(collection, number, edited=True)
    change_log.add_entry(
        writing,
        user,
        action,
        collection,
        old=desk.mapping_number,
        new=number,
        carry=migration.carry,
        said=migration.said,
    )


def dublin_core(graph: Nodes) -> dict[str, list[str]]:
    return Item(next(iter(graph)), graph).dc


def _migrated(
    desk: CollectionContext, lifting: StoredMapping, migration: Migration, values: Values
) -> Values:
    moved = carried(values, migration.carry, strict=True)
    return without_newly_private_text(moved, desk.mapping, lifting.mapping)


def _has_private_key(lifting: StoredMapping) -> bool:
    mapping = lifting.mapping
    return any(mapping.fields[name].private for name in (mapping.id.shown if mapping.id else ()))


def _keep_deleted(
    writing: Transaction, desk: CollectionContext, lifting: StoredMapping, migration: Migration
) -> None:
    """A record that was deleted here gets its new key too, or the next load would bring it back."""
    for old in staff_records.edited(desk.view, desk.collection, deleted=True):
        values = records.last_values(desk, old)
        if desk.lifting.identify([values], desk.id_key) == [old.key]:
            (new,) = lifting.check([carried(values, migration.carry)], desk.id_key)
            edits.change_key(writing, desk.collection, old, new)


def _affected(
    desk: CollectionContext, lifting: StoredMapping, migration: Migration
) -> Iterator[list[StoredRecord]]:
    """Every record, unless only terms or the form change: then those that have one of the terms."""
    only_terms = bool(migration.carry) and all("fields" in step for step in migration.carry)
    if not only_terms and _without_lists(desk.lifting) != _without_lists(lifting):
        return desk.batches()
    spellings: dict[str, set[str]] = {}
    for name, one in desk.mapping.fields.items():
        before, after = one.concepts, lifting.mapping.fields[name].concepts
        if changed := {text for text in {*before, *after} if before.get(text) != after.get(text)}:
            spellings[name] = changed
    inputs = [each for each in desk.form.inputs.values() if each.carrier.name in spellings]
    fields = [each for one in inputs for each in (one.field, one.carrier)]
    # A term may come from a look-up or a template, and not stand in the record as it is.
    if len(inputs) != len(spellings) or any(each.lookup or each.replace or each.otherwise for each in fields):
        return desk.batches()

    def has_a_term(record: StoredRecord) -> bool:
        return any(
            fold(piece) in spellings[each.carrier.name]
            for each in inputs
            for cell in record.values.get(each.name, ())
            for piece in each.pieces(cell[0])
        )

    return filter(None, (list(filter(has_a_term, batch)) for batch in (desk.batches() if inputs else ())))


def _without_lists(lifting: StoredMapping) -> MappingDocument:
    return spelled_out(lifting) | dict.fromkeys(("form", "code_lists", "title"))


def _count(found: Preview, desk: CollectionContext, old: StoredRecord, new: CheckedRecord) -> None:
    before = unpack_graph(old.graph or b"")
    found.carried += old.values != new.values
    found.republished += before != new.graph
    found.readdressed += old.key != new.key
    found.failing.update({fault.message for fault in new.faults if fault.severity == "error"})
    if len(found.examples) < _EXAMPLES and (one := dublin_core(before)) != (other := dublin_core(new.graph)):
        changed = [
            (name, one.get(name, []), other.get(name, []))
            for name in {**one, **other}
            if one.get(name) != other.get(name)
        ]
        found.examples.append(ChangedRecord(desk.form.title_of(old.values), changed))
