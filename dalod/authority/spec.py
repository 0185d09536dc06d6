"""`AuthoritySpec`, a mapping's declaration of an authority."""

from dataclasses import dataclass, field

from dalod.authority.entries import AuthorityType
from dalod.core.position import Position

DEFAULT_SEPARATORS = (";", "；", "|", "、", "，", "\n")
"""The default separators between an entry's variant names in one cell.

A half-width comma is not a separator, since it occurs in names such as "Turner, J."
"""


@dataclass(frozen=True)
class AuthoritySpec:
    """One declaration under a mapping's `authorities`: where the list is, and what its columns mean."""

    name: str
    position: Position
    type: AuthorityType = "term"
    file: str = ""
    """The path of the table or the SKOS file, or '' for a list that lives in a store."""
    columns: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """The table's columns for each attribute of `Entry`, as in `{"name": ("姓名",)}`. It is empty for SKOS."""
    labels: dict[str, str] = field(default_factory=dict)
    """The columns that have the entries' names in other languages, by language tag."""
    details: dict[str, str] = field(default_factory=dict)
    """The further columns that are published, each with the IRI of its property."""
    separators: tuple[str, ...] = DEFAULT_SEPARATORS
    public: bool = False
    language: str = ""
    sheet: str = ""
    encoding: str = ""
    review: tuple[str, ...] = ()
    """The paths of the tables from `dalod link` whose confirmed rows add to the entries."""
