"""oai_dc and DACatalog, without a mapping."""

from pathlib import Path

import pytest
from lxml import etree
from rdflib import DCMITYPE, DCTERMS, RDFS, URIRef

import dalod
from tests.commands.things import converted, simple_dc
from tests.records import OAI_DC, WORKED_EXAMPLES, children


@pytest.mark.parametrize("name", ["erasmus/00005.xml", "zenodo/list_records-00.xml"])
def test_harvested_records_keep_their_values(shared, name):
    source = shared / "data/oai" / name
    expected = [
        {
            name: kept
            for name, texts in record.items()
            if (kept := [*dict.fromkeys(filter(None, map(str.strip, texts)))])
        }
        for record in simple_dc(source.read_bytes())
    ]
    written = converted(source, to="dc")
    assert simple_dc(written) == expected
    schema = etree.XMLSchema(file=str(shared / "schemas/oai/oai-all.xsd"))
    dtd = etree.DTD(str(shared / "schemas/dacatalog-2003.dtd"))
    assert all(map(schema.validate, etree.fromstring(written).iter(OAI_DC)))
    assert all(map(dtd.validate, etree.fromstring(converted(source, to="dacatalog"))))
    Path("graph.ttl").write_bytes(converted(source, to="turtle"))
    assert converted("graph.ttl", to="dc") == written


@pytest.mark.parametrize("name", ["taiwan-historica", "hsiao-clippings", "nmh-papercuts", "npm-antiquities"])
@pytest.mark.parametrize("format", ["dc", "dacatalog"])
def test_our_own_xml_reads_back_unchanged(name, format):
    (source,) = (WORKED_EXAMPLES / name).glob("records*")
    Path("once.xml").write_bytes(converted(source, name, to=format))
    assert converted("once.xml", to=format) == Path("once.xml").read_bytes()


def test_dacatalog_from_an_exporter_is_written_as_the_dtd_allows(shared):
    folder = WORKED_EXAMPLES / "nmns-archaeology/records"
    written = etree.fromstring(converted(folder, to="dacatalog"))
    dtd = etree.DTD(str(shared / "schemas/dacatalog-2003.dtd"))
    for record, file in zip(written, sorted(folder.iterdir()), strict=True):
        dtd.assertValid(record)
        given = etree.parse(file)
        for path in ("Project", "Catalog/Record", "DigiArchiveID", "Hyperlink", "ICON"):
            assert record.findtext(f"AdminDesc/{path}") == given.findtext(f"AdminDesc/{path}")


def test_labels_stay_in_the_shown_layer_and_leave_the_clean_one():
    Path("a.xml").write_text(
        "<DACatalog><AdminDesc><DigiArchiveID>1</DigiArchiveID></AdminDesc><MetaDesc>"
        "<Title>臺灣：一九三五</Title><Creator>作者：李梅樹</Creator><Subject>主題：人物\n關鍵詞：廟</Subject>"
        "<Type>型式：靜態圖像</Type><Rights>不詳</Rights></MetaDesc></DACatalog>",
        "utf-8",
    )
    assert children(etree.fromstring(converted("a.xml", to="dc"))[0]) == {
        "title": ["臺灣：一九三五"],
        "creator": ["作者：李梅樹"],
        "subject": ["主題：人物", "關鍵詞：廟"],
        "type": ["型式：靜態圖像"],
    }
    (item,) = dalod.items("a.xml")
    graph, node = item.graph(), URIRef(item.iri)
    assert str(graph.value(node, DCTERMS.title)) == "臺灣：一九三五"
    assert str(graph.value(graph.value(node, DCTERMS.creator), RDFS.label)) == "李梅樹"
    assert set(map(str, graph.objects(node, DCTERMS.subject))) == {"人物", "廟"}
    assert graph.value(node, DCTERMS.type) == DCMITYPE.StillImage
