"""A record's form: what a request says of it, and its page."""

from __future__ import annotations

import json
from collections.abc import Iterator
from typing import NamedTuple

from flask import abort, request

from dalod.core.faults import Fault, Finding
from dalod.core.field_names import fold
from dalod.core.messages import Text, legacy_pair
from dalod.core.position import Position
from dalod.store import change_log
from dalod.store.source_values import Values, texts, values_of
from dalod.web.manage.access import user
from dalod.web.manage.layout import number_in, show
from dalod.workbench import calendars, form_values, records
from dalod.workbench.automatic_values import Stamper
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.drafts import Handle
from dalod.workbench.form import RecordForm
from dalod.workbench.records import Edit
from dalod.workbench.specification.migration import dublin_core
from dalod.workbench.specification.value_migration import migrate_old_values


class Placed(NamedTuple):
    severity: str
    message: Text
    control: str
    """'' where no one field is meant."""
    of_absence: bool


def posted_edit(desk: CollectionContext) -> Edit:
    try:
        before = values_of(json.loads(request.form.get("before") or "{}").items())
    except (ValueError, TypeError, AttributeError, RecursionError):
        abort(400)
    typed = form_values.posted(request.form.items(multi=True))
    values, before = (migrate_old_values(desk, each, number_in("since")) for each in (typed, before))
    return Edit(values, number_in("serial") or None, number_in("revision"), before)


def posted_draft() -> Handle | None:
    return Handle(number_in("draft"), number_in("version")) if number_in("draft") else None


def form_page(
    desk: CollectionContext, edit: Edit, draft: Handle | None = None, tried: bool = False, **values: object
) -> str:
    """`tried` says that saving was asked for, after which an empty field's finding shows too."""
    old = desk.record(edit.serial) if edit.serial else None
    had = records.last_values(desk, old) if old else {}
    automatic = {name: had[name] for name in had.keys() - desk.form.typed(had).keys()}
    shown = form_values.as_the_form_has(desk.form, automatic | desk.form.typed(edit.values))
    return show(
        "form",
        desk,
        edit=edit,
        draft=draft,
        tried=tried,
        before=json.dumps(edit.before or {}, ensure_ascii=False),
        since=change_log.last_number(desk.view),
        outside=form_values.outside(desk.form, shown),
        texts=texts,
        **{"conflict": None, **layout(desk.form, shown)} | verdict(desk, edit, shown) | values,
    )


def layout(form: RecordForm, values: Values) -> dict[str, object]:
    """What the macros of `inputs.html` need."""
    mapping = form.mapping
    pairs = list(calendars.pairs_of(mapping))
    return {
        "members": form_values.laid_out(form, values),
        "paired": {name: role for pair in pairs for side in pair[:2] for role, name in side.items()},
        "with_choices": calendars.with_choices(mapping),
        "in_dublin_core": mapping.sources_of(
            name for rules in mapping.dc.values() for rule in rules for name in rule.shown
        ),
        "fold": fold,
    }


def verdict(desk: CollectionContext, edit: Edit, shown: Values) -> dict[str, object]:
    """What `verdict.html` needs. `shown` are the values under their controls' own repetitions."""
    record, twin = records.judge(desk, Stamper(desk, user().name, quick=True), edit)
    faults = sorted(
        (fault for fault in record.faults if fault.severity != "info"), key=lambda fault: fault.severity
    )
    return {
        "findings": list(dict.fromkeys(_placed(desk.form, fault, shown) for fault in faults)),
        "twin": twin,
        "public": dublin_core(record.graph),
        "hints": list(_date_hints(desk.form, shown)),
    }


def with_particulars(fault: Fault) -> Text:
    finding = Finding(fault, Position(""))
    return legacy_pair(finding.message("en"), finding.message("zh"))


def _placed(form: RecordForm, fault: Fault, values: Values) -> Placed:
    """A made field's fault names its source fields, or their group."""
    first = fault.field if fault.field in form.inputs else fault.field.split(" / ")[0].split(" … ")[0]
    names = (
        [first] if first in form.inputs else [name for name in form.inputs if name.startswith(first + "-")]
    )
    cells = [(name, text, path) for name in names for text, path, _ in values.get(name, ())]
    likely = [cell for cell in cells if cell[1].strip() == fault.value] or cells
    control = form_values.control_name(likely[0][0], likely[0][2]) if likely else "".join(names[:1])
    return Placed(fault.severity, with_particulars(fault), control, not likely)


def _date_hints(form: RecordForm, values: Values) -> Iterator[tuple[str, Text]]:
    for name, input in form.inputs.items():
        for text, path, _ in (
            values.get(name, ()) if input.carrier.type == "date" and not input.automatic else ()
        ):
            if hint := calendars.in_other_calendars(text, input.carrier):
                yield form_values.control_name(name, path), hint
