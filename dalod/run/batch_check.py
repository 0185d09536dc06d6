"""Validate a batch of graphs, and explain the results as faults in the mapping's field names."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from operator import add

from dalod.core import item
from dalod.core.faults import Fault
from dalod.core.graphs import Graphs
from dalod.core.memo import Memo
from dalod.mapping.lift.lifter import Lifted, LiftedBatch
from dalod.mapping.spec import Mapping
from dalod.shacl.explain import Explainer
from dalod.shacl.shapes import Results, Shapes
from dalod.shacl.validator import Validator

Faults = tuple[Fault, ...]

_IDENTITY_PATHS = {"missing-id": item.ID, "repeated-id": item.REPEATS}


class BatchCheck:
    """A validator of each record in a batch against SHACL shapes, which reports the results as faults.

    `chosen` are the shapes to check. `isolated` are the shapes that could look across records, but must see
    one record at a time. With `public_only`, the shapes see each record's public graph, so that no private
    value can satisfy them.
    """

    def __init__(
        self,
        shapes: Shapes,
        mapping: Mapping | None,
        chosen: Sequence[str],
        isolated: Sequence[str] = (),
        engine: str = "auto",
        *,
        public_only: bool = False,
    ) -> None:
        self._public_only = public_only
        self._validator = Validator(shapes, chosen, engine, isolated)
        self._explainer = Explainer(shapes, mapping, public_only=public_only)
        self._unmapped = Explainer(shapes, None)
        self._common = Memo(partial(_explain_without_record, self._explainer))
        self._common_unmapped = Memo(partial(_explain_without_record, self._unmapped))

    def applying(self, lifted: LiftedBatch) -> set[str]:
        """Return the shapes that have a node to check in a batch."""
        return self._validator.applying(self._graphs(lifted))

    def faults(
        self, lifted: LiftedBatch, known: Sequence[Faults], more: Sequence[Results] = ()
    ) -> list[Faults]:
        """Return the faults that the shapes find in each record of a batch.

        `known` has each record's faults from before validation, so that a bad id is not reported twice.
        `more` is empty, or has each record's results from shapes that ran on the graph of all records.
        """
        found: Iterable[Results] = self._validator.validate(self._graphs(lifted))
        faults = []
        for row, results in enumerate(map(add, found, more) if more else found):
            common = self._common if lifted.fields[row] else self._common_unmapped
            explained = None if results and known[row] else common[results]
            faults.append(
                self._explain(results, lifted.one(row), known[row]) if explained is None else explained
            )
        return faults

    def _graphs(self, lifted: LiftedBatch) -> Graphs:
        return lifted.public if self._public_only else lifted.full

    def _explain(self, results: Results, lifted: Lifted, known: Faults) -> Faults:
        explainer = self._explainer if lifted.fields else self._unmapped
        common = self._common if lifted.fields else self._common_unmapped
        # The run has already reported a missing or repeated id.
        reported = {_IDENTITY_PATHS.get(fault.code) for fault in known}
        faults: list[Fault] = []
        for result in results:
            if result.path not in reported:
                faults += common[result,] or (explainer.explain(result, lifted),)
        return _sorted_faults(faults)


def _explain_without_record(explainer: Explainer, results: Results) -> Faults | None:
    """Return the faults for validation results, or None if their wording depends on the record.

    A missing value, for example, has the same explanation in every record, so its fault can be cached.
    """
    if any(map(explainer.needs_record, results)):
        return None
    return _sorted_faults(map(explainer.explain, results))


def has_error(faults: Iterable[Fault]) -> bool:
    """Return whether any of the faults is an error, and not a warning or a note."""
    return any(fault.severity == "error" for fault in faults)


def merged(first: Faults, second: Faults) -> Faults:
    """Return the faults in `first`, followed by those in `second` that do not repeat one of them.

    A fault repeats another if it has the same severity, message and value.
    """
    if not (first and second):
        return first or second
    said = set(map(_gist, first))
    return first + tuple(fault for fault in second if _gist(fault) not in said)


def _gist(fault: Fault) -> tuple[str, str, str]:
    return fault.severity, fault.message.say("en"), fault.value


def _sorted_faults(faults: Iterable[Fault]) -> Faults:
    """Sort faults into an order that does not depend on the validation engine."""
    return tuple(
        sorted(faults, key=lambda fault: (fault.severity, fault.message.say("en"), fault.constraint))
    )
