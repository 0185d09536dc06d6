"""Process one batch of records: turn them into graphs, validate them and serialise them.

The same code runs in the main process, in a worker process and on a cluster.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress
from operator import attrgetter, or_
from typing import Any, NamedTuple

from dalod.authority.bundled import bundled_authority
from dalod.authority.entries import Authority
from dalod.authority.packed import PackedAuthority
from dalod.core import item, memo
from dalod.core.dublin_core import DC
from dalod.core.faults import Fault
from dalod.core.graphs import Properties
from dalod.core.terms import Nodes, iri, literal, literals
from dalod.mapping.identity import ItemNames
from dalod.mapping.lift.entry_links import LinkedEntry as LinkedEntry
from dalod.mapping.lift.entry_links import Unlinked as Unlinked
from dalod.mapping.lift.entry_values import EntryNodes
from dalod.mapping.lift.lifter import Lifted, LiftedBatch, Lifter
from dalod.mapping.rdf_items import are_writable, lower
from dalod.mapping.spec import Mapping
from dalod.mapping.without_mapping import DublinLifter
from dalod.run.batch_check import BatchCheck, Faults, has_error, merged
from dalod.run.product import BatchWriter, Product, Written
from dalod.run.shape_plan import destination_shapes
from dalod.run.task import Batch, Task
from dalod.shacl.shapes import Shapes
from dalod.write.formats import OUTPUT_FORMATS

_severity = attrgetter("severity")


class ItemLink(NamedTuple):
    """One value of a `type: item` field, which links a record to another item."""

    place: int
    """The index, within the batch, of the record that has the value."""
    field: str
    term: str
    """The other item's IRI, as an N-Triples term."""
    id: str
    """The other item's public id."""
    is_private: bool
    """Whether the field's text is private, so that a finding must not quote it."""
    line: int = 0
    """The line of the source that has the value. `BatchStep` fills it in."""


class BatchResult(NamedTuple):
    """What a worker sends back for one batch. `faults`, `rejected` and `withheld` have an entry per task."""

    faults: list[tuple[Fault, ...]]
    rejected: list[bool]
    withheld: list[bool]
    """Whether each record's graph is marked as withheld. A rejected record may be marked too."""
    written: list[int]
    """The indexes, within the batch, of the records that go into the output.

    A withheld record is among them only with `Product.keep_withheld`.
    """
    written_privately: list[int]
    """The indexes of the withheld records that `--include-private` adds to RDF, CSV and xlsx output."""
    filled: dict[str, int]
    """For each Dublin Core element, how many records have it."""
    applied: set[str]
    """The shapes that applied to at least one node in the batch."""
    outputs: list[Written]
    """The batch's output in each of `Product.formats`.

    Each output omits the records that fail its format's shapes.
    """
    graphs: list[Nodes]
    """The graph of each written record. Empty unless `Product.keep_graphs` is set."""
    packed: Any
    """The value that the function `Product.pack` returned for this batch, or None if there is no `pack`."""
    links: Sequence[ItemLink] = ()
    """The links from the batch's records to other items."""
    unlinked: Sequence[tuple[Unlinked, ...]] = ()
    """For each task, its values that link to no entry. It is empty if no field has an authority."""
    linked: Sequence[tuple[LinkedEntry, ...]] = ()
    """The links from each task's record to the entries of authorities.

    It is empty if no field has an authority, or if `Product.keep_withheld` is false.
    """


@dataclass(frozen=True)
class Job:
    """The mapping, shapes and options of a run. It holds all that a worker needs, so a worker reads no file."""

    mapping: Mapping | None
    collection: str
    """The collection's IRI."""
    label: str
    shapes: Shapes
    per_record: tuple[str, ...]
    isolated: tuple[str, ...]
    engine: str
    strict: bool
    keep_rejected: bool
    include_private: bool
    product: Product
    base: str = ""
    """The base IRI for the IRIs of authorities' entries, or '' to use the base of `collection`."""
    authorities: dict[str, Authority] = field(default_factory=dict)
    """The authorities that the mapping's fields link to, by name. A bundled one may be left out."""
    format_shapes: dict[str, Shapes] = field(default_factory=dict)
    """The SHACL shapes that an output format requires, by the format's name.

    Formats that require no shapes are left out.
    """

    @cached_property
    def _packed(self) -> dict[str, PackedAuthority]:
        used = {each.authority for each in self.mapping.authority_fields} if self.mapping else set()
        return {name: PackedAuthority.of(each) for name, each in self.authorities.items() if name in used}

    def __getstate__(self) -> dict[str, Any]:
        packed = self._packed
        return {key: value for key, value in vars(self).items() if key != "_packed"} | {"authorities": packed}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(
            state, authorities={name: each.unpacked() for name, each in state["authorities"].items()}
        )

    def entry_nodes(self) -> dict[str, EntryNodes]:
        """Return a new `EntryNodes` for each authority that a field links to, by the authority's name.

        An authority that was not loaded is treated as having no entries.
        """
        base = self.base or self.collection[: max(map(self.collection.rfind, "/:")) + 1]
        names = (
            dict.fromkeys(each.authority for each in self.mapping.authority_fields) if self.mapping else {}
        )
        return {
            name: EntryNodes(
                base, self.authorities.get(name) or bundled_authority(name) or Authority(name, "term", {})
            )
            for name in names
        }


class BatchProcessor:
    """Turns one job's batches of records into graphs, validates the graphs and serialises them."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._dublin = DublinLifter(job.collection)
        self._entries = job.entry_nodes()
        self._lifters: dict[ItemNames | None, Lifter] = {}
        self._shared: Nodes = {
            f"<{job.collection}>": {item.TYPE: (iri("dalod:Collection"),), item.LABEL: (literal(job.label),)}
        }
        public = destination_shapes(job.shapes)
        self._check = BatchCheck(
            job.shapes,
            job.mapping,
            [shape for shape in job.per_record if shape not in public],
            job.isolated,
            job.engine,
        )
        self._destination_check = self._public_check(job.shapes, public) if public else None
        self._format_checks = {
            name: self._public_check(shapes, shapes.all_targeted())
            for name, shapes in job.format_shapes.items()
        }
        self._writer = BatchWriter(job.product)

    def _public_check(self, shapes: Shapes, chosen: Sequence[str]) -> BatchCheck:
        return BatchCheck(shapes, self._job.mapping, chosen, engine=self._job.engine, public_only=True)

    def lift(self, batch: Batch) -> tuple[list[int], LiftedBatch]:
        """Turn a batch's readable records into graphs. Return those records' indexes, and their graphs."""
        places, lifted = self._lift(list(batch.tasks), batch.item_names, batch.is_writable)
        if batch.icons:
            made = literals([batch.icons.get(place, "") for place in places])
            icons = [new or old for new, old in zip(made, lifted.public.column(item.ICON), strict=True)]
            public, full = (
                replace(each, properties={**each.properties, item.ICON: icons}) for each in lifted[:2]
            )
            lifted = lifted._replace(public=public, full=public if lifted.full is lifted.public else full)
        return places, lifted

    def _lift(
        self, tasks: Sequence[Task], items: ItemNames | None, is_writable: bool
    ) -> tuple[list[int], LiftedBatch]:
        mapped = [place for place, task in enumerate(tasks) if task.kind in ("row", "tree")]
        dublin = [place for place, task in enumerate(tasks) if task.kind == "dc"]
        graphs = {place: task for place, task in enumerate(tasks) if task.kind == "graph"}
        is_writable = is_writable or are_writable(task.graph or {} for task in graphs.values())
        records = {place: self._lower(task, is_writable) for place, task in graphs.items()}
        groups: list[tuple[list[int], Lifter | DublinLifter]] = [(dublin, self._dublin)] if dublin else []
        if self._job.mapping and mapped:
            # A lifter caches IRIs, and stores with different id keys may share this processor.
            if items not in self._lifters:
                self._lifters[items] = Lifter(self._job.mapping, self._job.collection, items, self._entries)
            groups.append((mapped, self._lifters[items]))
        for places, lifter in groups:
            chosen = [tasks[place] for place in places]
            lifted = lifter.lift(
                [task.term for task in chosen],
                self._identity([task.id for task in chosen], [task.repeats for task in chosen]),
                self._shared,
                [task.names for task in chosen],
                [task.values for task in chosen],
            )
            if len(groups) == 1 and not records:
                return places, lifted
            records |= {place: lifted.one(row) for row, place in enumerate(places)}
        return sorted(records), LiftedBatch.of([records[place] for place in sorted(records)])

    def process(self, batch: Batch) -> BatchResult:
        """Turn a batch's records into graphs, validate them, and return the findings and the output.

        `Job.product` says which output is produced from the records that pass.
        """
        job, product = self._job, self._job.product
        memo.spend(batch.size)
        places, lifted = self.lift(batch)
        known = [batch.tasks[place].faults for place in places]
        faults = self._faults(batch, places, lifted, known)
        rejecting = {"error", "warning"} if job.strict else {"error"}
        rejected = [not rejecting.isdisjoint(map(_severity, found)) for found in faults]
        withheld = [False] * len(faults)
        for place in compress(places, lifted.full.properties.get(item.WITHHELD, ())):
            withheld[place] = True
        kept = [
            (job.keep_rejected or not rejected[place]) and (product.keep_withheld or not withheld[place])
            for place in places
        ]
        private = [withheld[place] and not rejected[place] for place in places] if job.include_private else []
        kept_in = dict.fromkeys(product.formats, kept)
        for name, check in self._format_checks.items():
            fits = kept_in[name] = list(kept)
            # A withheld record is not delivered, so it need not meet the format's shapes.
            for row, (place, found) in enumerate(zip(places, check.faults(lifted, known), strict=True)):
                if found and not withheld[place]:
                    faults[place] = merged(faults[place], found)
                    if not rejecting.isdisjoint(map(_severity, found)):
                        rejected[place] = True
                        fits[row] = fits[row] and job.keep_rejected and not has_error(found)
        if self._format_checks and not product.keep_graphs:
            kept = list(map(any, zip(*kept_in.values(), strict=True)))
        graphs = (lifted.full if job.include_private else lifted.public).only(kept)
        outputs = []
        for name, rows in kept_in.items():
            chosen = graphs
            if OUTPUT_FORMATS[name].is_rdf and any(private):
                chosen = lifted.full.only(list(map(or_, rows, private)))
            elif OUTPUT_FORMATS[name].for_aggregators and (job.include_private or rows != kept):
                chosen = lifted.public.only(rows)
            outputs.append(self._writer.write(name, list(compress(places, rows)), chosen))
        return BatchResult(
            faults,
            rejected,
            withheld,
            list(compress(places, kept)),
            list(compress(places, private)),
            {name: sum(map(bool, lifted.full.properties.get(term, ()))) for name, term in DC.items()},
            self._check.applying(lifted).union(destination_shapes(job.shapes)),
            outputs,
            graphs.each if product.keep_graphs else [],
            product.pack(batch, list(compress(places, kept)), graphs) if product.pack else None,
            list(self._links(batch, places, lifted)),
            *self._entry_links(batch, places, lifted, withheld),
        )

    def _faults(
        self, batch: Batch, places: list[int], lifted: LiftedBatch, known: list[Faults]
    ) -> list[Faults]:
        """Validate a lifted batch by the run's shapes, and return all faults of each task.

        `known` has the faults that were found earlier in the records at the indexes `places`.
        """
        whole = batch.whole_graph_results
        found = self._check.faults(
            lifted, known, [tuple(whole.get(place, ())) for place in places] if whole else ()
        )
        if self._destination_check:
            found = list(map(merged, found, self._destination_check.faults(lifted, known)))
        faults = [task.faults for task in batch.tasks]
        for place, explained, lifting in zip(places, found, lifted.faults, strict=True):
            faults[place] += explained + lifting
        return faults

    def _entry_links(
        self, batch: Batch, places: list[int], lifted: LiftedBatch, withheld: list[bool]
    ) -> tuple[Sequence[tuple[Unlinked, ...]], Sequence[tuple[LinkedEntry, ...]]]:
        """Return two sequences for a batch: each task's unlinked values, and each task's links to entries.

        They become `BatchResult.unlinked` and `BatchResult.linked`.
        """
        if not self._entries:
            return (), ()
        unlinked: list[tuple[Unlinked, ...]] = [()] * len(batch.tasks)
        linked: list[tuple[LinkedEntry, ...]] = (
            [()] * len(batch.tasks) if self._job.product.keep_withheld else []
        )
        mapped = list(compress(places, lifted.fields))
        if first := next(filter(None, lifted.fields), None):
            for links in self._lifters[batch.item_names].links:
                column = first[0][links.field.name]
                for row, value in links.unlinked(column, [withheld[place] for place in mapped]):
                    unlinked[mapped[row]] += (value,)
                for row, link in links.linked(column) if linked else ():
                    linked[mapped[row]] += (link,)
        return unlinked, linked

    def _links(self, batch: Batch, places: list[int], lifted: LiftedBatch) -> Iterator[ItemLink]:
        """Yield a link for each value of a `type: item` field in a lifted batch."""
        if not (self._job.mapping and batch.item_names):
            return
        fields = [self._job.mapping.fields[name] for name in self._job.mapping.item_fields]
        for place, found in zip(places, lifted.fields, strict=True):
            if found:
                columns, row = found
                for each in fields:
                    is_private = each.private or batch.item_names.key is not None
                    ids = {typed[1][0]: typed[0] for typed, _ in columns[each.name].parts(row)}
                    for term, id in ids.items():
                        yield ItemLink(place, each.source_label, term, id, is_private)

    def _identity(self, ids: Sequence[str], repeats: Sequence[str]) -> Properties:
        """Return the columns that identify a batch's items: type, collection, id and repeated item."""
        return {
            item.TYPE: [(item.ITEM,)] * len(ids),
            item.COLLECTION: [tuple(self._shared)] * len(ids),
            item.ID: literals(ids),
            item.REPEATS: [(term,) if term else () for term in repeats],
        }

    def _lower(self, task: Task, is_writable: bool) -> Lifted:
        graph, term, repeats = task.graph or {}, task.term, task.repeats
        if term != next(iter(graph)):
            (_, about), *others = graph.items()
            graph = {term: about | ({item.REPEATS: (repeats,)} if repeats else {}), **dict(others)}
        lifted = lower(graph, self._job.collection, is_writable=is_writable)
        for collection, about in self._shared.items():
            if collection in lifted.full[term][item.COLLECTION]:
                lifted.public.setdefault(collection, about)
                lifted.full.setdefault(collection, about)
        return lifted
