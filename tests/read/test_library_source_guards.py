"""Sources from a program cannot merge two columns, or show a key that lies under a private field."""

import io
import sqlite3
from contextlib import closing

import pandas
import pytest

import dalod
from tests.records import write_mapping

MAPPING = 'id: id\nfields: {id: , title: dcterms:title, 捐贈者資料: {private: true}}\ndc: {title: "{title}"}'


def test_columns_that_differ_only_in_case_are_refused(tmp_path):
    with closing(sqlite3.connect(":memory:")) as database:
        rows = database.execute("SELECT 1 AS id, 'Bowl' AS title, 'SECRET' AS Title")
        with pytest.raises(dalod.SourceError, match="Two columns are named Title"):
            dalod.validate(rows, write_mapping(tmp_path, MAPPING))


def test_a_key_under_a_private_field_is_not_suggested(tmp_path):
    records = [{"id": "1", "title": "Bowl", "捐贈者資料": {"王小明": "0912"}}]
    dalod.validate(records, write_mapping(tmp_path, MAPPING), report=tmp_path / "report.json")
    report = (tmp_path / "report.json").read_text("utf-8")
    assert "捐贈者資料-…" in report
    assert "王小明" not in report


def test_a_data_frame_can_come_in_chunks(tmp_path):
    chunks = pandas.read_csv(io.StringIO("id,title\n1,Bowl\n2,Jar\n"), chunksize=1)
    items = dalod.items(chunks, write_mapping(tmp_path, MAPPING))
    assert [(item.id, item.dc["title"]) for item in items] == [("1", ["Bowl"]), ("2", ["Jar"])]
