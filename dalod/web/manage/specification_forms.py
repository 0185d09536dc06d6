"""Fill in the specification editor's forms, and read the changes that they post."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import cache

from flask import abort, request

from dalod.authority.bundled import authority_title
from dalod.core import bundled
from dalod.core.dublin_core import ELEMENT_OF, ELEMENTS
from dalod.core.messages import Text, comma_separated, gettext
from dalod.core.terms import iri
from dalod.mapping.delivery import DELIVERY
from dalod.mapping.syntax.fields import known_properties
from dalod.store.record_codec import is_withheld
from dalod.store.source_values import spelled, values_of
from dalod.store.stored_mapping import prepare_mapping
from dalod.web.manage.page_helpers import int_parameter
from dalod.web.manage.record_form import fault_message, form_layout
from dalod.workbench.authorities.edits import all_names
from dalod.workbench.form import FormGroup, Input, RecordForm, form_of
from dalod.workbench.specification import (
    field_references,
    guard_edits,
    licence_edits,
    option_edits,
    reading_edits,
)
from dalod.workbench.specification.authority_edits import CLUES
from dalod.workbench.specification.field_edits import no_such_field
from dalod.workbench.specification.migration import dublin_core
from dalod.workbench.specification.option_edits import OPTIONS, RULES, current_options
from dalod.workbench.specification.pending_changes import Change
from dalod.workbench.specification.revision import EditRefused, Revision
from dalod.workbench.specification.value_migration import migrate_values
from dalod.write.vocabulary import name_of

_SAMPLE_VALUES = {
    "date": "1966",
    "number": "1",
    "measurement": "10 cm",
    "link": "https://museum.example/",
    "rights": "CC BY 4.0",
}


def current_selection() -> dict[str, str]:
    """Return the query parameters that identify the field or rules open in the specification editor.

    If all are empty, the collection's general settings are being edited.
    """
    return {name: request.args.get(name, "") for name in ("field", "rules", "add", "sample")}


def requested_changes(revision: Revision) -> tuple[list[Change], dict[str, str]]:
    """Return the specification changes that the posted form asks for, and the editor's next selection.

    The selection is a dict of query parameters, as from `current_selection`.
    """
    posted, selection, form = request.form, current_selection(), _form(revision)
    action, name = posted.get("do", "save"), selection["field"]
    new = "-".join(filter(None, (posted.get(part, "").strip() for part in ("group", "name"))))
    if selection["rules"] == "withhold":
        return _withholding_changes(revision), selection
    if selection["rules"] in RULES:
        rule = {key: posted.get(f"new-{key}", "").strip() for key in ("value", "when", "values")}
        up = int(action[3:]) if action[:3] == "up-" and action[3:].isdecimal() and len(action) < 9 else None
        texts = [text.replace("\r\n", "\n").strip() for text in posted.getlist("rule")]
        return [
            {"do": "set_rules", "target": selection["rules"], "texts": texts, "new": rule, "up": up}
        ], selection
    if selection["add"]:
        return _new_field_changes(form, new, revision), selection | {"add": "", "field": new}
    if not name:
        title, shapes = [posted.get("title-en", ""), posted.get("title-zh", "")], posted.getlist("shapes")
        return [
            {"do": "set_collection", "title": title, "shapes": shapes, "id": posted.get("id", "")},
            *_type_changes(form),
            *_licence_changes(form),
        ], selection
    member = _member(form, name)
    if member is None:
        raise no_such_field(name)
    if action == "remove":
        return [{"do": "remove", "name": name}], selection | {"field": ""}
    changes = [*_reading_changes(member), *_option_changes(form, name, _member_options(form, member))]
    if action in ("up", "down"):
        past = _neighbours(form, member)[action == "down"] or abort(400)
        changes.append({"do": "move", "name": name, "past": past, "up": action == "up"})
    return [*changes, {"do": "rename", "name": name, "new": new}], selection | {"field": new}


def panel_values(revision: Revision) -> dict[str, object]:
    """Return the template values for the specification editor's field tree, and the selected item's form."""
    form, selection = _form(revision), current_selection()
    member = _member(form, selection["field"])
    section, _, key = selection["rules"].partition(":")
    rules = (
        field_references.as_list((revision.document.get(section) or {}).get(key))
        if selection["rules"] in RULES
        else []
    )
    return {
        "form": form,
        "chosen": selection,
        "typed": request.form,
        "member": member,
        "options": _member_options(form, None if selection["add"] else member),
        "reading": _reading(None if selection["add"] else member),
        "record_type": reading_edits.record_type(form.mapping)[1],
        "shared_rights": [
            (part, each.label, licence_edits.shared_rights(form.mapping, part))
            for part, each in licence_edits.LICENSED.items()
        ],
        "rule_hint": DELIVERY[key].description if section == "delivery" and key in DELIVERY else None,
        "reading_labels": reading_edits,
        "neighbours": _neighbours(form, member) if member else (),
        "rules": [list(field_references.leaf_rules([rule])) for rule in rules],
        "withholding": [(guard_edits.in_words(rule), key) for key, rule in _withholding(revision).items()],
        "conditions": field_references.conditions,
        "labels": option_edits,
        "comma_separated": comma_separated,
        "has_records": bool(revision.context.collection.stored),
        "authority_names": [(name, authority_title(name)) for name in all_names(revision.context.view)],
        "clues": list(CLUES),
        "field_names": [(name, name) for name in form.mapping.fields if name != selection["field"]],
        "properties": _properties(),
        "all_shapes": [*bundled.bundled("shapes"), *form.stored_mapping.portable.files],
    }


def effect_values(revision: Revision, selection: dict[str, str]) -> dict[str, object]:
    """Return the template values that preview a revised specification on a sample record.

    The preview has the record's Dublin Core, and the section of the record form with the selected field.
    """
    context, form = revision.context, _form(revision)
    requested = context.find(int_parameter("sample"))
    chosen_record = requested if requested and not requested.deleted else context.first_record()
    samples = [chosen_record] if chosen_record else []
    values = (
        spelled(migrate_values(samples[0].values, revision.value_steps), form.mapping)
        if samples
        else values_of(_sample_values(form))
    )
    (record,) = form.stored_mapping.check([values], context.id_key)
    sections = [
        each.name for each in form.root.members if f"{selection['field']}-".startswith(f"{each.name}-")
    ]
    return {
        "refusal": None,
        "sample": form.title_of(values) if samples else None,
        "public": dublin_core(record.graph),
        "sample_withheld": is_withheld(record.graph),
        "errors": [fault_message(fault) for fault in record.faults if samples and fault.severity == "error"],
        "part": sections[-1:],
        "marked": selection["field"],
        **form_layout(form, values),
    }


def _form(revision: Revision) -> RecordForm:
    """Return the record form that the revised specification gives."""
    context = revision.context
    return form_of(prepare_mapping(revision.portable(), context.collection, context.view))


def _withholding(revision: Revision) -> dict[str, guard_edits.Tests]:
    """Return the specification's withholding rules, keyed by the value of each rule's Remove button."""
    return {f"remove {json.dumps(rule)}": rule for rule in revision.document.get("withhold") or ()}


def _withholding_changes(revision: Revision) -> list[Change]:
    """Return the change that the posted form for withholding rules asks for, or [] if the form is empty."""
    posted = request.form
    if posted.get("do", "").startswith("remove"):
        return [{"do": "remove_withholding", "rule": _withholding(revision).get(posted["do"], {})}]
    field = posted.get("withhold-field", "")
    lines = map(str.strip, posted.get("withhold-values", "").splitlines())
    values = [*posted.getlist(f"term:{field}"), *filter(None, lines)]
    if values and not field:
        raise EditRefused(gettext("Choose the field that has these values."))
    return [{"do": "add_withholding", "field": field, "values": values}] if field else []


def _member(form: RecordForm, name: str) -> FormGroup | Input | None:
    """Return the form's field or group with this name, or None if there is none."""
    return form.inputs.get(name) or form.groups.get(name)


def _member_options(form: RecordForm, member: FormGroup | Input | None) -> dict[str, str]:
    """Return the options that the specification editor shows for a field or group.

    If `member` is None, return the defaults for a new field.
    """
    if isinstance(member, FormGroup):
        return {"repeats": "true" * member.repeats}
    if member is None:
        return dict.fromkeys(OPTIONS, "") | {"type": "text", "searchable": "true"}
    return current_options(member, member in form.brief)


def _option_changes(form: RecordForm, name: str, current: dict[str, str]) -> list[Change]:
    """Return a list with one change that sets the posted options of the field or group `name`.

    Only options that differ from `current` are set. The list is empty if no option differs.
    """
    options = {key: text for key in current if (text := request.form.get(key, "").strip()) != current[key]}
    if name in form.inputs and form.inputs[name].always_required:
        options.pop("required", None)
    brief = [each.name for each in form.brief]
    return [{"do": "set_options", "name": name, "options": options, "brief": brief}] if options else []


def _reading(member: FormGroup | Input | None) -> dict[str, str]:
    """Return the options that say how a field's dates or sizes are read, or {} if `member` is no such field."""
    return reading_edits.reading_of(member.type_field) if isinstance(member, Input) else {}


def _reading_changes(member: FormGroup | Input) -> list[Change]:
    """Return a list with one change that sets how a field is read, or [] if the posted form changes nothing."""
    options = {
        key: text
        for key, old in _reading(member).items()
        if (text := request.form.get(key, old).strip()) != old
    }
    return [{"do": "set_reading", "name": member.name, "options": options}] if options else []


def _type_changes(form: RecordForm) -> list[Change]:
    """Return a list with one change that sets every record's DCMI type, or [] if no new type is posted."""
    kind = request.form.get("record_type", "")
    is_new = kind not in ("", reading_edits.record_type(form.mapping)[1])
    return [{"do": "set_record_type", "kind": kind}] if is_new else []


def _licence_changes(form: RecordForm) -> list[Change]:
    """Return a `set_licence` change for each collection-wide licence that the posted form alters.

    A collection has one licence for its records' text, and one for their pictures.
    """
    current = {part: licence_edits.shared_rights(form.mapping, part) for part in licence_edits.LICENSED}
    return [
        {"do": "set_licence", "part": part, "licence": new}
        for part, old in current.items()
        if (new := request.form.get(part, old)).split() != old.split()
    ]


def _new_field_changes(form: RecordForm, name: str, revision: Revision) -> list[Change]:
    """Return the changes that add a field, set its options, and map it to the chosen Dublin Core element."""
    changes = [{"do": "add", "name": name}, *_option_changes(form, name, _member_options(form, None))]
    if (element := request.form.get("element", "")) in ELEMENTS:
        texts = [
            chain[-1]["value"]
            for chain in field_references.leaf_rules((revision.document.get("dc") or {}).get(element))
        ]
        rule = {"value": f"{name.rpartition('-')[2]}：{{{name}}}", "when": "", "values": ""}
        changes.append(
            {"do": "set_rules", "target": f"dc:{element}", "texts": texts, "new": rule, "up": None}
        )
    return changes


def _neighbours(form: RecordForm, member: FormGroup | Input) -> tuple[str, str]:
    """Return the names of the siblings before and after a field or group, with '' where there is none."""
    parent = next(
        each for each in (form.root, *form.groups.values()) if any(one is member for one in each.members)
    )
    names = ["", *(each.name for each in parent.members), ""]
    place = names.index(member.name)
    return names[place - 1], names[place + 1]


def _sample_values(form: RecordForm) -> Iterator[tuple[str, str]]:
    """Yield a made-up value for each field, for a collection that has no record yet."""
    for name, each in form.inputs.items():
        terms = each.codes.terms if each.codes else ()
        yield name, terms[0].label if terms else _SAMPLE_VALUES.get(each.type_field.type, f"〈{each.label}〉")


@cache
def _properties() -> dict[str, Text]:
    """Return the RDF properties that the specification editor offers for a field, each with its label."""
    terms = {
        name: ELEMENTS[element]
        for name in known_properties("dcterms")
        if (element := ELEMENT_OF.get(iri(name)))
    }
    terms["dalod:imageRights"] = option_edits.TYPES["image_rights"]
    return terms | {
        name: name_of(iri(name), prefix) for prefix in ("cdwa", "dwc") for name in known_properties(prefix)
    }
