"""Build the graphs of records that need no mapping: oai_dc, DACatalog XML and RDF files."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import chain

from dalod import dates
from dalod.core import item
from dalod.core.dublin_core import DC, ELEMENT_OF, dcmi_type
from dalod.core.faults import Fault
from dalod.core.item import ITEM, LABELS, TYPE, record_order, restore_order
from dalod.core.records import Cell
from dalod.core.terms import (
    PREFIXES,
    Description,
    Nodes,
    abbreviate,
    datatype_of,
    iri,
    language_of,
    language_suffix,
    literal,
    text_of,
)
from dalod.dates.literals import date_term
from dalod.dates.western.leading_dash import is_doubtful
from dalod.mapping.clean_text import LANGUAGE_TAG, drop_forbidden, null_test
from dalod.mapping.field import DATING_PROPERTIES, DEFAULT_NULLS, TYPE_BY_PROPERTY
from dalod.mapping.lift.date_terms import BOUNDS, bounds, dash_fault, date_fault, has_bounds
from dalod.mapping.lift.deposit_stamps import deposit_stamps
from dalod.mapping.lift.lifter import Lifted
from dalod.mapping.lift.nodes import NodeMaker
from dalod.mapping.withhold import MARK, is_marked

_ADMIN = {
    "Project": item.PROJECT,
    "Project-Creator": item.PROJECT_CREATOR,
    "Catalog-Record": item.CATEGORY,
    "DigiArchiveID": item.ARCHIVE_ID,
    "Hyperlink": item.HYPERLINK,
    "ICON": item.ICON,
}

_TYPE = iri("dcterms:type")
_UNQUALIFIED_DATES = (iri("dcterms:date"), DC["date"])
_ISO_DATES = tuple(iri(f"xsd:{name}") for name in ("gYear", "gYearMonth", "date", "dateTime"))
_GLUED_LABEL = re.compile(r"[^：:\n。，]{1,24}：(?=.)")
_is_null = null_test(DEFAULT_NULLS)


class DublinLifter:
    """A converter to RDF of records whose fields are Dublin Core elements, which needs no mapping.

    The `dc:` properties keep the text as typed, and the `dcterms:` properties get cleaned values.
    """

    def __init__(self, collection: str) -> None:
        self._agents = NodeMaker(collection, "agent")

    def lift(
        self,
        term: str,
        description: Description,
        names: tuple[str, ...],
        cells: Sequence[str | tuple[Cell, ...]],
    ) -> Lifted:
        """Return the graph and faults of one record, given its IRI (`term`), field names and cells.

        `description` has the properties that the item has already, and is extended in place.
        """
        nodes = {term: description}
        faults: list[Fault] = []
        own_dates: Description = {}
        for name, cell in zip(names, cells, strict=True):
            texts = []
            for raw, _, language in ((cell, (), ""),) if isinstance(cell, str) else cell:
                text, dropped = drop_forbidden(raw, name)
                faults += dropped
                if not _is_null(text.strip()):
                    texts.append((text.strip(), _language(language)))
            clean = iri(name if name.startswith("dcterms:") else f"dcterms:{name}")
            if name in _ADMIN:
                _add(description, _ADMIN[name], [literal(text) for text, _ in texts])
            elif clean in ELEMENT_OF:
                if "DigiArchiveID" in names and len(texts) == 1 and (lines := _labelled_lines(texts[0][0])):
                    texts = [(line, texts[0][1]) for line in lines]
                    description[item.LAYOUT] = (item.LINES,)
                _add(description, DC[ELEMENT_OF[clean]], [literal(*pair) for pair in texts])
                _add(description, clean, [self._clean(clean, text, suffix, nodes) for text, suffix in texts])
                if clean in DATING_PROPERTIES:
                    # Beside a dc:date, the qualified ones count as more of its values.
                    key = DC["date"] if "date" in names else clean
                    own_dates[key] = (*own_dates.get(key, ()), *(literal(text) for text, _ in texts))
        faults += _date_item(description, own_dates, {})
        record_order(description)
        return Lifted(nodes, nodes, tuple(faults))

    def _clean(self, predicate: str, text: str, suffix: str, nodes: Nodes) -> str:
        """Return a text's RDF term for a `dcterms:` property. An agent's node is also added to `nodes`."""
        # In a title or a sentence, a colon may well be part of the value, and not end a label.
        if ELEMENT_OF[predicate] not in ("title", "description", "relation", "source"):
            text = _unlabelled(text)
        kind = TYPE_BY_PROPERTY.get(predicate)
        if kind == "agent":
            node, described = self._agents.labelled(text)
            nodes[node] = described
            return node
        if kind == "date":
            return date_term(text, dates.parse(text))
        return (predicate == _TYPE and dcmi_type(text)) or literal(text, suffix)


def lower(graph: Nodes, collection: str) -> Lifted:
    """Return the graphs of an item from an RDF file, with `dc:` elements and earliest and latest dates added.

    These are derived from the item's `dcterms:` properties. An item that dalod exported has them already, and
    gets no new ones.
    """
    faults: list[Fault] = []
    nodes = {subject: _writable(about, faults) for subject, about in graph.items()}
    description = next(iter(nodes.values()))
    if is_marked(map(text_of, description.pop(item.WITHHELD, ()))):
        description[item.WITHHELD] = MARK
    ours = ITEM in description.get(TYPE, ())
    if ours:
        restore_order(description)
    # Nothing is derived from private values, since the derived values would be public.
    visible = _public(nodes)
    given = next(iter(visible.values()))
    for predicate in DC.values():
        if any(value[0] != '"' for value in given.get(predicate, ())):
            _add(description, predicate, [_as_text(value, visible) for value in description.pop(predicate)])
    if not ours or item.COLLECTION not in description:
        # Taken now, since a date lowered from `dcterms:modified`, say, is not the item's own.
        own_dates = {name: given[name] for name in (*DATING_PROPERTIES, DC["date"]) if name in given}
        _add(description, TYPE, [ITEM])
        description[item.COLLECTION] = (f"<{collection}>",)
        for predicate, element in ELEMENT_OF.items():
            _add(description, DC[element], [_as_text(value, visible) for value in given.get(predicate, ())])
        named = (dcmi_type(_unlabelled(text_of(value))) for value in description.get(DC["type"], ()))
        classes = (term for term in description[TYPE] if dcmi_type(text_of(term)))
        _add(description, _TYPE, [*filter(None, named), *classes])
        if item.EARLIEST_DAY not in description and item.LATEST_DAY not in description:
            faults += _date_item(description, own_dates, visible)
    record_order(description)
    return Lifted(_public(nodes), nodes, tuple(dict.fromkeys(faults)))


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


def _as_text(value: str, nodes: Nodes) -> str:
    """Return an RDF term as a text literal for Simple Dublin Core.

    The text is a literal's text, a node's label in `nodes`, or else the node's IRI. A blank node without a
    label gives ''.
    """
    if value[0] == '"':
        return literal(text_of(value), language_suffix(language_of(value)))
    about = nodes.get(value, {})
    labels = (label for predicate in LABELS for label in sorted(about.get(predicate, ())) if label[0] == '"')
    if label := next(labels, None):
        return _as_text(label, nodes)
    return literal(text_of(value).removeprefix(PREFIXES["dcmitype"])) if value[0] == "<" else ""


def _language(tag: str) -> str:
    """Return the literal suffix, such as `@en`, for an `xml:lang` value, or '' if the value is not valid.

    A locale such as en_US is accepted too, since repositories often give one.
    """
    tag = tag.strip().replace("_", "-")
    return language_suffix(tag) if LANGUAGE_TAG.fullmatch(tag) else ""


def _date_item(description: Description, own_dates: Description, nodes: Nodes) -> list[Fault]:
    """Add the earliest and latest dates to an item's `description`, and return warnings about its dates.

    The dates come from the first property in `own_dates` that has any, in the order created, date, issued,
    `dc:date`. A repository's deposit timestamps are ignored.
    """
    texts = {
        value: _unlabelled(text_of(shown))
        for value in chain(*own_dates.values())
        if (shown := _as_text(value, nodes))
    }
    stamps = deposit_stamps([texts[value] for value in chain(*own_dates.values()) if value in texts])
    for predicate in (*DATING_PROPERTIES, DC["date"]):
        skipped = stamps if predicate in _UNQUALIFIED_DATES else ()
        found = {
            value: (text, dates.parse(text, edtf=_is_edtf(value)))
            for value in own_dates.get(predicate, ())
            if (text := texts.get(value, "")).strip() and text not in skipped
        }
        if found:
            break
    if dated := [(text, reading) for text, reading in found.values() if has_bounds(reading)]:
        description.update(pair for pair in zip(BOUNDS, bounds(tuple(dated)), strict=True) if pair[1])
    faults = []
    for value, (text, reading) in found.items():
        if not has_bounds(reading) and not reading.empty:
            faults.append(date_fault(abbreviate(predicate), text, reading))
        elif is_doubtful(text, reading) and not _is_edtf(value) and datatype_of(value) not in _ISO_DATES:
            faults.append(dash_fault(abbreviate(predicate), text))
    return faults


def _is_edtf(term: str) -> bool:
    """Return whether a literal is typed as EDTF, which has a general datatype and one for each level."""
    return datatype_of(term).startswith("<" + PREFIXES["edtf"].rstrip("/"))


def _labelled_lines(text: str) -> list[str]:
    """Return a text's lines if there are several and each starts with a label such as `材質：`, or else [].

    DACatalog joins several fields into one element in this way.
    """
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    return lines if len(lines) > 1 and all(map(_GLUED_LABEL.match, lines)) else []


def _unlabelled(text: str) -> str:
    """Return a text without its leading label, such as `材質：`."""
    match = _GLUED_LABEL.match(text)
    return text[match.end() :].strip() if match else text


def _add(description: Description, predicate: str, terms: Sequence[str]) -> None:
    """Add `terms` to the values of `predicate` in a description, skipping empty and duplicate terms."""
    if merged := tuple(filter(None, dict.fromkeys((*description.get(predicate, ()), *terms)))):
        description[predicate] = merged
