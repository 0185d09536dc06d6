"""Convert records' source fields to graphs and validate them, using a mapping that is saved in the store."""

from __future__ import annotations

import json
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import zip_longest
from typing import NamedTuple

from dalod.authority.entries import Authority
from dalod.core.faults import Fault
from dalod.core.graphs import Graphs
from dalod.core.records import SourceRecord
from dalod.core.terms import Nodes
from dalod.mapping.identity import Identifier, Identity
from dalod.mapping.lift.lifter import Lifted
from dalod.mapping.spec import Mapping
from dalod.run.job import BatchProcessor, Job
from dalod.run.product import Product
from dalod.run.shape_plan import ShapePlan
from dalod.run.task import Batch, Task
from dalod.shacl.explain import Explainer
from dalod.shacl.load import load_shapes
from dalod.shacl.validator import Validator
from dalod.store import authority_tables
from dalod.store.authority_rows import Use
from dalod.store.authority_uses import UseFinder
from dalod.store.portable_mapping import Portable
from dalod.store.public_view import Collection
from dalod.store.source_values import SourceValues, as_cells
from dalod.store.staff_view import StaffView

ONE_AT_A_TIME = threading.RLock()
"""A lock held while records are converted or validated, since the pipeline's caches are not thread-safe."""


class CheckedRecord(NamedTuple):
    """A record's source values, with the id, graph and faults that a mapping gives them."""

    values: SourceValues
    key: str
    id: str
    graph: Nodes
    """The record's public graph. It is built even if the record is rejected."""
    faults: tuple[Fault, ...]
    derived: bool
    """Whether the record's id was derived from its content, and not read from an id field."""
    uses: Sequence[Use] = ()
    """The record's dependencies on authorities, such as the entries that it links to."""

    @property
    def rejected(self) -> bool:
        """Whether any of the record's faults is an error."""
        return any(fault.severity == "error" for fault in self.faults)


class StoredMapping:
    """A stored mapping with its shapes, ready to convert and validate the records of one collection."""

    def __init__(
        self,
        portable: Portable,
        collection: str,
        iri: str,
        base: str = "",
        authorities: dict[str, Authority] | None = None,
    ) -> None:
        """Prepare to convert the records of `collection`, linked to `authorities` under the base IRI `base`."""
        self.portable = portable
        self._name = collection
        self._iri = iri
        with ONE_AT_A_TIME:
            self.mapping = portable.mapping()
            self.shapes = portable.shapes(self.mapping.shapes or ("basic",))
            self.authorities = authorities or {}
            self._uses = UseFinder(self.mapping, base, self.authorities) if authorities else None
            # A shape that looks across records sees each on its own here.
            plan = ShapePlan(self.shapes, self.mapping, "record", False)
            self._processor = BatchProcessor(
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
                    product=Product(keep_graphs=True, keep_withheld=True),
                    base=base,
                    authorities=self.authorities,
                )
            )

    def identify(self, records: Sequence[SourceValues], key: Callable[[], bytes]) -> list[str]:
        """Return the key that each record would have in the store, or '' for a record that lacks its id.

        The argument `key` is a function that returns the store's secret key for private ids.
        """
        with ONE_AT_A_TIME:
            identities = self._identities(list(map(_as_record, records)), key)
        return [self._key_of(identity) if identity.id else "" for identity in identities]

    def check(
        self, records: Sequence[SourceValues], key: Callable[[], bytes], ids: Sequence[str] = ()
    ) -> list[CheckedRecord]:
        """Convert records to graphs and validate them, without storing anything.

        `key` returns the store's secret key for private ids. `ids` has each record's current id, or '' for a
        new record. A record whose id was derived from its content keeps that id when it is edited.
        """
        sources = list(map(_as_record, records))
        with ONE_AT_A_TIME:
            identities = self._identities(sources, key, ids)
            tasks = [
                Task("tree", source.names, source.values, None, term, id, "", faults)
                for source, (term, id, _, faults) in zip(sources, identities, strict=True)
            ]
            names = Identifier(self.mapping, None, self._iri, self._name, key).item_names()
            size = sum(source.size for source in sources)
            done = self._processor.process(Batch(tasks, size, item_names=names))
        uses = [
            self._uses.uses(task, done, place, graph) if self._uses else ()
            for place, (task, graph) in enumerate(zip(tasks, done.graphs, strict=True))
        ]
        return [
            CheckedRecord(values, self._key_of(identity), identity.id, graph, faults, identity.derived, used)
            for values, identity, graph, faults, used in zip(
                records, identities, done.graphs, done.faults, uses, strict=True
            )
        ]

    def _identities(
        self, sources: Sequence[SourceRecord], key: Callable[[], bytes], ids: Sequence[str] = ()
    ) -> list[Identity]:
        identifier = Identifier(self.mapping, None, self._iri, self._name, cache(key))
        return [
            identity._replace(term=identifier.term_of(had), id=had) if had and identity.derived else identity
            for identity, had in zip_longest(map(identifier.identify, sources), ids)
        ]

    def _key_of(self, identity: Identity) -> str:
        return identity.term[1:-1].removeprefix(self._iri + "/item/")


class GraphCheck:
    """Validates public graphs against bundled shapes, and explains the results in a mapping's field names."""

    def __init__(self, shapes_name: str, mapping: Mapping | None) -> None:
        with ONE_AT_A_TIME:
            shapes = load_shapes([shapes_name])
            plan = ShapePlan(shapes, mapping, "record", False)
            self._validator = Validator(shapes, plan.per_record, isolate=plan.isolated)
            self._explainer = Explainer(shapes, mapping, public_only=True)

    def faults(self, graphs: Sequence[Nodes]) -> list[Sequence[Fault]]:
        """Return the faults of each record's public graph."""
        with ONE_AT_A_TIME:
            results = self._validator.validate(Graphs.of(graphs))
            return [
                [self._explainer.explain(result, Lifted(graph, graph, ())) for result in found]
                for graph, found in zip(graphs, results, strict=True)
            ]


def _as_record(values: SourceValues) -> SourceRecord:
    cells = as_cells(values)
    size = sum(len(cell[0]) for each in values.values() for cell in each)
    return SourceRecord("", 0, "", "tree", tuple(cells), list(cells.values()), size)


def stored_mapping(view: StaffView, number: int) -> Portable:
    """Return the mapping that the store keeps under this number."""
    yaml, files = view.db.execute("SELECT yaml, files FROM mappings WHERE number = ?", (number,)).fetchone()
    return Portable(yaml, json.loads(files))


def prepare_mapping(portable: Portable, collection: Collection, view: StaffView) -> StoredMapping:
    """Return a `StoredMapping` that converts and validates a collection's records. Recent ones are cached.

    It links to the authorities as they are in `view`. Raise `DalodError` if the store lacks one of them.
    """
    source = portable.yaml, tuple(portable.files.items())
    names = _authority_names(*source)
    lists = _Lists(
        tuple(authority_tables.version(view, name) for name in names),
        {name: authority_tables.get(view, name) for name in names},
    )
    return _lifting(*source, collection.name, collection.iri, view.base, lists)


@dataclass(frozen=True)
class _Lists:
    """A mapping's authorities by name, as a cache key that compares only their versions."""

    versions: tuple[str, ...]
    by_name: dict[str, Authority] = field(compare=False)


@lru_cache(maxsize=64)
def _authority_names(yaml: str, files: tuple[tuple[str, str], ...]) -> list[str]:
    if "authorit" not in yaml:
        return []
    with ONE_AT_A_TIME:
        return authority_tables.names_in(Portable(yaml, dict(files)).mapping())


@lru_cache(maxsize=16)
def _lifting(
    yaml: str, files: tuple[tuple[str, str], ...], collection: str, iri: str, base: str, lists: _Lists
) -> StoredMapping:
    return StoredMapping(Portable(yaml, dict(files)), collection, iri, base, lists.by_name)
