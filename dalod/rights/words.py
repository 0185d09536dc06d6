"""Split the text of a licence into the words and addresses that the table of licences knows."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache
from typing import Literal, NamedTuple

from dalod.rights.licences import table

WordKind = Literal[
    "neutral",
    "unported",
    "public_domain",
    "reserved",
    "element",
    "version",
    "port",
    "statement",
    "stop",
    "unknown",
]


class Word(NamedTuple):
    """One word or phrase in the text of a licence.

    `value` is the code of an element (`nc`), a version (`4.0`), a port (`tw`) or a statement (`InC`). A `stop`
    is punctuation that may part two licences, such as a comma.
    """

    kind: WordKind
    value: str = ""


_GAP = r"[\s_\-‐-―−─]"
_STOP = Word("stop")
_QUERY = r"(?:[?#][a-z0-9=&%.:/+_-]*)?"
_HOST = r"(?:https?://)?(?:www\.)?"
_PAGE = r"(?:/(?:deed|legalcode|rdf)(?:\.[a-z_-]+)*)?"
_CREATIVE_COMMONS = re.compile(
    rf"{_HOST}creativecommons\.org/licenses/(by(?:-(?:nc|sa|nd))*)"
    rf"(?:/(\d\.\d)(?:/(?!deed|legalcode|rdf)([a-z]+))?)?{_PAGE}/?{_QUERY}"
)
# A port's code counts only straight after the version, since `no`, `in` and `it` are also words.
_VERSION = re.compile(rf"v?(\d[._]\d+|\d+)(?:{_GAP}+(?!cc|by|en)([a-z]{{2}}|igo|scotland)(?![a-z]))?")
_PUNCTUATION = re.compile(rf"({_GAP}|[()\[\]<>「」『』【】〈〉“”\"':.。])|[,;/、|]")


def words_of(text: str) -> Iterator[Word]:
    """Yield the words of a text, in order. Each character that belongs to no known word yields `unknown`.

    >>> [word.value for word in words_of("創用CC 姓名標示-非商業性 3.0 台灣") if word.value]
    ['by', 'nc', '3.0', 'tw']
    """
    text = re.sub(r"\bcc(?=by)", "cc ", _folded(text)).replace("第一版", "第1版")
    names, meanings, addresses, statements = _vocabulary()
    at = 0
    while at < len(text):
        if match := _CREATIVE_COMMONS.match(text, at):
            yield from (_STOP, *(Word("element", each) for each in match[1].split("-")))
            yield from _version_and_port(match[2], match[3])
            yield _STOP
        elif match := addresses.match(text, at):
            yield Word("statement", statements[re.sub("/(page|data)/", "/vocab/", match[1])])
        elif match := names.match(text, at):
            yield meanings[_squeezed(match[0])]
        elif match := _VERSION.match(text, at):
            yield from _version_and_port(match[1].replace("_", "."), match[2])
        elif match := _PUNCTUATION.match(text, at):
            yield from () if match[1] else (_STOP,)
        else:
            yield Word("unknown")
        at = match.end() if match else at + 1


def _version_and_port(version: str | None, port: str | None) -> Iterator[Word]:
    if version:
        yield Word("version", version)
    if port:
        yield Word("port", port)


def _folded(text: str) -> str:
    """Return a text without differences of case and width."""
    return unicodedata.normalize("NFKC", text).casefold()


def _squeezed(name: str) -> str:
    """Return a name without its spaces and hyphens."""
    return re.sub(_GAP, "", name)


def _names() -> Iterator[tuple[str, Word]]:
    """Yield each name in the table of licences, with the word that it stands for."""
    for kind, names in table()["words"].items():
        yield from ((name, Word(kind)) for name in names)
    family = table()["creative_commons"]
    for code, row in family["elements"].items():
        yield from ((name, Word("element", code)) for name in (code, *row["en"], *row["zh"]))
    for code, names in family["port_names"].items():
        yield from ((name, Word("port", code)) for name in names)
    for code, row in table()["statements"].items():
        names = (code, row["en"], row["zh"], *row.get("names", ()))
        yield from ((name, Word("statement", code)) for name in names)


@cache
def _vocabulary() -> tuple[re.Pattern[str], dict[str, Word], re.Pattern[str], dict[str, str]]:
    """Return the four patterns and tables with which `words_of` recognises words and addresses.

    They are: a regex for every known name; the `Word` for each name, keyed without spaces and hyphens; a
    regex for the addresses of rights statements; and each statement's code, keyed by its address without the
    scheme and the final slash.
    """
    meanings = {_folded(name): word for name, word in _names()}
    patterns = (
        ("(?<![a-z])" if re.match("[a-z]", name) else "")
        + f"{_GAP}*".join(map(re.escape, re.split(f"{_GAP}+", name)))
        + ("(?![a-z])" if re.search("[a-z]$", name) else r"(?!\d)" if name[-1].isdigit() else "")
        for name in sorted(meanings, key=lambda name: -len(_squeezed(name)))
    )
    statements = {
        address.casefold().split("://")[-1].rstrip("/"): code
        for code, row in table()["statements"].items()
        for address in (row["iri"], *row.get("addresses", ()))
    }
    addresses = "|".join(map(re.escape, sorted(statements, key=len, reverse=True)))
    return (
        re.compile("|".join(patterns)),
        {_squeezed(name): word for name, word in meanings.items()},
        re.compile(rf"{_HOST}({addresses.replace('/vocab/', '/(?:vocab|page|data)/')}){_PAGE}/?{_QUERY}"),
        statements,
    )
