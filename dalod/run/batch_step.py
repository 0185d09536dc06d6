"""The step that a run's workers apply to each batch: process it, and place its findings in the source."""

from __future__ import annotations

from functools import cached_property

from dalod.core.faults import Fault
from dalod.core.named_tuples import named
from dalod.core.records import SourceRecord
from dalod.mapping.identity import ItemNames
from dalod.read.tables.several_rows import RecordRows
from dalod.report.record_results import PackedResults, RecordResult, pack_results
from dalod.run.batches import PreparedBatch
from dalod.run.direct_writes import keep
from dalod.run.job import BatchProcessor, BatchResult, ItemLink, Job


class BatchStep:
    """Processes one job's batches. It is sent to each worker once.

    With `keeps_text`, the worker keeps each batch's output, to write it into the files itself.
    """

    def __init__(self, job: Job, keeps_text: bool) -> None:
        self._job = job
        self._keeps_text = keeps_text

    @cached_property
    def _processor(self) -> BatchProcessor:
        return BatchProcessor(self._job)

    def __call__(self, prepared: PreparedBatch) -> tuple[BatchResult, PackedResults]:
        """Return a batch's result, and its records' results for the report."""
        batch, records = prepared.batch, prepared.records
        done = self._processor.process(batch._replace(tasks=list(batch.tasks)))
        parts = zip(prepared.heads, records, done.rejected, done.withheld, done.faults, strict=True)
        results = [
            (
                head.file,
                head.line,
                head.sheet,
                head.id,
                head.term,
                rejected,
                faults,
                _fault_lines(record, faults) if faults and record.locate else (),
                withheld and not rejected,
            )
            for head, record, rejected, withheld, faults in parts
        ]
        links = [
            link._replace(line=_link_line(link, records[link.place], batch.item_names)) for link in done.links
        ]
        outputs = list(map(keep, done.outputs)) if self._keeps_text else done.outputs
        return done._replace(links=links, outputs=outputs), pack_results(named(RecordResult, results))


def _fault_lines(record: SourceRecord, faults: tuple[Fault, ...]) -> tuple[int, ...]:
    """Return the source line of each fault's field in `record`, or 0 where the line is not known."""
    if isinstance(record.locate, RecordRows):
        return record.locate.lines_of(faults)
    return tuple(record.locate(fault.field) if record.locate and fault.field else 0 for fault in faults)


def _link_line(link: ItemLink, record: SourceRecord, names: ItemNames | None) -> int:
    """Return the line of the source on which a record gives the id that a link was made from."""
    if not isinstance(record.locate, RecordRows):
        return (record.locate(link.field) if record.locate else 0) or record.line
    if names and names.key is not None:
        for text, line in record.locate.texts(link.field).items():
            if names.public_id(text) == link.id:
                return line
    return record.locate(link.field, link.id) or record.line
