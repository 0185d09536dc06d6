"""Writer plug-ins, found through real entry points."""

import io
import json
import os
import signal
import subprocess
import sys
import threading
import zipfile
from pathlib import Path

import pytest
import rdflib

import dalod
from tests.commands.things import (
    COMMAND,
    PATIENCE,
    SOURCE,
    collection,
    converted,
    many,
    paused,
    run,
    tree,
)
from tests.run.test_cluster import cluster  # noqa: F401 (a fixture)

MODULE = """
import io, json, sys, time, zipfile

calls, kept = [], []

def lines(items, stream):
    calls.append("lines")
    for item in items:
        stream.write(json.dumps([item.id, item.iri, item.dc]).encode() + b"\\n")

def ids(items, stream):
    for item in items:
        stream.write(item.id.encode() + b"\\n")

def triples(items, stream):
    for item in items:
        stream.write(item.graph().serialize(format="nt").encode())

def first(items, stream):
    stream.write(next(iter(items)).id.encode())

def never(items, stream):
    stream.write(b"x" * 1_000_000)

def closing(items, stream):
    with stream:
        ids(items, stream)

def wrapped(items, stream):
    text = io.TextIOWrapper(stream, "utf-8", newline="")
    text.writelines(item.id + "\\n" for item in items)

def wrapped_often(items, stream):
    for item in items:
        wrapped([item], stream)

def wrapped_and_kept(items, stream):
    kept.append(io.TextIOWrapper(io.BufferedWriter(stream), "utf-8", newline=""))
    kept[-1].writelines(item.id + "\\n" for item in items)

def zipped(items, stream):
    with zipfile.ZipFile(stream, "w") as archive:
        for item in items:
            archive.writestr(item.id, item.iri)

def watching(items, stream):
    for item in items:
        calls.append(item.id)

def half(items, stream):
    for number, item in enumerate(items):
        stream.write(b"x" * 1000)
        if number == 700:
            raise OSError("no ink")

def late(items, stream):
    ids(items, stream)
    raise ValueError("too late")

def exiting(items, stream):
    sys.exit(0)

def yielding(items, stream):
    yield b"x"

def returning(items, stream):
    return "".join(item.id for item in items)

def quoting(items, stream):
    raise ValueError(sorted(map(str, next(iter(items)).graph().objects())))

def swallowing(items, stream):
    try:
        for item in items:
            stream.write(b"x" * 20_000)
        calls.append("complete")
    except BaseException:
        calls.append("stopped")

def stuck(items, stream):
    print("stuck", file=sys.stderr, flush=True)
    while True:
        try:
            time.sleep(60)
        except BaseException:
            pass
"""
NAMES = [line[4:].partition("(")[0] for line in MODULE.splitlines() if line.startswith("def ")]
ENTRY_POINTS = {
    **{name: f"some_writers:{name}" for name in NAMES},
    **dict.fromkeys(("dc", "ttl", "MixedCase"), "some_writers:ids"),
    "unimportable": "broken_writers:write",
}


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site-packages")
    (folder / "some_writers.py").write_text(MODULE)
    (folder / "broken_writers.py").write_text("import a_module_that_is_missing")
    info = folder / "some_writers-1.0.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: some-writers\nVersion: 1.0\n")
    entries = "".join(f"{name} = {target}\n" for name, target in ENTRY_POINTS.items())
    (info / "entry_points.txt").write_text("[dalod.writers]\n" + entries)
    return folder


@pytest.fixture(autouse=True)
def installed(package, monkeypatch):
    monkeypatch.syspath_prepend(package)
    monkeypatch.setenv("PYTHONPATH", str(package), prepend=os.pathsep)
    yield
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("dalod writer")]


@pytest.fixture
def calls():
    import some_writers

    some_writers.calls.clear()
    return some_writers.calls


def convert(to, *options, status=0):
    return run("convert", *SOURCE, "--to", to, *options, status=status)


def passing_ids(count):
    return [row[0] for row in many(count) if row[1]]


def test_a_plugin_gets_the_items_in_source_order():
    assert [json.loads(line) for line in convert("lines").out.splitlines()] == [
        [
            "b2",
            "https://example.org/things/item/b2",
            {"title": ["花瓶"], "creator": ["吳", "李"], "date": ["1901"]},
        ],
        [
            "a1",
            "https://example.org/things/item/a1",
            {"title": ["Bowl"], "creator": ["李"], "date": ["1900-05"]},
        ],
    ]


def test_one_call_gives_the_same_bytes_wherever_the_batches_are_processed(calls, cluster):  # noqa: F811
    collection(many(3600))
    alone = convert("lines", "--jobs", 1, status=1).bytes
    assert calls == ["lines"]
    assert [json.loads(line)[0] for line in alone.splitlines()] == passing_ids(3600)
    assert convert("lines", "--jobs", 2, status=1).bytes == alone
    assert convert("lines", "--scheduler", cluster.address, status=1).bytes == alone


def test_items_arrive_while_the_run_goes_on(calls):
    collection(many(1500))
    seen = []
    converted(
        "records.csv", "own.yaml", to="watching", progress=lambda read, _: seen.append((read, len(calls)))
    )
    read, written = zip(*seen, strict=True)
    assert len(read) > 2
    assert written == (0, *(len(passing_ids(count)) for count in read[:-1]))


def test_a_plugin_is_called_although_no_record_passes():
    collection([["c3", "", "", "", ""]])
    assert zipfile.ZipFile(io.BytesIO(convert("zipped", status=1).bytes)).namelist() == []


def test_every_destination():
    expected = b"b2\na1\n"
    assert converted("records.csv", "own.yaml", to="ids") == expected
    for output in ("one.txt", "folder/", "all.zip"):
        convert("ids", "-o", output)
    assert Path("one.txt").read_bytes() == expected
    assert tree("folder") == {"records.ids": expected}
    assert zipfile.Path("all.zip", "records.ids").read_bytes() == expected
    assert "need a folder" in convert("dc,ids", status=2).err


def test_beside_other_formats_and_without_taking_their_names():
    convert("dc,ids,turtle,ttl,mixedcase,IDS", "-o", "out")
    assert tree("out") == {
        "records.dc.xml": convert("dc").bytes,
        "records.ttl": convert("turtle").bytes,
        **dict.fromkeys(("records.ids", "records.plugin.ttl", "records.MixedCase"), b"b2\na1\n"),
    }
    assert Path("out/records.dc.xml").read_bytes().startswith(b"<?xml")


def test_export_gives_what_convert_does():
    run("load", *SOURCE, "--store", "store")
    run("export", "--store", "store", "--to", "lines,dc", "-o", "out")
    assert Path("out/records.lines").read_bytes() == convert("lines").bytes
    assert "SECRET" not in run("export", "--store", "store", "--to", "triples").out
    assert "plug-in late" in run("export", "--store", "store", "--to", "late", status=2).err


@pytest.mark.parametrize("options", [(), ("--include-private",)])
def test_an_items_graph_is_what_the_rdf_formats_hold(options):
    ours, built_in = (convert(to, *options).out for to in ("triples", "ntriples"))
    assert ("SECRET" in ours) == bool(options)
    assert set(rdflib.Graph().parse(data=ours, format="nt")) == set(
        rdflib.Graph().parse(data=built_in, format="nt")
    )


def test_a_failure_quotes_no_private_value():
    error = convert("quoting", "--include-private", status=2).err
    assert "failed (ValueError)" in error
    assert "SECRET" not in error


@pytest.mark.parametrize("name", ["closing", "wrapped", "wrapped_often", "wrapped_and_kept"])
def test_closing_or_wrapping_the_stream_loses_nothing(name):
    out = io.BytesIO()
    dalod.convert("records.csv", "own.yaml", to=name, output=out)
    assert out.getvalue() == b"b2\na1\n"


def test_a_plugin_that_ends_early_does_not_end_the_run():
    collection(many(1200))
    said = convert("first,never,ids", "-o", "out", status=1).err
    assert "1200 read" in said
    assert f"The plug-in first took only 1 of {len(passing_ids(1200))} records" in said
    assert "plug-in ids" not in said
    files = tree("out")
    assert (files["records.first"], files["records.never"]) == (b"n0", b"x" * 1_000_000)
    assert files["records.ids"].decode().split() == passing_ids(1200)


def test_the_stream_takes_a_zip():
    with zipfile.ZipFile(io.BytesIO(convert("zipped").bytes)) as archive:
        assert archive.read("a1") == b"https://example.org/things/item/a1"


@pytest.mark.parametrize(
    ("name", "output", "cause"),
    [
        ("unimportable", "out/", "a_module_that_is_missing"),
        ("half", "out/", "OSError: no ink"),
        ("half", "out.zip", "OSError: no ink"),
        ("late", "out/", "ValueError: too late"),
        ("exiting", "out/", "SystemExit"),
        ("yielding", "out/", "must write to its stream"),
        ("returning", "out/", "must write to its stream"),
    ],
)
def test_a_failure_names_the_plugin_and_leaves_earlier_output(name, output, cause):
    convert("ids,dc", "-o", output, "--report", "report.json")
    collection(many(800))
    before = tree()
    error = convert(f"ids,dc,{name}", "-o", output, "--report", "report.json", status=2).err
    assert error.startswith(f"Error: The plug-in {name}, from the package some-writers, failed")
    assert cause in error
    assert tree() == before


def test_a_failure_prints_nothing_on_standard_output():
    assert convert("late", status=2).out == ""


def test_an_error_of_the_run_is_neither_blamed_on_the_plugin_nor_swallowed(calls):
    Path("s.ttl").write_text("<s> <http://www.w3.org/ns/shacl#targetClass> <Nothing> .")
    error = convert("swallowing", "--shapes", "s.ttl", "-o", "out", status=2).err
    assert "apply to nothing" in error
    assert "plug-in" not in error
    assert calls == ["stopped"]
    assert not Path("out").exists()


def test_a_full_disk_is_neither_blamed_on_the_plugin_nor_swallowed():
    class Full(io.BytesIO):
        def write(self, data):
            raise OSError(28, "No space left on device")

    collection(many(500))
    with pytest.raises(dalod.DalodError, match="cannot write here"):
        dalod.convert("records.csv", "own.yaml", to="swallowing", output=Full())


def test_ctrl_c_between_batches():
    collection(many(1100))
    before = tree()
    with paused("convert", *SOURCE, "--to", "swallowing", "-o", "out") as process:
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == 128 + signal.SIGINT
        assert process.stderr.read().strip() == "Interrupted."
    assert tree() == before


def test_a_plugin_that_hangs_can_be_stopped():
    before = tree()
    command = [*COMMAND, "convert", *SOURCE, "--to", "stuck", "-o", "out"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            assert process.stderr.readline() == "stuck\n"
            process.terminate()
            assert process.wait(PATIENCE) == 128 + signal.SIGTERM
        finally:
            process.kill()
    assert tree() == before


def test_a_plugin_is_imported_only_when_named(monkeypatch):
    monkeypatch.delitem(sys.modules, "some_writers", raising=False)
    convert("dc")
    convert("zzz", status=2)
    assert "some_writers" not in sys.modules


def test_an_unknown_format_lists_the_installed_plugins(package, monkeypatch):
    assert "did you mean lines?" in convert("linez", status=2).err
    few = Path("few/few-1.0.dist-info")
    few.mkdir(parents=True)
    (few / "METADATA").write_text("Name: few\nVersion: 1.0\n")
    (few / "entry_points.txt").write_text("[dalod.writers]\nmarc = few:write\nDC = few:write\n")
    monkeypatch.setattr(sys, "path", [str(few.parent), *(path for path in sys.path if path != str(package))])
    choices = convert("zzz", status=2).err.partition("Use one of: ")[2].rstrip(".\n").split(", ")
    assert {"dc", "turtle", "marc"} <= set(choices)
    assert "DC" not in choices


def test_an_export_warns_of_a_plugin_that_ends_early():
    store = dalod.Store("store")
    store.load("records.csv", "own.yaml")
    with pytest.warns(UserWarning, match="The plug-in first took only 1 of 2 records"):
        store.export(to="first", output=io.BytesIO())


def test_a_plugin_gets_no_withheld_record_even_with_private_values():
    records = [{"n": "a", "t": "Bowl"}, {"n": "b", "t": "Jar", "dalod:withheld": "yes"}]
    Path("held.yaml").write_text('id: n\nfields: {t: dcterms:title}\ndc: {title: "{t}"}')
    dalod.convert(records, "held.yaml", to="ids,turtle", output="out", include_private=True)
    files = tree("out")
    assert (files["records.ids"], b"Jar" in files["records.ttl"]) == (b"a\n", True)
