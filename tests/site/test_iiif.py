"""The image service and the manifests. Expected sizes and statuses are those of the Image API 3.0."""

import json
from pathlib import Path

import jsonschema
import pytest

from dalod.store.folder import StoreFolder
from dalod.store.images import pictures
from tests.site.illustrating import BLUE, GREEN, RED, WHITE, attach, corners, decoded, quarters
from tests.site.visiting import Visitor, load_things, texts

VIEWER = Path(__file__).parent / "viewer/node_modules/openseadragon/build/openseadragon/openseadragon.min.js"
WHOLE = [RED, GREEN, BLUE, WHITE]
MANIFEST = "/things/item/1?format=iiif"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A visitor. `service` is the path of a picture of 1500 by 1000 pixels, which is public at 1200 by 800."""
    store = StoreFolder(tmp_path_factory.mktemp("iiif") / "store")
    load_things(store, {"title": "青花瓷瓶", "maker": "<b>窯</b>", "note": "小口"}, {"title": "Bare"})
    with store.write() as writing:
        pictures.set_image_size(writing, writing.collection("things"), 1200)
    token = attach(store, "1", quarters(1500, 1000), "正面").token
    attach(store, "1", quarters(20, 30))
    visitor = Visitor(store)
    visitor.service = f"/_iiif/{token}"
    return visitor


def test_the_service_leads_to_its_information(site):
    moved = site.client.get(site.service)
    assert (moved.status_code, moved.location) == (303, f"http://localhost{site.service}/info.json")
    response = site.client.get(moved.location)
    assert response.content_type == 'application/ld+json;profile="http://iiif.io/api/image/3/context.json"'
    assert moved.access_control_allow_origin == response.access_control_allow_origin == "*"
    info = response.json
    assert (info["id"], info["profile"]) == (f"http://localhost{site.service}", "level2")
    assert (info["width"], info["height"], info["tiles"][0]["scaleFactors"]) == (1200, 800, [1, 2, 4])
    for size in info["sizes"]:
        image = decoded(
            site.client.get(f"{site.service}/full/{size['width']},{size['height']}/0/default.jpg")
        )
        assert image.size == (size["width"], size["height"])
    plain = site.client.get(moved.location, headers={"Accept": "application/json"})
    assert plain.content_type == "application/json"


@pytest.mark.parametrize(
    ("asked", "size", "colours"),
    [
        ("full/max/0/default.jpg", (1200, 800), WHOLE),
        ("full/^max/0/color.jpg", (1200, 800), WHOLE),
        ("full/!5000,5000/0/default.jpg", (1200, 800), WHOLE),
        ("full/!400,400/0/default.jpg", (400, 267), WHOLE),
        ("full/%2160%2C60/0/default.png", (60, 40), WHOLE),
        ("full/150,/0/default.jpg", (150, 100), WHOLE),
        ("full/,100/0/default.jpg", (150, 100), WHOLE),
        ("full/40,90/0/default.jpg", (40, 90), WHOLE),
        ("full/pct:12.5/0/default.jpg", (150, 100), WHOLE),
        ("square/50,/0/default.jpg", (50, 50), WHOLE),
        ("700,0,100,50/max/0/default.jpg", (100, 50), [GREEN] * 4),
        ("1024,512,512,512/max/0/default.jpg", (176, 288), [WHITE] * 4),
        ("pct:0,75,10,25/max/0/default.jpg", (120, 200), [BLUE] * 4),
        ("full/60,/90/default.jpg", (40, 60), [BLUE, RED, WHITE, GREEN]),
        ("full/60,/180/default.jpg", (60, 40), WHOLE[::-1]),
        ("full/60,/!90/default.jpg", (40, 60), [WHITE, GREEN, BLUE, RED]),
        ("full/60,/0/gray.jpg", (60, 40), [(0, 0, 0), WHITE] * 2),
        ("full/60,/0/bitonal.jpg", (60, 40), [(0, 0, 0), WHITE] * 2),
    ],
)
def test_an_image_request(site, asked, size, colours):
    image = decoded(site.client.get(f"{site.service}/{asked}"))
    assert (image.size, corners(image)) == (size, colours)


def test_a_request_that_cannot_be_met_is_refused(site):
    regions = (
        "all",
        "0,0,0,9",
        "1200,0,9,9",
        "-1,0,9,9",
        "pct:100,0,9,9",
        "pct:nan,0,9,9",
        "0,0,9," + "9" * 5000,
    )
    sizes = ("full", "0,", ",", "!9,", "pct:0", "pct:100.01", "1201,", ",801", "9,801", "９,", "1e2,")
    expected = {
        **{f"{region}/max/0/default.jpg": 400 for region in regions},
        **{f"full/{size}/0/default.jpg": 400 for size in sizes},
        **{
            f"full/max/{end}": 400
            for end in ("361/default.jpg", "45/default.jpg", "0/best.jpg", "0/default.tif")
        },
        **{f"full/^{size}/0/default.jpg": 501 for size in ("1201,", "pct:200", "!99999,99999")},
        **dict.fromkeys(("original", "full/max/0", "full/max/0/default.jpg/x"), 404),
    }
    for asked, status in expected.items():
        response = site.client.get(f"{site.service}/{asked}")
        assert (response.status_code, response.access_control_allow_origin) == (status, "*"), asked


def test_a_cache_must_ask_again_and_may_keep_its_copy(site):
    first = site.client.get(address := f"{site.service}/full/60,/0/default.jpg")
    assert first.cache_control.no_cache
    known = {"If-None-Match": first.headers["ETag"]}
    assert site.client.get(address, headers=known).status_code == 304
    assert site.client.get(address.replace("60,", "61,"), headers=known).status_code == 200


def test_a_manifest_describes_the_record_and_its_pictures(site):
    response = site.client.get(MANIFEST)
    manifest = response.json
    assert (
        response.access_control_allow_origin
        == site.client.options(MANIFEST).access_control_allow_origin
        == "*"
    )
    assert (manifest["id"], manifest["label"]) == ("http://localhost" + MANIFEST, {"zh-Hant": ["青花瓷瓶"]})
    assert manifest["homepage"][0]["id"] == "http://localhost/things/item/1"
    values = {entry["label"]["en"][0]: entry["value"]["zh-Hant"] for entry in manifest["metadata"]}
    assert values["Creator"] == ["<span>&lt;b&gt;窯&lt;/b&gt;</span>"]
    canvases = [(each["label"]["none"], each["width"], each["height"]) for each in manifest["items"]]
    assert canvases == [(["正面"], 1200, 800), (["2"], 20, 30)]
    for canvas in manifest["items"]:
        body = canvas["items"][0]["items"][0]["body"]
        assert decoded(site.client.get(body["id"])).size == (canvas["width"], canvas["height"])
        assert max(decoded(site.client.get(canvas["thumbnail"][0]["id"])).size) <= 400
    by_iri = site.client.get("/resource?iri=https://museum.example/things/item/1&format=iiif")
    assert by_iri.json == manifest
    for bare in ("/things/item/2", "/things"):
        assert site.client.get(f"{bare}?format=iiif").status_code == 404


def test_manifests_meet_the_schema(site, demo, shared):
    schema = jsonschema.Draft7Validator(
        json.loads((shared / "schemas/iiif/iiif_3_0.json").read_text("utf-8"))
    )
    schema.validate(site.client.get(MANIFEST).json)
    schema.validate(demo.client.get("/antiquities/item/A-010?format=iiif").json)


def test_addresses_follow_a_proxy(site):
    proxy = {"X-Forwarded-Proto": "https", "X-Forwarded-Host": "a.example", "X-Forwarded-Prefix": "/lod"}
    response = site.client.get(MANIFEST, headers=proxy)
    assert response.json["id"] == "https://a.example/lod" + MANIFEST
    assert response.text.count('"id": "') == response.text.count('"id": "https://a.example/lod/')
    service = "https://a.example/lod" + site.service
    assert site.client.get(site.service, headers=proxy).location == service + "/info.json"
    assert site.client.get(site.service + "/info.json", headers=proxy).json["id"] == service
    assert {src[:11] for src in site.open("/things/item/1", headers=proxy).xpath("//@src")} == {"/lod/_iiif/"}


@pytest.mark.parametrize("name", ["iiif", "_iiif"])
def test_a_collection_of_any_name_keeps_its_pages(visit, name):
    visitor = visit({"id": "info.json", "title": "Vase"}, collection=name)
    (address,) = visitor.open(f"/{name}").xpath("//h3/a/@href")
    assert address == f"/{name}/item/info.json"
    assert texts(visitor.open(address), "//h1") == ["Vase"]


def test_openseadragon_zooms_to_the_smallest_tiles(site, serve, page):
    if not VIEWER.exists():
        pytest.skip("needs OpenSeadragon: run `npm install --no-package-lock` in tests/site/viewer")
    address = serve(site.store)
    # The blank page has another origin than the site, as a viewer's page has.
    page.set_content('<div id="viewer" style="width: 300px; height: 200px"></div>')
    page.add_script_tag(path=VIEWER)
    seen = page.evaluate(
        """async address => {
            const manifest = await (await fetch(address)).json(), tiles = [];
            const viewer = OpenSeadragon({
                id: "viewer", showNavigationControl: false, drawer: "canvas", crossOriginPolicy: "Anonymous",
                tileSources: manifest.items[0].items[0].items[0].body.service[0].id + "/info.json",
            });
            return new Promise((resolve, reject) => {
                for (const failure of ["open-failed", "tile-load-failed"])
                    viewer.addHandler(failure, event => reject(new Error(event.message)));
                setTimeout(() => reject(new Error("Only these tiles came: " + tiles)), 30000);
                const corner = new OpenSeadragon.Rect(.9, .55, .09, .06);
                viewer.addHandler("open", () => viewer.viewport.fitBounds(corner, true));
                viewer.addHandler("tile-loaded", ({tile}) => {
                    tiles.push(tile.getUrl());
                    if (tile.level == viewer.source.maxLevel && tile.x == 2 && tile.y == 1) resolve(tile.getUrl());
                });
            });
        }""",
        address + MANIFEST,
    )
    assert seen == f"{address}{site.service}/1024,512,176,288/176,288/0/default.jpg"
