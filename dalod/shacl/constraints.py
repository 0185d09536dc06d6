"""The SHACL Core constraints, each as a test of a shape's value nodes."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from dalod.core.graphs import Terms
from dalod.core.item import TYPE
from dalod.core.terms import Description, Nodes, iri, language_of
from dalod.shacl import suspects
from dalod.shacl.literals import (
    VALUE_CONSTRAINTS,
    Sieve,
    Unsupported,
    combined,
    count,
    flag,
    in_order,
    members,
    quantity,
    sieve_for,
)
from dalod.shacl.paths import PropertyPath
from dalod.shacl.scope import classes_of
from dalod.shacl.shapes import Shapes, ValidationResult
from dalod.shacl.suspects import Suspects

NOTHING: Description = {}
_IMPLIED = (TYPE, iri("rdfs:Resource"))
"""The predicate and object `rdf:type rdfs:Resource`.

That statement is true of every node, so pySHACL allows it in a closed shape.
"""

Check = Callable[[Nodes, str], Sequence[ValidationResult]]
"""A function that validates one focus node in a graph. A result about that node itself has `focus` ''."""


class ConstraintCheck(NamedTuple):
    """One compiled constraint: its test, and the shortcuts by which a batch can be checked faster."""

    test: Callable[[Terms, Nodes, str], Sequence[ValidationResult]]
    """The function that takes the value nodes, the graph and the focus node, and returns the failures."""
    by_value: bool
    """Whether the constraint depends only on the value nodes, so that equal values give equal results."""
    suspects: Suspects | None = None
    """An optional quick search of a batch for the rows that may fail. Only those rows are tested.

    For a constraint with `against`, its two columns are the values and those of the other property.
    """
    against: tuple[str, Callable[[Terms, Terms], tuple[ValidationResult, ...]]] | None = None
    """For a constraint such as `sh:equals`: the other property, and a test of both properties' values."""
    sieve: Sieve | None = None
    """The test of the values, for a constraint such as `sh:pattern` that judges each value by its form alone.

    Otherwise None.
    """


class CompiledShape(NamedTuple):
    """A compiled shape: the check of a focus node, the constraints that it runs, and the shape's path."""

    check: Check
    rules: list[ConstraintCheck]
    path: PropertyPath | None

    @property
    def by_value(self) -> bool:
        """Whether every constraint of the shape depends only on the value nodes, and not on the graph."""
        return all(rule.by_value for rule in self.rules)

    @property
    def sieve(self) -> Sieve | None:
        """The sieve of a node shape that has one constraint, such as `sh:pattern`, or else None.

        A sieve needs no graph, and is several times faster than `check`.
        """
        return self.rules[0].sieve if len(self.rules) == 1 and not self.path else None


class Constraints:
    """Compiles one shape's constraints, and collects them in `rules`.

    `blank` is the template for the shape's validation results: it has the shape and the path, but no
    component or value yet.
    """

    def __init__(
        self, shapes: Shapes, compile: Callable[[str], CompiledShape], blank: ValidationResult
    ) -> None:
        self._shapes = shapes
        self._compile = compile
        self._blank = blank
        self.rules: list[ConstraintCheck] = []

    def add(self, name: str, parameters: Terms) -> None:
        """Compile the constraint `sh:<name>` for each of its values, or raise `Unsupported`."""
        builders = {
            **dict.fromkeys(VALUE_CONSTRAINTS, self._form),
            **dict.fromkeys(("minCount", "maxCount"), self._count),
            **dict.fromkeys(("not", "node", "and", "or", "xone"), self._logic),
            **dict.fromkeys(("equals", "disjoint", "lessThan", "lessThanOrEquals"), self._pair),
            "hasValue": self._has_value,
            "uniqueLang": self._unique_language,
            "class": self._class,
            "closed": self._closed,
            "qualifiedValueShape": self._qualified,
            "property": self._property,
        }
        if name not in builders:
            raise Unsupported
        for parameter in parameters:
            self.rules += builders[name](name, parameter)

    def _result(self, name: str) -> ValidationResult:
        return self._blank._replace(component=name[0].upper() + name[1:])

    def _each_value(
        self, name: str, passes: Callable[[Nodes, str], object], by_value: bool
    ) -> ConstraintCheck:
        """Return a constraint that gives one result for each value that fails `passes`."""
        failed = self._result(name)

        def test(values: Terms, graph: Nodes, _: str) -> Sequence[ValidationResult]:
            return [failed._replace(value=value) for value in values if not passes(graph, value)]

        return ConstraintCheck(test, by_value)

    def _all_values(
        self, name: str, passes: Callable[[Terms, Nodes], bool], by_value: bool = True
    ) -> ConstraintCheck:
        """Return a constraint that gives a single result if the values, taken together, fail `passes`."""
        failed = (self._result(name),)
        return ConstraintCheck(lambda values, graph, _: () if passes(values, graph) else failed, by_value)

    def _form(self, name: str, parameter: str) -> list[ConstraintCheck]:
        """Compile a constraint that needs only the value itself, such as `sh:datatype` or `sh:pattern`."""
        return self._by_form(name, sieve_for(self._shapes, self._blank.shape, name, parameter))

    def _by_form(self, name: str, sieve: Sieve) -> list[ConstraintCheck]:
        """Return a list of one constraint, which tests the values with `sieve` and needs no graph."""
        failed = self._result(name)

        def test(values: Terms, *_: object) -> Sequence[ValidationResult]:
            wrong = values and sieve(values)
            return [failed._replace(value=value) for value in wrong] if wrong else ()

        return [ConstraintCheck(test, True, partial(suspects.with_bad_value, sieve), sieve=sieve)]

    def _count(self, name: str, parameter: str) -> list[ConstraintCheck]:
        limit = count(parameter)
        allowed = limit.__le__ if name == "minCount" else limit.__ge__
        search = partial(suspects.with_fewer if name == "minCount" else suspects.with_more, limit)
        return [self._all_values(name, lambda values, _: allowed(len(values)))._replace(suspects=search)]

    def _has_value(self, name: str, wanted: str) -> list[ConstraintCheck]:
        return [self._all_values(name, lambda values, _: wanted in values)]

    def _unique_language(self, name: str, parameter: str) -> list[ConstraintCheck]:
        failed = self._result(name)

        def test(values: Terms, *_: object) -> Sequence[ValidationResult]:
            return [failed for tag, uses in Counter(map(language_of, values)).items() if tag and uses > 1]

        return [ConstraintCheck(test, True)] if flag(parameter) else []

    def _class(self, name: str, wanted: str) -> list[ConstraintCheck]:
        def passes(graph: Nodes, value: str) -> bool:
            return wanted in graph.get(value, NOTHING).get(TYPE, ()) or wanted in classes_of(graph, value)

        return [self._each_value(name, passes, False)]

    def _logic(self, name: str, parameter: str) -> list[ConstraintCheck]:
        """Compile `sh:not`, `sh:node`, `sh:and`, `sh:or` or `sh:xone`."""
        shapes = [parameter] if name in ("not", "node") else members(self._shapes, parameter)
        inner = [self._compile(shape) for shape in shapes]
        if len(set(shapes)) < len(shapes) or (name == "node" and inner[0].path):
            raise Unsupported
        sieves = [shape.sieve for shape in inner if shape.sieve]
        if name != "xone" and len(sieves) == len(inner):
            return self._by_form(name, combined(name, sieves))
        enough = {"not": {0}, "or": range(1, len(inner) + 1), "xone": {1}}.get(name, {len(inner)})

        def passes(graph: Nodes, value: str) -> bool:
            return sum([not shape.check(graph, value) for shape in inner]) in enough

        return [self._each_value(name, passes, all(shape.by_value and not shape.path for shape in inner))]

    def _qualified(self, _: str, parameter: str) -> list[ConstraintCheck]:
        inner = self._compile(parameter)
        sieve = inner.sieve

        def rule(name: str, limit: int) -> ConstraintCheck:
            at_least = name == "qualifiedMinCount"
            needed = limit if at_least else limit + 1

            def passes(values: Terms, graph: Nodes) -> bool:
                if sieve:
                    return (len(values) - len(sieve(values)) >= needed) == at_least
                conforming = (value for value in values if not inner.check(graph, value))
                return (len(list(islice(conforming, needed))) == needed) == at_least

            check = self._all_values(name, passes, inner.by_value and not inner.path)
            if sieve and at_least and limit == 1:
                return check._replace(suspects=partial(suspects.without_good_value, sieve))
            return check

        names = ("qualifiedMinCount", "qualifiedMaxCount")
        rules = [
            rule(name, count(limit)) for name in names for limit in self._shapes.get(self._blank.shape, name)
        ]
        if not rules:
            raise Unsupported
        return rules

    def _pair(self, name: str, other: str) -> list[ConstraintCheck]:
        """Compile a constraint that compares the values with the property `other`, as `sh:equals` does."""
        if other[0] != "<":
            raise Unsupported
        failed = self._result(name)
        compare = operator.lt if name == "lessThan" else operator.le

        def test(values: Terms, others: Terms) -> tuple[ValidationResult, ...]:
            if name == "equals":
                wrong = [value for value in (*values, *others) if value not in values or value not in others]
            elif name == "disjoint":
                wrong = [value for value in values if value in others]
            else:
                wrong = [
                    one
                    for one in values
                    for two in others
                    if not in_order(compare, quantity(one), quantity(two))
                ]
            return tuple(failed._replace(value=value) for value in wrong) if wrong else ()

        def in_graph(values: Terms, graph: Nodes, focus: str) -> Sequence[ValidationResult]:
            return test(values, graph.get(focus, NOTHING).get(other, ()))

        search = partial(suspects.out_of_order, compare) if name.startswith("lessThan") else None
        return [ConstraintCheck(in_graph, False, search, against=(other, test))]

    def _closed(self, name: str, parameter: str) -> list[ConstraintCheck]:
        shapes, shape, failed = self._shapes, self._blank.shape, self._result(name)
        allowed = {path for inner in shapes.get(shape, "property") for path in shapes.get(inner, "path")}
        allowed.update(
            term for head in shapes.get(shape, "ignoredProperties") for term in members(shapes, head)
        )

        def test(values: Terms, graph: Nodes, _: str) -> Sequence[ValidationResult]:
            said = (statement for node in values for statement in graph.get(node, NOTHING).items())
            return [
                failed._replace(path=path, value=value)
                for path, found in said
                if path not in allowed
                for value in found
                if (path, value) != _IMPLIED
            ]

        return [ConstraintCheck(test, False)] if flag(parameter) else []

    def _property(self, _: str, parameter: str) -> list[ConstraintCheck]:
        inner = self._compile(parameter)
        if inner.path is None:
            raise Unsupported

        def test(values: Terms, graph: Nodes, focus: str) -> Sequence[ValidationResult]:
            return [
                result if node == focus else result._replace(focus=result.focus or node)
                for node in values
                for result in inner.check(graph, node)
            ]

        return [ConstraintCheck(test, False)]
