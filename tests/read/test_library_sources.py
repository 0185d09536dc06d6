"""Streams, dicts, cursors and data frames as the library's source."""

import csv
import enum
import io
import itertools
import json
import os
import sqlite3
import subprocess
import sys
import zipfile
from collections import namedtuple
from contextlib import closing
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from pathlib import Path, PurePosixPath
from types import MappingProxyType
from uuid import UUID

import numpy as np
import openpyxl
import pandas as pd
import pytest

import dalod
from dalod.core.errors import DalodError
from dalod.read.library_sources import sort_sources
from dalod.read.records import Records
from dalod.read.source import ReadOptions, raised_by_source
from dalod.run.run import Run

MAPPING = """
name: things
id: id
shapes: basic
dc: {title: "{title}"}
fields:
  id: dcterms:identifier
  title: dcterms:title
  year: dcterms:created
  donor: {private: true}
"""
CSV = "id,title,year,donor\n1,花瓶,1930,Lin\n2,Bowl,,Wu\n".encode()
ROWS = [
    {"id": 1, "title": "花瓶", "year": 1930, "donor": "Lin"},
    {"id": 2, "title": "Bowl", "year": None, "donor": "Wu"},
]
Thing = namedtuple("Thing", "id title year donor")


class Colour(enum.Enum):
    RED = "red"


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("m.yaml").write_text(MAPPING, "utf-8")
    Path("a.csv").write_bytes(CSV)


@pytest.fixture
def database():
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.execute("CREATE TABLE things (id, title, year, donor)")
        connection.executemany("INSERT INTO things VALUES (:id, :title, :year, :donor)", ROWS)
        yield connection


def converted(source, **options):
    output = io.BytesIO()
    dalod.convert(source, "m.yaml", to="ntriples", output=output, **options)
    assert b"/title>" in output.getvalue()
    return output.getvalue()


def fields(source, **options):
    with Records(sort_sources(source), ReadOptions(**options)) as records:
        return [dict(zip(record.names, record.values, strict=True)) for record in records]


def zipped():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("a.csv", CSV)
    return buffer.getvalue()


def workbook():
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in (list(ROWS[0]), *(list(row.values()) for row in ROWS)):
        book.active.append(row)
    book.save(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize("make", [lambda: CSV, lambda: json.dumps(ROWS).encode(), zipped, workbook])
def test_a_stream_is_read_from_where_it_stands_and_left_open(make):
    stream = io.BytesIO(b"%PDF-" + make())
    stream.seek(5)
    assert converted(stream) == converted("a.csv")
    assert not stream.closed


def test_a_pipe():
    reading, writing = os.pipe()
    os.write(writing, CSV)
    os.close(writing)
    with os.fdopen(reading, "rb") as pipe:
        report = dalod.validate(pipe, "m.yaml")
    assert (report.read, report.sources) == (2, ("<stream>",))


def test_paths_streams_and_dicts_in_one_list():
    with Path("a.csv").open("rb") as named:
        sources = [Path("m.yaml").with_name("a.csv"), io.BytesIO(CSV), io.BytesIO(CSV), named, ROWS]
        run = Run(sources, "m.yaml", "basic", {})
        assert run.report.sources == ("a.csv", "<stream>", "<stream 2>", "a.csv", "<records>")
        assert run.input_files == ["a.csv", "a.csv", "m.yaml"]
        assert [row["id"] for row in fields(run.sources)] == ["1", "2"] * 5


def test_the_file_behind_a_stream_is_not_overwritten():
    with Path("a.csv").open("rb") as stream, pytest.raises(DalodError, match="would overwrite"):
        dalod.convert(stream, "m.yaml", to="turtle", output="a.csv")


def test_a_generator_of_paths_is_still_paths():
    assert converted(Path().glob("*.csv")) == converted("a.csv")


@pytest.mark.parametrize(
    "make",
    [
        lambda: ROWS,
        lambda: iter(ROWS),
        lambda: map(MappingProxyType, ROWS),
        lambda: [Thing(**row) for row in ROWS],
        lambda: csv.DictReader(io.StringIO(CSV.decode())),
        lambda: pd.read_csv("a.csv"),
        lambda: pd.read_csv("a.csv").to_dict("records"),
        lambda: pd.read_csv("a.csv").convert_dtypes(),
        lambda: pd.read_csv("a.csv").set_index("id"),
        lambda: sort_sources(iter(ROWS)),
    ],
)
def test_dicts_give_what_the_file_gives(make):
    assert converted(make()) == converted("a.csv")


@pytest.mark.parametrize(
    "factory", [None, sqlite3.Row, lambda cursor, row: dict(zip(Thing._fields, row, strict=True))]
)
def test_a_cursor(database, factory):
    database.row_factory = factory
    assert converted(database.execute("SELECT * FROM things")) == converted("a.csv")
    if factory:
        assert converted(database.execute("SELECT * FROM things").fetchall()) == converted("a.csv")


def test_a_table_has_a_column_that_is_empty_in_every_row(database):
    assert fields(database.execute("SELECT id, year FROM things WHERE id = 2")) == [{"id": "2", "year": ""}]


def test_two_columns_of_one_name_are_not_merged(database):
    query = "SELECT id, title, donor AS title FROM things"
    plain = database.execute(query)
    database.row_factory = sqlite3.Row
    frame = pd.DataFrame([[1, "a", "b"]], columns=["id", "title", "title"])
    for source in (plain, database.execute(query).fetchall(), frame):
        with pytest.raises(DalodError, match="Two columns are named title"):
            converted(source)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        *((missing, None) for missing in (None, float("nan"), pd.NaT, pd.NA, Decimal("NaN"), np.ma.masked)),
        *((missing, None) for missing in (np.float32("nan"), np.datetime64("NaT"), np.timedelta64("NaT"))),
        *((whole, "1930") for whole in (1930, 1930.0, np.int16(1930), np.float32(1930), Decimal("1.93E3"))),
        (0, "0"),
        (-0.0, "0"),
        (12.5, "12.5"),
        (1e-7, "0.0000001"),
        (np.float32(0.1), "0.1"),
        (np.float64(0.1), "0.1"),
        (10**30, "1" + "0" * 30),
        (float(12345678901234567890), "1.23456789012346E+19"),
        (float("inf"), "Infinity"),
        (Decimal("12.50"), "12.50"),
        (True, "true"),
        (np.False_, "false"),
        (np.str_("甲"), "甲"),
        (Colour.RED, "red"),
        (date(930, 5, 1), "0930-05-01"),
        (datetime(1930, 5, 1), "1930-05-01"),
        (datetime(1930, 5, 1, tzinfo=UTC), "1930-05-01"),
        (datetime(1930, 5, 1, 9, 30), "1930-05-01T09:30:00"),
        (pd.Timestamp("1930-05-01"), "1930-05-01"),
        (pd.Period("1930-05"), "1930-05"),
        (np.datetime64("1930-05"), "1930-05"),
        (np.datetime64("1930-05-01", "ns"), "1930-05-01"),
        (np.datetime64("1930-05-01T09:30", "ns"), "1930-05-01T09:30:00"),
        (time(9, 30), "09:30:00"),
        (timedelta(minutes=90), "01:30:00"),
        (np.timedelta64(90 * 60 * 10**9, "ns"), "01:30:00"),
        (UUID(int=1), "00000000-0000-0000-0000-000000000001"),
        (PurePosixPath("images/1.jpg"), "images/1.jpg"),
        (np.array(3), "3"),
    ],
    ids=repr,
)
def test_a_value(value, text):
    assert fields([{"a": value}])[0].get("a") == text


@pytest.mark.parametrize("values", [(1, 2), {2, 1}, range(1, 3), np.array([1.0, 2.0]), pd.array([1, 2])])
def test_collections_are_lists(values):
    assert fields([{"a": values}]) == fields(io.BytesIO(b'[{"a": [1, 2]}]'))


def test_nesting_is_flattened_as_in_json():
    rows = [
        {"id": "1", "size": {"h": 3.5}, "by": [{"n": "甲", "r": None}, {"n": "乙", "r": ["a", True]}]}
    ] * 2
    assert fields(rows) == fields(io.BytesIO(json.dumps(rows).encode()))


def test_keys_and_columns_that_are_not_strings():
    assert fields([{1930: "a", ("size", "h"): "b", ("id", ""): "c"}]) == [
        {"1930": "a", "size-h": "b", "id": "c"}
    ]
    frame = pd.DataFrame(
        {("size", "h"): np.array([0.1], "float32"), ("at", ""): pd.to_datetime(["1930-05-01"])}
    )
    assert fields(frame) == [{"size-h": "0.1", "at": "1930-05-01"}]


def test_user_defined_characters_are_replaced_or_reported():
    notes = []
    options = {
        "characters": {"\ue000": "堃"},
        "notify": lambda at, fault: notes.append((str(at), fault.code)),
    }
    assert fields([{"a": "\ue000"}, {"a": "\ue001"}], **options) == [{"a": "堃"}, {"a": "\ue001"}]
    assert notes == [("<records>:2", "private-use-characters")]


def looped():
    value = []
    value.append(value)
    return value


@pytest.mark.parametrize(
    ("extra", "code"),
    [
        ({"title": b"SECRET"}, "unsupported-value"),
        ({"title": ["a", np.bytes_(b"SECRET")]}, "unsupported-value"),
        ({"donor": ValueError("SECRET")}, "unsupported-value"),
        ({None: ["SECRET"]}, "unsupported-key"),
        ({"title": looped()}, "too-deep"),
        ({"title": "x" * 1_000_001}, "value-too-long"),
    ],
)
def test_what_cannot_be_read_rejects_its_record_alone(extra, code):
    report = dalod.validate([ROWS[0], ROWS[1] | extra], "m.yaml", shapes="basic", report="r.json")
    assert (report.read, report.rejected) == (2, 1)
    assert ("<records>:2", code) in [(str(each.position), each.code) for each in report.findings()]
    assert "SECRET" not in Path("r.json").read_text("utf-8")


def test_bytes_in_a_field_that_is_not_used_get_one_notice():
    report = dalod.validate([row | {"photo": b"\xff"} for row in ROWS], "m.yaml", strict=True)
    assert report.rejected == 0
    assert [each.particulars() for each in report.general if each.code == "unsupported-value"] == ["photo"]


def closed():
    with io.BytesIO(CSV) as stream:
        return stream


@pytest.mark.parametrize(
    ("source", "said"),
    [
        (io.StringIO("id\n1\n"), 'Open the file with "rb"'),
        (closed(), "closed"),
        (io.BytesIO(), r"seek\(0\)"),
        (ROWS[0], r"\[record\]"),
        (CSV, "io.BytesIO"),
        ([(1, "Vase")], "<records>:1: This row has values but no field names"),
        ([ROWS[0], None], "<records>:2: This record is of the type NoneType"),
        ([], "is empty"),
        (iter(()), "only once"),
        (pd.DataFrame(columns=["id"]), "no records"),
        (None, "cannot be of the type NoneType"),
    ],
)
def test_what_is_no_source_gets_a_remedy(source, said):
    with pytest.raises(DalodError, match=said) as caught:
        converted(source)
    assert not caught.value.message("zh").isascii()


@pytest.mark.parametrize("error", [KeyError("mine"), ConnectionError("mine")])
def test_the_iterables_own_exception_reaches_the_user(error):
    def rows():
        yield ROWS[0]
        raise error

    with pytest.raises(type(error)) as caught:
        dalod.convert(["a.csv", rows()], "m.yaml", to="turtle", output="out.ttl")
    assert caught.value is error
    assert raised_by_source(error)
    assert not Path("out.ttl").exists()


def test_a_faulty_mapping_takes_nothing_from_an_iterator():
    rows = iter(ROWS)
    with pytest.raises(DalodError):
        dalod.validate(rows, "missing.yaml")
    assert list(rows) == ROWS


def test_an_endless_iterable_is_read_lazily():
    numbers = itertools.count(1)
    items = dalod.items(({"id": number, "title": "a"} for number in numbers), "m.yaml", jobs=1)
    next(items)
    assert next(numbers) < 10_000


def test_workers_give_the_same_output():
    frame = pd.DataFrame({"id": range(1, 4001), "title": ["a", b"b"] * 2000})
    shares = []
    assert converted(frame, jobs=2, progress=lambda _, share: shares.append(share)) == converted(
        frame, jobs=1
    )
    assert shares[-1] == 1


def test_pandas_is_not_imported():
    program = (
        "import dalod, sys; dalod.validate([{'id': 1.0, 'title': b''}], 'm.yaml');"
        "assert not {'pandas', 'numpy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
