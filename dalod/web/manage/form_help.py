"""The routes that a record's form calls while somebody types: checks, date conversion and suggestions."""

from collections.abc import Callable

from flask import abort, request
from flask.typing import ResponseReturnValue

from dalod.web.manage.access import blueprint
from dalod.web.manage.page_helpers import reading, show
from dalod.web.manage.record_form import posted_edit, verdict_values
from dalod.web.manage.staff_store import store
from dalod.workbench import calendars, form_values, staff_search
from dalod.workbench.authorities import in_form
from dalod.workbench.form import split_with_separators


@blueprint.post("/<int:number>/check")
def check(number: int) -> str:
    """Check the posted form, and return its findings and its public preview as a piece of HTML."""
    with reading(number) as context:
        edit = posted_edit(context)
        return show("verdict", context, **verdict_values(context, edit, edit.values))


@blueprint.post("/<int:number>/calendar")
def calendar(number: int) -> ResponseReturnValue:
    """Convert the date being typed to the other calendar (Western or Chinese) of its pair of fields.

    The JSON reply maps the name of each form control to fill in to its new text.
    """
    name, path, text_of = _current_control()
    with reading(number) as context:
        found = calendars.convert_date(context.mapping, name, text_of)
    return {form_values.control_name(field, path): text for field, text in found.items()}


@blueprint.post("/<int:number>/suggest")
def suggest(number: int) -> ResponseReturnValue:
    """Return the people, places or parts of a date to suggest for the field being typed in, as JSON."""
    name, _, text_of = _current_control()
    with reading(number) as context:
        input = context.form.inputs.get(name)
        if not input or not input.authority:
            return calendars.era_choices(context.mapping, name, text_of)
        *earlier, last = split_with_separators(text_of(name), input.separators)
        return [
            "".join(earlier) + found
            for found in staff_search.suggest(store(), context.view, input.authority, last)
        ]


@blueprint.post("/<int:number>/entries")
def suggest_entries(number: int) -> ResponseReturnValue:
    """Return, as JSON, the authority entries to suggest for the text being typed in a field."""
    name, _, text_of = _current_control()
    with reading(number) as context:
        input = context.form.inputs.get(name)
        return (
            in_form.suggestions(context, input, text_of(name)) if input and input.type_field.authority else []
        )


def _current_control() -> tuple[str, tuple[int, ...], Callable[[str], str]]:
    """Return a field name, a path and a function for the form control that the user is typing in.

    The path gives the indexes of the control's repetition within repeated groups. The function takes any
    field's name, and returns its posted text in the same repetition.
    """
    name, path = form_values.read_control(request.form.get("control", "")) or abort(400)
    return name, path, lambda field: "".join(request.form.getlist(form_values.control_name(field, path)))
