"""The first half of a run: read the sources, and prepare their records in batches for the workers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from dalod.core.faults import Fault
from dalod.core.position import Position
from dalod.mapping.aliases import under_own_names
from dalod.mapping.id_key import id_key
from dalod.mapping.identity import Identifier
from dalod.read.pieces import RecordOrPiece
from dalod.read.records import Records
from dalod.read.source import Source
from dalod.run.batches import BatchMaker, Note, PreparedBatch, make_batches
from dalod.run.column_check import ColumnCheck
from dalod.run.executors import Executors
from dalod.run.icon_check import IconCheck
from dalod.run.icon_files import IconFiles
from dalod.run.item_view import item_view
from dalod.run.job import Job
from dalod.run.lookup_tables import fill_from_tables
from dalod.run.options import RunOptions, read_options
from dalod.run.piece_workers import PieceWorkers
from dalod.run.product import Product
from dalod.run.target import RunTarget
from dalod.run.withhold_check import require_withhold_fields


class Intake:
    """Reads one run's sources, identifies their records, and checks their field names and icons.

    What it opens is closed with `stack`.
    """

    records: Records
    """The sources, as far as they have been read. `batches` opens them."""

    def __init__(
        self, job: Job, target: RunTarget, options: RunOptions, executors: Executors, stack: ExitStack
    ) -> None:
        self._job = job
        self._target = target
        self._executors = executors
        self._stack = stack
        self._notes: list[Note] = []
        self._reading = read_options(options, job.mapping, lambda *note: self._notes.append(note))
        if job.product == Product() and options.get("shape_scope") != "graph":
            self._reading = replace(self._reading, item_view=item_view(job.shapes))
        key = cache(target.id_key or partial(id_key, self._note))
        self._identifier = Identifier(job.mapping, options.get("id"), job.collection, job.label, key)
        self._identifier.names_blank_items = job.product.pack is not None
        self._checks_icons = job.product.needs_icon_check and not target.images
        self.columns = ColumnCheck(job.mapping, options.get("id"))

    def batches(
        self, sources: Sequence[Source], tables: dict[str, str], other_files: Iterable[Path]
    ) -> Iterator[PreparedBatch]:
        """Open the sources, and return their batches, which are read as they are asked for.

        `tables` has the file of each look-up table. `other_files` are never read as sources.
        """
        mapping, target = self._job.mapping, self._target
        skip = [*target.own_paths, *other_files]
        if mapping and self._reading.input_format and Path(mapping.file).is_file():
            skip.append(Path(mapping.file))  # A reader of YAML must not take it for records.
        stream = self._stack.enter_context(closing(make_batches(*self._open(sources, tables, skip))))
        checked = self.columns.observe(stream)
        if mapping and (mapping.withhold_fields or mapping.blur_fields) and not target.is_increment:
            checked = require_withhold_fields(checked, mapping)
        return map(self._completed, self._with_icons(checked, skip))

    def take_notes(self) -> list[Note]:
        """Return and forget the findings about the sources that no batch has taken along.

        Reading runs further ahead the more workers there are. So these findings wait for their batch's turn.
        """
        notes, self._notes = self._notes, []
        return notes

    def _open(
        self, sources: Sequence[Source], tables: dict[str, str], skip: list[Path]
    ) -> tuple[Iterable[RecordOrPiece], BatchMaker]:
        """Open the sources. Return what the readers yield, and the maker that turns that into batches."""
        mapping, merge, reading = self._job.mapping, self._target.merge, self._reading
        icons = IconFiles(mapping, self._job.collection) if self._checks_icons else None
        if mapping and (merge or mapping.tables):
            # The stored records and the look-up tables are in this process, so it parses the sources.
            self.records = self._stack.enter_context(Records(sources, reading, skip))
            named = under_own_names(self.records, mapping)
            merged = merge(named, self._identifier) if merge else named
            return fill_from_tables(merged, mapping, tables, reading), BatchMaker(
                self._identifier, None, icons
            )
        maker = BatchMaker(self._identifier, mapping, icons)
        workers = PieceWorkers(self._executors, maker, reading.notify)
        self.records = self._stack.enter_context(Records(sources, replace(reading, workers=workers), skip))
        return self.records.readings(), maker

    def _with_icons(self, stream: Iterator[PreparedBatch], skip: list[Path]) -> Iterator[PreparedBatch]:
        """Return the batches with the icons that `--icons` makes, or else with warnings of missing icon files."""
        job, target = self._job, self._target
        if target.images:
            from dalod.run.icons import Icons

            icons = Icons(target.images, job.mapping, self._identifier, skip)
            return self._stack.enter_context(closing(icons.add_to(stream, self._executors.jobs)))
        if self._checks_icons:
            check = IconCheck(job.product.formats, self.records.has_beside, target.has_file, self._note)
            return map(check.add_warnings, stream)
        return stream

    def _completed(self, prepared: PreparedBatch) -> PreparedBatch:
        """Return a batch with what has been learnt of the sources while it was read."""
        is_writable = not any(pool.has_forbidden for pool in self.records.pools)
        return prepared._replace(
            batch=prepared.batch._replace(is_writable=is_writable), notes=self.take_notes()
        )

    def _note(self, fault: Fault) -> None:
        self._notes.append((Position(""), fault))
