"""The example queries in `examples/queries/`, with their titles."""

from functools import cache
from typing import NamedTuple

from dalod.core.bundled import _ROOT
from dalod.core.messages import Text, gettext

_TITLES = {
    "centuries": gettext("Items by century"),
    "collections": gettext("The collections, and the years that they span"),
    "completeness": gettext("How complete each collection is"),
    "hierarchy": gettext("Archival fonds and their series"),
    "largest": gettext("The largest items, of a metre or more"),
    "maker-or-place": gettext("What all the collections hold by one maker, or from one place"),
    "makers": gettext("The makers with the most items"),
    "materials": gettext("The commonest materials"),
    "period": gettext("Items from a period: 1930 to 1935"),
    "places": gettext("Places, and how many collections have items from each"),
    "schema-org": gettext("Items from before the year 1000, as a schema.org graph"),
    "subjects": gettext("Subjects, first those that most collections share"),
    "title-words": gettext("Titles with a word, in Chinese or English"),
}


class ExampleQuery(NamedTuple):
    """An example's title and its SPARQL text."""

    title: Text
    query: str


@cache
def examples() -> dict[str, ExampleQuery]:
    """Return the example queries, each under the name of its file without `.rq`."""
    folder = _ROOT / "examples" / "queries"
    return {
        name: ExampleQuery(title, (folder / f"{name}.rq").read_text("utf-8"))
        for name, title in _TITLES.items()
    }
