"""A mapping's rules in words, with made fields traced to the source's own."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from dalod.core.messages import Text, gettext, legacy_pair
from dalod.crosswalk import phrases
from dalod.crosswalk.fields import withheld_by
from dalod.crosswalk.option_descriptions import OR, look_up, treatments
from dalod.crosswalk.phrases import filled_in, joined, listed, quoted, say, separator
from dalod.mapping.spec import Condition, Field, Mapping, Rule
from dalod.mapping.template import Address, Template

_TEMPLATES = {
    "fixed": gettext("Export the fixed text <q>{}</q>."),
    "bare": gettext("Export the value of {}."),
    "address": gettext("Write the address <q>{}</q>, if no field is empty."),
    "labelled": gettext("Put the label before the value: <q>{}</q>."),
    "combined": gettext("Combine the fields as <q>{}</q>."),
    "one": gettext("Write <q>{}</q>."),
}
_OF_MADE_FIELDS = {"fixed": gettext("Use <q>{}</q>."), "bare": gettext("Use {}.")}


class Words(NamedTuple):
    text: Text
    choices: tuple[Words, ...] = ()
    """The numbered list that `text` leads into."""
    details: tuple[Words, ...] = ()


class Wording:
    def __init__(self, mapping: Mapping) -> None:
        self._mapping = mapping
        self._withheld = set[str]().union(*map(withheld_by, mapping.fields.values()))

    def rule(self, rule: Rule) -> Words:
        """The rule, then how each field that it shows is made and treated."""
        behind, shown = self._behind(rule.read), self._shown_by(rule)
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
            return own._replace(details=(*own.details, *map(Words, joining), *details))
        return Words(joined([*first, *found, *([own.text] if own else []), *joining]), details=details)

    def sources(self, rule: Rule) -> tuple[str, ...]:
        """The source's fields that a rule shows, or failing any, those that it tests."""
        tested = (field.name for field in self._behind(rule.read) if not field.made)
        return self._mapping.sources_of(rule.shown) or tuple(tested)

    def constant(self, name: str) -> str:
        """The text of a made field that is always the same."""
        field = self._mapping.fields[name]
        template = field.value[0].template if len(field.value) == 1 and not field.read else None
        plain = not (field.private or field.lookup or field.split) and field.type != "date"
        return template.body([]) if template and plain else ""

    def pattern(self, template: Template) -> Text:
        """What a template gives, with each field's name in its value's place."""
        parts = (
            say("{}", "{}", text) if (text := self.constant(name)) else phrases.field(name)
            for name in template.fields
        )
        return filled_in(template, parts)

    def _behind(self, names: Iterable[str]) -> list[Field]:
        """These fields, each before those that it is made from. What makes a private field is private."""
        found: dict[str, Field] = {}
        for field in map(self._mapping.fields.__getitem__, names):
            found[field.name] = field
            found |= {each.name: each for each in self._behind(() if field.private else field.read)}
        return list(found.values())

    def _shown_by(self, rule: Rule | Field) -> set[str]:
        return set(rule.shown).union(*(self._shown_by(self._mapping.fields[name]) for name in rule.shown))

    def _details(self, fields: list[Field], shown: set[str]) -> tuple[Words, ...]:
        """Fields that are treated alike are named together."""
        alike: dict[Words, list[Text]] = {}
        for field in fields:
            found = Words(look_up(field, self._mapping)) if field.table else None
            own = (
                None
                if field.private or self.constant(field.name)
                else self._field(field, field.name in shown)
            )
            for words in filter(None, (found, own)):
                alike.setdefault(words, []).append(phrases.field(field.name))
        return tuple(
            words._replace(text=say("{}: {}", "{}：{}", joined(names, ", ", "、"), words.text))
            for words, names in alike.items()
        )

    def _field(self, field: Field, is_shown: bool) -> Words | None:
        """How a field is made, and what is done to its values."""
        made = [] if self.constant(field.name) else self._making(field)
        treated = list(treatments(field, self._mapping, self._withheld)) if is_shown else []
        after = (Words(joined(treated)),) if treated else ()
        if len(made) > 1:
            return Words(say("Take all of these:", "下列各項都採用："), tuple(made), after)
        if made and made[0].choices:
            return made[0]._replace(details=after)
        return Words(joined([*(each.text for each in made), *treated])) if made or treated else None

    def _making(self, field: Field) -> list[Words]:
        if not field.levels:
            return [self._rule(rule, exports=False) for rule in field.value]
        path = joined(map(phrases.field, field.levels), field.join or "-", field.join or "-")
        return [
            Words(
                say(
                    "The levels <q>{}</q>, without the empty ones.",
                    "由上而下連成<q>{}</q>，空的層級略過。",
                    path,
                )
            )
        ]

    def _rule(self, rule: Rule, exports: bool) -> Words:
        if rule.template:
            text = joined([self._template(rule.template, exports), *self._joining(rule, exports)])
        else:
            text = say("Take the first of these that gives a value:", "依序採用第一個有值的：")
        if rule.conditions:
            tests = joined(map(self._condition, rule.conditions), " and ", "，且")
            lowered = legacy_pair(text.en[:1].lower() + text.en[1:], text.zh)
            text = say("If {}, {}", "若{}，{}", tests, lowered)
        return Words(text, tuple(self._rule(each, exports) for each in rule.first))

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
        return say(*(_TEMPLATES if exports else _TEMPLATES | _OF_MADE_FIELDS)[kind], self.pattern(template))

    def _joining(self, rule: Rule, exports: bool) -> Iterator[Text]:
        """A labelled field's values are joined with 、 unasked, which a note under the table says once."""
        is_split = any(field.split for field in self._behind(rule.shown))
        labelled = bool(rule.template and rule.template.label and len(rule.shown) == 1)
        if rule.join is None:
            if exports and (is_split or labelled):
                yield say("Export each of several values on its own.", "多個值逐一轉出。")
        elif not rule.join:
            yield say("Run several values together.", "多個值直接相連。")
        elif is_split or not (labelled and rule.join == "、"):
            yield say("Join several values with {}.", "多個值以{}相連。", separator(rule.join))

    def _condition(self, test: Condition) -> Text:
        name = phrases.field(test.field)
        if not test.values:
            return say(*(("{} is empty", "{}沒有值") if test.unless else ("{} has a value", "{}有值")), name)
        if self._mapping.fields[test.field].private or not self._withheld.isdisjoint(test.values):
            values = say("a value that the mapping names", "對照表指定的值")
        else:
            values = listed(map(quoted, sorted(test.values)), OR)
        return say(*(("{} is not {}", "{}不是{}") if test.unless else ("{} is {}", "{}為{}")), name, values)
