"""A stored record is completed and checked for an aggregator, in `export` and over OAI-PMH."""

import json
from contextlib import closing

import pytest
from click.testing import CliRunner
from lxml import etree
from PIL import Image

import dalod
from dalod.cli import main
from dalod.oai.provider import availability, verbs
from dalod.store.folder import StoreFolder
from dalod.store.images import pictures
from dalod.store.images.ingest import ingest
from dalod.web.app import create_app
from tests.delivery.example import BASE, UNLICENSED, write_example
from tests.oai.reading import code, texts

UNLINKED = {'dacatalog:\n  hyperlink: "https://museum.example/pots/{no}"\n': ""}


def load(folder, *changes, **options):
    store = dalod.Store(folder / "store")
    assert store.load(*write_example(folder, *changes, edits=UNLINKED), **options).ok
    return store


def asker(folder):
    client = create_app(StoreFolder(folder / "store")).test_client()
    return lambda verb, **more: etree.fromstring(client.get("/oai", query_string={"verb": verb, **more}).data)


def harvest(ask, verb, **more):
    """Return the pages of an EDM list. A page has each record's id, after a minus sign if it is deleted."""
    pages, arguments = [], {"metadataPrefix": "edm", **more}
    while arguments:
        reply = ask(verb, **arguments)
        assert code(reply) is None
        headers = reply.findall(".//{*}header")
        pages.append(["-" * bool(each.get("status")) + each[0].text.rpartition(":")[2] for each in headers])
        token = "".join(texts(reply, "resumptionToken"))
        arguments = token and {"resumptionToken": token}
    return pages


def test_export_links_the_page_and_the_public_pictures(tmp_path):
    store = load(tmp_path, {"photo": ""}, base=BASE)
    Image.new("RGB", (600, 300), "blue").save(tmp_path / "a.jpg")
    Image.new("RGB", (600, 300), "red").save(tmp_path / "b.jpg")
    folder = StoreFolder(tmp_path / "store")
    with closing(ingest(folder.folder, sorted(tmp_path.glob("*.jpg")), 2000)) as ingested:
        images = list(ingested)
    with folder.write() as writing:
        collection = writing.collection("pots")
        shown, hidden = (pictures.attach(writing, collection, 1, each, "a.jpg") for each in images)
        pictures.edit(writing, collection, hidden.token, restricted=True)
    assert store.export(to="edm,lido,linked-art,turtle", output=tmp_path / "out") == 1
    large = f"{BASE}_iiif/{shown.token}/full/max/0/default.jpg"
    for name in ("P1.edm.xml", "P1.lido.xml", "P1.linked-art.json"):
        text = (tmp_path / "out" / name).read_text("utf-8")
        assert large in text and hidden.token not in text, name
    assert "_iiif" not in (tmp_path / "out/records.ttl").read_text("utf-8")
    page = etree.parse(tmp_path / "out/P1.edm.xml").find(".//{*}isShownAt").values()[0].partition("#")[0]
    client = create_app(folder).test_client()
    assert "青花瓷盤" in client.get(page).text
    with client.get(large) as image:
        assert image.mimetype == "image/jpeg"
    assert large in json.dumps(client.get(page + "?format=linked-art").json)


def test_export_writes_the_other_records_and_names_the_one_left_out(tmp_path):
    store = load(tmp_path, {}, UNLICENSED, base=BASE)
    with pytest.warns(UserWarning, match="licence.*Left out: P2$"):
        assert store.export(to="edm", output=tmp_path / "a") == 1
    words = [
        "export",
        "--store",
        store.path,
        "--to",
        "edm",
        "-o",
        tmp_path / "b",
        "--report",
        tmp_path / "r.json",
    ]
    done = CliRunner().invoke(main, list(map(str, words)))
    assert done.exit_code == 1 and "(P2)" in done.output and "1 written, 1 rejected" in done.output
    assert [each.name for each in (tmp_path / "b").iterdir()] == ["P1.xml"]
    assert '"P2"' in (tmp_path / "r.json").read_text("utf-8")


def test_export_invents_no_page_under_the_default_base(tmp_path):
    store = load(tmp_path, {"photo": ""})
    done = CliRunner().invoke(main, ["export", "--store", str(store.path), "--to", "edm"])
    assert done.exit_code == 1 and "pages and pictures are not linked" in done.output


def test_a_record_that_edm_cannot_hold_is_not_offered_in_it(tmp_path):
    load(tmp_path, {}, UNLICENSED, base=BASE)
    ask = asker(tmp_path)
    fit, unfit = (f"oai:museum.example:pots:P{number}" for number in (1, 2))
    assert {"edm", "lido"} <= set(texts(ask("ListMetadataFormats", identifier=fit), "metadataPrefix"))
    assert "edm" not in texts(ask("ListMetadataFormats", identifier=unfit), "metadataPrefix")
    assert code(ask("GetRecord", identifier=unfit, metadataPrefix="edm")) == "cannotDisseminateFormat"
    assert ask("GetRecord", identifier=fit, metadataPrefix="edm").find(".//{*}isShownAt") is not None
    assert len(ask("ListRecords", metadataPrefix="lido").findall(".//{*}metadata/{*}lido")) >= 1
    assert harvest(ask, "ListRecords") == harvest(ask, "ListIdentifiers") == [["P1"]]


def test_a_harvester_learns_that_a_record_can_no_longer_be_held(tmp_path):
    load(tmp_path, {}, base=BASE)
    ask = asker(tmp_path)
    (since,) = texts(ask("ListRecords", metadataPrefix="edm"), "responseDate")
    load(tmp_path, UNLICENSED)
    assert harvest(ask, "ListRecords", **{"from": since}) == [["-P1"]]
    assert code(ask("ListRecords", metadataPrefix="edm")) == "noRecordsMatch"


def test_pages_are_full_or_else_bounded_and_never_empty(tmp_path, monkeypatch):
    load(tmp_path, *({} if number in (2, 3, 9, 30) else UNLICENSED for number in range(1, 34)), base=BASE)
    ask = asker(tmp_path)
    monkeypatch.setattr(verbs, "HEADERS_PER_PAGE", 2)
    assert harvest(ask, "ListIdentifiers") == [["P2", "P3"], ["P9", "P30"]]
    monkeypatch.setattr(availability, "MOST_EXAMINED", 9)
    assert harvest(ask, "ListIdentifiers") == [["P2", "P3"], ["P9"], ["-P18"], ["P30"]]
