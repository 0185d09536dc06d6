"""The Linked Art 1.0 output format, in which each record is a HumanMadeObject in JSON-LD."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from json.encoder import encode_basestring as quoted
from typing import TypeVar
from urllib.parse import unquote

from dalod.core.graphs import Graphs, Terms
from dalod.core.memo import Memo
from dalod.core.terms import iri, text_of
from dalod.write.linked_art import aat, digital, sections
from dalod.write.linked_art.patterns import ITEM, array, link, statement, uri
from dalod.write.work import Values, Work, by_distinct, read_works
from dalod.write.work.model import WEB_ADDRESS
from dalod.write.writer import Chunk, FileWriter

T = TypeVar("T")

CONTEXT = "https://linked.art/ns/v1/linked-art.json"
"""The address of Linked Art's JSON-LD context, which is also the `profile` of its media type."""

_SUBJECTS = Memo(sections.subject)


class LinkedArt(FileWriter):
    """Writes a JSON object for each record. A document of several records is an array of those objects."""

    head = b"["
    tail = b"\n]\n"
    separator = b","

    def files(self, graphs: Graphs) -> list[bytes]:
        """Return each item's JSON document."""
        return [f"{record}\n".encode() for record in _records(graphs)]

    def chunk(self, graphs: Graphs) -> Chunk:
        """Return the items as elements of the document's array."""
        return Chunk("".join([f",\n{record}" for record in _records(graphs)]).encode())


def _records(graphs: Graphs) -> Iterable[str]:
    """Return each item's JSON object, with each of its members on a line of its own."""
    works = read_works(graphs)
    if not works:
        return []
    members = zip(*_members(works, graphs), strict=True)
    return map(_record, works, members)


def _record(work: Work, members: Sequence[str]) -> str:
    """Return a work's JSON object, given its `members` other than the context, id, type and label."""
    id, label = uri(work.iri), quoted(work.titles[0].text if work.titles else work.id)
    rest = "".join([f",\n{member[1:]}" for member in members if member])
    rest = rest.replace(ITEM, id[1:-1] + ("-" if "#" in id else "#"))
    return f'{{"@context":"{CONTEXT}",\n"id":{id},\n"type":"HumanMadeObject",\n"_label":{label}{rest}}}'


def _members(works: Sequence[Work], graphs: Graphs) -> list[Iterable[str]]:
    """Return the JSON text of each top-level member, such as `identified_by`, as a list of columns.

    Each column has one text for each of `works`. A text that several works share is built only once.
    """
    columns = dict(zip(Work._fields, zip(*works, strict=True), strict=True))

    def each(write: Callable[..., T], *names: str) -> Sequence[T]:
        return by_distinct(write, *(columns[name] for name in names))

    def statements(classification: str, name: str) -> Sequence[str]:
        return each(partial(sections.statements, classification), name, "wording_language")

    wholes, sets, assigned, notes = zip(*each(sections.related, "relations", "collection"), strict=True)
    return [
        each(sections.classified_as, "types", "classifications", "styles"),
        _arrays(
            "identified_by",
            each(sections.names, "titles", "other_titles"),
            each(sections.identifiers, "repository_numbers", "identifiers"),
        ),
        _arrays(
            "referred_to_by",
            statements(aat.DESCRIPTION, "descriptions"),
            each(partial(statement, classification=aat.MATERIALS), "materials_text"),
            each(partial(statement, classification=aat.DIMENSIONS), "size_text"),
            statements(aat.INSCRIPTION, "inscriptions"),
            statements(aat.PROVENANCE, "provenance"),
            statements(aat.LANGUAGE, "languages"),
            statements(aat.NOTE, "coverage"),
            notes,
            each(sections.rights, "rights", "licence", "wording_language"),
        ),
        map(
            _produced_by,
            each(sections.production_time, "date"),
            each(sections.makers, "creators", "contributors"),
            each(sections.circumstances, "creation_places", "techniques", "creator_descriptions"),
        ),
        each(sections.dimension, "sizes"),
        each(sections.made_of, "materials"),
        each(sections.encountered_by, "discovery_places"),
        each(sections.used_for, "date", "other_dates"),
        each(sections.changed_ownership_through, "other_dates"),
        each(sections.current_owner, "repositories", "publishers", "rights_holders"),
        _arrays("member_of", each(_collection, "collection"), sets),
        wholes,
        _arrays(
            "attributed_by",
            map(_subjects, columns["subjects"]),
            each(sections.attributions, "places", "contributors", "publishers", "rights_holders"),
            assigned,
        ),
        map(digital.subject_of, [work.page for work in works], columns["manifest"]),
        each(digital.representation, "images", "icons"),
        by_distinct(_equivalent, graphs.column(iri("owl:sameAs")), graphs.column(iri("skos:exactMatch"))),
    ]


def _arrays(key: str, *columns: Iterable[str]) -> Iterable[str]:
    """Return each record's member `key`, as an array of that record's elements in all the `columns`."""
    return map(partial(array, key), zip(*columns, strict=True))


def _produced_by(*members: str) -> str:
    """Return the JSON member with a Production that has `members`, or '' if they are all empty."""
    return f',"produced_by":{{"type":"Production"{"".join(members)}}}' if any(members) else ""


def _subjects(subjects: Values) -> str:
    return ",".join(map(_SUBJECTS.__getitem__, subjects))


def _collection(address: str) -> str:
    """Return a reference to the collection that has the IRI `address`, or '' if `address` is empty."""
    return address and link(address, "Set", unquote(address.rpartition("/")[2]))


def _equivalent(same: Terms, matches: Terms) -> str:
    """Return the JSON member with the item's addresses elsewhere, from its `sameAs` and `exactMatch`."""
    found = {term[1:-1] if term[0] == "<" else text_of(term) for term in same + matches if term[0] != "_"}
    return array(
        "equivalent", [link(each, "HumanMadeObject") for each in sorted(found) if WEB_ADDRESS.fullmatch(each)]
    )
