import io
import pkgutil
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dalod.core.errors import SourceError
from dalod.read.detect_format import detect_format
from dalod.read.formats import INPUT_FORMATS, find_format
from dalod.read.rdf.triples import RDF_FORMATS
from dalod.read.source import ReadOptions, SourceFile

RDF = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"></rdf:RDF>'
TRIPLE = '<http://e.org/1> <http://e.org/p> "x"@zh-TW .\n'
JSON_LD = '{"@context": {"title": "http://e.org/t"}, "@graph": [{"title": "x", "\\u7de8\\u865f": "1"}]}'


def detect(name, content, **options):
    data = content.encode() if isinstance(content, str) else content
    return detect_format(SourceFile(name, len(data), lambda: io.BytesIO(data)), ReadOptions(**options))


def zipped(**files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return buffer.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp950"])
@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("<stdin>", "編號,題名\n1,陶罐\n", "csv"),
        ("a.xls", "id\ttitle\n1\tx\n", "csv"),
        ("a.txt", "格式\r\n陶罐\r\n", "csv"),
        ("a.csv", "[編號],題名\n1,x\n", "csv"),
        ("<stdin>", "[1],x\n", "csv"),
        ("<stdin>", "<編號>,<題名>\n1,x\n", "csv"),
        ("a.csv", "<b><i>id</i></b>,title\n1,x\n", "csv"),
        ("a.csv", "{id},title\n", "csv"),
        ("a.json", "id,title\n1,x\n", "csv"),
        ("a.json", "oops", "json"),
        ("a.json", "[1, 2]", "json"),
        ("a.csv", '[{"id": 1}]', "json"),
        ("<stdin>", '\n {"題名": 1}\n{"題名": 2}\n', "json"),
        ("<stdin>", "[]", "json"),
        ("a.json", '{"@id": "1", "note": {"@context": "x"}, "text": "\\"@graph\\":"}', "json"),
        ("a.json", JSON_LD, "jsonld"),
        ("<stdin>", '[{"@id": "http://e.org/1", "http://e.org/p": [{"@value": "x"}]}]', "jsonld"),
        ("a.jsonld", '{"a": 1}', "jsonld"),
        ("<stdin>", "<藏品><題名>x</題名></藏品>", "xml"),
        ("<stdin>", "<a:records><a:record/></a:records>", "xml"),
        ("<stdin>", "<records><dc:title>x</dc:title></records>", "xml"),
        ("a.txt", '<?xml version="1.0"?><a>x</a>', "xml"),
        ("a.xml", "<a>x", "xml"),
        ("a.xml", f'<?xml version="1.0"?><!-- <a> --><!DOCTYPE rdf:RDF [<!ENTITY a "b">]>{RDF}', "rdfxml"),
        ("<stdin>", RDF, "rdfxml"),
        ("<stdin>", f"# note\n{TRIPLE}_:b <urn:x:p> _:c <http://e.org/g> .", "ntriples"),
        ("<stdin>", '<http://e.org/1> <http://e.org/p> "x" ;\n <http://e.org/q> 1 .', "turtle"),
        ("<stdin>", "<1> a <http://e.org/C> .", "turtle"),
        ("<stdin>", "# note\n@prefix e: <http://e.org/> .", "turtle"),
        ("a.rdf", "PREFIX : <http://e.org/>", "turtle"),
        ("a.ttl", TRIPLE, "turtle"),
        ("a.nq", TRIPLE + "broken", "ntriples"),
        ("a.trig", "e:g { }", "turtle"),
    ],
)
def test_text_formats(name, content, expected, encoding):
    assert detect(name, content.encode(encoding)) == expected


def test_a_mapping_that_knows_the_keys_reads_json_ld_as_json():
    assert detect("a.json", JSON_LD, known=frozenset({"title", "編號", "date"})) == "json"
    assert detect("a.json", JSON_LD, known=frozenset({"題名", "date"})) == "jsonld"


def test_workbooks_whatever_their_name():
    open_document = {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": ""}
    assert detect("a.csv", zipped(**{"xl/workbook.xml": ""})) == "workbook"
    assert detect("<stdin>", zipped(**open_document)) == "workbook"
    assert detect("a.csv", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1") == "workbook"


@pytest.mark.parametrize("format", INPUT_FORMATS.values(), ids=INPUT_FORMATS)
def test_each_format_has_a_reader_or_a_syntax_and_goes_by_its_endings(format):
    if format.rdf_syntax:
        assert RDF_FORMATS[format.name].media_type == format.rdf_syntax
    else:
        assert callable(pkgutil.resolve_name(format.reader))
    assert {find_format(name) for name in (format.name, *format.endings)} == {format}


def test_the_option_overrides():
    assert detect("a.json", "{}", input_format="csv") == "csv"
    assert detect("a", "", input_format="JSONL") == "json"
    with pytest.raises(SourceError, match="did you mean turtle"):
        detect("a", "", input_format="turtel")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.csv", b"%PDF-1.7", "PDF"),
        ("a.xml", b"\x89PNG\r\n", "image"),
        ("a.json.gz", b"\x1f\x8b\x08", "Unpack"),
        ("a.json", "<!DOCTYPE html><title>Not found</title>", "web page"),
        ("a.xls", "<table><tr><td>1</td></tr></table>", "web page"),
        ("a.xls", '<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"><a/>', "save it as"),
        ("a.docx", zipped(**{"[Content_Types].xml": ""}), "not a file of records"),
        ("a.zip/b.zip", zipped(**{"1.xml": ""}), "Unpack"),
        ("a.zip", b"PK\x03\x04 cut short", "damaged"),
        ("a.bin", bytes(range(256)) * 4, "--input-format"),
    ],
)
def test_other_files_are_refused_clearly(name, content, cause):
    with pytest.raises(SourceError, match=cause):
        detect(name, content)


@given(st.sampled_from([b"", b"<", b"{", b'{"@graph":"', b"PK\x03\x04", b"\xff\xfe", b"_:a "]), st.binary())
def test_any_bytes_give_a_format_or_a_source_error(start, rest):
    try:
        assert detect("a", start + rest, known=frozenset("a")) in INPUT_FORMATS
    except SourceError as error:
        assert error.position.file == "a"


@pytest.mark.parametrize("name", ["a.json", "a.csv", "a.xml", "<stdin>"])
@pytest.mark.parametrize("before", ["", "Here's the export:\r\n\r\n"])
@pytest.mark.parametrize(
    "data", ['json\n[{"a": 1, "b": 2},\n{"a": 3, "b": 4}]', "\r\na,b\r\n1,2", "xml\n<a/>"]
)
def test_a_markdown_fence_is_named(name, before, data):
    with pytest.raises(SourceError, match="Markdown"):
        detect(name, f"{before}```{data}\n```\n")


def test_a_fence_in_a_cell_is_text():
    assert detect("a.csv", 'id,note\n1,"see\n```\ncode\n```"\n') == "csv"


@pytest.mark.parametrize("name", ["a.json", "a.txt", "<stdin>"])
@pytest.mark.parametrize("comment", ["// a, b\n", "# a\n# b\n", "/* a,\nb */ "])
def test_json_after_comments_is_no_table(name, comment):
    assert detect(name, comment + '{\n"a": 1,\n"b": 2,\n"c": 3,\n"d": 4,\n"e": 5,\n"f": 6}') == "json"


def test_json_after_other_text_is_no_table():
    assert detect("a.json", 'var data = {\n"a": 1,\n"b": 2,\n"c": 3,\n"d": 4,\n"e": 5}') == "json"
