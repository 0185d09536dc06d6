"""Damaged files, and files that point elsewhere or blow up."""

import io
import json
import os
import random
import socket
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest
from lxml import etree
from rdflib import DC

import dalod
from tests.commands.things import COMMAND, PATIENCE, converted, run

RDF_XML = (
    f'<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:dc="{DC}">'
    '<rdf:Description rdf:about="urn:x:a"><dc:title>T%s</dc:title></rdf:Description></rdf:RDF>'
)
DACATALOG = "<DACatalog><MetaDesc><Title>T%s</Title></MetaDesc></DACatalog>"
LAUGHS = '<!ENTITY e0 "ha">' + "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(11))


def pointing_at(address):
    for ending, document in (("rdf", RDF_XML), ("xml", DACATALOG)):
        yield ending, f'<!DOCTYPE r [<!ENTITY e SYSTEM "{address}">]>' + document % "&e;"
        yield ending, f'<!DOCTYPE r [<!ENTITY % e SYSTEM "{address}"> %e;]>' + document % ""
        yield ending, f'<!DOCTYPE r SYSTEM "{address}">' + document % "&e;"
        yield ending, document % f'<include xmlns="http://www.w3.org/2001/XInclude" href="{address}"/>'
    for context in (
        address,
        {"@version": 1.1, "@import": address},
        {"t": {"@id": "urn:x:t", "@context": address}},
    ):
        yield "jsonld", json.dumps({"@context": context, "@id": "urn:x:a", DC.title: "T", "t": {"a": 1}})
    yield "ttl", f'<urn:x:a> <{DC.title}> "T"; <http://www.w3.org/2002/07/owl#imports> <{address}> .'


def test_reading_opens_no_other_file_and_no_connection(tmp_path):
    # Whoever opens a named pipe that has no writer waits for ever, so the time-out would tell.
    os.mkfifo("bait")
    Path("in").mkdir()
    with socket.create_server(("127.0.0.1", 0)) as server:
        addresses = ((tmp_path / "bait").as_uri(), "../bait", f"http://127.0.0.1:{server.getsockname()[1]}/")
        documents = [document for address in addresses for document in pointing_at(address)]
        for number, (ending, text) in enumerate(documents):
            Path(f"in/{number}.{ending}").write_text(text)
        done = subprocess.run(
            [*COMMAND, "convert", "in", "--to", "dc"], capture_output=True, timeout=PATIENCE
        )
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()
    assert done.returncode == 1, done.stderr
    assert b"Copy the context into this file" in done.stderr
    assert b"entity from another file" in done.stderr


@pytest.mark.parametrize(
    ("name", "text", "status"),
    [
        ("used.rdf", f"<!DOCTYPE r [{LAUGHS}]>" + RDF_XML % "&e11;", 2),
        ("repeated.rdf", f'<!DOCTYPE r [<!ENTITY e "{"x" * 50_000}">]>' + RDF_XML % ("&e;" * 50_000), 2),
        ("unused.rdf", f"<!DOCTYPE r [{LAUGHS}]>" + RDF_XML % "", 0),
        ("comment.rdf", f"<!DOCTYPE r [<!-- {LAUGHS} -->]>" + RDF_XML % "", 0),
        ("deep.jsonld", '{"@context":' + '{"t":{"@id":"urn:x:t","@context":' * 30_000, 2),
        ("quoted.jsonld", json.dumps({"@id": "urn:x:a", DC.title: '[{\\"' * 30_000}), 0),
        ("deep.ttl", f'<urn:x:a> <{DC.title}> "T"; <p> ' + "[ <p> " * 5000 + "1" + "]" * 5000 + ".", 0),
    ],
    ids=lambda each: str(each)[:14],
)
def test_expansion_and_nesting_are_bounded(name, text, status):
    Path(name).write_text(text)
    limited = ["sh", "-c", 'ulimit -v 2000000; exec "$@"', "sh", *COMMAND]
    done = subprocess.run([*limited, "convert", name, "--to", "dc"], capture_output=True, timeout=PATIENCE)
    assert b"Traceback" not in done.stderr
    assert b"Memory" not in done.stderr
    assert done.returncode == status, done.stderr


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.ttl", f'<a> <{DC.title}> "A" .\n\n<b> dc:title "B" .\n'),
        ("a.rdf", (RDF_XML % "\n\n").removesuffix("</rdf:RDF>")),
        ("a.rdf", RDF_XML % "\n\n&nbsp;"),
        ("a.jsonld", f'{{"@id": "a",\n"{DC.title}":\n "A",,\n}}'),
    ],
)
def test_a_syntax_error_has_its_line(name, text):
    Path(name).write_text(text)
    assert run("validate", name, status=2).err.startswith(f"Error: {name}:3: ")


def test_nothing_of_a_broken_file_joins_the_others():
    Path("a.nt").write_text(f'<urn:x:a> <{DC.title}> "A" .\n')
    Path("b.nt").write_text(f'<urn:x:a> <{DC.title}> "B" .\n<urn:x:b> <{DC.title}> "B" .\n<urn:x:c> <')
    items = dalod.items(["a.nt", "b.nt"])
    assert [item.dc for item in items] == [{"title": ["A"]}]
    assert items.report.rejected == 1


@pytest.mark.parametrize(
    ("format", "name"),
    [("turtle", "a.ttl"), ("ntriples", "a.nt"), ("jsonld", "a.jsonld"), ("rdfxml", "a.rdf")],
)
def test_a_damaged_file_is_refused_or_accounted_for(format, name):
    whole = converted("records.csv", "own.yaml", to=format, include_private=True)
    choose = random.Random(format)
    for _ in range(60):
        start, other = choose.randrange(len(whole)), choose.randrange(len(whole))
        patch = choose.choice([b"", b"\0", b"\xff", b'"', b"\\", b"\\u0000", b"\n", whole[other : other + 9]])
        Path(name).write_bytes(whole[:start] + patch + whole[start + choose.choice([0, 1, 9, len(whole)]) :])
        out = io.BytesIO()
        with suppress(dalod.DalodError):
            report = dalod.convert(name, to=choose.choice(["dc", "dacatalog", "rdfxml"]), output=out)
            assert report.read == report.written + report.rejected
            etree.fromstring(out.getvalue())


@pytest.mark.parametrize("value", ['""', '"x y"@en', "<urn:x:o>", "[]", "1, 2", '"title 9 0 x"', "<urn:x:a>"])
def test_our_own_terms_may_hold_anything(value):
    names = "id collection order privateProperty earliestDay latestDay layout project category icon repeats"
    for name in names.split():
        Path("a.ttl").write_text(f"""@prefix : <https://w3id.org/dalod/terms#> .
            <urn:x:a> a :Item; <{DC.title}> "A", "B"; :{name} {value} .
            <urn:x:b> a :Item; :collection <urn:x:c>; <{DC.title}> "A", "B"; :{name} {value} .""")
        assert dalod.convert("a.ttl", to="dacatalog,rdfxml", output="out", keep_rejected=True).written == 2
        for path in Path("out").iterdir():
            etree.parse(path)
