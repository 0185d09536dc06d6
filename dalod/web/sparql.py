"""The `/sparql` endpoint: the query operation of the SPARQL 1.1 Protocol, and a query page for browsers."""

from collections.abc import Sequence
from contextlib import suppress
from urllib.parse import parse_qsl

from flask import Blueprint, Response, current_app, make_response, request
from flask.blueprints import BlueprintSetupState
from werkzeug.datastructures import MIMEAccept, MultiDict
from werkzeug.urls import iri_to_uri

from dalod.core.messages import Text, gettext
from dalod.sparql import table
from dalod.sparql.background import BackgroundCatchUp
from dalod.sparql.examples import examples
from dalod.sparql.job import EXCEL_CSV, ROWS, QueryError, Question, Reason
from dalod.sparql.limits import SERVER_LIMITS, Limits
from dalod.sparql.pool import Answer, QueryPool
from dalod.sparql.service_description import service_description
from dalod.sparql.syntax import NO_UPDATES, PREDECLARED
from dalod.store.public_store import TriplesBehind
from dalod.web import store_access
from dalod.web.addresses import Addresses
from dalod.web.rdf_formats import SPARQL_FORMATS, generic_types
from dalod.web.record_display import with_links
from dalod.web.renderer import language, link, page
from dalod.write.spreadsheet import XLSX

blueprint = Blueprint("sparql", __name__)

DEFAULTS = dict(
    zip(("SPARQL_SECONDS", "SPARQL_MEGABYTES", "SPARQL_ANSWER_BYTES"), SERVER_LIMITS, strict=True)
)
ROWS_ON_A_PAGE = 1000

# Media types, by the names that `format` takes. The first is the default.
_TABLES = {
    "json": "application/sparql-results+json",
    "xml": "application/sparql-results+xml",
    "csv": "text/csv",
    "tsv": "text/tab-separated-values",
}
_GRAPHS = {format.name: format.media_type for format in SPARQL_FORMATS}
# Files for Excel, of any kind of query. Only `format` chooses them, so `text/csv` stays the standard's.
_FOR_EXCEL = {"xlsx": XLSX, "excel-csv": EXCEL_CSV}
_ATTACHMENTS = {XLSX: ("query.xlsx", XLSX), EXCEL_CSV: ("query.csv", "text/csv")}
_CSV_FOR_EXCEL = gettext("CSV for Excel")
_GRAPH_LABELS = {format.name: format.label for format in SPARQL_FORMATS}
_FORM, _QUERY, _UPDATE = (
    "application/x-www-form-urlencoded",
    "application/sparql-query",
    "application/sparql-update",
)
_STATUS: dict[Reason, int] = {
    "invalid": 400,
    "update": 403,
    "format": 406,
    "limit": 503,
    "busy": 503,
    "behind": 503,
    "failed": 500,
}
_RETRY_SECONDS: dict[Reason, int] = {"busy": 5, "behind": 10}
_LONGEST_LINK = 6000

_ONE_QUERY = gettext("Give exactly one `query` parameter.")
_NOT_UTF8 = gettext("The request is not in UTF-8. Send it as UTF-8.")
_WRONG_BODY = gettext("The body's type is not known. Send {query_type} or {form_type}.").format(
    query_type=_QUERY, form_type=_FORM
)


@blueprint.record_once
def _set_up(state: BlueprintSetupState) -> None:
    """Give the application its pool of query workers, and the default limits."""
    state.app.extensions["dalod.sparql"] = QueryPool(state.app.extensions["dalod.store"])
    for name, value in DEFAULTS.items():
        state.app.config.setdefault(name, value)


@blueprint.after_request
def _allow_any_origin(response: Response) -> Response:
    """Add the CORS headers that let scripts on any site send queries."""
    response.headers["Access-Control-Allow-Origin"] = "*"
    response.vary.add("Accept")
    if request.method == "OPTIONS":
        response.headers["Access-Control-Allow-Methods"] = "GET, POST, OPTIONS"
        response.headers["Access-Control-Allow-Headers"] = "Accept, Authorization, Content-Type, *"
        response.headers["Access-Control-Max-Age"] = "86400"
    return response


@blueprint.route("/sparql", methods=["GET", "POST"])
def endpoint() -> Response:
    """Answer a SPARQL query.

    A browser gets the HTML query page. Any other client's GET without a query gets the service description.
    """
    if request.method == "POST" and request.mimetype not in (_FORM, _QUERY, _UPDATE):
        return _plain_text(_WRONG_BODY, 415)
    try:
        given = _parameters()
        if (
            "format" not in given
            and _best_accepted([*_TABLES.values(), *_GRAPHS.values(), "text/html"]) == "text/html"
        ):
            return _page(given)
        formats = _negotiate(given, _TABLES), _negotiate(given, _GRAPHS)
        if request.method != "POST" and given.keys() <= {"format", "lang"} and formats[1]:
            with store_access.reading() as view:
                description = service_description(view, iri_to_uri(request.base_url), formats[1])
            return Response(description, mimetype=formats[1])
        answer = _run_query(given, *formats)
    except QueryError as error:
        return _with_retry_after(_plain_text(error.text, _STATUS[error.reason]), error)
    if answer.start.format in _ATTACHMENTS:
        name, media_type = _ATTACHMENTS[answer.start.format]
        headers = {"Content-Disposition": f'attachment; filename="{name}"'}
        return Response(answer.body, mimetype=media_type, headers=headers)
    return Response(answer.body, mimetype=answer.start.format)


def _parameters() -> MultiDict[str, str]:
    """Return the request's parameters, from its query string and its body.

    Raise `QueryError` for a SPARQL update, or for invalid UTF-8. Decoding is strict, because a query with a
    replaced character would silently find nothing.
    """
    try:
        body = request.get_data().decode() if request.method == "POST" else ""
        encoded = (request.query_string.decode(), body if request.mimetype == _FORM else "")
        given = MultiDict([pair for text in encoded for pair in parse_qsl(text, True, errors="strict")])
    except UnicodeError:
        raise QueryError("invalid", _NOT_UTF8) from None
    if request.method == "POST" and request.mimetype != _FORM:
        given.add("query" if request.mimetype == _QUERY else "update", body.removeprefix("\ufeff"))
    if "update" in given:
        raise QueryError("update", NO_UPDATES)
    return given


def _negotiate(given: MultiDict[str, str], named: dict[str, str]) -> str | None:
    """Return the answer's media type, chosen by the `format` parameter or else by `Accept`, or None.

    `named` maps format names to the media types on offer, and None means that the client accepts none of
    them. An unknown `format` is ignored, because some clients send their own format names along with a valid
    Accept header.
    """
    offered = named | _FOR_EXCEL if "query" in given else named
    if asked := offered.get(given.get("format", "")):
        return asked
    generic = generic_types(named.values(), "json", "xml")
    best = _best_accepted([*named.values(), *generic])
    return generic.get(best, best) if best else None


def _best_accepted(offered: Sequence[str]) -> str | None:
    """Return the offered media type that the client prefers. Parameters such as `charset` are ignored."""
    accepted = [(value.partition(";")[0].strip(), weight) for value, weight in request.accept_mimetypes]
    return MIMEAccept(accepted or [("*/*", 1)]).best_match(offered)


def _run_query(given: MultiDict[str, str], table_format: str | None, graph_format: str | None) -> Answer:
    if len(given.getlist("query")) != 1:
        raise QueryError("invalid", _ONE_QUERY)
    default, named = (
        tuple(filter(None, given.getlist(f"{kind}-graph-uri"))) for kind in ("default", "named")
    )
    question = Question(given["query"], table_format, graph_format, default, named, ROWS_ON_A_PAGE + 1)
    pool: QueryPool = current_app.extensions["dalod.sparql"]
    if not _catch_up().is_behind():
        # A deferred load can still end before the query starts.
        with suppress(TriplesBehind):
            return pool.ask(question, _limits())
    # `dalod serve` has started it already, but another WSGI server has not.
    _catch_up().start()
    raise QueryError("behind", _catch_up().explanation())


def _catch_up() -> BackgroundCatchUp:
    found: BackgroundCatchUp = current_app.extensions["dalod.catch_up"]
    return found


def _limits() -> Limits:
    return Limits(*(current_app.config[name] for name in DEFAULTS))


def _page(given: MultiDict[str, str]) -> Response:
    """Render the query page for browsers, with the answer to its query if there is one."""
    example = examples().get(given.get("example", ""))
    if example and "query" not in given:
        given["query"] = example.query
    query, answer, failure = given.get("query", ""), None, None
    if query.strip():
        try:
            answer = _run_query(given, ROWS, ROWS)
        except QueryError as error:
            failure = error
    names, rows = table.read(answer.body.splitlines()) if answer else ([], iter(()))
    with store_access.reading() as view:
        addresses, base = Addresses(view), view.base
        collections = [collection for collection in view.collections.values() if collection.live]
    html = page(
        "sparql",
        query=query or examples()["collections"].query,
        examples=examples(),
        example=example,
        answered=answer is not None,
        names=names,
        rows=list(rows),
        most_rows=ROWS_ON_A_PAGE,
        downloads=_downloads(given, answer) if answer else {},
        failure=failure,
        behind=_catch_up().explanation() if not query.strip() and _catch_up().is_behind() else None,
        limits=_limits(),
        prefixes=sorted(PREDECLARED.items()),
        collections=collections,
        base=base,
        address=lambda iri: _address(iri, addresses, [collection.iri for collection in collections]),
        with_links=with_links,
    )
    return (
        _with_retry_after(make_response(html, _STATUS[failure.reason]), failure)
        if failure
        else make_response(html)
    )


def _address(iri: str, addresses: Addresses, collections: list[str]) -> str:
    """Return the URL that an IRI in a query's answer links to, or '' for no link.

    `collections` lists the collections' IRIs. Of the IRIs under a collection, only items have pages.
    """
    for collection in collections:
        if iri == collection or iri.startswith(collection + "/"):
            return addresses.of(iri) if iri == collection or iri.startswith(collection + "/item/") else ""
    return iri if iri.lower().startswith(("http://", "https://")) else ""


def _downloads(given: MultiDict[str, str], answer: Answer) -> dict[str, str]:
    """Return the URLs that download a query's answer, keyed by the format's label.

    The dict is empty if the request has graph parameters, or if the query is too long for a URL.
    """
    labels = {"xlsx": "Excel", "excel-csv": _CSV_FOR_EXCEL.say(language()), **_GRAPH_LABELS}
    links = {
        labels.get(name, name.upper()): link("/sparql", query=given["query"], format=name)
        for name in _FOR_EXCEL | (_GRAPHS if answer.start.form == "graph" else _TABLES)
    }
    plain = not any(name.endswith("-graph-uri") for name in given)
    return links if plain and max(map(len, links.values())) < _LONGEST_LINK else {}


def _plain_text(text: Text, status: int) -> Response:
    return Response(text.say(language()) + "\n", status, mimetype="text/plain")


def _with_retry_after(response: Response, error: QueryError) -> Response:
    if error.reason in _RETRY_SECONDS:
        response.headers["Retry-After"] = str(_RETRY_SECONDS[error.reason])
    return response
