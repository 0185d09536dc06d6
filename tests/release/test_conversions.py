"""Sources, mappings, options and RDF give today all that they gave in a release."""

import json
import re

import openpyxl
from PIL import Image

from tests.release.facts import facts, lost
from tests.release.history import POTS, SECRET
from tests.release.versions import TODAY

READINGS = re.compile(r"earliest|latest|[dD]ate|created|[dD]imension|[mM]easurement")
"""Properties and elements whose values come from reading a date or a size, which a correction may change."""


def convert_with_both(released, folder, conversions):
    """Run each conversion, into `old/NAME` by the release and into `new/NAME` by today's code."""
    old, new = (
        version.attempt(
            ["convert", *each, "-o", f"{folder / side / name}/"] for name, each in conversions.items()
        )
        for side, version in (("old", released), ("new", TODAY))
    )
    for name, before, now in zip(conversions, old, new, strict=True):
        assert before.status != 2, before.err
        assert now.status <= before.status, (name, now.err)
    return folder / "old", folder / "new"


def output_formats(released):
    """They are no choice of click's, since --to takes a list."""
    return ",".join(re.findall(r"\w+", released.probe("parameters")["dalod convert"]["--to"]["help"]))


def test_the_examples_give_all_that_they_gave_in_every_format(released, tmp_path):
    examples, to = released.checkout / "examples", ["--to", output_formats(released)]
    conversions = {
        "folk-museum": [
            examples / "folk-museum/records.csv",
            "-m",
            examples / "folk-museum/mapping.yaml",
            *to,
        ],
        "pots": [POTS / "records.json", "-m", POTS / "mapping.yaml", *to],
    }
    for table in examples.glob("demo/*.csv"):
        conversions[table.stem] = [table, "-m", table.with_suffix(".yaml"), *to]
    old, new = convert_with_both(released, tmp_path, conversions)
    assert lost(old, new) == []
    assert [file for file in new.glob("pots/*") if SECRET in file.read_text("utf-8")] == []


def test_each_bundled_mapping_and_a_users_copy_of_it_give_all_that_they_gave(released, tmp_path):
    conversions = {}
    for file in released.checkout.glob("tests/crosswalks/*/expected.json"):
        case, name = json.loads(file.read_text("utf-8")), file.parent.name
        arguments = [file.parent / case["source"], "--to", "dacatalog,ntriples"]
        for table, path in case.get("tables", {}).items():
            arguments += ["--table", f"{table}={file.parent / path}"]
        conversions[name] = [*arguments, "-m", name]
        conversions[f"{name}-copy"] = [*arguments, "-m", released.checkout / f"mappings/{name}.yaml"]
    missing = lost(*convert_with_both(released, tmp_path, conversions))
    assert [
        fact for fact in missing if "/measurement/" not in str(fact) and not READINGS.search(fact[2])
    ] == []


def test_what_the_release_wrote_is_read_whole(released, tmp_path):
    examples, written = released.checkout / "examples", tmp_path / "written"
    to = ["--to", output_formats(released)]
    released.run(
        [
            "convert",
            examples / "demo/pictures.csv",
            "-m",
            examples / "demo/pictures.yaml",
            *to,
            "-o",
            written / "a",
        ],
        [
            "convert",
            POTS / "records.json",
            "-m",
            POTS / "mapping.yaml",
            "--include-private",
            *to,
            "-o",
            written / "b",
        ],
    )
    assert SECRET in (written / "b/records.nt").read_text("utf-8")
    # CDWA Lite is the one format that needs a mapping to be read.
    files = [file for file in written.glob("*/*") if "cdwalite" not in file.name]
    conversions = {f"{file.parent.name}-{file.name}": [file, "--to", "dc,ntriples"] for file in files}
    old, new = convert_with_both(released, tmp_path, conversions)
    assert lost(old, new) == []
    assert [file for file in new.glob("*/*") if SECRET in file.read_text("utf-8")] == []


def test_the_vocabularies_keep_their_terms(released):
    for file in released.checkout.glob("vocab/*.ttl"):
        old, new = (
            {fact[0] for fact in facts(each / "vocab" / file.name)}
            for each in (released.checkout, TODAY.checkout)
        )
        assert {term for term in old - new if term.startswith("<")} == set()


def write_sources(folder):
    """Small sources, most of which are read otherwise without an option."""
    texts = {
        "m.yaml": "{name: m, id: 號, fields: {號: dcterms:identifier, 名: dcterms:title, 庫: {private: true}}, "
        "dc: {title: '{名}', identifier: '{號}'}}",
        "plain.csv": "號,名,庫\n1,杯,甲\n2,碗\ue001,乙\n",
        "untitled.csv": "號,名,庫\n1,杯,甲\n2,,乙\n",
        "late.txt": "號!名\n0!瓶\n號!名\n1!杯\n",
        "two.json": '{"a": [{"號": "1", "名": "杯"}, {"號": "2", "名": "碗"}], "b": [{"號": "3", "名": "瓶"}]}',
        "characters.csv": "造字,正字\nU+E001,堃\n",
    }
    for name, text in texts.items():
        (folder / name).write_text(text, "utf-8")
    (folder / "korean.csv").write_text("號,名\n1,잔\n", "euc-kr")
    book = openpyxl.Workbook()
    for sheet, row in ((book.active, ["1", "杯"]), (book.create_sheet("後"), ["2", "碗"])):
        sheet.append(["號", "名"])
        sheet.append(row)
    book.save(folder / "book.xlsx")


OPTIONS = [
    ("plain.csv", {"base": "https://museum.example/", "collection": "other", "id": "名"}),
    ("plain.csv", {"include_private": True, "characters": "characters.csv", "jobs": 2}),
    ("plain.csv", {"strict": True}),
    ("plain.csv", {"shapes": "union-catalog", "engine": "pyshacl", "shape_scope": "graph"}),
    ("untitled.csv", {"keep_rejected": True}),
    ("korean.csv", {"encoding": "euc-kr"}),
    ("late.txt", {"input_format": "csv", "delimiter": "!", "header": 3}),
    ("book.xlsx", {"sheet": "後"}),
    ("two.json", {"records": "b"}),
]


def test_the_flags_do_what_they_did(released, tmp_path):
    write_sources(tmp_path)
    commands = []
    for source, options in OPTIONS:
        commands.append(["convert", source, "-m", "m.yaml", "--to", "ntriples"])
        for name, value in options.items():
            commands[-1] += [f"--{name.replace('_', '-')}", *([] if value is True else [value])]
    old, new = (version.attempt(commands, cwd=tmp_path) for version in (released, TODAY))
    for command, before, now in zip(commands, old, new, strict=True):
        assert before.status != 2, before.err
        assert now.status == before.status, (command, now.err)
        assert set(before.out.splitlines()) <= set(now.out.splitlines()), command


CALLS = """
import io, dalod

def call(source, options):
    stream, batches = io.BytesIO(), []
    options |= {"progress": lambda count, share: batches.append(count), "scheduler": None, "tables": {}}
    reports = (
        dalod.convert(source, "m.yaml", to="ntriples", output=stream, **options),
        dalod.validate(source, "m.yaml", **options),
    )
    return {
        "counts": [(each.ok, each.read, each.passed, each.written, each.rejected) for each in reports],
        "items": [(each.iri, each.id, each.dc) for each in dalod.items(source, "m.yaml", **options)],
        "subjects": sorted(set(dalod.graph(source, "m.yaml", **options).subjects())),
        "private": "甲" in stream.getvalue().decode(),
        "progress": batches[-1],
    }
"""


def test_the_librarys_options_do_what_they_did(released, tmp_path):
    tried = {name for _, options in OPTIONS for name in options} | {"progress", "scheduler", "tables"}
    assert set(released.probe("option_names")) <= tried
    write_sources(tmp_path)
    calls = [f"call{case}" for case in OPTIONS]
    old, new = (version.probe("evaluate", CALLS, calls, cwd=tmp_path) for version in (released, TODAY))
    assert new == old


def test_a_delivery_has_the_same_files(released, tmp_path):
    folder = released.checkout / "examples/folk-museum"
    (tmp_path / "images").mkdir()
    Image.new("RGB", (400, 200)).save(tmp_path / "images/F-0001.png")
    arguments = [folder / "records.csv", "-m", folder / "mapping.yaml", "--to", "dacatalog"]
    arguments += ["--output-encoding", "big5", "--icons", tmp_path / "images"]
    old, new = convert_with_both(released, tmp_path, {"delivery": arguments})
    assert {file.name for file in new.glob("*/*")} == {file.name for file in old.glob("*/*")}
    (icon,) = new.glob("*/*.jpg")
    with Image.open(icon) as image:
        assert image.size == (128, 64)
    for file in old.glob("*/*.xml"):
        today = new / "delivery" / file.name
        assert facts(file) <= facts(today)
        assert today.read_bytes().splitlines()[0] == file.read_bytes().splitlines()[0]
