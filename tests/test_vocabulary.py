import re
from pathlib import Path

import pytest
from rdflib import DC, DCTERMS, RDF, RDFS, SKOS, Graph, Namespace, URIRef

from dalod.core.bundled import bundled
from dalod.core.dublin_core import ELEMENTS
from dalod.core.field_names import fold
from dalod.core.terms import PREFIXES

ROOT = Path(__file__).parents[1]
CDWA, DALOD = Namespace(PREFIXES["cdwa"]), Namespace(PREFIXES["dalod"])


@pytest.fixture(scope="module")
def vocabulary():
    graph = Graph()
    for path in bundled("vocab").values():
        graph.parse(path)
    return graph


def test_every_term_in_use_is_defined_in_both_languages(vocabulary):
    files = [
        *ROOT.glob("dalod/**/*.py"),
        *ROOT.glob("mappings/**/*.yaml"),
        *ROOT.glob("shapes/*"),
        *ROOT.glob("vocab/*"),
        *ROOT.glob("docs/**/*.md"),
    ]
    used = {
        name
        for path in files
        for name in re.findall(r"(?<!urn:)\b(dalod|cdwa):([A-Za-z]++)(?!{)", path.read_text("utf-8"))
    }
    assert len(used) > 50
    for prefix, name in used:
        for predicate in (RDFS.label, RDFS.comment):
            languages = {
                text.language for text in vocabulary.objects(URIRef(PREFIXES[prefix] + name), predicate)
            }
            assert languages == {"en", "zh-Hant"}, f"{prefix}:{name}"


def test_a_cdwa_term_states_its_category_and_a_real_parent(vocabulary):
    terms = {term for term in vocabulary.subjects() if re.fullmatch(re.escape(PREFIXES["cdwa"]) + ".+", term)}
    for term in terms:
        number = vocabulary.value(term, DALOD.cdwaCategory)
        assert 1 <= int(number.split(".")[0]) <= 27
        assert all(
            parent in DCTERMS or parent in terms for parent in vocabulary.objects(term, RDFS.subPropertyOf)
        )


def test_cdwa_has_the_reports_categories_and_subcategories(vocabulary, shared):
    report = (shared / "spec/nmh-papercuts-2005.txt").read_text("utf-8")
    names = re.findall(r"^(\d+)\. (\D+?) ?\((.+)\)\t", report.split("【表一、")[2], re.MULTILINE)[:27]
    assert {
        str(vocabulary.value(category, DALOD.cdwaCategory)): {
            fold(label) for label in vocabulary.objects(category, RDFS.label)
        }
        for category in vocabulary.subjects(SKOS.topConceptOf, URIRef(CDWA))
    } == {number: {fold(english), fold(chinese)} for number, english, chinese in names}
    used = set(re.findall(r"^(\d+(?:\.\d+)+)\t", report, re.MULTILINE))
    properties = vocabulary.subjects(RDF.type, RDF.Property)
    assert len(used) > 50
    assert used <= {str(vocabulary.value(term, DALOD.cdwaCategory)) for term in properties}


def test_only_the_five_categories_of_the_report_are_extended(vocabulary):
    numbers = (vocabulary.value(term, DALOD.cdwaCategory) for term in vocabulary.subjects(DALOD.extendsCdwa))
    assert {number.split(".")[0] for number in numbers} == {"15", "20", "22", "23", "26"}


def test_the_elements_have_the_names_of_the_2010_appendix(vocabulary, shared):
    rows = (shared / "spec/taiwan-historica-2010.txt").read_text("utf-8").strip().splitlines()[-15:]
    assert [
        [str(vocabulary.value(DC[element], name)) for name in (DALOD.cnsName, DALOD.catalogueName)]
        for element in ELEMENTS
    ] == [row.split() for row in rows]


def test_no_spelling_names_two_codes_of_a_list(vocabulary):
    for scheme in vocabulary.subjects(DALOD.open):
        spellings = [
            spelling
            for code in vocabulary.subjects(SKOS.inScheme, scheme)
            for spelling in set(
                map(fold, vocabulary.objects(code, SKOS.prefLabel | SKOS.altLabel | SKOS.notation))
            )
        ]
        assert len(spellings) == len(set(spellings)) > 1
