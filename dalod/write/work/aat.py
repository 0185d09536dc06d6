"""The terms of Getty's Art & Architecture Thesaurus (AAT) for sizes and units, shared by LIDO and Linked Art.

The numbers are those of Linked Art's reference library, in `cromulent/vocab.py` of linked-art/crom.
"""

from typing import NamedTuple


class Term(NamedTuple):
    """One AAT term, with its English label."""

    number: int
    label: str

    @property
    def iri(self) -> str:
        """The term's IRI, without angle brackets."""
        return f"http://vocab.getty.edu/aat/{self.number}"


DIGITAL_IMAGE = Term(300215302, "digital image")

DIMENSIONS = {
    term.label: term
    for term in (
        Term(300055644, "height"),
        Term(300055647, "width"),
        Term(300072633, "depth"),
        Term(300055645, "length"),
        Term(300055624, "diameter"),
        Term(300055646, "thickness"),
        Term(300056240, "weight"),
    )
}
"""The term for what a size measures, by `Size.kind`."""

UNITS = {
    "mm": Term(300379097, "millimeters"),
    "cm": Term(300379098, "centimeters"),
    "m": Term(300379099, "meters"),
    "in": Term(300379100, "inches"),
    "ft": Term(300379101, "feet"),
    "g": Term(300379225, "grams"),
    "kg": Term(300379226, "kilograms"),
    "lb": Term(300379254, "pounds"),
    "px": Term(300266190, "pixels"),
}
"""The term for a unit, by `Size.unit`. A unit that is not here is written only as text."""
