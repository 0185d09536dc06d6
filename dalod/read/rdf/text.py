"""Make an RDF file's text safe for the parser, and split it into pieces, each with its line number."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import accumulate
from typing import TextIO
from xml.parsers import expat

from dalod.core.messages import Text, gettext
from dalod.read.limits import MAX_DEPTH

NO_LANGUAGE = "x-dalod-none"
"""A placeholder language tag that replaces `xml:lang=""`, which is valid but which the RDF parser refuses."""

TextPieces = Iterator[tuple[int, str]]

_PIECE = 1 << 16
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;"}
_TO_ESCAPE = re.compile('[&<>"\r]')
_JSON_ESCAPE = re.compile(r"\\.", re.DOTALL)
_BRACKET = re.compile(r"[][{}]")
_STEPS = {"[": 1, "{": 1, "]": -1, "}": -1}
_ID = re.compile(r'"@?id"\s*:\s*"([^"\\]*)"')
_ONLY_AN_ID = re.compile(r'\{\s*"@?id"\s*:\s*"[^"\\]*"\s*\}')
_LOCALE = re.compile(r'"@language"\s*:\s*"[A-Za-z]+_[\w-]+"')
_NAMESPACE = re.compile(r".*[:/#](?=.)")


class RefusedRdf(SyntaxError):
    """Raised for RDF that dalod itself refuses, such as JSON-LD that is nested too deeply.

    It is handled like the parser's syntax errors, but its `problem` is a translatable message.
    """

    def __init__(self, problem: Text, line: int = 0) -> None:
        super().__init__(problem)
        self.problem, self.lineno = problem, line


class ParserInput:
    """A binary stream that feeds the RDF parser one piece of text at a time.

    `line` is the line number of the current piece. It is needed because the parser reports no position for a
    triple.
    """

    def __init__(self, pieces: Iterable[tuple[int, str]]) -> None:
        self._pieces = iter(pieces)
        self._rest = memoryview(b"")
        self.line = 0

    def read(self, size: int) -> bytes:
        """Return up to `size` bytes of the current piece of text, moving to the next piece when needed."""
        if not self._rest:
            self.line, text = next(self._pieces, (self.line, ""))
            data = text.encode()
            if len(data) <= size:
                return data
            self._rest = memoryview(data)
        data, self._rest = bytes(self._rest[:size]), self._rest[size:]
        return data


def lines(text: TextIO, number: int = 1) -> TextPieces:
    """Yield (line number, text) for each line of a file, counting from `number`.

    A very long line comes in several pieces.
    """
    for line in iter(partial(text.readline, _PIECE), ""):
        yield number, line
        number += line[-1] in "\r\n"


def plain_xml(text: TextIO) -> TextPieces:
    """Yield RDF/XML as (line number, text) pieces, rewritten by expat to only elements, attributes and text.

    The rewriting is needed because the RDF/XML parser expands entities without limit, keeps CR LF, and does
    not notice that a file is cut short.
    """
    parts: list[str] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        if not attributes:
            parts.append(f"<{name}>")
            return
        if (language := attributes.get("xml:lang")) is not None:
            # Repositories often give a locale here, such as en_US, and DSpace gives * for any language.
            attributes["xml:lang"] = language.strip(" *").replace("_", "-") or NO_LANGUAGE
        listed = "".join([f' {key}="{_escape(value)}"' for key, value in attributes.items()])
        parts.append(f"<{name}{listed}>")

    def outside(*_: object) -> int:
        # Translators: this goes inside the brackets of "This is not valid {format} ({problem})."
        problem = gettext("it uses an entity from another file, and dalod fetches nothing")
        raise RefusedRdf(problem, parser.CurrentLineNumber)

    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda name: parts.append(f"</{name}>")
    parser.CharacterDataHandler = lambda data: parts.append(_escape(data))
    parser.ExternalEntityRefHandler = parser.SkippedEntityHandler = outside
    number = 0
    try:
        for number, line in lines(text):
            parser.Parse(line, False)
            if parts:
                yield number, "".join(parts)
                parts.clear()
        parser.Parse("", True)
    except expat.ExpatError as error:
        raise SyntaxError(expat.ErrorString(error.code), ("", error.lineno, 0, "")) from None
    yield number, "".join(parts)


def shallow_json(text: TextIO) -> TextPieces:
    """Yield (line number, text) for each line of JSON-LD, and raise `RefusedRdf` if the nesting is too deep.

    Deep nesting would overflow the parser's stack. A locale such as en_US in `@language` is rewritten as
    en-US, since the parser would silently drop the value that it tags.
    """
    depth, in_string, dangling = 0, False, ""
    for number, line in lines(text):
        plain = _JSON_ESCAPE.sub("", dangling + line)
        dangling = "\\" if plain.endswith("\\") else ""
        parts = plain.split('"')
        steps = map(_STEPS.__getitem__, _BRACKET.findall("".join(parts[in_string::2])))
        depths = list(accumulate(steps, initial=depth))
        if max(depths) > MAX_DEPTH:
            # Translators: this goes inside the brackets of "This is not valid {format} ({problem})."
            problem = gettext("it is nested more than {max_depth} levels deep").format(max_depth=MAX_DEPTH)
            raise RefusedRdf(problem, number)
        depth, in_string = depths[-1], in_string ^ (len(parts) % 2 == 0)
        yield number, _LOCALE.sub(lambda locale: locale[0].replace("_", "-"), line)


def id_lines(document: str) -> Callable[[str], int]:
    """Return a function that takes a node's IRI and returns the line of its `@id` in a JSON-LD `document`.

    The function returns 0 if the line is unknown. The `@id` in the document may be relative, or have a
    prefix.
    """
    described = _ONLY_AN_ID.sub(lambda match: "\n" * match[0].count("\n"), document)
    whole: dict[str, int] = {}
    endings: dict[str, int] = {}
    line, counted = 1, 0
    for match in _ID.finditer(described):
        line, counted = line + described.count("\n", counted, match.start()), match.start()
        whole.setdefault(match[1], line)
        ending = _ending(match[1])
        endings[ending] = 0 if ending in endings else line
    return lambda id: whole.get(id) or endings.get(_ending(id), 0)


def _ending(id: str) -> str:
    """Return the local name of an id: the part after its last `:`, `/` or `#`."""
    namespace = _NAMESPACE.match(id)
    return id[namespace.end() :] if namespace else id


def _escape(text: str) -> str:
    return _TO_ESCAPE.sub(lambda match: _ESCAPES[match[0]], text) if _TO_ESCAPE.search(text) else text
