"""The made-up catalogue of `dalod demo`."""

from dalod.core.bundled import EXAMPLES
from dalod.store import loader
from dalod.store.folder import StoreFolder

_SOURCES = {
    "antiquities": "demo/antiquities.csv",
    "archives": "demo/archives.csv",
    "pictures": "demo/pictures.csv",
    "folk-museum": "folk-museum/records.csv",
}


def load_demo(store: StoreFolder, base: str) -> None:
    """Load the bundled example collections into a store, with IRIs that start with `base`."""
    with store.write(create=True) as writing:
        for name, source in _SOURCES.items():
            mapping = EXAMPLES / f"demo/{name}.yaml"
            loader.load(writing, (str(EXAMPLES / source),), mapping, False, {"base": base, "jobs": 1})
