"""Collect what the bundled mappings do with their fields, as hints for columns of the same names."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from dalod.core import bundled
from dalod.draft.column_lexicon import lexicon
from dalod.mapping.load import load_mapping
from dalod.read.exchange.standards import STANDARDS


class BundledNames(NamedTuple):
    """The bundled mappings' field names, each as `name_key` gives it.

    `elements` has the Dublin Core element of each exported field. `ids` has the fields that identify a
    record, and `private` has the private fields.
    """

    elements: dict[str, str]
    ids: set[str]
    private: set[str]


def name_key(name: str) -> str:
    """Return the letters of a field's name, so that spellings that differ in case or punctuation are equal."""
    return "".join(lexicon().runs(name))


@cache
def bundled_names() -> BundledNames:
    """Return the field names of the bundled mappings, which are loaded on first use."""
    found = BundledNames({}, set(), set())
    # An exchange format's fields are named by its reader, and not by any catalogue.
    for mapping in (load_mapping(name) for name in bundled.bundled("mappings") if name not in STANDARDS):
        found.ids.update(map(name_key, mapping.id.shown if mapping.id else ()))
        # Of a term in several levels, the last is the value itself.
        elements = {
            names[-1]: element
            for element, rules in reversed(mapping.dc.items())
            for rule in rules
            if rule.template
            and (names := rule.template.essential)
            and (len(names) == 1 or element == "subject")
        }
        for name in mapping.source_fields:
            if mapping.fields[name].private:
                found.private.add(name_key(name))
            elif name in elements:
                found.elements.setdefault(name_key(name), elements[name])
    return found
