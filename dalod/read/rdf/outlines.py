"""Reduce a piece of an RDF file to what a run that only validates can see of it.

An item that dalod exported has all its derived values already. So unless a finding could quote the label of a
linked node, the run needs only some of the item's own properties. The rest is put aside in one block, in case
a later piece shows that the whole graph is needed after all.
"""

from __future__ import annotations

import json
import marshal
import re
from typing import NamedTuple, cast

from dalod.core.item import COLLECTION
from dalod.read.rdf.parts import DESCRIBED, OURS, Part, line_start
from dalod.read.source import ItemView

_COLLECTION = line_start(COLLECTION.encode(), b"")
_TAB = ord("\t")
_LINK = re.compile(rb"\t[<_]")


class Aside(NamedTuple):
    """All the parts of a piece, in a form that costs almost nothing to send and to store."""

    nodes: str
    """A JSON array of the subjects of the parts that the outline leaves out."""
    packed: bytes

    @property
    def parts(self) -> list[Part]:
        """All the parts of the piece, complete and in order."""
        return cast(list[Part], marshal.loads(self.packed))


def outline(parts: list[Part], view: ItemView) -> tuple[list[Part], Aside | None]:
    """Return the items' parts with only the properties in `view`, and an `Aside` with all of `parts`.

    Return `parts` itself and None if an item may need more: dalod did not export it, or it has a link in one
    of the properties `view.labelled`.
    """
    seen = {name.encode() for name in view.properties}
    labelled = {name.encode() for name in view.labelled}
    items, nodes, kept = [], [], set()
    for subject, line, kind, about in parts:
        if kind == DESCRIBED or (kind == OURS and _COLLECTION not in about):
            return parts, None
        if kind != OURS:
            nodes.append(subject.decode())
            continue
        lines = [each for each in about.split(b"\n") if each[1 : each.find(_TAB)] in seen]
        items.append((subject, line, kind, b"\n".join(lines)))
        kept.update(lines)
    if any(each[1 : each.find(_TAB)] in labelled for each in filter(_LINK.search, kept)):
        return parts, None
    return items, Aside(json.dumps(nodes), marshal.dumps(parts, 2))
