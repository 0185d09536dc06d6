"""Files, folders and zips."""

import json
import os
import stat
import zipfile
from pathlib import Path

import pytest
from lxml import etree

from tests.commands.things import BLANK, FORMATS, GOOD, SOURCE, collection, run, titles, tree

NAMES = [
    "records.dc.xml",
    "records.dacatalog.xml",
    "records.ttl",
    "records.nt",
    "records.jsonld",
    "records.rdf",
]


def convert(to, *options, status=0):
    return run("convert", *SOURCE, "--to", to, *options, status=status)


def content(name):
    if not name.lower().endswith(".zip"):
        return tree(name)
    with zipfile.ZipFile(name) as archive:
        return {member: archive.read(member) for member in archive.namelist()}


@pytest.mark.parametrize(("format", "name"), [("dc", "new/er/all.xml"), ("turtle", "graph"), ("dc", "A.XML")])
def test_a_file_holds_what_standard_output_would(format, name):
    assert not convert(format, "-o", name).out
    assert Path(name).read_bytes() == convert(format).bytes


@pytest.mark.parametrize("name", ["out", "out.v2/", "new/er/out", "out.zip", "OUT.ZIP"])
def test_a_folder_or_zip_gets_a_valid_file_a_record(shared, name):
    convert("dc", "-o", name)
    files = content(name)
    assert {name: titles(data) for name, data in files.items()} == {"b2.xml": ["花瓶"], "a1.xml": ["Bowl"]}
    schema = etree.XMLSchema(file=str(shared / "schemas/oai/oai-all.xsd"))
    for data in files.values():
        schema.assertValid(etree.fromstring(data))


@pytest.mark.parametrize("name", ["out", "out.zip"])
def test_several_formats_get_one_file_each(name):
    convert(",".join(FORMATS), "-o", name)
    assert content(name) == {file: convert(format).bytes for file, format in zip(NAMES, FORMATS, strict=True)}


def test_rdf_in_a_folder_is_one_file():
    convert("turtle", "-o", "out/")
    assert list(tree("out")) == ["records.ttl"]


def test_an_earlier_runs_files_stay_and_are_pointed_out():
    options = ("-o", "out", "--report", "out/report.xml")
    convert("dc", *options)
    assert "did not write" not in convert("dc", *options).err
    Path("out/report.xml").unlink()
    collection([["a1", "Mended", "", "", ""], BLANK])
    assert "did not write (1)" in convert("dc", "-o", "out", "--report", "r.json", status=1).err
    assert "left-over-files" in [cause["code"] for cause in json.loads(Path("r.json").read_bytes())["causes"]]
    assert titles(Path("out/a1.xml").read_bytes()) == ["Mended"]
    assert Path("out/b2.xml").exists()


def test_output_within_a_source_folder_is_not_read_again():
    for _ in range(2):
        done = run("convert", ".", "-m", "own.yaml", "--to", "dc", "-o", "out", "--report", "r.json")
        assert done.err.endswith("2 read, 2 written, 0 rejected\n")


@pytest.mark.parametrize(("to", "source"), [("turtle,dc", "out/records.ttl"), ("dacatalog", "out/a1.xml")])
def test_a_source_within_the_output_folder_is_not_overwritten(to, source):
    convert(to, "-o", "out")
    before = tree()
    assert "would overwrite" in run("convert", source, "--to", to, "-o", "out", status=2).err
    assert tree() == before


@pytest.mark.parametrize("obstacle", ["a1.xml", "b2.xml"])
def test_a_folder_in_a_files_place_stops_the_run_before_any_file_moves(obstacle):
    Path("out", obstacle).mkdir(parents=True)
    assert f"{obstacle} is a folder" in convert("dc", "-o", "out", status=2).err
    assert list(tree("out")) == [obstacle]


@pytest.mark.parametrize(("output", "file"), [("all.xml", "all.xml"), ("out", "out/a1.xml")])
def test_a_replaced_file_keeps_its_permissions(output, file):
    convert("dc", "-o", output)
    Path(file).chmod(0o640)
    convert("dc", "-o", output)
    assert stat.S_IMODE(Path(file).stat().st_mode) == 0o640


def test_a_link_is_written_through():
    Path("link.xml").symlink_to("real.xml")
    convert("dc", "-o", "link.xml")
    assert len(titles(Path("real.xml").read_bytes())) == len(GOOD)


def test_a_named_pipe_is_written_and_not_replaced():
    os.mkfifo("pipe")
    with os.fdopen(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as pipe:
        convert("dc", "-o", "pipe")
        assert len(titles(pipe.read())) == len(GOOD)
    assert Path("pipe").is_fifo()
