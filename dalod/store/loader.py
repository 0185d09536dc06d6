"""Convert, validate and store a source as one collection."""

from __future__ import annotations

import json
import os
import re
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from hashlib import blake2b
from itertools import compress
from pathlib import Path

from dalod import __version__
from dalod.authority.entries import Authority
from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.messages import gettext, verbatim
from dalod.core.position import Position
from dalod.report.run_report import Report
from dalod.run.batches import PreparedBatch
from dalod.run.choices import DEFAULT_BASE
from dalod.run.job import BatchResult
from dalod.run.options import RunOptions, Sources, StrPath, base_of
from dalod.run.product import Product
from dalod.run.run import Run
from dalod.run.target import RunTarget
from dalod.store import authority_tables, change_log
from dalod.store.authority_loads import AuthorityLoad
from dalod.store.authority_uses import UseFinder
from dalod.store.edit_conflicts import EditGuard
from dalod.store.images.bulk import ImageCounts, attach_from_load
from dalod.store.images.source_restrictions import SourceRestrictions
from dalod.store.partial_loads import NEEDS_ID, EmptiedColumns, StoredValues, Updater
from dalod.store.portable_mapping import portable
from dalod.store.quality_summary import QualitySummary
from dalod.store.record_codec import LEAVE, PackedRecord, Packer
from dalod.store.source_holds import SourceHolds
from dalod.store.transaction import RecordState, Transaction

_NOT_WITHDRAWN = Fault(
    "warning",
    "not-withdrawn",
    gettext(
        "Nothing was withdrawn, since some records could not be identified and may be the missing "
        "ones. Mend them, and load again."
    ),
)
_SET_BASE = Fault(
    "info",
    "default-base",
    gettext(
        "This store's IRIs start with {default_base}, for good. "
        "For one that you publish, start anew with --base."
    ).format(default_base=DEFAULT_BASE),
)


@dataclass
class LoadResult:
    """A load's report, with the counts of what it changed in the collection.

    `added + changed + unchanged + kept + withheld + report.rejected == report.read`. So a record that the
    source withholds counts only as `withheld`, though it is stored.
    """

    report: Report
    collection: str
    added: int = 0
    changed: int = 0
    unchanged: int = 0
    withdrawn: int = 0
    kept: int = 0
    """How many records kept an edit made in the workbench, though the source differs."""
    taken_down: int = 0
    """How many records were public before the load, and are withheld after it."""
    images: ImageCounts = field(default_factory=ImageCounts)
    """What happened to the images of `--images`, or to the icons of a DACatalog delivery."""

    @property
    def withheld(self) -> int:
        """How many valid source records the mapping's condition or a mark in the source withholds."""
        return self.report.withheld


def load(
    writing: Transaction,
    source: Sources,
    mapping: StrPath | None,
    replace_all: bool,
    options: RunOptions,
    overwrite_edits: bool = False,
    check_inputs: Callable[[list[str]], None] = lambda names: None,
    *,
    update: bool = False,
    clear_empty: bool = False,
    images: StrPath | None = None,
    is_increment: bool = False,
    replace_authorities: bool = False,
) -> LoadResult:
    """Convert and validate a source, and store the records that pass as one collection.

    With `replace_all`, the collection's records that the source no longer has are withdrawn. `check_inputs`
    gets the names of the files that the run will read, before any record is read. With `update`, a stored
    record keeps the fields that the source lacks, and also those that it leaves empty unless `clear_empty`.
    `images` is a folder of images to attach to the records. `is_increment` is as in `RunTarget`.
    With `replace_authorities`, the mapping's authority files replace the store's lists of the same names.
    """
    if clear_empty and not update:
        raise DalodError(
            gettext("--clear-empty is for --update only. Add --update, or leave the option out.")
        )
    is_new = writing.setting("base") is None
    options = {**options, "base": settle_base(writing, options)}
    if not mapping and not options.get("collection"):
        # Otherwise two sources without mappings would share a collection, and withdraw each other's records.
        options["collection"] = _name_after(source)
    run = Run(source, mapping, "basic", options)
    check_inputs(run.input_files)
    if update and not run.mapping:
        raise DalodError(NEEDS_ID)
    if is_new and options["base"] == DEFAULT_BASE:
        run.report.add_note(_SET_BASE)
    lists = AuthorityLoad(writing, run.collection, replace_authorities)
    authorities = lists.bring_in(run.mapping, run.authorities) if run.mapping else {}
    loader = _Loader(writing, run, authorities, options.get("id"), overwrite_edits, update, clear_empty)
    # With `replace_all`, a stored record that the source lacks is about to be withdrawn.
    target = replace(
        loader.target, has_item=None if replace_all else loader.has_item, is_increment=is_increment
    )
    with closing(run.batches(target)) as batches:
        for prepared, done in batches:
            loader.store_batch(prepared, done)
    result = loader.finish(replace_all)
    for note in lists.finish():
        run.report.add_note(note)
    collection = writing.collection(run.collection)
    result.images = attach_from_load(
        writing, collection, images, run.sources, run.report, options.get("jobs")
    )
    loader.restrictions.finish()
    return result


def settle_base(writing: Transaction, options: RunOptions) -> str:
    """Return the store's base IRI, after setting it from `options` if the store has none yet.

    Raises `DalodError` if `options` gives a base that differs from the store's.
    """
    stored: str | None = writing.setting("base")
    if stored is None:
        writing.put_setting("base", base_of(options))
    elif options.get("base") and base_of(options) != stored:
        message = gettext(
            "this store's IRIs start with {stored}, which cannot change. Leave --base out, or use a new store."
        ).format(stored=stored)
        raise DalodError(message, Position(str(writing.folder)))
    return writing.base


class _Loader:
    """Stores the batches of one run, and tracks which of the collection's records the source still has."""

    def __init__(
        self,
        writing: Transaction,
        run: Run,
        authorities: dict[str, Authority],
        id_field: str | None,
        overwrite_edits: bool,
        update: bool,
        clear_empty: bool,
    ) -> None:
        self._writing = writing
        self._run = run
        name = run.collection
        own_title = run.mapping is not None and run.mapping.name == name
        self._collection = writing.open_collection(
            name, run.mapping.title if own_title and run.mapping else verbatim(name)
        )
        self._result = LoadResult(run.report, name)
        stored = portable(run.mapping, id_field, run.report.shapes) if run.mapping else None
        self._edit_guard = EditGuard(writing, self._collection, run.report, overwrite_edits)
        self._mapping = self._edit_guard.adopt_mapping(stored) if stored else None
        values = run.mapping and StoredValues(writing, self._collection, run.mapping, self._edit_guard.adapt)
        self._updater = Updater(values, clear_empty) if values and update else None
        self._emptied = EmptiedColumns(values) if values and not update and self._collection.stored else None
        can_lift = self._updater.decides_withholding if self._updater else lambda iri: True
        self._holds = SourceHolds(writing, self._collection, can_lift)
        self.restrictions = SourceRestrictions(writing, self._collection, run.mapping, can_lift=not update)
        self._quality = QualitySummary(run.report)
        self._added = self._changed = 0
        """The numbers of records that the change log reports for this load. They include withheld records."""
        self._unidentified = False
        self._count = 0
        self._last_position = writing.last_position(self._collection)
        writing.db.execute("CREATE TEMP TABLE IF NOT EXISTS seen (serial INTEGER PRIMARY KEY, position)")
        writing.db.execute("DELETE FROM seen")
        versions = [authority_tables.version(writing, each) for each in authorities]
        fingerprint = blake2b(json.dumps([__version__, stored, *versions]).encode(), digest_size=16).digest()
        self._uses = (
            UseFinder(run.mapping, writing.base, authorities) if run.mapping and authorities else None
        )
        self.target = RunTarget(
            Product(pack=Packer(fingerprint), keep_withheld=True),
            own_paths=[writing.folder],
            id_key=lambda: writing.id_key(run.report.add_note),
            pack_context=self._stored_digests,
            merge=self._updater.merge if self._updater else None,
            authorities=lambda from_files: authorities,
        )

    def has_item(self, iri: str) -> bool:
        """Return whether the collection has a record with this IRI that is not withdrawn."""
        states = self._writing.record_states(self._collection, [self._collection.key_of(iri)])
        return any(not state.deleted for state in states.values())

    def store_batch(self, prepared: PreparedBatch, done: BatchResult) -> None:
        """Store the new and changed records of one batch."""
        writing, collection, result = self._writing, self._collection, self._result
        tasks = prepared.heads
        keys = self._keys(prepared)
        known = writing.record_states(collection, keys)
        olds = list(map(known.get, keys))
        kept = {
            place
            for place in done.written
            if (old := olds[place])
            and old.edited
            and self._edit_guard.check_reload(old.serial, prepared.records[place], done.withheld[place])
        }
        result.kept += sum(not done.withheld[place] for place in kept)
        packed: list[PackedRecord] = done.packed
        if self._uses:
            packed = [
                each._replace(
                    uses=self._uses.uses(prepared.batch.tasks[each.place], done, each.place, each.graph)
                )
                for each in packed
            ]
        if self._emptied:
            self._emptied.see_names(tasks)
            for each in packed:
                if keys[each.place] in known:
                    self._emptied.see_replaced(tasks[each.place])
        start, self._count = self._count + 1, self._count + len(tasks)
        fresh = [each for each in packed if keys[each.place] not in known]
        rows = [
            (keys[each.place], tasks[each.place].id, self._last_position + start + each.place, each)
            for each in fresh
        ]
        seen = [
            (serial, start + each.place)
            for serial, each in zip(writing.add(collection, self._mapping, rows), fresh, strict=True)
        ]
        # A rejected record is seen too, and so keeps its last good version.
        seen += [(known[key].serial, start + place) for place, key in enumerate(keys) if key in known]
        writing.db.executemany("INSERT OR IGNORE INTO seen VALUES (?, ?)", seen)
        self._added += len(fresh)
        result.added += sum(not each.withheld for each in fresh)
        changed = [(old, tasks[each.place].id, each) for each in packed if (old := olds[each.place])]
        for old, _, each in compress(changed, writing.update(collection, self._mapping, changed)):
            self._added += old.deleted
            self._changed += not old.deleted
            result.added += old.deleted and not each.withheld
            result.changed += not old.deleted and not each.withheld
        self._quality.leave_out(done, self._holds.observe(prepared, done, olds, kept))
        self.restrictions.observe(prepared, done, olds, kept)
        self._unidentified |= any(not task.id for task in tasks)

    def finish(self, replace_all: bool) -> LoadResult:
        """Finish the load, add it to the change log, and return its result.

        With `replace_all`, the records that the source lacks are withdrawn. If the source has the whole
        collection, the records are put in the source's order.
        """
        writing, result, number = self._writing, self._result, self._collection.number
        unseen = (
            "FROM records WHERE collection = ? AND NOT deleted AND serial NOT IN (SELECT serial FROM seen)"
        )
        missing = [serial for (serial,) in writing.db.execute(f"SELECT serial {unseen}", (number,))]
        if replace_all and missing and self._unidentified:
            self._run.report.add_note(_NOT_WITHDRAWN)
        elif replace_all:
            gone = self._edit_guard.withdrawable(missing)
            result.withdrawn = writing.withdraw(self._collection, gone)
            missing = missing if len(gone) < len(missing) else []
        # A source that holds the whole collection gives its order. A part only adds to the end.
        if not missing:
            moved = writing.db.execute(
                "UPDATE records SET position = seen.position FROM seen "
                "WHERE records.serial = seen.serial AND records.position != seen.position"
            )
            if moved.rowcount:
                writing.order_changed()
        if self._mapping:
            self._edit_guard.apply_mapping(self._mapping)
        self._holds.finish()
        if watcher := self._updater or self._emptied:
            for note in watcher.notes():
                self._run.report.add_note(note)
        result.taken_down = self._count_taken_down()
        result.unchanged = result.report.written - result.added - result.changed - result.kept
        if any(counts := (self._added, max(self._changed, result.taken_down), result.withdrawn)):
            change_log.add_entry(writing, "", "load", self._collection, counts=counts)
        writing.set_quality(self._collection, self._quality.as_json(writing.now))
        return result

    def _count_taken_down(self) -> int:
        """Return how many of the collection's records were public before this write, and are now withheld."""
        query = (
            "SELECT count(*) FROM records "
            "WHERE collection = ? AND change = ? AND withheld AND was_public AND NOT deleted"
        )
        writing = self._writing
        return int(writing.db.execute(query, (self._collection.number, writing.last_change())).fetchone()[0])

    def _keys(self, prepared: PreparedBatch) -> list[str]:
        return [self._collection.key_of(task.iri) for task in prepared.heads]

    def _stored_digests(self, prepared: PreparedBatch) -> list[bytes | None]:
        keys = self._keys(prepared)
        known = self._writing.record_states(self._collection, keys)
        return [self._digest(known[key]) if key in known else None for key in keys]

    def _digest(self, known: RecordState) -> bytes | None:
        return LEAVE if known.edited and not self._edit_guard.overwrite else known.digest


def _name_after(source: Sources) -> str:
    """Return a collection name based on the source's first path. An iterator source is never consumed."""
    first = source[0] if isinstance(source, Sequence) and not isinstance(source, str) and source else source
    if not isinstance(first, str | os.PathLike):
        raise DalodError(
            gettext(
                'This source has no file name to give its collection. Give a mapping, or collection="NAME".'
            )
        )
    if first == "-":
        raise DalodError(gettext("Standard input has no name to give its collection. Add --collection NAME."))
    return re.sub(r"[\W_]+", "-", Path(first).resolve().stem).strip("-") or "records"
