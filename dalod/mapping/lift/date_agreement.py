"""Warn if two fields of a record should give the same date, such as in two calendars, but disagree."""

from dalod.core.faults import Fault
from dalod.core.messages import gettext
from dalod.dates import Reading
from dalod.mapping.field import Field
from dalod.mapping.lift.field_values import FieldColumn
from dalod.mapping.lift.repetitions import Repetitions


def disagreements(field: Field, other: Field, columns: dict[str, FieldColumn], row: int) -> tuple[Fault, ...]:
    """Return a warning for each date in `field` that does not overlap its counterpart in `other`.

    `row` is the index of the record in `columns`.
    """
    message = gettext("{field} and {other} are different dates. Correct one of them.").format(
        field=field.source_label, other=other.source_label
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
        Fault(
            "warning",
            "dates-disagree",
            message,
            field.source_label,
            f"{text} ≠ {other_text}" if shown else "",
        )
        for (text, reading), (other_text, other_reading) in pairs
        if is_before(reading, other_reading) or is_before(other_reading, reading)
    )


def is_before(one: Reading, other: Reading) -> bool:
    """Return whether the date `one` ends before the date `other` starts.

    Dates that overlap at all count as agreeing, because a lunar year straddles two Western years.
    """
    return one.latest is not None and other.earliest is not None and one.latest < other.earliest
