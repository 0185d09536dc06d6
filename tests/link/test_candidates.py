import pytest

from dalod.authority.candidates import LIKELY, CandidateFinder
from dalod.authority.entries import Authority, Entry

ENTRIES = [
    Entry("turner", "Turner, Joseph Mallord William", born="1775", died="1851"),
    Entry("reynolds", "Reynolds, Sir Joshua", born="1723-07-16", died="1792"),
    Entry("gogh", "Vincent van Gogh"),
    Entry("dali", "Dalí, Salvador"),
    Entry("smith1", "Smith, John", born="1652"),
    Entry("smith2", "Smith, John", born="1952"),
    Entry("elder", "Pieter Bruegel the Elder"),
    Entry("younger", "Pieter Bruegel the Younger"),
    Entry("tang", "唐寅", ("伯虎",)),
    Entry("wang", "王翬", born="1632"),
    Entry("zhang", "張大千", labels=(("en", "Chang Dai-chien"),)),
    Entry("fu", "傅抱石"),
]


@pytest.fixture(scope="module")
def finder():
    return CandidateFinder(Authority("people", "agent", {entry.id: entry for entry in ENTRIES}))


@pytest.mark.parametrize(
    ("value", "id"),
    [
        ("J.M.W. Turner", "turner"),
        ("Turner, J. M. W., RA", "turner"),
        ("Joshua Reynolds (British, 1723–1792)", "reynolds"),
        ("Sir Joshua Reynols", "reynolds"),
        ("Gogh, Vincent van", "gogh"),
        ("van Gogh, Vincent", "gogh"),
        ("SALVADOR DALI", "dali"),
        ("John Smith, b. 1952", "smith2"),
        ("Bruegel, Pieter, the younger", "younger"),
        ("明 唐寅", "tang"),
        ("明唐寅", "tang"),
        ("〔清〕王翚", "wang"),
        ("清代王翬繪", "wang"),
        ("王翬（字石谷）", "wang"),
        ("王翬字石谷", "wang"),
        ("張大千先生", "zhang"),
        ("Dai-chien Chang", "zhang"),
    ],
)
def test_another_form_of_a_name_is_the_only_likely_candidate(finder, value, id):
    assert [each.id for each in finder.find(value) if each.score >= LIKELY] == [id]


@pytest.mark.parametrize(
    ("value", "id"),
    [
        ("attributed to Joshua Reynolds", "reynolds"),
        ("Reynolds, Joshua (after)", "reynolds"),
        ("Joshua Reynolds (1901-1980)", "reynolds"),
        ("Joshua Reynolds, born 1850", "reynolds"),
        ("Turner", "turner"),
        ("傳唐寅", "tang"),
        ("唐寅（傳）", "tang"),
        ("清 仿王翬", "wang"),
        ("唐寅款", "tang"),
        ("張太千", "zhang"),
        ("傳抱石", "fu"),
    ],
)
def test_a_doubtful_value_gets_its_candidate_with_a_low_score(finder, value, id):
    best = finder.find(value)[0]
    assert (best.id, best.score < LIKELY) == (id, True)


@pytest.mark.parametrize("value", ["", "?", "(1900)", ", ,", "Sir", "清", "Barbara Hepworth", "齊白石" * 500])
def test_an_unrelated_value_has_no_candidate(finder, value):
    assert finder.find(value) == []


def test_a_place_is_described_by_its_parent():
    entries = {"1": Entry("1", "新北市"), "2": Entry("2", "板橋區", parent="1")}
    (found,) = CandidateFinder(Authority("places", "place", entries)).find("板橋")
    assert (found.name, found.description) == ("板橋區", "新北市")


def test_a_name_is_found_among_thousands_with_the_same_surname():
    entries = {str(n): Entry(str(n), f"Smith, Anna{n:x}x") for n in range(2500)} | {
        "z": Entry("z", "Smith, Zoe")
    }
    assert CandidateFinder(Authority("people", "agent", entries)).find("Z. Smith", 1)[0].id == "z"
