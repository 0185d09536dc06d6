"""The W3C's SHACL Core test suite, through the command. There is no deviation to list."""

from collections import Counter
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest
from rdflib import RDF, SH, BNode, Graph, Namespace

from tests.shacl.helpers import run

MF = Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
SHT = Namespace("http://www.w3.org/ns/shacl-test#")
COMPARED = (SH.focusNode, SH.value, SH.sourceShape, SH.sourceConstraintComponent, SH.resultSeverity)
FOLDERS = {
    "complex": 2,
    "misc": 5,
    "node": 32,
    "path": 13,
    "property": 38,
    "targets": 7,
    "validation-reports": 1,
}

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def path_of(address):
    return Path(url2pathname(urlparse(address).path))


def structure(graph, path):
    if not isinstance(path, BNode):
        return path
    if (path, RDF.first, None) in graph:
        return tuple(structure(graph, part) for part in graph.items(path))
    return frozenset((kind, structure(graph, part)) for kind, part in graph.predicate_objects(path))


def summary(graph, report):
    """The verdict and the results. Blank nodes have no name to compare."""

    def row(result):
        terms = (graph.value(result, name) for name in COMPARED)
        named = ("[]" if isinstance(term, BNode) else term for term in terms)
        return (*named, structure(graph, graph.value(result, SH.resultPath)))

    return graph.value(report, SH.conforms), Counter(map(row, graph.objects(report, SH.result)))


def differences(file):
    manifest = Graph().parse(file)
    (entry,) = manifest.subjects(RDF.type, SHT.Validate)
    action = manifest.value(entry, MF.action)
    data, shapes = (path_of(manifest.value(action, name)) for name in (SHT.dataGraph, SHT.shapesGraph))
    done = run("validate", data, "--shapes", shapes, "--format", "shacl")
    if done.exit_code == 2:
        return done.stderr
    report = Graph().parse(data=done.stdout)
    verdict, found = summary(report, report.value(None, RDF.type, SH.ValidationReport))
    conforms, expected = summary(manifest, manifest.value(entry, MF.result))
    assert verdict == conforms, file
    assert done.exit_code == any(row[4] not in (SH.Warning, SH.Info) for row in expected)
    for message in manifest.objects(None, SH.resultMessage):
        assert any(str(text).startswith(message) for text in report.objects(None, SH.resultMessage))
    return {"extra": found - expected, "missing": expected - found} if found != expected else None


@pytest.mark.parametrize(("folder", "count"), FOLDERS.items())
def test_suite(shared, folder, count):
    suite = shared / "data/shacl-core"
    files = sorted(map(path_of, Graph().parse(suite / folder / "manifest.ttl").objects(None, MF.include)))
    assert len(files) == count
    found = {f"{folder}/{file.stem}": differences(file) for file in files}
    assert {name: wrong for name, wrong in found.items() if wrong} == {}
