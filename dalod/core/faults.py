"""What is wrong with a record or a run: a `Fault` is the cause, and a `Finding` adds its place."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple

from dalod.core.languages import Language
from dalod.core.messages import Text, pgettext
from dalod.core.position import Position

Severity = Literal["error", "warning", "info"]

_QUOTED = pgettext("a value in quotation marks", '"{value}"')


class Constraint(NamedTuple):
    """The details of a failed SHACL constraint that the W3C validation report needs, as N-Triples terms.

    `focus` is '' if the focus node is the record's item, so that records can share one fault. `path` is in
    Turtle, since a path can be a list. `value` is '' if the offending value is private.
    """

    component: str
    shape: str
    severity: str
    path: str = ""
    value: str = ""
    focus: str = ""


class Fault(NamedTuple):
    """An error, a warning or a note, without the place where it was found. An error rejects its record.

    `message` gives the cause and the remedy. It is the same for every record with that cause, since reports
    group faults by message. Text that differs between records goes in `value` and `detail`, which the
    pipeline blanks if `field` is private.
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
    """An error, a warning or a note (a `Fault`), with the file and line where it was found.

    `record` is the record's public id, or '' if the finding is not about a particular record.
    """

    fault: Fault
    position: Position
    record: str = ""
    item: str = ""
    """The IRI or blank node of the item that the finding is about, as an N-Triples term."""

    @property
    def severity(self) -> Severity:
        """How grave the finding is: `error`, `warning` or `info`."""
        return self.fault.severity

    @property
    def code(self) -> str:
        """The short, stable name of the kind of fault, such as `required`."""
        return self.fault.code

    @property
    def field(self) -> str:
        """The name of the field that the finding is about, or '' if it is not about a field."""
        return self.fault.field

    @property
    def place(self) -> str:
        """The finding's file and line, then the record's id if there is one: `records.csv:214 (A1)`."""
        return f"{self.position} ({self.record})" if self.record else str(self.position)

    def particulars(self, language: Language = "en") -> str:
        """Return the offending value, quoted and cut to one short line, followed by the fault's detail.

        The result is '' if the fault has neither a value nor a detail.
        """
        value = " ".join(self.fault.value.split())
        if len(value) > 80:
            value = value[:79] + "…"
        quoted = _QUOTED.format(value=value).say(language) if value else ""
        detail = self.fault.detail.say(language) if self.fault.detail else ""
        return " ".join(filter(None, (quoted, detail)))

    def message(self, language: Language = "en") -> str:
        """Return the finding's cause and remedy in `language`, then any value and detail in brackets."""
        particulars = self.particulars(language)
        cause = self.fault.message.say(language)
        return f"{cause} [{particulars}]" if particulars else cause

    def __str__(self) -> str:
        return f"{self.place}: {self.message()}" if self.place else self.message()
