import csv
import io
import json
import math
import re
import zipfile
from pathlib import Path
from types import SimpleNamespace

import pytest
from dwca.read import DwCAReader
from lxml import etree
from PIL import Image

import dalod
from dalod.core.terms import iri
from dalod.mapping.syntax.fields import known_properties
from dalod.rights import all_licences
from dalod.web.property_names import property_label

ROOT = Path(__file__).parents[2]
CROSSWALKS = ROOT / "tests/crosswalks"
SPECIMENS = ("sinica-fishes", "sinica-shells", "sinica-plants")
MINIMAL = """
name: herbarium
id: id
dc: {title: "{name}"}
fields:
  name: dwc:scientificName
  basis: {property: dwc:basisOfRecord, value: PreservedSpecimen}
"""


def read(path):
    """An archive as python-dwca-reader sees it, with each term's local name, and without empty values."""

    def filled(row):
        return {term.rpartition("/")[2]: value for term, value in row.data.items() if value}

    with DwCAReader(str(path)) as archive:
        rows = [(row.id, filled(row), [*map(filled, row.extensions)]) for row in archive]
        return SimpleNamespace(
            ids=[row[0] for row in rows],
            rows=[row[1] for row in rows],
            media=[row[2] for row in rows],
            dataset=archive.metadata.find("dataset"),
        )


def members(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def write_source(folder, fields, records):
    (folder / "m.yaml").write_text(MINIMAL + re.sub("(?m)^ {8}", "", fields), "utf-8")
    records = [{"id": str(number), "name": "Carex", **each} for number, each in enumerate(records, 1)]
    with (folder / "r.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.DictWriter(file, dict.fromkeys(name for each in records for name in each))
        table.writeheader()
        table.writerows(records)
    return folder / "r.csv", folder / "m.yaml"


@pytest.fixture
def convert(tmp_path):
    """Convert records by `MINIMAL` with more fields, and return the archive with the run's findings."""

    def run(fields, *records, **options):
        path = tmp_path / "out.zip"
        report = dalod.convert(*write_source(tmp_path, fields, records), to="dwca", output=path, **options)
        found = [each for each in report.findings() if each.severity != "info"]
        return SimpleNamespace(**vars(read(path)), path=path, findings=found)

    return run


def sample(name):
    expected = json.loads((CROSSWALKS / name / "expected.json").read_text("utf-8"))
    tables = {table: CROSSWALKS / name / file for table, file in expected.get("tables", {}).items()}
    return CROSSWALKS / name / expected["source"], tables, expected


@pytest.fixture(scope="module")
def specimens(tmp_path_factory):
    folder = tmp_path_factory.mktemp("specimens")
    for name in SPECIMENS:
        source, tables, _ = sample(name)
        assert dalod.convert(source, name, to="dwca", output=folder / f"{name}.zip", tables=tables).ok
    return {name: folder / f"{name}.zip" for name in SPECIMENS}


@pytest.mark.parametrize("name", SPECIMENS)
def test_a_crosswalk_gives_every_specimen_and_nothing_private(specimens, name):
    expected, rows = sample(name)[2], read(specimens[name]).rows
    assert [(row["catalogNumber"], row["scientificName"], row["basisOfRecord"]) for row in rows] == [
        (each["identifier"][0], each["title"][0], "PreservedSpecimen") for each in expected["records"]
    ]
    text = "".join(members(specimens[name]).values())
    assert [value for value in expected.get("private", ()) if value in text] == []


def test_a_fish_has_its_collector_dates_and_locality(specimens):
    archive = read(specimens["sinica-fishes"])
    assert archive.rows[0] == {
        "occurrenceID": "https://example.org/sinica-fishes/item/ASIZP0060311",
        "basisOfRecord": "PreservedSpecimen",
        "catalogNumber": "ASIZP0060311",
        "scientificName": "Acrossocheilus paradoxus",
        "vernacularName": "臺灣石賓",
        "kingdom": "Animalia",
        "recordedBy": "鄧啟明",
        "identifiedBy": "許文岳 | 方惠如",
        "eventDate": "2000-04-08/2000-04-09",
        "county": "臺中縣",
        "municipality": "和平鄉",
        "locality": "谷關",
        "preparations": "浸液標本",
        "associatedReferences": "大甲溪的魚類相，淡水生物通訊 | 溪流魚類的食性，河川生態年報",
        "type": "PhysicalObject",
    }
    assert archive.dataset.findtext("title") == "臺灣動物相典藏之研究-臺灣魚類資料庫"
    assert archive.dataset.findtext("publisher/organizationName") == "中央研究院"
    assert archive.dataset.find("intellectualRights") is None


def test_a_plant_has_its_ranks_and_elevation(specimens):
    rows = read(specimens["sinica-plants"]).rows
    assert [row["taxonRank"] for row in rows[:4]] == ["variety", "variety", "genus", "subspecies"]
    assert {row["kingdom"] for row in rows} == {"Plantae"}
    assert rows[0]["higherGeography"] == "南投縣 | 仁愛鄉 | 大同村"
    assert (rows[1]["minimumElevationInMeters"], rows[1]["maximumElevationInMeters"]) == ("0", "300")


def test_a_crosswalk_knows_a_holotype_and_keeps_a_hidden_collector_hidden(tmp_path):
    (tmp_path / "m.yaml").write_text(
        "{extends: sinica-fishes, fields: {標本資料：標本採集資訊/主要採集者姓名/中文: {private: true}}, "
        "dc: {contributor: []}}",
        "utf-8",
    )
    record = json.loads(sample("sinica-fishes")[0].read_text("utf-8"))[0]
    (tmp_path / "r.json").write_text(json.dumps([record | {"標本紀錄/ 標本類型": "正模標本；浸液標本"}]))
    dalod.convert(tmp_path / "r.json", tmp_path / "m.yaml", to="dwca", output=tmp_path / "a.zip")
    (row,) = read(tmp_path / "a.zip").rows
    assert (row["typeStatus"], row["preparations"]) == ("holotype", "浸液標本")
    assert "recordedBy" not in row


def test_meta_xml_is_valid_with_an_extension(shared, tmp_path):
    dalod.convert(CROSSWALKS / "dwca/archive", to="dwca", output=tmp_path / "a.zip")
    schema = etree.parse(shared / "schemas/dwca/tdwg_dwc_text.xsd", etree.XMLParser(no_network=True))
    etree.XMLSchema(schema).assertValid(etree.fromstring(members(tmp_path / "a.zip")["meta.xml"].encode()))
    archive = read(tmp_path / "a.zip")
    assert [[(each["identifier"][-6:], each.get("license")) for each in rows] for rows in archive.media] == [
        [("1a.jpg", None), ("1b.jpg", "CC BY-NC")],
        [("/2.jpg", None)],
    ]
    assert (archive.rows[1]["rights"], archive.rows[1].get("license")) == ("All rights reserved", None)
    assert archive.dataset.find("licensed") is None, "the records' licences differ"


def test_a_real_archive_keeps_every_term_and_is_read_back(shared, tmp_path):
    folder = shared / "data/exchange/dwca/royal-saskatchewan-museum"
    assert dalod.convert(folder, to="dwca", output=tmp_path / "a.zip").ok
    original, written = read(folder), read(tmp_path / "a.zip")
    assert written.ids == original.ids
    for old, new in zip(original.rows, written.rows, strict=True):
        # The source has a spreadsheet's quotes round some values, and a space in its DCMI type.
        expected = {term: value.replace('"', "") for term, value in old.items()} | {"type": "PhysicalObject"}
        assert {term: new.get(term, "").replace('"', "") for term in old} == expected
    assert written.dataset.findtext("title") == original.dataset.findtext("title")
    link = "intellectualRights/para/ulink"
    assert written.dataset.find(link).get("url") == original.dataset.find(link).get("url")
    assert dalod.convert(tmp_path / "a.zip", to="dwca", output=tmp_path / "b.zip").ok
    assert members(tmp_path / "b.zip") == members(tmp_path / "a.zip")


def test_tabs_quotes_and_line_breaks_survive(convert):
    texts = ["a\tb", '"quoted" 5\' 6"', "one\ntwo", "back\\slash\\n", "plain"]
    archive = convert("  at: dwc:locality", *({"at": text} for text in texts))
    assert [row["locality"] for row in archive.rows] == texts
    assert [item.dc["coverage"] for item in dalod.items(archive.path)][0::2] == [
        [each] for each in texts[0::2]
    ]


def test_a_column_of_a_late_batch_is_kept_and_jobs_change_nothing(tmp_path):
    records = [{}] * 1100 + [{"sex": "female", "licence": "CC0"}]
    fields = "  sex: dwc:sex\n  licence: {property: dcterms:license, type: rights}"
    for jobs in (1, 2):
        source = write_source(tmp_path, fields, records)
        dalod.convert(*source, to="dwca", output=tmp_path / f"{jobs}.zip", jobs=jobs)
    assert (tmp_path / "1.zip").read_bytes() == (tmp_path / "2.zip").read_bytes()
    archive = read(tmp_path / "1.zip")
    assert [row.get("sex") for row in archive.rows] == [None] * 1100 + ["female"]
    assert archive.dataset.find("licensed") is None


DATES = {
    "1998/06/12": ("1998-06-12", None),
    "民國87年6月": ("1998-06", None),
    "1998-06-12~1998-07-01": ("1998-06-12/1998-07-01", None),
    "2007-11-13/15": ("2007-11-13/2007-11-15", None),
    "2001-02-30": (None, "2001-02-30"),
    "1930s": ("1930/1939", "1930s"),
    "約1930": ("1930", "約1930"),
    "after 1950": (None, "after 1950"),
    "6/7/2009": (None, "6/7/2009"),
    "2001-05-02/2001-05-01": (None, "2001-05-02/2001-05-01"),
    "500 BC": (None, "500 BC"),
}


@pytest.mark.parametrize("property", ["dwc:eventDate", "dcterms:date", "[dcterms:date, dwc:eventDate]"])
def test_dates_are_iso_8601_or_verbatim(convert, property):
    rows = convert(f"  on: {property}", *({"on": text} for text in DATES)).rows
    assert [(row.get("eventDate"), row.get("verbatimEventDate")) for row in rows] == list(DATES.values())


def test_darwin_cores_own_examples_of_dates_are_kept(convert):
    texts = ["1963-03-08T14:07-0600", "2007-03-01T13:00:00Z/2008-05-11T15:30:00Z", "1971"]
    archive = convert("  on: dwc:eventDate", *({"on": text} for text in texts))
    assert [row["eventDate"] for row in archive.rows] == texts
    assert [each for each in archive.findings if each.field == "on"] == []


def test_a_blurred_point_is_written_blurred_and_nothing_private_is(convert):
    fields = """
          point: {coordinates: [lat, long], blur: 0.1, blur_when: rare}
          error: dwc:coordinateUncertaintyInMeters
          where: {property: dwc:locality, private: true}
          draft: {private: true}
        withhold: draft
    """
    exact = {"lat": "25.15", "long": "121.45", "error": "10", "where": "SECRET"}
    rare = exact | {"lat": "23.5001", "long": "120.8001", "rare": "yes"}
    archive = convert(fields, rare, exact, {"name": "SECRET", "draft": "yes"}, include_private=True)
    assert not re.search("SECRET|5001|8001", "".join(members(archive.path).values()))
    blurred, open_ = archive.rows
    terms = ("decimalLatitude", "decimalLongitude", "geodeticDatum")
    assert [blurred[term] for term in terms] == ["23.55", "120.85", "WGS84"]
    assert "0.1" in blurred["dataGeneralizations"]
    # By the haversine formula, from the centre to the square's south-west corner.
    a, b, half = map(math.radians, (23.55, 23.5, 0.025))
    corner = 2 * 6_371_000 * math.asin(math.sin(half) * math.sqrt(1 + math.cos(a) * math.cos(b)))
    assert corner + 10 < int(blurred["coordinateUncertaintyInMeters"]) < corner * 1.01
    assert [open_[term] for term in terms] == ["25.15", "121.45", "WGS84"]
    assert (open_["coordinateUncertaintyInMeters"], open_.get("dataGeneralizations")) == ("10", None)


def test_linked_places_and_people_give_names_and_ids_but_no_point(convert, tmp_path):
    (tmp_path / "people.csv").write_text(
        "id,name,orcid\nP1,陳安,https://orcid.org/0000-0002-1825-0097\n", "utf-8"
    )
    fields = """
          place: {property: dcterms:spatial, authority: taiwan-places}
          by: {property: dwc:recordedBy, authority: people}
        authorities:
          people: {file: people.csv, type: agent, id: id, name: name, same_as: orcid}
    """
    linked, other = convert(fields, {"place": "台北縣淡水鎮", "by": "陳安"}, {"place": "Luzon"}).rows
    assert [linked.get(term) for term in ("countryCode", "county", "municipality", "decimalLatitude")] == [
        *("TW", "新北市", "淡水區", None)
    ]
    assert (linked["recordedBy"], linked["recordedByID"]) == ("陳安", "https://orcid.org/0000-0002-1825-0097")
    assert (other["locality"], other.get("countryCode")) == ("Luzon", None)


def test_only_what_gbif_cannot_take_is_rejected(convert):
    fields = """
          kind: dwc:basisOfRecord
          on: dwc:eventDate
          rights: {property: dcterms:license, type: rights}
          lat: dwc:decimalLatitude
    """
    good = {"on": "1998", "rights": "CC BY-NC 4.0", "lat": "-23.5"}
    changes = [{}, {"name": ""}, {"kind": "標本"}, {"rights": "CC BY-SA 4.0"}, {"on": ""}, {"rights": ""}]
    archive = convert(fields, *(good | each for each in (*changes, {"lat": "120.8"})))
    assert archive.ids == ["1", "5", "6", "7"]
    assert {(each.record, each.severity, each.field) for each in archive.findings} == {
        *(("2", "error", "name"), ("3", "error", "kind"), ("4", "error", "rights")),
        *(("5", "warning", "on"), ("6", "warning", "rights"), ("7", "warning", "lat")),
    }


def test_the_shapes_accept_the_three_licences_of_gbif(convert):
    licences = all_licences()
    archive = convert(
        "  l: {property: dcterms:rights, type: rights}", *({"l": each.iri} for each in licences)
    )
    accepted = [each for each in licences if "darwin-core" in each.accepted_by]
    assert {each.code for each in accepted} == {"CC0 1.0", "CC BY 4.0", "CC BY-NC 4.0"}
    assert [row["license"] for row in archive.rows] == [each.iri for each in accepted]


def test_a_store_exports_pictures_and_keeps_equal_ids_of_two_collections_apart(tmp_path):
    fields = """
          text: {property: dcterms:license, type: rights, value: CC0}
          picture: {property: dalod:imageRights, type: rights, value: CC BY-NC 4.0}
    """
    (tmp_path / "images").mkdir()
    Image.new("RGB", (8, 8)).save(tmp_path / "images/1.jpg")
    store, source = dalod.Store(tmp_path / "store"), write_source(tmp_path, fields, [{}])
    store.load(*source, base="https://h.example/", images=tmp_path / "images")
    store.load(*source, base="https://h.example/", collection="other")
    store.export(to="dwca", output=tmp_path / "a.zip")
    archive = read(tmp_path / "a.zip")
    assert archive.ids == ["https://h.example/herbarium/item/1", "https://h.example/other/item/1"]
    assert [row["references"] for row in archive.rows] == archive.ids
    (image,), () = archive.media
    assert image["identifier"].startswith("https://h.example/")
    assert (image["type"], image["license"]) == (
        "StillImage",
        "http://creativecommons.org/licenses/by-nc/4.0/",
    )


def test_a_misspelt_term_gets_advice_unless_the_mapping_declares_the_prefix(convert, tmp_path):
    with pytest.raises(dalod.MappingError, match="dwc:recordedBy"):
        convert("  by: dwc:recordBy", {})
    declared = "  by: dwc:recordBy\nprefixes: {dwc: '%s'}"
    assert convert(declared % "http://rs.tdwg.org/dwc/terms/", {"by": "Wu"}).rows[0]["recordBy"] == "Wu"
    out = io.BytesIO()
    source = write_source(tmp_path, declared % "https://a.example/", [{"by": "Wu"}])
    dalod.convert(*source, to="ntriples", output=out)
    assert b'<https://a.example/recordBy> "Wu"' in out.getvalue()


def test_the_vocabulary_has_the_terms_of_simple_darwin_core(shared):
    terms = (shared / "schemas/dwca/simple_dwc_vertical.csv").read_text("utf-8").split()
    assert set(known_properties("dwc")) == {f"dwc:{term}" for term in terms[terms.index("references") + 1 :]}
    labels = [property_label(iri("dwc:scientificName"), language) for language in ("en", "zh")]
    assert labels == ["Scientific name", "學名"]


def test_the_manuals_example_gives_what_it_says(tmp_path):
    page = (ROOT / "docs/reference/formats/dwca.md").read_text("utf-8")
    for name, kind in (("r.csv", "csv"), ("m.yaml", "yaml")):
        (tmp_path / name).write_text(re.search(f"```{kind}\n(.*?)```", page, re.DOTALL)[1], "utf-8")
    report = dalod.convert(tmp_path / "r.csv", tmp_path / "m.yaml", to="dwca", output=tmp_path / "a.zip")
    assert [each for each in report.findings() if each.severity != "info"] == []
    promised = re.findall("`(.*?)`", re.search("The record's row then has .*", page)[0])
    assert set(promised) <= set(read(tmp_path / "a.zip").rows[0].values())
