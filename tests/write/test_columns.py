"""The writers' shortcuts for large batches, against the same records written one at a time."""

import pytest
from lxml import etree

from dalod.core.graphs import Graphs
from dalod.core.item import ITEM, TYPE
from dalod.core.terms import iri, literal
from dalod.write.formats import writer_for
from dalod.write.writer import WriterSettings


def graph(number):
    about = {
        TYPE: (ITEM,),
        iri("dcterms:title"): (literal(f" 題 <{number}> " if number != 50 else " ", "@zh" * (number % 2)),),
        iri("dcterms:identifier"): (literal(f'"{number}"' if number == 55 else f"{number}"),),
        iri("dcterms:subject"): tuple(literal(f"{number}&{each}") for each in range(number % 9)),
        iri("dcterms:issued"): (literal(f"{1900 + number}"),),
        iri("dcterms:relation"): (f"<https://example.org/{number}?a&b>",),
        iri("dalod:hyperlink"): (literal(f"https://example.org/{number}"),),
        iri("dalod:icon"): (literal(f"{number}.jpg"),),
    }
    return {f"<https://example.org/item/{number}>": {name: found for name, found in about.items() if found}}


GRAPHS = list(map(graph, range(60)))


def written(format, graphs):
    return writer_for(format, WriterSettings("")).chunk(Graphs.of(graphs)).items


@pytest.mark.parametrize("format", ["ntriples", "cdwalite", "lido"])
def test_a_varied_batch_is_written_as_its_records_are_alone(format):
    assert written(format, GRAPHS) == b"".join(written(format, [each]) for each in GRAPHS)


def test_cdwa_lite_is_indented_by_depth():
    text = written("cdwalite", [graph(3)])
    record = etree.fromstring(text)
    etree.indent(record)
    assert etree.tostring(record) == etree.tostring(etree.fromstring(text))
