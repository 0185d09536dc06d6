"""RDF that is read in pieces must give what one parser gives, in whatever order the triples come."""

import io
import random
from contextlib import closing

import pyoxigraph
import pytest
from rdflib import Graph
from rdflib.compare import isomorphic

import dalod
from dalod.core.errors import SourceError
from dalod.core.rdflib_terms import to_graph
from dalod.read.rdf import records, subject_index, text_pieces
from dalod.read.rdf.records import RdfPool
from dalod.read.source import ReadOptions, SourceFile

PREFIXES = """@prefix ex: <http://example.org/> .
@prefix dc: <http://purl.org/dc/elements/1.1/> .
@prefix dalod: <https://w3id.org/dalod/terms#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@base <http://example.org/base/> .
"""
HEX = "_:" + "0123456789abcdef" * 2
PLAIN = [
    *('"碗"', '"a, b ; c ."', '""', r'"say \"碁\"\n\t\\"', '"bowl"@EN-gb', '"碗"@zh-hant', '"—\u3000¢"'),
    *('"1931"^^xsd:gYear', '"x"^^xsd:string', "1931", "-1.50", "true", "ex:maker", "ex:王", "ex:item1"),
    *("<http://example.org/a#b>", "_:shared"),
]
UNPLAIN = [
    *(
        '"""one .\ntwo ;\nex:fake dc:title "x" .\nend"""',
        "'''single.\r\n'''",
        r'"\u7897\b"',
        '"a\tb\u2028\x85"',
    ),
    *("<relative>", "<http://example.org/a/../b,c>", "1e3", "+01", HEX, "_:a.b", '( "a" "b" )', "ex:a.b"),
    '[ rdfs:label "Lin" ; ex:knows [ rdfs:label "Wu" ] ]',
]
BETWEEN = [
    *("# A comment.\n", '# ex:fake dc:title "x" .\n', "@prefix ex: <http://example.net/> .\n", "\n\n"),
    *("PREFIX ex: <http://example.org/>\n", "@base <other/> .\n", 'ex:maker rdfs:label "Lin" .\n'),
    *('_:shared rdfs:label "A" .\n', f"{HEX} rdfs:label [] .\n", 'ex:item1 dc:subject "late" .\n'),
]


def turtle(seed, count=25):
    """Return Turtle with `count` items, written in ways that a wrong cut or a careless pattern would misread."""
    chance = random.Random(seed)
    text = PREFIXES
    for number in range(count):
        values = PLAIN + UNPLAIN * (chance.random() < 0.3)
        comma = chance.choice([", ", " , ", ",\n        "])
        clauses = [
            f"{name} {comma.join(chance.choices(values, k=chance.randint(1, 3)))}"
            for name in chance.choices(["dc:title", "dc:creator", "dc:subject", "ex:other"], k=3)
        ]
        semicolon = chance.choice([" ;\n    ", " ;\n    ", ";\n\t", " ; ", " ; # So far.\n  "])
        text += f"ex:item{number}" + chance.choice([" ", "\n    "]) + semicolon.join(clauses)
        text += chance.choice([" .\n", ".\n", " .\n\n"]) + "".join(chance.choices(BETWEEN, k=number % 2))
    return text.replace("\n", "\r\n") if seed % 4 == 3 else text


def rewritten(text, tool, format):
    """Return Turtle as another tool writes it, in the format `turtle` or `ntriples`."""
    if tool == "rdflib":
        return Graph().parse(data=text, format="turtle").serialize(format=format)
    syntax = pyoxigraph.RdfFormat.TURTLE if format == "turtle" else pyoxigraph.RdfFormat.N_TRIPLES
    return pyoxigraph.serialize(pyoxigraph.parse(text, pyoxigraph.RdfFormat.TURTLE), format=syntax).decode()


def pooled(*texts, format="turtle"):
    """Return the errors, descriptions and records that some files give, in a form that keeps their order."""
    errors = []
    with closing(RdfPool()) as pool:
        for number, data in enumerate(map(str.encode, texts)):
            try:
                source = SourceFile(f"{number}.rdf", len(data), lambda data=data: io.BytesIO(data))
                pool.add(source, format, ReadOptions(), number)
            except SourceError as error:
                errors.append(str(error))
        places = [pool.place_of(subject) for part in pool.descriptions() for subject in part]
        return errors, places, repr(list(pool.descriptions())), repr(list(pool.records()))


@pytest.fixture(autouse=True)
def small_files_are_cut(monkeypatch):
    monkeypatch.setattr(subject_index, "_SMALL_FILE", -1)


@pytest.fixture
def agrees(monkeypatch):
    """Return a function that asserts that pieces of a given size give what pyoxigraph alone gives."""

    def check(size, *texts, format="turtle"):
        with monkeypatch.context() as patch:
            patch.setattr(subject_index, "CUT_FORMATS", ())
            expected = pooled(*texts, format=format)
        with monkeypatch.context() as patch:
            patch.setattr(text_pieces, "PIECE_BYTES", size)
            patch.setattr(text_pieces, "_MOST_JOINS", 20)
            patch.setattr(records, "PIECE_RECORDS", 4)
            if not expected[0]:
                patch.delattr(subject_index, "read_triples")
            assert pooled(*texts, format=format) == expected, texts
        return expected

    return check


@pytest.mark.parametrize("size", [1, 150, 1 << 20])
def test_turtle_in_pieces_gives_what_one_parser_gives(agrees, size):
    for seed in range(8):
        errors, places, *_ = agrees(size, turtle(seed), turtle(seed + 100, 4))
        assert not errors
        assert len(places) >= 25


@pytest.mark.parametrize("format", ["turtle", "ntriples"])
@pytest.mark.parametrize("tool", ["rdflib", "pyoxigraph"])
def test_what_other_tools_write_is_read_in_pieces(agrees, tool, format):
    text = rewritten(turtle(1), tool, format)
    assert not agrees(400, text, format=format)[0]
    assert not agrees(400, text.replace("\n", "\r\n"), format=format)[0]


@pytest.mark.parametrize("format", ["turtle", "ntriples"])
def test_a_changed_character_is_judged_as_the_parser_judges_it(agrees, format):
    chance = random.Random(7)
    refused = 0
    for _ in range(100):
        text = f"ex:a a ex:B ;\n dc:title {', '.join(chance.sample(PLAIN, 2))} ;\n dc:type 1 .\n"
        start, text = (PREFIXES, text) if format == "turtle" else ("", rewritten(PREFIXES + text, "", format))
        place = chance.randrange(len(text))
        text = (
            text[:place]
            + chance.choice(["", *'"<>\\@^_:.,;#%-a1 \t\n\r\0'])
            + text[place + chance.randint(0, 1) :]
        )
        refused += len(agrees(1 << 20, start + text, format=format)[0])
    assert 20 < refused < 95


def test_the_triples_are_those_that_rdflib_finds(monkeypatch):
    monkeypatch.setattr(text_pieces, "PIECE_BYTES", 200)
    # rdflib keeps `xsd:string` apart from a plain string, and keeps the case of a language tag.
    text = turtle(2).replace("^^xsd:string", "").replace("@EN-gb", "@en-GB").replace("-hant", "-Hant")
    with closing(RdfPool()) as pool:
        pool.add(SourceFile("a.ttl", 0, lambda: io.BytesIO(text.encode())), "turtle", ReadOptions(), 0)
        found = to_graph(pool.descriptions())
        creator = "<http://purl.org/dc/elements/1.1/creator>"
        assert list(pool.descriptions([creator])) == [
            {subject: {creator: about[creator]}}
            for part in pool.descriptions()
            for subject, about in part.items()
            if creator in about
        ]
    assert isomorphic(found, Graph().parse(data=text, format="turtle"))


def test_a_broken_file_adds_nothing_and_names_the_true_line(agrees):
    start = turtle(1)
    errors, places, *_ = agrees(150, start + 'ex:a dc:title "open .\n' + turtle(2), turtle(4, 3))
    assert errors[0].startswith(f"0.rdf:{start.count(chr(10)) + 1}:")
    assert {file for file, _ in places} == {"1.rdf"}


def test_a_graph_that_spans_many_pieces_is_parsed_in_one_go(monkeypatch):
    items = "".join(f'ex:item{number} dc:title "碗" .\n' for number in range(30))
    expected = pooled(PREFIXES + "\n" + items)
    monkeypatch.setattr(text_pieces, "PIECE_BYTES", 50)
    assert pooled(PREFIXES + "ex:graph {\n" + items + "}\n") == expected


def catalogue(count):
    """Return Turtle for `count` items that share makers, with marks that come only at the end."""
    items = "".join(
        f'ex:item{number} dc:title "Bowl {number}" ;\n ex:by ex:maker{number % 3} ;\n ex:price "secret" .\n'
        f'ex:maker{number % 3} rdfs:label "Maker {number % 3}" ;\n ex:phone "secret" ;\n ex:in ex:town .\n'
        for number in range(count)
    )
    marks = "".join(f"ex:item{number} dalod:privateProperty ex:price .\n" for number in range(count))
    late = 'ex:town rdfs:label "Yingge" .\nex:item0 dalod:privateProperty ex:phone .\n'
    return PREFIXES + items + marks + late + "ex:item1 dalod:withheld true .\n"


def converted(path, **options):
    """Return the sorted lines of N-Triples that a file converts to, and the run's findings."""
    output = path.with_name("out.nt")
    report = dalod.convert(path, to="ntriples", output=output, **options)
    return sorted(set(output.read_text("utf-8").splitlines())), report


def test_late_marks_and_any_order_give_the_same_output(tmp_path, monkeypatch):
    grouped, shuffled = tmp_path / "grouped.ttl", tmp_path / "shuffled.nt"
    grouped.write_text(catalogue(30))
    lines = rewritten(catalogue(30), "pyoxigraph", "ntriples").splitlines(keepends=True)
    shuffled.write_text("".join(random.Random(1).sample(lines, len(lines))))
    expected, report = converted(grouped, jobs=1)
    assert (report.read, report.written, report.withheld) == (30, 29, 1)
    assert '<http://example.org/town> <http://www.w3.org/2000/01/rdf-schema#label> "Yingge" .' in expected
    assert not [line for line in expected if "secret" in line or "/item1>" in line]
    monkeypatch.setattr(text_pieces, "PIECE_BYTES", 300)
    monkeypatch.setattr(records, "PIECE_RECORDS", 3)
    assert converted(shuffled, jobs=1)[0] == expected
    in_workers, in_pieces = converted(grouped, jobs=2)
    assert (in_workers, list(in_pieces.findings())) == (expected, list(report.findings()))
    monkeypatch.setattr(records, "_NODE_BYTES", 10)
    assert converted(grouped, jobs=1)[0] == expected


def test_workers_go_on_to_the_next_file_after_a_late_syntax_error(tmp_path, monkeypatch):
    monkeypatch.setattr(text_pieces, "PIECE_BYTES", 300)
    monkeypatch.setattr(records, "PIECE_RECORDS", 3)
    start = catalogue(40).replace("ex:item", "ex:lost")
    (tmp_path / "a.ttl").write_text(start + "ex:a ex:b .\n" + start)
    (tmp_path / "b.ttl").write_text(catalogue(30))
    report = dalod.validate([tmp_path / "a.ttl", tmp_path / "b.ttl"], shapes="basic", jobs=2)
    assert (report.read, report.rejected) == (31, 1)
    errors = [finding for finding in report.findings() if finding.severity == "error"]
    assert [finding.position.line for finding in errors] == [start.count("\n") + 1]


def test_a_private_mark_counts_even_if_its_file_is_broken():
    marking = PREFIXES + 'ex:a dalod:privateProperty ex:phone .\nex:b dc:title "B" .\nex:c ex:d .\n'
    errors, *_, found = pooled(marking, PREFIXES + 'ex:e dc:title "E" ; ex:by ex:f .\nex:f ex:phone "1" .\n')
    assert len(errors) == 1
    assert "privateProperty>': ('<http://example.org/phone>',)" in found
