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

    `focus` is empty where it is the record's own item, so that records can share one fault. `path` is in
    Turtle, since a path can be a list. `value` is empty where it is private.
    """

    component: str
    shape: str
    severity: str
    path: str = ""
    value: str = ""
    focus: str = ""


class Fault(NamedTuple):
    """An error, a warning or a note, without the place where it was found. An error rejects its record.

    `message` gives the cause and the remedy, and is the same for every record with that cause, since reports
    group by it. What differs goes in `value` and `detail`, which the pipeline blanks where `field` is
    private.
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
    """A fault, with the place where it was found.

    `record` is the record's public id, or '' if no one record is meant.
    """

    fault: Fault
    position: Position
    record: str = ""
    item: str = ""
    """The item's IRI or blank node, as an N-Triples term."""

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
        """The name of the field that the finding is about, or '' if it is about none."""
        return self.fault.field

    @property
    def place(self) -> str:
        """The file and the line, followed by the record's id if there is one."""
        return f"{self.position} ({self.record})" if self.record else str(self.position)

    def particulars(self, language: Language = "en") -> str:
        """Return what sets this finding apart from others of its cause: the value, on one line, and any detail."""
        value = " ".join(self.fault.value.split())
        if len(value) > 80:
            value = value[:79] + "…"
        quoted = _QUOTED.format(value=value).say(language) if value else ""
        detail = self.fault.detail.say(language) if self.fault.detail else ""
        return " ".join(filter(None, (quoted, detail)))

    def message(self, language: Language = "en") -> str:
        """Return the cause and the remedy in a language, followed by the particulars in brackets."""
        particulars = self.particulars(language)
        cause = self.fault.message.say(language)
        return f"{cause} [{particulars}]" if particulars else cause

    def __str__(self) -> str:
        return f"{self.place}: {self.message()}" if self.place else self.message()
