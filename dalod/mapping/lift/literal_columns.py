"""Turn a column of texts into a column of RDF literals, building a recurring text's literal only once."""

from collections.abc import Sequence
from functools import partial

from dalod.core.graphs import Terms, is_constant
from dalod.core.memo import Memo
from dalod.core.terms import literal, literals


class LiteralColumns:
    """A cached form of `terms.literals`, for one field or property. `suffix` is as for `terms.literal`.

    Records with equal texts share one literal, which also saves time in validating and writing it.
    """

    def __init__(self, suffix: str = "") -> None:
        self._cached: Memo[str, Terms] = Memo(lambda text: (literal(text, suffix),) if text else ())
        self._in_bulk = partial(literals, suffix=suffix)

    def of(self, texts: Sequence[str]) -> list[Terms]:
        """Return a tuple for each of `texts`, with the text as an RDF literal, or () if the text is empty."""
        if is_constant(texts):
            return [self._cached[texts[0]]] * len(texts)
        return self._cached.each(texts, self._in_bulk)
