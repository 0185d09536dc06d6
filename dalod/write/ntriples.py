"""The N-Triples output format: RDF with one triple on each line."""

from collections.abc import Iterable, Sequence
from itertools import repeat

from dalod.core.graphs import Terms
from dalod.write.writer import RdfWriter

_SUBJECT = "\1"
"""Stands for the subject, so that records can share a statement's text. No term holds it."""


class NTriples(RdfWriter):
    """Writes N-Triples. The store uses this writer too, to fill its index of triples."""

    def statements(self, predicate: str, values: list[Terms]) -> str:
        """Return the lines for each tuple of values, with a NUL between tuples. `_SUBJECT` marks the subject."""
        start = f"{_SUBJECT} {predicate} "
        return start + f" .\n\0{start}".join(map(f" .\n{start}".join, values)) + " .\n"

    def subjects(self, terms: Sequence[str], statements: Iterable[bytes]) -> Iterable[bytes]:
        """Return each subject's lines, with the subject in place of the placeholder."""
        return map(bytes.replace, statements, repeat(_SUBJECT.encode()), map(str.encode, terms))
