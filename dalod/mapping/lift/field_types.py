"""Convert a clean text to RDF terms, by the type of its field."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable
from urllib.parse import quote

from dalod.authority.entries import Entry
from dalod.core.dublin_core import dcmi_type
from dalod.core.faults import Fault
from dalod.core.field_names import fold
from dalod.core.graphs import Node
from dalod.core.memo import Memo
from dalod.core.messages import Text, gettext
from dalod.core.terms import iri, language_suffix, literal
from dalod.dates.literals import date_term
from dalod.dates.western.leading_dash import is_doubtful
from dalod.mapping.clean_text import is_address
from dalod.mapping.field import Field
from dalod.mapping.identity import ItemNames
from dalod.mapping.lift.date_terms import Dated, dash_fault, date_fault
from dalod.mapping.lift.entry_values import EntryNodes
from dalod.mapping.lift.nodes import NodeMaker
from dalod.mapping.sizes import is_bare_unit, no_measurement_note, read_measurements
from dalod.rights import read_licence, why_unread

Typed = tuple[str, tuple[str, ...], tuple[Node, ...], tuple[Fault, ...], Dated]
"""One converted value of a field, as `(display text, RDF terms, nodes, faults, dates)`.

The nodes describe the IRIs among the terms. The dates are empty unless the value is a date with a known start
or end.
"""

NOTHING: Typed = ("", (), (), (), ())

_NUMBER = re.compile(r"[+-]?(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+|[0-9]{1,100})(\.[0-9]+)?")
_MAX_LEVELS = 50


def name_differs(field: Field, name: str, entry: Entry) -> Fault:
    """Return the warning that a record gives the id of `entry` beside a `name` that the entry does not have."""
    message = gettext(
        "{field} links by its id to an entry of {authority} that has another name. Correct the record, or add "
        "the name to the entry's variants."
    ).format(field=field.source_label, authority=field.authority)
    detail = gettext("The entry {id} has {value}.").format(id=entry.id, value=entry.name)
    fault = Fault("warning", "entry-contradicted", message, field.source_label)
    return fault if field.private else fault._replace(value=name, detail=detail)


class FieldType:
    """A converter of one field's values to RDF, according to the field's `type`.

    Its `convert` function takes a cleaned text, and returns a `Typed` tuple.
    """

    def __init__(
        self,
        field: Field,
        collection: str,
        is_null: Callable[[str], bool],
        items: ItemNames | None = None,
        entries: EntryNodes | None = None,
    ) -> None:
        self._entries = entries
        self._field = field
        self._items = items or ItemNames(f"<{collection}/item/")
        self.is_private = field.private or (field.type == "item" and self._items.key is not None)
        """Whether findings must not quote the field's text, which is private or is a private id."""
        self._is_null = is_null
        self._language = language_suffix(field.language)
        self.nodes = NodeMaker(collection, field.type, self._language)
        self.join = field.join or "-"
        self._ordinary_paths = Memo(self._path)
        self.paths = Memo(self._linked_path) if entries else self._ordinary_paths
        converters: dict[str, Callable[[str], Typed]] = {
            "text": self._text,
            "entry": self._text,
            "number": self._number,
            "link": self._link,
            "item": self._item,
            "rights": self._rights,
            "dcmitype": self._dcmi_type,
            "measurement": self._measurement,
            "date": self._date,
        }
        self.convert = converters.get(
            field.type, self._entry if entries and not field.level_separator else self._node
        )
        if field.split:
            # Cells that differ still share most of their pieces.
            self.convert = Memo(self.convert).__getitem__

    def _path(self, labels: tuple[str, ...]) -> Typed:
        """Convert a path of labels, top level first, to a value whose RDF term is the lowest level's node.

        Empty labels are skipped.
        """
        above = self._ordinary_paths[labels[:-1]] if len(labels) > 1 else NOTHING
        if not labels or not (label := labels[-1]):
            return above
        node = self.nodes.labelled(label, above[1])
        return above[0] + self.join + label if above[0] else label, node[:1], (*above[2], node), (), ()

    def redacted(self, fault: Fault) -> Fault:
        """Return `fault`, with its value and detail removed if the field is private."""
        return fault._replace(value="", detail=None) if self.is_private else fault

    def _kept_as_text(self, code: str, text: str, message: Text) -> Typed:
        """Return a value that does not fit the field's type as an untyped literal, with a warning."""
        name = self._field.source_label
        fault = Fault("warning", code, message.format(field=name), name, text)
        return text, (literal(text),), (), (self.redacted(fault),), ()

    def _text(self, text: str) -> Typed:
        return text, (literal(text, self._language),), (), (), ()

    def _node(self, text: str) -> Typed:
        """Convert a text to a node: a concept of the field's code list, or else a node labelled with the
        text.
        """
        if self._field.concepts and (concept := self._field.concepts.get(fold(text))):
            if isinstance(concept, str):
                return text, *self._path((concept,))[1:]
            return text, concept[:1], (concept,), (), ()
        if not (separator := self._field.level_separator):
            return self._path((text,))
        pieces = map(str.strip, text.split(separator, _MAX_LEVELS))
        labels = tuple(label for label in pieces if not self._is_null(label))
        if not self._entries:
            return self._path(labels)
        # A chosen entry's name or id may have the separator in it.
        return self._entry(text) if self._entries.index.split_chosen(text)[1] else self._linked_path(labels)

    def _entry(self, text: str) -> Typed:
        """Convert a text to the one entry of the field's authority that it names, or else to an ordinary node."""
        assert self._entries
        ids = self._entries.index.lookup(text)
        return self._linked(text, ids[0]) if len(ids) == 1 else self._path((text,))

    def _linked_path(self, labels: tuple[str, ...]) -> Typed:
        """Convert a path of labels to the one entry that it names, or else to a path of ordinary nodes."""
        assert self._entries
        index, labels = self._entries.index, tuple(filter(None, labels))
        above = [index.split_chosen(label)[0] for label in labels[:-1]]
        ids = index.lookup_path(labels, self.join)
        if len(ids) != 1:
            return self._path((*above, *labels[-1:]))
        linked = self._linked(labels[-1], ids[0])
        return self.join.join([*above, linked[0]]), *linked[1:]

    def _linked(self, text: str, id: str) -> Typed:
        """Return a field value that links to the entry `id`. It displays `text` without any `[ID]`."""
        assert self._entries
        nodes = self._entries.nodes[id]
        name, entry = self._entries.index.split_chosen(text)
        # After a merge, the remaining entry may lack the merged entry's names, which is no fault.
        if entry and not self._entries.is_named(entry, name) and id in text[len(name) :]:
            return name, nodes[0][:1], nodes, (name_differs(self._field, name, entry),), ()
        return name, nodes[0][:1], nodes, (), ()

    def _number(self, text: str) -> Typed:
        match = _NUMBER.fullmatch(unicodedata.normalize("NFKC", text))
        if not match:
            message = gettext("{field} is not a number. Its text is kept. Correct {field}.")
            return self._kept_as_text("not-a-number", text, message)
        datatype = iri("xsd:decimal" if match[1] else "xsd:integer")
        return text, (literal(match[0].replace(",", ""), "^^" + datatype),), (), (), ()

    def _link(self, text: str) -> Typed:
        address = re.sub(r'[ "<>\\^`{|}]', lambda match: quote(match[0]), text)
        if not is_address(address):
            message = gettext("{field} is not a full web address. Its text is kept. Correct {field}.")
            return self._kept_as_text("not-a-link", text, message)
        return text, (f"<{address}>",), (), (), ()

    def _item(self, text: str) -> Typed:
        """Convert another record's id to that item's IRI. The display text is the item's public id."""
        id = self._items.public_id(text)
        return id, (self._items.term_of(id),), (), (), ()

    def _rights(self, text: str) -> Typed:
        """Convert the name or address of a licence to the licence's own IRI. The display text stays as typed."""
        if licence := read_licence(text):
            return text, (licence.term,), (licence.node(),), (), ()
        return self._kept_as_text("not-a-licence", text, why_unread(text))

    def _dcmi_type(self, text: str) -> Typed:
        if term := dcmi_type(text):
            return text, (term,), (), (), ()
        message = gettext(
            "{field} is not a DCMI type, such as Text. Its text is kept. Correct {field}."
        ).or_in_browser(
            gettext(
                "{field} is not a DCMI type, such as Text. Its text is kept. Correct {field}. If it holds"
                " your own terms, open it under Specification, and change its Type to Term."
            )
        )
        return self._kept_as_text("not-a-dcmi-type", text, message)

    def _measurement(self, text: str) -> Typed:
        if is_bare_unit(text) or not text.strip("-–—－"):
            return NOTHING
        found = read_measurements(text, self._field.dimension, self._field.unit)
        nodes = dict(map(self.nodes.measurement, found))
        notes = () if found else (self.redacted(no_measurement_note(self._field.source_label, text)),)
        return text, tuple(nodes), tuple(nodes.items()), notes, ()

    def _date(self, text: str) -> Typed:
        field = self._field
        reading = field.read_date(text)
        shown = (field.show == "iso" and reading.iso) or text
        if reading.status == "ok":
            doubtful = not (field.leading_dash or field.edtf) and is_doubtful(text, reading)
            faults = (self.redacted(dash_fault(field.source_label, text)),) if doubtful else ()
            return shown, (date_term(text, reading),), (), faults, ((text, reading),)
        if reading.empty:
            return NOTHING
        fault = self.redacted(date_fault(field.source_label, text, reading))
        return shown, (literal(text),), (), (fault,), ((text, reading),) if reading.backwards else ()
