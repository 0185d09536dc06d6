"""The example plug-in works from its own wheel, as docs/how-to/plug-ins.md shows it."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
EXAMPLE = ROOT / "examples/plugin"
GUIDE = (ROOT / "docs/how-to/plug-ins.md").read_text("utf-8")
WITH_ALL_THREE = ("--input-format", "cards", "-m", EXAMPLE / "mapping.yaml")
LABELS = (
    "Willow pattern plate\nEdith Hale\nc. 1905\nT-1\n\nTea caddy\nMei Lin, Harbour Tin Works\n1932\nT-2\n\n"
)


@pytest.fixture(scope="module")
def site_packages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plugin")
    build = (sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder)
    subprocess.run(build, cwd=EXAMPLE, check=True, capture_output=True)
    install = (sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", folder / "site")
    subprocess.run((*install, *folder.glob("*.whl")), check=True, capture_output=True)
    return folder / "site"


@pytest.fixture
def installed(site_packages, monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(site_packages), prepend=os.pathsep)


def test_the_guides_command_writes_the_labels_that_it_shows(installed, cli):
    command = re.search(r"^dalod (convert .*)", GUIDE, re.MULTILINE)[1]
    assert cli(*shlex.split(command), cwd=ROOT).out == LABELS
    assert LABELS.strip() in GUIDE


def test_the_guide_quotes_the_examples_own_code():
    own = (EXAMPLE / "dalod_example_plugin.py").read_text() + (EXAMPLE / "pyproject.toml").read_text()
    quoted = re.findall(r"```(?:python|toml)\n(.*?)```", GUIDE, re.DOTALL)
    assert len(quoted) == 4
    assert [block for block in quoted if block not in own] == []


def test_all_three_work_in_workers(installed, cli, tmp_path):
    numbers = range(4000)
    source = tmp_path / "many.txt"
    source.write_text("".join(f"number: {n}\ntitle: Jar\nmaker: Lin, Mei {n}\n\n" for n in numbers))
    done = cli("convert", source, *WITH_ALL_THREE, "--to", "labels", "--jobs", 2)
    assert done.out == "".join(f"Jar\nMei {n} Lin\n{n}\n\n" for n in numbers)


def test_all_three_work_with_a_store(installed, cli, tmp_path):
    cli("load", EXAMPLE / "cards.txt", *WITH_ALL_THREE, "--store", tmp_path / "store")
    assert cli("export", "--store", tmp_path / "store", "--to", "labels").out == LABELS


def test_a_failure_names_the_plug_in_and_its_package(installed, cli, tmp_path):
    (tmp_path / "torn.txt").write_text("number: 1\ntorn\n")
    error = cli("convert", tmp_path / "torn.txt", *WITH_ALL_THREE, "--to", "dc", status=2).err
    assert "torn.txt" in error
    assert "plug-in cards, from the package dalod-example-plugin" in error
    assert "colon" not in error, "the mapping has a private field, which an exception might quote"
    assert (
        "line 2 has no colon" in cli("init", tmp_path / "torn.txt", "--input-format", "cards", status=2).err
    )


def test_without_the_package_its_names_are_refused(cli):
    error = cli("convert", EXAMPLE / "cards.txt", *WITH_ALL_THREE, "--to", "dc", status=2).err
    assert "mapping.yaml:7" in error
    assert "natural-order" in error
