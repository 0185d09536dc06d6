"""Parse a statement of size, such as `sheet: 10 1/2 x 8 1/4 in. (26.7 x 21 cm)`, into measurements.

The module `statements` is the full parser, and `common_forms` is a fast path for the commonest forms. A
number that could be read in two ways gives no measurement.
"""

import unicodedata
from collections.abc import Callable
from functools import cache

from dalod.core.faults import Fault
from dalod.core.messages import gettext
from dalod.mapping.sizes.units import SHORT_SPELLINGS, Measurement, Unit, mapping_unit

__all__ = ["Measurement", "is_bare_unit", "is_unit_alone", "no_measurement_note", "read_measurements"]


def is_unit_alone(text: str) -> bool:
    """Whether the text is a unit with dashes in place of its number, such as `-- g`."""
    text = unicodedata.normalize("NFKC", text)
    unit = text.lstrip("-–—")
    return unit != text and is_bare_unit(unit.lstrip())


def is_bare_unit(text: str) -> bool:
    """Whether the text is one of the common units, and nothing else."""
    return text.lower() in SHORT_SPELLINGS


def read_measurements(text: str, dimension: str = "", unit: str = "") -> list[Measurement]:
    """Return the measurements in a text. `dimension` and `unit` are the defaults where the text gives none.

    >>> for found in read_measurements("全高 9.5、橫長 6.0 公分、重量 225 公克"): print(*found)
    全高 9.5 cm
    橫長 6.0 cm
    重量 225 g
    >>> for found in read_measurements("2 prints; frame: 12 1/2 x 15 in."): print(*found)
    frame 1 12.5 in
    frame 2 15 in
    """
    default = mapping_unit(unit)
    if found := _common_form_reader()(text, dimension, default):
        return found
    # The parser's patterns are slow to compile, and many runs never need them.
    from dalod.mapping.sizes.statements import read_statement

    return read_statement(text, dimension, default)


@cache
def _common_form_reader() -> Callable[[str, str, Unit | None], list[Measurement]]:
    """Return the reader of the commonest forms, which is imported on first use to spare runs without sizes."""
    from dalod.mapping.sizes.common_forms import read_common_form

    return read_common_form


def no_measurement_note(field: str, text: str) -> Fault:
    """Return the note that a size's `text` in `field` gives no measurement.

    A report counts these notes, and lists one for each field.
    """
    message = (
        gettext(
            "{field} has sizes that give no measurement. "
            "A size needs one sure number, and a unit in its text or in the field's `unit` option."
        )
        .or_in_browser(
            gettext(
                "{field} has sizes that give no measurement. A size needs one sure number and a unit. Write "
                "the unit, or open the field under Specification, and fill in “Unit where none is written”."
            )
        )
        .format(field=field)
    )
    return Fault("info", "no-measurement", message, field, text)
