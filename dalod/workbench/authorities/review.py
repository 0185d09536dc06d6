"""List the values that link to no entry, with candidates, and save what the staff decide about them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple
from urllib.parse import urlsplit

from dalod.authority.candidates import LinkCandidate
from dalod.authority.entries import Entry
from dalod.authority.index import name_key
from dalod.authority.review import ReviewRow, apply_review, is_outside_iri
from dalod.core.http_client import is_web_address
from dalod.core.messages import gettext
from dalod.core.progress import Progress
from dalod.store import authorities, change_log
from dalod.store.staff_view import StaffView
from dalod.store.transaction import Transaction
from dalod.workbench.authorities import edits
from dalod.workbench.authorities.search import search_of
from dalod.workbench.specification.revision import EditRefused

PAGE_SIZE = 20
_CANDIDATES = 3
_SERVICE_SETTING = "reconciliation_service"


class ValueToReview(NamedTuple):
    """A value that links to no entry, with the number of records that have it."""

    text: str
    records: int
    is_private: bool
    """Whether only private fields and withheld records have the value."""
    namesakes: list[Entry]
    """The entries that all have this value as a name. The choice between them is made record by record."""
    candidates: list[LinkCandidate]


def values_to_review(view: StaffView, name: str, page: int) -> tuple[list[ValueToReview], int]:
    """Return one page of an authority's unlinked values, commonest first, and the number of all of them.

    Pages count from 1.
    """
    search, unlinked = search_of(view, name), authorities.unlinked(view, name)
    values = []
    for text in sorted(unlinked, key=lambda text: (-unlinked[text], text))[(page - 1) * PAGE_SIZE :][
        :PAGE_SIZE
    ]:
        namesakes = [search.authority.entries[id] for id in search.index.lookup(text)]
        candidates = [] if namesakes else search.candidates.find(text, _CANDIDATES)
        values.append(ValueToReview(text, unlinked[text], text in unlinked.private, namesakes, candidates))
    return values, len(unlinked)


def decide(
    writing: Transaction,
    user: str,
    name: str,
    decisions: Sequence[tuple[str, str]],
    allow_private: bool,
    progress: Progress,
) -> None:
    """Link unlinked values to entries of the authority `name`, as the staff chose in the review.

    Each decision is (value, choice). The choice `new` adds an entry, `id:ID` makes the value a variant name
    of that entry, and `iri:IRI` links it to an external IRI. A value that is not public is refused unless
    `allow_private` is true, since entries can be published.
    """
    search, unlinked = search_of(writing, name), authorities.unlinked(writing, name)
    old, rows, new = search.authority, [], dict[str, Entry]()
    for text, choice in decisions:
        kind, _, target = choice.partition(":")
        if text not in unlinked or search.index.lookup(text):
            continue
        if text in unlinked.private and not allow_private:
            message = gettext("{value} is not public. Skip it, or tick the box that allows such values.")
            raise EditRefused(message.format(value=text))
        if kind == "id" and (entry := search.index.entry(target)):
            rows.append(ReviewRow(text, confirm="yes", id=entry.id, candidate=entry.name))
        elif kind == "iri" and is_outside_iri(target):
            rows.append(ReviewRow(text, confirm="yes", iri=target))
        elif kind == "new":
            new.setdefault(name_key(text), Entry("", text))
        else:
            raise EditRefused(
                gettext("The entry chosen for {value} is gone. Choose again.").format(value=text)
            )
    added = {each.id: each for each in edits.numbered(writing, old, list(new.values()))}
    entries = apply_review(replace(old, entries=old.entries | added), rows).entries
    changed = [entry for id, entry in entries.items() if entry != old.entries.get(id)]
    authorities.save_entries(writing, user, name, changed, progress)


def service_address(view: StaffView) -> str:
    """Return the address of the reconciliation service that an administrator has set, or ''."""
    return str(view.setting(_SERVICE_SETTING, ""))


def host_of(address: str) -> str:
    """Return the host name in a service's URL, which is safe to show. The full URL may contain a password."""
    return urlsplit(address).hostname or ""


def set_service_address(writing: Transaction, user: str, address: str) -> None:
    """Save the reconciliation service's address, or '' for none, and log that. No request is sent."""
    if address and not is_web_address(address):
        raise EditRefused(gettext("Give the service's whole address, which starts with https:// or http://."))
    if address != service_address(writing):
        writing.put_setting(_SERVICE_SETTING, address)
        said = gettext("Reconciliation service: {host}").format(host=host_of(address) or gettext("none"))
        change_log.add_entry(writing, user, "settings", None, said=[said])
