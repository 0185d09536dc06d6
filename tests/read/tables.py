"""Helpers for the tests of text and table readers."""

import io
from dataclasses import dataclass

from hypothesis import strategies as st

from dalod.core.errors import SourceError
from dalod.core.field_names import fold
from dalod.read.source import ReadOptions, SourceFile


def source_of(data, name="a.csv"):
    data = data.encode() if isinstance(data, str) else data
    return SourceFile(name, len(data), lambda: io.BytesIO(data))


@dataclass
class Reading:
    records: list
    notices: list

    @property
    def names(self):
        return list(self.records[0].names)

    @property
    def values(self):
        return [list(record.values) if record.kind == "row" else None for record in self.records]

    @property
    def lines(self):
        return [record.line for record in self.records]

    @property
    def faults(self):
        return [
            (record.line, fault.severity, fault.code) for record in self.records for fault in record.faults
        ]

    @property
    def said(self):
        return [(fault.severity, fault.code) for _, fault in self.notices]


def read_with(reader, data, name="a.csv", known=None, **options):
    notices = []
    folded = frozenset(map(fold, known)) if known else None
    options = ReadOptions(known=folded, notify=lambda *notice: notices.append(notice), **options)
    records = list(reader(source_of(data, name), options))
    for record in records:
        if record.kind == "broken":
            assert record.faults[0].severity == "error"
        else:
            assert len(record.values) == len(record.names) == len(set(map(fold, record.names)))
            assert all(type(value) is str for value in record.values)
    return Reading(records, notices)


def read_or_refuse(reader, data, **options):
    try:
        read_with(reader, data, **options)
    except SourceError as error:
        assert error.position and error.text.en != error.text.zh


@st.composite
def damaged(draw, data, pieces=st.binary(max_size=4)):  # noqa: B008
    """`data` with a few stretches overwritten, added or cut."""
    random = draw(st.randoms(use_true_random=False))
    data = bytearray(data)
    for piece in draw(st.lists(pieces, min_size=1, max_size=4)):
        start = random.randrange(len(data) + 1)
        data[start : start + random.choice([len(piece)] * 8 + [0, 1, len(data)])] = piece
    return bytes(data)
