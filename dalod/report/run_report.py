"""`Report`, which holds one run's counts and findings in bounded memory."""

from __future__ import annotations

import pickle
import tempfile
import weakref
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from dalod.core.faults import Fault, Finding, Severity
from dalod.core.messages import Text, gettext
from dalod.core.named_tuples import unpack
from dalod.core.position import Position
from dalod.report.record_results import (
    COUNTED_CODES,
    PackedResults,
    RecordResult,
    pack_results,
)

EXAMPLES_KEPT = 50
_CAUSES_KEPT = 1000
_SEVERITY_ORDER = {"error": 0, "warning": 1, "info": 2}
_OTHER_CAUSES = gettext("Further findings, with too many causes to group. The JSON report lists each.")


@dataclass
class Cause:
    """A group of findings with the same severity and message: their count, and the first few as examples."""

    severity: Severity
    code: str
    message: Text
    count: int = 0
    examples: list[Finding] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Outcome:
    """One record's result: its position in the source, its id, its findings, and whether it was left out."""

    position: Position
    record: str
    rejected: bool
    findings: tuple[Finding, ...]
    withheld: bool = False


class Report:
    """The counts and findings of one run. `read == passed + rejected` is always true.

    A record that passed is either written or withheld, so for `convert`, `read == written + rejected +
    withheld`, unless rejected records are kept. An invalid record counts as rejected, even if the mapping
    would withhold it.

    Users' programs only read a report. dalod fills it through the methods whose names start with `add`.
    """

    def __init__(
        self,
        sources: tuple[str, ...] = (),
        mapping: str = "",
        shapes: tuple[str, ...] = (),
        strict: bool = False,
    ) -> None:
        self.sources = sources
        self.mapping = mapping
        self.shapes = shapes
        self.strict = strict
        self.read = 0
        self.rejected = 0
        self.written = 0
        self.withheld = 0
        """How many records passed validation and are kept from the public. They never count as `written`."""
        self.filled: Counter[str] = Counter()
        """For each Dublin Core element, how many records have it."""
        self._general: list[Finding] = []
        self._counted: dict[Text, Cause] = {}
        self._causes: dict[tuple[Severity, Text], Cause] = {}
        self._spool = tempfile.SpooledTemporaryFile(max_size=4 << 20)  # noqa: SIM115
        self._spool_size = 0
        weakref.finalize(self, self._spool.close)

    @property
    def general(self) -> list[Finding]:
        """The findings that belong to no single record.

        They are about a file, the run, a whole field, or an RDF node that is part of no record.
        """
        return self._general + self._count_notes()

    @property
    def passed(self) -> int:
        """How many records were read and not rejected, including the withheld ones."""
        return self.read - self.rejected

    @property
    def ok(self) -> bool:
        """Whether the run succeeded: no record was rejected, and no `general` finding makes the run fail."""
        return not self.rejected and not any(map(self.fails, self.general))

    def fails(self, finding: Finding) -> bool:
        """Tell whether one of the `general` findings makes the run fail."""
        if finding.severity == "warning":
            return self.strict and finding.fault.constraint is not None
        return finding.severity == "error"

    def causes(self) -> list[Cause]:
        """Return the findings grouped by cause: errors first, and within a severity the commonest first."""
        notes = [
            Cause(note.severity, note.code, note.fault.message, 1, [note]) for note in self._count_notes()
        ]
        return sorted(
            [*self._causes.values(), *notes],
            key=lambda cause: (_SEVERITY_ORDER[cause.severity], -cause.count),
        )

    def cause_of(self, fault: Fault) -> Cause | None:
        """Return the cause under which a record's fault was counted, or None if the fault is only summarised."""
        if fault.code in COUNTED_CODES:
            return None
        return self._cause(fault)

    def count(self, severity: Severity) -> int:
        """Return the number of findings of one severity: `error`, `warning` or `info`."""
        return sum(cause.count for cause in self.causes() if cause.severity == severity)

    def outcomes(self) -> Iterator[Outcome]:
        """Yield the result of every record, in source order."""
        offset = 0
        while offset < self._spool_size:
            self._spool.seek(offset)
            results = unpack(RecordResult, pickle.load(self._spool))
            offset = self._spool.tell()
            for result in results:
                position = Position(result.file, result.line, result.sheet)
                yield Outcome(position, result.id, result.rejected, result.findings(), result.withheld)

    def findings(self) -> Iterator[Finding]:
        """Yield every finding: first the `general` findings, then each record's findings in source order."""
        yield from self.general
        for outcome in self.outcomes():
            yield from outcome.findings

    def add_note(self, fault: Fault) -> None:
        """Add a finding about the run as a whole."""
        self.add_note_at(Position(""), fault)

    def add_note_at(self, position: Position, fault: Fault) -> None:
        """Add a finding at `position` that belongs to no record, such as a warning about a file's header."""
        finding = Finding(fault, position)
        self._general.append(finding)
        cause = self._cause(fault)
        cause.count += 1
        if len(cause.examples) < EXAMPLES_KEPT:
            cause.examples.append(finding)

    def add_records(
        self, results: Sequence[RecordResult], written: int = 0, filled: Mapping[str, int] | None = None
    ) -> None:
        """Add the results of a batch of records to the report.

        `written` is how many of the records were written. `filled` gives, for each Dublin Core element, how
        many of them have a value.
        """
        self.add_packed(pack_results(results), written, filled)

    def add_packed(self, results: PackedResults, written: int, filled: Mapping[str, int] | None) -> None:
        """Add records' results that a worker has packed. The other arguments are as for `add_records`."""
        self.read += results.read
        self.rejected += results.rejected
        self.withheld += results.withheld
        self.written += written
        self.filled.update(filled)
        self._spool.seek(self._spool_size)
        pickle.dump(results.packed, self._spool, pickle.HIGHEST_PROTOCOL)
        self._spool_size = self._spool.tell()
        for first, count in results.counted:
            new = Cause(first.severity, first.code, first.fault.message, 0, [first])
            self._counted.setdefault(new.message, new).count += count
        causes = [(self._cause(fault), count) for fault, count in results.faults]
        for cause, count in causes:
            cause.count += count
        if any(len(cause.examples) < EXAMPLES_KEPT for cause, _ in causes):
            self._add_examples(unpack(RecordResult, results.packed))

    def _add_examples(self, results: Iterable[RecordResult]) -> None:
        """Add the records' findings to their causes, as far as those lack examples."""
        causes: dict[int, tuple[Fault, Cause]] = {}
        for result in results:
            for index, fault in enumerate(result.faults):
                _, cause = causes.get(id(fault)) or causes.setdefault(id(fault), (fault, self._cause(fault)))
                if len(cause.examples) < EXAMPLES_KEPT:
                    cause.examples.append(result.findings()[index])

    def _count_notes(self) -> list[Finding]:
        """Return one summary finding for each cause whose faults are only counted (see `COUNTED_CODES`).

        Each has the total, and the position of the first occurrence. The summaries follow the other general
        findings, so that the order does not depend on the batch size.
        """
        notes = []
        for cause in self._counted.values():
            first, count = cause.examples[0], cause.count
            detail = gettext("({count} in all; this is the first)").format(count=count)
            notes.append(Finding(first.fault._replace(detail=detail), first.position))
        return notes

    def _cause(self, fault: Fault) -> Cause:
        """Return the cause to count a fault under, creating it if needed.

        Once the report has `_CAUSES_KEPT` causes, new messages share one catch-all cause per severity.
        """
        key, code = (fault.severity, fault.message), fault.code
        if key not in self._causes and len(self._causes) >= _CAUSES_KEPT:
            key, code = (fault.severity, _OTHER_CAUSES), "other"
        if key not in self._causes:
            self._causes[key] = Cause(fault.severity, code, key[1])
        return self._causes[key]
