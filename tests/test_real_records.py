import json

import pytest
from lxml import etree

import dalod
from tests.records import OAI_DC, children, tate_artworks, write_json


def convert_and_check(shared, source, mapping, folder):
    report = dalod.convert(source, mapping, to="dc,dacatalog", output=folder)
    schema = etree.XMLSchema(file=str(shared / "schemas/oai/oai-all.xsd"))
    dtd = etree.DTD(str(shared / "schemas/dacatalog-2003.dtd"))
    simple = list(etree.parse(folder / "records.dc.xml").iter(OAI_DC))
    entries = list(etree.parse(folder / "records.dacatalog.xml").iter("DACatalog"))
    assert all(map(schema.validate, simple))
    assert all(map(dtd.validate, entries))
    assert len(simple) == len(entries) == report.written == report.read
    return [children(record) for record in simple]


def test_the_ministry_of_cultures_records(shared, tmp_path):
    source = shared / "data/nmh/records.json"
    written = convert_and_check(shared, source, "moc-collections", tmp_path / "out")
    expected = [
        (record["Identifier"], record["MainTitle"].strip()) for record in json.loads(source.read_bytes())
    ]
    assert [(*record["identifier"], *record["title"]) for record in written] == expected
    assert len(expected) == 2749


@pytest.fixture(scope="module")
def artworks(shared):
    return tate_artworks(shared, 2000)


def test_tates_records(shared, artworks, tmp_path):
    written = convert_and_check(shared, write_json(tmp_path, *artworks), "tate", tmp_path / "out")
    assert [record["identifier"] for record in written] == [[work["acno"]] for work in artworks]
    for record, work in zip(written, artworks, strict=True):
        groups = [group for top in work.get("subjects", {}).get("children", []) for group in top["children"]]
        pairs = {
            f"{group['name'].strip()} > {term['name'].strip()}"
            for group in groups
            for term in group["children"]
        }
        assert pairs <= set(record.get("subject", []))
