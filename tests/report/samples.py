"""Reports to write, built as the pipeline builds them."""

import io

from dalod.elements import REQUIRED
from dalod.model import Constraint, Fault, Position, Text
from dalod.report import write_report
from dalod.report.tally import Report
from dalod.terms import iri

NO_TITLE = Fault(
    "error",
    "required",
    Text(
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
    Text("The record has no icon.", "這筆紀錄沒有縮圖。"),
    constraint=Constraint(
        iri("sh:MinCountConstraintComponent"), "_:icon", iri("sh:Warning"), iri("dalod:icon")
    ),
)
BAD_DATE = Fault(
    "warning",
    "date",
    Text("日期 is not a date.", "「日期」不是日期。"),
    "日期",
    "1912-13-01",
    Text("There is no month 13.", "沒有 13 月。"),
)
UNREADABLE = Fault("error", "unreadable", Text("The row has too many cells.", "這一列的欄位過多。"))
UNMAPPED = Fault("info", "unmapped", Text("A column is not published.", "有一個欄位不會公開。"), value="備註")


def entry(line, record, *faults, file="records.csv", sheet="", rejected=None):
    if rejected is None:
        rejected = any(fault.severity == "error" for fault in faults)
    item = f"<https://example.org/item/{line}>" if record else ""
    return (file, line, sheet, record, item, rejected, faults, ())


def report_of(*entries):
    report = Report(("records.csv",), "clippings", ("union-catalog",))
    report._add(list(entries))
    return report


def mixed():
    """Four records: one clean, one with warnings, one invalid and one unreadable."""
    report = report_of(
        entry(2, "A1"),
        entry(3, "A2", NO_ICON, BAD_DATE),
        entry(214, "00010351013", NO_ICON, NO_TITLE),
        entry(215, "", UNREADABLE),
    )
    report._note(Position("records.csv", 1), UNMAPPED)
    report.written = 2
    report.filled.update(dict.fromkeys(REQUIRED, 3) | {"title": 2, "date": 1})
    return report


def many_causes(count):
    faults = (Fault("warning", "odd", Text(f"Cause {n}.", f"原因 {n}。")) for n in range(count))
    return report_of(*(entry(n + 1, f"A{n}", fault) for n, fault in enumerate(faults)))


def written(report, format, language="en", **options):
    out = io.StringIO()
    write_report(report, format, out, language, **options)
    return out.getvalue()
