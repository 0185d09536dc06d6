"""The N-Triples output format: RDF with one triple on each line."""

from collections.abc import Iterable, Sequence
from itertools import repeat

from dalod.core.graphs import Terms
from dalod.write.writer import RdfWriter, is_varied

_SUBJECT = "\1"
"""The placeholder for a triple's subject, so that records with equal values can share the triple's text.

No RDF term contains this character.
"""


class NTriples(RdfWriter):
    """Writes N-Triples."""

    def statements(self, predicate: str, values: list[Terms]) -> str:
        """Return the triples of `predicate` for each tuple in `values`, with a NUL character between tuples.

        Each triple has the placeholder `_SUBJECT` instead of its subject.
        """
        start = f"{_SUBJECT} {predicate} "
        return start + f" .\n\0{start}".join(map(f" .\n{start}".join, values)) + " .\n"

    def columns(self, predicate: str, values: Sequence[Terms]) -> Sequence[Sequence[bytes]]:
        """Return one or more columns of text that, joined row by row, give each subject's triples.

        If most rows differ, the long predicate gets a column of its own, so that it is encoded only once.
        """
        if not is_varied(values):
            return super().columns(predicate, values)
        start = f"{_SUBJECT} {predicate} "
        objects = list(map(str.encode, map(f" .\n{start}".join, values)))
        return [_where_filled(start.encode(), values), objects, _where_filled(b" .\n", values)]

    def subjects(self, terms: Sequence[str], statements: Iterable[bytes]) -> Iterable[bytes]:
        """Return each subject's triples, with the subject's term in place of the placeholder `_SUBJECT`."""
        return map(bytes.replace, statements, repeat(_SUBJECT.encode()), map(str.encode, terms))


def _where_filled(text: bytes, values: Sequence[Terms]) -> list[bytes]:
    """Return a column that has `text` in each row that has `values`, and is empty in the other rows."""
    return [text] * len(values) if all(values) else [text if terms else b"" for terms in values]
