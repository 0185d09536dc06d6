"""One pass over the sources, from reading to the final account."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Collection, Generator, Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import cache
from itertools import chain, islice
from pathlib import Path

from dalod.mapping.aliases import under_own_names
from dalod.mapping.identity import Identifier, path_segment
from dalod.mapping.key import id_key
from dalod.mapping.load import load_mapping
from dalod.model import DalodError, Fault, Position, SourceRecord, Text
from dalod.read.records import Records
from dalod.report.tally import Entry, Report
from dalod.run.batches import Prepared, prepare
from dalod.run.executors import Executor, InProcess, Pool, available_cores
from dalod.run.fit import Fit
from dalod.run.icon_check import IconCheck
from dalod.run.job import Done, Job, Processor
from dalod.run.options import Options, StrPath, as_paths, base_of, check_options, now, read_options
from dalod.run.plan import ShapePlan
from dalod.run.tables import joined, table_files
from dalod.shacl.explain import Explainer
from dalod.shacl.load import load_shapes
from dalod.write.writer import Settings

_BATCHES_ALONE = 6
"""Up to this many batches, starting workers would cost more than it saves."""


class Run:
    """Loads and checks the mapping, the shapes and the options at once. `batches` then does the work."""

    def __init__(
        self, sources: tuple[str, ...], mapping: StrPath | None, default_shapes: str, options: Options
    ) -> None:
        check_options(options)
        if not sources:
            raise DalodError("No source is given. Name a file, a folder or a zip, or - for standard input.")
        self._options = options
        self.mapping = load_mapping(as_paths(mapping)[0]) if mapping else None
        names = as_paths(options.get("shapes") or (self.mapping and self.mapping.shapes) or default_shapes)
        self.report = Report(sources, self.mapping.name if self.mapping else "", names)
        self.report.strict = options.get("strict", False)
        self.tables = table_files(self.mapping, options.get("tables") or {})
        self.images = ""
        """The folder to make icons from."""
        self.in_output: Callable[[str], bool] | None = None
        """Whether the output's folder has a file of this name. None where the output has no path."""
        self.key: Callable[[], bytes] = lambda: id_key(self.note)
        self.amend: Callable[[Prepared], Prepared] = lambda prepared: prepared
        """The last word on a batch before it is processed."""
        self.minted = False
        """Whether any item got its IRI from this run, and not from its source."""
        self._name = options.get("collection") or (self.mapping.name if self.mapping else "records")
        self.job = Job(
            mapping=self.mapping,
            collection=base_of(options) + path_segment(self._name),
            label=self._name,
            shapes=load_shapes(names),
            per_record=(),
            isolated=(),
            engine=options.get("engine", "auto"),
            strict=self.report.strict,
            keep_rejected=options.get("keep_rejected", False),
            include_private=options.get("include_private", False),
            settings=Settings(now().date().isoformat()),
        )

    def note(self, fault: Fault) -> None:
        self.report._note(Position(""), fault)

    def batches(self, skip: Collection[Path] = ()) -> Generator[tuple[Prepared, Done], None, None]:
        """Each batch with its result, in source order. Raises at the end if the run as a whole is unsound."""
        options, report = self._options, self.report
        identifier = Identifier(
            self.mapping, options.get("id"), self.job.collection, self._name, cache(self.key)
        )
        identifier.names_blank_items = self.job.pack is not None
        fit = Fit(self.mapping, options.get("id"))
        with ExitStack() as stack:
            reading = read_options(options, self.mapping, report._note)
            skip = [*skip, *map(Path, self.tables.values())]
            records = stack.enter_context(Records(report.sources, reading, skip))
            filled: Iterable[SourceRecord] = records
            if self.mapping:
                filled = joined(under_own_names(records, self.mapping), self.mapping, self.tables, reading)
            stream = fit.watch(stack.enter_context(closing(prepare(filled, identifier))))
            if self.images:
                from dalod.run.icons import Icons

                icons = Icons(self.images, self.mapping, identifier, skip)
                stream = stack.enter_context(
                    closing(icons.add_to(stream, options.get("jobs") or available_cores()))
                )
            # A store keeps no files, and Simple DC has no icon.
            elif not self.job.pack and self.job.formats != ("dc",):
                check = IconCheck(self.job, records.has_beside, self.in_output, self.note)
                stream = map(check.add_warnings, stream)
            ahead = list(islice(stream, _BATCHES_ALONE + 1))
            plan = ShapePlan(
                self.job.shapes, self.mapping, options.get("shape_scope", "auto"), bool(records.pools)
            )
            job = replace(self.job, per_record=plan.per_record, isolated=plan.isolated)
            small = len(ahead) <= _BATCHES_ALONE
            stream = chain(_drain(ahead), stream)
            if plan.whole_graph:
                stream = iter(self._settle(plan, job, stream, records))
            executor = stack.enter_context(closing(self._executor(job, small)))
            for prepared, done in _in_order(executor, map(self.amend, stream)):
                plan.applied |= done.applied
                self._account(prepared, done)
                if progress := options.get("progress"):
                    progress(report.read, records.fraction_read)
                yield prepared, done
            if records.errors and not records.files_read:
                raise records.errors[0]
            if not report.read and not plan.applied:
                raise no_records(report.sources, bool(records.pools))
            plan.check(bool(records.pools), report.read > fit.broken)
            for notice in fit.finish():
                self.note(notice)

    def _executor(self, job: Job, small: bool) -> Executor:
        if address := self._options.get("scheduler"):
            from dalod.run.cluster import Cluster

            return Cluster(job, address)
        size = self._options.get("jobs") or available_cores()
        return InProcess(job) if small or size == 1 else Pool(job, size)

    def _settle(
        self, plan: ShapePlan, job: Job, stream: Iterator[Prepared], records: Records
    ) -> list[Prepared]:
        from dalod.run.whole_graph import WholeGraph

        whole = WholeGraph(plan.gather(stream), Processor(job), records.pools)
        batches = whole.settle(job.shapes, plan.whole_graph)
        plan.applied |= whole.applied
        explainer = Explainer(job.shapes, None if records.pools else self.mapping)
        for position, result in whole.unplaced:
            self.report._note(position, explainer.explain(result))
        return batches

    def _account(self, prepared: Prepared, done: Done) -> None:
        parts = zip(prepared.records, prepared.batch.tasks, done.rejected, done.faults, strict=True)
        entries: list[Entry] = [
            (
                record[0],
                record[1],
                record[2],
                task[5],
                task[4],
                rejected,
                faults,
                _lines(record, faults) if record.locate else (),
            )
            for record, task, rejected, faults in parts
        ]
        self.minted = self.minted or any(record.names for record in prepared.records)
        self.report._add(entries)
        self.report.filled.update(done.filled)


def _in_order(executor: Executor, stream: Iterable[Prepared]) -> Iterator[tuple[Prepared, Done]]:
    in_flight: deque[Prepared] = deque()
    for prepared in stream:
        executor.submit(prepared.batch)
        in_flight.append(prepared)
        if len(in_flight) >= executor.window:
            yield in_flight.popleft(), executor.take()
    while in_flight:
        yield in_flight.popleft(), executor.take()


def _drain(batches: list[Prepared]) -> Iterator[Prepared]:
    while batches:
        yield batches.pop(0)


def _lines(record: SourceRecord, faults: tuple[Fault, ...]) -> tuple[int, ...]:
    return tuple(record.locate(fault.field) if record.locate and fault.field else 0 for fault in faults)


def no_records(sources: tuple[str, ...], rdf: bool) -> DalodError:
    where = Position(", ".join(sources[:3]))
    if rdf:
        message = Text(
            "The shapes apply to nothing, since no subject has a dc: or dcterms: property. Check the file's prefixes.",
            "沒有任何主詞帶有 dc: 或 dcterms: 屬性，規則沒有可檢查的對象。請檢查檔案的前綴設定。",
        )
        return DalodError(message, where)
    message = Text(
        "No records were found. Check that this is the right file, "
        "or say where they are (--sheet, --header, --records).",
        "找不到任何資料。請確認檔案是否正確，或指定資料所在位置（--sheet、--header、--records）。",
    )
    return DalodError(message, where)
