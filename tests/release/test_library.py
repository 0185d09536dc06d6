"""A program that calls a release's library, as its manual shows it, keeps working."""

import re
from itertools import takewhile

from tests.release.versions import TODAY

POSITIONAL = "POSITIONAL_OR_KEYWORD"


def code_spans(text):
    return re.findall(r"`([^`\n]+)`", text)


def table(page, heading):
    """The cells of each row of the manual's table whose first heading is given."""
    lines = page[page.index(f"\n| {heading} |") + 1 :].splitlines()
    return [row.split("|")[1:-1] for row in takewhile(lambda line: line.startswith("|"), lines[2:])]


def test_the_manuals_examples_run(released):
    pages = [path.name for path in released.checkout.glob("docs/*.md") if ">>> " in path.read_text("utf-8")]
    assert {"python.md", "dates.md"} <= set(pages)
    for page in pages:
        examples, failures = TODAY.probe("run_examples", released.manual(page), cwd=released.checkout)
        assert examples and not failures, failures


def test_every_class_and_function_takes_what_it_took(released):
    old, new = released.probe("public_names"), TODAY.probe("public_names")
    for name, bases in old["classes"].items():
        assert set(bases) <= set(new["classes"][name]), name
    for name, parameters in old["functions"].items():
        today = new["functions"][name]
        positional = [each for each in parameters if each[1] == POSITIONAL]
        assert today[: len(positional)] == positional, name
        defaults = {each: default for each, _, default in parameters}
        now = {each: default for each, _, default in today}
        assert defaults.items() <= now.items(), name
        required = {each for each, kind, default in today if default is None and not kind.startswith("VAR")}
        assert required <= defaults.keys(), name


OBJECTS = """
import pathlib, rdflib, dalod
good = "examples/folk-museum/records.csv", "examples/folk-museum/mapping.yaml"
bad = "examples/archive/records.csv", "taiwan-historica"
severity, language = "error", "zh"
Item = next(iter(dalod.items(*good)))
Report = dalod.validate(*bad)
Finding = next(each for each in Report.findings() if each.severity == severity)
Position = Finding.position

def plain(value):
    "Messages may be reworded, and graphs and lists of findings may grow."
    if isinstance(value, str) and " " in value:
        return "a sentence"
    if isinstance(value, str | int | dict):
        return value
    if isinstance(value, dalod.Position):
        return "a position"
    return isinstance(value, rdflib.Graph), bool(list(value))

def refusal(*arguments, **options):
    try:
        dalod.validate(*arguments, **options)
    except dalod.DalodError as error:
        kinds = [name for name in dalod.__all__ if type(error) is getattr(dalod, name)]
        return kinds, error.position and error.position.file, bool(error.message("zh"))

def report_of_items():
    items = dalod.items([pathlib.Path(bad[0])], bad[1])
    return len(list(items)), items.report.read, items.report.rejected
"""


def test_every_documented_member_gives_what_it_gave(released):
    expressions = [
        f"plain(str({name}))" if member == "str()" else f"plain({name}.{member})"
        for classes, members in table(released.manual("python.md"), "Class")
        for name in code_spans(classes)
        # What follows a member in brackets are its values.
        for member in code_spans(re.sub(r" \(.*?\)", "", members))
    ]
    assert "plain(Report.count(severity))" in expressions
    expressions += [
        "refusal('absent.csv', good[1])",
        "refusal(good[0], 'absent.yaml')",
        "refusal(*good, shapes='absent.ttl')",
        "report_of_items()",
    ]
    old, new = (
        each.probe("evaluate", OBJECTS, expressions, cwd=released.checkout) for each in (released, TODAY)
    )
    assert new == old


def test_every_date_in_the_manual_is_read_as_it_was(released):
    page = released.manual("dates.md")
    attributes = [name for row in table(page, "`Reading`") for name in code_spans(row[0])]
    han = released.probe("read_dates", ["漢"], [{}], ["earliest", "latest"]).popitem()[1]
    settings = [{}, {"calendar": "roc"}, {"order": "dmy"}, {"order": "mdy"}, {"period": list(han.values())}]
    old, new = (
        each.probe("read_dates", code_spans(page), settings, attributes) for each in (released, TODAY)
    )
    # What the release refused may be read today, and a reason may be reworded.
    settled = [text for text, reading in old.items() if reading["status"] == "ok" or reading["empty"]]
    assert len(settled) > 500
    old, new = (
        {text: each[text] | {"reason": bool(each[text]["reason"])} for text in settled} for each in (old, new)
    )
    assert new == old
