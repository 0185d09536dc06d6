"""Add the properties that describe a node and not the item, such as a maker's dates or a citation's page."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import compress
from urllib.parse import quote

from dalod.core.graphs import Graphs
from dalod.core.item import LABEL, MENTION, PRIVATE_MENTION, REFERS_TO, TYPE
from dalod.core.records import RepetitionPath
from dalod.core.terms import PREFIXES, Nodes, iri, language_suffix, literal
from dalod.mapping.field import NODE_CLASSES, Field
from dalod.mapping.lift.field_types import Typed
from dalod.mapping.lift.field_values import FieldColumn
from dalod.mapping.lift.repetitions import Repetitions


def predicates_of(field: Field) -> tuple[str, ...]:
    """Return the IRIs of a field's RDF properties, as N-Triples terms.

    A private field with no property gets one built from the field's name, so that SHACL shapes can check its
    values.
    """
    if field.predicates or not field.private:
        return field.predicates
    return (f"<{PREFIXES['field']}{_in_iri(field.name)}>",)


def with_details(
    graphs: Graphs,
    fields: Sequence[Field],
    columns: dict[str, FieldColumn],
    is_linked: Callable[[Field, str], bool],
) -> Graphs:
    """Return `graphs` after adding the values of the fields that have the type `entry` or the option `of`.

    `is_linked` tells whether a term among a field's values is an entry of that field's authority.
    """
    by_name = {field.name: field for field in fields}
    detailed = [field for field in fields if (field.type == "entry" or field.of) and predicates_of(field)]
    if not any(any(columns[field.name].terms) for field in detailed):
        return graphs
    for field in detailed:
        for row, graph in compress(enumerate(graphs.each), columns[field.name].terms):
            if field.of:
                owner, parts = by_name[field.of], columns[field.name].parts(row)
                subjects = _subjects(graph, owner, columns[field.of], row)
                if owner.authority:
                    subjects = _mentions(graph, owner, columns[field.of].parts(row), field, parts, is_linked)
                _describe(graph, Repetitions(subjects), field, parts)
            else:
                _add_entries(graph, field, columns[field.name], row)
    return Graphs.of(graphs.each)


def _subjects(
    graph: Nodes, field: Field, column: FieldColumn, row: int
) -> Iterator[tuple[str, RepetitionPath]]:
    """Yield `(node IRI, repetition path)` for each value of `field` in the record at index `row`.

    For an `entry` field, the IRI is the item's IRI plus a fragment such as `#name-1`. For any other field, it
    is the IRI of the value's node, which items share.
    """
    for number, (typed, path) in enumerate(column.parts(row), 1):
        own = f"{next(iter(graph))[:-1]}#{_in_iri(field.name)}-{number}>"
        yield own if field.type == "entry" else typed[1][0], path


def _mentions(
    graph: Nodes,
    owner: Field,
    values: Sequence[tuple[Typed, RepetitionPath]],
    field: Field,
    details: Sequence[tuple[Typed, RepetitionPath]],
    is_linked: Callable[[Field, str], bool],
) -> Iterator[tuple[str, RepetitionPath]]:
    """Yield `(node IRI, repetition path)` for each node on which the values of `field` may be written.

    `field` describes the field `owner`, as a role describes a maker. `details` are the values of `field`, and
    `values` are those of `owner`. An unlinked value gives its own node. An authority's entry is shared by all
    collections, so one record's details must not be written on it. A linked value with details therefore
    gives a `dalod:Mention` node, which is added to `graph`. Private details get a separate mention.
    """
    item, described = next(iter(graph)), Repetitions(details)
    predicate, ending = (PRIVATE_MENTION, "-private") if field.private else (MENTION, "")
    for number, ((text, terms, *_), path) in enumerate(values, 1):
        if not is_linked(owner, terms[0]):
            yield terms[0], path
        elif described.belonging_to(path):
            mention = f"{item[:-1]}#{_in_iri(owner.name)}-{number}{ending}>"
            if mention not in graph:
                label = literal(text, language_suffix(owner.language))
                graph[mention] = {TYPE: (iri("dalod:Mention"),), LABEL: (label,), REFERS_TO: terms[:1]}
                graph[item][predicate] = (*graph[item].get(predicate, ()), mention)
            yield mention, path


def _add_entries(graph: Nodes, field: Field, column: FieldColumn, row: int) -> None:
    """Add a node to a record's graph for each value of an `entry` field, and link the item to each node."""
    entries = [entry for entry, _ in _subjects(graph, field, column, row)]
    description = next(iter(graph.values()))
    for predicate in predicates_of(field):
        description[predicate] = (*description.get(predicate, ()), *entries)
    for entry, (typed, _) in zip(entries, column.parts(row), strict=True):
        graph[entry] = {TYPE: (NODE_CLASSES["entry"],), LABEL: typed[1]}


def _describe(
    graph: Nodes, owners: Repetitions[str], field: Field, parts: Sequence[tuple[Typed, RepetitionPath]]
) -> None:
    """Add a field's values (`parts`) to a record's graph, on the nodes in `owners` of the same repetition."""
    said: dict[str, list[str]] = {}
    for (_, terms, nodes, _, _), path in parts:
        subjects = owners.belonging_to(path) if terms else []
        for subject in subjects:
            said.setdefault(subject, []).extend(terms)
        for node, described in nodes if subjects else ():
            graph.setdefault(node, described)
    for subject, values in said.items():
        # Descriptions are shared between records, so this one gets a copy.
        about = graph[subject] = dict(graph[subject])
        for predicate in predicates_of(field):
            about[predicate] = tuple(dict.fromkeys((*about.get(predicate, ()), *values)))


def _in_iri(name: str) -> str:
    """Percent-encode the characters of a field name that are unsafe in an IRI."""
    return re.sub(r"[^\w.-]", lambda match: quote(match[0], safe=""), name)
