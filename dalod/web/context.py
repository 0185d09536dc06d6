"""What every part of the site shares."""

from contextlib import AbstractContextManager

from flask import Flask, current_app

from dalod.store.folder import StoreFolder
from dalod.store.public_view import PublicView
from dalod.web.connections import ConnectionPool


def attach(app: Flask, store: StoreFolder) -> None:
    app.extensions["dalod.store"] = store
    app.extensions["dalod.readers"] = ConnectionPool(store)


def detach(app: Flask) -> None:
    app.extensions["dalod.readers"].close()


def store() -> StoreFolder:
    found: StoreFolder = current_app.extensions["dalod.store"]
    return found


def reading() -> AbstractContextManager[PublicView]:
    """As `store().read()`, but quicker. Finish every query within the block."""
    readers: ConnectionPool = current_app.extensions["dalod.readers"]
    return readers.read()
