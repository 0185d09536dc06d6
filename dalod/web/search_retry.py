"""Retry a search that matched nothing, with its words corrected or changed."""

from werkzeug.datastructures import MultiDict

from dalod.core.dublin_core import ELEMENTS
from dalod.store.public_view import PublicView
from dalod.store.search.query import SearchResult
from dalod.store.search.suggestions import reworded
from dalod.web.search_form import SearchForm

_BOXES = {"": "q", **{name: name for name in ELEMENTS}}
"""The search parameter for each Dublin Core element. The key '' gives `q`, which searches all text."""


def with_rewording(
    view: PublicView, form: SearchForm, found: SearchResult
) -> tuple[SearchForm, SearchResult, tuple[str, str] | None]:
    """Retry a search with other words if its result `found` is empty.

    Return (new form, new result, (words typed, words searched instead)). If the search matched records, or no
    other words would match, return (`form`, `found`, None).
    """
    if found.count or not found.query.phrases:
        return form, found, None
    typed = {element: text for element, box in _BOXES.items() if (text := form.get(box))}
    if instead := reworded(view, found, typed):
        boxes = {_BOXES[element]: text for element, text in instead.items()}
        other = SearchForm(MultiDict([*(form.values | boxes).items(), *form.nodes, ("page", str(form.page))]))
        if not other.errors:
            result = SearchResult(view, found.facet_data, other.query(view))
            return other, result, (" ".join(typed.values()), " ".join(instead.values()))
    return form, found, None
