"""Where the aggregators' formats are written, and how each applies its own shapes."""

import io
import json
import shlex
import zipfile

import pytest
from click.testing import CliRunner
from lxml import etree

import dalod
from dalod.cli import main
from tests.delivery.example import UNLICENSED, blocks, write_example

SPECIMEN = {
    "  title: dcterms:title": "  title: [dcterms:title, dwc:scientificName]\n"
    "  basis: {value: PreservedSpecimen, property: dwc:basisOfRecord}"
}


def names(path):
    if path.is_dir():
        return sorted(each.name for each in path.iterdir())
    with zipfile.ZipFile(path) as archive:
        return sorted(archive.namelist())


def test_the_manuals_example_runs(tmp_path, monkeypatch):
    write_example(tmp_path)
    monkeypatch.chdir(tmp_path)
    lines = "".join(blocks("sh")).splitlines()
    checked, *others = (CliRunner().invoke(main, shlex.split(line)[1:]) for line in lines)
    assert checked.exit_code == 1 and f"pots.csv:3 (P2): {blocks('text')[0].strip()}" in checked.output
    assert [each.exit_code for each in others] == [0] * 5, [each.output for each in others]
    assert names(tmp_path / "edm.zip") == names(tmp_path / "export.zip") == ["P1.xml", "P2.xml"]
    assert names(tmp_path / "linked-art") == ["P1.json", "P2.json"]
    assert json.loads((tmp_path / "linked-art/P2.json").read_bytes())["type"] == "HumanMadeObject"
    assert len(etree.parse(tmp_path / "lido.xml").findall("{*}lido")) == 2


@pytest.mark.parametrize("keep_rejected", [False, True])
def test_a_record_that_a_format_cannot_hold_is_rejected_and_never_written(tmp_path, keep_rejected):
    example = write_example(tmp_path, {}, UNLICENSED, {})
    report = dalod.convert(*example, to="edm", output=tmp_path / "out", keep_rejected=keep_rejected)
    assert (report.read, report.written, report.rejected, report.shapes) == (3, 2, 1, ("basic", "edm"))
    assert names(tmp_path / "out") == ["P1.xml", "P3.xml"]
    errors = [each for each in report.findings() if each.severity == "error"]
    assert errors and all(each.position.line == 3 and "licence" in each.field for each in errors)


def test_other_shapes_apply_too_and_a_finding_is_given_once(tmp_path):
    example = write_example(tmp_path, {"topic": "陶瓷"}, UNLICENSED, {})
    report = dalod.convert(*example, to="edm", output=tmp_path / "out", shapes=["memory-bank", "edm"])
    assert names(tmp_path / "out") == ["P3.xml"]
    findings = list(map(str, report.findings()))
    assert len(set(findings)) == len(findings)


def test_each_of_several_formats_gets_what_it_would_get_alone(tmp_path):
    example = write_example(tmp_path, {}, UNLICENSED)
    report = dalod.convert(*example, to="edm,linked-art,dc", output=tmp_path / "all.zip")
    assert names(tmp_path / "all.zip") == [
        "P1.edm.xml",
        "P1.linked-art.json",
        "P2.linked-art.json",
        "records.dc.xml",
    ]
    assert (report.written, report.rejected) == (2, 1)
    assert any("EDM has 1 of the 2 records" in str(each) for each in report.general)


def test_nothing_private_or_withheld_is_written_even_when_asked_for(tmp_path):
    edits = {
        "value: {private: true}": "value: {property: dcterms:description, private: true}",
        "id: no": "id: no\nwithhold: {title: [secret]}",
    }
    example = write_example(tmp_path, {}, {"title": "secret"} | UNLICENSED, edits=edits)
    report = dalod.convert(*example, to="edm,lido,linked-art", output=tmp_path / "out", include_private=True)
    assert (report.written, report.withheld, report.rejected) == (1, 1, 0)
    assert names(tmp_path / "out") == ["P1.edm.xml", "P1.lido.xml", "P1.linked-art.json"]
    assert not any(b"90000" in each.read_bytes() for each in (tmp_path / "out").iterdir())


def test_a_stream_gets_one_document_with_all_the_records(tmp_path):
    example, streams = write_example(tmp_path), {name: io.BytesIO() for name in ("edm", "linked-art")}
    for name, stream in streams.items():
        dalod.convert(*example, to=name, output=stream)
    assert len(etree.fromstring(streams["edm"].getvalue()).findall("{*}ProvidedCHO")) == 2
    assert [each["type"] for each in json.loads(streams["linked-art"].getvalue())] == ["HumanMadeObject"] * 2


def test_a_darwin_core_archive_is_one_zip_wherever_it_goes(tmp_path):
    example, stream = write_example(tmp_path, edits=SPECIMEN), io.BytesIO()
    for output in (tmp_path / "one.zip", tmp_path / "folder", stream):
        assert dalod.convert(*example, to="dwca", output=output).written == 2
    dalod.convert(*example, to="dwca,turtle", output=tmp_path / "both.zip")
    assert "meta.xml" in names(tmp_path / "one.zip")
    assert names(tmp_path / "folder") == ["records.dwca.zip"]
    with zipfile.ZipFile(tmp_path / "both.zip") as both:
        copies = {both.read("records.dwca.zip"), (tmp_path / "folder/records.dwca.zip").read_bytes()}
    assert copies == {stream.getvalue()} == {(tmp_path / "one.zip").read_bytes()}


def test_old_json_files_in_the_folder_are_counted(tmp_path):
    dalod.convert(*write_example(tmp_path), to="linked-art", output=tmp_path / "out")
    report = dalod.convert(*write_example(tmp_path, {}), to="linked-art", output=tmp_path / "out")
    assert any("did not write (1)" in str(each) for each in report.general)
