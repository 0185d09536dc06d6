import io
import os
import sys
import threading
import zipfile
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dalod.core.errors import SourceError
from dalod.read.detect_format import detect_format
from dalod.read.files import SourceFiles
from dalod.read.source import ReadOptions


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(files):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content)


def zipped(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return buffer.getvalue()


def content(source):
    with source.open() as stream:
        return stream.read()


def names(*paths, skip=(), **options):
    with SourceFiles(paths, ReadOptions(**options), skip) as files:
        return [source.name for source in files]


TREE = {
    "10.xml": b"ten",
    "2.xml": b"two",
    "a/1.JSON": b"one",
    "a.csv": b"a",
    "b.txt": b"id\ttitle\n1\tx\n",
    "notes.txt": b"Sent on Monday.\nCall us, please.\n",
    "README.txt": b"a,b\nc,d\n",
    "1.jpg": b"",
    "2.jpg": b"",
    ".hidden.csv": b"",
    ".git/x.json": b"",
    "~$book.xlsx": b"",
    "__MACOSX/2.xml": b"",
}


@pytest.mark.parametrize("path", ["in", "in.zip"])
def test_a_folder_and_its_zip_give_the_same_files_in_natural_order(path):
    write({f"in/{name}": data for name, data in TREE.items()} | {"in.zip": zipped(TREE)})
    notices = []
    expected = ["2.xml", "10.xml", "a/1.JSON", "a.csv", "b.txt"]
    with SourceFiles([path], ReadOptions(notify=lambda *notice: notices.append(notice))) as files:
        assert [(source.name, content(source)) for source in files] == [
            (f"{path}/{name}", TREE[name]) for name in expected
        ]
        assert files.total_size == sum(len(TREE[name]) for name in expected)
        assert not files.single
    ((position, fault),) = notices
    assert (position.file, fault.severity) == (path, "info")
    assert sorted(fault.detail.en.split(", ")) == ["2 .jpg", "2 .txt"]


def test_a_named_file_is_read_whatever_its_name():
    write({".export.dat": b"a,b"})
    with SourceFiles([".export.dat"], ReadOptions()) as files:
        assert files.single
        assert [content(source) for source in files] == [b"a,b"]


def test_a_named_format_takes_other_endings_in_a_folder():
    write({"in/1.dat": b"", "in/1.jpg": b""})
    assert names("in", input_format="xml") == ["in/1.dat"]


def test_the_output_is_not_taken_for_input():
    write({"in/a.csv": b"", "in/out/1.xml": b"", "in/out.xml": b"", "in/outer.xml": b""})
    assert names("in", skip=[Path("in/out"), Path("in/out.xml")]) == ["in/a.csv", "in/outer.xml"]
    assert names("in/out", skip=[Path()]) == ["in/out/1.xml"]
    with pytest.raises(SourceError, match="-o another folder"):
        names("in", skip=[Path("in")])


def test_links_are_followed_but_never_in_a_loop():
    write({"in/a.csv": b"", "other/b.csv": b""})
    Path("in/loop").symlink_to(".")
    Path("in/more").symlink_to("../other")
    Path("other/back").symlink_to("../in")
    Path("in/z.csv").symlink_to("gone.csv")
    with SourceFiles(["in"], ReadOptions()) as files:
        sources = list(files)
        assert [source.name for source in sources] == ["in/a.csv", "in/more/b.csv", "in/z.csv"]
        with pytest.raises(SourceError, match=r"in/z\.csv: This cannot be read"):
            sources[-1].open()


def test_a_missing_path_suggests_a_near_name():
    write({"in/records.csv": b""})
    with pytest.raises(SourceError, match=r"in/recods\.csv: .*did you mean in/records\.csv\?"):
        SourceFiles(["in", "in/recods.csv"], ReadOptions())


def test_a_folder_with_nothing_to_read_is_refused():
    write({"in/1.jpg": b""})
    with pytest.raises(SourceError, match="no CSV"):
        names("in")


def test_big5_names_in_a_zip_and_on_disk():
    name = "許功蓋.xml".encode("cp950")
    write({"in.zip": zipped({"d/######.xml": b"x"}).replace(b"######.xml", name)})
    write({"in/" + os.fsdecode(name): b"x"})
    assert names("in.zip", "in") == ["in.zip/d/許功蓋.xml", "in/許功蓋.xml"]


def test_zips_in_a_folder_are_opened_and_workbooks_are_not():
    workbook = zipped({"[Content_Types].xml": b"", "xl/workbook.xml": b""})
    write({"in/1.zip": zipped({"a.xml": b"a"}), "in/2.zip": zipped({"b.xml": b"b"}), "in/3.zip": workbook})
    with SourceFiles(["in"], ReadOptions()) as files:
        assert [(source.name, content(source)) for source in list(files)] == [
            ("in/1.zip/a.xml", b"a"),
            ("in/2.zip/b.xml", b"b"),
            ("in/3.zip", workbook),
        ]


@pytest.mark.parametrize("size", [10, 2_000_000])
def test_a_damaged_member_fails_alone(size):
    data = zipped({"1.csv": b"x" * size + b"good", "2.csv": b"two"}, zipfile.ZIP_STORED)
    write({"in.zip": data.replace(b"good", b"evil")})
    with SourceFiles(["in.zip"], ReadOptions()) as files:
        first, second = files
        with pytest.raises(SourceError, match=r"in\.zip/1\.csv: The zip is damaged"):
            content(first)
        assert content(second) == b"two"


def test_an_encrypted_member_says_so():
    data = bytearray(zipped({"1.csv": b"x"}))
    data[data.index(b"PK\x01\x02") + 8] |= 1
    write({"in.zip": data})
    with SourceFiles(["in.zip"], ReadOptions()) as files, pytest.raises(SourceError, match="password"):
        content(next(iter(files)))


def test_standard_input_can_be_read_twice_at_once(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"abcdef")))
    with SourceFiles(["-"], ReadOptions()) as files:
        (source,) = files
        assert (source.name, source.size, files.single) == ("<stdin>", 6, True)
        with source.open() as first, source.open() as second:
            assert (first.read(2), second.read(), first.read()) == (b"ab", b"abcdef", b"cdef")


def test_standard_input_may_be_a_zip(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(zipped({"a.xml": b"a"}))))
    with SourceFiles(["-"], ReadOptions()) as files:
        assert [(source.name, content(source)) for source in files] == [("<stdin>/a.xml", b"a")]
        assert not files.single


def test_a_named_pipe_is_read_once():
    os.mkfifo("pipe")
    threading.Thread(target=Path("pipe").write_bytes, args=[b"a,b"]).start()
    with SourceFiles(["pipe"], ReadOptions()) as files:
        (source,) = files
        assert content(source) == content(source) == b"a,b"


@settings(max_examples=300)
@given(st.lists(st.tuples(st.integers(0, 10**6), st.integers(0, 255)), min_size=1, max_size=4))
def test_a_damaged_zip_raises_only_source_errors(damage):
    data = bytearray(zipped({"一.xml": b"<a>1</a>" * 5, "b/2.txt": b"a,b\n1,2\n"}))
    for place, byte in damage:
        data[place % len(data)] = byte
    write({"in.zip": data})
    try:
        with SourceFiles(["in.zip"], ReadOptions()) as files:
            for source in files:
                detect_format(source, ReadOptions())
    except SourceError as error:
        assert error.position.file.startswith("in.zip")
