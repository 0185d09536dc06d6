"""Tell a repository's deposit stamps from an item's own dates.

DSpace and its kin put the moments when a record was accessioned and made available into `dc:date`,
beside the item's date and without a qualifier. Those are always given to the second.
"""

import re
from collections.abc import Sequence

_STAMP = re.compile(
    r"[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?(Z|[+-][0-9]{2}:?[0-9]{2})?"
)


def deposit_stamps(dates: Sequence[str]) -> set[str]:
    """Pick out the stamps among a record's dates: any moment that is not the only date.

    >>> deposit_stamps(["2020-01-05T10:00:00Z", "1932"])
    {'2020-01-05T10:00:00Z'}
    >>> deposit_stamps(["2020-01-05T10:00:00Z"])
    set()
    """
    return set(filter(_STAMP.fullmatch, dates)) if len(dates) > 1 else set()
