"""Warn where a record gives one date in two calendars, and they disagree."""

from dalod.dates import Reading
from dalod.mapping.repetitions import Repetitions
from dalod.mapping.spec import Field
from dalod.mapping.values import Column
from dalod.model import Fault, Text


def disagreements(field: Field, other: Field, columns: dict[str, Column], row: int) -> tuple[Fault, ...]:
    message = Text(
        f"{field.called} and {other.called} are different dates. Correct one of them.",
        f"「{field.called}」與「{other.called}」的日期不符。請修正其中之一。",
    )
    other_dates = Repetitions(columns[other.name].parts(row))
    pairs = (
        (mine, theirs)
        for own, path in columns[field.name].parts(row)
        for others in other_dates.belonging_to(path)
        for mine in own[4]
        for theirs in others[4]
    )
    shown = not field.private and not other.private
    return tuple(
        Fault("warning", "dates-disagree", message, field.called, f"{text} ≠ {other_text}" if shown else "")
        for (text, reading), (other_text, other_reading) in pairs
        if _before(reading, other_reading) or _before(other_reading, reading)
    )


def _before(one: Reading, other: Reading) -> bool:
    """A lunar year straddles two Western ones, so dates that overlap at all agree."""
    return one.latest is not None and other.earliest is not None and one.latest < other.earliest
