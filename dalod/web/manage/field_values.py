"""The page that lists a field's distinct values and their near-duplicates, for merging them."""

from urllib.parse import quote

from flask import request

from dalod.store.search.plurals import has_word
from dalod.store.search.tokens import fold
from dalod.web.manage.access import blueprint
from dalod.web.manage.page_helpers import int_parameter, reading, show
from dalod.web.manage.staff_store import store
from dalod.workbench import staff_search
from dalod.workbench.corrections.near_duplicates import near_duplicates

_VALUES_ON_A_PAGE = 100
_GROUPS_ON_A_PAGE = 20


@blueprint.get("/<int:number>/values")
def field_values(number: int) -> str:
    """Show one page of a field's values with their counts, or of its groups of near-duplicates."""
    field, keywords = request.args.get("field", ""), request.args.get("q", "").strip()
    words, order = fold(keywords).split(), request.args.get("order", "")
    with reading(number) as context:
        input = context.form.inputs.get(field)
        counts = staff_search.value_counts(store(), context, field) if input else {}
        values, groups = list(counts), near_duplicates(tuple(counts))
        if words:
            values = [each for each in values if all(has_word(fold(each), word) for word in words)]
            found = set(values)
            groups = [each for each in groups if not found.isdisjoint(each.alike + each.similar)]
        if order == "value":
            values.sort(key=fold)
        view = request.args.get("view") or ("similar" if groups and not words else "all")
        size, total = (
            (_GROUPS_ON_A_PAGE, len(groups)) if view == "similar" else (_VALUES_ON_A_PAGE, len(values))
        )
        pages = -(-total // size)
        page = max(1, min(int_parameter("page"), pages))
        return show(
            "values",
            context,
            input=input,
            keywords=keywords,
            order=order,
            view=view,
            counts=counts,
            found=values,
            groups=groups,
            first=(page - 1) * size,
            last=page * size,
            page=page,
            pages=pages,
            quote=quote,
        )
