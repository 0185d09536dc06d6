"""Turn a single Python value into the text that a cataloguer would have typed."""

from __future__ import annotations

import re
import sys
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from enum import Enum
from pathlib import PurePath
from typing import Any
from uuid import UUID

from dalod.read.tables.cell_formats import duration, iso_date, plain_number

_EXACT_FLOATS_BELOW = 2**53
_MAX_EXPONENT = 100
_ZERO_FRACTION = re.compile(r"\.0+$")


class UnsupportedValue(Exception):
    """The error for a value, such as bytes, that cannot be turned into text without guessing."""


def value_text(value: object) -> str | None:
    """Return a Python value as text, or None for a missing value such as None or NaN.

    Raise `UnsupportedValue` for a type that has no clear text form, such as bytes or a list.

    >>> [value_text(each) for each in (1930.0, float("nan"), True, Decimal("12.50"), datetime(1930, 5, 1))]
    ['1930', None, 'true', '12.50', '1930-05-01']
    """
    if value is None:
        return None
    if isinstance(value, Enum):
        return value_text(value.value)
    if isinstance(value, str):
        return str.__str__(value)  # A subclass may print itself in another way.
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, float):
        return _float_text(float.__repr__(value))
    if isinstance(value, int | Decimal):
        return _decimal_text(Decimal(value))
    if isinstance(value, datetime):
        if value != value:  # pandas.NaT
            return None
        return value.date().isoformat() if value.time() == time.min else value.isoformat()
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return duration(value / timedelta(days=1))
    if isinstance(value, UUID):
        return str(value)
    if isinstance(value, PurePath):
        return value.as_posix()
    return _library_value_text(value)


def is_array(value: Any) -> bool:
    """Return whether a value is a numpy or pandas array, which is read as a list."""
    numpy, pandas = sys.modules.get("numpy"), sys.modules.get("pandas")
    if numpy and isinstance(value, numpy.ndarray):
        return bool(value.ndim)
    return pandas is not None and isinstance(value, pandas.api.extensions.ExtensionArray | pandas.Index)


def _library_value_text(value: Any) -> str | None:
    """Return a numpy or pandas scalar as text, or None if it is a missing value.

    Raise `UnsupportedValue` for any other value. Neither library is imported here, because a program that has
    such a value has already imported it.
    """
    numpy, pandas = sys.modules.get("numpy"), sys.modules.get("pandas")
    if pandas and value is pandas.NA:
        return None
    if pandas and isinstance(value, pandas.Period):
        return str(value)
    if not (numpy and isinstance(value, numpy.generic | numpy.ndarray) and value.ndim == 0):
        raise UnsupportedValue
    if numpy.ma.is_masked(value):
        return None
    kind = value.dtype.kind
    # `item` would widen a 32-bit float, and give a time in nanoseconds as a bare number.
    if kind == "f":
        return _float_text(str(value))
    if kind in "Mm" and numpy.isnat(value):
        return None
    if kind == "M":
        return iso_date(_ZERO_FRACTION.sub("", str(value)))
    return value_text((value.astype("timedelta64[us]") if kind == "m" else value).item())


def _float_text(shortest: str) -> str | None:
    number = Decimal(shortest)
    if number.is_finite() and abs(number) >= _EXACT_FLOATS_BELOW:
        # Its last digits are lost. E notation shows that, and an id that is so written gets a finding.
        return plain_number(float(number))
    return _decimal_text(number) if number else "0"


def _decimal_text(number: Decimal) -> str | None:
    if number.is_nan():
        return None
    exponent = number.as_tuple().exponent
    is_plain = isinstance(exponent, int) and abs(exponent) <= _MAX_EXPONENT
    return f"{number:f}".removesuffix(".0") if is_plain else str(number)
