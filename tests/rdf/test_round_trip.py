"""RDF that dalod wrote gives the same XML as its source, in whatever order its triples come."""

import json
import random
from pathlib import Path

import pytest
from lxml import etree
from rdflib import Graph

import dalod
from tests.commands.things import converted, run, titles
from tests.records import WORKED_EXAMPLES, write_json, write_mapping

ENDINGS = {"turtle": "ttl", "ntriples": "nt", "jsonld": "jsonld", "rdfxml": "rdf"}
EXAMPLES = ["taiwan-historica", "nmns-archaeology", "hsiao-clippings", "nmh-papercuts", "npm-antiquities"]
PRIVATE = """
    id: n
    fields:
      t: dcterms:title
      by: dcterms:creator
      phone: {private: true, of: by}
      donor: {property: dcterms:contributor, private: true}
      bought: {property: dcterms:created, type: date, private: true}
      price: {private: true}
    dc: {title: "{t}", creator: "{by}"}
"""
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")


def records(xml):
    return sorted(etree.tostring(record, with_tail=False) for record in etree.fromstring(xml))


def saved(source, mapping, format, **options):
    path = Path(f"graph.{ENDINGS[format]}")
    dalod.convert(source, mapping, to=format, output=path, **options)
    return path


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_format_reads_back_and_so_do_shuffled_triples(name):
    (source,) = (WORKED_EXAMPLES / name).glob("records*")
    paths = [saved(source, name, format) for format in ENDINGS]
    triples = Path("graph.nt").read_bytes().splitlines(keepends=True)
    random.Random(name).shuffle(triples)
    Path("parts").mkdir()
    for part in (0, 1):
        Path(f"parts/{part}.nt").write_bytes(b"".join(triples[part::2]))
    graph = Graph().parse("graph.nt")
    others = {"other.ttl": "turtle", "other.jsonld": "json-ld", "other.rdf": "pretty-xml"}
    for file, format in others.items():
        graph.serialize(file, format)

    for to in ("dc", "dacatalog"):
        expected = converted(source, name, to=to)
        for path in paths:
            assert converted(path, to=to) == expected, path
        for path in ("parts", *others):
            assert records(converted(path, to=to)) == records(expected), path
    assert sorted(converted("parts", to="ntriples").splitlines(keepends=True)) == sorted(triples)


def test_our_json_ld_is_still_read_after_an_edit_has_moved_its_keys():
    path = saved("records.csv", "own.yaml", "jsonld")
    document = json.loads(path.read_bytes())
    document["@graph"][1] = dict(reversed(document["@graph"][1].items()))
    path.write_text(json.dumps(document))
    assert converted(path, to="dc") == converted("records.csv", "own.yaml", to="dc")


@pytest.mark.parametrize("format", ENDINGS)
def test_rdf_on_standard_input_is_recognised(format):
    data = converted("records.csv", "own.yaml", to=format)
    assert titles(run("convert", "-", "--to", "dc", stdin=data).bytes) == ["花瓶", "Bowl"]


@pytest.fixture
def with_secrets(tmp_path):
    """The second record has no secret of its own, but shares a maker who has."""
    secrets = {"phone": "SECRET1", "donor": "SECRET2", "bought": "1777", "price": "SECRET3"}
    source = write_json(
        tmp_path, {"n": 1, "t": "Vase", "by": "Li", **secrets}, {"n": 2, "t": "Cup", "by": "Li"}
    )
    return source, write_mapping(tmp_path, PRIVATE)


@pytest.mark.parametrize("format", ENDINGS)
def test_private_values_stay_private_in_a_second_conversion(with_secrets, format):
    path = saved(*with_secrets, format, include_private=True)
    for to in ("dc", "dacatalog", "ntriples"):
        assert set(converted(path, to=to).splitlines()) == set(converted(*with_secrets, to=to).splitlines())
    again = converted(path, to="ntriples", include_private=True)
    assert all(secret in again for secret in (b"SECRET1", b"SECRET2", b"SECRET3", b"1777"))


def test_private_values_are_not_lowered_once_an_item_has_lost_its_collection(with_secrets):
    path = saved(*with_secrets, "ntriples", include_private=True)
    path.write_text("".join(line for line in path.open() if "#collection>" not in line))
    published = converted(path, to="ntriples")
    assert b"Vase" in published
    assert b"SECRET" not in published
    assert b"1777" not in published


@pytest.mark.parametrize("format", ["text", "json", "shacl"])
def test_a_finding_on_a_private_value_does_not_show_it(with_secrets, format):
    path = saved(*with_secrets, "turtle", include_private=True)
    Path("s.ttl").write_text("""
        @prefix sh: <http://www.w3.org/ns/shacl#> .
        <s> sh:targetClass <https://w3id.org/dalod/terms#Item> ;
            sh:property [ sh:path <https://w3id.org/dalod/field#price> ; sh:maxLength 2 ] .
    """)
    assert "SECRET" not in run("validate", path, "--shapes", "s.ttl", "--format", format, status=1).out
