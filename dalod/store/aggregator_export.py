"""Prepare a collection's records for the aggregators' formats: complete their graphs, and check them."""

from collections.abc import Sequence

from dalod.core.faults import Fault
from dalod.core.graphs import Graphs
from dalod.core.messages import gettext
from dalod.report.record_results import RecordResult
from dalod.report.run_report import Report
from dalod.run.batch_check import Faults, has_error, merged
from dalod.store.hosted import SiteAddress, completed_graphs
from dalod.store.public_view import Collection, Record
from dalod.store.staff_view import StaffView
from dalod.store.stored_mapping import GraphCheck, stored_mapping
from dalod.write.formats import OUTPUT_FORMATS

NO_LASTING_ADDRESS = Fault(
    "info",
    "no-site-address",
    gettext(
        "The store's base is no web address of your own, so its pages and pictures are not linked. Give links "
        "in the mapping, or load the records into a new store with --base."
    ),
)


class AggregatorExport:
    """A filter that validates a collection's records for each aggregator format in `formats`, such as EDM."""

    def __init__(self, view: StaffView, collection: Collection, formats: Sequence[str]) -> None:
        self._view = view
        self._site = SiteAddress.lasting(view.base)
        rows = [OUTPUT_FORMATS[name] for name in aggregator_formats(formats)]
        self._has_other_formats = len(rows) < len(formats)
        has_mapping = collection.mapping and any(row.shapes for row in rows)
        mapping = stored_mapping(view, collection.mapping or 0).mapping() if has_mapping else None
        self._checks = {row.name: GraphCheck(row.shapes, mapping) if row.shapes else None for row in rows}

    def choose(self, records: Sequence[Record], report: Report) -> dict[str, tuple[list[int], Graphs]]:
        """Return, by format, the indexes of the `records` that are valid in that format, and their graphs.

        The graphs include the addresses of the records' pages and pictures, as `completed_graphs` adds them.

        Each record is added to `report` with its findings. It counts as rejected if any format refuses it.
        """
        if not self._checks:
            return {}
        graphs = completed_graphs(self._view, records, self._site)
        faults: list[Faults] = [()] * len(records)
        chosen = {}
        for name, check in self._checks.items():
            found = list(map(tuple, check.faults(graphs))) if check else [()] * len(records)
            faults = list(map(merged, faults, found))
            places = [place for place, each in enumerate(found) if not has_error(each)]
            chosen[name] = places, Graphs.of([graphs[place] for place in places])
        results = [
            RecordResult(record.collection.name, 0, "", record.id, f"<{record.iri}>", has_error(each), each)
            for record, each in zip(records, faults, strict=True)
        ]
        written = {place for places, _ in chosen.values() for place in places}
        report.add_records(results, len(records) if self._has_other_formats else len(written))
        return chosen


def aggregator_formats(formats: Sequence[str]) -> list[str]:
    """Return the names, among `formats`, of the built-in formats that are delivered to aggregators."""
    return [name for name in formats if name in OUTPUT_FORMATS and OUTPUT_FORMATS[name].for_aggregators]
