"""A mapping's code lists, which are controlled vocabularies, and their terms."""

from dataclasses import dataclass
from functools import cached_property

from dalod.core.field_names import fold
from dalod.core.messages import Text
from dalod.core.terms import text_of


@dataclass(frozen=True)
class Term:
    """One term of a code list. `also` holds its other spellings."""

    label: str
    iri: str
    """The term's IRI in N-Triples form, or ''."""
    labels: tuple[str, ...]
    """The term's preferred labels, as N-Triples literals."""
    also: tuple[str, ...]
    under: tuple[str, ...]
    """The labels of the term's broader terms, used where a choice in another code list narrows this list."""


@dataclass(frozen=True)
class CodeList:
    """A controlled vocabulary. If `open` is true, the workbench also accepts unlisted values."""

    iri: str
    title: Text
    open: bool
    terms: tuple[Term, ...]
    title_languages: tuple[str, ...] = ()
    """The codes of the languages in which the mapping gives the list's title.

    They may include languages that dalod has no translation for.
    """

    @cached_property
    def by_spelling(self) -> dict[str, Term]:
        """The list's terms, keyed by each of their spellings as `fold` normalises them.

        If one term's preferred label is another term's alternative spelling, the preferred label wins.
        """
        others = {
            fold(text): term for term in self.terms for text in (*term.also, *map(text_of, term.labels))
        }
        return others | {fold(term.label): term for term in self.terms}
