"""A number keeps the unit that its format shows, and all its digits."""

import pytest

from dalod.read.tables.workbook import read_workbook
from tests.read.tables import read_with
from tests.read.workbooks import Formatted, Page, edited, ods, xls, xlsx

# The units are as LibreOffice shows them. The numbers are the cells' values.
EXCEL = [
    ('0.0" 公分"', 21.5, "21.5 公分"),
    ('0.0" cm"', 0.25, "0.25 cm"),
    ('# ?/?" in"', 10.5, "10.5 in"),
    ('# ??/16\\"', 10.0625, '10.0625"'),
    ('#,##0" g"', 12345, "12345 g"),
    ("#,##0.00\\ \\c\\m", 1234.5, "1234.5 cm"),
    ("#.# cm", 3.5, "3.5 cm"),
    ("0 inches", 3, "3 inches"),
    ('#" m"', 3, "3 m"),
    ('.00" cm"', 0.5, "0.5 cm"),
    ('"高 "General"公分"', 3, "高 3公分"),
    ('G/通用格式"件"', 3, "3件"),
    ('[Blue][$-404]#,##0"件"', 1200, "1200件"),
    ('0" cm"', -4, "-4 cm"),
    ('0.0 "cm";[Red]-0.0 "cm"', -2.5, "-2.5 cm"),
    ('#,##0" cm";(#,##0" cm")', -5, "-5 cm"),
    ('#,##0" cm";;"-"', 0, "0"),
    ('0" AD";0" BC"', -200, "200 BC"),
    ('[>=100]0" m";0" cm"', 5, "5 cm"),
    ('[>=100]0" m";0" cm"', 500, "500 m"),
    ('0.0," kg"', 1550, "1.55 kg"),
    ("#,##0,", 12000, "12000"),
    ('0.00E+00" kg"', 12345, "12345 kg"),
    ('0%" RH"', 0.55, "55% RH"),
    ('0"m"00"cm"', 150, "1m50cm"),
    ('#,##0"元"', 1000, "1000元"),
    ('"NT$"#,##0', 1000, "NT$1000"),
    ("#,##0.00\\ [$€-407]", -10, "-10 €"),
    ('"$"#,##0.00', 5, "5"),
    ('_-"$"* #,##0.00_-;\\-"$"* #,##0.00_-;_-"$"* "-"??_-;_-@_-', -5, "-5"),
    ("0.00_);[Red]\\(0.00\\)", -1, "-1"),
    ("0.00;[Red]0.00", -1, "-1"),
]
NUMBER = '<number:number number:decimal-places="1" number:min-integer-digits="1"/>'
GROUPED = '<number:number number:min-integer-digits="1" number:grouping="true"'
EMBEDDED = (
    '<number:number number:min-integer-digits="5">'
    '<number:embedded-text number:position="2">-</number:embedded-text></number:number>'
)
IF_POSITIVE = '<style:map style:condition="value()&gt;=0" style:apply-style-name="cm"/>'
IF_SMALL = '<style:map style:condition="value()&lt;100" style:apply-style-name="cm"/>'


def text(words):
    return f"<number:text>{words}</number:text>"


def read_value(data):
    return read_with(read_workbook, data).values[0][1]


@pytest.mark.parametrize("write", [xlsx, xls])
def test_units_in_excel(write):
    page = Page([["code", "size"], *([code, Formatted(value, code)] for code, value, _ in EXCEL)])
    assert read_with(read_workbook, write(page)).values == [[code, shown] for code, _, shown in EXCEL]


@pytest.mark.parametrize(
    ("kind", "parts", "value", "shown"),
    [
        ("number", NUMBER + text(" 公分"), 21.5, "21.5 公分"),
        ("number", text("高 ") + NUMBER + text('"; m'), 2.25, '高 2.25"; m'),
        ("number", '<number:fraction number:min-integer-digits="0"/>' + text(" in"), 10.5, "10.5 in"),
        ("number", GROUPED + "/>" + text(" g"), 12345, "12345 g"),
        ("number", GROUPED + ' number:display-factor="1000"/>' + text(" kg"), 1500, "1.5 kg"),
        ("number", text("F-") + EMBEDDED, 1234, "F-012-34"),
        ("number", text("(") + NUMBER + text(" cm)") + IF_POSITIVE, 2.5, "2.5 cm"),
        ("number", text("(") + NUMBER + text(" cm)") + IF_POSITIVE, -2.5, "-2.5 cm"),
        ("number", NUMBER + text(" m") + IF_SMALL, 2.5, "2.5 cm"),
        ("number", NUMBER + text(" m") + IF_SMALL, 200.5, "200.5 m"),
        ("percentage", NUMBER + text("% RH"), 0.55, "55% RH"),
        ("currency", "<number:currency-symbol>€</number:currency-symbol>" + GROUPED + "/>", 1000, "€1000"),
    ],
)
def test_units_in_ods(kind, parts, value, shown):
    styles = (
        f'<number:number-style style:name="cm">{NUMBER}{text(" cm")}</number:number-style>'
        f'<number:{kind}-style style:name="N1">{parts}</number:{kind}-style></office:automatic-styles>'
    )
    data = ods(Page([["id", "size"], ["a", Formatted(value, "00000000")]]))
    data = edited(
        data, "content.xml", lambda xml: xml.replace(b"</office:automatic-styles>", styles.encode())
    )
    assert read_value(data) == shown


@pytest.mark.parametrize(("shown", "read"), [("1,021.5 公分", "1021.5 公分"), ("1.02 k", "1021.5")])
def test_an_ods_cell_without_a_style_keeps_the_unit_that_it_shows(shown, read):
    cell = f'office:value="1021.5"><text:p>{shown}</text:p></table:table-cell>'.encode()
    data = ods(Page([["id", "size"], ["a", 1021.5]]))
    assert (
        read_value(edited(data, "content.xml", lambda xml: xml.replace(b'office:value="1021.5"/>', cell)))
        == read
    )
