"""Load shapes files and what they import. Nothing is fetched, and an import that is missing is an error."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote

from dalod.core import bundled
from dalod.core.errors import ShapesError, SourceError
from dalod.core.item import TYPE
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.core.terms import PREFIXES, Nodes, iri, literal, text_of
from dalod.read.rdf.triples import parse_file, read_triples
from dalod.read.source import ReadOptions, SourceFile
from dalod.shacl.shapes import CLASSES, TARGETS, Shapes
from dalod.shacl.syntax import ShapeMistake, find_mistakes

SHAPES_NAMESPACE = "https://w3id.org/dalod/shapes/"

_IMPORTS = iri("owl:imports")
_SHAPE_CLASSES = {iri("sh:NodeShape"), iri("sh:PropertyShape")}
_VOCABULARIES = {namespace.rstrip("#/") for namespace in PREFIXES.values()}
"""The namespaces whose imports need not be followed, since they hold no shapes."""


@dataclass
class _ShapesFile:
    name: str
    path: Path
    blank_prefix: str
    nodes: Nodes
    imports: list[_ShapesFile] = field(default_factory=list)

    def place(self, subject: str, predicate: str, value: str = "") -> Position:
        """Return the file name and line of a triple in this shapes file. An empty `value` matches any object.

        The line is found by reading the file again, and is left out if the file is not Turtle.
        """
        source = SourceFile(str(self.path), 0, lambda: self.path.open("rb"))
        with suppress(SourceError, OSError):
            for *triple, line in read_triples(source, "turtle", ReadOptions(), self.blank_prefix):
                if triple == [subject, predicate, value or triple[2]]:
                    return Position(self.name, line)
        return Position(self.name)

    def with_imports(self) -> list[_ShapesFile]:
        found = [self]
        for file in found:
            found += [other for other in file.imports if not any(other is known for known in found)]
        return found


def load_shapes(names: Sequence[str]) -> Shapes:
    """Load and check shapes, given as bundled names or as paths.

    `owl:imports` is followed to bundled shapes and to local files.
    """
    loaded: dict[Path, _ShapesFile] = {}
    asked = [_load(name, bundled.find("shapes", name, ShapesError), loaded) for name in names]
    files = list(loaded.values())
    shapes = Shapes()
    for subject, about in (entry for file in files for entry in file.nodes.items()):
        known = shapes.nodes.setdefault(subject, {})
        known |= {key: tuple(dict.fromkeys(known.get(key, ()) + values)) for key, values in about.items()}
    for subject in shapes.nodes:
        _normalise(shapes, subject)
    for file in files:
        _check_imports(file, shapes)
        if targeted := [subject for subject in file.nodes if _has_target(shapes, subject)]:
            shapes.targeted[file.name] = targeted
    for mistake in find_mistakes(shapes):
        raise ShapesError(mistake.message, _place(mistake, files))
    for file in asked:
        own = shapes.targeted.get(file.name)
        own = own or [shape for part in file.with_imports() for shape in shapes.targeted.get(part.name, ())]
        if own:
            shapes.asked[file.name] = own
        elif not shapes.targeted or not _is_used_by_others(file, files):
            message = gettext(
                "no shape here has a target, so nothing would be checked. "
                "Add `sh:targetClass dalod:Item` to a shape."
            )
            raise ShapesError(message, Position(file.name))
    return shapes


def self_contained_file(name: str) -> tuple[str, str]:
    """Return a file name and the content for a single file that holds the shapes `name`.

    Any local files that the shapes import are merged into the content.
    """
    loaded: dict[Path, _ShapesFile] = {}
    first = _load(name, bundled.find("shapes", name, ShapesError), loaded)
    ours = {path.resolve() for path in bundled.bundled("shapes").values()}
    own = [file for path, file in loaded.items() if file is first or path not in ours]
    if own == [first] and "file:///" not in repr([about.get(_IMPORTS) for about in first.nodes.values()]):
        return first.path.name, first.path.read_text("utf-8", "replace")
    triples = (
        f"{subject} {predicate} {value} .\n"
        for file in own
        for subject, about in file.nodes.items()
        for predicate, values in about.items()
        for value in values
        if not (predicate == _IMPORTS and value.startswith("<file:///"))
    )
    return first.path.stem + ".ttl", "".join(triples)


def _load(name: str, path: Path, loaded: dict[Path, _ShapesFile]) -> _ShapesFile:
    if known := loaded.get(path.resolve()):
        return known
    prefix = f"s{len(loaded) + 1}"
    try:
        file = loaded[path.resolve()] = _ShapesFile(name, path, prefix, parse_file(path, prefix))
    except SourceError as error:
        raise ShapesError(error.text, error.position) from None
    except OSError as error:
        message = gettext("the shapes cannot be read: {reason}.").format(reason=error.strerror)
        raise ShapesError(message, Position(name)) from None
    for subject, about in file.nodes.items():
        for term in about.get(_IMPORTS, ()):
            if found := _imported(term, file, subject):
                file.imports.append(_load(*found, loaded))
    return file


def _imported(term: str, importer: _ShapesFile, subject: str) -> tuple[str, Path] | None:
    """Return the name and path of the shapes that an `owl:imports` value refers to.

    Return None if the value is neither bundled shapes nor a `file:` address.
    """
    address = text_of(term)
    if address.startswith(SHAPES_NAMESPACE):
        name = address.removeprefix(SHAPES_NAMESPACE).rstrip("#")
        known = bundled.bundled("shapes")
        at = None if name in known else importer.place(subject, _IMPORTS, term)
        return name, bundled.find("shapes", name, ShapesError, at=at)
    if not address.startswith("file:///"):
        return None
    # The parser's base is the file's name alone, so a relative address looks like one from the root.
    name = unquote(address.removeprefix("file:///").partition("#")[0])
    for path in (importer.path.parent / name, Path("/", name)):
        if path.is_file() and (not path.samefile(importer.path) or "#" in address):
            return str(path), path
    message = gettext(
        "the import {name} is not in this file's folder. "
        "Put it there or below, or give it with --shapes instead."
    ).format(name=name)
    raise ShapesError(message, importer.place(subject, _IMPORTS, term))


def _check_imports(file: _ShapesFile, shapes: Shapes) -> None:
    for subject, about in file.nodes.items():
        for term in about.get(_IMPORTS, ()):
            address = text_of(term)
            followed = address.startswith((SHAPES_NAMESPACE, "file:///"))
            if not (followed or term in shapes.nodes or address.rstrip("#/") in _VOCABULARIES):
                message = gettext(
                    "this imports {address}, and dalod fetches nothing. "
                    "Save a copy and give it with --shapes too, or remove the import."
                ).format(address=address)
                raise ShapesError(message, file.place(subject, _IMPORTS, term))


def _normalise(shapes: Shapes, subject: str) -> None:
    """Rewrite a shape in place, so that the compiled checks and pySHACL read it alike.

    The shape's implicit class target and type are made explicit, and a `sh:uniqueLang` of
    `"1"^^xsd:boolean` is removed.
    """
    about = shapes.nodes[subject]
    classes = about.get(TYPE, ())
    is_shape = shapes.parameters(subject) or not _SHAPE_CLASSES.isdisjoint(classes)
    if is_shape and not CLASSES.isdisjoint(classes) and not shapes.get(subject, "parameter"):
        about[iri("sh:targetClass")] = tuple(dict.fromkeys((*shapes.get(subject, "targetClass"), subject)))
    # pySHACL overlooks an untyped shape whose only target is `sh:target`.
    if shapes.get(subject, "target") and _SHAPE_CLASSES.isdisjoint(classes):
        about[TYPE] = (*classes, iri("sh:PropertyShape" if shapes.get(subject, "path") else "sh:NodeShape"))
    # SHACL lets only the literal `true` switch this on, where pySHACL goes by the value.
    if shapes.get(subject, "uniqueLang") == (literal("1", "^^" + iri("xsd:boolean")),):
        del about[iri("sh:uniqueLang")]


def _has_target(shapes: Shapes, subject: str) -> bool:
    return any(shapes.get(subject, name) for name in TARGETS)


def _is_used_by_others(file: _ShapesFile, files: list[_ShapesFile]) -> bool:
    """Tell whether another shapes file mentions a node or a constraint parameter that `file` describes."""
    paths = (term for about in file.nodes.values() for term in about.get(iri("sh:path"), ()))
    defines_components = any(iri("sh:parameter") in about for about in file.nodes.values())
    own = {*file.nodes, *(paths if defines_components else ())}
    return any(
        not own.isdisjoint((subject, predicate, *values))
        for other in files
        if other is not file
        for subject, about in other.nodes.items()
        for predicate, values in about.items()
    )


def _place(mistake: ShapeMistake, files: list[_ShapesFile]) -> Position:
    """Return the file name and line of a mistake in the shapes."""
    having = [file for file in files if mistake.predicate in file.nodes.get(mistake.subject, ())]
    return (having or files)[0].place(mistake.subject, mistake.predicate)
