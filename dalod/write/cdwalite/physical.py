"""The CDWA Lite elements for the work's measurements, materials and techniques."""

import re
from typing import NamedTuple

from dalod.core.dublin_core import dcmi_type
from dalod.mapping.sizes import read_measurements
from dalod.write.cdwalite.markup import Lines, each, element, wrap
from dalod.write.cdwalite.work import Work, unlabelled

_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]+)?")
_NEEDS_NO_UNIT = re.compile(r"(?:[^0-9]|(?:m|in|ft)\^?[23]|[0-9]:[0-9]{2}:[0-9]{2})$")
"""Matches the end of a measurement text to which no unit must be added, such as `20 m2` or `00:18:40`."""
_MEDIA_TYPE = re.compile(r"(?:application|audio|font|image|model|text|video)/\S+", re.IGNORECASE)
_FACTOR = re.compile(r"(?:(.*) )?([0-9]{1,2})", re.DOTALL)
"""Matches a dimension name such as `frame 2`, which means the second number of `frame: 12 x 15 mm`."""
_MATERIALS = ("cdwa:materialsDescription", "cdwa:material", "dcterms:medium")


class _Size(NamedTuple):
    label: str
    dimension: str
    number: str
    unit: str


def measurements(work: Work) -> Lines:
    """Return the `displayMeasurements` element, and the indexing sets of the work's numeric measurements."""
    statements = [text for text in _formats(work) if _NUMBER.search(text)]
    sizes, words = [], []
    for value in work.values("cdwa:measurement", "dcterms:extent", like="format"):
        if number := work.first("cdwa:dimensionValue", of=value.term):
            dimension, unit = (
                work.first(f"cdwa:dimension{part}", of=value.term) for part in ("Type", "Unit")
            )
            sizes.append(_Size(value.text, dimension, number, unit))
        else:
            words.append(value.text)
    stated = {text: _numbers(text, sizes) for text in statements}
    numbers = [number for text in statements for number in stated[text]]

    def place(size: _Size) -> tuple[int, int, _Size]:
        first = numbers.index(size.number) if size.number in numbers else len(numbers)
        return first, "\n".join(statements).find(size.dimension), size

    sizes.sort(key=place)
    return each("displayMeasurements", [_display_text(work, sizes, words, stated)]) + _indexing_sets(sizes)


def _numbers(statement: str, sizes: list[_Size]) -> list[str]:
    """Return the numbers in a measurement text, as strings.

    If one of `sizes` is not among those numbers, the text is also parsed as a measurement, which adds 12.5
    for `12 1/2` or `12,5`.
    """
    numbers = _NUMBER.findall(statement.replace(",", ""))
    if units := {size.unit for size in sizes if size.number not in numbers}:
        return [found.number for found in read_measurements(unlabelled(statement), unit=min(units))] + numbers
    return numbers


def _display_text(work: Work, sizes: list[_Size], words: list[str], stated: dict[str, list[str]]) -> str:
    """Return the text of `displayMeasurements`.

    The `dc:format` texts, which are the keys of `stated`, are preferred. Only they have the original
    wording that the numbers came from, with its remarks and ranges.
    """
    statements = list(stated)
    if not sizes and not words:
        return work.joined(statements)
    measured = {size.number for size in sizes}
    found = {text: measured.intersection(numbers) for text, numbers in stated.items()}
    kept = [text for text in statements if found[text] or any(word in text for word in words)]
    unsaid = [size.label for size in sizes if not any(size.number in found[text] for text in kept)]
    unsaid += [word for word in words if not any(word in text for text in kept)]
    units = {size.unit for size in sizes}
    # Where the source leaves the unit out, the mapping gives it.
    unit = f" {min(units)}".rstrip() if len(units) == 1 else ""
    return work.joined(
        [text + unit if found[text] and not _NEEDS_NO_UNIT.search(text) else text for text in kept] + unsaid
    )


def _indexing_sets(sizes: list[_Size]) -> Lines:
    """Return the `indexingMeasurementsWrap` element, with a `measurementsSet` for each size.

    The numbers of a text such as `12 x 15` get no `type`, since the text does not say which is the height.
    """
    parts: dict[str | None, list[tuple[int, Lines]]] = {}
    for size in sizes:
        factor = _FACTOR.fullmatch(size.dimension)
        lines = element(
            "measurementsSet", "", value=size.number, unit=size.unit, type="" if factor else size.dimension
        )
        parts.setdefault(factor[1] or "" if factor else None, []).append(
            (int(factor[2]) if factor else 0, lines)
        )
    return wrap(
        "indexingMeasurementsWrap",
        *(
            wrap(
                "indexingMeasurementsSet",
                [line for _, lines in sorted(found, key=lambda pair: pair[0]) for line in lines],
                each("extentMeasurements", [part or ""]),
            )
            for part, found in parts.items()
        ),
    )


def materials(work: Work) -> Lines:
    """Return `displayMaterialsTech`, and indexing sets of the materials and the techniques."""
    described = work.texts("cdwa:materialsDescription", like="format")
    named = work.values("cdwa:material", like="format") + [
        value for value in work.values("dcterms:medium", like="format") if value.text not in described
    ]
    kinds = {"material": named, "technique": work.values("cdwa:technique")}
    listed = [value.text for values in kinds.values() for value in values]
    sizes = work.texts("dcterms:extent")
    others = [text for text in _formats(work) if not _NUMBER.search(text) and unlabelled(text) not in sizes]
    return element("displayMaterialsTech", work.joined(described or listed or others) or work.unknown) + wrap(
        "indexingMaterialsTechWrap",
        *(
            wrap(
                "indexingMaterialsTechSet",
                *(
                    element(
                        "termMaterialsTech",
                        level.text,
                        termsource=work.source_of(level).get("termsource", ""),
                    )
                    for value in values
                    for level in work.path(value)
                ),
                type=kind,
            )
            for kind, values in kinds.items()
        ),
    )


def _formats(work: Work) -> list[str]:
    """Return the work's `dc:format` texts, except media types, DCMI types and the work's known materials.

    The remaining texts describe the original object, for example its size.
    """
    known = work.texts(*_MATERIALS)
    return [
        text
        for text in work.shown("format")
        if not ((bare := unlabelled(text)) in known or _MEDIA_TYPE.fullmatch(bare) or dcmi_type(bare))
    ]
