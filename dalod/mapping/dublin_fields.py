"""Convert the cells of one field of oai_dc or DACatalog XML to RDF terms, without a mapping."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

from dalod import dates
from dalod.core import item
from dalod.core.dublin_core import DC, ELEMENT_OF, dcmi_type
from dalod.core.faults import Fault
from dalod.core.graphs import Node, Terms
from dalod.core.memo import Memo
from dalod.core.records import Cell
from dalod.core.terms import iri, language_suffix, literal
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

_Parts = tuple[tuple[Any, ...], ...]
"""The result for one cell or one value: a row of a `DublinColumn`."""
_NOTHING: _Parts = ((),) * 6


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
        return DublinColumn._make(zip(*map(self._cells.__getitem__, cells), strict=True))

    def _convert(self, cell: str | tuple[Cell, ...]) -> _Parts:
        if isinstance(cell, str) and cell.isprintable():
            text = cell.strip()
            return _NOTHING if _is_null(text) else self._value(text, "")
        texts = []
        faults: tuple[Fault, ...] = ()
        for raw, _, language in ((cell, (), ""),) if isinstance(cell, str) else cell:
            text, dropped = drop_forbidden(raw, self._name)
            faults += dropped
            if not _is_null(text := text.strip()):
                texts.append((text, language and _language(language)))
        layout: Terms = ()
        if self._may_have_lines and len(texts) == 1 and (lines := _labelled_lines(texts[0][0])):
            texts, layout = [(line, texts[0][1]) for line in lines], (item.LINES,)
        given, clean, agents, typed, _, _ = zip(
            _NOTHING, *[self._value(*pair) for pair in texts], strict=True
        )
        return (
            tuple(dict.fromkeys(chain(*given))),
            tuple(dict.fromkeys(chain(*clean))),
            tuple(chain(*agents)),
            tuple(chain(*typed)),
            layout,
            faults,
        )

    def _value(self, typed: str, suffix: str) -> _Parts:
        """Convert one value that is trimmed and not null. `suffix` is `@` and its language, or ''."""
        given = (literal(typed, suffix),)
        text = unlabelled(typed) if self._may_have_label and "：" in typed else typed
        if self._kind == "agent":
            agent = self._agents.labelled(text)
            return given, (agent[0],), (agent,), (typed,), (), ()
        if self._kind == "date":
            clean = (date_term(text, self._readings[text]),)
        elif self.clean == _TYPE and (term := dcmi_type(text)):
            clean = (term,)
        else:
            clean = given if text is typed else (literal(text, suffix),)
        return given, clean, (), (typed,), (), ()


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
    lines = list(filter(None, map(str.strip, text.split("\n"))))
    return lines if len(lines) > 1 and all(map(GLUED_LABEL.match, lines)) else []
