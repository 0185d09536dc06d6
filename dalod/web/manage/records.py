"""Show, add, edit, copy and delete a record, and keep drafts."""

from flask import request
from flask.typing import ResponseReturnValue

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.store import change_log
from dalod.web.addresses import Addresses
from dalod.web.manage.access import blueprint, user
from dalod.web.manage.layout import go, in_words, number_in, reading, show, writing
from dalod.web.manage.record_form import form_page, layout, posted_draft, posted_edit
from dalod.workbench import drafts, form_values, records
from dalod.workbench.collection_context import CollectionContext, Missing
from dalod.workbench.records import Conflict, Edit, Rejected
from dalod.workbench.specification.revision import EditRefused


@blueprint.get("/<int:number>/records/<int:serial>")
def record(number: int, serial: int) -> str:
    with reading(number) as desk:
        found = desk.record(serial)
        return show(
            "record",
            desk,
            record=found,
            public=Addresses(desk.view).of(desk.collection.iri_of(found.key)),
            outside=form_values.outside(desk.form, found.values),
            drafts=drafts.find(desk, serial=serial),
            **layout(desk.form, found.values),
        )


@blueprint.get("/<int:number>/new")
def new(number: int) -> str:
    with reading(number) as desk:
        original = number_in("copy")
        edit = records.copied(desk, desk.live_record(original)) if original else Edit(desk.form.defaults())
        return form_page(desk, edit)


@blueprint.get("/<int:number>/records/<int:serial>/edit")
def edit(number: int, serial: int) -> str:
    with reading(number) as desk:
        return form_page(desk, records.opened(desk, desk.live_record(serial)))


@blueprint.get("/<int:number>/drafts/<int:draft>")
def draft(number: int, draft: int) -> str:
    with reading(number) as desk:
        for found in drafts.find(desk, number=draft):
            return form_page(desk, found.edit, found.handle)
    raise Missing


@blueprint.post("/<int:number>/save")
def save(number: int) -> ResponseReturnValue:
    """Whatever stops it, the form comes back with all that was typed."""
    try:
        return _saved(number, request.form.get("do", ""))
    except Conflict as conflict:
        with reading(number) as desk:
            last = change_log.latest_of_record(desk.view, conflict.theirs.serial)
            # A load leaves no entry, and only changes a record that nobody has edited.
            by = last if conflict.theirs.edited else None
            return form_page(desk, conflict.merged, posted_draft(), True, conflict=conflict, by=by), 409
    except (Rejected, DalodError) as stop:
        problem = in_words(stop) if isinstance(stop, DalodError) else None
        with reading(number) as desk:
            page = form_page(desk, posted_edit(desk), posted_draft(), not problem, problem=problem)
            return page, 503 if problem else 422


@blueprint.post("/<int:number>/records/<int:serial>/delete")
def delete(number: int, serial: int) -> ResponseReturnValue:
    with writing() as change:
        desk = CollectionContext(change, number)
        found = desk.live_record(serial)
        if found.revision != number_in("revision"):
            raise EditRefused(
                gettext("The record was changed meanwhile, and so is not deleted. Look at it again first.")
            )
        records.delete(change, desk, user().name, found)
    return go(f"/{number}", done="deleted")


def _saved(number: int, action: str) -> ResponseReturnValue:
    with writing() as change:
        desk, handle = CollectionContext(change, number), posted_draft()
        if action == "draft":
            kept = drafts.keep(change, desk, user().name, posted_edit(desk), handle)
            return go(f"/{number}/drafts/{kept}", done="draft")
        if handle:
            drafts.discard(change, desk, handle)
        if action == "discard":
            return go(f"/{number}", done="discarded")
        serial = records.save(change, desk, user().name, posted_edit(desk))
        return go(f"/{number}/records/{serial}", done="saved")
