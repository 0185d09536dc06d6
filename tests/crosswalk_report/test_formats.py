"""Where fields land in each format. The expected places are those that each standard has for such a value."""

import pytest
from lxml import html

from dalod.crosswalk.fields import field_rows
from dalod.crosswalk.landings import When, landing_rows, losses
from dalod.crosswalk.page import write_page
from dalod.crosswalk.sample import Sample
from dalod.mapping.load import load_mapping
from tests.records import write_mapping

MAPPING = """
    id: number
    fields:
      number: cdwa:repositoryNumber
      name: dcterms:title
      maker: dcterms:creator
      role: {property: cdwa:creatorRole, of: maker}
      year:
      month:
      made: {property: dcterms:created, value: "{year}-{month}"}
      height: {property: cdwa:measurement, dimension: height, unit: cm}
      kind: {property: dcterms:type, type: dcmitype}
      licence: dalod:imageRights
      picture: dalod:image
      tongue: dcterms:language
      north:
      east:
      point: {coordinates: [north, east]}
      sex: dwc:sex
      price: {private: true}
      shelf:
      room: {private: true, value: "{shelf}"}
      memo:
    dc:
      title: {first: ["{name}", "{nickname}"]}
      creator: ["{maker}", "{workshop}"]
      source: {value: "{donor}", when: {thanked: yes}}
    dacatalog:
      hyperlink: "{page}"
"""


@pytest.fixture(scope="module")
def mapping(tmp_path_factory):
    return load_mapping(write_mapping(tmp_path_factory.mktemp("formats"), MAPPING))


@pytest.fixture(scope="module")
def rows(mapping):
    return {row.name: row for row in landing_rows(mapping, Sample(), field_rows(mapping, Sample()))}


@pytest.mark.parametrize(
    ("field", "format", "path"),
    [
        ("name", "dc", "dc:title"),
        ("name", "dacatalog", "Title"),
        ("name", "cdwalite", "titleSet/title"),
        ("name", "linked-art", "identified_by"),
        ("number", "lido", "repositorySet/workID"),
        ("number", "dwca", "catalogNumber"),
        ("maker", "edm", "dc:creator"),
        ("role", "cdwalite", "indexingCreatorSet/roleCreator"),
        ("role", "lido", "event (Production)/eventActor/roleActor"),
        ("made", "edm", "dcterms:created"),
        ("year", "lido", "event (Production)/eventDate/date/earliestDate"),
        ("month", "linked-art", "produced_by/timespan/begin_of_the_begin"),
        ("height", "edm", "dcterms:extent"),
        ("height", "linked-art", "dimension/value"),
        ("kind", "edm", "edm:type"),
        ("kind", "dwca", "type"),
        ("licence", "edm", "edm:rights"),
        ("licence", "dwca", "multimedia/license"),
        ("picture", "edm", "edm:isShownBy"),
        ("picture", "lido", "resourceSet/resourceRepresentation/linkResource"),
        ("page", "edm", "edm:isShownAt"),
        ("page", "dacatalog", "Hyperlink"),
        ("tongue", "edm", "dc:language"),
        ("north", "edm", "dcterms:spatial/wgs84_pos:lat"),
        ("sex", "dwca", "sex"),
    ],
)
def test_a_field_lands_where_the_standard_has_it(rows, field, format, path):
    assert rows[field].places[format].get(path) is When.ALWAYS, rows[field].places[format]


def test_a_field_is_not_credited_with_its_neighbours_places(rows):
    assert [list(rows[name].places["dwca"]) for name in ("north", "east", "point")] == [
        ["decimalLatitude"],
        ["decimalLongitude"],
        ["decimalLatitude", "decimalLongitude"],
    ]
    assert not any("role" in path for path in rows["maker"].places["lido"])


def test_places_that_only_some_records_reach_are_marked(rows):
    assert rows["donor"].places["dc"] == {"dc:source": When.CONDITIONAL}
    assert rows["nickname"].places["dc"] == {"dc:title": When.CONDITIONAL}
    assert rows["workshop"].places["dc"] == {"dc:creator": When.ALWAYS}
    assert rows["workshop"].places["edm"] == {"dc:creator": When.STAND_IN}


def test_only_a_published_field_is_lost(rows):
    statuses = [rows[name].status for name in ("price", "shelf", "memo", "thanked")]
    assert statuses == ["private", "private", "unpublished", "condition"]
    (simple,) = (each for each in losses(rows.values()) if each.format.name == "dc")
    assert (simple.kept, simple.sometimes) == (["name", "maker", "workshop"], ["nickname", "donor"])
    assert {"role", "height", "page"} <= set(simple.lost)
    assert not {"price", "shelf", "memo", "thanked", "made"} & set(simple.lost)


def test_the_page_has_a_summary_and_a_cell_for_every_format(mapping):
    page = html.fromstring(write_page(mapping, Sample(), (), "en"))
    for span in page.find_class("zh"):
        span.drop_tree()

    def cells(table, name):
        found = page.xpath(f"//table[@id='{table}-table']/tbody/tr[th='{name}']/td")
        return [" ".join(cell.text_content().split()) for cell in found]

    assert len(page.xpath("//table[@id='loss-table']/tbody/tr")) == 7
    assert (
        "2 fields are written only in some records. nickname · donor"
        in cells("loss", "Simple Dublin Core")[1]
    )
    assert cells("catalogues", "page") == ["Lost", "Hyperlink", "recordInfoLink"]
    assert cells("catalogues", "donor")[0] == "dc:source*"
    assert cells("aggregators", "price") == ["Private"]
