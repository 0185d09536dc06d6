"""The declaration of one key of the mapping format.

The loader, the JSON Schema and the crosswalk report all work from these declarations. Those of a field's
options are on `Field` in `spec.py`, and the others are in `syntax/keys.py`.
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
    "transforms",
    "section",  # It has a structure of its own, which `json_schema.py` gives by key.
]


@dataclass(frozen=True)
class Option:
    """One key of a mapping file: the kind of value that it takes, where it may stand, and what it does."""

    kind: ValueKind
    description: Text
    """One sentence. Editors show it, and so does the crosswalk report where it has no wording of its own."""
    choices: tuple[str, ...] = ()
    types: tuple[str, ...] = ()
    """The field types that the option is for. Empty means all."""
    default_in: Literal["top", "dates"] | None = None
    """Where a mapping can give the option for all its fields: at the top level, or under `dates`."""
    in_report: bool = True
    """Whether the crosswalk report lists the option among the things that are done to a field's values."""


def options_of(owner: type[Any]) -> dict[str, Option]:
    """Return the options that a dataclass declares as `name: Annotated[type, Option(...)]`, in order."""
    notes = ((each.name, note) for each in fields(owner) for note in get_args(each.type))
    return {name: note for name, note in notes if isinstance(note, Option)}
