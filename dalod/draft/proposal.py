"""The data classes of a drafted mapping, before it is written as YAML."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import NamedTuple

from dalod.core.faults import Fault
from dalod.core.messages import Text, gettext
from dalod.draft.column_names import Meaning
from dalod.draft.survey import FieldSurvey
from dalod.mapping.template import Template

OptionValue = str | list[str] | Mapping[str, str | list[str]]
"""The value of a field's option in a draft: a text, a list, pairs of texts, or a rule."""

_SCRIPTS = {"Hangul": re.compile("[\uac00-\ud7af]"), "Han": re.compile("[\u3040-\u9fff]")}

NO_MEANING = Meaning("", 0.0, "", "", "", "", "")


@dataclass(eq=False)
class Proposal:
    """The options that a draft proposes for one field, with remarks for the user."""

    found: FieldSurvey
    meaning: Meaning = NO_MEANING
    """What the field's name and values say that it holds. The role is '' if they say nothing."""
    options: dict[str, OptionValue] = field(default_factory=dict)
    """The options to write for the field in the mapping, such as `property`, `type` and `split`."""
    used: bool = False
    """Whether the draft publishes the field's values, directly or through a computed field."""
    sensitive: bool = False
    """Whether the field's values may be private, so that the draft must not quote them."""
    remarks: list[Text] = field(default_factory=list)

    @property
    def name(self) -> str:
        """The field's name in the source."""
        return self.found.name

    @property
    def template(self) -> str:
        """The template that gives the field's value, such as `{title}`."""
        return f"{{{self.name}}}"

    def publish(self, property: str = "") -> None:
        """Mark the field as published, and give it the RDF `property`, unless that is ''."""
        self.used = True
        if property:
            self.options["property"] = property

    def yield_to(self, rival: Proposal) -> None:
        """Add the remark that this field is left out because the field `rival` is published in its place."""
        self.remarks.append(gettext("left out in favour of {field}").format(field=rival.name))


class ElementRule(NamedTuple):
    """One rule of a Dublin Core element in a draft."""

    fields: tuple[Proposal, ...]
    """The fields to show. If there are several, each record shows the first of them that it fills."""
    label: str = ""
    """The label to show before the value, if the element has other rules too."""
    unit: str = ""
    is_fallback: bool = False
    """Whether the rule gives a value only where the element's other rules give none."""


@dataclass
class MappingDraft:
    """A proposed mapping, before it is written as YAML.

    `fields` is the source's fields, and `made` is the computed fields, such as a date range joined from two
    fields. `id` is the field that identifies a record, if any. `dc` and `admin` are the entries under `dc:`
    and `dacatalog:`. `settings` is the top-level keys that are set to true, such as `gather`. `images` is
    the fields that name picture files. `withhold` is the fields that mark a record as unpublished, each with
    the values that do so.
    """

    fields: list[Proposal]
    records: int
    is_table: bool
    made: list[Proposal] = field(default_factory=list)
    id: Proposal | None = None
    dc: dict[str, list[ElementRule]] = field(default_factory=dict)
    admin: dict[str, Proposal] = field(default_factory=dict)
    images: list[Proposal] = field(default_factory=list)
    withhold: dict[Proposal, list[str]] = field(default_factory=dict)
    settings: dict[str, Text] = field(default_factory=dict)
    warnings: list[Fault] = field(default_factory=list)

    def unused(self, *roles: str) -> list[Proposal]:
        """Return the fields that have one of `roles` and are not yet published, the best named first."""
        free = (each for each in self.fields if each.meaning.role in roles and not each.used)
        free = (each for each in free if each not in self.images)
        return sorted(free, key=lambda each: -each.meaning.score)

    def show(self, element: str, *fields: Proposal, label: str = "", unit: str = "") -> None:
        """Add a rule that shows the first filled of `fields` in a Dublin Core `element`, unless that is ''."""
        if element:
            self.dc.setdefault(element, []).append(ElementRule(fields, label, unit))

    def elements_of(self, proposal: Proposal) -> list[str]:
        """Return the Dublin Core elements that show the field `proposal`."""
        return [name for name, rules in self.dc.items() if any(proposal in rule.fields for rule in rules)]

    def fullest(self) -> dict[str, int]:
        """Return, for each Dublin Core element with a rule, how many records have a value for it.

        If several fields give one element, only the field that the most records fill is counted.
        """
        return {
            element: max(each.found.filled for rule in rules for each in rule.fields)
            for element, rules in self.dc.items()
        }

    def fullness(self, proposal: Proposal) -> float:
        """Return the fraction of the records, from 0 to 1, that fill a field."""
        return proposal.found.filled / self.records


def combined(parts: Sequence[Proposal], pattern: str) -> Proposal:
    """Return a computed field that joins the fields `parts`, with its sample values.

    `pattern` has a `{}` for each of the fields, as in `{}~{}`.
    """
    value = pattern.format(*(each.template for each in parts))
    template = Template(value)
    found = FieldSurvey("+".join(each.name for each in parts))
    for number in sorted({number for each in parts for number in each.found.rows}):
        found.add(number, [template.body([each.found.rows.get(number, "") for each in parts])])
    found.filled = max(each.found.filled for each in parts)
    return Proposal(found, parts[0].meaning._replace(part="", label=""), {"value": value})


def partner(proposal: Proposal, part: str, others: Iterable[Proposal]) -> Proposal | None:
    """Return the field of `others` that holds `part` and is named most like `proposal`, or None.

    For example, the partner of `date_from` for the part `end` is `date_to`.
    """
    fitting = (each for each in others if each.meaning.part == part)
    return max(
        fitting, key=lambda each: SequenceMatcher(None, proposal.name, each.name).ratio(), default=None
    )


def repeats(proposal: Proposal, other: Proposal) -> bool:
    """Return whether a field mostly holds the words of the field `other`, as `Lee, Ann` does of `Ann Lee`."""
    pairs = [
        (_words(text), _words(other.found.rows.get(number, "")))
        for number, text in proposal.found.rows.items()
    ]
    return sum(own <= theirs for own, theirs in pairs) > 0.7 * len(pairs)


def translates(proposal: Proposal, other: Proposal) -> bool:
    """Return whether a field is filled beside the field `other`, but in another language or script."""
    own, theirs = proposal.found.rows, other.found.rows
    both = own.keys() & theirs.keys()
    if 2 * len(both) <= len(own):
        return False
    is_tagged = proposal.meaning.language != other.meaning.language
    return is_tagged or sum(_script(own[row]) != _script(theirs[row]) for row in both) > 0.7 * len(both)


def _script(text: str) -> str:
    """Return the name of the East Asian script that `text` uses, or '' if it uses none."""
    return next((name for name, pattern in _SCRIPTS.items() if pattern.search(text)), "")


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", text.casefold()))
