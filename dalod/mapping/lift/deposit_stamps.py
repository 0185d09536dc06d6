"""Distinguish the timestamps that a repository adds on deposit from the dates of the item itself.

DSpace and similar systems put the moments when a record was accessioned and made available into `dc:date`,
beside the item's date and without a qualifier. These timestamps always have a time of day.
"""

import re
from collections.abc import Sequence

_STAMP = re.compile(
    r"[0-9]{4}-[0-9]{2}-[0-9]{2}[T ](?P<time>[0-9]{2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?)"
    r"( ?(Z|UTC|[+-][0-9]{2}(:?[0-9]{2})?))?"
)


def deposit_stamps(dates: Sequence[str]) -> set[str]:
    """Return the texts among a record's `dates` that look like a repository's deposit timestamps.

    A date counts as a timestamp if it has a time of day and the record has other dates too.

    >>> deposit_stamps(["2020-01-05T10:00:00Z", "1932"])
    {'2020-01-05T10:00:00Z'}
    >>> deposit_stamps(["2020-01-05T10:00:00Z"])
    set()
    """
    if len(dates) < 2:
        return set()
    times = {date: match["time"] for date in dates if (match := _STAMP.fullmatch(date))}
    # Some systems write every date as a moment. The item's is then the earliest, and at midnight.
    if times.keys() == set(dates) and not times[min(times)].strip("0:."):
        del times[min(times)]
    return set(times)
