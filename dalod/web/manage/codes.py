"""Edit the code lists."""

from __future__ import annotations

from flask import abort, request
from flask.typing import ResponseReturnValue

from dalod.core.messages import Text
from dalod.web.manage.access import blueprint, user
from dalod.web.manage.layout import go, reading, show, writing
from dalod.web.manage.specification_review import reviewed
from dalod.web.pages import link
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.specification import code_edits, migration, pending_changes
from dalod.workbench.specification.migration import Migration
from dalod.workbench.specification.pending_changes import Change
from dalod.workbench.specification.revision import EditRefused


@blueprint.get("/<int:number>/codes")
def code_lists(number: int) -> str:
    return _page(number, None)


@blueprint.post("/<int:number>/codes")
def change_codes(number: int) -> ResponseReturnValue:
    """What rewrites or strands the records' values is previewed first."""
    changes, name = _asked(), " ".join(request.values.get("list", "").split())

    def planned(desk: CollectionContext) -> Migration:
        return Migration.of(pending_changes.played(desk, changes))

    try:
        if any(change["do"] in ("rename_term", "remove_term") for change in changes):
            if page := reviewed(number, planned, "codes", link(f"/manage/{number}/codes", list=name)):
                return page
        else:
            with writing() as change:
                desk = CollectionContext(change, number)
                if (plan := planned(desk)).said:
                    migration.apply(change, desk, user().name, plan, "codes")
    except EditRefused as refusal:
        return _page(number, refusal.text), 422
    return go(f"/{number}/codes", list=name, done="changed")


def _asked() -> list[Change]:
    given, action = request.form, request.form["do"]
    codes = {"codes": request.values["list"]}
    term = codes | {"label": given.get("label", "")}
    if action == "save":
        placed = [{"do": "place_term", **term, "under": given["under"]}] if "under" in given else []
        renamed = (
            [{"do": "rename_term", **term, "new": given["new"]}] if given["new"] != given["label"] else []
        )
        return placed + renamed
    changes: dict[str, Change] = {
        "list": {"do": "add_list", "name": codes["codes"]},
        "open": {"do": "set_open", **codes, "open": bool(given.get("open"))},
        "add": {"do": "add_term", **term, "under": given.get("under", "")},
        "up": {"do": "move_term", **term, "up": True},
        "down": {"do": "move_term", **term, "up": False},
        "remove": {"do": "remove_term", **term},
    }
    return [changes.get(action) or abort(400)]


def _page(number: int, problem: Text | None) -> str:
    with reading(number) as desk:
        lists, name = desk.mapping.code_lists, request.values.get("list", "")
        name = name if name in lists else next(iter(lists), "")
        users = code_edits.users_of(desk.mapping, name) if name else []
        parents = (desk.form.inputs[each.hints.depends_on].codes for each in users if each.hints.depends_on)
        above = [term.label for codes in parents if codes for term in codes.terms]
        return show(
            "codes",
            desk,
            lists=lists,
            name=name,
            users=users,
            above=list(dict.fromkeys(above)),
            problem=problem,
        )
