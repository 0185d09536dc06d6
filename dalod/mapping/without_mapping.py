"""Build the graphs of records that need no mapping: oai_dc and DACatalog XML."""

from __future__ import annotations

from collections.abc import Sequence

from dalod import dates
from dalod.core import item
from dalod.core.dublin_core import DC, ELEMENT_OF, dcmi_type
from dalod.core.faults import Fault
from dalod.core.item import record_order
from dalod.core.records import Cell
from dalod.core.terms import (
    Description,
    Nodes,
    iri,
    language_suffix,
    literal,
)
from dalod.dates.literals import date_term
from dalod.mapping.clean_text import LANGUAGE_TAG, drop_forbidden, null_test
from dalod.mapping.dublin_values import GLUED_LABEL, add_values, date_item, unlabelled
from dalod.mapping.field import DATING_PROPERTIES, DEFAULT_NULLS, TYPE_BY_PROPERTY
from dalod.mapping.lift.lifter import Lifted
from dalod.mapping.lift.nodes import NodeMaker

_ADMIN = {
    "Project": item.PROJECT,
    "Project-Creator": item.PROJECT_CREATOR,
    "Catalog-Record": item.CATEGORY,
    "DigiArchiveID": item.ARCHIVE_ID,
    "Hyperlink": item.HYPERLINK,
    "ICON": item.ICON,
}

_TYPE = iri("dcterms:type")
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
                add_values(description, _ADMIN[name], [literal(text) for text, _ in texts])
            elif clean in ELEMENT_OF:
                if "DigiArchiveID" in names and len(texts) == 1 and (lines := _labelled_lines(texts[0][0])):
                    texts = [(line, texts[0][1]) for line in lines]
                    description[item.LAYOUT] = (item.LINES,)
                add_values(description, DC[ELEMENT_OF[clean]], [literal(*pair) for pair in texts])
                add_values(
                    description, clean, [self._clean(clean, text, suffix, nodes) for text, suffix in texts]
                )
                if clean in DATING_PROPERTIES:
                    # Beside a dc:date, the qualified ones count as more of its values.
                    key = DC["date"] if "date" in names else clean
                    own_dates[key] = (*own_dates.get(key, ()), *(literal(text) for text, _ in texts))
        faults += date_item(description, own_dates, {})
        record_order(description)
        return Lifted(nodes, nodes, tuple(faults))

    def _clean(self, predicate: str, text: str, suffix: str, nodes: Nodes) -> str:
        """Return a text's RDF term for a `dcterms:` property. An agent's node is also added to `nodes`."""
        # In a title or a sentence, a colon may well be part of the value, and not end a label.
        if ELEMENT_OF[predicate] not in ("title", "description", "relation", "source"):
            text = unlabelled(text)
        kind = TYPE_BY_PROPERTY.get(predicate)
        if kind == "agent":
            node, described = self._agents.labelled(text)
            nodes[node] = described
            return node
        if kind == "date":
            return date_term(text, dates.parse(text))
        return (predicate == _TYPE and dcmi_type(text)) or literal(text, suffix)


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
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    return lines if len(lines) > 1 and all(map(GLUED_LABEL.match, lines)) else []
