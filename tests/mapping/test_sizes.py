"""Statements of size: which numbers they give, which they must not, and the note on those that give none."""

import csv
import io
import json
import re
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

import dalod
from dalod.mapping.sizes import read_measurements
from dalod.mapping.sizes.common_forms import read_common_form
from dalod.mapping.sizes.statements import read_statement
from dalod.mapping.sizes.units import mapping_unit
from dalod.report import write_report
from dalod.run import batches
from tests.records import write_csv, write_mapping

CDWA_LITE = "{http://www.getty.edu/CDWA/CDWALite}"
MAPPING = """
    id: id
    fields:
      id: dcterms:identifier
      size: {property: cdwa:measurement, unit: cm}
      weight: {property: cdwa:measurement, private: true}
    dc: {title: "{id}", format: "{size}"}
"""

# Each line is a text, and after => its measurements as `dimension=number unit`.
COUNTS = """
    1 negative : b&w ; 35 mm => 35 mm
    2 boxes, 30 x 20 cm => 1=30 cm | 2=20 cm
    1 map on 2 sheets ; 45 x 60 cm => 1=45 cm | 2=60 cm
    xii, 308 p. : ill. ; 19 cm. => 19 cm
    1 sound disc : analog, 33 1/3 rpm ; 12 in. => 12 in
    [2], 120面 ; 21公分 => 21 cm
    1 p. l., 47, [1] p. 24 col. pl. 47 cm. => 47 cm
    11 p. l., 205 numb. l., 57 l. front. 25 cm. => 25 cm
    46 l. (l. 3-46 illus.) 21 x 28 cm. => 1=21 cm | 2=28 cm
    1/2 plate, 12 x 16 cm => plate 1=12 cm | plate 2=16 cm
    3/4 length portrait ; 30 x 25 in => 1=30 in | 2=25 in
    set of 4, each 10 cm => 10 cm
    3 parts, each: 177 x 239 mm => parts, each 1=177 mm | parts, each 2=239 mm
    Panel 1 (wood) 1220 x 910 mm => 1=1220 mm | 2=910 mm
    panel 2, height 30 cm => height=30 cm
    Scale 1:50,000 ; 45 x 60 cm => 1=45 cm | 2=60 cm
    1950, 30 x 20 cm => 1=30 cm | 2=20 cm
    長22x寬15x厚1.8x本2 => 長=22 cm | 寬=15 cm | 厚=1.8 cm
    縱30 橫20 重500 => 縱=30 cm | 橫=20 cm
"""
NAMED_AFTER = """
    6.5 in. H x 4.25 in. W => height=6.5 in | width=4.25 in
    30 cm high, 20 cm wide => height=30 cm | width=20 cm
    12h x 8w x 3d in. => height=12 in | width=8 in | depth=3 in
    crate: 87" H x 50" W => crate height=87 in | crate width=50 in
    170 mm long and 60 mm in diameter => length=170 mm | diameter=60 mm
    30cm(H) x 20cm(W) => height=30 cm | width=20 cm
    30 x 20 cm (height x width) => height=30 cm | width=20 cm
    30公分高，20公分寬 => 高=30 cm | 寬=20 cm
    13 in. (33 cm)weight approximately 400 lbs. => 33 cm | weight approximately=400 lb
"""
COMPOUND_UNITS = """
    5 ft 3 in => 63 in
    5'3" => 63 in
    5ft3in x 4ft2" => 1=63 in | 2=50 in
    5ft2 1/2in => 62.5 in
    6ft2 in. => 74 in
    1m2cm => 102 cm
    20 m2 in total => 20 m²
    5 ft. 3 1/2 in. x 2 ft. 1 in. => 1=63.5 in | 2=25 in
    2 lb 4 oz => 36 oz
    12 oz. 3 dwt. => 243 dwt
    重1公斤200公克 => 重=1200 g
    1 m 82.88 cm => 182.88 cm
    3尺5寸 => 35 寸
    52分30秒 => 3150 s
    1 小時 20 分鐘 => 4800 s
    00:18:40 => 1120 s
    duration: 9 min., 5 sec. => duration=545 s
    影片長度：27分 => 影片長度=27 min
    20 m2 => 20 m²
    20平方公尺 => 20 m²
    1.87 cu. ft. => 1.87 ft³
"""
NUMBERS = """
    12 1/2 x 9 3/4 in. => 1=12.5 in | 2=9.75 in
    12½ x 9-3/4 in. => 1=12.5 in | 2=9.75 in
    3/16 in. => 0.1875 in
    21,5 => 21.5 cm
    1032,25 => 1032.25 cm
    60,75 => 60.75 cm
    21,5 x 30 cm => 1=21.5 cm | 2=30 cm
    0,125 kg => 0.125 kg
    1 200 mm => 1200 mm
    1 200 x 2 400 mm => 1=1200 mm | 2=2400 mm
    1.200,5 mm => 1200.5 mm
    1,200.5 mm => 1200.5 mm
    .6 cm => 0.6 cm
    2.15E+01 => 21.5 cm
    1.03225e+3 x 5e-1 mm => 1=1032.25 mm | 2=0.5 mm
    120 000 m2 => 120000 m²
    35 m.m. => 35 mm
    35m/m => 35 mm
    12 c.m. => 12 cm
"""
BRACKETS = """
    sheet: 10 1/2 x 8 1/4 in. (26.7 x 21 cm) => sheet 1=26.7 cm | sheet 2=21 cm
    24 x 36 in. (61 x 91.5 cm) => 1=61 cm | 2=91.5 cm
    10 1/2 x 8 1/4 in. [267 x 210 mm] => 1=267 mm | 2=210 mm
    H: 15 3/16 x W: 10 1/16 in. (38.5 x 25.5 cm) => H=38.5 cm | W=25.5 cm
    rim: 9 in. (22.9 cm)Weight: 250 lb. (113.4 kg) => rim=22.9 cm | Weight=113.4 kg
    Wt. 12 oz. 3 dwt. (377.9 g) => Wt=377.9 g
    26.7 x 21 cm (10 1/2 x 8 1/4 in.) => 1=26.7 cm | 2=21 cm
    10 x 8 in. (frame 30 x 25 cm) => 1=10 in | 2=8 in
"""
# A measurement's IRI is made from all three parts, so these readings of the first release must stay.
RELEASED = """
    53.5 公分 => 53.5 cm
    １，８００ g => 1800 g
    長13 寬6.5 => 長=13 cm | 寬=6.5 cm
    縱9橫8厚1 => 縱=9 cm | 橫=8 cm | 厚=1 cm
    口徑10、底5、高3公分 => 口徑=10 cm | 底=5 cm | 高=3 cm
    碑陽 229x90 公分 => 碑陽 1=229 cm | 碑陽 2=90 cm
    縱30 橫20(5本) => 縱=30 cm | 橫=20 cm
    2件，各高30公分 => 2 件 | 各高=30 cm
    object: 3 x 4 mm, 1.5 kg => object 1=3 mm | object 2=4 mm | 1.5 kg
    object (diameter): 485 mm => object=485 mm
    H. 30 cm, W. 20 cm => H=30 cm | W=20 cm
    top 12, bottom 15 cm => top=12 cm | bottom=15 cm
    12, 15, 18 cm => 12 cm | 15 cm | 18 cm
    length 1,200 m => length=1200 m
    h. 30 l. 20 p. 5 cm => h=30 cm | l=20 cm | p=5 cm
    neck 5 shoulder 12 cm => neck=5 cm | shoulder=12 cm
    duration: 22min => duration=22 min
"""


def cases(*tables):
    return [line.strip().split(" => ") for table in tables for line in table.strip().splitlines()]


@pytest.mark.parametrize(
    ("text", "expected"), cases(COUNTS, NAMED_AFTER, COMPOUND_UNITS, NUMBERS, BRACKETS, RELEASED)
)
def test_a_size_gives_its_measurements(text, expected):
    found = read_measurements(text, unit="公分")
    assert " | ".join(f"{name}={number} {unit}".lstrip("=") for name, number, unit in found) == expected


@pytest.mark.parametrize(
    "text",
    [
        *("30x20x1~2", "3 to 4 cm", "between 3 and 4 cm", "30 ± 2 cm", "縱26.5/23", "30餘公分"),
        *("A4", "8vo", "16開", "12 pieces", "2.5 MB", "1:25000", "dimensions variable"),
        *("1.200 mm", "10,20,30 cm", "21, 5 cm", "28.1x39..7", "1米2", "1斤4兩", "4 x 5 m2"),
        *("100 200 300 mm", "No. 5 300 mm", "H. 1,305 m", "1,305 x 2,100 m"),
        *("12‧5公分", "高12。5公分", "12・5 cm", "12點5公分", "1萬2000公克", "重1千200公克"),
        *("21.5E+01", "2,15E+01", "1E+99", "2.15e1"),
        "10 1/2 x 8 1/4 in. (267 x 21 cm)",
    ],
)
def test_a_text_with_no_sure_size_gives_none(text):
    assert read_measurements(text, unit="cm") == []


@given(st.integers(1, 400), st.integers(0, 11), st.integers(1, 15))
def test_feet_inches_and_a_fraction_make_one_length(feet, inches, sixteenths):
    part = Fraction(sixteenths, 16)
    ((_, number, unit),) = read_measurements(f"{feet} ft. {inches} {part} in.")
    assert (Fraction(number), unit) == (feet * 12 + inches + part, "in")


LABELS = st.sampled_from(
    ["", "", "sheet: ", "Framed dimensions: ", "H: ", "weight: ", "no: ", "x: ", "紙本: "]
)
DECIMALS = st.sampled_from(["0", "2", "1.5", "21.25", "300", "1.200", "1950"])
PRODUCTS = st.builds(
    lambda label, numbers, times, unit: label + times.join(numbers) + unit,
    LABELS,
    st.lists(DECIMALS, min_size=1, max_size=3),
    st.sampled_from(["x", " x ", " × "]),
    st.sampled_from(["", "mm", " cm", " m", " 公分"]),
)
NAMED = st.lists(
    st.tuples(
        st.sampled_from(["縱", "橫 ", "全高", "口徑:", "長"]),
        DECIMALS,
        st.sampled_from(["", " ", "、", "公分", " cm "]),
    ).map("".join),
    min_size=1,
    max_size=3,
).map("".join)
CONVERTED = st.lists(
    st.builds(
        lambda label, pairs, units, end: "{}{} in. ({} cm){}".format(
            label,
            *(f"{unit} x ".join(side) for unit, side in zip(units, zip(*pairs, strict=True), strict=True)),
            end,
        ),
        LABELS,
        st.lists(
            st.sampled_from([("8", "20.3"), ("10 1/2", "26.675"), ("3/16", "0.5"), ("9", "229")]),
            min_size=1,
            max_size=3,
        ),
        st.sampled_from([("", ""), (" in", " cm"), (" in.", " cm")]),
        st.sampled_from(["", "", "\n", "; "]),
    ),
    min_size=1,
    max_size=3,
).map("".join)


@settings(max_examples=600)
@given(PRODUCTS | NAMED | CONVERTED, st.sampled_from(["", "高"]), st.sampled_from(["", "cm", "mm", "g"]))
def test_the_shortcut_reads_as_the_parser_does(text, dimension, unit):
    arguments = text, dimension, mapping_unit(unit)
    assert read_common_form(*arguments) in ([], read_statement(*arguments))


@pytest.mark.parametrize("text", ["53.5", "support: 394 x 419 mm", "縱31 橫21.5", "rim: 9 1/8 in. (23.2 cm)"])
def test_the_commonest_forms_take_the_shortcut(text):
    assert read_common_form(text, "", mapping_unit("cm"))


@given(st.lists(st.sampled_from([*"0129.,/ x()'\"-:½分高\n", "in", "ft", "cm", "kg", "H"])).map("".join))
def test_any_text_gives_only_valid_decimals(text):
    for found in read_measurements(text, unit="cm"):
        assert re.fullmatch(r"[0-9]+(\.[0-9]+)?", found.number)


@pytest.mark.parametrize(("batch", "jobs"), [(1, 1), (500, 1), (2, 2)])
def test_sizes_without_a_measurement_are_counted_in_one_note_a_field(tmp_path, monkeypatch, batch, jobs):
    monkeypatch.setattr(batches, "MAX_RECORDS", batch)
    sizes = ["30 cm", "A4", "", "3~4", "A4"] * 4
    rows = [(f"n{number}", size, "ZQK heavy") for number, size in enumerate(sizes)]
    source = write_csv(tmp_path, ("id", "size", "weight"), *rows)
    report = dalod.validate(source, write_mapping(tmp_path, MAPPING), jobs=jobs, strict=True)
    out = io.StringIO()
    write_report(report, "json", out)
    notes = [note for note in json.loads(out.getvalue())["findings"] if note["code"] == "no-measurement"]
    assert [(note["severity"], note["field"], note["line"], note["value"]) for note in notes] == [
        ("info", "weight", 2, ""),
        ("info", "size", 3, "A4"),
    ]
    assert [re.findall("[0-9]+", note["detail"]["en"]) for note in notes] == [["20"], ["12"]]
    assert "ZQK" not in out.getvalue()


@pytest.mark.parametrize(
    ("text", "shown", "values"),
    [
        ("12 1/2 x 9 3/4 in.", "12 1/2 x 9 3/4 in.", ["12.5", "9.75"]),
        ("W 8 1/4 in., H 5 ft 3 in", "W 8 1/4 in., H 5 ft 3 in", ["8.25", "63"]),
        ("21,5", "21,5 cm", ["21.5"]),
        ("20 m2", "20 m2", ["20"]),
        ("00:18:40", "00:18:40", ["1120"]),
    ],
)
def test_cdwa_lite_shows_the_size_as_it_was_typed(tmp_path, text, shown, values):
    source, out = write_csv(tmp_path, ("id", "size", "weight"), ("1", text, "")), io.BytesIO()
    dalod.convert(source, write_mapping(tmp_path, MAPPING), to="cdwalite", output=out, keep_rejected=True)
    root = etree.fromstring(out.getvalue())
    assert root.findtext(f".//{CDWA_LITE}displayMeasurements") == shown
    assert [each.get(CDWA_LITE + "value") for each in root.iter(CDWA_LITE + "measurementsSet")] == values


def test_the_williams_college_sizes_agree_with_the_museums_own_numbers(shared):
    centimetres = {"mm": 0.1, "cm": 1, "m": 100, "in": 2.54, "ft": 30.48}
    with (shared / "data/tables/wcma.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["dimensions"].strip()]
    measured, agreeing, disagreeing = 0, 0, []
    for row in rows:
        found = read_measurements(row["dimensions"])
        measured += bool(found)
        ours = [float(number) * centimetres[unit] for _, number, unit in found if unit in centimetres]
        theirs = {float(row[f"{name}_cm"] or 0) for name in ("height", "width", "depth")} - {0}
        if any(all(abs(one - other) > 0.101 for one in ours) for other in theirs):
            disagreeing.append(row["dimensions"])
        elif theirs:
            agreeing += 1
    assert len(rows) == 2841
    assert measured >= 0.95 * len(rows)
    assert agreeing >= 0.9 * len(rows)
    # The museum's numbers for this film are not in its text.
    assert disagreeing == ["running time: 24 min 10 secs"]
