"""The LIDO reader, with its bundled mapping."""

from pathlib import Path
from xml.etree.ElementTree import fromstring

import pytest
from lxml import etree
from rdflib import RDFS, SKOS, Namespace, URIRef

import dalod
from dalod.dates import parse
from dalod.read.exchange.lido import record_fields
from dalod.read.exchange.museum import readable_date

CDWA = Namespace("https://w3id.org/dalod/cdwa#")
SAMPLE = Path(__file__).parents[1] / "crosswalks/lido/records.xml"
PREFIXES = {"l": "http://www.lido-schema.org"}


def record(descriptive="", administrative="", language="de"):
    return (
        f"<lido><lidoRecID>1</lidoRecID><descriptiveMetadata lang='{language}'>{descriptive}"
        f"</descriptiveMetadata><administrativeMetadata>{administrative}</administrativeMetadata></lido>"
    )


def fields(*parts, **options):
    return record_fields(fromstring(record(*parts, **options)))


def event(kind, *parts):
    return f"<eventWrap><eventSet><event><eventType>{kind}</eventType>{''.join(parts)}</event></eventSet></eventWrap>"


def actor(name, role="", *iris):
    ids = "".join(f"<actorID>{iri}</actorID>" for iri in iris)
    return (
        f"<eventActor><actorInRole><actor>{ids}<nameActorSet><appellationValue>{name}</appellationValue>"
        f"</nameActorSet></actor><roleActor><term>{role}</term></roleActor></actorInRole></eventActor>"
    )


def converted(tmp_path, text):
    (tmp_path / "in.xml").write_text(text, "utf-8")
    items = dalod.items(tmp_path / "in.xml")
    (item,) = items
    assert [str(each) for each in items.report.findings()] == []
    return item


def test_real_records_agree_with_xpath(shared):
    files = sorted((shared / "data/exchange/lido").glob("*.xml"))
    items = dalod.items(files)
    by_id = {item.id: item for item in items}
    assert [str(each) for each in items.report.findings()] == []
    assert [each.code for each in items.report.general if each.code in ("not-mapped", "field-missing")] == []
    records = [each for file in files for each in etree.parse(file).xpath("//l:lido", namespaces=PREFIXES)]
    assert len(by_id) == len(records) >= 10
    made = ".//l:event[l:eventType//*[.='Herstellung' or .='Production' or .='Fotografische Aufnahme']]"
    for each in records:
        item = by_id[each.xpath("normalize-space(l:lidoRecID)", namespaces=PREFIXES)]
        titles = each.xpath(".//l:titleSet/l:appellationValue/text()", namespaces=PREFIXES)
        assert sorted(item.dc["title"]) == sorted(" ".join(title.split()) for title in titles)
        makers = each.xpath(f"{made}/l:eventActor[not(contains(., 'unbekannt'))]", namespaces=PREFIXES)
        assert len(item.dc.get("creator", [])) == len(makers)
        years = each.xpath(f"{made}/l:eventDate//l:earliestDate/text()", namespaces=PREFIXES)
        assert [str(day)[:4] for day in item.graph().objects(None, CDWA.earliestDate)] == years[:1]
        values = each.xpath(".//l:measurementsSet/l:measurementValue/text()", namespaces=PREFIXES)
        numbers = {float(number.replace(",", ".")) for value in values for number in value.split("x")}
        assert numbers <= {float(number) for number in item.graph().objects(None, CDWA.dimensionValue)}


def test_the_thumbnail_is_the_icon_and_two_languages_give_one_set_of_sizes():
    (item,) = dalod.items(SAMPLE)
    graph = item.graph()
    icon = graph.value(URIRef(item.iri), URIRef("https://w3id.org/dalod/terms#icon"))
    assert str(icon) == "https://museum.example/small/1.jpg"
    assert sorted(map(float, graph.objects(None, CDWA.dimensionValue))) == [14, 20.5]


def test_each_person_keeps_their_own_iris(tmp_path):
    people = actor("A"), actor("B", "", "https://x.example/b", "42", "https://y.example/b")
    more = actor("C", "", "https://x.example/c"), actor("unknown", "", "https://x.example/nobody")
    graph = converted(tmp_path, record(event("<term>Production</term>", *people, *more))).graph()
    assert {(str(graph.value(node, RDFS.label)), str(iri)) for node, iri in graph[: SKOS.exactMatch :]} == {
        ("B", "https://x.example/b"),
        ("B", "https://y.example/b"),
        ("C", "https://x.example/c"),
    }


@pytest.mark.parametrize(
    ("kind", "role", "field"),
    [
        ("<term>vervaardiging</term>", "", "creator"),
        ("<term>製作</term>", "", "creator"),
        ("<term>Création</term>", "peintre", "creator"),
        ("<Concept about='http://terminology.lido-schema.org/lido00012'/>", "", "creator"),
        ("<conceptID>http://terminology.lido-schema.org/eventType/production</conceptID>", "", "creator"),
        ("<term>Herstellung</term>", "Verleger*in", "contributor"),
        ("<term>Herstellung</term>", "Vorbesitzer", "other_actor"),
        ("<term>Entwurf</term><term addedSearchTerm='yes'>Herstellung</term>", "", "contributor"),
        ("<term>Reproduction</term>", "", "other_actor"),
        ("<term>Provenance</term>", "artist", "other_actor"),
        ("", "", "other_actor"),
    ],
)
def test_the_event_and_the_role_decide_who_is_a_maker(kind, role, field):
    found = fields(event(kind, actor("Société Anonyme", role)))
    assert found.keys() & {"creator", "contributor", "other_actor"} == {field}


def test_an_event_that_is_depicted_or_related_is_not_the_works_own():
    other = f"<event><eventType><term>Production</term></eventType>{actor('A')}</event>"
    depicted = f"<subjectSet><subject><subjectEvent>{other}</subjectEvent></subject></subjectSet>"
    related = f"<relatedEventSet><relatedEvent>{other}</relatedEvent></relatedEventSet>"
    assert fields(depicted + event("<term>Production</term>", related)) == {"id": "1"}


@pytest.mark.parametrize(
    ("display", "earliest", "latest", "edtf"),
    [
        ("um 1600", "", "", "1600~"),
        ("Ende 19. Jh.", "", "", "1850~/1899~"),
        ("3.4.1986", "", "", "1986-04-03"),
        ("", "-1", "-1", "0000-01/0000-12"),
        ("vor 1896", "", "1896", "../1896"),
        ("c. 1825", "1825", "1825", "1825~"),
        ("1923", "1922", "1923", "1922/1923"),
        ("Mai 1950", "1950-05-01", "1950-05-31T00:00:00", "1950-05-01/1950-05-31"),
        ("", "50", "120", "0050/0120"),
        ("", "-500", "-500", "-0499"),
        ("", "-20000", "-12000", "Y-19999/Y-11999"),
        ("", "1950", "9999", "1950/.."),
        ("", "21.08.1986", "21.08.1986", "1986-08-21"),
    ],
)
def test_dates(display, earliest, latest, edtf):
    assert parse(readable_date(display, earliest, latest), edtf=True).edtf == edtf


@pytest.mark.parametrize(
    ("language", "inner", "expected"),
    [
        ("de", "<displayObjectMeasurements>Gewicht: 7,125 g</displayObjectMeasurements>", [7.125]),
        ("en", "<displayObjectMeasurements>weight: 7,125 g</displayObjectMeasurements>", [7125]),
        (
            "de",
            "<objectMeasurements><measurementsSet><measurementType>Höhe</measurementType>"
            "<measurementUnit>Zentimeter</measurementUnit><measurementValue>30</measurementValue>"
            "</measurementsSet><extentMeasurements>Teil 2</extentMeasurements></objectMeasurements>",
            [30],
        ),
    ],
)
def test_sizes(tmp_path, language, inner, expected):
    item = converted(
        tmp_path, record(f"<objectMeasurementsSet>{inner}</objectMeasurementsSet>", "", language)
    )
    assert [float(number) for number in item.graph().objects(None, CDWA.dimensionValue)] == expected


def test_only_an_image_becomes_the_icon():
    links = "".join(
        f"<resourceSet><resourceRepresentation><linkResource>{link}</linkResource></resourceRepresentation>"
        "</resourceSet>"
        for link in ("C:/scans/1.jpg", "https://x.example/1.pdf", "https://x.example/a 1.jpg")
    )
    assert fields("", links)["icon"] == "https://x.example/a%201.jpg"


def test_internal_text_is_kept_apart():
    note = "<descriptiveNoteValue>A bowl<b audience='internal'>worth 900</b>, cracked</descriptiveNoteValue>"
    text = record(f"<objectDescriptionSet>{note}</objectDescriptionSet>")
    found = record_fields(fromstring(text.replace("<lidoRecID>", "<lidoRecID type='internal'>")))
    assert found == {"id": "1", "description": ["A bowl, cracked"], "internal": ["worth 900"]}
    assert record_fields(fromstring(text.replace("<lido>", "<lido audience='internal'>"))).keys() == {
        "id",
        "internal",
    }


def test_a_location_is_private_even_without_a_repository(tmp_path):
    place = "<namePlaceSet><appellationValue>Villa Muster, Kiel</appellationValue></namePlaceSet>"
    text = record(f"<repositorySet><repositoryLocation>{place}</repositoryLocation></repositorySet>")
    assert "Villa" not in converted(tmp_path, text).graph().serialize()


def test_images_have_a_licence_only_if_they_all_have_the_same():
    def resource(licence):
        return (
            f"<resourceSet><rightsResource><rightsType>{licence}</rightsType></rightsResource></resourceSet>"
        )

    open_one, other = resource("https://x.example/open"), resource("https://x.example/closed")
    assert fields("", open_one * 2)["image_licence"] == "https://x.example/open"
    assert "image_licence" not in fields("", open_one + other)
    assert "image_licence" not in fields("", open_one + "<resourceSet/>")
