"""Copy facts such as a date of birth between an authority entry and a record's fields."""

from __future__ import annotations

import re
from collections.abc import Iterator

from dalod.authority.description import BORN, DIED, life_date
from dalod.authority.entries import Authority, Entry
from dalod.core.item import LABEL
from dalod.core.terms import Description, Nodes, iri, text_of
from dalod.mapping.field import Field
from dalod.mapping.spec import Mapping
from dalod.store.source_values import SourceValues, texts
from dalod.workbench import calendars
from dalod.workbench.authorities.cells import EntryCells, cells_of
from dalod.workbench.form import RecordForm

_KEY_OF_PROPERTY = {BORN: "born", DIED: "died", iri("cdwa:otherName"): "also"}
_PERSONAL = {
    iri(f"cdwa:{name}")
    for name in (
        *("birthPlace", "nationality", "ethnicity", "ancestralHome", "creatorIdentity"),
        *("placeOfActivity", "mainPlaceOfWork", "activePeriod"),
    )
}
"""The properties, such as nationality, that describe a person regardless of the work.

A maker's role is not among them, since it applies to one work only.
"""
_DATE_PART = re.compile(r"\{([^{}]+)\}([年月日])")
_EXACT_DATE = re.compile(r"([0-9]{4})(?:-([01][0-9])(?:-([0-3][0-9]))?)?")


def describing_fields(mapping: Mapping, linked: Field) -> list[tuple[Field, str]]:
    """Return the fields that describe the person or place named in the field `linked`.

    Each field is paired with the key of the authority entry's matching cell, such as `born`.
    """
    named = {linked.entry_born: "born", linked.entry_died: "died"}
    found = []
    for field in mapping.fields.values():
        own = field.predicates if field.of == linked.name else ()
        keys = [named[field.name]] if field.name in named else []
        keys += (_KEY_OF_PROPERTY[each] for each in own if each in _KEY_OF_PROPERTY)
        keys += (each for each in own if each in _PERSONAL)
        found += [(field, key) for key in keys[:1]]
    return found


def facts_in_record(
    mapping: Mapping, linked: Field, name: str, graph: Nodes, values: SourceValues
) -> EntryCells | None:
    """Return a record's facts about the unlinked value `name` of the field `linked`, as an entry's cells.

    Return None if the record's public `graph` lacks the value. Only facts in that graph are returned, so none
    is private.
    """
    near = (each for about in graph.values() for each in about.get(linked.predicates[0], ()))
    nodes = [graph[term] for term in (near if linked.predicates else ()) if term in graph]
    if (node := next((each for each in nodes if _label(each) == name), None)) is None:
        return None
    facts: dict[str, list[str]] = {"name": [name]}
    for field, key in describing_fields(mapping, linked):
        for term in node.get(field.predicates[0], ()) if field.predicates and not field.private else ():
            text = _label(graph[term]) if term in graph else text_of(term)
            # The node of a path such as 中國，山西 is labelled with its last level alone.
            paths = texts(values.get(field.name, ())) if field.level_separator and not field.exclude else ()
            facts.setdefault(key, []).append(next((each for each in paths if each.endswith(text)), text))
    return {
        key: found[0] if key in ("born", "died") else "\n".join(dict.fromkeys(found))
        for key, found in facts.items()
    }


def fillings(form: RecordForm, linked: Field, authority: Authority, entry: Entry) -> list[dict[str, str]]:
    """Return the texts to fill in on a record's form when the user picks `entry` for the field `linked`.

    Each dict maps source fields' names to texts. The fields of one dict, such as a date's year, month and
    day, are filled together or not at all.
    """
    mapping, cells = form.mapping, cells_of(entry)
    parent = authority.entries.get(entry.parent)
    given = [(field, cells.get(key, "")) for field, key in describing_fields(mapping, linked)]
    for name, text in ((linked.entry_id, entry.id), (linked.entry_parent, parent.name if parent else "")):
        given += [(mapping.fields[name], text)] if name else []
    return [each for field, text in given if text for each in _in_source_fields(form, field, text)]


def _in_source_fields(form: RecordForm, field: Field, text: str) -> Iterator[dict[str, str]]:
    """Yield a dict of the texts to type in source fields so that `field` gets the value `text`.

    Yield nothing if those texts cannot be worked out.
    """
    template = field.value[0].template if len(field.value) == 1 else None
    if not field.made or (template and template.bare and template.fields[0] in form.inputs):
        input = form.inputs[template.fields[0] if template else field.name]
        yield {input.name: (field.split or input.separators or ("; ",))[0].join(text.splitlines())}
    elif template and (date := _EXACT_DATE.fullmatch(life_date(text)[1].edtf or "")):
        parts = _DATE_PART.findall(template.text)
        if parts and len(parts) == len(template.fields):
            numbers = dict(zip("年月日", (each.lstrip("0") for each in date.groups("")), strict=True))
            western = {name: numbers[unit] for name, unit in parts}
            yield calendars.convert_date(form.mapping, parts[0][0], lambda n: western.get(n, "")) | western


def _label(node: Description) -> str:
    return "".join(map(text_of, node.get(LABEL, ())[:1]))
