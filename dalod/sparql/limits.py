"""The limits on a query's time, memory and answer size, and their defaults on a server."""

from typing import NamedTuple


class Limits(NamedTuple):
    """The limits on one query's time, memory and answer size. 0 means no limit."""

    seconds: float = 0
    megabytes: int = 0
    answer_bytes: int = 0


SERVER_LIMITS = Limits(seconds=30, megabytes=1024, answer_bytes=32 << 20)
"""The default limits of the `/sparql` endpoint. A query from the command line or the library has none."""
