"""Flatten one XML element into a record's fields."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from xml.etree.ElementTree import Element

from dalod.core.faults import Fault
from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.core.records import RecordKind, RepetitionPath, SourceRecord
from dalod.read.limits import MAX_DEPTH
from dalod.read.nested.flat_record import TOO_DEEP, Fields, Unreadable, add_cell, flat_record
from dalod.read.nested.private_names import PrivateNames

Scope = Mapping[str, str]
"""The `xmlns` and `xml:lang` attributes in force at an element."""

_ESCAPED = re.compile("_x([0-9A-F]{4}|000[0-9A-F]{5})_")
_NOT_FIELDS = ("xmlns", "xml:lang", "xml:space", "xml:base", "xsi:")
_GENERIC_TAG = re.compile("field|f|col(umn)?|cell|prop(erty)?|attr(ibute)?|meta|param|str|value|欄位", re.I)
_STYLING = frozenset(("b", "i", "u", "em", "strong", "sub", "sup", "span", "font", "br", "p", "div", "lb"))
_LINE_BREAKS = frozenset(("br", "lb", "p", "div", "li"))
_LEFT_OUT = gettext("A private element lies inside a public field. Its text was left out of that field.")


@lru_cache(maxsize=8192)
def local_name(tag: str) -> str:
    """Return a tag without its prefix, and with the characters that Access and .NET escape put back.

    >>> local_name("m:館號_x0028_舊_x0029_")
    '館號(舊)'
    """
    return _ESCAPED.sub(lambda escape: chr(int(escape[1], 16)), tag.rpartition(":")[2])


def naming_attribute(element: Element) -> str:
    """Return which attribute gives an XML element its field name: 'field', 'name', or '' for neither.

    For `<col name="title">Bowl</col>`, the result is 'name'.
    """
    if element.get("field"):
        return "field"
    if not element.get("name"):
        return ""
    # In <artist name="…"/> the name is the value.
    has_value = element.text or len(element) or element.get("value") is not None
    return "name" if has_value or _GENERIC_TAG.fullmatch(local_name(element.tag)) else ""


def field_name(element: Element) -> str:
    """Return an XML element's field name: the value of its `field` or `name` attribute, or else its tag.

    `naming_attribute` decides whether an attribute is used.
    """
    attribute = naming_attribute(element)
    return element.attrib[attribute] if attribute else local_name(element.tag)


def field_attributes(element: Element, but: str = "") -> list[tuple[str, str]]:
    """Return (name, value) for each attribute of `element` that carries data, except the attribute `but`.

    Attributes such as `xmlns`, `xml:lang` and `xsi:type` are not data.
    """
    return [
        (local_name(key), value)
        for key, value in element.items()
        if key != but and not key.startswith(_NOT_FIELDS)
    ]


def scope_of(element: Element, outer: Scope) -> Scope:
    """Return the namespaces and language in force at `element`, given `outer`, the scope of its parent."""
    if not (attributes := element.items()):
        return outer
    own = {key: value for key, value in attributes if key.startswith(("xmlns", "xml:lang"))}
    return {**outer, **own} if own else outer


def has_own_text(element: Element) -> bool:
    """Return whether an element has text outside its children."""
    return bool((element.text or "").strip() or "".join([child.tail or "" for child in element]).strip())


def _is_styling(element: Element) -> bool:
    return local_name(element.tag).lower() in _STYLING


class FieldCollector:
    """A builder of one XML record's flat fields, which keeps private elements out of public fields."""

    def __init__(self, lines: Mapping[Element, int], private: PrivateNames | None = None) -> None:
        self._private = private
        self._nested: dict[Element, tuple[str, RepetitionPath]] = {}
        self._faults: dict[Fault, None] = {}
        self._element_lines = lines
        self._fields: Fields = {}
        self._names: list[str] = []
        self._elements: list[Element] = []
        self._size = 0

    def record(self, file: str, element: Element, kind: RecordKind) -> SourceRecord:
        """Return the collected fields as a record, at the line where `element` starts."""
        if self._nested:
            self._keep_nested()
        locate = partial(_line_of, self._names, list(map(self._element_lines.__getitem__, self._elements)))
        record = flat_record(file, self._element_lines[element], kind, self._fields, self._size, locate)
        return record._replace(faults=tuple(self._faults)) if self._faults else record

    def text_of(self, name: str, element: Element, path: RepetitionPath = (), depth: int = 0) -> str:
        """Return all the text within `element`, as the value of the field `name`.

        The text of nested private elements is left out, unless the field itself is private. Paragraphs and
        line breaks become newlines.
        """
        if not len(element) and depth <= MAX_DEPTH:
            return element.text or ""
        private = self._private if self._private and not self._private.covers(name) else None

        def text_within(parent: Element, exact: str, unstyled: str, depth: int) -> str:
            if depth > MAX_DEPTH:
                raise Unreadable("too-deep", TOO_DEEP)
            text = parent.text or ""
            for child in parent:
                step = field_name(child)
                if private and (self._is_private(exact, child) or self._is_private(unstyled, child)):
                    self._nested.setdefault(child, (self._name(f"{unstyled}-", child), path))
                    if any(map(str.strip, child.itertext())) and private.is_public(name):
                        self._faults[Fault("info", "nested-private", _LEFT_OUT, name)] = None
                else:
                    # The store must know this part, in case its field is made private later.
                    if private and private.is_public(step) and not private.is_public(f"{unstyled}-{step}"):
                        self._nested.setdefault(child, (f"{unstyled}-{step}", path))
                    if local_name(child.tag).lower() in _LINE_BREAKS and text and not text.endswith("\n"):
                        text += "\n"
                    below = unstyled if _is_styling(child) else f"{unstyled}-{step}"
                    text += text_within(child, f"{exact}-{step}", below, depth + 1)
                text += child.tail or ""
            return text

        return text_within(element, name, name, depth)

    def _name(self, prefix: str, element: Element) -> str:
        """Return the field name of `element`, with `prefix` before it.

        A private element such as `<donor name="Lin">` is named by its tag, because its `name` attribute is a
        private value.
        """
        name, by_tag = prefix + field_name(element), prefix + local_name(element.tag)
        is_value = self._private and not self._private.is_known(name) and self._private.covers(by_tag)
        return by_tag if is_value else name

    def _is_private(self, outer: str, element: Element) -> bool:
        names = (field_name(element), local_name(element.tag))
        return any(self._private and self._private.covers(f"{outer}-{name}") for name in names)

    def _keep_nested(self) -> None:
        """Add as separate fields the nested elements that `text_of` noted and that have not been added yet.

        Such elements lie inside `<p>` or similar markup, or inside a Dublin Core element, and would otherwise
        be lost.
        """
        added = set(self._elements)
        for element, (name, path) in list(self._nested.items()):
            if added.isdisjoint(element.iter()):
                count = len(self._elements)
                self._add_compound(name, element, path, "", 2)
                added.update(self._elements[count:])

    def add_record(self, element: Element, language: str) -> None:
        """Add all the fields of a record's element: its attributes, its own text and its children."""
        for name, value in field_attributes(element):
            self.add(name, value, element)
        if has_own_text(element):
            name = local_name(element.tag)
            self.add(name, self.text_of(name, element), element, (), language)
        self.add_elements(element[:], "", (), language, 1)

    def add(
        self, name: str, text: str, element: Element, path: RepetitionPath = (), language: str = ""
    ) -> None:
        """Add `text` as a value of the field `name`, and remember `element` for its line number."""
        self._names.append(name)
        self._elements.append(element)
        if text:
            self._size += len(text) + 8
            if path or language or name in self._fields:
                add_cell(self._fields, name, (text, path, language))
            else:
                self._fields[name] = text

    def add_elements(
        self, elements: Sequence[Element], prefix: str, path: RepetitionPath, language: str, depth: int
    ) -> None:
        """Add sibling XML elements and their descendants as fields, with `prefix` before each name."""
        if depth > MAX_DEPTH:
            raise Unreadable("too-deep", TOO_DEEP)
        if is_plain(elements):
            self.add_plain(_flat_names(tags_of(elements), prefix), elements, path, language)
            return
        names = tuple(
            [self._name(prefix, each) if each.keys() else prefix + local_name(each.tag) for each in elements]
        )
        for name, element, place in zip(names, elements, paths(names, path), strict=True):
            if len(element) or element.keys():
                self._add_compound(name, element, place, language, depth)
            else:
                self.add(name, element.text or "", element, place, language)

    def add_plain(
        self, names: tuple[str, ...], elements: Sequence[Element], path: RepetitionPath, language: str
    ) -> None:
        """Add the text of each of `elements` to the matching field in `names`.

        The elements must have no children or attributes. Most elements are like that, so this method inlines
        `add` for speed.
        """
        fields, size = self._fields, 0
        for name, element, place in zip(names, elements, paths(names, path), strict=True):
            if text := element.text:
                size += len(text) + 8
                if name in fields:
                    add_cell(fields, name, (text, place, language))
                else:
                    fields[name] = [(text, place, language)] if place or language else text
        self._size += size
        self._names += names
        self._elements += elements

    def _add_compound(
        self, name: str, element: Element, path: RepetitionPath, language: str, depth: int
    ) -> None:
        """Add an element that may have attributes or children to the record's fields.

        The element's text becomes the field `name`, and each attribute or child becomes a field `name-…`.
        """
        if element.keys():
            language = element.get("xml:lang", language)
            naming = naming_attribute(element)
            is_named_so = naming and name.endswith(element.attrib[naming])
            for attribute, value in field_attributes(element, but=naming if is_named_so else ""):
                self.add(f"{name}-{attribute}", value, element, path)
        children = element[:]
        if not children:
            self.add(name, element.text or "", element, path, language)
            return
        if has_own_text(element):
            self.add(name, self.text_of(name, element, path, depth), element, path, language)
            children = [child for child in children if not _is_styling(child)]
        elif self._holds_only_styling(name, children):
            self.add(name, self.text_of(name, element, path, depth), element, path, language)
        self.add_elements(children, name + "-", path, language, depth + 1)

    def _holds_only_styling(self, name: str, children: Sequence[Element]) -> bool:
        """Return whether `children`, apart from private elements, are all formatting elements such as `<p>`.

        There must be at least one formatting element. `name` is the field name of their parent.
        """
        others = [child for child in children if child.tag.lower() not in _STYLING]
        return len(others) < len(children) and all(self._is_private(name, child) for child in others)


def is_plain(elements: Sequence[Element]) -> bool:
    """Return whether none of the elements has children or attributes."""
    return not (any(map(len, elements)) or any(map(Element.keys, elements)))


def tags_of(elements: Sequence[Element]) -> tuple[str, ...]:
    """Return the elements' tags as a tuple, which can be a cache's key."""
    return tuple([element.tag for element in elements])


@lru_cache(maxsize=1024)
def _flat_names(tags: tuple[str, ...], prefix: str) -> tuple[str, ...]:
    return tuple(prefix + local_name(tag) for tag in tags)


@lru_cache(maxsize=1024)
def paths(names: tuple[str, ...], outer: RepetitionPath) -> list[RepetitionPath]:
    """Return the repetition path of each sibling element, given the siblings' `names`.

    A name that occurs once gets the parent's path, `outer`. A name that repeats gets `outer` plus its index
    among the repeats.

    >>> paths(("a", "b", "a"), (3,))
    [(3, 0), (3,), (3, 1)]
    """
    indexes = {name: iter(range(count)) for name, count in Counter(names).items() if count > 1}
    return [(*outer, next(indexes[name])) if name in indexes else outer for name in names]


def _line_of(names: Sequence[str], lines: Sequence[int], field: str) -> int:
    """Return the line number of a field's first XML element, or 0. `lines[i]` is the line of `names[i]`."""
    wanted = fold(field)
    return next((line for name, line in zip(names, lines, strict=True) if fold(name) == wanted), 0)
