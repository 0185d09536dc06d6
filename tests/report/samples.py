"""Reports to write, built as the pipeline builds them."""

import io

from dalod.core.elements import REQUIRED
from dalod.core.faults import Constraint, Fault
from dalod.core.messages import legacy_pair
from dalod.core.position import Position
from dalod.core.terms import iri
from dalod.report import write_report
from dalod.report.run_report import RecordResult, Report

NO_TITLE = Fault(
    "error",
    "required",
    legacy_pair(
        "題名 is empty, and Title is required. Fill in 題名.",
        "「題名」是空的，但題名為必填。請填寫「題名」。",
    ),
    "題名",
    constraint=Constraint(
        iri("sh:MinCountConstraintComponent"), "<urn:shape:title>", iri("sh:Violation"), iri("dc:title")
    ),
)
NO_ICON = Fault(
    "warning",
    "icon",
    legacy_pair("The record has no icon.", "這筆紀錄沒有縮圖。"),
    constraint=Constraint(
        iri("sh:MinCountConstraintComponent"), "_:icon", iri("sh:Warning"), iri("dalod:icon")
    ),
)
BAD_DATE = Fault(
    "warning",
    "date",
    legacy_pair("日期 is not a date.", "「日期」不是日期。"),
    "日期",
    "1912-13-01",
    legacy_pair("There is no month 13.", "沒有 13 月。"),
)
UNREADABLE = Fault("error", "unreadable", legacy_pair("The row has too many cells.", "這一列的欄位過多。"))
UNMAPPED = Fault(
    "info", "unmapped", legacy_pair("A column is not published.", "有一個欄位不會公開。"), value="備註"
)


def entry(line, record, *faults, file="records.csv", sheet="", rejected=None):
    if rejected is None:
        rejected = any(fault.severity == "error" for fault in faults)
    item = f"<https://example.org/item/{line}>" if record else ""
    return RecordResult(file, line, sheet, record, item, rejected, faults)


def report_of(*entries):
    report = Report(("records.csv",), "clippings", ("union-catalog",))
    report.add_records(list(entries))
    return report


def mixed():
    """Four records: one clean, one with warnings, one invalid and one unreadable."""
    report = report_of(
        entry(2, "A1"),
        entry(3, "A2", NO_ICON, BAD_DATE),
        entry(214, "00010351013", NO_ICON, NO_TITLE),
        entry(215, "", UNREADABLE),
    )
    report.add_note_at(Position("records.csv", 1), UNMAPPED)
    report.written = 2
    report.filled.update(dict.fromkeys(REQUIRED, 3) | {"title": 2, "date": 1})
    return report


def many_causes(count):
    faults = (Fault("warning", "odd", legacy_pair(f"Cause {n}.", f"原因 {n}。")) for n in range(count))
    return report_of(*(entry(n + 1, f"A{n}", fault) for n, fault in enumerate(faults)))


def written(report, format, language="en", **options):
    out = io.StringIO()
    write_report(report, format, out, language, **options)
    return out.getvalue()
