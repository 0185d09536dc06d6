"""What repositories and other systems do to values: deposit stamps, locales as languages, decomposed accents."""

import pytest
from rdflib import DCTERMS, RDFS, Namespace

import dalod
from dalod.core.terms import PREFIXES
from tests.records import lift

CDWA = Namespace(PREFIXES["cdwa"])
STAMP, LATER = "2020-01-05T10:00:00Z", "2020-01-05T10:00:07+08:00"


def oai_dc(folder, elements):
    path = folder / "record.xml"
    path.write_text(
        '<dc xmlns="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/">'
        f"<dc:identifier>R1</dc:identifier>{elements}</dc>",
        "utf-8",
    )
    return path


def turtle(folder, properties):
    path = folder / "record.ttl"
    path.write_text(
        "@prefix dc: <http://purl.org/dc/elements/1.1/> . @prefix dcterms: <http://purl.org/dc/terms/> .\n"
        f'<http://museum.example/1> dc:title "Plan" ; {properties} .',
        "utf-8",
    )
    return path


def bounds(item):
    return [
        str(day) for end in (CDWA.earliestDate, CDWA.latestDate) for day in item.graph().objects(None, end)
    ]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ([STAMP, STAMP, "1932"], ["1932-01-01", "1932-12-31"]),
        (["1932", "1935-06", STAMP, LATER], ["1932-01-01", "1935-06-30"]),
        (["2020-01-05 10:00:00", "2020-01-05T10:00Z", "1932"], ["1932-01-01", "1932-12-31"]),
        # The end of an embargo is at midnight too.
        (["2021-01-01T00:00:00Z", "1932"], ["1932-01-01", "1932-12-31"]),
        ([STAMP, "1932-05-01T00:00:00Z", LATER], ["1932-05-01", "1932-05-01"]),
        ([STAMP, "2021-01-01T00:00:00Z"], []),
        ([STAMP, LATER], []),
        ([STAMP, "n.d."], []),
        # The only date, as a photograph's may be.
        ([STAMP], ["2020-01-05", "2020-01-05"]),
    ],
)
def test_deposit_stamps_do_not_date_the_item(tmp_path, given, expected):
    in_xml = oai_dc(tmp_path, "<dc:title>Plan</dc:title>" + "".join(f"<dc:date>{d}</dc:date>" for d in given))
    in_rdf = turtle(tmp_path, " ; ".join(f'dc:date "{date}"' for date in given))
    for source in (in_xml, in_rdf):
        (item,) = dalod.items(source)
        assert bounds(item) == expected
        assert set(item.dc["date"]) == set(given)


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (f"{STAMP};1932;{LATER}", ["1932-01-01", "1932-12-31"]),
        (f"{STAMP};{LATER}", ["2020-01-05", "2020-01-05"]),
    ],
)
def test_nor_do_they_beside_a_date_in_a_mapped_field(tmp_path, given, expected):
    mapping = "{id: id, fields: {id: dcterms:identifier, date: {property: dcterms:date, split: ';'}}}"
    (item,) = lift(tmp_path, mapping, {"id": "1", "date": given})
    assert bounds(item) == expected


@pytest.mark.parametrize(
    ("datatype", "latest"),
    [
        ("^^<http://id.loc.gov/datatypes/edtf/EDTF>", "2018-12-31"),
        ("^^<http://id.loc.gov/datatypes/edtf/EDTF-level1>", "2018-12-31"),
        ("^^<http://id.loc.gov/datatypes/edtf>", "2018-12-31"),
        ("", "2022-12-31"),
    ],
)
def test_a_literal_typed_edtf_is_read_as_edtf(tmp_path, datatype, latest):
    (item,) = dalod.items(turtle(tmp_path, f'dcterms:created "2018-22"{datatype}'))
    assert bounds(item) == ["2018-01-01", latest]


@pytest.mark.parametrize(
    ("datatype", "warned"),
    [
        ("", True),
        ("^^<http://id.loc.gov/datatypes/edtf/EDTF>", False),
        ("^^<http://www.w3.org/2001/XMLSchema#gYear>", False),
    ],
)
def test_a_dashed_year_gets_a_warning_unless_its_datatype_explains_it(cli, tmp_path, datatype, warned):
    source = turtle(tmp_path, f'dcterms:created "-1952"{datatype}')
    done = cli("convert", source, "--to", "ntriples", "-o", tmp_path / "out.nt")
    assert ("dash before a year" in done.err) == warned


def test_a_locale_is_read_as_a_language(tmp_path):
    titles = '<dc:title xml:lang="en_US">Fishing net</dc:title><dc:title xml:lang="zh_TW">漁網</dc:title>'
    (item,) = dalod.items(oai_dc(tmp_path, titles))
    found = {str(title): title.language.lower() for title in item.graph().objects(None, DCTERMS.title)}
    assert found == {"Fishing net": "en-us", "漁網": "zh-tw"}


@pytest.mark.parametrize(
    "field", ["dcterms:creator", "{property: dcterms:creator, type: term, level_separator: /}"]
)
def test_composed_and_decomposed_names_are_one_node(tmp_path, field):
    # U+FA19 is a compatibility ideograph, which NFC would turn into U+795E.
    names = ["C\u00e9ladon \ufa19", "Ce\u0301ladon \ufa19", "C\u00e9ladon \u795e"]
    mapping = f"{{id: id, fields: {{id: dcterms:identifier, maker: {field}}}, dc: {{creator: '{{maker}}'}}}}"
    items = lift(tmp_path, mapping, *({"id": str(n), "maker": name} for n, name in enumerate(names)))
    graphs = [item.graph() for item in items]
    makers = [next(graph.objects(None, DCTERMS.creator)) for graph in graphs]
    assert makers[0] == makers[1] != makers[2]
    assert str(graphs[1].value(makers[1], RDFS.label)) == names[0]
    assert [item.dc["creator"] for item in items] == [[name] for name in names]
