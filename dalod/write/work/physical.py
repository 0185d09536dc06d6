"""Read a work's sizes, materials and techniques."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from dalod.core.dublin_core import dcmi_type
from dalod.core.languages import Language
from dalod.mapping.sizes import read_measurements
from dalod.write.work.batch import WorkBatch, by_distinct, concatenated
from dalod.write.work.display_text import joined, texts, unlabelled
from dalod.write.work.model import Size, Value, Values
from dalod.write.work.nodes import NodeReader

_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]+)?")
_NEEDS_NO_UNIT = re.compile(r"(?:[^0-9]|(?:m|in|ft)\^?[23]|[0-9]:[0-9]{2}:[0-9]{2})$")
"""Matches the end of a measurement text to which no unit must be added, such as `20 m2` or `00:18:40`."""
_MEDIA_TYPE = re.compile(r"(?:application|audio|font|image|model|text|video)/\S+", re.IGNORECASE)
_FACTOR = re.compile(r"(?:(.*) )?([0-9]{1,2})", re.DOTALL)
"""Matches a dimension name such as `frame 2`, which means the second number of `frame: 12 x 15 mm`."""
_KINDS = re.compile(
    r"(?:(?P<height>[高縱]度?|縱長|\bheight|\bh)|(?P<width>[寬橫]度?|橫長|\bwidth|\bw)|(?P<depth>深度?|\bdepth)"
    r"|(?P<length>(?<!周)長度?|\blength)|(?P<diameter>(?<!半)徑長?|\bdiameter|\bdiam)"
    r"|(?P<thickness>厚度?|\bthickness)|(?P<weight>重量?|\bweight))\.?$",
    re.IGNORECASE,
)
"""Matches the end of a dimension's name, in the group that is named after the `Size.kind`."""


def read_form(batch: WorkBatch, languages: Sequence[Language]) -> dict[str, Sequence[Any]]:
    """Return the columns about sizes, materials and formats. `languages` is for the joining punctuation."""
    described = batch.values("cdwa:materialsDescription", like="format")
    named, media = (batch.values(name, like="format") for name in ("cdwa:material", "dcterms:medium"))
    materials = by_distinct(_materials, named, media, described)
    techniques = batch.values("cdwa:technique")
    formats = by_distinct(_formats, batch.shown("format"), concatenated(described, named, media))
    extents = batch.values("cdwa:measurement", "dcterms:extent", like="format")
    measured = by_distinct(_measured, batch.readers, extents)
    sizes, size_text = zip(*by_distinct(_sizes, measured, formats, languages), strict=True)
    listed = concatenated(materials, techniques)
    return {
        "sizes": sizes,
        "size_text": size_text,
        "materials": materials,
        "techniques": techniques,
        "materials_text": by_distinct(
            _materials_text, described, listed, formats, batch.values("dcterms:extent"), languages
        ),
        "media_types": by_distinct(
            _media_types, concatenated(batch.values("dcterms:format"), batch.shown("format"))
        ),
    }


def _materials(named: Values, media: Values, described: Values) -> Values:
    """Return the materials `named`, and the `media` whose text is in neither `named` nor `described`."""
    said = texts(named + described)
    return named + tuple(value for value in media if value.text not in said)


def _materials_text(
    described: Values, listed: Values, formats: tuple[str, ...], extents: Values, language: Language
) -> str:
    """Return the display text of a work's materials and techniques.

    It joins the statements `described`, or else the terms `listed`, or else the `dc:format` texts `formats`
    that have no number and are not among `extents`.
    """
    others = (text for text in formats if not _NUMBER.search(text) and unlabelled(text) not in texts(extents))
    return joined(texts(described or listed) or others, language)


def _media_types(formats: Values) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(_MEDIA_TYPE.fullmatch, map(unlabelled, texts(formats)))))


def _formats(shown: Values, materials: Values) -> tuple[str, ...]:
    """Return the `dc:format` texts in `shown`, except media types, DCMI types and the known `materials`.

    The remaining texts describe the original object, for example its size.
    """
    known = texts(materials)
    return tuple(
        value.text
        for value in shown
        if not ((bare := unlabelled(value.text)) in known or _MEDIA_TYPE.fullmatch(bare) or dcmi_type(bare))
    )


def _measured(reader: NodeReader, extents: Values) -> tuple[tuple[str, str, str, str], ...]:
    """Return the text, dimension, number and unit of each of `extents`. The last three may be ''."""
    return tuple([_measurement(value, reader.facts(value.term)) for value in extents])


def _measurement(value: Value, facts: dict[str, Values]) -> tuple[str, str, str, str]:
    names = ("cdwa:dimensionType", "cdwa:dimensionValue", "cdwa:dimensionUnit")
    dimension, number, unit = (facts[name][0].text if name in facts else "" for name in names)
    return value.text, dimension, number, unit


def _sizes(
    measured: tuple[tuple[str, str, str, str], ...], formats: tuple[str, ...], language: Language
) -> tuple[tuple[Size, ...], str]:
    """Return a work's sizes, in the order in which `formats` state them, and their display text."""
    statements = [text for text in formats if _NUMBER.search(text)]
    sizes = [Size(text, number, unit, dimension) for text, dimension, number, unit in measured if number]
    words = [text for text, _, number, _ in measured if not number]
    stated = {text: _numbers(text, sizes) for text in statements}
    numbers = [number for text in statements for number in stated[text]]

    def place(size: Size) -> tuple[int, int, Size]:
        first = numbers.index(size.number) if size.number in numbers else len(numbers)
        return first, "\n".join(statements).find(size.dimension), size

    sizes.sort(key=place)
    named = tuple(
        Size(size.text, size.number, size.unit, *_dimension(size.dimension, size.unit)) for size in sizes
    )
    return named, joined(_display_texts(sizes, words, stated), language)


@lru_cache(maxsize=1024)
def _dimension(name: str, unit: str) -> tuple[str, str, str, int]:
    """Return the `dimension`, `kind`, `part` and `position` of a `Size`, given its `cdwa:dimensionType`.

    >>> _dimension("橫長", "cm"), _dimension("frame 2", "cm"), _dimension("", "kg")
    (('橫長', 'width', '', 0), ('', '', 'frame', 2), ('', 'weight', '', 0))
    """
    implied = "weight" if unit in ("g", "kg", "lb") else ""
    if factor := _FACTOR.fullmatch(name):
        return "", implied, factor[1] or "", int(factor[2])
    if not name:
        return "", implied, "", 0
    kind = _KINDS.search(name)
    return name, (kind.lastgroup or "") if kind else "", "", 0


def _numbers(statement: str, sizes: list[Size]) -> list[str]:
    """Return the numbers in a measurement text, as strings.

    If one of `sizes` is not among those numbers, the text is also parsed as a measurement, which adds 12.5
    for `12 1/2` or `12,5`.
    """
    numbers = _NUMBER.findall(statement.replace(",", ""))
    if units := {size.unit for size in sizes if size.number not in numbers}:
        return [found.number for found in read_measurements(unlabelled(statement), unit=min(units))] + numbers
    return numbers


def _display_texts(sizes: list[Size], words: list[str], stated: dict[str, list[str]]) -> list[str]:
    """Return the display texts of a work's numeric `sizes`, and of its sizes without a number, `words`.

    The `dc:format` texts, which are the keys of `stated`, are preferred. Only they have the original
    wording that the numbers came from, with its remarks and ranges.
    """
    statements = list(stated)
    if not sizes and not words:
        return statements
    measured = {size.number for size in sizes}
    found = {text: measured.intersection(numbers) for text, numbers in stated.items()}
    kept = [text for text in statements if found[text] or any(word in text for word in words)]
    unsaid = [size.text for size in sizes if not any(size.number in found[text] for text in kept)]
    unsaid += [word for word in words if not any(word in text for text in kept)]
    units = {size.unit for size in sizes}
    # Where the source leaves the unit out, the mapping gives it.
    unit = f" {min(units)}".rstrip() if len(units) == 1 else ""
    return [
        text + unit if found[text] and not _NEEDS_NO_UNIT.search(text) else text for text in kept
    ] + unsaid
