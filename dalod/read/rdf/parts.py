"""Pack the descriptions of RDF subjects as bytes, which are cheap to send to a worker and to store.

A packed description is UTF-8 text. Each line starts with one digit for the kind of subject that it indicates.
Then come a predicate and its objects, as N-Triples terms between tabs. No object comes twice on a line, but a
predicate may have several lines. No term holds a tab or a line break, so nothing needs escaping.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial
from itertools import chain, groupby
from operator import itemgetter
from sys import intern
from typing import Any

from dalod.core.dublin_core import DC, DCTERMS
from dalod.core.item import ITEM, PRIVATE_PROPERTY, TYPE
from dalod.core.memo import Memo
from dalod.core.terms import Description, iri
from dalod.read.rdf.triples import Triples

OTHER, DESCRIBED, NODE, OURS = b"0123"
"""The kinds of subject, which decide what is an item. A subject has the highest kind of any of its lines.

`OURS` is a `dalod:Item`, `NODE` has a class that is never an item, `DESCRIBED` has a Dublin Core property,
and `OTHER` has none of these.
"""

DESCRIBING = DCTERMS | set(DC.values())
"""All Dublin Core properties, from both `dcterms:` and `dc:`."""

Part = tuple[bytes, int, int, bytes]
"""What one place in a file says about one subject: (subject, line number, kind, packed description)."""

_NEVER_ITEMS = (
    *("dalod:Level", "dalod:Entry", "dalod:Collection", "dalod:Mention", "skos:Concept", "owl:Ontology"),
    *("dcterms:Agent", "dcterms:Location", "dcterms:RightsStatement"),
)
_KIND_BY_CLASS = {iri(name).encode(): NODE for name in _NEVER_ITEMS} | {ITEM.encode(): OURS}
_KIND_BY_PREDICATE = {name.encode(): DESCRIBED for name in DESCRIBING}
# Two patterns are faster than one, because each starts with a fixed text.
_IRIS = re.compile(rb"\t(<[^>]*>)")
_BLANK_NODES = re.compile(rb"\t(_[^\t\n]*)")
_TYPE = TYPE.encode()
_PRIVATE = PRIVATE_PROPERTY.encode().rpartition(b"#")[2]
"""The end of `dalod:privateProperty`. A short text is found faster than the whole IRI."""
_CONTROLS = bytes(set(range(32)) - set(b"\t\n\r"))
_NONCHARACTERS = re.compile(rb"\xef\xbf[\xbe\xbf]")


def line_start(predicate: bytes, values: bytes) -> bytes:
    """Return the text that precedes `values` on their line. It depends on `values` only for `rdf:type`."""
    if predicate == _TYPE:
        kind = max([_KIND_BY_CLASS.get(value, OTHER) for value in values.split(b"\t")])
    else:
        kind = _KIND_BY_PREDICATE.get(predicate, OTHER)
    return b"%c%b\t" % (kind, predicate)


def parts_of(triples: Triples) -> Iterator[Part]:
    """Yield a `Part` for each run of consecutive triples that have the same subject."""
    starts = Memo[str, bytes](lambda predicate: line_start(predicate.encode(), b""))
    for subject, run in groupby(triples, itemgetter(0)):
        some = list(run)
        lines = [
            (line_start(_TYPE, value.encode()) if name == TYPE else starts[name]) + value.encode()
            for _, name, value, _ in some
        ]
        yield subject.encode(), some[0][3], max(lines)[0], b"\n".join(lines)


def linked_terms(packed: bytes) -> list[bytes]:
    """Return the objects that are IRIs or blank nodes, in some lines of packed descriptions."""
    return _IRIS.findall(packed) + _BLANK_NODES.findall(packed)


@lru_cache(maxsize=8)
def line_picker(predicates: frozenset[str]) -> Callable[[bytes], bytes]:
    """Return a function that reduces a packed description to the lines of `predicates`."""
    # Grouping the names by namespace more than doubles the pattern's speed.
    names: dict[str, list[str]] = {}
    for predicate in sorted(predicates):
        end = max(map(predicate.rfind, "/#")) + 1
        names.setdefault(re.escape(predicate[:end]), []).append(re.escape(predicate[end:]))
    choice = "|".join([f"{namespace}(?:{'|'.join(some)})" for namespace, some in names.items()])
    find = re.compile(f"\n.(?:{choice})\t.*".encode()).findall
    return lambda about: b"".join(find(b"\n" + about))[1:]


def without_repeats(parts: list[Part]) -> list[Part]:
    """Return `parts` without those that repeat an earlier part's subject and description.

    A file can describe a shared node again with every item.
    """
    first: dict[object, Part] = {}
    for number, part in enumerate(parts):
        subject, _, kind, about = part
        first.setdefault(number if kind == OURS else (subject, about), part)
    return list(first.values())


def renumbered(parts: list[Part], blank_prefix: str, numbers: list[int]) -> Iterator[Part]:
    """Yield `parts` with each numbered blank node, such as `_:f0g7`, given the number `numbers[7]`."""
    start = f"_:{blank_prefix}g".encode()
    replace = partial(
        re.compile(rb"\t%b([0-9]+)" % start).sub, lambda match: b"\t%b%d" % (start, numbers[int(match[1])])
    )
    for subject, line, kind, about in parts:
        yield replace(b"\t" + subject)[1:], line, kind, replace(about)


def private_properties(parts: list[Part]) -> set[str]:
    """Return the properties that any of `parts` lists under `dalod:privateProperty`."""
    marked = unpack([about for _, _, _, about in parts if _PRIVATE in about])
    return {name for about in marked for name in about.get(PRIVATE_PROPERTY, ())}


def has_forbidden(parts: list[Part]) -> bool:
    """Return whether any of `parts` has a character that XML forbids."""
    packed = b"".join([about for _, _, _, about in parts])
    return len(packed.translate(None, _CONTROLS)) < len(packed) or bool(_NONCHARACTERS.search(packed))


def unpack(packed: Iterable[bytes]) -> list[Description]:
    r"""Return the `Description` for each packed description. A line that recurs is unpacked only once.

    >>> unpack([b'0<a:p>\t"1"\t"2"\n0<a:q>\t<a:x>\n0<a:p>\t"1"\t"3"'])
    [{'<a:p>': ('"1"', '"2"', '"3"'), '<a:q>': ('<a:x>',)}]
    """
    lines = [about.split(b"\n") for about in packed]
    pairs: dict[bytes, Any] = dict.fromkeys(chain.from_iterable(lines))
    predicates: dict[str, str] = {}
    for line in pairs:
        start, _, values = line.decode().partition("\t")
        predicate = predicates.get(start) or predicates.setdefault(start, intern(start[1:]))
        pairs[line] = predicate, tuple(values.split("\t")) if "\t" in values else (values,)
    pair_of = pairs.__getitem__
    return [
        about if len(about := dict(map(pair_of, some))) == len(some) else _merged(map(pair_of, some))
        for some in lines
    ]


def _merged(pairs: Iterable[tuple[str, tuple[str, ...]]]) -> Description:
    """Return the description for some (predicate, objects) pairs, in which a predicate may repeat."""
    description: Description = {}
    several: dict[str, list[str]] = {}
    for predicate, values in pairs:
        if predicate not in description:
            description[predicate] = values
        elif predicate in several:
            several[predicate] += values
        else:
            several[predicate] = [*description[predicate], *values]
    for predicate, listed in several.items():
        description[predicate] = tuple(dict.fromkeys(listed))
    return description
