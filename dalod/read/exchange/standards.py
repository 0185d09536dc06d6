"""The table of exchange formats, such as MARC 21, that dalod reads with no mapping.

To add one, write a module of the same name in this package and a bundled mapping of the same name, and add a
row to `STANDARDS`. An XML format's module has `is_record(element)`, which recognises a record by its tag, and
`record_fields(element)`, which returns the record's fields as a dict. The field `id` is the record's own
id, or else a hash of its content in 16 hexadecimal digits. `--help` imports this table, so a format's module is
imported only when it is needed.
"""

from importlib import import_module
from types import ModuleType
from typing import NamedTuple

OAI_IDENTIFIER = "oai_identifier"
"""The name of the field that is added to a record inside an OAI-PMH reply, with its header's identifier."""
COMPONENT_MARK = "#"
"""The character between a finding aid's OAI identifier and a component's key, in a harvested component's id."""


class Standard(NamedTuple):
    """One exchange format, with the signs by which its XML is recognised."""

    name: str
    """The name that users give to `--input-format`, to `-m`, and to `standard` in a mapping."""
    label: str
    """The format's name in messages."""
    element: str = ""
    """The name of a record's XML element, in lower case and without a prefix, or '' if the format is not XML."""
    children: str = ""
    """Usual children of a record's XML element, in lower case, with spaces between them.

    An element that has one of these children is recognised as a record even without the format's namespace.
    """
    namespace: str = ""
    """A part of the format's XML namespace, in lower case, which all versions of the format share."""
    endings: tuple[str, ...] = ()
    """The file extensions that only this format uses, without dots."""
    has_components: bool = False
    """Whether one XML element gives many records, as a finding aid does."""

    @property
    def module(self) -> ModuleType:
        """The module that turns this format's records into fields."""
        return import_module(f"dalod.read.exchange.{self.name}")


STANDARDS = {
    standard.name: standard
    for standard in (
        Standard(
            "marc", "MARC 21", "record", "leader controlfield datafield", "marc21/slim", ("mrc", "marc")
        ),
        Standard(
            "mods",
            "MODS",
            "mods",
            "titleinfo name typeofresource genre origininfo language physicaldescription abstract note subject "
            "classification relateditem identifier location accesscondition recordinfo",
            "loc.gov/mods",
        ),
        Standard("ead", "EAD", "ead", "eadheader control frontmatter archdesc", has_components=True),
        Standard(
            "lido", "LIDO", "lido", "lidorecid descriptivemetadata administrativemetadata", "lido-schema"
        ),
        Standard(
            "cdwalite", "CDWA Lite", "cdwalite", "descriptivemetadata administrativemetadata", "cdwalite"
        ),
        Standard("dwca", "Darwin Core Archive"),
    )
}
