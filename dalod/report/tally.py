"""The account of one run: its counts, and its findings in bounded memory."""

from __future__ import annotations

import pickle
import tempfile
import weakref
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from dalod.model import Fault, Finding, Position, Severity, Text

EXAMPLES_KEPT = 50
_CAUSES_KEPT = 1000
_SEVERITY_ORDER = {"error": 0, "warning": 1, "info": 2}
_COUNTED_CODES = frozenset({"no-measurement"})
"""The notes on values that are counted for the whole run, and not listed record by record."""
_OTHER_CAUSES = Text(
    "Further findings, with too many causes to group. The JSON report lists each.",
    "其餘問題的原因種類過多，無法分組。JSON 報告會逐筆列出。",
)

Entry = tuple[str, int, str, str, str, bool, tuple[Fault, ...], tuple[int, ...]]
"""A record's file, line, sheet, id, item, whether it was rejected, its faults, and their own lines if any."""


@dataclass
class Cause:
    """The findings that share a message: how many there are, and the first of them."""

    severity: Severity
    code: str
    message: Text
    count: int = 0
    examples: list[Finding] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Outcome:
    """What became of one record."""

    position: Position
    record: str
    rejected: bool
    findings: tuple[Finding, ...]


class Report:
    """What a run did. `read == passed + rejected`, always."""

    def __init__(
        self, sources: tuple[str, ...] = (), mapping: str = "", shapes: tuple[str, ...] = ()
    ) -> None:
        self.sources = sources
        self.mapping = mapping
        self.shapes = shapes
        self.strict = False
        self.read = 0
        self.rejected = 0
        self.written = 0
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
        """Findings about a file, the run, a whole field, or a node that is in no record."""
        return self._general + self._count_notes()

    @property
    def passed(self) -> int:
        return self.read - self.rejected

    @property
    def ok(self) -> bool:
        """Whether every record passed, and nothing outside the records failed."""
        return not self.rejected and not any(map(self.fails, self.general))

    def fails(self, finding: Finding) -> bool:
        """Whether a finding outside the records fails the run."""
        if finding.severity == "warning":
            return self.strict and finding.fault.constraint is not None
        return finding.severity == "error"

    def causes(self) -> list[Cause]:
        """Errors first, and within a severity the commonest first."""
        notes = [
            Cause(note.severity, note.code, note.fault.message, 1, [note]) for note in self._count_notes()
        ]
        return sorted(
            [*self._causes.values(), *notes],
            key=lambda cause: (_SEVERITY_ORDER[cause.severity], -cause.count),
        )

    def count(self, severity: Severity) -> int:
        return sum(cause.count for cause in self.causes() if cause.severity == severity)

    def outcomes(self) -> Iterator[Outcome]:
        """Every record, in source order."""
        offset = 0
        while offset < self._spool_size:
            self._spool.seek(offset)
            entries: list[Entry] = pickle.load(self._spool)
            offset = self._spool.tell()
            for entry in entries:
                yield Outcome(Position(*entry[:3]), entry[3], entry[5], _findings(entry))

    def findings(self) -> Iterator[Finding]:
        """Every finding: the general ones, then the records' in source order."""
        yield from self.general
        for outcome in self.outcomes():
            yield from outcome.findings

    def _note(self, position: Position, fault: Fault) -> None:
        finding = Finding(fault, position)
        self._general.append(finding)
        cause = self._cause(fault)
        cause.count += 1
        if len(cause.examples) < EXAMPLES_KEPT:
            cause.examples.append(finding)

    def _add(self, entries: list[Entry]) -> None:
        self.read += len(entries)
        entries = [self._count(entry) if entry[6] else entry for entry in entries]
        self._spool.seek(self._spool_size)
        pickle.dump(entries, self._spool, pickle.HIGHEST_PROTOCOL)
        self._spool_size = self._spool.tell()
        # Most records share their faults with others, as the very same objects.
        causes: dict[int, Cause] = {}
        for entry in entries:
            self.rejected += entry[5]
            for index, fault in enumerate(entry[6]):
                cause = causes.get(id(fault)) or causes.setdefault(id(fault), self._cause(fault))
                cause.count += 1
                if cause.count <= EXAMPLES_KEPT:
                    cause.examples.append(_findings(entry)[index])

    def _count(self, entry: Entry) -> Entry:
        """Count an entry's faults of the counted kinds, and give the entry without them."""
        faults, lines = entry[6:]
        kept = [index for index, fault in enumerate(faults) if fault.code not in _COUNTED_CODES]
        if len(kept) == len(faults):
            return entry
        for index, fault in enumerate(faults):
            if fault.code in _COUNTED_CODES:
                if fault.message not in self._counted:
                    first = _findings(entry)[index]
                    self._counted[fault.message] = Cause(
                        fault.severity, fault.code, fault.message, 0, [first]
                    )
                self._counted[fault.message].count += 1
        return (
            *entry[:6],
            tuple(faults[index] for index in kept),
            lines and tuple(lines[index] for index in kept),
        )

    def _count_notes(self) -> list[Finding]:
        """One note for each counted cause, at its first place. They come last, whatever the batch size."""
        notes = []
        for cause in self._counted.values():
            first, count = cause.examples[0], cause.count
            detail = Text(f"({count} in all; this is the first)", f"（共 {count} 個，這是第一個）")
            notes.append(Finding(first.fault._replace(detail=detail), first.position))
        return notes

    def _cause(self, fault: Fault) -> Cause:
        key, code = (fault.severity, fault.message), fault.code
        if key not in self._causes and len(self._causes) >= _CAUSES_KEPT:
            key, code = (fault.severity, _OTHER_CAUSES), "other"
        if key not in self._causes:
            self._causes[key] = Cause(fault.severity, code, key[1])
        return self._causes[key]


def _findings(entry: Entry) -> tuple[Finding, ...]:
    file, line, sheet, record, item, _, faults, lines = entry
    return tuple(
        Finding(fault, Position(file, (lines and lines[index]) or line, sheet), record, item)
        for index, fault in enumerate(faults)
    )
