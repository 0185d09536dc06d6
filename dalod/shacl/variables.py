"""Have pySHACL report the variables of a SPARQL result, so that dalod can word the message.

Its own wording drops language tags, fails on a value with a backslash, repeats one result's message in
the next, and cannot leave private values out. It offers no hook, so two methods are wrapped. Outside
`reporting_variables`, they behave as ever.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from pyshacl.constraints.constraint_component import ConstraintComponent
from pyshacl.helper.sparql_query_helper import SPARQLQueryHelper
from rdflib import URIRef

VARIABLE = "urn:dalod:variable:"
"""With a variable's name, the property that gives its value in a result."""

_pending: ContextVar[dict[str, Any] | None] = ContextVar("pending", default=None)
_make_result: Any = ConstraintComponent.make_v_result
_bind_messages: Any = SPARQLQueryHelper.bind_messages


@contextmanager
def reporting_variables() -> Iterator[None]:
    token = _pending.set({})
    try:
        yield
    finally:
        _pending.reset(token)


def _remember(self: SPARQLQueryHelper, param_map: dict[str, Any] | None = None) -> None:
    """A constraint component calls this just before it makes each result."""
    if (pending := _pending.get()) is not None:
        pending.update(param_map or {})
    _bind_messages(self, param_map)


def _with_variables(*arguments: Any, **options: Any) -> Any:
    text, node, triples = _make_result(*arguments, **options)
    if (pending := _pending.get()) is not None:
        for part in options.get("bound_vars") or ():
            pending.update(part if isinstance(part, dict) else {})
        triples += [
            (node, URIRef(VARIABLE + name), term) for name, term in pending.items() if term is not None
        ]
        pending.clear()
    return text, node, triples


ConstraintComponent.make_v_result = _with_variables  # type: ignore[method-assign]
SPARQLQueryHelper.bind_messages = _remember  # type: ignore[method-assign]
