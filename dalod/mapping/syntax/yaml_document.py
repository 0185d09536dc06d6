"""Parse a YAML file into values that carry their line numbers.

Every scalar is read as text, so that `no`, `007` and `1912-08-00` stay as written, and no YAML tag can
construct an object.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import NoReturn

import yaml

from dalod.core.errors import MappingError
from dalod.core.field_names import advice
from dalod.core.messages import Text, gettext, sentences
from dalod.core.position import Position
from dalod.mapping.clean_text import FORBIDDEN

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_MAX_VALUES = 200_000
_MAX_DEPTH = 40
_FLAGS = {"true": True, "yes": True, "false": False, "no": False}


@dataclass(frozen=True, slots=True)
class YamlValue:
    """A text, list or dict from a YAML file, with its position in the file.

    Methods such as `text` and `flag` return the content as one type, or raise `MappingError`. Their argument
    `what` names the value in the error message, and is a mapping key or a translated phrase.
    """

    content: str | list[YamlValue] | dict[str, YamlValue]
    position: Position

    def refuse(self, message: Text) -> NoReturn:
        """Raise a `MappingError` at this value's line."""
        raise MappingError(message, self.position)

    def text(self, what: Text | str) -> str:
        """Return the value as one text."""
        if not isinstance(self.content, str):
            message = gettext("{what} takes one text. If the text starts with {{ or [, put it in quotes.")
            self.refuse(message.format(what=what))
        return self.content

    def flag(self, what: Text | str) -> bool:
        """Return the value as a boolean: true or yes, false or no, in any case."""
        return _FLAGS[self.choice(what, _FLAGS, lower=True)]

    def choice(self, what: Text | str, choices: Collection[str], lower: bool = False) -> str:
        """Return the value as one of `choices`. With `lower`, case does not matter."""
        text = self.text(what).lower() if lower else self.text(what)
        if text not in choices:
            message = (
                gettext("{what} cannot be {value}{advice}")
                if text
                else gettext("{what} cannot be empty{advice}")
            )
            self.refuse(message.format(what=what, value=text, advice=advice(text, choices)))
        return text

    def each(self) -> list[YamlValue]:
        """Return the value's entries as a list. A single value gives a list of one, and an empty value gives
        [].
        """
        if isinstance(self.content, list):
            return self.content
        return [self] if self.content else []

    def texts(self, what: Text | str) -> tuple[str, ...]:
        """Return the value as a tuple of texts. A single text gives a tuple of one."""
        return tuple(entry.text(what) for entry in self.each())

    def table(self, what: Text | str, keys: Collection[str] | None = None) -> dict[str, YamlValue]:
        """Return the value as a dict. If `keys` is given, any other key raises `MappingError`."""
        if self.content == "":
            return {}
        if not isinstance(self.content, dict):
            self.refuse(gettext("{what} takes `name: value` lines, indented under it.").format(what=what))
        for key, value in self.content.items():
            if keys is not None and key not in keys:
                message = gettext("{what} has no `{key}`{advice}")
                value.refuse(message.format(what=what, key=key, advice=advice(key, keys)))
        return self.content


def parse(data: bytes, file: str) -> YamlValue:
    """Parse a YAML file's bytes, or raise a `MappingError` with the line and a remedy."""
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        message = gettext("this is not UTF-8. Save the mapping as UTF-8.")
        raise MappingError(message, Position(file, line)) from None
    try:
        _check_depth(text, file)
        root = yaml.compose(text, _LOADER)
    except yaml.YAMLError as error:
        raise _syntax_error(error, text, file) from None
    if root is None:
        raise MappingError(
            gettext("the mapping is empty. `dalod init SOURCE` drafts one."), Position(file, 1)
        )
    return _Converter(file).convert(root, root.start_mark.line + 1, 0)


def _check_depth(text: str, file: str) -> None:
    """Raise `MappingError` if the YAML text is nested too deeply.

    `yaml.compose` recurses in C, so very deep nesting would crash the process.
    """
    depth = 0
    for event in yaml.parse(text, _LOADER):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        if depth > _MAX_DEPTH:
            line = event.start_mark.line + 1 if event.start_mark else 0
            raise MappingError(
                gettext("this is nested too deeply. Check the brackets."), Position(file, line)
            )


def _syntax_error(error: yaml.YAMLError, text: str, file: str) -> MappingError:
    mark = getattr(error, "problem_mark", None)
    line = mark.line + 1 if mark else 0
    written = "".join(text.split("\n")[line - 1 : line])
    if "\t" in written:
        remedy = gettext("Indent with spaces, not tabs.")
    elif re.search(r"[:,-]\s+\{[^:]*\}\s*\S|\{.*:.*\{", written):
        remedy = gettext("Put a template in quotes when it starts with {{ or stands inside {{ }}: {example}.")
        remedy = remedy.format(example='"{起}~{迄}"')
    elif "：" in written and ": " not in written:
        remedy = gettext("A name is followed by a half-width colon and a space, not by ：.")
    else:
        remedy = gettext("Check the indentation, and put text that holds `: ` or brackets in quotes.")
    problem = getattr(error, "problem", None) or getattr(error, "reason", type(error).__name__)
    message = gettext("this is not valid YAML ({problem}).").format(problem=problem)
    return MappingError(sentences(message, remedy), Position(file, line))


class _Converter:
    """A converter of PyYAML's nodes to `YamlValue`s, which stops if aliases expand to too many values."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._count = 0

    def convert(self, node: yaml.Node, line: int, depth: int) -> YamlValue:
        position = Position(self._file, line)
        self._count += 1
        if self._count > _MAX_VALUES or depth > _MAX_DEPTH:
            raise MappingError(gettext("its aliases repeat without end. Write the values out."), position)
        if isinstance(node, yaml.SequenceNode):
            return YamlValue(
                [self.convert(part, part.start_mark.line + 1, depth + 1) for part in node.value], position
            )
        if isinstance(node, yaml.MappingNode):
            return YamlValue(_bare_field(node) or self._table(node, depth), position)
        if FORBIDDEN.search(node.value):
            raise MappingError(
                gettext("this holds a control character, which XML forbids. Remove it."), position
            )
        return YamlValue(node.value, position)

    def _table(self, node: yaml.MappingNode, depth: int) -> dict[str, YamlValue]:
        table: dict[str, YamlValue] = {}
        for key_node, value_node in node.value:
            line = key_node.start_mark.line + 1
            key = self.convert(key_node, line, depth + 1)
            name = key.text(gettext("a name"))
            if name in table:
                message = gettext("{name} is already given on line {line}. Keep one of the two.")
                key.refuse(message.format(name=name, line=table[name].position.line))
            table[name] = self.convert(value_node, line, depth + 1)
        return table


def _bare_field(node: yaml.MappingNode) -> str | None:
    """Return the template text if `node` is an unquoted placeholder such as `{題名}`, or else None.

    YAML reads such a placeholder as a dict with one key and no value.
    """
    if node.flow_style and len(node.value) == 1:
        key, value = node.value[0]
        if isinstance(key.value, str) and value.value == "" and not value.style:
            return f"{{{key.value}}}"
    return None
