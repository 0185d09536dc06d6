"""Read the keys that keep things from the public: `withhold` for records, and `images` for their images."""

from collections.abc import Iterable
from dataclasses import replace

from dalod.core.field_names import advice, fold
from dalod.core.messages import gettext
from dalod.mapping.field import Field, with_inputs
from dalod.mapping.rule import Condition, Rule
from dalod.mapping.spec import Images
from dalod.mapping.syntax.key_declarations import IMAGE_KEYS, RESTRICTION_KEYS
from dalod.mapping.syntax.rules import read_conditions, read_rules
from dalod.mapping.syntax.yaml_document import YamlValue
from dalod.mapping.template import Address


def read_withhold(value: YamlValue, fields: Iterable[Field]) -> list[Rule]:
    """Read a mapping's `withhold`, and return one rule, with conditions only, for each entry in its list.

    `fields` are the mapping's declared fields.
    """
    for entry in value.each():
        if isinstance(entry.content, list):
            message = gettext(
                "`withhold` takes no list within its list. To test two fields together, write {example}."
            )
            entry.refuse(message.format(example="{a: [], b: []}"))
    return [_guard(entry, "withhold", read_conditions("withhold", entry), fields) for entry in value.each()]


class ImagesSection:
    """A mapping's `images` section, read but not yet matched with the mapping's checked fields."""

    def __init__(self, value: YamlValue, fields: Iterable[Field]) -> None:
        none = YamlValue("", value.position)
        options = dict.fromkeys(IMAGE_KEYS, none) | value.table("images", IMAGE_KEYS)
        self._file = read_rules(options["file"], Address)
        self._caption = tuple(map(_unjoined, read_rules(options["caption"])))
        self._description = options["description"]
        self._restriction = Rule(value.position)
        if (restricted := options["restricted"]).content:
            parts = restricted.table("restricted", RESTRICTION_KEYS)
            tests = [test for key, part in parts.items() for test in read_conditions(key, part)]
            self._restriction = _guard(restricted, "restricted", tests, fields)
        self.rules = [*self._file, *self._caption, self._restriction]
        """The section's rules, whose references to fields the caller must check."""

    def resolved(self, fields: dict[str, Field], fallbacks: Iterable[tuple[Rule, ...]]) -> Images:
        """Return the section as `Images`, given all of the mapping's fields.

        `fallbacks` are further lists of rules that name a record's image file.
        """
        description: list[str] = []
        for entry in self._description.each():
            name = entry.text("description")
            found = [each for each in fields if is_within(each, name)]
            if not found:
                message = gettext("the source has no field or group {name}{advice}")
                entry.refuse(message.format(name=name, advice=advice(name, fields)))
            description += found
        naming = (tuple(rule for rule in rules if rule.shown) for rules in fallbacks)
        return Images(
            tuple(filter(None, (self._file, *naming))),
            tuple(rule for rule in self._caption if _is_public(rule, fields)),
            self._restriction.conditions,
            tuple(dict.fromkeys(description)),
        )


def is_within(field: str, name: str) -> bool:
    """Return whether `name` is the name of the given `field`, or of a group that the field is in."""
    return f"{fold(field)}-".startswith(f"{fold(name)}-")


def _is_public(rule: Rule, fields: dict[str, Field]) -> bool:
    """Return whether a rule shows no private field, and no other record's id, which may be private."""
    has_id = any(each.type == "item" for each in with_inputs(fields, rule.shown).values())
    return not has_id and not any(fields[name].private for name in rule.shown)


def _guard(value: YamlValue, key: str, tests: list[Condition], fields: Iterable[Field]) -> Rule:
    """Return a rule with the conditions `tests` and no template.

    A condition that names a field by an alias or another spelling is changed to use the declared name. Raise
    `MappingError` if `tests` is empty or a condition names no field. `value` and `key` locate the error.
    """
    if not tests or not all(test.field.strip() for test in tests):
        value.refuse(
            gettext("a condition under `{key}` names no field. Add one, or remove it.").format(key=key)
        )
    own = {fold(name): field.name for field in fields for name in (field.name, *field.aliases)}
    named = (replace(test, field=own.get(fold(test.field), test.field)) for test in tests)
    return Rule(value.position, conditions=tuple(named))


def _unjoined(rule: Rule) -> Rule:
    """Return a copy of a rule that gives each repetition its own text, even if the template has a label."""
    return replace(rule, join=None, first=tuple(map(_unjoined, rule.first)))
