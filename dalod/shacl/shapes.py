"""The shapes of a run, loaded from their files as plain data."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from dalod import bundled
from dalod.item import TYPE
from dalod.model import Position, ShapesError, SourceError, Text
from dalod.read.triples import parse_file
from dalod.terms import PREFIXES, Nodes, iri, language_of, text_of

SHAPES_NAMESPACE = "https://w3id.org/dalod/shapes/"

_SH = "<" + PREFIXES["sh"]
_CLASSES = {iri("rdfs:Class"), iri("owl:Class")}
_SHAPE_CLASSES = {iri("sh:NodeShape"), iri("sh:PropertyShape")}
_FIRST, _REST, _NIL = iri("rdf:first"), iri("rdf:rest"), iri("rdf:nil")
TARGETS = ("targetClass", "targetNode", "targetSubjectsOf", "targetObjectsOf", "target")


class Result(NamedTuple):
    """A failed constraint, from either engine. `focus` is '' for the item itself, and `path` is Turtle."""

    shape: str
    component: str
    """Such as `MinCount` for SHACL's own, and otherwise the component's term."""
    path: str = ""
    value: str = ""
    focus: str = ""
    constraint: str = ""
    """A SPARQL constraint's node."""
    message: Text | None = None
    """A SPARQL constraint's message with its variables filled in."""


@dataclass
class Shapes:
    nodes: Nodes = field(default_factory=dict)
    targeted: dict[str, list[str]] = field(default_factory=dict)
    """For each file, by the name it was asked for, its shapes that have a target."""

    def get(self, shape: str, name: str) -> tuple[str, ...]:
        """The values of `sh:name`."""
        return self.nodes.get(shape, {}).get(f"{_SH}{name}>", ())

    def parameters(self, shape: str) -> dict[str, tuple[str, ...]]:
        about = self.nodes.get(shape, {})
        return {name[len(_SH) : -1]: values for name, values in about.items() if name.startswith(_SH)}

    def members(self, head: str) -> list[str] | None:
        """The members of an RDF list, or None if `head` starts none."""
        found: dict[str, str] = {}
        while head != _NIL:
            cell = self.nodes.get(head, {})
            if head in found or len(cell.get(_FIRST, ())) != 1 or len(cell.get(_REST, ())) != 1:
                return None
            found[head], head = cell[_FIRST][0], cell[_REST][0]
        return list(found.values())

    def text(self, shape: str, name: str) -> Text | None:
        return in_both_languages(self.get(shape, name))

    def all_targeted(self) -> list[str]:
        return list(dict.fromkeys(shape for shapes in self.targeted.values() for shape in shapes))

    def only(self, kept: Collection[str]) -> Nodes:
        """The shapes graph in which no other shape has a target. The others can still be referred to."""
        nodes = dict(self.nodes)
        dropped = {f"{_SH}{name}>" for name in TARGETS}
        for shape in set(self.all_targeted()).difference(kept):
            nodes[shape] = {name: values for name, values in nodes[shape].items() if name not in dropped}
            nodes[shape][TYPE] = tuple(term for term in nodes[shape].get(TYPE, ()) if term not in _CLASSES)
        return nodes

    def reachable(self, shape: str) -> Iterator[str]:
        """Every term that a shape leads to."""
        seen = {shape}
        waiting = [shape]
        for term in waiting:
            yield term
            found = {value for values in self.nodes.get(term, {}).values() for value in values} - seen
            seen |= found
            waiting += found


def in_both_languages(terms: Sequence[str]) -> Text | None:
    if not terms:
        return None
    by_language = {language_of(term).partition("-")[0]: text_of(term) for term in sorted(terms, reverse=True)}
    other = by_language.get("", by_language.get("en", text_of(min(terms))))
    return Text(by_language.get("en", other), by_language.get("zh", other))


def load_shapes(names: Sequence[str]) -> Shapes:
    """Bundled names or paths. `owl:imports` is followed to bundled shapes and to files beside the importer."""
    shapes = Shapes()
    loaded: set[Path] = set()
    waiting = [(name, bundled.find("shapes", name, ShapesError)) for name in names]
    for name, path in waiting:
        if path.resolve() in loaded:
            continue
        loaded.add(path.resolve())
        try:
            nodes = parse_file(path, f"s{len(loaded)}")
        except SourceError as error:
            raise ShapesError(error.text, error.position) from None
        except OSError as error:
            raise ShapesError(f"the shapes cannot be read: {error.strerror}.", Position(name)) from None
        for subject, about in nodes.items():
            known = shapes.nodes.setdefault(subject, {})
            known.update(
                {key: tuple(dict.fromkeys(known.get(key, ()) + values)) for key, values in about.items()}
            )
        imports = [
            _imported(term, path) for about in nodes.values() for term in about.get(iri("owl:imports"), ())
        ]
        waiting += filter(None, imports)
        if targeted := [subject for subject in nodes if _has_target(shapes, subject)]:
            shapes.targeted[name] = targeted
        elif not any(imports) and name in names:
            raise ShapesError(
                "no shape here has a target, so nothing would be checked. Add `sh:targetClass dalod:Item` to a shape.",
                Position(name),
            )
    return shapes


def _has_target(shapes: Shapes, subject: str) -> bool:
    """A shape that is also a class targets that class. That is made explicit here, once."""
    about = shapes.nodes[subject]
    classes = about.get(TYPE, ())
    if not _CLASSES.isdisjoint(classes) and (
        shapes.parameters(subject) or not _SHAPE_CLASSES.isdisjoint(classes)
    ):
        about[iri("sh:targetClass")] = tuple(dict.fromkeys((*shapes.get(subject, "targetClass"), subject)))
    return any(shapes.get(subject, name) for name in TARGETS)


def _imported(term: str, importer: Path) -> tuple[str, Path] | None:
    address = text_of(term)
    if address.startswith(SHAPES_NAMESPACE):
        name = address.removeprefix(SHAPES_NAMESPACE).rstrip("#")
    elif address.startswith("file:///"):
        name = unquote(address.removeprefix("file:///"))
    else:
        return None
    path = bundled.find("shapes", name, ShapesError, importer.parent, Position(str(importer)))
    return name, path
