"""The made-up catalogue of `dalod demo`."""

from dalod.bundled import EXAMPLES
from dalod.catalog import loading
from dalod.catalog.store import Store

_SOURCES = {
    "antiquities": "demo/antiquities.csv",
    "archives": "demo/archives.csv",
    "pictures": "demo/pictures.csv",
    "folk-museum": "folk-museum/records.csv",
}


def load_demo(store: Store, base: str) -> None:
    with store.write(create=True) as writing:
        for name, source in _SOURCES.items():
            mapping = EXAMPLES / f"demo/{name}.yaml"
            loading.load(writing, (str(EXAMPLES / source),), mapping, False, {"base": base, "jobs": 1})
