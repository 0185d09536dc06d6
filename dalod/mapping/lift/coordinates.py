"""Turn the values of a field with `coordinates` into place nodes, exact or blurred."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from itertools import repeat

from dalod.core.faults import Fault
from dalod.core.memo import Memo
from dalod.core.messages import Text, gettext
from dalod.core.terms import iri, literal
from dalod.mapping.field import Field
from dalod.mapping.lift.field_types import Typed
from dalod.mapping.lift.field_values import FieldColumn, ReadCell, Shown, as_column, combined
from dalod.mapping.lift.nodes import NodeMaker
from dalod.mapping.lift.repetitions import paired
from dalod.places.degrees import Point, Problem, decimal_text, read_point

_LATITUDE, _LONGITUDE, _PRECISION = iri("geo:lat"), iri("geo:long"), iri("dalod:precision")
_DECIMAL = "^^" + iri("xsd:decimal")

_MESSAGES: dict[Problem, Text] = {
    "unreadable": gettext(
        "{field} cannot be read as coordinates, and gives no point. Write degrees, as in 25.04, 121.51 or "
        "25°02′N 121°31′E."
    ),
    "incomplete": gettext(
        "{field} has only one of the latitude and the longitude, and gives no point. Fill in the other, and "
        "write a zero as 0.0."
    ),
    "swapped": gettext(
        "{field} seems to have the latitude and the longitude swapped, and gives no point. Put the latitude "
        "first."
    ),
    "out-of-range": gettext(
        "{field} is out of range, and gives no point. A latitude is at most 90 degrees, and a longitude at "
        "most 180."
    ),
    "zero": gettext(
        "{field} is 0, 0, which usually means unknown, and gives no point. Correct it or empty it."
    ),
    "grid": gettext(
        "{field} seems to be in metres of the TWD97 or TWD67 grid, and gives no point. The two grids look "
        "alike, but lie about 850 metres apart. Convert it to WGS84 degrees, for example with QGIS."
    ),
    "twd67": gettext(
        "{field} is in TWD67, which lies about 850 metres from WGS84, and gives no point. Convert it to WGS84 "
        "degrees, for example with QGIS."
    ),
}


class CoordinateReader:
    """A reader that builds a batch's place values for one field with the option `coordinates`."""

    def __init__(self, field: Field, collection: str) -> None:
        self._field = field
        self._nodes = NodeMaker(collection, "place")
        self._records = Memo(self._read)

    def read(self, inputs: Sequence[FieldColumn], exact: Sequence[bool] | None) -> FieldColumn:
        """Return the coordinates field's column, given the columns of the one or two fields that it reads.

        `exact` has True for each record whose point must not be blurred. If `exact` is None, the field's
        `blur` applies to every record.
        """
        rows = zip(*(column.shown for column in inputs), strict=True)
        return as_column(map(self._records.__getitem__, zip(rows, exact or repeat(False), strict=False)))

    def _read(self, record: tuple[tuple[Shown, ...], bool]) -> ReadCell:
        """Convert one record's coordinates, given as (the input fields' texts, whether they stay exact)."""
        cells, is_exact = record
        grid = Decimal(self._field.blur) if self._field.blur and not is_exact else None
        points, faults = [], []
        for texts, path in paired(cells):
            if not any(texts):
                continue
            found = read_point(*texts)
            if isinstance(found, Point):
                points.append((self._typed(found, grid), path))
            else:
                faults.append(self._fault(found, texts))
        return combined(points, tuple(faults))

    def _typed(self, point: Point, grid: Decimal | None) -> Typed:
        """Return a point as a field value with its place node.

        The point is blurred to `grid` degrees, unless `grid` is None. No part of a blurred value contains the
        exact point.
        """
        latitude, longitude = map(decimal_text, point.blurred(grid) if grid else point)
        text = f"{latitude}, {longitude}" + (f" (±{decimal_text(grid / 2)}°)" if grid else "")
        term, description = self._nodes.labelled(text)
        numbers = {_LATITUDE: latitude, _LONGITUDE: longitude} | ({_PRECISION: str(grid)} if grid else {})
        description |= {predicate: (literal(number, _DECIMAL),) for predicate, number in numbers.items()}
        return text, (term,), ((term, description),), (), ()

    def _fault(self, problem: Problem, texts: Sequence[str]) -> Fault:
        """Return the warning that a record's coordinates cannot be read.

        It quotes `texts` only if they are public.
        """
        name = self._field.source_label
        value = "" if self._field.private or self._field.blur else ", ".join(filter(None, texts))
        return Fault("warning", f"coordinates-{problem}", _MESSAGES[problem].format(field=name), name, value)
