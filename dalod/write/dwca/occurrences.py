"""Make the columns of the Occurrence core from the items' `dwc:`, `dcterms:` and related properties."""

from dalod.core import item
from dalod.core.graphs import Terms, union
from dalod.core.terms import PREFIXES, Nodes, iri, text_of
from dalod.rights import licence_of
from dalod.write.dwca.batch import OccurrenceBatch, TableColumns, fill, joined, name_of
from dalod.write.dwca.event_dates import add_dates
from dalod.write.dwca.location import add_location
from dalod.write.dwca.tables import ID, IRI

_DWC = "<" + PREFIXES["dwc"]
_DWC_IRI = "<http://rs.tdwg.org/dwc/iri/"
_DCMI_TYPE = "<" + PREFIXES["dcmitype"]
_SAME_AS = iri("skos:exactMatch")

_FROM_CLEAN_LAYER = {
    "dwc:catalogNumber": iri("cdwa:repositoryNumber"),
    "dcterms:references": item.HYPERLINK,
    **{
        f"dcterms:{name}": iri(f"dcterms:{name}")
        for name in ("language", "rightsHolder", "accessRights", "bibliographicCitation")
    },
}
"""The property that fills a column's empty cells, by the column's name."""

_KINGDOMS = {
    "動物界": "Animalia",
    "植物界": "Plantae",
    "真菌界": "Fungi",
    "原藻界": "Chromista",
    "原生動物界": "Protozoa",
    "細菌界": "Bacteria",
    "古菌界": "Archaea",
}
"""The scientific names of the kingdoms, by their Chinese names. GBIF matches only the scientific names."""


def occurrence_columns(batch: OccurrenceBatch) -> TableColumns:
    """Return the columns of the Occurrence core for a batch. A column may be empty in every row."""
    graphs = batch.graphs
    columns: TableColumns = {ID: batch.ids, IRI: batch.iris}
    for predicate in graphs.properties:
        if predicate.startswith(_DWC):
            columns["dwc:" + predicate[len(_DWC) : -1]] = batch.texts(predicate)
    fill(columns, "dwc:occurrenceID", batch.iris)
    for name, predicate in _FROM_CLEAN_LAYER.items():
        if predicate in graphs.properties:
            fill(columns, name, batch.texts(predicate))
    _add_people(batch, columns)
    _add_rights(batch, columns)
    add_dates(batch, columns)
    add_location(batch, columns)
    columns["dcterms:type"] = batch.read(graphs.column(iri("dcterms:type")), _dcmi_types)
    if kingdoms := columns.get("dwc:kingdom"):
        columns["dwc:kingdom"] = list(map(_KINGDOMS.get, kingdoms, kingdoms))
    return columns


def _add_people(batch: OccurrenceBatch, columns: TableColumns) -> None:
    """Fill `recordedBy` and `identifiedBy` from linked agents, and their `…ID` columns from those agents.

    An `…ID` column gets an agent's `skos:exactMatch` addresses, such as an ORCID.
    """
    properties = batch.graphs.properties
    for name in ("recordedBy", "identifiedBy"):
        plain, linked = f"{_DWC}{name}>", f"{_DWC_IRI}{name}>"
        if linked in properties and not all(columns.get(f"dwc:{name}", [""])):
            fill(columns, f"dwc:{name}", batch.texts(linked))
        for predicate in (plain, linked):
            if predicate in properties:
                fill(columns, f"dwc:{name}ID", batch.read(properties[predicate], _outside_iris))


def _outside_iris(terms: Terms, graph: Nodes) -> str:
    """Return the `skos:exactMatch` addresses of the nodes `terms`, as one cell."""
    return joined(text_of(same) for term in terms for same in graph.get(term, {}).get(_SAME_AS, ()))


def _add_rights(batch: OccurrenceBatch, columns: TableColumns) -> None:
    """Add the column `license`, and the column `rights` for any other statement about the record's rights."""
    licences, rights = map(batch.graphs.column, item.TEXT_RIGHTS)
    columns["dcterms:license"] = batch.read(union([licences, rights]), _known_licences)
    fill(columns, "dcterms:license", batch.texts(item.TEXT_RIGHTS[0]))
    columns["dcterms:rights"] = batch.read(rights, _other_rights)


def _known_licences(terms: Terms, graph: Nodes) -> str:
    """Return those of `terms` that are the address of a licence that dalod knows, as one cell."""
    return joined(filter(licence_of, map(text_of, terms)))


def _other_rights(terms: Terms, graph: Nodes) -> str:
    """Return those of `terms` that are not the address of a licence that dalod knows, as one cell."""
    return joined(name_of(term, graph) for term in terms if not licence_of(text_of(term)))


def _dcmi_types(terms: Terms, graph: Nodes) -> str:
    """Return the names of the DCMI types among `terms`, such as `PhysicalObject`, as one cell."""
    return joined(term[len(_DCMI_TYPE) : -1] for term in terms if term.startswith(_DCMI_TYPE))
