"""The N-Triples output format: RDF with one triple on each line."""

from collections.abc import Iterable, Sequence
from itertools import repeat

from dalod.core.graphs import Terms
from dalod.write.writer import RdfWriter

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

    def subjects(self, terms: Sequence[str], statements: Iterable[bytes]) -> Iterable[bytes]:
        """Return each subject's triples, with the subject's term in place of the placeholder `_SUBJECT`."""
        return map(bytes.replace, statements, repeat(_SUBJECT.encode()), map(str.encode, terms))
