"""A draft follows the evidence of the columns' values, and `init` shows what it would publish."""

import io
import warnings

import pytest
import yaml

import dalod
from tests.records import WORKED_EXAMPLES

MARC = """<record xmlns="http://www.loc.gov/MARC21/slim"><leader>00000nam a2200000 a 4500</leader>
<controlfield tag="001">b1</controlfield>
<datafield tag="245" ind1="0" ind2="0"><subfield code="a">Tide tables</subfield></datafield></record>"""


@pytest.fixture
def drafted(tmp_path):
    """A function that takes the lines of a CSV file, and returns its draft and its converted items."""

    def run(*lines):
        source, mapping = tmp_path / "records.csv", tmp_path / "draft.yaml"
        source.write_text("\n".join(lines) + "\n", "utf-8")
        with warnings.catch_warnings(action="ignore"):
            mapping.write_text(dalod.draft_mapping(source), "utf-8")
        return yaml.safe_load(mapping.read_text("utf-8")), list(dalod.items(source, mapping))

    return run


def shown(items, element):
    return [item.dc.get(element) for item in items]


@pytest.mark.parametrize(
    ("columns", "rows", "expected"),
    [
        ("year,month,day", ["1905,12,3", "1950,3,", "0,0,0"], [["1905-12-03"], ["1950-03"], None]),
        ("year,month,day", ["1905,December,3", "1950,March,"], [["1905-12-03"], ["1950-03"]]),
        ("Begin Date,End Date", ["1930,1935", "1940,NULL"], [["1930~1935"], ["1940"]]),
        ("date", ["25/12/1986", "03/04/1986"], [["1986-12-25"], ["1986-04-03"]]),
        ("date", ["12/25/1986", "03/04/1986"], [["1986-12-25"], ["1986-03-04"]]),
        ("date created,date issued", ["1901,1999", "1902,", ",1950"], [["1901"], ["1902"], ["1950"]]),
        ("date,year made", ["true,1901", "false,1902"], [["1901"], ["1902"]]),
        ("Date Original,Date created", ["1905,2010-01-01", "1911,2010-01-02"], [["1905"], ["1911"]]),
        ("年代,具体年代", ["清,1755", "清,1759"], [["1755"], ["1759"]]),
    ],
)
def test_dates(drafted, columns, rows, expected):
    _, items = drafted(f"id,title,{columns}", *(f"A{n},Cup {n},{row}" for n, row in enumerate(rows)))
    assert shown(items, "date") == expected


@pytest.mark.parametrize("wording", ["during the war", "20th century"])
def test_a_range_dates_the_item_where_its_wording_is_vague(drafted, wording):
    _, (item,) = drafted("id,title,Dated,DateBegin,DateEnd", f"A1,Cup,{wording},1939,1945")
    assert item.dc["date"] == [wording]
    assert "1945-12-31" in map(str, item.graph().objects())


@pytest.mark.parametrize(
    ("text", "earliest"),
    [("augustus 1904", "1904-08-01"), ("3 mai 1871", "1871-05-03"), ("Vers 1473", "1473-01-01")],
)
def test_a_date_in_another_language_is_read_and_shown_as_typed(drafted, text, earliest):
    _, (item,) = drafted("id,title,date", f"A1,Cup,{text}")
    assert item.dc["date"] == [text]
    assert earliest in map(str, item.graph().objects())


def test_an_empty_title_falls_back_on_the_kind_of_object(drafted):
    _, items = drafted("id,Title,Object Name", "A1,Dawn,jug", "A2,,bowl")
    assert shown(items, "title") == [["Dawn"], ["bowl"]]


def test_a_maker_is_named_once_and_never_by_a_number(drafted):
    _, items = drafted("id,title,creator,Artist First Name,Artist Last Name", "A1,Cup,17,Ann,Lee")
    assert shown(items, "creator") == [["Ann Lee"]]
    _, items = drafted("id,title,Artist,Maker", 'A1,Cup,Ann Lee,"Lee, Ann"')
    assert len(items[0].dc["creator"]) == 1


def test_placeholders_are_not_published(drafted):
    _, items = drafted("id,title,place", "A1,Cup,N/A", "A2,Jar,NULL", "A3,Pot,Delft")
    assert shown(items, "coverage") == [None, None, ["Delft"]]


def test_values_can_place_a_column_with_an_unknown_name(drafted):
    draft, items = drafted("id,title,qx,qy", "A1,Cup,image/png,https://example.org/1.jpg")
    assert shown(items, "format") == [["image/png"]]
    assert draft["dacatalog"] == {"icon": "{qy}"}


def test_a_size_needs_its_unit(drafted):
    _, items = drafted("編號,品名,長(公分),寬", "A1,碗,10,5")
    assert shown(items, "format") == [["長：10 公分"]]


@pytest.mark.parametrize(
    ("column", "value"),
    [("location", "Bay 4"), ("location", "Annex"), ("description", "Ask ann@example.org")],
)
def test_a_doubtful_column_stays_private(drafted, column, value):
    draft, items = drafted(f"id,title,{column}", f"A1,Cup,{value}")
    assert draft["fields"][column] == {"private": True}
    assert value not in items[0].graph().serialize(format="nt")


def test_a_parent_is_linked(drafted):
    draft, _ = drafted("id,title,parent_id", "F1,Papers,", "F2,Letters,F1")
    assert draft["fields"]["parent_id"] == {"property": "dcterms:isPartOf", "type": "item"}


def test_the_id_is_the_column_that_the_parents_refer_to(drafted):
    rows = ("1,,F1,Papers", "2,1,S1,Letters", "3,2,S1-1,To Mary")
    draft, _ = drafted("legacyId,parentId,identifier,title", *rows)
    assert draft["id"] == "legacyId"
    assert draft["fields"]["parentId"] == {"property": "dcterms:isPartOf", "type": "item"}


@pytest.mark.parametrize("second", ["A1,Cup,Bo", ",,Bo"])
def test_a_record_may_run_over_several_rows(drafted, second):
    _, items = drafted("id,title,maker", "A1,Cup,Ann", second, "A2,Jar,Cy")
    assert shown(items, "creator") == [["Ann", "Bo"], ["Cy"]]


@pytest.mark.parametrize("second", ["A1,Pot,Bo", ",Pot,Bo"])
def test_a_row_with_its_own_title_is_a_record(drafted, second):
    draft, items = drafted("id,title,maker", "A1,Cup,Ann", second, "A2,Jar,Cy")
    assert "several_rows" not in draft
    assert len(items) == 3


def test_init_ends_with_the_first_record_even_from_standard_input(cli):
    source = (
        "<r><o><id>A1</id><title>Cup<price>98765</price></title></o><o><id>A2</id><title>Jar</title></o></r>"
    )
    said = cli("init", "-", stdin=source.encode()).err
    assert said.splitlines()[-3:] == [
        "The first record, as it would be published:",
        "  title       Cup",
        "  identifier  A1",
    ]
    assert "98765" not in said


def test_a_source_without_a_title_gets_a_warning():
    with pytest.warns(UserWarning, match="No title was found"):
        dalod.draft_mapping(iter([{"id": "A1", "medium": "ink"}]))


def test_a_fitting_bundled_mapping_is_named(cli):
    assert "-m taiwan-historica" in cli("init", WORKED_EXAMPLES / "taiwan-historica/records.csv").err


def test_an_exchange_format_needs_no_mapping(cli):
    assert yaml.safe_load(dalod.draft_mapping(io.BytesIO(MARC.encode())))["extends"] == "marc"
    said = cli("init", "-", stdin=MARC.encode()).err
    assert "needs no mapping" in said
    assert "Tide tables" in said
