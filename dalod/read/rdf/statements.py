"""Read the plainest statements of Turtle and N-Triples by pattern, which is faster than parsing them.

A statement is a subject followed by clauses, and a clause is a predicate with its objects. Most clauses recur
from record to record, so each distinct clause is read only once. The patterns accept only text that is
certainly valid, and pyoxigraph checks each language tag and each IRI that is not simple. All else is
left to pyoxigraph.
"""

from __future__ import annotations

import re
from itertools import filterfalse

import pyoxigraph

from dalod.core.item import PRIVATE_PROPERTY, TYPE
from dalod.core.terms import iri, language_suffix
from dalod.read.rdf.parts import Part, line_start
from dalod.read.rdf.text import NO_LANGUAGE
from dalod.read.rdf.triples import GENERATED_LABEL, BlankLabels

# A string in the form that `literal` writes, which has no tab, U+0085, U+2028 or U+2029 either.
# Nor has it a character that XML forbids.
_CHARACTERS = rb'[^"\\\x00-\x1f\xc2\xe2\xef]*+'
_SPECIAL = rb'\\["\\nrt]|\xc2(?!\x85)|\xe2(?!\x80[\xa8\xa9])|\xef(?!\xbf[\xbe\xbf])'
_STRING = rb'"%b(?:"|(?:(?:%b)%b)+")' % (_CHARACTERS, _SPECIAL, _CHARACTERS)
_OBJECT = rb'(?:%b[^ \t\n,"]*+|<[^>]*+>|[^ \t\n,"<]++)' % _STRING
_OBJECTS = re.compile(_OBJECT)
_TURTLE_CLAUSE = re.compile(
    rb"[ \t\n]*+([^ \t\n]++)[ \t]++(%b)[ \t]*+(|(?:,[ \t\n]*+%b[ \t]*+)+)" % (_OBJECT, _OBJECT)
)
_NTRIPLES_CLAUSE = re.compile(rb'(<[^ ]++) (%b[^ "]*+|[<_][^ ]++(?<!"))()' % _STRING)
_SUBJECT = re.compile(rb"[ \t\n]*+(?:|(?:#.*+\n[ \t\n]*+)+)(<[^>]*+>|[^ \t\n#][^ \t\n]*+)[ \t\n]++")
_HEADER = re.compile(rb"(?:(?:@prefix|@base|PREFIX|BASE) .*+\n\n*+)+")
_LINES_OF_A_SUBJECT = re.compile(rb"([^ \n]++ ).*+\n(?:\1.*+\n)*|.*+\n|.++")
_SIMPLE_IRI = re.compile(rb"<https?://[a-z0-9.-]++(?:/[\w/-]*+)?>")
"""Matches the commonest IRIs, which are valid and the same under any base."""
_NAME = re.compile(r"([A-Za-z][\w-]*|):([\w\u4e00-\u9fff][\w\u4e00-\u9fff-]*)", re.ASCII)
_LABEL = re.compile(r"_:\w+", re.ASCII)
_BARE_LITERAL = re.compile(r"(?P<integer>-?[0-9]+)|(?P<decimal>-?[0-9]+\.[0-9]+)|(?P<boolean>true|false)")
_XSD_STRING = iri("xsd:string")
_RDF = iri("rdf:")[:-1]
_TYPE = TYPE.encode()
_PRIVATE = PRIVATE_PROPERTY.encode()
_QUOTE = ord('"')


class StatementReader:
    """A reader of plain statements in Turtle if `is_turtle` is true, or else in N-Triples.

    The text must have no carriage return. `prefixes` has the namespace of each declared prefix.
    """

    def __init__(self, is_turtle: bool, prefixes: dict[str, str], labels: BlankLabels) -> None:
        self._is_turtle = is_turtle
        self._terms = _TermCache(prefixes, labels)
        self._match = (_TURTLE_CLAUSE if is_turtle else _NTRIPLES_CLAUSE).fullmatch
        self._lines: dict[bytes, bytes] = {}
        self._starts: dict[bytes, bytes] = {}
        self.has_private_marks = False
        """Whether any statement so far has had the predicate `dalod:privateProperty`."""

    def read(self, statement: bytes, line: int) -> Part | None:
        """Return the `Part` for one result of `split_statements`, or None if the statement is not plain.

        `line` is the number of the line on which `statement` starts.
        """
        if self._is_turtle:
            if not statement.endswith(b".\n") or not (head := _SUBJECT.match(statement)):
                return None
            subject, clauses = head[1], statement[head.end() : -2].split(b";\n")
            line += head[0].count(b"\n")
        elif statement.endswith(b" .\n"):
            subject = statement[: statement.find(b" ")]
            clauses = statement[len(subject) + 1 : -3].split(b" .\n%b " % subject)
        else:
            return None
        try:
            term, lines = self._terms[subject], self._pack(clauses)
        except ValueError:
            return None
        return None if term[0] == _QUOTE else (term, line, max(lines)[0], b"\n".join(lines))

    def _pack(self, clauses: list[bytes]) -> list[bytes]:
        """Return the line of a packed description for each clause, or raise `ValueError` if any is not plain."""
        lines, terms, starts, match = self._lines, self._terms, self._starts, self._match
        for clause in filterfalse(lines.__contains__, clauses):
            if not (found := match(clause)):
                raise ValueError
            predicate, values, more = found.groups()
            if values[-1] != _QUOTE:
                values = terms[values]
            if more:
                values = b"\t".join(dict.fromkeys([values, *map(terms.__getitem__, _OBJECTS.findall(more))]))
            lines[clause] = (starts.get(predicate) or self._start(predicate, values)) + values
        return list(map(lines.__getitem__, clauses))

    def _start(self, token: bytes, values: bytes) -> bytes:
        """Return the start of the packed line for a predicate's `token` and its packed `values`."""
        predicate = _TYPE if token == b"a" else self._terms[token]
        if not predicate.startswith(b"<"):
            raise ValueError
        self.has_private_marks |= predicate == _PRIVATE
        start = line_start(predicate, values)
        if predicate != _TYPE:
            self._starts[token] = start
        return start


def split_statements(text: bytes, is_turtle: bool) -> list[bytes]:
    """Cut a text after each line that seems to end a statement, and return the stretches between the cuts.

    In N-Triples, consecutive lines with the same subject count as one statement, and so do the declarations
    that start a Turtle text. A cut can fall inside a comment or a long string, and then the stretch before the
    cut is never plain.
    """
    if not is_turtle:
        return [match[0] for match in _LINES_OF_A_SUBJECT.finditer(text)]
    start = header.end() if (header := _HEADER.match(text)) else 0
    *ended, rest = text[start:].split(b".\n")
    return list(filter(None, [text[:start], *[statement + b".\n" for statement in ended], rest]))


class _TermCache(dict[bytes, bytes]):
    """A cache of the N-Triples term for each token. Looking up a token that is not plain raises `ValueError`."""

    def __init__(self, prefixes: dict[str, str], labels: BlankLabels) -> None:
        self._prefixes, self._labels = prefixes, labels
        self._suffixes = {b"": b""}

    def __missing__(self, token: bytes) -> bytes:
        if token.startswith(b'"'):
            text, quote, suffix = token.rpartition(b'"')
            if suffix not in self._suffixes:
                self._suffixes[suffix] = self._suffix(suffix)
            return text + quote + self._suffixes[suffix]
        term = token if _SIMPLE_IRI.fullmatch(token) else self._unquoted(token.decode()).encode()
        self[token] = term
        return term

    def _unquoted(self, token: str) -> str:
        """Return the term for an absolute IRI, a prefixed name, a blank node's label, a number or a boolean."""
        # Turtle resolves even an absolute IRI against the base, which can remove `.` and `..` from its path.
        if token[:1] == "<" and token[-1] == ">" and "/." not in token and ":." not in token:
            pyoxigraph.NamedNode(token[1:-1])
            return token
        if (name := _NAME.fullmatch(token)) and name[1] in self._prefixes:
            return str(pyoxigraph.NamedNode(self._prefixes[name[1]] + name[2]))
        if bare := _BARE_LITERAL.fullmatch(token):
            return f'"{token}"^^{iri(f"xsd:{bare.lastgroup}")}'
        # Random labels are numbered in the parser's order, which is not the order of the text.
        if _LABEL.fullmatch(token) and not GENERATED_LABEL.fullmatch(token):
            return self._labels.relabel(token)
        raise ValueError

    def _suffix(self, suffix: bytes) -> bytes:
        """Return the normal form of a literal's `@language` or `^^datatype`."""
        if suffix.startswith(b"@") and b"--" not in suffix:
            tag = pyoxigraph.Literal("", language=suffix[1:].decode()).language or ""
            return b"" if tag == NO_LANGUAGE else language_suffix(tag).encode()
        datatype = self[suffix[2:]].decode()
        # The parser refuses some datatypes of the rdf: namespace, such as `rdf:langString`.
        if not suffix.startswith(b"^^") or datatype[0] != "<" or datatype.startswith(_RDF):
            raise ValueError
        return b"" if datatype == _XSD_STRING else f"^^{datatype}".encode()
