"""The time of a run, which dates its output. `SOURCE_DATE_EPOCH` can fix it."""

import os
from datetime import UTC, datetime

from dalod.core.errors import DalodError
from dalod.core.messages import gettext


def now() -> datetime:
    """Return the current time, or the time in `SOURCE_DATE_EPOCH` if that is set, for reproducible output."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH")
    try:
        return datetime.fromtimestamp(int(epoch), UTC) if epoch else datetime.now().astimezone()
    except (ValueError, OverflowError, OSError):
        message = gettext("SOURCE_DATE_EPOCH is {epoch}. Set it to a whole number of seconds since 1970.")
        raise DalodError(message.format(epoch=epoch)) from None
