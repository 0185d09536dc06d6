"""Spellings that depend on the column, and the options that settle them wherever a date is read."""

import csv
import json

import edtf
import pytest

from dalod.core.errors import MappingError
from dalod.dates import parse
from dalod.mapping.load import load_mapping
from dalod.web import store_access
from dalod.web.app import create_app
from dalod.workbench import calendars
from tests.dates.test_catalogue_dates import bounds
from tests.dates.test_command import as_json, run
from tests.dates.test_forms import whole_day
from tests.workbench.staff import Staff, add_users

CENTURY, UNTIL, BC = {"hundreds": "century"}, {"leading_dash": "until"}, {"leading_dash": "bc"}


@pytest.mark.parametrize(
    ("options", "text", "earliest", "latest"),
    [
        (CENTURY, "1400s", "1400", "1499"),
        (CENTURY, "600s", "0600", "0699"),
        (CENTURY, "1300s–1400s", "1300", "1499"),
        (CENTURY, "late 1500s", "1550", "1599"),
        (CENTURY, "400s BCE", "-0498", "-0399"),
        (CENTURY, "1920s", "1920", "1929"),
        (CENTURY, "1890s-1900s", "1890", "1909"),
        (CENTURY, "Ming dynasty (1368-1644), 1400s", "1400", "1499"),
        ({"hundreds": "decade"}, "1900s", "1900", "1909"),
        (UNTIL, "-1952", "", "1952"),
        (UNTIL, "[-1952]", "", "1952"),
        (UNTIL, "-1952-03-04", "", "1952-03-04"),
        (UNTIL, "1910~-1952", "1910", "1952"),
        (UNTIL, "1910-1915", "1910", "1915"),
        (BC, "-640", "-0639", "-0639"),
        (BC, "-2400", "-2399", "-2399"),
        *((BC, f"-640{sign}-420", "-0639", "-0419") for sign in ("~", "/", "-", " - ", " to ", "–")),
        (BC, "-2400/-2000", "-2399", "-1999"),
        (BC, "-100~50", "-0099", "0050"),
        (BC, "32", "0032", "0032"),
        (BC, "640-420 BC", "-0639", "-0419"),
        ({"edtf": True}, "2018-22", "2018", "2018"),
        ({"edtf": True}, "2018-22/2019-21", "2018", "2019"),
        ({"edtf": True}, "2018-34", "2018-04", "2018-06"),
        ({"edtf": True}, "-1952", "-1952", "-1952"),
        ({"edtf": True}, "1950S2", "1900", "1999"),
        ({"edtf": True}, "c. 1850", "1850", "1850"),
        ({}, "-1952", "-1952", "-1952"),
    ],
)
def test_bounds(options, text, earliest, latest):
    assert bounds(parse(text, **options)) == [whole_day(earliest, last=False), whole_day(latest, last=True)]


@pytest.mark.parametrize("text", ["1XXX-12", "156X-12-25", "2004-06-XX/2004-07-03", "[1667,1670..1672]"])
def test_the_edtf_package_finds_the_same_bounds(text):
    theirs = edtf.parse_edtf(text)
    days = ["{:04d}-{:02d}-{:02d}".format(*bound) for bound in (theirs.lower_strict(), theirs.upper_strict())]
    assert bounds(parse(text, edtf=True)) == days


@pytest.mark.parametrize(("text", "option"), [("1400s", "hundreds: century"), ("-640", "leading_dash: bc")])
def test_a_refusal_names_the_option(text, option):
    assert all(option in reason for reason in parse(text).reason)


def test_a_range_is_no_date_in_edtf():
    assert parse("1830-45", edtf=True).status == "invalid"


def write_mapping(folder, *lines):
    path = folder / "mapping.yaml"
    path.write_text("\n".join(("version: 1", "id: id", "dc: {identifier: '{id}'}", *lines)), encoding="utf-8")
    return path


def convert(cli, folder, mapping, rows):
    with (folder / "records.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    done = cli("convert", folder / "records.csv", "-m", mapping, "--to", "ntriples", "-o", folder / "out.nt")
    return (folder / "out.nt").read_text(encoding="utf-8"), done.err


@pytest.mark.parametrize(
    ("option", "text", "day", "warned"),
    [
        ("hundreds: century", "1400s", "1499-12-31", False),
        ("leading_dash: until", "-1952", "1952-12-31", False),
        ("leading_dash: bc", "-1952", "-1951-12-31", False),
        ("edtf: true", "2018-22", "2018-12-31", False),
        ("edtf: true", "-1952", "-1952-12-31", False),
        ("edtf: false", "-1952", "-1952-12-31", True),
        ("edtf: false", "-0205", "-0205-12-31", False),
        ("edtf: false", "2000-1952 BC", "-1951-12-31", False),
    ],
)
def test_convert(cli, tmp_path, option, text, day, warned):
    mapping = write_mapping(
        tmp_path, "fields:", "  title: dcterms:title", f"  made: {{property: dcterms:created, {option}}}"
    )
    graph, findings = convert(cli, tmp_path, mapping, [("id", "title", "made"), ("1", "Cup", text)])
    assert f'"{day}"' in graph
    assert ("leading_dash" in findings) == warned


@pytest.mark.parametrize(
    ("option", "loaded", "edited"),
    [
        ("hundreds: century", ("1400s", "1499-12-31"), ("1500s", "1599-12-31")),
        ("leading_dash: until", ("-1952", "1952-12-31"), ("-1960", "1960-12-31")),
        ("leading_dash: bc", ("-640", "-0639-12-31"), ("-420", "-0419-12-31")),
        ("edtf: true", ("2018-22", "2018-12-31"), ("2019-23", "2019-12-31")),
    ],
)
def test_the_store_keeps_the_option_for_edits_at_the_workbench(load, tmp_path, option, loaded, edited):
    mapping = write_mapping(tmp_path, f"dates: {{{option}}}", "fields:", "  id:", "  made: dcterms:created")
    (tmp_path / "records.csv").write_text(f"id,made\n1,{loaded[0]}\n", encoding="utf-8")
    load(tmp_path / "records.csv", mapping)
    mapping.unlink()
    add_users(load.store, rae="researcher")
    app = create_app(load.store)

    def latest():
        query = {"query": "SELECT ?day { ?item <https://w3id.org/dalod/cdwa#latestDate> ?day }"}
        return app.test_client().get("/sparql", query_string=query, headers={"Accept": "text/csv"}).text

    try:
        assert latest().split() == ["day", loaded[1]]
        assert "Saved" in Staff(app, "rae").edit(1, {"f::made": edited[0]}).text
        assert latest().split() == ["day", edited[1]]
    finally:
        store_access.detach(app)


def test_a_start_and_an_end_take_the_mappings_option(cli, tmp_path):
    made = '  made: {property: dcterms:created, value: "{start}~{end}"}'
    mapping = write_mapping(tmp_path, "dates: {leading_dash: bc}", "fields:", "  title: dcterms:title", made)
    graph, _ = convert(cli, tmp_path, mapping, [("id", "title", "start", "end"), ("1", "Pin", "-640", "32")])
    assert '"-0639-01-01"' in graph and '"0032-12-31"' in graph


@pytest.mark.parametrize(
    ("options", "hint"),
    [
        ("type: date, hundreds: centuries", "century"),
        ("type: date, leading_dash: before", "leading_dash"),
        ("type: date, edtf: perhaps", "edtf"),
        ("type: date, edtf: true, leading_dash: bc", "Keep either"),
        ("type: text, hundreds: century", "type: date"),
    ],
)
def test_the_loader_checks_them(tmp_path, options, hint):
    with pytest.raises(MappingError, match=hint):
        load_mapping(write_mapping(tmp_path, "fields:", f"  made: {{{options}}}"))


def test_a_fields_own_option_replaces_the_mappings(tmp_path):
    lines = ("dates: {leading_dash: bc}", "fields:", "  made: {type: date, edtf: true}")
    assert load_mapping(write_mapping(tmp_path, *lines)).fields["made"].read_date("-0640").edtf == "-0640"


def test_the_workbench_reads_each_calendar_with_its_own_options(tmp_path):
    lines = ("fields:", "  year: {type: date, leading_dash: bc}", "  reign: {type: date, agrees_with: year}")
    mapping = load_mapping(write_mapping(tmp_path, *lines))
    assert calendars.calendar_hint("-640", mapping.fields["year"]).en == "-0639"
    # 元封 began in 110 B.C.
    filled = calendars.convert_date(mapping, "year", {"year": "-108", "reign": ""}.get)
    assert filled["reign"].endswith("元封3年")


def test_the_flags():
    assert as_json("--hundreds", "century", "1400s")[0]["latest"] == "1499-12-31"
    assert as_json("--leading-dash", "until", "--", "-1952")[0]["edtf"] == "../1952"
    assert as_json("--edtf", "2018-22")[0]["latest"] == "2018-12-31"
    assert "--leading-dash until" in json.loads(run("--format", "json", "--", "-1952"))["warning"]
    assert "--hundreds century" in run("1400s", status=1)
    assert "either" in run("--edtf", "--leading-dash", "bc", "1950", status=2)


@pytest.mark.parametrize(
    ("texts", "option"),
    [
        (("1400s", "600s", "1750"), "hundreds: century"),
        (("-1952", "1910-1915", "1931"), "leading_dash: until"),
        (("-640", "-2400", "1902"), "leading_dash: bc"),
        (("1900s", "1920s", "1931"), None),
        (("-1900", "1902", "1931"), None),
    ],
)
def test_a_draft_sets_an_option_only_where_the_column_shows_it(cli, tmp_path, texts, option):
    rows = "".join(f"A{number},Cup {number},{text}\n" for number, text in enumerate(texts))
    (tmp_path / "records.csv").write_text("id,title,date\n" + rows, encoding="utf-8")
    cli("init", tmp_path / "records.csv", "-o", tmp_path / "draft.yaml")
    field = load_mapping(tmp_path / "draft.yaml").fields["date"]
    chosen = [f"{key}: {value}" for key in ("hundreds", "leading_dash") if (value := getattr(field, key))]
    assert chosen == ([option] if option else [])
