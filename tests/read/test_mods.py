"""MODS records give named fields from their own elements, and keep what is marked as private apart."""

from pathlib import Path
from xml.etree import ElementTree

import pytest
import rdflib
from lxml import etree
from rdflib.namespace import RDFS, SKOS

import dalod
from dalod.read.exchange.mods import record_fields

OWN = Path(__file__).parents[1] / "crosswalks/mods/records.xml"


def fields(body):
    return record_fields(ElementTree.fromstring(f"<mods>{body}</mods>"))


@pytest.mark.parametrize("name", ["bhl", "ct", "ma", "nypl", "oai-page"])
def test_real_files_give_the_records_that_xpath_finds(shared, tmp_path, name):
    path = shared / f"data/exchange/mods/{name}.xml"
    report = dalod.convert(path, to="dc", output=tmp_path / "out.xml", jobs=1)
    expected = etree.parse(path).xpath("//*[local-name()='mods']/*[local-name()='titleInfo'][1]/*[1]/text()")
    titles = etree.parse(tmp_path / "out.xml").xpath("//*[local-name()='title'][1]/text()")
    assert titles == [" ".join(title.split()).rstrip(" /.") for title in expected]
    assert list(report.findings()) == []


@pytest.mark.parametrize(
    ("dates", "expected"),
    [
        ('<D point="start">1900</D><D point="end">1910</D>', ["1900/1910"]),
        ('<D point="end">1910</D><D point="start">1900</D>', ["1900/1910"]),
        ('<D keyDate="yes">1900</D><D point="end">1910</D>', ["1900/1910"]),
        ('<D point="start">19uu</D><D point="end">9999</D>', ["19XX/.."]),
        ('<D point="end">1910</D>', ["before 1910"]),
        ('<D encoding="marc">1950</D><D keyDate="yes">1900</D>', ["1900", "1950"]),
        ('<D qualifier="approximate">1900</D>', ["ca. 1900"]),
        ('<D qualifier="questionable">1900</D>', ["1900?"]),
        ("<D>c1999.</D>", ["1999"]),
        ("<D>undated</D>", None),
    ],
)
def test_dates(dates, expected):
    origin = dates.replace("<D", "<dateIssued").replace("</D", "</dateIssued")
    assert fields(f"<originInfo>{origin}</originInfo>").get("issued") == expected


def test_a_related_item_gives_only_a_relation():
    found = fields(
        "<relatedItem><titleInfo><title>Other</title></titleInfo><name><namePart>Wu</namePart></name>"
        '<identifier type="uuid">1</identifier></relatedItem>'
    )
    assert found.pop("id") != "1"
    assert found == {"relation": ["Other"]}


def test_an_elided_article_takes_no_space():
    assert fields("<titleInfo><nonSort>L'</nonSort><title>été</title></titleInfo>")["title"] == ["L'été"]


def test_a_name_in_two_scripts_is_one_agent():
    names = "".join(f'<name altRepGroup="1"><namePart>{each}</namePart></name>' for each in ("Wu", "吳"))
    assert fields(names)["creator"] == [{"name": "Wu", "vernacular": ["吳"]}]


@pytest.mark.parametrize(
    "body",
    [
        '<tableOfContents shareable="no">SECRET</tableOfContents>',
        '<note type="admin">SECRET</note>',
        '<note type="internalNote">SECRET</note>',
        '<note displayLabel="Staff note">SECRET</note>',
        '<physicalDescription><note type="nonpublic">SECRET</note></physicalDescription>',
        '<relatedItem><identifier type="private">SECRET</identifier></relatedItem>',
    ],
)
def test_private_text_is_only_under_internal(body):
    assert fields(body) == {"id": fields("")["id"], "internal": ["SECRET"]}


def test_records_that_share_a_local_identifier_have_their_own_ids():
    body = '<identifier type="local">Box 1</identifier><titleInfo><title>{}</title></titleInfo>'
    assert fields(body.format("A"))["id"] != fields(body.format("B"))["id"]
    assert fields(body.format("A"))["id"] == fields(body.format("A") + "<note>New</note>")["id"]


def test_outside_iris_are_on_their_nodes(tmp_path):
    dalod.convert(OWN, to="ntriples", output=tmp_path / "out.nt", jobs=1)
    graph = rdflib.Graph().parse(tmp_path / "out.nt")
    assert {str(graph.value(node, RDFS.label)): str(iri) for node, iri in graph[: SKOS.exactMatch]} == {
        "Lin, Wenxiu, 1890-1960": "http://example.org/people/1",
        "Harbors--Taiwan--History": "http://example.org/subjects/1",
        "photographs": "http://vocab.getty.edu/aat/300046300",
    }
