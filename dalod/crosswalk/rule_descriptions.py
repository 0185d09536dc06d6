"""Describe a mapping's rules in words, and trace each computed field back to its source fields."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from dalod.core.messages import Text, gettext, pgettext, verbatim
from dalod.crosswalk import phrases
from dalod.crosswalk.fields import withheld_by
from dalod.crosswalk.option_descriptions import look_up, treatments
from dalod.crosswalk.phrases import (
    comma_separated,
    filled_in,
    joined,
    listed,
    markup,
    quoted,
    sentences,
    separator,
)
from dalod.mapping.field import Field
from dalod.mapping.rule import Condition, Rule
from dalod.mapping.spec import Mapping
from dalod.mapping.template import Address, Template

_TEMPLATES = {
    "fixed": gettext("Export the fixed text <q>{pattern}</q>."),
    "bare": gettext("Export the value of {pattern}."),
    "address": gettext("Write the address <q>{pattern}</q>, if no field is empty."),
    "labelled": gettext("Put the label before the value: <q>{pattern}</q>."),
    "combined": gettext("Combine the fields as <q>{pattern}</q>."),
    "one": gettext("Write <q>{pattern}</q>."),
}
_OF_MADE_FIELDS = {"fixed": gettext("Use <q>{pattern}</q>."), "bare": gettext("Use {pattern}.")}


class RuleText(NamedTuple):
    """A mapping rule's description in HTML: a sentence, a numbered list of choices, and details below."""

    text: Text
    choices: tuple[RuleText, ...] = ()
    """The items of the numbered list that follows the sentence in `text`."""
    details: tuple[RuleText, ...] = ()


class RuleDescriber:
    """Describes the rules of one mapping in words, and never quotes a value that the mapping withholds."""

    def __init__(self, mapping: Mapping) -> None:
        self._mapping = mapping
        self._withheld = set[str]().union(*map(withheld_by, mapping.fields.values()))

    def rule(self, rule: Rule) -> RuleText:
        """Describe a rule in words, followed by how each field in its output is computed and cleaned."""
        behind, shown = self._with_inputs(rule.read), self._shown_by(rule)
        if not rule.template or rule.conditions or len(rule.shown) != 1:
            return self._rule(rule, exports=True)._replace(details=self._details(behind, shown))
        # The rule's one field needs no introduction.
        own = self._field(behind[0], is_shown=True)
        is_made = behind[0].made and not self.constant(behind[0].name)
        if is_made and not rule.template.bare:
            return self._rule(rule, exports=True)._replace(details=self._details(behind, shown))
        first = [] if is_made else [self._template(rule.template, exports=True)]
        found = [look_up(behind[0], self._mapping)] if behind[0].table else []
        joining = list(self._joining(rule, exports=True))
        details = self._details(behind[1:], shown)
        if own and own.choices:
            return own._replace(details=(*own.details, *map(RuleText, joining), *details))
        return RuleText(sentences(*first, *found, *([own.text] if own else []), *joining), details=details)

    def kept_from_the_public(self) -> list[Text]:
        """Return a sentence for each rule that withholds records, and for the restriction of images."""
        found = [
            markup(gettext("A record is withheld if {conditions}."), conditions=self._all_of(tests))
            for tests in self._mapping.withhold
        ]
        if restricted := self._mapping.images.restricted:
            message = gettext(
                "An image is restricted if {conditions}. The record's icon is then not exported."
            )
            found.append(markup(message, conditions=self._all_of(restricted)))
            if names := self._mapping.images.description:
                message = gettext("For a restricted image, these fields are not exported: {fields}.")
                found.append(markup(message, fields=comma_separated(map(phrases.field, names))))
        return found

    def sources(self, rule: Rule) -> tuple[str, ...]:
        """Return the names of the source fields that appear in a rule's output.

        If no source field appears there, return the source fields that the rule's conditions test.
        """
        tested = (field.name for field in self._with_inputs(rule.read) if not field.made)
        return self._mapping.sources_of(rule.shown) or tuple(tested)

    def constant(self, name: str) -> str:
        """Return the fixed text that the mapping gives the field `name` in every record, or '' if none.

        The result is also '' if the field is private or a date, or has options that may change the text.
        """
        field = self._mapping.fields[name]
        template = field.value[0].template if len(field.value) == 1 and not field.read else None
        plain = not (field.private or field.transform or field.lookup or field.split) and field.type != "date"
        return template.body([]) if template and plain else ""

    def pattern(self, template: Template) -> Text:
        """Return a template's output as HTML, with each field's name in place of its value.

        A field that is a constant appears as its text.
        """
        parts = (
            verbatim(text) if (text := self.constant(name)) else phrases.field(name)
            for name in template.fields
        )
        return filled_in(template, parts)

    def _with_inputs(self, names: Iterable[str]) -> list[Field]:
        """Return the named fields, each followed by the fields that it is computed from, at any depth.

        The inputs of a private field are left out.
        """
        found: dict[str, Field] = {}
        for field in map(self._mapping.fields.__getitem__, names):
            found[field.name] = field
            found |= {each.name: each for each in self._with_inputs(() if field.private else field.read)}
        return list(found.values())

    def _shown_by(self, rule: Rule | Field) -> set[str]:
        """Return the names of the fields whose values can reach the output of `rule`, directly or not."""
        return set(rule.shown).union(*(self._shown_by(self._mapping.fields[name]) for name in rule.shown))

    def _details(self, fields: list[Field], shown: set[str]) -> tuple[RuleText, ...]:
        """Describe how each of `fields` is looked up, computed and cleaned.

        Fields with the same description share one entry. Cleaning is described only for the fields named in
        `shown`, whose values reach the output.
        """
        alike: dict[RuleText, list[Text]] = {}
        for field in fields:
            found = RuleText(look_up(field, self._mapping)) if field.table else None
            own = (
                None
                if field.private or self.constant(field.name)
                else self._field(field, field.name in shown)
            )
            for words in filter(None, (found, own)):
                alike.setdefault(words, []).append(phrases.field(field.name))
        heading = pgettext("a rule's detail", "{fields}: {treatment}")
        return tuple(
            words._replace(text=markup(heading, fields=comma_separated(names), treatment=words.text))
            for words, names in alike.items()
        )

    def _field(self, field: Field, is_shown: bool) -> RuleText | None:
        """Describe how a field is computed and, if `is_shown`, how its values are cleaned.

        Return None if there is nothing to describe.
        """
        made = [] if self.constant(field.name) else self._origin(field)
        treated = list(treatments(field, self._mapping, self._withheld)) if is_shown else []
        after = (RuleText(sentences(*treated)),) if treated else ()
        if len(made) > 1:
            return RuleText(gettext("Take all of these:"), tuple(made), after)
        if made and made[0].choices:
            return made[0]._replace(details=after)
        return RuleText(sentences(*(each.text for each in made), *treated)) if made or treated else None

    def _origin(self, field: Field) -> list[RuleText]:
        """Describe each rule that computes a field, or the levels that the field is joined from."""
        if field.coordinates:
            return [RuleText(self._point(field))]
        if not field.levels:
            return [self._rule(rule, exports=False) for rule in field.value]
        path = joined(map(phrases.field, field.levels), verbatim(field.join or "-"))
        return [RuleText(markup(gettext("The levels <q>{levels}</q>, without the empty ones."), levels=path))]

    def _point(self, field: Field) -> Text:
        """Describe which fields a point is computed from (`coordinates`), and any `blur` that applies."""
        fields = comma_separated(map(phrases.field, field.coordinates))
        made = markup(gettext("The point that {fields} gives, in decimal degrees."), fields=fields)
        if not field.blur:
            return made
        blur = markup(gettext("Blur it to a grid of {size}°."), size=verbatim(field.blur))
        if field.blur_conditions:
            tests = self._all_of(field.blur_conditions)
            blur = markup(gettext("If {conditions}, {rule}"), conditions=tests, rule=blur.map(_lower_first))
        return sentences(made, blur)

    def _rule(self, rule: Rule, exports: bool) -> RuleText:
        """Describe a rule's conditions, template and alternatives, without details of its fields.

        `exports` is true for a rule whose output is exported, and false for a rule that computes a field.
        """
        if rule.template:
            text = sentences(self._template(rule.template, exports), *self._joining(rule, exports))
        else:
            text = gettext("Take the first of these that gives a value:")
        if rule.conditions:
            tests = self._all_of(rule.conditions)
            # Translators: {rule} is a whole sentence, with its first letter in lower case.
            text = markup(gettext("If {conditions}, {rule}"), conditions=tests, rule=text.map(_lower_first))
        return RuleText(text, tuple(self._rule(each, exports) for each in rule.first))

    def _template(self, template: Template, exports: bool) -> Text:
        variable = [name for name in template.fields if not self.constant(name)]
        if not variable:
            kind = "fixed"
        elif template.bare:
            kind = "bare"
        elif isinstance(template, Address):
            kind = "address"
        else:
            kind = "labelled" if template.label_and_field else "combined" if variable[1:] else "one"
        message = (_TEMPLATES if exports else _TEMPLATES | _OF_MADE_FIELDS)[kind]
        return markup(message, pattern=self.pattern(template))

    def _joining(self, rule: Rule, exports: bool) -> Iterator[Text]:
        """Yield a sentence on how a rule joins several values of a field, unless that is obvious.

        A labelled field's values are joined with 、 by default. A note below the report's table explains that
        once, so the default gets no sentence.
        """
        is_split = any(field.split for field in self._with_inputs(rule.shown))
        labelled = bool(rule.template and rule.template.label and len(rule.shown) == 1)
        if rule.join is None:
            if exports and (is_split or labelled):
                yield gettext("Export each of several values on its own.")
        elif not rule.join:
            yield gettext("Run several values together.")
        elif is_split or not (labelled and rule.join == "、"):
            yield markup(gettext("Join several values with {separator}."), separator=separator(rule.join))

    def _all_of(self, tests: Iterable[Condition]) -> Text:
        """Describe conditions that must all hold, as one clause."""
        return joined(map(self._condition, tests), pgettext("between conditions", " and "))

    def _condition(self, test: Condition) -> Text:
        name = phrases.field(test.field)
        if not test.values:
            message = (
                pgettext("a condition", "{field} is empty")
                if test.unless
                else pgettext("a condition", "{field} has a value")
            )
            return markup(message, field=name)
        if self._mapping.fields[test.field].private or not self._withheld.isdisjoint(test.values):
            values = gettext("a value that the mapping names")
        else:
            values = listed(map(quoted, sorted(test.values)), gettext(" or "))
        if test.unless:
            return markup(pgettext("a condition", "{field} is not {values}"), field=name, values=values)
        return markup(pgettext("a condition", "{field} is {values}"), field=name, values=values)


def _lower_first(sentence: str) -> str:
    return sentence[:1].lower() + sentence[1:]
