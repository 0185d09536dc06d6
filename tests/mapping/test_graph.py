"""The clean layer, asked through SPARQL as its users ask it."""

import datetime

from rdflib import DCTERMS, RDF, RDFS, Graph, Literal, Namespace, URIRef

import dalod
from dalod.core.dublin_core import DCTERMS as KNOWN
from dalod.core.dublin_core import ELEMENT_OF
from tests.records import lift, write_csv, write_json, write_mapping

DALOD = Namespace("https://w3id.org/dalod/terms#")
CDWA = Namespace("https://w3id.org/dalod/cdwa#")


def ask(graph, pattern):
    return sorted(
        tuple(map(str, row)) for row in graph.query(f"SELECT * {{ {pattern} }}".replace("*", "?x", 1))
    )


def test_values_are_clean_and_tagged(tmp_path):
    mapping = """
        id: n
        language: zh-hant
        fields: {n: dcterms:identifier, 詞: {property: dcterms:subject, split: /}}
        dc: {subject: "關鍵詞：{詞}"}
    """
    (item,) = lift(tmp_path, mapping, {"n": "a/1", "詞": "甲/乙"}, base="https://m.example/id")
    graph, subject = item.graph(), URIRef("https://m.example/id/own/item/a%2F1")
    assert item.iri == str(subject)
    assert set(graph.objects(subject, DCTERMS.subject)) == {Literal(text, lang="zh-Hant") for text in "甲乙"}
    assert graph.value(subject, DCTERMS.identifier) == Literal("a/1")
    assert (subject, RDF.type, DALOD.Item) in graph


def test_agents_and_levels_are_shared(tmp_path):
    mapping = """
        id: n
        fields: {by: dcterms:creator, a: , b: , c: , up: {property: dcterms:isPartOf, levels: [a, b, c]}}
        dc: {identifier: "{n}"}
    """
    records = [{"n": "1", "by": "甲", "a": "F", "c": "V"}, {"n": "2", "by": "甲", "a": "G", "c": "V"}]
    graph = dalod.graph(write_json(tmp_path, *records), write_mapping(tmp_path, mapping))
    assert len(set(graph.objects(None, DCTERMS.creator))) == 1
    assert len(set(graph.subjects(RDFS.label, Literal("V")))) == 2
    assert ask(graph, "?i dalod:id ?x ; dcterms:isPartOf+/rdfs:label 'G'") == [("2",)]


def test_details_stay_with_their_own_repetition(tmp_path):
    mapping = """
        fields:
          p-name: dcterms:creator
          p-born: {property: cdwa:birthDate, type: date, of: p-name}
          c-book: {property: cdwa:citation, type: entry}
          c-page: {property: cdwa:citedPage, of: c-book}
        dc: {creator: "{p-name}"}
    """
    record = {
        "p": [{"name": "A"}, {"name": "B", "born": "1892"}],
        "c": [{"book": "X", "page": n} for n in "12"],
    }
    graph = lift(tmp_path, mapping, record)[0].graph()
    assert ask(graph, "?i dcterms:creator [ rdfs:label ?x ; cdwa:birthDate [] ]") == [("B",)]
    assert ask(graph, "?i cdwa:citation [ rdfs:label 'X' ; cdwa:citedPage ?x ]") == [("1",), ("2",)]


def test_details_stay_with_their_own_among_many_repetitions(tmp_path):
    mapping = """
        fields:
          p-name: dcterms:creator
          p-role: {property: dcterms:description, of: p-name}
        dc: {creator: "{p-name}"}
    """
    people = [{"name": f"N{n}", "role": f"R{n}" if n % 3 else ""} for n in range(10_000)]
    (item,) = lift(tmp_path, mapping, {"p": people})
    graph = item.graph()
    described = graph.subject_objects(DCTERMS.description)
    found = {(str(graph.value(who, RDFS.label)), str(what)) for who, what in described}
    assert found == {(each["name"], each["role"]) for each in people if each["role"]}


def test_a_date_gives_bounds_and_day_numbers(tmp_path):
    mapping = (
        "fields: {got: {property: cdwa:acquisitionDate, type: date}, d: dcterms:created}\ndc: {date: '{d}'}"
    )
    (item,) = lift(tmp_path, mapping, {"got": "2001", "d": "1912-08-00~1912-08-15"})
    graph, subject = item.graph(), URIRef(item.iri)
    assert graph.value(subject, CDWA.earliestDate).value == datetime.date(1912, 8, 1)
    assert graph.value(subject, CDWA.latestDate).value == datetime.date(1912, 8, 15)
    # 1 January 2000 is Julian Day 2451545.
    offset = 2451545 - datetime.date(2000, 1, 1).toordinal()
    assert graph.value(subject, DALOD.earliestDay).value == datetime.date(1912, 8, 1).toordinal() + offset


def test_unreadable_values_keep_their_text_and_warn(tmp_path):
    mapping = """
        id: n
        fields:
          d: dcterms:created
          k: {property: dcterms:extent, type: number}
          u: {property: dcterms:source, type: link}
          t: dcterms:title
        dc: {title: "{t}"}
    """
    source = write_csv(tmp_path, "ndkut", ["1", "1986-02-30", "many", "see card", "a\x0bb\x00"])
    found = dalod.items(source, write_mapping(tmp_path, mapping))
    (item,) = found
    assert item.dc == {"title": ["ab"]}
    assert {"1986-02-30", "many", "see card"} <= set(map(str, item.graph().objects()))
    findings = {(finding.code, finding.field, finding.position.line) for finding in found.report.findings()}
    expected = {
        ("date-invalid", "d"),
        ("not-a-number", "k"),
        ("not-a-link", "u"),
        ("forbidden-character", "t"),
    }
    assert findings == {(*pair, 2) for pair in expected}


def test_private_values_and_what_is_made_of_them_need_asking_for(tmp_path):
    mapping = """
        id: n
        fields:
          n: {private: true}
          t: dcterms:title
          owner: {property: dcterms:contributor, private: true}
          born: {property: cdwa:birthDate, of: owner}
          both: {property: dcterms:description, value: "{t}/{owner}"}
        dc: {title: "{t}"}
    """
    record = {"n": "SECRET1", "t": "瓶", "owner": "SECRET2", "born": "SECRET3"}
    public, full = (lift(tmp_path, mapping, record, include_private=flag)[0] for flag in (False, True))
    assert "SECRET" not in public.graph().serialize(format="nt")
    assert {"SECRET1", "SECRET2", "SECRET3", "瓶/SECRET2"} <= set(map(str, full.graph().objects()))
    assert public.iri == full.iri


def test_our_table_of_dcmi_terms_is_dcmis(shared):
    dcmi = Graph().parse(data=_without_graph_names(shared / "schemas/dcmi/dcterms.nq"), format="nt")
    assert {f"<{term}>" for term in dcmi.subjects(RDF.type, RDF.Property)} == KNOWN
    for term, element in ELEMENT_OF.items():
        assert (
            URIRef(term[1:-1]),
            RDFS.subPropertyOf,
            URIRef("http://purl.org/dc/elements/1.1/" + element),
        ) in dcmi


def _without_graph_names(path):
    import pyoxigraph

    return "".join(f"{quad.triple} .\n" for quad in pyoxigraph.parse(path=path))


def test_a_path_in_one_cell_gives_a_category_level_each(tmp_path):
    mapping = """
        fields: {類: {property: dcterms:subject, level_separator: /, join: " > "}}
        dc: {subject: "{類}"}
        dacatalog: {categories: "內容主題:{類}"}
    """
    (item,) = lift(tmp_path, mapping, {"類": "藝術品/ /文獻: 甲"})
    assert item.dc == {"subject": ["藝術品 > 文獻: 甲"]}
    assert ask(item.graph(), "?i dalod:category ?x") == [("內容主題:藝術品:文獻： 甲",)]
    assert ask(item.graph(), "?i dcterms:subject/skos:broader/rdfs:label ?x") == [("藝術品",)]


def test_a_warning_on_a_made_field_names_the_sources_own(tmp_path):
    mapping = "id: n\nfields: {期間: {property: dcterms:created, value: '{起}~{迄}'}}\ndc: {title: '{n}'}"
    source = write_csv(tmp_path, "n起迄", ["1", "1950", "某日"], ["2", "1950", "1940"])
    unread, backwards = dalod.validate(source, write_mapping(tmp_path, mapping), shapes="basic").findings()
    assert "Correct 起 / 迄." in unread.message()
    assert "Correct 起 and 迄." in backwards.message()
