"""Find a bundled mapping that already fits a source."""

from functools import cache

from dalod.core.bundled import bundled
from dalod.core.field_names import fold
from dalod.draft.survey import Survey
from dalod.mapping.load import load_mapping
from dalod.mapping.spec import Mapping

_FEWEST_FIELDS = 5


def fitting_mapping(survey: Survey) -> str:
    """Return the name of the bundled mapping that fits a surveyed source best, or '' if none fits.

    A mapping fits if it knows most of the source's fields, and the source has the mapping's id and at least
    half of the fields that the mapping shows in Dublin Core.
    """
    if len(survey.fields) < _FEWEST_FIELDS:
        return ""
    shares = {name: _known_share(mapping, survey) for name, mapping in _crosswalks().items()}
    best = max(shares, key=shares.__getitem__)
    return best if shares[best] >= 0.7 else ""


@cache
def _crosswalks() -> dict[str, Mapping]:
    """Return the bundled mappings by name, except those of exchange formats, which have their own readers."""
    return {name: mapping for name in bundled("mappings") if not (mapping := load_mapping(name)).standard}


def _known_share(mapping: Mapping, survey: Survey) -> float:
    """Return the fraction of the source's fields that `mapping` knows, or 0 if it needs many others."""
    present = {fold(mapping.aliases.get(name, name)) for name in survey.fields}
    known = present & set(map(fold, mapping.source_fields))
    key = set(map(fold, mapping.sources_of(mapping.id.shown if mapping.id else ())))
    shown = mapping.sources_of(name for rules in mapping.dc.values() for rule in rules for name in rule.shown)
    has_enough = len(known) >= _FEWEST_FIELDS and 2 * len(known & set(map(fold, shown))) >= len(shown)
    ignored = sum(fold(name) not in known and mapping.ignores(name) for name in present)
    return (len(known) + ignored) / len(present) if has_enough and key <= present else 0
