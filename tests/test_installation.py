"""Installed outside the checkout, the command finds its mappings, shapes, vocabulary and examples."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.request import Request, urlopen

import pytest

from tests.serving import running

ROOT = Path(__file__).parents[1]


def run(*command, **options):
    done = subprocess.run(
        list(map(str, command)), capture_output=True, text=True, encoding="utf-8", **options
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def as_wheel(folder):
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT)
    return next(folder.glob("*.whl"))


def as_git_url(folder):
    if not shutil.which("git") or not (ROOT / ".git").exists():
        pytest.skip("needs git and a clone")
    return f"git+{ROOT.as_uri()}"


@pytest.mark.parametrize("package", [as_wheel, as_git_url])
def test_an_installed_dalod_finds_its_data(tmp_path, package):
    site = tmp_path / "site"
    pip = (sys.executable, "-m", "pip", "install", "--no-deps", "--no-build-isolation", "--no-index")
    run(*pip, "--target", site, package(tmp_path / "dist"))
    (tmp_path / "in.jsonl").write_text(
        '{"文物統一編號": "1", "品名-品名": "玉璧", "尺寸-展示尺寸": "徑 9 公分"}', "utf-8"
    )
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}

    where = run(
        sys.executable,
        "-c",
        "from dalod.core.bundled import bundled; print(bundled('vocab')['cdwa'])",
        **outside,
    )
    assert Path(where.strip()).is_relative_to(site)
    places = "from dalod.places import *; print(len(taiwan_places()), bool(outlines('world')))"
    assert run(sys.executable, "-c", places, **outside).split() == ["391", "True"]
    command = (site / "bin/dalod", "convert", "in.jsonl", "-m", "npm-antiquities", "--to", "dc")
    assert "<dc:title>玉璧</dc:title>" in run(*command, **outside)
    assert "<html" in run(site / "bin/dalod", "validate", *command[2:5], "--format", "html", **outside)
    with running("demo", program=[site / "bin/dalod"], **outside) as address:
        expected = {"/antiquities/item/A-010": "青花瓷瓶", "/site.css": ".briefs", "/sparql": "?example="}
        for path, text in expected.items():
            assert text in urlopen(Request(address + path, headers={"Accept": "text/html"})).read().decode()
