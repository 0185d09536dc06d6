"""Lift and validate source fields by a mapping that the store holds."""

from __future__ import annotations

import json
import threading
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from dalod.catalog.values import Values, as_cells
from dalod.catalog.view import Collection, View
from dalod.mapping.identity import Identifier, Identity
from dalod.mapping.portable import Portable
from dalod.model import Fault, SourceRecord
from dalod.run.job import Batch, Job, Processor, Task
from dalod.run.plan import ShapePlan
from dalod.terms import Nodes
from dalod.write.writer import Settings

_ONE_AT_A_TIME = threading.RLock()
"""The pipeline's caches are not made for threads."""


class Checked(NamedTuple):
    values: Values
    key: str
    id: str
    graph: Nodes
    """The public one, also of a record that is rejected."""
    faults: tuple[Fault, ...]
    derived: bool
    """Whether the id was made from the content."""

    @property
    def rejected(self) -> bool:
        return any(fault.severity == "error" for fault in self.faults)


class Lifting:
    def __init__(self, portable: Portable, collection: str, iri: str) -> None:
        self.portable = portable
        self._name = collection
        self._iri = iri
        with _ONE_AT_A_TIME:
            self.mapping = portable.mapping()
            self.shapes = portable.shapes(self.mapping.shapes or ("basic",))
            # A shape that looks across records sees each on its own here.
            plan = ShapePlan(self.shapes, self.mapping, "record", False)
            self._processor = Processor(
                Job(
                    mapping=self.mapping,
                    collection=iri,
                    label=collection,
                    shapes=self.shapes,
                    per_record=plan.per_record,
                    isolated=plan.isolated,
                    engine="auto",
                    strict=False,
                    keep_rejected=True,
                    include_private=False,
                    settings=Settings(""),
                    keep_graphs=True,
                )
            )

    def check(
        self, records: Sequence[Values], key: Callable[[], bytes], ids: Sequence[str] = ()
    ) -> list[Checked]:
        """`ids` are those that the records have now, or ''. An id made from content stays through edits."""
        with _ONE_AT_A_TIME:
            identifier = Identifier(self.mapping, None, self._iri, self._name, key)
            tasks: list[Task] = []
            identities = []
            for values, had in zip(records, ids or [""] * len(records), strict=True):
                cells = as_cells(values)
                record = SourceRecord("", 0, "", "tree", tuple(cells), list(cells.values()), 0)
                identity = identifier.identify(record)
                if had and identity.derived:
                    identity = Identity(identifier.term_of(had), had, True, identity.faults)
                identities.append(identity)
                tasks.append(("tree", record.names, record.values, None, *identity[:2], "", identity.faults))
            size = sum(len(cell[0]) for values in records for cells in values.values() for cell in cells)
            done = self._processor.process(Batch(tasks, size))
        prefix = identifier.prefix
        return [
            Checked(values, identity.term[len(prefix) : -1], identity.id, graph, faults, identity.derived)
            for values, identity, graph, faults in zip(
                records, identities, done.graphs, done.faults, strict=True
            )
        ]


def stored_mapping(view: View, number: int) -> Portable:
    yaml, files = view.db.execute("SELECT yaml, files FROM mappings WHERE number = ?", (number,)).fetchone()
    return Portable(yaml, json.loads(files))


def lifting_for(portable: Portable, collection: Collection) -> Lifting:
    return _lifting(portable.yaml, tuple(portable.files.items()), collection.name, collection.iri)


@lru_cache(maxsize=16)
def _lifting(yaml: str, files: tuple[tuple[str, str], ...], collection: str, iri: str) -> Lifting:
    return Lifting(Portable(yaml, dict(files)), collection, iri)
