"""Build the review table of `dalod link` from unlinked values, their candidates and any earlier review."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from dalod.authority.candidates import LinkCandidate
from dalod.authority.review import COLUMNS, ReviewRow


class ValueToLink(NamedTuple):
    """One distinct public value that is linked to no entry."""

    text: str
    type: str
    """The type of the value's fields: `agent`, `place` or `term`."""
    authority: str
    """The name of the fields' authority, or '' if they have none."""
    fields: tuple[str, ...]
    records: int
    """How many records have the value."""
    namesakes: tuple[str, ...] = ()
    """The ids of the entries that share the value as a name, or () if no entry has that name."""


class ReviewTable:
    """The table in which a person reviews candidates for links, with its rows grouped by unlinked value.

    `earlier` has the rows of the previous table, whose decisions, notes and outside candidates are all kept.
    """

    def __init__(self, values: Sequence[ValueToLink], earlier: Iterable[ReviewRow]) -> None:
        self._rows: dict[ValueToLink, list[ReviewRow]] = {value: [] for value in values}
        self._finished: list[ReviewRow] = []
        by_text: dict[str, list[ValueToLink]] = {}
        for value in values:
            by_text.setdefault(value.text, []).append(value)
        for row in filter(_is_worth_keeping, earlier):
            found = next((value for value in by_text.get(row.value, ()) if _is_about(row, value)), None)
            if found:
                self._rows[found].append(row._replace(records=str(found.records)))
            else:
                self._finished.append(row)

    def needs_asking(self, value: ValueToLink, service: str) -> bool:
        """Return whether the table has no answer from `service` about `value` yet."""
        return all(row.service != service for row in self._rows[value])

    def add(self, value: ValueToLink, candidates: Sequence[LinkCandidate], service: str = "") -> None:
        """Add a row for each new candidate of `value`. `service` is '' for the candidates of a local authority.

        A service with no new candidate gets an empty row, which records that it was asked.
        """
        rows = self._rows[value]
        known = {row.iri if service else row.id for row in rows}
        new = [
            _empty_row(value)._replace(
                candidate=each.name,
                score=f"{each.score:g}",
                description=each.description,
                id="" if service else each.id,
                iri=each.iri if service else "",
                service=service,
            )
            for each in candidates
            if (each.iri if service else each.id) not in known
        ]
        rows += new or ([_empty_row(value)._replace(service=service)] if service else [])

    def count_with_candidates(self) -> int:
        """Return how many of the unlinked values have at least one candidate."""
        return sum(any(row.id or row.iri for row in rows) for rows in self._rows.values())

    def rows(self) -> Iterator[ReviewRow]:
        """Yield all rows of the review table, value by value, with each value's best local candidate first.

        Earlier rows whose value is no longer among the unlinked values come last.
        """
        for value, rows in self._rows.items():
            yield from sorted(rows, key=_rank) or [_empty_row(value)]
        yield from self._finished

    def cells(self) -> list[list[str]]:
        """Return the header and the rows as text, with the reviewer's own columns last."""
        rows = list(self.rows())
        added = list(dict.fromkeys(name for row in rows for name, _ in row.others))
        return [
            [*COLUMNS, *added],
            *(
                [
                    *(getattr(row, name) for name in COLUMNS),
                    *(dict(row.others).get(name, "") for name in added),
                ]
                for row in rows
            ),
        ]


def _empty_row(value: ValueToLink) -> ReviewRow:
    fields = ", ".join(value.fields)
    return ReviewRow(value.text, str(value.records), field=fields, authority=value.authority, type=value.type)


def _is_worth_keeping(row: ReviewRow) -> bool:
    """Return whether a row of the review table has something that a person typed or a service sent."""
    return bool(row.confirm or row.others or row.service or row.iri or (row.id and not row.score))


def _is_about(row: ReviewRow, value: ValueToLink) -> bool:
    """Return whether a review `row` with the same text as `value` is about that value.

    The two must have the same authority. A row without an authority must have the same type, or no type.
    """
    return row.authority == value.authority if row.authority else row.type in ("", value.type)


def _rank(row: ReviewRow) -> tuple[str, float]:
    """Return the key that sorts one value's rows by their service, and then by falling score."""
    return row.service, -float(row.score) if row.score.replace(".", "", 1).isdecimal() else 0
