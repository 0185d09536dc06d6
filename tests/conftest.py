import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from tests.serving import browser, new_page, page, serve  # noqa: F401 (fixtures)

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of reports, schemas and real records that lies beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("needs the ../shared folder")
    return folder


@pytest.fixture(autouse=True)
def own_environment(monkeypatch, tmp_path_factory):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path_factory.getbasetemp() / "config"))
    monkeypatch.setenv("DALOD_ID_KEY", "a key for the tests")
    monkeypatch.setenv("DALOD_LANG", "en")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI") and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"No test may skip in CI: {report.longrepr[2]}"
    return report


@pytest.fixture
def cli():
    """Run the command in a process of its own, as a user does."""

    def run(*arguments, status=0, stdin=None, cwd=None):
        command = [sys.executable, "-m", "dalod", *map(str, arguments)]
        done = subprocess.run(command, input=stdin, capture_output=True, cwd=cwd)
        out, err = done.stdout.decode(errors="replace"), done.stderr.decode()
        assert "Traceback" not in err, err
        assert done.returncode == status, err
        return SimpleNamespace(out=out, err=err, bytes=done.stdout)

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
