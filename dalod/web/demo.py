"""The made-up catalogue of `dalod demo`."""

from pathlib import Path
from tempfile import TemporaryDirectory

from dalod.core.bundled import EXAMPLES
from dalod.imaging import ImageRefused
from dalod.store import loader
from dalod.store.folder import StoreFolder
from dalod.store.images import pictures
from dalod.store.images.ingest import ingest
from dalod.store.transaction import Transaction
from dalod.web.demo_pictures import drawings

_SOURCES = {
    "antiquities": "demo/antiquities.csv",
    "archives": "demo/archives.csv",
    "pictures": "demo/pictures.csv",
    "folk-museum": "folk-museum/records.csv",
}


def load_demo(store: StoreFolder, base: str) -> None:
    """Load the bundled example collections and their pictures into a store, with IRIs that start with `base`."""
    with store.write(create=True) as writing:
        for name, source in _SOURCES.items():
            mapping = EXAMPLES / f"demo/{name}.yaml"
            loader.load(writing, (str(EXAMPLES / source),), mapping, False, {"base": base, "jobs": 1})
        _illustrate(writing)


def _illustrate(writing: Transaction) -> None:
    """Draw the demo's pictures, and attach them to their records."""
    records = {record.id: record for record in writing.live_records()}
    size = min(collection.image_size for collection in writing.collections.values())
    with TemporaryDirectory() as folder:
        drawn = []
        for number, (id, caption, drawing) in enumerate(drawings()):
            drawing.save(file := Path(folder, f"{id}_{number}.jpg"), quality=92)
            drawn.append((records[id], file, caption))
        images = ingest(writing.folder, [file for _, file, _ in drawn], size)
        for (record, file, caption), image in zip(drawn, images, strict=True):
            if isinstance(image, ImageRefused):
                raise image
            pictures.attach(writing, record.collection, record.serial, image, file.name, caption)
