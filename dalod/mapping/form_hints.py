"""The settings that a mapping's `form` section can give to a field or a group."""

from dataclasses import dataclass
from typing import Annotated

from dalod.core.messages import gettext
from dalod.mapping.option import Option

GENERATED = ("entered-by", "entered-at", "checked-by", "checked-at", "serial")


@dataclass(frozen=True)
class Hints:
    """The settings for a field or group in the workbench's form, from a mapping's `form` section."""

    repeats: Annotated[bool, Option("flag", gettext("The field or group can be added more than once."))] = (
        False
    )
    required: Annotated[
        bool, Option("flag", gettext("A person must fill the field in, though a file need not."))
    ] = False
    long: Annotated[bool, Option("flag", gettext("The field gets a box of several lines."))] = False
    searchable: Annotated[bool, Option("flag", gettext("Whether the staff's search looks in the field."))] = (
        True
    )
    brief: Annotated[bool, Option("flag", gettext("The field is a column in the staff's lists."))] = False
    default: Annotated[str, Option("text", gettext("The value that a new record starts with."))] = ""
    fixed: Annotated[str, Option("text", gettext("The value that every saved record gets."))] = ""
    generated: Annotated[
        str, Option("choice", gettext("What the workbench fills in by itself."), GENERATED)
    ] = ""
    suggest: Annotated[
        str, Option("choice", gettext("Suggests names from those already entered."), ("person", "place"))
    ] = ""
    depends_on: Annotated[
        str, Option("field-name", gettext("The field whose choice narrows this field's list of terms."))
    ] = ""
