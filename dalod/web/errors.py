"""Pages for what cannot be answered."""

from flask import Response, current_app, make_response, request
from werkzeug.exceptions import HTTPException

from dalod.model import DalodError, Text
from dalod.web.pages import page

_WORDING = {
    404: (
        Text("Nothing is at this address", "找不到這個頁面"),
        Text("Check the address, or search the catalogue.", "請檢查網址，或改用關鍵字檢索。"),
    ),
    410: (
        Text("This has been withdrawn", "這項資料已撤除"),
        Text(
            "It was once in the catalogue, and its keeper has taken it out. A search may find what took its place.",
            "這項資料曾收錄於本目錄，現已由典藏單位撤除。您可以檢索看看是否有替代的紀錄。",
        ),
    ),
    503: (
        Text("The catalogue is not available just now", "目錄暫時無法使用"),
        Text("Try again shortly. The server's log has the reason.", "請稍後再試。原因已寫入伺服器的日誌。"),
    ),
}
_OTHERWISE = (
    Text("This request cannot be answered", "無法處理這個要求"),
    Text("Go back, or search the catalogue.", "請回上一頁，或改用關鍵字檢索。"),
)
_FOR_PROGRAMS = ("/sparql", "/oai")


def refused(error: HTTPException) -> Response | HTTPException:
    if request.path in _FOR_PROGRAMS:
        return error
    response = _problem(error.code or 500)
    response.headers.extend([header for header in error.get_headers() if header[0] != "Content-Type"])
    return response


def unavailable(error: DalodError) -> Response:
    """The message names the server's files, so visitors do not see it."""
    current_app.logger.error("%s", error.message("en"))
    response = _problem(503)
    response.headers["Retry-After"] = "30"
    return response


def _problem(status: int) -> Response:
    heading, advice = _WORDING.get(status, _OTHERWISE)
    return make_response(page("problem", status=status, heading=heading, advice=advice), status)
