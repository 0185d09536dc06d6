"""Tell the timestamps that a repository adds on deposit from an item's own dates.

DSpace and its kin put the moments when a record was accessioned and made available into `dc:date`,
beside the item's date and without a qualifier. Those always have a time of day.
"""

import re
from collections.abc import Sequence

_STAMP = re.compile(
    r"[0-9]{4}-[0-9]{2}-[0-9]{2}[T ](?P<time>[0-9]{2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?)"
    r"( ?(Z|UTC|[+-][0-9]{2}(:?[0-9]{2})?))?"
)


def deposit_stamps(dates: Sequence[str]) -> set[str]:
    """Return those of a record's dates that are deposit timestamps: a date and time beside other dates.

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
