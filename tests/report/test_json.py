import json

from dalod.core.dublin_core import ELEMENTS
from tests.report.samples import BAD_DATE, entry, many_causes, mixed, report_of, written


def test_the_summary():
    data = json.loads(written(mixed(), "json"))
    assert [data[key] for key in ("ok", "read", "passed", "written", "rejected")] == [False, 4, 2, 2, 2]
    assert data["counts"] == {"error": 2, "warning": 3, "info": 1}
    assert (data["sources"], data["mapping"], data["shapes"]) == (
        ["records.csv"],
        "clippings",
        ["union-catalog"],
    )
    assert list(data["completeness"]) == list(ELEMENTS)
    assert data["completeness"]["title"] == {"filled": 2, "share": 0.5, "required": True}
    assert data["completeness"]["date"] == {"filled": 1, "share": 0.25, "required": False}
    assert [cause["count"] for cause in data["causes"]] == [1, 1, 2, 1, 1]
    assert len(data["findings"]) == 6


def test_a_finding_has_its_place_and_both_languages():
    data = json.loads(written(report_of(entry(3, "A2", BAD_DATE, file="a.xlsx", sheet="剪報")), "json", "zh"))
    assert data["findings"] == [
        {
            "severity": "warning",
            "code": "date",
            "file": "a.xlsx",
            "sheet": "剪報",
            "line": 3,
            "field": "日期",
            "record": "A2",
            "item": "https://example.org/item/3",
            "value": "1912-13-01",
            "message": "「日期」不是日期。 [「1912-13-01」 沒有 13 月。]",
            "detail": {"en": "There is no month 13.", "zh": "沒有 13 月。"},
            "cause": 0,
        }
    ]
    assert data["causes"][0]["messages"] == {"en": "日期 is not a date.", "zh": "「日期」不是日期。"}


def test_an_empty_run():
    data = json.loads(written(report_of(), "json"))
    assert (data["ok"], data["causes"], data["findings"]) == (True, [], [])


def test_each_finding_points_to_its_cause_however_many_there_are():
    data = json.loads(written(many_causes(1002), "json"))
    causes = [data["causes"][finding["cause"]] for finding in data["findings"]]
    assert [cause["message"] for cause in causes[:1000]] == [f"Cause {n}." for n in range(1000)]
    assert [cause["code"] for cause in causes[1000:]] == ["other", "other"]


def test_a_value_is_exact_but_for_lone_surrogates():
    fault = BAD_DATE._replace(value='"\\\n\x00\x9b\u202e𠮷\udcff')
    data = json.loads(written(report_of(entry(3, "A", fault)), "json"))
    assert data["findings"][0]["value"] == '"\\\n\x00\x9b\u202e𠮷\\udcff'
