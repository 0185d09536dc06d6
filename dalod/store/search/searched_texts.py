"""List the texts in a record's public graph that a search looks in, each with its Dublin Core element."""

from functools import lru_cache

from dalod.core import item
from dalod.core.dublin_core import DC, ELEMENT_OF
from dalod.core.terms import PREFIXES, Nodes, iri
from dalod.write.vocabulary import lineage

_ELEMENTS = {term: name for name, term in DC.items()} | ELEMENT_OF
_ELEMENTS |= {item.ID: "identifier", item.ARCHIVE_ID: "identifier", item.DATE_TEXT: "date"}
_ELEMENTS |= dict.fromkeys((item.CATEGORY, item.PROJECT, item.PROJECT_CREATOR), "")
_CDWA = "<" + PREFIXES["cdwa"]
_BOOKKEEPING = (
    *("<" + PREFIXES[prefix] for prefix in ("dalod", "geo", "owl")),
    *(item.TYPE, item.EARLIEST_DATE, item.LATEST_DATE, iri("skos:inScheme"), _CDWA + "dimension"),
)
"""The IRI prefixes of the properties that are not searched, unless `_ELEMENTS` lists the property."""
_NAMING = frozenset(
    (
        *item.LABELS,
        *map(iri, ("skos:altLabel", "skos:hiddenLabel", "cdwa:otherName")),
        *map(iri, ("skos:broader", "dcterms:isPartOf")),
    )
)
"""The properties that give a node's names, or lead to its ancestors, whose names count as the node's own."""
_ENTRY = iri("dalod:Entry")
_ADDRESSES = ('"http://', '"https://')


def searched_texts(graph: Nodes) -> list[tuple[str, str, str]]:
    """Return (element, property, literal) for each text of a record that a search looks in.

    The 15 `dc:` elements come first. The element is '' for a property that refines none of them. The names of
    a node and of its ancestors come under the property that leads to the node, so a maker's other name is a
    `creator`. A node's other details, such as a maker's birthplace, come under their own properties.
    """
    subject, about = next(iter(graph.items()))
    found = [(name, term, value) for name, term in DC.items() for value in about.get(term, ())]
    waiting = [each for each in found if each[2][0] != '"']
    if waiting:
        found = [each for each in found if each[2][0] == '"']
    waiting += [
        (element, term, value)
        for term, values in about.items()
        if (element := _element_of(term)) is not None and DC.get(element) != term
        for value in values
    ]
    seen = set()
    # The list grows as each node adds its own values.
    for each in waiting:
        element, field, value = each
        if value[0] == '"':
            if not value.startswith(_ADDRESSES) or " " in value:
                found.append(each)
        elif value in graph and value != subject and (element, value) not in seen:
            seen.add((element, value))
            node = graph[value]
            for term, values in node.items():
                if term in _NAMING:
                    for name in values:
                        waiting.append((element, field, name))
                elif (own := _element_of(term)) is not None:
                    # An entry groups fields of the item. Any other node's details are not about the item.
                    of_item = term.startswith(_CDWA) and _ENTRY in node.get(item.TYPE, ())
                    waiting += [(own if of_item else "", term, detail) for detail in values]
    return found


@lru_cache(maxsize=2048)
def _element_of(property: str) -> str | None:
    """Return the element that a property refines, or '' if it refines none, or None if it is not searched."""
    if property in _ELEMENTS:
        return _ELEMENTS[property]
    if property.startswith(_BOOKKEEPING):
        return None
    refined = lineage(property) if property.startswith(_CDWA) else ()
    return next((_ELEMENTS[term] for term in refined if term in _ELEMENTS), "")
