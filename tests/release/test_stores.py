"""A release's routes answer as they did, and its stores and backups open whole."""

import io
import json
import pickle
import re
import zipfile
from dataclasses import replace
from urllib.parse import urlsplit

import lxml.html
import pytest
from lxml import etree
from werkzeug.routing import Map, Rule

from tests.release import history
from tests.release.facts import lost, rows, xml_facts
from tests.release.history import PASSWORDS, POTS, SECRET
from tests.release.versions import TODAY
from tests.release.visitor import Visitor, form_values, forms

OAI = "{http://www.openarchives.org/OAI/2.0/}"
ELSEWHERE = replace(TODAY, id_key="another machine's key")
"""Today's code where only the store knows the key of its private ids."""


def test_the_staffs_work_takes_every_route_of_the_release(release, released, legacy, tmp_path):
    routes = released.probe("routes", release.app, release.store, legacy.copy("loaded", tmp_path / "store"))
    rules = Map(
        Rule(pattern, methods=[method], endpoint=(pattern, method)) for pattern, method in routes
    ).bind("")
    answered = [each for each in legacy.exchanges if each.status < 400 and rules.test(each.path, each.method)]
    assert {rules.match(each.path, each.method)[0] for each in answered} == set(map(tuple, routes))


@pytest.fixture(scope="session")
def expected(released, legacy, once):
    """The release's own survey of the edited store."""

    def fill(folder):
        found = survey(released, legacy.copy("edited", folder / "store"), folder / "export")
        assert found["waiting"] and len(found["forms"]) == 6 and str(found["headers"]).count("deleted") == 5
        (folder / "survey").write_bytes(pickle.dumps(found))

    return pickle.loads((once("survey", fill) / "survey").read_bytes())


def test_every_route_answers_and_acts_as_it_did(legacy, expected, tmp_path):
    store = legacy.copy("loaded", tmp_path / "store")
    with ELSEWHERE.serve(store) as address:
        assert history.take_every_route(address) == legacy.exchanges
        assert record_forms(Visitor(address).log_in("rae")) == expected["forms"]
    assert_same_records(expected["export"], export(ELSEWHERE, store, tmp_path / "export"))


def export(version, store, folder):
    version.run(["export", "--store", store, "--to", "dc,dacatalog,cdwalite,turtle", "-o", folder])
    return folder


def assert_same_records(old, new):
    assert lost(old, new) == []
    assert len({len(etree.parse(each / "records.dc.xml").getroot()) for each in (old, new)}) == 1
    assert [file for file in new.iterdir() if SECRET in file.read_text("utf-8")] == []


def ask_oai(visitor, asked):
    """An OAI-PMH reply, without the server's address, whose port differs each time."""
    return etree.fromstring(visitor.get("/oai", params=asked).content.replace(visitor.address.encode(), b""))


def harvest(visitor, verb, prefix):
    """Yield each page of an OAI-PMH list, with the request for it."""
    asked = {"verb": verb, "metadataPrefix": prefix}
    while asked:
        page = ask_oai(visitor, asked)
        yield asked, page
        token = page.findtext(f".//{OAI}resumptionToken")
        asked = token and {"verb": verb, "resumptionToken": token}


def headers(page):
    return [sorted(xml_facts(header)) for header in page.iter(f"{OAI}header")]


def survey(version, store, folder):
    """What a store shows to its administrator, to a harvester and to queries, and its export into `folder`."""
    with version.serve(store) as address:
        staff = {name: Visitor(address).log_in(name, password) for name, password in PASSWORDS.items()}
        ada, public = staff["ada"], Visitor(address)
        pages = [f"/manage/1/records/{serial}" for serial in (1, 2, 3)]
        pages += ["/manage/1", "/manage/1?q=secret", "/manage/log", "/manage/users", "/manage/1/codes"]
        pages += ada.addresses("/manage/2", r"/records/\d+$")
        found = {
            "rights": {
                (name, page): visitor.get(page, status=None).status_code
                for name, visitor in staff.items()
                for page in ("/manage/1", "/manage/log", "/manage/users")
            },
            "forms": record_forms(ada),
            "log": ada.addresses("/manage/log", "/restore$|/undo/"),
            "collections": set(ada.addresses("/manage", r"/manage/\d+$")),
            "pages": {page: shown_values(ada.get(page)) for page in pages},
            "waiting": "dimensions" in staff["rae"].get("/manage/1/specification/review").text,
            "searches": {
                words: set(public.addresses(f"/search?q={words}", "/item/"))
                for words in ("azure", "台南", "青花", "jar", "unfinished", "vault", "flute")
            },
            "headers": [
                each for _, page in harvest(public, "ListIdentifiers", "oai_dc") for each in headers(page)
            ],
        }
    found["users"], found["triples"] = version.run(
        ["user", "list", "--store", store],
        ["query", "SELECT * { GRAPH ?g { ?s ?p ?o } }", "--format", "json", "--store", store],
    )
    return found | {"triples": set(rows(found["triples"])), "export": export(version, store, folder)}


def record_forms(visitor):
    """What the form of each pot and each draft holds, private fields included."""
    pages = visitor.addresses("/manage/1", "/drafts/")
    pages += [f"{record}/edit" for record in visitor.addresses("/manage/1", r"/records/\d+$")]
    return {page: typed_values(visitor.get(page)) for page in pages}


def typed_values(reply):
    """A record form's fields that have values."""
    return {
        pair for form in forms(reply) for pair in form_values(form) if pair[0].startswith("f:") and pair[1]
    }


def shown_values(reply):
    """The values of the pots' history that a page shows, whatever its layout and wording."""
    values = rf"{SECRET}\w+-\d+|\w+ (?:cup|jar|plate|bowl)|\w\w\w?瓷瓶|chipped rim|a slip|earthenware|王小明"
    return set(re.findall(values, " | ".join(lxml.html.fromstring(reply.text).itertext())))


@pytest.mark.parametrize("origin", ["store", "backup"])
def test_nothing_is_lost_and_the_work_goes_on(legacy, expected, tmp_path, origin):
    store = tmp_path / "store"
    if origin == "backup":
        ELSEWHERE.run(["restore", legacy.backup, "--store", store])
    else:
        legacy.copy("edited", store)

    old, new = dict(expected), survey(ELSEWHERE, store, tmp_path / "export")
    assert_same_records(old.pop("export"), new["export"])
    # A backup leaves out the changes to a specification that are not yet applied.
    old["waiting"] = origin == "store"
    # Version 0.1.0 searched only the 15 elements, and so missed the public birthplace of this pot's maker.
    old["searches"] = old["searches"] | {"台南": old["searches"]["台南"] | {"/pots/item/P1"}}
    assert old.pop("triples") - new["triples"] == set()
    for page, values in old.pop("pages").items():
        assert values <= new["pages"][page], page
    assert {key: new[key] for key in old} == old

    with ELSEWHERE.serve(store) as address:
        rae = Visitor(address).log_in("rae")
        rae.save("drafts/1")
        rae.submit(
            "/manage/log?serial=2",
            {"side": "before"},
            action=rae.addresses("/manage/log?serial=2", "/restore$")[0],
        )
        rae.submit(rae.addresses("/manage/1/specification", "/undo/")[0])
        # The release's own shapes still judge the collection.
        rae.save("records/1/edit", {"title": "long " * 10}, status=422)
        assert "Unfinished bowl" in rae.get("/pots/item/P5").text
        assert "Brown jar" in rae.get("/pots/item/P2").text
        assert ("f::shelf", "secret-vault-2") in typed_values(rae.get("/manage/1/records/2/edit"))


def test_a_session_and_a_harvest_go_on_across_the_upgrade(released, legacy, tmp_path):
    store = legacy.copy("edited", tmp_path / "store")
    with released.serve(store) as address:
        visitor = Visitor(address).log_in("rae")
        formats = ask_oai(visitor, {"verb": "ListMetadataFormats"})
        prefixes = [each.text for each in formats.iter(f"{OAI}metadataPrefix")]
        pages = [each for prefix in prefixes for each in harvest(visitor, "ListRecords", prefix)]
    assert any("resumptionToken" in asked for asked, _ in pages)
    with ELSEWHERE.serve(store) as visitor.address:
        assert urlsplit(visitor.get("/manage/log").url).path == "/manage/log"
        for asked, old in pages:
            new = ask_oai(visitor, asked)
            # Today's pages may be of another size, but each starts where the release's did.
            assert headers(new)[0] == headers(old)[0], asked
            for before, now in zip(old.iter(f"{OAI}record"), new.iter(f"{OAI}record"), strict=False):
                assert set(xml_facts(before)) <= set(xml_facts(now)), asked


def test_the_example_queries_give_the_rows_that_they_gave(released, legacy, tmp_path):
    files = sorted(released.checkout.glob("examples/queries/*.rq"))
    selects = [file for file in files if "CONSTRUCT" not in file.read_text("utf-8")]
    old, new = (
        version.run(*(["query", each, "--format", "json", "--store", store] for each in selects))
        for version, store in (
            (released, legacy.copy("edited", tmp_path / "released")),
            (ELSEWHERE, legacy.copy("edited", tmp_path / "store")),
        )
    )
    assert sum(len(json.loads(answer)["results"]["bindings"]) for answer in old) > len(selects)
    for file, before, now in zip(selects, old, new, strict=True):
        assert rows(now) == rows(before), file.name
    ELSEWHERE.run(*(["query", file.stem, "--store", tmp_path / "store"] for file in files))


def test_loading_the_sources_again_keeps_the_edits_and_the_ids(released, legacy, expected, tmp_path):
    store = legacy.copy("edited", tmp_path / "store")
    with released.serve(store) as address:
        mapping = Visitor(address).log_in("rae").get("/manage/1/mapping").content
    zipfile.ZipFile(io.BytesIO(mapping)).extractall(tmp_path / "downloaded")

    pots, *others = ([*each, "--store", store] for each in history.current_loads(released, legacy.folder))
    # The specification was edited in the workbench, so only the downloaded mapping is accepted.
    assert ELSEWHERE.attempt([pots])[0].status == 2
    pots[pots.index(POTS / "mapping.yaml")] = tmp_path / "downloaded/mapping.yaml"
    ELSEWHERE.run(pots, *others, ["rebuild", "--store", store])

    assert_same_records(expected["export"], export(ELSEWHERE, store, tmp_path / "export"))
    with ELSEWHERE.serve(store) as address:
        rae = Visitor(address).log_in("rae")
        assert record_forms(rae) == expected["forms"]
        listed = [each for _, page in harvest(rae, "ListIdentifiers", "oai_dc") for each in headers(page)]
    assert len(listed) == len(expected["headers"])
    # A corrected date or size rightly renews a record's datestamp. The gifts and the tombstones have neither.
    assert [
        each for each in expected["headers"] if re.search("gifts|deleted", str(each)) and each not in listed
    ] == []


def test_a_harvest_that_the_release_began_is_brought_up_to_date(released, legacy, tmp_path):
    repository, store = legacy.copy("edited", tmp_path / "repository"), tmp_path / "store"
    ids = ["query", "SELECT ?id { [] dalod:id ?id }", "--format", "json", "--store", store]
    with released.serve(repository) as address:
        command = ["harvest", f"{address}/oai", "--set", "pots", "--store", store]
        _, old = released.run(command, ids)
        sam = Visitor(address).log_in("sam", PASSWORDS["sam"])
        sam.submit("/manage/1/records/1", action="/manage/1/records/1/delete")
        sam.save("drafts/1")
        _, new = ELSEWHERE.run(command, ids)
    assert sorted(re.findall(r"pots:(P\d)", old)) == ["P1", "P3", "P4", "P6"]
    assert sorted(re.findall(r"pots:(P\d)", new)) == ["P3", "P4", "P5", "P6"]
