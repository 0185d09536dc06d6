"""The workbench's front page, and the staff's search."""

from urllib.parse import unquote, urlencode

from flask import request

from dalod.store.drafts import count_by_collection
from dalod.store.images.pictures import pictures_of
from dalod.store.source_values import texts
from dalod.web.manage.access import blueprint
from dalod.web.manage.page_helpers import int_parameter, reading, show
from dalod.web.manage.staff_store import store
from dalod.workbench import drafts, staff_search
from dalod.workbench.collection_context import CollectionContext, editable_collections
from dalod.workbench.hold_reasons import hold_reasons
from dalod.workbench.staff_search import Search

PAGE_SIZE = 30
_FIRST_HITS = 5
_MOST_CONDITIONS = 6
_WITHHELD_OF_STATUS = {"published": False, "withheld": True}
_SEARCH_PARAMETERS = ("q", "field", "text", "status", "in", "is")


def requested_search() -> Search:
    """Return the search that the request's URL or form parameters ask for."""
    given = request.values
    conditions = zip(given.getlist("field"), given.getlist("text"), strict=False)
    # A browser posts every line end as CR LF, so the exact value travels percent-encoded.
    exact = (given["in"], [unquote(given.get("is", ""))]) if given.get("in") else None
    return Search(
        given.get("q", "").strip(),
        [pair for pair in conditions if pair[0]][:_MOST_CONDITIONS],
        _WITHHELD_OF_STATUS.get(given.get("status", "")),
        exact,
    )


def search_parameters(*left_out: str) -> list[tuple[str, str]]:
    """Return the name and value of each of the request's search parameters, except the names in `left_out`."""
    names = (name for name in _SEARCH_PARAMETERS if name not in left_out)
    return [(name, value) for name in names for value in request.values.getlist(name)]


def found_serials(context: CollectionContext) -> list[int]:
    """Return the serials of all the records that the request's search finds, latest change first.

    With no search parameter, that is every record of the collection. Call this within the request.
    """
    return staff_search.found_serials(store(), context, requested_search())


@blueprint.get("")
@blueprint.get("/")
def home() -> str:
    """Show the list of collections, or, for a keyword search, the first matches in each collection."""
    keywords = request.args.get("q", "").strip()
    with store().read() as view:
        contexts = (
            [CollectionContext(view, each.number) for each in editable_collections(view)] if keywords else []
        )
        hits = [
            (context, *staff_search.search(store(), context, Search(keywords), 0, _FIRST_HITS))
            for context in contexts
        ]
        return show(
            "home",
            keywords=keywords,
            hits=[each for each in hits if each[1]],
            collections=[each for each in view.collections.values() if each.stored or each.mapping],
            pictures=pictures_of(view, [record.serial for *_, found in hits for record in found]),
            drafts=count_by_collection(view),
            hold_reasons=hold_reasons,
            texts=texts,
        )


@blueprint.get("/<int:number>")
def collection(number: int) -> str:
    """Show a collection's drafts and one page of its records, narrowed by any search."""
    asked, page = requested_search(), max(1, int_parameter("page"))
    with reading(number) as context:
        total, found = staff_search.search(store(), context, asked, (page - 1) * PAGE_SIZE, PAGE_SIZE)
        return show(
            "collection",
            context,
            asked=asked,
            searched=search_parameters(),
            query=lambda *left_out, **more: urlencode([*search_parameters(*left_out), *more.items()]),
            hold_reasons=hold_reasons,
            total=total,
            found=found,
            pictures=pictures_of(context.view, [record.serial for record in found]),
            page=page,
            pages=-(-total // PAGE_SIZE),
            drafts=drafts.find(context),
            texts=texts,
        )
