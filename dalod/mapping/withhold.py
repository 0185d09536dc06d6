"""Decide which records are withheld, by a mapping's `withhold` rules or by a `dalod:withheld` column."""

from __future__ import annotations

import tomllib
from collections.abc import Iterable, Sequence
from typing import Any

from dalod.core import bundled
from dalod.core.graphs import Terms
from dalod.core.memo import Memo
from dalod.core.messages import Text, in_languages
from dalod.core.terms import iri, literal
from dalod.mapping.lift.field_columns import Cells
from dalod.mapping.lift.strict_conditions import Readings, StageReader, StrictTest, comparable
from dalod.mapping.spec import WITHHELD_COLUMN as WITHHELD_COLUMN
from dalod.mapping.spec import Mapping

MARK = (literal("true", "^^" + iri("xsd:boolean")),)
"""The value of `dalod:withheld` on a withheld item."""

_NO = frozenset(("", "0", "false", "no", "n", "否"))


def is_marked(texts: Iterable[str]) -> bool:
    """Return whether `texts`, a record's values of `dalod:withheld`, mark the record as withheld.

    Any value does, except an empty one or a clear no, such as `false`, `0` or `否`.

    >>> is_marked(["FALSE "]), is_marked(["否"]), is_marked(["true"]), is_marked(["ask Wu"])
    (False, False, True, True)
    """
    return not _NO.issuperset(map(comparable, texts))


class Withholder:
    """A tester of which records in a batch are withheld under one mapping."""

    def __init__(self, mapping: Mapping) -> None:
        self._rules = [[StrictTest(test, mapping) for test in tests] for tests in mapping.withhold]
        self._fields = list(dict.fromkeys(test.field for tests in self._rules for test in tests))
        self._reader = StageReader(mapping, self._fields) if self._rules else None
        self._verdicts = Memo(self._meets_a_rule)

    def marks(self, names: Sequence[Terms], cells: Sequence[Cells], marked: Cells) -> list[Terms]:
        """Return each record's value of `dalod:withheld`, or [] if no record of the batch is withheld.

        `names` and `cells` have each record's field names and cells, and `marked` has each record's cell in
        the column `dalod:withheld`.
        """
        held = (
            list(map(self._verdicts.__getitem__, self._reader.read(names, cells)[1])) if self._reader else []
        )
        if any(marked):
            held = [
                by_rule or is_marked([cell] if isinstance(cell, str) else (text for text, _, _ in cell))
                for by_rule, cell in zip(held or [False] * len(cells), marked, strict=True)
            ]
        return [MARK if each else () for each in held] if any(held) else []

    def _meets_a_rule(self, readings: tuple[Readings, ...]) -> bool:
        """Return whether a record meets every test of any one rule, given its values of the tested fields."""
        by_field = dict(zip(self._fields, readings, strict=True))
        return any(all(test.holds(by_field[test.field]) for test in tests) for tests in self._rules)


def suggested_rule(bundled_name: str) -> tuple[Any, Text] | None:
    """Return the `withhold` value to offer with a bundled mapping, and a sentence that describes it.

    Return None if there is no suggestion for that mapping.
    """
    suggestion = tomllib.loads(bundled.SUGGESTED_WITHHOLDING.read_text("utf-8")).get(bundled_name)
    return (suggestion["withhold"], in_languages(suggestion["description"])) if suggestion else None
