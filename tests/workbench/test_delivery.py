"""The delivery page says what is ready, and its downloads are what the destination accepts."""

import io
import zipfile
from contextlib import closing

import pytest
from lxml import etree
from PIL import Image

import dalod
from dalod.store import exporter
from dalod.store.hosted import SiteAddress
from dalod.store.images import pictures
from dalod.store.images.ingest import ingest
from dalod.write.formats import OUTPUT_FORMATS
from tests.records import write_json, write_mapping

MAPPING = """
    name: pots
    id: no
    withhold: {state: [draft]}
    fields:
      no: dcterms:identifier
      title: dcterms:title
      topic: dcterms:subject
      state:
      icon:
      shelf: {private: true}
    dc:
      identifier: "{no}"
      title: "{title}"
      subject: "{topic}"
      publisher: Example Museum
      format: stoneware
      rights: CC BY 4.0
    dacatalog: {project: Pots, categories: "內容主題:器物", icon: "{icon}"}
"""


@pytest.fixture
def pots(tmp_path):
    records = [
        {"no": "1", "title": "Blue cup", "topic": "tea", "shelf": "vault-7", "state": "done"},
        {"no": "2", "title": "Brown jar"},
        {"no": "3", "title": "Secret bowl", "topic": "tea", "state": "draft"},
        {"no": "4", "title": "Red vase", "topic": "flowers", "icon": "https://museum.example/4.jpg"},
        {"no": "5", "title": "Grey dish", "topic": "food"},
    ]
    return write_json(tmp_path, *records), write_mapping(tmp_path, MAPPING)


@pytest.fixture
def illustrated(store, tmp_path):
    """Records 1, 3 and 4 have a picture, and record 5 has only a restricted one."""
    Image.new("RGB", (600, 300), "blue").save(tmp_path / "a.jpg")
    with closing(ingest(store.folder, [tmp_path / "a.jpg"], 2000)) as ingested:
        (image,) = ingested
    with store.write() as writing:
        collection = writing.collection("pots")
        attached = [pictures.attach(writing, collection, serial, image, "a.jpg") for serial in (1, 3, 4, 5)]
        pictures.edit(writing, collection, attached[-1].token, restricted=True)


def download(staff, format, **more):
    response = staff.post("/1/delivery", {"format": format, **more})
    assert response.status_code == 200, response.text
    with response:
        return response.data


def test_the_page_counts_what_is_ready_and_links_to_each_fix(rae, illustrated):
    page = rae.open("/1/delivery")
    assert page.texts("//dl[@class='figures']//dd") == ["3", "1", "1"]
    (error,) = page.html.xpath("//section[@class='cause error']")
    assert "topic is empty" in error.text_content()
    assert error.xpath(".//a/@href") == [
        "/manage/1/specification?rules=dc%3Asubject",
        "/manage/1/records/2/edit",
    ]
    assert page.texts("//section[contains(h3, 'no public picture')]//li") == [
        "Brown jar（2）",
        "Grey dish（5）",
    ]
    assert "There is no hyperlink" not in page.text
    assert "Secret bowl" not in page.text


def test_an_empty_field_is_filled_in_for_just_the_records_that_lack_it(sam):
    inputs = sam.open("/1/delivery").html.xpath("//section[@class='cause error']//input[@name!='token']")
    given = {each.name: each.value for each in inputs}
    assert given == {"target": "topic", "kind": "set", "serials": "2"}
    form = sam.post("/1/corrections", given | {"do": "start"})
    assert form.status_code == 200 and '<option value="topic" selected>' in form.text


@pytest.mark.parametrize("destination", ["basic", "own"])
def test_other_shapes_give_their_own_count(sam, destination):
    assert sam.open(f"/1/delivery?for={destination}").texts("//dl[@class='figures']//dd") == ["4", "0", "1"]


def test_the_zip_has_the_ready_records_with_their_icons_and_pages(sam, illustrated, tmp_path):
    (tmp_path / "pots.zip").write_bytes(download(sam, "dacatalog"))
    report = dalod.validate(tmp_path / "pots.zip", shapes="union-catalog")
    assert (report.read, report.rejected) == (3, 0)
    with zipfile.ZipFile(tmp_path / "pots.zip") as archive:
        assert sorted(archive.namelist()) == ["1.jpg", "1.xml", "4.xml", "5.xml"]
        assert Image.open(archive.open("1.jpg")).size == (128, 64)
        records = [etree.fromstring(archive.read(f"{id}.xml")) for id in "145"]
    assert [each.findtext(".//ICON") for each in records] == ["1.jpg", "https://museum.example/4.jpg", None]
    page = records[0].findtext(".//Hyperlink")
    assert "Blue cup" in sam.client.get(page).text


def test_records_that_are_not_ready_come_only_when_asked_for(sam):
    archive = zipfile.ZipFile(io.BytesIO(download(sam, "dacatalog big5", unready="on")))
    assert archive.namelist() == ["1.xml", "2.xml", "4.xml", "5.xml"]
    assert b'encoding="Big5"' in archive.read("2.xml")


def test_every_format_downloads_without_anything_private_or_withheld(sam, illustrated):
    offered = sam.open("/1/delivery").html.xpath("//select[@name='format']/option/@value")
    assert {*OUTPUT_FORMATS, "csv", "xlsx"} <= set(offered)
    for format in ("dc", "dacatalog", "cdwalite", "turtle", "ntriples", "jsonld", "rdfxml", "csv", "xlsx"):
        data = download(sam, format)
        if data.startswith(b"PK"):
            archive = zipfile.ZipFile(io.BytesIO(data))
            data = b"".join(map(archive.read, archive.namelist()))
        assert b"Blue cup" in data and b"Secret" not in data and b"vault" not in data, format


def test_export_writes_the_icons_of_hosted_pictures(store, illustrated, tmp_path):
    exporter.export(store, ["dacatalog"], tmp_path / "out", "utf-8", [])
    assert sorted(path.name for path in (tmp_path / "out").glob("*.jpg")) == ["1.jpg"]
    assert etree.parse(tmp_path / "out/1.xml").findtext(".//ICON") == "1.jpg"


@pytest.mark.parametrize(
    ("base", "iri", "page"),
    [
        ("https://m.example/id/", "https://m.example/id/a/item/1", "https://m.example/id/a/item/1"),
        ("https://m.example/id/", "urn:x:1", "https://m.example/resource?iri=urn%3Ax%3A1"),
        ("urn:m:", "urn:m:a/item/1", "http://here:8000/resource?iri=urn%3Am%3Aa%2Fitem%2F1"),
    ],
)
def test_a_records_page_is_at_the_lasting_address_if_there_is_one(base, iri, page):
    assert SiteAddress.of(base, "http://here:8000").page(iri) == page


@pytest.mark.parametrize(
    ("destination", "format"),
    [("edm", "edm"), ("lido", "lido"), ("darwin-core", "dwca"), ("memory-bank", "jsonld")],
)
def test_each_aggregator_comes_with_its_format_and_links_to_the_fixes(rae, destination, format):
    page = rae.open(f"/1/delivery?for={destination}")
    assert page.html.xpath("//select[@name='format']/option[@selected]/@value") == [format]
    causes = page.html.xpath("//section[contains(@class, 'cause')]")
    assert causes and all(each.xpath(".//a | .//button") for each in causes)
    assert not any(word in each.text_content() for each in causes for word in ("`", "--", "mapping"))


def test_the_memory_bank_takes_a_hosted_picture_as_the_image(rae, illustrated):
    page = rae.open("/1/delivery?for=memory-bank")
    lacking = page.texts("//section[contains(h3, 'no public picture')]//li")
    assert lacking == ["Brown jar（2）", "Grey dish（5）"]
    assert b"/full/max/0/default.jpg" in download(rae, "jsonld", unready="on", **{"for": "memory-bank"})


def test_a_download_applies_its_formats_shapes_whatever_was_checked_or_ticked(sam):
    response = sam.post("/1/delivery", {"format": "dwca", "for": "basic", "unready": "on"})
    assert "No record is ready in Darwin Core" in response.text
