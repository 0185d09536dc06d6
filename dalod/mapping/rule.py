"""A mapping's rules for computing values, and the conditions under which a rule applies."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from dalod.core.position import Position
from dalod.mapping.template import Template


@dataclass(frozen=True)
class Condition:
    """A rule's test that `field` has one of `values`, or any value if `values` is empty.

    If `unless` is true, the test is negated.
    """

    field: str
    values: frozenset[str]
    unless: bool


@dataclass(frozen=True)
class Rule:
    """A mapping's rule for computing values from a record's fields.

    The rule fills in `template`, or else uses the earliest of the rules in `first` that gives a value.
    """

    position: Position
    template: Template | None = None
    first: tuple["Rule", ...] = ()
    join: str | None = None
    conditions: tuple[Condition, ...] = ()

    def walk(self) -> Iterator["Rule"]:
        """Yield this rule, and every rule nested under its `first`."""
        yield self
        for rule in self.first:
            yield from rule.walk()

    @property
    def shown(self) -> tuple[str, ...]:
        """The fields whose values can appear in this rule's result."""
        return unique_names(name for rule in self.walk() if rule.template for name in rule.template.fields)

    @property
    def read(self) -> tuple[str, ...]:
        """The names of the fields that this rule uses, in its templates or in its conditions."""
        return unique_names([*self.shown, *(test.field for rule in self.walk() for test in rule.conditions)])


def unique_names(names: Iterable[str]) -> tuple[str, ...]:
    """Return `names` in their order, without repeats."""
    return tuple(dict.fromkeys(names))
