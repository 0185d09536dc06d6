"""The HTML report of a run, for curators: one self-contained page that includes every language."""

from typing import NamedTuple, TextIO

from dalod.core.dublin_core import ELEMENTS, REQUIRED
from dalod.core.faults import Finding
from dalod.core.languages import Language, languages
from dalod.core.messages import Text, gettext, in_languages, ngettext
from dalod.report.listed_findings import ReportOptions, findings_by_cause, rejects
from dalod.report.phrases import counted, visible
from dalod.report.run_report import EXAMPLES_KEPT, Cause, Report
from dalod.templates import write_report

_ROWS_UNFOLDED = 5


class _Row(NamedTuple):
    place: str
    record: str
    field: str
    particulars: Text


def write(report: Report, out: TextIO, options: ReportOptions) -> None:
    """Write a report as an HTML page, which opens in the language of `options`."""
    # The columns of each cause's table that some row fills, learned as the rows are made.
    columns: dict[int, set[str]] = {}

    def limit(cause: Cause) -> int:
        if not rejects(report, cause):
            return EXAMPLES_KEPT
        return max(options.shown, EXAMPLES_KEPT) if options.shown > 0 else cause.count

    def row(cause: Cause, finding: Finding) -> _Row:
        particulars = {language: _particulars(cause, finding, language) for language in languages()}
        cells = visible(str(finding.position)), visible(finding.record), visible(finding.field)
        filled = zip(_Row._fields, (*cells, any(particulars.values())), strict=True)
        columns.setdefault(id(cause), set()).update(name for name, cell in filled if cell)
        return _Row(*cells, in_languages(particulars))

    with findings_by_cause(report, limit, row) as groups:
        values = {
            "report": report,
            "verdict": _verdict(report),
            "sources": [visible(source) for source in report.sources],
            "mapping": visible(report.mapping),
            "shapes": [visible(name) for name in report.shapes],
            "elements": ELEMENTS,
            "required": REQUIRED,
            "groups": [(*group, columns[id(group.cause)]) for group in groups],
            "rows_unfolded": _ROWS_UNFOLDED,
            "counted": counted,
            "visible": visible,
        }
        write_report("report.html", options.language, values, out)


def _particulars(cause: Cause, finding: Finding, language: Language) -> str:
    """Return a finding's value and detail, or its whole message if the cause's heading does not give that."""
    in_heading = finding.fault.message == cause.message
    return visible(finding.particulars(language) if in_heading else finding.message(language))


def _verdict(report: Report) -> Text:
    """Return the page's headline, such as `2 of 4 records were rejected`."""
    if report.rejected == report.read == 1:
        return gettext("The record was rejected")
    if report.rejected:
        return ngettext(
            "{count:,} of {read:,} records was rejected",
            "{count:,} of {read:,} records were rejected",
            report.rejected,
            read=report.read,
        )
    if not report.ok:
        return gettext("The run failed on a fault outside the records")
    if not report.read:
        return gettext("No records were read")
    if report.read == 1:
        return gettext("The record passed")
    return ngettext("{count:,} record passed", "All {count:,} records passed", report.read)
