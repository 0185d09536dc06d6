"""Compile SHACL Core shapes into direct checks on one record's graph."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from dalod.item import TYPE
from dalod.memo import Memo
from dalod.shacl.literals import VALUE_TESTS, Unsupported, count, flag, in_order, members, quantity
from dalod.shacl.paths import as_turtle, follow, goes_backwards, parse_path
from dalod.shacl.scope import classes_of, custom_parameters
from dalod.shacl.shapes import TARGETS, Result, Shapes
from dalod.terms import Description, Nodes, language_of

Check = Callable[[Nodes, str], Sequence[Result]]
"""Judges a focus node. A result's `focus` is '' where it is that node."""

_Terms = tuple[str, ...]
_Test = Callable[[_Terms, Nodes, str], Sequence[Result]]
"""Judges the value nodes, given the graph and the focus node."""

_PASSIVE = {*TARGETS, "path", "message", "severity", "name", "description", "order", "group", "defaultValue"}
_PASSIVE |= {"deactivated", "flags", "ignoredProperties", "qualifiedMinCount", "qualifiedMaxCount"}
_REPEATABLE = {"class", "node", "property", "not", "and", "or", "xone", "hasValue", "equals", "disjoint"}
_REPEATABLE |= {"lessThan", "lessThanOrEquals", *TARGETS, "message", "name", "description"}
_NEED_PATH = {"minCount", "maxCount", "uniqueLang", "lessThan", "lessThanOrEquals", "qualifiedValueShape"}
_MAX_DEPTH = 6
_NOTHING: Description = {}


class _Compiled(NamedTuple):
    check: Check
    tests: list[_Test]
    predicate: str
    """The path, if it is one property."""
    by_value: bool
    """Whether the value nodes alone decide, so that equal values give equal results."""
    has_path: bool


class Compiler:
    """Raises `Unsupported` for a shape that holds anything it cannot judge exactly as pySHACL does."""

    def __init__(self, shapes: Shapes) -> None:
        self._shapes = shapes
        self._custom = custom_parameters(shapes)
        self._trail: list[str] = []

    def compile(self, shape: str) -> Check:
        return self._shape(shape).check

    def _shape(self, shape: str) -> _Compiled:
        parameters = self._shapes.parameters(shape)
        if shape in self._trail or len(self._trail) > _MAX_DEPTH or shape not in self._shapes.nodes:
            raise Unsupported
        if any(len(values) > 1 and name not in _REPEATABLE for name, values in parameters.items()):
            raise Unsupported
        path = parse_path(self._shapes, parameters["path"][0]) if "path" in parameters else None
        if goes_backwards(path) if path else not _NEED_PATH.isdisjoint(parameters):
            raise Unsupported
        if not self._custom.isdisjoint(self._shapes.nodes[shape]):
            raise Unsupported
        if "qualifiedValueShape" not in parameters and parameters.keys() & {
            "qualifiedMinCount",
            "qualifiedMaxCount",
        }:
            raise Unsupported
        self._trail.append(shape)
        try:
            builder = _Builder(self._shapes, self._shape, Result(shape, "", as_turtle(path) if path else ""))
            if not any(map(flag, parameters.get("deactivated", ()))):
                builder.add_all({name: values for name, values in parameters.items() if name not in _PASSIVE})
        finally:
            self._trail.pop()
        tests = builder.tests

        def check(graph: Nodes, focus: str) -> Sequence[Result]:
            if isinstance(path, str):
                values = graph.get(focus, _NOTHING).get(path, ())
            else:
                values = follow(path, graph, (focus,)) if path else (focus,)
            if len(tests) == 1:
                return tests[0](values, graph, focus)
            return [result for test in tests for result in test(values, graph, focus)]

        return _Compiled(
            check, tests, path if isinstance(path, str) else "", builder.by_value, path is not None
        )


class _Builder:
    """Gathers one shape's constraints."""

    def __init__(self, shapes: Shapes, compile: Callable[[str], _Compiled], blank: Result) -> None:
        self._shapes = shapes
        self._compile = compile
        self._blank = blank
        self.tests: list[_Test] = []
        self.by_value = True

    def add_all(self, parameters: dict[str, _Terms]) -> None:
        builders = {
            **dict.fromkeys(VALUE_TESTS, self._form),
            **dict.fromkeys(("minCount", "maxCount"), self._count),
            **dict.fromkeys(("not", "node", "and", "or", "xone"), self._logic),
            **dict.fromkeys(("equals", "disjoint", "lessThan", "lessThanOrEquals"), self._pair),
            "hasValue": self._has_value,
            "uniqueLang": self._unique_language,
            "class": self._class,
            "closed": self._closed,
            "qualifiedValueShape": self._qualified,
        }
        for name, values in parameters.items():
            if name == "property":
                self._properties(values)
            elif name in builders:
                for value in values:
                    builders[name](name, value)
            else:
                raise Unsupported

    def _result(self, name: str) -> Result:
        return self._blank._replace(component=name[0].upper() + name[1:])

    def _each_value(self, name: str, passes: Callable[[Nodes, str], object]) -> None:
        failed = self._result(name)
        self.tests.append(
            lambda values, graph, _: [
                failed._replace(value=value) for value in values if not passes(graph, value)
            ]
        )

    def _all_values(self, name: str, passes: Callable[[_Terms, Nodes], bool]) -> None:
        failed = (self._result(name),)
        self.tests.append(lambda values, graph, _: () if passes(values, graph) else failed)

    def _form(self, name: str, parameter: str) -> None:
        passes = VALUE_TESTS[name](self._shapes, self._blank.shape, parameter)
        failed = self._result(name)

        def test(values: _Terms, graph: Nodes, focus: str) -> Sequence[Result]:
            if all(map(passes, values)):
                return ()
            return [failed._replace(value=value) for value in values if not passes(value)]

        self.tests.append(test)

    def _count(self, name: str, parameter: str) -> None:
        limit, failed = count(parameter), (self._result(name),)
        if name == "minCount":
            self.tests.append(lambda values, graph, _: failed if len(values) < limit else ())
        else:
            self.tests.append(lambda values, graph, _: failed if len(values) > limit else ())

    def _has_value(self, name: str, wanted: str) -> None:
        self._all_values(name, lambda values, _: wanted in values)

    def _unique_language(self, name: str, parameter: str) -> None:
        failed = self._result(name)
        if flag(parameter):
            self.tests.append(
                lambda values, *_: [
                    failed for tag, uses in Counter(map(language_of, values)).items() if tag and uses > 1
                ]
            )

    def _class(self, name: str, wanted: str) -> None:
        self.by_value = False
        self._each_value(
            name,
            lambda graph, value: (
                wanted in graph.get(value, _NOTHING).get(TYPE, ()) or wanted in classes_of(graph, value)
            ),
        )

    def _inner(self, shape: str) -> Check:
        inner = self._compile(shape)
        self.by_value = self.by_value and inner.by_value and not inner.has_path
        return inner.check

    def _logic(self, name: str, parameter: str) -> None:
        shapes = [parameter] if name in ("not", "node") else members(self._shapes, parameter)
        if len(set(shapes)) < len(shapes) or (name == "node" and self._shapes.get(parameter, "path")):
            raise Unsupported
        checks = [self._inner(shape) for shape in shapes]
        enough = {"not": {0}, "or": range(1, len(checks) + 1), "xone": {1}}.get(name, {len(checks)})
        self._each_value(
            name, lambda graph, value: sum([not check(graph, value) for check in checks]) in enough
        )

    def _qualified(self, _: str, shape: str) -> None:
        check = self._inner(shape)
        limits = {
            name: self._shapes.get(self._blank.shape, name)
            for name in ("qualifiedMinCount", "qualifiedMaxCount")
        }
        if not any(limits.values()):
            raise Unsupported

        def add(name: str, limit: int) -> None:
            compare = operator.ge if name == "qualifiedMinCount" else operator.le
            self._all_values(
                name, lambda values, graph: compare(sum([not check(graph, value) for value in values]), limit)
            )

        for name, given in limits.items():
            for limit in given:
                add(name, count(limit))

    def _pair(self, name: str, other: str) -> None:
        if other[0] != "<":
            raise Unsupported
        self.by_value = False
        failed = self._result(name)
        compare = operator.lt if name == "lessThan" else operator.le
        number = Memo(quantity)

        def test(values: _Terms, graph: Nodes, focus: str) -> Sequence[Result]:
            others = graph.get(focus, _NOTHING).get(other, ())
            if name == "equals":
                wrong = [value for value in (*values, *others) if value not in values or value not in others]
            elif name == "disjoint":
                wrong = [value for value in values if value in others]
            else:
                wrong = [
                    value
                    for value in values
                    for then in others
                    if not in_order(compare, number[value], number[then])
                ]
            return [failed._replace(value=value) for value in wrong] if wrong else ()

        self.tests.append(test)

    def _closed(self, name: str, parameter: str) -> None:
        shapes, shape = self._shapes, self._blank.shape
        if not flag(parameter):
            return
        self.by_value = False
        failed = self._result(name)
        allowed = {path for inner in shapes.get(shape, "property") for path in shapes.get(inner, "path")}
        allowed.update(
            term for head in shapes.get(shape, "ignoredProperties") for term in members(shapes, head)
        )
        self.tests.append(
            lambda values, graph, _: [
                failed._replace(path=predicate, value=value)
                for node in values
                for predicate, found in graph.get(node, _NOTHING).items()
                if predicate not in allowed
                for value in found
            ]
        )

    def _properties(self, shapes: _Terms) -> None:
        """The hot loop. Shapes on one property that look at values alone cost one cached look-up together."""
        self.by_value = False
        by_predicate: dict[str, list[_Test]] = {}
        others: list[Check] = []
        for inner in map(self._compile, shapes):
            if not inner.has_path:
                raise Unsupported
            if inner.by_value and inner.predicate:
                by_predicate.setdefault(inner.predicate, []).extend(inner.tests)
            else:
                others.append(inner.check)
        cached = [(predicate, _cached(tests)) for predicate, tests in by_predicate.items()]

        def test(values: _Terms, graph: Nodes, focus: str) -> Sequence[Result]:
            results: list[Result] = []
            for node in values:
                about = graph.get(node, _NOTHING).get
                found = [result for predicate, judge in cached for result in judge[about(predicate, ())]]
                for check in others:
                    found += check(graph, node)
                results += (
                    found
                    if node == focus
                    else [result._replace(focus=result.focus or node) for result in found]
                )
            return results

        self.tests.append(test)


def _cached(tests: list[_Test]) -> Memo[_Terms, tuple[Result, ...]]:
    no_graph: Nodes = {}

    def judge(values: _Terms) -> tuple[Result, ...]:
        results: tuple[Result, ...] = ()
        for test in tests:
            if found := test(values, no_graph, ""):
                results += tuple(found)
        return results

    return Memo(judge)
