"""Authorities in the workbench, as a curator reaches them through its pages."""

import io
import json
import shutil
import threading
from urllib.parse import parse_qs, urlsplit

import openpyxl
import pytest
from werkzeug.serving import make_server
from werkzeug.wrappers import Request, Response

from dalod.store import authorities, loader, staff_records
from dalod.store.folder import StoreFolder
from dalod.store.graph_codec import unpack_graph
from dalod.store.stored_mapping import stored_mapping
from dalod.web import store_access
from dalod.web.app import create_app
from tests.records import write_json, write_mapping
from tests.workbench.staff import PASSWORD, Page, Staff, add_users, as_csv, contents

MAPPING = """
    name: works
    shapes: [basic]
    id: no
    fields:
      no: dcterms:identifier
      title: dcterms:title
      made: dcterms:created
      maker-name: {property: dcterms:creator, exclude: [Hidden Hand]}
      maker-year:
      maker-month:
      maker-born: {value: "{maker-year}年{maker-month}月", property: cdwa:birthDate, of: maker-name}
      maker-died: {property: cdwa:deathDate, of: maker-name, private: true}
      maker-alias: {property: cdwa:otherName, of: maker-name, split: "、"}
      maker-from: {property: cdwa:birthPlace, of: maker-name, type: place}
      site: dcterms:spatial
      donor: {type: agent, private: true}
      status: {private: true}
      lat:
      long:
      dig: {private: true}
      point: {property: dcterms:spatial, coordinates: [lat, long], blur: "0.1", blur_when: dig}
    dc: {title: "{title}", creator: "{maker-name}"}
    withhold: {status: [secret]}
    form:
      maker: {repeats: true}
"""
CHANG = {
    "name": "張大千",
    "year": "1899",
    "month": "5",
    "died": "1983",
    "alias": "張爰、季爰",
    "from": "內江",
}
WORKS = [
    {"no": "1", "title": "Lotus", "maker": [CHANG, {"name": "王明", "year": "1920"}], "site": "臺北縣板橋市"},
    {"no": "2", "title": "Lake", "maker": [{"name": "王明", "year": "1950"}], "donor": "Mrs Vault"},
    {
        "no": "3",
        "title": "Pine",
        "maker": [{"name": "张大千"}],
        "lat": "25.0412",
        "long": "121.5123",
        "dig": "y",
    },
    {"no": "4", "title": "Rock", "maker": [{"name": "Secret Maker"}], "status": "secret"},
    {"no": "5", "title": "Mist", "maker": [{"name": "Hidden Hand"}]},
]
ENTRIES, REVIEW = "/authorities/entries?authority=people", "/authorities/review?authority=people"
ENTRY = "/authorities/entry?authority=people&id="


@pytest.fixture(scope="module")
def started_folder(tmp_path_factory):
    """The folder of a store in which a researcher has started the authority `people` from the makers."""
    folder = tmp_path_factory.mktemp("started")
    store = StoreFolder(folder / "store")
    with store.write(create=True) as writing:
        loader.load(writing, (str(write_json(folder, *WORKS)),), write_mapping(folder, MAPPING), False, {})
    add_users(store, ada="admin", rae="researcher", sam="assistant")
    app = create_app(store)
    page = Staff(app, "rae").open("/1/specification?field=maker-name").follow("Start an authority")
    page.press("Preview the entries").press("Create it")
    store_access.detach(app)
    return store.folder


@pytest.fixture
def store(started_folder, tmp_path):
    return StoreFolder(shutil.copytree(started_folder, tmp_path / "store"))


def people(store):
    with store.read() as view:
        return authorities.get(view, "people").entries


def linked(store, name="people"):
    with store.read() as view:
        return dict(authorities.usage(view, name))


def graph_text(store, serial):
    with store.read() as view:
        return str(unpack_graph(staff_records.with_serial(view, view.collections[1], serial).graph))


def add_record(who, number, maker, **more):
    typed = {"f::no": number, "f::title": "New", "f:0.:maker-name": maker, **more}
    assert who.open("/1/new").press("Save and publish", typed).status == 200


def upload(who, data, name="people.xlsx"):
    return who.open(ENTRIES).press("Preview the upload", {"file": (io.BytesIO(data), name)})


def test_an_authority_starts_from_a_fields_public_values(store, rae):
    entries = people(store)
    assert [(each.name, each.born, each.also) for each in entries.values()] == [
        ("張大千", "1899年5月", ("張爰", "季爰")),
        ("王明", "1920年", ()),
        ("王明", "1950年", ()),
        ("张大千", "", ()),
    ]
    assert [text for _, text in entries["P1"].details] == ["內江"]
    assert not entries["P1"].died
    assert linked(store) == {"P1": 1, "P2": 1, "P3": 1, "P4": 1}
    duplicates = rae.open(ENTRIES).follow("1 group of possible duplicates")
    assert duplicates.texts("//td/a") == ["張大千", "张大千"]
    assert "Link maker-name to the new authority people" in rae.open("/log").text
    assert "donor is private" in rae.open("/1/specification/authority?field=donor").text


def test_a_merge_is_previewed_and_waits_for_a_colleagues_edit(store, rae, sam):
    preview = rae.open("/authorities/merge?authority=people&id=P1&with=P4")
    assert "2 records will link" in preview.text
    sam.open(ENTRY + "P4").press("Save the entry", {"cell:died": "1983"})
    again = preview.press("Merge entries")
    assert again.status == 409 and "P4" in people(store)
    merged = again.press("Merge entries", {"kept": "P1"})
    assert people(store)["P1"].died == "1983" and linked(store)["P1"] == 2
    assert "Pine" in merged.text and "merged 张大千 [P4]" in merged.text
    assert rae.open(ENTRY + "P4").value("cell:name") == ["張大千"]


def test_an_edit_reaches_the_records_and_keeps_a_colleagues_edit(store, rae, sam):
    mine = rae.open(ENTRY + "P1")
    sam.open(ENTRY + "P1").press("Save the entry", {"cell:died": "1983", "cell:private:note": "phone 0912"})
    refused = mine.press("Save the entry", {"cell:name@en": "Chang Dai-chien"})
    assert refused.status == 409 and not people(store)["P1"].labels
    refused.press("Save the entry")
    assert people(store)["P1"].died == "1983" and people(store)["P1"].notes == (("note", "phone 0912"),)
    assert "Chang Dai-chien" in graph_text(store, 1) and "0912" not in graph_text(store, 1)
    assert "張大千 · Died: — → 1983" in rae.open("/log").text
    bad = rae.open(ENTRY + "P1").press("Save the entry", {"cell:same_as": "Q865"})
    assert bad.status == 422 and "Q865 is not a full address" in bad.text


def test_only_an_unused_entry_is_removed_and_its_id_is_not_given_again(store, sam):
    added = sam.open(ENTRIES).follow("Add an entry").press("Save the entry", {"cell:name": "Lin"})
    add_record(sam, "6", "Lin")
    assert "in use" in added.press("Remove").text
    sam.edit(6, {"f:0.:maker-name": ""})
    added.press("Remove")
    sam.open(ENTRY).press("Save the entry", {"cell:name": "Wu"})
    assert list(people(store))[4:] == ["P6"]
    assert sam.open(ENTRIES + "&q=张爰").texts("//td/a") == ["張大千"]


def test_a_workbook_goes_out_and_comes_back(store, rae):
    data = rae.client.get("/manage/authorities/download.xlsx?authority=people").data
    assert upload(rae, data).texts("//dl[@class='figures']//dd") == ["0", "0", "4"]
    book, edited = openpyxl.load_workbook(io.BytesIO(data)), io.BytesIO()
    book.active["E2"] = "1983"
    book.active.append(["", "溥心畬"])
    book.save(edited)
    rae.open(ENTRY + "P2").press("Save the entry", {"cell:died": "1999"})
    upload(rae, edited.getvalue()).press("Save the entries")
    assert [each.died for each in people(store).values()] == ["1983", "1999", "", "", ""]
    assert "P1 has changed since" in upload(rae, edited.getvalue()).text


def test_an_unknown_column_of_an_upload_is_a_private_note(store, rae):
    table = as_csv(["姓名", "別名", "電話"], ["黃君璧", "君翁、允瑄", "0912"])
    upload(rae, table, "own.csv").press("Save the entries")
    assert (people(store)["P5"].also, people(store)["P5"].notes) == (("君翁", "允瑄"), (("電話", "0912"),))
    assert upload(rae, table, "own.csv").texts("//dl[@class='figures']//dd") == ["0", "0", "1"]
    twice = upload(rae, as_csv(["id", "name"], ["A", "Lin"], ["A", "Wu"]), "twice.csv")
    assert twice.status == 422 and "twice.csv" in twice.text and "the id A too" in twice.text


def test_the_form_suggests_namesakes_fills_in_and_warns(sam):
    def ask(path, typed):
        return sam.post(path, {"control": "f:0.:maker-name", "f::no": "9", "f::title": "New", **typed})

    found = ask("/1/entries", {"f:0.:maker-name": "王"}).json
    assert [(each["text"], each["about"]) for each in found] == [
        ("王明 [P2]", "1920年–"),
        ("王明 [P3]", "1950年–"),
    ]
    (chang,) = ask("/1/entries", {"f:0.:maker-name": "季爰"}).json
    assert chang["text"] == "張大千"
    assert chang["fills"] == [
        {"maker-year": "1899", "maker-month": "5"},
        {"maker-alias": "張爰、季爰"},
        {"maker-from": "內江"},
    ]
    early = ask("/1/check", {"f:0.:maker-name": "王明 [P3]", "f::made": "1930"}).text
    assert "earlier than the birth" in early and "id=P3" in early
    assert (
        "disagrees with the entry"
        in ask("/1/check", {"f:0.:maker-name": "張大千", "f:0.:maker-year": "1700"}).text
    )
    assert "Several entries are named 王明" in ask("/1/check", {"f:0.:maker-name": "王明"}).text
    unknown = Page(sam.client, ask("/1/check", {"f:0.:maker-name": "Lin", "f:0.:maker-year": "1960"}))
    offered = parse_qs(urlsplit(unknown.html.xpath("//a[.='Add an entry']/@href")[0]).query)
    assert (offered["cell:name"], offered["cell:born"]) == (["Lin"], ["1960年"])


def test_picking_a_namesake_fills_only_the_empty_fields_of_its_repetition(store, serve, page):
    page.goto(serve(store) + "/manage/1/records/1/edit")
    page.fill("[name=name]", "sam")
    page.fill("[name=password]", PASSWORD)
    page.get_by_role("button", name="Log in").click()
    page.get_by_role("button", name="Another maker").click()
    page.fill("[name='f:2.:maker-from']", "typed")

    def pick(text, option):
        page.fill("[name='f:2.:maker-name']", text)
        page.locator(".entry-choices li", has_text=option).click()
        return [page.input_value(f"[name='f:2.:maker-{name}']") for name in ("name", "year", "alias", "from")]

    assert pick("季", "1899") == ["張大千", "1899", "張爰、季爰", "typed"]
    assert pick("王", "1950") == ["王明 [P3]", "1950", "", "typed"]
    assert page.input_value("[name='f:1.:maker-year']") == "1920"
    page.locator(".repetition").last.locator(".remarks .good", has_text="1950").wait_for()


def test_the_review_confirms_adds_and_guards_private_values(store, sam):
    for number, maker in (("6", "Lin"), ("7", "張大干"), ("8", "張大干")):
        add_record(sam, number, maker)
    page = sam.open(REVIEW)
    assert page.value("value")[:3] == ["張大干", "Lin", "Secret Maker"]
    assert "id:P1" in page.html.xpath("//input[@name='choice-0']/@value")
    refused = page.press("Save the decisions", {"choice-0": "id:P1", "choice-1": "new", "choice-2": "new"})
    assert refused.status == 422 and len(people(store)) == 4
    refused.press("Save the decisions", {"choice-2": ""})
    assert "張大干" in people(store)["P1"].also and people(store)["P5"].name == "Lin"
    assert (linked(store)["P1"], linked(store)["P5"]) == (3, 1)


def test_a_service_is_asked_only_on_a_press_and_only_about_public_values(app, store, sam):
    asked = []

    @Request.application
    def service(request):
        queries = json.loads(request.form.get("queries", "{}"))
        asked.append([each["query"] for each in queries.values()])
        reply = {key: {"result": [{"id": "Q7", "name": "Lin Yu", "score": 90}]} for key in queries}
        return Response(json.dumps(reply or {"identifierSpace": "https://people.example/"}))

    server = make_server("127.0.0.1", 0, service)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    try:
        address = {"address": f"http://127.0.0.1:{server.port}/"}
        Staff(app, "ada").open("/authorities").press("Save", address, "[.//*[@name='address']]")
        add_record(sam, "6", "Lin")
        page = sam.open(REVIEW)
        assert not asked
        page = page.press("Ask 127.0.0.1")
    finally:
        server.shutdown()
        server.server_close()
    assert asked == [[], ["Lin"]] and "Lin Yu" in page.text
    page.press("Save the decisions", {"choice-0": "iri:https://people.example/Q7"})
    assert [each.name for each in people(store).values() if each.same_as] == ["Lin"]


def test_a_field_links_to_the_bundled_places_which_are_read_only(store, rae):
    rae.propose("field=site", {"authority": "taiwan-places"})
    rae.apply()
    (id,) = linked(store, "taiwan-places")
    page = rae.open(f"/authorities/entry?authority=taiwan-places&id={id}")
    assert (
        page.value("cell:name") == ["新北市板橋區"]
        and "Lotus" in page.text
        and "Save the entry" not in page.text
    )
    assert contents(store)[0]["1"]["site"] == ["臺北縣板橋市"]


def test_renaming_and_removing_fields_follow_into_links_and_blurring(store, rae):
    def mapping():
        with store.read() as view:
            return stored_mapping(view, view.collections[1].mapping).yaml

    rae.propose("field=maker-name", {"entry_born": "maker-year"})
    for old, new in (("maker-year", "yr"), ("maker-name", "who"), ("lat", "north"), ("dig", "excavated")):
        rae.propose(f"field={old}", {"name": new})
    rae.apply()
    assert "entry_born: maker-yr" in mapping() and len(linked(store)) == 4
    assert "25.05" in graph_text(store, 3) and "25.0412" not in graph_text(store, 3)
    for name in ("north", "excavated"):
        assert "cannot be removed" in rae.propose(f"field={name}", button="Remove").text
    rae.propose("field=maker-yr", button="Remove")
    rae.apply()
    assert "entry_born" not in mapping() and "authority: people" in mapping()


def test_a_first_upload_offers_to_link_its_places(store, rae):
    table = as_csv(
        ["編號", "名稱", "地點"], ["1", "碗", "臺南市"], ["2", "盤", "新北市板橋區"], ["3", "杯", "Paris"]
    )
    columns = rae.open("/new").press("", {"file": (io.BytesIO(table), "bowls.csv")}, "[.//*[@name='file']]")
    assert columns.value("link_places") == ["地點"]
    columns.press("Create it", {"publisher": "A museum", "rights": "CC0"}).press("Import")
    assert sum(linked(store, "taiwan-places").values()) == 2


def test_a_field_that_loses_its_authority_publishes_names_without_their_ids(store, rae):
    add_record(rae, "6", "王明 [P3]")
    add_record(rae, "7", "Lin [attributed]")
    add_record(rae, "8", "Hidden Hand [P1]")
    rae.propose("field=maker-name", {"authority": "", "name": "who"})
    assert "such as [P1]" in rae.open("/1/specification/review").text
    rae.apply()
    published = contents(store)[1]
    assert [published[id].get("creator") for id in "678"] == [["王明"], ["Lin [attributed]"], None]
    assert "P3" not in graph_text(store, 6) and not linked(store)
