"""Turn a SHACL result into a fault that names the source field to correct, and shows no private value."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from dalod.core import item
from dalod.core.dublin_core import DC
from dalod.core.faults import Constraint, Fault, Severity
from dalod.core.languages import Language
from dalod.core.memo import Memo
from dalod.core.messages import (
    Text,
    for_browser,
    gettext,
    in_languages,
    is_for_browser,
    verbatim,
)
from dalod.core.terms import PREFIXES, abbreviate, iri, text_of
from dalod.mapping.delivery import DELIVERY_PROPERTIES
from dalod.mapping.field import Field
from dalod.mapping.lift.field_values import pieces_of
from dalod.mapping.lift.lifter import ADMIN_PROPERTIES, Lifted
from dalod.mapping.lift.node_details import predicates_of
from dalod.mapping.spec import Mapping
from dalod.shacl.message_parts import as_sentence, field_list, plain_name, prefixed_name
from dalod.shacl.messages import default_message
from dalod.shacl.missing_values import missing_value_message
from dalod.shacl.paths import PropertyPath, as_turtle, last_properties, parse_path
from dalod.shacl.privacy import without_private_values
from dalod.shacl.shapes import Shapes, ValidationResult

_SEVERITIES: dict[str, Severity] = {iri("sh:Warning"): "warning", iri("sh:Info"): "info"}
_BOUNDS = (item.EARLIEST_DATE, item.LATEST_DATE, item.EARLIEST_DAY, item.LATEST_DAY)


_MOST_FIELDS = 8
_TYPE = iri("dcterms:type")
_DCMI_TYPE = "<" + PREFIXES["dcmitype"]
_NO_TYPE = gettext(
    "{rule} The collection has no type. Under Specification, open The collection, "
    "and choose “Type of every record”."
)
# Translators: these two stand for {name} in a message such as "{name} is required."
_WHOLE = (gettext("The record"), gettext("The node"))

_VARIABLE = re.compile(r"\{[?$](\w+)\}")


@dataclass(frozen=True, slots=True)
class _Wording:
    """A finding's message, with its English text precomputed for sorting and grouping the findings.

    Other languages are translated only on demand, because a message catalogue is slow to load.
    """

    english: str
    message: Text

    def __hash__(self) -> int:
        return hash(self.english)


def _say(language: Language, wording: _Wording) -> str:
    return wording.english if language == "en" and not is_for_browser() else wording.message.say(language)


class Explainer:
    """Turns SHACL validation results into faults whose messages name the fields of the user's mapping.

    `public_only` is true if only public graphs were validated. The messages then never advise filling in a
    private field.
    """

    def __init__(self, shapes: Shapes, mapping: Mapping | None, *, public_only: bool = False) -> None:
        fields = mapping.fields.values() if mapping and public_only else ()
        self._unseen = {field.name for field in fields if field.private}
        self._for_destination = public_only
        self._shapes = shapes
        self._mapping = mapping
        self._has_private_fields = mapping is not None and any(
            field.private for field in mapping.fields.values()
        )
        self._origins = _origins(mapping) if mapping else {}
        self._faults = Memo(self._make_fault)
        self._behind = Memo(self._fields_behind)

    def explain(self, result: ValidationResult, lifted: Lifted | None = None) -> Fault:
        """Return the fault that explains a validation result to the user. `lifted` is the record that failed.

        Leave `lifted` out for a result that has no value, since its explanation is the same for every
        record.
        """
        value = result.value
        if (
            self._has_private_fields
            or result.items is not None
            or (lifted and lifted.full is not lifted.public)
        ):
            result = without_private_values(self._shapes, result, *(lifted[:2] if lifted else ({}, {})))
        fields = self._fields(result, value, lifted)
        # Only a message with variables differs with the value and the focus node.
        kind = (
            result
            if result.message
            else ValidationResult(*result[:3], "", result.focus[:1], result.constraint)
        )
        fault, constraint = self._faults[kind, fields]
        details = Constraint(*constraint[:4], result.value, result.focus)
        return Fault(*fault[:4], _shown_value(result, lifted), None, details)

    def needs_record(self, result: ValidationResult) -> bool:
        """Return whether `explain` must be given the record that failed, to explain `result`."""
        # A query can bind ?path to a value, and without a mapping only the record shows whether it is private.
        is_from_query = bool(result.constraint) or result.component[0] == "<"
        return bool(result.value or result.focus or result.message) or (is_from_query and not self._mapping)

    def sources(self, constraint: Constraint) -> tuple[str, ...]:
        """Return the source fields in which a failed constraint could be corrected."""
        return self._fields(ValidationResult(constraint.shape, "", constraint.path), "", None)

    def _make_fault(self, key: tuple[ValidationResult, tuple[str, ...]]) -> tuple[Fault, Constraint]:
        result, fields = key
        severity = next(iter(self._shapes.get(result.shape, "severity")), iri("sh:Violation"))
        is_core = result.component[0] != "<"
        component = iri(f"sh:{result.component}ConstraintComponent") if is_core else result.component
        code = "sh:" + result.component if is_core else abbreviate(result.component)
        wording = self._message(result, fields)
        with for_browser(False):
            message = Text(_say, (_Wording(wording.say("en"), wording),))
        fault = Fault(_SEVERITIES.get(severity, "error"), code, message, next(iter(fields), ""))
        return fault, Constraint(component, result.shape, severity, result.path)

    def _fields(self, result: ValidationResult, value: str, lifted: Lifted | None) -> tuple[str, ...]:
        """Return the names of the source fields that a validation result is about.

        If the failing `value` can be traced to particular fields, only those fields are returned.
        """
        if self._mapping is None:
            return ()
        names = self._behind[result.shape, result.path]
        if lifted and lifted.fields and value and not result.path and (result.focus or not names):
            columns, row = lifted.fields
            names = tuple(name for name, column in columns.items() if value in column.terms[row])
        if lifted and lifted.fields and len(names) > 1:
            columns, row = lifted.fields
            filled = {name: found for name in names if (found := pieces_of(columns[name].shown[row]))}
            holding = [name for name in filled if value in columns[name].terms[row]]
            holding = holding or [
                name for name, found in filled.items() if any(text in value for text, _ in found)
            ]
            names = tuple(holding if value and holding and result.path not in _BOUNDS else filled) or names
        sources = self._mapping.sources_of(names)
        # If the path is a choice among very many fields, naming only some of them would mislead.
        return () if len(sources) > _MOST_FIELDS and not result.path.startswith("<") else sources

    def _fields_behind(self, key: tuple[str, str]) -> tuple[str, ...]:
        """Return the mapping's fields that supply the values for `key`, which is a shape and its path."""
        properties = self._properties(ValidationResult(key[0], "", key[1]))
        names = tuple(dict.fromkeys(name for term in properties for name in self._origins.get(term, ())))
        if self._mapping and self._asks_for_dcmi_type(*key):
            # No correction of a value such as 木器 could satisfy the shape, so its field is not at fault.
            return tuple(
                name for name in names if _can_give_dcmi_type(self._mapping, self._mapping.fields[name])
            )
        return names

    def _asks_for_dcmi_type(self, shape: str, path: str) -> bool:
        """Return whether `shape` requires a DCMI type among the item's `dcterms:type` values.

        `path` is the shape's path. If it is '', the first alternative of the shape's `sh:or` is examined
        instead.
        """
        shapes = self._shapes
        if not path and (first := self._first_choice(shape)):
            shape, path = first, shapes.get(first, "path")[0]
        inner = shapes.get(shape, "qualifiedValueShape") if path == _TYPE else ()
        allowed = [
            term
            for each in inner
            for listed in shapes.get(each, "in")
            for term in shapes.members(listed) or ()
        ]
        return bool(allowed) and all(term.startswith(_DCMI_TYPE) for term in allowed)

    def _properties(self, result: ValidationResult) -> tuple[str, ...]:
        """Return the properties that a validation result is about.

        For an `sh:or` on the item itself, return the properties of its first alternative.
        """
        if not result.path and (first := self._first_choice(result.shape)):
            return last_properties(self._path_of(first))
        if result.path.startswith("<") or not result.path:
            return (result.path,)
        last = last_properties(self._path_of(result.shape))
        # No field is mapped to a node's label, so name the field that made the node.
        if result.path.startswith("( <") and self._origins.keys().isdisjoint(last):
            return (result.path.split()[1],)
        return last

    def _first_choice(self, shape: str) -> str:
        """Return the first alternative of the `sh:or` of `shape`.

        Return '' unless `shape` targets items and has one `sh:or`, whose first alternative has a path.
        """
        shapes = self._shapes
        choices = shapes.get(shape, "or") if shapes.get(shape, "targetClass") == (item.ITEM,) else ()
        rules = shapes.members(choices[0]) if len(choices) == 1 else None
        return rules[0] if rules and shapes.get(rules[0], "path") else ""

    def _path_of(self, shape: str) -> PropertyPath:
        return parse_path(self._shapes, self._shapes.get(shape, "path")[0])

    def _asks_only_for_a_value(self, shape: str) -> bool:
        """Return whether a property shape has a minimum count of 1, and no maximum."""
        counts = self._shapes.get(shape, "minCount") + self._shapes.get(shape, "qualifiedMinCount")
        limits = self._shapes.get(shape, "maxCount") + self._shapes.get(shape, "qualifiedMaxCount")
        return [*map(text_of, counts)] == ["1"] and not limits

    def _message(self, result: ValidationResult, fields: Sequence[str]) -> Text:
        shapes = self._shapes
        stated = (
            _fill_variables(result.message, result)
            if result.message
            else shapes.text(result.shape, "message")
        )
        if result.component == "Or" and not result.path and self._asks_for_dcmi_type(result.shape, ""):
            # The first rule has the better remedy.
            rule = self._first_choice(result.shape)
            result = result._replace(shape=rule, path=_TYPE, component="QualifiedMinCount")
        path = re.sub("<[^>]*>", lambda term: prefixed_name(term[0]), result.path)
        name = shapes.text(result.shape, "name") or (verbatim(path) if path else _WHOLE[bool(result.focus)])
        if result.component == "Closed":
            name = verbatim(path)
        if path and name == verbatim(path):
            name = name.or_in_browser(field_list(fields) if fields else plain_name(result.path))
        if (
            self._mapping
            and not fields
            and result.component == "QualifiedMinCount"
            and self._asks_for_dcmi_type(result.shape, result.path)
        ):
            # Translators: {rule} is one or more whole sentences, with their full stop.
            advice = gettext(
                "{rule} No field gives one. Add a field with `property: dcterms:type` and `type: dcmitype`."
            ).or_in_browser(_NO_TYPE)
            return advice.format(rule=as_sentence(stated or default_message(shapes, result, name)))
        if (
            result.component in ("MinCount", "QualifiedMinCount")
            and not result.focus
            and self._is_absence(result)
        ):
            return self._absence(result, name, stated, fields)
        first = self._first_choice(result.shape) if stated and result.component == "Or" else ""
        if first and not result.path and self._asks_only_for_a_value(first):
            missing = result._replace(component="MinCount", path=as_turtle(self._path_of(first)))
            return self._absence(missing, name, stated, fields)
        message = stated or default_message(shapes, result, name)
        if not fields:
            return message
        # Translators: {rule} is one or more whole sentences, with their full stop.
        return gettext("{rule} Correct {fields}.").format(
            rule=as_sentence(message), fields=field_list(fields)
        )

    def _is_absence(self, result: ValidationResult) -> bool:
        """Tell whether a failed minimum count means simply that there is no value."""
        limit = self._shapes.get(
            result.shape, "minCount" if result.component == "MinCount" else "qualifiedMinCount"
        )
        return text_of(limit[0]) == "1" and (
            result.component == "MinCount" or result.path not in self._origins
        )

    def _absence(
        self, result: ValidationResult, name: Text, stated: Text | None, fields: Sequence[str]
    ) -> Text:
        """Return the message for a missing value. The arguments are those of `missing_value_message`."""
        if result.path.startswith("[ sh:alternativePath ( <") and (
            result.component == "MinCount"
            or (self._mapping and self._origins.keys().isdisjoint(self._properties(result)))
        ):
            # Any of the properties will do, so the advice is about the first.
            result = result._replace(path=result.path.split()[3])
        return missing_value_message(
            result, name, stated, fields, self._mapping, self._unseen, for_destination=self._for_destination
        )


def _origins(mapping: Mapping) -> dict[str, tuple[str, ...]]:
    """Return, for each property, the fields that its values are made from."""
    origins: dict[str, tuple[str, ...]] = {}
    for field in mapping.fields.values():
        for predicate in (*predicates_of(field), *(_BOUNDS if field.dates_item else ())):
            origins[predicate] = (*origins.get(predicate, ()), field.name)
    outputs = [(DC[name], rules) for name, rules in mapping.dc.items()]
    for predicate, rules in [
        *outputs,
        *((ADMIN_PROPERTIES[key], rules) for key, rules in mapping.admin.items()),
        *((DELIVERY_PROPERTIES[key], rules) for key, rules in mapping.delivery.items()),
    ]:
        # A field in brackets, such as the id after a title, does not fill the element by itself.
        needed = (inner.template.essential for rule in rules for inner in rule.walk() if inner.template)
        origins[predicate] = tuple(dict.fromkeys(name for names in needed for name in names))
    return origins


def _shown_value(result: ValidationResult, lifted: Lifted | None) -> str:
    """Return the text to display for a validation result's value, or '' if there is none.

    A date is displayed as it was typed in the source, and a node by its label.
    """
    nodes = lifted.public if lifted else {}
    term, description = next(iter(nodes.items()), ("", {}))
    if result.path in _BOUNDS and result.value and item.DATE_TEXT in description:
        return " ".join(map(text_of, description[item.DATE_TEXT]))
    value = result.value or result.focus
    return "" if value in ("", term) else text_of(nodes.get(value, {}).get(item.LABEL, (value,))[0])


def _fill_variables(message: Text, result: ValidationResult) -> Text:
    """Return a SPARQL constraint's message with each `{?name}` and `{$name}` replaced by its value.

    A variable that is unbound or private is replaced by an ellipsis.
    """
    known = {name: text_of(term) if term else "…" for name, term in result.variables}
    return in_languages(
        {
            language: _VARIABLE.sub(lambda name: known.get(name[1], "…"), text)
            for language, text in message.translations().items()
        }
    )


def _can_give_dcmi_type(mapping: Mapping, field: Field) -> bool:
    """Return whether some value of `field` would become the IRI of a DCMI type."""
    terms = mapping.code_lists[field.codes].terms if field.codes else ()
    return field.type in ("dcmitype", "link") or any(term.iri.startswith(_DCMI_TYPE) for term in terms)
