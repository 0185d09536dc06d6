"""`Reading`, the result of `dates.parse`, and the allowed values of that function's options."""

from __future__ import annotations

from typing import Literal, NamedTuple

from dalod.core.messages import Text, gettext

CALENDARS = ("roc",)
ORDERS = ("dmy", "mdy")
HUNDREDS = ("century", "decade")
LEADING_DASHES = ("until", "bc")

DateStatus = Literal["ok", "ambiguous", "invalid", "unknown"]

NO_DATE = gettext("The text says that there is no date.")


class Reading(NamedTuple):
    """The result of reading a date: an interval of Julian Day Numbers, with None for an open end."""

    status: DateStatus
    earliest: int | None = None
    latest: int | None = None
    edtf: str = ""
    iso: str = ""
    """The date in ISO 8601, as the union catalogue displays it, such as `1974-02~1974-05`.

    The value is '' if ISO 8601 would lose part of the original text's meaning.
    """
    reason: Text | None = None
    """The error message, which says what is wrong and how to fix it, or None if the status is "ok"."""

    @property
    def backwards(self) -> bool:
        """Whether the range starts after it ends.

        Such a range is invalid, but keeps its bounds for SHACL to reject.
        """
        return self.earliest is not None and self.latest is not None and self.earliest > self.latest

    @property
    def empty(self) -> bool:
        """Whether the parsed text states that there is no date, as `n.d.` does.

        Such a text is treated as an empty cell.
        """
        return self.reason == NO_DATE
