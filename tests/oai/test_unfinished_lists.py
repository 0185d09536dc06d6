"""Lists that end before the repository has sent all its records."""

import pytest

from dalod.core.errors import DalodError
from dalod.core.messages import in_languages
from tests.oai.servers import BEFORE_NOON, Http, deleted, error, page, record
from tests.store.stores import titles

LATER = "2020-06-06T06:06:06Z"
A, B, C, D, NEW = map(record, ["a", "b", "c", "d", "new"])
EXPIRED, NO_MATCH = error("badResumptionToken"), error("noRecordsMatch")


def first(size=None):
    return page(A, NEW, token="t", size=size, date=LATER)


UNFINISHED = {
    "empty last page": [first(4), page(size=4)],
    "size on the first page only": [first(4), page(B)],
    "size on the last page only": [first(), page(B, size=4)],
    "one page": [page(A, NEW, size=3, date=LATER)],
    "size grows": [first(3), page(B, size=4)],
    "size shrinks": [first(4), page(B, size=3)],
    "size falls to nothing": [first(4), page(size=0)],
    "size among spaces": [first(" 4 "), page(B)],
    "a record comes twice": [first(4), page(A, B, size=4)],
    "a deletion comes": [first(4), page(deleted("b"))],
    "empty page in the middle": [first(4), page(token="u"), page(B)],
    "noRecordsMatch": [first(), NO_MATCH],
    "noRecordsMatch with 422": [first(4), Http(NO_MATCH, 422)],
    "noRecordsMatch at the full size": [first(2), NO_MATCH],
    "short after a restart": [first(4), EXPIRED, first(4), page(B)],
    "other records after a restart": [first(4), EXPIRED, page(B, C, size=4)],
    "no size after a restart": [first(4), EXPIRED, page(A, NEW)],
    "noRecordsMatch after a restart": [first(), EXPIRED, NO_MATCH],
}
FINISHED = {
    "exact": [first(3), page(B, size=3)],
    "size too low": [first(2), page(B, size=2)],
    "size of what remains": [first(3), page(B, size=1)],
    "size that is no number": [first("unknown"), page(B, size=-1)],
    "a deletion counts": [first(4), page(B, deleted("c"))],
    "a repeat beyond the size": [first(3), page(A, B)],
    "empty last page": [first(3), page(B, token="u"), page()],
    "smaller after a restart": [first(4), EXPIRED, first(3), page(B)],
}


@pytest.fixture
def harvested(repository, harvest):
    repository.will(page(A, B, C, D))
    harvest()


def next_start(repository, harvest):
    repository.will(NO_MATCH)
    harvest()
    return repository.sent("from")[0]


@pytest.mark.parametrize("flags", [(), ("--full",)], ids=["incremental", "full"])
@pytest.mark.parametrize("kind", UNFINISHED)
def test_an_unfinished_list_is_stored_withdraws_nothing_and_moves_no_date(
    repository, harvest, harvested, kind, flags
):
    repository.will(*UNFINISHED[kind])
    assert "add --accept-short-list" in harvest(*flags, status=1)
    assert titles(harvest.store).keys() == {*"abcd", "new"}
    assert next_start(repository, harvest) == BEFORE_NOON


@pytest.mark.parametrize("kind", FINISHED)
def test_a_finished_list_withdraws_and_moves_the_date(repository, harvest, harvested, kind):
    repository.will(*FINISHED[kind])
    assert "--accept-short-list" not in harvest("--full")
    assert titles(harvest.store).keys() == {*"ab", "new"}
    assert next_start(repository, harvest) == "2020-06-06T06:06:05Z"


@pytest.mark.parametrize("ending", [page(size=900), NO_MATCH], ids=["estimate", "noRecordsMatch"])
def test_a_short_list_can_be_accepted(repository, harvest, harvested, ending):
    repository.will(first(900), ending)
    assert "taken as complete" in harvest("--full", "--accept-short-list")
    assert titles(harvest.store).keys() == {"a", "new"}
    assert next_start(repository, harvest) == "2020-06-06T06:06:05Z"


@pytest.mark.parametrize("pages", [[first(1200), page()], [page(size=1200)]], ids=["some", "none"])
def test_an_unfinished_first_harvest_is_made_again_in_full(repository, harvest, pages):
    repository.will(*pages)
    assert "of the 1,200 records" in harvest(status=1)
    assert next_start(repository, harvest) is None


def test_unreadable_records_count_towards_the_size(repository, harvest, harvested):
    repository.will(first(4), page(record("b", "<"), record("")))
    assert "--accept-short-list" not in harvest(status=1)
    assert next_start(repository, harvest) == "2020-06-06T06:06:05Z"


def test_the_size_is_read_from_a_page_with_a_malformed_record(repository, harvest, harvested):
    repository.will(page(A, record("b", "<"), size=3))
    assert "after 2 of the 3 records" in harvest("--full", status=1)


@pytest.mark.parametrize(("size", "status", "left"), [(3, 0, "ab"), (4, 1, "abcd")])
def test_a_resumed_harvest_remembers_the_size_and_the_count(
    repository, harvest, harvested, size, status, left
):
    repository.will(first(size), Http(status=404), page(B))
    harvest("--full", status=2)
    assert "Resuming" in harvest("--full", status=status)
    assert titles(harvest.store).keys() == {*left, "new"}


def test_an_empty_last_page_without_a_size_withdraws_only_if_accepted(repository, harvest, harvested):
    repository.will(first(), page(), first(), page())
    assert "ended with an empty page" in harvest("--full")
    assert len(titles(harvest.store)) == 5
    assert "3 withdrawn" in harvest("--full", "--accept-short-list")


def test_an_empty_last_page_is_still_doubted_after_a_failure_to_store(
    repository, harvest, harvested, monkeypatch
):
    def fail(*_):
        raise DalodError(in_languages({"en": "The disk is full.", "zh": "磁碟已滿。"}))

    def answer(request):
        if "from" in request.arguments:
            return NO_MATCH
        return page() if "resumptionToken" in request.arguments else first()

    repository.will(answer)
    with monkeypatch.context() as patch:
        patch.setattr("dalod.oai.harvester.spool_file.SpoolFile.write", fail)
        harvest("--full", status=2)
    assert "ended with an empty page" in harvest("--full")
    assert len(titles(harvest.store)) == 5


def test_a_loop_is_not_accepted(repository, harvest, harvested):
    repository.will(first(4))
    assert "0 withdrawn" in harvest("--full", "--accept-short-list", status=1)
