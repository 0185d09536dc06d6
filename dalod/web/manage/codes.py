"""The workbench's page for editing code lists."""

from __future__ import annotations

from flask import abort, request
from flask.typing import ResponseReturnValue

from dalod.core.messages import Text, comma_separated
from dalod.web.manage.access import blueprint, user
from dalod.web.manage.page_helpers import reading, redirect_to, show, writing
from dalod.web.manage.specification_review import review_or_apply
from dalod.web.renderer import link
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.specification import code_edits, migration, pending_changes
from dalod.workbench.specification.migration import Migration
from dalod.workbench.specification.pending_changes import Change
from dalod.workbench.specification.revision import EditRefused


@blueprint.get("/<int:number>/codes")
def code_lists(number: int) -> str:
    """Show a collection's code lists, and the terms of the selected list."""
    return _page(number, None)


@blueprint.post("/<int:number>/codes")
def change_codes(number: int) -> ResponseReturnValue:
    """Apply the posted change to a code list.

    Renaming or removing a term affects records, so the user must first confirm a preview.
    """
    changes, name = _requested_changes(), " ".join(request.values.get("list", "").split())

    def make_plan(context: CollectionContext) -> Migration:
        return Migration.of(pending_changes.replay(context, changes))

    try:
        if any(change["do"] in ("rename_term", "remove_term") for change in changes):
            if page := review_or_apply(
                number, make_plan, "codes", link(f"/manage/{number}/codes", list=name)
            ):
                return page
        else:
            with writing() as transaction:
                context = CollectionContext(transaction, number)
                if (plan := make_plan(context)).descriptions:
                    migration.apply(transaction, context, user().name, plan, "codes")
    except EditRefused as refusal:
        return _page(number, refusal.text), 422
    return redirect_to(f"/{number}/codes", list=name, done="changed")


def _requested_changes() -> list[Change]:
    """Return the changes that the posted form asks for."""
    posted, action = request.form, request.form["do"]
    codes = {"codes": request.values["list"]}
    term = codes | {"label": posted.get("label", "")}
    if action == "save":
        placed = [{"do": "place_term", **term, "under": posted["under"]}] if "under" in posted else []
        renamed = (
            [{"do": "rename_term", **term, "new": posted["new"]}] if posted["new"] != posted["label"] else []
        )
        return placed + renamed
    changes: dict[str, Change] = {
        "list": {"do": "add_list", "name": codes["codes"]},
        "open": {"do": "set_open", **codes, "open": bool(posted.get("open"))},
        "add": {"do": "add_term", **term, "under": posted.get("under", "")},
        "up": {"do": "move_term", **term, "up": True},
        "down": {"do": "move_term", **term, "up": False},
        "remove": {"do": "remove_term", **term},
    }
    return [changes.get(action) or abort(400)]


def _page(number: int, problem: Text | None) -> str:
    """Render the page of code lists for the collection `number`, with `problem` as its error message."""
    with reading(number) as context:
        lists, name = context.mapping.code_lists, request.values.get("list", "")
        name = name if name in lists else next(iter(lists), "")
        inputs = code_edits.inputs_using(context.mapping, name) if name else []
        parents = (
            context.form.inputs[each.hints.depends_on].codes for each in inputs if each.hints.depends_on
        )
        broader_terms = [term.label for codes in parents if codes for term in codes.terms]
        return show(
            "codes",
            context,
            lists=lists,
            name=name,
            used_by=comma_separated(each.name for each in inputs) if inputs else None,
            broader_terms=list(dict.fromkeys(broader_terms)),
            problem=problem,
        )
