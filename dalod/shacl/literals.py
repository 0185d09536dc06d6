"""The SHACL Core constraints that need only the value itself, such as its datatype, pattern or range.

`sieve_for` compiles such a constraint into a function that tests many values in one call.
"""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Collection, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import compress, filterfalse
from typing import Any

from dalod.core.literal_texts import literal_texts
from dalod.core.terms import PREFIXES, datatype_of, iri, language_of, text_of
from dalod.shacl.shapes import Shapes

ValueTest = Callable[[str], object]
Sieve = Callable[[Collection[str]], Collection[str]]
"""A function that takes terms, and returns those that fail a constraint, in the same order."""
Comparison = Callable[[Any, Any], bool]


class Unsupported(Exception):
    """Raised when the compiled checks might disagree with pySHACL, so that pySHACL is used instead.

    If it is raised during compilation, pySHACL runs the shape on all records. If it is raised during a
    check, pySHACL runs the shape on that one record.
    """


_INTEGER, _DECIMAL, _DATE = iri("xsd:integer"), iri("xsd:decimal"), iri("xsd:date")
_INTEGER_FORM = re.compile(r"[+-]?[0-9]{1,100}")
_INTEGER_LINE = re.compile(f'\n"({_INTEGER_FORM.pattern})"{re.escape("^^" + _INTEGER)}')
_DECIMAL_FORM = re.compile(r"[+-]?[0-9]{1,100}(\.[0-9]+)?")
_DATE_FORM = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_STANDARD = tuple(f"<{PREFIXES[prefix]}" for prefix in ("xsd", "rdf", "rdfs", "owl"))
_KINDS = {
    "IRI": "<",
    "BlankNode": "_",
    "Literal": '"',
    "BlankNodeOrIRI": "_<",
    "BlankNodeOrLiteral": '_"',
    "IRIOrLiteral": '<"',
}


@lru_cache(maxsize=1 << 15)
def quantity(term: str) -> int | Decimal | date:
    """Return the Python value of a well-formed xsd:integer, xsd:decimal or xsd:date literal.

    Raise `Unsupported` for any other term, since SHACL engines differ in how they compare those.
    """
    text, _, datatype = term[1:].rpartition('"^^')
    if datatype == _INTEGER and _INTEGER_FORM.fullmatch(text):
        return int(text)
    if datatype == _DECIMAL and _DECIMAL_FORM.fullmatch(text):
        return Decimal(text)
    if datatype == _DATE and _DATE_FORM.fullmatch(text):
        try:
            return date.fromisoformat(text)
        except ValueError:
            pass
    raise Unsupported


def integers(terms: Sequence[str]) -> list[int]:
    """Return the values of `terms` if all are well-formed xsd:integer literals, and otherwise an empty list."""
    texts = _INTEGER_LINE.findall("\n" + "\n".join(terms))
    return list(map(int, texts)) if len(texts) == len(terms) else []


def in_order(compare: Comparison, left: int | Decimal | date, right: int | Decimal | date) -> bool:
    """Return `compare(left, right)` for two numbers or two dates. Raise `Unsupported` for one of each."""
    if isinstance(left, date) != isinstance(right, date):
        raise Unsupported
    return compare(left, right)


def count(term: str) -> int:
    """Return the value of an integer literal that is not negative, or raise `Unsupported`."""
    number = quantity(term)
    if not isinstance(number, int) or number < 0:
        raise Unsupported
    return number


def flag(term: str) -> bool:
    """Return the value of the literal `true` or `false`, or raise `Unsupported`."""
    if datatype_of(term) != iri("xsd:boolean") or text_of(term) not in ("true", "false"):
        raise Unsupported
    return text_of(term) == "true"


def members(shapes: Shapes, head: str) -> list[str]:
    """Return the members of an RDF list. An empty or malformed list raises `Unsupported`."""
    found = shapes.members(head)
    if not found:
        raise Unsupported
    return found


def _datatype(shapes: Shapes, shape: str, wanted: str) -> ValueTest:
    if wanted == iri("xsd:string"):
        return lambda term: term[-1] == '"'
    if wanted == iri("rdf:langString"):
        return language_of
    if wanted[0] != "<" or wanted in (iri("rdfs:Literal"), iri("rdfs:Datatype")):
        raise Unsupported
    if not wanted.startswith(_STANDARD):
        return lambda term: datatype_of(term) == wanted
    return lambda term: datatype_of(term) == wanted and quantity(term) is not None


def _node_kind(shapes: Shapes, shape: str, kind: str) -> ValueTest:
    starts = _KINDS.get(text_of(kind).removeprefix(PREFIXES["sh"]))
    if starts is None or kind[0] != "<":
        raise Unsupported
    return lambda term: term[0] in starts


def _pattern(shapes: Shapes, shape: str, pattern: str) -> Sieve:
    flags = "".join(map(text_of, shapes.get(shape, "flags")))
    if pattern[-1] != '"' or flags not in ("", "i"):
        raise Unsupported
    try:
        search = re.compile(text_of(pattern), re.IGNORECASE if flags else 0).search
    except re.error:
        raise Unsupported from None

    def failing(terms: Collection[str]) -> list[str]:
        if texts := literal_texts(terms):
            return list(compress(terms, map(operator.not_, map(search, texts))))
        return [term for term in terms if term[0] == "_" or not search(text_of(term))]

    return failing


def _min_length(shapes: Shapes, shape: str, limit: str) -> ValueTest:
    least = count(limit)
    if not least:
        raise Unsupported
    return lambda term: term[0] != "_" and len(text_of(term)) >= least


def _max_length(shapes: Shapes, shape: str, limit: str) -> ValueTest:
    most = count(limit)
    return lambda term: term[0] != "_" and len(text_of(term)) <= most


def _language_in(shapes: Shapes, shape: str, head: str) -> ValueTest:
    tags = members(shapes, head)
    wanted = {text_of(tag).lower() for tag in tags}
    if "*" in wanted or any(tag[-1] != '"' for tag in tags):
        raise Unsupported
    return lambda term: (
        (tag := language_of(term).lower()) and (tag in wanted or tag.partition("-")[0] in wanted)
    )


def _in(shapes: Shapes, shape: str, head: str) -> ValueTest:
    return frozenset(members(shapes, head)).__contains__


def _bound(compare: Comparison) -> Callable[[Shapes, str, str], ValueTest]:
    def build(shapes: Shapes, shape: str, limit: str) -> ValueTest:
        bound = quantity(limit)
        return lambda term: in_order(compare, quantity(term), bound)

    return build


_VALUE_TESTS: dict[str, Callable[[Shapes, str, str], ValueTest]] = {
    "datatype": _datatype,
    "nodeKind": _node_kind,
    "minLength": _min_length,
    "maxLength": _max_length,
    "languageIn": _language_in,
    "in": _in,
    "minInclusive": _bound(operator.ge),
    "minExclusive": _bound(operator.gt),
    "maxInclusive": _bound(operator.le),
    "maxExclusive": _bound(operator.lt),
}
"""For each constraint, a function of the shapes, one shape and the parameter that builds a test of one value."""
VALUE_CONSTRAINTS = ("pattern", *_VALUE_TESTS)


def sieve_for(shapes: Shapes, shape: str, name: str, parameter: str) -> Sieve:
    """Compile the constraint `sh:<name>` of `shape`, which is one of `VALUE_CONSTRAINTS`."""
    if name == "pattern":
        return _pattern(shapes, shape, parameter)
    passes = _VALUE_TESTS[name](shapes, shape, parameter)
    return lambda terms: list(filterfalse(passes, terms))


def combined(name: str, sieves: Sequence[Sieve]) -> Sieve:
    """Combine sieves into one, by the operator `name`: `not`, `or`, `and` or `node`.

    A term goes to a later sieve only while its outcome is still open.
    """

    def failing_all(terms: Collection[str]) -> Collection[str]:
        for sieve in sieves:
            terms = terms and sieve(terms)
        return terms

    def passing_all(terms: Collection[str]) -> Collection[str]:
        for sieve in sieves:
            terms = terms and _without(terms, sieve(terms))
        return terms

    if name in ("or", "not"):
        return failing_all if name == "or" else passing_all
    return lambda terms: _without(terms, passing_all(terms))


def _without(terms: Collection[str], some: Collection[str]) -> Collection[str]:
    """Return `terms` without `some`, which a sieve has selected from them."""
    if len(some) == len(terms):
        return ()
    return list(filterfalse(set(some).__contains__, terms)) if some else terms
