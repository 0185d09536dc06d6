"""One slip in one row of a rectangular CSV file must never publish a private value."""

import random
import re
from typing import NamedTuple

import pytest
import yaml

import dalod
from dalod.read.tables.delimited import read_delimited
from tests.read.tables import read_with

MARKERS = ("ZQK", "98765")
SLIPS = (
    "lost cell",
    "added cell",
    "split cell",
    "lost separator",
    "merged in quotes",
    "stray quote",
    "lost quote",
)
PLAIN = ["瓷盤", "Blue vase", "1930", "高 3 公分", "青花;花鳥", "x", "Total", "A-12", ""]
PUBLIC_TO_QUOTE = [
    "bowl, blue",
    'a 12" ruler',
    '"Blue" vase',
    "1,200",
    "one\ntwo",
    "one, two\nthree, four",
    '12"',
]
PRIVATE = ["ZQK甲庫{}", "98765{}", "ZQK {} ZQK", ""]
PRIVATE_TO_QUOTE = ["ZQK{}, ZQK", "98765,98765{}", 'ZQK "ZQK{}"', "ZQK{}\nZQK", "ZQK,ZQK{}\nZQK,ZQK\nZQK"]


class Case(NamedTuple):
    names: list
    private: list
    rows: list
    """The cells as they were meant."""
    slipped: int
    slip: str
    text: str
    sound_text: str
    """The file without the slip."""


def make_case(seed):
    """A table of any size and dialect, with its id and its private columns anywhere, and one slip."""
    chance = random.Random(seed)
    width = chance.choice([2, 3, 3, 4, 4, 5, 6, 8, 11])
    private = [f"secret{number}" for number in range(chance.randint(1, min(3, width - 1)))]
    names = [*private, *(f"field{number}" for number in range(width - 1 - len(private)))]
    chance.shuffle(names)
    names.insert(chance.choice([0, chance.randrange(width)]), "id")
    id_form = chance.choice(["F-{:04}", "{}", "1990.{}", None])
    public_values = PLAIN + chance.choice([[], PUBLIC_TO_QUOTE[:4], PUBLIC_TO_QUOTE])
    private_values = PRIVATE * 2 + chance.choice([[], PRIVATE_TO_QUOTE[:3], PRIVATE_TO_QUOTE])

    def value(name, number):
        if name == "id":
            return id_form.format(number) if id_form else "".join(chance.choices("abcdefgh", k=9))
        return chance.choice(private_values if name in private else public_values).format(number)

    count = chance.choice([1, 2, 3, 3, 5, 8, 8, 60])
    rows = [[value(name, number) for name in names] for number in range(1, count + 1)]
    separator, quote_all = chance.choice(",,,;\t"), chance.random() < 0.25

    def quoted(cell):
        needs_quotes = quote_all or any(mark in cell for mark in (separator, '"', "\n"))
        return '"' + cell.replace('"', '""') + '"' if needs_quotes else cell

    lines = [separator.join(map(quoted, cells)) for cells in (names, *rows)]
    slipped, slip = chance.choice([0, count - 1, chance.randrange(count)]), chance.choice(SLIPS)
    meant, line = rows[slipped], lines[slipped + 1]
    cells = list(map(quoted, meant))
    column, left = chance.randrange(width), chance.randrange(width - 1)
    if slip == "lost cell":
        del cells[column]
    elif slip == "added cell":
        cells.insert(chance.randint(0, width), quoted(chance.choice(["", "extra"])))
    elif slip == "split cell":
        cells[column] = separator.join([quoted(meant[column])] * 2)
    elif slip == "lost separator":
        cells[left : left + 2] = [cells[left] + cells[left + 1]]
    elif slip == "merged in quotes":
        end = chance.choice([left + 2, chance.randint(left + 2, width)])
        cells[left:end] = [quoted(separator.join(meant[left:end]))]
    elif slip == "lost quote" and '"' in line:
        at = chance.choice([index for index, character in enumerate(line) if character == '"'])
        cells = [line[:at] + line[at + 1 :]]
    else:
        cell = cells[column]
        at = chance.choice([0, len(cell), chance.randint(0, len(cell))])
        cells[column] = cell[:at] + '"' + cell[at:]
    end = chance.choice(["\n", "\r\n"])
    sound_text = end.join(lines) + end
    lines[slipped + 1] = separator.join(cells)
    return Case(
        names, private, rows, slipped, slip, end.join(lines) + chance.choice([end, end, ""]), sound_text
    )


def read_case(case):
    return read_with(
        read_delimited,
        case.text,
        known=case.names,
        private=frozenset(case.private),
        id_names=frozenset(["id"]),
    )


def loses_quote_of_private_lines(case):
    """Whether a private cell of several lines may have lost a quote, which leaves lines that are valid rows."""
    cells = dict(zip(case.names, case.rows[case.slipped], strict=True))
    return case.slip == "lost quote" and any("\n" in cells[name] for name in case.private)


def leaked(case, reading):
    """The marked texts that have come out of the reader other than as values of private columns."""
    texts = [str(reading.notices)]
    for record in reading.records:
        texts += [str(record.faults), *record.names]
        texts += [
            value for name, value in zip(record.names, record.values, strict=True) if name not in case.private
        ]
    return [text for text in texts if any(marker in text for marker in MARKERS)]


def test_no_slip_moves_a_private_value_out_of_its_column():
    for case in map(make_case, range(1000)):
        if not loses_quote_of_private_lines(case):
            assert leaked(case, read_case(case)) == [], case.text


def test_the_same_files_without_a_slip_are_read_whole():
    for case in map(make_case, range(400)):
        assert read_case(case._replace(text=case.sound_text)).values == case.rows, case.sound_text


@pytest.mark.parametrize("start", range(0, 120, 30))
def test_no_marker_reaches_an_output_or_a_finding(start, tmp_path):
    written = 0
    for seed in range(start, start + 30):
        if loses_quote_of_private_lines(case := make_case(seed)):
            continue
        public = [name for name in case.names if name not in case.private]
        mapping = {
            "name": "slips",
            "id": "id",
            "fields": dict.fromkeys(public, "dcterms:description")
            | {"id": "dcterms:identifier"}
            | {name: {"private": True} for name in case.private},
            "dc": {"title": "{id}", "description": [f"{{{name}}}" for name in public]},
        }
        source, mapping_file, output = (tmp_path / f"{seed}{ending}" for ending in (".csv", ".yaml", ""))
        source.write_bytes(case.text.encode())
        mapping_file.write_text(yaml.safe_dump(mapping), "utf-8")
        report = dalod.convert(
            source,
            mapping_file,
            to=["dc", "ntriples"],
            output=output,
            shapes="basic",
            keep_rejected=True,
            jobs=1,
        )
        texts = [path.read_text("utf-8") + path.name for path in output.rglob("*") if path.is_file()]
        texts += [f"{finding} {finding.record} {finding.message('zh')}" for finding in report.findings()]
        assert [text for text in texts if any(marker in text for marker in MARKERS)] == [], case.text
        written += report.written
    assert written > 30


def swallowing_case(seed):
    """A quote opens in one row and an inch mark closes it in a later one. A row between may be uneven."""
    chance = random.Random(seed)
    width = chance.choice([3, 4, 6, 11])
    names = ["secret", *(f"field{number}" for number in range(width - 2))]
    chance.shuffle(names)
    names.insert(chance.choice([0, chance.randrange(width)]), "id")
    id_form = chance.choice(["F-{:04}", "{}"])
    forms = {"id": id_form, "secret": "ZQK{}"}
    rows = [[forms.get(name, "row{}text").format(number) for name in names] for number in range(8)]
    lines = [list(cells) for cells in rows]
    first, last = sorted(chance.sample(range(8), 2))
    columns = [column for column, name in enumerate(names) if name != "id"]
    opening = chance.choice(columns)
    closing = chance.choice([opening, chance.choice(columns)])
    lines[first][opening] = '"' + lines[first][opening]
    lines[last][closing] += '"'
    if last - first > 1 and chance.random() < 0.5:
        lines[first + 1] = chance.choice([[*lines[first + 1], "extra"], lines[first + 1][:-1]])
    text = "".join(",".join(cells) + "\n" for cells in (names, *lines))
    return Case(names, ["secret"], rows, first, "stray quote", text, "")


def test_no_rows_cells_end_up_in_another_record():
    for case in map(swallowing_case, range(400)):
        reading = read_case(case)
        assert leaked(case, reading) == [], case.text
        for cells in filter(None, reading.values):
            assert len(set(re.findall(r"(?:row|ZQK)(\d)", " ".join(cells)))) == 1, case.text
