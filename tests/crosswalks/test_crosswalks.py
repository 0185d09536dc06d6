"""Each folder here is named after a bundled mapping, and holds its input and the Dublin Core that the report asks for.

`expected.json` has `source`, `dacatalog` (`lines` or `repeat`) and, with one entry for each record, `records`
(each element's values), `categories` and `dates` (earliest and latest). It can also have `tables` (files by
table name), `private` (texts that must appear nowhere), `repository` (the holder of every record) and
`warnings` (each record's codes; none if the key is absent).
"""

import json
import re
from pathlib import Path

import pytest
from lxml import etree

import dalod
from dalod.core.bundled import bundled
from dalod.mapping.load import load_mapping
from dalod.read.exchange.standards import STANDARDS
from tests.records import OAI_DC, children, write_csv

FOLDERS = sorted(path.parent for path in Path(__file__).parent.glob("*/expected.json"))
LATER = {"nmh-papercuts", "taiwan-historica", "nmns-archaeology", "hsiao-clippings"}


@pytest.fixture(scope="module", params=FOLDERS, ids=lambda folder: folder.name)
def crosswalk(request, tmp_path_factory):
    folder, out = request.param, tmp_path_factory.mktemp("out")
    case = json.loads((folder / "expected.json").read_text("utf-8"))
    tables = {name: folder / file for name, file in case.get("tables", {}).items()}
    with pytest.MonkeyPatch.context() as environment:
        environment.setenv("DALOD_ID_KEY", "a key for the tests")
        to = "dc,dacatalog,cdwalite,ntriples"
        report = dalod.convert(folder / case["source"], folder.name, to=to, output=out, tables=tables)
    return case, report, out


def test_every_crosswalk_has_a_folder():
    assert {folder.name for folder in FOLDERS} == bundled("mappings").keys() - {"moc-collections", "tate"}


def test_every_record_passes_with_only_the_expected_warnings(crosswalk):
    case, report, _ = crosswalk
    assert [str(finding) for finding in report.findings() if finding.severity == "error"] == []
    assert [
        str(finding) for finding in report.general if finding.code in ("not-mapped", "field-missing")
    ] == []
    found = [
        sorted(each.code for each in record.findings if not each.fault.constraint)
        for record in report.outcomes()
    ]
    assert found == case.get("warnings", [[]] * report.read)


def test_simple_dc(crosswalk):
    case, _, out = crosswalk
    assert [children(record) for record in etree.parse(out / "records.dc.xml").iter(OAI_DC)] == case[
        "records"
    ]


def test_dacatalog(crosswalk):
    case, _, out = crosswalk
    expected = case["records"]
    if case["dacatalog"] == "lines":
        expected = [{name: ["\n".join(lines)] for name, lines in record.items()} for record in expected]
    entries = list(etree.parse(out / "records.dacatalog.xml").iter("DACatalog"))
    assert [children(entry.find("MetaDesc")) for entry in entries] == expected
    paths = [[record.text for record in entry.iter("Record")] for entry in entries]
    assert paths == case["categories"]


def test_the_graph(crosswalk):
    case, report, out = crosswalk
    triples = (out / "records.nt").read_text("utf-8")

    def bound(item, end):
        return (
            "".join(re.findall(rf'^{re.escape(item)} <[^>]*#{end}Date> "([^"]*)"', triples, re.MULTILINE))
            or None
        )

    items = re.findall(r"^(\S+) \S+ <[^>]*#Item> \.$", triples, re.MULTILINE)
    dates = [[bound(item, "earliest"), bound(item, "latest")] for item in items]
    assert len(items) == report.read
    assert dates == case["dates"]
    published = "".join(path.read_text("utf-8") for path in out.iterdir())
    assert [
        text for text in case.get("private", []) if re.search(rf"(?<![0-9a-f]){re.escape(text)}", published)
    ] == []


def test_cdwa_lite_names_the_holder(crosswalk):
    case, report, out = crosswalk
    names = etree.parse(out / "records.cdwalite.xml").xpath("//*[@*='currentRepository']/text()")
    assert names[0] not in ("不詳", "unknown")
    if "repository" in case:
        assert names == [case["repository"]] * report.read


@pytest.mark.parametrize("name", sorted({folder.name for folder in FOLDERS} - LATER - STANDARDS.keys()))
def test_a_record_of_2003_can_have_a_hyperlink_and_an_icon(name, tmp_path):
    links = {"原始資料網址": "https://museum.example/item?id=1", "縮圖網址": "https://museum.example/1.jpg"}
    plain = {field: "甲" for field in load_mapping(name).source_fields if field not in links}
    messages = []
    for record, expected in [(plain, []), (plain | links, list(links.values()))]:
        out = tmp_path / "out.xml"
        report = dalod.convert(write_csv(tmp_path, record, record.values()), name, to="dacatalog", output=out)
        assert report.read == len(etree.parse(out).findall(".//DACatalog")) == 1
        assert etree.parse(out).xpath("//Hyperlink/text() | //ICON/text()") == expected
        messages.append([each.code for each in (*report.general, *report.findings())])
    assert messages[0] == messages[1]


def test_the_xml_is_valid_by_its_schemas(crosswalk, schemas):
    _, _, out = crosswalk
    for record in etree.parse(out / "records.dc.xml").iter(OAI_DC):
        schemas["dc"].assertValid(record)
    for entry in etree.parse(out / "records.dacatalog.xml").iter("DACatalog"):
        schemas["dacatalog"].assertValid(entry)


@pytest.fixture(scope="module")
def schemas(shared):
    return {
        "dc": etree.XMLSchema(file=str(shared / "schemas/oai/oai-all.xsd")),
        "dacatalog": etree.DTD(str(shared / "schemas/dacatalog-2003.dtd")),
    }
