"""Give each record its public id and its IRI."""

from __future__ import annotations

import hmac
import re
from collections.abc import Callable, Sequence
from functools import partial
from hashlib import blake2b
from typing import NamedTuple

from dalod.core.faults import Fault
from dalod.core.field_names import fold
from dalod.core.iris import path_segment as path_segment
from dalod.core.item import ID, WITHHELD
from dalod.core.memo import Memo
from dalod.core.messages import comma_separated, gettext
from dalod.core.named_tuples import named
from dalod.core.records import Cell, SourceRecord
from dalod.core.terms import Nodes, text_of
from dalod.mapping.clean_text import FORBIDDEN, null_test
from dalod.mapping.column_match import Columns
from dalod.mapping.field import DEFAULT_NULLS
from dalod.mapping.spec import WITHHELD_COLUMN, Mapping
from dalod.mapping.template import Template

RUINED = re.compile(r"(?<!\w)[1-9](\.[0-9]+)?E\+[0-9]{2,3}(?!\w)", re.IGNORECASE)
_PLAIN_ID = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]*")
_DC_KEYS = ("DigiArchiveID", "header-identifier", "identifier", "dcterms:identifier")


class Identity(NamedTuple):
    """A record's IRI (`term`, in N-Triples form) and public id, with any faults found in the id.

    `derived` is true if the IRI is a hash of the record's content, because the record has no id.
    """

    term: str
    id: str
    """The record's public id, or '' if the record should have an id and lacks it."""
    derived: bool = False
    faults: tuple[Fault, ...] = ()


class ItemNames(NamedTuple):
    """What is needed to turn a record's id into its public id and its IRI, in any process."""

    prefix: str
    """The start of every item's IRI as an N-Triples term, such as `<https://example.org/coins/item/`."""
    collection: str = ""
    key: bytes | None = None
    """The secret key with which private ids are hashed. It is None if the ids are public."""

    def public_id(self, id: str) -> str:
        """Return the keyed hash of a private id, or a public id unchanged."""
        if self.key is None:
            return id
        return hmac.new(self.key, f"{self.collection}\n{id}".encode(), "sha256").hexdigest()[:24]

    def term_of(self, id: str) -> str:
        """Return the IRI of the item with this public id, as an N-Triples term."""
        return f"{self.prefix}{path_segment(id)}>"


class Identifier:
    """An object that computes the public id and the IRI of each record of a collection.

    Ids are read from the source before transforms and look-ups, so that editing those changes no IRI.
    """

    def __init__(
        self,
        mapping: Mapping | None,
        id_field: str | None,
        collection: str,
        name: str,
        key: Callable[[], bytes],
    ) -> None:
        self._arguments = mapping, id_field, collection, name
        self.prefix = f"<{collection}/item/"
        self.names_blank_items = False
        """Whether an item that RDF gives as a blank node gets an IRI."""
        self._name = name
        self._key = key
        fields = {fold(name): field for name, field in mapping.fields.items()} if mapping else {}
        self._template: Template | None = mapping.id.template if mapping and mapping.id else None
        if id_field:
            self._template = Template("{id}")
        self.fields = (id_field,) if id_field else self._template.fields if self._template else ()
        known = [fields[fold(name)] for name in self.fields if fold(name) in fields]
        self._private = any(field.private for field in known)
        nulls = (*known[0].nulls, *known[0].exclude) if known else DEFAULT_NULLS
        self._is_null = null_test(null for null in nulls if null != "0")
        self._columns = Memo(Columns(self.fields).places)
        self._links_items = bool(mapping and mapping.item_fields)
        public = set(mapping.source_fields) - mapping.private_fields if mapping else ()
        self._public = sorted(name for name in public if fold(name) != WITHHELD_COLUMN)
        self._public_columns = Memo(Columns(self._public).places)

    def __reduce__(self) -> tuple[object, ...]:
        # The key travels as a value, since a worker cannot read the user's files.
        key = partial(bytes, self.load_key() or b"")
        return Identifier, (*self._arguments, key), {"names_blank_items": self.names_blank_items}

    def load_key(self) -> bytes | None:
        """Return the secret key if the ids are private, or else None. The first call may create the key."""
        return self._key() if self._private else None

    def identify(self, record: SourceRecord) -> Identity:
        """Return a record's IRI and public id. A private id is replaced with its keyed hash."""
        if record.graph:
            return self._identify_graph(record.graph)
        id = self.source_id(record)
        if not id:
            derived = self._identify_by_content(record)
            has_none = not self._template or (record.kind == "row" and not any(self._columns[record.names]))
            return derived if has_none else derived._replace(id="", faults=(self._missing_id_fault(),))
        faults = (self._rounded_id_fault(id),) if "+" in id and self.fields and RUINED.search(id) else ()
        if self._private:
            id = ItemNames(self.prefix, self._name, self._key()).public_id(id)
        return Identity(self.term_of(id), id, False, faults)

    def identify_all(self, records: Sequence[SourceRecord]) -> list[Identity]:
        """Return the identity of each record. That of a record which could not be read is empty."""
        if ids := self._plain_ids(records):
            return named(Identity, [(f"{self.prefix}{id}>", id, False, ()) for id in ids])
        return [Identity("", "") if record.kind == "broken" else self.identify(record) for record in records]

    def _plain_ids(self, records: Sequence[SourceRecord]) -> list[str]:
        """Return the records' ids if they are one public column that needs no cleaning or escaping, or []."""
        if not (records and self._template and self._template.bare) or self._private:
            return []
        names = records[0].names
        if not (found := self._columns[names][0]) or any(record.names != names for record in records):
            return []
        cells = [record.values[found[0]] for record in records]
        ids = [cell for cell in cells if isinstance(cell, str) and _PLAIN_ID.fullmatch(cell)]
        return ids if len(ids) == len(cells) and not any(map(self._is_null, ids)) else []

    def item_names(self) -> ItemNames | None:
        """Return what the mapping's `type: item` fields need to name other records, or None if it has none."""
        if not self._links_items:
            return None
        return ItemNames(self.prefix, self._name, self.load_key())

    def term_of(self, id: str) -> str:
        """Return the IRI of the item with this public id, as an N-Triples term."""
        return f"{self.prefix}{path_segment(id)}>"

    def source_id(self, record: SourceRecord) -> str:
        """Return a record's id as the source has it, which may be private, or '' if it has none."""
        if self._template is None:
            values = dict(zip(record.names, record.values, strict=True)) if record.kind == "dc" else {}
            return next(filter(None, (self.text(values.get(name, "")) for name in _DC_KEYS)), "")
        parts = [self.text(record.values[found[0]]) if found else "" for found in self._columns[record.names]]
        if self._template.bare:
            return parts[0]
        return self._template.label + body if (body := self._template.body(parts)) else ""

    def text(self, cell: str | tuple[Cell, ...]) -> str:
        """Return a cell's first value that is not null, trimmed and without forbidden characters, or ''."""
        if not isinstance(cell, str):
            return next(filter(None, (self.text(text) for text, _, _ in cell)), "")
        text = (cell if cell.isprintable() else FORBIDDEN.sub("", cell)).strip()
        return "" if self._is_null(text) else text

    def _identify_by_content(self, record: SourceRecord) -> Identity:
        """Return an identity whose id is a hash of the record's public fields.

        Private fields are left out, because someone who knows the public values could guess a short private
        value from the hash.
        """
        if record.kind == "dc":
            content = [
                pair for pair in zip(record.names, record.values, strict=True) if pair[0] != "Project-GenDate"
            ]
        else:
            columns = zip(self._public, self._public_columns[record.names], strict=True)
            content = [(name, record.values[place]) for name, places in columns for place in places]
        digest = blake2b(digest_size=10)
        for name, cell in sorted(content, key=lambda pair: pair[0]):
            for text in [cell] if isinstance(cell, str) else [text for text, _, _ in cell]:
                if text.strip():
                    digest.update(f"{name}\0{text.strip()}\0".encode(errors="surrogatepass"))
        return Identity(f"{self.prefix}{digest.hexdigest()}>", digest.hexdigest(), True)

    def _missing_id_fault(self) -> Fault:
        message = gettext("{fields} is empty, and it is the record's id. Fill in {fields}.").format(
            fields=comma_separated(self.fields)
        )
        return Fault("error", "missing-id", message, self.fields[0])

    def _rounded_id_fault(self, id: str) -> Fault:
        name = self.fields[0]
        message = gettext(
            "A spreadsheet has turned {name} into a rounded number, and its digits are lost. "
            "Format the column as text, and enter the id again."
        ).format(name=name)
        return Fault("error", "ruined-id", message, name, "" if self._private else id)

    def _identify_graph(self, graph: Nodes) -> Identity:
        """Return the identity of an item that was read from RDF, which is the first node of `graph`."""
        term, description = next(iter(graph.items()))
        id = text_of(description[ID][0]) if ID in description else ""
        if term[0] == "_" and self.names_blank_items:
            content = {name: values for name, values in description.items() if name != WITHHELD}
            local = id or blake2b(repr(content).encode(), digest_size=10).hexdigest()
            term = self.term_of(local)
        return Identity(term, id)
