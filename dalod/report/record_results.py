"""The results of a batch of records, and the packed form in which a worker hands them to a `Report`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from dalod.core.faults import Fault, Finding
from dalod.core.named_tuples import pack
from dalod.core.position import Position

COUNTED_CODES = frozenset({"no-measurement"})
"""The codes of the faults that are reported once per run with a count, and not record by record."""


class RecordResult(NamedTuple):
    """One record's result, for `Report.add_records`.

    The record's location is three fields and not a `Position`, since most locations are never used.
    """

    file: str
    line: int
    sheet: str
    id: str
    item: str
    """The item's IRI or blank node, as an N-Triples term."""
    rejected: bool
    faults: tuple[Fault, ...]
    fault_lines: tuple[int, ...] = ()
    """The line number of each fault, for a record of several lines. 0 stands for the record's `line`."""
    withheld: bool = False
    """Whether the record passed validation and is kept from the public."""

    def findings(self) -> tuple[Finding, ...]:
        """Return the record's faults as findings, each with its file, line and sheet."""
        lines = self.fault_lines or [0] * len(self.faults)
        return tuple(
            Finding(fault, Position(self.file, line or self.line, self.sheet), self.id, self.item)
            for fault, line in zip(self.faults, lines, strict=True)
        )


class PackedResults(NamedTuple):
    """The results of some records, packed and counted, so that a report can add them without a look at each."""

    packed: bytes
    """The `RecordResult`s, for `named_tuples.unpack`."""
    read: int
    rejected: int
    withheld: int
    faults: list[tuple[Fault, int]]
    """Each fault and how often it occurs, in the order of first occurrence. Equal faults may be listed apart."""
    counted: list[tuple[Finding, int]]
    """Each message of a code in `COUNTED_CODES`, as its first finding and its count. No result has these."""


def pack_results(results: Sequence[RecordResult]) -> PackedResults:
    """Count the results of some records, and pack them."""
    counted: dict[object, tuple[Finding, int]] = {}
    faults = _count_faults(results)
    if any(fault.code in COUNTED_CODES for fault, _ in faults):
        results = [_without_counted_faults(result, counted) for result in results]
        faults = [(fault, count) for fault, count in faults if fault.code not in COUNTED_CODES]
    return PackedResults(
        pack(results),
        len(results),
        sum(result.rejected for result in results),
        sum(result.withheld for result in results),
        faults,
        list(counted.values()),
    )


def _count_faults(results: Sequence[RecordResult]) -> list[tuple[Fault, int]]:
    # Most records share their faults with others, as the very same objects, and a fault is slow to hash.
    faults = [fault for result in results for fault in result.faults]
    by_id = dict(zip(map(id, faults), faults, strict=True))
    return [(by_id[key], count) for key, count in Counter(map(id, faults)).items()]


def _without_counted_faults(result: RecordResult, counted: dict[object, tuple[Finding, int]]) -> RecordResult:
    """Add a record's faults whose code is in `COUNTED_CODES` to `counted`, and return its result without them."""
    faults, lines = result.faults, result.fault_lines
    kept = []
    for index, fault in enumerate(faults):
        if fault.code in COUNTED_CODES:
            first, count = counted.get(fault.message) or (result.findings()[index], 0)
            counted[fault.message] = first, count + 1
        else:
            kept.append(index)
    if len(kept) == len(faults):
        return result
    return result._replace(
        faults=tuple(faults[index] for index in kept),
        fault_lines=lines and tuple(lines[index] for index in kept),
    )
