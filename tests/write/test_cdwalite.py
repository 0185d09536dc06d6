"""CDWA Lite, checked by the Getty's schema and read back by lxml."""

import io
import json
import random
import tarfile
from itertools import islice
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

import dalod
from dalod.core.terms import iri
from dalod.write.vocabulary import lineage, vocabulary
from tests.records import WORKED_EXAMPLES, write_json, write_mapping

NAMESPACE = "{http://www.getty.edu/CDWA/CDWALite}"
CROSSWALKS = sorted(path.parent for path in Path(__file__).parents[1].glob("crosswalks/*/expected.json"))
MAPPING = """
    id: n
    language: en
    fields:
      n: dcterms:identifier
      title: dcterms:title
      chinese: {property: dcterms:alternative, language: zh-Hant}
      by-name: dcterms:creator
      by-born: {property: cdwa:birthDate, of: by-name, type: date}
      by-died: {property: cdwa:deathDate, of: by-name, type: date}
      by-nation: {property: cdwa:nationality, of: by-name}
      by-alias: {property: cdwa:otherName, of: by-name, private: true}
      made: dcterms:created
      size: {property: cdwa:measurement, unit: cm, split: ;}
      material: {property: cdwa:material, split: ;}
      technique: cdwa:technique
      kind: cdwa:workType
      class: {property: cdwa:classification, level_separator: /}
      about: {property: dcterms:subject, split: ;, level_separator: /}
      style: cdwa:style
      holder: cdwa:repository
      found: cdwa:discoveryPlace
      series: {property: dcterms:isPartOf, level_separator: /}
      state: cdwa:condition
      mark: cdwa:inscription
      owner: dcterms:rightsHolder
      accession: {property: cdwa:repositoryNumber, private: true}
      donor: {property: cdwa:formerOwner, private: true}
      helper: {property: dcterms:contributor, private: true}
      remark: {property: dcterms:description, private: true}
    dc: {title: "{title}", creator: "{by-name}", format: "{size}", subject: "{about}"}
    dacatalog: {hyperlink: "https://museum.example/{n}", icon: "https://museum.example/{n}.jpg"}
"""
RECORD = {
    "n": "A1",
    "title": "Vase",
    "chinese": "花瓶",
    "by": [{"name": "Wu", "born": "1892-03-04", "died": "1971", "nation": "Chinese"}, {"name": "Li"}],
    "made": "c. 1920-1925",
    "size": "height 30.5 cm;base: 12 x 9 mm",
    "material": "clay;glaze",
    "technique": "thrown",
    "kind": "vase",
    "class": "art/ceramics",
    "about": "plants/narcissus;spring;autumn",
    "style": "Art Deco",
    "holder": "City Museum",
    "found": "Tainan",
    "series": "Gifts/Set 2",
    "state": "good",
    "mark": "Signed",
    "owner": "The artist's estate",
}
ELSEWHERE = """
    @prefix dc: <http://purl.org/dc/elements/1.1/> . @prefix t: <http://purl.org/dc/terms/> .
    @prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix : <https://other.example/> .
    :1 t:title "Map"@en, "Carte"@fr ; t:identifier "b", "a" ; t:creator [ skos:prefLabel "Ortelius" ], [] ;
        dc:creator "Hogenberg" ; t:subject :sea ; dc:subject "coasts" ; t:modified "2020-01-01" ;
        t:format "image/jpeg" ; t:license :cc0 ; t:isPartOf :atlas ; t:type <http://purl.org/dc/dcmitype/StillImage> .
    :sea skos:prefLabel "sea" ; skos:broader :water ; skos:inScheme :topics .
    :water skos:prefLabel "water" ; skos:broader :sea .
"""


@pytest.fixture(scope="module")
def schema(shared):
    parser = etree.XMLParser(no_network=True)
    return etree.XMLSchema(etree.parse(shared / "schemas/cdwalite/CDWALite-xsd-public-v1-1.xsd", parser))


def converted(source, mapping=None, to="cdwalite", **options):
    out = io.BytesIO()
    dalod.convert(source, mapping, to=to, output=out, keep_rejected=True, **options)
    return out.getvalue()


def valid(schema, source, mapping=None, **options):
    root = etree.fromstring(converted(source, mapping, **options))
    schema.assertValid(root)
    return root


def texts(parent, name):
    return [element.text or "" for element in parent.iter(NAMESPACE + name)]


def attributes(parent, name):
    found = parent.iter(NAMESPACE + name)
    return [{key.removeprefix(NAMESPACE): text for key, text in element.items()} for element in found]


def shuffled(source, mapping, folder, seed, **options):
    triples = converted(source, mapping, "ntriples", **options).splitlines(keepends=True)
    random.Random(seed).shuffle(triples)
    (folder / "shuffled.nt").write_bytes(b"".join(triples))
    return folder / "shuffled.nt"


def records(root):
    return sorted(etree.tostring(record, with_tail=False) for record in root)


def test_each_property_fills_its_element(schema, tmp_path):
    root = valid(schema, write_json(tmp_path, RECORD), write_mapping(tmp_path, MAPPING))
    expected = {
        "objectWorkType": ["vase"],
        "title": ["Vase", "花瓶"],
        "displayCreator": ["Wu (Chinese, 1892–1971); Li"],
        "nameCreator": ["Wu", "Li"],
        "nationalityCreator": ["Chinese"],
        "displayMeasurements": ["height 30.5 cm; base: 12 x 9 mm"],
        "extentMeasurements": ["base"],
        "displayMaterialsTech": ["clay; glaze; thrown"],
        "termMaterialsTech": ["clay", "glaze", "thrown"],
        "style": ["Art Deco"],
        "displayCreationDate": ["c. 1920-1925"],
        "earliestDate": ["1920"],
        "latestDate": ["1925"],
        "locationName": ["City Museum", "Tainan"],
        "workID": ["A1"],
        "subjectTerm": ["spring", "autumn", "plants", "narcissus"],
        "classification": ["art", "ceramics"],
        "descriptiveNote": ["Condition: good"],
        "inscriptions": ["Signed"],
        "relatedWorkRelType": ["part of"],
        "labelRelatedWork": ["Gifts > Set 2"],
        "rightsWork": ["The artist's estate"],
        "recordID": ["A1"],
        "recordInfoLink": ["https://museum.example/A1"],
        "linkResource": ["https://museum.example/A1.jpg"],
    }
    assert {name: texts(root, name) for name in expected} == expected
    assert attributes(root, "title") == [
        {"pref": "preferred", "lang": "en"},
        {"pref": "alternate", "lang": "zh-Hant"},
    ]
    assert attributes(root, "vitalDatesCreator") == [{"birthDate": "1892", "deathDate": "1971"}]
    assert attributes(root, "measurementsSet") == [
        {"value": "30.5", "unit": "cm", "type": "height"},
        {"value": "12", "unit": "mm"},
        {"value": "9", "unit": "mm"},
    ]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("19340823~19350620", ["1934-08-23–1935-06-20", "1934", "1935"]),
        ("500 BC", ["500 BC", "-500", "-500"]),
        ("after 1850", ["after 1850", "1850", ""]),
        ("some day", ["some day", "", ""]),
        ("", ["unknown", "", ""]),
    ],
)
def test_no_year_is_made_up(schema, tmp_path, typed, expected):
    root = valid(schema, write_json(tmp_path, RECORD | {"made": typed}), write_mapping(tmp_path, MAPPING))
    found = [
        text for name in ("displayCreationDate", "earliestDate", "latestDate") for text in texts(root, name)
    ]
    assert found == expected


@pytest.mark.parametrize(("record", "word"), [({"n": "1"}, "unknown"), ({"n": "1", "about": "水仙"}, "不詳")])
def test_stand_ins_are_in_the_records_language(schema, tmp_path, record, word):
    root = valid(schema, write_json(tmp_path, record), write_mapping(tmp_path, MAPPING))
    required = "objectWorkType title displayCreator nameCreator displayMaterialsTech displayCreationDate locationName"
    assert {text for name in required.split() for text in texts(root, name)} == {word}


@settings(max_examples=30)
@given(
    st.dictionaries(
        st.sampled_from(sorted(RECORD.keys() - {"n", "by"})),
        st.lists(st.sampled_from([*'<&>"\n\r\t;/：𠮷 x', "]]>", "12", "1850", "cm"]), max_size=6).map(
            "".join
        ),
    )
)
def test_any_record_is_valid_and_the_same_from_shuffled_rdf(schema, tmp_path, record):
    source, mapping = write_json(tmp_path, {"n": "1", **record}), write_mapping(tmp_path, MAPPING)
    valid(schema, source, mapping)
    assert converted(shuffled(source, mapping, tmp_path, 1)) == converted(source, mapping)


def test_no_private_value_is_written(tmp_path):
    secrets = dict.fromkeys(("accession", "donor", "helper", "remark"), "SECRET")
    record = RECORD | secrets | {"by": [{"name": "Wu", "alias": "SECRET"}]}
    source = write_json(tmp_path, record, {"n": "A2", "title": "Cup", "by": [{"name": "Wu"}]})
    mapping = write_mapping(tmp_path, MAPPING)
    rdf = shuffled(source, mapping, tmp_path, 1, include_private=True)
    assert rdf.read_text("utf-8").count("SECRET") >= 5
    public = converted(source, mapping)
    assert b"SECRET" not in public
    assert converted(source, mapping, include_private=True) == public
    assert records(etree.fromstring(converted(rdf, include_private=True))) == records(
        etree.fromstring(public)
    )


def test_a_refinement_goes_with_the_property_that_it_refines(schema, tmp_path):
    places = {iri("cdwa:material"): "termMaterialsTech", iri("cdwa:technique"): "termMaterialsTech"}
    places[iri("dcterms:subject")] = "subjectTerm"
    for term in vocabulary("cdwa"):
        name = next((places[each] for each in lineage(term) if each in places), None)
        if name and iri("cdwa:style") not in lineage(term):
            (tmp_path / "one.nt").write_text(f'<urn:a> {iri("dcterms:title")} "A" .\n<urn:a> {term} "x" .\n')
            assert texts(valid(schema, tmp_path / "one.nt"), name) == ["x"], term


def test_rdf_from_elsewhere(schema, tmp_path):
    (tmp_path / "other.ttl").write_text(ELSEWHERE)
    root = valid(schema, tmp_path / "other.ttl")
    expected = {
        "objectWorkType": ["StillImage"],
        "title": ["Carte", "Map"],
        "nameCreator": ["Ortelius", "Hogenberg"],
        "displayMaterialsTech": ["unknown"],
        "displayCreationDate": ["unknown"],
        "subjectTerm": ["coasts", "water", "sea"],
        "linkRelatedWork": ["https://other.example/atlas"],
        "rightsWork": ["https://other.example/cc0"],
        "recordID": ["https://other.example/1"],
    }
    assert {name: texts(root, name) for name in expected} == expected
    source = {"termsource": "https://other.example/topics", "termsourceID": "https://other.example/sea"}
    assert attributes(root, "subjectTerm")[-1] == source
    other_order = ELSEWHERE.replace('"Map"@en, "Carte"@fr', '"Carte"@fr, "Map"@en').replace(
        '"b", "a"', '"a", "b"'
    )
    (tmp_path / "again.ttl").write_text(other_order)
    assert converted(tmp_path / "again.ttl") == converted(tmp_path / "other.ttl")


@pytest.mark.parametrize("format", ["dc", "dacatalog"])
def test_dublin_core_needs_no_mapping(schema, tmp_path, format):
    (source,) = (WORKED_EXAMPLES / "taiwan-historica").glob("records*")
    (tmp_path / "in.xml").write_bytes(converted(source, "taiwan-historica", format))
    first, _ = valid(schema, tmp_path / "in.xml")
    assert texts(first, "nameCreator") == ["內務局地方課"]
    assert texts(first, "earliestDate") + texts(first, "latestDate") == ["1934", "1935"]
    assert texts(first, "locationName") + texts(first, "workID") == ["國史館臺灣文獻館", "00010351013"]


def test_one_file_a_record(schema, tmp_path):
    source = write_json(tmp_path, RECORD, RECORD | {"n": "A2"})
    dalod.convert(source, write_mapping(tmp_path, MAPPING), to="cdwalite", output=tmp_path / "out")
    files = [etree.parse(path) for path in sorted((tmp_path / "out").iterdir())]
    assert [texts(file, "recordID") for file in files] == [["A1"], ["A2"]]
    assert all(map(schema.validate, files))


@pytest.mark.parametrize("folder", CROSSWALKS, ids=lambda folder: folder.name)
def test_every_crosswalk(schema, tmp_path, folder):
    case = json.loads((folder / "expected.json").read_text("utf-8"))
    tables = {name: folder / file for name, file in case.get("tables", {}).items()}
    root = valid(schema, folder / case["source"], folder.name, tables=tables)
    assert len(root) == len(case["records"])
    rdf = shuffled(folder / case["source"], folder.name, tmp_path, folder.name, tables=tables)
    again = valid(schema, rdf)
    assert records(again) == records(root)


def test_real_records(schema, shared, tmp_path):
    assert len(valid(schema, shared / "data/nmh/records.json", "moc-collections")) == 2749
    with tarfile.open(shared / "data/tate/artworks.tar.xz", "r|xz") as archive:
        files = (archive.extractfile(member) for member in archive if member.isfile())
        works = [json.load(file) for file in islice(files, 500)]
    root = valid(schema, write_json(tmp_path, *works), "tate")
    assert texts(root, "workID") == [work["acno"] for work in works]
