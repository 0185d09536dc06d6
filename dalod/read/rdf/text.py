"""Make an RDF file's text safe for the parser, and cut it into pieces that know their line."""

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
"""Stands for `xml:lang=""`, which is valid and which the parser refuses."""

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
    """RDF that dalod itself refuses. It is handled as the parser's own errors are, but can be translated."""

    def __init__(self, problem: Text, line: int = 0) -> None:
        super().__init__(problem)
        self.problem, self.lineno = problem, line


class ParserInput:
    """A stream that gives the RDF parser one piece at a time, and keeps that piece's `line`.

    The parser itself reports no position for a triple.
    """

    def __init__(self, pieces: Iterable[tuple[int, str]]) -> None:
        self._pieces = iter(pieces)
        self._rest = memoryview(b"")
        self.line = 0

    def read(self, size: int) -> bytes:
        """Return up to `size` bytes of the current piece, or of the next if that one is used up."""
        if not self._rest:
            self.line, text = next(self._pieces, (self.line, ""))
            data = text.encode()
            if len(data) <= size:
                return data
            self._rest = memoryview(data)
        data, self._rest = bytes(self._rest[:size]), self._rest[size:]
        return data


def lines(text: TextIO) -> TextPieces:
    """Yield each line with its number. A very long line comes in several pieces."""
    number = 1
    for line in iter(partial(text.readline, _PIECE), ""):
        yield number, line
        number += line[-1] in "\r\n"


def plain_xml(text: TextIO) -> TextPieces:
    """Yield RDF/XML rewritten as only its elements and their text, as expat reads them.

    The RDF/XML parser expands entities without bound, keeps CR LF, and misses that a file is cut short.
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
    """Yield the lines of JSON-LD, and refuse deep nesting, which would overflow the parser's stack.

    A locale such as en_US becomes a language tag, since the parser would drop its value without a word.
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
    """Return a function that finds the line of JSON-LD that gives a node its id, or 0.

    The id may be relative, or have a prefix.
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
    namespace = _NAMESPACE.match(id)
    return id[namespace.end() :] if namespace else id


def _escape(text: str) -> str:
    return _TO_ESCAPE.sub(lambda match: _ESCAPES[match[0]], text) if _TO_ESCAPE.search(text) else text
