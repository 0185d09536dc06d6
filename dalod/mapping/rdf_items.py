"""Complete the graph of an item from an RDF file, by deriving its Simple Dublin Core and its dates."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

from dalod.core import item
from dalod.core.dublin_core import DC, ELEMENT_OF, dcmi_type
from dalod.core.faults import Fault
from dalod.core.item import ITEM, TYPE, record_order, restore_order
from dalod.core.terms import (
    Description,
    Nodes,
    abbreviate,
    iri,
    text_of,
)
from dalod.mapping.clean_text import FORBIDDEN, drop_forbidden
from dalod.mapping.dublin_values import add_values, as_text, date_item, unlabelled
from dalod.mapping.field import DATING_PROPERTIES
from dalod.mapping.lift.lifter import Lifted
from dalod.mapping.withhold import MARK, is_marked

_TYPE = iri("dcterms:type")
_DC = tuple(DC.values())


def lower(graph: Nodes, collection: str, *, is_writable: bool = False) -> Lifted:
    """Return the graphs of an item from an RDF file, with `dc:` elements and earliest and latest dates added.

    These are derived from the item's `dcterms:` properties. An item that dalod exported has them already, and
    gets no new ones. `is_writable` says that the graph is known to have no character that XML forbids.
    """
    faults: list[Fault] = []
    if is_writable:
        # Only the item's description is changed below, so the other nodes stay shared among records.
        term = next(iter(graph))
        nodes = graph | {term: dict(graph[term])}
    else:
        nodes = {subject: _writable(about, faults) for subject, about in graph.items()}
    description = next(iter(nodes.values()))
    if (marks := description.pop(item.WITHHELD, ())) and is_marked(map(text_of, marks)):
        description[item.WITHHELD] = MARK
    ours = ITEM in description.get(TYPE, ())
    if ours:
        restore_order(description)
    # Nothing is derived from private values, since the derived values would be public.
    visible = _public(nodes)
    given = next(iter(visible.values()))
    linking = {name: None for name in _DC for value in given.get(name, ()) if value[0] != '"'}
    for predicate in linking:
        add_values(description, predicate, [as_text(value, visible) for value in description.pop(predicate)])
    if is_foreign := not ours or item.COLLECTION not in description:
        # Taken now, since a date lowered from `dcterms:modified`, say, is not the item's own.
        own_dates = {name: given[name] for name in (*DATING_PROPERTIES, DC["date"]) if name in given}
        add_values(description, TYPE, [ITEM])
        description[item.COLLECTION] = (f"<{collection}>",)
        for predicate, element in ELEMENT_OF.items():
            add_values(
                description, DC[element], [as_text(value, visible) for value in given.get(predicate, ())]
            )
        named = (dcmi_type(unlabelled(text_of(value))) for value in description.get(DC["type"], ()))
        classes = (term for term in description[TYPE] if dcmi_type(text_of(term)))
        add_values(description, _TYPE, [*filter(None, named), *classes])
        if item.EARLIEST_DAY not in description and item.LATEST_DAY not in description:
            faults += date_item(description, own_dates, visible)
    if linking or is_foreign:
        record_order(description)
    return Lifted(_public(nodes), nodes, tuple(dict.fromkeys(faults)))


def are_writable(graphs: Iterable[Nodes]) -> bool:
    """Return whether `graphs` are free of the characters that XML forbids. A shared node is tested only once."""
    described = list(chain.from_iterable(map(dict.values, graphs)))
    distinct = dict(zip(map(id, described), described, strict=True)).values()
    text = "".join(chain.from_iterable(chain.from_iterable(map(dict.values, distinct))))
    return text.isprintable() or not FORBIDDEN.search(text)


def _public(nodes: Nodes) -> Nodes:
    """Return an item's graph without the private properties, and the nodes that only those lead to.

    A file exported with `--include-private` has such properties, and converting it again must not publish
    them.
    """
    term, description = next(iter(nodes.items()))
    if item.PRIVATE_PROPERTY not in description:
        return nodes
    hidden = {item.PRIVATE_PROPERTY, *description[item.PRIVATE_PROPERTY]} - {item.WITHHELD}
    public: Nodes = {}
    waiting = [term]
    for subject in waiting:
        if subject in nodes and subject not in public:
            public[subject] = {name: values for name, values in nodes[subject].items() if name not in hidden}
            waiting += [value for values in public[subject].values() for value in values]
    return public


def _writable(description: Description, faults: list[Fault]) -> Description:
    """Return a description without the characters that XML forbids, and add warnings to `faults`."""
    clean = dict(description)
    for predicate, values in description.items():
        if not "".join(values).isprintable():
            checked = [drop_forbidden(value, abbreviate(predicate)) for value in values]
            clean[predicate] = tuple(dict.fromkeys(value for value, _ in checked))
            faults += [fault for _, found in checked for fault in found]
    return clean
