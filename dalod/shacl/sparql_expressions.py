"""Translate the expressions of a shape's SPARQL query, so that Oxigraph can apply them to terms' codes.

Oxigraph itself decides only whether codes are bound or the same. Every other expression becomes a call of a
Python function, in which rdflib evaluates it. So comparisons, arithmetic and regular expressions give what
they give in pySHACL.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from functools import lru_cache
from typing import Any

import pyoxigraph
from pyparsing import ParseResults
from rdflib import BNode, Literal, URIRef, Variable
from rdflib.plugins.sparql.aggregates import Aggregator
from rdflib.plugins.sparql.operators import EBV
from rdflib.plugins.sparql.parserutils import CompValue, Expr
from rdflib.plugins.sparql.sparql import FrozenBindings, Prologue, QueryContext, SPARQLError
from rdflib.term import Node

from dalod.core.rdflib_terms import from_node, to_node
from dalod.shacl.literals import Unsupported
from dalod.shacl.queries import parts_of
from dalod.shacl.stored_graph import LITERAL_START, code_node, decode, encode

Expression = Any
"""An expression in rdflib's algebra: an `Expr`, a variable or a constant."""
PatternTranslator = Callable[[CompValue], str]
"""A function that translates the pattern of an EXISTS or NOT EXISTS."""

EXISTS = {"Builtin_EXISTS": "EXISTS", "Builtin_NOTEXISTS": "NOT EXISTS"}
_UNREPEATABLE = {"Builtin_RAND", "Builtin_NOW", "Builtin_UUID", "Builtin_STRUUID", "Builtin_BNODE"}
_UNBOUND = "t:"
_TRUE, _FALSE = (encode(from_node(Literal(flag))) for flag in (True, False))
_REMEMBERED = 1 << 12


class Expressions:
    """Translates the terms and expressions of one query, and collects the functions that they call."""

    def __init__(self, prologue: Prologue) -> None:
        self.functions: dict[pyoxigraph.NamedNode, Callable[..., Any]] = {}
        self.failed = False
        """Whether a function has raised an exception, which Oxigraph would take for an unbound value."""
        self._names: dict[Node, str] = {}
        self._context = QueryContext(initBindings={})
        self._context.prologue = prologue

    def term(self, node: Node) -> str:
        """Return the code of a constant, or the new name of a variable or of a pattern's blank node."""
        if isinstance(node, Variable | BNode):
            return self._names.setdefault(node, f"?v{len(self._names)}")
        return encode(from_node(node))

    def new_variable(self) -> Variable:
        """Return a variable that the query does not use."""
        variable = Variable(f"-{len(self._names)}")
        self.term(variable)
        return variable

    def condition(self, expression: Expression, patterns: PatternTranslator) -> str:
        """Translate an expression into a condition for FILTER."""
        if exact := self._on_codes(expression, patterns):
            return exact
        call = self._evaluated(expression, patterns, lambda node: pyoxigraph.Literal(EBV(node)))
        if name_of(expression) != "RelationalExpression" or expression.op not in ("=", "!="):
            return call
        sides = [expression.expr, expression.other]
        of_texts = all(name_of(side) == "Builtin_STR" for side in sides)
        sides = [side.arg for side in sides] if of_texts else sides
        if not all(isinstance(side, Variable | URIRef) for side in sides):
            return call
        left, right = map(self.term, sides)
        same = f"sameTerm({left}, {right})"
        # Only two literals can be equal without being the same term, and only they can be NaN.
        literals = " && ".join(f'STRSTARTS(STR({side}), "{LITERAL_START}")' for side in (left, right))
        return f"IF({'!' + same if of_texts else literals}, {call}, {'!' * (expression.op == '!=')}{same})"

    def value(self, expression: Expression, patterns: PatternTranslator) -> str:
        """Translate an expression into one whose result is the code of the first one's result."""
        if isinstance(expression, Node):
            return self.term(expression)
        return self._evaluated(expression, patterns, _code_of)

    def key(self, expression: Expression, patterns: PatternTranslator) -> str:
        """Translate an expression into one whose result is the same for all values that `=` finds equal."""
        return self._evaluated(expression, patterns, _key_of)

    def aggregate(self, aggregate: CompValue, variable: Variable | None) -> str:
        """Translate an aggregate, such as COUNT or MAX, of the values of `variable`. None stands for `*`."""
        argument = "*" if variable is None else self.term(variable)
        if aggregate.name == "Aggregate_Count":
            count = self._function(lambda number: _code_of(Literal(int(number))))
            return f"{count}(COUNT({'DISTINCT ' * bool(aggregate.distinct)}{argument}))"
        of_variable = aggregate.clone()
        of_variable["vars"] = variable

        def combine(codes: str) -> pyoxigraph.NamedNode | None:
            aggregator = Aggregator([of_variable])
            for code in codes.split():
                aggregator.update(self._bindings({variable: code}))
            result = aggregator.get_bindings().get(aggregate.res)
            return None if result is None else _code_of(result)

        return f"{self._function(combine)}(GROUP_CONCAT(STR(COALESCE({argument}, <{_UNBOUND}>))))"

    def _on_codes(self, expression: Expression, patterns: PatternTranslator) -> str:
        """Translate BOUND, EXISTS, sameTerm or the negation of one. Return '' for any other expression."""
        name = name_of(expression)
        if name == "TrueFilter":
            return "true"
        if name == "Builtin_BOUND":
            return f"BOUND({self.term(expression.arg)})"
        sides = (expression.arg1, expression.arg2) if name == "Builtin_sameTerm" else ()
        if sides and all(isinstance(side, Variable | URIRef) for side in sides):
            return f"sameTerm({', '.join(map(self.term, sides))})"
        if name in EXISTS:
            return f"{EXISTS[name]} {{ {patterns(expression.graph)} }}"
        if name == "UnaryNot" and (inner := self._on_codes(expression.expr, patterns)):
            return f"!({inner})"
        return ""

    def _evaluated(
        self, expression: Expression, patterns: PatternTranslator, convert: Callable[[Any], Any]
    ) -> str:
        """Return the call of a function that evaluates `expression`, and gives the result to `convert`."""
        arguments: dict[Variable, str] = {}

        def copied(part: Any) -> Any:
            """Return a copy of a part of the expression with a new variable for each EXISTS."""
            name = name_of(part)
            if name in _UNREPEATABLE or (name and not isinstance(part, Expr)):
                raise Unsupported
            if name in EXISTS:
                found = self.new_variable()
                arguments[found] = f"IF({self._on_codes(part, patterns)}, {_TRUE}, {_FALSE})"
                return found
            if isinstance(part, Variable):
                arguments[part] = f"COALESCE({self.term(part)}, <{_UNBOUND}>)"
            if name:
                operator = getattr(part._evalfn, "__func__", None)
                return Expr(name, operator, **{key: copied(inner) for key, inner in part.items()})
            return list(map(copied, part)) if isinstance(part, list | ParseResults) else part

        expression = copied(expression)

        def evaluate(*codes: str) -> Any:
            bindings = self._bindings(dict(zip(arguments, codes, strict=True)))
            if isinstance(expression, Expr):
                result = expression.eval(bindings)
            else:
                result = bindings.get(expression) if isinstance(expression, Variable) else expression
            try:
                return None if result is None or isinstance(result, SPARQLError) else convert(result)
            except SPARQLError:
                return None

        return f"{self._function(evaluate)}({', '.join(arguments.values())})"

    def _bindings(self, codes: dict[Any, str]) -> FrozenBindings:
        nodes = {variable: to_node(decode(code)) for variable, code in codes.items() if code != _UNBOUND}
        return FrozenBindings(self._context, nodes)

    def _function(self, compute: Callable[..., Any]) -> str:
        """Add `compute` to `functions`, and return its IRI. It gets the text of each argument."""
        remembering = lru_cache(_REMEMBERED)(compute)

        def call(*arguments: pyoxigraph.NamedNode | pyoxigraph.Literal) -> Any:
            try:
                return remembering(*[argument.value for argument in arguments])
            # rdflib raises errors of many classes, such as `re.error` for a faulty pattern.
            except Exception:
                self.failed = True
                return None

        name = pyoxigraph.NamedNode(f"f:{len(self.functions)}")
        self.functions[name] = call
        return str(name)


def name_of(part: object) -> str:
    """Return the name of a part of rdflib's algebra, such as `Filter`, or '' for a term."""
    return part.name if isinstance(part, CompValue) else ""


def conjuncts(expression: Expression) -> Iterator[Expression]:
    """Yield the expressions that `expression` joins with `&&`, or `expression` itself if it has no `&&`."""
    if name_of(expression) == "ConditionalAndExpression":
        for part in (expression.expr, *(expression.other or ())):
            yield from conjuncts(part)
    else:
        yield expression


def variables_in(part: object) -> frozenset[Node]:
    """Return every variable that occurs anywhere in an expression or a pattern."""
    return frozenset(each for each in parts_of(part) if isinstance(each, Variable))


def _code_of(node: Node) -> pyoxigraph.NamedNode:
    if not isinstance(node, Node):
        raise Unsupported
    return code_node(from_node(node))


def _key_of(node: Node) -> pyoxigraph.Literal:
    """Return a hash of a term's value, so that equal values such as 1 and 1.0 have the same key."""
    value = node.value if isinstance(node, Literal) and node.value is not None else str(node)
    # An XML literal's value is a DOM, which is hashed by its identity.
    is_hashed_by_value = isinstance(value, Hashable) and type(value).__hash__ is not object.__hash__
    return pyoxigraph.Literal(hash(value) if is_hashed_by_value else 0)
