"""A private field that a source has inside a public one. Every private value starts with ZQK."""

import json
import random

import pytest

import dalod
from dalod.draft.api import draft_mapping
from dalod.write import OUTPUT_FORMATS
from tests.records import text_of_files, write_mapping

MAPPING = """
    name: pots
    id: no
    fields:
      no: dcterms:identifier
      title: dcterms:title
      note: dcterms:description
      shelf: {private: true, aliases: 庫房位置}
      donor: {private: true}
      insurance-sum: {private: true}
      loan-date: {private: true}
    dc:
      title: "{title}"
      description: "{note}"
"""


def converted(folder, text, name="records.xml", mapping=MAPPING, **options):
    """The items and the report, once no output or finding is seen to hold a private value."""
    source, path = folder / name, write_mapping(folder, mapping)
    source.write_text(text, "utf-8")
    formats = [name for name, row in OUTPUT_FORMATS.items() if not row.for_aggregators]
    report = dalod.convert(source, path, to=formats, output=folder / "out", **options)
    said = [str(each) for each in (*report.general, *report.findings())]
    assert "ZQK" not in "".join([*said, text_of_files(folder / "out")])
    return list(dalod.items(source, path, **options)), report


def records(*notes):
    rows = (f"<r><no>{n}</no><title>Cup</title>{note}</r>" for n, note in enumerate(notes, 1))
    return f'<rs xmlns:m="urn:example">{"".join(rows)}</rs>'


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("<note>Blue<shelf>ZQK</shelf></note>", "Blue"),
        ("<note><shelf>ZQK</shelf>Blue</note>", "Blue"),
        ("<note>Blue <shelf>ZQK1</shelf>and <shelf>ZQK2</shelf>white</note>", "Blue and white"),
        ("<note>Blue <a><b><c>and<shelf>ZQK</shelf></c></b></a> white</note>", "Blue and white"),
        ("<note><p>Blue<shelf>ZQK</shelf></p><p>White</p></note>", "Blue\nWhite"),
        ("<note><p>Blue</p><shelf>ZQK</shelf></note>", "Blue"),
        ("<note>Blue<m:Shelf><![CDATA[ZQK]]></m:Shelf></note>", "Blue"),
        ('<note>Blue<shelf xmlns="urn:other">ZQK</shelf></note>', "Blue"),
        ("<note>Blue<庫房位置>ZQK</庫房位置></note>", "Blue"),
        ('<note>Blue<field name="shelf">ZQK</field></note>', "Blue"),
        ('<field name="note">Blue<field name="shelf">ZQK</field></field>', "Blue"),
        ('<note>Blue<donor name="ZQK1">ZQK2</donor></note>', "Blue"),
        ('<note shelf="ZQK1">Blue <i donor="ZQK2">cup</i></note>', "Blue cup"),
        ("<note>Blue<donor>ZQK1<title>ZQK2</title><phone>ZQK3</phone></donor></note>", "Blue"),
        ("<note>Blue<insurance><sum>ZQK</sum></insurance></note>", "Blue"),
        ("<note>Blue<insurance><b><sum>ZQK</sum></b></insurance></note>", "Blue"),
        ("<note>Blue<sum>ZQK</sum></note>", "Blue"),
        ("<note>Blue<loan><date>ZQK</date></loan></note>", "Blue"),
        ('<note>Blue</note><donor name="ZQK1">ZQK2</donor>', "Blue"),
        ('<note>Blue</note><donor><entry name="ZQK1">ZQK2</entry></donor>', "Blue"),
        ("ZQK0<shelf>ZQK1<note>ZQK2</note></shelf><note>Blue</note>", "Blue"),
    ],
)
def test_a_private_element_is_left_out_of_the_text_around_it(tmp_path, note, expected):
    items, _ = converted(tmp_path, records(note, "<note>Plain</note>"))
    assert [item.dc["description"] for item in items] == [[expected], ["Plain"]]


def test_other_markup_keeps_its_text_and_only_the_record_concerned_gets_a_note(tmp_path):
    text = records(
        "<note>Made in <date>1930</date> by <name>Lin</name></note>", "<note>Blue<shelf>ZQK</shelf></note>"
    )
    items, report = converted(tmp_path, text)
    assert items[0].dc["description"] == ["Made in 1930 by Lin"]
    found = [[(each.severity, each.code, each.field) for each in one.findings] for one in report.outcomes()]
    assert found == [[], [("info", "nested-private", "note")]]


def test_a_path_that_the_mapping_names_as_public_stays_public(tmp_path):
    mapping = MAPPING.replace("      donor:", "      note-shelf:\n      donor:")
    items, _ = converted(tmp_path, records("<note>For a <shelf>wall</shelf></note>"), mapping=mapping)
    assert items[0].dc["description"] == ["For a wall"]


def test_a_private_element_stays_out_of_the_id(tmp_path):
    text = "<rs><r><no>7<shelf>ZQK</shelf></no><title>Cup</title></r></rs>"
    assert [item.id for item in converted(tmp_path, text)[0]] == ["7"]


@pytest.mark.parametrize(
    "text",
    [
        '<DACatalog><MetaDesc><Title>Cup</Title><Identifier field="no">1</Identifier>'
        '<Description field="note">Blue<shelf>ZQK</shelf></Description></MetaDesc></DACatalog>',
        '<dc xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>Cup<shelf>ZQK</shelf></dc:title>'
        '<dc:identifier field="no">1</dc:identifier><dc:description field="note">Blue</dc:description></dc>',
    ],
    ids=["dacatalog", "oai_dc"],
)
def test_dublin_core_that_a_mapping_reads(tmp_path, text):
    (item,), _ = converted(tmp_path, text)
    assert item.dc == {"title": ["Cup"], "description": ["Blue"]}


def test_json_objects_in_a_public_field(tmp_path):
    notes = [["Blue", {"shelf": "ZQK"}], {"shelf": "ZQK"}, [[{"donor": {"ZQK Lin": "ZQK"}}], "White"]]
    text = json.dumps([{"no": n, "title": "Cup", "note": note} for n, note in enumerate(notes, 1)])
    items, _ = converted(tmp_path, text, "records.json")
    assert [item.dc.get("description") for item in items] == [["Blue"], None, ["White"]]


def test_the_members_of_a_private_group_are_not_taken_for_the_records(tmp_path):
    donors = [{"no": f"ZQK{n}", "title": "ZQK Dr", "note": "ZQK"} for n in range(3)]
    items, _ = converted(tmp_path, json.dumps({"title": "Cup", "no": "1", "donor": donors}), "records.json")
    assert [item.id for item in items] == ["1"]


def test_a_second_file(tmp_path):
    table = tmp_path / "notes.xml"
    table.write_text(records("<note>Blue<shelf>ZQK</shelf></note>"), "utf-8")
    mapping = MAPPING.replace("note: dcterms:description", "note: {table: notes}")
    mapping += "    tables:\n      notes: {match: no}\n"
    (item,), _ = converted(tmp_path, records(""), mapping=mapping, tables={"notes": table})
    assert item.dc["description"] == ["Blue"]


def test_a_draft_does_not_quote_it(tmp_path):
    source = tmp_path / "records.xml"
    source.write_text(records(*["<note>Blue<庫房位置>ZQK</庫房位置></note>"] * 2), "utf-8")
    draft = draft_mapping(source)
    assert "note-庫房位置: {private: true}" in draft
    assert "ZQK" not in draft


def test_random_markup_keeps_all_public_text_and_no_private_text(tmp_path):
    chance = random.Random(10)

    def content(depth, is_private):
        """Some markup, and its public text."""
        markup = text = "ZQK" if is_private else f"w{chance.randrange(1000)}."
        for _ in range(chance.randrange(3) if depth else 0):
            tag = chance.choice(["b", "span", "m:term", "title", "note", "shelf", "m:donor", "庫房位置"])
            hides = tag in ("shelf", "m:donor", "庫房位置")
            inner, inner_text = content(depth - 1, is_private or hides)
            tail = chance.choice(["", "ZQK" if is_private else "tail."])
            markup += f"<{tag}>{inner}</{tag}>{tail}"
            text += ("" if hides else inner_text) + tail
        return markup, text

    notes = [content(5, False) for _ in range(200)]
    text = records(*(f"<note>{markup}</note>" for markup, _ in notes))
    items, _ = converted(tmp_path, text, records="r")
    assert [item.dc["description"] for item in items] == [[text] for _, text in notes]


@pytest.mark.parametrize("name", [name for name, row in OUTPUT_FORMATS.items() if row.for_aggregators])
def test_a_private_element_reaches_no_aggregator(tmp_path, name):
    needed = """
      kind: {value: PhysicalObject, property: dcterms:type, type: dcmitype}
      licence: {value: CC0, property: dcterms:license, type: rights}
      holder: {value: Museum, property: cdwa:repository}"""
    if name == "dwca":
        needed += """
      taxon: {value: Conus, property: dwc:scientificName}
      basis: {value: PreservedSpecimen, property: dwc:basisOfRecord}
      remark: {value: "{note}", property: dwc:occurrenceRemarks}"""
    link = "    dacatalog: {hyperlink: https://museum.example/}\n"
    mapping = write_mapping(tmp_path, MAPPING.replace("fields:", "fields:" + needed) + link)
    source = tmp_path / "records.xml"
    source.write_text(records("<note>Blue <shelf>ZQK</shelf>glaze</note>"), "utf-8")
    dalod.convert(source, mapping, to=name, output=f"{tmp_path}/out/", include_private=True)
    written = text_of_files(tmp_path / "out")
    assert "Blue glaze" in written and "ZQK" not in written
