"""Put the report together."""

from __future__ import annotations

import io
from collections.abc import Iterable, Sequence
from pathlib import PurePath
from typing import NamedTuple

from dalod.core.elements import DC, ELEMENTS, REQUIRED
from dalod.core.languages import Language
from dalod.core.messages import Text, gettext
from dalod.crosswalk.fields import field_rows
from dalod.crosswalk.option_descriptions import null_values, usual_nulls
from dalod.crosswalk.phrases import say
from dalod.crosswalk.rule_descriptions import Wording, Words
from dalod.crosswalk.sample import ExampleRecord, Sample
from dalod.crosswalk.standards import element_names
from dalod.mapping.lift.lifter import ADMIN_PROPERTIES
from dalod.mapping.spec import Mapping, Rule
from dalod.report.phrases import visible
from dalod.run.options import now
from dalod.templates import write_report

_ADMIN = {
    "project": gettext("Project"),
    "creator": gettext("Institution"),
    "categories": gettext("Category"),
    "id": gettext("Archive id"),
    "hyperlink": gettext("Link"),
    "icon": gettext("Icon"),
}
_ON_THE_PAGE = (
    *("identifier", "type", "creator", "subject", "publisher", "contributor", "description"),
    *("language", "date", "format", "source", "relation", "coverage", "rights"),
)
"""The order of the union catalogue's page, under its title."""
_LONGEST_EXAMPLE = 160
_LONGEST_ON_THE_PAGE = 600


class RuleRow(NamedTuple):
    sources: tuple[str, ...]
    words: Words
    made: list[list[str]]
    """For each example record."""


class Page(NamedTuple):
    """A record in the union catalogue. Without a source, fields' names stand in for their values."""

    values: dict[str, list[Text]]
    """By element, or by key under `dacatalog:`."""
    rejected: bool = False


def write_page(mapping: Mapping, sample: Sample, sources: Sequence[str], language: Language) -> str:
    wording = Wording(mapping)
    outputs = {**mapping.dc, **mapping.admin}
    pages = [_page(example) for example in sample.examples] or [_blank_page(mapping, wording)]
    nulls = usual_nulls(mapping)
    values = {
        "mapping": mapping,
        "sources": [PurePath(source).name or source for source in sources],
        "date": now().date().isoformat(),
        "sample": sample,
        "fields": field_rows(mapping, sample),
        "nulls": null_values(nulls) if nulls else None,
        "dc_rules": {name: _rows(mapping.dc.get(name, ()), wording, sample) for name in ELEMENTS},
        "admin_rules": {
            key: _rows(rules, wording, sample) for key in _ADMIN if (rules := mapping.admin.get(key))
        },
        "has_icon": "icon" in outputs or bool(mapping.image),
        "pages": pages,
        "on_the_page": _ON_THE_PAGE,
        "elements": ELEMENTS,
        "admin": _ADMIN,
        "required": REQUIRED,
        "names": element_names(),
        "excerpt": _excerpt,
        "visible": visible,
    }
    page = io.StringIO()
    write_report("crosswalk.html", language, values, page)
    return page.getvalue()


def _rows(rules: Iterable[Rule], wording: Wording, sample: Sample) -> list[RuleRow]:
    """A value that an earlier rule has given is exported once, and so is not shown again."""
    rows: list[RuleRow] = []
    given: list[set[str]] = [set() for _ in sample.examples]
    for rule in rules:
        made = []
        for example, earlier in zip(sample.examples, given, strict=True):
            made.append([text for text in dict.fromkeys(example.made_by(rule)) if text not in earlier])
            earlier.update(made[-1])
        rows.append(RuleRow(wording.sources(rule), wording.rule(rule), made))
    return rows


def _page(example: ExampleRecord) -> Page:
    predicates = DC | {f"dacatalog:{key}": term for key, term in ADMIN_PROPERTIES.items()}
    values = {
        name: [say("{}", "{}", _excerpt(text, _LONGEST_ON_THE_PAGE)) for text in example.texts(predicate)]
        for name, predicate in predicates.items()
    }
    return Page(values, example.rejected)


def _blank_page(mapping: Mapping, wording: Wording) -> Page:
    def patterns(rules: Iterable[Rule]) -> list[Text]:
        firsts = (next((each.template for each in rule.walk() if each.template), None) for rule in rules)
        return list(dict.fromkeys(wording.pattern(template) for template in firsts if template))

    admin = {f"dacatalog:{key}": patterns(mapping.admin.get(key, ())) for key in _ADMIN}
    return Page({name: patterns(mapping.dc.get(name, ())) for name in ELEMENTS} | admin)


def _excerpt(text: str, longest: int = _LONGEST_EXAMPLE) -> str:
    r"""A value with its line breaks, cut short where it would fill a page.

    >>> _excerpt("甲\r\n乙\x1b丙丁", 6)
    '甲\n乙\\x1b丙…'
    """
    short = text if len(text) <= longest else text[:longest].rstrip() + "…"
    return "\n".join(visible(line.replace("\t", " ")) for line in short.splitlines() if line.strip())
