"""Each file in faults/ stands for a kind of table that drafts used to get wrong."""

from pathlib import Path

import pytest
from rdflib import DCTERMS, Literal, URIRef

import dalod

FAULTS = Path(__file__).with_name("faults")
CDWA = "https://w3id.org/dalod/cdwa#"


@pytest.fixture
def convert(tmp_path):
    def items(name):
        dalod.draft_mapping(FAULTS / name, output=tmp_path / "draft.yaml")
        return list(dalod.items(FAULTS / name, tmp_path / "draft.yaml"))

    return items


def years(item):
    """The astronomical years in which an item's date starts and ends, or None for an open end."""
    graph = item.graph()
    bounds = (graph.value(URIRef(item.iri), URIRef(CDWA + name)) for name in ("earliestDate", "latestDate"))
    return tuple(None if bound is None else int(str(bound)[:-6]) for bound in bounds)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("date-start-end-unpaired.csv", (1951, 1953)),
        ("date-hundreds.csv", (1400, 1499)),
        ("date-leading-dash.csv", (None, 1952)),
        ("date-negative-years.csv", (-639, -419)),
        ("labels-in-dc.csv", (1930, 1930)),
    ],
)
def test_the_item_has_one_date(convert, name, expected):
    first = convert(name)[0]
    assert years(first) == expected
    assert len(first.dc["date"]) == len(list(first.graph().objects(None, DCTERMS.created))) == 1


@pytest.mark.parametrize(
    ("name", "id", "expected"),
    [
        ("labels-in-dc.csv", "1", {"date": ["1930"], "format": ["ink", "20 x 30 cm"]}),
        ("repeated-columns.csv", "A1", {"subject": ["nets", "boats"]}),
        ("mime-split.csv", "p1", {"format": ["image/png"]}),
        (
            "false-private.csv",
            "p1",
            {
                "coverage": ["Northport"],
                "rights": ["For reuse write to the reading room at desk@example.org."],
            },
        ),
        (
            "wrong-property.csv",
            "900-01-001",
            {"title": ["函請修理校舍"], "date": ["1950-03-01~1950-03-09"], "coverage": None},
        ),
        ("missed-names.json", "1", {"title": ["Blue jug"], "creator": ["Workshop One"], "date": ["c. 1900"]}),
        ("label-attributes.xml", "B-17", {"title": ["Woven basket", "basket"], "date": ["1925"]}),
        (
            "dspace.csv",
            "u1",
            {
                "creator": ["Harbour Office", "Dock Company"],
                "subject": ["boats", "nets"],
                "relation": ["123/4"],
                "date": ["1950"],
            },
        ),
        ("remote-context.json", "https://example.org/m/1", {"title": ["Garden plan"], "type": None}),
    ],
)
def test_the_first_record(convert, name, id, expected):
    first = convert(name)[0]
    assert first.id == id
    assert {element: first.dc.get(element) for element in expected} == expected


def test_provenance_culture_and_technique_are_placed(convert):
    values = set(map(str, convert("missed-names.json")[0].graph().objects()))
    assert {"Bought at a fair", "Coastal", "Thrown"} <= values


def test_languages_come_from_the_names(convert):
    values = set(convert("dspace.csv")[0].graph().objects())
    assert {Literal("Net", lang="en"), Literal("boats", lang="en-US")} <= values


def test_simplified_chinese_is_placed_as_traditional_is(convert, tmp_path):
    rows = (FAULTS / "simplified-chinese.csv").read_text("utf-8").partition("\n")[2]
    source = tmp_path / "traditional.csv"
    source.write_text("文物名稱,時代,分類,出土地點,文物簡介\n" + rows, "utf-8")
    dalod.draft_mapping(source, output=tmp_path / "traditional.yaml")
    first = convert("simplified-chinese.csv")[0]
    assert first.dc == next(dalod.items(source, tmp_path / "traditional.yaml")).dc
    assert set(first.dc) == {"title", "date", "type", "coverage", "description"}


def test_a_nearly_unique_key_is_the_id_and_its_repeat_is_named(convert):
    with pytest.warns(UserWarning, match=r"Accession Number repeats: X\.7\."):
        assert convert("near-unique-id.csv")[0].id == "X.1"
