"""The one table that declares the output formats."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from lxml import etree

from dalod.write.formats import OUTPUT_FORMATS, writer_for
from dalod.write.writer import FileWriter, RdfWriter, WriterSettings
from tests.commands.conftest import in_a_collection  # noqa: F401
from tests.commands.things import SOURCE, run, tree

NEW_MODULE = """
from dalod.core.item import ID
from dalod.write.xml import RecordWriter, content

class Ids(RecordWriter):
    def records(self, graphs):
        return [f"<id>{content(terms[0])}</id>".encode() for terms in graphs.column(ID)]
"""
WITH_A_NEW_ROW = """
import json, sys
from dalod.write.formats import OUTPUT_FORMATS, OutputFormat

OUTPUT_FORMATS["ids"] = OutputFormat(
    "ids", "Ids", "ids_format:Ids", ".ids.xml", "application/xml", file_per_record=True,
    oai_prefix="just_ids", namespace="urn:ids", schema="https://example.org/ids.xsd", page_size=1,
    lacks_namespace=True,
)

from click.testing import CliRunner
from lxml import etree
from dalod.cli import main
from dalod.store.folder import StoreFolder
from dalod.web.app import create_app

def run(*arguments):
    done = CliRunner().invoke(main, arguments)
    assert done.exit_code == 0, done.output
    return done.stdout

def ask(**arguments):
    return client.get("/oai", query_string=arguments).text

run("convert", *sys.argv[1:], "--to", "ids", "-o", "each")
run("export", "--store", "store", "--to", "ids,dc", "-o", "both")
client = create_app(StoreFolder("store")).test_client()
first = ask(verb="ListRecords", metadataPrefix="just_ids")
token = etree.fromstring(first.encode()).findtext(".//{*}resumptionToken")
replies = [ask(verb="ListMetadataFormats"), first, ask(verb="ListRecords", resumptionToken=token)]
print(json.dumps([run("convert", "--help"), *replies]))
"""


def test_a_new_format_is_one_module_and_one_row():
    Path("ids_format.py").write_text(NEW_MODULE)
    run("load", *SOURCE, "--store", "store")
    done = subprocess.run([sys.executable, "-c", WITH_A_NEW_ROW, *SOURCE], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    usage, *replies = json.loads(done.stdout)
    assert " ids." in usage
    assert {name: etree.fromstring(xml).text for name, xml in tree("each").items()} == {
        "a1.xml": "a1",
        "b2.xml": "b2",
    }
    assert list(tree("both")) == ["records.dc.xml", "records.ids.xml"]
    formats, *pages = (etree.fromstring(reply.encode()) for reply in replies)
    offered = [[part.text for part in format] for format in formats.iter("{*}metadataFormat")]
    assert ["just_ids", "https://example.org/ids.xsd", "urn:ids"] in offered
    assert [[id.text for id in page.iter("{urn:ids}id")] for page in pages] == [["b2"], ["a1"]]


@pytest.mark.parametrize("name", OUTPUT_FORMATS)
def test_a_row_agrees_with_its_writer(name):
    format, writer = OUTPUT_FORMATS[name], writer_for(name, WriterSettings(""))
    assert (format.is_rdf, format.file_per_record) == (
        isinstance(writer, RdfWriter),
        isinstance(writer, FileWriter),
    )
    assert not format.oai_prefix or (format.file_per_record and format.namespace and format.schema)


def test_the_table_imports_no_writer():
    program = "import sys, dalod.write.formats; print(*sorted(m for m in sys.modules if m[:6] == 'dalod.'))"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["dalod.write", "dalod.write.formats"]
