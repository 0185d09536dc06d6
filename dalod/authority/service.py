"""A client of the Reconciliation API 0.2, which Wikidata, the Getty and dalod's own `/reconcile` serve."""

from __future__ import annotations

import json
import math
import time
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from typing import Any, TypeVar
from urllib.parse import quote, urlsplit

from dalod.authority.candidates import LinkCandidate
from dalod.authority.review import is_outside_iri
from dalod.core.errors import DalodError
from dalod.core.http_client import (
    BUSY_STATUSES,
    CONNECTION_ERRORS,
    HttpSession,
    RequestFailed,
    connection_failure,
    is_web_address,
    timeout_failure,
    with_retries,
)
from dalod.core.messages import Text, gettext
from dalod.core.position import Position

BATCH_SIZE = 10
"""The number of values in one request.

OpenRefine sends batches of this size, so every service accepts them.
"""
_PAUSES = (1, 4, 15)
_MAX_REPLY_BYTES = 10 << 20
_USUAL_TYPES = {"agent": ("agent", "/ulan"), "place": ("place", "/tgn"), "term": ("term", "/aat")}
"""For each type of field, the ids of the matching entity type in dalod's service and in the Getty's."""
_CHECK_ADDRESS = gettext("Check that this is the address of a reconciliation service, or try again later.")

_T = TypeVar("_T")


class ServiceError(DalodError):
    """Raised when a reconciliation service cannot be reached, or gives an answer that cannot be used."""


def reconcile(
    url: str, texts: Sequence[str], field_type: str = "", limit: int = 3, timeout: float = 30
) -> Generator[tuple[str, list[LinkCandidate]], None, None]:
    """Ask the reconciliation service at `url` about each of `texts`, and yield (text, its candidates).

    `field_type` is `agent`, `place`, `term` or ''. The caller must pass public values only. A failure raises
    `ServiceError`, but the answers that arrived before it are yielded first.
    """
    with closing(Service(url, timeout)) as service:
        yield from service.candidates(texts, service.type_for(field_type), limit)


class Service:
    """A connection to one reconciliation service. The constructor fetches the service's manifest.

    `tell` is called with a message before each retry.
    """

    def __init__(self, url: str, timeout: float, tell: Callable[[Text], None] = lambda text: None) -> None:
        if not is_web_address(url):
            raise ServiceError(
                gettext("Give the service's whole address, which starts with https:// or http://.")
            )
        parts = urlsplit(url)
        self.address = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path}"
        """The service's address without any password or query string, which is safe to show and to save."""
        self._url, self._timeout, self._tell = url, timeout, tell
        self._session = HttpSession()
        try:
            self._iri_template, self._types = self._ask(None, _read_manifest)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        """Close the connection."""
        self._session.close()

    def type_for(self, field_type: str) -> str:
        """Return the id of the service's type for agents, places or terms, or '' if no such type is known."""
        return next((id for id in _USUAL_TYPES.get(field_type, ()) if id in self._types), "")

    def candidates(
        self, texts: Sequence[str], type_id: str, limit: int
    ) -> Generator[tuple[str, list[LinkCandidate]], None, None]:
        """Yield each of `texts` with its candidates, the best first. `type_id`, unless '', narrows the search."""
        narrowing = {"type": type_id} if type_id else {}
        for start in range(0, len(texts), BATCH_SIZE):
            batch = texts[start : start + BATCH_SIZE]
            queries = {f"q{n}": {"query": text, "limit": limit, **narrowing} for n, text in enumerate(batch)}
            yield from zip(batch, self._answers(queries, limit), strict=True)

    def _answers(self, queries: dict[str, Any], limit: int) -> list[list[LinkCandidate]]:
        """Send one batch of queries, and return the best `limit` candidates of each."""

        def read(reply: Any) -> list[list[LinkCandidate]]:
            try:
                found = [list(map(self._candidate, reply[key]["result"])) for key in queries]
            except (LookupError, TypeError, ValueError, OverflowError):
                cause = gettext("the service's reply lacks the candidates that were asked for")
                raise RequestFailed(cause, transient=True) from None
            usable = ([each for each in candidates if is_outside_iri(each.iri)] for candidates in found)
            return [sorted(each, key=lambda candidate: -candidate.score)[:limit] for each in usable]

        return self._ask({"queries": json.dumps(queries)}, read)

    def _candidate(self, found: Any) -> LinkCandidate:
        """Convert one candidate of a reply from JSON."""
        id, score = str(found["id"]), float(found.get("score") or 0)
        iri = id if is_outside_iri(id) else self._iri_template.replace("{{id}}", quote(id, safe="/:%~@,()"))
        name, description = (_one_line(found.get(key)) for key in ("name", "description"))
        return LinkCandidate(
            _one_line(id), name, round(score, 2) if math.isfinite(score) else 0, description, iri
        )

    def _ask(self, form: dict[str, str] | None, read: Callable[[Any], _T]) -> _T:
        """Send a request to the service, with retries, and return `read` applied to the JSON reply.

        The request is a POST of `form`, or a GET of the service's manifest if `form` is None.
        """
        try:
            return with_retries(lambda: read(self._request(form)), _PAUSES, self._tell)
        except RequestFailed as failure:
            raise ServiceError(failure.explain(_CHECK_ADDRESS), Position(self.address)) from failure

    def _request(self, form: dict[str, str] | None) -> Any:
        """Make one attempt at a request, and return the reply's JSON."""
        deadline, body = time.monotonic() + self._timeout, bytearray()
        method, accept = "POST" if form else "GET", {"Accept": "application/json"}
        try:
            with self._session.request(
                method, self._url, data=form, headers=accept, timeout=self._timeout, stream=True
            ) as reply:
                if (status := reply.status_code) != 200:
                    cause = gettext("the service answers HTTP {status}").format(status=status)
                    is_transient = status >= 500 or status in BUSY_STATUSES
                    raise RequestFailed(cause, transient=is_transient, status=status, headers=reply.headers)
                for chunk in reply.iter_content(1 << 14):
                    body += chunk
                    if time.monotonic() > deadline:
                        raise timeout_failure(self._timeout)
                    if len(body) > _MAX_REPLY_BYTES:
                        raise RequestFailed(gettext("the service's reply is too large"), transient=False)
                if not form:
                    # A redirect would turn the later POST requests into GET requests without their queries.
                    self._url = reply.url
        except CONNECTION_ERRORS as error:
            raise connection_failure(error, self._timeout) from error
        try:
            return json.loads(body)
        except (ValueError, RecursionError):
            raise RequestFailed(gettext("the service's reply is not JSON"), transient=bool(form)) from None


def _read_manifest(manifest: Any) -> tuple[str, list[object]]:
    """Return a manifest's template for IRIs, with `{{id}}` in it, and the ids of its default types."""
    if not isinstance(manifest, dict) or not isinstance(space := manifest.get("identifierSpace"), str):
        raise RequestFailed(gettext("the reply is not a reconciliation service's manifest"), transient=False)
    view, types = manifest.get("view"), manifest.get("defaultTypes")
    page = str(view.get("url")) if isinstance(view, dict) else ""
    # The identifier space should be the IRIs' prefix, but many services give a page about their ids instead.
    if space.endswith(("/", "#", ":", "=")) or "{{id}}" not in page:
        template = space + ("" if space.endswith(("/", "#", ":", "=")) else "/") + "{{id}}"
    else:
        # The Getty's `view` template gives a page about the entity, and not the entity's IRI.
        template = page.replace("//vocab.getty.edu/page/", "//vocab.getty.edu/")
    if template != "{{id}}" and not is_outside_iri(template.replace("{{id}}", "1")):
        raise RequestFailed(gettext("the service gives no web addresses for its entities"), transient=False)
    listed = types if isinstance(types, list) else []
    return template, [each.get("id") for each in listed if isinstance(each, dict)]


def _one_line(text: object) -> str:
    """Return a text from a service as one line of at most 300 printable characters. None gives ''."""
    return "".join(filter(str.isprintable, " ".join(str(text or "").split())))[:300]
