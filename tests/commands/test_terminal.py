"""Terminals, pipes and closed streams."""

import os
import pty
import subprocess
import sys
from contextlib import suppress

import pytest

from tests.commands.things import COMMAND, PATIENCE, SOURCE, collection, many


def on_a_terminal(*arguments, data_too=False):
    ours, theirs = pty.openpty()
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "100"}
    out = theirs if data_too else subprocess.DEVNULL
    shown = b""
    with subprocess.Popen([*COMMAND, *arguments], stdout=out, stderr=theirs, env=environment):
        os.close(theirs)
        with suppress(OSError), os.fdopen(ours, "rb", buffering=0) as screen:
            while data := screen.read(65536):
                shown += data
    return shown.decode()


def test_a_terminal_gets_a_progress_bar_and_its_cursor_back():
    collection(many(1200))
    shown = on_a_terminal("convert", *SOURCE, "--to", "dc")
    assert "1,200 records" in shown
    assert shown.rindex("\x1b[?25h") > shown.rindex("\x1b[?25l")
    assert shown.splitlines()[-1].startswith("1200 read")


def test_no_bar_is_drawn_over_the_data():
    assert "\x1b[?25l" not in on_a_terminal("convert", *SOURCE, "--to", "dc", data_too=True)


@pytest.mark.parametrize("command", [("convert", "--to", "ntriples"), ("validate", "--format", "json")])
def test_a_reader_that_has_had_enough_ends_the_run_quietly(command):
    collection(many(1200))
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, *command, *SOURCE], **pipes) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
        assert process.wait(PATIENCE) == 141


@pytest.mark.parametrize(("stream", "source", "status"), [(0, "-", 2), (1, SOURCE[0], 0), (2, SOURCE[0], 0)])
def test_a_closed_stream_is_an_empty_one(stream, source, status):
    command = [*COMMAND, "convert", source, *SOURCE[1:], "--to", "dc"]
    done = subprocess.run(command, capture_output=True, preexec_fn=lambda: os.close(stream))
    assert b"Traceback" not in done.stderr
    assert done.returncode == status


def test_output_is_utf_8_whatever_the_console(cli, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    assert "館藏號" in cli("mappings", "template", "taiwan-historica").out


def test_help_imports_nothing_heavy():
    code = "import sys, dalod.cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.split()
    assert "click" in loaded
    assert not {"rdflib", "pyshacl", "lxml", "pyoxigraph", "rich", "yaml", "sqlite3"}.intersection(loaded)
