"""Withheld records in `convert`, `validate` and the library."""

import csv
import io
import json
from xml.etree import ElementTree

import lxml.html
import pytest
import rdflib
from PIL import Image

import dalod
from dalod.report import closing_count, write_report
from tests.records import write_csv, write_json, write_mapping

MAPPING = """
    name: pots
    id: n
    shapes: basic
    withhold: {state: [draft]}
    fields:
      t: {property: dcterms:title, required: true}
      by: dcterms:creator
      pair: {property: dcterms:relation, type: item}
      state: {private: true}
    dc: {title: "{t}", creator: "{by}"}
"""
HEADER = ["n", "t", "by", "pair", "state"]
ROWS = [
    ["1", "Bowl", "Wu", "2", "done"],
    ["2", "SECRET jar", "SECRET Li", "1", "draft"],
    ["3", "", "Wu", "", "done"],
    ["4", "", "SECRET Ho", "", "draft"],
]
WITHHELD = rdflib.URIRef("https://w3id.org/dalod/terms#withheld")


@pytest.fixture
def job(tmp_path):
    return write_csv(tmp_path, HEADER, *ROWS), write_mapping(tmp_path, MAPPING)


def texts(folder):
    return {path.name: path.read_text("utf-8-sig") for path in folder.iterdir()}


@pytest.mark.parametrize("keep", [False, True])
def test_no_public_format_has_a_withheld_record(job, tmp_path, keep):
    formats = "dc,dacatalog,cdwalite,turtle,ntriples,jsonld,rdfxml,csv"
    report = dalod.convert(*job, to=formats, output=tmp_path / "out", keep_rejected=keep)
    assert (report.read, report.written, report.rejected, report.withheld) == (4, 1 + keep, 2, 1)
    assert all("Bowl" in text and "SECRET" not in text for text in texts(tmp_path / "out").values())
    rejected = "2 rejected (1 written anyway)" if keep else "2 rejected"
    assert f"4 read, {1 + keep} written, {rejected}, 1 withheld" in closing_count(
        report, "en", converting=True
    )
    assert "no-withhold-field" in [finding.code for finding in report.findings()]


def test_withholding_is_no_failure(job, tmp_path, cli):
    write_csv(tmp_path, HEADER, *ROWS[:2])
    assert "2 read, 2 passed (1 withheld), 0 rejected" in cli("validate", job[0], "-m", job[1]).err
    assert "SECRET" not in dalod.graph(*job, include_private=True).serialize()


def test_a_withheld_record_has_no_file_no_icon_and_no_item(job, tmp_path):
    (tmp_path / "scans").mkdir()
    for name in "12":
        Image.new("RGB", (8, 8)).save(tmp_path / "scans" / f"{name}.png")
    dalod.convert(
        *job, to="dacatalog", output=tmp_path / "out", icons=tmp_path / "scans", include_private=True
    )
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["1.jpg", "1.xml"]
    assert [item.id for item in dalod.items(*job, include_private=True, keep_rejected=True)] == ["1", "3"]


def test_a_withheld_record_needs_no_image(job, tmp_path):
    rows = [*ROWS[1], ""], ["5", "Cup", "Wu", "", "done", "yes"], ["6", "Lid", "Wu", "", "done", ""]
    write_csv(tmp_path, [*HEADER, "dalod:withheld"], *rows)
    (tmp_path / "scans").mkdir()
    (tmp_path / "scans" / "2.jpg").write_text("damaged")
    report = dalod.convert(*job, to="dacatalog", output=tmp_path / "out", icons=tmp_path / "scans")
    assert [(each.record, each.code) for each in report.findings() if "image" in each.code] == [
        ("6", "no-image")
    ]


def test_an_icon_address_with_an_open_images_name_does_not_bar_that_image(job, tmp_path):
    images = "images: {file: '{f}', restricted: {when: {r: [closed]}}}\n    dacatalog: {icon: '{url}'}\n"
    mapping = write_mapping(tmp_path, f"{MAPPING}    {images}")
    record = {"t": "Bowl", "state": "", "f": ["a.png", "b.png"], "r": ["open", "closed"]}
    icons = {"1": "https://x.example/a.png", "2": "https://x.example/small/b.png"}
    source = write_json(tmp_path, *(record | {"n": id, "url": url} for id, url in icons.items()))
    (tmp_path / "scans").mkdir()
    for name, width in (("a.png", 8), ("b.png", 9)):
        Image.new("RGB", (width, 8)).save(tmp_path / "scans" / name)
    dalod.convert(source, mapping, to="dacatalog", output=tmp_path / "out", icons=tmp_path / "scans")
    for id in icons:
        with Image.open(tmp_path / "out" / f"{id}.jpg") as icon:
            assert icon.size == (8, 8)


def test_private_rdf_and_tables_have_them_and_withhold_them_again(job, tmp_path):
    out = tmp_path / "out"
    formats = "dc,turtle,ntriples,jsonld,rdfxml,csv,xlsx"
    report = dalod.convert(*job, to=formats, output=out, include_private=True)
    assert (report.read, report.written, report.rejected, report.withheld) == (4, 1, 2, 1)
    assert "SECRET" not in (out / "records.dc.xml").read_text("utf-8")
    rows = csv.DictReader(io.StringIO((out / "records.csv").read_text("utf-8-sig")))
    assert [(row["n"], row["dalod:withheld"]) for row in rows] == [("1", ""), ("2", "yes")]
    without_rule = write_mapping(tmp_path, MAPPING.replace("withhold: {state: [draft]}", ""), "plain.yaml")
    for ending in ("ttl", "nt", "jsonld", "rdf", "csv", "xlsx"):
        file, is_table, again = out / f"records.{ending}", ending in ("csv", "xlsx"), io.BytesIO()
        if not is_table:
            assert [mark.toPython() for mark in rdflib.Graph().parse(file).objects(None, WITHHELD)] == [True]
        report = dalod.convert(file, without_rule if is_table else None, to="turtle", output=again)
        assert (report.written, report.withheld) == (1, 1)
        assert b"SECRET" not in again.getvalue()


def test_keep_rejected_adds_no_withheld_record_to_private_output(job, tmp_path):
    dalod.convert(*job, to="turtle,csv", output=tmp_path / "out", include_private=True, keep_rejected=True)
    assert all("SECRET Li" in text and "SECRET Ho" not in text for text in texts(tmp_path / "out").values())


def test_a_link_in_rdf_from_elsewhere_does_not_describe_a_withheld_item(tmp_path):
    (tmp_path / "in.ttl").write_text(f"""
        @prefix dcterms: <http://purl.org/dc/terms/> .
        <urn:a> dcterms:title "Bowl"; dcterms:identifier "a"; dcterms:relation <urn:b> .
        <urn:b> dcterms:title "SECRET"; dcterms:identifier "b"; <{WITHHELD}> true .
    """)
    written = dalod.graph(tmp_path / "in.ttl").serialize()
    assert "Bowl" in written
    assert "SECRET" not in written


def test_every_report_format_counts_them(job):
    report = dalod.validate(*job)

    def written(format):
        write_report(report, format, out := io.StringIO(), "en")
        return out.getvalue()

    assert json.loads(written("json"))["withheld"] == 1
    suite = ElementTree.fromstring(written("junit"))[0]
    assert (suite.get("skipped"), suite.get("failures"), len(suite.findall("*/skipped"))) == ("1", "2", 1)
    assert lxml.html.fromstring(written("html")).xpath("//div[dt/span = 'Withheld']/dd/text()") == ["1"]
    comments = rdflib.Graph().parse(data=written("shacl")).objects(None, rdflib.RDFS.comment)
    for text in (written("text"), written("github"), str(*comments)):
        assert "1 record is withheld" in text


def test_each_table_must_have_the_conditions_column(job, tmp_path):
    second = write_csv(tmp_path, ["n", "t"], ["5", "Cup"], name="second.csv")
    with pytest.raises(dalod.DalodError, match=r"second\.csv.*lacks state"):
        dalod.convert([job[0], second], job[1], to="turtle", output=tmp_path / "out.ttl")
    assert not (tmp_path / "out.ttl").exists()


def test_one_record_of_each_json_file_must_have_the_field(job, tmp_path):
    without = [{"n": "5", "t": "Cup"}, {"n": "6", "t": "Lid"}]
    first = write_json(tmp_path, {"n": "7", "t": "Pan"}, {"n": "8", "t": "Wok", "state": ""})
    assert dalod.validate(first, job[1]).passed == 2
    (tmp_path / "second.json").write_text(json.dumps(without))
    for source in ([first, tmp_path / "second.json"], [tmp_path / "second.json", first], without):
        with pytest.raises(dalod.DalodError, match="lacks state"):
            dalod.validate(source, job[1])


def test_files_of_one_record_count_as_one_file(job, tmp_path):
    (folder := tmp_path / "each").mkdir()
    (folder / "a.json").write_text('{"n": "5", "t": "Cup"}')
    with pytest.raises(dalod.DalodError, match="lacks state"):
        dalod.validate(folder, job[1])
    (folder / "b.json").write_text('{"n": "6", "t": "Lid", "state": "draft"}')
    report = dalod.validate(folder, job[1])
    assert (report.passed, report.withheld) == (2, 1)


def test_the_crosswalk_report_takes_no_withheld_example(job, tmp_path, cli):
    cli("mappings", "report", job[1], job[0], "-o", tmp_path / "walk.html")
    page = (tmp_path / "walk.html").read_text("utf-8")
    assert "Bowl" in page
    assert "SECRET" not in page
