"""Run a visitor's search, and run it again in other words if it matches nothing."""

from werkzeug.datastructures import MultiDict

from dalod.core.dublin_core import ELEMENTS
from dalod.store.public_view import PublicView
from dalod.store.search.query import SearchResult
from dalod.store.search.suggestions import reworded
from dalod.web.search_form import SearchForm

_BOXES = {"": "q", **{name: name for name in ELEMENTS}}
"""The name of the search parameter for each Dublin Core element, and under '' for all text."""


def with_rewording(
    view: PublicView, form: SearchForm, found: SearchResult
) -> tuple[SearchForm, SearchResult, tuple[str, str] | None]:
    """Return the form and the result to show for a search, and (words typed, words searched instead).

    If the search matched records, or no rewording would, return `form`, `found` and None.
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
