"""The provider's replies, by the OAI-PMH 2.0 specification. `ask` validates each one."""

import re

import pytest
from lxml import etree

import dalod
from dalod.store import maintenance
from dalod.web.app import create_app
from tests.oai.reading import NAMESPACES, code, texts
from tests.records import children
from tests.store.stores import pots

PREFIXES = ("oai_dc", "dacatalog", "cdwalite")
BOWL, CUP = "oai:museum.example:pots:1", "oai:museum.example:pots:2"


@pytest.fixture
def stocked(load, tmp_path, clock):
    """A bowl, and the tombstone of a cup."""
    bowl = ["1", "青花 <碗> & 蓋", "陳", "1900", "3", "SECRET-SHELF"]
    load(*pots(tmp_path, bowl, ["2", "Cup"]), base="https://museum.example/")
    clock.now = "2020-02-02T10:00:00Z"
    load(*pots(tmp_path, bowl), replace=True)


def test_identify(stocked, ask):
    reply = ask(verb="Identify")
    about = children(reply.find("Identify", NAMESPACES))
    assert about.pop("description")
    assert about == {
        "repositoryname": ["dalod"],
        "baseurl": ["http://localhost/oai"],
        "protocolversion": ["2.0"],
        "adminemail": ["nobody@example.invalid"],
        "earliestdatestamp": ["2020-01-01T00:00:00Z"],
        "deletedrecord": ["persistent"],
        "granularity": ["YYYY-MM-DDThh:mm:ssZ"],
    }
    assert texts(reply, "responseDate") == ["2020-02-02T10:00:00Z"]
    assert texts(reply, "{*}sampleIdentifier") == [BOWL]


def test_identify_gives_the_servers_settings_and_the_address_before_a_proxy(stocked, load):
    app = create_app(load.store)
    app.config.update(SITE_NAME="陶 & 瓷", ADMIN_EMAIL="a@museum.example")
    headers = {"X-Forwarded-Proto": "https", "X-Forwarded-Host": "museum.example"}
    reply = etree.fromstring(app.test_client().get("/oai?verb=Identify", headers=headers).data)
    found = [texts(reply, name)[0] for name in ("repositoryName", "adminEmail", "baseURL")]
    assert found == ["陶 & 瓷", "a@museum.example", "https://museum.example/oai"]


def test_each_verb_answers_post_as_it_does_get_and_shows_nothing_private(stocked, ask):
    requests = [{"verb": verb} for verb in ("Identify", "ListSets", "ListMetadataFormats")]
    for prefix in PREFIXES:
        requests += [{"verb": verb, "metadataPrefix": prefix} for verb in ("ListIdentifiers", "ListRecords")]
        requests += [{"verb": "GetRecord", "metadataPrefix": prefix, "identifier": id} for id in (BOWL, CUP)]
    for request in requests:
        reply = ask(**request)
        assert reply.find(request["verb"], NAMESPACES) is not None
        assert dict(reply.find("request", NAMESPACES).attrib) == request
        assert etree.tostring(ask(method="POST", **request)) == etree.tostring(reply)
        assert b"SECRET" not in etree.tostring(reply)


def test_a_private_id_is_in_no_identifier(load, ask, tmp_path):
    source, mapping = pots(tmp_path, ["SECRET-1", "Bowl"])
    mapping.write_text(mapping.read_text().replace("fields:\n", "fields:\n  n: {private: true}\n"))
    load(source, mapping)
    replies = [ask(verb="Identify"), *(ask(verb="ListRecords", metadataPrefix=each) for each in PREFIXES)]
    assert [(code(each), b"SECRET" in etree.tostring(each)) for each in replies] == [(None, False)] * 4
    guess = "oai:example.org:pots:SECRET-1"
    assert code(ask(verb="GetRecord", metadataPrefix="oai_dc", identifier=guess)) == "idDoesNotExist"


@pytest.mark.parametrize(("prefix", "format"), list(zip(PREFIXES, ("dc", *PREFIXES[1:]), strict=True)))
def test_metadata_is_what_convert_writes_in_the_declared_namespace(stocked, ask, tmp_path, prefix, format):
    def outline(root):
        return [(etree.QName(each).localname, (each.text or "").strip()) for each in root.iter()]

    output = tmp_path / "converted.xml"
    source, mapping = tmp_path / "records.csv", tmp_path / "own.yaml"
    dalod.convert(source, mapping, to=format, output=output, base="https://museum.example/")
    [metadata] = ask(verb="GetRecord", metadataPrefix=prefix, identifier=BOWL).find(".//metadata", NAMESPACES)
    assert outline(metadata) == outline(etree.parse(output).getroot()[0])
    listed = ask(verb="ListMetadataFormats", identifier=BOWL)
    assert texts(listed, "metadataPrefix") == list(PREFIXES)
    declared = [texts(listed, name)[PREFIXES.index(prefix)] for name in ("metadataNamespace", "schema")]
    assert metadata.get("{http://www.w3.org/2001/XMLSchema-instance}schemaLocation").split() == declared
    assert etree.QName(metadata).namespace == declared[0]


def test_the_server_has_the_dacatalog_schema_that_it_names(stocked, ask, load):
    address = texts(ask(verb="ListMetadataFormats"), "schema")[1]
    served = etree.fromstring(create_app(load.store).test_client().get(address).data)
    assert served.get("targetNamespace") == "https://w3id.org/dalod/dacatalog/"


def test_a_record_is_the_same_on_another_day(stocked, ask, clock):
    def record():
        reply = ask(verb="GetRecord", metadataPrefix="dacatalog", identifier=BOWL)
        return etree.tostring(reply.find(".//record", NAMESPACES))

    before, clock.now = record(), "2021-01-01T00:00:00Z"
    assert record() == before
    assert b'GenDate="2020-01-01"' in before


def test_deletions_persist_after_removal_and_rebuilding(stocked, ask, load, clock):
    clock.now = "2020-03-03T00:00:00Z"
    maintenance.remove(load.store, "pots")
    maintenance.rebuild(load.store)
    reply = ask(verb="ListRecords", metadataPrefix="oai_dc", set="pots")
    assert texts(reply, "header[@status='deleted']/identifier") == [BOWL, CUP]
    assert texts(reply, "datestamp") == ["2020-03-03T00:00:00Z", "2020-02-02T10:00:00Z"]
    assert texts(reply, "metadata") == []


def test_any_names_give_ascii_sets_and_identifiers_that_lead_back(load, ask, tmp_path):
    names, ids = (
        ["瓷器", "瓷 器", "a:b", "~E7", "pots"],
        ["甲/1", "a b", "50%", "%41", "x#?&+=", "..", "~", "<'\">"],
    )
    for name in names:
        load(*pots(tmp_path, *([id, f"{name} {id}"] for id in ids)), collection=name)
    sets = ask(verb="ListSets")
    assert texts(sets, "setName") == names
    for name, spec in zip(names, texts(sets, "setSpec"), strict=True):
        # A colon would make it part of another set.
        assert re.fullmatch(r"[A-Za-z0-9_.!~*'()-]+", spec)
        listed = ask(verb="ListIdentifiers", metadataPrefix="oai_dc", set=spec)
        assert texts(listed, "setSpec") == [spec] * len(ids)
        for id, identifier in zip(ids, texts(listed, "identifier"), strict=True):
            reply = ask(verb="GetRecord", metadataPrefix="oai_dc", identifier=identifier)
            assert texts(reply, "{*}title") == [f"{name} {id}"]
            assert reply.find("request", NAMESPACES).get("identifier") == identifier


def test_items_of_rdf_from_elsewhere_can_be_fetched(load, ask, tmp_path):
    source = tmp_path / "other.ttl"
    source.write_text('<https://other.example/圖#1> <http://purl.org/dc/terms/title> "Map"@en .', "utf-8")
    load(source, base="urn:museum:")
    [identifier] = texts(ask(verb="Identify"), "{*}sampleIdentifier")
    for prefix in PREFIXES:
        assert b">Map<" in etree.tostring(ask(verb="GetRecord", metadataPrefix=prefix, identifier=identifier))


LIST = "verb=ListRecords&metadataPrefix=oai_dc"
ERRORS = {
    "badVerb": ["x=1", "verb=", "verb=identify", "verb=Identify&verb=Identify", "verb=%00%FF"],
    "badArgument": [
        *("verb=Identify&set=a", "verb=ListRecords", "verb=GetRecord&metadataPrefix=oai_dc"),
        *(f"verb=GetRecord&identifier={BOWL}", "verb=ListRecords&metadataPrefix=", f"{LIST}&%01=1"),
        *(f"{LIST}&metadataPrefix=oai_dc", f"{LIST}&resumptionToken=x", f"{LIST}&set=%E7%93%B7"),
        *(f"{LIST}&from=2020", f"{LIST}&from=2020-02-30", f"{LIST}&until=2020-01-01T00:00:00"),
        *(f"{LIST}&from=2020-01-01T00:00:00%2B08:00", f"{LIST}&from=2020-01-02&until=2020-01-01"),
        *(f"{LIST}&from=2020-01-01&until=2020-01-02T00:00:00Z", f"{LIST}&from=0000-01-01"),
    ],
    "badResumptionToken": [
        f"verb={verb}&resumptionToken={token}"
        for verb in ("ListRecords", "ListIdentifiers", "ListSets")
        for token in ("junk", "", "%00%22%3C", "oai_dc.0.0.0.1.0.00000000")
    ],
    "cannotDisseminateFormat": [
        "verb=ListRecords&metadataPrefix=marc",
        "verb=ListIdentifiers&metadataPrefix=marc",
        f"verb=GetRecord&metadataPrefix=marc&identifier={BOWL}",
    ],
    "idDoesNotExist": [
        f"{verb}&identifier={identifier}"
        for verb in ("verb=GetRecord&metadataPrefix=oai_dc", "verb=ListMetadataFormats")
        for identifier in (
            f"{BOWL}0",
            "oai:other.example:pots:1",
            "invalid%22id",
            "%00",
            "%25",
            "a://[",
            "%FF",
        )
    ],
    "noRecordsMatch": [f"{LIST}&set=none", f"{LIST}&from=2030-01-01", f"{LIST}&until=0001-01-01"],
    "noMetadataFormats": [f"verb=ListMetadataFormats&identifier={CUP}"],
}


@pytest.mark.parametrize("expected", ERRORS)
def test_errors(stocked, ask, expected):
    for query in ERRORS[expected]:
        for method in ("GET", "POST"):
            reply = ask(query, method)
            assert code(reply) == expected, query
            assert re.search(r"[a-z]\b.*\. .*[一-龥]", texts(reply, "error")[0])
            echo = reply.find("request", NAMESPACES).attrib
            assert bool(echo) == (expected not in ("badVerb", "badArgument"))


def test_a_store_without_collections_has_no_set_hierarchy(load, ask):
    with load.store.write(create=True) as writing:
        writing.put_setting("base", "https://museum.example/")
    assert [code(ask(query)) for query in ("verb=ListSets", f"{LIST}&set=a", LIST, "verb=Identify")] == [
        *("noSetHierarchy", "noSetHierarchy", "noRecordsMatch", None)
    ]


def test_a_long_post_is_a_bad_argument(stocked, ask):
    assert code(ask("verb=ListMetadataFormats&identifier=" + "x" * 100_000, "POST")) == "badArgument"


def test_a_store_that_cannot_be_read_asks_harvesters_to_come_back(stocked, load):
    client = create_app(load.store).test_client()
    load.store.file.unlink()
    response = client.get("/oai?verb=Identify")
    assert (response.status_code, response.headers["Retry-After"]) == (503, "60")
    assert str(load.store.folder) not in response.text
