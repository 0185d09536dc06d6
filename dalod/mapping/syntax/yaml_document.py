"""A YAML file as values that know their line.

Every scalar is text, so that `no`, `007` and `1912-08-00` mean what they show, and no tag can build an object.
"""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import NoReturn

import yaml

from dalod.core.errors import MappingError
from dalod.core.field_names import suggestion
from dalod.core.position import Position
from dalod.mapping.clean_text import FORBIDDEN

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_MAX_VALUES = 200_000
_MAX_DEPTH = 40
_FLAGS = {"true": True, "yes": True, "false": False, "no": False}


@dataclass(frozen=True, slots=True)
class YamlValue:
    content: str | list[YamlValue] | dict[str, YamlValue]
    position: Position

    def refuse(self, message: str) -> NoReturn:
        raise MappingError(message, self.position)

    def text(self, what: str) -> str:
        if not isinstance(self.content, str):
            self.refuse(f"{what} takes one text. If the text starts with {{ or [, put it in quotes.")
        return self.content

    def flag(self, what: str) -> bool:
        return _FLAGS[self.choice(what, _FLAGS, lower=True)]

    def choice(self, what: str, choices: Collection[str], lower: bool = False) -> str:
        text = self.text(what).lower() if lower else self.text(what)
        if text not in choices:
            self.refuse(f"{what} cannot be {text or 'empty'}{suggestion(text, choices)}")
        return text

    def each(self) -> list[YamlValue]:
        """A list's entries. One value stands for a list of one."""
        if isinstance(self.content, list):
            return self.content
        return [self] if self.content else []

    def texts(self, what: str) -> tuple[str, ...]:
        return tuple(entry.text(what) for entry in self.each())

    def table(self, what: str, keys: Collection[str] | None = None) -> dict[str, YamlValue]:
        if self.content == "":
            return {}
        if not isinstance(self.content, dict):
            self.refuse(f"{what} takes `name: value` lines, indented under it.")
        for key, value in self.content.items():
            if keys is not None and key not in keys:
                value.refuse(f"{what} has no `{key}`{suggestion(key, keys)}")
        return self.content


def parse(data: bytes, file: str) -> YamlValue:
    try:
        text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise MappingError("this is not UTF-8. Save the mapping as UTF-8.", Position(file, line)) from None
    try:
        _check_depth(text, file)
        root = yaml.compose(text, _LOADER)
    except yaml.YAMLError as error:
        raise _syntax_error(error, text, file) from None
    if root is None:
        raise MappingError("the mapping is empty. `dalod init SOURCE` drafts one.", Position(file, 1))
    return _Converter(file).convert(root, root.start_mark.line + 1, 0)


def _check_depth(text: str, file: str) -> None:
    """Composing recurses in C, where too deep a file would crash the process."""
    depth = 0
    for event in yaml.parse(text, _LOADER):
        depth += isinstance(event, yaml.CollectionStartEvent) - isinstance(event, yaml.CollectionEndEvent)
        if depth > _MAX_DEPTH:
            line = event.start_mark.line + 1 if event.start_mark else 0
            raise MappingError("this is nested too deeply. Check the brackets.", Position(file, line))


def _syntax_error(error: yaml.YAMLError, text: str, file: str) -> MappingError:
    mark = getattr(error, "problem_mark", None)
    line = mark.line + 1 if mark else 0
    written = "".join(text.split("\n")[line - 1 : line])
    if "\t" in written:
        advice = "Indent with spaces, not tabs."
    elif re.search(r"[:,-]\s+\{[^:]*\}\s*\S|\{.*:.*\{", written):
        advice = 'Put a template in quotes when it starts with { or stands inside { }: "{起}~{迄}".'
    elif "：" in written and ": " not in written:
        advice = "A name is followed by a half-width colon and a space, not by ：."
    else:
        advice = "Check the indentation, and put text that holds `: ` or brackets in quotes."
    problem = getattr(error, "problem", None) or getattr(error, "reason", "it cannot be read")
    return MappingError(f"this is not valid YAML ({problem}). {advice}", Position(file, line))


class _Converter:
    def __init__(self, file: str) -> None:
        self._file = file
        self._count = 0

    def convert(self, node: yaml.Node, line: int, depth: int) -> YamlValue:
        position = Position(self._file, line)
        self._count += 1
        if self._count > _MAX_VALUES or depth > _MAX_DEPTH:
            raise MappingError("its aliases repeat without end. Write the values out.", position)
        if isinstance(node, yaml.SequenceNode):
            return YamlValue(
                [self.convert(part, part.start_mark.line + 1, depth + 1) for part in node.value], position
            )
        if isinstance(node, yaml.MappingNode):
            return YamlValue(_bare_field(node) or self._table(node, depth), position)
        if FORBIDDEN.search(node.value):
            raise MappingError("this holds a control character, which XML forbids. Remove it.", position)
        return YamlValue(node.value, position)

    def _table(self, node: yaml.MappingNode, depth: int) -> dict[str, YamlValue]:
        table: dict[str, YamlValue] = {}
        for key_node, value_node in node.value:
            line = key_node.start_mark.line + 1
            key = self.convert(key_node, line, depth + 1)
            name = key.text("a name")
            if name in table:
                key.refuse(
                    f"{name} is already given on line {table[name].position.line}. Keep one of the two."
                )
            table[name] = self.convert(value_node, line, depth + 1)
        return table


def _bare_field(node: yaml.MappingNode) -> str | None:
    """YAML reads an unquoted `{題名}` as a table with one empty entry. People mean the template."""
    if node.flow_style and len(node.value) == 1:
        key, value = node.value[0]
        if isinstance(key.value, str) and value.value == "" and not value.style:
            return f"{{{key.value}}}"
    return None
