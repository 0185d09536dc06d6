"""Turtle."""

from dalod.item import TYPE
from dalod.memo import Memo
from dalod.terms import PREFIXES, Description, abbreviate
from dalod.write.writer import RdfWriter, Settings


class Turtle(RdfWriter):
    ending = ".ttl"
    head = "".join(f"@prefix {prefix}: <{address}> .\n" for prefix, address in PREFIXES.items()).encode()

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        self._names: Memo[str, str] = Memo(lambda term: "a" if term == TYPE else abbreviate(term))
        self._statements = Memo(self._statement)

    def subject(self, term: str, description: Description) -> str:
        statements = " ;\n    ".join(map(self._statements.__getitem__, description.items()))
        return f"\n{term}\n    {statements} .\n" if statements else ""

    def _statement(self, statement: tuple[str, tuple[str, ...]]) -> str:
        values = [value if value[-1] != ">" else abbreviate(value) for value in statement[1]]
        return f"{self._names[statement[0]]} {', '.join(values)}"
