"""Read each item's graph as a `Work`, for the formats that describe works: CDWA Lite, LIDO, EDM, Linked Art.

`model` defines what a `Work` holds. The reader takes the clean layer, and falls back on a `dc:` element
where the clean layer has nothing for it. It leaves out private values, and never makes a value up. Its order
does not depend on the order of the triples.

Every part of a `Work` is hashable, and the records of a batch share equal parts. A writer is fast if it makes
each distinct part's text only once, with `by_distinct` or a `Memo`.
"""

from dalod.write.work.batch import by_distinct
from dalod.write.work.model import Coordinates, Date, Image, Relation, Size, Value, Values, Work
from dalod.write.work.reader import read_works

__all__ = [
    "Coordinates",
    "Date",
    "Image",
    "Relation",
    "Size",
    "Value",
    "Values",
    "Work",
    "by_distinct",
    "read_works",
]
