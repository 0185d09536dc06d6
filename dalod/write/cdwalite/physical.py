"""The CDWA Lite elements for the work's measurements, materials and techniques."""

from operator import attrgetter

from dalod.core.languages import Language
from dalod.write.cdwalite.markup import each, element, source_of, unknown, wrap
from dalod.write.work import Size, Values


def measurements(sizes: tuple[Size, ...], size_text: str) -> str:
    """Return the `displayMeasurements` element, and the indexing sets of the work's numeric measurements.

    The numbers of a text such as `12 x 15` get a set of their own and no `type`, since the text does not say
    which is the height.
    """
    parts: dict[tuple[str, bool], list[Size]] = {}
    for size in sizes:
        parts.setdefault((size.part, size.position > 0), []).append(size)
    sets = [
        wrap("indexingMeasurementsSet", _numbers(found), each("extentMeasurements", [part]))
        for (part, _), found in parts.items()
    ]
    return each("displayMeasurements", [size_text]) + wrap("indexingMeasurementsWrap", *sets)


def _numbers(sizes: list[Size]) -> str:
    return "".join(
        element("measurementsSet", "", value=size.number, unit=size.unit, type=size.dimension)
        for size in sorted(sizes, key=attrgetter("position"))
    )


def materials_tech(
    materials: Values, techniques: Values, materials_text: str, wording_language: Language
) -> str:
    """Return `displayMaterialsTech`, and indexing sets of the materials and the techniques."""
    return element("displayMaterialsTech", materials_text or unknown(wording_language)) + wrap(
        "indexingMaterialsTechWrap", _terms("material", materials), _terms("technique", techniques)
    )


def _terms(kind: str, values: Values) -> str:
    """Return the indexing set of `values` and the levels above them. `kind` is `material` or `technique`."""
    found = [
        element("termMaterialsTech", level.text, termsource=source_of(level).get("termsource", ""))
        for value in values
        for level in value.path
    ]
    return wrap("indexingMaterialsTechSet", *found, type=kind)
