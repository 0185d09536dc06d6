"""Harvests of MARCXML, MODS, EAD, LIDO and CDWA Lite, which need no mapping."""

import pytest

from tests.oai.servers import BEFORE_NOON, deleted, holding, page, record
from tests.read.exchange import NAMESPACES, xml_record
from tests.records import write_mapping
from tests.store.stores import quads, titles


def held(standard, id, title=None, components=()):
    return holding(id, xml_record(standard, f"own-{id}", title or id.upper(), components))


@pytest.mark.parametrize("standard", NAMESPACES)
def test_changes_and_deletions_are_harvested_whatever_the_prefix(repository, harvest, standard):
    repository.will(page(held(standard, "a"), held(standard, "b"), token="t"), page(held(standard, "c")))
    said = harvest("--prefix", "local_name")
    assert "3 added" in said
    assert "oai_identifier" not in said
    repository.will(page(held(standard, "a", "New"), deleted("b")))
    assert "1 changed, 0 unchanged, 1 withdrawn" in harvest("--prefix", "local_name")
    assert repository.sent("from") == [BEFORE_NOON]
    assert titles(harvest.store) == {"a": "New", "c": "C"}
    repository.will(page(held(standard, "c")))
    harvest("--prefix", "local_name", "--full")
    assert titles(harvest.store) == {"c": "C"}


def test_a_mapping_can_extend_the_bundled_one(repository, harvest, tmp_path):
    mapping = write_mapping(tmp_path, "name: books\nextends: marc\ndc: {title: 'Book: {title}'}")
    repository.will(page(held("marc", "a")))
    assert "books: 1 added" in harvest("--prefix", "marc21", "-m", mapping)
    assert titles(harvest.store) == {"a": "Book: A"}


def test_a_record_in_another_format_is_rejected_alone_at_its_address(repository, harvest):
    repository.will(page(record("a"), held("mods", "b"), held("mods", "c")))
    said = harvest("--prefix", "mods", status=1)
    assert "is not MODS" in said
    assert "identifier=a" in said
    repository.will(page(held("lido", "b", "Other")))
    assert "is not MODS" in harvest("--prefix", "mods", status=1)
    assert titles(harvest.store) == {"b": "B", "c": "C"}


def test_components_come_and_go_with_their_finding_aid(repository, harvest):
    repository.will(page(held("ead", "a", components="xy"), held("ead", "b#1", components="x")))
    harvest("--prefix", "oai_ead")
    assert titles(harvest.store) == {"a": "A", "a#x": "X", "a#y": "Y", "b#1": "B#1", "b#1#x": "X"}
    links = {
        (quad.subject.value.rpartition("/")[2], quad.object.value.rpartition("/")[2])
        for quad in quads(harvest.store)
        if quad.predicate.value == "http://purl.org/dc/terms/isPartOf"
    }
    assert links == {("a%23x", "a"), ("a%23y", "a"), ("b%231%23x", "b%231")}

    repository.will(page(held("ead", "a", components="yz")))
    assert "1 added, 0 changed, 2 unchanged, 1 withdrawn" in harvest("--prefix", "oai_ead")
    repository.will(page(holding("a", "")))
    harvest("--prefix", "oai_ead", status=1)
    repository.will(page(deleted("b#1")))
    assert "2 withdrawn" in harvest("--prefix", "oai_ead")
    assert titles(harvest.store) == {"a": "A", "a#y": "Y", "a#z": "Z"}

    repository.will(page(held("ead", "c")))
    harvest("--prefix", "oai_ead", "--full")
    assert titles(harvest.store) == {"c": "C"}


def test_a_finding_aid_that_becomes_internal_is_withdrawn(repository, harvest):
    repository.will(page(held("ead", "a", components="x"), held("ead", "b")))
    harvest("--prefix", "ead")
    repository.will(page(held("ead", "a", components="x").replace("<ead ", '<ead audience="internal" ')))
    harvest("--prefix", "ead")
    assert titles(harvest.store) == {"b": "B"}
