"""The `Option` class, which declares one key of the mapping format.

The loader, the JSON Schema and the crosswalk report all use these declarations. A field's options are
declared on `Field` in `spec.py`, and the other keys in `syntax/keys.py`.
"""

from dataclasses import dataclass, fields
from typing import Any, Literal, get_args

from dalod.core.messages import Text

ValueKind = Literal[
    "text",
    "texts",  # One text, or a list.
    "flag",
    "choice",  # One of the option's `choices`.
    "pairs",  # `old: new` lines.
    "field-name",
    "field-names",
    "language",
    "period",
    "separators",
    "properties",
    "rules",
    "conditions",  # As under a rule's `when`.
    "transforms",
    "section",  # It has a structure of its own, which `json_schema.py` gives by key.
]


@dataclass(frozen=True)
class Option:
    """The declaration of one key of a mapping file: its kind of value, where it applies and what it does."""

    kind: ValueKind
    description: Text
    """One sentence on what the key does.

    Editors display the sentence. The crosswalk report uses it too, unless the report has special wording for
    the key.
    """
    choices: tuple[str, ...] = ()
    types: tuple[str, ...] = ()
    """The field types that accept the option. An empty tuple means that all types do."""
    default_in: Literal["top", "dates"] | None = None
    """Where a mapping can set the option for all its fields: at the top level, or under `dates`.

    None means that the option has no such default.
    """
    in_report: bool = True
    """Whether the crosswalk report lists the option among the things that are done to a field's values."""


def options_of(owner: type[Any]) -> dict[str, Option]:
    """Return the options that a dataclass declares as `name: Annotated[type, Option(...)]`, in order."""
    notes = ((each.name, note) for each in fields(owner) for note in get_args(each.type))
    return {name: note for name, note in notes if isinstance(note, Option)}
