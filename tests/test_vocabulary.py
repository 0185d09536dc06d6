import re
from pathlib import Path

import pytest
from rdflib import DCTERMS, RDFS, Graph, URIRef

from dalod.bundled import bundled
from dalod.terms import PREFIXES

ROOT = Path(__file__).parents[1]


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
        *ROOT.glob("docs/*.md"),
    ]
    used = {
        name for path in files for name in re.findall(r"\b(dalod|cdwa):([A-Za-z]+)", path.read_text("utf-8"))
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
        number = vocabulary.value(term, URIRef(PREFIXES["dalod"] + "cdwaCategory"))
        assert 1 <= int(number.split(".")[0]) <= 27
        assert all(
            parent in DCTERMS or parent in terms for parent in vocabulary.objects(term, RDFS.subPropertyOf)
        )
