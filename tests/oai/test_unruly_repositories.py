"""Tokens, HTTP failures and interruptions."""

import subprocess
import sys
import threading
from itertools import count

import pytest

from dalod.oai.harvester import list_records, single_request
from tests.oai.servers import BEFORE_NOON, Http, Repository, error, page, record
from tests.store.stores import titles

LATER = "2020-06-06T06:06:06Z"
BOTH = {"a": "A", "b": "B"}
FIRST, LAST = page(record("a"), token="t"), page(record("b"), date=LATER)


@pytest.mark.parametrize("token", ["a+b&c=d", "50% /?#:;%2B 瓷", "0"])
def test_a_token_goes_back_as_it_came(repository, harvest, token):
    repository.will(page(record("a"), token=token), LAST)
    harvest()
    assert repository.asked[1] == {"verb": "ListRecords", "resumptionToken": token}


def test_every_character_that_the_protocol_reserves_is_escaped(repository, harvest):
    paths = []
    repository.will(
        page(record("a"), token="/?#=&:; %+,@"), lambda request: paths.append(request.path) or LAST
    )
    harvest()
    assert paths == ["/oai?verb=ListRecords&resumptionToken=%2F%3F%23%3D%26%3A%3B%20%25%2B%2C%40"]


def test_a_token_whose_ampersand_is_not_escaped(repository, harvest):
    pages = (page(record("a"), token="a&b=1"), page(token="a&b=2"), LAST)
    repository.will(*(each.replace("&amp;", "&") for each in pages))
    harvest()
    assert repository.sent("resumptionToken") == [None, "a&b=1", "a&b=2"]
    assert titles(harvest.store) == BOTH


@pytest.mark.parametrize(
    "ending",
    [
        [page(record("b"), token="")],
        [page(record("b"), token="\n  ")],
        [page(token="u"), LAST],
        [page(record("b"), token="t"), page()],
    ],
    ids=["empty token", "blank token", "empty page", "one token for all"],
)
def test_the_ways_in_which_a_list_ends(repository, harvest, ending):
    repository.will(FIRST, *ending)
    harvest()
    assert (len(repository.asked), titles(harvest.store)) == (1 + len(ending), BOTH)


def test_a_loop_keeps_what_came_and_moves_no_date(repository, harvest):
    repository.will(FIRST, page(record("b"), token="u"), FIRST)
    assert "go round in a loop" in harvest(status=1)
    assert (repository.sent("resumptionToken"), titles(harvest.store)) == ([None, "t", "u"], BOTH)
    repository.will(LAST)
    harvest()
    assert repository.asked == [{"verb": "ListRecords", "metadataPrefix": "oai_dc"}]


def test_ever_new_tokens_for_the_same_records_are_a_loop(repository, harvest, monkeypatch):
    monkeypatch.setattr(list_records, "MAX_IDLE_PAGES", 3)
    numbers = count()
    repository.will(lambda _: page(record("a"), token=f"t{next(numbers)}"))
    assert "go round in a loop" in harvest(status=1)


@pytest.mark.parametrize(
    "refusal", [Http(error("badResumptionToken"), 422), error("badArgument")], ids=["422", "200"]
)
def test_an_expired_token_starts_the_list_again_and_keeps_the_first_date(repository, harvest, refusal):
    repository.will(FIRST, refusal, page(record("a"), token="u", date=LATER), LAST)
    assert "Starting its list again" in harvest()
    assert (repository.sent("resumptionToken"), titles(harvest.store)) == ([None, "t", None, "u"], BOTH)
    harvest()
    assert repository.sent("from")[-1] == BEFORE_NOON


def test_tokens_that_always_expire_end_the_harvest(repository, harvest):
    repository.will(
        lambda request: error("badResumptionToken") if "resumptionToken" in request.arguments else FIRST
    )
    assert "keeps refusing its own" in harvest(status=1)
    assert (len(repository.asked), titles(harvest.store)) == (6, {"a": "A"})


def busy(after, status=503, date="Tue, 05 May 2020 12:00:00 GMT"):
    return Http("", status, (("Retry-After", after), ("Date", date)))


@pytest.mark.parametrize(
    ("failure", "seconds"),
    [
        (busy("7"), 7),
        (busy("7", 429), 7),
        (busy("Tue, 05 May 2020 12:01:30 GMT"), 90),
        (busy("Tuesday, 05-May-20 12:01:30 GMT"), 90),
        (busy("Tue May  5 12:01:30 2020"), 90),
        (busy("Tue, 05 May 2020 12:01:30 GMT", date=""), 1),
        (busy("0"), 1),
        (busy("soon"), 60),
        (Http(status=503), 60),
        (Http(status=429), 60),
        (Http(status=502), 1),
        (Http(""), 1),
        (Http(LAST[:-40]), 1),
        (Http(LAST[:-40], headers=(("Content-Length", len(LAST)),)), 1),
        (lambda request: None, 1),
    ],
    ids=count(),
)
def test_a_passing_failure_is_waited_out(repository, harvest, waits, failure, seconds):
    repository.will(FIRST, failure, LAST)
    assert f"Trying again in {seconds} s" in harvest()
    assert (waits, repository.sent("resumptionToken"), titles(harvest.store)) == (
        [seconds],
        [None, "t", "t"],
        BOTH,
    )


@pytest.mark.parametrize(
    ("failure", "pauses", "said"),
    [
        (Http(status=500), [1, 2, 4], "HTTP 500. If the URL is right, run the command again"),
        (Http(status=503), [60, 120, 240], "HTTP 503. If the URL is right, run the command again"),
        (busy("5"), [5] * 10, "asks for a wait of 5 s"),
        (busy("86400"), [], "asks for a wait of 86400 s"),
        (Http(status=403), [], "HTTP 403. Ask the repository's administrator"),
        (Http(status=404), [], "HTTP 404. Check that the URL"),
        (Http("<html>Welcome</html>"), [], "not OAI-PMH. Check that the URL"),
        (Http(status=302, headers=(("Location", "/oai"),)), [], "redirects more than 5 times"),
        (Http(status=302, headers=(("Location", "about:blank"),)), [], "not http or https"),
    ],
    ids=count(),
)
def test_a_lasting_failure_stores_nothing_and_the_next_run_resumes(
    repository, harvest, waits, failure, pauses, said
):
    repository.will(FIRST, failure)
    assert said in harvest(status=2)
    assert waits == pauses
    repository.will(LAST)
    assert "2 added" in harvest()
    assert repository.sent("resumptionToken") == ["t"]


@pytest.mark.parametrize(
    "refusal", [error("badResumptionToken"), error("noRecordsMatch"), page(), Http(status=400)], ids=count()
)
def test_a_saved_token_that_has_expired_starts_the_list_again(repository, harvest, refusal):
    repository.will(FIRST, Http(status=404), refusal, FIRST, LAST)
    harvest(status=2)
    harvest()
    assert (repository.sent("resumptionToken"), titles(harvest.store)) == ([None, "t", "t", None, "t"], BOTH)


def silent(request):
    request.server.ended.wait()


def trickling(request):
    request.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n")
    while not request.server.ended.wait(0.02):
        request.wfile.write(b" ")


@pytest.mark.parametrize("slow", [silent, trickling])
def test_a_slow_reply_is_given_up_and_asked_for_again(repository, harvest, slow):
    repository.will(slow, LAST)
    assert "no whole reply came within 0.5 s (--timeout)" in harvest("--timeout", "0.5")
    assert titles(harvest.store) == {"b": "B"}


def test_a_redirect_is_followed_and_a_huge_reply_refused(repository, harvest, monkeypatch):
    monkeypatch.setattr(single_request, "MAX_REPLY_BYTES", 1 << 20)
    repository.will(Http(status=302, headers=(("Location", "/moved?here=1"),)), LAST, " " * (2 << 20))
    harvest()
    assert repository.sent("here") == [None, "1"]
    assert "larger than 1 MB" in harvest(status=2)


def test_a_server_that_is_down(harvest):
    with Repository() as down:
        down.socket.shutdown(2)
        assert "the connection failed (Connection refused)" in harvest(url=down.url, status=2)
    assert not (harvest.store.folder / ".harvest").exists()


def test_a_killed_harvest_resumes_at_its_token_and_keeps_its_first_date(repository, harvest):
    reached = threading.Event()
    repository.will(FIRST, lambda request: reached.set() or silent(request), LAST)
    command = [sys.executable, "-m", "dalod", "harvest", repository.url, "--store", harvest.store.folder]
    with subprocess.Popen(command) as process:
        try:
            assert reached.wait(30)
            assert "another harvest of this repository" in harvest(status=2)
        finally:
            process.kill()
    assert "Resuming, with 1 fetched already" in harvest()
    assert (repository.sent("resumptionToken"), titles(harvest.store)) == ([None, "t", "t"], BOTH)
    harvest()
    assert repository.sent("from")[-1] == BEFORE_NOON


@pytest.mark.parametrize(("size", "start"), [(2, BEFORE_NOON), (3, None)], ids=["whole", "short"])
def test_a_harvest_killed_as_it_stores_fetches_again_only_a_short_list(repository, harvest, size, start):
    killing = (
        "import os, signal; from dalod.store.folder import StoreFolder; from dalod.cli import main; "
        "StoreFolder._commit = lambda *_: os.kill(os.getpid(), signal.SIGKILL); main()"
    )
    again = error("noRecordsMatch", LATER) if start else page(record("a"), record("b"), size=2)
    repository.will(page(record("a"), token="t", size=size), LAST, again)
    command = [sys.executable, "-c", killing, "harvest", repository.url, "--store", harvest.store.folder]
    assert subprocess.run(command).returncode == -9
    harvest()
    assert (repository.sent("from"), titles(harvest.store)) == ([None, None, start], BOTH)
    assert not (harvest.store.folder / ".harvest").exists()
