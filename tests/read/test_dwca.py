"""Darwin Core Archives."""

import csv
import io
import shutil
from pathlib import Path

import pytest
from dwca.read import DwCAReader

import dalod
from dalod.core.errors import SourceError
from dalod.core.position import Position
from dalod.read.exchange.dwca import is_archive, read_archive
from dalod.read.source import ReadOptions, SourceFile

ARCHIVE = Path(__file__).parents[1] / "crosswalks/dwca/archive"
FIELDS = '<id index="0"/><field index="1" term="http://rs.tdwg.org/dwc/terms/locality" default="unknown"/>'


def meta(attributes="", fields=FIELDS, locations=("a.txt",), more=""):
    files = "".join(f"<location>{name}</location>" for name in locations)
    core = f'<core rowType="Occurrence" {attributes}><files>{files}</files>{fields}</core>'
    return f"<archive>{core}{more}</archive>".encode()


def read(files, notices=None):
    def open_member(name):
        if name not in files:
            raise SourceError("missing", Position(name))
        return SourceFile(name, len(files[name]), lambda: io.BytesIO(files[name]))

    notices = [] if notices is None else notices
    return list(read_archive(open_member, ReadOptions(notify=lambda _, fault: notices.append(fault.code))))


def fields(record):
    return dict(zip(record.names, record.values, strict=True))


def files_of(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_the_real_archive_has_the_values_that_python_dwca_reader_finds(shared):
    folder = shared / "data/exchange/dwca/royal-saskatchewan-museum"
    with DwCAReader(str(folder)) as archive:
        expected = [
            {"id": row.id}
            | {term.rpartition("/")[2]: text.strip() for term, text in row.data.items() if text}
            for row in archive
        ]
    found = [fields(record) for record in read(files_of(folder))]
    assert len(found) == 19
    added = ("dataset-", "license_url")
    assert [{name: each[name] for name in each if not name.startswith(added)} for each in found] == expected


def test_a_zip_gives_the_same_as_its_folder(tmp_path):
    packed = shutil.make_archive(tmp_path / "plants", "zip", ARCHIVE)
    for name, source in (("zip", packed), ("folder", ARCHIVE)):
        assert dalod.convert(source, to="dc", output=tmp_path / f"{name}.xml", jobs=1).written == 3
    assert (tmp_path / "zip.xml").read_bytes() == (tmp_path / "folder.xml").read_bytes()


def test_an_archive_that_names_no_metadata_needs_none(tmp_path):
    (tmp_path / "meta.xml").write_bytes(meta())
    (tmp_path / "a.txt").write_text("a1,Hill\n", "utf-8")
    report = dalod.convert(tmp_path, to="dc", output=io.BytesIO(), jobs=1)
    assert report.written == 1
    assert "archive-part-unread" not in [finding.code for finding in report.findings()]


def test_only_a_darwin_core_descriptor_makes_an_archive():
    assert is_archive(["meta.xml"], lambda _: meta())
    assert not is_archive(["meta.xml"], lambda _: b"<archive><title>Minutes</title></archive>")
    assert not is_archive(["a.xml"], lambda _: meta())


@pytest.mark.parametrize(
    ("attributes", "content", "localities"),
    [
        ("", b"1,x\r\n\r\n2,\r\n", ["x", "unknown"]),
        (r'fieldsTerminatedBy="\t" fieldsEnclosedBy=""', b'1\t"x\n2\ty"', ['"x', 'y"']),
        ('fieldsTerminatedBy="||" linesTerminatedBy="##"', b"1||a\nb##2||c|d##", ["a\nb", "c|d"]),
        ('fieldsEnclosedBy="\'" ignoreHeaderLines="2"', b"title\nid,place\n1,'a,''b'''", ["a,'b'"]),
        (r'linesTerminatedBy="\r\n"', b"1,x\n2,y\n", ["x", "y"]),
        ('encoding="Big5"', "1,淡水".encode("big5"), ["淡水"]),
        ('encoding="ISO-8859-1"', "1,Montréal".encode("latin-1"), ["Montréal"]),
        ('encoding="UTF-16"', "1,淡水".encode("utf-16"), ["淡水"]),
    ],
)
def test_the_declared_layout_is_followed(attributes, content, localities):
    records = read({"meta.xml": meta(attributes), "a.txt": content})
    assert [fields(record)["locality"] for record in records] == localities


def test_quoted_cells_are_read_as_the_csv_module_wrote_them():
    texts = ['a "b", c', '"', "two\n\nlines", '",\n"', "5' 3\""]
    content = io.StringIO()
    csv.writer(content, lineterminator="\n").writerows(enumerate(texts))
    records = read({"meta.xml": meta(), "a.txt": content.getvalue().encode()})
    assert [fields(record)["locality"] for record in records] == texts
    assert [record.line for record in records] == [1, 2, 3, 6, 8]


def test_each_location_has_its_own_header():
    files = {"a.txt": b"id,place\n1,x", "data/b.txt": b"id,place\n2,y"}
    records = read(files | {"meta.xml": meta('ignoreHeaderLines="1"', locations=("a.txt", "./data/b.txt"))})
    assert [(each.file, fields(each)["id"]) for each in records] == [("a.txt", "1"), ("data/b.txt", "2")]


def test_a_declared_date_format_is_used_and_a_missing_id_is_supplied():
    terms = '<field index="0" term="occurrenceID"/><field index="1" term="eventDate"/>'
    (record,) = read({"meta.xml": meta('dateFormat="DD/MM/YYYY"', terms), "a.txt": b"u1,03/04/1986"})
    assert (fields(record)["id"], fields(record)["eventDate"]) == ("u1", "1986-04-03")


def test_a_row_with_shifted_columns_is_rejected_alone():
    records = read({"meta.xml": meta(), "a.txt": b"1,x\n2\n3,y,z\n4,w,"})
    assert [record.kind for record in records] == ["tree", "broken", "broken", "tree"]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"meta.xml": b"<archive/>"}, "names no data file"),
        ({"meta.xml": meta('ignoreHeaderLines="yes"')}, "whole number"),
        ({"meta.xml": meta(), "a.txt": b'1,"x\n2,y'}, "never ends"),
        ({"meta.xml": meta()}, "missing"),
    ],
)
def test_an_unreadable_archive_is_refused(files, words):
    with pytest.raises(SourceError, match=words):
        read(files)


def test_media_are_joined_with_their_own_terms_of_use():
    first = fields(read(files_of(ARCHIVE))[0])
    assert [cell[:2] for cell in first["media-url"]] == [
        ("https://herbarium.example/1a.jpg", (0,)),
        ("https://herbarium.example/1b.jpg", (1,)),
    ]
    graph = next(iter(dalod.items(ARCHIVE, jobs=1))).graph().serialize(format="nt")
    assert '#image-2> <https://w3id.org/dalod/cdwa#imageRestrictions> "CC BY-NC"' in graph


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"eml.xml": None}, "archive-part-unread"),
        ({"eml.xml": b"<eml>"}, "archive-part-unread"),
        ({"media.txt": None}, "archive-part-unread"),
        ({"media.txt": b"a9|https://herbarium.example/9.jpg|"}, "media-without-record"),
    ],
)
def test_a_fault_beside_the_core_is_only_a_warning(change, code):
    notices = []
    files = {name: content for name, content in (files_of(ARCHIVE) | change).items() if content}
    assert len(read(files, notices)) == 3
    assert notices == [code]
