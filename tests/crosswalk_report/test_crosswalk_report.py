"""The crosswalk report, read as a browser's parser reads it."""

import json
from pathlib import Path

import pytest
from lxml import html

from dalod.core.bundled import bundled
from dalod.core.dublin_core import DCTERMS
from dalod.core.terms import abbreviate
from dalod.crosswalk.generate import write_crosswalk
from tests.records import WORKED_EXAMPLES, write_csv, write_json, write_mapping

CROSSWALKS = sorted(path.parent for path in Path(__file__).parents[1].glob("crosswalks/*/expected.json"))


@pytest.fixture
def report(tmp_path):
    """The page with one language left in it, as the reader sees it."""

    def make(mapping, *sources, language="en", **options):
        path = tmp_path / "report.html"
        write_crosswalk(str(mapping), tuple(map(str, sources)), str(path), language, **options)
        page = html.fromstring(path.read_bytes())
        for span in page.find_class("zh" if language == "en" else "en") + page.find_class("unseen"):
            span.drop_tree()
        return page

    return make


def text(element):
    return " ".join(" ".join(each.text_content() for each in [*element.iter("p")] or [element]).split())


def table(page, id):
    return [[text(cell) for cell in row] for row in page.xpath(f"//table[@id='{id}']/tbody/tr")]


def rules(page, element):
    return [text(cell) for cell in page.xpath(f"//tbody[@data-element='{element}']//td[@class='rule']")]


def rows_of(report, start, end):
    """A table of one of the metadata team's reports."""
    part = report[report.rindex(start) :]
    return [
        line.split("\t") for line in part[: part.index(end) if end else None].splitlines() if "\t" in line
    ][1:]


def test_it_agrees_with_the_report_of_2012(report, shared):
    theirs = (shared / "spec/hsiao-clippings-2012.txt").read_text("utf-8")
    (source,) = (WORKED_EXAMPLES / "hsiao-clippings").glob("records*")
    page = report("hsiao-clippings", source, language="zh")

    places = rows_of(theirs, "Dublin Core 對照表", "五、")
    ours = [
        [name, "、".join(filter(str.isascii, dc.split())) or dc]
        for name, dc, *_ in table(page, "place-table")
    ]
    assert ours[: len(places)] == [[name, dc.removesuffix(" & Keywords")] for name, dc in places]

    internal = {name for name, dc in places if dc == "X"}
    examples = [row for row in rows_of(theirs, "後設資料欄位\t範例", "二、") if row[0] not in internal]
    assert [row for row in table(page, "field-table") if row[0] not in internal][: len(examples)] == examples

    required = {body.get("data-element") for body in page.xpath("//tbody[@class='required']")}
    assert required == {"identifier", "title", "subject", "publisher", "format", "rights"}
    assert text(page.find_class("title")[0]) == "主要名稱：蕭泰然發表新作交響詩（rphsiao001-002）"
    shown = [text(name) for name in page.xpath("//dl[@class='metadata']//dt")]
    assert shown == [
        "資料識別",
        "資料類型",
        "主題與關鍵字",
        "出版者",
        "描述",
        "語言",
        "日期",
        "格式",
        "管理權",
    ]
    assert [row[1:] for row in table(page, "name-table")] == rows_of(theirs, "CNS 國家標準都柏林核心集\t", "")


@pytest.mark.parametrize("name", bundled("mappings"))
def test_every_mapping_has_a_report_without_a_source(report, name):
    page = report(name)
    assert len(page.xpath("//tbody[@data-element]")) == 15
    assert all(map(text, page.find_class("rule")))
    assert "FIELD0" not in page.text_content()


@pytest.mark.parametrize("folder", CROSSWALKS, ids=lambda folder: folder.name)
def test_examples_are_what_the_crosswalk_asks_for(report, folder):
    case = json.loads((folder / "expected.json").read_text("utf-8"))
    tables = {name: folder / file for name, file in case.get("tables", {}).items()}
    page = report(folder.name, folder / case["source"], tables=tables)
    for body in page.xpath("//tbody[@data-element]"):
        expected = {
            "".join(value.split())
            for record in case["records"]
            for value in record.get(body.get("data-element"), [])
        }
        for value in ("".join(each.text.split()).removesuffix("…") for each in body.find_class("value")):
            assert any(each.startswith(value) for each in expected), value
    assert page.find_class("value")
    # An ignored field is not published, but the report gives its example.
    for row in page.find_class("ignored"):
        row.drop_tree()
    whole = page.find("body").text_content()
    assert [secret for secret in case.get("private", []) if secret in whole] == []


def test_rules_are_told_in_words(report, tmp_path):
    mapping = """
        id: n
        tables: {species: {match: code}}
        fields:
          tags: {split: /, lookup: {f: fine}}
          day: {property: dcterms:created, calendar: roc}
          genus: {table: species, column: Gattung}
          name: {value: "{genus} {epithet}"}
          kind: {value: {first: [{value: picture, when: {form: [map, photo]}}, text]}}
          size: cdwa:measurement
        dc:
          title: "{name}"
          subject: {value: "Keywords: {tags}", join: "; "}
          publisher: The Museum
          date: "{day}"
          type: "{kind}"
          format: {value: "{size}", unless: broken}
    """
    page = report(write_mapping(tmp_path, mapping))
    expected = {
        "title": "Combine the fields as genus epithet. "
        "genus: Where the record lacks it, look it up by code in the column Gattung of the table species.",
        "subject": "Put the label before the value: Keywords: tags. In the source, / divides its values. "
        "Change f to fine. Join several values with ; .",
        "publisher": "Export the fixed text The Museum.",
        "date": "Export the value of day. Its years are those of the Republic (民國). "
        "Write the date in ISO 8601 (YYYY-MM-DD), and a range with ~.",
        "type": "Take the first of these that gives a value: If form is map or photo, use picture. Use text.",
        "format": "If broken is empty, export the value of size.",
    }
    assert {element: rules(page, element) for element in expected} == {
        key: [words] for key, words in expected.items()
    }
    places = {row[0]: row[1:3] for row in table(page, "place-table")}
    assert places["epithet"][0] == "Title"
    assert places["size"] == ["Format", "7.1 Measurement"]
    assert places["day"] == ["Date", "14 Creation"]
    assert places["broken"] == ["—", "—"]
    assert (
        "Required, but nothing is mapped" in page.xpath("//tbody[@data-element='rights']")[0].text_content()
    )


def test_every_dcterms_property_can_be_placed(report, tmp_path):
    names = [abbreviate(term) for term in sorted(DCTERMS)]
    page = report(write_mapping(tmp_path, json.dumps({"fields": {name: name for name in names}})))
    places = {row[0]: row[2] for row in table(page, "place-table")}
    assert [places[f"dcterms:{name}"] for name in ("title", "language")] == ["4.1 Title", "—"]


def test_what_is_not_for_the_public_is_not_shown(report, tmp_path):
    mapping = """
        id: number
        exclude: [SECRET-all]
        fields:
          number: {private: true}
          price: {private: true, lookup: {SECRET-code: SECRET-price}}
          shelf:
          place: {private: true, value: "SECRET-room {shelf}"}
          related: {split: ;, exclude: [SECRET-team], lookup: {SECRET-dropped: ""}}
          people:
          staff: {value: "{people}", split: 及, exclude: [密件]}
          height: {exclude: [0]}
        ignore: [note, memo, "old-*"]
        dc:
          title: "{title}"
          relation: ["{related}", {value: costly, when: {price: [SECRET-price]}}]
          creator: "{staff}"
          format: "{height}"
    """
    record = {"number": "SECRET-1", "title": "Vase", "price": "SECRET-code", "shelf": "SECRET-2"}
    record |= {"related": "Cup;SECRET-team;SECRET-dropped", "people": "甲及密件", "height": "300"}
    record |= {"note": "kept", "memo": "SECRET-all", "old-owner": "SECRET-3", "phone": "SECRET-4"}
    page = report(write_mapping(tmp_path, mapping), write_json(tmp_path, record))
    written = (tmp_path / "report.html").read_text("utf-8")
    assert "SECRET" not in written
    assert "密件" not in written
    shown = dict(table(page, "field-table"))
    assert list(shown) == list(record)
    assert [shown[name] for name in ("related", "height", "note")] == ["Cup Others not shown", "300", "kept"]
    assert [row[0] for row in table(page, "place-table") if row[1] == "X"] == ["number", "price", "shelf"]


def test_a_users_text_stays_text(report, tmp_path):
    markup = "<script>x</script><b a='&amp;'>"
    mapping = {
        "title": markup,
        "fields": {markup: {"lookup": {"<i>": markup}, "split": "<u>"}, "made": {"value": "<i>{{0}}"}},
        "dc": {
            "title": f"{markup}{{{markup}}}{{made}}",
            "rights": {"value": markup, "when": {markup: [markup]}},
        },
        "dacatalog": {
            "hyperlink": f"{{{markup}}}",
            "icon": f"{{{markup}}}",
            "categories": f"<i>:{{{markup}}}",
        },
    }
    path = write_mapping(tmp_path, json.dumps(mapping))
    for sources in ([], [write_csv(tmp_path, [markup, "<i>"], [markup, "1"], name="<i>.csv")]):
        page = report(path, *sources)
        assert (
            page.xpath("//script | //i | //u | //b[@a] | //*[@src] | //a[not(starts-with(@href, '#'))]") == []
        )
        assert text(page.find(".//h1")) == markup
        assert markup in rules(page, "title")[0]


def test_the_fullest_records_that_pass_are_the_examples(report, tmp_path):
    mapping = write_mapping(tmp_path, 'id: n\ndc: {title: "{t}", creator: "{a}", date: "{b}", type: "{c}"}')
    rows = (
        ["1", "Bare", "", "", ""],
        ["", "No id", "a", "b", "c"],
        ["3", "C", "", "", "c"],
        ["4", "AB", "a", "b", ""],
    )
    page = report(mapping, write_csv(tmp_path, ["n", "t", "a", "b", "c"], *rows))
    assert [text(title) for title in page.find_class("title")] == ["C", "AB"]


def test_the_command(cli, tmp_path):
    mapping = write_mapping(tmp_path, 'id: n\ndc: {title: "{題名}"}')
    source = "n|題名\n1|花瓶\n".encode("big5")
    flags = "--encoding", "big5", "--delimiter", "|", "--input-format", "csv", "--lang", "zh"
    page = html.fromstring(cli("mappings", "report", mapping, "-", *flags, stdin=source).bytes)
    assert (page.get("lang"), text(page.find_class("title")[0])) == ("zh-Hant-TW", "花瓶")
    assert cli("mappings", "report", mapping, "-o", tmp_path / "out.html").out == ""
    assert html.parse(tmp_path / "out.html").getroot().get("lang") == "en"

    before = mapping.read_bytes()
    assert "overwrite" in cli("mappings", "report", mapping, "-o", mapping, status=2).err
    assert mapping.read_bytes() == before
    other = write_csv(tmp_path, ["x", "y"], ["1", "2"])
    assert "None of its" in cli("mappings", "report", mapping, other, status=2).err


def test_the_report_states_what_is_withheld_and_takes_no_example_from_it(report, tmp_path):
    mapping = """
        dc: {title: "{name}"}
        withhold: {state: draft}
        images: {restricted: {when: use, unless: {use: open}}, description: name}
    """
    rows = [
        ["name", "state", "use"],
        ["SECRET", "draft", "open"],
        ["SECRET", "done", "staff"],
        ["Jar", "", ""],
    ]
    page = report(write_mapping(tmp_path, mapping), write_csv(tmp_path, *rows))
    assert list(map(text, page.xpath("//ul[@id='withheld-rules']/li"))) == [
        "A record is withheld if state is draft.",
        "An image is restricted if use has a value and use is not open. The record's icon is then not exported.",
        "For a restricted image, these fields are not exported: name.",
    ]
    assert "SECRET" not in page.text_content() and "Jar" in page.text_content()
