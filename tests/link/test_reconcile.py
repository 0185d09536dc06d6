import json

import pytest
from jsonschema import Draft7Validator
from referencing import Registry
from referencing.jsonschema import DRAFT7

from dalod.authority.service import reconcile
from dalod.store.folder import StoreFolder
from tests.link.catalogue import serving, write_catalogue
from tests.site.visiting import BASE, Visitor, load_into, load_things


def load(folder, *makers, **options):
    write_catalogue(folder, *makers)
    store = StoreFolder(folder / "store")
    load_into(store, folder / "records.csv", str(folder / "mapping.yaml"), base=BASE, **options)
    return store


@pytest.fixture(scope="module")
def visitor(tmp_path_factory):
    makers = ("王翬", "王明 [P3]", "王明 [P4]", "Turner, Joseph Mallord William")
    return Visitor(load(tmp_path_factory.mktemp("reconcile"), *makers))


def ask(visitor, query, **options):
    reply = visitor.client.post(
        "/reconcile", data={"queries": json.dumps({"q": {"query": query, **options}})}
    )
    return [(each["id"], each["match"]) for each in reply.json["q"]["result"] if each["score"] > 50]


def test_replies_are_valid_by_the_schemas(visitor, shared):
    schemas = {
        path.stem: json.loads(path.read_text("utf-8"))
        for path in (shared / "schemas/reconciliation").glob("*.json")
    }
    registry = Registry().with_resource(schemas["type"]["$id"], DRAFT7.create_resource(schemas["type"]))
    queries = json.dumps({"a": {"query": "王明"}, "b": {"properties": [{"pid": "x", "v": 1}]}})
    for schema, path, parameters in [
        ("manifest", "/reconcile", {}),
        ("reconciliation-result-batch", "/reconcile", {"queries": queries}),
        ("suggest-entities-response", "/_site/reconcile/suggest", {"prefix": "王"}),
    ]:
        reply = visitor.client.get(path, query_string=parameters)
        Draft7Validator(schemas[schema], registry=registry).validate(reply.json)
        assert reply.headers["Access-Control-Allow-Origin"] == "*"
    assert len(reply.json["result"]) == 3
    assert visitor.client.options("/reconcile").headers["Access-Control-Allow-Origin"] == "*"


def test_only_a_sure_and_unique_candidate_is_a_match(visitor):
    assert ask(visitor, "王翚") == ask(visitor, "石谷") == [("people/007", True)]
    assert ask(visitor, "王明") == [("people/P3", False), ("people/P4", False)]
    assert ask(visitor, "王明", limit=1) == [("people/P3", False)]
    assert ask(visitor, "J. M. W. Turner") == [("people/7", False)]
    assert ask(visitor, "7") == []


def test_a_type_narrows_the_search(visitor):
    assert ask(visitor, "王翬", type="agent") == ask(visitor, "王翬", type=["authority/people"]) != []
    assert ask(visitor, "王翬", type="place") == []


@pytest.mark.parametrize(
    "queries",
    [
        "",
        "[",
        "[]",
        '{"q": 1}',
        '{"q": {}}',
        '{"q": {"query": "a", "limit": "x"}}',
        '{"q": {"query": "a", "type": 1}}',
        json.dumps({number: {"query": "a"} for number in range(51)}),
    ],
)
def test_a_bad_batch_is_refused(visitor, queries):
    reply = visitor.client.post("/reconcile", data={"queries": queries})
    assert (reply.status_code, reply.json["status"]) == (400, "error")


def test_the_manifests_addresses_answer(visitor):
    manifest = visitor.client.get("/reconcile").json
    preview, view = (
        visitor.client.get(manifest[key]["url"].replace("{{id}}", "people/007"))
        for key in ("preview", "view")
    )
    assert "王翬" in preview.text and "SECRET" not in preview.text
    assert view.location == "/authority/people/007"


def test_an_entry_that_only_a_withheld_record_uses_is_not_served(visitor):
    assert ask(visitor, "SECRET Unused") == []
    assert visitor.client.get("/_site/reconcile/suggest?prefix=secret").json == {"result": []}
    assert visitor.client.get("/_site/reconcile/preview?id=people/P5").status_code == 404


def test_an_entry_goes_with_its_last_public_record(tmp_path):
    visitor = Visitor(load(tmp_path, "王翬"))
    assert ask(visitor, "王翬")
    load(tmp_path, "Nobody")
    assert ask(visitor, "王翬") == []


def test_our_own_client_gets_the_entries_iris(visitor):
    with serving(visitor.app) as address:
        found = dict(reconcile(address + "/reconcile", ["清 王翬"], "agent", limit=1))
    assert [each.iri for each in found["清 王翬"]] == [BASE + "authority/people/007"]


def test_a_collection_named_reconcile_keeps_its_page(tmp_path):
    store = StoreFolder(tmp_path / "store")
    load_things(store, {"title": "A jar"}, collection="reconcile")
    visitor = Visitor(store)
    assert "A jar" in visitor.open("/reconcile").text_content()
    assert visitor.client.get("/_site/reconcile").json["versions"] == ["0.2"]
