"""What is wrong with a record or a run: a `Fault` is the cause, and a `Finding` adds its place."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

from dalod.core.languages import Language
from dalod.core.messages import Text
from dalod.core.position import Position

Severity = Literal["error", "warning", "info"]


class Constraint(NamedTuple):
    """What the W3C report says of a failed constraint, as N-Triples terms.

    `focus` is empty where it is the record's own item, so that records can share one fault.
    `path` is in Turtle, since a path can be a list. `value` is empty where it is private.
    """

    component: str
    shape: str
    severity: str
    path: str = ""
    value: str = ""
    focus: str = ""


class Fault(NamedTuple):
    """Something wrong, without its place. An error rejects the record.

    `message` gives the cause and the remedy, and is the same for every record with that cause:
    reports group by it. What differs goes in `value` and `detail`, which the pipeline blanks
    where `field` is private.
    """

    severity: Severity
    code: str
    message: Text
    field: str = ""
    value: str = ""
    detail: Text | None = None
    constraint: Constraint | None = None


@dataclass(frozen=True, slots=True)
class Finding:
    """A fault at its place. `record` is the public id, or '' where no one record is meant."""

    fault: Fault
    position: Position
    record: str = ""
    item: str = ""
    """The item's IRI or blank node, as an N-Triples term."""

    @property
    def severity(self) -> Severity:
        return self.fault.severity

    @property
    def code(self) -> str:
        return self.fault.code

    @property
    def field(self) -> str:
        return self.fault.field

    @property
    def place(self) -> str:
        return f"{self.position} ({self.record})" if self.record else str(self.position)

    def particulars(self, language: Language = "en") -> str:
        """What sets this finding apart from others with its cause: the value, on one line, and why."""
        value = " ".join(self.fault.value.split())
        if len(value) > 80:
            value = value[:79] + "…"
        quoted = (f"「{value}」" if language == "zh" else f'"{value}"') if value else ""
        detail = self.fault.detail.say(language) if self.fault.detail else ""
        return " ".join(filter(None, (quoted, detail)))

    def message(self, language: Language = "en") -> str:
        particulars = self.particulars(language)
        cause = self.fault.message.say(language)
        return f"{cause} [{particulars}]" if particulars else cause

    def __str__(self) -> str:
        return f"{self.place}: {self.message()}" if self.place else self.message()
