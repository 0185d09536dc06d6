"""The site and SPARQL offer what the table of output formats declares."""

import json
import subprocess
import sys

import lxml.html
import pytest
from rdflib import DC, Graph, Literal

WITH_A_CHANGED_TABLE = """
import json, sys
from dalod.write.formats import OUTPUT_FORMATS as table

table["ntriples"] = table["ntriples"]._replace(on_site=True, label="Lines")
table["own"] = table["ntriples"]._replace(name="own", label="Own", media_type="text/x-own", on_site=False)

from dalod.store.folder import StoreFolder
from dalod.web.app import create_app

client = create_app(StoreFolder(sys.argv[1])).test_client()
item, query = "/archives/item/R-001", "/sparql?query=DESCRIBE <urn:a>"
asked = ((item, "text/html"), (item, "application/n-triples"), (query, "text/html"))
print(json.dumps([client.get(path, headers={"Accept": accept}).text for path, accept in asked]))
"""


def test_pages_and_negotiation_follow_the_table(demo):
    command = [sys.executable, "-c", WITH_A_CHANGED_TABLE, demo.store.folder]
    record, triples, answer = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    page = lxml.html.fromstring(record)
    assert page.xpath("//a[.='Lines']/@href") == ["/archives/item/R-001?format=ntriples"]
    assert "application/n-triples" in page.xpath("//link[@rel='alternate']/@type")
    assert (None, DC.title, Literal("水圳開鑿合約")) in Graph().parse(data=triples, format="nt")
    # The query engine cannot write a format that only dalod knows.
    downloads = lxml.html.fromstring(answer).xpath("//nav[@aria-label='Download']/a/text()")
    assert downloads == ["Excel", "CSV for Excel", "Turtle", "Lines", "RDF/XML", "JSON-LD"]


@pytest.mark.parametrize(
    ("accept", "expected"),
    [
        ("application/ld+json, application/rdf+xml", "application/rdf+xml"),
        ("application/rdf+xml, application/n-triples", "application/n-triples"),
        ("application/xml, application/json", "application/ld+json"),
        ("application/xml", "application/rdf+xml"),
    ],
)
def test_sparql_settles_a_tie_by_its_own_preference(demo, accept, expected):
    assert demo.client.get("/sparql", headers={"Accept": accept}).mimetype == expected
