"""Cut the records into batches, give each record its IRI, and find the ids that repeat."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from contextlib import closing
from typing import NamedTuple

from dalod.core import memo
from dalod.core.faults import Fault
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.core.repeated_keys import Ledger, Repeat
from dalod.mapping.identity import Identifier, Identity
from dalod.run.task import Batch, Task

# Fixed, and not tuned to the number of workers, so that the output is the same for any number.
MAX_RECORDS = 500
MAX_CHARACTERS = 400_000

_REPEATED = gettext(
    "Another record has the same id. Give each record an id of its own, or remove one of the two."
)


class PreparedBatch(NamedTuple):
    """A batch for a worker, with the source records and icons that stay in the main process."""

    batch: Batch
    records: list[SourceRecord]
    derived: bool
    """Whether any record in the batch lacked an id, and got one derived from its content."""
    icons: dict[int, bytes] | None = None


def make_batches(
    records: Iterable[SourceRecord], identifier: Identifier
) -> Generator[PreparedBatch, None, None]:
    """Yield the records in batches, giving each record its IRI.

    A record that repeats an earlier record's id gets a `repeated-id` error.
    """
    with closing(Ledger()) as ledger:
        group: list[SourceRecord] = []
        size = 0
        for record in records:
            group.append(record)
            size += record.size
            if len(group) == MAX_RECORDS or size > MAX_CHARACTERS:
                yield _identify(group, size, identifier, ledger)
                group, size = [], 0
        if group:
            yield _identify(group, size, identifier, ledger)


def _identify(
    records: list[SourceRecord], size: int, identifier: Identifier, ledger: Ledger
) -> PreparedBatch:
    """Build one batch from `records`: give each record its id and IRI, and check for repeated ids."""
    memo.spend(size)
    unknown = Identity("", "")
    identities = [unknown if record.kind == "broken" else identifier.identify(record) for record in records]
    pairs = list(zip(records, identities, strict=True))
    tasks = [
        Task(record.kind, record.names, record.values, record.graph, term, id, "", record.faults + faults)
        for record, (term, id, _, faults) in pairs
    ]
    keys = [
        (identity.term.removeprefix(identifier.prefix), record.file, record.line, record.sheet)
        for record, identity in pairs
    ]
    for place, repeat in ledger.enter(keys).items():
        if identities[place] is not unknown:
            tasks[place] = _repeating(tasks[place], identities[place], repeat, identifier)
    return PreparedBatch(
        Batch(tasks, size, item_names=identifier.item_names()),
        records,
        any(identity.derived and identity.id for identity in identities),
    )


def _repeating(task: Task, identity: Identity, repeat: Repeat, identifier: Identifier) -> Task:
    """Return a copy of `task`, whose id repeats an earlier record's, with a numbered IRI of its own.

    The new IRI stops `--keep-rejected` from merging the two records. The task also gets a `repeated-id`
    error, unless its id was derived from its content.
    """
    if identity.derived:
        # Two objects, such as pottery shards, can have identical descriptions, so this is no error.
        return task._replace(
            term=f"{task.term[:-1]}-{repeat.number}>", id=task.id and f"{task.id}-{repeat.number}"
        )
    first = Position(repeat.file, repeat.line, repeat.sheet)
    detail = gettext("first at {first}").format(first=first)
    fault = Fault("error", "repeated-id", _REPEATED, next(iter(identifier.fields), ""), "", detail)
    return task._replace(term=f"{task.term[:-1]}~{repeat.number}>", repeats=task.term).with_fault(fault)
