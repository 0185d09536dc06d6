"""No private value leaves by any route."""

import copy
import html
import json
from urllib.parse import quote, unquote, urlsplit

import lxml.html
import pytest

from dalod.store.folder import StoreFolder
from tests.records import WORKED_EXAMPLES, write_json
from tests.site.visiting import BASE, Visitor, load_into, total

MEDIA_TYPES = ("text/html", "text/turtle", "application/ld+json")
OAI_FORMATS = ("oai_dc", "dacatalog", "cdwalite")
EVERYTHING = "SELECT * { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }"


@pytest.fixture
def private(tmp_path):
    """A visitor to the worked examples that have private fields, and those fields' values."""
    store, secrets = StoreFolder(tmp_path / "store"), ["77001", "密件日期", "77002", "核對員丙"]
    for name in ("hsiao-clippings", "nmh-papercuts"):
        case = json.loads((WORKED_EXAMPLES / name / "expected.json").read_text("utf-8"))
        assert case["private"]
        secrets += case["private"]
        load_into(store, WORKED_EXAMPLES / name / case["source"], name, base=BASE)
    records = json.loads((WORKED_EXAMPLES / "nmh-papercuts/records.json").read_text("utf-8"))
    # A withdrawn record leaves its id behind, and findings are about private fields too.
    withdrawn, faulty = copy.deepcopy(records)
    withdrawn["入藏"]["藏品登錄資料"]["登錄號"], withdrawn["建檔紀錄"]["核對人"] = "77002", "核對員丙"
    faulty["入藏"]["藏品登錄資料"]["登錄號"], faulty["異動紀錄"]["註銷"] = "77001", {"註銷日期": "密件日期"}
    assert load_into(store, write_json(tmp_path, withdrawn), "nmh-papercuts", shapes=["basic"]).added == 1
    last = load_into(store, write_json(tmp_path, *records, faulty), "nmh-papercuts", replace=True)
    assert last.withdrawn == 1
    assert any("註銷日期" in cause.message.zh for cause in last.report.causes())
    return Visitor(store), secrets


def crawl(visitor):
    """Each link within the site, in both languages and as RDF. Of searches, those with one condition."""
    waiting, seen = ["/"], {"/"}
    for path in waiting:
        for media_type in MEDIA_TYPES[: 1 if path.startswith(("/search", "/advanced", "/sparql")) else None]:
            yield visitor.client.get(path, headers={"Accept": media_type, "Accept-Language": "zh"})
        yield (response := visitor.client.get(path))
        if response.mimetype == "text/html":
            links = set(lxml.html.fromstring(response.text).xpath("//@href")) - seen
            seen |= links
            waiting += sorted(link for link in links if link[0] == "/" and "&" not in link)


def harvest(visitor):
    """Every verb, for every record and tombstone."""
    get = visitor.client.get
    yield from (get(f"/oai?verb={verb}") for verb in ("Identify", "ListSets", "ListMetadataFormats"))
    yield get("/oai/dacatalog.xsd")
    for prefix in OAI_FORMATS:
        yield (listed := get(f"/oai?verb=ListIdentifiers&metadataPrefix={prefix}"))
        yield (records := get(f"/oai?verb=ListRecords&metadataPrefix={prefix}"))
        assert "蟠桃仙子" in records.text
        assert 'status="deleted"' in records.text
        for identifier in lxml.html.fromstring(listed.data).xpath("//identifier/text()"):
            yield get(f"/oai?verb=GetRecord&metadataPrefix={prefix}&identifier={quote(identifier)}")


def query(visitor):
    results = {"Accept": "application/sparql-results+json"}
    yield (dump := visitor.client.post("/sparql", data={"query": EVERYTHING}, headers=results))
    assert "蟠桃仙子" in {row["o"]["value"] for row in json.loads(dump.text)["results"]["bindings"]}
    for iri in {row["s"]["value"] for row in json.loads(dump.text)["results"]["bindings"]}:
        for media_type in MEDIA_TYPES if "/item/" in iri else MEDIA_TYPES[:1]:
            yield visitor.client.get("/resource", query_string={"iri": iri}, headers={"Accept": media_type})


def index(visitor):
    """What search engines and map programs read."""
    get = visitor.client.get
    yield from map(get, ("/robots.txt", "/search?format=geojson", "/search?view=map"))
    yield (sitemap := get("/sitemap.xml"))
    yield from map(get, lxml.html.fromstring(sitemap.data).xpath("//loc/text()"))


def leaks(secrets, text):
    plain = unquote(html.unescape(text))
    return [secret for secret in secrets if secret in plain or json.dumps(secret)[1:-1] in plain]


def test_no_route_gives_a_private_value(private, cli, tmp_path):
    visitor, secrets = private
    routes, answered = visitor.app.url_map.bind("localhost"), set()
    for response in (*crawl(visitor), *harvest(visitor), *query(visitor), *index(visitor)):
        address = response.request.url
        assert leaks(secrets, f"{address}\n{response.headers}\n{response.text}") == [], address
        if response.status_code == 200 and routes.test(path := urlsplit(address).path):
            answered.add(routes.match(path, return_rule=True)[0].rule)
    # test_held_back.py walks the routes of pictures and of the logo.
    elsewhere = ("/manage", "/_iiif/", "/_site/")
    public = {rule.rule for rule in visitor.app.url_map.iter_rules() if not rule.rule.startswith(elsewhere)}
    assert public - answered == set(), "Walk this route too."

    # A page repeats what was asked for, so here it is the answer that must tell nothing.
    boxes = [box.name for box in visitor.open("/advanced").xpath("//input") if box.name not in ("from", "to")]
    for secret in secrets:
        assert {total(visitor.search(**{name: secret})) for name in (*boxes, "kind", "category")} == {0}, (
            secret
        )
        visitor.open(f"/nmh-papercuts/item/{quote(secret)}", 404)

    formats = "dc,dacatalog,cdwalite,turtle,ntriples,jsonld,rdfxml"
    cli("export", "--store", visitor.store.folder, "--to", formats, "-o", tmp_path / "out")
    cli("export", "--store", visitor.store.folder, "--to", "dc", "-o", tmp_path / "out/each")
    files = [path for path in (tmp_path / "out").rglob("*") if path.is_file()]
    assert len(files) > len(formats.split(","))
    for path in files:
        assert leaks(secrets, path.name + path.read_text("utf-8")) == [], path.name
