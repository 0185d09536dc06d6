"""Readers that other packages offer by entry point."""

import io
import json
import os
import sys
import zipfile
from pathlib import Path
from uuid import uuid4

import pytest

import dalod
from dalod.core.errors import DalodError

MAPPING = """
name: things
id: id
shapes: basic
dc: {title: "{title}"}
fields:
  id: dcterms:identifier
  title: dcterms:title
  by-name: dcterms:creator
"""
PRIVATE = "  by-phone: {private: true}\n"
ROWS = [
    {"id": 1.0, "title": "花瓶", "by": [{"name": "Lin", "phone": "SECRET"}, {"name": "Wu"}]},
    {"id": 2, "title": "Bowl"},
]
LINES = [f"{row!r}\n".encode() for row in ROWS]
READER = """
import ast

def read(stream):
    for line in stream:
        yield ast.literal_eval(line.decode())
"""


@pytest.fixture
def install_plugin(tmp_path, monkeypatch):
    """Install a package with one entry point, for this process and its children. Returns its module's name."""
    folder = tmp_path / ".site"
    folder.mkdir()
    monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)

    def install(name, code, group="dalod.readers", function="read"):
        # Each is a package of its own, since imported plug-ins are cached.
        module = f"plugin_{uuid4().hex}"
        (folder / f"{module}.py").write_text(code, "utf-8")
        metadata = folder / f"{module}-1.0.dist-info"
        metadata.mkdir()
        (metadata / "METADATA").write_text(f"Metadata-Version: 2.1\nName: {module}\nVersion: 1.0\n")
        (metadata / "entry_points.txt").write_text(f"[{group}]\n{name} = {module}:{function}\n")
        monkeypatch.syspath_prepend(folder)
        return module

    return install


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("m.yaml").write_text(MAPPING + PRIVATE, "utf-8")
    Path("a.json").write_text(json.dumps(ROWS))
    Path("a.lit").write_bytes(b"".join(LINES))
    Path("in").mkdir()
    with zipfile.ZipFile("in.zip", "w") as archive:
        for name, content in {"1.lit": LINES[0], "2": LINES[1], "1.jpg": b"\xff", "README": b"Hi"}.items():
            Path("in", name).write_bytes(content)
            archive.writestr(name, content)


def converted(source, mapping="m.yaml", **options):
    output = io.BytesIO()
    dalod.convert(source, mapping, to="ntriples", output=output, **options)
    assert b'"Wu"' in output.getvalue()
    assert b"SECRET" not in output.getvalue()
    return output.getvalue()


@pytest.mark.parametrize("source", ["a.lit", "in", "in.zip", io.BytesIO(b"".join(LINES))])
def test_its_dicts_are_read_as_json_records_are(install_plugin, source):
    install_plugin("literal", READER)
    assert converted(source, input_format="literal") == converted("a.json")


def test_the_commands(install_plugin, cli):
    install_plugin("literal", READER)
    named = "--input-format", "literal"
    done = cli("convert", "-", "-m", "m.yaml", "--to", "ntriples", *named, stdin=b"".join(LINES))
    assert done.bytes == converted("a.json")
    assert "by-name" in cli("init", "a.lit", *named).out
    assert "2 added" in (done := cli("load", "in", "-m", "m.yaml", "--store", "s", *named)).out + done.err
    cli("mappings", "report", "m.yaml", "a.lit", "-o", "c.html", *named)
    assert "花瓶" in Path("c.html").read_text("utf-8")


def test_files_that_would_be_passed_over_or_unpacked(install_plugin):
    install_plugin("yaml", READER)
    Path("y").mkdir()
    Path("y/a.yaml").write_bytes(b"".join(LINES))
    Path("y/m.yaml").write_text(MAPPING)
    assert converted("y", "y/m.yaml", input_format="yaml") == converted("a.json", "y/m.yaml")
    install_plugin(
        "packed", f"import zipfile\ndef read(stream):\n    zipfile.ZipFile(stream)\n    return {ROWS}"
    )
    assert converted(Path("in.zip").rename("a.pack"), input_format="packed") == converted("a.json")
    with pytest.raises(DalodError, match="no file for the plug-in packed"):
        converted("y", input_format="packed")


@pytest.mark.parametrize("name", ["json", "jsonl", "JSON"])
def test_it_replaces_no_built_in_name_and_is_imported_only_when_named(install_plugin, name):
    modules = {install_plugin(name, READER), install_plugin("literal", READER)}
    assert converted("a.json", input_format=name) == converted("a.json")
    with pytest.raises(DalodError, match=r"Use one of: csv, .*rdfxml, .*literal"):
        converted("a.json", input_format="zzz")
    assert modules.isdisjoint(sys.modules)


@pytest.mark.parametrize(
    ("code", "place", "said"),
    [
        ("import not_installed", "a.lit", "ModuleNotFoundError"),
        ("def read(stream): raise OSError('no luck')", "a.lit", "OSError: no luck"),
        ("def read(stream): raise SystemExit(3)", "a.lit", "SystemExit"),
        ("def read(stream): pass", "a.lit", "not iterable"),
        ("def read(stream):\n    yield {'id': 1}\n    1 / 0", "a.lit:2", "ZeroDivisionError"),
        ("def read(stream): return [{'id': 1}, 'text']", "a.lit:2", "of the type str"),
        ("def read(stream): return [(1, 'a')]", "a.lit:1", "no field names"),
    ],
)
def test_a_failure_names_the_plugin_and_the_file(install_plugin, code, place, said):
    module = install_plugin("faulty", code)
    Path("m.yaml").write_text(MAPPING)
    with pytest.raises(
        DalodError, match=f"^{place}: The plug-in faulty, from the package {module}, .*{said}"
    ):
        converted("a.lit", input_format="faulty")


def test_a_failure_quotes_no_private_value(install_plugin, cli):
    install_plugin("faulty", "def read(stream): raise ValueError(stream.read())")
    said = cli("validate", "a.lit", "-m", "m.yaml", "--input-format", "faulty", status=2).err
    assert "a.lit: The plug-in faulty" in said
    assert "SECRET" not in said


def test_findings_give_the_records_number_and_other_files_go_on(install_plugin):
    install_plugin("literal", READER)
    Path("in/1.lit").write_bytes(LINES[0] + b"{'id': 3, 'title': b'x'}\n(\n")
    report = dalod.validate("in", "m.yaml", input_format="literal")
    found = {(Path(each.position.file).name, each.position.line, each.code) for each in report.findings()}
    assert found >= {("1.lit", 2, "unsupported-value"), ("1.lit", 3, "unreadable-file")}
    assert (report.read, report.rejected) == (4, 2)


def test_the_causes_that_a_store_publishes_do_not_quote_the_input(install_plugin):
    install_plugin("literal", READER.replace("ast.literal_eval(line.decode())", "{'id': int(line)}"))
    Path("m.yaml").write_text(MAPPING)
    sources = [io.BytesIO(b"1"), io.BytesIO(b"QUOTED")]
    report = dalod.validate(sources, "m.yaml", input_format="literal")
    (finding,) = [each for each in report.findings() if each.code == "unreadable-file"]
    assert "QUOTED" in finding.particulars()
    assert "QUOTED" not in "".join(cause.message.say("en") for cause in report.causes())


def test_a_lookup_table_is_not_read_by_the_plugin(install_plugin):
    install_plugin("literal", READER)
    table = "  kind: {property: dcterms:subject, table: kinds}\ntables:\n  kinds: {match: id}\n"
    Path("m.yaml").write_text(MAPPING + table)
    Path("in/kinds.csv").write_text("id,kind\n1,Ceramics\n2,Glass\n")
    assert b'"Ceramics"' in converted("in", input_format="literal", tables={"kinds": "in/kinds.csv"})
