"""Show, add, edit, copy, hold back, publish and delete a record, and keep drafts."""

from flask import request
from flask.typing import ResponseReturnValue

from dalod.core.errors import DalodError
from dalod.core.messages import Text, gettext
from dalod.store import change_log
from dalod.store.holds import Hold
from dalod.store.staff_records import StoredRecord
from dalod.web.addresses import Addresses
from dalod.web.manage.access import blueprint, user
from dalod.web.manage.page_helpers import (
    SUCCESS_NOTICES,
    error_message,
    int_parameter,
    reading,
    redirect_to,
    show,
    writing,
)
from dalod.web.manage.record_form import form_layout, form_page, posted_draft, posted_edit
from dalod.workbench import drafts, form_pictures, form_values, record_holds, records
from dalod.workbench.collection_context import CollectionContext, Missing
from dalod.workbench.records import Conflict, Edit, Rejected
from dalod.workbench.specification.revision import EditRefused

SUCCESS_NOTICES.update({"record-published": gettext("The record is published.")})


@blueprint.get("/<int:number>/records/<int:serial>")
def record(number: int, serial: int) -> str:
    """Show a record with all its values and pictures, including the private ones, and whether it is public."""
    with reading(number) as context:
        found, done = context.record(serial), request.args.get("done", "")
        holds, is_public = record_holds.holds_of(context, found), not (found.deleted or found.withheld)
        return show(
            "record",
            context,
            record=found,
            public=is_public and Addresses(context.view).of(context.collection.iri_of(found.key)),
            # These two notices say that the record is published.
            done=SUCCESS_NOTICES.get(done)
            if is_public or done not in ("saved", "record-published")
            else None,
            was_saved=done == "saved",
            holds=holds,
            is_held_back=holds & record_holds.LIFTABLE,
            is_publishable=holds in record_holds.LIFTABLE,
            pictures=form_pictures.stored_pictures(context, serial),
            rule_reason=form_pictures.rule_reason(context),
            unmapped=form_values.unmapped_values(context.form, found.values),
            drafts=drafts.find(context, serial=serial),
            **form_layout(context.form, found.values),
        )


@blueprint.get("/<int:number>/new")
def new(number: int) -> str:
    """Show the form for a new record, with the defaults or with the values of the record to copy."""
    with reading(number) as context:
        original = int_parameter("copy")
        edit = (
            records.start_copy(context, context.live_record(original))
            if original
            else Edit(context.form.defaults())
        )
        return form_page(context, edit)


@blueprint.get("/<int:number>/records/<int:serial>/edit")
def edit(number: int, serial: int) -> str:
    """Show the form for editing a record."""
    with reading(number) as context:
        return form_page(context, records.start_edit(context, context.live_record(serial)))


@blueprint.get("/<int:number>/drafts/<int:draft>")
def draft(number: int, draft: int) -> str:
    """Show a draft in the record form."""
    with reading(number) as context:
        for found in drafts.find(context, number=draft):
            return form_page(context, found.edit, found.handle)
    raise Missing


@blueprint.post("/<int:number>/save")
def save(number: int) -> ResponseReturnValue:
    """Publish the posted record, save it as withheld, save it as a draft, or discard its draft.

    The button that the user pressed decides which.

    On failure, the form is shown again with everything that the user typed.
    """
    try:
        return _save(number, request.form.get("do", ""))
    except Conflict as conflict:
        with reading(number) as context:
            last = change_log.latest_of_record(context.view, conflict.theirs.serial)
            # A load leaves no entry, and only changes a record that nobody has edited.
            by = last if conflict.theirs.edited else None
            return form_page(context, conflict.merged, posted_draft(), True, conflict=conflict, by=by), 409
    except (Rejected, DalodError) as stop:
        problem = error_message(stop) if isinstance(stop, DalodError) else None
        with reading(number) as context:
            page = form_page(context, posted_edit(context), posted_draft(), not problem, problem=problem)
            return page, 503 if problem else 422


@blueprint.post("/<int:number>/records/<int:serial>/delete")
def delete(number: int, serial: int) -> ResponseReturnValue:
    """Delete a record, unless it has changed since its page was shown."""
    with writing() as change:
        context = CollectionContext(change, number)
        refusal = gettext("The record was changed meanwhile, and so is not deleted. Look at it again first.")
        found = _unchanged_record(context, serial, refusal)
        records.delete(change, context, user().name, found)
    return redirect_to(f"/{number}", done="deleted")


@blueprint.post("/<int:number>/records/<int:serial>/hold")
def hold_record(number: int, serial: int) -> ResponseReturnValue:
    """Withhold a record, which takes it off the public site without deleting it."""
    with writing() as change:
        context = CollectionContext(change, number)
        record_holds.take_down(change, context, user().name, context.live_record(serial))
    return redirect_to(f"/{number}/records/{serial}")


@blueprint.post("/<int:number>/records/<int:serial>/publish")
def publish_record(number: int, serial: int) -> ResponseReturnValue:
    """Publish a record that the staff or its source file withheld.

    Raise `EditRefused` if the record has changed since the user opened its page.
    """
    with writing() as change:
        context = CollectionContext(change, number)
        refusal = gettext("The record was changed meanwhile, so nothing was done. Look at it again first.")
        found = _unchanged_record(context, serial, refusal)
        record_holds.release(change, context, user().name, found)
    return redirect_to(f"/{number}/records/{serial}", done="record-published")


def _unchanged_record(context: CollectionContext, serial: int, refusal: Text) -> StoredRecord:
    """Return a live record, or raise `EditRefused` with `refusal` if it no longer has the posted revision."""
    found = context.live_record(serial)
    if found.revision != int_parameter("revision"):
        raise EditRefused(refusal)
    return found


def _save(number: int, action: str) -> ResponseReturnValue:
    with writing() as change:
        context, handle = CollectionContext(change, number), posted_draft()
        if action == "draft":
            kept = drafts.save(change, context, user().name, posted_edit(context), handle)
            return redirect_to(f"/{number}/drafts/{kept}", done="draft")
        if handle:
            drafts.discard(change, context, handle)
        if action == "discard":
            return redirect_to(f"/{number}", done="discarded")
        # Only the holds that the form showed are lifted, and not one that a colleague has set since.
        lift = Hold(int_parameter("held") & record_holds.LIFTABLE.value if action == "publish" else 0)
        serial = records.save(
            change, context, user().name, posted_edit(context), hold=action == "hold", lift=lift
        )
        return redirect_to(f"/{number}/records/{serial}", done="saved")
