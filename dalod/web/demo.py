"""The made-up catalogue of `dalod demo`."""

from dalod.bundled import EXAMPLES
from dalod.catalog import loading
from dalod.catalog.store import Store


def load_demo(store: Store, base: str) -> None:
    collections = [(mapping.with_suffix(".csv"), mapping) for mapping in sorted(EXAMPLES.glob("demo/*.yaml"))]
    collections.append((EXAMPLES / "folk-museum/records.csv", EXAMPLES / "folk-museum/mapping.yaml"))
    with store.write(create=True) as writing:
        for source, mapping in collections:
            loading.load(writing, (str(source),), mapping, False, {"base": base, "jobs": 1})
