"""The `memory-bank` shapes ask for the eight fields, and judge only what is public."""

import re

import pytest

import dalod
from dalod.rights import all_licences
from tests.delivery.example import write_example
from tests.records import write_mapping

REAL = """
    name: memory
    id: Id
    fields:
      Id: dcterms:identifier
      Title: dcterms:title
      ImageUrl: dalod:image
      CustomColumns-Description: dcterms:description
      CustomColumns-Keyword_Rights_2: {property: dalod:imageRights, split: " / "}
      CustomColumns-Keyword_Des_Rights_2: {property: dcterms:license, type: rights}
      CustomColumns-Original_Url:
      CustomColumns-Keyword_Subject_1: dcterms:subject
      CustomColumns-LastUpdateTime: dcterms:modified
    dacatalog: {hyperlink: "{CustomColumns-Original_Url}"}
"""


def found(report, severity="error"):
    return [(each.position.line, each.field) for each in report.findings() if each.severity == severity]


def test_the_memory_banks_own_records_pass_but_for_two_without_a_subject(shared, tmp_path):
    source = shared / "data/tables/tw-memory-bank-objects.json"
    report = dalod.validate(source, write_mapping(tmp_path, REAL), shapes="memory-bank")
    assert (report.read, report.rejected) == (104, 2)
    assert {field for _, field in found(report)} == {"CustomColumns-Keyword_Subject_1"}


def test_each_lack_is_found_at_its_row_and_field(tmp_path):
    wrong = [(name, "") for name in ("photo", "title", "about", "topic", "licence", "changed")]
    wrong += [
        ("topic", "陶瓷"),
        ("licence", "CC BY-NC 4.0"),
        ("photo licence", "In Copyright"),
        ("photo", "a.jpg"),
    ]
    changes = [{name: value} for name, value in wrong]
    report = dalod.validate(
        *write_example(tmp_path, *changes, {"photo licence": ""}, {"made": ""}, {"place": ""}),
        shapes="memory-bank",
    )
    assert found(report) == [(line, name) for line, (name, _) in enumerate(wrong, 2)]
    errors = [str(each) for each in report.findings() if each.severity == "error"]
    assert ["is empty" in each for each in errors] == [not value for _, value in wrong]
    assert found(report, "warning")[-3:] == [(12, "photo licence"), (13, "made"), (14, "place")]


@pytest.mark.parametrize("name", ["dcterms:license", "dcterms:rights"])
def test_the_open_marks_are_those_of_the_table_of_licences(tmp_path, name):
    licences = [
        each for each in all_licences() if not re.search(r"\d [A-Z]+$", each.code) or "TW" in each.code
    ]
    changes = [{"licence": each.iri} for each in licences]
    example = write_example(tmp_path, *changes, edits={"dcterms:license": name})
    outcomes = dalod.validate(*example, shapes="memory-bank").outcomes()
    assert [not each.rejected for each in outcomes] == [
        "memory-bank" in each.accepted_by for each in licences
    ]


@pytest.mark.parametrize("imported", [False, True])
def test_a_private_value_satisfies_nothing(tmp_path, imported):
    own = tmp_path / "own.ttl"
    own.write_text("<> <http://www.w3.org/2002/07/owl#imports> <https://w3id.org/dalod/shapes/memory-bank> .")
    private = {"changed: dcterms:modified": "changed: {property: dcterms:modified, private: true}"}
    example = write_example(tmp_path, {}, edits=private)
    report = dalod.validate(*example, shapes=own if imported else "memory-bank", include_private=True)
    (finding,) = [each for each in report.findings() if each.severity == "error"]
    assert "Make changed public" in str(finding) and "2024" not in str(finding)


def test_an_icons_web_address_will_do_as_the_image(tmp_path):
    edits = {"photo: dalod:image": "photo:", "dacatalog:": 'dacatalog:\n  icon: "{photo}"'}
    example = write_example(tmp_path, {}, {"photo": "a.jpg"}, {"photo": ""}, edits=edits)
    assert found(dalod.validate(*example, shapes="memory-bank")) == [(3, "photo"), (4, "photo")]


@pytest.mark.parametrize(
    "edits",
    [
        {
            "topic: dcterms:subject": "topic: {property: dcterms:subject, type: term}",
            '  subject: "{topic}"\n': "",
        },
        {"topic: dcterms:subject": "topic:", 'subject: "{topic}"': 'subject: "主題：{topic}"'},
    ],
)
def test_a_subject_may_be_a_term_or_follow_a_label(tmp_path, edits):
    example = write_example(tmp_path, {}, {"topic": "陶瓷"}, edits=edits)
    assert found(dalod.validate(*example, shapes="memory-bank")) == [(3, "topic")]
