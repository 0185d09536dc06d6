"""Select the findings that a report lists under each cause, in one pass and in bounded memory."""

from __future__ import annotations

import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from tempfile import SpooledTemporaryFile
from typing import IO, TYPE_CHECKING, Generic, NamedTuple, TypeVar

from dalod.core.faults import Finding
from dalod.core.languages import Language

if TYPE_CHECKING:
    from dalod.report.run_report import Cause, Report

_Listed = TypeVar("_Listed")

_PLACES_OF_A_WARNING = 3
_ROWS_IN_MEMORY = 20_000


class ReportOptions(NamedTuple):
    """The settings for writing a report: language, findings to list per cause (0 for all), and colour."""

    language: Language
    shown: int
    colour: bool


class ListedCause(NamedTuple, Generic[_Listed]):
    """A cause as a report lists it: the cause, a row per listed finding, and the number omitted."""

    cause: Cause
    rows: Iterator[_Listed]
    omitted: int


def rejects(report: Report, cause: Cause) -> bool:
    """Tell whether findings with this cause reject their records."""
    return cause.severity == "error" or (cause.severity == "warning" and report.strict)


def places_to_list(report: Report, cause: Cause, shown: int) -> int:
    """Return how many of a cause's findings a text or GitHub report lists.

    `shown` is the user's limit, and 0 lists every finding. Under any other limit, a cause that rejects no
    record lists at most three, since it may occur in every record.
    """
    if shown <= 0:
        return cause.count
    return shown if rejects(report, cause) else min(shown, _PLACES_OF_A_WARNING)


def cause_finder(causes: list[Cause]) -> Callable[[Finding], int]:
    """Return a function that gives the index in `causes` of a finding's cause."""
    by_message = {(cause.severity, cause.message): index for index, cause in enumerate(causes)}
    # A report with too many causes counts further findings together, under a catch-all message.
    overflow = {
        cause.severity: index
        for index, cause in enumerate(causes)
        if cause.examples[0].fault.message != cause.message
    }

    def find(finding: Finding) -> int:
        index = by_message.get((finding.severity, finding.fault.message))
        return overflow[finding.severity] if index is None else index

    return find


@contextmanager
def findings_by_cause(
    report: Report, limit: Callable[[Cause], int], row: Callable[[Cause, Finding], _Listed]
) -> Iterator[list[ListedCause[_Listed]]]:
    """Provide a `ListedCause` for each cause in a report, for use within a `with` block.

    `limit(cause)` gives how many findings to list, and `row(cause, finding)` builds the row for each. The
    caller may go through the causes in any order.
    """
    causes = report.causes()
    limits = [min(limit(cause), cause.count) for cause in causes]
    beyond_examples = {
        index: limits[index] for index, cause in enumerate(causes) if limits[index] > len(cause.examples)
    }
    with SpooledTemporaryFile(max_size=4 << 20) as file:
        lists: _SpooledLists[_Listed] = _SpooledLists(file)
        for index, cause in enumerate(causes):
            if index not in beyond_examples:
                for finding in cause.examples[: limits[index]]:
                    lists.add(index, row(cause, finding))
        for index, finding in _first_findings(report, causes, beyond_examples):
            lists.add(index, row(causes[index], finding))
        yield [
            ListedCause(cause, lists.read(index), cause.count - limits[index])
            for index, cause in enumerate(causes)
        ]


def _first_findings(
    report: Report, causes: list[Cause], wanted: dict[int, int]
) -> Iterator[tuple[int, Finding]]:
    """Yield (cause index, finding) for the first findings of the causes in `wanted`.

    `wanted` maps an index in `causes` to the number of findings to yield for that cause.
    """
    remaining = dict(wanted)
    find = cause_finder(causes)
    for finding in report.findings():
        if not remaining:
            return
        if (index := find(finding)) in remaining:
            yield index, finding
            remaining[index] -= 1
            if not remaining[index]:
                del remaining[index]


class _SpooledLists(Generic[_Listed]):
    """Lists of rows, keyed by number, that move from memory to one shared file when they grow large.

    A separate file for each list could exceed the limit on open files.
    """

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._offsets: dict[int, list[int]] = {}
        self._held: dict[int, list[_Listed]] = {}
        self._held_count = 0

    def add(self, key: int, row: _Listed) -> None:
        self._held.setdefault(key, []).append(row)
        self._held_count += 1
        if self._held_count >= _ROWS_IN_MEMORY:
            for number, rows in self._held.items():
                self._offsets.setdefault(number, []).append(self._file.tell())
                pickle.dump(rows, self._file, pickle.HIGHEST_PROTOCOL)
            self._held, self._held_count = {}, 0

    def read(self, key: int) -> Iterator[_Listed]:
        for offset in self._offsets.get(key, ()):
            self._file.seek(offset)
            yield from pickle.load(self._file)
        yield from self._held.get(key, ())
