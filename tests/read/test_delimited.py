import csv
import io
from functools import partial

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dalod.core.errors import DalodError, SourceError
from dalod.read.limits import MAX_CELL_CHARACTERS, MAX_COLUMNS, MAX_RECORD_CHARACTERS
from dalod.read.tables.delimited import read_delimited
from tests.read.tables import damaged, read_or_refuse, read_with

read = partial(read_with, read_delimited)

NAMES = ["編號", "題名", "作者"]
ROWS = [["001", '許功蓋, "會"; a|b', "C:\\"], ["002", "上\r\n下\n", " 陳\0 "], ["003", "", "None"]]


def written(rows, **dialect):
    text = io.StringIO(newline="")
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize("codec", ["utf-8-sig", "utf-16", "cp950"])
@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
@pytest.mark.parametrize("delimiter", ",;\t|")
def test_every_ordinary_dialect_reads_alike(delimiter, quoting, codec):
    reading = read(written([NAMES, *ROWS], delimiter=delimiter, quoting=quoting).encode(codec))
    assert (reading.names, reading.values, reading.lines, reading.faults) == (NAMES, ROWS, [2, 3, 6], [])
    assert all(record.names is reading.records[0].names for record in reading.records)


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_line_ends_and_blank_rows(end):
    reading = read(end.join(["", "a,b", "", "1,x\u2028y\x0c", " ,", "2,z", "\x1a"]))
    assert (reading.values, reading.lines) == ([["1", "x\u2028y\x0c"], ["2", "z"]], [4, 6])


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("id;title\n1;a, b, c, d\n2;e, f, g, h\n", [["1", "a, b, c, d"], ["2", "e, f, g, h"]]),
        ("id,title\nx,a;b;c\ny,d;e;f\n", [["x", "a;b;c"], ["y", "d;e;f"]]),
        ("id\tsize (h, w)\n1\t3, 4\n2\t5, 6\n", [["1", "3, 4"], ["2", "5, 6"]]),
        ("Loans, 2020\nid;title\n1;a\n", [["1", "a"]]),
        ("sep=;\nid;a,b,c\n1;2,3,4\n", [["1", "2,3,4"]]),
        ("\ufeffSEP=^\r\nid^title\n1^a\n", [["1", "a"]]),
        ("title\nVase\nBowl; blue\nCup\n", [["Vase"], ["Bowl; blue"], ["Cup"]]),
        ("title\nVase\nCup\nBowl; blue\n", [["Vase"], ["Cup"], ["Bowl; blue"]]),
        ('title\n"Bowl, blue"\n', [["Bowl, blue"]]),
        ("", []),
        ("id,title\n", []),
    ],
)
def test_the_separator_is_found(text, values):
    assert read(text).values == values


def test_the_separator_can_be_given():
    assert read("a,b\tc\n1,2\t3\n", delimiter="tab").values == [["1,2", "3"]]
    with pytest.raises(DalodError, match="--delimiter"):
        read("a,b\n", delimiter=",,")


@pytest.mark.parametrize(
    ("line", "title"),
    [
        ('1,12" ruler,x', '12" ruler'),
        ('1,"Blue" vase,x', '"Blue" vase'),
        ('1,"Blue" vase,"x"', '"Blue" vase'),
        ('1,"Blue" and "Red",x', '"Blue" and "Red"'),
        ('"1","the "Blue" vase","x"', 'the "Blue" vase'),
        ('1,"a 12" ruler, wooden",x', 'a 12" ruler, wooden'),
        ('1,"a 12" ruler",x', 'a 12" ruler'),
        ('1,"C:\\",x', "C:\\"),
        ("1,a\\,x", "a\\"),
        ('1, "a, b" ,x', "a, b"),
        ('1,="007",x', "007"),
        ('="1",="a, ""b""",="x"', 'a, "b"'),
        ('1,"=""007""",x', "007"),
        ("1,=A1+2,x", "=A1+2"),
    ],
)
def test_stray_quotes_and_backslashes_are_text(line, title):
    reading = read(f'id,title,note\n{line}\n2,"b",y\n')
    assert (reading.values, reading.faults) == ([["1", title, "x"], ["2", "b", "y"]], [])


@pytest.mark.parametrize(
    ("later", "values"),
    [
        ("3,c,z", ["3", "c", "z"]),
        ('3,"c, d",z', ["3", "c, d", "z"]),
        ('"3","c","z"', ["3", "c", "z"]),
        ('3,"",z', ["3", "", "z"]),
        ('3,", c",z', ["3", ", c", "z"]),
        ('3,ruler 12",z', ["3", 'ruler 12"', "z"]),
        ('3,c,12"', ["3", "c", '12"']),
        ('3,"c\nd",z', ["3", "c\nd", "z"]),
        ('3,"\nd",z', ["3", "\nd", "z"]),
    ],
)
@pytest.mark.parametrize("between", [[], [["2", "b", "y"]]])
def test_an_unclosed_quote_swallows_nothing(later, values, between):
    reading = read(f'id,title,note\n1,"a,x\n{written(between)}{later}\n4,e,w\n')
    assert reading.values == [["1", '"a', "x"], *between, values, ["4", "e", "w"]]
    assert reading.faults == [(2, "warning", "quote-unclosed")]


def test_an_unclosed_quote_that_hides_the_cells_costs_its_row():
    reading = read('id,title,note\n1,"a, b,x\n2,c,y\n')
    assert (reading.values, reading.faults) == ([None, ["2", "c", "y"]], [(2, "error", "quote-unclosed")])


def test_a_cell_whose_lines_could_be_rows_is_kept_with_a_warning():
    reading = read('id,title,note\n1,"one, two\nthree, four",x\n')
    assert reading.values == [["1", "one, two\nthree, four", "x"]]
    assert reading.faults == [(2, "warning", "quote-spans-rows")]


def test_uneven_rows():
    reading = read("id,title,note\n1,a,x\n2,b\n3,c,d,z\n4,e,f,\n5,g,w\n6,broken\nline,v\n")
    assert reading.values[:4] == [["1", "a", "x"], ["2", "b", ""], None, ["4", "e", "f"]]
    assert reading.faults == [
        (3, "warning", "row-short"),
        (4, "error", "row-too-long"),
        (5, "warning", "row-maybe-shifted"),
        (7, "warning", "row-short"),
        (8, "warning", "row-maybe-split"),
    ]
    assert read("id,title\n1,a,\n2,b,\n").faults == []


def test_limits():
    reading = read(f'id,title\n1,"{"x" * (MAX_CELL_CHARACTERS + 1)}"\n2,"{"y" * MAX_CELL_CHARACTERS}"\n')
    assert reading.faults == [(2, "error", "record-too-large")]
    assert len(reading.values[1][1]) == MAX_CELL_CHARACTERS
    with pytest.raises(SourceError, match=r"a\.csv:3: The line is longer"):
        read("id,title\n1,a\n2," + "x" * (MAX_RECORD_CHARACTERS + 100_000))
    with pytest.raises(SourceError, match="columns"):
        read("a," * (MAX_COLUMNS + 1))


def test_rows_beyond_the_first_block_keep_their_lines():
    rows = [[str(number), "一\r\n二"] for number in range(20_000)]
    reading = read(written([["id", "title"], *rows]))
    assert (reading.values, reading.lines) == (rows, list(range(2, 40_002, 2)))


def test_the_councils_export(shared):
    reading = read((shared / "data/archive-exports/councils-export.csv").read_bytes())
    first = dict(zip(reading.names, reading.values[0], strict=True))
    assert reading.lines == [6, 7] and not reading.faults
    assert (first["column A"], first["書目序號"], first["會議主席"]) == ("1", "001-01-02OA-00", "黃朝琴")
    assert first["column Z"] == "" and first["資料連結"].endswith("6-5-0-00240")


def test_the_taiwan_historica_export(shared):
    reading = read((shared / "data/archive-exports/taiwan-historica-export.csv").read_bytes())
    assert reading.names == ["no", "data_type", "數位典藏號", "title", "檔案系列", "date_from", "date_stop"]
    assert [row[2] for row in reading.values] == ["000-07402", "00007402001", "000-07403"]
    assert reading.values[0][-2:] == ["", ""] and reading.lines == [5, 6, 7]


CELLS = st.text(st.sampled_from(list('ab許𠮷 ,;|\t"\\\r\n\0:')), max_size=12)


@settings(max_examples=400)
@given(st.lists(st.tuples(CELLS, CELLS), min_size=1, max_size=5), st.sampled_from(",;\t|"))
def test_whatever_the_csv_module_writes_is_read_back(cells, delimiter):
    rows = [[f"A{number}", *pair] for number, pair in enumerate(cells)]
    reading = read(written([["id", "title", "note"], *rows], delimiter=delimiter))
    assert (reading.names, reading.values) == (["id", "title", "note"], rows)


@settings(max_examples=400)
@given(
    damaged(
        ("清冊\n" + written([NAMES, *ROWS])).encode(),
        st.sampled_from([b'"', b'="', b",", b"\n", b"\r", b"\0", b";", b"\xff", b"sep=", b""]),
    )
    | st.text(st.sampled_from(list('a1-:,;"= \n'))).map(str.encode),
    st.sampled_from([{}, {"known": ["題名", "a-a"]}, {"header": (2, 3)}, {"delimiter": "space"}]),
)
def test_damaged_text_never_crashes(data, options):
    read_or_refuse(read_delimited, data, **options)
