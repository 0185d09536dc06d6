"""The mapping options `coordinates` and `blur`."""

import zipfile

import pytest
from click.testing import CliRunner
from rdflib import DCTERMS, RDF, Graph, Namespace

import dalod
from dalod.cli import main
from dalod.core.terms import PREFIXES
from dalod.mapping.load import load_mapping

GEO, DALOD = Namespace(PREFIXES["geo"]), Namespace(PREFIXES["dalod"])
SOURCE = """no,name,lat,lon,status
1,Orchid,24.18753,121.28641,Rare
2,Fern,23.46917,120.95722,common
3,Moss,121.73918,24.63829,rare
"""
EXACT = ("18753", "28641", "73918", "63829")


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Return a function that writes the source, and a mapping whose field `site` has further `options`."""
    monkeypatch.chdir(tmp_path)

    def write(options="", fields="", dc="{site}", source=SOURCE, top="id: no"):
        (tmp_path / "plants.csv").write_text(source, "utf-8")
        (tmp_path / "plants.yaml").write_text(
            f"{top}\nfields:\n  no: dcterms:identifier\n  name: dcterms:title\n"
            f"  site: {{coordinates: [lat, lon], {options}}}\n  {fields}\n"
            f'dc:\n  title: "{{name}}"\n  coverage: "{dc}"\n',
            "utf-8",
        )

    return write


def run(*arguments):
    return CliRunner().invoke(main, [*arguments, "--lang", "en"])


def convert(*more):
    return run("convert", "plants.csv", "-m", "plants.yaml", *more)


def points():
    """Convert the source, and return the latitude, longitude and precision of each item by its title."""
    graph = Graph().parse(data=convert("--to", "ntriples").stdout, format="nt")
    assert all((node, RDF.type, DCTERMS.Location) in graph for node in graph.objects(None, DCTERMS.spatial))
    return {
        str(graph.value(item, DCTERMS.title)): tuple(
            str(graph.value(node, each) or "") for each in (GEO.lat, GEO.long, DALOD.precision)
        )
        for item, node in graph.subject_objects(DCTERMS.spatial)
    }


def test_coordinates_become_a_location_and_swapped_ones_a_warning(write):
    write()
    assert points() == {"Orchid": ("24.18753", "121.28641", ""), "Fern": ("23.46917", "120.95722", "")}
    report = convert("--to", "csv")
    assert "swapped" in report.stderr and "plants.csv:4" in report.stderr and "121.73918" in report.stderr
    assert "24.18753,121.28641" in report.stdout


@pytest.mark.parametrize(
    "condition", ["blur_when: {status: [rare, extinct]}", "blur_unless: {status: Common}"]
)
def test_a_condition_blurs_some_records_whatever_the_case(write, condition):
    write(f"blur: 0.1, {condition}", "status: {private: true}")
    assert points() == {"Orchid": ("24.15", "121.25", "0.1"), "Fern": ("23.46917", "120.95722", "")}


def test_a_source_without_the_conditions_column_is_refused(write):
    write("blur: 0.1, blur_when: sensitive")
    result = convert("--to", "ntriples")
    assert result.exit_code and "which coordinates to blur" in result.stderr and not result.stdout


def test_an_update_without_the_conditions_column_adds_no_record(write):
    write("blur: 0.1, blur_when: {status: rare}")
    run("load", "plants.csv", "-m", "plants.yaml", "--store", "store")
    write("blur: 0.1, blur_when: {status: rare}", source="no,name,lat,lon\n4,Yew,24.18753,121.28641\n")
    result = run("load", "plants.csv", "-m", "plants.yaml", "--store", "store", "--update")
    assert "whether to blur" in result.output
    exported = run("export", "--store", "store", "--to", "ntriples").stdout
    assert "24.15" in exported and "Yew" not in exported and not any(each in exported for each in EXACT)


@pytest.mark.parametrize("options", ["blur: 0.1", "blur: 0.1, blur_when: {status: rare}"])
def test_no_output_has_the_exact_coordinates(write, tmp_path, options):
    write(options)
    texts = {
        to: convert("--to", to).output for to in ("ntriples", "jsonld", "dc", "dacatalog", "cdwalite", "csv")
    }
    convert("--to", "xlsx", "-o", "out.xlsx")
    with zipfile.ZipFile(tmp_path / "out.xlsx") as book:
        texts["xlsx"] = "".join(book.read(name).decode() for name in book.namelist())
    run("mappings", "report", "plants.yaml", "plants.csv", "-o", "report.html")
    texts["crosswalk"] = (tmp_path / "report.html").read_text("utf-8")
    for name, text in texts.items():
        assert "Orchid" in text, name
        assert not [each for each in EXACT if each in text], name
    assert "24.15, 121.25 (±0.05°)" in texts["dc"] and "to a grid of 0.1°" in texts["crosswalk"]
    assert "24.18753" in convert("--to", "csv", "--include-private").stdout


def test_moving_a_point_within_its_square_changes_no_iri_or_derived_id(write):
    write("blur: 0.1", top="")
    before = convert("--to", "ntriples").stdout
    write("blur: 0.1", top="", source=SOURCE.replace("24.18753", "24.10001"))
    assert "24.15" in before and convert("--to", "ntriples").stdout == before


def test_the_fields_behind_a_made_latitude_are_private_too(write):
    write("blur: 1", 'lat: {value: "{degrees}°{minutes}′"}\n  copy: {value: "{minutes}"}')
    mapping = load_mapping("plants.yaml")
    assert mapping.private_fields == {"degrees", "minutes", "lon"}
    assert mapping.fields["copy"].private and not mapping.fields["site"].private


def test_repeated_points_are_paired(write):
    write("", "lat: {split: ;}\n  lon: {split: ;}", source="no,name,lat,lon\n1,Fern,23.5;24.5,120.5;121.5\n")
    text = convert("--to", "dc").stdout
    assert ">23.5, 120.5<" in text and ">24.5, 121.5<" in text and "23.5, 121.5" not in text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("blur: 0.1", "", "{lat}"), "exact coordinates"),
        (("blur: 0.1", "lat: dcterms:description"), "exact coordinates"),
        (("blur: 0.1", 'note: {property: dcterms:description, value: "at {lon}"}'), "exact coordinates"),
        (("blur: 0.1", "again: {coordinates: [lat, lon]}"), "exact coordinates"),
        (("blur: 0.1, blur_when: status", "lat: {private: true}"), "does not blur"),
        (("", "lat: {private: true}"), "is private"),
        (("blur_when: status",), "without `blur`"),
        (("blur: 0.3",), "0.05"),
        (("split: ;",), "beside `coordinates`"),
        (("", "other: {coordinates: [a, b, c]}"), "one field that has both"),
    ],
)
def test_a_mapping_that_would_leak_or_do_nothing_is_refused(write, arguments, message):
    write(*arguments)
    with pytest.raises(dalod.MappingError, match=message):
        load_mapping("plants.yaml")
