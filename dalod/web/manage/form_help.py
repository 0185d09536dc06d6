"""What a record's form asks for while somebody types."""

from collections.abc import Callable

from flask import abort, request
from flask.typing import ResponseReturnValue

from dalod.web.manage.access import blueprint
from dalod.web.manage.layout import reading, show
from dalod.web.manage.record_form import posted_edit, verdict
from dalod.web.manage.staff_store import store
from dalod.workbench import calendars, form_values, staff_search
from dalod.workbench.form import split_keeping


@blueprint.post("/<int:number>/check")
def check(number: int) -> str:
    with reading(number) as desk:
        edit = posted_edit(desk)
        return show("verdict", desk, **verdict(desk, edit, edit.values))


@blueprint.post("/<int:number>/calendar")
def calendar(number: int) -> ResponseReturnValue:
    """The other calendar's fields, in the same repetition."""
    name, path, text_of = _at_hand()
    with reading(number) as desk:
        found = calendars.counterpart(desk.mapping, name, text_of)
    return {form_values.control_name(field, path): text for field, text in found.items()}


@blueprint.post("/<int:number>/suggest")
def suggest(number: int) -> ResponseReturnValue:
    name, _, text_of = _at_hand()
    with reading(number) as desk:
        input = desk.form.inputs.get(name)
        if not input or not input.authority:
            return calendars.choices(desk.mapping, name, text_of)
        *earlier, last = split_keeping(text_of(name), input.separators)
        return [
            "".join(earlier) + found
            for found in staff_search.suggest(store(), desk.view, input.authority, last)
        ]


def _at_hand() -> tuple[str, tuple[int, ...], Callable[[str], str]]:
    """The field that is being typed in, its repetition, and a way to read its neighbours there."""
    name, path = form_values.read_control(request.form.get("control", "")) or abort(400)
    return name, path, lambda field: "".join(request.form.getlist(form_values.control_name(field, path)))
