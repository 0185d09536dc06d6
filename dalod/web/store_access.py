"""Give the public pages access to the store. The workbench uses `dalod.web.manage.staff_store` instead."""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from flask import Flask, current_app, g

from dalod.store.public_store import PublicStore
from dalod.store.public_view import PublicView
from dalod.web.turns import Turns


def attach(app: Flask, store: PublicStore) -> None:
    """Give an application the store that its public pages read."""
    app.extensions["dalod.store"] = store
    app.extensions["dalod.turns"] = Turns()


def detach(app: Flask) -> None:
    """Close an application's connections to its store."""
    app.extensions["dalod.store"].close()


def public_store() -> PublicStore:
    """Return the current application's public store."""
    found: PublicStore = current_app.extensions["dalod.store"]
    return found


def reading(settled: bool = False) -> AbstractContextManager[PublicView]:
    """Open a read-only view of the public store, for a `with` block.

    With `settled`, any write that the view does not include is sure to have a timestamp no earlier than
    `view.now`.
    """
    return public_store().read(settled)


@contextmanager
def reading_for_page() -> Iterator[PublicView]:
    """Wait for the request's turn to make a page, and yield a read-only view of the public store.

    The site's name and logo are read through that view too, for the page's layout.
    """
    with current_app.extensions["dalod.turns"].take(), reading() as view:
        g.site_settings = view.site_settings()
        yield view
