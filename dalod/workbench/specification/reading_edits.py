"""Functions that edit how a field's dates and sizes are read, and the DCMI type of a collection's records."""

from __future__ import annotations

import re
from itertools import count
from typing import NamedTuple

from dalod.core.dublin_core import DCMI_TYPES, dcmi_type
from dalod.core.messages import Text, gettext, in_languages, verbatim
from dalod.core.terms import iri
from dalod.mapping.field import Field
from dalod.mapping.spec import Mapping
from dalod.mapping.syntax.fields import ONLY_FOR
from dalod.workbench.form import input_of
from dalod.workbench.specification import field_references
from dalod.workbench.specification.field_edits import no_such_field
from dalod.workbench.specification.revision import EditRefused, Revision, set_option


class OptionControl(NamedTuple):
    """The editor's control for a field option: its label, and its choices, which are empty for a text box."""

    label: Text
    choices: dict[str, Text]


CONTROLS = {
    "calendar": OptionControl(gettext("Short years"), {"roc": gettext("89 is 民國 89")}),
    "order": OptionControl(
        gettext("Order of day and month"), {"dmy": gettext("Day first"), "mdy": gettext("Month first")}
    ),
    "hundreds": OptionControl(
        gettext("Years such as 1400s"), {"century": verbatim("1400–1499"), "decade": verbatim("1400–1409")}
    ),
    "leading_dash": OptionControl(
        gettext("A dash before a year"),
        {"until": gettext("-640 is up to 640"), "bc": gettext("-640 is 640 B.C.")},
    ),
    "unit": OptionControl(gettext("Unit where none is written"), {}),
}
"""The controls for the options that say how a field's text is read, by the option's key."""

RECORD_TYPES = {
    name: in_languages({"en": re.sub(r"\B([A-Z])", r" \1", name).capitalize(), "zh": chinese})
    for name, chinese in DCMI_TYPES.items()
}
"""The labels of the DCMI types, by the type's name."""

_TYPE_FIELD = "DCMI type"


def reading_of(field: Field) -> dict[str, str]:
    """Return a field's value for each option in `CONTROLS` that applies to its type, or '' if it is unset."""
    return {key: getattr(field, key) or "" for key in CONTROLS if field.type in ONLY_FOR[key]}


def set_reading(revision: Revision, name: str, options: dict[str, str]) -> None:
    """Set the options that control how the text of the field `name` is read.

    An empty value in `options` removes that option.
    """
    mapping = revision.mapping()
    if name not in mapping.fields:
        raise no_such_field(name)
    for key, value in options.items():
        # Move a default for all dates to each date field, so that a single field can unset it.
        if default := (revision.document.get("dates") or {}).pop(key, None):
            for each in mapping.fields.values():
                if each.type == "date":
                    revision.fields[each.name].setdefault(key, default)
        set_option(revision.fields[input_of(mapping, name).type_field.name], key, value)
        label, choices = CONTROLS[key]
        setting = choices.get(value) or value or gettext("none")
        revision.describe(
            gettext("{field} · {option}: {setting}").format(field=name, option=label, setting=setting)
        )


def record_type(mapping: Mapping) -> tuple[str, str]:
    """Return the name of the field that gives every record the same DCMI type, and the name of that type.

    Both are '' if the mapping has no such field.
    """
    for field in mapping.fields.values():
        if field.type == "dcmitype" and iri("dcterms:type") in field.predicates and len(field.value) == 1:
            (rule,) = field.value
            if rule.template and not rule.read and (term := dcmi_type(rule.template.text)):
                return field.name, term[:-1].rpartition("/")[2]
    return "", ""


def set_record_type(revision: Revision, kind: str) -> None:
    """Give every record the DCMI type named `kind`, in linked data and as a value of Dublin Core's Type."""
    if kind not in RECORD_TYPES:
        raise EditRefused(gettext("Choose a type from the list."))
    mapping = revision.mapping()
    name = record_type(mapping)[0]
    if not name:
        names = (_TYPE_FIELD if number == 1 else f"{_TYPE_FIELD} {number}" for number in count(1))
        name = next(each for each in names if each not in revision.fields)
        revision.fields[name] = {"property": "dcterms:type", "type": "dcmitype"}
        rules = revision.document["dc"] = revision.document.get("dc") or {}
        rules["type"] = [*field_references.as_list(rules.get("type")), f"{{{name}}}"]
    language = mapping.fields[name].language if name in mapping.fields else mapping.language
    revision.fields[name]["value"] = DCMI_TYPES[kind] if language.startswith("zh") else kind
    revision.describe(gettext("Type of every record: {type}").format(type=RECORD_TYPES[kind]))
