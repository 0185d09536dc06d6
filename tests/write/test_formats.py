"""Each output format, read back by a parser that is not ours."""

import io

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from lxml import etree
from rdflib import DC, DCTERMS, Graph

import dalod
from dalod.write.big5 import encode_big5
from tests.records import OAI_DC, WORKED_EXAMPLES, children, write_csv, write_json, write_mapping

RDF_FORMATS = {"turtle": "turtle", "ntriples": "nt", "jsonld": "json-ld", "rdfxml": "xml"}
ENDINGS = {"turtle": "ttl", "ntriples": "nt", "jsonld": "jsonld", "rdfxml": "rdf"}
MAPPING = """
    id: n
    nulls: []
    language: zh-Hant
    fields: {t: dcterms:title, by: dcterms:creator}
    dc: {title: "{t}", creator: "{by}"}
    dacatalog: {layout: repeat, project: "{t}", creator: "{t}"}
"""
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")

awkward = st.sampled_from(
    ['"', "\\", "\n", "\r\n", "\r", "\t", "<&>", "]]>", "𠮷", "'", '"@en', "\\u0041", "\u2028", "許"]
)
allowed = st.characters(codec="utf-8", min_codepoint=0x20, exclude_characters="\ufffe\uffff")
texts = st.lists(awkward | allowed, min_size=1, max_size=8).map("".join).map(str.strip).filter(bool)


def convert(source, mapping, to, **options):
    out = io.BytesIO()
    assert dalod.convert(source, mapping, to=to, output=out, **options).ok
    return out.getvalue()


@pytest.mark.parametrize("format", RDF_FORMATS)
@settings(max_examples=40)
@example(values=['"', 'a"', '"b', "\\"], table=True)
@example(values=["<http://purl.org/dc/terms/title>", "_:b", "@id", "dc:title"], table=False)
@given(values=st.lists(texts, min_size=1, max_size=4, unique=True), table=st.booleans())
def test_any_text_survives_from_source_through_rdf_to_xml(tmp_path, format, values, table):
    if table:
        rows = [[number, text, text] for number, text in enumerate(values, 1)]
        source = write_csv(tmp_path, ["n", "t", "by"], *rows)
        expected = [{"title": [text], "creator": [text]} for text in values]
    else:
        source = write_json(tmp_path, {"n": 1, "t": values[0], "by": values})
        expected = [{"title": values[:1], "creator": values}]
    rdf = tmp_path / f"graph.{ENDINGS[format]}"
    rdf.write_bytes(convert(source, write_mapping(tmp_path, MAPPING), format))

    graph = Graph().parse(rdf, format=RDF_FORMATS[format])
    titles = {record["title"][0] for record in expected}
    assert (
        set(map(str, graph.objects(None, DC.title)))
        == set(map(str, graph.objects(None, DCTERMS.title)))
        == titles
    )
    assert [children(dc) for dc in etree.fromstring(convert(rdf, None, "dc")).iter(OAI_DC)] == expected
    for encoding in ("utf-8", "big5"):
        root = etree.fromstring(convert(rdf, None, "dacatalog", output_encoding=encoding))
        assert [children(entry) for entry in root.iter("MetaDesc")] == expected
        assert [[project.text, project.get("Creator")] for project in root.iter("Project")] == [
            record["title"] * 2 for record in expected
        ]


@pytest.mark.parametrize("name", ["nmh-papercuts", "nmns-archaeology", "npm-antiquities", "taiwan-historica"])
def test_the_rdf_formats_hold_one_graph(name):
    (source,) = (WORKED_EXAMPLES / name).glob("records*")
    written = {format: convert(source, name, format, include_private=True) for format in RDF_FORMATS}
    graphs = [set(Graph().parse(data=data, format=RDF_FORMATS[format])) for format, data in written.items()]
    assert len(graphs[0]) == len(written["ntriples"].splitlines()) > 40
    assert all(graph == graphs[0] for graph in graphs)


@pytest.mark.parametrize("format", RDF_FORMATS)
def test_a_document_without_records_is_well_formed(tmp_path, format):
    out = io.BytesIO()
    report = dalod.convert(
        write_csv(tmp_path, ["n", "t"], ["1", ""]), write_mapping(tmp_path, MAPPING), to=format, output=out
    )
    assert report.rejected == 1
    assert len(Graph().parse(data=out.getvalue(), format=RDF_FORMATS[format])) == 0


def test_every_character_survives_big5_in_a_strict_parser():
    text = "".join(map(chr, [*range(0xA0, 0xD800), *range(0xE000, 0xFFFE), 0x20BB7]))
    data = encode_big5(f'<?xml version="1.0" encoding="Big5"?><a>{text}</a>')
    assert etree.fromstring(data).text == text
    assert "臺灣許功蓋".encode("big5") == encode_big5("臺灣許功蓋")
