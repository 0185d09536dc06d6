"""What a harvest asks for, and what it stores."""

import json

import pytest

from dalod.store import maintenance
from tests.oai.servers import BEFORE_NOON, DAYS, Http, deleted, error, holding, page, record, reply
from tests.records import write_mapping
from tests.store.stores import changes, quads, titles

LATER = "2020-06-06T06:06:06Z"
MAPPING = """
    name: pots
    fields:
      name: dcterms:title
      shelf: {private: true}
    dc: {title: "{name}"}
"""


def pot(id, name):
    return holding(id, f'<pot xmlns="urn:pots"><name>{name}</name><shelf>SECRET</shelf></pot>')


def test_the_next_harvest_starts_at_the_first_response_date_and_applies_the_changes(repository, harvest):
    repository.will(page(record("a"), record("b"), token="t"), page(record("c"), token="", date=LATER))
    assert "pots: 3 added, 0 changed" in harvest("--collection", "pots", "--set", "1:2")
    assert repository.asked == [
        {"verb": "ListRecords", "metadataPrefix": "oai_dc", "set": "1:2"},
        {"verb": "ListRecords", "resumptionToken": "t"},
    ]
    repository.will(page(record("a", "New"), deleted("b"), record("c"), record("d"), deleted("unknown")))
    assert "1 added, 1 changed, 1 unchanged, 1 withdrawn" in harvest("--collection", "pots", "--set", "1:2")
    assert repository.sent("from") == [BEFORE_NOON]
    assert titles(harvest.store) == {"a": "New", "c": "C", "d": "D"}
    assert changes(harvest.store)["b"] == (2, True)
    assert not (harvest.store.folder / ".harvest").exists()


@pytest.mark.parametrize(
    "identify", [reply(f"<Identify><granularity>{DAYS}</granularity></Identify>"), Http(status=404)]
)
def test_a_repository_that_does_not_claim_seconds_is_asked_by_day(repository, harvest, identify):
    repository.identify = identify
    repository.will(page(record("a")))
    harvest()
    harvest()
    assert repository.sent("from") == [None, "2020-05-04"]


def test_a_repository_that_claims_seconds_but_refuses_them_is_asked_by_day(repository, harvest):
    repository.will(page(record("a")), error("badArgument"), page(record("b")))
    harvest()
    harvest()
    assert repository.sent("from") == [None, BEFORE_NOON, "2020-05-04"]


@pytest.mark.parametrize(
    ("date", "start"),
    [
        ("2020-05-05T20:00:00.5+08:00", BEFORE_NOON),
        ("today", None),
        ("0001-01-01T00:00:00Z", "0001-01-01T23:59:59Z"),
    ],
)
def test_a_response_date_that_breaks_the_rules(repository, harvest, date, start):
    repository.will(page(record("a"), date=date))
    harvest()
    harvest()
    assert repository.sent("from") == [None, start]


def test_a_repository_that_refuses_the_day_before_its_first_is_asked_without_overlap(repository, harvest):
    repository.identify = reply(f"<Identify><granularity>{DAYS}</granularity></Identify>")
    repository.will(page(record("a")), error("badArgument"), page(record("b")))
    harvest()
    harvest()
    assert repository.sent("from") == [None, "2020-05-04", "2020-05-05"]


def test_the_overlap_changes_nothing_that_came_before_and_does_not_grow(repository, harvest):
    repository.will(page(record("a"), record("b")), page(record("a"), deleted("b")))
    harvest()
    harvest()
    before = changes(harvest.store)
    assert "0 added, 0 changed, 1 unchanged, 0 withdrawn" in harvest()
    assert (changes(harvest.store), repository.sent("from")) == (before, [None, BEFORE_NOON, BEFORE_NOON])


@pytest.mark.parametrize("status", [200, 422])
def test_no_records_match_is_a_success_and_a_failure_moves_no_date(repository, harvest, status):
    repository.will(page(record("a")), Http(status=404), Http(error("noRecordsMatch", LATER), status))
    harvest()
    harvest(status=2)
    assert "warning" not in harvest()
    harvest()
    assert repository.sent("from") == [None, BEFORE_NOON, BEFORE_NOON, "2020-06-06T06:06:05Z"]


def test_deletions_alone_are_applied_and_a_record_can_come_back(repository, harvest):
    id = "oai:x:甲/1%20"
    repository.will(page(record(id, "One")), page(deleted(id)), page(record(id, "Two")))
    harvest()
    harvest()
    assert titles(harvest.store) == {}
    assert "1 added" in harvest()
    assert titles(harvest.store) == {id: "Two"}


def test_a_record_that_comes_twice_has_its_later_version(repository, harvest):
    late = {"datestamp": "2020-02-02"}
    repository.will(
        page(record("a"), record("b", "Newer", **late), record("c"), token="t"),
        page(record("a", "Newer", **late), record("b"), deleted("c", **late)),
    )
    harvest()
    assert titles(harvest.store) == {"a": "Newer", "b": "Newer"}


def test_full_withdraws_what_is_not_listed_but_not_what_is_unreadable(repository, harvest):
    repository.will(page(*map(record, "abc")), page(record("a"), record("b", "<")), page(deleted("a")))
    harvest()
    assert "1 unchanged, 1 withdrawn" in harvest("--full", status=1)
    assert titles(harvest.store) == {"a": "A", "b": "B"}
    harvest("--full")
    assert (titles(harvest.store), repository.sent("from")) == ({}, [None] * 3)


@pytest.mark.parametrize(
    ("answer", "status", "said"),
    [
        (error("noRecordsMatch"), 0, "lists no records at all"),
        (page(record("a"), record("")), 1, "without an identifier may be one of them"),
        (page(record("a"), token="again"), 1, "go round in a loop"),
    ],
    ids=["empty", "unidentified", "unfinished"],
)
def test_full_withdraws_nothing_on_a_doubtful_list(repository, harvest, answer, status, said):
    repository.will(page(record("a"), record("b")), answer)
    harvest()
    assert said in harvest("--full", status=status)
    assert titles(harvest.store) == {"a": "A", "b": "B"}


def test_another_set_other_shapes_or_a_removal_start_from_the_beginning(repository, harvest):
    repository.will(page(record("a")))
    harvest("--collection", "c")
    harvest("--collection", "c", "--set", "s")
    maintenance.remove(harvest.store, "c")
    harvest("--collection", "c", "--set", "s")
    harvest("--collection", "c", "--set", "s", "--shapes", "union-catalog", status=1)
    assert repository.sent("from") == [None] * 4


def test_a_removal_during_a_harvest_stores_nothing(repository, harvest):
    def removing(_):
        maintenance.remove(harvest.store, "c")
        return page(record("b"))

    repository.will(page(record("a")), removing, page(record("a"), record("b")))
    harvest("--collection", "c")
    assert "Run it again" in harvest("--collection", "c", status=2)
    harvest("--collection", "c")
    assert (titles(harvest.store), repository.sent("from")) == (
        {"a": "A", "b": "B"},
        [None, BEFORE_NOON, None],
    )


def test_another_format_needs_a_mapping_and_a_changed_mapping_fetches_all(repository, harvest, tmp_path):
    repository.will(page(pot("a", "Bowl"), pot("b", "Cup")))
    assert "Give one with -m" in harvest("--prefix", "pots", status=2)
    arguments = ("--prefix", "pots", "-m", write_mapping(tmp_path, MAPPING))
    said = harvest(*arguments)
    assert "pots: 2 added" in said
    assert "warning" not in said
    assert "SECRET" not in str(quads(harvest.store))
    repository.will(page(pot("a", "Jar")))
    harvest(*arguments)
    write_mapping(tmp_path, MAPPING.replace('"{name}"', '"A {name}"'))
    harvest(*arguments)
    assert (titles(harvest.store), repository.sent("from")) == (
        {"a": "A Jar", "b": "Cup"},
        [BEFORE_NOON, None],
    )


def test_a_stray_record_on_a_page_of_its_own_needs_no_mapping(repository, harvest):
    repository.will(page(record("a"), token="t"), page(pot("b", "Cup")))
    assert "2 read, 1 passed, 1 rejected" in harvest("--prefix", "qdc", status=1)
    assert "1 read, 0 passed, 1 rejected" in harvest("--prefix", "qdc", status=1)


def test_a_harvest_of_nothing_does_not_settle_the_base(repository, harvest):
    repository.will(error("noRecordsMatch"), page(record("a")))
    harvest("--set", "mistyped")
    assert "1 added" in harvest("--base", "https://museum.example/")


def test_edits_made_in_the_workbench_stay_until_they_are_overwritten(repository, harvest, tmp_path):
    arguments = ("--prefix", "pots", "-m", write_mapping(tmp_path, MAPPING))
    repository.will(page(*(pot(id, "Old") for id in "abc")), page(pot("a", "New"), deleted("b")))
    harvest(*arguments)
    with harvest.store.write() as writing:
        writing.db.execute("UPDATE records SET edited = 1")
    said = harvest(*arguments, "--full")
    assert "identifier=a" in said
    assert "--overwrite-edits" in said
    assert titles(harvest.store) == dict.fromkeys("abc", "Old")
    harvest(*arguments, "--overwrite-edits")
    assert (titles(harvest.store), repository.sent("from")) == ({"a": "New"}, [None] * 3)


def test_records_that_no_longer_fit_the_mapping_wait_and_are_not_lost(repository, harvest, tmp_path):
    repository.will(
        page(pot("a", "Bowl")), page(holding("b", "<other><x>1</x></other>")), page(pot("c", "Cup"))
    )
    arguments = ("--prefix", "pots", "-m", write_mapping(tmp_path, MAPPING))
    harvest(*arguments)
    assert f"{repository.url}: None of its" in harvest(*arguments, status=2)
    assert "2 read, 1 passed, 1 rejected" in harvest(*arguments, status=1)


BAD_RECORDS = {
    "ampersand": (record("b", "this & that"), "not well-formed"),
    "open tag": (record("b", "<i>"), "not well-formed"),
    "open CDATA": (record("b", "<![CDATA["), "not well-formed"),
    "entity": (record("b", "&undefined;"), "not well-formed"),
    "bytes": (record("b", "\udcff"), "bytes that are not text"),
    "no metadata": (holding("b", ""), "has no metadata"),
    "other format": (holding("b", "<pot><x>1</x></pot>"), "neither Dublin Core"),
    "empty": (record("b", " "), "nothing to show"),
    "deep": (record("b", "<i>" * 2000 + "</i>" * 2000), "deep"),
}


@pytest.mark.parametrize("kind", BAD_RECORDS)
def test_one_bad_record_costs_only_itself_and_is_named_by_its_address(repository, harvest, kind):
    bad, cause = BAD_RECORDS[kind]
    first = page(record("a"), bad, record("c"), token="t").encode(errors="surrogateescape")
    repository.will(page(record("b", "Last good")), first, page(record("d")))
    harvest()
    said = harvest(status=1)
    assert f"{repository.url}?verb=GetRecord&metadataPrefix=oai_dc&identifier=b (b): " in said
    assert cause in said
    assert "4 read, 3 passed, 1 rejected" in said
    assert titles(harvest.store) == {"a": "A", "b": "Last good", "c": "C", "d": "D"}


def test_control_characters_are_dropped_and_a_declared_encoding_is_read(repository, harvest):
    big5 = page(record("b", "瓷")).replace("UTF-8", "Big5").encode("big5")
    repository.will(page(record("a", "x\x0by"), token="t"), big5)
    assert "1 warning" in harvest()
    assert titles(harvest.store) == {"a": "xy", "b": "瓷"}


def test_the_report_names_the_repository_and_no_temporary_file(repository, harvest, tmp_path):
    repository.will(page(record("a"), record("b", " ")))
    said = harvest("--report", tmp_path / "report.json", "--lang", "zh", status=1)
    assert "讀取 2 筆，通過 1 筆，退回 1 筆" in said
    report = json.dumps(json.loads((tmp_path / "report.json").read_text("utf-8")))
    assert "identifier=b" in report
    assert ".harvest" not in report + said


@pytest.mark.parametrize(
    ("ending", "arguments", "said"),
    [
        ("?set=a", (), "choose records with --set"),
        ("", ("-m", "no-such-mapping"), "no-such-mapping"),
        ("", ("--base", "https://other.example/"), "cannot change"),
        ("", ("--timeout", "0"), "above 0"),
    ],
)
def test_a_wrong_command_is_refused_before_any_request(repository, harvest, ending, arguments, said):
    repository.will(page(record("a")))
    harvest()
    assert said in harvest(*arguments, url=repository.url + ending, status=2)
    assert len(repository.asked) == 1


def test_a_url_needs_http_and_no_password_and_may_be_that_of_identify(repository, harvest):
    for url in (repository.url.removeprefix("http://"), repository.url.replace("//", "//me:SECRET@")):
        said = harvest(url=url, status=2)
        assert "such as https://" in said
        assert "SECRET" not in said
    repository.will(page(record("a")))
    harvest(url=f"{repository.url}?verb=Identify&site=1")
    assert repository.asked == [{"site": "1", "verb": "ListRecords", "metadataPrefix": "oai_dc"}]


@pytest.mark.parametrize("language", ["en", "zh"])
def test_advice_names_only_flags_that_harvest_has(repository, harvest, tmp_path, language):
    repository.will(page(holding("b", "<other><x>1</x></other>")))
    said = harvest("--prefix", "pots", "-m", write_mapping(tmp_path, MAPPING), "--lang", language, status=2)
    assert " -m" in said
    assert "--records" not in said
    assert "dalod init" not in said


def test_a_harvest_looks_values_up_in_a_table(repository, harvest, tmp_path):
    mapping = """
        name: pots
        tables: {names: {match: name}}
        fields:
          name:
          long name: {table: names, property: dcterms:title}
        dc: {title: "{long name}"}
    """
    (tmp_path / "names.csv").write_text("name,long name\nBowl,Rice bowl\n")
    repository.will(page(pot("a", "Bowl")))
    harvest("--prefix", "pots", "-m", write_mapping(tmp_path, mapping), f"--table=names={tmp_path}/names.csv")
    assert titles(harvest.store) == {"a": "Rice bowl"}


def test_a_harvest_withholds_and_only_a_whole_list_must_have_the_field(repository, harvest, tmp_path):
    mapping = MAPPING.replace("fields:", "withhold: {gone: [sold]}\n    fields:\n      gone: {private: true}")
    arguments = ("--prefix", "pots", "-m", write_mapping(tmp_path, mapping))
    repository.will(page(pot("a", "Bowl"), pot("b", "Cup")))
    assert "lacks gone" in harvest(*arguments, status=2)
    repository.will(page(pot("a", "Bowl"), pot("b", "Cup</name><gone>sold</gone><name>")))
    assert "2 read, 2 passed (1 withheld)" in harvest(*arguments, "--full")
    repository.will(page(pot("a", "Jar")))
    harvest(*arguments)
    assert titles(harvest.store) == {"a": "Jar"}
