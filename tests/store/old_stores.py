"""Make a store of a released format from its dump, or dump the current format as it is released.

To add the dump of the current format to `formats/`, run `python -m tests.store.old_stores`.
"""

import re
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from PIL import Image

from dalod.store import loader
from dalod.store.folder import StoreFolder
from dalod.store.holds import Hold
from dalod.store.images import pictures
from dalod.store.images.files import make_images_folder, new_file, original_file
from dalod.store.images.ingest import ingest
from dalod.store.schema import APPLICATION_ID, FORMAT_VERSION
from tests.store.stores import pots

FORMATS = Path(__file__).parent / "formats"
_ORIGINAL = re.compile(r"^-- original (\w+) (\w+)$", re.MULTILINE)


def old_store(folder, version):
    folder.mkdir(exist_ok=True)
    store, dump = StoreFolder(folder), (FORMATS / f"{version}.sql").read_text("utf-8")
    with closing(sqlite3.connect(store.file)) as db:
        db.executescript(dump)
    for digest, content in _ORIGINAL.findall(dump):
        make_images_folder(folder)
        with new_file(original_file(folder, digest), durable=False) as file:
            file.write(bytes.fromhex(content))
    return store


def dump_current(folder):
    """Return the dump of format 1's store, upgraded, with two pictures and a withheld record added."""
    store = old_store(folder / "store", 1)
    files = [folder / "red.png", folder / "blue.png"]
    for path in files:
        Image.new("RGB", (8, 4), path.stem).save(path)
    red, blue = ingest(store.folder, files, 2000)
    with store.write() as writing:
        collection = writing.collection("pots")
        pictures.attach(writing, collection, 1, red, "red.png", "Front")
        hidden = pictures.attach(writing, collection, 1, blue, "blue.png")
        pictures.edit(writing, collection, hidden.token, restricted=True)
        source, mapping = pots(folder, ("9", "Held vase"))
        loader.load(writing, (str(source),), mapping, False, {"collection": "held"})
    with store.write() as writing:
        held = writing.collection("held")
        writing.withhold(held, [writing.record_with_key(held, "9").serial], Hold.BY_STAFF)
    with closing(sqlite3.connect(store.file, isolation_level=None)) as db:
        for table in ("words", "label_words", "labels", "entries"):
            db.execute(f"DROP TABLE {table}")
        db.execute("DELETE FROM settings WHERE name = 'index'")
        lines = [
            f"-- A store of format {FORMAT_VERSION}, without the parts that are made again. "
            "Never edit this: add the next format beside it.",
            f"PRAGMA application_id = {APPLICATION_ID};",
            f"PRAGMA user_version = {FORMAT_VERSION};",
            *db.iterdump(),
        ]
    originals = sorted(store.folder.glob("images/originals/*/*"))
    return "\n".join(
        [*lines, *(f"-- original {each.name} {each.read_bytes().hex()}" for each in originals), ""]
    )


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as scratch,
        (FORMATS / f"{FORMAT_VERSION}.sql").open("x", encoding="utf-8") as out,
    ):
        out.write(dump_current(Path(scratch)))
