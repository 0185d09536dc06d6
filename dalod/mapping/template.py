"""Parse and fill in text templates such as `主要名稱：{主要名稱}（{原件編號}）`.

If a field is empty, its label, brackets and separator are left out too.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import quote

from dalod.mapping.sizes import is_bare_unit

_TOKEN = re.compile(r"\{\{|\}\}|\{([^{}]*)\}|.", re.DOTALL)
_BRACKETS = dict(zip("(（[〔【「『《〈", ")）]〕】」』》〉", strict=True))
_PUNCTUATION = re.compile(r"\s*[、，,；;/／|~～–—×。\n>-]+\s*|\s+x\s+|^\s*[x:：.·_]\s*$")
_SPACE = re.compile(r"\s+")
_LABEL = re.compile(r".*(：|: )", re.DOTALL)


@dataclass(frozen=True, slots=True)
class _Part:
    """One field of a template, or one pair of brackets with fields inside, and the literal text around it.

    `content` is the field's index or the parsed inside of the brackets. `separator`, `before` and `after` are
    output only if the content is not empty.
    """

    content: int | _Run
    separator: str
    before: str
    after: str

    @property
    def is_aside(self) -> bool:
        """Whether this part of the template is in round brackets."""
        return isinstance(self.content, _Run) and self.before[-1] in "(（"


@dataclass(frozen=True, slots=True)
class _Run:
    """A parsed template, or the parsed inside of a pair of brackets.

    `head` is the label before all the `parts`, and `tail` is the text after them, such as a unit.
    """

    parts: tuple[_Part, ...]
    head: str
    tail: str

    def units(self) -> list[tuple[int, str]]:
        """Return `(field index, unit)` for each field that the template follows with a unit, such as 年.

        The list is used to avoid doubling the unit when a value already ends in it, as 十八年 or 53 公分
        does.
        """
        afters = [part.after + self.tail * (part is self.parts[-1]) for part in self.parts]
        pairs = zip(self.parts, map(str.strip, afters), strict=True)
        return [
            (part.content, unit) for part, unit in pairs if isinstance(part.content, int) and unit.isalpha()
        ]

    def essential(self) -> Iterator[int]:
        """Yield the index of each field that is outside round brackets."""
        for part in self.parts:
            if not part.is_aside:
                yield from [part.content] if isinstance(part.content, int) else part.content.essential()

    def body(self, texts: Sequence[str]) -> str:
        """Fill in the fields' `texts`, leaving out `head` and the empty parts, and return the result.

        Return '' if there are parts outside round brackets and all of them are empty.
        """
        shown = ""
        only_asides = not all(part.is_aside for part in self.parts)
        for part in self.parts:
            if isinstance(part.content, int):
                text = texts[part.content]
            else:
                inner = part.content.body(texts)
                text = inner and part.content.head + inner
            if text:
                only_asides = only_asides and part.is_aside
                shown += (part.separator if shown else "") + part.before + text + part.after
        return shown + self.tail if shown and not only_asides else ""


class Template:
    """A text with `{field}` placeholders. `{{` and `}}` give literal braces.

    >>> size = Template("尺寸：長 {長}、寬 {寬}（{註}）")
    >>> size.fields, size.label
    (('長', '寬', '註'), '尺寸：')
    >>> size.body(["", "6", "殘"]), size.body(["9", "", ""]), size.body(["", "", "殘"])
    ('寬 6（殘）', '長 9', '')
    """

    def __init__(self, text: str) -> None:
        self.text = text
        tokens, self.fields = _tokenize(text)
        self.bare = tokens == [0]
        """Whether the template is one field and nothing else."""
        self._whole = "".join(
            f"{{{token}}}" if isinstance(token, int) else token.replace("{", "{{").replace("}", "}}")
            for token in tokens
        )
        self._run = _parse(tokens) if self.fields else _Run((), "", "")
        self._units = self._run.units()
        self.label = self._run.head
        """The label that starts the template, such as `尺寸：`. Joined values share one label."""

    @property
    def label_and_field(self) -> bool:
        """Whether the template is just one field after an optional label, such as `題名：{題名}`. Most are."""
        return type(self) is Template and self._whole == self.label + "{0}"

    @property
    def essential(self) -> tuple[str, ...]:
        """The names of the fields outside round brackets, or of all fields if every one is in brackets.

        If all these fields are empty, the template gives no text.
        """
        return tuple(self.fields[place] for place in self._run.essential()) or self.fields

    def body(self, texts: Sequence[str]) -> str:
        """Fill in the template with `texts`, one for each of `fields`, and return the result without the
        label.

        Return '' if all the `essential` fields are empty.
        """
        for place, unit in self._units:
            if texts[place].endswith(unit) and texts[place] != unit:
                texts = [*texts[:place], texts[place].removesuffix(unit).rstrip(), *texts[place + 1 :]]
        if all(texts):
            return self._whole.format(*texts)[len(self.label) :].strip()
        return self._run.body(texts).strip()

    def render(self, columns: Sequence[Sequence[str]]) -> Sequence[str]:
        """Return the filled-in template, with its label, for each record of a batch.

        `columns` has one column of texts for each of the template's `fields`.
        """
        if self.bare:
            return columns[0]
        if self.label_and_field:
            label = self.label
            return [label + text if text else "" for text in columns[0]]
        rows = list(zip(*columns, strict=True))
        made = {row: self.label + body if (body := self.body(row)) else "" for row in dict.fromkeys(rows)}
        return list(map(made.__getitem__, rows))


class Address(Template):
    """A template for a link or a file name, which gives no text unless every field has a value.

    If the template is a URL, the values are percent-encoded.

    >>> Address("https://example.org/?id={id}").body(["A 1&2"])
    'https://example.org/?id=A%201%262'
    """

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.label = ""
        self._encode = "://" in text.partition("{")[0]

    def body(self, texts: Sequence[str]) -> str:
        """Return the address with the texts filled in, or '' if any of them is empty."""
        if not all(texts):
            return ""
        return self._whole.format(*([quote(text) for text in texts] if self._encode else texts))


class CategoryPath(Template):
    """A template for a category path, whose levels are separated by `:`.

    An empty level is left out. A colon inside a value becomes full-width, so that it does not start a level.

    >>> CategoryPath("內容主題:{界}:{門}:{科}").body(["植物界", "", "菊科: 甲"])
    '內容主題:植物界:菊科： 甲'
    """

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.label = ""
        self._separators = [""] * len(self.fields)
        levels = [Template(level.strip()) for level in re.split(r":(?![^{]*\})", text)]
        self._levels = [(level, [self.fields.index(name) for name in level.fields]) for level in levels]

    def expand(self, separators: Mapping[str, str]) -> None:
        """Make each field whose value is itself a path fill several levels of the category path.

        `separators` maps a field's name to the text between its levels, which is its `join` option.
        """
        self._separators = [separators.get(name, "") for name in self.fields]
        self.bare = self.bare and not any(self._separators)

    def body(self, texts: Sequence[str]) -> str:
        """Return the path with the texts filled in, without its empty levels."""
        if self.bare:
            return texts[0]
        texts = [
            text.replace(mark, "\0") if mark else text
            for text, mark in zip(texts, self._separators, strict=True)
        ]
        bodies = ((level, level.body([texts[place] for place in places])) for level, places in self._levels)
        levels = [(level.label + body).replace(":", "：") for level, body in bodies if body]
        return ":".join(levels).replace("\0", ":")


def _tokenize(text: str) -> tuple[list[str | int], tuple[str, ...]]:
    """Return a template's tokens and its field names. Raise `ValueError` for a stray brace.

    A token is a literal character, or a field's index in the names.
    """
    fields: dict[str, int] = {}
    tokens: list[str | int] = []
    for match in _TOKEN.finditer(text):
        if match[1] is not None and match[1].strip():
            tokens.append(fields.setdefault(match[1].strip(), len(fields)))
        elif match[1] is not None or match[0] in "{}":
            raise ValueError(f"stray brace at character {match.start() + 1}")
        else:
            tokens.append(match[0][0])
    return tokens, tuple(fields)


def _parse(tokens: Sequence[str | int]) -> _Run:
    """Parse a template's tokens, and divide the literal text into labels, separators and units."""
    gaps, contents, brackets = _group(tokens)
    between = gaps[1:-1]
    labels_lead = bool(gaps[0]) and not gaps[-1] and not _LABEL.fullmatch(gaps[0])
    cuts = [
        _cut(gap, labels_lead, bool(bracket[0])) for gap, bracket in zip(between, brackets[1:], strict=True)
    ]
    # A first label or a last unit belongs to the whole line, unless other fields have their own.
    label = None if any(_LABEL.fullmatch(before) for _, _, before in cuts) else _LABEL.match(gaps[0])
    if label is None and gaps[0].count("：") > 1:
        label = re.match(".*?：", gaps[0], re.DOTALL)
    head = label[0] if label else ""
    tail = "" if any(after for after, _, _ in cuts) or brackets[-1][0] else gaps[-1]
    separators = ["", *(separator for _, separator, _ in cuts)]
    befores = [gaps[0][len(head) :], *(before for _, _, before in cuts)]
    afters = [*(after for after, _, _ in cuts), gaps[-1][len(tail) :]]
    parts = zip(contents, brackets, separators, befores, afters, strict=True)
    return _Run(
        tuple(
            _Part(content, separator, before + opening, closing + after)
            for content, (opening, closing), separator, before, after in parts
        ),
        head,
        tail,
    )


def _group(tokens: Sequence[str | int]) -> tuple[list[str], list[int | _Run], list[tuple[str, str]]]:
    """Split a template's tokens at its fields, and return `(gaps, contents, brackets)`.

    Each of `contents` is a field's index, or the parsed inside of brackets that contain a field. `brackets`
    has the opening and closing bracket of each, or `("", "")` for a field. `gaps` has the literal texts
    before, between and after them.
    """
    gaps = [""]
    contents: list[int | _Run] = []
    brackets: list[tuple[str, str]] = []
    index = 0
    while index < len(tokens):
        token = tokens[index]
        end = _closing(tokens, index)
        if isinstance(token, int):
            contents.append(token)
            brackets.append(("", ""))
            gaps.append("")
        elif any(isinstance(inner, int) for inner in tokens[index:end]):
            contents.append(_parse(tokens[index + 1 : end]))
            brackets.append((token, _BRACKETS[token]))
            gaps.append("")
            index = end
        else:
            gaps[-1] += token
        index += 1
    return gaps, contents, brackets


def _closing(tokens: Sequence[str | int], start: int) -> int:
    """Return the index of the token that closes the bracket at index `start`.

    Return `start` if that token is not an opening bracket, or if the bracket is never closed.
    """
    opening = tokens[start]
    depth = 0
    if isinstance(opening, str) and opening in _BRACKETS:
        for index in range(start, len(tokens)):
            depth += (tokens[index] == opening) - (tokens[index] == _BRACKETS[opening])
            if not depth:
                return index
    return start


def _cut(gap: str, labels_lead: bool, before_bracket: bool) -> tuple[str, str, str]:
    """Split the text between two fields into the first field's unit, a separator and the second's label."""
    match = _PUNCTUATION.search(gap)
    if match is None and (spaces := list(_SPACE.finditer(gap))):
        # The first word belongs to the earlier field if it touches that field or is a unit.
        words = gap.split()
        has_unit = gap[0].isspace() and bool(words) and is_bare_unit(words[0])
        if has_unit and len(spaces) == 1:
            return gap, "", ""
        match = spaces[has_unit]
    if match:
        return gap[: match.start()], match[0], gap[match.end() :]
    is_label = _LABEL.fullmatch(gap) or (labels_lead and not before_bracket)
    return ("", "", gap) if is_label else (gap, "", "")
