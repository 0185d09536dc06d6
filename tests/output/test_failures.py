"""However a run ends early, earlier output stays whole."""

import os
import resource
import signal
import subprocess
from pathlib import Path

import pytest

from tests.commands.things import COMMAND, PATIENCE, SOURCE, collection, many, paused, run, tree

TARGETS = [("dc", "all.xml"), ("dc", "each"), ("dc", "each.zip"), ("dc,ntriples", "both")]


def after_an_earlier_run(to, output):
    arguments = ("convert", *SOURCE, "--to", to, "-o", output, "--report", "report.json")
    run(*arguments)
    collection([["a1", "New" * 50_000, "", "", ""], *many(1600)])
    return arguments, tree()


def with_room_for(size, *arguments, **streams):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    command = [COMMAND[0], "-B", *COMMAND[1:], *arguments]
    done = subprocess.run(command, preexec_fn=limit, stderr=subprocess.PIPE, text=True, **streams)
    assert done.returncode == 2, done.stderr
    assert done.stderr.count("\n") == 1, done.stderr
    return done.stderr


@pytest.mark.parametrize(("to", "output"), TARGETS)
def test_a_run_that_fails_at_its_end(to, output):
    Path("s.ttl").write_text("<s> <http://www.w3.org/ns/shacl#targetClass> <Nothing> .")
    arguments, before = after_an_earlier_run(to, output)
    assert "apply to nothing" in run(*arguments, "--shapes", "s.ttl", status=2).err
    run(*arguments, "--shapes", "s.ttl", "-o", f"new/{output}", status=2)
    assert tree() == before


@pytest.mark.parametrize(
    ("number", "target"),
    list(zip([signal.SIGTERM, signal.SIGINT, signal.SIGTERM, signal.SIGHUP], TARGETS, strict=True)),
)
def test_an_interrupted_run(number, target):
    arguments, before = after_an_earlier_run(*target)
    with paused(*arguments) as process:
        assert tree() != before
        process.send_signal(number)
        assert process.wait(PATIENCE) == 128 + number
        assert "Traceback" not in process.stderr.read()
    assert tree() == before


@pytest.mark.parametrize(("to", "output"), TARGETS[:2])
def test_a_killed_run_leaves_a_hidden_draft_that_the_next_run_removes(to, output):
    arguments, before = after_an_earlier_run(to, output)
    with paused(*arguments):
        pass
    assert {name: data for name, data in tree().items() if ".dalod-" not in name} == before
    collection()
    run(*arguments)
    assert tree().keys() == before.keys()


def test_a_live_runs_draft_is_left_alone():
    arguments, _ = after_an_earlier_run("dc", "all.xml")
    with paused(*arguments) as process:
        run("convert", *SOURCE, "--to", "dc", "-o", "other.xml", status=1)
        process.communicate("\n", PATIENCE)
    assert Path("all.xml").read_bytes() == Path("other.xml").read_bytes()


@pytest.mark.parametrize(("to", "output"), TARGETS)
def test_a_full_disk(to, output):
    arguments, before = after_an_earlier_run(to, output)
    error = with_room_for(100_000, *arguments)
    assert f"{output}: cannot write here" in error
    assert "Free some space" in error
    assert tree() == before


@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize("command", [("convert", "--to", "dc"), ("validate", "--format", "html")])
def test_a_full_disk_behind_standard_output(command, unbuffered):
    with Path("redirected").open("wb") as out:
        with_room_for(300, *command, *SOURCE, stdout=out, env=os.environ | {"PYTHONUNBUFFERED": unbuffered})


def test_no_room_for_temporary_files():
    triples = (f'<urn:n:{n}> <http://purl.org/dc/terms/title> "{"x" * 50_000}" .\n' for n in range(400))
    Path("big.nt").write_text("".join(triples))
    assert "TMPDIR" in with_room_for(100_000, "validate", "big.nt")
