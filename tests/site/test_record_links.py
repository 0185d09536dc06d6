"""What a record's page leads to: its makers and subjects, all its fields, its archive, and other records."""

import pytest

import dalod
from dalod.store.folder import StoreFolder
from tests.records import write_json, write_mapping
from tests.site.visiting import BASE, Visitor, elements, load_into, texts

MAPPING = """
    name: papers
    id: id
    shapes: basic
    withhold: {state: [draft]}
    fields:
      title: dcterms:title
      state:
      maker: {property: dcterms:creator, split: ";"}
      role: {property: "https://a.example/terms#role", of: maker}
      subject: {property: dcterms:subject, split: ";"}
      place: dcterms:spatial
      kind: {property: dcterms:type}
      series: {property: dcterms:isPartOf, type: level, level_separator: /}
      parent: {property: dcterms:isPartOf, type: item}
      see: {property: dcterms:references, type: item}
      glaze: "https://a.example/terms#glaze"
      price: {property: cdwa:cost, private: true}
    dc: {title: "{title}", creator: "{maker}", subject: "{subject}", type: "{kind}"}
"""


def load(store, *records):
    titled = [{"title": record["id"].upper(), "state": "done"} | record for record in records]
    folder = store.folder.parent
    load_into(store, write_json(folder, *titled), write_mapping(folder, MAPPING), base=BASE)
    return Visitor(store)


@pytest.fixture(scope="module")
def papers(tmp_path_factory):
    return load(
        StoreFolder(tmp_path_factory.mktemp("papers") / "store"),
        {"id": "letter", "parent": "file", "maker": "Wu", "subject": "York;New York", "see": "secret"},
        {"id": "fonds"},
        {"id": "file", "parent": "fonds"},
        {"id": "secret", "parent": "file", "state": "draft", "maker": "Wu", "see": "letter"},
        {"id": "reply", "parent": "file", "see": "letter", "maker": "Wu"},
        {"id": "orphan", "parent": "secret"},
        {"id": "hen", "parent": "egg"},
        {"id": "egg", "parent": "hen"},
        {"id": "self", "parent": "self"},
        {
            "id": "pot",
            "maker": "Wu",
            "role": "potter",
            "place": "Yingge",
            "glaze": "celadon",
            "price": "98765",
        },
        {"id": "map", "series": "Z/Second", "subject": "York", "kind": "StillImage"},
        *({"id": f"n{number}", "series": "Z/First"} for number in range(120, 0, -1)),
    )


def tree(element, path="//section[@id='parts']/ol"):
    """The rows of a page's tree, each with its count and with the rows below it."""
    return [
        (texts(row, "div//a")[0], *texts(row, "div/small"), *filter(None, [tree(row, "ol")]))
        for row in element.xpath(path + "/li")
    ]


def follow(visitor, page, text):
    return visitor.open(page.xpath("//main//a[.=$text]/@href", text=text)[0].partition("#")[0])


def fields(element, path="//details/dl"):
    return {texts(row, "dt")[0]: row for row in element.xpath(path + "/div")}


def test_names_are_links_within_the_elements_and_are_not_repeated(papers):
    page = papers.open("/papers/item/letter")
    assert texts(page, "//dl[@class='elements']//a") == ["Wu", "York", "New York"]
    assert page.xpath("//dl[@class='elements linked']") == []
    for name in ("Wu", "York", "New York"):
        assert texts(follow(papers, page, name), "//h1") == [name]


def test_a_place_that_no_element_names_is_linked_beside_them(papers):
    page = papers.open("/papers/item/pot")
    assert texts(page, "//dl[@class='elements linked']/div/*") == ["Place", "Yingge"]
    assert texts(follow(papers, page, "Yingge"), "//h1") == ["Yingge"]


def test_all_fields_has_own_properties_and_details_but_nothing_private(papers):
    page = papers.open("/papers/item/pot")
    rows = fields(page)
    assert list(rows) == ["Title", "Creator", "Place", "glaze"]
    assert texts(rows["Creator"], "dd/dl/div/*") == ["role", "potter"]
    assert "98765" not in page.text_content()


def test_a_paper_cut_shows_what_the_elements_leave_out(worked):
    address = worked.search("十大建設", collection="nmh-papercuts").xpath("//h3/a/@href")[0]
    page = worked.open(address)
    rows = fields(page)
    assert texts(rows["Other title"], "dd") == ["Ten Major Construction Projects"]
    assert texts(fields(rows["Creator"], "dd/dl")["Nationality"], "dd") == ["中華民國"]
    assert "331" in texts(rows["Citation"], "dd/dl/div/dd")
    assert texts(rows["Material"], "dd") == ["paper 紙"]
    assert not {"Order", "Id", "Earliest day", "Medium"} & rows.keys()
    assert texts(fields(worked.open(address, lang="zh"))["材質"], "dd") == ["紙"]


def test_a_variant_name_links_to_its_entry_which_shows_what_the_record_adds(tmp_path):
    (tmp_path / "people.csv").write_text("id,name,also,born\nP1,張大千,張爰,1899\n", "utf-8")
    mapping = MAPPING.replace("dcterms:creator,", "dcterms:creator, authority: people,") + (
        "    authorities: {people: {file: people.csv, type: agent, id: id, name: name, also: also, born: born}}"
    )
    record = {"id": "1", "title": "Lotus", "state": "", "maker": "張爰", "role": "painter"}
    store = StoreFolder(tmp_path / "store")
    load_into(store, write_json(tmp_path, record), write_mapping(tmp_path, mapping), base=BASE)
    page = Visitor(store).open("/papers/item/1")
    assert page.xpath("//dl[@class='elements']//a[.='張爰']/@href") == ["/authority/people/P1"]
    details = {name: texts(row, "dd") for name, row in fields(fields(page)["Creator"], "dd/dl").items()}
    assert details == {"Birth date": ["1899"], "Other names": ["張爰"], "role": ["painter"]}


def test_a_type_is_in_the_readers_language(papers):
    assert elements(papers.open("/papers/item/map"))["Type"] == ["Still image"]
    assert elements(papers.open("/papers/item/map", lang="zh"))["資料類型"] == ["靜態圖像"]


def test_a_collections_tree_has_orphans_and_circles_at_its_top(papers):
    assert tree(papers.open("/papers")) == [
        ("FONDS", "3 records", [("FILE", "2 records")]),
        ("ORPHAN",),
        ("HEN", "1 record", [("EGG",)]),
        ("SELF",),
        ("Z", "121 records", [("Second", "1 record"), ("First", "120 records")]),
    ]


def test_a_large_level_is_paged_in_source_order(papers):
    page = follow(papers, papers.open("/papers"), "First")
    names = [name for (name,) in tree(page)]
    while following := page.xpath("//section[@id='parts']//a[.='Next']/@href"):
        page = papers.open(following[0].partition("#")[0])
        names += [name for (name,) in tree(page)]
    assert names == [f"N{number}" for number in range(120, 0, -1)]
    for asked, first in (("0", "FILE"), ("x", "FILE"), ("99", "FILE")):
        assert tree(papers.open("/papers/item/fonds", parts=asked))[0][0] == first


def test_a_record_shows_its_path_its_parts_and_its_neighbours(papers):
    for id, path in {"reply": ["FONDS", "FILE"], "n1": ["Z", "First"], "egg": ["HEN"], "self": []}.items():
        assert texts(papers.open(f"/papers/item/{id}"), "//nav[@class='breadcrumbs']//a")[1:] == path
    assert tree(papers.open("/papers/item/file")) == [("LETTER",), ("REPLY",)]
    beside = texts(papers.open("/papers/item/n119"), "//nav[@class='neighbours']/*")
    assert beside == ["← Previous N120", "2 / 120", "Next → N118"]


def test_a_record_leads_to_those_that_it_names_that_name_it_or_that_are_alike(papers):
    page = papers.open("/papers/item/letter")
    assert texts(page, "//*[@id='naming']//a") == ["REPLY"]
    assert sorted(texts(page, "//*[@id='related']//a")) == ["MAP", "POT"]
    assert texts(papers.open("/papers/item/reply"), "//*[@id='named']//a") == ["LETTER"]


@pytest.mark.parametrize("path", ["", "/item/letter", "/item/file", "/item/orphan", "/item/pot"])
def test_a_withheld_record_shows_nowhere(papers, path):
    assert "secret" not in papers.client.get("/papers" + path).text.lower()


def test_the_tree_follows_a_reload(tmp_path):
    store = StoreFolder(tmp_path / "store")
    box, first, second = {"id": "box"}, {"id": "a", "parent": "box"}, {"id": "b", "parent": "box"}
    visitor = load(store, box, first, second)
    assert tree(visitor.open("/papers/item/box")) == [("A",), ("B",)]
    load(store, box, second, first)
    assert tree(visitor.open("/papers/item/box")) == [("B",), ("A",)]
    load(store, box | {"state": "draft"}, second, first)
    assert tree(visitor.open("/papers")) == []
    assert "box" not in visitor.open("/papers/item/a").text_content().lower()


def test_a_record_that_is_its_own_parent_gets_a_warning(tmp_path):
    records = [{"id": "a", "title": "A", "state": "", "parent": "a"}, {"id": "b", "title": "B", "see": "b"}]
    report = dalod.validate(write_json(tmp_path, *records), write_mapping(tmp_path, MAPPING))
    assert [each.code for each in report.findings() if each.code.startswith("item-")] == ["item-own-parent"]
