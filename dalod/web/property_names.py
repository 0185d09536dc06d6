"""The labels of RDF properties in the visitor's language, and their order on a record's page."""

import re
from functools import lru_cache
from urllib.parse import unquote

from dalod.core import item
from dalod.core.dublin_core import DC, ELEMENT_OF, ELEMENTS
from dalod.core.labels import from_literals
from dalod.core.languages import Language
from dalod.core.messages import pgettext
from dalod.core.terms import PREFIXES, iri, text_of
from dalod.web.record_display import ELEMENT_ORDER
from dalod.write.vocabulary import lineage, vocabulary

_LABELS = {
    **{iri(f"dcterms:{name}"): label for name, label in ELEMENTS.items()},
    **{DC[name]: label for name, label in ELEMENTS.items()},
    iri("dcterms:alternative"): pgettext("property", "Alternative title"),
    iri("dcterms:abstract"): pgettext("property", "Abstract"),
    iri("dcterms:tableOfContents"): pgettext("property", "Table of contents"),
    iri("dcterms:created"): pgettext("property", "Date created"),
    iri("dcterms:issued"): pgettext("property", "Date issued"),
    iri("dcterms:available"): pgettext("property", "Date available"),
    iri("dcterms:dateAccepted"): pgettext("property", "Date accepted"),
    iri("dcterms:dateCopyrighted"): pgettext("property", "Date copyrighted"),
    iri("dcterms:dateSubmitted"): pgettext("property", "Date submitted"),
    iri("dcterms:modified"): pgettext("property", "Date modified"),
    iri("dcterms:valid"): pgettext("property", "Date valid"),
    iri("dcterms:extent"): pgettext("property", "Extent"),
    iri("dcterms:medium"): pgettext("property", "Medium"),
    iri("dcterms:bibliographicCitation"): pgettext("property", "Bibliographic citation"),
    iri("dcterms:conformsTo"): pgettext("property", "Conforms to"),
    iri("dcterms:hasFormat"): pgettext("property", "Has format"),
    iri("dcterms:hasPart"): pgettext("property", "Has part"),
    iri("dcterms:hasVersion"): pgettext("property", "Has version"),
    iri("dcterms:isFormatOf"): pgettext("property", "Is format of"),
    iri("dcterms:isPartOf"): pgettext("property", "Is part of"),
    iri("dcterms:isReferencedBy"): pgettext("property", "Is referenced by"),
    iri("dcterms:isReplacedBy"): pgettext("property", "Is replaced by"),
    iri("dcterms:isRequiredBy"): pgettext("property", "Is required by"),
    iri("dcterms:isVersionOf"): pgettext("property", "Is version of"),
    iri("dcterms:references"): pgettext("property", "References"),
    iri("dcterms:replaces"): pgettext("property", "Replaces"),
    iri("dcterms:requires"): pgettext("property", "Requires"),
    iri("dcterms:spatial"): pgettext("property", "Place"),
    iri("dcterms:temporal"): pgettext("property", "Period"),
    iri("dcterms:accessRights"): pgettext("property", "Access rights"),
    iri("dcterms:license"): pgettext("property", "Licence"),
    iri("dcterms:accrualMethod"): pgettext("property", "Accrual method"),
    iri("dcterms:accrualPeriodicity"): pgettext("property", "Accrual periodicity"),
    iri("dcterms:accrualPolicy"): pgettext("property", "Accrual policy"),
    iri("dcterms:audience"): pgettext("property", "Audience"),
    iri("dcterms:educationLevel"): pgettext("property", "Audience education level"),
    iri("dcterms:instructionalMethod"): pgettext("property", "Instructional method"),
    iri("dcterms:mediator"): pgettext("property", "Mediator"),
    iri("dcterms:provenance"): pgettext("property", "Provenance"),
    iri("dcterms:rightsHolder"): pgettext("property", "Rights holder"),
    iri("rdfs:seeAlso"): pgettext("property", "See also"),
    iri("skos:altLabel"): pgettext("property", "Other names"),
    iri("skos:exactMatch"): pgettext("property", "Same as"),
    iri("geo:lat"): pgettext("property", "Latitude"),
    iri("geo:long"): pgettext("property", "Longitude"),
    item.LABEL: pgettext("property", "Name"),
}
_ELEMENT_RANKS = {name: rank for rank, name in enumerate(("title", *ELEMENT_ORDER))}
_MEASUREMENT, _MATERIAL = iri("cdwa:measurement"), iri("cdwa:material")
_DATES_AS_WRITTEN = (item.DATE_TEXT, iri("cdwa:earliestDateText"), iri("cdwa:latestDateText"))
_CATEGORY = iri("dalod:cdwaCategory")


@lru_cache(maxsize=2048)
def property_label(predicate: str, language: Language) -> str:
    """Return a property's label in `language`. A property that dalod does not know gets its local name.

    >>> property_label(iri("cdwa:material"), "en"), property_label("<https://a.example/terms#glaze>", "zh")
    ('Material', 'glaze')
    """
    if predicate in _LABELS:
        return _LABELS[predicate].say(language)
    # Darwin Core has a second namespace, for the same terms with nodes as their values.
    predicate = predicate.replace("<http://rs.tdwg.org/dwc/iri/", "<" + PREFIXES["dwc"])
    for name in ("cdwa", "dalod", "dwc"):
        if label := from_literals(vocabulary(name).get(predicate, {}).get(item.LABEL, ())):
            text = label.say(language)
            return text[:1].upper() + text[1:]
    return unquote(re.split("[/#:]", predicate[1:-1].rstrip("/#"))[-1])


@lru_cache(maxsize=2048)
def property_rank(predicate: str) -> tuple[int, ...]:
    """Return a key that sorts properties for display.

    The properties that refine a Dublin Core element come first, in the order of the elements. Properties of
    size and material count as Format. The other CDWA properties follow by category number, then the
    collection's custom properties, and last the remaining properties in the `dalod:` namespace.
    """
    element = next((ELEMENT_OF[each] for each in lineage(predicate) if each in ELEMENT_OF), "")
    numbers = _category(predicate)
    if numbers[:1] in (_category(_MEASUREMENT)[:1], _category(_MATERIAL)[:1]):
        element = "format"
    if element := "date" if predicate in _DATES_AS_WRITTEN else element:
        return (0, _ELEMENT_RANKS[element], predicate != iri(f"dcterms:{element}"), *numbers)
    return (1, *numbers) if numbers else (3,) if predicate[1:].startswith(PREFIXES["dalod"]) else (2,)


def _category(predicate: str) -> list[int]:
    """Return the parts of a property's CDWA category number, such as [1, 3], or [] if it has none."""
    category = vocabulary("cdwa").get(predicate, {}).get(_CATEGORY, ('""',))[0]
    return [int(number) for number in re.findall("[0-9]+", text_of(category))]
