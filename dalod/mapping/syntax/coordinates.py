"""Check the fields that have `coordinates`, and make private the source fields of blurred coordinates."""

from collections.abc import Iterable
from dataclasses import replace

from dalod.core.errors import MappingError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.mapping.field import Field
from dalod.mapping.rule import Rule
from dalod.mapping.syntax.yaml_document import YamlValue

_NOT_WITH_COORDINATES = (
    *("value", "levels", "level_separator", "table", "gather", "codes", "authority"),
    *("transform", "replace", "split", "lookup", "otherwise", "nulls", "exclude"),
)


def check_coordinate_options(own: dict[str, YamlValue]) -> None:
    """Raise `MappingError` if a field's `own` options misuse `coordinates` or the options for blurring."""
    for key, needed in (("blur", "coordinates"), ("blur_when", "blur"), ("blur_unless", "blur")):
        if key in own and needed not in own:
            message = gettext("`{key}` does nothing without `{needed}`. Add `{needed}`, or remove it.")
            own[key].refuse(message.format(key=key, needed=needed))
    if "coordinates" not in own:
        return
    if len(names := own["coordinates"].texts("coordinates")) not in (1, 2) or len(set(names)) < len(names):
        own["coordinates"].refuse(
            gettext(
                "`coordinates` names the latitude's field and the longitude's, or one field that has both."
            )
        )
    for key in _NOT_WITH_COORDINATES:
        if key in own:
            message = gettext(
                "`{key}` does nothing beside `coordinates`. Put it on another field, or remove it."
            )
            own[key].refuse(message.format(key=key))


def with_exact_fields_private(fields: dict[str, Field], published: Iterable[Rule]) -> dict[str, Field]:
    """Return `fields` with `private` set on each field from which blurred coordinates are made, at any depth.

    Raise `MappingError` if a property or one of the `published` rules would show the exact coordinates, or if
    a condition would let a field that is declared private be published exactly.
    """
    exact: dict[str, str] = {}
    for field in (each for each in fields.values() if each.blur):
        behind = _shown_through(field.coordinates, fields)
        exact |= dict.fromkeys(behind, field.name)
        if field.blur_conditions and not field.private:
            for name in (name for name in behind if fields[name].private):
                message = gettext(
                    "{name} is private, and {field} would publish it for the records that it does not blur. "
                    "Blur every record, or don't mark {name} as private: blurring already hides it."
                )
                raise MappingError(message.format(name=name, field=field.name), field.position)

    def refuse_exact(names: Iterable[str], position: Position) -> None:
        for name in (name for name in _shown_through(names, fields) if name in exact):
            message = gettext(
                "this would publish {name}, which has the exact coordinates that {field} blurs. "
                "Publish {field} in its place."
            )
            raise MappingError(message.format(name=name, field=exact[name]), position)

    if exact:
        for field in fields.values():
            if field.predicates and not field.private:
                refuse_exact([field.name], field.position)
        for rule in published:
            refuse_exact(rule.shown, rule.position)
    return {name: replace(field, private=True) if name in exact else field for name, field in fields.items()}


def _shown_through(names: Iterable[str], fields: dict[str, Field]) -> list[str]:
    """Return `names`, plus the names of all the fields whose text can appear in those fields' values.

    A blurred field is left out, and its inputs are not followed.
    """
    found = list(dict.fromkeys(names))
    for name in found:
        if not fields[name].blur:
            found += [each for each in fields[name].shown if each not in found]
    return [name for name in found if not fields[name].blur]
