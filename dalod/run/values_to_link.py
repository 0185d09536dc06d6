"""Collect the public values that a run links to no entry, for `dalod link`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from contextlib import closing
from itertools import chain
from pathlib import Path

from dalod.authority.review_table import ValueToLink
from dalod.core.item import COLLECTION
from dalod.mapping.field import Field
from dalod.mapping.lift.lifter import Lifted
from dalod.run.run import Run
from dalod.run.target import RunTarget


def values_to_link(
    run: Run, fields: Sequence[Field], own_paths: Collection[Path] = ()
) -> tuple[list[ValueToLink], int]:
    """Return the distinct unlinked public values of `fields`, and the number of non-public ones.

    The commonest value comes first. A value is public if it is in the public graph of a record that is not
    withheld. Other values are left out, because a value may be sent to an outside service, and is published
    as a variant once it is confirmed. The files in `own_paths` are not read as sources.
    """
    counts: Counter[tuple[str, str, str]] = Counter()
    labels: dict[tuple[str, str, str], dict[str, None]] = {}
    hidden: set[tuple[str, str, str]] = set()
    namesakes: dict[tuple[str, str], tuple[str, ...]] = {}
    processor = run.processor()
    with closing(run.batches(RunTarget(own_paths=own_paths))) as batches:
        for prepared, done in batches:
            shared = (each for each in chain(*done.unlinked) if each.ambiguous_ids)
            namesakes.update(((each.text, each.authority), each.ambiguous_ids) for each in shared)
            places, lifted = processor.lift(prepared.batch)
            for row, place in enumerate(places):
                in_record = {}
                for field, text, is_public in _ordinary_values(lifted.one(row), fields):
                    key = (text, field.type, field.authority)
                    if is_public and not done.withheld[place]:
                        in_record[key] = 1
                        labels.setdefault(key, {})[field.name] = None
                    else:
                        hidden.add(key)
                counts.update(in_record)
    values = [
        ValueToLink(*key, tuple(labels[key]), count, namesakes.get((key[0], key[2]), ()))
        for key, count in counts.most_common()
    ]
    return values, len(hidden - counts.keys())


def _ordinary_values(record: Lifted, fields: Sequence[Field]) -> Iterator[tuple[Field, str, bool]]:
    """Yield (field, text, whether it is public) for each of a record's unlinked values in `fields`.

    A value is unlinked if its node's IRI is under the collection's IRI, so that the node is neither an
    authority's entry nor a code list's term.
    """
    if not record.fields:
        return
    columns, row = record.fields
    collection = next(iter(record.full.values()))[COLLECTION][0].removesuffix(">")
    for field in fields:
        for (text, terms, *_), _ in columns[field.name].parts(row):
            if terms and terms[0].startswith(f"{collection}/{field.type}/"):
                yield field, text, not field.private and terms[0] in record.public
