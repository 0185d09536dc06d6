"""Serve `/.well-known/void`, which describes the catalogue as linked datasets in the VoID vocabulary."""

from collections.abc import Iterator

from flask import Blueprint, Response, request
from pyoxigraph import RdfFormat, parse, serialize

from dalod.core import item
from dalod.core.languages import language_tag, languages
from dalod.core.terms import PREFIXES, Description, Nodes, iri, literal
from dalod.store import public_lists
from dalod.store.public_view import Collection, PublicView
from dalod.web.addresses import Addresses
from dalod.web.picture_addresses import absolute, url_of
from dalod.web.rdf_formats import SPARQL_FORMATS, generic_types
from dalod.web.renderer import site_name
from dalod.web.store_access import reading

blueprint = Blueprint("void", __name__)

PATH = "/.well-known/void"

_VOID, _FOAF = "http://rdfs.org/ns/void#", "http://xmlns.com/foaf/0.1/"
_VOCABULARIES = ("dalod", "dc", "dcterms", "cdwa", "skos", "geo")
_BY_NAME = {format.name: format.media_type for format in SPARQL_FORMATS}
_ACCEPTED = (
    {each: each for each in ("text/turtle", *_BY_NAME.values())}
    | generic_types(_BY_NAME.values(), "json", "xml")
    | {"text/html": "text/plain"}
)
"""A map from each media type that a client may accept to the type that is served.

A browser gets Turtle as plain text, which it shows instead of saving.
"""


@blueprint.get(PATH)
def description() -> Response:
    """Serve the VoID description in the format that `?format=` or `Accept` asks for, or else as Turtle."""
    accept = request.accept_mimetypes
    plain = type(accept)([(value.partition(";")[0], weight) for value, weight in accept])
    negotiated = _ACCEPTED[plain.best_match(_ACCEPTED, "text/turtle")]
    media_type = _BY_NAME.get(request.args.get("format", ""), negotiated)
    with reading() as view:
        triples = "".join(_lines(_graph(view)))
    format = None if media_type == "text/plain" else RdfFormat.from_media_type(media_type)
    prefixes = {"void": _VOID, "foaf": _FOAF} | {name: PREFIXES[name] for name in ("dcterms", "dalod", "xsd")}
    # A partner's RDF can give an item an IRI that a strict parser refuses.
    parsed = parse(triples, RdfFormat.N_TRIPLES, lenient=True)
    response = Response(
        serialize(parsed, None, format or RdfFormat.TURTLE, prefixes=prefixes), mimetype=media_type
    )
    response.vary.update(("Accept", "Accept-Language", "Cookie"))
    response.access_control_allow_origin = "*"
    response.headers["Cache-Control"] = "no-cache"
    return response


def _graph(view: PublicView) -> Nodes:
    """Return the VoID graph of the whole catalogue, and of each collection that has public records."""
    document = url_of(PATH)
    whole, items = f"<{document}#catalogue>", f"<{document}#items>"
    changed = public_lists.collection_datestamps(view)
    subsets = {
        f"<{each.iri}>": _subset(view, each, changed.get(each.number, ""))
        for each in view.collections.values()
        if each.live
    }
    examples = [each[_void("exampleResource")][0] for each in subsets.values()]
    return {
        f"<{document}>": {item.TYPE: (_void("DatasetDescription"),), f"<{_FOAF}primaryTopic>": (whole,)},
        whole: _dataset(url_of("/"), max(changed.values(), default=""))
        | {
            iri("dcterms:title"): (literal(site_name()),),
            _void("uriSpace"): (literal(view.base),),
            _void("uriLookupEndpoint"): (f"<{url_of('/resource')}?iri=>",),
            _void("feature"): tuple(
                f"<http://www.w3.org/ns/formats/{name}>" for name in ("Turtle", "JSON-LD")
            ),
            _void("vocabulary"): tuple(f"<{PREFIXES[name].removesuffix('#')}>" for name in _VOCABULARIES),
            _void("exampleResource"): tuple(examples[:1]),
            _void("classPartition"): (items,),
            _void("subset"): tuple(subsets),
        },
        items: {
            _void("class"): (item.ITEM,),
            _void("entities"): (_integer(sum(each.live for each in view.collections.values())),),
        },
        **subsets,
    }


def _subset(view: PublicView, collection: Collection, changed: str) -> Description:
    """Return a collection's VoID description. `changed` is the datestamp of its last change, or ''."""
    example = next(view.in_order(collection)).iri
    own = collection.iri_of("")
    titles = (literal(collection.title.say(code), f"@{language_tag(code)}") for code in languages())
    return _dataset(absolute(Addresses(view).of(collection.iri)), changed) | {
        iri("dcterms:title"): tuple(titles),
        _void("entities"): (_integer(collection.live),),
        _void("exampleResource"): (f"<{example}>",),
        # Items from a partner's RDF keep their own IRIs.
        _void("uriSpace"): (literal(own),) if example.startswith(own) else (),
    }


def _dataset(page: str, changed: str) -> Description:
    """Return the VoID properties that both the catalogue and a collection have.

    `page` is the URL of the dataset's page. `changed` is the datestamp of its last change, or ''.
    """
    return {
        item.TYPE: (_void("Dataset"),),
        f"<{_FOAF}page>": (f"<{page}>",),
        iri("dcterms:modified"): (literal(changed, "^^" + iri("xsd:dateTime")),) if changed else (),
        _void("sparqlEndpoint"): (f"<{url_of('/sparql')}>",),
    }


def _lines(graph: Nodes) -> Iterator[str]:
    """Yield a graph's triples as lines of N-Triples."""
    for subject, about in graph.items():
        for predicate, values in about.items():
            yield from (f"{subject} {predicate} {value} .\n" for value in values)


def _void(name: str) -> str:
    return f"<{_VOID}{name}>"


def _integer(number: int) -> str:
    return literal(str(number), "^^" + iri("xsd:integer"))
