"""Reports to write, built as the pipeline builds them."""

import io

from dalod.core.dublin_core import REQUIRED
from dalod.core.faults import Constraint, Fault
from dalod.core.messages import in_languages
from dalod.core.position import Position
from dalod.core.terms import iri
from dalod.report import write_report
from dalod.report.record_results import RecordResult
from dalod.report.run_report import Report

NO_TITLE = Fault(
    "error",
    "required",
    in_languages(
        {
            "en": "題名 is empty, and Title is required. Fill in 題名.",
            "zh": "「題名」是空的，但題名為必填。請填寫「題名」。",
        }
    ),
    "題名",
    constraint=Constraint(
        iri("sh:MinCountConstraintComponent"), "<urn:shape:title>", iri("sh:Violation"), iri("dc:title")
    ),
)
NO_ICON = Fault(
    "warning",
    "icon",
    in_languages({"en": "The record has no icon.", "zh": "這筆紀錄沒有縮圖。"}),
    constraint=Constraint(
        iri("sh:MinCountConstraintComponent"), "_:icon", iri("sh:Warning"), iri("dalod:icon")
    ),
)
BAD_DATE = Fault(
    "warning",
    "date",
    in_languages({"en": "日期 is not a date.", "zh": "「日期」不是日期。"}),
    "日期",
    "1912-13-01",
    in_languages({"en": "There is no month 13.", "zh": "沒有 13 月。"}),
)
UNREADABLE = Fault(
    "error", "unreadable", in_languages({"en": "The row has too many cells.", "zh": "這一列的欄位過多。"})
)
UNMAPPED = Fault(
    "info",
    "unmapped",
    in_languages({"en": "A column is not published.", "zh": "有一個欄位不會公開。"}),
    value="備註",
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
    faults = (
        Fault("warning", "odd", in_languages({"en": f"Cause {n}.", "zh": f"原因 {n}。"}))
        for n in range(count)
    )
    return report_of(*(entry(n + 1, f"A{n}", fault) for n, fault in enumerate(faults)))


def written(report, format, language="en", **options):
    out = io.StringIO()
    write_report(report, format, out, language, **options)
    return out.getvalue()
