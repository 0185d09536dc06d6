"""Counting nodes with bitsets gives what counting them one by one gives."""

from array import array
from collections import Counter
from random import Random

import pytest

from dalod.store.search.bitsets import bits_of, members, nearest
from dalod.store.search.node_counts import NodeCounts

SIZE = 3000
DRAWS = {
    "a few even nodes": lambda random: random.randrange(1, 60),
    "a long tail": lambda random: int(random.paretovariate(0.4)),
    "hardly any shared": lambda random: random.randrange(1, 4 * SIZE),
}


@pytest.mark.parametrize("draw", DRAWS.values(), ids=DRAWS)
def test_the_commonest_nodes_are_those_of_a_plain_count(draw):
    random = Random(1)
    nodes = [
        list(dict.fromkeys(draw(random) % (1 << 60) for _ in range(random.randrange(4)))) for _ in range(SIZE)
    ]
    counts = NodeCounts([array("Q", each).tobytes() for each in nodes])
    for many in (0, 1, 20, 150, 700, 1900, 2100, SIZE):
        serials = sorted(random.sample(range(SIZE), many))
        plain = Counter(node for serial in serials for node in nodes[serial])
        assert counts.of(bits_of(serials, SIZE)) == plain
        for limit in (1, 10, 80):
            found = counts.commonest(bits_of(serials, SIZE), limit)
            assert found.items() <= plain.items()
            assert sorted(found.values(), reverse=True) == [count for _, count in plain.most_common(limit)]
            if many < SIZE * 2 / 3 or many == SIZE:
                assert found == dict(plain.most_common(limit))


def test_members_and_neighbours_of_a_bitset():
    serials = sorted({0, 63, 64, 127, 128, *Random(2).sample(range(SIZE), 200)})
    bits = bits_of(serials, SIZE)
    for skip in (0, 1, 77, len(serials), len(serials) + 1):
        assert list(members(bits, skip)) == serials[skip:]
    for serial in (0, 1, 64, 1500, serials[-1], SIZE + 5):
        lower, higher = (
            [each for each in serials if each < serial],
            [each for each in serials if each > serial],
        )
        assert nearest(bits, serial, 12) == lower[-12:] + higher[:12]
