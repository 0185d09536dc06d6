"""Summarise a load for the public quality page, without any count or finding of a withheld record."""

from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from dalod.core.messages import for_browser
from dalod.report.phrases import SEVERITIES
from dalod.report.run_report import Report
from dalod.run.job import BatchResult

_CAUSES_SHOWN = 50


class QualitySummary:
    """The public part of a load's report: the report's counts, less those of the withheld records."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self._read = self._rejected = 0
        self._findings: Counter[int] = Counter()
        """How many findings are left out, by the `id` of their `Cause`."""

    def leave_out(self, done: BatchResult, places: Iterable[int]) -> None:
        """Leave the records at the indexes `places` of a finished batch out of the summary."""
        for place in places:
            self._read += 1
            self._rejected += done.rejected[place]
            self._findings.update(id(self._report.cause_of(fault)) for fault in done.faults[place])

    @for_browser()
    def as_json(self, now: str) -> dict[str, object]:
        """Return the summary as the store keeps it, dated `now` and worded for a web page.

        Only findings about single records are included. Findings about the whole run are left out, since they
        name files and unpublished fields.
        """
        report = self._report
        general = {finding.fault.message for finding in report.general}
        counted = [
            (cause, count)
            for cause in report.causes()
            if cause.message not in general
            and not cause.code.startswith("sh:SPARQL")
            and (count := cause.count - self._findings[id(cause)])
        ]
        counted.sort(key=lambda pair: (SEVERITIES.index(pair[0].severity), -pair[1]))
        return {
            "loaded": now,
            "read": report.read - self._read,
            "rejected": report.rejected - self._rejected,
            "shapes": [Path(name).stem for name in report.shapes],
            "causes": [
                {
                    "severity": cause.severity,
                    "code": cause.code,
                    "count": count,
                    **cause.message.translations(),
                }
                for cause, count in counted[:_CAUSES_SHOWN]
            ],
        }
