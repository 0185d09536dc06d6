"""`dalod date`."""

import json

from click.testing import CliRunner

from dalod.cli.date import date


def run(*arguments, stdin=None, status=0):
    result = CliRunner().invoke(date, arguments, input=stdin, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result.output


def as_json(*arguments, **more):
    return [json.loads(line) for line in run("--format", "json", *arguments, **more).splitlines()]


def test_both_ways():
    chinese, western = as_json("清光緒十八年閏六月初三", "1892-07-26")
    assert chinese | {"text": "1892-07-26"} == western
    assert western == {
        **dict.fromkeys(("text", "earliest", "latest", "edtf"), "1892-07-26"),
        "status": "ok",
        "reign": ["清光緒十八年閏六月初三"],
        "lunar": "1892年農曆閏六月初三",
        "sexagenary": "壬辰年己未日",
        "roc": "民國前20年7月26日",
        "japanese": "明治25年7月26日",
    }


def test_a_year_as_text():
    assert run("1894", "--lang", "zh").split() == [
        *("1894", "1894", "起迄", "1894-01-01/1894-12-31", "年號", "清光緒二十年", "干支", "甲午年"),
        *("民國", "民國前18年", "和曆", "明治27年"),
    ]


def test_each_line_of_input_gets_an_answer():
    lines = "\ufeff1949–\r\n\n太平二年\n雍正十五年\n".encode() + b"\xff\n"
    found = as_json(stdin=lines, status=1)
    assert [each["status"] for each in found] == ["ok", "unknown", "ambiguous", "invalid", "unknown"]
    assert (found[0]["earliest"], found[0]["latest"], found[3]["edtf"]) == ("1949-01-01", None, None)
    assert found[2]["candidates"][-1]["name"] == "遼太平二年"


def test_a_reason_is_in_the_language_asked_for():
    assert "只有 13 年" in run("雍正十五年", "--lang", "zh", status=1)
    assert "ends with year 13" in run("雍正十五年", status=1)


def test_options_settle_a_date():
    found = as_json("--period", "遼", "--calendar", "roc", "--order", "dmy", "太平五年", "63", "03/04/1986")
    assert [each["earliest"] for each in found] == ["1025-02-07", "1974-01-01", "1986-04-03"]
    assert "--period" in run("--period", "someday", "1900", status=2)


def test_far_dates_and_control_characters():
    assert as_json("--", "-4999", "12000 BC", "9999-12-31", "0001-01-01")
    assert "\x1b" not in run("\x1b[31m", status=1)


def test_advice_names_the_commands_own_flags():
    for language in ("en", "zh"):
        said = run("89/02/29", "03/04/1986", "元康二年", "--lang", language, status=1)
        assert all(flag in said for flag in ("--calendar roc", "--order dmy", "--order mdy", "--period"))
        assert "mapping" not in said
        assert "對照表" not in said
