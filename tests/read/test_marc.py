"""MARC 21 records give the same named fields from MARCXML, UTF-8 and MARC-8, and damage costs one record."""

import io
import shutil
import subprocess
import unicodedata
from pathlib import Path
from xml.etree import ElementTree

import pymarc
import pytest
import rdflib
from rdflib.namespace import RDFS, SKOS

import dalod
from dalod.core.faults import Fault
from dalod.read.exchange.marc import is_iso2709, read_iso2709, record_fields
from dalod.read.exchange.marc8 import decode_marc8

OWN = Path(__file__).parents[1] / "crosswalks/marc/records.xml"


def record(*lines, leader="00000nam a2200000 a 4500"):
    """Build a pymarc record from lines such as `245 10$aTitle`."""
    built = pymarc.Record(leader=leader)
    for line in lines:
        if line < "010":
            built.add_field(pymarc.Field(line[:3], data=line[4:]))
        else:
            subfields = [pymarc.Subfield(each[0], each[1:]) for each in line[6:].split("$")[1:]]
            built.add_field(pymarc.Field(line[:3], pymarc.Indicators(*line[4:6]), subfields))
    return built


def fields(*lines, **options):
    return record_fields(ElementTree.fromstring(pymarc.record_to_xml(record(*lines, **options))))


def read(data):
    """Return each record's titles, or its fault's code."""
    return [
        each.code if isinstance(each, Fault) else each["title"] for each in read_iso2709(io.BytesIO(data))
    ]


def binary(title):
    return record("001 1", f"245 00$a{title}", "500   $aA note.").as_marc()


def triples(source, tmp_path, mapping="marc", **options):
    report = dalod.convert(source, mapping, to="ntriples", output=tmp_path / "out.nt", jobs=1, **options)
    assert report.read == report.written > 0
    return (tmp_path / "out.nt").read_text("utf-8")


@pytest.mark.parametrize(
    "name", ["dnb.xml", "gwu.xml", "loc_general.xml", "one-marc8.mrc", "test_data.utf8.mrc"]
)
def test_real_files_give_the_records_that_pymarc_reads(shared, name):
    path = shared / f"data/exchange/marc/{name}"
    stream = io.BytesIO(path.read_bytes())
    expected = pymarc.parse_xml_to_array(stream) if name.endswith("xml") else pymarc.MARCReader(stream)
    items = dalod.items(path, jobs=1)
    assert [item.id for item in items] == [each["001"].data.strip() for each in expected]
    assert [str(each) for each in items.report.findings() if each.severity != "info"] == []


def test_the_three_forms_of_real_records_give_the_same_output(shared, tmp_path):
    start = "data/exchange/marc/building_and_housing_publication"
    outputs = {triples(shared / (start + end), tmp_path) for end in (".xml", "_utf8.mrc", "_marc8.mrc")}
    assert len(outputs) == 1


@pytest.mark.skipif(not shutil.which("yaz-marcdump"), reason="needs yaz-marcdump, from the yaz package")
@pytest.mark.parametrize(("encoding", "leader"), [("marc8", 32), ("marc8", 97), ("utf8", 97), ("utf8", 32)])
def test_accents_and_chinese_survive_yaz_whatever_the_leader_says(tmp_path, encoding, leader):
    # yaz drops a precomposed letter with two accents, so it is given decomposed text.
    (tmp_path / "in.xml").write_text(unicodedata.normalize("NFD", OWN.read_text("utf-8")), "utf-8")
    command = f"yaz-marcdump -i marcxml -o marc -f utf8 -t {encoding} -l 9={leader} in.xml".split()
    data = subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout
    assert ("臺灣".encode() in data) == (encoding == "utf8")
    (tmp_path / "records.mrc").write_bytes(data)
    output = triples(tmp_path / "records.mrc", tmp_path)
    assert output == triples(OWN, tmp_path)
    assert "臺灣剪紙" in output
    assert "Łódź, Việt Nam" in output


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"\x1b$1\x21\x30\x21 \x21\x30\x21\x1b(B.", "一 一."),
        (b"\x1b$)1\xa1\xb0\xa1\x1b)!E\xe2e", "一e\u0301"),
        (b"H\x1bb2\x1bsO", "H₂O"),
        (b"\x1b$1\x21\x75\x59", "\U000212c4"),
        (b"&#x5F0F;", "式"),
    ],
)
def test_marc8_escapes(data, text):
    assert decode_marc8(data) == text


@pytest.mark.parametrize("bad", [b"\xff\xfe\xfd\xfc", b"caf\xe9", b"\x1b$1!", b"\xc3\xa9\xc3("])
def test_undecodable_bytes_cost_one_record_and_print_nothing(bad, capfd):
    data = binary("A") + binary("XXXX").replace(b"XXXX", bad) + binary("C")
    assert read(data) == [["A"], "marc-encoding", ["C"]]
    assert capfd.readouterr() == ("", "")


def test_line_breaks_and_wrong_lengths_are_tolerated():
    counted_in_characters = binary("Cafe").replace(b"Cafe", "Café".encode())
    data = b"\r\n" + binary("A") + b"\r\n" + counted_in_characters + b"\n" + binary("C")[:-1] + b"\n"
    assert is_iso2709(data)
    assert read(data) == [["A"], ["Café"], ["C"]]


@pytest.mark.parametrize("cut", [10, 40, 70, -5])
def test_a_record_that_is_cut_short_costs_only_itself(cut):
    assert read(binary("A") + binary("B")[:cut] + binary("C")) == [["A"], "marc-damaged", ["C"]]


@pytest.mark.parametrize("head", [b"", b"id,title\n1,A\n", b"0" * 40 + b"\n", b"<record>"])
def test_other_files_are_not_iso2709(head):
    assert not is_iso2709(head)


def test_authority_and_unimarc_records_are_refused():
    authority = record("100 1 $aLin", leader="00000nz  a2200000n  4500").as_marc()
    unimarc = record("100   $a19900101d1989", "200 1 $a書名").as_marc()
    assert read(authority + unimarc) == ["marc-not-bibliographic"] * 2


@pytest.mark.parametrize(
    ("coded", "typed", "date"),
    [
        ("s1987    ", "c1986.", "1987"),
        ("s19uu    ", "[19--]", "19XX"),
        ("m19901995", "", "1990/1995"),
        ("c19549999", "", "1954/.."),
        ("r19851946", "", "1985"),
        ("e19830615", "", "1983-06-15"),
        ("nuuuuuuuu", "[n.d.]", None),
        ("|||||||||", "c1999.", "1999"),
        ("|||||||||", "1373 [1994]", "1994"),
        ("|||||||||", "民國79年", "民國79年"),
    ],
)
def test_dates(coded, typed, date):
    assert fields(f"008 200101{coded}", f"260   $bPress,$c{typed}").get("issued") == date


def test_names_keep_their_roles_and_other_works_are_relations():
    found = fields("700 1 $aWu, A.,$eeditor.", "700 1 $aHo, Bo$4aut", "700 12$aLi, Bai.$tPoems.")
    assert found["contributor"] == [{"name": "Wu, A.", "role": "editor"}]
    assert found["creator"] == [{"name": "Ho, Bo", "role": "author"}]
    assert found["relation"] == ["Li, Bai. Poems"]


def test_an_880_field_pairs_by_its_number_or_stands_alone():
    found = fields(
        "700 1 $6880-01$aWu",
        "700 1 $6880-02$aHo",
        "880 1 $6700-02$a何",
        "880 1 $6700-01$a吳",
        "880 1 $6700-00$a李",
    )
    pairs = [(each["name"], each.get("vernacular")) for each in found["contributor"]]
    assert pairs == [("Wu", "吳"), ("Ho", "何"), ("李", None)]


def test_the_iri_of_a_part_is_no_match_for_the_whole_heading():
    assert fields("650  7$aArt$0(DE-588)1-1$zPeru$0(DE-588)2-2")["subject"] == [{"name": "Art--Peru"}]


def test_outside_iris_and_chinese_names_are_on_their_nodes(tmp_path):
    graph = rdflib.Graph().parse(data=triples(OWN, tmp_path), format="nt")
    assert {str(graph.value(node, RDFS.label)): str(iri) for node, iri in graph[: SKOS.exactMatch]} == {
        "Lin, Wenxiu, 1931-2004": "https://d-nb.info/gnd/000000001",
        "Paper work--Taiwan--History": "http://example.org/subjects/1",
    }
    author = graph.value(None, SKOS.altLabel, rdflib.Literal("林文秀, 1931-2004"))
    assert str(graph.value(author, RDFS.label)) == "Lin, Wenxiu, 1931-2004"


@pytest.mark.parametrize(
    "lines",
    [
        ["541   $aSECRET"],
        ["542 0 $aSECRET"],
        ["561 0 $aSECRET"],
        ["583 1 $aRebound$xSECRET"],
        ["526 0 $aReading$xSECRET"],
        ["599   $aSECRET"],
        ["880   $6590-00$aSECRET"],
        ["561 0 $6880-01$aSECRET", "880   $6561-01$aSECRET"],
        ["CAT   $aSECRET"],
    ],
)
def test_private_text_is_only_under_internal(lines):
    found = fields("245 00$aTitle", *lines)
    assert "SECRET" in str(found.pop("internal"))
    assert "SECRET" not in str(found)
    assert found["id"] == fields("245 00$aTitle", *(line.replace("SECRET", "other") for line in lines))["id"]


def test_private_fields_come_only_when_asked_for(tmp_path):
    assert "SECRET" not in triples(OWN, tmp_path)
    mapping = tmp_path / "mine.yaml"
    mapping.write_text("extends: marc\nfields:\n  internal: dcterms:description\n", "utf-8")
    assert "SECRET" not in triples(OWN, tmp_path, mapping)
    assert "590 $a SECRET local note" in triples(OWN, tmp_path, mapping, include_private=True)


def test_a_mapping_reaches_any_subfield(tmp_path):
    mapping = tmp_path / "mine.yaml"
    lines = [
        "tags-655-2: dcterms:conformsTo",
        "internal-949-a: {property: dcterms:identifier, private: true}",
    ]
    mapping.write_text("\n  ".join(["extends: marc\nfields:", *lines]), "utf-8")
    public = triples(OWN, tmp_path, mapping)
    assert 'conformsTo> "lcgft"' in public
    assert "SECRET" not in public
    assert '"SECRET barcode"' in triples(OWN, tmp_path, mapping, include_private=True)
