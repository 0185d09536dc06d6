"""Read and check the value of a mapping option, according to its `Option.kind`."""

from collections.abc import Callable
from typing import Any

from dalod import dates
from dalod.core.messages import gettext
from dalod.mapping.clean_text import LANGUAGE_TAG
from dalod.mapping.option import Option, ValueKind
from dalod.mapping.rule import Condition
from dalod.mapping.syntax.rules import read_conditions, read_rules
from dalod.mapping.syntax.yaml_document import YamlValue
from dalod.mapping.template import Template
from dalod.mapping.transforms.registry import Transform, find_transform


def read_option(key: str, option: Option, value: YamlValue, template: type[Template] = Template) -> Any:
    """Return an option's checked value, or raise `MappingError`.

    If the value consists of rules, their templates are built with the class `template`.
    """
    if option.kind == "choice":
        return value.choice(key, option.choices)
    if option.kind == "rules":
        return read_rules(value, template)
    return _READERS[option.kind](value, key)


def read_language(value: YamlValue, key: str = "language") -> str:
    """Return a checked language tag, or '' for `none`."""
    tag = value.text(key)
    if tag != "none" and not LANGUAGE_TAG.fullmatch(tag):
        message = gettext("{tag} is no language tag. Write one such as zh-Hant, en or ja, or `none`.")
        value.refuse(message.format(tag=tag))
    return "" if tag == "none" else tag


def _read_pairs(value: YamlValue, key: str) -> dict[str, str]:
    pairs = {old: new.text(key) for old, new in value.table(key).items()}
    if "" in pairs:
        value.refuse(gettext("`{key}` holds an empty name. Remove it.").format(key=key))
    return pairs


def _read_period(value: YamlValue, key: str) -> tuple[int, int]:
    reading = dates.parse(value.text(key))
    if reading.status != "ok" or reading.earliest is None or reading.latest is None:
        message = gettext("`{key}` needs a date with both ends, such as 西漢~東漢 or 1644~1911.")
        value.refuse(message.format(key=key))
    return reading.earliest, reading.latest


def _read_separators(value: YamlValue, key: str) -> tuple[str, ...]:
    separators = value.texts(key)
    if not separators or not all(separators):
        message = gettext('`{key}` needs a separator. Put one such as ";" or " " in quotes.')
        value.refuse(message.format(key=key))
    return separators


def _read_conditions(value: YamlValue, key: str) -> tuple[Condition, ...]:
    """Read the conditions under an option such as `blur_when`. They are negated if `key` ends in `unless`."""
    tests = read_conditions("unless" if key.endswith("unless") else key, value)
    if not tests or not all(test.field.strip() for test in tests):
        value.refuse(
            gettext("a condition under `{key}` names no field. Add one, or remove it.").format(key=key)
        )
    return tuple(tests)


def _read_transforms(value: YamlValue, key: str) -> tuple[Transform, ...]:
    return tuple(find_transform(entry.text(key), entry.position) for entry in value.each())


_READERS: dict[ValueKind, Callable[[YamlValue, str], object]] = {
    "text": YamlValue.text,
    "texts": YamlValue.texts,
    "flag": YamlValue.flag,
    "pairs": _read_pairs,
    "field-name": YamlValue.text,
    "field-names": YamlValue.texts,
    "language": read_language,
    "period": _read_period,
    "separators": _read_separators,
    "transforms": _read_transforms,
    "conditions": _read_conditions,
}
