"""Outline an XML file's structure in bounded memory, to learn which elements are its records."""

from __future__ import annotations

from collections.abc import Iterable
from xml.etree.ElementTree import Element

from dalod.read.nested.find_records import find_records
from dalod.read.nested.outline import SAMPLES, Outline, Trail
from dalod.read.source import ReadOptions
from dalod.read.xml.dublin_core import LOOSE_DC, dialect_of
from dalod.read.xml.fields import (
    Scope,
    field_attributes,
    field_name,
    has_own_text,
    local_name,
    naming_attribute,
    scope_of,
)
from dalod.read.xml.tree import XmlTree

_OUTLINE_DEPTH = 24


def add_to_outline(node: Outline, element: Element, outer: Scope, depth: int = 0) -> None:
    """Add the structure of an element, and of all within it, to a node of the outline."""
    node.count += 1
    if node.count <= SAMPLES and depth < _OUTLINE_DEPTH:
        _outline_children(node, element, _describe(node, element, outer), depth)


def outline_finished(node: Outline, element: Element, outer: Scope, tree: XmlTree, depth: int = 0) -> None:
    """Add the fully parsed descendants of a partly parsed `element` to the outline `node`.

    They are then removed from `tree`, to free memory.
    """
    scope = _describe(node, element, outer)
    finished = tree.take_finished(element)
    if depth < _OUTLINE_DEPTH:
        _outline_children(node, finished, scope, depth)
    for child in element:
        if len(child):
            outline_finished(node.child(local_name(child.tag)), child, scope, tree, depth + 1)


def find_xml_records(top: Outline, options: ReadOptions, file: str) -> list[Trail]:
    """Return the path to each outline node that represents records in an XML file.

    This extends `find_records` by recognising Dublin Core records.
    """
    general = find_records(top, options, file)
    dublin = [] if options.records else _dublin_trails((top,))
    if not dublin:
        return general
    record = general[0][-1]
    if record.dialect:
        return dublin
    matched = len(record.fields() & options.known) if options.known else 0
    if all(trail[-1].dialect == LOOSE_DC for trail in dublin):
        # A few dc: elements may be only a part of each record, or the file's own header.
        return general if matched or record.count >= max(trail[-1].count for trail in dublin) else dublin
    is_around = all(record in trail for trail in dublin)
    inner = max(len(trail[-1].fields() & (options.known or set())) for trail in dublin)
    return general if is_around and matched > inner else dublin


def _dublin_trails(trail: Trail) -> list[Trail]:
    """Return the paths to the Dublin Core records at or below the last node of `trail`."""
    node = trail[-1]
    if node.dialect and node.dialect != LOOSE_DC:
        return [trail]
    groups = [child for child in node.children.values() if child.children and not child.is_alias]
    below = [found for child in groups for found in _dublin_trails((*trail, child))]
    if node.dialect and (node.listed or not any(found[-1].listed for found in below)):
        return [trail]
    # A feed has a dc:title of its own, beside its items.
    listed = [found for found in below if any(step.listed for step in found)]
    return [found for found in below if found[-1].dialect != LOOSE_DC or found in listed or not listed]


def _describe(node: Outline, element: Element, outer: Scope) -> Scope:
    """Note an element's attributes and Dublin Core dialect in its outline `node`. Return its scope."""
    scope = outer
    if element.keys():
        scope = scope_of(element, outer)
        for name, _ in field_attributes(
            element, but=naming_attribute(element) if node.has_text or node.is_alias else ""
        ):
            attribute = node.child(name)
            attribute.is_attribute = attribute.has_text = True
    if len(element) and node.dialect in ("", LOOSE_DC):
        node.dialect = dialect_of(element, scope) or node.dialect
    return scope


def _outline_children(node: Outline, children: Iterable[Element], scope: Scope, depth: int) -> None:
    seen = set()
    for element in children:
        is_leaf = not len(element)
        name, tag = field_name(element), local_name(element.tag)
        child = node.child(name if is_leaf or node.is_alias else tag)
        child.listed |= child in seen or child.count > node.count
        child.is_alias |= node.is_alias
        seen.add(child)
        if not is_leaf:
            child.has_text = has_own_text(element) and not any(map(len, element))
        elif has_own_text(element) and all(below.is_attribute for below in child.children.values()):
            child.has_text = True
        add_to_outline(child, element, scope, depth + 1)
        if name != child.name:
            alias = node.child(name)
            alias.is_alias = True
            add_to_outline(alias, element, scope, depth + 1)
