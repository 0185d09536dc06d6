"""Do dalod's whole job with rdflib, pySHACL and lxml alone: python with_rdflib.py RECORDS.csv FOLDER"""

import csv
import sys
from pathlib import Path

import pyshacl
import rdflib
from crosswalk import BASE, DCTERMS, ID_COLUMN, ITEM_CLASS, RULES, columns_of
from lxml.builder import ElementMaker
from lxml.etree import tostring

REQUIRED = ("identifier", "title", "subject", "publisher", "format", "rights")


def lift(source: Path) -> rdflib.Graph:
    """Return the graph of all records."""
    graph = rdflib.Graph()
    rules = [(rdflib.URIRef(DCTERMS + term), template, columns_of(template)) for term, template in RULES]
    with source.open(encoding="utf-8", newline="") as file:
        for record in csv.DictReader(file):
            item = rdflib.URIRef(BASE + record[ID_COLUMN])
            graph.add((item, rdflib.RDF.type, rdflib.URIRef(ITEM_CLASS)))
            for predicate, template, columns in rules:
                if all(map(record.get, columns)):
                    graph.add((item, predicate, rdflib.Literal(template.format_map(record))))
    return graph


def drop_invalid(graph: rdflib.Graph) -> None:
    """Remove the items that lack a required element."""
    properties = ", ".join(f"[sh:path <{DCTERMS}{term}>; sh:minCount 1]" for term in REQUIRED)
    shapes = f"PREFIX sh: <{rdflib.SH}> [] a sh:NodeShape; sh:targetClass <{ITEM_CLASS}>; sh:property {properties} ."
    results = pyshacl.validate(graph, shacl_graph=rdflib.Graph().parse(data=shapes))[1]
    for item in results.objects(predicate=rdflib.SH.focusNode):
        graph.remove((item, None, None))


def write_dublin_core(graph: rdflib.Graph, path: Path) -> None:
    """Write every item's elements into one XML file."""
    dc = ElementMaker(namespace=str(rdflib.DC), nsmap={"dc": str(rdflib.DC)})
    oai_dc = ElementMaker(namespace="http://www.openarchives.org/OAI/2.0/oai_dc/")
    with path.open("wb") as file:
        file.write(b"<records>")
        for item in graph.subjects(rdflib.RDF.type):
            pairs = [pair for pair in graph.predicate_objects(item) if pair[0] != rdflib.RDF.type]
            elements = [dc(str(term).removeprefix(DCTERMS), str(value)) for term, value in pairs]
            file.write(tostring(oai_dc("dc", *elements), encoding="utf-8"))
        file.write(b"</records>")


if __name__ == "__main__":
    records, folder = map(Path, sys.argv[1:])
    whole = lift(records)
    drop_invalid(whole)
    whole.serialize(folder / "records.nt", "nt", encoding="utf-8")
    write_dublin_core(whole, folder / "records.xml")
