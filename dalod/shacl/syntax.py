"""Find mistakes in shapes that a SHACL engine would silently ignore, or report only on certain records."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from dalod.core.errors import ShapesError
from dalod.core.field_names import closest
from dalod.core.item import TYPE
from dalod.core.messages import Text, gettext
from dalod.core.silence_warnings import silenced
from dalod.core.terms import PREFIXES, abbreviate, datatype_of, iri, text_of
from dalod.shacl.paths import parse_path
from dalod.shacl.scope import inner_shapes
from dalod.shacl.shapes import Shapes


class ShapeMistake(NamedTuple):
    """A mistake in a shapes file: the subject and predicate of the faulty triple, and the error message."""

    subject: str
    predicate: str
    message: Text


class _Kind(NamedTuple):
    """The kind of value that some SHACL parameters take, such as a whole number.

    `names` lists the parameters, separated by spaces. `fits` tests a value. `wanted` describes a valid
    value, for the error message.
    """

    names: str
    fits: Callable[[Shapes, str], object]
    wanted: Text


def _is_shape(shapes: Shapes, term: str) -> bool:
    return term[0] == "_" or term in shapes.nodes


def _list_of(fits: Callable[[Shapes, str], object]) -> Callable[[Shapes, str], bool]:
    return lambda shapes, head: (
        (members := shapes.members(head)) is not None and all(fits(shapes, term) for term in members)
    )


def _is_count(_: Shapes, term: str) -> bool:
    return bool(
        re.search("(nteger|int|long)>$", datatype_of(term)) and re.fullmatch(r"\+?[0-9]+", text_of(term))
    )


def _is_flag(_: Shapes, term: str) -> bool:
    return datatype_of(term) == iri("xsd:boolean") and text_of(term) in ("true", "false", "1", "0")


_NODE_KINDS = ("IRI", "Literal", "BlankNode", "BlankNodeOrIRI", "BlankNodeOrLiteral", "IRIOrLiteral")
_SH = "<" + PREFIXES["sh"]
_KINDS = (
    _Kind(
        "minCount maxCount minLength maxLength qualifiedMinCount qualifiedMaxCount",
        _is_count,
        # Translators: this and the next phrases are {wanted} in "sh:{name} cannot be {value}. Give {wanted}."
        gettext("a whole number, such as 1, without quotes"),
    ),
    _Kind(
        "closed uniqueLang deactivated qualifiedValueShapesDisjoint",
        _is_flag,
        gettext("true or false, without quotes"),
    ),
    _Kind(
        "targetClass targetSubjectsOf targetObjectsOf class datatype equals disjoint lessThan lessThanOrEquals",
        lambda _, term: term[0] == "<",
        gettext("an IRI or a prefixed name, without quotes"),
    ),
    _Kind(
        "minInclusive minExclusive maxInclusive maxExclusive pattern message",
        lambda _, term: term[0] == '"',
        gettext("a number, a date or a text"),
    ),
    _Kind(
        "flags",
        lambda _, term: re.fullmatch('"[im]*"', term),
        gettext('"i" or "m"; for others, start the pattern with (?s) or (?x)'),
    ),
    _Kind(
        "nodeKind",
        lambda _, term: term in [_SH + kind + ">" for kind in _NODE_KINDS],
        gettext("a kind such as sh:IRI or sh:Literal"),
    ),
    _Kind(
        "severity",
        lambda _, term: re.fullmatch("Violation>|Warning>|Info>|<.*", term.removeprefix(_SH)),
        gettext("sh:Violation, sh:Warning or sh:Info"),
    ),
    _Kind("in", _list_of(lambda *_: True), gettext('a list, such as ("a" "b")')),
    _Kind(
        "languageIn",
        _list_of(lambda _, term: term[-1] == '"'),
        gettext('a list of tags, such as ("zh" "en")'),
    ),
    _Kind(
        "ignoredProperties",
        _list_of(lambda _, term: term[0] == "<"),
        gettext("a list of properties, such as (rdf:type)"),
    ),
    _Kind("node not qualifiedValueShape", _is_shape, gettext("a shape that the files define")),
    _Kind("and or xone", _list_of(_is_shape), gettext("a list of shapes that the files define")),
    _Kind(
        "property",
        lambda shapes, term: shapes.get(term, "path") or shapes.get(term, "deactivated"),
        gettext("a shape that has a sh:path"),
    ),
    _Kind(
        "sparql",
        lambda shapes, term: len(shapes.get(term, "select")) == 1,
        gettext('one query, as in [ sh:select "…" ]'),
    ),
)
_KIND_OF = {name: kind for kind in _KINDS for name in kind.names.split()}
_ONCE = """path minCount maxCount minLength maxLength datatype nodeKind languageIn uniqueLang in closed flags
    severity deactivated qualifiedValueShape qualifiedMinCount qualifiedMaxCount""".split()  # noqa: SIM905
_NEEDS = {
    **dict.fromkeys(("minCount", "maxCount", "uniqueLang", "lessThan", "lessThanOrEquals"), ("path",)),
    "ignoredProperties": ("closed",),
    "flags": ("pattern",),
}
_NEEDS_WITH_PATH = {
    **dict.fromkeys(("qualifiedMinCount", "qualifiedMaxCount"), ("qualifiedValueShape",)),
    "qualifiedValueShape": ("qualifiedMinCount", "qualifiedMaxCount"),
}
_NOT_RUN = ("rule", "expression", "js", "jsFunctionName", "entailment")
_OTHERS = """path alternativePath inversePath zeroOrMorePath oneOrMorePath zeroOrOnePath targetNode target hasValue
    name description order group defaultValue select ask construct update prefixes declare prefix namespace
    parameter optional labelTemplate validator nodeValidator propertyValidator returnType resultAnnotation
    annotationProperty annotationValue annotationVarName shapesGraph suggestedShapesGraph shapesGraphWellFormed
    conforms result detail focusNode value resultPath resultMessage resultSeverity sourceShape sourceConstraint
    sourceConstraintComponent""".split()  # noqa: SIM905
_KNOWN = {*_KIND_OF, *_OTHERS}


def find_mistakes(shapes: Shapes) -> Iterator[ShapeMistake]:
    """Yield each mistake in the shapes.

    A mistake is a SHACL property that is unknown, unsupported, repeated or has the wrong kind of value, or
    a SPARQL query that cannot be run.
    """
    for subject in shapes.nodes:
        for name in shapes.parameters(subject):
            if name in _NOT_RUN:
                message = gettext("dalod does not run sh:{name}. Say it in SHACL Core or with sh:sparql.")
                yield _mistake(subject, name, message.format(name=name))
    used = shapes.all_targeted()
    for shape in used:
        used += [inner for inner in dict.fromkeys(inner_shapes(shapes, shape)) if inner not in used]
    for subject in shapes.nodes:
        for name in shapes.parameters(subject):
            # A misspelt target leaves its shape unused, so near misses are looked for everywhere.
            if name not in _KNOWN and (subject in used or closest(name, _KNOWN)):
                yield _unknown(subject, name)
    for shape in used:
        yield from _in_shape(shapes, shape)
    for subject in shapes.nodes:
        yield from _in_queries(shapes, subject)


def _mistake(subject: str, name: str, message: Text) -> ShapeMistake:
    return ShapeMistake(subject, iri(f"sh:{name}"), message)


def _unknown(subject: str, name: str) -> ShapeMistake:
    if match := closest(name, sorted(_KNOWN)):
        message = gettext("SHACL 1.0 has no sh:{name}; did you mean sh:{match}?")
    else:
        message = gettext("SHACL 1.0 has no sh:{name}. Correct it or remove it.")
    return _mistake(subject, name, message.format(name=name, match=match))


def _in_shape(shapes: Shapes, shape: str) -> Iterator[ShapeMistake]:
    """Yield the mistakes in one shape's parameters, path and type."""
    parameters = shapes.parameters(shape)
    needs = _NEEDS | _NEEDS_WITH_PATH if "path" in parameters else _NEEDS
    for name, values in parameters.items():
        if values[1:] and name in _ONCE:
            yield _mistake(shape, name, gettext("a shape takes one sh:{name}. Keep one.").format(name=name))
        if name in needs and parameters.keys().isdisjoint(needs[name]):
            message = gettext("sh:{name} does nothing without sh:{needed}. Add that to the same shape.")
            yield _mistake(shape, name, message.format(name=name, needed=needs[name][0]))
        for value in values if (kind := _KIND_OF.get(name)) else ():
            if kind and not kind.fits(shapes, value):
                shown = "[…]" if value[0] == "_" else abbreviate(value)[:80]
                message = gettext("sh:{name} cannot be {value}. Give {wanted}.")
                yield _mistake(shape, name, message.format(name=name, value=shown, wanted=kind.wanted))
    for pattern in parameters.get("pattern", ()):
        try:
            with silenced():
                re.compile(text_of(pattern))
        except (re.error, OverflowError, RecursionError) as error:
            message = gettext(
                "this sh:pattern is no regular expression in Python's syntax ({error}). Correct it."
            )
            yield _mistake(shape, "pattern", message.format(error=error))
    if "path" in parameters:
        try:
            parse_path(shapes, parameters["path"][0])
        except ShapesError as error:
            yield _mistake(shape, "path", error.text)
    if (iri("sh:NodeShape") if "path" in parameters else iri("sh:PropertyShape")) in shapes.nodes.get(
        shape, {}
    ).get(TYPE, ()):
        message = gettext(
            "a sh:PropertyShape has a sh:path, and a sh:NodeShape has none. Correct the type or the path."
        )
        yield ShapeMistake(shape, TYPE, message)


def _in_queries(shapes: Shapes, subject: str) -> Iterator[ShapeMistake]:
    """Yield the mistakes in the `sh:select` and `sh:ask` queries of the node `subject`."""
    is_function = iri("sh:SPARQLFunction") in shapes.nodes[subject].get(TYPE, ())
    for form in ("select", "ask"):
        for query in shapes.get(subject, form):
            from dalod.shacl.queries import query_mistake

            if message := query_mistake(text_of(query), form, needs_this=not is_function):
                yield _mistake(subject, form, message)
