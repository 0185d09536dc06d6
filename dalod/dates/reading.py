"""What a date's text turned out to mean."""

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
    """A date as an interval of Julian Day Numbers, with None for an open end."""

    status: DateStatus
    earliest: int | None = None
    latest: int | None = None
    edtf: str = ""
    iso: str = ""
    """As the union catalogue shows it, or '' where ISO 8601 would lose what the text says."""
    reason: Text | None = None
    """Why it is not ok, with the remedy."""

    @property
    def backwards(self) -> bool:
        """A range that starts after it ends. It is invalid, but keeps its bounds for SHACL to reject."""
        return self.earliest is not None and self.latest is not None and self.earliest > self.latest

    @property
    def empty(self) -> bool:
        """The text says that there is no date, which is as good as an empty cell."""
        return self.reason == NO_DATE
