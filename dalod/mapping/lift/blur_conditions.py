"""Decide which records keep their exact coordinates, under a field's `blur_when` and `blur_unless`."""

from collections.abc import Sequence

from dalod.core.graphs import Terms
from dalod.mapping.lift.field_columns import Cells
from dalod.mapping.lift.strict_conditions import StageReader, StrictTest
from dalod.mapping.spec import Mapping


class BlurTester:
    """A tester of which records meet a mapping's conditions for blurring coordinates.

    In a doubtful case, such as a failed transform, a condition counts as met.
    """

    def __init__(self, mapping: Mapping) -> None:
        self._tests = {
            field.name: [StrictTest(test, mapping) for test in field.blur_conditions]
            for field in mapping.fields.values()
            if field.blur_conditions
        }
        self._tested = list(dict.fromkeys(test.field for tests in self._tests.values() for test in tests))
        self._reader = StageReader(mapping, self._tested) if self._tests else None

    def exact_records(self, names: Sequence[Terms], cells: Sequence[Cells]) -> dict[str, list[bool]]:
        """Return whether each record of a batch keeps its exact coordinates, as a list for each field's name.

        Only the fields with `blur_when` or `blur_unless` are included.

        `names` and `cells` have each record's field names and cells.
        """
        if not self._reader:
            return {}
        records = [dict(zip(self._tested, each, strict=True)) for each in self._reader.read(names, cells)[1]]
        return {
            name: [not all(test.holds(record[test.field]) for test in tests) for record in records]
            for name, tests in self._tests.items()
        }
