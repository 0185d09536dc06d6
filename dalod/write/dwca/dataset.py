"""Describe an archive's dataset in EML, by the facts on which all its records agree."""

from collections.abc import Iterable

from dalod.core import item
from dalod.core.terms import iri, text_of
from dalod.rights import licence_of
from dalod.write.dwca.batch import OccurrenceBatch, TableColumns
from dalod.write.xml import escape, escape_attribute

_TITLES = (iri("dwc:datasetName"), item.PROJECT, item.COLLECTION)
"""The properties that can give the dataset's title, the most preferred first."""
_HOLDERS = (item.DATA_PROVIDER, iri("cdwa:repository"), iri("dcterms:publisher"), item.PROJECT_CREATOR)
"""The properties that can name the organisation that made the records, the most preferred first."""
_PUBLISHERS = (iri("dcterms:publisher"), *_HOLDERS)
"""The properties that can name the organisation that publishes the dataset, the most preferred first."""

_EML = "https://eml.ecoinformatics.org/eml-2.2.0"


def dataset_facts(batch: OccurrenceBatch, columns: TableColumns) -> dict[str, str]:
    """Return facts about the dataset, such as its title, publisher and licence, from one batch.

    A fact is '' unless all the batch's records agree on it. `columns` are the batch's columns of the
    Occurrence core. The fact `ids_are_unique` is non-empty if the records are in one collection, and none
    repeats an id.
    """
    graphs = batch.graphs
    facts = {
        predicate: _only(batch.texts(predicate)) if predicate in graphs.properties else ""
        for predicate in (*_TITLES, *_HOLDERS)
    }
    licences = map(licence_of, set(columns["dcterms:license"]))
    collection = _only(text_of(terms[0]) if terms else "" for terms in set(graphs.column(item.COLLECTION)))
    return facts | {
        "licence": _only(licence.iri if licence else "" for licence in licences),
        "collection": collection,
        "ids_are_unique": "" if any(graphs.column(item.REPEATS)) else collection,
    }


def _only(texts: Iterable[str]) -> str:
    """Return the text that all of `texts` are equal to, or '' if they differ."""
    distinct = set(texts)
    return distinct.pop() if len(distinct) == 1 else ""


def eml(facts: dict[str, str], day: str) -> str:
    """Return the text of eml.xml, in GBIF's profile of EML. An element whose value is not known is left out.

    `facts` are the results of `dataset_facts` on which all batches agree, and `day` is the day of the run.
    """
    title, holder, publisher = (
        escape(next(filter(None, map(facts.get, names)), "")) for names in (_TITLES, _HOLDERS, _PUBLISHERS)
    )
    elements = [
        title and f"<title>{title}</title>",
        _party("creator", holder),
        _party("metadataProvider", holder),
        day and f"<pubDate>{day}</pubDate>",
        title and f"<abstract><para>Occurrence records of the dataset “{title}”.</para></abstract>",
        *_rights(facts.get("licence", "")),
        _party("contact", holder),
        _party("publisher", publisher),
    ]
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<eml:eml xmlns:eml="{_EML}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"\n'
        f'    xsi:schemaLocation="{_EML} https://rs.gbif.org/schema/eml-gbif-profile/1.3/eml.xsd"\n'
        f'    packageId="{escape_attribute(facts.get("collection", ""))}" system="dalod">\n'
        "  <dataset>\n" + "".join(f"    {each}\n" for each in elements if each) + "  </dataset>\n</eml:eml>\n"
    )


def _party(role: str, name: str) -> str:
    """Return the EML element `role` for an organisation, or '' if its XML-escaped `name` is empty."""
    return name and f"<{role}><organizationName>{name}</organizationName></{role}>"


def _rights(address: str) -> list[str]:
    """Return the EML elements that state the licence at `address`, or none if `address` is ''."""
    licence = licence_of(address)
    if not licence:
        return []
    name = escape(licence.label.say("en"))
    # GBIF reads the licence from this link, and knows it by the address of its legal text.
    legal = licence.iri + "legalcode" if "darwin-core" in licence.accepted_by else licence.iri
    link = f'<ulink url="{escape_attribute(legal)}"><citetitle>{name}</citetitle></ulink>'
    return [
        f"<intellectualRights><para>{link}</para></intellectualRights>",
        f"<licensed><licenseName>{name}</licenseName><url>{escape(licence.iri)}</url></licensed>",
    ]
