"""Holding back or removing a collection, and the site's name, logo and introduction."""

import io

import pytest
from PIL import Image

import dalod
from tests.workbench.staff import Staff, contents


@pytest.fixture
def ada(app):
    return Staff(app, "ada")


def headers(client):
    text = client.get("/oai?verb=ListIdentifiers&metadataPrefix=oai_dc").text
    return text.count("<header"), text.count('status="deleted"')


def test_a_collection_is_taken_down_and_published_again_with_nothing_lost(rae, store):
    before = contents(store)
    page = rae.open("/1/settings").press("Hold the collection back")
    assert "This collection is held back" in page.text
    assert [rae.client.get(path).status_code for path in ("/pots", "/pots/item/1")] == [410, 410]
    assert "Blue cup" not in rae.client.get("/search").text
    assert headers(rae.client) == (2, 2)
    assert "Blue cup" in rae.open("/1").text
    page.press("Publish the collection")
    assert "/pots/item/1" in rae.client.get("/search?q=blue").text
    assert (headers(rae.client), contents(store)) == ((2, 0), before)
    assert "Hold the collection back" in rae.open("/log").text


def test_a_record_added_to_a_collection_that_is_held_back_leaves_no_trace(rae):
    rae.open("/1/settings").press("Hold the collection back")
    rae.upload(b"no,title\n9,New plate\n").press("Import")
    assert "New plate" in rae.open("/1").text
    assert rae.client.get("/pots/item/9").status_code == 404
    assert headers(rae.client) == (2, 2)


def test_only_an_administrator_removes_a_collection_and_only_by_its_name(ada, rae):
    assert rae.post("/1/settings/remove", {"name": "pots"}).status_code == 403
    assert ada.open("/1/settings").press("Remove it", {"name": "pans"}).status == 422
    assert ada.client.get("/pots/item/1").status_code == 200
    page = ada.open("/1/settings").press("Remove it", {"name": "pots"})
    assert "The collection is removed" in page.text and "There is no collection yet" in page.text
    assert headers(ada.client) == (2, 2)


def test_the_size_of_public_pictures_is_set_within_limits(rae):
    assert rae.open("/1/settings").press("Set the size", {"size": "10"}).status == 422
    assert rae.open("/1/settings").press("Set the size", {"size": "800"}).value("size") == ["800"]


def test_an_administrator_names_the_site_and_gives_it_a_logo(ada, rae):
    assert rae.open("/site").status == 403
    logo = io.BytesIO()
    Image.new("RGBA", (800, 400), (200, 0, 0, 0)).save(logo, "PNG")
    typed = {"name": "縣立博物館", "introduction": "Pots <b>old</b>\r\n\r\nand new"}
    page = ada.open("/site").press("Save", typed | {"logo": (io.BytesIO(logo.getvalue()), "logo.png")})
    (address,) = page.html.xpath("//img[@class='current-logo']/@src")
    served = Image.open(io.BytesIO(ada.client.get(address).data))
    assert (served.size, served.getpixel((0, 0))[3]) == ((320, 160), 0)
    front = ada.client.get("/").text
    assert "<title>縣立博物館" in front and "Pots &lt;b&gt;old" in front and address in front
    assert "<repositoryName>縣立博物館" in ada.client.get("/oai?verb=Identify").text
    page.press("Save", {"remove_logo": "on"})
    assert ada.client.get(address).status_code == 404


def test_a_file_that_is_no_image_is_refused_and_the_text_is_kept(ada):
    page = ada.open("/site").press("Save", {"name": "Museum", "logo": (io.BytesIO(b"<svg/>"), "logo.svg")})
    assert (page.status, page.value("name")) == (422, ["Museum"])
    assert "logo.svg" in page.text


def test_removing_a_collection_erases_its_values_from_the_staffs_search_index(ada, store):
    ada.upload(b"no,title\n9,Unmistakable\n").press("Import")
    assert "Unmistakable" in ada.open("/1?q=unmistakable").text
    (index,) = (store.folder / "workbench").glob("search-*.sqlite")
    assert b"Unmistakable" in index.read_bytes()
    ada.open("/1/settings").press("Remove it", {"name": "pots"})
    assert b"unmistakable" not in index.read_bytes().lower()


def test_an_import_from_before_a_removal_cannot_be_undone_in_the_collection_that_follows(ada, store, pots):
    imported = ada.upload(b"no,title\n9,New plate\n").press("Import")
    (undo,) = imported.html.xpath("//a[contains(@href, '/undo')]/@href")
    ada.open("/1/settings").press("Remove it", {"name": "pots"})
    dalod.Store(store.folder).load(*pots)
    ada.upload(b"no,title\n9,New plate\n").press("Import")
    assert "was removed after this change" in ada.open(undo.removeprefix("/manage")).text
