"""Read the plainest statements of Turtle and N-Triples by pattern, which is faster than parsing them.

A statement is a subject followed by clauses, and a clause is a predicate with its objects. Most clauses recur
from record to record, so each distinct clause is read only once. The patterns accept only text that is
certainly valid, and pyoxigraph checks each IRI, language tag and datatype. All else is left to pyoxigraph.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial

import pyoxigraph

from dalod.core.item import TYPE
from dalod.core.memo import Memo
from dalod.core.terms import iri, language_suffix
from dalod.read.rdf.parts import Part, kind_of
from dalod.read.rdf.text import NO_LANGUAGE
from dalod.read.rdf.triples import GENERATED_LABEL, BlankLabels

# A string in the form that `literal` writes, which has no tab, U+0085, U+2028 or U+2029 either.
_STRING = rb'"(?:[^"\\\t\n\xc2\xe2]++|\\["\\nrt]|\xc2(?!\x85)|\xe2(?!\x80[\xa8\xa9]))*+"'
_OBJECT = rb'(?:%b[^ \t\n,"]*+|[^ \t\n,"]++)' % _STRING
_OBJECTS = re.compile(_OBJECT)
_TURTLE_CLAUSE = re.compile(
    rb"[ \t\n]*+([^ \t\n]++)[ \t]++(%b)((?:[ \t]*+,[ \t\n]*+%b)*+)[ \t]*+" % (_OBJECT, _OBJECT)
)
_NTRIPLES_CLAUSE = re.compile(rb'(<[^ ]++) (%b[^ "]*+|[^ "]++)()' % _STRING)
_SUBJECT = re.compile(rb"(?:[ \t\n]++|#.*\n)*+([^ \t\n]++)[ \t\n]++")
_LINES_OF_A_SUBJECT = re.compile(rb"([^ \n]++ ).*+\n(?:\1.*+\n)*+|.*+\n|.++")
_NAME = re.compile(r"([A-Za-z][\w-]*|):([\w\u4e00-\u9fff][\w\u4e00-\u9fff-]*)", re.ASCII)
_LABEL = re.compile(r"_:\w+", re.ASCII)
_INTEGER = re.compile(r"-?[0-9]+")
_DECIMAL = re.compile(r"-?[0-9]+\.[0-9]+")
_XSD_STRING = iri("xsd:string")
_RDF = iri("rdf:")[:-1]
_TYPE = TYPE.encode()
_QUOTE = ord('"')


class StatementReader:
    """A reader of plain statements in Turtle if `is_turtle` is true, or else in N-Triples.

    The text must have no carriage return. `prefixes` has the namespace of each declared prefix.
    """

    def __init__(self, is_turtle: bool, prefixes: dict[str, str], labels: BlankLabels) -> None:
        self._is_turtle = is_turtle
        nodes = self._nodes = Memo(partial(_node, prefixes, labels))
        objects = Memo(partial(_object, is_turtle, nodes, Memo(partial(_suffix, nodes))))
        pattern = _TURTLE_CLAUSE if is_turtle else _NTRIPLES_CLAUSE
        self._clause = Memo(partial(_clause, pattern.fullmatch, Memo(partial(_predicate, nodes)), objects))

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
            subject, _, rest = statement[:-3].partition(b" ")
            clauses = rest.split(b" .\n%b " % subject)
        else:
            return None
        try:
            kinds, lines = zip(*map(self._clause.__getitem__, clauses), strict=True)
            return self._nodes[subject], line, max(kinds), b"\n".join(lines)
        except ValueError:
            return None


def split_statements(text: bytes, is_turtle: bool) -> Iterator[bytes]:
    """Cut a text after each line that seems to end a statement, and yield the stretches between the cuts.

    In N-Triples, consecutive lines with the same subject count as one statement. In Turtle, a cut can fall
    inside a comment or a long string, and then the stretch before the cut is never plain.
    """
    if is_turtle:
        *ended, rest = text.split(b".\n")
        yield from (statement + b".\n" for statement in ended)
        if rest.strip(b" \t\n"):
            yield rest
    else:
        yield from (match[0] for match in _LINES_OF_A_SUBJECT.finditer(text))


def _clause(
    match: Callable[[bytes], re.Match[bytes] | None],
    predicates: dict[bytes, bytes],
    objects: dict[bytes, bytes],
    clause: bytes,
) -> tuple[int, bytes]:
    """Return (kind of subject, line of a packed description) for a clause, or raise `ValueError`."""
    if not (found := match(clause)):
        raise ValueError
    predicate, value, more = found.groups()
    line = b"%b\t%b" % (predicates[predicate], value if value[-1] == _QUOTE else objects[value])
    if more:
        line = b"\t".join([line, *map(objects.__getitem__, _OBJECTS.findall(more))])
    return kind_of(line), line


def _predicate(nodes: dict[bytes, bytes], token: bytes) -> bytes:
    """Return the N-Triples term for a predicate as it is written, or raise `ValueError`."""
    if token.startswith(b"_"):
        raise ValueError
    return _TYPE if token == b"a" else nodes[token]


def _object(is_turtle: bool, nodes: dict[bytes, bytes], suffixes: dict[bytes, bytes], token: bytes) -> bytes:
    """Return the N-Triples term for an object as it is written, or raise `ValueError`."""
    if token[0] == _QUOTE:
        end = token.rindex(b'"') + 1
        return token[:end] + suffixes[token[end:]]
    if b":" in token or not is_turtle:
        return nodes[token]
    text = token.decode()
    if text in ("true", "false"):
        datatype = "xsd:boolean"
    elif _INTEGER.fullmatch(text):
        datatype = "xsd:integer"
    elif _DECIMAL.fullmatch(text):
        datatype = "xsd:decimal"
    else:
        raise ValueError
    return f'"{text}"^^{iri(datatype)}'.encode()


def _suffix(nodes: dict[bytes, bytes], token: bytes) -> bytes:
    """Return the normal form of a literal's `@language` or `^^datatype`, or raise `ValueError`."""
    if token.startswith(b"@") and b"--" not in token:
        tag = pyoxigraph.Literal("", language=token[1:].decode()).language or ""
        return b"" if tag == NO_LANGUAGE else language_suffix(tag).encode()
    if token.startswith(b"^^"):
        datatype = nodes[token[2:]].decode()
        # The parser refuses some datatypes of the rdf: namespace, such as `rdf:langString`.
        if not datatype.startswith(("_", _RDF)):
            return b"" if datatype == _XSD_STRING else f"^^{datatype}".encode()
    if token:
        raise ValueError
    return b""


def _node(prefixes: dict[str, str], labels: BlankLabels, token: bytes) -> bytes:
    """Return the N-Triples term for an absolute IRI, a prefixed name or a label, or raise `ValueError`."""
    text = token.decode()
    # Turtle resolves even an absolute IRI against the base, which can remove `.` and `..` from its path.
    if text[:1] == "<" and text[-1] == ">" and "/." not in text and ":." not in text:
        pyoxigraph.NamedNode(text[1:-1])
        return token
    if (name := _NAME.fullmatch(text)) and name[1] in prefixes:
        return str(pyoxigraph.NamedNode(prefixes[name[1]] + name[2])).encode()
    # Random labels are numbered in the parser's order, which is not the order of the text.
    if _LABEL.fullmatch(text) and not GENERATED_LABEL.fullmatch(text):
        return labels.relabel(text).encode()
    raise ValueError
