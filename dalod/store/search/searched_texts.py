"""List the texts in a record's public graph that a search looks in, each with its Dublin Core element."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import chain, compress

from dalod.core import item
from dalod.core.dublin_core import DC, ELEMENT_OF
from dalod.core.graphs import Graphs, Terms, concatenated, is_constant
from dalod.core.terms import PREFIXES, Description, Nodes, iri
from dalod.store.numbered_nodes import NumberedNodes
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

Value = tuple[str, str, str]
"""A value in a record's graph, as (Dublin Core element or '', property, term)."""
_NodeValues = tuple[Terms, Sequence[Value]]
"""A node's searched values: first those of its `_NAMING` properties, and then its other details."""


def searched_texts(graph: Nodes) -> list[Value]:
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
    numbers = {term: number for number, term in enumerate(graph) if term != subject}
    described = list(graph.values())
    return found + _literals(waiting, numbers, lambda number: _node_values(described[number]))


def searched_columns(graphs: Graphs, nodes: NumberedNodes) -> dict[str, Sequence[Terms]]:
    """Return the literals that `searched_texts` finds in each record of a batch, as a column for each element.

    The order of a record's literals does not depend on the other records of the batch.
    """
    direct: dict[str, list[Sequence[Terms]]] = defaultdict(list)
    waiting: list[list[Value]] = [[] for _ in graphs.items]
    for name in sorted(graphs.properties, key=lambda name: (name not in DC.values(), name)):
        if (element := _element_of(name)) is None:
            continue
        column, is_dc = graphs.properties[name], DC.get(element) == name
        if not _has_only_texts(column):
            for values, cell in compress(zip(waiting, column, strict=True), column):
                for term in cell:
                    if term[0] != '"':
                        values.append((element, name, term))
            kept = {cell: _texts_among(cell, is_dc) for cell in dict.fromkeys(column)}
            column = list(map(kept.__getitem__, column))
        if any(column):
            direct[element].append(column)
    of_nodes = [_node_values(about) for _, about in nodes.distinct].__getitem__
    reached: dict[str, list[Terms]] = defaultdict(lambda: [()] * len(graphs))
    for row, (values, own) in enumerate(zip(waiting, nodes.of_record, strict=True)):
        for element, _, term in _literals(values, own, of_nodes):
            reached[element][row] += (term,)
    for element, column in reached.items():
        direct[element].append(column)
    return {element: concatenated(columns) for element, columns in direct.items()}


def _has_only_texts(column: Sequence[Terms]) -> bool:
    """Return whether all of a column's values are literals, of which none starts like a web address."""
    whole = "\0".join(chain([""], *(column[:1] if is_constant(column) else column)))
    return whole.count("\0") == whole.count('\0"') and '\0"http' not in whole


def _texts_among(terms: Terms, with_addresses: bool) -> Terms:
    """Return the literals among `terms`, without web addresses unless `with_addresses` is set."""
    return tuple([term for term in terms if term[0] == '"' and (with_addresses or not _is_address(term))])


def _literals(
    waiting: list[Value], numbers: dict[str, int], values_of: Callable[[int], _NodeValues]
) -> list[Value]:
    """Return the literals among the values in `waiting`, and those in the nodes that the values lead to.

    `numbers` has a number for each node of the record, and `values_of` returns a node's values by its number.
    """
    found = []
    seen = set()
    # The list grows as each node adds its own values.
    for each in waiting:
        element, field, term = each
        if term[0] == '"':
            if term[1] != "h" or not _is_address(term):
                found.append(each)
        elif term in numbers and (element, term) not in seen:
            seen.add((element, term))
            names, details = values_of(numbers[term])
            for name in names:
                waiting.append((element, field, name))
            waiting += details
    return found


def _node_values(node: Description) -> _NodeValues:
    """Return the searched values of the node with the description `node`."""
    names: Terms = ()
    details: list[Value] = []
    for name, values in node.items():
        if name in _NAMING:
            names += values
        elif (element := _element_of(name)) is not None:
            # An entry groups fields of the item. Any other node's details are not about the item.
            of_item = name.startswith(_CDWA) and _ENTRY in node.get(item.TYPE, ())
            details += [(element if of_item else "", name, value) for value in values]
    return names, details


def _is_address(literal: str) -> bool:
    return literal.startswith(_ADDRESSES) and " " not in literal


@lru_cache(maxsize=2048)
def _element_of(property: str) -> str | None:
    """Return the element that a property refines, or '' if it refines none, or None if it is not searched."""
    if property in _ELEMENTS:
        return _ELEMENTS[property]
    if property.startswith(_BOOKKEEPING):
        return None
    refined = lineage(property) if property.startswith(_CDWA) else ()
    return next((_ELEMENTS[term] for term in refined if term in _ELEMENTS), "")
