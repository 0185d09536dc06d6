import re

import pytest

from dalod.report import listed_findings
from tests.report.samples import (
    NO_ICON,
    NO_TITLE,
    UNMAPPED,
    UNREADABLE,
    entry,
    many_causes,
    mixed,
    report_of,
    written,
)


def crowded():
    return report_of(*(entry(line, f"A{line}", NO_ICON, NO_TITLE) for line in range(1, 121)))


def test_errors_come_first_and_whole_and_warnings_are_brief():
    assert written(mixed(), "text").splitlines() == [
        "1 error in 題名 [required]",
        "records.csv:214 (00010351013): 題名 is empty, and Title is required. Fill in 題名.",
        "",
        "1 error [unreadable]",
        "records.csv:215: The row has too many cells.",
        "",
        "2 warnings: The record has no icon.",
        "  records.csv:3 (A2)",
        "  records.csv:214 (00010351013)",
        "1 warning: 日期 is not a date.",
        '  records.csv:3 (A2): "1912-13-01" There is no month 13.',
        "1 note: A column is not published.",
        '  records.csv:1: "備註"',
    ]


def test_chinese():
    lines = written(mixed(), "text", "zh").splitlines()
    assert "records.csv:215: 這一列的欄位過多。" in lines
    assert "2 個警告：這筆紀錄沒有縮圖。" in lines


def test_a_clean_run_says_nothing():
    assert written(report_of(entry(2, "A")), "text") == ""


@pytest.mark.parametrize(
    ("shown", "errors", "warnings"), [(1, 1, 1), (10, 10, 3), (70, 70, 3), (0, 120, 120)]
)
def test_shown_limits_the_places(monkeypatch, shown, errors, warnings):
    monkeypatch.setattr(listed_findings, "_ROWS_IN_MEMORY", 7)
    text = written(crowded(), "text", shown=shown)
    assert re.findall(r"^records.csv:(\d+) ", text, re.M) == [str(n + 1) for n in range(errors)]
    assert re.findall(r"^  records.csv:(\d+) ", text, re.M) == [str(n + 1) for n in range(warnings)]
    if shown:
        assert re.findall(r"… and (\d+) more", text) == [str(120 - errors), str(120 - warnings)]
        hint = "more findings are not listed. --show 0 or --report FILE lists them all."
        assert text.splitlines()[-1] == f"{240 - errors - warnings} {hint}"
    else:
        assert "more" not in text


def test_strict_warnings_are_listed_as_errors_are():
    report = report_of(*(entry(line, "A", NO_ICON, rejected=True) for line in range(1, 6)))
    report.strict = True
    assert written(report, "text").splitlines()[1:] == [str(finding) for finding in report.findings()]


def test_findings_past_the_last_cause_keep_their_own_messages():
    text = written(many_causes(1100), "text", shown=0)
    assert re.findall(r"\(A(\d+)\): Cause \1\.", text) == [str(n) for n in range(1000, 1100)]


def test_a_finding_about_the_run_has_no_place():
    report = report_of()
    for fault in (UNREADABLE, NO_ICON, UNMAPPED):
        report.add_note(fault)
    assert written(report, "text").splitlines()[1:] == [
        "The row has too many cells.",
        "",
        "1 warning: The record has no icon.",
        "1 note: A column is not published.",
        '  "備註"',
    ]


def test_colour_adds_nothing_but_colour():
    plain, coloured = written(crowded(), "text"), written(crowded(), "text", colour=True)
    assert "\x1b" not in plain
    assert coloured != plain == re.sub(r"\x1b\[[\d;]+m", "", coloured)


def test_a_name_cannot_drive_the_terminal_or_a_ci_runner():
    report = report_of(entry(2, "a\n\x1b[2J##[error]", UNREADABLE, file="::debug::\udcff"))
    assert written(report, "text").splitlines()[1] == (
        r"\x3a:debug::\udcff:2 (a\n\x1b[2J##\x5berror]): The row has too many cells."
    )
