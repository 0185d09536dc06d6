"""Find which field of a record matches a search's words, so that the list of results can quote it."""

from functools import lru_cache

from dalod.core import item
from dalod.core.dublin_core import ELEMENT_OF, ELEMENTS
from dalod.core.labels import from_literals
from dalod.core.messages import Text, gettext
from dalod.core.terms import Nodes, text_of
from dalod.store.search.searched_texts import searched_texts
from dalod.web.highlighter import Highlighter
from dalod.write.vocabulary import vocabulary

_UNNAMED = gettext("Other details")


def match_place(graph: Nodes, highlighter: Highlighter) -> tuple[Text, str, int] | None:
    """Return (field's label, text, index in the text) for a search's first match in a record, or None."""
    for element, property, term in searched_texts(graph):
        text = text_of(term)
        if (place := highlighter.find(text)) is not None:
            return _label(element or ELEMENT_OF.get(property, ""), property), text, place
    return None


@lru_cache(maxsize=512)
def _label(element: str, property: str) -> Text:
    """Return a property's label from dalod's vocabularies, or else the label of its Dublin Core element."""
    about = next(filter(None, (vocabulary(name).get(property) for name in ("cdwa", "dalod", "dwc"))), {})
    own = from_literals(about.get(item.LABEL, ()))
    return own.map(_capitalised) if own else ELEMENTS.get(element, _UNNAMED)


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]
