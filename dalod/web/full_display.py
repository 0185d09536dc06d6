"""List all the fields of a record's public graph, with the details of their values, for the record's page."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from dalod.core import item
from dalod.core.dublin_core import DC
from dalod.core.terms import Description, iri, text_of
from dalod.store.search.link_entry import BROADER, IN_SCHEME, PART_OF, labels_of
from dalod.web.property_names import property_label, property_rank
from dalod.web.record_values import RecordValues
from dalod.write.vocabulary import lineage

_NOT_OF_THE_ITEM = {
    *(item.TYPE, item.ID, item.COLLECTION, item.REPEATS, item.ORDER, item.LAYOUT, item.ARCHIVE_ID),
    *(item.EARLIEST_DATE, item.LATEST_DATE, item.EARLIEST_DAY, item.LATEST_DAY),
    *(item.MENTION, item.ICON, item.HYPERLINK, item.CATEGORY, *DC.values()),
}
"""The item's properties that the list of all fields omits: internal ones, and those shown elsewhere."""
_NOT_OF_A_NODE = {item.TYPE, item.REFERS_TO, IN_SCHEME, BROADER, PART_OF, iri("dalod:position")}
_IN_MEASUREMENTS_NAME = {iri(f"cdwa:dimension{part}") for part in ("Type", "Value", "Unit")}
_DEEPEST = 4


class DisplayValue(NamedTuple):
    """One value in the list of all fields on a record's page."""

    text: str
    """The value's text or name. It is '' for a node that has details and no name."""
    address: str
    """The address of the page that is about the value, or ''."""
    above: Sequence[str]
    """The names of the broader terms, places or levels, from the top down."""
    details: Sequence["Row"]
    original: str = ""
    """The name that the record gives to a node, if `text` is the node's name in another language."""


class Row(NamedTuple):
    """A row in the list of all fields on a record's page: one or more property labels, and their values.

    Properties that have the same values share a row.
    """

    labels: Sequence[str]
    values: Sequence[DisplayValue]


class FullDisplay:
    """The list of all fields on a record's page, in the attribute `rows`.

    If a node appears several times, only its first appearance lists its details.
    """

    def __init__(self, values: RecordValues) -> None:
        self._values = values
        self._described = {values.subject}
        self._mentions: dict[str, list[Description]] = {}
        """The descriptions that only this record gives of an authority's entry, by the entry's term."""
        for term in values.about.get(item.MENTION, ()):
            mention = values.graph.get(term, {})
            for entry in mention.get(item.REFERS_TO, ()):
                self._mentions.setdefault(entry, []).append(mention)
        self.rows = self._rows({p: v for p, v in values.about.items() if p not in _NOT_OF_THE_ITEM}, 0)

    def adds_to(self, shown: str) -> bool:
        """Return whether the list of all fields adds anything to `shown`, the text already on the page.

        The list adds something if a value has details, or if a value's text does not occur in `shown`.
        """
        return any(value.details or value.text not in shown for row in self.rows for value in row.values)

    def _rows(self, about: Description, depth: int) -> list[Row]:
        labels: dict[tuple[str, ...], list[str]] = {}
        for predicate, terms in _most_specific(about):
            if terms := tuple(term for term in terms if not self._values.is_dead_link(term)):
                # A height and a width that happen to be equal are still two facts.
                key = (predicate if terms[0][1].isdigit() else "", *terms)
                labels.setdefault(key, []).append(property_label(predicate, self._values.language))
        return [
            Row(list(dict.fromkeys(names)), [self._value(term, depth) for term in terms])
            for (_, *terms), names in labels.items()
        ]

    def _value(self, term: str, depth: int) -> DisplayValue:
        values = self._values
        text, address = values.name(term), values.address(term) if term[0] != '"' or not depth else ""
        if term not in values.graph or values.record(term):
            return DisplayValue(text, address, (), ())
        labels = labels_of(values.graph[term])
        details: list[Row] = []
        if depth < _DEEPEST and term not in self._described:
            self._described.add(term)
            details = self._rows(self._details(term), depth + 1)
        if details and not labels:
            text = ""
        original = text_of(labels[0]) if labels and text_of(labels[0]) != text else ""
        return DisplayValue(text, address, [*map(values.name, self._above(term))][::-1], details, original)

    def _details(self, term: str) -> Description:
        """Return the properties to list under the node `term`: all but its name and dalod's internal ones."""
        about = self._values.graph[term]
        names = {text_of(label) for label in labels_of(about)}
        hidden = _NOT_OF_A_NODE | _IN_MEASUREMENTS_NAME if names else _NOT_OF_A_NODE
        details: Description = {}
        for description in (about, *self._mentions.get(term, ())):
            for predicate, terms in description.items():
                if predicate not in hidden and (description is about or predicate != item.LABEL):
                    new = [each for each in terms if not self._is_named(each, names)]
                    details[predicate] = tuple(dict.fromkeys((*details.get(predicate, ()), *new)))
        return details

    def _is_named(self, term: str, names: set[str]) -> bool:
        """Return whether `term` only repeats one of `names`, as a text or as a node with no details."""
        about = self._values.graph.get(term)
        if about is None:
            return text_of(term) in names
        return about.keys() <= {item.TYPE, item.LABEL} and not names.isdisjoint(
            map(text_of, labels_of(about))
        )

    def _above(self, term: str) -> list[str]:
        """Return the nodes above the node `term`, the nearest first."""
        graph, path = self._values.graph, [term]
        while (above := graph[path[-1]].get(BROADER) or graph[path[-1]].get(PART_OF)) and above[0] in graph:
            if above[0] in path or self._values.is_dead_link(above[0]):
                break
            path.append(above[0])
        return path[1:]


def _most_specific(about: Description) -> Iterator[tuple[str, Sequence[str]]]:
    """Yield (property, values) for each property in the description `about`, in display order.

    A value is left out if a sub-property has the same value.
    """
    refined = {(parent, term) for name, terms in about.items() for parent in _parents(name) for term in terms}
    for predicate in sorted(about, key=property_rank):
        yield predicate, [term for term in about[predicate] if (predicate, term) not in refined]


@lru_cache(maxsize=2048)
def _parents(predicate: str) -> tuple[str, ...]:
    return tuple(lineage(predicate))[1:]
