"""`Reading`, the result of `parse`, and the values that the options of `parse` can take."""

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
    """The date as the union catalogue shows it, or '' where ISO 8601 would lose what the text says."""
    reason: Text | None = None
    """Why the status is not ok, with the remedy."""

    @property
    def backwards(self) -> bool:
        """Whether the range starts after it ends.

        Such a range is invalid, but keeps its bounds for SHACL to reject.
        """
        return self.earliest is not None and self.latest is not None and self.earliest > self.latest

    @property
    def empty(self) -> bool:
        """Whether the text says that there is no date, as `n.d.` does. That counts as an empty cell."""
        return self.reason == NO_DATE
