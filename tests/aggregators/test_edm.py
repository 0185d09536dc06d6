"""The EDM writer: Europeana's own checks on real records, and where each kind of value lands."""

import io
import os

import pytest
from lxml import etree
from PIL import Image

import dalod
from dalod.store.folder import StoreFolder
from dalod.web.app import create_app
from tests.aggregators.europeana import Europeana
from tests.records import write_csv, write_json, write_mapping

RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"
BY, IN_COPYRIGHT = "http://creativecommons.org/licenses/by/4.0/", "http://rightsstatements.org/vocab/InC/1.0/"
NO_PICTURE = "At least one of edm:isShownBy or edm:object is required for publication if edm:type='IMAGE'."
MAPPING = """
    name: own
    id: id
    language: zh-Hant
    authorities:
      people: {file: people.csv, type: agent, id: id, name: name, also: also, born: born, same_as: link}
    fields:
      id: dcterms:identifier
      title: {property: dcterms:title, split: /}
      secret: {property: dcterms:description, private: true}
      maker: {property: dcterms:creator, authority: people}
      sitter: {property: dcterms:subject, type: agent}
      place: {property: dcterms:spatial, authority: taiwan-places}
      made: dcterms:created
      type: {property: dcterms:type, type: dcmitype, split: /}
      category: {property: dcterms:type, type: term}
      tongue: dcterms:language
      publisher: dcterms:publisher
      holder: cdwa:repository
      licence: {property: dcterms:license, type: rights}
      image licence: dalod:imageRights
      image: dalod:image
      hub:
      page:
    dc: {title: "{title}", identifier: "{id}"}
    dacatalog: {hyperlink: "{page}"}
    delivery: {provider: "{hub}"}
"""
GOOD = {
    "id": "1",
    "title": "荷花",
    "type": "PhysicalObject",
    "publisher": "出版組",
    "licence": "CC0",
    "image licence": "CC BY 4.0",
    "image": "https://museum.example/1.jpg",
    "page": "https://museum.example/1",
}
FIELDS = ("secret", "maker", "sitter", "place", "made", "category", "tongue", "holder", "hub")


@pytest.fixture(scope="module")
def europeana(shared):
    return Europeana(shared / "schemas/edm")


@pytest.fixture
def mapping(tmp_path):
    people = ("P1", "張大千", "張爰", "1899", "http://www.wikidata.org/entity/Q152880")
    write_csv(tmp_path, ("id", "name", "also", "born", "link"), people, name="people.csv")
    return write_mapping(tmp_path, MAPPING)


@pytest.fixture
def convert(tmp_path, mapping):
    """Convert a good record with some changes, and return the EDM document and the findings."""

    def run(changes, *others, **options):
        records = (dict.fromkeys(FIELDS, "") | GOOD | each for each in (changes, *others))
        out = io.BytesIO()
        report = dalod.convert(write_json(tmp_path, *records), mapping, to="edm", output=out, **options)
        return out.getvalue(), [finding for finding in report.findings() if finding.code.startswith("sh:")]

    return run


def described(document, name):
    """Each resource of a class by its IRI, as the texts or references of each property."""
    found = {}
    for node in etree.fromstring(document).iter("{*}" + name):
        about = found[node.get(RDF + "about")] = {}
        for child in node:
            about.setdefault(etree.QName(child).localname, []).append(
                child.get(RDF + "resource") or child.text
            )
    return found


def only(document, name):
    [about] = described(document, name).values()
    return about


def structure(document):
    """What the shapes can tell records apart by: each resource's class, properties and kinds of value."""
    root = etree.fromstring(document)
    classes = {node.get(RDF + "about"): node.tag for node in root}
    return frozenset(
        (node.tag, child.tag, *child.keys(), classes.get(child.get(RDF + "resource")))
        for node in root
        for child in node
    )


def test_real_records_pass_europeanas_checks_and_show_nothing_private(samples, europeana, tmp_path):
    """The schema sees every record. The shapes see one of each source, or with DALOD_WHOLE of each structure."""
    chosen = {}
    for sample in samples:
        folder = tmp_path / sample.name
        report = dalod.convert(
            sample.source, sample.mapping, to="edm", output=f"{folder}/", include_private=True
        )
        documents = [file.read_bytes() for file in sorted(folder.iterdir())]
        assert (report.rejected, report.written) == (0, len(documents)), sample.name
        for document in documents:
            assert europeana.schema_errors(document) == []
            assert not [text for text in sample.private if text.encode() in document]
            chosen.setdefault(structure(document) if os.environ.get("DALOD_WHOLE") else sample.name, document)
        print(sample.name, len(documents), len(chosen))
    assert {message for _, _, message in europeana.results(chosen.values())} <= {NO_PICTURE}


def test_agents_places_and_periods_are_contextual_entities_once_in_a_file(convert, europeana):
    full = {
        "title": "荷花/墨荷",
        "maker": "張爰",
        "sitter": "王明",
        "place": "彰化縣鹿港鎮",
        "made": "民國42年",
    }
    document, findings = convert(full, full | {"id": "2"})
    assert (findings, europeana.schema_errors(document), europeana.results([document])) == ([], [], [])
    first = described(document, "ProvidedCHO")["https://example.org/own/item/1"]
    assert (first["title"], first["alternative"]) == (["荷花"], ["墨荷"])
    agents, places = described(document, "Agent"), described(document, "Place")
    assert document.count(b"<edm:Agent ") == len(agents) == 3
    assert agents[first["creator"][0]] == {
        "prefLabel": ["張大千"],
        "altLabel": ["張爰"],
        "dateOfBirth": ["1899"],
        "sameAs": ["http://www.wikidata.org/entity/Q152880"],
    }
    assert first["subject"] == agents[first["hasMet"][0]]["prefLabel"] == ["王明"]
    town = places[first["spatial"][0]]
    assert (round(float(*town["lat"])), round(float(*town["long"]))) == (24, 120)
    assert "彰化縣" in places[town["isPartOf"][0]]["prefLabel"]
    year, span = first["created"]
    assert described(document, "TimeSpan")[span] == {
        "prefLabel": ["民國42年"],
        "begin": ["1953-01-01"],
        "end": ["1953-12-31"],
        "notation": [year],
    }
    assert year == "1953"


@pytest.mark.parametrize(
    ("changes", "resource", "name", "expected"),
    [
        ({}, "ProvidedCHO", "type", ["http://purl.org/dc/dcmitype/PhysicalObject", "IMAGE"]),
        ({"type": "MovingImage/Image"}, "ProvidedCHO", "type", ["VIDEO"]),
        ({"type": "Text/PhysicalObject", "tongue": "日文"}, "ProvidedCHO", "type", ["TEXT"]),
        ({"category": "文字"}, "ProvidedCHO", "type", ["IMAGE"]),
        ({"tongue": "日文"}, "ProvidedCHO", "language", ["ja"]),
        ({"holder": "美術館"}, "Aggregation", "dataProvider", ["美術館"]),
        ({"holder": "美術館"}, "Aggregation", "provider", ["出版組"]),
        ({"holder": "美術館", "publisher": ""}, "Aggregation", "provider", ["美術館"]),
        ({"hub": "Hub"}, "Aggregation", "provider", ["Hub"]),
        (
            {"page": "https://museum.example/a b"},
            "Aggregation",
            "isShownAt",
            ["https://museum.example/a%20b"],
        ),
        ({}, "Aggregation", "rights", [BY]),
        ({"licence": "政府資料開放授權條款"}, "Aggregation", "rights", [BY]),
    ],
)
def test_where_a_value_lands(convert, changes, resource, name, expected):
    document, findings = convert(changes)
    assert only(document, resource)[name][-len(expected) :] == expected
    assert findings == []


def test_the_licence_of_the_text_is_used_only_with_a_warning(convert):
    assert b"publicdomain" not in convert({})[0]
    document, [warning] = convert({"image licence": "", "licence": IN_COPYRIGHT})
    assert only(document, "Aggregation")["rights"] == [IN_COPYRIGHT]
    assert (warning.severity, warning.field) == ("warning", "image licence")


def test_a_picture_of_a_recording_is_only_its_preview(convert):
    about = only(convert({"type": "Sound"})[0], "Aggregation")
    assert (about["object"], about.get("isShownBy")) == ([GOOD["image"]], None)


@pytest.mark.parametrize(
    ("changes", "remedy"),
    [
        ({"title": "", "secret": "機密"}, "a title or a description. Fill in title."),
        ({"type": "Dataset"}, "Sound and MovingImage. Correct type."),
        ({"type": "Text"}, "the language of a text. Fill in tongue."),
        ({"publisher": "", "hub": "Hub"}, "holder and publisher are empty."),
        ({"page": "", "image": ""}, "page and image are empty."),
        ({"page": "museum.example/1"}, "Correct page."),
        ({"licence": "", "image licence": ""}, "image licence and licence are empty."),
        ({"image licence": "版權所有"}, "Correct image licence."),
        ({"image licence": "", "licence": "政府資料開放授權條款"}, "Correct licence."),
    ],
)
def test_a_record_that_edm_cannot_hold_is_rejected_with_the_remedy(convert, changes, remedy):
    document, findings = convert(changes, keep_rejected=True)
    [message] = [str(finding.message) for finding in findings if finding.severity == "error"]
    assert remedy in message
    assert b"ProvidedCHO" not in document


def test_a_mapping_that_lacks_what_edm_needs_is_told_what_to_add(tmp_path):
    mapping = write_mapping(
        tmp_path,
        "{name: own, id: id, fields: {id: dcterms:title, t: {property: dcterms:type, type: dcmitype, value: Text}}}",
    )
    report = dalod.validate(write_json(tmp_path, {"id": "1"}), mapping, shapes="edm")
    said = " ".join(str(finding.message) for finding in report.findings() if finding.severity == "error")
    for remedy in (
        "`delivery: language`",
        "`delivery: data_provider`",
        "`dacatalog: hyperlink`",
        "dalod:imageRights",
    ):
        assert remedy in said


def test_a_harvested_record_has_its_hosted_pictures_in_order(tmp_path, mapping, europeana):
    (photos := tmp_path / "photos").mkdir()
    for number, name in enumerate(("1", "1_2", "1_3", "1_4"), 1):
        Image.new("RGB", (10 * number, 8), "red").save(photos / f"{name}.png")
    source = write_json(tmp_path, dict.fromkeys(FIELDS, "") | GOOD | {"image": "", "page": ""})
    dalod.Store(tmp_path / "store").load(source, mapping, images=photos, base="https://museum.example/")
    client = create_app(StoreFolder(tmp_path / "store")).test_client()
    reply = etree.fromstring(client.get("/oai?verb=ListRecords&metadataPrefix=edm").data)
    document = etree.tostring(reply.find(".//{*}metadata")[0])
    assert (europeana.schema_errors(document), europeana.results([document])) == ([], [])
    about, resources = only(document, "Aggregation"), described(document, "WebResource")
    pictures = [resources[address] for address in about["isShownBy"] + about["hasView"]]
    assert len(pictures) == 4
    assert {client.get(address).mimetype for address in about["isShownBy"] + about["hasView"]} == {
        "image/jpeg"
    }
    assert client.get(*pictures[0]["isReferencedBy"]).json["type"] == "Manifest"
    assert "荷花" in client.get(*about["isShownAt"]).text
