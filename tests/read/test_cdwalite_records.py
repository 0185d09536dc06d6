"""The reader of CDWA Lite and museumdat, with its bundled mapping."""

from pathlib import Path
from xml.etree.ElementTree import fromstring

import pytest
from lxml import etree
from rdflib import DCTERMS, RDFS, SKOS, Namespace, URIRef

import dalod
from dalod.read.exchange.cdwalite import record_fields

CDWA = Namespace("https://w3id.org/dalod/cdwa#")
ROOT = Path(__file__).parents[2]
SAMPLE = ROOT / "tests/crosswalks/cdwalite/records.xml"


def essentials(item):
    """The item's titles, makers, years and sizes."""
    graph, subject = item.graph(), URIRef(item.iri)
    return (
        {str(title) for title in graph.objects(subject, DCTERMS.title | DCTERMS.alternative)},
        {str(name) for name in graph.objects(subject, DCTERMS.creator / RDFS.label)},
        [
            str(day)[:-6]
            for end in (CDWA.earliestDate, CDWA.latestDate)
            for day in graph.objects(subject, end)
        ],
        {
            tuple(str(graph.value(size, CDWA[f"dimension{part}"])) for part in ("Type", "Value", "Unit"))
            for size in graph.objects(subject, CDWA.measurement)
        },
    )


@pytest.mark.parametrize(
    ("source", "mapping"),
    [
        ("examples/folk-museum/records.csv", "examples/folk-museum/mapping.yaml"),
        ("examples/demo/antiquities.csv", "examples/demo/antiquities.yaml"),
        ("examples/demo/archives.csv", "examples/demo/archives.yaml"),
        ("examples/demo/pictures.csv", "examples/demo/pictures.yaml"),
        ("tests/crosswalks/lido/records.xml", "mappings/lido.yaml"),
    ],
)
def test_what_dalod_writes_is_read_back(tmp_path, source, mapping):
    out = tmp_path / "works.xml"
    dalod.convert(ROOT / source, ROOT / mapping, to="cdwalite", output=out)
    items = dalod.items(out)
    read = [essentials(item) for item in items]
    assert read == [essentials(item) for item in dalod.items(ROOT / source, ROOT / mapping)]
    assert len(read) == len(etree.parse(out).getroot()) > 0
    assert [each.code for each in items.report.general if each.code in ("not-mapped", "field-missing")] == []


def test_iris_are_kept_and_estimated_life_dates_are_not():
    (item,) = dalod.items(SAMPLE)
    graph = item.graph()
    assert {(str(graph.value(node, RDFS.label)), str(iri)) for node, iri in graph[: SKOS.exactMatch :]} == {
        ("vase", "https://terms.example/vase"),
        ("Example Painter", "https://people.example/painter"),
    }
    assert list(graph.objects(None, CDWA.birthDate)) == []
    assert [str(name) for name in graph.objects(None, CDWA.technique / RDFS.label)] == ["turning"]


def test_a_record_without_an_id_gets_one_from_its_public_content():
    def id_of(title, secret):
        text = f"<titleSet><title>{title}</title><title type='internal'>{secret}</title></titleSet>"
        return record_fields(fromstring(f"<cdwalite>{text}</cdwalite>"))["id"]

    assert id_of("Bowl", "a") == id_of("Bowl", "b") != id_of("Cup", "a")


def test_museumdat(tmp_path):
    def event(kind, name, year):
        return (
            f"<indexingEventSet><eventType>{kind}</eventType><indexingActorSet><nameActorSet>"
            f"<nameActor>{name}</nameActor></nameActorSet></indexingActorSet><indexingDates>"
            f"<earliestDate>{year}</earliestDate><latestDate>{year}</latestDate></indexingDates>"
            "</indexingEventSet>"
        )

    (tmp_path / "in.xml").write_text(
        "<museumdatWrap><museumdat><descriptiveMetadata><titleSet><title>Krug</title></titleSet>"
        "<repositorySet><repositoryName>Museum</repositoryName><workID>K 1</workID></repositorySet>"
        f"{event('Erwerbung', 'Händler', 1950)}{event('Herstellung', 'Töpfer', 1820)}"
        "</descriptiveMetadata></museumdat></museumdatWrap>",
        "utf-8",
    )
    (item,) = dalod.items(tmp_path / "in.xml", "cdwalite")
    assert item.dc == {
        "title": ["Krug"],
        "creator": ["Töpfer"],
        "publisher": ["Museum"],
        "date": ["1820"],
        "identifier": ["K 1"],
    }
