"""Merge an uploaded row with its stored record, and find where the row would undo somebody's later edit.

A field or a repeating group is taken whole from either the row or the record, since each of them may have
added a different second maker.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from dalod.core.field_names import fold
from dalod.core.records import Cell
from dalod.output.source_table import with_own_paths
from dalod.store import change_log
from dalod.store.change_log import LogEntry
from dalod.store.source_values import SourceValues, differing, merge_values, trimmed
from dalod.store.staff_records import StoredRecord
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.form_values import repeating_groups
from dalod.workbench.records import last_values
from dalod.workbench.row_versions import RowVersion, address_hash, comparable, row_digest
from dalod.workbench.specification.value_migration import migrate_old_values


class MergeConflict(NamedTuple):
    """A change to a stored record that an uploaded row would undo."""

    fields: list[str]
    """The fields in which the row and the record disagree. It is empty if the record was deleted."""
    entry: LogEntry | None
    """The log entry that says who made the change and when, or None if that is not known."""
    overwritten: SourceValues
    """The values that the record gets if the user chooses the file's version."""


class Merged(NamedTuple):
    """The result of merging a row: the stored record if any, its merged values, and any conflict."""

    old: StoredRecord | None
    values: SourceValues
    conflict: MergeConflict | None = None


class Merger:
    """Merges the rows of one uploaded file with a collection's records.

    `columns` has a cell for each of the file's columns, at the column's repetition path. With `clear`, an
    empty cell erases the stored value even in a row that has no version.
    """

    def __init__(self, context: CollectionContext, columns: SourceValues, clear: bool) -> None:
        self._context = context
        self._cleared = set(map(fold, columns)) if clear else set()
        self.columns_since = cache(lambda since: migrate_old_values(context, columns, since))
        """A cached function that returns the file's columns under their current field names.

        Its argument is the number of the change log's latest entry when the file was downloaded.
        """
        self._entries_since = cache(
            lambda since: change_log.collection_entries_after(context.view, context.collection, since)
        )
        self._undoes_an_import = cache(self._is_undo_of_import)

    def downloaded(self, version: RowVersion) -> tuple[StoredRecord, SourceValues] | None:
        """Return the record that a row was downloaded from, and the record's values at that time.

        The values come from the change log. Return None if the row came from another collection or store.
        """
        context = self._context
        if (record := context.find(version.serial)) is None:
            return None
        later = change_log.of_record(context.view, record.serial, after=version.since)
        first = next((entry for entry in later if entry.before), None)
        base = migrate_old_values(context, first.before, first.number) if first else record.values
        if version.address != address_hash(context, record.key):
            (key,) = context.stored_mapping.identify([base], context.id_key)
            if version.address != address_hash(context, key):
                return None
        return record, base

    def three_ways(
        self, version: RowVersion, given: SourceValues, old: StoredRecord, base: SourceValues
    ) -> Merged:
        """Merge the edits in the downloaded row `given` into the stored record `old`.

        `base` has the record's values at the time of the download.
        """
        context = self._context
        if not old.deleted and row_digest(context, given) == version.digest:
            return Merged(old, old.values)
        given = migrate_old_values(context, given, version.since)
        since = self._entries_since(version.since)
        loads = [entry for entry in since if entry.action == "load"]
        # A load logs no values, so after one the row's own edits cannot be told from what the load changed.
        is_known = row_digest(context, base) == version.digest or bool(since and not loads)
        if not is_known and not old.deleted:
            base = old.values
        edits = self._edits(base, given, self.columns_since(version.since))
        mine = with_fields_of(base, edits, edits)
        if old.deleted:
            return Merged(
                old, {}, MergeConflict([], self._deletion(old) or next(reversed(loads), None), mine)
            )
        changed = differing(base, old.values) if is_known else list(edits)
        if not changed:
            return Merged(old, mine)
        group_of = repeating_groups(context.form, base, mine, old.values)
        taken = with_their_groups(edits, group_of)
        contested = taken & with_their_groups(changed, group_of)
        overwritten = with_fields_of(old.values, mine, taken)
        kept = with_fields_of(overwritten, old.values, contested)
        if not (fields := _disagreeing(kept, overwritten)):
            return Merged(old, kept)
        later = change_log.of_record(context.view, old.serial, after=version.since)
        blamed = [entry for entry in later if contested.intersection(differing(*self._sides(entry)))]
        entry = next(reversed(blamed if is_known else loads), None)
        return Merged(old, kept, MergeConflict(fields, entry, overwritten))

    def by_key(self, given: SourceValues, old: StoredRecord | None) -> Merged:
        """Merge a row that has no version cell into `old`, the stored or deleted record with the same key.

        The result has a conflict if the row would bring back a value that somebody replaced, according to the
        change log.
        """
        if old is None:
            return Merged(None, given)
        context = self._context
        if old.deleted:
            entry = self._deletion(old)
            if not old.edited or (entry and self._undoes_an_import(entry.operation)):
                return Merged(None, given)
            return Merged(old, {}, MergeConflict([], entry, last_values(context, old) | given))
        group_of = repeating_groups(context.form, old.values, given)
        merged = merge_values(old.values, given, self._cleared, group_of)
        changing = _disagreeing(
            context.form.without_automatic(old.values), context.form.without_automatic(merged)
        )
        reverted: dict[str, LogEntry] = {}
        for entry in change_log.of_record(context.view, old.serial) if changing else ():
            if entry.before and entry.after and entry.user and not self._undoes_an_import(entry.operation):
                before, after = self._sides(entry)
                for name in changing:
                    if _brings_back(*(each.get(name, ()) for each in (merged, old.values, before, after))):
                        reverted[name] = entry
        if not reverted:
            return Merged(old, merged)
        kept = with_fields_of(merged, old.values, with_their_groups(reverted, group_of))
        latest = max(reverted.values(), key=lambda entry: entry.number)
        return Merged(old, kept, MergeConflict(_disagreeing(kept, merged), latest, merged))

    def _edits(self, base: SourceValues, given: SourceValues, columns: SourceValues) -> SourceValues:
        """Return the new cells of each field that the row `given` has edited. A cleared field has no cells.

        A value of `base` stays if the file lacks its column, and an edited value keeps its language.
        """
        edits = {}
        inputs = self._context.form.inputs
        for name in (name for name in columns if name not in inputs or not inputs[name].automatic):
            had, typed = with_own_paths(base.get(name, ())), given.get(name, ())
            if had == typed:
                continue
            paths = {trimmed(path) for _, path, _ in columns[name]}
            languages = {trimmed(path): language for _, path, language in had}
            cells = [cell for cell in had if trimmed(cell[1]) not in paths]
            cells += [(text, path, tag or languages.get(trimmed(path), "")) for text, path, tag in typed]
            if comparable(cells) != comparable(had):
                edits[name] = tuple(sorted(cells, key=lambda cell: cell[1]))
        return edits

    def _sides(self, entry: LogEntry) -> tuple[SourceValues, SourceValues]:
        """Return a record's values before and after a log entry, under the fields' current names."""
        before, after = (
            migrate_old_values(self._context, each, entry.number) for each in (entry.before, entry.after)
        )
        return before, after

    def _deletion(self, tombstone: StoredRecord) -> LogEntry | None:
        """Return the log entry of a record's deletion, or None if a load withdrew it or its key was changed."""
        entry = change_log.latest_of_record(self._context.view, tombstone.serial)
        return entry if entry and entry.action == "delete" else None

    def _is_undo_of_import(self, operation: int | None) -> bool:
        """Return whether the operation with this log number undid an import.

        If so, importing the same values again does not conflict with anybody's edit.
        """
        entry = change_log.operation_with_number(self._context.view, operation)
        return bool(entry and entry.detail.get("of") == "import" and not entry.detail["redo"])


def with_their_groups(names: Iterable[str], group_of: dict[str, str]) -> set[str]:
    """Return field names together with the other fields of their repeating groups, which `group_of` gives."""
    found = set(names)
    groups = {group_of[name] for name in found if name in group_of}
    return found | {name for name, group in group_of.items() if group in groups}


def with_fields_of(values: SourceValues, source: SourceValues, names: Iterable[str]) -> SourceValues:
    """Return `values` with the fields in `names` as they are in `source`."""
    found = values | {name: source.get(name, ()) for name in sorted(names)}
    return {name: cells for name, cells in found.items() if cells}


def _disagreeing(one: SourceValues, other: SourceValues) -> list[str]:
    """Return the names of the fields that differ in more than the details that a spreadsheet may alter."""
    return [
        name
        for name in differing(one, other)
        if comparable(one.get(name, ())) != comparable(other.get(name, ()))
    ]


def _brings_back(*versions: tuple[Cell, ...]) -> bool:
    """Return whether an import would undo a logged edit of one field, or of one of the field's repetitions.

    `versions` are the field's cells after the import, now, before the edit and after the edit.
    """
    merged, now, before, after = (set(comparable(cells)) for cells in versions)
    return before != after and (merged == before or bool((merged - now) & (before - after)))
