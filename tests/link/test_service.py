import json
import socket
import sqlite3
import threading
from contextlib import closing

import pytest
from rdflib import DCTERMS, SKOS, URIRef
from werkzeug import Request, Response

import dalod
from dalod.authority.service import ServiceError, reconcile
from tests.link.catalogue import MAPPING, edit_rows, link, read_rows, serving, write_catalogue


@pytest.fixture
def datasette(tmp_path):
    """The address of a real datasette-reconcile on loopback, which knows two places."""
    import uvicorn
    from datasette.app import Datasette

    with closing(sqlite3.connect(tmp_path / "names.db")) as db:
        db.executescript(
            "CREATE TABLE places (id TEXT PRIMARY KEY, name TEXT);"
            "INSERT INTO places VALUES ('t1', 'Tainan'), ('t2', 'Tainan County')"
        )
    settings = {"id_field": "id", "name_field": "name", "view_url": "https://names.example/{{id}}"}
    metadata = {
        "databases": {"names": {"tables": {"places": {"plugins": {"datasette-reconcile": settings}}}}}
    }
    application = Datasette([str(tmp_path / "names.db")], metadata=metadata).app()
    server = uvicorn.Server(uvicorn.Config(application, log_config=None, ws="none"))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        thread.start()
        yield f"http://127.0.0.1:{listener.getsockname()[1]}/names/places/-/reconcile"
        server.should_exit = True
        thread.join()


class Recorder:
    """A service that records what it is sent, and answers the batches whose numbers are in `failing` with 503."""

    def __init__(self, manifest=None, failing=()):
        self.manifest = {"identifierSpace": "https://names.example/"} if manifest is None else manifest
        self.failing, self.batches, self.sent = failing, [], ""

    @Request.application
    def __call__(self, request):
        self.sent += f"{request.url} {request.headers} {request.form}"
        if request.method == "GET":
            return Response(json.dumps(self.manifest))
        queries = json.loads(request.form["queries"])
        self.batches.append(list(queries.values()))
        if len(self.batches) in self.failing:
            return Response(status=503)
        found = {
            key: [{"id": "ulan/1", "name": each["query"], "score": 9.5}] for key, each in queries.items()
        }
        return Response(json.dumps({key: {"result": each} for key, each in found.items()}))


@pytest.fixture(autouse=True)
def no_pauses(monkeypatch):
    monkeypatch.setattr("dalod.core.http_client.sleep", lambda seconds: None)


def test_a_field_without_an_authority_gets_its_outside_match(tmp_path, datasette):
    write_catalogue(tmp_path, "王翬")
    printed = link(tmp_path, "--service", datasette)
    assert [(row["value"], row["candidate"], row["iri"]) for row in read_rows(tmp_path)] == [
        ("Tainan", "Tainan", "https://names.example/t1"),
        ("Tainan", "Tainan County", "https://names.example/t2"),
    ]
    declaration = "places: {type: place, review: review.csv}"
    assert f"give it `authority: places`, and add `{declaration}`" in printed
    edit_rows(tmp_path, {"Tainan": {"confirm": "yes"}})
    mapping = MAPPING.replace("authorities:", f"authorities:\n  {declaration}")
    mapping = mapping.replace("dcterms:spatial", "{property: dcterms:spatial, authority: places}")
    write_catalogue(tmp_path, "王翬", mapping=mapping)
    graph = dalod.graph(tmp_path / "records.csv", tmp_path / "mapping.yaml")
    assert list(graph.objects(None, DCTERMS.spatial / SKOS.exactMatch)) == [
        URIRef("https://names.example/t1")
    ]


def test_only_public_values_are_sent(tmp_path):
    write_catalogue(tmp_path, "Nobody")
    with serving(service := Recorder()) as address:
        link(tmp_path, "--service", address + "/?key=abc")
    assert [query["query"] for query in service.batches[0]] == ["Nobody", "Tainan"]
    assert "SECRET" not in service.sent
    assert "key=abc" in service.sent and "key=abc" not in (tmp_path / "review.csv").read_text("utf-8")


def test_a_failure_keeps_what_was_fetched_and_the_next_run_goes_on(tmp_path):
    write_catalogue(tmp_path, *(f"Maker {letter}" for letter in "ABCDEFGHIJKL"))
    with serving(service := Recorder(failing={1, 3, 4, 5, 6})) as address:
        printed = link(tmp_path, "--service", address, status=2)
        assert "Trying again in 1 s" in printed and "HTTP 503" in printed and "10 of 13" in printed
        assert sum(bool(row["iri"]) for row in read_rows(tmp_path)) == 10
        link(tmp_path, "--service", address)
    assert list(map(len, service.batches)) == [10, 10, 3, 3, 3, 3, 3]
    link(tmp_path)
    assert sum(bool(row["iri"]) for row in read_rows(tmp_path)) == 13


def test_the_manifest_gives_the_type_and_the_iris():
    manifest = {
        "identifierSpace": "http://vocab.getty.edu/doc/#GVP_URLs_and_Prefixes",
        "view": {"url": "http://vocab.getty.edu/page/{{id}}"},
        "defaultTypes": [{"id": "/aat", "name": "AAT"}, {"id": "/ulan", "name": "ULAN"}],
    }
    with serving(service := Recorder(manifest)) as address:
        ((_, [found]),) = reconcile(address, ["Turner"], "agent")
    assert (found.iri, service.batches[0][0]["type"]) == ("http://vocab.getty.edu/ulan/1", "/ulan")


@pytest.mark.parametrize(
    ("application", "error"),
    [
        (Response("<html>"), "not JSON"),
        (Response(status=404), "HTTP 404"),
        (Recorder([]), "not a reconciliation service's manifest"),
        (Recorder({"identifierSpace": "javascript:"}), "no web addresses"),
        (Response('{"identifierSpace": "https://names.example/"}'), "lacks the candidates"),
    ],
)
def test_a_wrong_reply_is_explained(application, error):
    with serving(application) as address, pytest.raises(ServiceError, match=error):
        list(reconcile(address, ["Turner"]))
