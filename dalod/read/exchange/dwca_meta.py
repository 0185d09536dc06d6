"""Read the two XML files of a Darwin Core Archive: the layout in meta.xml, and the dataset in eml.xml."""

from __future__ import annotations

import posixpath
import re
from typing import NamedTuple
from xml.etree.ElementTree import Element

from dalod.core.errors import SourceError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.read.source import ReadOptions, SourceFile
from dalod.read.xml.fields import local_name
from dalod.read.xml.records import open_xml

_ESCAPES = {"\\t": "\t", "\\n": "\n", "\\r": "\r"}
_ADDRESS = re.compile(r"""https?://[^\s<>"]*[^\s<>".,;)]""")

_NO_CORE = gettext(
    "meta.xml names no data file. Give it a core element that has the file's name in files/location."
)
_NOT_A_NUMBER = gettext("The attribute {attribute} must be a whole number, such as 0 or 1. Correct meta.xml.")


class Column(NamedTuple):
    """One `field` element of meta.xml, which says where a term's values are."""

    name: str
    """The term's local name, such as `scientificName`."""
    position: int | None
    """The column's index from 0, or None if the term has only a default."""
    default: str
    separator: str
    """The text between several values in one cell, or '' if none is declared."""


class DataFile(NamedTuple):
    """The layout of the core or of one extension, as meta.xml declares it."""

    row_type: str
    """The local name of the rows' class, such as `Occurrence`."""
    locations: list[str]
    encoding: str
    delimiter: str
    line_end: str
    quote: str
    header_lines: int
    date_format: str
    key: int | None
    """The index of the column with the core record's id, or None if there is no such column."""
    columns: list[Column]


class Descriptor(NamedTuple):
    """What meta.xml declares. `metadata` is the name of the EML file, or '' if meta.xml names none."""

    core: DataFile
    extensions: list[DataFile]
    metadata: str


def read_descriptor(source: SourceFile, options: ReadOptions) -> Descriptor:
    """Read meta.xml. Raise `SourceError` if it is damaged or names no core file."""
    root = _parse(source, options)
    cores = [_data_file(each, source.name) for each in _at(root, "core")]
    if not cores or not cores[0].locations:
        raise SourceError(_NO_CORE, Position(source.name))
    extensions = [_data_file(each, source.name) for each in _at(root, "extension")]
    return Descriptor(cores[0], extensions, _member_name(root.get("metadata", "")))


def read_dataset(source: SourceFile, options: ReadOptions) -> dict[str, str]:
    """Return the dataset's `title`, `publisher`, `license` address and `rights` text from an EML file."""
    root = _parse(source, options)
    publishers = [
        name
        for party in _at(root, "dataset/associatedParty")
        if _first_text(party, "role").lower() == "publisher"
        for name in _at(party, "organizationName")
    ]
    rights = _first_text(root, "dataset/intellectualRights")
    links = [
        each.get("url", "") for terms in _at(root, "dataset/intellectualRights") for each in terms.iter()
    ]
    dataset = {
        "title": _first_text(root, "dataset/title"),
        "publisher": _first_text(root, "dataset/publisher/organizationName")
        or next(map(_text, publishers), "")
        or _first_text(root, "dataset/creator/organizationName"),
        "license": first_address(" ".join([_first_text(root, "dataset/licensed/url"), *links, rights])),
        "rights": rights or _first_text(root, "dataset/licensed/licenseName"),
    }
    return {name: value for name, value in dataset.items() if value}


def first_address(text: str) -> str:
    """Return the first web address in `text`, or '' if it has none."""
    return found[0] if (found := _ADDRESS.search(text)) else ""


def _parse(source: SourceFile, options: ReadOptions) -> Element:
    """Parse a small XML file whole, and return its root element."""
    with open_xml(source, options) as (tree, root):
        while tree.advance():
            pass
    return root


def _data_file(element: Element, file: str) -> DataFile:
    """Return the layout that a `core` or `extension` element declares, with the standard's defaults."""

    def number(owner: Element, attribute: str) -> int | None:
        value = owner.get(attribute, "").strip()
        if value and not re.fullmatch(r"[0-9]{1,9}", value):
            raise SourceError(_NOT_A_NUMBER.format(attribute=attribute), Position(file))
        return int(value) if value else None

    def characters(attribute: str, default: str) -> str:
        return re.sub(r"\\[tnr]", lambda escape: _ESCAPES[escape[0]], element.get(attribute, default))

    keys = _at(element, "id") + _at(element, "coreid")
    return DataFile(
        row_type=_term_name(element.get("rowType", "")),
        locations=[_member_name(_text(each)) for each in _at(element, "files/location") if _text(each)],
        encoding=element.get("encoding") or "UTF-8",
        delimiter=characters("fieldsTerminatedBy", ",") or ",",
        line_end=characters("linesTerminatedBy", "\n") or "\n",
        quote=characters("fieldsEnclosedBy", '"'),
        header_lines=number(element, "ignoreHeaderLines") or 0,
        date_format=element.get("dateFormat", ""),
        key=number(keys[0], "index") if keys else None,
        columns=[
            Column(name, number(each, "index"), each.get("default", ""), each.get("delimitedBy", ""))
            for each in _at(element, "field")
            if (name := _term_name(each.get("term", "")))
        ],
    )


def _term_name(term: str) -> str:
    return re.split(r"[/#:]", term.strip())[-1]


def _member_name(location: str) -> str:
    return posixpath.normpath(location) if location and "://" not in location else location


def _at(element: Element, path: str) -> list[Element]:
    """Return the elements at a path such as `files/location` below `element`, whatever their prefixes."""
    found = [element]
    for step in path.split("/"):
        found = [child for parent in found for child in parent if local_name(child.tag) == step]
    return found


def _first_text(element: Element, path: str) -> str:
    return next(filter(None, map(_text, _at(element, path))), "")


def _text(element: Element) -> str:
    """Return an element's text on one line, without the translations that EML gives in `value` elements."""
    parts = [element.text or ""]
    for child in element:
        if local_name(child.tag) != "value" or not "".join(parts).strip():
            parts.append(" " * (local_name(child.tag) == "para") + "".join(child.itertext()))
        parts.append(child.tail or "")
    return " ".join("".join(parts).split())
