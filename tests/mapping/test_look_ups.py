"""Second files, code lists, and dates given twice."""

import pytest
from rdflib import DCTERMS, RDFS, SKOS, Literal, URIRef

import dalod
from dalod.mapping.load import load_mapping
from tests.records import lift, write_csv, write_json, write_mapping

SPECIMENS = """
    id: 館號
    tables: {名錄: {match: {學名: name}}}
    fields:
      學名: dcterms:title
      名錄-特徵: {table: 名錄, column: 特徵, property: dcterms:description}
    dc: {title: "{學名}", description: "{名錄-特徵}"}
"""


def specimens(folder, *rows, header=("館號", "學名"), **options):
    found = dalod.items(write_csv(folder, header, *rows), write_mapping(folder, SPECIMENS), **options)
    descriptions = [item.dc.get("description") for item in found]
    return descriptions, [(finding.code, finding.position.line) for finding in found.report.findings()]


@pytest.fixture
def species(tmp_path):
    rows = [["特徵", "name"], ["殼厚", "Conus a"], ["殼薄", "Conus  b "], ["有帶", "Conus b"], ["", ""]]
    return {"名錄": write_csv(tmp_path, *rows, name="species.csv")}


def test_a_record_takes_its_values_from_the_matching_rows(tmp_path, species):
    rows = (["1", "Conus a"], ["2", "Conus b"], ["3", "Conus c"])
    assert specimens(tmp_path, *rows, tables=species) == (
        [["殼厚"], ["殼薄", "有帶"], None],
        [("no-match", 4)],
    )


def test_a_records_own_value_stands(tmp_path, species):
    rows, header = (
        (["1", "Conus a", "自填"], ["2", "Conus a", ""], ["3", "x", "自填"]),
        ("館號", "學名", "名錄-特徵"),
    )
    assert specimens(tmp_path, *rows, header=header, tables=species) == ([["自填"], ["殼厚"], ["自填"]], [])
    assert specimens(tmp_path, rows[0], header=header) == ([["自填"]], [])


def test_a_table_that_is_not_given_is_missed_once(tmp_path):
    assert specimens(tmp_path, ["1", "a"], ["2", "b"]) == ([None, None], [("no-table", 0)])


def test_a_table_is_found_beside_its_mapping_and_by_its_flag(tmp_path, species, cli):
    source = write_json(tmp_path, {"館號": "1", "學名": "Conus a"})
    beside = write_mapping(tmp_path, SPECIMENS.replace("match:", "file: species.csv, match:"))
    assert next(dalod.items(source, beside)).dc["description"] == ["殼厚"]
    command = ("convert", source, "-m", write_mapping(tmp_path, SPECIMENS), "--to", "dc", "--table")
    assert "殼厚" in cli(*command, f"名錄={species['名錄']}").out
    assert "did you mean 名錄?" in cli(*command, "名單=x.csv", status=2).err
    assert "would overwrite" in cli(*command, f"名錄={species['名錄']}", "-o", species["名錄"], status=2).err


def test_a_table_without_its_key_is_refused(tmp_path):
    table = write_csv(tmp_path, ["特徵", "names"], ["殼厚", "a"], name="species.csv")
    with pytest.raises(dalod.DalodError, match=r"species.csv: .* no field name; did you mean names\?"):
        specimens(tmp_path, ["1", "a"], tables={"名錄": table})


def test_a_code_becomes_its_concept(tmp_path):
    (tmp_path / "codes.ttl").write_text(
        """@prefix skos: <http://www.w3.org/2004/02/skos/core#> . @prefix : <https://c.example/> .
        :state a skos:ConceptScheme . :f1 skos:inScheme :state ; skos:prefLabel "良好"@zh ; skos:notation "f-1" .""",
        "utf-8",
    )
    mapping = "code_lists: codes.ttl\nfields: {s: {property: dcterms:type, codes: state}}\ndc: {type: '{s}'}"
    (item,) = lift(tmp_path, mapping, {"s": ["F-1", "良好", "其他"]})
    graph, concept = item.graph(), URIRef("https://c.example/f1")
    assert item.dc["type"] == ["F-1", "良好", "其他"]
    assert len(set(graph.objects(None, DCTERMS.type))) == 2
    assert list(graph.subjects(SKOS.inScheme)) == [concept]
    assert graph.value(concept, RDFS.label) == Literal("良好", lang="zh")
    with pytest.raises(dalod.MappingError, match=r"own.yaml:2: no code list stat; did you mean state\?"):
        load_mapping(write_mapping(tmp_path, mapping.replace("state", "stat")))


@pytest.mark.parametrize(
    ("western", "chinese", "warns"),
    [
        ("1966", "民國55年", False),
        ("1966-03", "民國55年", False),
        ("1967", "民國55年", True),
        ("", "民國55年", False),
    ],
)
def test_two_calendars_that_disagree_warn(tmp_path, western, chinese, warns):
    mapping = "id: n\nfields: {p-w: {type: date}, p-c: {type: date, agrees_with: p-w}}\ndc: {title: '{n}'}"
    people = [{"w": "1912", "c": "民國元年"}, {"w": western, "c": chinese}]
    report = dalod.validate(
        write_json(tmp_path, {"n": "1", "p": people}), write_mapping(tmp_path, mapping), shapes="basic"
    )
    assert [finding.fault.value for finding in report.findings()] == [f"{chinese} ≠ {western}"] * warns
