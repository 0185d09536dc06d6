"""Pictures on the site's pages."""

import io

from dalod.store import site_settings
from tests.site.illustrating import attach, decoded, quarters
from tests.site.visiting import ids, texts, total


def test_a_record_shows_one_picture_large_and_links_to_the_others(demo):
    page = demo.open("/antiquities/item/A-010")
    assert page.xpath("//ol[@class='views']//img/@alt") == ["正面", "腹部的纏枝蓮", "器底"]
    assert page.xpath("//a[.='IIIF manifest']/@href") == ["/antiquities/item/A-010?format=iiif"]
    last = demo.open(page.xpath("//ol[@class='views']//a/@href")[-1].removesuffix("#picture"))
    assert texts(last, "//figcaption/span[1]") == last.xpath("//a[@aria-current]/img/@alt") == ["器底"]
    (large,) = last.xpath("//figure//img")
    assert decoded(demo.client.get(large.get("src"))).size == (
        int(large.get("width")),
        int(large.get("height")),
    )
    for nonsense in ("0", "4", "x"):
        assert texts(demo.open("/antiquities/item/A-010", picture=nonsense), "//figcaption/span[1]") == [
            "正面"
        ]


def test_results_narrow_to_pictures_and_stay_a_grid(demo):
    grid = demo.open(demo.search("銅鏡").xpath("//a[.='Grid']/@href")[0])
    assert sorted(texts(grid, "//ol[@class='wall']//h3")) == ["海獸葡萄紋銅鏡", "規矩紋銅鏡"]
    archives = demo.search(collection="archives", view="grid")
    narrowed = demo.open(archives.xpath("//a[span='With pictures']/@href")[0])
    assert (total(archives), total(narrowed)) == (14, 2)
    assert len(narrowed.xpath("//ol[@class='wall']//img[@loading='lazy'][@alt!='']")) == 2


def test_the_front_page_and_a_collection_show_objects(demo):
    front, folk = (
        demo.open(path).xpath("//*[@class='showcase']//li//@href") for path in ("/", "/folk-museum")
    )
    assert len(set(front)) == 12
    assert {link.split("/")[1] for link in front} == {"antiquities", "archives", "pictures", "folk-museum"}
    assert folk == [f"/folk-museum/item/F-000{number}" for number in (1, 2, 3)]


def test_a_new_picture_shows_at_once_and_counts_as_an_icon(visit):
    visitor = visit({"title": "Vase"}, {"title": "Bowl"})
    assert visitor.open("/").xpath("//*[@class='showcase']") == []
    attach(visitor.store, "2", quarters(600, 300))
    found = visitor.search(pictures="yes")
    assert ids(found) == ["2"]
    assert decoded(visitor.client.get(found.xpath("//img/@src")[0])).size == (400, 200)
    assert texts(visitor.open("/quality", collection="things"), "//tr[th='Icon']/td[@class='number']") == [
        "1"
    ]


def test_the_front_page_has_the_logo_and_the_introduction(visit):
    visitor, logo = visit({"title": "Vase"}), io.BytesIO()
    quarters(40, 20).save(logo, "PNG")
    with visitor.store.write() as writing:
        site_settings.save(writing, "Museum", "Pots <b>old</b>\n\nand new", logo.getvalue())
    page = visitor.open("/")
    assert texts(page, "//*[@class='introduction']/p") == ["Pots <b>old</b>", "and new"]
    assert [decoded(visitor.client.get(src)).size for src in page.xpath("//img/@src")] == [(40, 20)] * 2
