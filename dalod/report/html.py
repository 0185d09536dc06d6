"""The report for a curator: one page that needs no other file, in English and in Chinese."""

from typing import NamedTuple, TextIO

from dalod.elements import ELEMENTS, REQUIRED
from dalod.model import Finding, Language, Text
from dalod.report.listing import Options, grouped, rejects
from dalod.report.tally import EXAMPLES_KEPT, Cause, Report
from dalod.report.wording import counted, visible
from dalod.templates import environment

_ROWS_UNFOLDED = 5


class _Row(NamedTuple):
    place: str
    record: str
    field: str
    particulars: Text


def write(report: Report, out: TextIO, options: Options) -> None:
    # The columns of each cause's table that some row fills, learned as the rows are made.
    columns: dict[int, set[str]] = {}

    def limit(cause: Cause) -> int:
        if not rejects(report, cause):
            return EXAMPLES_KEPT
        return max(options.shown, EXAMPLES_KEPT) if options.shown > 0 else cause.count

    def row(cause: Cause, finding: Finding) -> _Row:
        particulars = Text(_particulars(cause, finding, "en"), _particulars(cause, finding, "zh"))
        cells = visible(str(finding.position)), visible(finding.record), visible(finding.field)
        filled = zip(_Row._fields, (*cells, any(particulars)), strict=True)
        columns.setdefault(id(cause), set()).update(name for name, cell in filled if cell)
        return _Row(*cells, particulars)

    with grouped(report, limit, row) as groups:
        page = environment().get_template("report.html")
        out.writelines(
            page.generate(
                language=options.language,
                report=report,
                verdict=_verdict(report),
                sources=[visible(source) for source in report.sources],
                mapping=visible(report.mapping),
                shapes=[visible(name) for name in report.shapes],
                elements=ELEMENTS,
                required=REQUIRED,
                groups=[(*group, columns[id(group.cause)]) for group in groups],
                rows_unfolded=_ROWS_UNFOLDED,
                counted=counted,
                visible=visible,
            )
        )


def _particulars(cause: Cause, finding: Finding, language: Language) -> str:
    in_heading = finding.fault.message == cause.message
    return visible(finding.particulars(language) if in_heading else finding.message(language))


def _verdict(report: Report) -> Text:
    read, rejected = f"{report.read:,}", f"{report.rejected:,}"
    if report.rejected == report.read == 1:
        return Text("The record was rejected", "這筆紀錄未通過檢核")
    if report.rejected:
        were = "was" if report.rejected == 1 else "were"
        return Text(f"{rejected} of {read} records {were} rejected", f"{read} 筆紀錄中有 {rejected} 筆未通過")
    if not report.ok:
        return Text("The run failed on a fault outside the records", "紀錄以外有問題，未通過檢核")
    if not report.read:
        return Text("No records were read", "沒有讀取到任何紀錄")
    if report.read == 1:
        return Text("The record passed", "這筆紀錄通過檢核")
    return Text(f"All {read} records passed", f"{read} 筆紀錄全數通過")
