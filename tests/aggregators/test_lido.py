"""The LIDO writer and its shapes, checked by the official schema and by reading the output back."""

import io
import random
from collections import Counter

import pytest
from lxml import etree
from rdflib import DCTERMS, RDFS, Namespace

import dalod
from dalod.web.app import create_app
from tests.records import write_csv, write_json, write_mapping

CDWA = Namespace("https://w3id.org/dalod/cdwa#")
PREFIXES = {
    "l": "http://www.lido-schema.org",
    "gml": "http://www.opengis.net/gml",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
}
TERMINOLOGY = "http://terminology.lido-schema.org/lido"
CC0 = "http://creativecommons.org/publicdomain/zero/1.0/"
IN_COPYRIGHT = "http://rightsstatements.org/vocab/InC/1.0/"
MAPPING = """
name: things
id: id
language: en
dates: {edtf: true}
dc: {identifier: "{id}"}
authorities:
  people: {file: people.csv, type: agent, id: id, name: name, also: also, born: born, died: died, same_as: link}
fields:
  id: [dcterms:identifier, cdwa:repositoryNumber]
  title: dcterms:title
  other: dcterms:alternative
  type: cdwa:workType
  general: {property: dcterms:type, type: dcmitype}
  museum: cdwa:repository
  maker: {property: dcterms:creator, authority: people}
  role: {property: cdwa:creatorRole, of: maker}
  helper: dcterms:contributor
  made: dcterms:created
  issued: dcterms:issued
  made at: {property: cdwa:creationPlace, authority: taiwan-places}
  found at: {property: cdwa:discoveryPlace, coordinates: [lat, long], blur: 0.1}
  collector: [dcterms:creator, dwc:recordedBy]
  collected: {property: [dcterms:date, dwc:eventDate], type: date}
  taxon: dwc:scientificName
  place: dcterms:spatial
  period: dcterms:temporal
  size: cdwa:measurement
  material: [dcterms:medium, cdwa:material]
  subject: dcterms:subject
  note: dcterms:description
  mark: cdwa:inscription
  credit: cdwa:creditLine
  set: dcterms:isPartOf
  part: dcterms:hasPart
  terms: dcterms:rights
  licence: {property: dcterms:license, type: rights}
  image licence: {property: dalod:imageRights, type: rights}
  image: {property: dalod:image, type: link}
  page:
dacatalog:
  hyperlink: "{page}"
"""
LEAST = {"id": "1", "title": "Bowl", "type": "bowl", "museum": "Museum"}


@pytest.fixture(scope="module")
def schema(shared):
    return etree.XMLSchema(
        etree.parse(shared / "schemas/lido/lido-v1.1.xsd", etree.XMLParser(no_network=True))
    )


@pytest.fixture
def mapping(tmp_path):
    heads = ["id", "name", "also", "born", "died", "link"]
    row = ["P1", "張大千", "張爰", "1899", "1983", "http://www.wikidata.org/entity/Q148580"]
    write_csv(tmp_path, heads, row, name="people.csv")
    return write_mapping(tmp_path, MAPPING)


@pytest.fixture
def write(tmp_path, mapping, schema):
    """Write the least record with more fields, check it by the schema, and return a function for XPath."""

    def convert(**fields):
        record = LEAST | {name.replace("_", " "): value for name, value in fields.items()}
        assert dalod.convert(write_json(tmp_path, record), mapping, to="lido", output=tmp_path / "out.xml").ok
        return finder(tmp_path / "out.xml", schema)

    return convert


def finder(path, schema):
    document = etree.parse(path)
    schema.assertValid(document)
    return lambda path: document.xpath(path, namespaces=PREFIXES)


def event(number):
    return f"//l:event[l:eventType/*/@rdf:about='{TERMINOLOGY}{number}']"


def essentials(item):
    """An item's titles, makers, first and last days, and sizes."""
    graph = item.graph()

    def names(*properties):
        values = (value for name in properties for value in graph.objects(None, name))
        return {" ".join(str(graph.value(value, RDFS.label) or value).split()) for value in values}

    sizes = Counter(
        (float(number), str(graph.value(node, CDWA.dimensionUnit)))
        for node, number in graph.subject_objects(CDWA.dimensionValue)
    )
    return {
        "titles": names(DCTERMS.title, CDWA["title"], DCTERMS.alternative, CDWA.otherTitle),
        "creators": names(DCTERMS.creator, CDWA.creator) - {"不詳", "佚名"},
        "contributors": names(DCTERMS.contributor) - names(DCTERMS.creator),
        "days": [
            names(Namespace("https://w3id.org/dalod/terms#")[end]) for end in ("earliestDay", "latestDay")
        ],
        "sizes": sizes,
    }


def test_samples_are_valid_and_private_and_read_back(samples, schema, tmp_path):
    outputs = [tmp_path / f"{sample.name}.xml" for sample in samples]
    for sample, output in zip(samples, outputs, strict=True):
        assert dalod.convert(sample.source, sample.mapping, to="lido", output=output, include_private=True).ok
        schema.assertValid(etree.parse(output))
        assert [text for text in sample.private if text in output.read_text("utf-8")] == []
    originals = (item for sample in samples for item in dalod.items(sample.source, sample.mapping))
    for before, after in zip(originals, dalod.items(outputs), strict=True):
        assert essentials(after) == essentials(before), before.id


def test_other_institutions_records_survive_a_round_trip(shared, schema, tmp_path):
    sources = sorted((shared / "data/exchange/lido").glob("*.xml"))
    assert dalod.convert(sources, to="lido", output=tmp_path / "out.xml").ok
    find = finder(tmp_path / "out.xml", schema)
    for before, after in zip(dalod.items(sources), dalod.items(tmp_path / "out.xml"), strict=True):
        assert essentials(after) == essentials(before), before.id
    assert find("//*[contains(text(), 'Burgring')]") == []  # A repository's location.
    # The Primavera and its record have different terms.
    primavera = "//l:lido[.//l:appellationValue='La Primavera']"
    assert find(f"{primavera}//l:recordRights//@rdf:about") == [CC0]
    assert find(f"{primavera}//l:rightsWorkSet//@rdf:about") == [
        "http://rightsstatements.org/vocab/NoC-OKLR/1.0/"
    ]


def test_a_folder_gets_a_valid_file_for_each_record(tmp_path, mapping, schema):
    source = write_json(tmp_path, LEAST, LEAST | {"id": "2"})
    dalod.convert(source, mapping, to="lido", output=f"{tmp_path}/out/")
    files = sorted((tmp_path / "out").iterdir())
    assert [finder(file, schema)("/l:lido/l:lidoRecID/text()") for file in files] == [
        ["things/1"],
        ["things/2"],
    ]


def test_oai_pmh_gives_valid_records_with_their_pages(tmp_path, mapping, schema, load):
    load(write_json(tmp_path, LEAST), str(mapping))
    reply = create_app(load.store).test_client().get("/oai?verb=ListRecords&metadataPrefix=lido")
    (record,) = etree.fromstring(reply.data).xpath("//l:lido", namespaces=PREFIXES)
    schema.assertValid(record)
    assert record.xpath("string(.//l:recordInfoLink)", namespaces=PREFIXES).startswith("http://localhost/")
    assert record.xpath(".//l:recordMetadataDate", namespaces=PREFIXES)


def test_a_maker_has_a_role_ids_and_life_dates_and_a_place_has_parents(write):
    find = write(maker="張爰", role="painter", helper="Lin", made="c. 1950", made_at="新北市板橋區")
    maker, helper = (f"{event('00007')}/l:eventActor[{number}]" for number in (1, 2))
    assert find(f"{maker}//l:appellationValue/text()") == ["張大千", "張爰"]
    assert find(f"{maker}//l:actorID/text()")[0] == "http://www.wikidata.org/entity/Q148580"
    assert find(f"{maker}//l:vitalDatesActor/*/text()") == ["1899", "1983"]
    assert find(f"{maker}//l:roleActor/l:term/text()") == ["painter"]
    assert find(f"{helper}//l:roleActor/l:term/text()") == ["contributor"]
    assert find("//l:eventDate/l:displayDate/text()") == ["c. 1950"]
    assert find("//l:eventDate/l:date/*/@l:type") == [f"{TERMINOLOGY}00529"] * 2
    assert find("//l:eventPlace//l:partOfPlace/l:namePlaceSet[1]/*/text()") == ["新北市", "臺灣"]
    latitude, longitude = map(float, find("string(//l:place/l:gml//gml:pos)").split())
    assert 24.9 < latitude < 25.1 and 121.4 < longitude < 121.5


def test_a_blurred_findspot_is_its_square(write):
    find = write(lat="23.5112", long="120.8034")
    numbers = list(map(float, find(f"string({event('00002')}//gml:posList)").split()))
    assert (set(numbers[::2]), set(numbers[1::2])) == ({23.5, 23.6}, {120.8, 120.9})
    assert find("//gml:Point | //*[contains(text(), '5112')]") == find(event("00007")) == []


def test_a_specimen_is_collected_and_not_produced(write):
    find = write(taxon="Pica pica", collector="Lin", collected="1998-05-02", place="Hualien")
    assert find("//l:event") == find(event("00010"))
    assert find("//l:roleActor/l:term/text()") == ["collector"]
    assert find("//l:event//l:earliestDate/text() | //l:event//l:displayPlace/text()") == [
        "1998-05-02",
        "Hualien",
    ]
    assert find("//l:subjectPlace") == []


@pytest.mark.parametrize(
    ("fields", "number", "coded"),
    [
        ({"made": "500 BCE"}, "00007", ["-0499", "-0499"]),
        ({"made": "1 BCE"}, "00007", ["0000", "0000"]),
        ({"made": "after 1949"}, "00007", ["1949"]),
        ({"issued": "1986-08"}, "00228", ["1986-08-01", "1986-08-31"]),
    ],
)
def test_dates_are_iso_8601_and_read_back(write, tmp_path, mapping, fields, number, coded):
    assert write(**fields)(f"{event(number)}//l:date/*/text()") == coded
    (before,), (after,) = dalod.items(tmp_path / "records.jsonl", mapping), dalod.items(tmp_path / "out.xml")
    assert essentials(after) == essentials(before)


def test_no_dimension_is_guessed_and_each_part_has_its_set(write, tmp_path):
    find = write(size="image: 12 x 15 cm; frame: 20 x 12 cm")
    frame = "//l:objectMeasurements[l:extentMeasurements/l:term='frame']"
    assert find(f"{frame}//l:measurementType/*/text()") == ["dimension 1", "dimension 2"]
    assert find(f"{frame}//l:measurementValue/text()") == ["20", "12"]
    (item,) = dalod.items(tmp_path / "out.xml")
    assert set(map(str, item.graph().objects(None, CDWA.dimensionType))) == {
        *("image 1", "image 2", "frame 1", "frame 2")
    }


def test_two_weights_are_read_back_as_two(write, tmp_path):
    find = write(size="each: 27 x 21 mm, 118 kg\noverall: 29 x 21 mm, 1298 kg")
    assert find("//l:measurementsSet[.//l:term='weight']/l:measurementValue/text()") == ["118", "1298"]
    (item,) = dalod.items(tmp_path / "out.xml")
    assert {(118, "kg"), (1298, "kg")} <= essentials(item)["sizes"].keys()


def test_the_record_the_work_and_the_images_keep_their_own_rights(write):
    fields = {"licence": "CC0", "terms": "© the artist", "image": "https://museum.example/1.jpg"}
    assert write(**fields)("//l:rightsResource") == []
    find = write(**fields, image_licence=IN_COPYRIGHT)
    assert find("//l:recordRights//@rdf:about") == [CC0]
    assert find("//l:rightsWorkSet//text()") == ["© the artist"]
    assert find("//l:rightsResource//@rdf:about") == [IN_COPYRIGHT]
    assert find("//l:linkResource[@l:formatResource='image/jpeg']/text()") == [fields["image"]]


def test_a_dcmi_type_stands_in_for_the_work_type(write):
    find = write(type="", general="StillImage")
    assert find("//l:objectWorkType//@rdf:about") == ["http://purl.org/dc/dcmitype/StillImage"]
    assert find("//l:classification") == []


@pytest.mark.parametrize(
    ("field", "english", "chinese"),
    [
        ("title", "a title", "題名"),
        ("type", "a work type", "作品類型"),
        ("museum", "the institution", "來源單位"),
    ],
)
def test_a_record_that_lacks_what_lido_requires_is_rejected(tmp_path, mapping, field, english, chinese):
    source, output = write_json(tmp_path, LEAST | {field: ""}), io.BytesIO()
    report = dalod.convert(source, mapping, to="lido", output=output, keep_rejected=True)
    (error,) = (each for each in report.findings() if "LIDO requires" in str(each))
    assert f"LIDO requires {english}" in str(error) and field in str(error)
    assert chinese in error.message("zh")
    assert b"<lido:lido " not in output.getvalue()


def test_whatever_passes_the_shapes_is_valid(tmp_path, mapping, schema):
    odd = [
        *("", " ", "\u3000", "<a>&amp;]]>", '"\'\\', "a\r\nb\t", "\x01\x0b\ufffe", "𠮷 é\u200b", "0", "-0499", "1920~"),
        *("after 1949", "Y-12000", "12 x 15", "高 3 公分；框：4 x 5 mm", "CC BY 4.0", "Text", "張爰", "臺北市", "23.5"),
        *("https://x.example/a?b=1&c=<2>", "https://x.example/圖.JPG", "dimension 1"),
    ]  # fmt: skip
    names = [line.split(":")[0].strip() for line in MAPPING.partition("fields:\n")[2].splitlines()[1:-2]]
    names = [*(name for name in names if name != "found at"), "lat", "long"]
    chance = random.Random(15)
    records = [
        LEAST | {name: chance.choice(odd) for name in names if chance.random() < 0.4} | {"id": f"<{number}&"}
        for number in range(300)
    ]
    report = dalod.convert(write_json(tmp_path, *records), mapping, to="lido", output=tmp_path / "out.xml")
    find = finder(tmp_path / "out.xml", schema)
    assert 200 < len(find("//l:lido")) == report.written < 300
    assert find("//l:*[not(*)][normalize-space()='']") == []


def test_rdf_from_elsewhere_gives_valid_lido_in_an_undetermined_language(tmp_path, schema):
    (tmp_path / "in.ttl").write_text(
        """@prefix d: <http://purl.org/dc/terms/> . @prefix g: <http://www.w3.org/2003/01/geo/wgs84_pos#> .
        <http://x.example/1> d:title "Bowl" ; d:type <http://vocab.getty.edu/aat/300203596> ; d:publisher "M" ;
            d:creator <http://x.example/someone> ; d:modified "lately" ; d:spatial <http://x.example/there> .
        <http://x.example/there> g:lat "north" ; g:long "121" ."""
    )
    assert dalod.convert(tmp_path / "in.ttl", to="lido", output=tmp_path / "out.xml").ok
    find = finder(tmp_path / "out.xml", schema)
    assert find("//l:descriptiveMetadata/@xml:lang") == ["und"]
    assert find("//l:placeID/text()") == ["http://x.example/there"]
    assert find("//l:gml | //l:recordMetadataDate") == []
