"""The warning for an icon that is a file name with no such file."""

import zipfile

import pytest

import dalod
from tests.records import write_csv, write_mapping

MAPPING = """
    id: no
    fields: {no: dcterms:identifier, image: }
    dc: {identifier: "{no}"}
    dacatalog: {icon: "{image}"}
"""
DACATALOG = (
    "<DACatalog><AdminDesc><DigiArchiveID>{0}</DigiArchiveID><ICON>{0}.jpg</ICON></AdminDesc>"
    "<MetaDesc><Title>Cup</Title></MetaDesc></DACatalog>"
)


def warned(report):
    return [any(each.code == "icon-missing" for each in outcome.findings) for outcome in report.outcomes()]


def test_only_a_name_without_its_file_is_warned_of(tmp_path):
    (tmp_path / "icons").mkdir()
    for name in ("a.jpg", "icons/b.jpg"):
        (tmp_path / name).touch()
    icons = ["a.jpg", "icons\\b.jpg", "https://museum.example/c.jpg", "", "d.jpg", "b.jpg", "icons"]
    source = write_csv(tmp_path, ["no", "image"], *enumerate(icons, 1))
    report = dalod.validate(source, write_mapping(tmp_path, MAPPING), shapes="basic")
    assert warned(report) == [False] * 4 + [True] * 3
    assert {(each.severity, each.field) for each in report.findings()} == {("warning", "image")}


def test_a_name_that_a_template_makes(tmp_path):
    (tmp_path / "1.jpg").touch()
    mapping = write_mapping(tmp_path, MAPPING.replace('"{image}"', '"{no}.jpg"'))
    source = write_csv(tmp_path, ["no", "image"], [1, "x"], [2, "x"])
    assert warned(dalod.validate(source, mapping, shapes="basic")) == [False, True]


@pytest.mark.parametrize("is_zip", [False, True])
def test_dacatalog_in_a_folder_or_a_zip(tmp_path, is_zip):
    files = {"in/1.xml": DACATALOG.format(1), "in/1.jpg": "", "in/2.xml": DACATALOG.format(2), "2.jpg": ""}
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
        archive.extractall(tmp_path / "all")
    assert warned(dalod.validate(tmp_path / ("all.zip" if is_zip else "all"), shapes="basic")) == [
        False,
        True,
    ]


def test_a_file_in_the_output_counts_and_one_left_beside_the_source_gets_a_note(tmp_path):
    (tmp_path / "out").mkdir()
    for name in ("out/a.jpg", "b.jpg"):
        (tmp_path / name).touch()
    source = write_csv(tmp_path, ["no", "image"], [1, "a.jpg"], [2, "b.jpg"], [3, "c.jpg"])
    report = dalod.convert(source, write_mapping(tmp_path, MAPPING), to="dacatalog", output=tmp_path / "out")
    assert warned(report) == [False, False, True]
    assert [each.code for each in report.general].count("icons-not-copied") == 1


def test_simple_dc_has_no_icon_to_miss(tmp_path):
    source = write_csv(tmp_path, ["no", "image"], [1, "a.jpg"])
    report = dalod.convert(source, write_mapping(tmp_path, MAPPING), to="dc", output=tmp_path / "out.xml")
    assert warned(report) == [False]
