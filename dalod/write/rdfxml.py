"""The RDF/XML output format."""

import re
from collections.abc import Iterable, Sequence

from dalod.core.errors import DalodError
from dalod.core.graphs import Terms
from dalod.core.messages import gettext
from dalod.core.terms import PREFIXES, datatype_of, text_of
from dalod.write.writer import RdfWriter
from dalod.write.xml import content, escape_attribute, language_attribute

_NAMESPACES = "".join(f'\n    xmlns:{prefix}="{address}"' for prefix, address in PREFIXES.items())
_PREFIX_OF = {address: prefix for prefix, address in PREFIXES.items()}
# Only the letters that every edition of XML allows in a name.
_LOCAL_NAME = re.compile(r"[A-Za-z_\u4e00-\u9fa5][A-Za-z0-9_.\u4e00-\u9fa5-]*$")


class RdfXml(RdfWriter):
    """Writes RDF/XML, with a flat `rdf:Description` for each subject."""

    head = f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF{_NAMESPACES}>\n'.encode()
    tail = b"</rdf:RDF>\n"

    def statements(self, predicate: str, values: list[Terms]) -> str:
        """Return the property elements for each tuple of values, with a NUL between tuples."""
        tags = _tags(predicate)
        return "\0".join(["".join([_property(*tags, term) for term in terms]) for terms in values])

    def subjects(self, terms: Sequence[str], statements: Iterable[bytes]) -> Iterable[bytes]:
        """Return each subject's property elements inside an `rdf:Description`."""
        return [
            b"<rdf:Description %b>\n%b</rdf:Description>\n" % (_reference(term, "about").encode(), text)
            for term, text in zip(terms, statements, strict=True)
        ]


def _property(opening: str, closing: str, value: str) -> str:
    if value[0] != '"':
        return f"  <{opening} {_reference(value, 'resource')}/>\n"
    datatype = datatype_of(value)
    attribute = f" {_reference(datatype, 'datatype')}" if datatype else language_attribute(value)
    return f"  <{opening}{attribute}>{content(value)}</{closing}>\n"


def _reference(term: str, attribute: str) -> str:
    if term[0] == "_":
        return f'rdf:nodeID="{term[2:]}"'
    return f'rdf:{attribute}="{escape_attribute(text_of(term))}"'


def _tags(predicate: str) -> tuple[str, str]:
    """Return the text inside a property's opening tag, and the text inside its closing tag.

    Raise `DalodError` if the property's IRI does not end in a valid XML name.
    """
    address = text_of(predicate)
    local = _LOCAL_NAME.search(address)
    if local is None:
        message = gettext(
            "RDF/XML has no way to write the property {property}. Use --to turtle, ntriples or jsonld."
        ).or_in_browser(
            gettext("RDF/XML cannot hold one of these properties. Choose Turtle or JSON-LD as the format.")
        )
        raise DalodError(message.format(property=predicate))
    namespace = address[: local.start()]
    if prefix := _PREFIX_OF.get(namespace):
        return f"{prefix}:{local[0]}", f"{prefix}:{local[0]}"
    return f'ns:{local[0]} xmlns:ns="{escape_attribute(namespace)}"', f"ns:{local[0]}"
