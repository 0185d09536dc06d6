"""A whole batch's quick search for failures, against the check of each record alone."""

from random import Random

import pytest

from dalod.core.graphs import Graphs
from dalod.core.item import ITEM, TYPE
from dalod.core.terms import iri, literal
from dalod.shacl.compiler import Compiler
from dalod.shacl.load import load_shapes
from dalod.shacl.validator import Validator
from tests.shacl.helpers import on_items

A, B = "<http://example.org/ns#a>", "<http://example.org/ns#b>"
EITHER = "sh:path [ sh:alternativePath ( ex:a ex:b ) ]"
PLAIN = ['"x"', '"y"@en', '"xy"', '" "']
ODD = [*PLAIN, literal('"x"\n'), "<urn:x>", "_:x"]
INTEGERS = [literal(text, "^^" + iri("xsd:integer")) for text in ("9", "10", "-3", "+010")]
NUMBERS = [*INTEGERS, literal("9.5", "^^" + iri("xsd:decimal"))]
TEXT_RULES = [
    f"sh:property [ {EITHER} ; sh:minCount 1 ]",
    f"sh:property [ {EITHER} ; sh:minCount 3 ]",
    f"sh:property [ {EITHER} ; sh:maxCount 2 ]",
    f'sh:property [ {EITHER} ; sh:pattern "^x" ]',
    f'sh:property [ {EITHER} ; sh:qualifiedValueShape [ sh:pattern "y$" ] ; sh:qualifiedMinCount 1 ]',
    f'sh:property [ {EITHER} ; sh:not [ sh:and ( [ sh:pattern "x" ] [ sh:minLength 2 ] ) ] ]',
    'sh:or ( [ sh:path ex:a ; sh:pattern "x" ] [ sh:path ex:b ; sh:minCount 2 ] )',
]
ORDER_RULES = [f"sh:property [ sh:path ex:a ; sh:{name} ex:b ]" for name in ("lessThan", "lessThanOrEquals")]


@pytest.mark.parametrize(
    ("rule", "pools"),
    [*((rule, (PLAIN, ODD)) for rule in TEXT_RULES), *((rule, (INTEGERS, NUMBERS)) for rule in ORDER_RULES)],
)
def test_a_batch_gives_each_record_the_results_of_its_own_check(tmp_path, rule, pools):
    shapes, random = load_shapes([str(on_items(tmp_path, rule))]), Random(1)
    (shape,) = shapes.all_targeted()
    check = Compiler(shapes).compile(shape).check
    for pool in pools:
        graphs = [
            {
                f"<urn:item:{number}>": {TYPE: (ITEM,)}
                | {name: tuple(random.sample(pool, random.randrange(3))) for name in (A, B)}
            }
            for number in range(60)
        ]
        expected = [sorted(check(graph, next(iter(graph)))) for graph in graphs]
        assert list(map(sorted, Validator(shapes, [shape]).validate(Graphs.of(graphs)))) == expected
        assert any(expected)
        assert not all(expected)
