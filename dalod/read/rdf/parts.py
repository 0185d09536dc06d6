"""Pack the descriptions of RDF subjects as bytes, which are cheap to send to a worker and to store.

A packed description is UTF-8 text. Each line has a predicate and then its objects, as N-Triples terms between
tabs. A predicate may have several lines. No term holds a tab or a line break, so nothing needs escaping.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby
from operator import itemgetter
from sys import intern

from dalod.core.dublin_core import DC, DCTERMS
from dalod.core.item import ITEM, PRIVATE_PROPERTY, TYPE
from dalod.core.terms import Description, iri
from dalod.read.rdf.triples import Triples

OTHER, DESCRIBED, NODE, OURS = range(4)
"""The kinds of subject, which decide what is an item. A subject has the highest kind of any of its lines.

`OURS` is a `dalod:Item`, `NODE` has a class that is never an item, `DESCRIBED` has a Dublin Core property,
and `OTHER` has none of these.
"""

DESCRIBING = DCTERMS | set(DC.values())
"""All Dublin Core properties, from both `dcterms:` and `dc:`."""

LINKS = re.compile(rb"\t([<_][^\t\n]*)")
"""A pattern that finds the objects of a packed description that are IRIs or blank nodes."""

Part = tuple[bytes, int, int, bytes]
"""What one place in a file says about one subject: (subject, line number, kind, packed description)."""

_NEVER_ITEMS = (
    *("dalod:Level", "dalod:Entry", "dalod:Collection", "dalod:Mention", "skos:Concept", "owl:Ontology"),
    *("dcterms:Agent", "dcterms:Location", "dcterms:RightsStatement"),
)
_KIND_BY_CLASS = {iri(name).encode(): NODE for name in _NEVER_ITEMS} | {ITEM.encode(): OURS}
_KIND_BY_PREDICATE = {name.encode(): DESCRIBED for name in DESCRIBING}
_TYPE = TYPE.encode()
_PRIVATE = PRIVATE_PROPERTY.encode()


def kind_of(line: bytes) -> int:
    """Return the kind of subject, such as `DESCRIBED`, that one line of a packed description indicates."""
    predicate, _, values = line.partition(b"\t")
    if predicate == _TYPE:
        return max([_KIND_BY_CLASS.get(value, OTHER) for value in values.split(b"\t")])
    return _KIND_BY_PREDICATE.get(predicate, OTHER)


def parts_of(triples: Triples) -> Iterator[Part]:
    """Yield a `Part` for each run of consecutive triples that have the same subject."""
    for subject, run in groupby(triples, itemgetter(0)):
        some = list(run)
        lines = [f"{predicate}\t{value}".encode() for _, predicate, value, _ in some]
        yield subject.encode(), some[0][3], max(map(kind_of, lines)), b"\n".join(lines)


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
    marked = (unpack(about) for _, _, _, about in parts if _PRIVATE in about)
    return {name for about in marked for name in about.get(PRIVATE_PROPERTY, ())}


def split_line(line: bytes) -> tuple[str, tuple[str, ...]]:
    """Return the predicate and the distinct objects in one line of a packed description."""
    predicate, _, values = line.decode().partition("\t")
    return intern(predicate), tuple(dict.fromkeys(values.split("\t"))) if "\t" in values else (values,)


def unpack(about: bytes, split: Callable[[bytes], tuple[str, tuple[str, ...]]] = split_line) -> Description:
    r"""Turn a packed description into a `Description`. `split` can be a cached version of `split_line`.

    >>> unpack(b'<a:p>\t"1"\t"2"\n<a:q>\t<a:x>\n<a:p>\t"1"\t"3"')
    {'<a:p>': ('"1"', '"2"', '"3"'), '<a:q>': ('<a:x>',)}
    """
    pairs = list(map(split, about.split(b"\n")))
    description = dict(pairs)
    if len(description) < len(pairs):
        description = {}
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
