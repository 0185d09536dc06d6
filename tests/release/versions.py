"""The released versions of dalod and today's, each run as a program of its own.

These tests import nothing from dalod. They reach today's code only through its public interface, so that
they need no change when its modules move.
"""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from tests.serving import running

HERE = Path(__file__).parent
ROOT = HERE.parents[1]


class Release(NamedTuple):
    version: str
    commit: str
    app: str
    """Its internal function that makes the Flask application, to list its routes."""
    store: str
    """Its internal class whose instance that function takes."""


# Add each new release here.
RELEASES = [
    Release(
        "0.1.0",
        "92a32f9573db3194087ded073f2382c525c7e1b6",
        app="dalod.web.app:create_app",
        store="dalod.catalog.store:Store",
    ),
]


class Result(NamedTuple):
    status: int
    out: str
    err: str


@dataclass(frozen=True)
class Dalod:
    """One version of dalod."""

    checkout: Path
    """Its manual, examples and mappings."""
    site: Path
    """The folder from which it is imported."""
    id_key: str = "a key for the tests"

    @property
    def environment(self):
        settings = {"DALOD_LANG": "en", "DALOD_ID_KEY": self.id_key, "SOURCE_DATE_EPOCH": "1700000000"}
        return os.environ | settings | {"PYTHONPATH": str(self.site), "PYTHONUTF8": "1"}

    def manual(self, page):
        return (self.checkout / "docs" / page).read_text("utf-8")

    def probe(self, function, *arguments, cwd=None):
        """Call a function of probe.py in a process that imports this version."""
        request = json.dumps([str(self.site), function, arguments], default=str)
        command = [sys.executable, "-P", HERE / "probe.py"]
        return json.loads(_run(*command, input=request, cwd=cwd, env=self.environment))

    def attempt(self, commands, cwd=None, stdin=""):
        """Run commands, each a list of arguments, and return their results. One process runs them all."""
        commands = [list(map(str, command)) for command in commands]
        return [Result(*each) for each in self.probe("run_commands", commands, stdin, cwd=cwd)]

    def run(self, *commands, cwd=None, stdin=""):
        """Run commands that must succeed, and return what each printed."""
        results = self.attempt(commands, cwd, stdin)
        for command, result in zip(commands, results, strict=True):
            assert result.status == 0, f"{command} in {self.site}: {result.err}"
        return [result.out for result in results]

    def serve(self, store):
        """A context that serves a store, and gives the address."""
        program = (sys.executable, "-P", "-m", "dalod")
        return running("serve", "--store", store, program=program, env=self.environment)


TODAY = Dalod(checkout=ROOT, site=ROOT)


def in_history(release):
    command = ["git", "cat-file", "-e", f"{release.commit}^{{commit}}"]
    return (
        bool(shutil.which("git")) and subprocess.run(command, cwd=ROOT, capture_output=True).returncode == 0
    )


def install(release, folder):
    """Unpack a release into `checkout` and install it into `site`, offline. It uses today's dependencies."""
    _run("git", "archive", "-o", folder / "checkout.zip", release.commit, cwd=ROOT)
    with zipfile.ZipFile(folder / "checkout.zip") as archive:
        archive.extractall(folder / "checkout")
    pip = (sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--no-index")
    _run(*pip, "--target", folder / "site", folder / "checkout")


def _run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, encoding="utf-8", **options)
    assert done.returncode == 0, done.stderr
    return done.stdout
