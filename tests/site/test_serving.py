"""The commands that run the site."""

import os
import socket
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection

from tests.serving import running
from tests.site.visiting import load_things


def get(address, path):
    """The path goes as it is written."""
    connection = HTTPConnection(address.removeprefix("http://"))
    connection.request("GET", path)
    with connection.getresponse() as response:
        return response.status, response.read().decode()


def test_the_demo_needs_nothing_and_leaves_nothing(tmp_path):
    with running("demo", cwd=tmp_path, env=os.environ | {"TMPDIR": str(tmp_path)}) as address:
        assert "47 records in 4 collections" in get(address, "/")[1]
        assert list(tmp_path.iterdir())
    assert list(tmp_path.iterdir()) == []


def test_visitors_see_the_old_state_or_the_new_while_loads_land(visit, serve):
    odd = {"id": "甲//50%", "title": "瓶"}
    store = visit(odd).store
    address = serve(store, "--name", "縣立博物館")
    status, text = get(address, "/things/item/%E7%94%B2%2F%2F50%25")
    assert (status, "<title>瓶 · 縣立博物館</title>" in text) == (200, True)

    def watch(loads):
        seen = set()
        while not loads.done():
            status, text = get(address, "/search")
            seen.add((status, text.count("<h3")))
        return seen

    with ThreadPoolExecutor() as threads:
        loads = threads.submit(lambda: [load_things(store, *[{"title": "碗"}] * count) for count in (5, 10)])
        watchers = [threads.submit(watch, loads) for _ in range(2)]
    loads.result()
    assert set().union(*(each.result() for each in watchers)) <= {(200, 1), (200, 6), (200, 11)}
    assert get(address, "/search")[1].count("<h3") == 11


def test_serve_says_why_it_cannot_start(cli, demo, tmp_path):
    assert "dalod load" in cli("serve", "--store", tmp_path, "--port", 0, status=2).err
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert "another --port" in cli("serve", "--store", demo.store.folder, "--port", port, status=2).err
