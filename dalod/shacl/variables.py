"""Have pySHACL report the variables of a SPARQL result, so that dalod can word the message.

pySHACL's own wording drops language tags, fails on a value with a backslash, repeats one result's message
in the next, and cannot leave private values out. pySHACL has no hook for this, but it asks the shapes graph
for its custom constraint components. So dalod's shapes graph hands out every SPARQL constraint that way, and
changes the objects that it hands out. No class of pySHACL is changed.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from types import SimpleNamespace
from typing import Any

from pyshacl import Shape, ShapesGraph
from pyshacl.constraints.sparql.sparql_based_constraints import SPARQLBasedConstraint
from rdflib import SH, URIRef
from rdflib.term import Node

VARIABLE = "urn:dalod:variable:"
"""The IRI prefix of the properties that give a SPARQL variable's value in a result. Its name follows."""
_SPARQL = SH.sparql


@dataclass(eq=False)
class _Component:
    """A custom constraint component for pySHACL that adds the SPARQL variables to each result."""

    parameters: Sequence[Any]
    make_constraint: Callable[[Shape], Any]

    def make_validator_for_shape(self, shape: Shape) -> Any:
        constraint = self.make_constraint(shape)
        make_result = constraint.make_v_result
        bound: dict[str, Node | None] = {}

        def with_variables(*arguments: Any, **options: Any) -> Any:
            text, result, triples = make_result(*arguments, **options)
            for part in options.get("bound_vars") or ():
                bound.update(part if isinstance(part, dict) else {})
            triples += [
                (result, URIRef(VARIABLE + name), term) for name, term in bound.items() if term is not None
            ]
            bound.clear()
            return text, result, triples

        constraint.make_v_result = with_variables
        # `sh:sparql` passes its variables as `bound_vars`. A user's component passes them to this method,
        # just before it makes each result.
        if not isinstance(constraint, SPARQLBasedConstraint):
            helper = constraint.query_helper
            helper.bind_messages = bound.update
            helper.pre_bind_variables = partial(_with_any_value, helper.pre_bind_variables)
        return constraint


def _with_any_value(pre_bind: Callable[..., Any], focus: Node, valuenode: Node, **options: Any) -> Any:
    """Call pySHACL's `pre_bind`, and also bind `$value` where pySHACL would not: to 0, false or ''."""
    bindings, text = pre_bind(focus, valuenode, **options)
    return bindings | {"value": valuenode}, text


class VariableReportingShapes(ShapesGraph):
    """A pySHACL shapes graph whose SPARQL constraints add their variables to each result, under `VARIABLE`."""

    def predicate_objects(self, s: Node) -> Iterator[tuple[Node, Node]]:
        """Yield a shape's properties except `sh:sparql`, which pySHACL would otherwise run a second time."""
        return (pair for pair in self.graph.predicate_objects(s) if pair[0] != _SPARQL)

    @cached_property
    def custom_constraints(self) -> list[_Component]:
        """The shapes' custom constraint components, plus one for `sh:sparql` if a shape uses it."""
        found = [
            _Component(each.parameters, each.make_validator_for_shape) for each in super().custom_constraints
        ]
        if (None, _SPARQL, None) in self.graph:
            parameter = SimpleNamespace(optional=False, path=lambda: _SPARQL)
            found.append(_Component([parameter], SPARQLBasedConstraint))
        return found
