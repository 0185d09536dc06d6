import base64
import hashlib
import io
import shutil
import socket
import subprocess
import sysconfig
from contextlib import closing, suppress

import pyoxigraph
import pytest
import requests

from dalod.core.errors import DalodError
from dalod.store import exporter, maintenance
from dalod.store.triples import graph_store_client, publisher
from tests.records import write_csv, write_mapping
from tests.sparql.asking import eventually
from tests.store.stores import pots


def publish(store, url, names=(), login=None, size=1 << 20):
    told = []
    with closing(graph_store_client.GraphStore(url, login, 60, told.append)) as server:
        publisher.publish(store, server, names, size, told.append)
    return [text.en for text in told]


@pytest.fixture
def pauses(monkeypatch):
    taken = []
    monkeypatch.setattr("dalod.core.http_client.sleep", taken.append)
    return taken


@pytest.fixture
def oxigraph():
    program = shutil.which("oxigraph", path=sysconfig.get_path("scripts")) or shutil.which("oxigraph")
    if not program:
        pytest.skip("needs the oxigraph server: pip install oxigraph")
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"

    def is_up():
        assert process.poll() is None
        with suppress(requests.ConnectionError):
            return requests.get(f"http://{address}/", timeout=60).ok

    with subprocess.Popen([program, "serve", "--bind", address], stderr=subprocess.DEVNULL) as process:
        try:
            eventually(is_up)
            yield f"http://{address}/"
        finally:
            process.kill()


def held_by(server):
    dump = requests.get(server + "store", headers={"Accept": "application/n-quads"}, timeout=60)
    return set(pyoxigraph.parse(dump.content, pyoxigraph.RdfFormat.N_QUADS))


def test_a_real_server_gets_every_graph(cli, demo, oxigraph):
    done = cli("publish", oxigraph + "store", "--store", demo.folder, "--request-size", "0.01")
    assert "archives: 14 records in" in done.err
    with demo.snapshot() as folder:
        assert held_by(oxigraph) == set(pyoxigraph.Store.read_only(str(folder)))


def test_a_real_server_follows_withdrawals_and_removals_and_keeps_other_graphs(load, tmp_path, oxigraph):
    def titles():
        quads = (quad for quad in held_by(oxigraph) if quad.predicate.value.endswith("terms/title"))
        return sorted(quad.object.value for quad in quads)

    load(*pots(tmp_path, ["1", "甕"], ["2", "壺"]))
    load(*pots(tmp_path, ["1", "盤"]), collection="別館")
    publish(load.store, oxigraph + "store")
    assert titles() == ["壺", "甕", "盤"]
    load(*pots(tmp_path, ["1", "缸"]), replace=True)
    maintenance.remove(load.store, "別館")
    publish(load.store, oxigraph + "store", ["pots"])
    assert titles() == ["盤", "缸"]
    assert publish(load.store, oxigraph + "store")[1] == "別館: deleted"
    assert titles() == ["缸"]
    assert publish(load.store, oxigraph + "store") == ["pots: 1 record in 1 request"]
    with pytest.raises(DalodError, match="not its query address"):
        publish(load.store, oxigraph + "query")


def test_a_real_server_has_an_authority_only_while_it_is_public(load, tmp_path, oxigraph):
    def names():
        quads = (quad for quad in held_by(oxigraph) if "/authority/" in quad.subject.value)
        return {quad.object.value for quad in quads if isinstance(quad.object, pyoxigraph.Literal)}

    (tmp_path / "people.csv").write_text("id,name,phone\n1,Used,555\n2,Unused,556\n", "utf-8")
    source = write_csv(tmp_path, ["n", "title", "maker"], ["1", "Bowl", "Used"])
    mapping = """
        id: n
        authorities: {people: {file: people.csv, type: agent, id: id, name: name, public: PUBLIC}}
        fields: {title: dcterms:title, maker: {property: dcterms:creator, authority: people}}
        dc: {title: "{title}"}
    """
    for public, expected in (("true", {"Used", "Unused"}), ("false", {"Used"})):
        load(source, write_mapping(tmp_path, mapping.replace("PUBLIC", public)))
        publish(load.store, oxigraph + "store")
        assert names() == expected


def test_requests_are_bounded_and_hold_the_export_as_written(load, tmp_path, recorder):
    load(*pots(tmp_path, *([str(n), "甕", "陳", "", "53.50", "shelf 9"] for n in range(20))))
    publish(load.store, recorder.url, size=2000)
    assert [each.method for each in recorder.seen] == ["PUT"] + ["POST"] * (len(recorder.seen) - 1)
    assert max(len(each.body) for each in recorder.seen) <= 2000
    sent, exported = b"".join(each.body for each in recorder.seen), io.BytesIO()
    exporter.export(load.store, ["ntriples"], exported, "utf-8", [])
    assert sorted(sent.splitlines()) == sorted(exported.getvalue().splitlines())
    assert b'"53.50"' in sent
    assert b"shelf" not in sent


def test_withheld_records_are_not_sent_and_their_graph_is_deleted(load, tmp_path, recorder):
    source, mapping = pots(tmp_path)
    for mark in ("no", "yes"):
        write_csv(tmp_path, ["n", "t", "dalod:withheld"], ["1", "Bowl", mark], ["2", "SECRET", "yes"])
        load(source, mapping)
        publish(load.store, recorder.url)
    assert [each.method for each in recorder.seen] == ["PUT", "DELETE"]
    assert (b"Bowl" in recorder.seen[0].body, b"SECRET" in recorder.seen[0].body) == (True, False)


def test_basic_credentials_come_from_the_environment(cli, demo, recorder, monkeypatch):
    right = "Basic " + base64.b64encode("館員:密碼".encode()).decode()
    challenge = 401, {"WWW-Authenticate": 'Basic realm="graphs"'}
    recorder.reply = lambda request: (204, {}) if request.headers["Authorization"] == right else challenge
    command = ("publish", recorder.url, "--store", demo.folder, "--collection", "pictures")
    monkeypatch.setenv("DALOD_PUBLISH_USER", "館員")
    monkeypatch.setenv("DALOD_PUBLISH_PASSWORD", "wrong")
    assert "DALOD_PUBLISH_PASSWORD" in cli(*command, status=2).err
    monkeypatch.setenv("DALOD_PUBLISH_PASSWORD", "密碼")
    assert cli(*command).err.startswith("pictures: 12 records")


def test_digest_credentials(demo, recorder):
    def md5(*parts):
        return hashlib.md5(":".join(parts).encode()).hexdigest()

    def by_rfc_2617(request):
        given = requests.utils.parse_dict_header(
            request.headers.get("Authorization", "").removeprefix("Digest ")
        )
        counters = given.get("nc", ""), given.get("cnonce", "")
        right = md5(
            md5("dba", "graphs", "secret"), "n1", *counters, "auth", md5(request.method, request.path)
        )
        challenge = {"WWW-Authenticate": 'Digest realm="graphs", nonce="n1", qop="auth"'}
        return (204, {}) if given.get("response") == right else (401, challenge)

    recorder.reply = by_rfc_2617
    assert len(publish(demo, recorder.url, login=("dba", "secret"))) == 4
    assert not any(each.headers.get("Authorization", "").startswith("Basic") for each in recorder.seen)


def test_a_busy_server_and_a_dropped_connection_are_tried_again(demo, recorder, pauses):
    replies = iter([(503, {"Retry-After": "7"}), None, (503, {})])
    recorder.reply = lambda request: next(replies, (204, {}))
    assert publish(demo, recorder.url, ["folk-museum"])[-1].startswith("folk-museum: 3 records")
    assert pauses == [7, 1, 2]
    assert len({(each.method, each.body) for each in recorder.seen[:4]}) == 1


def test_giving_up_midway_says_what_the_server_holds(demo, recorder, pauses):
    recorder.reply = lambda request: (204 if request.method == "PUT" else 500, {})
    with pytest.raises(DalodError, match=r"answered 500.*only a part of antiquities"):
        publish(demo, recorder.url)
    assert pauses == [1, 2, 4, 8]


@pytest.mark.parametrize(
    ("reply", "said"), [((413, {}), "--request-size"), ((302, {"Location": "/login"}), "redirects to /login")]
)
def test_a_lasting_refusal_is_not_repeated(demo, recorder, reply, said):
    recorder.reply = lambda request: reply
    with pytest.raises(DalodError, match=said):
        publish(demo, recorder.url)
    assert len(recorder.seen) == 1


@pytest.mark.parametrize("form", ["ftp://{}", "http://me:hunter2@{}", "http://{}?graph=urn:a", "{}"])
def test_an_unusable_address_is_refused_and_not_repeated(demo, recorder, form):
    with pytest.raises(DalodError, match="Graph Store address") as raised:
        publish(demo, form.format(recorder.url.removeprefix("http://")))
    assert "hunter2" not in str(raised.value)
    assert recorder.seen == []
