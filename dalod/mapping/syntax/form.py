"""Read a mapping's `form:` section, which only the workbench uses."""

from dalod.core.field_names import advice
from dalod.core.messages import gettext
from dalod.mapping.field import Field
from dalod.mapping.form_hints import Hints
from dalod.mapping.syntax.key_declarations import FORM_KEYS
from dalod.mapping.syntax.option_values import read_option
from dalod.mapping.syntax.yaml_document import YamlValue


def read_form(value: YamlValue, fields: dict[str, Field]) -> dict[str, Hints]:
    """Return the form's hints, by the name of a source field or of a group of fields."""
    names = [name for name, field in fields.items() if not field.made]
    groups = {name[:place] for name in names for place, mark in enumerate(name) if mark == "-"}
    form = {}
    for name, entry in value.table("form").items():
        if name not in names and name not in groups:
            message = gettext("the source has no field or group {name}{advice}")
            entry.refuse(message.format(name=name, advice=advice(name, [*names, *sorted(groups)])))
        allowed = FORM_KEYS if name in names else ("repeats",)
        options = entry.table(gettext("the form's {name}").format(name=name), allowed)
        hints = Hints(**{key: read_option(key, FORM_KEYS[key], each) for key, each in options.items()})
        if (parent := hints.depends_on) and (parent not in names or parent == name):
            others = [each for each in names if each != name]
            message = gettext("no other field {name}{advice}")
            options["depends_on"].refuse(message.format(name=parent, advice=advice(parent, others)))
        form[name] = hints
    return form
