"""Write trial records in an output format, and list each text of the output with its path.

A path is the XML elements, the JSON members, or the table and column that lead to a text. This module knows
the syntax of the formats, but not which field a writer puts where.
"""

from __future__ import annotations

import csv
import io
import json
import re
from collections.abc import Iterator
from functools import cache
from typing import Any
from xml.etree import ElementTree

from dalod.core.graphs import Graphs
from dalod.core.terms import PREFIXES
from dalod.crosswalk.probes import MARK
from dalod.write.dwca.tables import CORE
from dalod.write.formats import writer_for
from dalod.write.writer import ArchiveWriter, FileWriter, WriterSettings

Document = dict[str, bytes]
"""One record's output: the content of each file, by its name in the zip, or by '' if there is no zip."""
Steps = tuple[str, ...]
Leaves = Iterator[tuple[Steps, str]]
"""An iterator of `(steps, text)` pairs: each text of a document, and the steps of the path to it."""

_RDF = "{" + PREFIXES["rdf"] + "}"
_ABOUT, _RESOURCE = _RDF + "about", _RDF + "resource"
_DECLARATION = re.compile(rb'xmlns:(\w+)="([^"]+)"')
_UNINFORMATIVE = re.compile(
    r".*Wrap|.*Metadata|.*Desc|eventSet|actorInRole|actor|place|subject|dataset|para|part"
    r"|term|appellationValue|Concept|(skos:)?prefLabel|conceptID|@about|content|_label|id|type"
)
"""Matches a path step that `short_path` leaves out, since it only wraps other steps or contains a name."""


def documents(format: str, graphs: Graphs) -> list[Document]:
    """Return the output of each record of `graphs`, as the writer of `format` gives it for that record alone."""
    writer = writer_for(format, WriterSettings("2000-01-01"))
    if isinstance(writer, FileWriter):
        return [{"": content} for content in writer.files(graphs)]
    assert isinstance(writer, ArchiveWriter)
    found = []
    for graph in graphs.each:
        chunk = writer.chunk(Graphs.of([graph]))
        members = writer.members({name: io.BytesIO(text) for name, text in chunk.parts}, chunk.shared)
        found.append({name: b"".join(pieces) for name, pieces in members})
    return found


def leaves(document: Document) -> Leaves:
    """Yield a `(steps, text)` pair for every text in `document`. `steps` is the path to the text."""
    for name, content in document.items():
        stem = name.partition(".")[0]
        if content.startswith(b"{"):
            yield from _json_leaves(json.loads(content), ())
        elif content.startswith(b"<"):
            yield from _xml_leaves(content, (stem,) if stem else ())
        else:
            header, *rows = csv.reader(io.StringIO(content.decode()), delimiter="\t")
            # An extension's first column only points to a row of the core.
            table, first = ("", 0) if name == CORE.file else (stem + "/", 1)
            for row in rows:
                yield from (
                    ((table + key,), text) for key, text in zip(header[first:], row[first:], strict=True)
                )


@cache
def short_path(steps: Steps) -> str:
    """Return a path for people to read, without the steps that only wrap others.

    >>> short_path(("descriptiveMetadata", "titleWrap", "titleSet", "appellationValue"))
    'titleSet'
    >>> short_path(("event (Production)", "eventActor", "actorInRole", "actor", "nameActorSet", "term"))
    'event (Production)/eventActor/nameActorSet'
    """
    return "/".join([step for step in steps if not _UNINFORMATIVE.fullmatch(step)] or steps[-1:])


def _json_leaves(value: Any, steps: Steps) -> Leaves:
    """Yield the texts in a JSON `value`. A statement's step includes its kind: `referred_to_by (Note)`."""
    if isinstance(value, list):
        for each in value:
            yield from _json_leaves(each, steps)
    elif isinstance(value, dict):
        if steps and value.get("type") == "LinguisticObject" and (kinds := value.get("classified_as")):
            steps = (*steps[:-1], _qualified(steps[-1], kinds[0].get("_label", "")))
        for key, each in value.items():
            yield from _json_leaves(each, (*steps, key))
    else:
        yield steps, str(value)


def _xml_leaves(content: bytes, start: Steps) -> Leaves:
    """Yield the texts and attribute values in an XML document, with `start` before each path.

    In RDF/XML, the description of a resource is read as if it stood inside the property that refers to it.
    """
    root = ElementTree.fromstring(content)
    is_rdf = root.tag == _RDF + "RDF"
    prefixes = {"{" + name.decode(): prefix.decode() + ":" for prefix, name in _DECLARATION.findall(content)}
    keeps_prefix = is_rdf or "{" + PREFIXES["dc"] in prefixes
    # The first resource is the record's own, which other resources refer back to.
    described = {each.get(_ABOUT): each for each in root[1:]} if is_rdf else {}

    def walk(element: ElementTree.Element, steps: Steps, above: tuple[str, ...]) -> Leaves:
        for child in element:
            namespace, _, step = child.tag.rpartition("}")
            if keeps_prefix:
                step = prefixes.get(namespace, "") + step
            elif step == "event":
                words = (text.strip() for kind in child.iterfind("{*}eventType") for text in kind.itertext())
                step = _qualified(step, next((text for text in words if text and "://" not in text), ""))
            path = (*steps, step)
            for key, value in child.items():
                yield path if key == _RESOURCE else (*path, "@" + key.rpartition("}")[2]), value
                if key == _RESOURCE and value in described and value not in above:
                    yield from walk(described[value], path, (*above, value))
            if len(child):
                yield from walk(child, path, above)
            elif child.text:
                yield path, child.text

    if not is_rdf:
        yield from walk(root, start, ())
        return
    referred = {each.get(_RESOURCE) for each in root.iter()}
    yield ("rdf:about",), root[0].get(_ABOUT, "")
    for resource in root:
        if resource is root[0] or resource.get(_ABOUT) not in referred:
            yield from walk(resource, start, ())


def _qualified(step: str, kind: str) -> str:
    """Return `step` followed by `kind` in brackets, as in `event (Production)`.

    Return `step` alone if `kind` is empty, or contains a trial record's marker word (`MARK`).
    """
    return f"{step} ({kind})" if kind and not MARK.search(kind) else step
