import subprocess
import sys
from pathlib import Path

import pytest

from dalod.core.errors import DalodError
from dalod.core.position import Position
from dalod.report import REPORT_FORMATS, closing_count, format_for
from tests.report.samples import NO_TITLE, UNREADABLE, entry, mixed, report_of, written


@pytest.mark.parametrize(
    ("name", "format"),
    {
        "a.json": "json",
        "a.XML": "junit",
        "a.ttl": "shacl",
        "a.html": "html",
        "a.htm": "html",
        "json": "text",
    }.items(),
)
def test_a_file_ending_chooses_the_format(name, format):
    assert format_for(Path(name)) == format


def test_an_unknown_format_is_refused_with_the_choices():
    with pytest.raises(DalodError, match="Choose one of text, json"):
        written(mixed(), "tally")


@pytest.mark.parametrize("format", REPORT_FORMATS)
def test_the_same_run_gives_the_same_report(format):
    report = mixed()
    assert written(report, format) == written(report, format) == written(mixed(), format)


def test_the_text_report_loads_no_library():
    program = "import sys, dalod.report.text; print(*{'jinja2', 'rdflib', 'lxml', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == ""


def test_closing_count():
    report = mixed()
    assert closing_count(report, "en", converting=True) == "4 read, 2 written, 2 rejected, 3 warnings"
    assert closing_count(report, "zh", converting=True) == "讀取 4 筆，寫出 2 筆，退回 2 筆，3 個警告"
    report = report_of(entry(2, "A"), entry(3, "B"), entry(4, "C", NO_TITLE))
    assert closing_count(report, "en", converting=False) == "3 read, 2 passed, 1 rejected"


def test_closing_count_tells_of_rejected_records_that_were_kept():
    report = mixed()
    report.written = 3
    assert closing_count(report, "en", converting=True).startswith(
        "4 read, 3 written, 2 rejected (1 written anyway)"
    )


def test_closing_count_tells_of_a_failure_outside_the_records():
    report = report_of(entry(2, "A"))
    report.add_note_at(Position("other.csv"), UNREADABLE)
    assert closing_count(report, "en", converting=False).endswith("0 rejected, 1 error outside the records")
