"""Whatever a user's file holds, each format stays well-formed and keeps its structure."""

import json
import unicodedata

import pyoxigraph
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree, html

from dalod.core.faults import Fault
from dalod.core.messages import in_languages, verbatim
from dalod.core.position import Position
from dalod.core.terms import literal
from dalod.report import REPORT_FORMATS
from dalod.report.run_report import Report
from tests.report.samples import NO_TITLE, entry, written

AWKWARD = [
    *"\"'\\<&\n\r\0\x85\x9b\u2028\u202e\ud800\udcff\uffff𠮷%,",
    "\x1b[2J",
    "]]>",
    "</td><script>",
    "<!--",
]
AWKWARD += ["::error::", "##[error]", "{{ 1 }}"]
any_text = st.lists(st.sampled_from(AWKWARD) | st.text(max_size=3), max_size=6).map("".join)


def reports_with(text):
    text += "x"
    constraint = NO_TITLE.constraint._replace(value=literal(text))
    fault = Fault(
        "error", text, in_languages({"en": text, "zh": text + "。"}), text, text, verbatim(text), constraint
    )
    report = Report((text,), text, (text,))
    report.add_records([entry(2, text, fault, fault._replace(severity="warning"), file=text, sheet=text)])
    report.add_note_at(Position(text), fault._replace(severity="info"))
    return {format: written(report, format) for format in REPORT_FORMATS}


def structure_of(reports):
    triples = pyoxigraph.parse(reports["shacl"], pyoxigraph.RdfFormat.TURTLE)
    return {
        "text": len(reports["text"].splitlines()),
        "json": [list(finding) for finding in json.loads(reports["json"])["findings"]],
        "junit": [(node.tag, node.keys()) for node in etree.fromstring(reports["junit"].encode()).iter()],
        "github": [line.split("::")[1].count(",") for line in reports["github"].splitlines()],
        "shacl": [triple.predicate for triple in triples],
        "html": [(node.tag, node.keys()) for node in html.fromstring(reports["html"]).iter()],
    }


@settings(max_examples=60)
@given(any_text)
def test_any_text_is_only_text(text):
    reports = reports_with(text)
    assert structure_of(reports) == structure_of(reports_with("plain"))
    for report in reports.values():
        assert {c for c in set(report) if unicodedata.category(c) in ("Cc", "Cs", "Zl", "Zp")} == {"\n"}
    assert not any(line.lstrip().startswith("::") or "##[" in line for line in reports["text"].splitlines())
