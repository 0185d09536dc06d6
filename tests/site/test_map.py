"""The map of a search, the small maps, and GeoJSON."""

import random
from itertools import combinations

import pytest

from dalod.store.folder import StoreFolder
from dalod.store.holds import Hold
from dalod.store.search.link_index import LinkedNode
from dalod.store.search.spots import Spot
from dalod.web.maps import geojson
from dalod.web.maps.frames import TAIWAN, frame_of, layers
from dalod.web.maps.markers import MOST_MARKERS, markers_of, place_labels
from tests.records import write_json, write_mapping
from tests.site.visiting import BASE, Visitor, ids, load_into, texts

MAPPING = """
    name: finds
    id: id
    withhold: {state: draft}
    fields:
      state:
      title: dcterms:title
      place: {property: dcterms:spatial, authority: taiwan-places, split: ;}
      point: {coordinates: [where], blur: 0.1, blur_when: rare}
    dc: {title: "{title}"}
"""
FINDS = [
    {"id": "a", "place": "板橋區"},
    {"id": "b", "place": "板橋區;臺南市安平區"},
    {"id": "c", "place": "新北市"},
    {"id": "d", "place": "新北市貢寮區"},
    {"id": "e", "place": "金門縣"},
    {"id": "orchid", "where": "23.51127, 120.80349", "rare": "yes"},
    {"id": "fern", "where": "22.75, 121.15"},
    {"id": "moss", "where": "22.76, 121.16"},
    {"id": "nowhere", "place": "Atlantis"},
    {"id": "held", "state": "draft", "place": "澎湖縣", "where": "48.8584, 2.2945"},
]
PLACES = BASE + "authority/taiwan-places/"


def catalogue(folder, records=FINDS):
    store = StoreFolder(folder / "store")
    rows = [{"title": "Find " + each["id"], "state": "", "where": "", "rare": ""} | each for each in records]
    load_into(store, write_json(folder, *rows), write_mapping(folder, MAPPING), base=BASE)
    return Visitor(store)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return catalogue(tmp_path_factory.mktemp("map"))


def listed(page):
    """The count and the link of each place beside the map, by name."""
    links = page.xpath("//*[contains(@class, 'map-places')]//li/a")
    return {texts(each, "span")[0]: (int(texts(each, "small")[0]), each.get("href")) for each in links}


def spot(longitude, latitude, serial=0):
    node = LinkedNode(f"urn:{serial}", "place", (), "", (latitude, longitude), None, 1, None)
    return Spot.at(node, [serial])


@pytest.mark.parametrize("search", [{}, {"place": PLACES + "65000"}, {"bbox": "121,22,122,23"}, {"q": "b"}])
def test_each_marker_leads_to_the_records_that_it_counts(site, search):
    page = site.search(view="map", **search)
    assert listed(page)
    assert set(page.xpath("//svg//a/@href")) == {link for _, link in listed(page).values()}
    for name, (count, link) in listed(page).items():
        assert len(ids(site.open(link))) == count, name


def test_the_map_clusters_near_points_and_counts_records_without_a_place(site):
    page = site.search(view="map")
    count, link = listed(page)["2 points near 22.75, 121.15"]
    assert (count, sorted(listed(site.open(link)))) == (2, ["22.75, 121.15", "22.76, 121.16"])
    assert listed(page)["Kinmen County"] == (1, "/authority/taiwan-places/09020")
    assert "Not shown: 1 record without a place on the map" in texts(page, "//figcaption/p")
    assert "None of these records has a place" in site.search("nowhere", view="map").text_content()


def test_a_search_within_a_county_shows_only_that_county_with_its_townships(site):
    page = site.search(view="map", place=PLACES + "65000", lang="zh")
    assert {name: count for name, (count, _) in listed(page).items()} == {
        "板橋區": 2,
        "新北市": 1,
        "貢寮區": 1,
    }
    assert {"county", "townships"} <= set(page.xpath("//svg[@class='map']/path/@class"))


@pytest.mark.parametrize(
    "path", ["/search?view=map&q=orchid", "/search?view=map", "/finds/item/orchid", "/search?format=geojson"]
)
def test_a_blurred_point_is_an_area_and_a_withheld_record_is_absent(site, path):
    text = site.client.get(path).text
    assert "<rect x=" in text or "Polygon" in text
    assert [each for each in ("51127", "80349", "48.8", "Penghu", "Find held") if each in text] == []


def test_an_area_cannot_be_narrowed_to_find_a_blurred_point(site):
    assert site.finds(bbox="120.8,23.5,120.81,23.52") == []
    assert site.finds(bbox="120.85,23.55,120.85,23.55") == ["orchid"]


@pytest.mark.parametrize("box", ["1,2,3", "23,120,24,121", "nan,0,1,1", "2,0,1,1"])
def test_an_unreadable_area_is_refused(site, box):
    assert "The area cannot be read" in site.open("/search", 400, bbox=box).text_content()
    assert site.client.get(f"/search?format=geojson&bbox={box}").status_code == 400


def test_places_and_records_have_a_small_map(site):
    assert texts(site.open("/authority/taiwan-places/65000010?lang=zh"), "//svg//a/text") == ["板橋區"]
    assert len(site.open("/finds/item/b").xpath("//svg[@class='map']//circle")) == 2
    assert site.open("/finds/item/nowhere").xpath("//svg[@class='map']") == []


def test_geojson_has_longitude_first_and_a_blurred_point_as_its_square(site):
    response = site.client.get("/search?format=geojson")
    assert (response.mimetype, response.access_control_allow_origin) == ("application/geo+json", "*")
    shapes = {each["properties"]["title"]: each["geometry"] for each in response.json["features"]}
    assert len(response.json["features"]) == 9
    assert shapes["Find fern"] == {"type": "Point", "coordinates": [121.15, 22.75]}
    square = [[120.8, 23.5], [120.9, 23.5], [120.9, 23.6], [120.8, 23.6], [120.8, 23.5]]
    assert shapes["Find orchid"] == {"type": "Polygon", "coordinates": [square]}
    for search in ("q=nowhere", "format=paper"):
        assert site.client.get(f"/search?{search}&format=geojson").json["features"] == []


def test_a_record_that_is_withheld_during_a_download_is_left_out(tmp_path, monkeypatch):
    monkeypatch.setattr(geojson, "_BATCH", 1)
    visitor = catalogue(tmp_path, FINDS[6:8])
    assert listed(visitor.search(view="map"))
    pieces = visitor.client.get("/search?format=geojson").iter_encoded()
    assert b"Find fern" in next(pieces) + next(pieces)
    with visitor.store.write() as writing:
        finds = writing.collection("finds")
        writing.withhold(finds, [each.serial for each in writing.in_order(finds)], Hold.BY_STAFF)
    assert b"".join(pieces).split() == [b"]}"]
    assert not listed(visitor.search(view="map"))


@pytest.mark.parametrize("box", [TAIWAN, (-180, -90, 180, 90), (2.29, 48.85, 2.3, 48.86)])
def test_many_points_give_few_markers_inside_the_picture_with_labels_apart(box):
    draw = random.Random(1).uniform
    spots = [spot(draw(box[0], box[2]), draw(box[1], box[3]), serial) for serial in range(2000)]
    frame = frame_of(spots)
    markers = markers_of(spots, frame)
    assert len(markers) <= MOST_MARKERS
    assert sum(len(path) for _, path in layers(frame)) < 60_000
    for marker in markers:
        box = marker.box
        assert 0 < marker.x < frame.width and 0 < marker.y < frame.height
        assert marker.records == sum(box.has(each.longitude, each.latitude) for each in spots)
        marker.label = "板橋"
    place_labels(markers, frame)
    centres = [marker.label_at for marker in markers if marker.label]
    assert all(abs(a[0] - b[0]) >= 26 or abs(a[1] - b[1]) >= 13 for a, b in combinations(centres, 2))
