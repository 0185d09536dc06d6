"""Gather what the crosswalk report shows, and render it with the template `crosswalk.html`."""

from __future__ import annotations

import io
from collections.abc import Iterable, Sequence
from pathlib import PurePath
from typing import NamedTuple

from dalod.core.dublin_core import DC, ELEMENTS, REQUIRED
from dalod.core.languages import Language, languages
from dalod.core.messages import Text, gettext, in_languages, verbatim
from dalod.crosswalk.fields import field_rows
from dalod.crosswalk.landings import FORMATS, branches, landing_rows, losses
from dalod.crosswalk.option_descriptions import null_values, usual_nulls
from dalod.crosswalk.phrases import markup, sentences
from dalod.crosswalk.rule_descriptions import RuleDescriber, RuleText
from dalod.crosswalk.sample import ExampleRecord, Sample
from dalod.crosswalk.standards import element_names
from dalod.mapping.lift.lifter import ADMIN_PROPERTIES
from dalod.mapping.spec import Mapping, Rule
from dalod.report.phrases import visible
from dalod.run.clock import now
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
"""The order in which the union catalogue lists the Dublin Core elements below a record's title."""
_CATALOGUE_LANGUAGE = "zh"
"""The language of the union catalogue's pages, and of CNS, Taiwan's national standards."""
_LONGEST_EXAMPLE = 160
_LONGEST_ON_THE_PAGE = 600


class RuleRow(NamedTuple):
    """A rule's row in the crosswalk report: its source fields, its description, and its example output."""

    sources: tuple[str, ...]
    words: RuleText
    made: list[list[str]]
    """The values that the rule gives, for each example record."""


class CataloguePage(NamedTuple):
    """One record as the union catalogue would show it.

    If the crosswalk report has no example records, field names appear in place of values.
    """

    values: dict[str, list[Text]]
    """The values to display, keyed by Dublin Core element (`title`) or administrative key (`dacatalog:id`).
    """
    rejected: bool = False


def write_page(mapping: Mapping, sample: Sample, sources: Sequence[str], language: Language) -> str:
    """Return the crosswalk report as an HTML page that contains every language and opens in `language`."""
    describer = RuleDescriber(mapping)
    outputs = {**mapping.dc, **mapping.admin}
    pages = [_example_page(example) for example in sample.examples] or [_blank_page(mapping, describer)]
    nulls = usual_nulls(mapping)
    fields = field_rows(mapping, sample)
    landings = landing_rows(mapping, sample, fields)
    values = {
        "mapping": mapping,
        "sources": [PurePath(source).name or source for source in sources],
        "date": now().date().isoformat(),
        "sample": sample,
        "fields": fields,
        "formats": FORMATS,
        "landings": landings,
        "losses": losses(landings),
        "branches": branches,
        "nulls": null_values(nulls) if nulls else None,
        "dc_rules": {name: _rule_rows(mapping.dc.get(name, ()), describer, sample) for name in ELEMENTS},
        "admin_rules": {
            key: _rule_rows(rules, describer, sample) for key in _ADMIN if (rules := mapping.admin.get(key))
        },
        "has_icon": "icon" in outputs or bool(mapping.image),
        "kept_from_the_public": describer.kept_from_the_public(),
        "pages": pages,
        "on_the_page": _ON_THE_PAGE,
        "elements": ELEMENTS,
        "admin": _ADMIN,
        "required": REQUIRED,
        "names": element_names(),
        "excerpt": _excerpt,
        "visible": visible,
        "catalogue_language": _CATALOGUE_LANGUAGE,
        "second_name": _second_name,
        "with_english": _with_english,
        "capitalised": _capitalised,
        "as_path": _as_path,
        "markup": markup,
        "sentences": sentences,
    }
    page = io.StringIO()
    write_report("crosswalk.html", language, values, page)
    return page.getvalue()


def _rule_rows(rules: Iterable[Rule], describer: RuleDescriber, sample: Sample) -> list[RuleRow]:
    """Return a row of the crosswalk report for each of one element's rules.

    A row omits any example value that an earlier rule gave, because the export has that value only once.
    """
    rows: list[RuleRow] = []
    given: list[set[str]] = [set() for _ in sample.examples]
    for rule in rules:
        made = []
        for example, earlier in zip(sample.examples, given, strict=True):
            made.append([text for text in dict.fromkeys(example.rule_output(rule)) if text not in earlier])
            earlier.update(made[-1])
        rows.append(RuleRow(describer.sources(rule), describer.rule(rule), made))
    return rows


def _example_page(example: ExampleRecord) -> CataloguePage:
    predicates = DC | {f"dacatalog:{key}": term for key, term in ADMIN_PROPERTIES.items()}
    values = {
        name: [verbatim(_excerpt(text, _LONGEST_ON_THE_PAGE)) for text in example.texts(predicate)]
        for name, predicate in predicates.items()
    }
    return CataloguePage(values, example.rejected)


def _blank_page(mapping: Mapping, describer: RuleDescriber) -> CataloguePage:
    """Return a mock catalogue page with field names in place of values, for a report without examples."""

    def patterns(rules: Iterable[Rule]) -> list[Text]:
        firsts = (next((each.template for each in rule.walk() if each.template), None) for rule in rules)
        return list(dict.fromkeys(describer.pattern(template) for template in firsts if template))

    admin = {f"dacatalog:{key}": patterns(mapping.admin.get(key, ())) for key in _ADMIN}
    return CataloguePage({name: patterns(mapping.dc.get(name, ())) for name in ELEMENTS} | admin)


def _second_name(name: Text) -> Text:
    """Return the name to print below an element's translated name.

    On the English page that is the union catalogue's Chinese name. In any other language it is the English
    name.
    """
    return in_languages(dict.fromkeys(languages(), name.say("en")) | {"en": name.say(_CATALOGUE_LANGUAGE)})


def _with_english(name: Text) -> Text:
    """Return an element's name, followed by its English name where that differs.

    >>> _with_english(ELEMENTS["title"]).say("zh"), _with_english(ELEMENTS["title"]).say("en")
    ('題名 Title', 'Title')
    """
    english = name.say("en")
    names = name.translations().items()
    return in_languages({code: own if own == english else f"{own} {english}" for code, own in names})


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def _as_path(category: str) -> str:
    """Return a DACatalog category with arrows between its levels: `a:b` becomes `a › b`."""
    return category.replace(":", " › ")


def _excerpt(text: str, longest: int = _LONGEST_EXAMPLE) -> str:
    r"""Return `text` cut to `longest` characters, with line breaks kept and control characters escaped.

    >>> _excerpt("甲\r\n乙\x1b丙丁", 6)
    '甲\n乙\\x1b丙…'
    """
    short = text if len(text) <= longest else text[:longest].rstrip() + "…"
    return "\n".join(visible(line.replace("\t", " ")) for line in short.splitlines() if line.strip())
