import json

import pytest

from dalod.store.folder import StoreFolder
from dalod.web.demo import load_demo
from tests.records import WORKED_EXAMPLES
from tests.site.visiting import BASE, Visitor, load_into, load_things


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """A visitor to the catalogue of `dalod demo`, which no test changes."""
    store = StoreFolder(tmp_path_factory.mktemp("demo"))
    load_demo(store, BASE)
    return Visitor(store)


@pytest.fixture(scope="session")
def worked(tmp_path_factory):
    """A visitor to the reports' five worked examples. `cases` has each one's expected.json."""
    store = StoreFolder(tmp_path_factory.mktemp("worked"))
    cases = {}
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DALOD_ID_KEY", "a key for the tests")
        for path in sorted(WORKED_EXAMPLES.glob("*/expected.json")):
            case = cases[path.parent.name] = json.loads(path.read_text("utf-8"))
            load_into(store, path.with_name(case["source"]), path.parent.name, base=BASE)
    visitor = Visitor(store)
    visitor.cases = cases
    return visitor


@pytest.fixture
def visit(tmp_path):
    """A visitor to a new catalogue of these records."""

    def make(*records, **options):
        store = StoreFolder(tmp_path / "store")
        load_things(store, *records, **options)
        return Visitor(store)

    return make
