"""The table of the changes to a specification that each user has proposed and not yet applied."""

import json
from typing import Any

from dalod.store import scratch
from dalod.store.folder import StoreFolder
from dalod.store.public_view import Collection

_TABLES = "CREATE TABLE IF NOT EXISTS proposals (user, collection, changes, PRIMARY KEY (user, collection));"


def load(store: StoreFolder, user: str, collection: Collection) -> list[Any]:
    """Return the changes to a collection's specification that a user has proposed and not yet applied."""
    with scratch.database(store, "proposals", _TABLES) as db:
        query = "SELECT changes FROM proposals WHERE user = ? AND collection = ?"
        row = db.execute(query, (user, collection.number)).fetchone()
    return json.loads(row[0]) if row else []


def save(store: StoreFolder, user: str, collection: Collection, steps: list[Any]) -> None:
    """Save, as JSON, a user's proposed changes to a collection's specification, replacing earlier ones."""
    with scratch.database(store, "proposals", _TABLES) as db:
        row = (user, collection.number, json.dumps(steps))
        db.execute("INSERT OR REPLACE INTO proposals VALUES (?, ?, ?)", row)
