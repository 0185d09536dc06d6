"""`several_rows: true`: a record that runs over several rows of a table."""

import openpyxl
import pytest

import dalod
from dalod.core.errors import MappingError
from dalod.read.tables import several_rows
from tests.records import write_mapping

MAPPING = """
id: id
several_rows: true
shapes: basic
fields: {title: dcterms:title, maker: dcterms:creator, role: , date: dcterms:date}
dc: {title: "{title}", creator: "{maker} ({role})"}
"""
HEADER = "id,title,maker,role,date\n"


def read(folder, *tables, mapping=MAPPING):
    """Return each written record's creators by its id, and the findings as (line, code) pairs."""
    paths = [folder / f"{number}.csv" for number in range(len(tables))]
    for path, text in zip(paths, tables, strict=True):
        path.write_text(text, "utf-8")
    items = dalod.items(paths, write_mapping(folder, mapping))
    creators = {item.id: item.dc.get("creator", []) for item in items}
    return creators, [(each.position.line, each.code) for each in items.report.findings()]


@pytest.mark.parametrize("start", ["A1,Vase", "A1,", ",", " ,Vase"])
def test_rows_with_the_same_id_or_none_are_repetitions_paired_by_row(tmp_path, start):
    table = f"{HEADER}A1,Vase,Lin,,\n{start},Wu,carver,\n{start},He,,\nA2,Bowl,Li,potter,\n"
    assert read(tmp_path, table) == ({"A1": ["Lin", "Wu (carver)", "He"], "A2": ["Li (potter)"]}, [])


def test_a_value_on_every_row_counts_once(tmp_path):
    mapping = MAPPING.replace("title: dcterms:title", "title: {property: dcterms:title, type: entry}")
    (tmp_path / "a.csv").write_text(f"{HEADER}A1,Vase,Lin,,\nA1,Vase,Wu,,\n")
    graph = dalod.graph(tmp_path / "a.csv", write_mapping(tmp_path, mapping))
    assert sum(str(predicate).endswith("terms/title") for _, predicate, _ in graph) == 1


def test_a_cell_that_is_split_stays_with_its_row(tmp_path):
    mapping = MAPPING.replace("role: ,", "role: {split: /},")
    creators, _ = read(tmp_path, f"{HEADER}A1,Vase,Lin,a/b,\nA1,Vase,Wu,a/b,\n", mapping=mapping)
    assert creators == {"A1": ["Lin (a)", "Lin (b)", "Wu (a)", "Wu (b)"]}


def test_a_condition_is_tested_by_row_unless_only_the_first_row_has_its_field(tmp_path):
    mapping = MAPPING.replace('"{maker} ({role})"', '{value: "{maker}", unless: {role: secret}}')
    table = f"{HEADER}A1,Vase,Lin,,\n,,Wu,secret,\nA2,Bowl,Li,secret,\n,,He,,\n"
    assert read(tmp_path, table, mapping=mapping)[0] == {"A1": ["Lin"], "A2": []}


def test_later_rows_are_not_taken_for_totals_headings_or_short_rows(tmp_path):
    table = f"{HEADER}A1,Vase,Lin,,1900\n,,,,1901\n,Ceramics\n,,Wu\nA2,Bowl,Li,,1902\n"
    assert read(tmp_path, table) == ({"A1": ["Lin", "Wu"], "A2": ["Li"]}, [])


def test_a_total_is_skipped_if_its_label_is_in_the_id_column_and_is_otherwise_warned_of(tmp_path):
    table = f"{HEADER}A1,Vase,Lin,,\n,Total,,2,\nA2,Bowl,Li,,\nTotal,,,2,\n,,Wu,,\n"
    creators, findings = read(tmp_path, table)
    assert creators == {"A1": ["Lin"], "A2": ["Li"]}
    assert {(3, "row-maybe-no-record"), (5, "row-total"), (6, "missing-id")} <= set(findings)


def test_a_finding_points_to_the_row_that_has_the_value(tmp_path):
    _, findings = read(tmp_path, f"{HEADER}A1,Vase,Lin,,1900\n,,Wu,,\n,,,,soon\n")
    assert [line for line, _ in findings] == [4]


@pytest.mark.parametrize(
    ("rows", "written", "findings"),
    [
        (",,Wu,a,b,c\n,,He,,\n", ["A1", "A4"], [(4, "row-too-long")]),
        ("A3,Cup,Wu,a,b,c\n,,He,,\nA3,,Ma,,\n", ["A1", "A2", "A4"], [(4, "row-too-long")]),
        (",A3,Cup,Wu,,\nA3,Cup,He,,\n", ["A1", "A4"], [(4, "row-owner-unknown")]),
        ("Wu,carver,\nA2,,He,,\n", ["A1", "A4"], [(3, "record-maybe-incomplete"), (4, "row-owner-unknown")]),
        ("A3;Cup;Wu;;\nA3,Cup,He,,\n", ["A1", "A4"], [(3, "record-maybe-incomplete"), (4, "row-unsplit")]),
    ],
)
def test_a_damaged_row_rejects_each_record_that_it_may_belong_to(tmp_path, rows, written, findings):
    creators, found = read(tmp_path, f"{HEADER}A1,Vase,Li,,\nA2,Bowl,Li,,\n{rows}A4,Jar,Li,,\n")
    assert (creators, found) == ({id: ["Li"] for id in written}, findings)


def test_a_short_row_that_could_expose_a_private_value_rejects_its_record(tmp_path):
    mapping = MAPPING.replace("date: dcterms:date", "date: {private: true}")
    table = f"{HEADER}A1,Vase,Li,,1900\n,,Wu,1901\nA2,Bowl,Li,,1902\n"
    assert read(tmp_path, table, mapping=mapping) == ({"A2": ["Li"]}, [(3, "row-too-short")])


def test_a_record_does_not_run_across_files_or_past_a_new_header(tmp_path):
    second = f"{HEADER},Cup,Wu,,\nA2,Bowl,Li,,\nid,maker,title,role,date\n,He,Jar,,\n"
    creators, findings = read(tmp_path, f"{HEADER}A1,Vase,Lin,,\n", second)
    assert creators == {"A1": ["Lin"], "A2": ["Li"]}
    assert [line for line, code in findings if code == "missing-id"] == [2, 5]


def test_the_rows_of_a_workbook_are_joined_under_merged_cells(tmp_path):
    book = openpyxl.Workbook()
    for row in (HEADER.strip().split(","), ["A1", "Vase", "Lin"], [None, None, "Wu"], ["A2", "Bowl", "Li"]):
        book.active.append(row)
    book.active.merge_cells("B2:B3")
    book.save(tmp_path / "a.xlsx")
    found = [item.dc for item in dalod.items(tmp_path / "a.xlsx", write_mapping(tmp_path, MAPPING))]
    assert found == [{"title": ["Vase"], "creator": ["Lin", "Wu"]}, {"title": ["Bowl"], "creator": ["Li"]}]


def test_a_record_cannot_grow_without_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(several_rows, "MAX_RECORD_CHARACTERS", 100)
    table = f"{HEADER}A1,Vase,Lin,,\n" + ",,Wu,,\n" * 30 + "A2,Bowl,Li,,\n"
    assert read(tmp_path, table) == ({"A2": ["Li"]}, [(2, "record-too-large")])


def test_the_mapping_needs_an_id(tmp_path):
    with pytest.raises(MappingError, match="`several_rows` needs `id`"):
        read(tmp_path, HEADER, mapping=MAPPING.replace("id: id", ""))


def test_a_damaged_row_does_not_swallow_the_records_that_share_a_part_of_their_id(tmp_path):
    mapping = MAPPING.replace("id: id", 'id: "{title}-{id}"')
    table = f"{HEADER}1,F,Li,,\n2,F,Li,,\nx;F;Wu;;\n3,F,Li,,\n4,F,Li,,\n"
    assert list(read(tmp_path, table, mapping=mapping)[0]) == ["F-1", "F-3", "F-4"]


@pytest.mark.parametrize("private", ["true", "false"])
def test_a_missing_item_is_reported_at_its_own_row(tmp_path, private):
    mapping = MAPPING.replace("date: dcterms:date", f"id: {{private: {private}}}, date: {{type: item}}")
    table = f"{HEADER}A1,Vase,Li,,A2\n,,,,A9\nA2,Bowl,Li,,\n"
    assert read(tmp_path, table, mapping=mapping)[1] == [(3, "item-missing")]
