"""The writes that touch no record: those of a store's settings, collections and mappings."""

import json
from collections.abc import Callable
from typing import Any

from dalod.core.faults import Fault
from dalod.core.messages import Text
from dalod.mapping.id_key import id_key
from dalod.store.portable_mapping import Portable
from dalod.store.public_view import Collection
from dalod.store.staff_view import StaffView


class CollectionWriter(StaffView):
    """The part of a `Transaction` that saves settings, collections and mappings."""

    def put_setting(self, name: str, value: object) -> None:
        """Save a setting, in place of any earlier value."""
        self.db.execute("INSERT OR REPLACE INTO settings VALUES (?, ?)", (name, value))

    def open_collection(self, name: str, title: Text) -> Collection:
        """Create a collection, or update the title of one that exists, and return the collection."""
        self.db.execute(
            "INSERT INTO collections (name, title_en, title_zh, was_public) VALUES (?, ?, ?, 0) "
            "ON CONFLICT (name) DO UPDATE SET title_en = excluded.title_en, title_zh = excluded.title_zh",
            (name, title.say("en"), title.say("zh")),
        )
        self.__dict__.pop("collections", None)
        return self.collection(name)

    def set_quality(self, collection: Collection, quality: dict[str, Any]) -> None:
        """Save the summary of a collection's last load, for the quality page."""
        self.db.execute(
            "UPDATE collections SET quality = ? WHERE number = ?", (json.dumps(quality), collection.number)
        )

    def set_mapping(self, collection: Collection, mapping: int | None, edited: bool) -> None:
        """Set a collection's mapping by its number, and record whether the workbench edited that mapping."""
        query = "UPDATE collections SET mapping = ?, edited = ? WHERE number = ?"
        self.db.execute(query, (mapping, edited, collection.number))
        self.__dict__.pop("collections", None)

    def set_image_size(self, collection: Collection, size: int) -> None:
        """Save a collection's `image_size` without validating it. Call `pictures.set_image_size` instead."""
        self.db.execute("UPDATE collections SET image_size = ? WHERE number = ?", (size, collection.number))
        self.__dict__.pop("collections", None)

    def id_key(self, notify: Callable[[Fault], None] = lambda fault: None) -> bytes:
        """Return the secret key from which the store's private ids are derived.

        The key is saved on first use and never replaced, since a new key would change all those ids.
        """
        if self.setting("id_key") is None:
            self.put_setting("id_key", id_key(notify))
        return bytes(self.setting("id_key"))

    def save_mapping(self, mapping: Portable) -> int:
        """Save a mapping unless the store has it already, and return its number."""
        row = (mapping.yaml, json.dumps(mapping.files, ensure_ascii=False))
        self.db.execute("INSERT OR IGNORE INTO mappings (yaml, files) VALUES (?, ?)", row)
        return int(
            self.db.execute("SELECT number FROM mappings WHERE yaml = ? AND files = ?", row).fetchone()[0]
        )
