"""The example queries. A file starts with its title, as a comment in English and one in Chinese."""

from functools import cache
from typing import NamedTuple

from dalod.bundled import _ROOT
from dalod.model import Text


class Example(NamedTuple):
    title: Text
    query: str


@cache
def examples() -> dict[str, Example]:
    """By name."""
    found = {}
    for path in sorted((_ROOT / "examples" / "queries").glob("*.rq")):
        query = path.read_text("utf-8")
        found[path.stem] = Example(Text(*(line.removeprefix("# ") for line in query.splitlines()[:2])), query)
    return found
