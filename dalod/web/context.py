"""What every part of the site shares."""

from flask import Flask, current_app

from dalod.catalog.store import Store


def attach(app: Flask, store: Store) -> None:
    app.extensions["dalod.store"] = store


def store() -> Store:
    found: Store = current_app.extensions["dalod.store"]
    return found
