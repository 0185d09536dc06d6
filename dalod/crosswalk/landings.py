"""Find where each output format puts each field's value, by writing made-up trial records in it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import IntEnum
from typing import Literal, NamedTuple

from dalod.core.field_names import fold
from dalod.crosswalk.documents import Document, Steps, documents, leaves, short_path
from dalod.crosswalk.fields import FieldRow
from dalod.crosswalk.probes import COLLECTION, MARK, Probe, Trial, simple_rules
from dalod.crosswalk.sample import Sample
from dalod.mapping.field import Field
from dalod.mapping.rule import Rule
from dalod.mapping.spec import Mapping
from dalod.write.formats import OUTPUT_FORMATS, OutputFormat

FORMATS = tuple(each for each in OUTPUT_FORMATS.values() if not each.is_rdf)
"""The output formats that may leave a published field out, which are all but the RDF formats."""


class When(IntEnum):
    """How often a format writes a field's value at some path. A greater member means fewer records."""

    ALWAYS = 0
    CONDITIONAL = 1
    """The value is written only if a rule's condition is met, or if its earlier alternatives give nothing."""
    STAND_IN = 2
    """The value is written only if the fields that the format prefers for the same path are empty."""


Places = dict[str, When]
"""The paths at which one format writes a field's value, each with a `When` that says for which records."""
PlacesByFormat = defaultdict[tuple[str, str], Places]
"""The output paths of several fields or probes, keyed by (field's or probe's name, format's name)."""


class LandingRow(NamedTuple):
    """A field's row in the crosswalk report's tables of formats."""

    name: str
    status: Literal["published", "private", "condition", "unpublished"]
    """How the mapping treats the field. `condition` means that the field only decides which rule applies."""
    places: dict[str, Places]
    """The paths at which each format writes the field, by the format's name.

    A format that leaves out a published field has an empty dict.
    """
    sources: tuple[str, ...] = ()
    """The names of the source fields that a computed field is made from, or () for a source field."""


class Losses(NamedTuple):
    """The names of a mapping's published source fields, grouped by whether one format writes them."""

    format: OutputFormat
    kept: list[str]
    sometimes: list[str]
    """The fields that the format writes only under a condition, or where other fields are empty."""
    lost: list[str]


def landing_rows(mapping: Mapping, sample: Sample, fields: Iterable[FieldRow]) -> list[LandingRow]:
    """Return the rows of the crosswalk report's tables that show where each format puts each field.

    The source's `fields` come first, followed by the computed fields that have an RDF property.
    """
    found, published = _places_of_fields(mapping, _address_fields(mapping, sample))
    used: list[Rule | Field] = [*mapping.published_rules, *(mapping.fields[name] for name in published)]
    tested = set(mapping.sources_of(name for each in used for name in each.read))
    own_names = {fold(name): name for name in mapping.source_fields}

    def row(shown: str, name: str, is_private: bool, sources: tuple[str, ...] = ()) -> LandingRow:
        if is_private:
            return LandingRow(shown, "private", {}, sources)
        if name not in published:
            return LandingRow(shown, "condition" if name in tested else "unpublished", {}, sources)
        places = {each.name: _without_needless_stand_ins(found[name, each.name]) for each in FORMATS}
        return LandingRow(shown, "published", places, sources)

    rows = [row(each.name, own_names.get(fold(each.name), ""), each.status == "private") for each in fields]
    made = (each for each in mapping.fields.values() if each.sources and each.predicates)
    return rows + [row(each.name, each.name, each.private, each.sources) for each in made]


def losses(rows: Iterable[LandingRow]) -> list[Losses]:
    """Return, for each format, the published source fields in `rows` that it keeps and that it loses."""
    found = [Losses(each, [], [], []) for each in FORMATS]
    for row in rows:
        for each in found if row.status == "published" and not row.sources else ():
            when = min(row.places[each.format.name].values(), default=None)
            names = each.lost if when is None else each.kept if when is When.ALWAYS else each.sometimes
            names.append(row.name)
    return found


def branches(places: Places) -> dict[str, Places]:
    """Group paths by their first step, so that a table's cell need not repeat that step.

    >>> {first: list(rest) for first, rest in branches(dict.fromkeys(["a/b", "a/c", "d/e"], When.ALWAYS)).items()}
    {'a': ['b', 'c'], 'd/e': ['']}
    """
    firsts = Counter(path.partition("/")[0] for path in places)
    found: dict[str, Places] = {}
    for path, when in places.items():
        first, _, rest = path.partition("/")
        first, rest = (first, rest) if firsts[first] > 1 else (path, "")
        found.setdefault(first, {})[rest] = when
    return found


def _without_needless_stand_ins(places: Places) -> Places:
    """Return a field's paths, without the `STAND_IN` paths if the field has an `ALWAYS` path."""
    if When.ALWAYS not in places.values():
        return places
    return {path: when for path, when in places.items() if when is not When.STAND_IN}


def _address_fields(mapping: Mapping, sample: Sample) -> set[str]:
    """Return the names of the fields that hold a web address in an example record."""
    return {
        name
        for example in sample.examples
        for name in mapping.fields
        if any(text.startswith(("http://", "https://")) for text in example.kept_values(name))
    }


def _places_of_fields(mapping: Mapping, addresses: set[str]) -> tuple[PlacesByFormat, set[str]]:
    """Return the output paths of each field in each format, and the names of the published fields.

    `addresses` names the fields that are known to contain web addresses.
    """
    trial = widest = Trial(mapping, addresses, conditional=False)
    of_probes: PlacesByFormat = defaultdict(dict)
    _try_together(trial, list(trial.probes.values()), When.ALWAYS, of_probes)
    certain = list(simple_rules(mapping.published_rules, False))
    others = [rule for rule in simple_rules(mapping.published_rules, True) if rule not in certain]
    if names := {name for rule in others for name in rule.shown}:
        widest = Trial(mapping, addresses, conditional=True)
        probes = [probe for probe in widest.probes.values() if probe.fields[0] in names]
        _try_together(widest, probes, When.CONDITIONAL, of_probes)
    _try_alone(widest, of_probes)

    found: PlacesByFormat = defaultdict(dict)
    published = set()
    for probe in widest.probes.values():
        *whole, last = probe.fields
        for name, least in (*((each, When.ALWAYS) for each in whole), *_with_inputs(mapping, last)):
            published.add(name)
            for format in FORMATS:
                for path, when in of_probes[probe.name, format.name].items():
                    _note(found[name, format.name], [path], max(when, least))
    return found, published


def _with_inputs(mapping: Mapping, name: str, when: When = When.ALWAYS) -> Iterator[tuple[str, When]]:
    """Yield `(field name, When)` for the field `name`, and for each field that it is computed from.

    The field `name` gets `when`. An input field gets `CONDITIONAL` if its value is used only in some records.
    """
    yield name, when
    field = mapping.fields[name]
    for each in field.shown:
        yield from _with_inputs(mapping, each, when if _always_shows(field, each) else When.CONDITIONAL)


def _always_shows(field: Field, name: str) -> bool:
    """Return whether every value of the field `name` becomes part of the computed `field`."""
    if field.otherwise is not None and not field.otherwise:
        return False
    return not field.value or any(name in rule.shown for rule in simple_rules(field.value, False))


def _try_together(trial: Trial, probes: Sequence[Probe], when: When, found: PlacesByFormat) -> None:
    """Fill every field of a trial record, and add to `found` the paths where each format writes `probes`.

    Each path is recorded with `when`.
    """
    full = {name: probe.text for name, probe in trial.probes.items()}
    typed = [probe for probe in probes if probe.other]
    graphs = trial.graphs([full, *(full | {probe.name: probe.other} for probe in typed)])
    for format in FORMATS:
        first, *changed = documents(format.name, graphs)
        texts = list(leaves(first))
        marked = _marked(texts)
        for probe in probes:
            if not probe.other:
                _note(found[probe.name, format.name], _paths(marked[_mark(probe)], graphs.items[0]), when)
        for probe, document, term in zip(typed, changed, graphs.items[1:], strict=True):
            if document != first:
                _note(found[probe.name, format.name], _paths(_new_texts(texts, document), term), when)


def _try_alone(trial: Trial, found: PlacesByFormat) -> None:
    """Retry each probe that some format left out, in a trial record without the unrelated fields.

    The paths at which the format then writes the probe are added to `found` as `STAND_IN`.
    """
    records, owners = [], []
    for probe in trial.probes.values():
        if not all(found[probe.name, format.name] for format in FORMATS):
            needed = {name: trial.probes[name].text for name in probe.needs}
            for text in filter(None, (probe.text, probe.other)):
                records.append(needed | {probe.name: text})
                owners.append(probe)
    if not records:
        return
    everything = trial.graphs(records)
    for format in FORMATS:
        lacking = [not found[probe.name, format.name] for probe in owners]
        if not any(lacking):
            continue
        graphs = everything.only(lacking)
        written = zip(documents(format.name, graphs), graphs.items, strict=True)
        for probe in dict.fromkeys(probe for probe, lacks in zip(owners, lacking, strict=True) if lacks):
            document, term = next(written)
            texts = []
            if probe.other:
                changed, term = next(written)
                texts = _new_texts(leaves(document), changed) if changed != document else []
            elif _mark(probe).encode() in b"".join(document.values()):
                texts = _marked(leaves(document))[_mark(probe)]
            _note(found[probe.name, format.name], _paths(texts, term), When.STAND_IN)


def _mark(probe: Probe) -> str:
    """Return the marker word, such as `zq7qz`, in a probe's text."""
    return str(MARK.findall(probe.text)[0])


def _marked(texts: Iterable[tuple[Steps, str]]) -> defaultdict[str, list[tuple[Steps, str]]]:
    """Group a document's `(steps, text)` pairs by each marker word, such as `zq7qz`, in the text."""
    found = defaultdict(list)
    for steps, text in texts:
        for mark in MARK.findall(text):
            found[mark].append((steps, text))
    return found


def _new_texts(before: Iterable[tuple[Steps, str]], after: Document) -> list[tuple[Steps, str]]:
    """Return the `(steps, text)` pairs of the document `after` that are not among the pairs `before`."""
    known = set(before)
    return [pair for pair in leaves(after) if pair not in known]


def _paths(texts: Sequence[tuple[Steps, str]], term: str) -> list[str]:
    """Return the short path of each `(steps, text)` pair in which a probe's value was found.

    `term` is the trial record's IRI, in angle brackets. A text that is an IRI generated for the record or its
    nodes is skipped. If no other text remains, return the path of the first text that is the record's IRI.
    """
    own = term[1:-1]

    def is_made(text: str) -> bool:
        return text.startswith(own) or (text.startswith(COLLECTION) and "/item/" not in text)

    found = [steps for steps, text in texts if not is_made(text)]
    return list(map(short_path, found or [steps for steps, text in texts if text == own][:1]))


def _note(places: Places, paths: Iterable[str], when: When) -> None:
    """Add `paths` to `places`. A path that is there already keeps whichever `When` covers more records."""
    for path in paths:
        places[path] = min(when, places.get(path, when))
