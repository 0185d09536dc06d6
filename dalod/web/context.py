"""What every part of the site shares."""

from contextlib import AbstractContextManager

from flask import Flask, current_app

from dalod.catalog.store import Store
from dalod.catalog.view import View
from dalod.web.readers import Readers


def attach(app: Flask, store: Store) -> None:
    app.extensions["dalod.store"] = store
    app.extensions["dalod.readers"] = Readers(store)


def detach(app: Flask) -> None:
    app.extensions["dalod.readers"].close()


def store() -> Store:
    found: Store = current_app.extensions["dalod.store"]
    return found


def reading() -> AbstractContextManager[View]:
    """As `store().read()`, but quicker. Finish every query within the block."""
    readers: Readers = current_app.extensions["dalod.readers"]
    return readers.read()
