"""No withheld record, restricted picture or original leaves by any public route."""

import hashlib
from urllib.parse import urlsplit

import lxml.html
import pytest
from PIL import Image

from dalod.store.folder import StoreFolder
from dalod.store.holds import Hold
from dalod.store.images import pictures
from tests.site.illustrating import attach, decoded, quarters
from tests.site.visiting import BASE, Visitor, load_things, total

EVERYTHING = "SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }"
ENDINGS = (
    "",
    "/info.json",
    "/full/max/0/default.jpg",
    "/full/!400,400/0/default.jpg",
    "/0,0,9,9/max/0/gray.png",
)
HIDDEN = {"held": "things", "deleted": "things", "closed": "others"}
"""The collection of each record that is taken down, by the record's id."""


def secret(id):
    return {"id": id} | {
        field: f"secret{id}{field}" for field in ("title", "maker", "note", "kind", "category")
    }


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """A visitor who saw everything before it was taken down. `gone` has the pictures, and `tags` their ETags."""
    store = StoreFolder(tmp_path_factory.mktemp("held") / "store")
    # Enough records share the held record's texts for the index to keep them as labels.
    copies = [secret("held") | {"id": f"copy{number}"} for number in range(8)]
    load_things(store, {"id": "open", "title": "Vase"}, secret("held"), secret("deleted"), *copies)
    load_things(store, secret("closed"), collection="others")
    camera = Image.Exif()
    camera[0x010F] = "secretcamera"
    shown = attach(store, "open", quarters(2100, 60), exif=camera)
    restricted = attach(store, "open", quarters(40, 40), "secretcaption")
    visitor = Visitor(store)
    visitor.shown, visitor.gone = shown, [restricted]
    visitor.gone += [
        attach(store, id, quarters(30, 30), "secretcaption", name) for id, name in HIDDEN.items()
    ]
    assert "secretheldkind" in visitor.client.get("/search").text
    addresses = [f"/_iiif/{picture.token}{ending}" for picture in visitor.gone for ending in ENDINGS]
    visitor.tags = {address: visitor.client.get(address).headers.get("ETag", "*") for address in addresses}
    with store.write() as writing:
        things = writing.collection("things")
        serials = {record.id: record.serial for record in writing.in_order(things)}
        writing.withhold(things, [serials[each["id"]] for each in (secret("held"), *copies)], Hold.BY_STAFF)
        writing.withdraw(things, [serials["deleted"]])
        writing.withhold_collection(writing.collection("others"), True)
        pictures.edit(writing, things, restricted.token, restricted=True)
    return visitor


def test_a_picture_that_is_taken_down_is_gone_even_for_a_cache(site):
    for address, tag in site.tags.items():
        assert site.client.get(address, headers={"If-None-Match": tag}).status_code == 404, address
    assert len(site.client.get("/things/item/open?format=iiif").json["items"]) == 1


def test_an_original_has_no_address(site):
    original = pictures.original_path(site.store.folder, site.shown)
    large = site.client.get(f"/_iiif/{site.shown.token}/full/max/0/default.jpg")
    assert b"secretcamera" in original.read_bytes()
    assert decoded(large).width == 2000
    assert site.client.get(f"/_iiif/{site.shown.token}/full/2100,/0/default.jpg").status_code == 400
    inside = original.relative_to(site.store.folder).as_posix()
    for path in (
        f"/{inside}",
        f"/_iiif/{site.shown.image}/info.json",
        f"/_iiif/{site.shown.token}/../{inside}",
    ):
        assert site.client.get(path).status_code == 404


def test_no_route_tells_of_what_was_taken_down(site):
    iris = [f"{BASE}{name}/item/{id}" for id, name in HIDDEN.items()] + [BASE + "others"]
    formats = ("html", "turtle", "jsonld", "iiif")
    gone = [
        f"{at}format={name}"
        for iri in iris
        for at in (f"/resource?iri={iri}&", f"/{iri.removeprefix(BASE)}?")
        for name in formats
    ]
    assert {site.client.get(path).status_code for path in gone} == {410}
    assert {total(site.search(text)) for id in HIDDEN for text in list(secret(id).values())[1:]} == {0}
    assert (total(site.search(pictures="yes")), total(site.search())) == (1, 1)

    waiting = [
        "/",
        *gone,
        "/things/item/open?picture=2",
        "/quality?collection=others",
        "/search?collection=others",
    ]
    waiting += [f"/sparql?query={EVERYTHING}", "/oai?verb=ListSets", "/oai/dacatalog.xsd", "/_site/logo.png"]
    waiting += [
        f"/oai?verb=ListRecords&metadataPrefix={name}" for name in ("oai_dc", "dacatalog", "cdwalite")
    ]
    waiting += ["/robots.txt", "/sitemap.xml", "/search?view=map", "/search?format=geojson"]
    waiting += [f"/sitemap.xml?part={name}" for name in ("collections", "records-1", "nodes-1")]
    waiting += ["/_site/name?text=Vase", '/_site/reconcile?queries={"q":{"query":"heldmaker"}}']
    waiting += [f"/_site/reconcile/{name}" for name in ("suggest?prefix=s", "preview?id=1", "view?id=1")]
    waiting += [f"/_iiif/{site.shown.token}{ending}" for ending in ENDINGS]
    digest = hashlib.sha256(pictures.original_path(site.store.folder, site.shown).read_bytes()).hexdigest()
    secrets = ["secret", "camera-file", digest, *(picture.token for picture in site.gone)]
    routes, walked = site.app.url_map.bind("localhost"), set()
    for path in waiting:
        response = site.client.get(path)
        whole = str(response.headers).encode() + response.data
        assert [each for each in secrets if each.encode() in whole] == [], path
        if routes.test(bare := urlsplit(path).path):
            walked.add(routes.match(bare, return_rule=True)[0].rule)
        if response.mimetype == "text/html":
            links = set(lxml.html.fromstring(response.text).xpath("//@href | //@src")) - set(waiting)
            waiting += sorted(
                link for link in links if link[0] == "/" and "example=" not in link and link.count("&") < 2
            )
    public = {rule.rule for rule in site.app.url_map.iter_rules() if not rule.rule.startswith("/manage")}
    assert public - walked == set(), "Walk this route too."
