"""Read the rules that make values: under `dc:`, under `dacatalog:`, and as a field's `value:`."""

from dalod.core.messages import gettext
from dalod.mapping.rule import Condition, Rule
from dalod.mapping.syntax.key_declarations import RULE_KEYS
from dalod.mapping.syntax.yaml_document import YamlValue
from dalod.mapping.template import Template


def read_rules(value: YamlValue, kind: type[Template] = Template) -> tuple[Rule, ...]:
    """Read one rule or a list of rules, whose templates are of the class `kind`."""
    return tuple(_read_rule(entry, kind) for entry in value.each())


def _read_rule(value: YamlValue, kind: type[Template]) -> Rule:
    if isinstance(value.content, dict) and len(value.content) == 1:
        ((key, inner),) = value.content.items()
        if key not in RULE_KEYS and isinstance(inner.content, str) and "{" in inner.content:
            message = gettext('YAML reads `{key}: ` as a name. Put the template in quotes: "{key}: {rest}".')
            value.refuse(message.format(key=key, rest=inner.content))
    options = (
        {"value": value} if isinstance(value.content, str) else value.table(gettext("a rule"), RULE_KEYS)
    )
    if ("value" in options) == ("first" in options):
        value.refuse(gettext("a rule takes either `value`, a template, or `first`, a list of rules."))
    conditions = tuple(
        condition
        for key in ("when", "unless")
        if key in options
        for condition in read_conditions(key, options[key])
    )
    if "first" in options:
        if "join" in options:
            options["join"].refuse(
                gettext("`join` goes with a `value`. Move it into the rules under `first`.")
            )
        return Rule(value.position, first=read_rules(options["first"], kind), conditions=conditions)
    text = options["value"].text("value")
    try:
        template = kind(text)
    except ValueError:
        message = gettext(
            "in {template}, a brace has no partner or no field. Write {{field}}, or {{{{ for the brace itself."
        )
        options["value"].refuse(message.format(template=text))
    join: str | None = "、" if template.label and len(template.fields) == 1 else None
    if "join" in options:
        join = options["join"].text("join")
        join = None if join.lower() in ("false", "no") else join
    return Rule(options["value"].position, template, join=join, conditions=conditions)


def read_conditions(key: str, value: YamlValue) -> list[Condition]:
    """Read the conditions under a `key` such as `when`: fields' names, or fields with their values."""
    unless = key == "unless"
    if isinstance(value.content, dict):
        return [
            Condition(name, frozenset(values.texts(key)), unless) for name, values in value.content.items()
        ]
    return [
        Condition(name.removeprefix("{").removesuffix("}"), frozenset(), unless) for name in value.texts(key)
    ]
