"""The workbench's front page, and the staff's search."""

from flask import request

from dalod.store.drafts import count_by_collection
from dalod.store.source_values import texts
from dalod.web.manage.access import blueprint
from dalod.web.manage.page_helpers import int_parameter, reading, show
from dalod.web.manage.staff_store import store
from dalod.workbench import drafts, staff_search
from dalod.workbench.collection_context import CollectionContext, editable_collections

PAGE_SIZE = 30
_FIRST_HITS = 5
_MOST_CONDITIONS = 6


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
            (context, *staff_search.search(store(), context, keywords, (), 0, _FIRST_HITS))
            for context in contexts
        ]
        return show(
            "home",
            keywords=keywords,
            hits=[each for each in hits if each[1]],
            collections=[each for each in view.collections.values() if each.stored or each.mapping],
            drafts=count_by_collection(view),
            texts=texts,
        )


@blueprint.get("/<int:number>")
def collection(number: int) -> str:
    """Show a collection's drafts and one page of its records, narrowed by any search."""
    keywords, page = request.args.get("q", "").strip(), max(1, int_parameter("page"))
    asked = zip(request.args.getlist("field"), request.args.getlist("text"), strict=False)
    by_field = [pair for pair in asked if pair[0]][:_MOST_CONDITIONS]
    with reading(number) as context:
        total, found = staff_search.search(
            store(), context, keywords, by_field, (page - 1) * PAGE_SIZE, PAGE_SIZE
        )
        return show(
            "collection",
            context,
            keywords=keywords,
            by_field=by_field,
            total=total,
            found=found,
            page=page,
            pages=-(-total // PAGE_SIZE),
            drafts=drafts.find(context),
            texts=texts,
        )
