"""Linked Art 1.0, by its JSON schema and context. Expected AAT ids are those of https://linked.art/model/vocab/."""

import json

import jsonschema
import pyoxigraph
import pytest
from rdflib import RDF
from referencing import Registry, Resource

import dalod
from dalod.store.folder import StoreFolder
from tests.records import write_json, write_mapping
from tests.site.illustrating import attach, quarters
from tests.site.visiting import BASE, Visitor, load_into

AAT = "http://vocab.getty.edu/aat/"
CRM = "http://www.cidoc-crm.org/cidoc-crm/"
MEDIA_TYPE = 'application/ld+json;profile="https://linked.art/ns/v1/linked-art.json"'
PREFIXES = """
@prefix : <https://museum.example/> .
@prefix cdwa: <https://w3id.org/dalod/cdwa#> .
@prefix dct: <http://purl.org/dc/terms/> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
"""
MAPPING = """
    name: pots
    id: id
    fields:
      id: cdwa:accessionNumber
      title: dcterms:title
      made: dcterms:created
      size: cdwa:measurement
      parent: {property: dcterms:isPartOf, type: item}
      kind: {property: dcterms:type, type: dcmitype, split: ";"}
      shown kind:
      basis: {property: "http://rs.tdwg.org/dwc/terms/basisOfRecord"}
    dc: {identifier: "{id}", type: "型式：{shown kind}"}
"""


def keys_by_class(thing):
    for key, value in thing.items():
        yield thing["type"], key
        for each in value if isinstance(value, list) else [value]:
            if isinstance(each, dict):
                yield from keys_by_class(each)


@pytest.fixture(scope="module")
def check(shared):
    """A function that asserts that records are valid, and expand to CIDOC CRM with no key or class unknown."""
    folder = shared / "schemas/linked-art"
    schemas = {path.stem: json.loads(path.read_bytes()) for path in folder.glob("schema/*.json")}
    registry = Registry().with_resources(
        (schemas[name]["$id"], Resource.from_contents(schemas[name])) for name in ("core", "object")
    )
    validator = jsonschema.Draft202012Validator(schemas["object"], registry=registry)
    # With a vocabulary, a key that the context lacks shows up, and is not dropped.
    context = json.loads((folder / "linked-art.json").read_bytes())["@context"] | {"@vocab": "urn:unknown:"}

    expanded = set()

    def check(*records):
        for record in records:
            validator.validate(record)
            # Expanding is slow, and a key's meaning depends only on the class of the thing that has it.
            if not expanded.issuperset(used := set(keys_by_class(record))):
                expanded.update(used)
                document = json.dumps(record | {"@context": context})
                triples = list(map(str, pyoxigraph.parse(document, pyoxigraph.RdfFormat.JSON_LD)))
                assert not [triple for triple in triples if "urn:unknown:" in triple]
                assert f"<{record['id']}> <{RDF.type}> <{CRM}E22_Human-Made_Object>" in triples

    return check


def convert(folder, *records):
    """Gives the report, and the written records by id."""
    source, mapping = write_json(folder, *records), write_mapping(folder, MAPPING)
    report = dalod.convert(source, mapping, to="linked-art", output=folder / "out", base=BASE)
    return report, {path.stem: json.loads(path.read_bytes()) for path in (folder / "out").iterdir()}


def types(thing):
    return [each["id"].removeprefix(AAT) for each in thing["classified_as"]]


def test_the_samples_are_valid_and_public(samples, check, tmp_path):
    for sample in samples:
        output = tmp_path / f"{sample.name}.json"
        dalod.convert(sample.source, sample.mapping, to="linked-art", output=output, include_private=True)
        records = json.loads(text := output.read_text("utf-8"))
        assert len(records) == len(list(dalod.items(sample.source, sample.mapping))) > 0
        check(*records)
        assert not [value for value in sample.private if value in text]


@pytest.mark.parametrize(
    ("made", "bounds"),
    [
        ("民國 42 年", ["1953-01-01T00:00:00Z", "1953-12-31T23:59:59Z"]),
        ("500 BCE", ["-0499-01-01T00:00:00Z", "-0499-12-31T23:59:59Z"]),
        ("1949/..", ["1949-01-01T00:00:00Z", None]),
        ("the year of the flood", [None, None]),
    ],
)
def test_a_timespan_has_only_the_known_bounds(tmp_path, made, bounds):
    timespan = convert(tmp_path, {"id": "1", "made": made})[1]["1"]["produced_by"]["timespan"]
    assert [timespan.get("begin_of_the_begin"), timespan.get("end_of_the_end")] == bounds
    assert (timespan["identified_by"][0]["content"], types(timespan["identified_by"][0])) == (
        made,
        ["300404669"],
    )


def test_sizes_identifiers_and_the_parent(tmp_path, check):
    jar = {"id": "1", "title": 'A "jar" \\', "size": "高 9.5 公分，重 3 兩", "parent": "2"}
    records = convert(tmp_path, jar, {"id": "2"})[1]
    check(*records.values())
    record = records["1"]
    (height,) = record["dimension"]
    assert (types(height), height["value"], height["unit"]["id"]) == (["300055644"], 9.5, AAT + "300379098")
    (statement,) = record["referred_to_by"]
    assert types(statement) == ["300435430"] and "3 兩" in statement["content"]
    names = [(each["content"], types(each)) for each in record["identified_by"]]
    assert names == [(jar["title"], ["300404670"]), ("1", ["300312355"])]
    assert (record["part_of"]["id"], record["member_of"][0]["id"]) == (records["2"]["id"], BASE + "pots")


def test_makers_roles_and_equivalents(tmp_path, check):
    (source := tmp_path / "print.ttl").write_text(
        PREFIXES
        + """
        :print dct:title "Print" ; dct:creator :blake, :press ; dct:contributor "Turner" ;
            owl:sameAs <http://www.wikidata.org/entity/Q1> .
        :blake rdfs:label "Blake" ; cdwa:birthDate "1757" ; <http://schema.org/roleName> "engraver" ;
            skos:exactMatch <http://vocab.getty.edu/ulan/500012489> .
        :press rdfs:label "Press" .
        """
    )
    dalod.convert(source, to="linked-art", output=tmp_path / "out.json")
    (record,) = json.loads((tmp_path / "out.json").read_bytes())
    check(record)
    engraving, other = record["produced_by"]["part"]
    (blake,), (press,) = engraving["carried_out_by"], other["carried_out_by"]
    assert engraving["classified_as"] == [
        {"id": BASE + "print#type-engraver", "type": "Type", "_label": "engraver"}
    ]
    assert (blake["type"], press["type"], "classified_as" in other) == ("Person", "Group", False)
    assert blake["equivalent"] == [{"id": "http://vocab.getty.edu/ulan/500012489", "type": "Person"}]
    assert record["equivalent"] == [{"id": "http://www.wikidata.org/entity/Q1", "type": "HumanMadeObject"}]
    (contribution,) = record["attributed_by"]
    assert contribution["assigned_property"] == "http://purl.org/dc/terms/contributor"


def test_what_is_no_object_is_rejected_with_the_remedy(tmp_path):
    report, written = convert(
        tmp_path,
        {"id": "song", "kind": "Sound"},
        {"id": "table", "shown kind": "資料集"},
        {"id": "fish", "kind": "PhysicalObject", "basis": "PreservedSpecimen"},
        {"id": "tape", "kind": "Sound;PhysicalObject"},
        {"id": "letter", "kind": "Text"},
    )
    assert set(written) == {"tape", "letter"}
    song, table, fish = (each.message("en") for each in report.findings() if each.severity == "error")
    assert "add the type PhysicalObject" in song and "Darwin Core" in fish
    assert song.endswith("Correct kind.") and table.endswith("Correct shown kind.")


def test_a_blank_node_is_rejected(tmp_path):
    (source := tmp_path / "blank.ttl").write_text(PREFIXES + '[] dct:title "Print" ; dct:identifier "1" .')
    report = dalod.convert(source, to="linked-art", output=tmp_path / "out.json")
    assert json.loads((tmp_path / "out.json").read_bytes()) == []
    assert any("Give it an IRI" in each.message("en") for each in report.findings())


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A visitor. Record 1 has a picture, and record 2 is a sound."""
    store = StoreFolder(tmp_path_factory.mktemp("linked-art") / "store")
    source = write_json(store.folder.parent, {"id": "1", "title": "青花瓷瓶"}, {"id": "2", "kind": "Sound"})
    load_into(store, source, write_mapping(store.folder.parent, MAPPING), base=BASE)
    attach(store, "1", quarters(30, 20), "正面", "pots")
    return Visitor(store)


def test_an_items_address_gives_linked_art_with_its_pictures(site, check):
    response = site.client.get("/pots/item/1", headers={"Accept": MEDIA_TYPE})
    assert (response.content_type, response.access_control_allow_origin) == (MEDIA_TYPE, "*")
    assert "Accept" in response.vary
    assert site.client.get("/pots/item/1?format=linked-art").data == response.data
    check(record := response.json)
    (picture,) = record["representation"]
    large, small = picture["digitally_shown_by"]
    assert picture["identified_by"][0]["content"] == "正面"
    assert [each["value"] for each in large["dimension"]] == [30, 20]
    page, manifest = (each["digitally_carried_by"][0] for each in record["subject_of"])
    for thing in (large, small, *large["digitally_available_via"], page, manifest):
        address = thing["access_point"][0]["id"]
        answer = site.client.get(address, follow_redirects=True)
        assert address.startswith(BASE) and answer.status_code == 200
        assert answer.mimetype == thing["format"].partition(";")[0]
        answer.close()


@pytest.mark.parametrize(
    ("path", "accept", "expected"),
    [
        ("/pots/item/1", "application/ld+json", "application/ld+json"),
        ("/pots/item/1", f"application/ld+json;q=0.9, {MEDIA_TYPE.replace(';', '; ')}", MEDIA_TYPE),
        ("/pots/item/1", f"text/turtle, {MEDIA_TYPE};q=0.5", "text/turtle; charset=utf-8"),
        ("/pots/item/1?format=jsonld", MEDIA_TYPE, "application/ld+json"),
        ("/pots/item/2", MEDIA_TYPE, "application/ld+json"),
        ("/pots", MEDIA_TYPE, "application/ld+json"),
    ],
)
def test_negotiation(site, path, accept, expected):
    assert site.client.get(path, headers={"Accept": accept}).content_type == expected


def test_a_page_links_to_linked_art_only_if_the_record_has_it(site):
    page = site.open("/pots/item/1")
    assert page.xpath("//a[.='Linked Art']/@href") == ["/pots/item/1?format=linked-art"]
    assert MEDIA_TYPE in page.xpath("//link[@rel='describedby']/@type")
    assert not site.open("/pots/item/2").xpath("//a[.='Linked Art']")
    for path in ("/pots/item/2", "/pots"):
        assert site.client.get(f"{path}?format=linked-art").status_code == 404


@pytest.mark.parametrize("path", ["/pots/item/1", f"/resource?iri={BASE}pots/item/1"])
def test_a_browser_may_send_the_profile_from_another_site(site, path):
    asked = {"Origin": "https://viewer.example", "Access-Control-Request-Headers": "accept"}
    response = site.client.options(path, headers=asked)
    assert (response.status_code, response.access_control_allow_origin) == (204, "*")
    assert response.headers["Access-Control-Allow-Headers"] == "*"
