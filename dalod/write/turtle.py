"""The Turtle output format."""

import re
from collections.abc import Iterable, Sequence

from dalod.core.graphs import Terms
from dalod.core.item import TYPE
from dalod.core.terms import PREFIXES, abbreviate
from dalod.write.writer import RdfWriter

# A term is followed by one of the two marks, which no literal holds, and a literal never ends in `>`.
_WITH_PREFIX = re.compile(f"<(?:{'|'.join(map(re.escape, PREFIXES.values()))})\\w+>(?=[\0\1])", re.ASCII)


class Turtle(RdfWriter):
    """Writes Turtle, with dalod's usual prefixes and a block for each subject."""

    head = "".join(f"@prefix {prefix}: <{address}> .\n" for prefix, address in PREFIXES.items()).encode()

    def statements(self, predicate: str, values: list[Terms]) -> str:
        """Return the predicate and its objects for each tuple of values, with a NUL between tuples."""
        start = f" ;\n    {'a' if predicate == TYPE else abbreviate(predicate)} "
        text = "\0".join(map("\1".join, values)) + "\0"
        for term in set(_WITH_PREFIX.findall(text)):
            text = text.replace(term + "\0", abbreviate(term) + "\0").replace(
                term + "\1", abbreviate(term) + "\1"
            )
        return start + text[:-1].replace("\1", ", ").replace("\0", "\0" + start)

    def subjects(self, terms: Sequence[str], statements: Iterable[bytes]) -> Iterable[bytes]:
        """Return each subject's block: its term, its statements and a full stop."""
        return [
            b"\n%b%b .\n" % (term.encode(), text[2:]) for term, text in zip(terms, statements, strict=True)
        ]
