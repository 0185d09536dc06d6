r"""Check a SPARQL query before it runs: its syntax, and whether it uses SERVICE or FROM.

Oxigraph exposes no syntax tree, and a separate lexer might disagree with Oxigraph's. So a keyword is detected
by misspelling every occurrence of the word, and parsing the query again. Literals, IRIs, names and comments
stay valid when misspelled, so a new syntax error means that the word was a keyword.

>>> refuse_service('ASK { ?service ?p "SERVICE <http://a.example/> {}" }')
>>> names_its_dataset("ASK FROM<urn:a>{}"), names_its_dataset("ASK { ?from ?p ?o }")
(True, False)
"""

import re
from contextlib import suppress

import pyoxigraph

from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.core.terms import PREFIXES
from dalod.sparql.job import QueryError

PREDECLARED = PREFIXES | {"foaf": "http://xmlns.com/foaf/0.1/", "schema": "https://schema.org/"}
NO_UPDATES = gettext(
    "Updates are refused, since SPARQL here is read-only. Use SELECT, ASK, CONSTRUCT or DESCRIBE."
)
_NO_SERVICE = gettext(
    "SERVICE is refused, since queries here do not reach other servers. Ask that server yourself."
)
# Translators: {remarks} is empty, or the parser's own remarks in brackets, with a space before them.
_ERROR_NEAR = gettext(
    'Syntax error at line {line}, column {column}, near "{near}"{remarks}. '
    "Check the spelling, the punctuation and the prefixes there."
)
# Translators: {remarks} is empty, or the parser's own remarks in brackets, with a space before them.
_ERROR_AT_END = gettext(
    "Syntax error at line {line}, column {column}, at the end{remarks}. "
    "Check the spelling, the punctuation and the prefixes there."
)
_NEVER_VALID = "\n" + "\0" * 32
"""A suffix that makes any query fail to parse, so that the query cannot run. It is longer than any keyword.
"""
_ERROR = re.compile(r"error at (\d+):(\d+): expected (?:one of )?(.*)", re.DOTALL)
_REMARK = re.compile(r"(?:^|, )((?:[A-Z]+|[A-Z][a-z]+) [a-zA-Z]+ [^,]+)")
_UPDATE = re.compile(r"(?:INSERT|DELETE|LOAD|CLEAR|DROP|CREATE|ADD|MOVE|COPY|WITH)\b", re.IGNORECASE)
_PROLOGUE = re.compile(r"(?:\s|#.*|(?:BASE|PREFIX)[^<]*<[^>]*>)*+", re.IGNORECASE)


def refuse_service(query: str) -> None:
    """Raise `QueryError` if the query has a SERVICE clause.

    A query that contains the word "service" elsewhere also raises, if it has a syntax error.
    """
    respelled = _respelled(query, "service")
    if respelled is None:
        raise QueryError("invalid", _NO_SERVICE)
    if respelled != query and (fault := _parse_error(respelled)):
        # If the word is not to blame, the parser stops at the same place without the respelling.
        own = _parse_error(query + _NEVER_VALID)
        if _place(own) == _place(_parse_error(respelled + _NEVER_VALID)):
            raise explain_syntax_error(query, fault)
        raise QueryError("invalid", _NO_SERVICE)


def names_its_dataset(query: str) -> bool:
    """Tell whether a query has FROM or FROM NAMED. The query must have passed `refuse_service`."""
    respelled = _respelled(query, "from")
    return respelled is None or (respelled != query and bool(_parse_error(respelled)))


def explain_syntax_error(query: str, fault: str) -> QueryError:
    """Convert `fault`, the parser's error message for a query, into an error with a position and advice."""
    prologue = _PROLOGUE.match(query)
    if _UPDATE.match(query, prologue.end() if prologue else 0):
        return QueryError("update", NO_UPDATES)
    if not (found := _ERROR.match(fault)):
        text = gettext("The query is not valid: {fault}. Correct it.").format(fault=fault)
        return QueryError("invalid", text)
    at = sum(len(line) + 1 for line in query.split("\n")[: int(found[1]) - 1]) + int(found[2]) - 1
    # The parser reads a keyword's length before it compares, and reports the far end of what it read.
    if re.fullmatch(r"[A-Z_0-9]+", found[3]):
        at = max(at - len(found[3]), 0)
    line, column = query.count("\n", 0, at) + 1, at - query.rfind("\n", 0, at)
    near = " ".join(query[at : at + 30].split())
    remarks = "".join(f" ({remark})" for remark in _REMARK.findall(found[3]))
    text = (_ERROR_NEAR if near else _ERROR_AT_END).format(
        line=line, column=column, near=near, remarks=remarks
    )
    return QueryError("invalid", text, Position("", line))


def _respelled(query: str, word: str) -> str | None:
    """Return the query with the middle letter of `word` changed wherever that word occurs.

    The new spelling is chosen not to occur in the query, so that different names stay different. The result
    is None if every candidate spelling already occurs.
    """
    middle = len(word) // 2
    unused = (
        new for new in "qzjkwxy" if not _spellings(word[:middle] + new + word[middle + 1 :]).search(query)
    )
    if not _spellings(word).search(query):
        return query
    if (letter := next(unused, None)) is None:
        return None

    def respell(match: re.Match[str]) -> str:
        parts = list(match.groups())
        old = parts[middle]
        new = letter.upper() if (chr(int(old[2:], 16)) if old[1:] else old).isupper() else letter
        parts[middle] = f"{old[:-2]}{ord(new):02X}" if old[1:] else new
        return "".join(parts)

    return _spellings(word).sub(respell, query)


def _spellings(word: str) -> re.Pattern[str]:
    """Return a regular expression that matches `word` in any case, with any letter as a Unicode escape.

    Each letter is a capture group.
    """
    letters = (rf"({each}|\\u(?:0000)?00(?:{ord(each):x}|{ord(each.upper()):x}))" for each in word)
    return re.compile("".join(letters), re.IGNORECASE | re.ASCII)


def _parse_error(query: str) -> str:
    """Return the parser's error message for a query, or '' if the query parses.

    A valid query is also run, on an empty store, so `query` must not have a valid SERVICE clause.
    """
    # What only fails as it runs is reported by the real run.
    with suppress(RuntimeError):
        try:
            pyoxigraph.Store().query(query, prefixes=PREDECLARED)
        except SyntaxError as error:
            return str(error)
    return ""


def _place(fault: str) -> str:
    """Return the start of a parser's error message, which gives the position: `error at 1:5`."""
    return fault.partition(": ")[0]
