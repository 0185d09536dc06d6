"""Preview, apply and undo a change to a collection's specification (its mapping), and update the records.

A change is applied in one transaction.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from hashlib import blake2b
from typing import NamedTuple

from dalod.core.field_names import fold
from dalod.core.item import Item
from dalod.core.messages import Text, gettext
from dalod.core.terms import Nodes
from dalod.mapping.field import FIELD_OPTIONS, Field
from dalod.mapping.nested_private import without_newly_private_text
from dalod.store import change_log, edits, staff_records
from dalod.store.graph_codec import unpack_graph
from dalod.store.holds import Hold
from dalod.store.portable_mapping import MappingDocument, Portable
from dalod.store.record_codec import is_withheld
from dalod.store.source_values import SourceValues
from dalod.store.staff_records import StoredRecord
from dalod.store.stored_mapping import CheckedRecord, StoredMapping, prepare_mapping, stored_mapping
from dalod.store.transaction import Transaction
from dalod.workbench import records
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.specification.chosen_entries import id_removals
from dalod.workbench.specification.revision import EditRefused, Revision, expanded_document
from dalod.workbench.specification.value_migration import ValueStep, migrate_values, reverse_steps

_EXAMPLES = 3
_KEEP_SPELLING = ("split", "nulls", "codes", "gather")
"""The field options that process a value without changing how a code-list term in it is spelled."""


class Migration(NamedTuple):
    """A change to a collection's mapping, ready to preview or apply.

    `portable` is the new mapping, `value_steps` are the renames to make in the records' values, and
    `descriptions` has a sentence for each edit.
    """

    portable: Portable
    value_steps: list[ValueStep]
    descriptions: list[Text]

    @classmethod
    def of(cls, revision: Revision) -> Migration:
        """Return the migration that applies the edits made in `revision`."""
        plan = cls(revision.portable(), revision.value_steps, revision.descriptions)
        return plan.with_id_removals(revision.context)

    def with_id_removals(self, context: CollectionContext) -> Migration:
        """Return this migration, extended to turn `NAME [ID]` into `NAME` in fields that lose their authority."""
        removals = list(id_removals(context, self.portable, self.value_steps))
        return self._replace(
            value_steps=[*self.value_steps, *(step for step, _ in removals)],
            descriptions=[*self.descriptions, *(sentence for _, sentence in removals)],
        )

    def fingerprint(self, context: CollectionContext) -> str:
        """Return a hash of this migration and the current mapping's number, to detect an outdated preview."""
        return blake2b(repr((context.mapping_number, self)).encode(), digest_size=8).hexdigest()


class ChangedRecord(NamedTuple):
    """A record whose Dublin Core a migration would change, shown as an example in the migration's preview."""

    title: str
    elements: list[tuple[str, list[str], list[str]]]
    """A tuple for each Dublin Core element that changes: its name, its old values and its new values."""


@dataclass
class Preview:
    """What a migration would do to a collection: the fields whose privacy changes, counts and examples."""

    made_public: list[str]
    made_private: list[str]
    migrated: int = 0
    """The number of records whose source values the migration changes, as by renaming a field or term."""
    republished: int = 0
    """The number of records whose public graph changes."""
    readdressed: int = 0
    """The number of records whose permanent link changes."""
    withheld: int = 0
    """The number of public records that the migration withholds."""
    published: int = 0
    """The number of withheld records that the migration makes public."""
    failing: Counter[Text] = field(default_factory=Counter)
    """The number of records that would have each error after the migration, by error message."""
    examples: list[ChangedRecord] = field(default_factory=list)


def plan_undo(context: CollectionContext, entry: change_log.LogEntry) -> Migration:
    """Return the migration that undoes the specification change logged in `entry`.

    Raise `EditRefused` if the specification has changed again since.
    """
    if not can_be_undone(context, entry):
        raise EditRefused(gettext("The specification has changed since. Undo the later changes first."))
    descriptions = [gettext("Undo: {change}").format(change=sentence) for sentence in entry.sentences]
    return Migration(
        stored_mapping(context.view, entry.detail["old"]),
        reverse_steps(entry.detail.get("carry", ())),
        descriptions,
    ).with_id_removals(context)


def can_be_undone(context: CollectionContext, entry: change_log.LogEntry) -> bool:
    """Return whether `entry` logs a change from an earlier specification to the collection's current one."""
    return (
        entry.collection == context.collection.number
        and entry.detail.get("new") == context.mapping_number
        and bool(entry.detail.get("old"))
    )


def preview(context: CollectionContext, migration: Migration) -> Preview:
    """Return what a migration would change, by converting the affected records without saving them."""
    prepared = prepare_mapping(migration.portable, context.collection, context.view)
    renamed = [step for step in migration.value_steps if "fields" not in step]
    was_private = migrate_values(
        {name: () for name, each in context.form.inputs.items() if each.field.private}, renamed
    )
    was_public = migrate_values(
        {name: () for name, each in context.form.inputs.items() if not each.field.private}, renamed
    )
    source_fields = [prepared.mapping.fields[name] for name in prepared.mapping.source_fields]
    result = Preview([], [each.name for each in source_fields if each.private and each.name in was_public])
    filled: set[str] = set()
    for batch in _affected_batches(context, prepared, migration):
        values = [_migrated_values(context, prepared, migration, each.values) for each in batch]
        for old, new in zip(
            batch, prepared.check(values, context.id_key, [each.id for each in batch]), strict=True
        ):
            _add_to_preview(result, context, old, new)
            filled.update(new.values)
    # A field that comes back brings the values that it kept, which may have been private.
    result.made_public = [
        each.name
        for each in source_fields
        if not each.private
        and each.name not in was_public
        and (each.name in was_private or each.name in filled)
    ]
    return result


def apply(
    transaction: Transaction,
    context: CollectionContext,
    user: str,
    migration: Migration,
    action: change_log.Action,
) -> None:
    """Save a migration's new mapping, convert the records that it affects again, and log the change."""
    collection = context.collection
    prepared = prepare_mapping(migration.portable, collection, transaction)
    number = transaction.save_mapping(migration.portable)
    if _has_private_key(prepared) != _has_private_key(context.stored_mapping):
        _rekey_deleted(transaction, context, prepared, migration)
    for batch in _affected_batches(context, prepared, migration):
        edits.lift_again(
            transaction, collection, prepared, batch, partial(_migrated_values, context, prepared, migration)
        )
    if prepared.mapping.title != context.mapping.title:
        transaction.open_collection(collection.name, prepared.mapping.title)
    transaction.set_mapping(collection, number, edited=True)
    change_log.add_entry(
        transaction,
        user,
        action,
        collection,
        old=context.mapping_number,
        new=number,
        carry=migration.value_steps,
        said=migration.descriptions,
    )


def dublin_core(graph: Nodes) -> dict[str, list[str]]:
    """Return the values of each Dublin Core element in one record's graph."""
    return Item(next(iter(graph)), graph).dc


def _migrated_values(
    context: CollectionContext, prepared: StoredMapping, migration: Migration, values: SourceValues
) -> SourceValues:
    """Return a record's values with the migration's field and term renames applied.

    Text of a field that becomes private is also removed from the public fields that it was nested in.
    """
    moved = migrate_values(values, migration.value_steps, strict=True)
    return without_newly_private_text(moved, context.mapping, prepared.mapping)


def _has_private_key(prepared: StoredMapping) -> bool:
    """Return whether a mapping builds its record ids from any private field."""
    mapping = prepared.mapping
    return any(mapping.fields[name].private for name in (mapping.id.shown if mapping.id else ()))


def _rekey_deleted(
    transaction: Transaction, context: CollectionContext, prepared: StoredMapping, migration: Migration
) -> None:
    """Give the records that were deleted in the workbench the keys that they have under the new mapping.

    Otherwise the next load would not recognise them, and would add them again.
    """
    for old in staff_records.edited(context.view, context.collection, deleted=True):
        values = records.last_values(context, old)
        if context.stored_mapping.identify([values], context.id_key) == [old.key]:
            (new,) = prepared.check([migrate_values(values, migration.value_steps)], context.id_key)
            edits.change_key(transaction, context.collection, old, new)


def _affected_batches(
    context: CollectionContext, prepared: StoredMapping, migration: Migration
) -> Iterator[list[StoredRecord]]:
    """Return the records that a migration must convert again, in batches.

    Usually that is every record. If only code lists, form options or the title change, it is just the records
    that use a changed term, provided that the term can be found in the records' text.
    """
    renamed_terms = sum("fields" in step for step in migration.value_steps)
    only_terms = 0 < renamed_terms == len(migration.descriptions)
    if not only_terms and _conversion_settings(context.stored_mapping) != _conversion_settings(prepared):
        return context.batches()
    spellings: dict[str, set[str]] = {}
    for name, one in context.mapping.fields.items():
        before, after = one.concepts, prepared.mapping.fields[name].concepts
        if changed := {text for text in {*before, *after} if before.get(text) != after.get(text)}:
            spellings[name] = changed
    inputs = [each for each in context.form.inputs.values() if each.type_field.name in spellings]
    fields = [each for one in inputs for each in (one.field, one.type_field)]
    # A term that comes from a template, a look-up or a transform cannot be found in the record's text.
    if len(inputs) != len(spellings) or any(map(_may_respell, fields)):
        return context.batches()

    def has_a_term(record: StoredRecord) -> bool:
        return any(
            fold(piece) in spellings[each.type_field.name]
            for each in inputs
            for cell in record.values.get(each.name, ())
            for piece in each.pieces(cell[0])
        )

    return filter(None, (list(filter(has_a_term, batch)) for batch in (context.batches() if inputs else ())))


def _may_respell(field: Field) -> bool:
    """Return whether a field has an option, such as a look-up, that can respell the source's text."""
    plain = Field(field.name, field.position)
    return any(
        getattr(field, key) != getattr(plain, key)
        for key, option in FIELD_OPTIONS.items()
        if option.in_report and key not in _KEEP_SPELLING and (not option.types or field.type in option.types)
    )


def _conversion_settings(prepared: StoredMapping) -> MappingDocument:
    """Return a mapping's YAML data with `form`, `code_lists` and `title` set to None.

    Comparing the results for two mappings shows whether anything else differs.
    """
    return expanded_document(prepared) | dict.fromkeys(("form", "code_lists", "title"))


def _add_to_preview(
    result: Preview, context: CollectionContext, old: StoredRecord, new: CheckedRecord
) -> None:
    """Add the differences between a record's `old` and `new` versions to the counts in the preview `result`.

    If the record's Dublin Core changes and the preview has too few examples, add the record as an example.
    """
    before = unpack_graph(old.graph or b"")
    result.migrated += old.values != new.values
    result.republished += before != new.graph
    stays_back = is_withheld(new.graph) or bool(Hold(old.withheld) & ~Hold.BY_RULE)
    result.withheld += stays_back and not old.withheld
    result.published += bool(old.withheld) and not stays_back
    result.readdressed += old.key != new.key
    result.failing.update({fault.message for fault in new.faults if fault.severity == "error"})
    if len(result.examples) < _EXAMPLES and (one := dublin_core(before)) != (other := dublin_core(new.graph)):
        changed = [
            (name, one.get(name, []), other.get(name, []))
            for name in {**one, **other}
            if one.get(name) != other.get(name)
        ]
        result.examples.append(ChangedRecord(context.form.title_of(old.values), changed))
