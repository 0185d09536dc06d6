"""Each made-up table in faulty_tables/ has one kind of fault, and gives its right result through the command."""

import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

DC = "{http://purl.org/dc/elements/1.1/}"

RIGHT = {
    # The file: the numbers of the objects that are published, and each finding's line, severity and code.
    "short-row.csv": ([1, 3], [(3, "error", "row-too-short")]),
    "unsplit-quoted.csv": ([1, 3], [(3, "error", "row-unsplit")]),
    "unsplit-semicolons.csv": ([1, 3], [(3, "error", "row-unsplit")]),
    "second-header.csv": ([1, 2], [(3, "info", "header-changed")]),
    "stray-quote.csv": ([1, 3, 4], [(2, "warning", "quote-unclosed"), (3, "error", "row-too-long")]),
    "totals.xlsx": ([1, 2, 3], [(5, "info", "row-total")]),
    "footer.xlsx": ([1, 2, 3], [(5, "info", "row-total"), (7, "info", "row-remark")]),
    "sections.xlsx": ([1, 2], [(2, "info", "row-heading")]),
    "bilingual-one-row.xlsx": ([1, 2, 3], []),
    "bilingual-two-rows.xlsx": ([1, 2, 3], [(1, "info", "header-found")]),
    "hidden.xlsx": ([1, 2, 3], [(0, "warning", "hidden-columns"), (0, "warning", "hidden-rows")]),
    "units.xlsx": ([1, 2, 3], []),
    "units.ods": ([1, 2, 3], []),
}


@pytest.mark.parametrize("name", RIGHT)
def test_the_table_gives_its_right_result(name, cli, tmp_path):
    numbers, findings = RIGHT[name]
    report, output = tmp_path / "report.json", tmp_path / "out"
    done = cli(
        *(
            "convert",
            Path(__file__).with_name("faulty_tables") / name,
            "-m",
            "examples/folk-museum/mapping.yaml",
        ),
        *(
            "--base",
            "https://museum.example/id/",
            "--shapes",
            "basic",
            "--to",
            "dc,ntriples",
            "-o",
            output,
            "--report",
            report,
            "-j",
            "1",
        ),
        status=int(any(severity == "error" for _, severity, _ in findings)),
    )
    files = sorted(path for path in output.rglob("*") if path.is_file())
    everything = done.out + done.err + "".join(path.read_text("utf-8") for path in (report, *files))
    assert "ZQK" not in everything and "98765" not in everything and "甲庫" not in everything
    found = json.loads(report.read_text("utf-8"))["findings"]
    assert sorted((each["line"] or 0, each["severity"], each["code"]) for each in found) == findings

    def values(element):
        trees = (ElementTree.parse(path) for path in files if path.suffix == ".xml")
        return [each.text for tree in trees for each in tree.iter(DC + element)]

    assert values("identifier") == [f"F-{number:04}" for number in numbers]
    descriptions = (
        ['"說明', '寬 12"', "說明文字"] if name == "stray-quote.csv" else ["說明文字"] * len(numbers)
    )
    assert values("description") == descriptions
    sizes = (
        ["21.5 公分", "高 3 公分", "10.5 in"] if name.startswith("units") else ["高 3 公分"] * len(numbers)
    )
    assert [text for text in values("format") if text.startswith("尺寸")] == [
        f"尺寸：{size}" for size in sizes
    ]
    if name == "hidden.xlsx":
        assert "I (說明)" in done.err and ": 3." in done.err
