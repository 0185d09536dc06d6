"""pySHACL alone, with the bundled shapes on what dalod writes, gives dalod's verdict on each record."""

import copy
import csv
import json
from importlib.resources import files

import pyshacl
import pytest
from lxml import etree
from python_calamine import CalamineWorkbook
from rdflib import RDF, SH, Graph, Literal, Namespace

import dalod
from tests.records import WORKED_EXAMPLES, write_json, write_mapping
from tests.shacl.helpers import SHAPES

DALOD = Namespace("https://w3id.org/dalod/terms#")
DC = Namespace("http://purl.org/dc/elements/1.1/")
CDWA = Namespace("https://w3id.org/dalod/cdwa#")
NUMBER = "入藏-藏品登錄資料-登錄號"
START, END = "時代-西-檢索時代-起", "時代-西-檢索時代-迄"
YEARS = "作品資料-西曆-起-年", "作品資料-西曆-迄-年"

# For each example: its file, its id field, its shapes, and changes with the shapes that each must break.
EXAMPLES = {
    "taiwan-historica": (
        "records.csv",
        "館藏號",
        ["union-catalog"],
        [
            ({"題名": ""}, {"title"}),
            ({"題名": " \u3000"}, {"title"}),
            ({"標題資訊": "", "關鍵詞": "", "人名": ""}, {"subject"}),
            ({"時間": "1935~1934"}, {"date-order"}),
            ({"時間": "206 B.C.~9 B.C."}, set()),
            ({"時間": "9 B.C.~206 B.C."}, {"date-order"}),
            ({"時間": "某日"}, set()),
            ({"全宗名": ""}, set()),
            ({"館藏號": ""}, {"identified", "identifier"}),
            ({"館藏號": "00010351013"}, {"not-repeated"}),
        ],
    ),
    "hsiao-clippings": (
        "records.xlsx",
        "原件編號",
        ["union-catalog"],
        [
            ({"主要名稱": ""}, {"title"}),
            ({"出版者": "", "原件尺寸": "", "著作產權人": ""}, {"publisher", "format", "rights"}),
            ({"出版日期": "1987~1986"}, {"date-order"}),
            ({"出版日期": "206 B.C."}, set()),
            ({"原件編號": ""}, {"identified", "identifier"}),
            ({"原件編號": "rphsiao001-002"}, {"not-repeated"}),
        ],
    ),
    "npm-antiquities": (
        "records.jsonl",
        "文物統一編號",
        ["basic"],
        [
            ({START: "206 B.C.", END: "220 A.D."}, set()),
            ({START: "9 B.C.", END: "206 B.C."}, set()),
            ({"文物統一編號": ""}, {"identified"}),
            ({"文物統一編號": "故玉 001859N000000000"}, {"not-repeated"}),
        ],
    ),
    "nmh-papercuts": (
        "records.json",
        NUMBER,
        ["basic", "nmh-papercuts"],
        [
            ({"品名-中文品名": ""}, {"title"}),
            ({"藏品類型-館藏類型": ""}, {"classification"}),
            (dict(zip(YEARS, ("1967", "1966"), strict=True)), set()),
            ({NUMBER: "82-00173-1"}, set()),
            ({NUMBER: "X-77123"}, {"accession-number"}),
            ({NUMBER: ""}, {"identified"}),
            ({NUMBER: "32075"}, {"not-repeated"}),
        ],
    ),
}


def read(path):
    if path.suffix == ".csv":
        return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    if path.suffix == ".xlsx":
        header, *rows = CalamineWorkbook.from_path(str(path)).get_sheet_by_index(0).to_python()
        return [dict(zip(header, row, strict=True)) for row in rows]
    text = path.read_text("utf-8")
    return json.loads(text) if path.suffix == ".json" else list(map(json.loads, text.splitlines()))


def changed(record, changes):
    record = copy.deepcopy(record)
    for name, value in changes.items():
        *groups, key = [name] if name in record else name.split("-")
        inner = record
        for group in groups:
            inner = inner[group]
        inner[key] = value
    return record


def compare(folder, source, mapping, names):
    """The shapes that each record violates by pySHACL, once dalod's verdict is seen to be the same."""
    out = folder / "out.ttl"
    options = {"shapes": names, "keep_rejected": True, "include_private": True}
    report = dalod.convert(source, mapping, to="turtle", output=out, **options)
    data, shapes = Graph().parse(out), Graph()
    for name in names:
        shapes.parse(SHAPES / f"{name}.ttl")
    _, found, _ = pyshacl.validate(data, shacl_graph=shapes)
    theirs = {item.n3(): set() for item in data.subjects(RDF.type, DALOD.Item)}
    for result in found.objects(None, SH.result):
        shape, severity = (found.value(result, name) for name in (SH.sourceShape, SH.resultSeverity))
        theirs[found.value(result, SH.focusNode).n3()].add((shape.fragment, severity.fragment))
    order = [f"<{item.iri}>" for item in dalod.items(source, mapping, **options)]
    assert len(theirs) == report.read
    violated = []
    for item, outcome in zip(order, report.outcomes(), strict=True):
        violated.append({shape for shape, severity in theirs[item] if severity == "Violation"})
        assert outcome.rejected == bool(violated[-1]), outcome
        said = {"missing-id": "identified", "repeated-id": "not-repeated"}
        ours = {said[finding.code] for finding in outcome.findings if finding.code in said}
        constraints = filter(None, (finding.fault.constraint for finding in outcome.findings))
        ours |= {constraint.shape[:-1].partition("#")[2] for constraint in constraints}
        assert ours == {shape for shape, _ in theirs[item]}
    return violated


@pytest.mark.parametrize("example", EXAMPLES)
def test_examples_good_and_broken(tmp_path, example):
    file, id, names, cases = EXAMPLES[example]
    original = WORKED_EXAMPLES / example / file
    assert not any(compare(tmp_path, original, example, names))
    good = read(original)[0]
    broken = [changed(good, {id: str(10001 + n)} | changes) for n, (changes, _) in enumerate(cases)]
    source = write_json(tmp_path, good, *broken)
    assert compare(tmp_path, source, example, names) == [set(), *(expected for _, expected in cases)]
    compare(tmp_path, source, example, ["union-catalog"])


@pytest.mark.parametrize("mapping", ["nmns-archaeology", None])
def test_dacatalog_good_and_broken(tmp_path, mapping):
    original = WORKED_EXAMPLES / "nmns-archaeology/records"
    assert not any(compare(tmp_path, original, mapping, ["union-catalog"]))
    same = {"DigiArchiveID": "same", "Identifier": "same"}
    cases = [(same, set()), (same, {"not-repeated"}), ({"Title": ""}, {"title"})]
    if not mapping:
        cases += [
            ({"Record": "內容主題::陶"}, {"category-levels"}),
            ({"Record": "內容主題:"}, {"category-levels"}),
        ]
    root = etree.Element("records")
    for number, (changes, _) in enumerate(cases):
        root.append(record := etree.parse(original / "1.xml").getroot())
        for tag, text in ({"DigiArchiveID": f"n{number}", "Identifier": f"n{number}"} | changes).items():
            record.find(f".//{tag}").text = text
    etree.ElementTree(root).write(tmp_path / "records.xml", encoding="utf-8")
    assert compare(tmp_path, tmp_path / "records.xml", mapping, ["union-catalog"]) == [
        want for _, want in cases
    ]


@pytest.mark.parametrize(
    ("predicate", "value", "shape"),
    [
        *((DC[name], "\u3000 ", f"{name}-filled") for name in ("identifier", "title", "subject")),
        *((DC[name], "", f"{name}-filled") for name in ("publisher", "format", "rights")),
        (CDWA.earliestDate, "1912-02-30", "earliest-date"),
        (CDWA.latestDate, "1912", "latest-date"),
        (DALOD.category, ":檔案", "category-levels"),
    ],
)
def test_faults_that_only_rdf_can_have(tmp_path, predicate, value, shape):
    graph = dalod.graph(WORKED_EXAMPLES / "taiwan-historica/records.csv", "taiwan-historica")
    graph.set((min(graph.subjects(RDF.type, DALOD.Item)), predicate, Literal(value)))
    graph.serialize(tmp_path / "in.ttl")
    assert sorted(compare(tmp_path, tmp_path / "in.ttl", None, ["union-catalog"])) == [set(), {shape}]


def test_nothing_to_show(tmp_path):
    mapping = write_mapping(tmp_path, "{name: own, id: id, fields: {id: , name: }, dc: {title: '{name}'}}")
    source = write_json(tmp_path, {"id": "1", "name": "a"}, {"id": "2", "name": ""})
    assert compare(tmp_path, source, mapping, ["basic"]) == [set(), {"something-to-show"}]


@pytest.mark.parametrize("path", sorted(SHAPES.glob("*.ttl")), ids=lambda path: path.stem)
def test_shapes_are_well_formed_and_speak_both_languages(path):
    shapes = Graph().parse(path)
    # As `meta_shacl=True` does, but that gives up at a depth which an alternative path exceeds.
    rules = Graph().parse(data=(files(pyshacl) / "assets/shacl-shacl.ttl").read_text("utf-8"))
    assert pyshacl.validate(shapes, shacl_graph=rules, inference="rdfs", max_validation_depth=50)[0]
    # What fails within sh:node is reported in the words of the shape around it.
    inner = set(shapes.objects(None, SH.node / SH.property))
    for shape in set(shapes.objects(None, SH.property)) - inner:
        assert {text.language for text in shapes.objects(shape, SH.message)} == {"en", "zh-Hant"}
