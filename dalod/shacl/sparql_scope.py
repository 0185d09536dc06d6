"""Work out which variables a pattern of rdflib's SPARQL algebra binds."""

from __future__ import annotations

from typing import Any, NamedTuple

from rdflib import BNode, Variable
from rdflib.plugins.sparql.parserutils import CompValue
from rdflib.term import Node

from dalod.shacl.literals import Unsupported

Variables = frozenset[Node]


class VariableScope(NamedTuple):
    """What is known about the solutions that are handed to a pattern, before the pattern is matched."""

    outer: Variables = frozenset()
    """The variables that the solutions may bind, apart from the pre-bound variables."""
    certain: Variables = frozenset()
    """The variables that every solution binds."""
    equal: tuple[tuple[Any, Any], ...] = ()
    """The pairs of expressions that an enclosing FILTER requires to be equal."""

    def require_bound(self, variables: Variables, part: CompValue) -> None:
        """Raise `Unsupported` if one of `variables` may come from outside, and `part` may leave it unbound.

        SPARQL evaluates inner patterns first, so such a variable must not have its outer value yet.
        """
        if not variables & self.outer <= always_bound(part):
            raise Unsupported


def maybe_bound(part: CompValue) -> Variables:
    """Return the variables that some solution of a pattern may bind."""
    if part.name == "BGP":
        return _in_triples(part)
    if part.name == "Project":
        return frozenset(part.PV)
    assigned = [part.var] if part.name == "Extend" else [each.res for each in part.A or ()]
    return frozenset(assigned).union(*map(maybe_bound, _inner(part)))


def always_bound(part: CompValue) -> Variables:
    """Return variables that every solution of a pattern binds. A variable from BIND is never among them."""
    if part.name == "BGP":
        return _in_triples(part)
    found = [always_bound(inner) for inner in _inner(part)]
    if part.name == "Union":
        return found[0] & found[1]
    if part.name == "LeftJoin":
        return found[0]
    if part.name == "Project":
        return found[0].intersection(part.PV)
    if part.name == "Group":
        return found[0].intersection(key for key in part.expr or () if isinstance(key, Variable))
    return frozenset().union(*found)


def _inner(part: CompValue) -> list[CompValue]:
    return [inner for inner in (part.p, part.p1, part.p2) if isinstance(inner, CompValue)]


def _in_triples(part: CompValue) -> Variables:
    return frozenset(term for triple in part.triples for term in triple if isinstance(term, Variable | BNode))
