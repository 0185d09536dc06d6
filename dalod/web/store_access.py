"""Give the public pages access to the store. The workbench uses `dalod.web.manage.staff_store` instead."""

from contextlib import AbstractContextManager

from flask import Flask, current_app

from dalod.store.public_store import PublicStore
from dalod.store.public_view import PublicView


def attach(app: Flask, store: PublicStore) -> None:
    """Give an application the store that its public pages read."""
    app.extensions["dalod.store"] = store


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
