"""A CSV file that workers parse in pieces gives what reading it from its start gives."""

import csv
import io
from pathlib import Path
from random import Random

import pytest

import dalod
from dalod.read import pieces
from dalod.read.tables import delimited
from dalod.read.tables.csv_pieces import CsvPiece
from tests.commands.things import FORMATS, HEADER, collection, many, simple_dc, tree

ODD_ROWS = (
    '{id},"Two\nlines",M,1900,9',
    '{id},"Three, and\r\n\r\n""more"" lines",M,1900,"se\ncret"',
    '{id},A 12" ruler,M,1900,9',
    '{id},"Never closed,M,1900,9',
    '{id},Bowl,M,1900,"cut " short\nsecret, too"',
    '{id},Bowl,M,1900"9,1"',
    "{id},Too,long,M,1900,9",
    "{id},Short",
    "{id},Broken\nin two,M,1900,9",
    '"{id},Unsplit,M,1900,9"',
    '="{id}",\'=1+1,M,1900,9',
    "n3,Again,M,1900,9",
    ",No id,M,1900,9",
    "",
    "合計,,,,120",
    ",".join(HEADER),
    "\ufeff" + ",".join(f'"{name}"' for name in HEADER),
    "code,maker,title,made,price",
)


def odd_table(seed):
    random = Random(seed)
    share = random.choice((0.02, 0.1, 0.4))
    usual = random.choice(("{id},Vase,M,1900,9", '"{id}","Vase","M","1900","9"', "{id},Vase,M", ODD_ROWS[0]))
    rows = (random.choice(ODD_ROWS) if random.random() < share else usual for _ in range(150))
    lines = [",".join(HEADER), *(row.format(id=f"n{number}") for number, row in enumerate(rows))]
    return random.choice(("\n", "\r\n", "\r")).join(lines) + random.choice(("", "\n"))


def outcome():
    out = io.BytesIO()
    report = dalod.convert("records.csv", "own.yaml", to="dc", output=out, keep_rejected=True, jobs=1)
    return out.getvalue(), list(report.general), list(report.outcomes())


@pytest.fixture
def whole_pieces(monkeypatch):
    """The first line of each piece that was read without a doubt."""
    lines, read = [], CsvPiece.read
    monkeypatch.setattr(CsvPiece, "read", lambda *args: (read(*args), lines.append(args[0].first_line))[0])
    return lines


def test_no_cut_changes_a_record_or_a_finding(monkeypatch, whole_pieces):
    collection()
    for seed in range(25):
        Path("records.csv").write_bytes(odd_table(seed).encode())
        monkeypatch.setattr(pieces, "PIECE_RECORDS", 10_000)
        uncut = outcome()
        monkeypatch.setattr(pieces, "PIECE_RECORDS", 1 + seed % 4)
        assert outcome() == uncut, seed
    assert len(whole_pieces) > 300


@pytest.mark.parametrize("size", [1, 2, 3])
def test_quoted_line_breaks_at_every_edge_are_read_as_the_csv_module_wrote_them(
    monkeypatch, whole_pieces, size
):
    monkeypatch.setattr(pieces, "PIECE_RECORDS", size)
    rows = [[f"n{n}", f'第{n}號\n"{n}" 吋,\n' * (n % 3) + "花瓶", "", "", "9"] for n in range(120)]
    collection()
    with Path("records.csv").open("w", encoding="big5", newline="") as file:
        csv.writer(file).writerows([HEADER, *rows])
    xml, _, outcomes = outcome()
    assert [record["title"] for record in simple_dc(xml)] == [[row[1]] for row in rows]
    assert [each.position.line for each in outcomes[-3:]] == [2 + 117 * 3, 3 + 117 * 3, 6 + 117 * 3]
    assert len(whole_pieces) >= 60 // size


def test_a_line_that_is_too_long_is_reported_after_the_records_above_it(monkeypatch):
    monkeypatch.setattr(pieces, "PIECE_RECORDS", 20)
    monkeypatch.setattr(delimited, "MAX_RECORD_CHARACTERS", 20_000)
    monkeypatch.setattr(delimited, "_BLOCK_CHARACTERS", 100)
    collection([*many(700), ["long", "x" * 30_000, "", "", ""], *many(5)])
    Path("more.csv").write_text("code,title\nz1,Cup\n")
    *read, broken, last = dalod.validate(["records.csv", "more.csv"], "own.yaml", jobs=1).outcomes()
    assert [each.record for each in read] == [f"n{n}" for n in range(700)]
    assert (broken.position.line, broken.findings[0].code, last.record) == (702, "unreadable-file", "z1")


def test_odd_rows_give_the_same_bytes_for_any_number_of_jobs(monkeypatch):
    monkeypatch.setattr(pieces, "PIECE_RECORDS", 3)
    collection()
    Path("records.csv").write_text("\n".join(map(odd_table, range(4))), "utf-8", newline="")
    for jobs in (1, 3):
        report = f"{jobs}/report.txt"
        dalod.convert("records.csv", "own.yaml", to=FORMATS, output=str(jobs), report=report, jobs=jobs)
    assert tree("1") == tree("3")


def test_a_piece_is_read_by_its_own_header_after_the_reader_has_come_to_a_new_one(monkeypatch):
    monkeypatch.setattr(pieces, "PIECE_RECORDS", 3)
    collection([*many(90), HEADER, *many(110)[90:], ["code", "maker", "title"], ["z1", "李", "Cup"]])
    # A table of source fields needs the records in this process, which therefore parses each piece again.
    dalod.convert("records.csv", "own.yaml", to="csv", output="out.csv", keep_rejected=True, jobs=2)
    with Path("out.csv").open(encoding="utf-8-sig", newline="") as file:
        titles = [row["title"] for row in csv.DictReader(file)]
    assert titles == [*(row[1] for row in many(110)), "Cup"]
