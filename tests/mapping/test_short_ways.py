"""Lifting has short ways for whole columns and for plain fields. They must give what the general way gives."""

import random

import pytest

from dalod.core.graphs import union
from dalod.core.memo import Memo
from dalod.mapping.lift.lifter import Lifter
from dalod.mapping.lift.repetitions import paired
from dalod.mapping.load import load_mapping
from tests.records import write_mapping

MAPPING = """
fields:
  title: {property: dcterms:title, OPTION}
  note: {property: dcterms:description, language: zh, OPTION}
  topic: {property: dcterms:subject, OPTION}
  names: {property: dcterms:subject, type: agent, split: [" ", ";"], OPTION}
  when: {property: dcterms:created, OPTION}
  top: {OPTION}
  middle: {OPTION}
  bottom: {OPTION}
  path: {property: dcterms:isPartOf, levels: [top, middle, bottom]}
dc:
  title: "{title}"
  description: "{note}"
  subject: ["主題：{topic}", {value: "人名：{names}", join: " "}, "其他：{note}"]
  creator: ["{title}", "{topic}"]
  contributor: ["{names}", "{top}"]
  rights: [典藏單位：本館, "限制：{top}"]
  date: "{when}"
  relation: "{path}"
"""
NAMES = ("title", "note", "topic", "names", "when", "top", "middle", "bottom")
TEXTS = [
    "",
    " ",
    "不詳",
    "-- g",
    "甲",
    " 甲\u3000",
    "乙 丙",
    "丙;;丙 不詳",
    'a "b"\\',
    "x\ny",
    "e\u0301",
    "1950",
]


def cell(chance, style):
    """Return a random cell of a column whose values are all the same, recur, never recur, or are untidy."""
    if style == "same":
        return "".join(["甲", "乙"])
    if style == "distinct":
        return f"{chance.randrange(1000, 2000)}-{chance.randrange(1, 13):02}-{chance.randrange(1, 32):02}"
    if style == "untidy" and chance.random() < 0.4:
        return tuple(
            (chance.choice([*TEXTS, "a\x02b"]), (index,), "") for index in range(chance.randrange(1, 4))
        )
    return chance.choice(TEXTS)


@pytest.fixture(scope="module")
def lifters(tmp_path_factory):
    """Return two lifters for one mapping. The second has a `replace` that never applies, but bars short ways."""
    folder = tmp_path_factory.mktemp("mappings")
    texts = (MAPPING.replace("OPTION", option) for option in ("", "replace: {never: met}"))
    return [Lifter(load_mapping(write_mapping(folder, text)), "https://example.org/c") for text in texts]


@pytest.mark.parametrize("seed", range(12))
def test_a_batch_gives_what_each_record_gives_alone_by_the_general_way(lifters, seed):
    short, general = lifters
    chance = random.Random(seed)
    styles = chance.choices(["same", "recurring", "distinct", "untidy"], [1, 3, 3, 1], k=len(NAMES))
    records = [[cell(chance, style) for style in styles] for _ in range(60)]
    terms = [f"<urn:item:{number}>" for number in range(len(records))]
    batch = short.lift(terms, {}, {}, [NAMES] * len(records), records)
    nodes = {}
    for row, (term, record) in enumerate(zip(terms, records, strict=True)):
        alone = general.lift([term], {}, {}, [NAMES], [record]).one(0)
        assert batch.one(row)[:3] == alone[:3]
        nodes |= {node: about for node, about in alone.public.items() if node != term}
    tables = (table for column in batch.public.nodes for table in column.tables())
    assert {node: about for table in tables for graph in table.each for node, about in graph.items()} == nodes


def test_a_column_that_never_repeats_is_mostly_not_cached():
    cache, distinct, recurring = Memo(str), list(range(500)), [500 + number % 20 for number in range(500)]
    assert cache.each(distinct) == list(map(str, distinct))
    assert len(cache) < 50
    assert cache.each(recurring) == list(map(str, recurring))
    assert cache.keys() >= set(recurring)


def test_a_union_keeps_the_first_of_equal_values():
    assert union([[("a", "b"), ()], [("c", "a"), ("a",)], [("b",), ("d",)]]) == [("a", "b", "c"), ("a", "d")]


def test_only_the_innermost_repetitions_are_paired():
    cells = ["all", (("a", (0,)), ("b", (1,)), ("c", (2,))), (("x", (0, 0)), ("y", (0, 1)), ("z", (2, 0, 0)))]
    assert paired(cells) == [
        (["all", "a", "x"], (0, 0)),
        (["all", "a", "y"], (0, 1)),
        (["all", "b", ""], (1,)),
        (["all", "c", "z"], (2, 0, 0)),
    ]
