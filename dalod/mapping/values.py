"""From a field's cell to its clean values and their RDF terms."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable
from itertools import chain
from urllib.parse import quote

from dalod import dates
from dalod.elements import dcmi_type
from dalod.mapping.dating import date_fault, date_term, has_bounds
from dalod.mapping.measure import is_bare_unit, read_measurements
from dalod.mapping.nodes import NodeMaker
from dalod.mapping.spec import NODE_CLASSES, Field
from dalod.mapping.text import drop_forbidden, is_address, null_test
from dalod.model import Cell, Fault, Path, Text
from dalod.terms import Nodes, iri, language_suffix, literal

_NUMBER = re.compile(r"[+-]?(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+|[0-9]{1,100})(\.[0-9]+)?")
_ONLY_VALUE: tuple[Path, ...] = ((),)
_MAX_LEVELS = 50


class Values:
    """One field of one record. Records with equal cells share it, so it is never changed once made."""

    __slots__ = ("dated", "faults", "nodes", "paths", "terms", "terms_by_text", "texts")

    def __init__(self) -> None:
        self.texts: tuple[str, ...] = ()
        """As templates show them."""
        self.paths: tuple[Path, ...] = ()
        self.terms: tuple[str, ...] = ()
        self.terms_by_text: tuple[tuple[str, ...], ...] = ()
        """Each text's own terms, for pairing."""
        self.nodes: Nodes | None = None
        self.faults: tuple[Fault, ...] = ()
        self.dated: tuple[tuple[str, dates.Reading], ...] = ()
        """The dates among them that have bounds, each with its text as typed."""


EMPTY = Values()

_Typed = tuple[str, tuple[str, ...]]
"""A value as it is shown, and its terms. The text is '' where it turns out to be no value."""


class FieldReader:
    """Applies one field's options. Whatever does not depend on the cell is settled here, once."""

    def __init__(self, field: Field, collection: str) -> None:
        self._field = field
        self._is_null = null_test((*field.nulls, *field.exclude))
        self._language = language_suffix(field.language)
        self._split = _splitter(field.split) if field.split else None
        self._nodes = NodeMaker(collection, field.type, self._language)
        self._plain = not (field.split or field.replace or field.lookup or field.otherwise is not None)
        self._type: Callable[[str, Values], _Typed]
        if field.type == "entry" or (field.type == "text" and (field.predicates or field.private)):
            self._type = self._text
        elif field.type in NODE_CLASSES:
            self._type = self._node
        else:
            self._type = getattr(self, f"_{field.type}") if field.type != "text" else self._shown_only

    def read(self, cell: str | tuple[Cell, ...]) -> Values:
        values = Values()
        if self._plain and isinstance(cell, str) and cell.isprintable():
            text = cell.strip()
            if not self._is_null(text):
                text, terms = self._type(text, values)
                if text:
                    values.texts, values.paths = (text,), _ONLY_VALUE
                    values.terms, values.terms_by_text = terms, (terms,)
        else:
            cells = ((cell, (), ""),) if isinstance(cell, str) else cell
            pieces = [piece for text, path, _ in cells for piece in self._pieces(text, path, values)]
            self._fill(values, [(*self._type(text, values), path) for text, path in pieces])
        if values.faults:
            values.faults = tuple(dict.fromkeys(map(self._without_secrets, values.faults)))
        return values if values.texts or values.faults else EMPTY

    def read_levels(self, rows: Iterable[tuple[Iterable[str], Path]]) -> Values:
        """A path of nodes for each row of labels. Empty levels are left out."""
        values = Values()
        paths = [(tuple(filter(None, labels)), path) for labels, path in rows]
        self._fill(values, [(*self._path(labels, values), path) for labels, path in paths if labels])
        return values if values.texts else EMPTY

    def _fill(self, values: Values, typed: list[tuple[str, tuple[str, ...], Path]]) -> None:
        if kept := [entry for entry in typed if entry[0]]:
            values.texts, values.terms_by_text, values.paths = zip(*kept, strict=True)
            values.terms = (
                kept[0][1] if len(kept) == 1 else tuple(dict.fromkeys(chain(*values.terms_by_text)))
            )

    def _pieces(self, text: str, path: Path, values: Values) -> list[tuple[str, Path]]:
        field = self._field
        text, faults = drop_forbidden(text, field.name)
        values.faults += faults
        for old, new in field.replace:
            text = text.replace(old, new)
        text = text.strip()
        if self._is_null(text):
            return []
        pieces = [(text, path)]
        if self._split:
            stripped = enumerate(map(str.strip, self._split(text)))
            pieces = [(piece, (*path, index)) for index, piece in stripped if not self._is_null(piece)]
        if field.lookup or field.otherwise is not None:
            found = ((field.lookup.get(piece, field.otherwise), piece, path) for piece, path in pieces)
            pieces = [(piece if new is None else new, path) for new, piece, path in found if new != ""]
        return pieces

    def _without_secrets(self, fault: Fault) -> Fault:
        return fault._replace(value="", detail=None) if self._field.private else fault

    def _warn(self, values: Values, code: str, text: str, english: str, chinese: str) -> _Typed:
        name = self._field.name
        message = Text(
            f"{name} is not {english}. Its text is kept. Correct {name}.",
            f"「{name}」不是{chinese}，原文已保留。請修正「{name}」。",
        )
        values.faults += (Fault("warning", code, message, name, text),)
        return text, (literal(text),)

    def _shown_only(self, text: str, values: Values) -> _Typed:
        return text, ()

    def _text(self, text: str, values: Values) -> _Typed:
        return text, (literal(text, self._language),)

    def _node(self, text: str, values: Values) -> _Typed:
        if not (separator := self._field.level_separator):
            return self._path((text,), values)
        pieces = map(str.strip, text.split(separator, _MAX_LEVELS))
        labels = tuple(label for label in pieces if not self._is_null(label))
        return self._path(labels, values) if labels else ("", ())

    def _path(self, labels: tuple[str, ...], values: Values) -> _Typed:
        node, nodes = self._nodes.path[labels]
        values.nodes = values.nodes | nodes if values.nodes else nodes
        return "-".join(labels), (node,)

    def _number(self, text: str, values: Values) -> _Typed:
        match = _NUMBER.fullmatch(unicodedata.normalize("NFKC", text))
        if not match:
            return self._warn(values, "not-a-number", text, "a number", "數字")
        datatype = iri("xsd:decimal" if match[1] else "xsd:integer")
        return text, (literal(match[0].replace(",", ""), "^^" + datatype),)

    def _link(self, text: str, values: Values) -> _Typed:
        address = re.sub(r'[ "<>\\^`{|}]', lambda match: quote(match[0]), text)
        if not is_address(address):
            return self._warn(values, "not-a-link", text, "a full web address", "完整的網址")
        return text, (f"<{address}>",)

    def _dcmitype(self, text: str, values: Values) -> _Typed:
        if term := dcmi_type(text):
            return text, (term,)
        return self._warn(
            values, "not-a-dcmi-type", text, "a DCMI type, such as Text", "DCMI 型式（如「文字」）"
        )

    def _measurement(self, text: str, values: Values) -> _Typed:
        if is_bare_unit(text) or not text.strip("-–—－"):
            return "", ()
        found = read_measurements(text, self._field.dimension, self._field.unit)
        nodes = dict(map(self._nodes.measurement, found))
        values.nodes = values.nodes | nodes if values.nodes else nodes
        return text, tuple(nodes)

    def _date(self, text: str, values: Values) -> _Typed:
        field = self._field
        reading = dates.parse(text, field.calendar, field.order)
        if reading.status != "ok":
            if reading.empty:
                return "", ()
            values.faults += (date_fault(field.name, text, reading),)
        if has_bounds(reading):
            values.dated += ((text, reading),)
        return (field.show == "iso" and reading.iso) or text, (date_term(text, reading),)


def _splitter(separators: tuple[str, ...]) -> Callable[[str], list[str]]:
    """A space stands for any run of white space, and a line break for any line end."""
    special = {" ": r"\s+", "\n": r"\r\n|[\r\n]"}
    longest_first = sorted(separators, key=len, reverse=True)
    return re.compile("|".join(special.get(text, re.escape(text)) for text in longest_first)).split
