"""Write harvested records to one XML file for the loader, and map its lines back to the records' URLs."""

from __future__ import annotations

import re
from array import array
from bisect import bisect_right
from itertools import islice
from pathlib import Path

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.messages import Text, gettext, in_languages
from dalod.core.position import Position
from dalod.oai.harvester.client import Repository
from dalod.oai.harvester.entries import as_record, rejection
from dalod.read.exchange.standards import COMPONENT_MARK
from dalod.report import run_report
from dalod.report.record_results import RecordResult
from dalod.store.harvest_spool import HarvestedRecord, Spool

_NOT_DUBLIN = rejection(
    "not-dublin-core",
    gettext("The record's metadata is empty, or is neither Dublin Core nor DACatalog."),
)
# A harvest sets these options itself, so the user cannot follow advice to pass one of them.
_READING_FLAG = re.compile(r"--(?:records|input-format|encoding|characters|sheet|header|delimiter|id)\b")
_SENTENCE_END = re.compile(r"(?<=。)|(?<=\.)(?= [A-Z])")


class SpoolFile:
    """The temporary XML file from which a harvest's records are loaded, with the line of each record.

    Records that the repository marked as deleted are left out.
    """

    def __init__(self, spool: Spool, source: Repository, mapped: bool) -> None:
        self.path: Path = spool.path.with_suffix(".xml")
        self._spool = spool
        self._source = source
        self._mapped = mapped
        self._lines = array("q")
        self._numbers = array("q")

    def __len__(self) -> int:
        return len(self._lines)

    def write(self) -> None:
        """Write the harvested records to the temporary XML file.

        An unreadable record is written without metadata, so that the load rejects it.
        """
        with self.path.open("w", encoding="utf-8", newline="") as out:
            out.write("<records>\n")
            line = 2
            for number, entry in self._spool.live():
                xml = entry.xml if self._is_readable(entry) else as_record(entry.identifier, {}, "")
                self._lines.append(line)
                self._numbers.append(number)
                out.write(xml)
                line += xml.count("\n")
            out.write("</records>\n")

    def close(self) -> None:
        """Delete the temporary XML file."""
        self.path.unlink(missing_ok=True)

    def placed(self, report: run_report.Report) -> run_report.Report:
        """Return a copy of a load's report that locates findings by URL, not by line of the temporary file.

        The URL is the one that fetches the finding's record from the repository.
        """
        new = run_report.Report((self._source.url,), report.mapping, report.shapes)
        new.add_records([], report.written, report.filled)
        for finding in report.general:
            new.add_note_at(self._place(finding.position), self._reworded_fault(finding.fault))
        entries = map(self._placed_outcome, report.outcomes())
        while some := list(islice(entries, 500)):
            new.add_records(some)
        return new

    def placed_error(self, error: DalodError) -> DalodError:
        """Return a copy of a load's error that names the repository's URL in place of the temporary file."""
        return type(error)(self._reworded(error.text), error.position and self._place(error.position))

    def _placed_outcome(self, outcome: run_report.Outcome) -> RecordResult:
        entry, address = self._at(outcome.position.line)
        faults: tuple[Fault, ...] = tuple(self._reworded_fault(each.fault) for each in outcome.findings)
        if not self._is_readable(entry):
            faults = (_NOT_DUBLIN if entry.xml or not entry.fault else entry.fault,)
        elif entry.fault:
            faults += (entry.fault,)
        item = outcome.findings[0].item if outcome.findings else ""
        is_component = outcome.record.startswith(entry.identifier + COMPONENT_MARK)
        id = outcome.record if is_component else entry.identifier
        return RecordResult(address, 0, "", id, item, outcome.rejected, faults, (), outcome.withheld)

    def _is_readable(self, entry: HarvestedRecord) -> bool:
        return bool(entry.xml and (self._mapped or entry.is_dublin))

    def _place(self, position: Position) -> Position:
        """Convert a position in the temporary file to a repository URL. Other positions are unchanged."""
        if not position.file.endswith(self.path.name):
            return position
        return Position(self._at(position.line)[1] if position.line > 1 else self._source.url)

    def _at(self, line: int) -> tuple[HarvestedRecord, str]:
        """Return the record at a line of the temporary file, and the URL that fetches that record."""
        entry, page = self._spool.one(self._numbers[bisect_right(self._lines, line) - 1])
        return entry, page or self._source.address_of(entry.identifier)

    def _reworded_fault(self, fault: Fault) -> Fault:
        return fault._replace(message=self._reworded(fault.message))

    def _reworded(self, message: Text) -> Text:
        path, url = str(self.path), self._source.url
        return in_languages(
            {
                language: _without_reading_advice(text.replace(path, url))
                for language, text in message.translations().items()
            }
        )


def _without_reading_advice(text: str) -> str:
    """Drop the sentences of a message that advise a flag which a harvest does not have.

    >>> _without_reading_advice("A part was not read. Name it with --records.")
    'A part was not read.'
    >>> _without_reading_advice("未讀取。請以 --records 指定。")
    '未讀取。'
    """
    cause, *advice = _SENTENCE_END.split(text)
    return cause + "".join(sentence for sentence in advice if not _READING_FLAG.search(sentence))
