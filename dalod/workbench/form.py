"""The form that a mapping implies: its inputs, and the groups that their names put them in."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from dalod.core.terms import iri
from dalod.mapping.spec import CodeList, Field, Hints, Mapping
from dalod.shacl.explain import Explainer
from dalod.store.source_values import Values, texts
from dalod.store.stored_mapping import StoredMapping

_SUGGESTED = {"agent": "person", "place": "place"}
_BRIEF_COLUMNS = 5


@dataclass(frozen=True)
class Input:
    field: Field
    carrier: Field
    """The field that gives it a type and a code list: itself, or a made field that is just its copy."""
    hints: Hints
    codes: CodeList | None
    bound: bool
    """Whether the id or the shapes require it, which no flag can undo."""
    lined_up: bool = False
    """Whether its second value goes with another field's second, in a rule or by `of`."""
    label: str = ""

    @property
    def name(self) -> str:
        return self.field.name

    @property
    def required(self) -> bool:
        return (self.bound or self.field.required or self.hints.required) and not self.automatic

    @property
    def automatic(self) -> bool:
        return bool(self.hints.fixed or self.hints.generated)

    @property
    def long(self) -> bool:
        return self.hints.long or (
            self.carrier.type == "text" and iri("dcterms:description") in self.carrier.predicates
        )

    @property
    def repeats(self) -> bool:
        # A drop-down holds one term, where a text box could hold several with their separator.
        return self.hints.repeats or bool(self.codes and self.separators)

    @property
    def separators(self) -> tuple[str, ...]:
        return self.field.split or self.carrier.split

    @property
    def authority(self) -> str:
        """`person` or `place`, if it suggests from those already entered."""
        return self.hints.suggest or ("" if self.codes else _SUGGESTED.get(self.carrier.type, ""))

    def pieces(self, text: str) -> list[str]:
        return [piece for part in split_keeping(text, self.separators)[::2] if (piece := part.strip())]


@dataclass
class FormGroup:
    name: str
    label: str
    repeats: bool = False
    members: list[FormGroup | Input] = field(default_factory=list)

    def inputs(self) -> Iterator[Input]:
        for member in self.members:
            yield from member.inputs() if isinstance(member, FormGroup) else (member,)


class RecordForm:
    def __init__(self, lifting: StoredMapping) -> None:
        self.lifting = lifting
        mapping = self.mapping = lifting.mapping
        self.id_fields = mapping.id.shown if mapping.id else ()
        bound = {*(self.id_fields if len(self.id_fields) == 1 else ()), *_required_by_shapes(lifting)}
        names = dict.fromkeys((*(lifting.portable.document().get("fields") or ()), *mapping.fields))
        lined_up = _lined_up(mapping)
        inputs = [
            replace(input_of(mapping, name, name in bound), lined_up=name in lined_up)
            for name in names
            if not mapping.fields[name].made
        ]
        self.root = FormGroup("", "", members=_members(inputs, "", mapping))
        self.inputs = {each.name: each for each in self.root.inputs()}

    @cached_property
    def groups(self) -> dict[str, FormGroup]:
        found: dict[str, FormGroup] = {}
        waiting = list(self.root.members)
        for member in waiting:
            if isinstance(member, FormGroup):
                found[member.name] = member
                waiting += member.members
        return found

    @cached_property
    def brief(self) -> list[Input]:
        """The columns of a list. Unless the mapping chooses: the id, and what the public sees first."""
        if chosen := [each for each in self.inputs.values() if each.hints.brief]:
            return chosen
        shown = (self._behind(element)[:1] for element in ("title", "creator", "date", "type"))
        names = dict.fromkeys([*self.id_fields, *(name for first in shown for name in first), *self.inputs])
        return [self.inputs[name] for name in names][:_BRIEF_COLUMNS]

    @cached_property
    def titles(self) -> list[str]:
        return [name for name in self._behind("title") if name not in self.id_fields]

    @cached_property
    def published(self) -> list[str]:
        """The inputs that reach the public, by a rule or by a property."""
        mapping = self.mapping
        rules = (rule for each in (*mapping.dc.values(), *mapping.admin.values()) for rule in each)
        shown = [name for rule in rules for name in rule.shown] + list(self.id_fields)
        shown += [name for name, each in mapping.fields.items() if each.predicates and not each.private]
        sources = mapping.sources_of(shown)
        return [name for name, each in self.inputs.items() if name in sources and not each.field.private]

    def title_of(self, values: Values) -> str:
        """What its keepers call a record."""
        titles = [name for name in self.titles if name in values]
        title = " ".join(values[titles[0]][0][0].split())[:80] if titles else ""
        id = "-".join(text for name in self.id_fields for text in texts(values.get(name, ()))[:1])
        return f"{title}（{id}）" if title and id else title or id

    def typed(self, values: Values) -> Values:
        """Without those that are fixed or generated."""
        inputs = self.inputs
        return {
            name: cells for name, cells in values.items() if not (name in inputs and inputs[name].automatic)
        }

    def defaults(self) -> Values:
        return {
            name: ((each.hints.default, (), ""),) for name, each in self.inputs.items() if each.hints.default
        }

    def _behind(self, element: str) -> tuple[str, ...]:
        return self.mapping.sources_of(
            name for rule in self.mapping.dc.get(element, ()) for name in rule.shown
        )


@lru_cache(maxsize=16)
def form_of(lifting: StoredMapping) -> RecordForm:
    return RecordForm(lifting)


def split_keeping(text: str, separators: Sequence[str]) -> list[str]:
    """Pieces, with a separator between each two.

    >>> split_keeping("甲、乙 丙", ["、", " "])
    ['甲', '、', '乙', ' ', '丙']
    """
    special = {" ": r"\s+", "\n": r"[\r\n]+"}
    patterns = [special.get(each, re.escape(each)) for each in sorted(separators, key=len, reverse=True)]
    return re.split(f"({'|'.join(patterns)})", text) if patterns else [text]


def input_of(mapping: Mapping, name: str, bound: bool = False) -> Input:
    own = mapping.fields[name]
    copies = [
        each
        for each in mapping.fields.values()
        if each.read == (name,) and each.value and (template := each.value[0].template) and template.bare
    ]
    is_plain = own.type == "text" and not own.predicates
    coded = [each for each in (own, *copies) if each.codes]
    carrier = next(iter(coded or (copies if is_plain else ())), own)
    return Input(own, carrier, mapping.form.get(name, Hints()), mapping.code_lists.get(carrier.codes), bound)


def _members(inputs: Sequence[Input], prefix: str, mapping: Mapping) -> list[FormGroup | Input]:
    """A name's hyphens make groups, but not for one field alone: `e-mail` is no group."""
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


def _lined_up(mapping: Mapping) -> set[str]:
    fields = mapping.fields.values()
    outer = [rule for rules in (*mapping.dc.values(), *(each.value for each in fields)) for rule in rules]
    together = [rule.template.fields for each in outer for rule in each.walk() if rule.template]
    together += [(each.name, each.of) for each in fields if each.of]
    return {name for names in together if len(names) > 1 for name in mapping.sources_of(names)}


def _required_by_shapes(lifting: StoredMapping) -> set[str]:
    """What an empty record is rejected for, where only one field can mend that."""
    explainer = Explainer(lifting.shapes, lifting.mapping)
    (empty,) = lifting.check([{}], lambda: b"")
    failed = (fault.constraint for fault in empty.faults if fault.severity == "error" and fault.constraint)
    return {sources[0] for sources in map(explainer.sources, failed) if len(sources) == 1}
