"""Recorded replies, played back on loopback, and one dalod harvesting another."""

import pytest
from lxml import etree

from dalod.store import maintenance
from dalod.store.folder import StoreFolder
from dalod.web.app import create_app
from tests.oai.reading import NAMESPACES, texts
from tests.oai.servers import Http, error, serving
from tests.records import write_mapping
from tests.store.stores import changes, pots, quads, titles


@pytest.fixture
def zenodo(shared, repository):
    """By file name. The harvester is given the loopback URL alone, and follows no address in a reply."""
    folder = shared / "data/oai/zenodo"
    repository.identify = (folder / "identify-02.xml").read_bytes()
    lines = map(str.split, (folder / "requests.txt").read_text().splitlines())
    return {name: Http((folder / name).read_bytes(), int(status)) for name, status, _ in lines}


def live(*bodies):
    """By lxml."""
    roots = map(etree.fromstring, bodies)
    headers = [header for root in roots for header in root.iterfind(".//header", NAMESPACES)]
    return {texts(header, "identifier")[0] for header in headers if not header.get("status")}


def test_zenodos_list_and_then_its_422_for_nothing_new(zenodo, repository, harvest):
    pages = [zenodo[f"list_records-{number}.xml"] for number in ("05", "09", "08")]
    repository.will(*pages, zenodo["list_records-02.xml"])
    # The recording has only three pages of the list.
    assert "8 added" in harvest("--accept-short-list")
    assert changes(harvest.store).keys() == live(*(each.body for each in pages))
    assert "0 added" in harvest()
    tokens = [texts(etree.fromstring(each.body), "resumptionToken")[0] for each in pages[:2]]
    assert repository.sent("resumptionToken") == [None, *tokens, None]
    assert repository.sent("from")[-1] == "2026-08-13T17:56:47Z"


def test_zenodos_long_pages_with_its_422_for_an_expired_token(zenodo, repository, harvest):
    pages = [zenodo[f"list_records-{number}.xml"] for number in ("00", "10", "01", "07", "11", "08")]
    repository.will(*pages)
    assert "Starting its list again" in harvest(status=1)
    assert changes(harvest.store).keys() == live(*(each.body for each in pages))


def test_zenodos_422_for_a_wrong_prefix_or_set(zenodo, repository, harvest):
    repository.will(zenodo["list_records-03.xml"], zenodo["list_records-06.xml"])
    said = harvest("--prefix", "XXX", status=2)
    assert f"badArgument (metadataPrefix does not exist). Check --prefix against {repository.url}?" in said
    assert "Check the URL and --set" in harvest("--set", "XXX")


def test_zenodos_datacite_with_a_mapping(zenodo, repository, harvest, tmp_path):
    first = zenodo["list_records-04.xml"]
    repository.will(first, error("noRecordsMatch"))
    mapping = 'name: datacite\nfields: {titles-title: dcterms:title}\ndc: {title: "{titles-title}"}'
    harvest("--prefix", "datacite", "-m", write_mapping(tmp_path, mapping), status=1)
    assert changes(harvest.store).keys() == live(first.body)


def test_erasmus(shared, repository, harvest):
    folder = shared / "data/oai/erasmus"
    repository.identify, listed = ((folder / name).read_bytes() for name in ("00001.xml", "00005.xml"))
    repository.will(listed)
    assert "16 added" in harvest()
    assert "16 unchanged" in harvest()
    assert repository.sent("from") == [None, "2003-04-30T16:08:01Z"]
    assert changes(harvest.store).keys() == live(listed)
    stored = {quad.object.value for quad in quads(harvest.store)}
    assert {title.strip() for title in texts(etree.fromstring(listed), "{*}title")} <= stored


@pytest.mark.parametrize("prefix", ["oai_dc", "dacatalog"])
def test_one_dalod_follows_another(load, harvest, clock, tmp_path, prefix):
    def mirrored():
        return {id.rpartition(":")[2]: title for id, title in titles(harvest.store).items()}

    rows = [[str(number), f"青花瓷 {number}", "", "", "", "SECRET"] for number in range(90)]
    load(*pots(tmp_path, *rows), collection="瓷器")
    clock.now = "2020-02-02T00:00:00Z"
    with serving(create_app(load.store)) as url:
        assert "90 added" in harvest("--prefix", prefix, url=url)
        assert mirrored() == titles(load.store)
        load(*pots(tmp_path, ["0", "Changed"], *rows[2:], ["new", "New"]), replace=True, collection="瓷器")
        clock.now = "2020-03-03T00:00:00Z"
        assert "1 added, 1 changed, 0 unchanged, 1 withdrawn" in harvest("--prefix", prefix, url=url)
        assert "0 read" in harvest("--prefix", prefix, url=url)
    assert mirrored() == titles(load.store)


def test_a_full_harvest_catches_up_with_a_restored_store(load, harvest, clock, tmp_path):
    def mirrored():
        return {id.rpartition(":")[2]: title for id, title in titles(harvest.store).items()}

    load(*pots(tmp_path, ["1", "Bowl"], ["2", "Cup"]))
    maintenance.back_up(load.store, tmp_path / "backup")
    clock.now = "2020-02-02T00:00:00Z"
    load(*pots(tmp_path, ["1", "Jar"], ["3", "Vase"]), replace=True)
    clock.now = "2020-03-03T00:00:00Z"
    restored = StoreFolder(tmp_path / "restored")
    maintenance.restore(restored, tmp_path / "backup")
    apps = [create_app(load.store), create_app(restored)]
    with serving(lambda *request: apps[0](*request)) as url:
        harvest(url=url)
        del apps[0]
        harvest(url=url)
        assert mirrored() == {"1": "Jar", "3": "Vase"}
        assert "1 added, 1 changed, 0 unchanged, 1 withdrawn" in harvest("--full", url=url)
    assert mirrored() == {"1": "Bowl", "2": "Cup"}
