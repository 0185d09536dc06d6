"""Make one pass over the sources: read, lift and validate their records, and fill in the report."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain, islice
from pathlib import Path

from dalod.authority.entries import Authority
from dalod.core.bundled import bundled
from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.mapping.identity import path_segment
from dalod.mapping.load import load_mapping
from dalod.read.library_sources import sort_sources
from dalod.read.records import Records
from dalod.read.source import source_path
from dalod.read.temporary_copies import rereadable
from dalod.report.run_report import Report
from dalod.run.authorities import UnlinkedCount, load_authorities
from dalod.run.batch_step import BatchStep
from dalod.run.batches import Note, PreparedBatch
from dalod.run.direct_writes import DirectWrites
from dalod.run.executors import FEW_INPUTS, Executor, Executors, in_order
from dalod.run.intake import Intake
from dalod.run.item_links import ItemLinkCheck
from dalod.run.job import BatchProcessor, BatchResult, Job
from dalod.run.lookup_tables import table_files
from dalod.run.options import (
    RunOptions,
    Sources,
    StrPath,
    as_paths,
    base_of,
    check_options,
    read_options,
)
from dalod.run.product import Product
from dalod.run.shape_plan import ShapePlan
from dalod.run.target import RunTarget
from dalod.shacl.explain import Explainer
from dalod.shacl.load import load_shapes


class Run:
    """One pass over some sources, which reads their records, turns them into graphs and validates them.

    The constructor loads and checks the mapping, the shapes and the options. Iterating over `batches` then
    does the work, and fills in `report`. With no mapping, sources in an exchange format such as MARC 21 get
    that format's bundled mapping. Earlier results in `output` are not looked at to detect the format.
    """

    def __init__(
        self,
        source: Sources,
        mapping: StrPath | None,
        default_shapes: str,
        options: RunOptions,
        output: StrPath | None = None,
    ) -> None:
        check_options(options)
        self._options = options
        self._executors = Executors(options.get("jobs"), options.get("scheduler"))
        self._executors.start_early(source)
        try:
            self._load(source, mapping, default_shapes, output)
        except BaseException:
            self._executors.close()
            raise

    def _load(
        self, source: Sources, mapping: StrPath | None, default_shapes: str, output: StrPath | None
    ) -> None:
        """Load the mapping and the shapes, and start the report."""
        options = self._options
        self.mapping = load_mapping(as_paths(mapping)[0]) if mapping else None
        names = self._shape_names(default_shapes)
        self.collection = options.get("collection") or (self.mapping.name if self.mapping else "records")
        """The collection's name."""
        self._tables, self._authority_files = table_files(self.mapping, options.get("tables") or {})
        self._minted = False
        self._job = Job(
            mapping=self.mapping,
            collection=base_of(options) + path_segment(self.collection),
            label=self.collection,
            shapes=load_shapes(names),
            per_record=(),
            isolated=(),
            engine=options.get("engine", "auto"),
            strict=options.get("strict", False),
            keep_rejected=options.get("keep_rejected", False),
            include_private=options.get("include_private", False),
            product=Product(),
            base=base_of(options),
        )
        # Last, so that a fault in the mapping or the options takes nothing from the user's iterator.
        self.sources = sort_sources(source)
        self._readable = self.sources
        self._copies = ExitStack()
        weakref.finalize(self, self._copies.close)
        if not mapping and (standard := self._detect_standard(output)):
            self.mapping = load_mapping(standard)
            names = self._shape_names(default_shapes)
            self._job = replace(self._job, mapping=self.mapping, shapes=load_shapes(names))
        self.report = Report(
            tuple(map(str, self.sources)),
            self.mapping.name if self.mapping else "",
            names,
            strict=self._job.strict,
        )

    def _shape_names(self, default: str) -> tuple[str, ...]:
        """Return the names of the shapes to apply: those in the options, or the mapping's, or `default`."""
        return as_paths(self._options.get("shapes") or (self.mapping and self.mapping.shapes) or default)

    def _detect_standard(self, output: StrPath | None) -> str:
        """Return the name of the sources' exchange format, or ''. Pipes and streams are copied first."""
        from dalod.read.exchange.detect import detect_standard

        reading = read_options(self._options, None, lambda position, fault: None)
        self._readable = rereadable(self.sources, self._copies)
        return detect_standard(self._readable, reading, [Path(output)] if output else [])

    @property
    def input_files(self) -> list[str]:
        """The names of all files that the run reads: sources, shapes, tables, authorities and the mapping."""
        shapes = [name for name in self.report.shapes if name not in bundled("shapes")]
        mapping = [self.mapping.file] if self.mapping else []
        return [*filter(None, map(source_path, self.sources)), *shapes, *self._second_files, *mapping]

    @property
    def _second_files(self) -> list[str]:
        """The file names of the mapping's look-up tables, its authorities and their review tables."""
        specs = self.mapping.authorities.values() if self.mapping else ()
        reviewed = [file for spec in specs for file in spec.review]
        return [*self._tables.values(), *self._authority_files.values(), *reviewed]

    @cached_property
    def authorities(self) -> dict[str, Authority]:
        """The mapping's authorities that have a file, and the bundled ones that it uses, by name."""
        if not self.mapping or not (self.mapping.authorities or self.mapping.authority_fields):
            return {}
        reading = read_options(self._options, self.mapping, self.report.add_note_at)
        return load_authorities(self.mapping, self._authority_files, reading)

    @property
    def has_minted_iris(self) -> bool:
        """Whether the run has so far generated any item's IRI, instead of reading it from an RDF source."""
        return self._minted

    def processor(self) -> BatchProcessor:
        """Return a processor that lifts this run's batches in the calling process."""
        return BatchProcessor(replace(self._job, authorities=self.authorities))

    def batches(self, target: RunTarget) -> Generator[tuple[PreparedBatch, BatchResult], None, None]:
        """Read and process the records, and yield each batch with its result, in source order.

        Raise `DalodError` at the end if the run as a whole failed, as when no shape applied to any record.
        """
        options, report = self._options, self.report
        authorities = target.authorities(self.authorities) if target.authorities else self.authorities
        own = {name: load_shapes([shapes]) for name, shapes in target.product.shapes.items()}
        job = replace(self._job, product=target.product, authorities=authorities, format_shapes=own)
        report.shapes = tuple(dict.fromkeys((*report.shapes, *target.product.shapes.values())))
        unlinked = UnlinkedCount(self.mapping, authorities)
        with ExitStack() as stack:
            stack.callback(self._copies.close)
            executors = stack.enter_context(closing(self._executors))
            fields = self.mapping.fields.values() if self.mapping else ()
            executors.plugins |= {each.name for field in fields for each in field.transform if each.plugin}
            intake = Intake(job, target, options, executors, stack)
            stack.callback(lambda: self._add_notes(intake.take_notes()))
            stream = intake.batches(self._readable, self._tables, map(Path, self._second_files))
            records = intake.records
            ahead = list(islice(stream, FEW_INPUTS + 1))
            plan = ShapePlan(
                job.shapes, self.mapping, options.get("shape_scope", "auto"), bool(records.pools)
            )
            job = replace(job, per_record=plan.per_record, isolated=plan.isolated)
            executor = executors.choose(len(ahead))
            stream = chain(_drain(ahead), stream)
            if plan.whole_graph:
                checked = self._check_whole_graph(plan, job, executor, stream, records)
                stream = stack.enter_context(closing(checked))
            if target.pack_context:
                stream = map(partial(_with_context, target.pack_context), stream)
            links = stack.enter_context(closing(ItemLinkCheck(self.mapping, target.has_item)))
            direct = DirectWrites.of(executor, target.open_files, job.product.formats)
            for prepared, (done, results) in in_order(executor, BatchStep(job, bool(direct)), stream):
                if direct:
                    direct.start(done.outputs)
                self._add_notes(prepared.notes)
                links.observe(prepared, done)
                unlinked.observe(done)
                plan.applied |= done.applied
                self._minted = self._minted or any(head.names for head in prepared.heads)
                written = len(done.written) - sum(map(done.withheld.__getitem__, done.written))
                report.add_packed(results, written if job.product != Product() else 0, done.filled)
                if progress := options.get("progress"):
                    progress(report.read, records.fraction_read)
                yield prepared, done
            if direct:
                direct.wait()
            self._add_notes(intake.take_notes())
            if records.errors and not records.files_read:
                raise records.errors[0]
            if not report.read and not plan.applied:
                raise no_records(report.sources, bool(records.pools))
            plan.check(bool(records.pools), report.read > intake.columns.broken)
            for notice in chain(intake.columns.finish(), unlinked.notes()):
                report.add_note(notice)
            for position, warning in links.warnings():
                report.add_note_at(position, warning)

    def _add_notes(self, notes: Iterable[Note]) -> None:
        for note in notes:
            self.report.add_note_at(*note)

    def _check_whole_graph(
        self, plan: ShapePlan, job: Job, executor: Executor, stream: Iterator[PreparedBatch], records: Records
    ) -> Generator[PreparedBatch, None, None]:
        """Read all batches, and run the shapes that need more than one record.

        Then yield the batches, each with the validation results for its records.
        """
        from dalod.run.whole_graph import WholeGraph

        with closing(WholeGraph(job, plan.whole_graph, executor, records.pools)) as whole:
            whole.validate(stream)
            plan.applied |= whole.applied
            explainer = Explainer(job.shapes, None if records.pools else self.mapping)
            for position, result in whole.unplaced():
                self.report.add_note_at(position, explainer.explain(result))
            yield from whole.batches()


def _with_context(context: Callable[[PreparedBatch], object], prepared: PreparedBatch) -> PreparedBatch:
    return prepared._replace(batch=prepared.batch._replace(context=context(prepared)))


def _drain(batches: list[PreparedBatch]) -> Iterator[PreparedBatch]:
    """Yield the batches in a list, removing each from the list so that its memory can be freed."""
    while batches:
        yield batches.pop(0)


def no_records(sources: Sequence[object], rdf: bool) -> DalodError:
    """Return the error for sources in which no record was found."""
    where = Position(", ".join(map(str, sources[:3])))
    if rdf:
        message = gettext(
            "The shapes apply to nothing, since no subject has a dc: or dcterms: property. "
            "Check the file's prefixes."
        )
        return DalodError(message, where)
    message = gettext(
        "No records were found. Check that this is the right file, or say where they are (--sheet, "
        "--header, --records)."
    ).or_in_browser(
        gettext(
            "No records were found. Check that this is the right file, or say where they are under "
            "“Sheet” and “Header row”."
        )
    )
    return DalodError(message, where)
