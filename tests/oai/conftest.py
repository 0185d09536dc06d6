from types import SimpleNamespace

import pytest
from click.testing import CliRunner
from lxml import etree

from dalod.cli import main
from dalod.oai.provider.formats import DACATALOG_SCHEMA
from dalod.store.folder import StoreFolder
from dalod.web.app import create_app
from tests.oai.servers import Repository, running


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture
def clock(monkeypatch):
    """The store's time, to set as `clock.now`."""
    clock = SimpleNamespace(now="2020-01-01T00:00:00Z")
    monkeypatch.setattr("dalod.store.folder.datestamp_now", lambda: clock.now)
    return clock


@pytest.fixture(scope="session")
def schema(shared):
    """OAI-PMH's schema is strict about metadata, so those of the other two formats go with it."""
    namespaces = {
        "http://www.getty.edu/CDWA/CDWALite": shared / "schemas/cdwalite/CDWALite-xsd-public-v1-1.xsd",
        "https://w3id.org/dalod/dacatalog/": DACATALOG_SCHEMA,
    }
    parser = etree.XMLParser(no_network=True)
    whole = etree.parse(shared / "schemas/oai/oai-all.xsd", parser)
    for namespace, path in namespaces.items():
        tag = "{http://www.w3.org/2001/XMLSchema}import"
        etree.SubElement(whole.getroot(), tag, namespace=namespace, schemaLocation=path.as_uri())
    return etree.XMLSchema(whole)


@pytest.fixture
def ask(load, schema):
    """Ask the provider of the test's store. Every reply is checked against the schemas."""
    clients = []

    def ask(query="", method="GET", **arguments):
        clients[:] = clients or [create_app(load.store).test_client()]
        sent = query or {name.rstrip("_"): value for name, value in arguments.items()}
        if method == "GET":
            response = clients[0].get("/oai", query_string=sent)
        else:
            response = clients[0].post("/oai", data=sent, content_type="application/x-www-form-urlencoded")
        assert (response.status_code, response.content_type) == (200, "text/xml; charset=utf-8")
        reply = etree.fromstring(response.data)
        schema.assertValid(reply)
        return reply

    return ask


@pytest.fixture
def repository():
    with running(Repository()) as server:
        yield server
        server.ended.set()


@pytest.fixture
def waits(monkeypatch):
    """The seconds that the harvester would have slept."""
    waits = []
    monkeypatch.setattr("dalod.core.http_client.sleep", waits.append)
    return waits


@pytest.fixture
def harvest(repository, tmp_path, waits):
    """Run the command in this process, into `harvest.store`. Gives what it said."""

    def run(*arguments, status=0, url=repository.url):
        command = ["harvest", url, "--store", run.store.folder, *arguments]
        done = CliRunner().invoke(main, list(map(str, command)), catch_exceptions=False)
        assert "fault in dalod" not in done.stderr, done.stderr
        assert (done.exit_code, done.stdout) == (status, ""), done.stderr
        return done.stderr

    run.store = StoreFolder(tmp_path / "harvested")
    return run
