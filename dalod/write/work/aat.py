"""The terms of Getty's Art & Architecture Thesaurus (AAT) for sizes and units, shared by LIDO and Linked Art.

The numbers are those of Linked Art's reference library, in `cromulent/vocab.py` of linked-art/crom.
"""

from typing import NamedTuple


class AatTerm(NamedTuple):
    """One AAT term, with its English label."""

    number: int
    label: str

    @property
    def iri(self) -> str:
        """The term's IRI, without angle brackets."""
        return f"http://vocab.getty.edu/aat/{self.number}"


DIGITAL_IMAGE = AatTerm(300215302, "digital image")

DIMENSIONS = {
    term.label: term
    for term in (
        AatTerm(300055644, "height"),
        AatTerm(300055647, "width"),
        AatTerm(300072633, "depth"),
        AatTerm(300055645, "length"),
        AatTerm(300055624, "diameter"),
        AatTerm(300055646, "thickness"),
        AatTerm(300056240, "weight"),
    )
}
"""The term for what a size measures, by `Size.kind`."""

UNITS = {
    "mm": AatTerm(300379097, "millimeters"),
    "cm": AatTerm(300379098, "centimeters"),
    "m": AatTerm(300379099, "meters"),
    "in": AatTerm(300379100, "inches"),
    "ft": AatTerm(300379101, "feet"),
    "g": AatTerm(300379225, "grams"),
    "kg": AatTerm(300379226, "kilograms"),
    "lb": AatTerm(300379254, "pounds"),
    "px": AatTerm(300266190, "pixels"),
}
"""The term for a unit, by `Size.unit`. A unit that is not here is written only as text."""
