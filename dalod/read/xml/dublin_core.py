"""Read the XML that needs no mapping: DACatalog, oai_dc and other records of Dublin Core elements."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from xml.etree.ElementTree import Element

from dalod.core.dublin_core import DCTERMS, ELEMENTS
from dalod.core.messages import gettext
from dalod.read.nested.flat_record import Unreadable
from dalod.read.xml.fields import (
    FieldCollector,
    Scope,
    field_attributes,
    is_plain,
    local_name,
    paths,
    scope_of,
    tags_of,
)

DACATALOG, OAI, SIMPLE_DC, LOOSE_DC = "dacatalog", "oai", "dc", "loose"
"""The kinds (dialects) of Dublin Core record in XML.

A `LOOSE_DC` record has `dc:` elements, but no wrapper element, such as `oai_dc:dc`, that marks it as Dublin
Core.
"""

_DC, _TERMS = "purl.org/dc/elements/", "purl.org/dc/terms"
_USUAL_PREFIXES = {"dc": _DC, "dcterms": _TERMS, "dct": _TERMS}
_TERM_NAMES = {name.lower(): name for name in (term[:-1].rpartition("/")[2] for term in DCTERMS)}
_ADMIN_NAMES = {name.lower(): name for name in ("Project", "DigiArchiveID", "Hyperlink", "ICON")}
_PROJECT_ATTRIBUTES = {"creator": "Project-Creator", "gendate": "Project-GenDate"}
_SECTIONS = ("admindesc", "metadesc")

_NO_METADATA = gettext("This OAI record has no metadata and is not marked as deleted. Harvest it again.")
_JOINED = gettext(
    "This holds several AdminDesc or MetaDesc elements. Put each record in a DACatalog element of its own."
)


def dialect_of(element: Element, scope: Scope) -> str:
    """Return the kind of Dublin Core record that `element` is, such as `OAI`, or '' if it is not Dublin Core.

    `scope` has the namespaces in force at the element, including any that the element declares.
    """
    names = {lower_name(child.tag) for child in element}
    if not names:
        return ""
    if not names.isdisjoint(_SECTIONS):
        return DACATALOG
    if "header" in names and names <= {"header", "metadata", "about"} and _is_oai_record(element):
        return OAI
    if lower_name(element.tag) == "dc" and len(names & ELEMENTS.keys()) * 2 >= len(names):
        return SIMPLE_DC
    dublin = {lower_name(child.tag) for child in element if _vocabulary(child.tag, scope_of(child, scope))}
    if len(dublin) * 2 < len(names):
        return ""
    return SIMPLE_DC if lower_name(element.tag) in ("dc", "qualifieddc", "simpledc") else LOOSE_DC


def child_named(element: Element, name: str) -> Element | None:
    """Return the first child of `element` whose tag, in lower case and without prefix, is `name`, or None."""
    return next((child for child in element if lower_name(child.tag) == name), None)


def is_deleted(record: Element) -> bool:
    """Return whether an OAI-PMH record's header marks the record as deleted."""
    header = child_named(record, "header")
    return header is not None and header.get("status") == "deleted"


def add_dublin(fields: FieldCollector, element: Element, dialect: str, scope: Scope, mapped: bool) -> bool:
    """Add the values of the Dublin Core record `element` to `fields`, and return whether it was Dublin Core.

    The result is False for an OAI-PMH record whose metadata has another format, though its values are added
    too. `mapped` is true if a mapping is in use, and then attributes become fields as well.
    """
    if dialect == OAI:
        return _add_oai_record(fields, element, scope, mapped)
    if dialect != DACATALOG:
        _add_elements(fields, element[:], scope, mapped)
    else:
        _add_dacatalog(fields, element, scope, mapped)
    if mapped:
        for name, value in field_attributes(element):
            fields.add(name, value, element)
    return True


@lru_cache(maxsize=8192)
def lower_name(tag: str) -> str:
    """Return a tag in lower case, without its namespace prefix."""
    return local_name(tag).lower()


def _is_oai_record(element: Element) -> bool:
    header = child_named(element, "header")
    if header is None or lower_name(element.tag) != "record":
        return False
    names = {lower_name(child.tag) for child in header}
    return "identifier" in names and names <= {"identifier", "datestamp", "setspec"}


def _vocabulary(tag: str, scope: Scope) -> str:
    """Return `_DC` or `_TERMS` if a tag is in the `dc:` or the `dcterms:` namespace, or else ''."""
    prefix = tag.rpartition(":")[0]
    namespace = scope.get(f"xmlns:{prefix}" if prefix else "xmlns")
    if namespace is None:
        return _USUAL_PREFIXES.get(prefix, "")
    return _DC if _DC in namespace else _TERMS if _TERMS in namespace else ""


@lru_cache(maxsize=1024)
def _dublin_names(
    tags: tuple[str, ...], scope: tuple[tuple[str, str], ...], own_prefix: str
) -> tuple[str, ...]:
    """Return the field name for each XML tag in `tags`, with '' for a tag that is not Dublin Core."""
    declarations = dict(scope)
    return tuple(_dublin_name(tag, _vocabulary(tag, declarations), own_prefix) for tag in tags)


@lru_cache(maxsize=8192)
def _dublin_name(tag: str, vocabulary: str, own_prefix: str) -> str:
    name = lower_name(tag)
    if vocabulary == _TERMS:
        return f"dcterms:{_TERM_NAMES.get(name) or local_name(tag)}"
    if name not in ELEMENTS:
        return ""
    # Another vocabulary's `title` must not pass for Dublin Core's.
    return name if vocabulary or tag.rpartition(":")[0] in ("", own_prefix) else tag


def _add_oai_record(fields: FieldCollector, record: Element, scope: Scope, mapped: bool) -> bool:
    header, metadata = child_named(record, "header"), child_named(record, "metadata")
    if metadata is None or not len(metadata):
        raise Unreadable("no-metadata", _NO_METADATA)
    if header is not None and (identifier := child_named(header, "identifier")) is not None:
        fields.add("header-identifier", identifier.text or "", identifier)
    payload = metadata[0] if len(metadata) == 1 and len(metadata[0]) else metadata
    scope = scope_of(payload, scope_of(metadata, scope))
    dialect = dialect_of(payload, scope)
    if dialect and dialect != OAI:
        return add_dublin(fields, payload, dialect, scope, mapped)
    fields.add_record(payload, scope.get("xml:lang", ""))
    return False


def _add_dacatalog(fields: FieldCollector, record: Element, scope: Scope, mapped: bool) -> None:
    names = [lower_name(child.tag) for child in record]
    if max(map(names.count, _SECTIONS)) > 1:
        raise Unreadable("joined-records", _JOINED)
    others = []
    for name, section in zip(names, record, strict=True):
        if name == "metadesc":
            _add_elements(
                fields, section[:], scope_of(section, scope), mapped, section.tag.rpartition(":")[0]
            )
        elif name == "admindesc":
            others += _add_administration(fields, section, mapped)
        else:
            others.append(section)
    if others:
        fields.add_elements(others, "", (), "", 2)


def _add_administration(fields: FieldCollector, section: Element, mapped: bool) -> list[Element]:
    """Add the standard children of DACatalog's AdminDesc to `fields`, and return its other children."""
    named, others = [], []
    for child in section:
        name = lower_name(child.tag)
        if name == "catalog":
            named += [("Catalog-Record", category) for category in child[:] or [child]]
        elif name in _ADMIN_NAMES:
            named.append((_ADMIN_NAMES[name], child))
        else:
            others.append(child)
    for (name, child), path in zip(named, paths(tuple([name for name, _ in named]), ()), strict=True):
        fields.add(name, fields.text_of(name, child, path), child, path)
        for attribute, value in field_attributes(child) if child.keys() else ():
            if name == "Project" and attribute.lower() in _PROJECT_ATTRIBUTES:
                fields.add(_PROJECT_ATTRIBUTES[attribute.lower()], value, child, path)
            elif mapped:
                fields.add(f"{name}-{attribute}", value, child, path)
    return others


def _add_elements(
    fields: FieldCollector, elements: Sequence[Element], scope: Scope, mapped: bool, own_prefix: str = ""
) -> None:
    language = scope.get("xml:lang", "")
    usual_names = _dublin_names(tags_of(elements), tuple(scope.items()), own_prefix)
    if all(usual_names) and is_plain(elements):
        fields.add_plain(usual_names, elements, (), language)
        return
    names, dublin, others = [], [], []
    for name, element in zip(usual_names, elements, strict=True):
        if element.keys():
            name = _dublin_name(element.tag, _vocabulary(element.tag, scope_of(element, scope)), own_prefix)
        if name:
            names.append((mapped and element.get("field")) or name)
            dublin.append(element)
        else:
            others.append(element)
    for name, element, path in zip(names, dublin, paths(tuple(names), ()), strict=True):
        text = (
            fields.text_of(name, element, path)
            if len(element)
            else element.text or element.get("rdf:resource", "")
        )
        fields.add(name, text, element, path, element.get("xml:lang", language))
        if mapped and element.keys():
            for attribute, value in field_attributes(element, but="field"):
                fields.add(f"{name}-{attribute}", value, element, path)
    if others:
        fields.add_elements(others, "", (), language, 2)
