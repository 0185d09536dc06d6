import openpyxl
import pytest
from rdflib import DCTERMS, RDFS, SKOS, URIRef

import dalod
from tests.link.catalogue import MAPPING, edit_rows, link, read_rows, write_catalogue

REVIEWED = MAPPING.replace("born: born", "born: born, review: review.csv")
MAKERS = ("J. M. W. Turner", "清 王翬", "清 王翬;石谷", "王明", "=Nobody")


def graph_of(folder):
    return dalod.graph(folder / "records.csv", folder / "mapping.yaml")


def entry_ids(graph):
    return {each.rpartition("/")[2] for each in graph.objects(None, DCTERMS.creator) if "/authority/" in each}


def test_the_table_has_the_public_unlinked_values_commonest_first(tmp_path):
    write_catalogue(tmp_path, *MAKERS)
    printed = link(tmp_path)
    assert [
        (row["value"], row["records"], row["id"]) for row in read_rows(tmp_path) if row["score"] != "50"
    ] == [
        ("清 王翬", "2", "007"),
        ("J. M. W. Turner", "1", "7"),
        ("王明", "1", "P3"),
        ("王明", "1", "P4"),
        ("'=Nobody", "1", ""),
    ]
    assert "add `review: review.csv` to the mapping's authority people" in printed
    assert "王明 [P3]" in printed and "2 values are left out" in printed
    assert "SECRET" not in printed + (tmp_path / "review.csv").read_text("utf-8")


def test_confirmed_rows_link_and_survive_another_run(tmp_path):
    write_catalogue(tmp_path, "J. M. W. Turner", "清 王翬", "=Nobody", mapping=REVIEWED)
    link(tmp_path)
    # Excel saves 007 as 7, which is Turner's id.
    edit_rows(
        tmp_path,
        {
            "清 王翬": {"confirm": "是", "id": "7"},
            "J. M. W. Turner": {"confirm": "No"},
            "'=Nobody": {"my note": "ask Lin"},
        },
    )
    assert entry_ids(graph_of(tmp_path)) == {"007"}
    assert "2 earlier decisions are kept" in link(tmp_path)
    assert [
        (row["value"], row["confirm"], row["my note"]) for row in read_rows(tmp_path) if row["score"] != "50"
    ] == [
        ("J. M. W. Turner", "No", ""),
        ("'=Nobody", "", "ask Lin"),
        ("清 王翬", "是", ""),
    ]


def test_a_workbook_is_reviewed_in_the_same_way(tmp_path):
    write_catalogue(tmp_path, "J. M. W. Turner", mapping=REVIEWED.replace("review.csv", "review.xlsx"))
    link(tmp_path, output="review.xlsx")
    book = openpyxl.load_workbook(tmp_path / "review.xlsx")
    assert [cell.value for cell in book.active[2]][:2] == ["J. M. W. Turner", 1]
    book.active["C2"] = True
    book.save(tmp_path / "review.xlsx")
    link(tmp_path, output="review.xlsx")
    assert entry_ids(graph_of(tmp_path)) == {"7"}


def test_a_table_without_rows_can_be_used_and_written_again(tmp_path):
    write_catalogue(tmp_path, "王翬", mapping=REVIEWED)
    link(tmp_path)
    assert "lists 0 values" in link(tmp_path)


def test_outside_addresses_join_an_entry_or_make_one(tmp_path):
    write_catalogue(tmp_path, "清 王翬", "Nobody", "No-one", mapping=REVIEWED)
    link(tmp_path)
    wang, nobody = "https://names.example/wang", "https://names.example/nobody"
    confirmed = {"清 王翬": wang, "Nobody": nobody, "No-one": nobody}
    edit_rows(tmp_path, {value: {"confirm": "Y", "iri": iri} for value, iri in confirmed.items()})
    graph = graph_of(tmp_path)
    assert graph.value(None, SKOS.exactMatch, URIRef(wang)).endswith("/people/007")
    (made,) = graph.subjects(SKOS.exactMatch, URIRef(nobody))
    assert str(graph.value(made, RDFS.label)) in ("Nobody", "No-one")
    assert len(list(graph.subjects(DCTERMS.creator, made))) == 2


def test_lookup_chooses_between_namesakes(tmp_path):
    write_catalogue(tmp_path, "王明", mapping=MAPPING.replace('split: ";"', 'lookup: {王明: "王明 [P4]"}'))
    assert entry_ids(graph_of(tmp_path)) == {"P4"}


@pytest.mark.parametrize(
    ("change", "error"),
    [
        ({"confirm": "x"}, "review.csv:2: the column confirm has x"),
        ({"confirm": "yes", "id": ""}, "review.csv:2: this row is confirmed, but needs"),
        ({"confirm": "yes", "id": "P9"}, "review.csv:2: the authority people has no entry P9"),
        ({"confirm": "yes", "iri": "Q42"}, "review.csv:2: Q42 is not a full web address"),
        (
            {"confirm": "yes", "id": "", "iri": "https://names.example/1"},
            "several entries have the name 王明",
        ),
    ],
)
def test_an_unclear_row_is_refused_with_its_line(tmp_path, change, error):
    write_catalogue(tmp_path, "王明", mapping=REVIEWED)
    link(tmp_path)
    edit_rows(tmp_path, {"王明": change})
    before = (tmp_path / "review.csv").read_bytes()
    assert error in link(tmp_path, status=2)
    assert (tmp_path / "review.csv").read_bytes() == before


@pytest.mark.parametrize(
    ("flags", "output", "error"),
    [
        ((), "people.csv", "this is not a review table"),
        ((), "review.txt", "ends in .csv or .xlsx"),
        (("--field", "makr"), "review.csv", "did you mean maker?"),
        (("--field", "place"), "review.csv", "add --service URL"),
        (("--service", "wikidata"), "review.csv", "starts with https://"),
    ],
)
def test_a_wrong_flag_is_explained(tmp_path, flags, output, error):
    write_catalogue(tmp_path, "Nobody")
    assert error in link(tmp_path, *flags, output=output, status=2)


def test_records_that_convert_are_not_said_to_have_errors(tmp_path):
    write_catalogue(tmp_path, "清 王翬", mapping=MAPPING.replace(", publisher: b, rights: c", ""))
    assert "errors" not in link(tmp_path)
