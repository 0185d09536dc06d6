"""Derive texts and dates from the Dublin Core values of a record that has no mapping."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import chain

from dalod import dates
from dalod.core.dublin_core import DC
from dalod.core.faults import Fault
from dalod.core.item import LABELS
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
from dalod.dates.western.leading_dash import is_doubtful
from dalod.mapping.field import DATING_PROPERTIES
from dalod.mapping.lift.date_terms import BOUNDS, bounds, dash_fault, date_fault, has_bounds
from dalod.mapping.lift.deposit_stamps import deposit_stamps

_UNQUALIFIED_DATES = (iri("dcterms:date"), DC["date"])
_ISO_DATES = tuple(iri(f"xsd:{name}") for name in ("gYear", "gYearMonth", "date", "dateTime"))
GLUED_LABEL = re.compile(r"[^：:\n。，]{1,24}：(?=.)")


def as_text(value: str, nodes: Nodes) -> str:
    """Return an RDF term as a text literal for Simple Dublin Core.

    The text is a literal's text, a node's label in `nodes`, or else the node's IRI. A blank node without a
    label gives ''.
    """
    if value[0] == '"':
        return literal(text_of(value), language_suffix(language_of(value)))
    about = nodes.get(value, {})
    labels = (label for predicate in LABELS for label in sorted(about.get(predicate, ())) if label[0] == '"')
    if label := next(labels, None):
        return as_text(label, nodes)
    return literal(text_of(value).removeprefix(PREFIXES["dcmitype"])) if value[0] == "<" else ""


def date_item(description: Description, own_dates: Description, nodes: Nodes) -> list[Fault]:
    """Add the earliest and latest dates to an item's `description`, and return warnings about its dates.

    The dates come from the first property in `own_dates` that has any, in the order created, date, issued,
    `dc:date`. A repository's deposit timestamps are ignored.
    """
    texts = {
        value: unlabelled(text_of(shown))
        for value in chain(*own_dates.values())
        if (shown := as_text(value, nodes))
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


def unlabelled(text: str) -> str:
    """Return a text without its leading label, such as `材質：`."""
    match = GLUED_LABEL.match(text)
    return text[match.end() :].strip() if match else text


def add_values(description: Description, predicate: str, terms: Sequence[str]) -> None:
    """Add `terms` to the values of `predicate` in a description, skipping empty and duplicate terms."""
    if merged := tuple(filter(None, dict.fromkeys((*description.get(predicate, ()), *terms)))):
        description[predicate] = merged
