"""Read a finding aid in EAD 2002 or EAD3 as one record for the whole, and one for each component.

A unit's access rules may come after its components in the file, and an id is known to be unique only at the
end. So each unit's fields go to a temporary file as the unit is parsed, and the records are made afterwards.
"""

from __future__ import annotations

import hashlib
import json
import re
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any
from xml.etree.ElementTree import Element

from dalod.core.errors import SourceError
from dalod.read.exchange.ead_fields import header_fields, substitute_title, unit_fields, without_empty
from dalod.read.exchange.ead_text import attribute, is_internal, name_of
from dalod.read.xml.tree import XmlTree

_COMPONENT = re.compile(r"c(?:0[1-9]|1[0-2])?")
_INHERITED = ("repository", "access_conditions", "use_conditions")
_SPOOL_BYTES = 2**20


def is_record(element: Element) -> bool:
    """Return whether an element is the root of a finding aid."""
    return name_of(element) == "ead"


def finding_aid_records(tree: XmlTree, root: Element) -> Iterator[tuple[int, dict[str, Any]]]:
    """Yield the line and the fields of each public unit in the finding aid `root`, in document order.

    If `root` is still open, the rest of it is parsed here. If the XML is damaged, the units before the damage
    are yielded, and then `SourceError` is raised.
    """
    with tempfile.SpooledTemporaryFile(_SPOOL_BYTES) as spool:
        aid = _FindingAid(tree, root, spool)
        try:
            for _ in tree.chunks():
                aid.collect(root, aid.whole)
                if root not in tree.open:
                    break
        except SourceError:
            if aid.units[1:]:
                yield from aid.records()
            raise
        yield from aid.records()


@dataclass(slots=True, eq=False)
class _Unit:
    """What stays in memory of a unit of description, which is the whole finding aid or one component."""

    line: int
    parent: _Unit | None
    offset: int | None = None
    """The position of the unit's fields in the temporary file, or None until they are saved."""
    keys: tuple[str, ...] = ()
    """The candidates for the last part of the unit's id, best first."""


class _FindingAid:
    """Collects the units of one finding aid while it is parsed, and then makes their records."""

    def __init__(self, tree: XmlTree, root: Element, spool: IO[bytes]) -> None:
        self.whole = _Unit(tree.lines.get(root, 0), None)
        self.units = [self.whole]
        self._tree = tree
        self._spool = spool
        self._is_public = not is_internal(root)
        self._header = Element("header")
        self._descriptions = {self.whole: Element("archdesc")}
        self._open: dict[Element, _Unit] = {}

    def collect(self, element: Element, unit: _Unit) -> None:
        """Take the parsed children out of `element`, which is `unit` itself or a wrapper such as `dsc`."""
        tree, outer = self._tree, name_of(element)
        for child in [*tree.take_finished(element), *(element if element in tree.open else ())]:
            name = name_of(child)
            is_component = _COMPONENT.fullmatch(name)
            if not (is_component or name in ("archdesc", "dsc")):
                if child not in tree.open and outer != "dsc":
                    is_header = name in ("eadheader", "control")
                    (self._header if is_header else self._descriptions[unit]).append(child)
            elif is_internal(child) or not self._is_public:
                self._is_public &= name != "archdesc"
                self._discard(child)
            elif is_component:
                self._collect_component(child, unit)
            else:
                if name == "archdesc":
                    self._descriptions[unit].attrib = child.attrib
                self.collect(child, unit)

    def records(self) -> Iterator[tuple[int, dict[str, Any]]]:
        """Yield the line and the fields of each collected unit, with its id and what the unit inherits."""
        if not self._is_public:
            return
        whole = self._whole_fields()
        # After damage in the XML, an unfinished component is still needed as the parent of finished ones.
        parents = {unit.parent for unit in self.units}
        for unit in self._open.values():
            if unit in parents:
                self._save(unit)
        yield self.whole.line, whole
        counts = Counter(key for unit in self.units for key in _scoped_keys(unit))
        used: Counter[str] = Counter()
        ancestors = [(self.whole, whole)]
        for unit in self.units:
            if unit.offset is None:
                continue
            while ancestors[-1][0] is not unit.parent:
                ancestors.pop()
            parent = ancestors[-1][1]
            self._spool.seek(unit.offset)
            fields = json.loads(self._spool.readline())
            key = _choose_key(unit, parent["id"], counts)
            used[key] += 1
            fields = {name: parent[name] for name in _INHERITED if name in parent} | fields
            fields |= {
                "id": f"{whole['id']}--{key}" + (f"-{used[key]}" if used[key] > 1 else ""),
                "title": fields.get("title") or substitute_title(fields) or parent["title"],
                "parent": parent["id"],
                "parent_title": parent["title"],
                "collection_title": whole["title"],
            }
            ancestors.append((unit, fields))
            yield unit.line, fields

    def _collect_component(self, element: Element, parent: _Unit) -> None:
        """Take the parsed children out of a component's element, and save the component if it is finished."""
        unit = self._open.pop(element, None)
        if unit is None:
            unit = _Unit(self._tree.lines.get(element, 0), parent)
            self.units.append(unit)
            self._descriptions[unit] = Element("c", element.attrib)
        self.collect(element, unit)
        if element in self._tree.open:
            self._open[element] = unit
        else:
            self._save(unit)

    def _discard(self, element: Element) -> None:
        """Free the parsed parts of an internal element, which may be too large to keep until its end."""
        while element in self._tree.open and len(element):
            self._tree.take_finished(element)
            if len(element):
                element = element[-1]

    def _save(self, unit: _Unit) -> None:
        """Write a component's fields to the temporary file, and work out the candidates for its id."""
        description = self._descriptions.pop(unit)
        fields = unit_fields(description)
        label = [fields.get(name) for name in ("reference", "title", "date")]
        place = [fields.get(name) for name in ("container", "digital_object", "scope")]
        own = attribute(description, "id") or next(iter(fields.get("reference", ())), "")
        unit.keys = (own, _digest(label), _digest([label, place]))
        unit.offset = self._spool.tell()
        self._spool.write(json.dumps(fields).encode() + b"\n")

    def _whole_fields(self) -> dict[str, Any]:
        """Return the fields of the whole finding aid. The header supplies what `archdesc` lacks."""
        header, fields = header_fields(self._header), unit_fields(self._descriptions[self.whole])
        whole = header | fields
        whole["internal"] = header.get("internal", []) + fields.get("internal", [])
        whole["title"] = whole.get("title") or substitute_title(fields)
        whole["id"] = (
            header.get("id")
            or next(iter(fields.get("reference", ())), "")
            or _digest([whole.get(name) for name in ("url", "title", "date", "creator", "repository")])
        )
        whole["title"] = whole["title"] or whole["id"]
        return without_empty(whole)


_ScopedKey = tuple[_Unit | None, str]
"""A candidate for an id, with the unit among whose children it must be unique (None for the whole file)."""


def _scoped_keys(unit: _Unit) -> list[_ScopedKey]:
    return [(unit.parent if index else None, key) for index, key in enumerate(unit.keys) if key]


def _choose_key(unit: _Unit, parent_id: str, counts: Counter[_ScopedKey]) -> str:
    """Return the last part of a component's id: its first candidate that no other component shares.

    The candidates are the component's own id or reference code, a digest of its title and date, and a digest
    that also covers its container. The container comes last, because rehousing changes it.
    """
    keys = _scoped_keys(unit)
    scope, key = next((each for each in keys if counts[each] == 1), keys[-1])
    return key if scope is None else _digest([parent_id, key])


def _digest(values: list[Any]) -> str:
    return hashlib.sha256(json.dumps(values).encode()).hexdigest()[:12]
