import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress

import psutil
import pytest
import requests

from tests.sparql.asking import COUNT, ENDLESS, ask, eventually, rows

PAIRS = "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }"


@pytest.mark.parametrize(
    ("query", "limit", "status", "said"),
    [
        (ENDLESS, {"SPARQL_SECONDS": 0.3}, 503, "time limit of 0.3 s"),
        (PAIRS, {"SPARQL_ANSWER_BYTES": 1 << 20}, 503, "size limit of 1 MB"),
        pytest.param(
            PAIRS + " ORDER BY ?c",
            {"SPARQL_MEGABYTES": 50},
            503,
            "memory limit of 50 MB",
            marks=pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits memory"),
        ),
        ("ASK " + "{" * 100_000 + "}" * 100_000, {}, 400, "too deeply nested"),
    ],
    ids=["time", "size", "memory", "depth"],
)
def test_a_query_is_stopped_and_the_next_is_answered(client, query, limit, status, said):
    client.application.config.update(limit)
    answer = ask(client, query)
    assert (answer.status_code, said in answer.text) == (status, True), answer.text[:200]
    client.application.config["SPARQL_SECONDS"] = 30
    assert rows(ask(client, COUNT)) == [("47",)]


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


@pytest.fixture
def server(demo):
    command = [sys.executable, "-m", "dalod", "serve", "--store", demo.folder, "--port", "0"]
    with subprocess.Popen([*command, "--query-seconds", "600"], stdout=subprocess.PIPE, text=True) as process:
        try:
            yield psutil.Process(process.pid), re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.kill()


def get(url, query):
    return requests.get(url + "sparql", {"query": query}, timeout=60)


def test_a_worker_is_used_again_replaced_if_it_dies_and_ends_with_the_server(server):
    process, url = server
    assert get(url, COUNT).ok
    (worker,) = process.children()
    assert [get(url, query).status_code for query in ("?", COUNT)] == [400, 200]
    assert process.children() == [worker]
    worker.kill()
    eventually(lambda: has_ended(worker) and (not worker.is_running() or worker.num_threads() == 1))
    assert get(url, COUNT).ok
    (worker,) = process.children()
    process.kill()
    assert eventually(lambda: has_ended(worker))


def test_slow_queries_leave_room_for_pages_and_do_not_outlive_a_killed_server(server):
    process, url = server
    with ThreadPoolExecutor(9) as threads:
        try:
            finished = as_completed([threads.submit(get, url, ENDLESS) for _ in range(9)])
            turned_away = [next(finished).result() for _ in range(3)]
            assert [(each.status_code, each.headers["Retry-After"]) for each in turned_away] == [
                (503, "5")
            ] * 3
            assert requests.get(url, timeout=60).ok
            eventually(lambda: [each.cpu_times().user > 0.4 for each in process.children()] == [True, True])
            workers = process.children()
        finally:
            process.kill()
    assert eventually(lambda: all(map(has_ended, workers)))
