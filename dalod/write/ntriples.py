"""N-Triples."""

from dalod.terms import Description
from dalod.write.writer import RdfWriter


class NTriples(RdfWriter):
    ending = ".nt"

    def subject(self, term: str, description: Description) -> str:
        return "".join(
            [f"{term} {name} {value} .\n" for name, values in description.items() for value in values]
        )
