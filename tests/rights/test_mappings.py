"""`type: rights` and `delivery` in mappings and in drafts."""

import pytest
import yaml
from rdflib import DCTERMS, RDFS, Literal, Namespace, URIRef

import dalod
from dalod.draft.api import draft_mapping
from tests.records import lift, write_csv, write_json, write_mapping

DALOD = Namespace("https://w3id.org/dalod/terms#")
BY = URIRef("http://creativecommons.org/licenses/by/4.0/")
MAPPING = """
    id: id
    fields:
      text: {property: dcterms:license, type: rights}
      image: dalod:imageRights
      owner:
      note: {private: true, type: rights}
    dc: {title: "{id}", rights: "{text}"}
    delivery: {provider: Hub, data_provider: "{owner}", language: zh}
"""


def test_the_text_and_the_images_get_their_own_iris(tmp_path):
    records = {"id": "1", "text": "cc by 4.0", "image": "InC", "owner": "館"}, {"id": "2", "text": "CC0"}
    both, text_only = lift(tmp_path, MAPPING, *records)
    graph, item = both.graph(), URIRef(both.iri)
    assert graph.value(item, DCTERMS.license) == BY and both.dc["rights"] == ["cc by 4.0"]
    assert graph.value(item, DALOD.imageRights) == URIRef("http://rightsstatements.org/vocab/InC/1.0/")
    assert {label.language for label in graph.objects(BY, RDFS.label)} == {"en", "zh-Hant"}
    facts = [str(graph.value(item, DALOD[name])) for name in ("provider", "dataProvider", "language")]
    assert facts == ["Hub", "館", "zh"]
    assert (None, DALOD.imageRights, None) not in text_only.graph()


def test_other_words_stay_text_with_a_warning_that_quotes_nothing_private(tmp_path):
    source = write_json(tmp_path, {"id": "1", "text": "CC BY", "note": "SECRET deal"})
    mapping = write_mapping(tmp_path, MAPPING)
    assert list(dalod.graph(source, mapping).objects(None, DCTERMS.license)) == [Literal("CC BY")]
    found = [each for each in dalod.validate(source, mapping).findings() if each.code == "not-a-licence"]
    assert {each.field: each.fault.value for each in found} == {"text": "CC BY", "note": ""}


def test_without_the_type_a_licence_stays_as_it_is(tmp_path):
    (item,) = lift(tmp_path, "fields: {text: dcterms:license}", {"text": "CC BY 4.0"})
    assert list(item.graph().objects(None, DCTERMS.license)) == [Literal("CC BY 4.0")]


def test_a_private_field_cannot_be_the_provider(tmp_path):
    with pytest.raises(dalod.DalodError, match="note is private"):
        lift(tmp_path, MAPPING.replace("Hub", '"{note}"'), {"id": "1"})


def test_a_licence_in_rdf_is_no_item(tmp_path):
    source, written = write_json(tmp_path, {"id": "1", "text": "CC BY 4.0"}), tmp_path / "out.ttl"
    dalod.convert(source, write_mapping(tmp_path, MAPPING), to="turtle", output=written)
    (item,) = dalod.items(written)
    assert (BY, RDFS.label, None) in item.graph()


def test_a_draft_tells_licences_from_words_and_the_images_from_the_text(tmp_path):
    header = ["編號", "品名", "授權", "圖片授權", "著作權人"]
    rows = ["A1", "瓶", "CC BY 4.0", "CC BY-NC 4.0", "林"], ["A2", "罐", "CC0", "公眾領域標章", "陳"]
    drafted = yaml.safe_load(draft_mapping(write_csv(tmp_path, header, *rows)))
    assert [drafted["fields"][name] for name in header[2:]] == [
        {"property": "dcterms:rights", "type": "rights"},
        "dalod:imageRights",
        "dcterms:rights",
    ]
    assert "圖片授權" not in str(drafted["dc"])
