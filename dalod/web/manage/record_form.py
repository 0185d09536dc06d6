"""Read a record's form from a request, and render its page."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from flask import abort, request

from dalod.core.faults import Fault, Finding
from dalod.core.field_names import fold
from dalod.core.messages import Text
from dalod.core.position import Position
from dalod.store import change_log
from dalod.store.holds import Hold
from dalod.store.source_values import SourceValues, texts, values_of
from dalod.web import renderer
from dalod.web.manage.access import user
from dalod.web.manage.page_helpers import int_parameter, show
from dalod.workbench import calendars, form_pictures, form_values, record_holds, records
from dalod.workbench.authorities.in_form import LinkNote, link_notes
from dalod.workbench.automatic_values import AutomaticValues
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.drafts import DraftHandle
from dalod.workbench.form import RecordForm
from dalod.workbench.form_pictures import FormPicture
from dalod.workbench.operations import meets_the_rule
from dalod.workbench.records import Edit
from dalod.workbench.specification.migration import dublin_core
from dalod.workbench.specification.value_migration import migrate_old_values


class ControlFinding(NamedTuple):
    """A finding's message, with the control of the form beside which the page shows it."""

    severity: str
    message: str
    control: str
    """The name of the form control that the finding is about.

    This is the field's name if the field has no value, and '' if the finding is about no single field.
    """
    is_absent: bool
    """Whether the form has no value for the finding's field, as when a required field is left empty."""


def posted_edit(context: CollectionContext) -> Edit:
    """Return the posted record form as an `Edit`.

    If the specification has changed since the form was opened, the values are migrated to match.
    """
    try:
        before = values_of(json.loads(request.form.get("before") or "{}").items())
        pictures = tuple(map(_posted_picture, request.form.getlist("picture")))
    except (ValueError, TypeError, AttributeError, OverflowError, RecursionError):
        abort(400)
    typed = form_values.posted_values(request.form.items(multi=True))
    values, before = (migrate_old_values(context, each, int_parameter("since")) for each in (typed, before))
    return Edit(values, int_parameter("serial") or None, int_parameter("revision"), before, pictures)


def posted_draft() -> DraftHandle | None:
    """Return the handle of the draft that the posted form was opened on, or None if there was none."""
    return DraftHandle(int_parameter("draft"), int_parameter("version")) if int_parameter("draft") else None


def form_page(
    context: CollectionContext,
    edit: Edit,
    draft: DraftHandle | None = None,
    save_attempted: bool = False,
    **values: object,
) -> str:
    """Render the page with a record's form, its findings and its public preview.

    Findings about empty fields are displayed from the start only if `save_attempted` is true.
    """
    old = context.record(edit.serial) if edit.serial else None
    had = records.last_values(context, old) if old else {}
    automatic = {name: had[name] for name in had.keys() - context.form.without_automatic(had).keys()}
    shown = form_values.to_form_values(context.form, automatic | context.form.without_automatic(edit.values))
    edit = replace(edit, pictures=tuple(form_pictures.merged(context, edit.serial, edit.pictures)))
    held = Hold(old.withheld if old else 0) & record_holds.LIFTABLE
    return show(
        "form",
        context,
        edit=edit,
        pictures=edit.pictures,
        rule_reason=form_pictures.rule_reason(context),
        held=held | Hold.BY_SOURCE if record_holds.has_mark(edit.values) else held,
        draft=draft,
        save_attempted=save_attempted,
        before=json.dumps(edit.before or {}, ensure_ascii=False),
        since=change_log.last_number(context.view),
        unmapped=form_values.unmapped_values(context.form, shown),
        texts=texts,
        **{"conflict": None, **form_layout(context.form, shown)}
        | verdict_values(context, edit, shown)
        | values,
    )


def form_layout(form: RecordForm, values: SourceValues) -> dict[str, object]:
    """Return the template values that the macros of `inputs.html` need to draw a form."""
    mapping = form.mapping
    pairs = list(calendars.calendar_pairs(mapping))
    return {
        "members": form_values.lay_out(form, values),
        "paired": {name: role for pair in pairs for side in pair[:2] for role, name in side.items()},
        "with_era_choices": calendars.fields_with_era_choices(mapping),
        "in_dublin_core": mapping.sources_of(
            name for rules in mapping.dc.values() for rule in rules for name in rule.shown
        ),
        "fold": fold,
    }


def verdict_values(context: CollectionContext, edit: Edit, shown: SourceValues) -> dict[str, object]:
    """Validate a record form's contents, and return the template values for `verdict.html`.

    `shown` is the record's values, with their repetitions numbered as the form's controls are. It is used to
    link each finding to its control.
    """
    edit = replace(edit, values=record_holds.without_mark(edit.values))
    record, duplicate = records.check(context, AutomaticValues(context, user().name, quick=True), edit)
    faults = sorted(
        (fault for fault in record.faults if fault.severity != "info"), key=lambda fault: fault.severity
    )
    return {
        "findings": list(dict.fromkeys(_attach_to_control(context.form, fault, shown) for fault in faults)),
        "duplicate": duplicate,
        "public": dublin_core(record.graph),
        "lasting_holds": Hold(
            Hold.BY_RULE * meets_the_rule(record) | Hold.WITH_COLLECTION * bool(context.collection.withheld)
        ),
        "by_rule": form_pictures.restricted_by_rule(context, record.values, edit.pictures),
        "hints": list(_date_hints(context.form, shown)),
        "link_notes": list(link_notes(context, record, shown)),
        "new_entry_link": _new_entry_link,
    }


def _new_entry_link(note: LinkNote) -> str:
    """Return the URL of the form for a new authority entry, pre-filled with the cells in `note.new`."""
    cells = {f"cell:{key}": text for key, text in (note.new or {}).items()}
    return renderer.link("/manage/authorities/entry", authority=note.authority, **cells)


def fault_message(fault: Fault) -> str:
    """Return a fault's message in the visitor's language, followed by its value and detail."""
    return Finding(fault, Position("")).message(renderer.language())


def _posted_picture(row: str) -> FormPicture:
    """Return one picture of the posted record form, with the user's caption and check boxes applied.

    `row` is the JSON text of the picture's hidden input.
    """
    picture = form_pictures.from_json(json.loads(row))
    return picture._replace(
        caption=request.form.get(f"caption:{picture.image}", "").strip(),
        restricted=f"restricted:{picture.image}" in request.form,
        removed=f"removed:{picture.image}" in request.form,
    )


def _attach_to_control(form: RecordForm, fault: Fault, values: SourceValues) -> ControlFinding:
    """Return a `ControlFinding` with a fault's message and the form control that the fault is about.

    A fault in a computed field names that field's source fields or their group, and the first one is used.
    """
    first = fault.field if fault.field in form.inputs else fault.field.split(" / ")[0].split(" … ")[0]
    names = (
        [first] if first in form.inputs else [name for name in form.inputs if name.startswith(first + "-")]
    )
    cells = [(name, text, path) for name in names for text, path, _ in values.get(name, ())]
    likely = [cell for cell in cells if cell[1].strip() == fault.value] or cells
    control = form_values.control_name(likely[0][0], likely[0][2]) if likely else "".join(names[:1])
    return ControlFinding(fault.severity, fault_message(fault), control, not likely)


def _date_hints(form: RecordForm, values: SourceValues) -> Iterator[tuple[str, Text]]:
    """Yield (control name, hint) for each readable date in a form. A hint is the date in two calendars."""
    for name, input in form.inputs.items():
        for text, path, _ in (
            values.get(name, ()) if input.type_field.type == "date" and not input.automatic else ()
        ):
            if hint := calendars.calendar_hint(text, input.type_field):
                yield form_values.control_name(name, path), hint
