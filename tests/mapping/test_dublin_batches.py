"""A Dublin Core record gets the same graph in a batch of mixed records as it gets alone."""

import random

from dalod.mapping.without_mapping import DublinLifter

NAMES = ["DigiArchiveID", "title", "dcterms:alternative", "creator", "publisher", "date", "dcterms:created"]
TEXTS = ["1932", "不詳", "-1952", "材質：紙", "作者：林\n別名：王", " b ", "a\x01", "2020-01-05T10:00:00Z"]


def test_a_record_is_lifted_alike_alone_and_in_a_batch():
    draw = random.Random(0)

    def cell(number):
        several = tuple((draw.choice(TEXTS), (index,), draw.choice(["", "en_US"])) for index in range(2))
        return draw.choice([draw.choice(TEXTS), several]) if number % 2 else f"text {number}"

    layouts = [tuple(draw.sample(NAMES, draw.randint(1, len(NAMES)))) for _ in range(6)]
    names = [layouts[number % 6] for number in range(120)]
    cells = [[cell(number) for _ in layout] for number, layout in enumerate(names)]
    terms = [f"<urn:item:{number}>" for number in range(120)]
    batch = DublinLifter("urn:c").lift(terms, {}, {}, names, cells)
    for row, term in enumerate(terms):
        alone = DublinLifter("urn:c").lift([term], {}, {}, [names[row]], [cells[row]])
        assert batch.one(row) == alone.one(0)
