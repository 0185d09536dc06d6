"""Read what a mapping says under `form:`, which only the workbench uses."""

from typing import Any

from dalod.core.field_names import suggestion
from dalod.mapping.spec import GENERATED, Field, Hints
from dalod.mapping.syntax.yaml_document import YamlValue

_FLAGS = ("repeats", "required", "long", "searchable", "brief")
_TEXTS = ("default", "fixed", "depends_on")
KEYS = (*_FLAGS, *_TEXTS, "generated", "suggest")


def read_form(value: YamlValue, fields: dict[str, Field]) -> dict[str, Hints]:
    typed = [name for name, field in fields.items() if not field.made]
    groups = {name[:place] for name in typed for place, mark in enumerate(name) if mark == "-"}
    form = {}
    for name, entry in value.table("form").items():
        if name not in typed and name not in groups:
            entry.refuse(
                f"the source has no field or group {name}{suggestion(name, [*typed, *sorted(groups)])}"
            )
        options = entry.table(f"the form's {name}", KEYS if name in typed else ("repeats",))
        given: dict[str, Any] = {key: options[key].flag(key) for key in _FLAGS if key in options}
        given |= {key: options[key].text(key) for key in _TEXTS if key in options}
        for key, choices in (("generated", GENERATED), ("suggest", ("person", "place"))):
            given |= {key: options[key].choice(key, choices)} if key in options else {}
        if (parent := given.get("depends_on")) and (parent not in typed or parent == name):
            others = [each for each in typed if each != name]
            options["depends_on"].refuse(f"no other field {parent}{suggestion(parent, others)}")
        form[name] = Hints(**given)
    return form
