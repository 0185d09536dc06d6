"""The RDF formats that the site and the SPARQL endpoint offer, chosen from the table of output formats."""

from collections.abc import Iterable

from pyoxigraph import RdfFormat

from dalod.write.formats import OUTPUT_FORMATS

SITE_FORMATS = tuple(format for format in OUTPUT_FORMATS.values() if format.on_site)
"""The RDF formats in which the site serves an item or a collection at its IRI, the preferred one first."""

# Oxigraph writes a query's answer, so it has to know the format too.
_QUERYABLE = [
    each for each in OUTPUT_FORMATS.values() if each.is_rdf and RdfFormat.from_media_type(each.media_type)
]

SPARQL_FORMATS = tuple(sorted(_QUERYABLE, key=lambda format: format.media_type.endswith("+json")))
"""The formats of an answer to CONSTRUCT or DESCRIBE, the preferred one first.

JSON comes last, so a client that accepts XML and JSON alike gets XML.
"""


def generic_types(media_types: Iterable[str], *syntaxes: str) -> dict[str, str]:
    """Map each generic media type, such as `application/xml`, to the first of `media_types` in that syntax.

    `syntaxes` names the suffixes to look for, such as `xml` for `+xml`. A syntax with no match is left out.

    >>> generic_types(["text/csv", "application/atom+xml", "image/svg+xml"], "json", "xml")
    {'application/xml': 'application/atom+xml'}
    """
    by_suffix = {media_type.partition("+")[2]: media_type for media_type in reversed(list(media_types))}
    return {f"application/{syntax}": by_suffix[syntax] for syntax in syntaxes if syntax in by_suffix}
