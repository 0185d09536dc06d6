"""The made-up catalogue of `dalod demo`."""

from dalod.bundled import _ROOT
from dalod.catalog import loading
from dalod.catalog.store import Store

_EXAMPLES = _ROOT / "examples"


def load_demo(store: Store, base: str) -> None:
    collections = [
        (mapping.with_suffix(".csv"), mapping) for mapping in sorted(_EXAMPLES.glob("demo/*.yaml"))
    ]
    collections.append((_EXAMPLES / "folk-museum/records.csv", _EXAMPLES / "folk-museum/mapping.yaml"))
    with store.write(create=True) as writing:
        for source, mapping in collections:
            loading.load(writing, (str(source),), mapping, False, {"base": base, "jobs": 1})
