"""The compiled engine against pySHACL. DALOD_TEST_SHAPES sets how many shapes are generated."""

import os
from collections import Counter
from random import Random

import pyshacl
import pytest
from rdflib import SH, BNode, Graph

import dalod
from dalod.core.bundled import bundled
from dalod.core.graphs import Graphs
from dalod.core.rdflib_terms import to_graph, to_node
from dalod.shacl.load import load_shapes
from dalod.shacl.pyshacl_engine import PyshaclValidator
from dalod.shacl.validator import Validator
from tests.records import write_json, write_mapping
from tests.shacl.generated import ShapeMaker, record
from tests.shacl.helpers import turtle

SAMPLE = int(os.environ.get("DALOD_TEST_SHAPES", "200"))
CORE = """Class Datatype NodeKind MinCount MaxCount MinExclusive MinInclusive MaxExclusive MaxInclusive MinLength
    MaxLength Pattern LanguageIn UniqueLang Equals Disjoint LessThan LessThanOrEquals Not And Or Xone Node
    QualifiedMinCount QualifiedMaxCount Closed HasValue In"""


def by_pyshacl(shapes, graph):
    _, report, _ = pyshacl.validate(to_graph([graph]), shacl_graph=shapes)
    names = (SH.sourceShape, SH.sourceConstraintComponent, SH.resultPath, SH.value, SH.focusNode)
    rows = ([report.value(result, name) for name in names] for result in report.objects(None, SH.result))
    return Counter((*row[:2], None if isinstance(row[2], BNode) else row[2], *row[3:]) for row in rows)


def as_rows(results, item):
    return Counter(
        (
            to_node(result.shape),
            SH[result.component + "ConstraintComponent"],
            to_node(result.path) if result.path.startswith("<") else None,
            to_node(result.value) if result.value else None,
            to_node(result.focus or item),
        )
        for result in results
    )


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_generated_shapes_give_the_results_of_pyshacl(tmp_path, monkeypatch):
    fallbacks, validate = [], PyshaclValidator.validate
    monkeypatch.setattr(PyshaclValidator, "validate", lambda *given: fallbacks.append(1) or validate(*given))
    tally, failed = Counter(), set()
    for seed in range(SAMPLE):
        random = Random(seed)
        path = turtle(tmp_path, ShapeMaker(random).turtle())
        records = [record(random, number) for number in range(4)]
        shapes, graph = load_shapes([str(path)]), Graph().parse(path)
        validator = Validator(shapes, shapes.all_targeted())
        # A run never checks a shape with a node target record by record.
        if validator.left_to_reference or "sh:targetNode" in path.read_text("utf-8"):
            continue
        fallbacks.clear()
        for nodes, results in zip(records, validator.validate(Graphs.of(records)), strict=True):
            assert as_rows(results, next(iter(nodes))) == by_pyshacl(graph, nodes), f"seed {seed}"
            failed.update(result.component for result in results if not fallbacks)
            tally.update(records=1, results=len(results), passed=not results)
        tally.update(compiled=1, unaided=not fallbacks)
    print(dict(tally))
    assert tally["compiled"] > 0.7 * SAMPLE
    assert tally["unaided"] > 0.6 * SAMPLE
    assert tally["passed"] > 0.05 * tally["records"]
    assert failed == set(CORE.split())


@pytest.mark.parametrize("name", bundled("shapes"))
def test_bundled_shapes_are_wholly_compiled(name):
    shapes = load_shapes([name])
    assert Validator(shapes, shapes.all_targeted()).left_to_reference == []


MAPPING = """
    name: own
    id: id
    prefixes: {ex: "http://example.org/ns#"}
    fields:
      id: dcterms:identifier
      text: {property: ex:text, split: /, language: en}
      number: {property: ex:number, type: number, split: /}
      size: {property: ex:size, type: number, private: true}
      day: {property: ex:day, type: date}
      link: {property: ex:link, type: agent, split: /}
      any: {property: ex:any, type: link}
    dc: {title: "{text}"}
"""
CELLS = {
    "text": ["a", "Ab/b", "𠮷", "x\ny"],
    "number": ["2", "-1/10", "2.5", "many"],
    "size": ["2", "10"],
    "day": ["1912-01-01", "1911", "206 B.C."],
    "link": ["甲", "甲/乙"],
    "any": ["https://example.org/own/item/1", "http://example.org/ns#outside", "a"],
}


@pytest.mark.parametrize("seed", range(SAMPLE // 10))
def test_any_engine_and_scope_give_one_report_and_output(tmp_path, seed):
    random = Random(seed)
    rows = [{name: random.choice(["", *cells]) for name, cells in CELLS.items()} for _ in range(8)]
    source = write_json(tmp_path, *(row | {"id": str(number)} for number, row in enumerate(rows)))
    text = ShapeMaker(random).turtle() + "ex:Any sh:targetClass dalod:Item ."
    mapping, shapes = write_mapping(tmp_path, MAPPING), turtle(tmp_path, text)

    def convert(**options):
        files = {"output": tmp_path / "out.nt", "report": tmp_path / "report.json"}
        report = dalod.convert(source, mapping, to="ntriples", shapes=shapes, **files, **options)
        return list(report.findings()), [path.read_bytes() for path in files.values()]

    assert convert() == convert(engine="pyshacl") == convert(shape_scope="graph")
