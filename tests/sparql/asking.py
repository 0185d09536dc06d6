"""What the SPARQL tests share."""

import time

COUNT = "SELECT (COUNT(*) AS ?n) { ?item a dalod:Item }"
ENDLESS = "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }"


def ask(client, query, accept=None, **parameters):
    return client.post(
        "/sparql", data={"query": query, **parameters}, headers={"Accept": accept} if accept else {}
    )


def rows(response):
    assert response.status_code == 200, response.text
    names = response.json["head"]["vars"]
    found = response.json["results"]["bindings"]
    return [tuple(row.get(name, {}).get("value") for name in names) for row in found]


def eventually(condition):
    deadline = time.monotonic() + 60
    while not (found := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return found
