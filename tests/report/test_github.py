from urllib.parse import unquote

from dalod.core.position import Position
from tests.report.samples import NO_ICON, NO_TITLE, UNREADABLE, entry, mixed, report_of, written


def annotations(report, **options):
    parsed = []
    for line in written(report, "github", **options).splitlines():
        before, head, message = line.split("::", 2)
        assert not before
        command, properties = head.split(" ", 1)
        pairs = (pair.split("=", 1) for pair in properties.split(","))
        parsed.append((command, {key: unquote(value) for key, value in pairs}, unquote(message)))
    return parsed


def test_errors_come_first():
    found = annotations(mixed())
    assert [command for command, _, _ in found] == ["error"] * 2 + ["warning"] * 3 + ["notice"]
    assert found[0][1:] == (
        {"file": "records.csv", "line": "214", "title": "1 error in 題名 [required]"},
        "records.csv:214 (00010351013): 題名 is empty, and Title is required. Fill in 題名.",
    )


def test_a_common_cause_neither_floods_the_log_nor_hides_a_rare_one():
    report = report_of(
        *(entry(line, "A", NO_ICON, NO_TITLE) for line in range(1, 100)), entry(100, "", UNREADABLE)
    )
    found = annotations(report)
    assert [command for command, _, _ in found] == ["error"] * 11 + ["warning"] * 3 + ["notice"]
    assert [properties["line"] for _, properties, _ in found[:3]] == ["1", "100", "2"]
    assert found[-1][2].startswith("185 more findings are not listed.")
    assert len(annotations(report, shown=0)) == 199


def test_the_separators_are_escaped():
    file = "C:a,line=9::%0A.csv"
    ((_, properties, message),) = annotations(report_of(entry(2, "a\n::error::b", UNREADABLE, file=file)))
    assert (properties["file"], properties["line"]) == (file, "2")
    assert message == file + r":2 (a\n::error::b): The row has too many cells."


def test_only_what_is_known_of_the_place_is_given():
    report = report_of()
    report.add_note(UNREADABLE)
    report.add_note_at(Position("a.csv"), NO_ICON)
    assert [list(properties) for _, properties, _ in annotations(report)] == [["title"], ["file", "title"]]
