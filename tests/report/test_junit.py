from lxml import etree

from dalod.core.position import Position
from tests.report.samples import NO_ICON, NO_TITLE, UNREADABLE, entry, mixed, report_of, written


def suite_of(report):
    root = etree.fromstring(written(report, "junit").encode())
    (suite,) = root
    for element in (root, suite):
        assert int(element.get("tests")) == len(suite.findall("testcase"))
        assert int(element.get("failures")) == len(suite.findall("testcase/failure"))
    return suite


def test_a_case_for_each_record():
    suite = suite_of(mixed())
    assert {case.get("name"): [child.tag for child in case] for case in suite.iter("testcase")} == {
        "records.csv:2 (A1)": [],
        "records.csv:3 (A2)": ["system-out"],
        "records.csv:214 (00010351013)": ["failure", "system-out"],
        "records.csv:215": ["failure"],
    }
    failure, remarks = suite[2]
    assert failure.attrib == {"message": NO_TITLE.message.en, "type": "required"}
    assert failure.text == f"records.csv:214 (00010351013): {NO_TITLE.message.en}"
    assert remarks.text == "records.csv:214 (00010351013): The record has no icon."
    assert suite.findtext("system-out") == 'records.csv:1: A column is not published. ["備註"]'


def test_what_fails_the_run_outside_the_records_is_a_failing_case():
    report = report_of(entry(2, "A"))
    report.add_note(UNREADABLE)
    report.add_note_at(Position("a.ttl"), NO_ICON)
    assert suite_of(report).xpath("testcase/failure/@type") == ["unreadable"]
    report.strict = True
    assert suite_of(report).xpath("testcase/failure/@type") == ["unreadable", "icon"]


def test_a_record_rejected_for_a_warning_fails_with_it():
    suite = suite_of(report_of(entry(2, "A", NO_ICON, rejected=True)))
    assert suite.xpath("testcase/failure/@message") == ["The record has no icon."]


def test_records_on_one_line_have_different_names():
    suite = suite_of(report_of(entry(1, ""), entry(1, ""), entry(1, "", UNREADABLE)))
    assert suite.xpath("testcase/@name") == ["records.csv:1", "records.csv:1 #2", "records.csv:1 #3"]


def test_an_empty_run():
    assert len(suite_of(report_of())) == 0
