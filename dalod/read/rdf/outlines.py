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
from dalod.read.rdf.parts import DESCRIBED, OURS, Part, line_picker, line_start
from dalod.read.source import ItemView

_COLLECTION = line_start(COLLECTION.encode(), b"")
_MARSHAL_VERSION = 2
"""Fixed, because a cluster's machines may have different versions of Python."""
_LINK = re.compile(rb"\t[<_]")


class SetAsideParts(NamedTuple):
    """All the parts of a piece, in a form that costs almost nothing to send and to store."""

    nodes: str
    """A JSON array of the subjects of the parts that the outline leaves out."""
    packed: bytes

    @property
    def parts(self) -> list[Part]:
        """All the parts of the piece, complete and in order."""
        return cast(list[Part], marshal.loads(self.packed))


def outline(parts: list[Part], view: ItemView) -> tuple[list[Part], SetAsideParts | None]:
    """Return the items' parts with only the properties in `view`, and an `SetAsideParts` with all of `parts`.

    Return `parts` itself and None if an item may need more: dalod did not export it, or it has a link in one
    of the properties `view.labelled`.
    """
    items = [part for part in parts if part[2] == OURS]
    if any(part[2] == DESCRIBED for part in parts) or any(_COLLECTION not in part[3] for part in items):
        return parts, None
    pick = line_picker(view.properties)
    outlines = [(subject, line, kind, pick(about)) for subject, line, kind, about in items]
    if not view.labelled.isdisjoint(_linking(b"\n".join([about for _, _, _, about in outlines]))):
        return parts, None
    nodes = [subject.decode() for subject, _, kind, _ in parts if kind != OURS]
    return outlines, SetAsideParts(json.dumps(nodes), marshal.dumps(parts, _MARSHAL_VERSION))


def _linking(packed: bytes) -> set[str]:
    """Return the predicates that have an IRI or a blank node as an object, in lines of packed descriptions."""
    ends = map(re.Match.start, _LINK.finditer(packed))
    starts = {packed[packed.rfind(b"\n", 0, end) + 2 : end] for end in ends}
    return {start.partition(b"\t")[0].decode() for start in starts}
