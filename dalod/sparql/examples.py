"""The example queries. A file starts with its title, as a comment in English and one in Chinese."""

from functools import cache
from typing import NamedTuple

from dalod.core.bundled import _ROOT
from dalod.core.messages import Text, legacy_pair


class ExampleQuery(NamedTuple):
    title: Text
    query: str


@cache
def examples() -> dict[str, ExampleQuery]:
    """By name."""
    found = {}
    for path in sorted((_ROOT / "examples" / "queries").glob("*.rq")):
        query = path.read_text("utf-8")
        found[path.stem] = ExampleQuery(
            legacy_pair(*(line.removeprefix("# ") for line in query.splitlines()[:2])), query
        )
    return found
