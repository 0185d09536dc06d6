"""The 15 Dublin Core elements, the DCMI terms that refine them, and the DCMI types."""

from dalod.core.messages import gettext
from dalod.core.terms import iri

ELEMENTS = {
    "title": gettext("Title"),
    "creator": gettext("Creator"),
    "subject": gettext("Subject"),
    "description": gettext("Description"),
    "publisher": gettext("Publisher"),
    "contributor": gettext("Contributor"),
    "date": gettext("Date"),
    "type": gettext("Type"),
    "format": gettext("Format"),
    "identifier": gettext("Identifier"),
    "source": gettext("Source"),
    "language": gettext("Language"),
    "relation": gettext("Relation"),
    "coverage": gettext("Coverage"),
    "rights": gettext("Rights"),
}
"""The union catalogue's label for each Dublin Core element, in the order of the DACatalog DTD."""

REQUIRED = ("identifier", "title", "subject", "publisher", "format", "rights")
"""The Dublin Core elements that the union catalogue has required since 2010.

This list is only for web pages and advice. Validation takes its rules from the SHACL shapes.
"""

DC = {name: iri(f"dc:{name}") for name in ELEMENTS}

_REFINEMENTS = {
    "title": "alternative",
    "description": "abstract tableOfContents",
    "date": "created issued available dateAccepted dateCopyrighted dateSubmitted modified valid",
    "format": "extent medium",
    "identifier": "bibliographicCitation",
    "relation": "conformsTo hasFormat hasPart hasVersion isFormatOf isPartOf isReferencedBy isReplacedBy "
    "isRequiredBy isVersionOf references replaces requires",
    "coverage": "spatial temporal",
    "rights": "accessRights license",
}

ELEMENT_OF = {
    iri(f"dcterms:{term}"): name for name in ELEMENTS for term in (name, *_REFINEMENTS.get(name, "").split())
}
"""The name of the Dublin Core element that each `dcterms:` property refines: `date` for `dcterms:created`."""

DCTERMS = frozenset(ELEMENT_OF) | {
    iri(f"dcterms:{term}")
    for term in (
        *("accrualMethod", "accrualPeriodicity", "accrualPolicy", "audience", "educationLevel"),
        *("instructionalMethod", "mediator", "provenance", "rightsHolder"),
    )
}

DCMI_TYPES = {
    "Collection": "藏品集",
    "Dataset": "資料集",
    "Event": "事件",
    "Image": "圖像",
    "InteractiveResource": "互動式資源",
    "MovingImage": "動態圖像",
    "PhysicalObject": "實體物件",
    "Service": "服務",
    "Software": "軟體",
    "Sound": "聲音",
    "StillImage": "靜態圖像",
    "Text": "文字",
}

_TYPE_BY_NAME = {
    spelling.casefold(): iri(f"dcmitype:{name}")
    for name, chinese in DCMI_TYPES.items()
    for spelling in (name, chinese, iri(f"dcmitype:{name}")[1:-1])
}


def dcmi_type(text: str) -> str | None:
    """Return the IRI term of the DCMI type that `text` names, or None if there is no such type.

    `text` may be the type's English name, its Chinese name or its IRI.

    >>> dcmi_type("靜態圖像") == dcmi_type("still image") == iri("dcmitype:StillImage")
    True
    """
    return _TYPE_BY_NAME.get(text.replace(" ", "").casefold())
