"""Fields that link to authorities, as `dalod.convert` gives them."""

import csv
import pickle

import openpyxl
import pytest
from rdflib import DCTERMS, RDF, RDFS, SKOS, Graph, Literal, Namespace, URIRef
from rdflib.compare import isomorphic
from rdflib.namespace import DC

import dalod
from dalod.mapping.load import load_mapping
from dalod.run.run import Run
from dalod.run.target import RunTarget

BASE = "https://example.org/"
PEOPLE = Namespace(BASE + "authority/people/")
PLACES = Namespace(BASE + "authority/taiwan-places/")
CDWA = Namespace("https://w3id.org/dalod/cdwa#")
DALOD = Namespace("https://w3id.org/dalod/terms#")
GEO = Namespace("http://www.w3.org/2003/01/geo/wgs84_pos#")

TABLE = """編號,姓名,別名,生年,卒年,連結,電話
P1,張大千,張爰；Chang Dai-chien,1899,1983,http://www.wikidata.org/entity/Q197456,02-5550100
P2,王明,,1900,,,
P3,王明,,1950,,,
P4,范寬,,,,,
P5,範寬,,,,,
P6,"Turner, J.",,,,,
"""
DECLARED = (
    "{file: people.csv, type: agent, id: 編號, name: 姓名, also: 別名, born: 生年, died: 卒年, same_as: 連結}"
)
MAKER = "作者: {property: dcterms:creator, authority: people}"


class Folder:
    """A folder with an authority, in which records are converted."""

    def __init__(self, path):
        self.path = path
        (path / "people.csv").write_text(TABLE, "utf-8")

    def write(self, fields, rows, more="", creator="作者", declared=DECLARED):
        listed = "".join(f"  {line}\n" for line in fields)
        (self.path / "m.yaml").write_text(
            f"id: n\nauthorities:\n  people: {declared}\nfields:\n  t: dcterms:title\n{listed}"
            f'dc: {{title: "{{t}}", creator: "{{{creator}}}"}}\n{more}',
            "utf-8",
        )
        with (self.path / "r.csv").open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, ["n", "t", *{name: 0 for row in rows for name in row}])
            writer.writeheader()
            writer.writerows({"n": n, "t": "畫", **row} for n, row in enumerate(rows, 1))
        return self.path / "r.csv", self.path / "m.yaml"

    def convert(self, *arguments, options=None, **named):
        source, mapping = self.write(*arguments, **named)
        out = self.path / "out.ttl"
        self.report = dalod.convert(source, mapping, to="turtle", output=out, base=BASE, **options or {})
        self.text = out.read_text("utf-8")
        self.graph = Graph().parse(out)
        return self.graph

    def of(self, number, predicate=DCTERMS.creator):
        return set(self.graph.objects(URIRef(f"{BASE}m/item/{number}"), predicate))

    def found(self, code):
        return [finding for finding in self.report.findings() if finding.code == code]


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


def makers(*names):
    return [{"作者": name} for name in names]


def test_a_name_links_despite_its_spelling_and_the_entry_comes_along(folder):
    typed = ["張大千", "张爰", "ＣＨＡＮＧ DAI-CHIEN", "P1"]
    graph = folder.convert([MAKER], makers(*typed))
    for number, text in enumerate(typed, 1):
        assert folder.of(number) == {PEOPLE.P1}
        assert folder.of(number, DC.creator) == {Literal(text)}
    assert {(name, str(value)) for name, value in graph.predicate_objects(PEOPLE.P1)} == {
        (RDF.type, str(DCTERMS.Agent)),
        (RDFS.label, "張大千"),
        (SKOS.altLabel, "張爰"),
        (SKOS.altLabel, "Chang Dai-chien"),
        (SKOS.exactMatch, "http://www.wikidata.org/entity/Q197456"),
        (CDWA.birthDate, "1899"),
        (CDWA.deathDate, "1983"),
    }
    assert "5550100" not in folder.text and "王明" not in folder.text


def test_other_values_stay_ordinary_nodes_and_are_counted(folder):
    rows = makers("王明", "范宽", "無名 [印]")
    linked = folder.convert([MAKER], rows)
    (note,) = folder.found("not-linked")
    assert "3 values of 作者" in note.message() and "2 are names" in note.message()
    assert isomorphic(linked, folder.convert(["作者: dcterms:creator"], rows))


def test_an_exact_spelling_beats_a_folded_one(folder):
    folder.convert([MAKER], makers("范寬", "範寬"))
    assert [folder.of(1), folder.of(2)] == [{PEOPLE.P4}, {PEOPLE.P5}]


def test_a_chosen_entry_survives_splitting_and_shows_without_its_id(folder):
    field = '作者: {property: dcterms:creator, authority: people, split: [" ", ","]}'
    folder.convert([field], makers("王明 [P3] Turner, J. [P6],張大千", "李四 [P2]"))
    assert folder.of(1) == {PEOPLE.P3, PEOPLE.P6, PEOPLE.P1}
    assert set(map(str, folder.of(1, DC.creator))) == {"王明", "Turner, J.", "張大千"}
    assert [each.record for each in folder.found("entry-contradicted")] == ["2"]


def test_a_made_field_links_and_its_source_shows_no_id(folder):
    fields = ["作者:", 'maker: {value: "{作者}", property: dcterms:creator, authority: people}']
    folder.convert(fields, makers("王明 [P3]"))
    assert (folder.of(1), folder.of(1, DC.creator)) == ({PEOPLE.P3}, {Literal("王明")})


def test_withholding_by_a_name_holds_for_a_chosen_entry(folder):
    folder.convert([MAKER], makers("王明 [P3]", "秘密", "范寬"), more="withhold: {作者: [王明, 秘密]}")
    assert folder.report.withheld == 2
    assert "P3" not in folder.text
    assert not folder.found("not-linked")


def test_an_excluded_name_stays_out_when_its_entry_is_chosen(folder):
    field = "作者: {property: dcterms:creator, authority: people, split: ;, exclude: [王明]}"
    folder.convert([field], makers("范寬;王明 [P3]"))
    assert folder.of(1) == {PEOPLE.P4} and "王明" not in folder.text


def test_dates_of_the_same_repetition_settle_a_name_and_stay_off_the_entry(folder):
    fields = [
        "作者: {property: dcterms:creator, authority: people, split: ;}",
        "生: {property: cdwa:birthDate, type: date, of: 作者, split: ;}",
    ]
    rows = [{"作者": "張大千;王明", "生": "1898;民國39年"}, {"作者": "王明", "生": "1970"}]
    graph = folder.convert(fields, rows)
    assert folder.of(1) == {PEOPLE.P1, PEOPLE.P3}
    assert list(map(str, graph.objects(PEOPLE.P1, CDWA.birthDate))) == ["1899"]
    said = {
        graph.value(each, DALOD.refersTo): str(graph.value(each, CDWA.birthDate))
        for each in folder.of(1, DALOD.mention)
    }
    assert said == {PEOPLE.P1: "1898", PEOPLE.P3: "1950"}
    (ordinary,) = folder.of(2)
    assert "/m/agent/" in ordinary and str(graph.value(ordinary, CDWA.birthDate)) == "1970"
    (warning,) = folder.found("entry-contradicted")
    assert (warning.field, warning.fault.value) == ("生", "1898") and "1899" in warning.message()


def test_cdwa_lite_has_the_dates_of_the_entry_and_the_facts_of_the_record(folder):
    files = folder.write(
        [MAKER, "國: {property: cdwa:nationality, of: 作者}"], [{"作者": "張爰", "國": "華"}]
    )
    dalod.convert(*files, to="cdwalite", output=folder.path / "out.xml")
    text = (folder.path / "out.xml").read_text("utf-8")
    assert 'birthDate="1899"' in text and "nationalityCreator>華<" in text


def test_an_id_in_another_field_settles_a_name(folder):
    fields = ["作者: {property: dcterms:creator, authority: people, entry_id: 號}"]
    folder.convert(fields, [{"作者": "王明", "號": "P2"}, {"作者": "王明", "號": "P9"}])
    assert folder.of(1) == {PEOPLE.P2}
    assert [each.record for each in folder.found("entry-missing")] == ["2"]


def test_a_private_date_settles_only_if_asked_and_is_never_quoted(folder):
    rows = [{"作者": "王明", "生": "1950-03-04"}, {"作者": "張大千", "生": "1877-05-06"}]
    private = "生: {property: cdwa:birthDate, type: date, of: 作者, private: true}"
    folder.convert([MAKER, private], rows)
    assert PEOPLE.P3 not in folder.of(1)
    folder.convert([MAKER.replace("}", ", entry_born: 生}"), private], rows)
    assert folder.of(1) == {PEOPLE.P3} and folder.found("entry-contradicted")
    everything = folder.text + "".join(map(str, folder.report.findings()))
    assert "03-04" not in everything and "1877" not in everything


def test_rdf_converts_again_to_the_same_and_private_entries_stay_private(folder):
    fields = [
        MAKER,
        "國: {property: cdwa:nationality, of: 作者}",
        "註: {of: 作者, private: true}",
        "捐: {authority: people, private: true}",
        "額: {of: 捐}",
        "地: {property: dcterms:spatial, authority: taiwan-places}",
    ]
    row = {"作者": "張爰", "國": "華", "註": "秘", "捐": "范寬", "額": "千萬", "地": "板橋區"}
    rows = [row, {"作者": "張爰", "捐": "秘人"}]
    public = folder.convert(fields, rows)
    assert "范寬" not in folder.text and "秘" not in folder.text + "".join(map(str, folder.report.findings()))
    for options in ({}, {"include_private": True}):
        folder.convert(fields, rows, options=options)
        assert ("千萬" in folder.text) == bool(options)
        dalod.convert(folder.path / "out.ttl", to="turtle", output=folder.path / "again.ttl")
        assert isomorphic(Graph().parse(folder.path / "again.ttl"), public)


def test_a_work_before_its_makers_birth_gets_a_warning(folder):
    rows = [{"作者": "張大千", "年": year} for year in ("1850", "19世紀", "1950")]
    folder.convert([MAKER, "年: dcterms:created"], rows)
    assert [each.record for each in folder.found("before-birth")] == ["1"]


@pytest.mark.parametrize(
    "field",
    [
        "地: {property: dcterms:spatial, authority: taiwan-places, entry_parent: 縣}",
        "路: {property: dcterms:spatial, authority: taiwan-places, levels: [縣, 地]}",
    ],
)
def test_places_link_by_old_names_and_by_their_county(folder, field):
    pairs = [("", "臺北縣板橋市"), ("", "新北市板橋區"), ("", "中正區"), ("基隆市", "中正區")]
    graph = folder.convert([field], [{"縣": county, "地": name} for county, name in pairs], creator="地")
    first, second, (alone,), (keelung,) = (folder.of(n, DCTERMS.spatial) for n in (1, 2, 3, 4))
    assert first == second == {PLACES["65000010"]} and alone not in PLACES
    assert str(graph.value(graph.value(keelung, SKOS.broader), RDFS.label)) == "基隆市"
    assert 25 < float(graph.value(keelung, GEO.lat)) < 26


def test_a_skos_concept_keeps_its_iri_and_implies_the_type(folder):
    (folder.path / "terms.ttl").write_text(
        "@prefix s: <http://www.w3.org/2004/02/skos/core#> . @prefix : <http://t.example/> .\n"
        ':a s:prefLabel "紙"@zh-Hant ; s:narrower :b . :b s:prefLabel "宣紙"@zh-Hant, "Xuan paper"@en .',
        "utf-8",
    )
    fields = ["材: {property: dcterms:medium, authority: people}"]
    graph = folder.convert(fields, [{"材": "xuan paper"}], creator="材", declared="{file: terms.ttl}")
    (term,) = folder.of(1, DCTERMS.medium)
    assert (str(term), graph.value(term, RDF.type)) == ("http://t.example/b", SKOS.Concept)
    assert graph.value(graph.value(term, SKOS.broader), RDFS.label) == Literal("紙", "zh-Hant")


def test_a_big5_table_gives_further_columns_and_reviewed_variants(folder):
    (folder.path / "people.csv").write_text("編號,姓名,籍貫\nP1,張大千,四川內江\n", "big5")
    (folder.path / "review.csv").write_text("value,confirm,id,iri\n大千居士,yes,P1,\n", "utf-8")
    declared = (
        "{file: people.csv, id: 編號, name: 姓名, details: {籍貫: cdwa:ancestralHome}, review: review.csv}"
    )
    graph = folder.convert([MAKER], makers("大千居士"), declared=declared)
    assert folder.of(1) == {PEOPLE.P1}
    assert graph.value(PEOPLE.P1, CDWA.ancestralHome) == Literal("四川內江")


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("A,乙,,,,", "has the id A too"),
        (",乙,,,,", "has no id"),
        ("B,乙,B,,,", "its own ancestor"),
        ("B,乙,Z,,,", "No entry has the id Z"),
        ("B,乙,,121.5,25,", "needs a latitude"),
        ("B,乙,,,,Q865", "not a full address"),
    ],
)
def test_a_bad_entry_is_refused_with_its_row(folder, row, expected):
    (folder.path / "people.csv").write_text(f"i,n,p,y,x,s\nA,甲,,25,121,\n{row}\n", "utf-8")
    declared = "{file: people.csv, id: i, name: n, parent: p, latitude: y, longitude: x, same_as: s}"
    with pytest.raises(dalod.DalodError, match=f"people.csv:3: .*{expected}"):
        folder.convert([MAKER], makers("甲"), declared=declared)


def test_a_workbook_is_an_authority_and_the_crosswalk_report_names_it(folder, cli):
    book = openpyxl.Workbook()
    for row in (["編號", "姓名", "生年"], [7, "張大千", 1899]):
        book.active.append(row)
    book.save(folder.path / "people.xlsx")
    graph = folder.convert(
        [MAKER], makers("張大千"), declared="{file: people.xlsx, id: 編號, name: 姓名, born: 生年}"
    )
    assert str(graph.value(PEOPLE["7"], CDWA.birthDate)) == "1899"
    page = folder.path / "report.html"
    cli("mappings", "report", folder.path / "m.yaml", folder.path / "r.csv", "--lang", "en", "-o", page)
    assert "its entry in the authority" in page.read_text("utf-8")


def test_a_declaration_without_a_file_warns_or_takes_one_from_the_options(folder):
    declared = "{id: 編號, name: 姓名}"
    folder.convert([MAKER], makers("張大千"), declared=declared)
    assert folder.found("no-authority")
    tables = {"people": folder.path / "people.csv"}
    folder.convert([MAKER], makers("張大千"), declared=declared, options={"tables": tables})
    assert folder.of(1) == {PEOPLE.P1}


def test_an_extending_mapping_keeps_the_file_and_the_file_is_never_overwritten(folder):
    source, _ = folder.write([MAKER], makers("張大千"))
    child = folder.path / "sub" / "child.yaml"
    child.parent.mkdir()
    child.write_text("extends: ../m.yaml\nauthorities: {people: {public: true}}", "utf-8")
    assert load_mapping(child).authorities["people"].public
    with pytest.raises(dalod.DalodError):
        dalod.convert(source, child, to="csv", output=folder.path / "people.csv")
    assert (folder.path / "people.csv").read_text("utf-8") == TABLE


def test_a_merged_id_follows_and_notes_reach_no_worker(folder):
    run = Run(*folder.write([MAKER], makers("王明 [P0]", "王明")), "basic", {})
    assert run.authorities["people"].entries["P1"].notes == (("電話", "02-5550100"),)
    run.authorities["people"].merged["P0"] = "P2"
    ((_, done),) = run.batches(RunTarget())
    assert done.unlinked == [(), (("people", "作者", "王明", ("P2", "P3"), False),)]
    sent = pickle.dumps(run.processor()._job)
    assert b"5550100" not in sent
    assert pickle.loads(sent).authorities["people"].entries["P2"] == run.authorities["people"].entries["P2"]


def test_the_output_is_the_same_with_workers(folder):
    files = folder.write([MAKER], makers("張爰", "王明", "王明 [P2]", "某") * 900)
    for jobs in (1, 2):
        dalod.convert(*files, to="ntriples", output=folder.path / f"{jobs}.nt", jobs=jobs)
    assert (folder.path / "1.nt").read_bytes() == (folder.path / "2.nt").read_bytes()


def test_a_placeholder_is_no_variant_and_an_unclear_life_date_gets_a_warning(folder):
    table = "編號,姓名,別名,生年,卒年,連結\nP1,林一,無,民國10年,不詳,-\nP2,林二,,10/05/1899,,\n"
    (folder.path / "people.csv").write_text(table, "utf-8")
    graph = folder.convert([MAKER], [{"作者": "林一"}, {"作者": "無"}])
    assert PEOPLE.P1 not in folder.of(2) and not graph.value(PEOPLE.P1, SKOS.altLabel)
    (warning,) = folder.found("entry-date")
    assert "1 entry, P2," in str(warning.message)


def test_an_authority_without_entries_gets_a_warning(folder):
    (folder.path / "people.csv").write_text("", "utf-8")
    folder.convert([MAKER], [{"作者": "林一"}])
    assert folder.found("no-authority")


def test_an_entry_may_have_its_coordinates_in_degrees_and_minutes(folder):
    (folder.path / "people.csv").write_text("id,name,y,x\nS1,十三行,25°09′N,１２１．４\n", "utf-8")
    declared = "{file: people.csv, id: id, name: name, latitude: y, longitude: x}"
    graph = folder.convert(
        ["作者: {property: dcterms:spatial, authority: people}"], [{"作者": "十三行"}], declared=declared
    )
    assert [str(graph.value(PEOPLE.S1, each)) for each in (GEO.lat, GEO.long)] == ["25.15", "121.4"]
