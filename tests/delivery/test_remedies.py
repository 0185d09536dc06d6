"""A mapping may give a DCMI type in several ways, and a finding's remedy works when it is followed."""

import io

import pytest
from lxml import etree

import dalod
from tests.delivery.example import write_example

EDM_TYPE = "{http://www.europeana.eu/schemas/edm/}type"
TYPED = "  kind: {value: PhysicalObject, property: dcterms:type, type: dcmitype}\n"
LANGUAGE = {"dacatalog:": "delivery: {language: ja}\ndacatalog:"}


def convert(folder, edits, to="edm"):
    """The example's first record as its `edm:type`s, and its error messages."""
    out = io.BytesIO()
    report = dalod.convert(*write_example(folder, {}, edits=edits), to=to, output=out)
    types = [each.text for each in etree.fromstring(out.getvalue()).iter(EDM_TYPE)]
    return types, [str(each) for each in report.findings() if each.severity == "error"]


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        ({TYPED: "", "type: 器物": "type: 型式：實體物件"}, "IMAGE"),
        ({TYPED: "", "type: 器物": "type: [Text, moving image]"}, "VIDEO"),
        ({TYPED: "  kind: {value: Sound, property: dcterms:type}\n"}, "SOUND"),
        ({TYPED: "", "type: 器物": "type: 文字", **LANGUAGE}, "TEXT"),
        ({"type: 器物": "type: 文字"}, "IMAGE"),
    ],
)
def test_a_dcmi_types_name_counts_unless_there_is_an_iri(tmp_path, edits, expected):
    assert convert(tmp_path, edits) == ([expected], [])


@pytest.mark.parametrize(
    ("to", "edits", "remedy", "followed"),
    [
        ("edm", {TYPED: ""}, "`type: dcmitype`", {TYPED: TYPED}),
        (
            "edm",
            {TYPED: "", "type: 器物": "type: 型式：文字", "id: no": "id: no\nlanguage: zh-Hant"},
            "Add `delivery: language`",
            LANGUAGE,
        ),
        (
            "lido",
            {TYPED: "", "  type: 器物\n": ""},
            "Map a field to cdwa:workType",
            {TYPED: "  kind: {value: plate, property: cdwa:workType}\n"},
        ),
        (
            "lido",
            {"  publisher: Example Museum\n": ""},
            "Add `delivery: data_provider`",
            {"dacatalog:": "delivery: {data_provider: Museum}\ndacatalog:"},
        ),
    ],
)
def test_following_the_remedy_lets_the_record_through(tmp_path, to, edits, remedy, followed):
    _, (error,) = convert(tmp_path, edits, to)
    assert remedy in error
    assert convert(tmp_path, edits | followed, to)[1] == []


def test_a_mapping_without_dc_rules_is_told_to_add_one(tmp_path):
    source, mapping = write_example(tmp_path, {})
    mapping.write_text(mapping.read_text("utf-8").partition("\ndc:")[0], "utf-8")
    report = dalod.convert(source, mapping, to="linked-art", output=io.BytesIO())
    assert ["Add `dc: title`" in str(each) for each in report.findings() if each.severity == "error"] == [
        True
    ]
