"""A private element inside a public one, in a store and in the workbench."""

import pytest

from tests.records import write_mapping
from tests.workbench.staff import contents

MAPPING = """
    name: pots
    id: no
    fields:
      no: dcterms:identifier
      title: dcterms:title
      note: dcterms:description
      shelf: {private: true}
      room:
    dc:
      title: "{title}"
      description: "{note}"
"""
NOTES = [
    "Blue<shelf>ZQK</shelf>",
    "White<room>East wing</room>",
    "<p>Red<room>West wing</room></p>",
    "Made in 1930.<room>3</room>",
]


def as_xml(*notes):
    rows = (f"<r><no>{n}</no><title>Cup</title><note>{note}</note></r>" for n, note in enumerate(notes, 1))
    return f"<rs>{''.join(rows)}</rs>".encode()


def descriptions(store):
    return [text for elements in contents(store)[1].values() for text in elements["description"]]


@pytest.fixture
def pots(tmp_path):
    (tmp_path / "pots.xml").write_bytes(as_xml(*NOTES))
    return tmp_path / "pots.xml", write_mapping(tmp_path, MAPPING)


def test_a_load_keeps_the_private_value_apart(sam, store):
    fields, _ = contents(store)
    assert (fields["1"]["note"], fields["1"]["note-shelf"]) == (["Blue"], ["ZQK"])
    assert descriptions(store) == ["Blue", "WhiteEast wing", "RedWest wing", "Made in 1930.3"]
    assert "ZQK" not in sam.client.get("/pots/item/1").text


def test_an_import_leaves_it_out(sam, store):
    sam.upload(as_xml("Green<b><shelf>ZQK</shelf></b>"), "pots.xml").press("Import and publish")
    assert descriptions(store)[0] == "Green"


def test_a_field_made_private_in_the_workbench_leaves_the_text_around_it(rae, store):
    rae.propose("field=room", {"private": "true"})
    rae.apply()
    assert descriptions(store) == ["Blue", "White", "Red", "Made in 1930."]
    assert contents(store)[0]["2"]["note-room"] == ["East wing"]


def test_a_field_made_private_by_a_load_leaves_the_records_that_the_load_lacks(load, store, tmp_path):
    (tmp_path / "one.xml").write_bytes(as_xml(NOTES[0]))
    load(tmp_path / "one.xml", write_mapping(tmp_path, MAPPING.replace("room:", "room: {private: true}")))
    assert descriptions(store) == ["Blue", "White", "Red", "Made in 1930."]
