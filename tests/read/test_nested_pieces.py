"""Reading JSON, XML and folders in tiny pieces gives exactly what reading them from the start gives."""

import json
import pickle
import random
import zipfile
from collections import Counter
from itertools import islice

import pytest

from dalod.core.errors import SourceError
from dalod.mapping.gather import Gatherer
from dalod.mapping.load import load_mapping
from dalod.read import pieces
from dalod.read.json import reader, records, scanner
from dalod.read.pieces import NotWhole
from dalod.read.records import Records
from dalod.read.source import ReadOptions
from dalod.read.xml import templates, tree

SEEDS = 12
MAPPED = {"known": frozenset({"id", "title", "note", "donor"}), "private": frozenset({"donor"})}


class Workers:
    """Workers in this process. Pieces and their records are pickled, as on the way to a real worker."""

    def __init__(self, notify):
        self.notify, self.whole, self.refused = notify, 0, 0

    def read(self, cut):
        cut, sent = iter(cut), []
        while sent := [*sent, *islice(cut, 3 - len(sent))]:
            notes = []
            try:
                found = pickle.loads(pickle.dumps(sent[0])).read(
                    lambda *note, notes=notes: notes.append(note)
                )
            except NotWhole:
                self.refused += 1
                break
            self.whole += 1
            del sent[0]
            for note in notes:
                self.notify(*note)
            yield from pickle.loads(pickle.dumps(found))
        return sent


@pytest.fixture(autouse=True)
def tiny(monkeypatch):
    monkeypatch.setattr(pieces, "PIECE_RECORDS", 3)
    monkeypatch.setattr(pieces, "PIECE_CHARACTERS", 1500)
    monkeypatch.setattr(templates, "_FEWEST", 1)
    monkeypatch.setattr(tree, "CHUNK", 700)
    for module in (reader, records, scanner):
        monkeypatch.setattr(module, "WINDOW", 800)


def outcome(path, with_workers, options):
    found, notes, error = [], Counter(), None

    def notify(position, fault):
        notes[position, fault.code] += 1

    workers = Workers(notify)
    with Records(
        [str(path)], ReadOptions(notify=notify, workers=workers if with_workers else None, **options)
    ) as read:
        try:
            for record in read.readings():
                lines = [record.locate(name) for name in record.names] if record.locate else None
                faults = [(fault.code, str(fault.message)) for fault in record.faults]
                found.append((*record[:7], faults, lines, record.graph))
        except SourceError as raised:
            error = str(raised)
        return workers, (found, notes, error, read.files_read, len(read.errors), error or read.fraction_read)


def compare(path, content=None, **options):
    """Read a source both ways, and return the workers with their counts."""
    if content is not None:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    workers, found = outcome(path, True, options)
    assert found == outcome(path, False, options)[1]
    return workers


def damage(text, draw, marks):
    for _ in range(draw.randint(1, 3)):
        at = draw.randrange(len(text) // 4, len(text))
        text = text[:at] + draw.choice(marks) + text[at + draw.choice([0, 0, 0, 1, 9, 10**6]) :]
    return text


VALUES = ["瓶", "a &amp; b", "二\n行", "&nbsp;x", "&#xD842;&#xDFB7;", "", "x/>y", "長" * 90]
RARE_VALUES = [
    *("<![CDATA[</{0}>\n<{0}>]]>", "<!-- </{0}> -->x", "<?note </{0}> ?>x", "<{0}>inner</{0}>"),
    *("a\x0bb", "&#1;", "a\rb", "a\r\x01\nb", "<donor>Lin</donor>x", "<名（全）>x</名（全）>"),
    *(
        "<![CDATA[<!ENTITY nbsp 'x'>]]>",
        "<?note <!-- ?>",
        "a<br/>",
        "<p>a\n</p><p>b</p>",
        "\u3000",
        "\ufdd00",
        "a]]&gt;&amp;lt;",
        "<b a='>\n'>x</b>",
        "長" * 1600,
    ),
]
BETWEEN = ["<!-- c -->", "<other><a>1</a><b>2</b></other>", "</set><set xml:lang='ja'>", "text", "<?xml v?>"]
XML_LAYOUTS = {
    "record": "<record><id>{n}</id>\n<title>{a}</title><note>{b}</note></record>",
    "row": "<row id='{n}'\n title='瓶{end}'/>",
    "o:dc": "<o:dc><d:title>{a}</d:title>\n<d:title xml:lang='en'>{b}</d:title><d:date>{n}</d:date></o:dc>",
    "DACatalog": "<DACatalog><AdminDesc><DigiArchiveID>{n}</DigiArchiveID></AdminDesc>\n"
    "<MetaDesc><Title>{a}</Title><Subject field='note'>{b}</Subject></MetaDesc></DACatalog>",
    "oai:record": "<oai:record><header{status}><identifier>{n}</identifier></header>\n"
    "<metadata><o:dc><d:title>{a}</d:title><d:subject>{b}</d:subject></o:dc></metadata></oai:record>",
}
XML_DAMAGE = [
    *'<>&"\x02',
    "</set>",
    "<set>",
    "<!--",
    "<![CDATA[",
    "&e;",
    "]]>",
    "</piece>",
    "<a>" * 120 + "</a>" * 120,
]


def xml_file(tag, draw, rare=0.0, doctype=""):
    def value():
        return draw.choice(RARE_VALUES if draw.random() < rare else VALUES).format(tag)

    def record(n):
        end, status = "/>" * (draw.random() < rare), " status='deleted'" * (n % 7 == 6)
        return XML_LAYOUTS[tag].format(n=n, a=value(), b=value(), end=end, status=status)

    body = "".join(
        record(n) + (draw.choice(BETWEEN) if n > 9 and draw.random() < rare else "\n") for n in range(60)
    )
    start = "<all xmlns:d='http://purl.org/dc/elements/1.1/'><set xml:lang='zh-TW'>"
    return f"{doctype}{start}\n{body}</set><count>60</count></all>\n"


@pytest.mark.parametrize("tag", XML_LAYOUTS)
def test_ordinary_xml_is_read_in_whole_pieces(tmp_path, tag):
    text = xml_file(tag, random.Random(0), doctype='<!DOCTYPE all SYSTEM "all.dtd">')
    for content in (text, text.replace("\n", ""), text.replace("\n", "\r"), text.encode("big5")):
        workers = compare(tmp_path / "a.xml", content)
        assert workers.whole > 5
        assert not workers.refused


@pytest.mark.parametrize("tag", XML_LAYOUTS)
def test_odd_and_damaged_xml(tmp_path, tag):
    whole = refused = 0
    for seed in range(SEEDS):
        draw = random.Random(seed)
        text = xml_file(tag, draw, rare=0.06).replace("\n", draw.choice(["\n", "\n", "\r\n", ""]))
        text = damage(text, draw, XML_DAMAGE) if seed % 2 else text
        workers = compare(tmp_path / "a.xml", text, **draw.choice([{}, MAPPED]))
        whole, refused = whole + workers.whole, refused + workers.refused
    assert whole
    assert refused


@pytest.mark.parametrize("declaration", ["<!ENTITY nbsp 'own'>", "<!ATTLIST title kind CDATA 'main'>"])
def test_xml_with_declarations_is_not_cut(tmp_path, declaration):
    text = xml_file("record", random.Random(0), doctype=f"<!DOCTYPE all [{declaration}]>")
    assert not compare(tmp_path / "a.xml", text).whole


JSON_LAYOUTS = {
    "list": lambda rows: json.dumps(rows),
    "indented": lambda rows: json.dumps(rows, indent=1, ensure_ascii=False),
    "wrapped": lambda rows: json.dumps({"total": 60, "data": {"items": rows}, "more": rows[:5]}, indent=1),
    "pages": lambda rows: json.dumps([{"records": rows[:35]}, {"records": rows[35:]}]),
    "lines": lambda rows: "\n".join(json.dumps(row, ensure_ascii=False) for row in rows),
}
RARE_ROWS = [None, 3, [], {}, [{"id": "in"}], {"title": "{{"}, {"id": '}, {"id": ['}, {"id": "長" * 1600}]
JSON_DAMAGE = [*'{}[],"\\\n', "//", '}, {"id"', "[" * 120 + "]" * 120]


def json_file(layout, draw, rare=0.0):
    def row(n):
        if n > 9 and draw.random() < rare:
            return draw.choice(RARE_ROWS)
        return {"id": n, "title": "瓶" * draw.randrange(40), "note": [{"id": 1}] * draw.randrange(4)}

    return JSON_LAYOUTS[layout]([row(n) for n in range(60)])


@pytest.mark.parametrize("layout", ["list", "indented", "lines"])
def test_ordinary_json_is_read_in_whole_pieces(tmp_path, layout):
    text = json_file(layout, random.Random(0))
    for content in (text, text.replace("\n", "\r\n").encode("big5")):
        workers = compare(tmp_path / "a.json", content)
        assert workers.whole > 5
        assert not workers.refused


@pytest.mark.parametrize("layout", JSON_LAYOUTS)
def test_odd_and_damaged_json(tmp_path, layout):
    whole = 0
    for seed in range(SEEDS):
        draw = random.Random(seed)
        text = json_file(layout, draw, rare=0.06)
        text = damage(text, draw, JSON_DAMAGE) if seed % 2 else text
        whole += compare(tmp_path / "a.json", text, **draw.choice([{}, MAPPED])).whole
    assert whole


ODD_FILES = [
    ("json", '{"id": '),
    ("json", ""),
    ("json", json.dumps([{"id": n} for n in range(20)])),
    ("json", '{"@context": {}, "http://purl.org/dc/terms/title": "x"}'),
    ("xml", "<r><id>\x01</id></r>"),
    ("xml", '<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>x</title></titleInfo></mods>'),
    ("xml", f"<r><id>{'長' * 600}</id></r>"),
    ("csv", "id,title\n1,x\n"),
    ("ttl", '[] <http://purl.org/dc/terms/title> "x" .'),
]


@pytest.mark.parametrize("zipped", [False, True])
def test_many_small_files(tmp_path, zipped):
    whole = refused = 0
    for seed in range(SEEDS // 3):
        draw, files = random.Random(seed), {}
        for n in range(50):
            usual = [("json", f'{{"id": "{n}",\n"title": "瓶"}}'), ("xml", f"<dc><title>\n{n}</title></dc>")]
            ending, text = draw.choice(ODD_FILES if draw.random() < 0.15 else usual)
            files[f"{n}.{ending}"] = text
        path = tmp_path / f"{seed}.zip" if zipped else tmp_path / str(seed)
        if zipped:
            with zipfile.ZipFile(path, "w") as archive:
                for name, text in files.items():
                    archive.writestr(name, text)
        else:
            path.mkdir()
            for name, text in files.items():
                (path / name).write_text(text, encoding="utf-8")
        workers = compare(path)
        whole, refused = whole + workers.whole, refused + workers.refused
    assert whole
    assert refused


def test_records_that_share_their_markup_are_parsed_once(tmp_path, monkeypatch):
    monkeypatch.setattr(pieces, "PIECE_RECORDS", 20)
    parsed, grow = [], tree.XmlTree.grow
    monkeypatch.setattr(
        tree.XmlTree, "grow", lambda self, *stop: grow(self, *stop) or parsed.extend(self.lines)
    )
    path = tmp_path / "a.xml"
    body = "".join(f"<dc><title>{n} &amp;\nb</title><subject>s</subject></dc>\n" for n in range(300))
    path.write_text(f"<records>{body}</records>", encoding="utf-8")
    found = outcome(path, True, {})[1][0]
    assert [(record[1], record[5], record[8]) for record in found] == [
        (2 * n + 1, [f"{n} &\nb", "s"], [2 * n + 1, 2 * n + 2]) for n in range(300)
    ]
    assert len({element for element in parsed if element.tag == "dc"}) < 100


def test_a_piece_can_be_sent_when_the_mapping_gathers_columns(tmp_path):
    mapping = tmp_path / "m.yaml"
    mapping.write_text("id: id\nfields:\n  id:\n  note: {gather: true}\n", encoding="utf-8")
    gathered_by = Gatherer(load_mapping(str(mapping))).field_of
    text = xml_file("record", random.Random(0))
    assert compare(tmp_path / "a.xml", text, gathered_by=gathered_by, **MAPPED).whole
