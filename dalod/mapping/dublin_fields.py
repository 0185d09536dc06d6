"""Convert the cells of one field of oai_dc or DACatalog XML to RDF terms, without a mapping."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, cast

from dalod import dates
from dalod.core import item
from dalod.core.dublin_core import DC, ELEMENT_OF, dcmi_type
from dalod.core.faults import Fault
from dalod.core.graphs import Node, Terms
from dalod.core.memo import Memo
from dalod.core.records import Cell
from dalod.core.terms import iri, language_suffix, literal, literals
from dalod.dates.literals import date_term
from dalod.mapping.clean_text import LANGUAGE_TAG, drop_forbidden, null_test
from dalod.mapping.dublin_values import GLUED_LABEL, unlabelled
from dalod.mapping.field import DEFAULT_NULLS, TYPE_BY_PROPERTY
from dalod.mapping.lift.nodes import NodeMaker

_ADMIN = {
    "Project": item.PROJECT,
    "Project-Creator": item.PROJECT_CREATOR,
    "Catalog-Record": item.CATEGORY,
    "DigiArchiveID": item.ARCHIVE_ID,
    "Hyperlink": item.HYPERLINK,
    "ICON": item.ICON,
}
_SENTENCES = ("title", "description", "relation", "source")
"""The elements in which a colon may well be part of the value, and not the end of a label."""
_TYPE = iri("dcterms:type")
_is_null = null_test(DEFAULT_NULLS)


class DublinColumn(NamedTuple):
    """One field's values in several records. Each attribute has an entry for each record."""

    given: Sequence[Terms]
    """The values as they were typed, as literals."""
    clean: Sequence[Terms]
    """The values for the `dcterms:` property: agents, dates, types, and texts without their labels."""
    agents: Sequence[tuple[Node, ...]]
    texts: Sequence[tuple[str, ...]]
    """The values as they were typed, as plain text and including duplicates."""
    layout: Sequence[Terms]
    """The value of `dalod:layout`, if the cell joins several labelled lines."""
    faults: Sequence[tuple[Fault, ...]]


class DublinField:
    """A converter of one field's cells to RDF terms, which converts each distinct cell only once.

    `given` and `clean` are the properties for the columns of the same names in `DublinColumn`, or '' where
    the field has no such property. With `in_dacatalog`, a cell of labelled lines is split into its lines.
    `readings` gives the parsed date for a text.
    """

    def __init__(
        self, name: str, in_dacatalog: bool, agents: NodeMaker, readings: Mapping[str, dates.Reading]
    ) -> None:
        term = iri(name if name.startswith("dcterms:") else f"dcterms:{name}")
        element = ELEMENT_OF.get(term, "")
        self.given = DC[element] if element else _ADMIN.get(name, "")
        self.clean = term if element else ""
        self._name = name
        self._kind = TYPE_BY_PROPERTY.get(self.clean)
        self._may_have_label = bool(element) and element not in _SENTENCES
        self._may_have_lines = bool(element) and in_dacatalog
        self._agents = agents
        self._readings = readings
        self._cells = Memo(self._convert)

    def column(self, cells: Sequence[str | tuple[Cell, ...]]) -> DublinColumn:
        """Convert the field's cell in each of several records."""
        if (texts := self._distinct_plain_texts(cells)) is None:
            return DublinColumn._make(zip(*map(self._cells.__getitem__, cells), strict=True))
        terms, nothing = literals(texts), [()] * len(texts)
        return DublinColumn(terms, terms, nothing, list(zip(texts, strict=True)), nothing, nothing)

    def _distinct_plain_texts(self, cells: Sequence[str | tuple[Cell, ...]]) -> list[str] | None:
        """Return the trimmed texts of `cells` if most differ and none needs cleaning, as with ids, or else None."""
        if self._kind in ("agent", "date") or self.clean == _TYPE or {*map(type, cells)} != {str}:
            return None
        texts = cast(Sequence[str], cells)
        if len(set(texts)) * 2 <= len(texts) or not (whole := "".join(texts)).isprintable():
            return None
        trimmed = list(map(str.strip, texts))
        return None if (self._may_have_label and "：" in whole) or any(map(_is_null, trimmed)) else trimmed

    def _convert(self, cell: str | tuple[Cell, ...]) -> tuple[tuple[Any, ...], ...]:
        """Convert one cell to a row of a `DublinColumn`."""
        texts, suffixes = [], []
        faults: tuple[Fault, ...] = ()
        for raw, _, language in ((cell, (), ""),) if isinstance(cell, str) else cell:
            text, dropped = drop_forbidden(raw, self._name)
            faults += dropped
            if not _is_null(trimmed := text.strip()):
                texts.append(trimmed)
                suffixes.append(language and _language(language))
        layout: Terms = ()
        if self._may_have_lines and len(texts) == 1 and (lines := _labelled_lines(texts[0])):
            texts, suffixes, layout = lines, suffixes * len(lines), (item.LINES,)
        given: dict[str, None] = {}
        clean: dict[str, None] = {}
        agents = []
        for text, suffix in zip(texts, suffixes, strict=True):
            given[literal(text, suffix)] = None
            value = unlabelled(text) if self._may_have_label and "：" in text else text
            if self._kind == "agent":
                agents.append(self._agents.labelled(value))
                clean[agents[-1][0]] = None
            elif self._kind == "date":
                clean[date_term(value, self._readings[value])] = None
            else:
                clean[(self.clean == _TYPE and dcmi_type(value)) or literal(value, suffix)] = None
        return tuple(given), tuple(clean), tuple(agents), tuple(texts), layout, faults


@lru_cache(maxsize=256)
def _language(tag: str) -> str:
    """Return the literal suffix, such as `@en`, for an `xml:lang` value, or '' if the value is not valid.

    A locale such as en_US is accepted too, since repositories often give one.
    """
    tag = tag.strip().replace("_", "-")
    return language_suffix(tag) if LANGUAGE_TAG.fullmatch(tag) else ""


def _labelled_lines(text: str) -> list[str]:
    """Return a text's lines if there are several and each starts with a label such as `材質：`, or else [].

    DACatalog joins several fields into one element in this way.
    """
    lines = list(filter(None, map(str.strip, text.split("\n")))) if "\n" in text else []
    return lines if len(lines) > 1 and all(map(GLUED_LABEL.match, lines)) else []
