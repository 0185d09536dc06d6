"""`harvest` and `publish` over TLS, against loopback servers with certificates that the tests issue."""

import ipaddress
import select
import socket
import ssl
from contextlib import ExitStack, closing
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import requests
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from dalod.core.errors import DalodError
from dalod.store.triples.graph_store_client import GraphStore
from tests.oai.servers import Http, Repository, page, record, running
from tests.store.stores import titles


def issue(name, issuer=None, host=None, days=1):
    """A key and its certificate, which has no key identifier. Without a host, it is an authority's."""
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    subject = x509.Name.from_rfc4514_string(f"CN={name}")
    builder = x509.CertificateBuilder(
        issuer_name=issuer[1].subject if issuer else subject,
        subject_name=subject,
        public_key=key.public_key(),
        serial_number=x509.random_serial_number(),
        not_valid_before=now - timedelta(days=9),
        not_valid_after=now + timedelta(days=days),
    ).add_extension(x509.BasicConstraints(ca=not host, path_length=None), critical=True)
    if host:
        builder = builder.add_extension(x509.SubjectAlternativeName([host]), critical=False)
    else:
        signs_certificates = x509.KeyUsage(*[False] * 5, True, True, False, False)
        builder = builder.add_extension(signs_certificates, critical=True)
    return key, builder.sign(issuer[0] if issuer else key, hashes.SHA256())


LOOPBACK = x509.IPAddress(ipaddress.ip_address("127.0.0.1"))
ROOT = issue("Root")
BRANCH = issue("Branch", ROOT)
GOOD = [issue("Server", BRANCH, LOOPBACK), BRANCH]
BAD = {
    "mismatch": [issue("Server", BRANCH, x509.DNSName("other.example")), BRANCH],
    "expired": [issue("Server", BRANCH, LOOPBACK, days=-1), BRANCH],
    "unable to get local issuer": [issue("Server", issue("Unknown root"), LOOPBACK)],
    "signature failure": [issue("Server", issue("Root"), LOOPBACK)],
}


class Tunnel(BaseHTTPRequestHandler):
    """A proxy that leads only to the test's own server, and notes what it was asked for."""

    def do_CONNECT(self):
        self.server.asked.append(self.path)
        with socket.create_connection(self.server.target) as far:
            self.send_response(200)
            self.end_headers()
            other = {far: self.connection, self.connection: far}
            while data := (ready := select.select(list(other), [], [])[0][0]).recv(1 << 16):
                other[ready].sendall(data)

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def strict(monkeypatch, tmp_path):
    """Every context of urllib3's starts with the strict flag, as from Python 3.13, and trusts ROOT alone."""

    def strict_context(protocol):
        context = ssl.SSLContext(protocol)
        context.verify_flags |= ssl.VERIFY_X509_STRICT | ssl.VERIFY_X509_PARTIAL_CHAIN
        return context

    monkeypatch.setattr("urllib3.util.ssl_.SSLContext", strict_context)
    (tmp_path / "root.pem").write_bytes(ROOT[1].public_bytes(Encoding.PEM))
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "root.pem"))


@pytest.fixture
def serve(tmp_path, monkeypatch):
    """Start a repository with a chain of certificates, behind an http or https proxy if one is named."""

    def start(server, chain):
        if chain:
            key = chain[0][0].private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
            (tmp_path / "chain.pem").write_bytes(
                key + b"".join(each.public_bytes(Encoding.PEM) for _, each in chain)
            )
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(tmp_path / "chain.pem")
            server.socket = context.wrap_socket(server.socket, server_side=True)
        return servers.enter_context(running(server))

    def serve(chain, proxy=None, proxy_chain=GOOD):
        repository = start(Repository(), chain)
        repository.url = repository.url.replace("http:", "https:")
        repository.will(page(record("a")))
        repository.tunnels = []
        if proxy:
            tunnel = ThreadingHTTPServer(("127.0.0.1", 0), Tunnel)
            tunnel.target, tunnel.asked = repository.server_address, repository.tunnels
            tunnel.handle_error = repository.handle_error
            start(tunnel, proxy_chain if proxy == "https" else None)
            monkeypatch.setenv("https_proxy", f"{proxy}://127.0.0.1:{tunnel.server_port}")
            for name in ("no_proxy", "NO_PROXY"):
                monkeypatch.delenv(name, raising=False)
        return repository

    with ExitStack() as servers:
        yield serve


def publish(server):
    server.will(Http(status=204))
    with closing(GraphStore(server.url, None, 30, print)) as store:
        return store.delete("urn:graph")


routes = pytest.mark.parametrize("proxy", [None, "http", "https"])


@routes
def test_a_chain_without_key_identifiers_is_accepted(serve, harvest, proxy):
    server = serve(GOOD, proxy)
    harvest(url=server.url)
    assert titles(harvest.store) == {"a": "A"}
    assert publish(server)
    assert server.sent("graph") == ["urn:graph"]
    assert len(server.tunnels) == (2 if proxy else 0)
    with pytest.raises(requests.ConnectionError, match=r"Missing \w+ Key Identifier"):
        requests.get(server.url, timeout=30)


@routes
@pytest.mark.parametrize("reason", BAD)
def test_a_bad_certificate_has_its_own_remedy_and_no_second_try(serve, harvest, waits, proxy, reason):
    server = serve(BAD[reason], proxy)
    with pytest.raises(DalodError) as raised:
        publish(server)
    for said in (harvest(url=server.url, status=2), str(raised.value)):
        assert "certificate cannot be verified" in said
        assert reason in said
        assert "REQUESTS_CA_BUNDLE" in said
        assert "Check that" not in said
    assert (waits, server.asked) == ([], [])


@pytest.mark.parametrize("reason", BAD)
def test_a_proxys_own_certificate_is_verified(serve, harvest, waits, reason):
    server = serve(GOOD, "https", BAD[reason])
    said = harvest(url=server.url, status=2)
    assert reason in said
    assert "REQUESTS_CA_BUNDLE" in said
    assert (waits, server.tunnels) == ([], [])


def test_without_a_bundle_only_public_roots_are_trusted(serve, harvest, monkeypatch):
    monkeypatch.delenv("REQUESTS_CA_BUNDLE")
    monkeypatch.delenv("CURL_CA_BUNDLE", raising=False)
    assert "unable to get local issuer" in harvest(url=serve(GOOD).url, status=2)


@pytest.mark.parametrize("name", ["missing.pem", "root.cer"])
def test_a_bundle_that_cannot_be_read_is_named_and_does_not_stop_plain_http(
    serve, repository, harvest, monkeypatch, tmp_path, name
):
    (tmp_path / "root.cer").write_bytes(ROOT[1].public_bytes(Encoding.DER))
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / name))
    assert f"{name}. Set REQUESTS_CA_BUNDLE to a PEM file" in harvest(url=serve(GOOD).url, status=2)
    repository.will(page(record("a")))
    assert "1 added" in harvest()


def test_https_to_a_plain_server_is_no_certificate_error(repository, harvest):
    repository.RequestHandlerClass = lambda connection, *_: (
        connection.recv(4096) and connection.send(b"HTTP/1.0 400")
    )
    assert "Check that the URL" in harvest(url=repository.url.replace("http:", "https:"), status=2)
