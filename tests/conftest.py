import gc
import os
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings
from werkzeug.routing import Rule

from tests import command
from tests.serving import browser, new_page, page, serve  # noqa: F401 (fixtures)

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"
NEEDS_OUTSIDE_FILE = "needs an outside file (see CONTRIBUTING.md)"


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than there are cores, since many tests wait for a disk, a server or a browser."""
    return (os.cpu_count() or 1) + 1


def pytest_collection_modifyitems(items):
    """Start with the slow tests, so that no worker is left alone with one at the end."""
    slow = {"test_stores.py", "workbench", "site", "store", "run", "test_alone.py", "test_tutorial.py"}
    items.sort(key=lambda item: slow.isdisjoint(item.path.parts[-2:]))


def pytest_collection_finish():
    """Keep the garbage collector from walking all the collected tests again and again."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000)


class OutsideFiles:
    """`shared / name` gives the path of another party's file, or skips the test if that file is absent."""

    def __truediv__(self, name):
        if not (SHARED / name).exists():
            pytest.skip(f"{NEEDS_OUTSIDE_FILE}: ../shared/{name}")
        return SHARED / name


@pytest.fixture(scope="session")
def shared():
    """The reports, schemas and real records in the folder `shared` beside the checkout."""
    return OutsideFiles()


@pytest.fixture(autouse=True, scope="session")
def routes_compiled_on_demand():
    """Werkzeug compiles two functions for each route, for `url_for`, and that is most of an application's cost."""
    compile_builder = Rule._compile_builder

    def on_demand(rule, append_unknown):
        return lambda self, **values: compile_builder(rule, append_unknown)(self, **values)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Rule, "_compile_builder", on_demand)
        yield


@pytest.fixture(autouse=True)
def own_environment(monkeypatch, tmp_path_factory):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path_factory.getbasetemp() / "config"))
    monkeypatch.setenv("DALOD_ID_KEY", "a key for the tests")
    monkeypatch.setenv("DALOD_LANG", "en")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI a skip fails, except for an outside file where the whole set, with its README, is not at hand."""
    report = yield
    if report.skipped and os.environ.get("CI") and not hasattr(report, "wasxfail"):
        reason = report.longrepr[2]
        if NEEDS_OUTSIDE_FILE not in reason or (SHARED / "README.md").exists():
            report.outcome = "failed"
            report.longrepr = f"No test may skip in CI: {reason}"
    return report


@pytest.fixture
def cli():
    """Run the command in a process of its own, as a user does."""

    def run(*arguments, status=0, stdin=None, cwd=None):
        returned, written, errors = command.run(list(map(str, arguments)), stdin, cwd)
        out, err = written.decode(errors="replace"), errors.decode()
        assert "Traceback" not in err, err
        assert returned == status, err
        return SimpleNamespace(out=out, err=err, bytes=written)

    return run


@pytest.fixture
def load(tmp_path):
    """Load a source into the test's own store, which is `load.store`."""
    from dalod.store import loader
    from dalod.store.folder import StoreFolder

    def run(source, mapping=None, replace=False, **options):
        with run.store.write(create=True) as writing:
            return loader.load(writing, (str(source),), mapping, replace, options)

    run.store = StoreFolder(tmp_path / "store")
    return run
