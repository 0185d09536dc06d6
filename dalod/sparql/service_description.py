"""The SPARQL 1.1 Service Description of the endpoint."""

from pyoxigraph import BlankNode, NamedNode, RdfFormat, Triple, serialize

from dalod.core.terms import PREFIXES
from dalod.store.public_authorities import public_graphs
from dalod.store.public_view import PublicView

_SD = "http://www.w3.org/ns/sparql-service-description#"
_FORMATS = "http://www.w3.org/ns/formats/"
_RESULT_FORMATS = (
    *("SPARQL_Results_JSON", "SPARQL_Results_XML", "SPARQL_Results_CSV", "SPARQL_Results_TSV"),
    *("Turtle", "N-Triples", "RDF_XML", "JSON-LD"),
)
_TYPE = NamedNode(PREFIXES["rdf"] + "type")


def service_description(view: PublicView, endpoint: str, media_type: str) -> bytes:
    """Describe the endpoint at the URL `endpoint` and its graphs, in the RDF format of `media_type`."""
    service, dataset, union = BlankNode("service"), BlankNode("dataset"), BlankNode("union")
    graphs = {
        BlankNode(f"graph{each.number}"): NamedNode(each.iri)
        for each in view.collections.values()
        if each.live
    }
    for number, iri in enumerate(public_graphs(view).values()):
        graphs[BlankNode(f"authority{number}")] = NamedNode(iri)
    triples = [
        Triple(service, _TYPE, _sd("Service")),
        Triple(service, _sd("endpoint"), NamedNode(endpoint)),
        Triple(service, _sd("supportedLanguage"), _sd("SPARQL11Query")),
        *(Triple(service, _sd("resultFormat"), NamedNode(_FORMATS + name)) for name in _RESULT_FORMATS),
        Triple(service, _sd("feature"), _sd("UnionDefaultGraph")),
        Triple(service, _sd("defaultDataset"), dataset),
        Triple(dataset, _TYPE, _sd("Dataset")),
        Triple(dataset, _sd("defaultGraph"), union),
        *(Triple(dataset, _sd("namedGraph"), graph) for graph in graphs),
        Triple(union, _TYPE, _sd("Graph")),
    ]
    for graph, name in graphs.items():
        triples += [Triple(graph, _TYPE, _sd("NamedGraph")), Triple(graph, _sd("name"), name)]
    prefixes = {"sd": _SD, "formats": _FORMATS}
    return serialize(triples, format=RdfFormat.from_media_type(media_type), prefixes=prefixes) or b""


def _sd(name: str) -> NamedNode:
    """Return the term `name` of the SPARQL Service Description vocabulary."""
    return NamedNode(_SD + name)
