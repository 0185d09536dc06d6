"""The provider's lists: dates, sets and resumption tokens."""

import pytest
from lxml import etree
from sickle import Sickle
from sickle.oaiexceptions import NoRecordsMatch

from dalod.oai.provider import verbs
from dalod.oai.provider.formats import FORMATS
from dalod.store import loader
from dalod.web.app import create_app
from tests.oai.reading import NAMESPACES, code, texts
from tests.oai.servers import serving
from tests.store.stores import pots


@pytest.fixture
def put(load, tmp_path):
    def put(ids, title="Pot", **options):
        load(*pots(tmp_path, *([id, f"{title} {id}"] for id in ids)), **options)

    return put


@pytest.fixture
def pages(ask, monkeypatch):
    """The replies of one list of headers, three at a time."""
    monkeypatch.setattr(verbs, "HEADERS_PER_PAGE", 3)

    def pages(**arguments):
        reply = ask(verb="ListIdentifiers", metadataPrefix="oai_dc", **arguments)
        yield reply
        while token := "".join(texts(reply, "resumptionToken")):
            reply = ask(verb="ListIdentifiers", resumptionToken=token)
            assert code(reply) is None
            yield reply

    return pages


def ids(*replies):
    return "".join(each.rpartition(":")[2] for reply in replies for each in texts(reply, "identifier"))


def test_from_and_until_are_inclusive_at_both_granularities(put, pages, clock):
    stamps = ["01T23:59:59", "02T00:00:00", "02T12:00:00", "02T12:00:00", "02T23:59:59", "03T00:00:00"]
    stamps = dict(zip("abcdef", (f"2020-01-{stamp}Z" for stamp in stamps), strict=True))
    for id, clock.now in stamps.items():
        put(id)
    seconds = [*stamps.values(), "2020-01-02T11:59:59Z", "2020-01-02T12:00:01Z"]
    for bounds in (seconds, ["2019-12-31", "2020-01-01", "2020-01-02", "2020-01-03", "2020-01-04"]):
        size = len(bounds[0])
        for start in bounds:
            assert ids(*pages(from_=start)) == "".join(id for id in stamps if stamps[id][:size] >= start)
            assert ids(*pages(until=start)) == "".join(id for id in stamps if stamps[id][:size] <= start)
            for end in (end for end in bounds if end >= start):
                expected = "".join(id for id in stamps if start <= stamps[id][:size] <= end)
                assert ids(*pages(from_=start, until=end)) == expected


@pytest.mark.parametrize(("all", "cursors"), [("abc", []), ("abcd", [0, 3]), ("abcdefghi", [0, 3, 6])])
def test_equal_datestamps_are_paged_once_each_and_the_last_token_is_empty(put, pages, all, cursors):
    put(all)
    replies = list(pages())
    assert ids(*replies) == all
    tokens = [token for reply in replies for token in reply.iterfind(".//resumptionToken", NAMESPACES)]
    assert [int(token.get("cursor")) for token in tokens] == cursors
    assert [bool(token.text) for token in tokens] == [cursor != cursors[-1] for cursor in cursors]


def test_a_token_keeps_its_set_and_dates(put, pages, clock):
    put("ab")
    clock.now = "2020-02-02T00:00:00Z"
    for ours, theirs in (("cd", "uv"), ("efg", "wx"), ("hi", "yz")):
        put(ours)
        put(theirs, collection="others")
    clock.now = "2020-03-03T00:00:00Z"
    put("j")
    assert ids(*pages(set="pots", from_="2020-02-02", until="2020-02-02")) == "cdefghi"


def test_a_token_can_be_used_again_but_not_altered(put, pages, ask, clock):
    put("abcdefg")
    first, second, _ = pages()
    [token] = texts(first, "resumptionToken")
    assert etree.tostring(ask(verb="ListIdentifiers", resumptionToken=token)) == etree.tostring(second)
    for altered in (token[:-1], token.replace(".0.", ".1.", 1)):
        assert code(ask(verb="ListIdentifiers", resumptionToken=altered)) == "badResumptionToken"


@pytest.mark.parametrize("later", ["2020-01-01T00:00:00Z", "2020-06-06T00:00:00Z"])
def test_a_load_in_mid_harvest_neither_skips_nor_repeats(put, pages, clock, later):
    put("abcdefgh")
    harvest = pages()
    first, clock.now = next(harvest), later
    # Sent and unsent records are changed, withdrawn and reordered, and one is new.
    put("zhgfca", title="Changed", replace=True)
    rest = list(harvest)
    assert ids(first, *rest) == "abcdefghz"
    assert [len(texts(reply, "header[@status]")) for reply in rest] == [2, 0]
    assert ids(*pages(from_=texts(first, "responseDate")[0])).startswith("abc")


def test_a_token_leads_to_no_error_when_the_rest_has_moved_past_until(put, pages, clock):
    put("abcde")
    harvest = pages(until="2020-01-01")
    first, clock.now = next(harvest), "2020-06-06T00:00:00Z"
    put("de", title="Changed")
    assert ids(first, *harvest) == "abcd"


def test_a_load_that_began_before_a_harvest_is_in_the_next_one(put, pages, load, clock, tmp_path):
    put("a")
    list(pages())
    source, mapping = pots(tmp_path, ["b", "Late"])
    with load.store.write() as writing:
        loader.load(writing, (str(source),), mapping, False, {})
        clock.now = "2020-01-01T00:05:00Z"
        [during] = pages()
    assert (ids(during), ids(*pages(from_=texts(during, "responseDate")[0]))) == ("a", "b")


def test_no_page_reads_a_table_from_its_start_or_sorts(put, load):
    put(map(str, range(100)))
    with load.store.read() as view:
        statements = []
        answer = verbs.Provider(view, verbs.ProviderInfo("", "", "")).answer
        view.db.set_trace_callback(statements.append)
        arguments = {"metadataPrefix": "oai_dc", "set": "pots", "from": "2000-01-01", "until": "9999-01-01"}
        [token] = texts(
            etree.fromstring(answer([("verb", "ListRecords"), *arguments.items()])), "resumptionToken"
        )
        answer([("verb", "ListRecords"), ("resumptionToken", token)])
        view.db.set_trace_callback(None)
        steps = [row[3] for each in statements for row in view.db.execute(f"EXPLAIN QUERY PLAN {each}")]
    assert any(step.startswith("SEARCH records") for step in steps)
    assert {step for step in steps if "SCAN" in step or "TEMP" in step} <= {"SCAN collections"}


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_sickle_harvests_with_every_verb(put, load, method):
    numbers = [str(number) for number in range(95)]
    put(numbers, collection="瓷器")
    put(numbers[1:], collection="瓷器", replace=True)
    put("x")
    with serving(create_app(load.store)) as url:
        client = Sickle(url, http_method=method, timeout=60)
        assert client.Identify().deletedRecord == "persistent"
        assert [each.metadataPrefix for each in client.ListMetadataFormats()] == list(FORMATS)
        spec = {each.setName: each.setSpec for each in client.ListSets()}["瓷器"]
        identifiers = [each.identifier for each in client.ListIdentifiers(metadataPrefix="oai_dc", set=spec)]
        for prefix, element in (("oai_dc", "title"), ("dacatalog", "Title"), ("cdwalite", "title")):
            gone, *live = client.ListRecords(metadataPrefix=prefix, set=spec)
            assert [each.header.identifier for each in (gone, *live)] == identifiers
            assert gone.deleted
            assert [each.metadata[element] for each in live] == [[f"Pot {number}"] for number in numbers[1:]]
        assert client.GetRecord(identifier=identifiers[7], metadataPrefix="oai_dc").metadata["title"] == [
            "Pot 7"
        ]
        with pytest.raises(NoRecordsMatch):
            client.ListRecords(metadataPrefix="oai_dc", until="2000-01-01")
