"""Output as a set of facts. Today's output may hold more of them than a release's, but may lose none."""

import json

import pyoxigraph
from lxml import etree


def facts(path):
    """Read an XML or RDF file that dalod wrote."""
    if path.suffix == ".xml":
        return {
            (number, *fact)
            for number, record in enumerate(etree.parse(path).getroot())
            for fact in xml_facts(record)
        }
    return {
        (str(each.subject), str(each.predicate), str(each.object)) for each in pyoxigraph.parse(path=path)
    }


def xml_facts(element, path=""):
    """Yield the path and value of each attribute, and of each line of text, at any depth."""
    path += f"/{element.tag}"
    yield from ((f"{path}/@{name}", value) for name, value in element.items() if value)
    yield from ((path, line.strip()) for line in (element.text or "").splitlines() if line.strip())
    for child in element.iterchildren("*"):
        yield from xml_facts(child, path)


def lost(old, new):
    """Compare two folders of output. Return the old one's facts that the new one lacks, each with its file."""
    missing = []
    files = sorted(path.relative_to(old) for path in old.rglob("*") if path.is_file())
    assert files, f"The release wrote nothing into {old}."
    for file in files:
        expected = facts(old / file)
        assert expected, f"The release's {file} is empty."
        missing += [(str(file), *fact) for fact in sorted(expected - facts(new / file))]
    return missing


def rows(answer):
    """The rows of a SPARQL answer in JSON, in an order that can be compared."""
    return sorted(json.dumps(row, sort_keys=True) for row in json.loads(answer)["results"]["bindings"])
