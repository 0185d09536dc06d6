"""`dalod.convert`, `validate`, `items` and `graph`."""

import io
import pickle
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stdout
from pathlib import Path

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from rdflib import DCTERMS, RDFS, Graph, Literal, URIRef

import dalod
from tests.commands.things import BLANK, GOOD, SOURCE, UNDATED, collection, converted, many, run, titles

OURS = (Path("records.csv"), Path("own.yaml"))


def test_every_public_name_is_there():
    assert all(getattr(dalod, name).__doc__ for name in dalod.__all__)
    assert not hasattr(dalod, "no_such_name")


def test_convert_writes_what_the_command_does_and_prints_nothing(capsys):
    collection([*GOOD, BLANK])
    report = dalod.convert(*OURS, to=["dc", "turtle"], output=Path("out"))
    assert (report.read, report.written, report.rejected, report.ok) == (3, 2, 1, False)
    assert capsys.readouterr() == ("", "")
    assert Path("out/records.ttl").read_bytes() == run("convert", *SOURCE, "--to", "turtle", status=1).bytes


def test_convert_writes_to_standard_output_by_default(capsysbinary):
    dalod.convert(*OURS, to="dc")
    assert titles(capsysbinary.readouterr().out) == ["花瓶", "Bowl"]


def test_a_text_stream_is_refused_in_words():
    with pytest.raises(TypeError, match="binary stream"):
        dalod.convert(*OURS, to="dc", output=io.StringIO())
    with redirect_stdout(io.StringIO()), pytest.raises(TypeError, match="binary stream"):
        dalod.convert(*OURS, to="dc")


def test_convert_runs_in_any_thread():
    with ThreadPoolExecutor() as threads:
        assert threads.submit(dalod.convert, *OURS, to="dc", output="out").result().ok


def test_validate_gives_findings_with_their_places():
    collection([GOOD[0], BLANK, UNDATED])
    findings = dalod.validate(*OURS, shapes="basic").findings()
    assert [(finding.position, finding.record, finding.severity) for finding in findings] == [
        (dalod.Position("records.csv", 3), "c3", "error"),
        (dalod.Position("records.csv", 4), "d4", "warning"),
    ]


def test_items_come_in_source_order_with_their_report():
    collection([GOOD[0], BLANK, GOOD[1]])
    items = dalod.items(*OURS, base="https://m.example/")
    first, second = items
    assert (first.id, second.iri) == ("b2", "https://m.example/things/item/a1")
    assert first.dc == {"title": ["花瓶"], "creator": ["吳", "李"], "date": ["1901"]}
    assert (items.report.read, items.report.written, items.report.rejected) == (3, 2, 1)
    graph = second.graph()
    assert graph.value(graph.value(URIRef(second.iri), DCTERMS.creator), RDFS.label) == Literal("李")


def test_items_are_read_as_they_are_asked_for():
    collection(many(1200))
    items = dalod.items(*OURS)
    next(items)
    assert items.report.read < 1200


def test_graph_is_what_convert_writes_and_warns_of_rejections():
    collection([*GOOD, BLANK])
    with pytest.warns(UserWarning, match="1 of 3 records were rejected"):
        graph = dalod.graph(*OURS)
    assert set(graph) == set(Graph().parse(data=converted(*OURS, to="ntriples"), format="nt"))


def test_progress_ends_at_the_whole():
    collection(many(1200))
    calls = []
    dalod.validate(*OURS, progress=lambda *call: calls.append(call))
    assert calls == sorted(calls)
    assert calls[-1] == (1200, 1.0)


@pytest.mark.parametrize(
    ("arguments", "kind"),
    [
        ({"source": "none.csv"}, dalod.SourceError),
        ({"mapping": "none.yaml"}, dalod.MappingError),
        ({"shapes": "none.ttl"}, dalod.ShapesError),
        ({"source": []}, dalod.DalodError),
        ({"report": "a\0b"}, dalod.DalodError),
    ],
)
def test_each_kind_of_fault_has_its_type(arguments, kind):
    with pytest.raises(kind) as caught:
        dalod.validate(**{"source": OURS[0], "mapping": OURS[1]} | arguments)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_slip_in_an_option_gets_a_suggestion():
    with pytest.raises(TypeError, match="did you mean strict"):
        dalod.items(*OURS, strikt=True)


cells = st.sampled_from(["", "a", "A", "b", "1900", "1900~1800", "\0", "不詳", '"', "1.2E+15"])


@settings(max_examples=30)
@example(rows=[["", "", "", "", '"'], ["", "", "", "", ""], ["", "", "", "", '"']], strict=False)
@given(rows=st.lists(st.lists(cells, min_size=4, max_size=6), max_size=6), strict=st.booleans())
def test_every_record_is_written_or_rejected(rows, strict):
    rows = [GOOD[0], *([*row[:2], "Li", *row[2:]] for row in rows)]
    collection(rows)
    out = io.BytesIO()
    report = dalod.convert(*OURS, to="dc", output=out, strict=strict)
    assert len(rows) == report.read == report.written + report.rejected
    assert len(titles(out.getvalue())) == report.written
