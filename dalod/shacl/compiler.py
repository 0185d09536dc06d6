"""Compile SHACL Core shapes into direct checks on a record's graph."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import compress

from dalod.core.graphs import Graphs, Terms, is_constant, union
from dalod.core.terms import Nodes
from dalod.shacl.constraints import NOTHING, Check, CompiledShape, ConstraintCheck, Constraints
from dalod.shacl.literals import Unsupported, flag, members
from dalod.shacl.paths import PropertyPath, as_turtle, direct_properties, follow, goes_backwards, parse_path
from dalod.shacl.scope import custom_parameters
from dalod.shacl.shapes import TARGETS, Results, Shapes, ValidationResult
from dalod.shacl.suspects import TermColumn

ShapeCheck = Callable[[Graphs], list[Sequence[Results]]]
"""A function that validates all records of a batch against one shape.

It returns a list of columns. Each column has a tuple of validation results for each record.
"""
BatchTest = Callable[[Graphs], set[int]]
"""A function that returns the rows of a batch whose items do not conform to one shape."""

_NOT_CONSTRAINTS = {
    *TARGETS,
    "path",
    "message",
    "severity",
    "name",
    "description",
    "order",
    "group",
    "defaultValue",
}
_NOT_CONSTRAINTS |= {"deactivated", "flags", "ignoredProperties", "qualifiedMinCount", "qualifiedMaxCount"}
_REPEATABLE = {"class", "node", "property", "not", "and", "or", "xone", "hasValue", "equals", "disjoint"}
_REPEATABLE |= {"lessThan", "lessThanOrEquals", *TARGETS, "message", "name", "description"}
_NEED_PATH = {"minCount", "maxCount", "uniqueLang", "lessThan", "lessThanOrEquals", "qualifiedValueShape"}
_NEED_SHAPE = {"qualifiedMinCount", "qualifiedMaxCount"}
_MAX_DEPTH = 6


class Compiler:
    """Compiles SHACL shapes into Python functions.

    Its methods raise `Unsupported` for a shape that they cannot check exactly as pySHACL does.
    """

    def __init__(self, shapes: Shapes) -> None:
        self._shapes = shapes
        self._custom = custom_parameters(shapes)
        self._enclosing: list[str] = []

    def compile(self, shape: str, without: str = "") -> CompiledShape:
        """Compile a shape into a check of one focus node, leaving out the parameter named `without`."""
        parameters = self._shapes.parameters(shape)
        path = parse_path(self._shapes, parameters["path"][0]) if "path" in parameters else None
        if not self._is_supported(shape, parameters, path):
            raise Unsupported
        constraints = Constraints(
            self._shapes, self.compile, ValidationResult(shape, "", as_turtle(path) if path else "")
        )
        self._enclosing.append(shape)
        try:
            if not self._is_deactivated(shape):
                for name in sorted(parameters.keys() - _NOT_CONSTRAINTS - {without}):
                    constraints.add(name, parameters[name])
        finally:
            self._enclosing.pop()
        tests = [rule.test for rule in constraints.rules]

        def check(graph: Nodes, focus: str) -> Sequence[ValidationResult]:
            if isinstance(path, str):
                values = graph.get(focus, NOTHING).get(path, ())
            else:
                values = follow(path, graph, (focus,)) if path else (focus,)
            if len(tests) == 1:
                return tests[0](values, graph, focus)
            return [result for test in tests for result in test(values, graph, focus)]

        return CompiledShape(check, constraints.rules, path)

    def compile_for_items(self, shape: str) -> ShapeCheck:
        """Compile a shape that targets items into a function that validates a whole batch.

        The function gives the same results as the check from `compile`, but tests each distinct value of a
        property only once for each batch.
        """
        parts = [self.compile(shape)]
        if parts[0].rules and "or" in self._shapes.parameters(shape) and (failing := self._by_columns(shape)):
            return partial(_check_failures, failing, parts[0].check)
        if parts[0].path is None and not self._is_deactivated(shape):
            parts = [
                self.compile(shape, without="property"),
                *map(self.compile, self._shapes.get(shape, "property")),
            ]
        by_path: dict[Terms, list[ConstraintCheck]] = {}
        of_item: list[ConstraintCheck] = []
        others = []
        for part in parts:
            predicates = direct_properties(part.path)
            if predicates and all(rule.by_value or rule.against for rule in part.rules):
                by_path.setdefault(predicates, []).extend(part.rules)
            elif part.path is None and all(rule.sieve for rule in part.rules):
                of_item += part.rules
            elif part.rules:
                others.append(part.check)

        def check(graphs: Graphs) -> list[Sequence[Results]]:
            found: list[Sequence[Results]] = [_judge([list(zip(graphs.items))], of_item)] if of_item else []
            for predicates, rules in by_path.items():
                columns = [graphs.column(name) for name in predicates]
                found.append(_judge(columns, [rule for rule in rules if rule.by_value]))
                found += _compare(columns, rules, graphs)
            found += (list(map(tuple, map(other, graphs.each, graphs.items))) for other in others)
            return list(filter(any, found))

        return check

    def _by_columns(self, shape: str) -> BatchTest | None:
        """Return a function that tells from a batch's columns alone which items fail `shape`.

        The shape must test the values of the item's own properties, or combine such shapes with `sh:or` or
        `sh:and`. That is how SHACL writes a condition, such as "a text needs a language". For any other
        shape, return None.
        """
        compiled = self.compile(shape)
        if predicates := direct_properties(compiled.path):
            return partial(_failing_rules, predicates, compiled.rules) if compiled.by_value else None
        names = list(self._shapes.parameters(shape).keys() - _NOT_CONSTRAINTS)
        if compiled.path or len(compiled.rules) != 1 or names not in (["or"], ["and"]):
            return None
        inner = members(self._shapes, self._shapes.get(shape, names[0])[0])
        tests = list(filter(None, map(self._by_columns, inner)))
        if not inner or len(tests) < len(inner):
            return None
        if names == ["or"]:
            return partial(_failing_all, tests)
        return lambda graphs: set[int]().union(*(test(graphs) for test in tests))

    def _is_deactivated(self, shape: str) -> bool:
        return any(map(flag, self._shapes.get(shape, "deactivated")))

    def _is_supported(
        self, shape: str, parameters: dict[str, tuple[str, ...]], path: PropertyPath | None
    ) -> bool:
        return (
            shape in self._shapes.nodes
            and shape not in self._enclosing
            and len(self._enclosing) <= _MAX_DEPTH
            and all(len(values) == 1 or name in _REPEATABLE for name, values in parameters.items())
            and (not goes_backwards(path) if path else _NEED_PATH.isdisjoint(parameters))
            and self._custom.isdisjoint(self._shapes.nodes[shape])
            and ("qualifiedValueShape" in parameters or _NEED_SHAPE.isdisjoint(parameters))
        )


def _failing_rules(predicates: Terms, rules: list[ConstraintCheck], graphs: Graphs) -> set[int]:
    """Return the rows of a batch whose values of all `predicates` together fail one of `rules`."""
    results = _judge([graphs.column(name) for name in predicates], rules)
    return set(compress(range(len(graphs)), results))


def _failing_all(tests: Sequence[BatchTest], graphs: Graphs) -> set[int]:
    """Return the rows of a batch that fail all of `tests`. No test runs once every row has passed one."""
    rows = set(range(len(graphs)))
    for test in tests:
        if rows:
            rows &= test(graphs)
    return rows


def _check_failures(failing: BatchTest, check: Check, graphs: Graphs) -> list[Sequence[Results]]:
    """Return a column of validation results, running `check` on only the items that `failing` finds."""
    found: list[Results] = [()] * len(graphs)
    for row in failing(graphs):
        found[row] = tuple(check(graphs.one(row), graphs.items[row]))
    return [found] if any(found) else []


def _judge(columns: Sequence[TermColumn], rules: list[ConstraintCheck]) -> Sequence[Results]:
    """Test each record's values in all `columns` together against `rules`, and return each record's results.

    Return an empty sequence if all records pass.
    """
    count = len(columns[0])
    if count > 1 and all(map(is_constant, columns)):
        return list(_judge([column[:1] for column in columns], rules)) * count
    found: list[Results] = []
    for rule in rules:
        if not (rows := rule.suspects(columns) if rule.suspects else range(count)):
            continue
        values = union(columns if len(rows) == count else [[each[row] for row in rows] for each in columns])
        failed = {terms: tuple(results) for terms in set(values) if (results := rule.test(terms, {}, ""))}
        if failed:
            found = found or [()] * count
            for row, terms in compress(zip(rows, values, strict=True), map(failed.__contains__, values)):
                found[row] += failed[terms]
    return found


def _compare(
    columns: Sequence[TermColumn], rules: list[ConstraintCheck], graphs: Graphs
) -> Iterator[list[Results]]:
    """Yield a column of results for each of `rules` that compares the values in `columns` with another property."""
    for rule in rules:
        if rule.against:
            other, test = rule.against
            values, others = union(columns), graphs.column(other)
            found: list[Results] = [()] * len(graphs)
            for row in rule.suspects([values, others]) if rule.suspects else range(len(graphs)):
                found[row] = test(values[row], others[row])
            yield found
