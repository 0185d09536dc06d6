"""A mapping that extends a specimen crosswalk, and hides some text, need not know the Darwin Core terms."""

import json

import pytest

from dalod.mapping.lift.lifter import Lifter
from dalod.mapping.load import load_mapping

COUNTY = "標本採集地理資訊/行政區/採集來源國家的第一級次區(行政分區縣市)/中文"
TOWNSHIP = "標本採集地理資訊/行政區/採集來源國家的第二級次區(行政分區鄉鎮)/中文"
AREAS = [f"標本採集地理位置/行政分區/{level}級分區中文名" for level in "一二三"]
PRIVATE, NO_PROPERTY = {"private": True}, {"property": []}


def published(folder, parent, fields):
    """The text of the public graph of a record whose every field holds its own name in brackets."""
    without_dc = {
        "dc": dict.fromkeys(load_mapping(parent).dc),
        "dacatalog": dict.fromkeys(("categories", "hyperlink", "icon")),
    }
    path = folder / "own.yaml"
    path.write_text(
        json.dumps({"extends": parent, "fields": fields, **without_dc}, ensure_ascii=False), "utf-8"
    )
    mapping = load_mapping(path)
    names = mapping.source_fields
    lifted = Lifter(mapping, "urn:c").lift(["<urn:i>"], {}, {}, [names], [[f"[{name}]" for name in names]])
    return str(lifted.public.one(0))


@pytest.mark.parametrize(
    ("parent", "fields", "hidden"),
    [
        ("sinica-fishes", {"採集地": PRIVATE}, [COUNTY, TOWNSHIP]),
        ("sinica-shells", {"採集地": NO_PROPERTY}, [COUNTY, TOWNSHIP]),
        ("sinica-fishes", {"採集地": {"levels": [COUNTY]}}, [TOWNSHIP]),
        ("sinica-plants", {"採集地": PRIVATE}, AREAS),
        ("sinica-plants", {"採集地": {"levels": AREAS[:1]}}, AREAS[1:]),
        ("sinica-plants", {"特徵": NO_PROPERTY}, ["標本特徵資訊/其他特徵備註"]),
    ],
)
def test_hiding_a_made_field_hides_what_only_it_published(tmp_path, parent, fields, hidden):
    shown, text = published(tmp_path, parent, {}), published(tmp_path, parent, fields)
    assert [(f"[{name}]" in shown, f"[{name}]" in text) for name in hidden] == [(True, False)] * len(hidden)


@pytest.mark.parametrize("parent", ["sinica-fishes", "sinica-shells", "sinica-plants"])
def test_no_added_term_outlives_the_other_properties(tmp_path, parent):
    fields = load_mapping(parent).fields
    others = {
        name: NO_PROPERTY | {"type": each.type}
        for name, each in fields.items()
        if each.predicates and name[:3] != "DwC"
    }
    text = published(tmp_path, parent, others)
    assert "PreservedSpecimen" in text
    assert "[" not in text
    assert "taxonRank" not in text
