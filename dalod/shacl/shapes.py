"""The data classes for a run's SHACL shapes and for their validation results."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from dalod.core.item import TYPE
from dalod.core.labels import from_literals
from dalod.core.messages import Text
from dalod.core.terms import PREFIXES, Nodes, iri

_SH = "<" + PREFIXES["sh"]
CLASSES = {iri("rdfs:Class"), iri("owl:Class")}
_FIRST, _REST, _NIL = iri("rdf:first"), iri("rdf:rest"), iri("rdf:nil")
TARGETS = ("targetClass", "targetNode", "targetSubjectsOf", "targetObjectsOf", "target")


class ValidationResult(NamedTuple):
    """One failure of a SHACL constraint, reported by the compiled checks or by pySHACL.

    `focus` is the focus node, or '' if that is the record's item. `path` is the property path as Turtle
    text.
    """

    shape: str
    component: str
    """The kind of constraint that failed: a name such as `MinCount`, or a custom component's term."""
    path: str = ""
    value: str = ""
    focus: str = ""
    constraint: str = ""
    """The node of the `sh:sparql` constraint that failed, or '' for any other kind of constraint."""
    message: Text | None = None
    """A SPARQL constraint's message, before its variables are filled in."""
    variables: tuple[tuple[str, str], ...] = ()
    """The name and RDF term of each variable that a SPARQL constraint bound.

    A possibly private term is ''.
    """
    items: tuple[str, ...] | None = None
    """The terms in this result that are items' IRIs, and so are safe to show.

    It is None unless the shape ran on the graph of all records, and that graph had private values.
    """


Results = tuple[ValidationResult, ...]
"""The validation results of one record."""


@dataclass
class Shapes:
    """The merged graph of all shapes files, and which file each targeted shape is from."""

    nodes: Nodes = field(default_factory=dict)
    targeted: dict[str, list[str]] = field(default_factory=dict)
    """For each file, its shapes that have a target."""
    asked: dict[str, list[str]] = field(default_factory=dict)
    """The targeted shapes of each file that the user named.

    At least one for each file must apply to a node.
    """

    def get(self, shape: str, name: str) -> tuple[str, ...]:
        """Return a shape's values of the SHACL property `name`, such as `minCount`."""
        return self.nodes.get(shape, {}).get(f"{_SH}{name}>", ())

    def parameters(self, shape: str) -> dict[str, tuple[str, ...]]:
        """Return all SHACL properties of a shape, by their names without `sh:`."""
        about = self.nodes.get(shape, {})
        return {name[len(_SH) : -1]: values for name, values in about.items() if name.startswith(_SH)}

    def members(self, head: str) -> list[str] | None:
        """Return the members of an RDF list, or None if `head` starts no well-formed list."""
        found: dict[str, str] = {}
        while head != _NIL:
            cell = self.nodes.get(head, {})
            if head in found or len(cell.get(_FIRST, ())) != 1 or len(cell.get(_REST, ())) != 1:
                return None
            found[head], head = cell[_FIRST][0], cell[_REST][0]
        return list(found.values())

    def text(self, shape: str, name: str) -> Text | None:
        """Return a shape's `sh:message` or `sh:name` in all its languages, or None if it has none."""
        return from_literals(self.get(shape, name))

    def all_targeted(self) -> list[str]:
        """Return the shapes that have a target, from all files."""
        return list(dict.fromkeys(shape for shapes in self.targeted.values() for shape in shapes))

    def only(self, kept: Collection[str]) -> Nodes:
        """Return a copy of the shapes graph in which only the `kept` shapes have targets.

        The other shapes stay in the graph, so that the kept shapes can still refer to them.
        """
        nodes = dict(self.nodes)
        dropped = {f"{_SH}{name}>" for name in TARGETS}
        for shape in set(self.all_targeted()).difference(kept):
            nodes[shape] = {name: values for name, values in nodes[shape].items() if name not in dropped}
            nodes[shape][TYPE] = tuple(term for term in nodes[shape].get(TYPE, ()) if term not in CLASSES)
        return nodes

    def reachable(self, shape: str) -> Iterator[str]:
        """Yield a shape and every term that can be reached from it in the shapes graph."""
        seen = {shape}
        waiting = [shape]
        for term in waiting:
            yield term
            found = {value for values in self.nodes.get(term, {}).values() for value in values} - seen
            seen |= found
            waiting += found
