"""The OAI-PMH endpoint."""

import re
from threading import Lock
from urllib.parse import parse_qsl

from flask import Blueprint, Response, current_app, request
from werkzeug.urls import iri_to_uri

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.oai.provider.arguments import OaiError
from dalod.oai.provider.formats import DACATALOG_SCHEMA
from dalod.oai.provider.verbs import Provider, ProviderInfo
from dalod.web.renderer import given_site_name
from dalod.web.store_access import reading

blueprint = Blueprint("oai", __name__)

# Threads that build pages side by side only fight over the interpreter, and each page costs more.
_ONE_AT_A_TIME = Lock()
_MAX_BODY_BYTES = 1 << 16
_TOO_LONG = OaiError("badArgument", gettext("The request is too long. Shorten it."))
_UNAVAILABLE = gettext("The catalogue cannot be read just now. Try again later.")
_EMAIL = re.compile(r"[^\s@]+@[^\s@.]+(\.[^\s@.]+)+")
_NO_EMAIL = "nobody@example.invalid"


@blueprint.route("/oai", methods=["GET", "POST"])
def endpoint() -> Response:
    """Answer an OAI-PMH request, whose arguments are in the query string or the body of a POST."""
    too_long = (request.content_length or 0) > _MAX_BODY_BYTES
    body = request.stream.read(_MAX_BODY_BYTES) if request.method == "POST" and not too_long else b""
    pairs = parse_qsl((request.query_string + b"&" + body).decode(errors="replace"), keep_blank_values=True)
    with _ONE_AT_A_TIME, reading(settled=True) as view:
        provider = Provider(view, _provider_info())
        reply = provider.refuse(_TOO_LONG, {}) if too_long else provider.answer(pairs)
    return Response(reply, mimetype="text/xml", headers={"Cache-Control": "no-cache"})


@blueprint.get(f"/oai/{DACATALOG_SCHEMA.name}")
def dacatalog_schema() -> Response:
    """Serve the XML schema of DACatalog records, to which OAI-PMH replies refer."""
    return Response(DACATALOG_SCHEMA.read_bytes(), mimetype="text/xml")


@blueprint.errorhandler(DalodError)
def _unavailable(error: DalodError) -> Response:
    """Log why the store cannot be read, and answer 503.

    The message is given in every language, because a harvester does not ask for a language.
    """
    current_app.logger.error("%s", error)
    text = " ".join(dict.fromkeys(_UNAVAILABLE.translations().values())) + "\n"
    return Response(text, 503, {"Retry-After": "60"}, mimetype="text/plain")


def _provider_info() -> ProviderInfo:
    """Return the name, address and contact with which the repository identifies itself."""
    config = current_app.config
    email = config.get("ADMIN_EMAIL") or ""
    return ProviderInfo(
        given_site_name() or "dalod",
        iri_to_uri(request.base_url),
        email if _EMAIL.fullmatch(email) else _NO_EMAIL,
    )
