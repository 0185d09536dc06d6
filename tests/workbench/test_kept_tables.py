"""The site and the workbench, with links between records, gathered columns and records of several rows."""

import pytest

from tests.records import write_csv, write_mapping
from tests.workbench.staff import as_csv, contents

MAPPING = """
    id: no
    several_rows: true
    fields:
      no: {private: true}
      title: dcterms:title
      parent: {property: dcterms:isPartOf, type: item}
      subject: {property: dcterms:subject, gather: true}
      maker: dcterms:creator
      role:
    dc: {title: "{title}", relation: "{parent}", subject: "{subject}", creator: "{maker} ({role})"}
"""
HEADER = ["no", "title", "parent", "subject1", "subject2", "maker", "role"]
ROWS = [
    ["SECRET1", "Letter", "SECRET2", "tea", "trade", "Lin", ""],
    ["", "", "", "", "ships", "Wu", "scribe"],
    ["SECRET2", "Fonds", "", "", "", "", ""],
]


@pytest.fixture
def pots(tmp_path):
    return write_csv(tmp_path, HEADER, *ROWS), write_mapping(tmp_path, MAPPING)


def by_title(store):
    return {dc["title"][0]: (id, dc) for id, dc in contents(store)[1].items()}


def test_the_public_page_has_the_parents_public_id(app, store):
    records = by_title(store)
    for query in ("", "?format=turtle"):
        page = app.test_client().get(f"/own/item/{records['Letter'][0]}{query}").text
        assert records["Fonds"][0] in page
        assert "SECRET" not in page


def test_an_edit_keeps_the_link_and_the_repetitions(rae, store):
    before = by_title(store)["Letter"]
    page = rae.open("/1/records/1/edit")
    (control,) = page.html.xpath("//input[@value='Letter']/@name")
    page.press("Save and publish", {control: "Note"})
    assert by_title(store)["Note"] == (before[0], before[1] | {"title": ["Note"]})
    assert before[1]["subject"] == ["tea", "trade", "ships"]
    assert before[1]["creator"] == ["Lin", "Wu (scribe)"]


def test_an_import_gathers_columns_and_joins_rows(rae, store):
    rows = [["SECRET3", "Map", "SECRET2", "sea", "land", "He", ""], ["", "", "", "", "", "Li", "carver"]]
    rae.upload(as_csv(HEADER, *rows)).press("Import")
    records = by_title(store)
    assert records["Map"][1] == {
        "title": ["Map"],
        "creator": ["He", "Li (carver)"],
        "subject": ["sea", "land"],
        "relation": [records["Fonds"][0]],
    }
