"""What the tests of the JSON and XML readers share."""

import io

from hypothesis import strategies as st

from dalod.core.errors import SourceError
from dalod.core.field_names import fold
from dalod.read.source import ReadOptions, SourceFile


class Reading:
    """All that a reader makes of some content: its records, its notices and the error that ended it."""

    def __init__(self, reader, name, content, known=None, **options):
        data = content.encode() if isinstance(content, str) else content
        self.records, self.notices, self.error = [], [], None
        options = ReadOptions(
            known=None if known is None else frozenset(map(fold, known.split())),
            notify=lambda position, fault: self.notices.append((fault.code, position.line)),
            **options,
        )
        try:
            self.records.extend(reader(SourceFile(name, len(data), lambda: io.BytesIO(data)), options))
        except SourceError as error:
            self.error = error

    @property
    def outcomes(self):
        """Each record's fields, or the code of its fault."""
        for record in self.records:
            assert len(set(record.names)) == len(record.names)
        return [
            record.faults[0].code if record.faults else dict(zip(record.names, record.values, strict=True))
            for record in self.records
        ]

    @property
    def fields(self):
        assert self.error is None
        return self.outcomes

    @property
    def lines(self):
        return [record.line for record in self.records]


def cells(*texts):
    return tuple((text, (index,), "") for index, text in enumerate(texts))


@st.composite
def damaged(draw, samples, pieces):
    """A sample with a few stretches cut out or overwritten."""
    data = draw(st.sampled_from(samples)).encode()
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        end = start + draw(st.sampled_from([0, 0, 1, 2, 9, 10**6]))
        data = (
            data[:start] + draw(st.sampled_from(pieces).map(str.encode) | st.binary(max_size=2)) + data[end:]
        )
    return data
