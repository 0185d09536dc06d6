import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest

from dalod.store.folder import StoreFolder
from dalod.web.app import create_app
from dalod.web.demo import load_demo


@pytest.fixture(scope="package")
def demo(tmp_path_factory):
    """The store of `dalod demo`. No test changes it."""
    store = StoreFolder(tmp_path_factory.mktemp("demo"))
    load_demo(store, "https://example.org/")
    return store


@pytest.fixture(scope="package")
def demo_app(demo):
    return create_app(demo)


@pytest.fixture
def client(demo_app):
    """Tests share the application, for its workers, and may change its limits."""
    before = dict(demo_app.config)
    yield demo_app.test_client()
    demo_app.config.update(before)


@pytest.fixture
def recorder():
    """A loopback server that keeps each request in `seen`, and answers as `reply` says."""
    state = SimpleNamespace(seen=[], reply=lambda request: (204, {}))

    class Handler(BaseHTTPRequestHandler):
        def answer(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            request = SimpleNamespace(method=self.command, path=self.path, headers=self.headers, body=body)
            state.seen.append(request)
            if reply := state.reply(request):
                self.send_response(reply[0])
                for name, value in {"Content-Length": "0", **reply[1]}.items():
                    self.send_header(name, value)
                self.end_headers()

        do_GET = do_POST = do_PUT = do_DELETE = answer

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        state.url = f"http://127.0.0.1:{server.server_port}/"
        yield state
        server.shutdown()
