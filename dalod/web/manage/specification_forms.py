"""The specification editor's forms: what they show, and the changes that they ask for."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from flask import abort, request

from dalod.core import bundled
from dalod.core.elements import ELEMENT_OF, ELEMENTS
from dalod.core.messages import Text
from dalod.core.terms import iri
from dalod.mapping.syntax.fields import known_properties
from dalod.store.source_values import spelled, values_of
from dalod.store.stored_mapping import prepare_mapping
from dalod.web.manage.layout import number_in
from dalod.web.manage.record_form import layout, with_particulars
from dalod.workbench.form import FormGroup, Input, RecordForm, form_of
from dalod.workbench.specification import field_references, option_edits
from dalod.workbench.specification.field_edits import no_such_field
from dalod.workbench.specification.migration import dublin_core
from dalod.workbench.specification.option_edits import OPTIONS, RULES, options_of
from dalod.workbench.specification.pending_changes import Change
from dalod.workbench.specification.revision import Revision
from dalod.workbench.specification.value_migration import carried
from dalod.write.vocabulary import name_of

_MADE_UP = {"date": "1966", "number": "1", "measurement": "10 cm", "link": "https://museum.example/"}


def chosen() -> dict[str, str]:
    """What the page is about: a field or group, an element's rules, or else the collection."""
    return {name: request.args.get(name, "") for name in ("field", "rules", "add", "sample")}


def asked(revision: Revision) -> tuple[list[Change], dict[str, str]]:
    """The changes, and what the page is about after them."""
    given, now, form = request.form, chosen(), _form(revision)
    action, name = given.get("do", "save"), now["field"]
    new = "-".join(filter(None, (given.get(part, "").strip() for part in ("group", "name"))))
    if now["rules"] in RULES:
        rule = {key: given.get(f"new-{key}", "").strip() for key in ("value", "when", "values")}
        up = int(action[3:]) if action[:3] == "up-" and action[3:].isdecimal() and len(action) < 9 else None
        typed = [text.replace("\r\n", "\n").strip() for text in given.getlist("rule")]
        return [{"do": "set_rules", "target": now["rules"], "texts": typed, "new": rule, "up": up}], now
    if now["add"]:
        return _added(form, new, revision), now | {"add": "", "field": new}
    if not name:
        title, shapes = [given.get("title-en", ""), given.get("title-zh", "")], given.getlist("shapes")
        return [{"do": "set_collection", "title": title, "shapes": shapes, "id": given.get("id", "")}], now
    member = _member(form, name)
    if member is None:
        raise no_such_field(name)
    if action == "remove":
        return [{"do": "remove", "name": name}], now | {"field": ""}
    changes = _option_changes(form, name, _options(form, member))
    if action in ("up", "down"):
        past = _neighbours(form, member)[action == "down"] or abort(400)
        changes.append({"do": "move", "name": name, "past": past, "up": action == "up"})
    return [*changes, {"do": "rename", "name": name, "new": new}], now | {"field": new}


def panel(revision: Revision) -> dict[str, object]:
    form, now = _form(revision), chosen()
    member = _member(form, now["field"])
    section, _, key = now["rules"].partition(":")
    rules = (
        field_references.as_list((revision.top.get(section) or {}).get(key)) if now["rules"] in RULES else []
    )
    return {
        "form": form,
        "chosen": now,
        "typed": request.form,
        "member": member,
        "options": _options(form, None if now["add"] else member),
        "neighbours": _neighbours(form, member) if member else (),
        "rules": [list(field_references.leaves([rule])) for rule in rules],
        "conditions": field_references.conditions,
        "names": option_edits,
        "properties": _properties(),
        "all_shapes": [*bundled.bundled("shapes"), *form.lifting.portable.files],
    }


def effect(revision: Revision, now: dict[str, str]) -> dict[str, object]:
    """The part of the form that is being edited, and what a sample record would publish."""
    desk, form = revision.desk, _form(revision)
    asked_for = desk.find(number_in("sample"))
    chosen_record = asked_for if asked_for and not asked_for.deleted else desk.first_record()
    samples = [chosen_record] if chosen_record else []
    values = (
        spelled(carried(samples[0].values, revision.carry), form.mapping)
        if samples
        else values_of(_made_up(form))
    )
    (record,) = form.lifting.check([values], desk.id_key)
    tops = [each.name for each in form.root.members if f"{now['field']}-".startswith(f"{each.name}-")]
    return {
        "refusal": None,
        "sample": form.title_of(values) if samples else None,
        "public": dublin_core(record.graph),
        "errors": [
            with_particulars(fault) for fault in record.faults if samples and fault.severity == "error"
        ],
        "part": tops[-1:],
        "marked": now["field"],
        **layout(form, values),
    }


def _form(revision: Revision) -> RecordForm:
    return form_of(prepare_mapping(revision.portable(), revision.desk.collection))


def _member(form: RecordForm, name: str) -> FormGroup | Input | None:
    return form.inputs.get(name) or form.groups.get(name)


def _options(form: RecordForm, member: FormGroup | Input | None) -> dict[str, str]:
    if isinstance(member, FormGroup):
        return {"repeats": "true" * member.repeats}
    if member is None:
        return dict.fromkeys(OPTIONS, "") | {"type": "text", "searchable": "true"}
    return options_of(member, member in form.brief)


def _option_changes(form: RecordForm, name: str, current: dict[str, str]) -> list[Change]:
    options = {key: text for key in current if (text := request.form.get(key, "").strip()) != current[key]}
    if name in form.inputs and form.inputs[name].bound:
        options.pop("required", None)
    brief = [each.name for each in form.brief]
    return [{"do": "set_options", "name": name, "options": options, "brief": brief}] if options else []


def _added(form: RecordForm, name: str, revision: Revision) -> list[Change]:
    changes = [{"do": "add", "name": name}, *_option_changes(form, name, _options(form, None))]
    if (element := request.form.get("element", "")) in ELEMENTS:
        texts = [
            chain[-1]["value"]
            for chain in field_references.leaves((revision.top.get("dc") or {}).get(element))
        ]
        rule = {"value": f"{name.rpartition('-')[2]}：{{{name}}}", "when": "", "values": ""}
        changes.append(
            {"do": "set_rules", "target": f"dc:{element}", "texts": texts, "new": rule, "up": None}
        )
    return changes


def _neighbours(form: RecordForm, member: FormGroup | Input) -> tuple[str, str]:
    around = next(
        each for each in (form.root, *form.groups.values()) if any(one is member for one in each.members)
    )
    names = ["", *(each.name for each in around.members), ""]
    place = names.index(member.name)
    return names[place - 1], names[place + 1]


def _made_up(form: RecordForm) -> Iterator[tuple[str, str]]:
    """For a collection that has no record yet."""
    for name, each in form.inputs.items():
        terms = each.codes.terms if each.codes else ()
        yield name, terms[0].label if terms else _MADE_UP.get(each.carrier.type, f"〈{each.label}〉")


@cache
def _properties() -> dict[str, Text]:
    terms = {
        name: ELEMENTS[element]
        for name in known_properties("dcterms")
        if (element := ELEMENT_OF.get(iri(name)))
    }
    return terms | {name: name_of(iri(name)) for name in known_properties("cdwa")}
