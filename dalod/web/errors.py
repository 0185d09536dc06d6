"""The site's error pages."""

from flask import Response, current_app, make_response, request
from werkzeug.exceptions import HTTPException

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.web.renderer import page

_WORDING = {
    404: (
        gettext("Nothing is at this address"),
        gettext("Check the address, or search the catalogue."),
    ),
    410: (
        gettext("This has been withdrawn"),
        gettext(
            "It was once in the catalogue, and its keeper has taken it out. "
            "A search may find what took its place."
        ),
    ),
    503: (
        gettext("The catalogue is not available just now"),
        gettext("Try again shortly. The server's log has the reason."),
    ),
}
_DEFAULT_WORDING = (
    gettext("This request cannot be answered"),
    gettext("Go back, or search the catalogue."),
)
_FOR_PROGRAMS = ("/sparql", "/oai")


def http_error_page(error: HTTPException) -> Response | HTTPException:
    """Answer an HTTP error, such as 404, with the site's error page.

    Requests to `/sparql` and `/oai` get Werkzeug's default response instead.
    """
    if request.path in _FOR_PROGRAMS:
        return error
    response = _problem_page(error.code or 500)
    response.headers.extend([header for header in error.get_headers() if header[0] != "Content-Type"])
    return response


def store_error_page(error: DalodError) -> Response:
    """Log why the store cannot be read, and answer with a 503 page.

    Visitors do not see the error's message, because it names the server's files.
    """
    current_app.logger.error("%s", error.message("en"))
    response = _problem_page(503)
    response.headers["Retry-After"] = "30"
    return response


def _problem_page(status: int) -> Response:
    heading, advice = _WORDING.get(status, _DEFAULT_WORDING)
    return make_response(page("problem", status=status, heading=heading, advice=advice), status)
