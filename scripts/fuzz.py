"""Fuzz one of dalod's readers or parsers with atheris (`pip install atheris`).

    python scripts/fuzz.py TARGET SECONDS     # fuzz; a failing input is saved in the current folder
    python scripts/fuzz.py TARGET FILE        # run a saved input again

Without arguments it lists the targets. Each starts from the samples below, which are our own.
A reader may refuse its input with a DalodError. Any other exception is a failure, and so is a hang.
The workbook samples are written by the tests' own helpers, so those targets need the test dependencies.
"""

import csv
import io
import json
import math
import sys
import tempfile
import zipfile
from contextlib import suppress
from functools import partial
from pathlib import Path

import atheris

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

with atheris.instrument_imports(include=["dalod"]):
    from dalod import dates
    from dalod.core.errors import DalodError
    from dalod.mapping.sizes import read_measurements
    from dalod.read.detect_format import detect_format
    from dalod.read.json.records import read_json
    from dalod.read.rdf.triples import RDF_FORMATS, read_triples
    from dalod.read.source import ReadOptions, SourceFile
    from dalod.read.tables.cell_formats import renderer
    from dalod.read.tables.delimited import read_delimited
    from dalod.read.tables.workbook import read_workbook
    from dalod.read.text.decode import open_text
    from dalod.read.xml.records import read_xml

HANG_SECONDS = 20
CSV = (ROOT / "examples/folk-museum/records.csv").read_text("utf-8-sig")
ROWS = list(csv.reader(io.StringIO(CSV)))[:4]
RECORDS = [dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]]
MAPPED = ReadOptions(known=frozenset((*ROWS[0], "id", "title")), private=frozenset(ROWS[0][-2:]))

DC = 'xmlns:dc="http://purl.org/dc/elements/1.1/"'
XML = [
    "<rs>" + "<r><登錄號>1</登錄號><說明>甲<i>乙</i><庫房位置>丙</庫房位置><br/>丁</說明></r>" * 2 + "</rs>",
    '<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE r [<!ENTITY e "x">]><r id="7" xml:lang="en">'
    '<field name="title">&e;&nbsp;&#1;<![CDATA[<]]></field><a_x0020_b unit="cm">3</a_x0020_b><號（舊）/></r>',
    "<OAI-PMH><ListRecords><record><header><identifier>1</identifier></header><metadata>"
    f"<dc {DC}><dc:title>甲</dc:title><dc:date>1930</dc:date></dc></metadata></record>"
    '<record><header status="deleted"><identifier>2</identifier></header></record></ListRecords></OAI-PMH>',
    '<DACatalog><AdminDesc><Project Creator="甲">乙</Project><Catalog><Record>a:b</Record></Catalog>'
    '<ICON>1.jpg</ICON></AdminDesc><MetaDesc><Title field="品名">丙</Title></MetaDesc></DACatalog>',
]
JSON = [
    json.dumps(RECORDS, ensure_ascii=False, indent=1),
    "\n".join(json.dumps(record) for record in RECORDS),
    '{"total": 2, "result": {"items": [{"id": 1.0, "title": "a", "by": [{"n": null}, [true]]}, {"id": NaN},]}}',
    '{"A1": {"title": "\\ud83d\\ude00", "x": 1e3, "x": []}, "A2": {"title": "b", "x": {}}}',
]
RDF = [
    '@prefix dc: <http://purl.org/dc/elements/1.1/> .\n<a> dc:title "甲\\n"@zh, """b""" ; dc:creator [ dc:x 1 ] .',
    '<http://e.example/a> <http://e.example/p> "1"^^<http://e.example/t> .\n_:b <http://e.example/p> _:c .',
    '{"@context": {"t": "http://e.example/t"}, "@graph": [{"@id": "a", "t": [{"@value": "甲"}, {"@id": "b"}]}]}',
    f'<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" {DC}><rdf:Description rdf:about="a">'
    '<dc:title xml:lang="">甲&amp;</dc:title><dc:x rdf:parseType="Literal"><b/></dc:x></rdf:Description></rdf:RDF>',
]
DATES = [
    "1930", "1912-08-00~1912-08-15", "民國63年2月22日", "清光緒十八年閏六月初三", "西漢元康五年", "乾隆丙午",
    "昭和10年代", "c. 1850-60", "late 19th century", "1000 B.C.", "[196-?]", "Spring 1987", "3 March 1901",
    "Ming dynasty (1368–1644)",
]  # fmt: skip
SIZES = [
    "高 3 公分", "碑陽 229x90 公分", "長 23.1、寬 1.2 cm；重 1,800g", "10 1/2 x 8 in. (26.7 x 20.3 cm)", "5 ft 3 in",
    "21,5 cm high", "1:02:03", "-- g",
]  # fmt: skip
NUMBER_FORMATS = [
    "General", "000-00000", '0.0" 公分"', "#,##0.00;[Red](#,##0.00);-", '# ?/?" in"', "0.0%", "0.00E+00",
    '[$NT$-404]#,##0', '[$-404]e"年"m"月"d"日"', "yyyy/m/d h:mm AM/PM", "[h]:mm:ss", '[<100]0"cm";0\\m_)*-@',
]  # fmt: skip
NUMBERS = (0.0, 0.5, -3.25, 60.0, 31645.75, 1e-30, 1e15, 1.7e308, math.inf, math.nan)


def source_of(name, data):
    return SourceFile(name, len(data), lambda: io.BytesIO(data))


def read_records(read, name, data):
    """Read the data as a file, with a mapping's names and without, and look up each field's line."""
    source = source_of(name, data)
    with suppress(DalodError):
        detect_format(source, MAPPED)
    for options in (ReadOptions(), MAPPED):
        with suppress(DalodError):
            for record in read(source, options):
                for field in record.names[-3:] if record.locate else ():
                    record.locate(field)


def read_rdf(data):
    for format in RDF_FORMATS:
        with suppress(DalodError):
            list(read_triples(source_of("a", data), format, ReadOptions(), "b"))


def decode(data):
    with suppress(DalodError), open_text(source_of("a.csv", data), ReadOptions()) as text:
        text.read()


def parse_date(data):
    for calendar, order in ((None, None), ("roc", "dmy")):
        dates.parse(data.decode(errors="ignore"), calendar, order)


def parse_size(data):
    for defaults in (("", ""), ("高", "cm")):
        read_measurements(data.decode(errors="ignore"), *defaults)


def format_numbers(data):
    for epoch_1904 in (False, True):
        render = renderer(data.decode(errors="ignore"), epoch_1904)
        for number in NUMBERS:
            render(number)


def workbook(kind):
    from tests.read import workbooks

    rows = [*ROWS, ["F-9", 3.5, True, workbooks.Formatted(7, "00000000")], ["F-10"]]
    return getattr(workbooks, kind)(workbooks.Page(rows, merges=[(4, 1, 5, 1)]))


def zipped_workbook(kind):
    """Fuzz the XML inside a workbook, since a changed zip only fails its checksum.

    An input is one byte that chooses a member, and then that member's new content.
    """
    with zipfile.ZipFile(io.BytesIO(workbook(kind))) as archive:
        members = {name: archive.read(name) for name in archive.namelist() if "theme" not in name}

    def read(data):
        chosen = list(members)[sum(data[:1]) % len(members)]
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w") as archive:
            for name, content in (members | {chosen: data[1:]}).items():
                archive.writestr(name, content)
        read_records(read_workbook, f"a.{kind}", stream.getvalue())

    return read, [bytes([number]) + content for number, content in enumerate(members.values())]


TARGETS = {
    "delimited": lambda: (partial(read_records, read_delimited, "a.csv"), [CSV, CSV.replace(",", "\t")]),
    "json": lambda: (partial(read_records, read_json, "a.json"), JSON),
    "xml": lambda: (partial(read_records, read_xml, "a.xml"), XML),
    "rdf": lambda: (read_rdf, RDF),
    "xlsx": lambda: zipped_workbook("xlsx"),
    "ods": lambda: zipped_workbook("ods"),
    "xls": lambda: (partial(read_records, read_workbook, "a.xls"), [workbook("xls")]),
    "number-formats": lambda: (format_numbers, NUMBER_FORMATS),
    "encodings": lambda: (
        decode,
        [CSV.encode(codec, "replace") for codec in ("utf-8-sig", "utf-16", "cp950", "gb18030", "cp932")],
    ),
    "dates": lambda: (parse_date, DATES),
    "sizes": lambda: (parse_size, SIZES),
}
"""For each target, a function that gives the function to fuzz and its samples."""


def main():
    if len(sys.argv) != 3 or sys.argv[1] not in TARGETS:
        sys.exit(f"{__doc__}\nTargets: {', '.join(TARGETS)}")
    run, samples = TARGETS[sys.argv[1]]()
    if not sys.argv[2].isdigit():
        run(Path(sys.argv[2]).read_bytes())
        return
    # libFuzzer ends the process itself, so the samples go where the next run reuses them.
    corpus = Path(tempfile.gettempdir(), f"dalod-fuzz-{sys.argv[1]}")
    corpus.mkdir(exist_ok=True)
    for number, sample in enumerate(samples):
        (corpus / f"sample-{number}").write_bytes(sample.encode() if isinstance(sample, str) else sample)
    atheris.Setup(
        [sys.argv[0], str(corpus), f"-max_total_time={sys.argv[2]}", f"-timeout={HANG_SECONDS}"], run
    )
    atheris.Fuzz()


if __name__ == "__main__":
    main()
