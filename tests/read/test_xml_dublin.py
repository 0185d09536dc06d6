import pytest

from dalod.read.xml.records import read_xml
from tests.read.nested import Reading, cells
from tests.records import WORKED_EXAMPLES

NAMESPACES = (
    'xmlns:o="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:d="http://purl.org/dc/elements/1.1/" '
    'xmlns:t="http://purl.org/dc/terms/" xmlns:x="urn:x"'
)
DACATALOG = """<DACatalog><AdminDesc>
  <Project GenDate="2010-10-21" Creator="館">計畫</Project>
  <Catalog><Record>內容主題:考古</Record><Record>典藏機構與計畫:館</Record></Catalog>
  <DigiArchiveID>7</DigiArchiveID><Hyperlink/><ICON license="CC0">1.jpg</ICON><ICON>2.jpg</ICON>
  <Multimedia>1.mp4</Multimedia></AdminDesc>
  <MetaDesc><Title field="器名">陶罐</Title><Subject field="學域">人類</Subject><Subject>考古</Subject>
  <Date/></MetaDesc></DACatalog>"""
ADMINISTRATION = {
    "Project": "計畫",
    "Project-GenDate": "2010-10-21",
    "Project-Creator": "館",
    "Catalog-Record": cells("內容主題:考古", "典藏機構與計畫:館"),
    "DigiArchiveID": "7",
    "ICON": cells("1.jpg", "2.jpg"),
    "Multimedia": "1.mp4",
}


def read(content, **options):
    return Reading(read_xml, "a.xml", content, **options)


def kinds(reading):
    return {record.kind for record in reading.records}


@pytest.mark.parametrize(
    ("wrapper", "count"),
    [
        ("{}", 1),
        ("<records>{}</records>", 1),
        ("<a><id>1</id><b>{}</b></a>", 2),
        ("<DACatalog>{}</DACatalog>", 500),
    ],
)
def test_dacatalog(wrapper, count):
    content = wrapper.format(DACATALOG * count)
    plain, mapped = read(content), read(content, known="器名 學域 DigiArchiveID")
    assert plain.fields == [ADMINISTRATION | {"title": "陶罐", "subject": cells("人類", "考古")}] * count
    by_field = {"器名": "陶罐", "學域": "人類", "subject": "考古", "ICON-license": cells("CC0")}
    assert mapped.fields == [ADMINISTRATION | by_field] * count
    assert (kinds(plain), kinds(mapped)) == ({"dc"}, {"tree"})


def test_two_descriptions_in_one_dacatalog_are_not_merged():
    assert read(DACATALOG.replace("</DACatalog>", "<MetaDesc/></DACatalog>")).fields == ["joined-records"]


@pytest.mark.parametrize(
    ("content", "count"),
    [
        ("<o:dc {ns}>{dc}</o:dc>", 1),
        ("<records {ns}><o:dc>{dc}</o:dc></records>", 1),
        ("<records><o:dc {ns}>{dc}</o:dc><o:dc {ns}>{dc}</o:dc></records>", 2),
        ("<metadata {ns}>{dc}</metadata>", 1),
        ("<feed {ns}><d:title>Feed</d:title><item>{dc}</item><item>{dc}</item></feed>", 2),
        ("<a {ns}><about><d:title>Feed</d:title></about><item>{dc}</item><item>{dc}</item></a>", 2),
        ("<a {ns}><record><position>1</position><data><o:dc>{dc}</o:dc></data></record></a>", 1),
    ],
)
def test_records_of_dublin_core_elements(content, count):
    elements = '<d:title xml:lang="zh">甲</d:title><t:isPartOf>乙</t:isPartOf><x:title>not DC</x:title>'
    reading = read(content.format(ns=NAMESPACES, dc=elements))
    expected = {"title": (("甲", (), "zh"),), "dcterms:isPartOf": "乙", "x:title": "not DC"}
    assert (reading.fields, kinds(reading)) == ([expected] * count, {"dc"})


def test_the_form_of_2003():
    reading = read("<DC><title>玉荷葉洗</title><creator /><date>1000 A.D.</date><Date>1700 A.D.</Date></DC>")
    assert reading.fields == [{"title": "玉荷葉洗", "date": cells("1000 A.D.", "1700 A.D.")}]
    assert kinds(reading) == {"dc"}


def test_other_xml_is_not_dublin_core():
    assert kinds(read("<record><title>x</title><creator>y</creator></record>")) == {"tree"}
    record = "<r><id>1</id><price>2</price><about><d:title>x</d:title></about></r>"
    reading = read(f"<a {NAMESPACES}>{record * 2}</a>")
    assert reading.fields == [{"id": "1", "price": "2", "about-title": "x"}] * 2


def test_an_oai_reply():
    header = "<identifier>oai:x:1</identifier><datestamp>2020-01-01</datestamp></header>"
    reading = read(f"""<OAI-PMH {NAMESPACES}><request>x</request><ListRecords>
        <record><header status="deleted">{header}</record>
        <record><header>{header}<metadata><o:dc><d:title>x</d:title></o:dc></metadata></record>
        <record><header>{header}</record><resumptionToken cursor="0"/></ListRecords></OAI-PMH>""")
    assert reading.fields == [{"header-identifier": "oai:x:1", "title": "x"}, "no-metadata"]
    assert (reading.lines, reading.notices) == ([3, 4], [("deleted", 2)])


def test_recorded_oai_replies(shared):
    for path in sorted((shared / "data/oai").glob("*/*.xml")):
        data = path.read_bytes()
        reading = read(data)
        if b"<OAI-PMH" not in data:
            assert (len(reading.fields), kinds(reading)) == (1, {"dc"})
            continue
        if b"<record>" not in data:
            assert "holds no records" in str(reading.error), path
            continue
        assert len(reading.fields) == data.count(b"<record>") - data.count(b'status="deleted"'), path
        assert kinds(reading) == {"dc" if b"oai_dc:dc" in data else "tree"}, path
        assert all("header-identifier" in fields for fields in reading.fields)
        assert {code for code, _ in reading.notices} <= {"deleted"}, path


def test_the_archaeology_example():
    data = (WORKED_EXAMPLES / "nmns-archaeology/records/1.xml").read_bytes()
    (plain,), (mapped,) = read(data).fields, read(data, known="器名").fields
    assert (plain["title"], plain["identifier"]) == ("陶罐", "NSK0495")
    assert (mapped["器名"], mapped["館號(登錄號-編目號)"]) == ("陶罐", "NSK0495")
