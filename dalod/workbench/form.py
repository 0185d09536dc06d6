"""The record-entry form that is derived from a mapping: one input for each source field, in groups."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from dalod.core.terms import iri
from dalod.mapping.code_list import CodeList
from dalod.mapping.field import Field
from dalod.mapping.form_hints import Hints
from dalod.mapping.spec import Mapping
from dalod.shacl.explain import Explainer
from dalod.store.source_values import SourceValues, texts
from dalod.store.stored_mapping import StoredMapping

_AUTHORITY_OF_TYPE = {"agent": "person", "place": "place"}
_BRIEF_COLUMNS = 5


@dataclass(frozen=True)
class Input:
    """One source field as the record form shows it, with its options under `form:` and its code list."""

    field: Field
    type_field: Field
    """The field that supplies the input's type, code list and authority: `field`, or a computed copy of `field`."""
    hints: Hints
    codes: CodeList | None
    always_required: bool
    """Whether the record's id or the SHACL shapes require the field, so that it cannot be made optional."""
    aligned: bool = False
    """Whether the field's values pair up by position with another field's, in a rule or through `of`."""
    label: str = ""

    @property
    def name(self) -> str:
        """The source field's full name, which includes the names of its groups."""
        return self.field.name

    @property
    def required(self) -> bool:
        """Whether the cataloguer must fill in the field."""
        return (self.always_required or self.field.required or self.hints.required) and not self.automatic

    @property
    def automatic(self) -> bool:
        """Whether the workbench fills in the field, with a fixed or a generated value."""
        return bool(self.hints.fixed or self.hints.generated)

    @property
    def long(self) -> bool:
        """Whether the field is shown as a multi-line text box."""
        return self.hints.long or (
            self.type_field.type == "text" and iri("dcterms:description") in self.type_field.predicates
        )

    @property
    def repeats(self) -> bool:
        """Whether the form lets the cataloguer enter more than one value for the field."""
        # A drop-down holds one term, where a text box could hold several with their separator.
        return self.hints.repeats or bool(self.codes and self.separators)

    @property
    def separators(self) -> tuple[str, ...]:
        """The strings that separate several values within one text."""
        return self.field.split or self.type_field.split

    @property
    def authority(self) -> str:
        """The kind of name to suggest as the user types in the field: `person`, `place`, or '' for none.

        The suggestions come from the names already entered in records.
        """
        return self.hints.suggest or ("" if self.codes else _AUTHORITY_OF_TYPE.get(self.type_field.type, ""))

    def pieces(self, text: str) -> list[str]:
        """Split a text at the field's separators, and return the values that are not blank."""
        return [
            piece for part in split_with_separators(text, self.separators)[::2] if (piece := part.strip())
        ]


@dataclass
class FormGroup:
    """A group of form inputs and subgroups whose names share a prefix, such as `maker` in `maker-name`."""

    name: str
    label: str
    repeats: bool = False
    members: list[FormGroup | Input] = field(default_factory=list)

    def inputs(self) -> Iterator[Input]:
        """Yield the group's inputs in order, including those of its inner groups."""
        for member in self.members:
            yield from member.inputs() if isinstance(member, FormGroup) else (member,)


class RecordForm:
    """The form for entering a mapping's records.

    `root` is the tree of groups and inputs, and `inputs` has every input by field name.
    """

    def __init__(self, stored_mapping: StoredMapping) -> None:
        self.stored_mapping = stored_mapping
        mapping = self.mapping = stored_mapping.mapping
        self.id_fields = mapping.id.shown if mapping.id else ()
        always_required = {
            *(self.id_fields if len(self.id_fields) == 1 else ()),
            *_required_by_shapes(stored_mapping),
        }
        names = dict.fromkeys((*(stored_mapping.portable.document().get("fields") or ()), *mapping.fields))
        self.paired = _paired_fields(mapping)
        """The fields whose values pair up by position with a source field's values, by that field's name."""
        inputs = [
            replace(input_of(mapping, name, name in always_required), aligned=name in self.paired)
            for name in names
            if not mapping.fields[name].made
        ]
        self.root = FormGroup("", "", members=_members(inputs, "", mapping))
        self.inputs = {each.name: each for each in self.root.inputs()}

    @cached_property
    def groups(self) -> dict[str, FormGroup]:
        """Every group of the form, at any depth, by its full name."""
        found: dict[str, FormGroup] = {}
        waiting = list(self.root.members)
        for member in waiting:
            if isinstance(member, FormGroup):
                found[member.name] = member
                waiting += member.members
        return found

    @cached_property
    def brief(self) -> list[Input]:
        """The inputs to show as columns in a list of records.

        They are the fields that the mapping marks as `brief`. If none is marked, they are five fields, chosen
        first from the id, title, creator, date and type.
        """
        if chosen := [each for each in self.inputs.values() if each.hints.brief]:
            return chosen
        shown = (self._sources_of_element(element)[:1] for element in ("title", "creator", "date", "type"))
        names = dict.fromkeys([*self.id_fields, *(name for first in shown for name in first), *self.inputs])
        return [self.inputs[name] for name in names][:_BRIEF_COLUMNS]

    @cached_property
    def title_fields(self) -> list[str]:
        """The names of the source fields that the Dublin Core title is made of, apart from the id."""
        return [name for name in self._sources_of_element("title") if name not in self.id_fields]

    @cached_property
    def public_fields(self) -> list[str]:
        """The names of the source fields that are published in the id, by a rule or as an RDF property."""
        mapping = self.mapping
        shown = [name for rule in mapping.published_rules for name in rule.shown] + list(self.id_fields)
        shown += [name for name, each in mapping.fields.items() if each.predicates and not each.private]
        sources = mapping.sources_of(shown)
        return [name for name in self.inputs if name in sources and name not in mapping.private_fields]

    def title_of(self, values: SourceValues) -> str:
        """Return a record's heading in the workbench: its title, with its id in brackets."""
        titles = [name for name in self.title_fields if name in values]
        title = " ".join(values[titles[0]][0][0].split())[:80] if titles else ""
        id = "-".join(text for name in self.id_fields for text in texts(values.get(name, ()))[:1])
        return f"{title}（{id}）" if title and id else title or id

    def without_automatic(self, values: SourceValues) -> SourceValues:
        """Return a record's values without those of the fixed and generated fields."""
        inputs = self.inputs
        return {
            name: cells for name, cells in values.items() if not (name in inputs and inputs[name].automatic)
        }

    def defaults(self) -> SourceValues:
        """Return the default field values with which the form for a new record starts."""
        return {
            name: ((each.hints.default, (), ""),) for name, each in self.inputs.items() if each.hints.default
        }

    def _sources_of_element(self, element: str) -> tuple[str, ...]:
        return self.mapping.sources_of(
            name for rule in self.mapping.dc.get(element, ()) for name in rule.shown
        )


@lru_cache(maxsize=16)
def form_of(stored_mapping: StoredMapping) -> RecordForm:
    """Return the record-entry form for a stored mapping. Recently used forms are cached."""
    return RecordForm(stored_mapping)


def split_with_separators(text: str, separators: Sequence[str]) -> list[str]:
    """Split a text at any of the separators, and keep each separator between its two pieces.

    >>> split_with_separators("甲、乙 丙", ["、", " "])
    ['甲', '、', '乙', ' ', '丙']
    """
    special = {" ": r"\s+", "\n": r"[\r\n]+"}
    patterns = [special.get(each, re.escape(each)) for each in sorted(separators, key=len, reverse=True)]
    return re.split(f"({'|'.join(patterns)})", text) if patterns else [text]


def input_of(mapping: Mapping, name: str, always_required: bool = False) -> Input:
    """Return the form input for the mapping's source field `name`."""
    own = mapping.fields[name]
    copies = [
        each
        for each in mapping.fields.values()
        if each.read == (name,) and each.value and (template := each.value[0].template) and template.bare
    ]
    is_plain = own.type == "text" and not own.predicates
    coded = [each for each in (own, *copies) if each.codes or each.authority]
    type_field = next(iter(coded or (copies if is_plain else ())), own)
    return Input(
        own,
        type_field,
        mapping.form.get(name, Hints()),
        mapping.code_lists.get(type_field.codes),
        always_required,
    )


def _members(inputs: Sequence[Input], prefix: str, mapping: Mapping) -> list[FormGroup | Input]:
    """Arrange inputs into nested groups by the hyphens in their names, and return the top-level members.

    `prefix` is the start of the names that the enclosing groups account for. A field that shares its prefix
    with no other, such as `e-mail`, forms no group unless the mapping marks that group as repeating.
    """
    by_start: dict[tuple[str, bool], list[Input]] = {}
    for each in inputs:
        start, _, rest = each.name[len(prefix) :].partition("-")
        key = (start, True) if start and rest else (each.name[len(prefix) :], False)
        by_start.setdefault(key, []).append(each)
    members: list[FormGroup | Input] = []
    for (label, is_group), some in by_start.items():
        name = prefix + label
        repeats = name not in mapping.source_fields and mapping.form.get(name, Hints()).repeats
        inner = _members(some, name + "-", mapping) if is_group else []
        if is_group and (repeats or len(inner) > 1):
            members.append(FormGroup(name, label, repeats, inner))
        elif is_group:
            members.append(replace(inner[0], label=f"{label}-{inner[0].label}"))
        else:
            members.append(replace(some[0], label=label))
    return members


def _paired_fields(mapping: Mapping) -> dict[str, list[str]]:
    """Return a dict from each source field's name to the fields whose values match its values by position.

    For example, the second maker goes with the second role. A field with no such partner is left out.
    """
    fields = mapping.fields.values()
    outer = [rule for rules in (*mapping.dc.values(), *(each.value for each in fields)) for rule in rules]
    together = [rule.template.fields for each in outer for rule in each.walk() if rule.template]
    together += [(each.name, each.of) for each in fields if each.of]
    paired: dict[str, list[str]] = {}
    for sources in (mapping.sources_of(names) for names in together if len(names) > 1):
        for name in sources:
            paired.setdefault(name, []).extend(other for other in sources if other != name)
    return paired


def _required_by_shapes(stored_mapping: StoredMapping) -> set[str]:
    """Return the source fields that the SHACL shapes require, found by validating an empty record.

    If any one of several fields would satisfy a constraint, none of those fields counts as required.
    """
    explainer = Explainer(stored_mapping.shapes, stored_mapping.mapping)
    (empty,) = stored_mapping.check([{}], lambda: b"")
    failed = (fault.constraint for fault in empty.faults if fault.severity == "error" and fault.constraint)
    return {sources[0] for sources in map(explainer.sources, failed) if len(sources) == 1}
