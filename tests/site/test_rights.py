"""Licences on a record's page, in the facets, for search engines and in manifests."""

import json

import jsonschema
import pytest

from dalod.store.folder import StoreFolder
from tests.records import write_json, write_mapping
from tests.site.illustrating import attach, quarters
from tests.site.visiting import BASE, Visitor, ids, load_into, texts

BY, ZERO = "http://creativecommons.org/licenses/by/4.0/", "http://creativecommons.org/publicdomain/zero/1.0/"
MAPPING = """
    name: things
    id: id
    fields:
      text: {property: dcterms:license, type: rights}
      image: dalod:imageRights
    dc: {title: "{id}", rights: "{text}", publisher: Museum}
"""
RECORDS = {
    "both": ("CC0", "CC BY 4.0"),
    "text-only": ("CC BY 4.0", ""),
    "ogdl": ("CC0", "OGDL"),
    "words": ("", "Ask <us>"),
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rights")
    records = ({"id": id, "text": text, "image": image} for id, (text, image) in RECORDS.items())
    store = StoreFolder(folder / "store")
    load_into(store, write_json(folder, *records), write_mapping(folder, MAPPING), base=BASE)
    for id in RECORDS:
        attach(store, id, quarters(4, 4))
    return Visitor(store)


def test_a_page_shows_both_rights_in_the_readers_language(site):
    page = site.open("/things/item/both", lang="zh")
    assert page.xpath("//*[@id='reuse']//a/@href") == [ZERO, BY]
    assert texts(page, "//*[@id='reuse']//dd") == ["CC0 1.0（公眾領域貢獻宣告）", "CC BY 4.0（姓名標示）"]
    assert texts(site.open("/things/item/words"), "//*[@id='reuse']//dd") == ["Ask <us>"]
    assert "No licence is stated" in texts(site.open("/things/item/text-only"), "//*[@id='reuse']//dd")[1]


def test_the_facets_keep_the_text_and_the_pictures_apart(site):
    page = site.search()
    facet = "//section[h2='Licence of the {}']//a"
    assert texts(page, facet.format("text")) == [
        "CC0 1.0 (Public Domain Dedication) 2",
        "CC BY 4.0 (Attribution) 1",
    ]
    (link,) = page.xpath(facet.format("pictures") + "[contains(., 'CC BY')]/@href")
    assert ids(site.open(link)) == ["both"]
    assert site.finds(license=BY) == ["text-only"]


def test_search_engines_get_each_licence_for_its_own_part(site):
    both, text_only = (
        json.loads(site.open(f"/things/item/{id}").xpath("//script[@type='application/ld+json']")[0].text)
        for id in ("both", "text-only")
    )
    assert (both["license"], both["image"][0]["license"]) == (ZERO, BY)
    assert text_only["license"] == BY and isinstance(text_only["image"][0], str)


@pytest.mark.parametrize(
    ("id", "rights", "said"),
    [
        ("both", BY, "Museum"),
        ("text-only", None, "No licence is stated"),
        ("ogdl", None, "https://data.gov.tw/license"),
        ("words", None, "Ask &lt;us&gt;"),
    ],
)
def test_a_manifest_has_the_pictures_rights_alone(site, shared, id, rights, said):
    manifest = site.client.get(f"/things/item/{id}?format=iiif").json
    statement = str(manifest["requiredStatement"])
    assert manifest.get("rights") == rights
    assert said in statement and "Museum" in statement and "CC" not in statement
    schema = json.loads((shared / "schemas/iiif/iiif_3_0.json").read_text("utf-8"))
    jsonschema.Draft7Validator(schema).validate(manifest)
