"""The tutorial runs as pasted, in each language, and shows what dalod really prints.

The first line of a fenced block says what is done with it:

    sh            The commands are run.
    sh no-clone   The commands copy the tutorial's files from a wheel, in a test of their own.
    text          The last command printed these lines, in this order.
    … file=PATH   That file has these lines, in this order.
"""

import csv
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import quote
from urllib.request import urlopen

import pytest

ROOT = Path(__file__).parents[1]
FILES = ROOT / "examples/tutorial"
PAGES = {"en": "tutorial.md", "zh": "tutorial.zh-Hant.md"}
PRIVATE = ("48000", "王先生", "議價")


def page(language):
    return (ROOT / "docs" / PAGES[language]).read_text("utf-8")


def blocks(language):
    found = re.findall(r"^```(.*?)\n(.*?)^```$", page(language), re.DOTALL | re.MULTILINE)
    return [(kind, text.splitlines()) for kind, text in found]


def commands(language):
    return [line for kind, lines in blocks(language) if kind.startswith("sh") for line in lines]


def assert_has_lines(text, lines):
    remaining = iter(text.splitlines())
    for line in lines:
        assert line in remaining, f"{line!r} is missing or out of order in:\n{text}"


def copy(folder, *arguments):
    *flags, source, target = arguments
    {(): shutil.copy, ("-r",): shutil.copytree}[tuple(flags)](folder / source, folder / target)


def run_dalod(folder, arguments):
    command = [sys.executable, "-m", "dalod", *arguments]
    return subprocess.run(
        command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8"
    )


def get(address):
    with urlopen(address) as reply:
        return reply.read().decode()


def visit_site(folder, arguments):
    """Make the search that the tutorial describes, and return what `serve` says as it starts."""
    # Port 8000 may be taken, so the server picks a free one.
    command = [sys.executable, "-m", "dalod", *arguments, "--port", "0"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            announcement = server.stdout.readline()
            address = re.search(r"http://127\.0\.0\.1:\d+", announcement)[0]
            found = get(f"{address}/search?q={quote('祭祀')}")
            record = get(f"{address}/folk-art/item/T-003")
        finally:
            server.terminate()
    assert set(re.findall(r"/item/(T-\d+)", found)) == {"T-002", "T-004"}
    assert "八仙綵" in record
    assert [value for value in PRIVATE if value in found + record] == []
    return announcement.replace(address, "http://127.0.0.1:8000")


@pytest.mark.parametrize("language", PAGES)
def test_the_tutorial_runs_and_prints_what_it_shows(language, tmp_path, monkeypatch):
    monkeypatch.setenv("DALOD_LANG", language)
    shutil.copytree(FILES, tmp_path / "examples/tutorial")
    folder, printed, failures = tmp_path, "", []
    for kind, lines in blocks(language):
        if kind == "sh":
            for line in lines:
                match shlex.split(line):
                    case ["cd", name]:
                        folder /= name
                    case ["cp", *arguments]:
                        copy(folder, *arguments)
                    case ["dalod", "serve", *arguments]:
                        printed = visit_site(folder, ["serve", *arguments])
                    case ["dalod", *arguments]:
                        done = run_dalod(folder, arguments)
                        printed = done.stdout
                        if done.returncode:
                            failures.append((line, done.returncode))
                    case _:
                        pytest.fail(f"This test cannot run: {line}")
        elif kind == "text":
            assert_has_lines(printed, lines)
        elif kind != "sh no-clone":
            assert_has_lines((folder / kind.split("file=")[1]).read_text("utf-8"), lines)

    # Only the validation that is there to find the mistakes rejects a record.
    assert failures == [("dalod validate records.csv -m mapping.yaml", 1)]
    written = [folder / "report.html", *folder.glob("delivery/*"), *folder.glob("out/*")]
    assert len(written) == 1 + 5 + 2
    assert [(path, value) for path in written for value in PRIVATE if value in path.read_text("utf-8")] == []


def test_both_languages_have_the_same_commands():
    assert commands("en") == commands("zh")


def test_the_commands_use_nothing_that_shells_read_differently():
    for line in commands("en"):
        assert re.fullmatch(r'([\w ./:,-]|"[^"$`\\!%]*")+', line, re.ASCII), line


@pytest.mark.parametrize("language", PAGES)
def test_making_the_edits_gives_the_finished_files(language):
    def records(path):
        rows = csv.DictReader(path.read_text("utf-8-sig").splitlines())
        return {row["登錄號"]: row for row in rows}

    edited = records(FILES / "records.csv")
    for record, column, value in re.findall(
        r"^\| (T-\d+) \| (\S+) \| (\S+) \|$", page(language), re.MULTILINE
    ):
        edited[record][column] = value
    assert edited == records(FILES / "finished/records.csv")
    shown = dict(blocks(language))["yaml file=finished/mapping.yaml"]
    assert shown == (FILES / "finished/mapping.yaml").read_text("utf-8").splitlines()


def test_the_files_can_be_copied_from_an_installed_wheel(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    shutil.unpack_archive(next(tmp_path.glob("*.whl")), tmp_path / "site", "zip")
    _, *arguments = shlex.split(dict(blocks("en"))["sh no-clone"][0])
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    subprocess.run([sys.executable, *arguments], cwd=tmp_path, env=environment, check=True)

    def contents(folder):
        return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.*")}

    assert contents(tmp_path / "my-museum") == contents(FILES)
