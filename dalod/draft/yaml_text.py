"""Write a drafted mapping as YAML with comments, and list what the user still has to do."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping

from dalod.core.dublin_core import ELEMENTS, REQUIRED
from dalod.core.languages import Language
from dalod.core.messages import Text, comma_separated, gettext, in_languages, ngettext
from dalod.core.terms import iri
from dalod.draft.proposal import ElementRule, MappingDraft, OptionValue, Proposal
from dalod.draft.survey import Survey
from dalod.draft.values import NUMBER
from dalod.mapping.field import TYPE_BY_PROPERTY
from dalod.read.exchange.standards import Standard
from dalod.report.phrases import visible

RDF_NEEDS_NO_MAPPING = gettext("RDF needs no mapping: this one only names the collection and its shapes.")

_PLAIN = re.compile(r"[^\W\d_][\w.:/()（）~-]*(?<!:)")
_SAMPLE_CHARACTERS = 36
_CONSTANTS = {
    "publisher": gettext("Your Museum"),
    "rights": gettext("Held by Your Museum"),
    "format": gettext("Paper"),
}


def write_rdf_draft(name: str, language: Language) -> str:
    """Return the YAML text of the mapping for an RDF source, which has no fields."""
    written = name if re.fullmatch(r"\w[\w-]*", name) else _quoted(name)
    return f"# {RDF_NEEDS_NO_MAPPING.say(language)}\nname: {written}\nshapes: basic\n"


def write_standard_draft(standard: Standard, name: str, language: Language) -> str:
    """Return the YAML text of a mapping that only extends the bundled mapping of an exchange format."""
    return f"# {needs_no_mapping(standard).say(language)}\nextends: {standard.name}\nname: {_quoted(name)}\n"


def needs_no_mapping(standard: Standard) -> Text:
    """Return the message that a source is in an exchange format, which converts as it is."""
    return gettext(
        "This is {format}, which needs no mapping. The draft extends the bundled mapping {name}, "
        "in case you want to change it."
    ).format(format=standard.label, name=standard.name)


def write_draft(draft: MappingDraft, survey: Survey, name: str, language: Language) -> str:
    """Return a drafted mapping as YAML text, with comments in `language`. `name` is the collection's name."""

    def comment(message: Text) -> str:
        return "# " + message.say(language)

    heading = ngettext(
        "A draft from {count:,} record. Before you publish, check it, above all for what is private.",
        "A draft from {count:,} records. Before you publish, check it, above all for what is private.",
        survey.records,
    )
    legend = gettext(
        "Each field, how often it is filled, and a value. One without a property or a rule is not published."
    )
    lines = [
        comment(heading),
        f"name: {_quoted(name)}",
        "shapes: basic  " + comment(gettext("For the union catalogue: union-catalog")),
        f"id: {_quoted(draft.id.name)}"
        if draft.id
        else comment(gettext("id: no field is both unique and always filled")),
        *(f"{key}: true  {comment(reason)}" for key, reason in draft.settings.items()),
        *_withhold_lines(draft, language),
        *(comment(warning.message) for warning in draft.warnings),
        "",
        comment(legend),
        "fields:",
        *(_field_line(proposal, draft, survey, language) for proposal in (*draft.fields, *draft.made)),
        "",
        "dc:",
    ]
    for element in filter(draft.dc.__contains__, ELEMENTS):
        has_neighbours = sum(not shown.is_fallback for shown in draft.dc[element]) > 1
        rules = [_rule(shown, has_neighbours=has_neighbours) for shown in draft.dc[element]]
        lines += (
            [f"  {element}: {rules[0]}"]
            if len(rules) == 1
            else [f"  {element}:", *(f"    - {rule}" for rule in rules)]
        )
    if draft.images:
        templates = [each.template for each in draft.images]
        lines += ["", "images:", f"  file: {_quoted(templates if templates[1:] else templates[0])}"]
    if draft.admin:
        lines += [
            "",
            "dacatalog:",
            *(f"  {key}: {_quoted(proposal.template)}" for key, proposal in draft.admin.items()),
        ]
    return "\n".join([*lines, "", *("# " + line for line in still_to_do(draft, survey, language))]) + "\n"


def _withhold_lines(draft: MappingDraft, language: Language) -> Iterator[str]:
    """Yield the YAML line of the `withhold` key, if a field marks records as unpublished."""
    if conditions := [_quoted({each.name: values}) for each, values in draft.withhold.items()]:
        written = f"[{', '.join(conditions)}]" if conditions[1:] else conditions[0]
        remark = gettext("The source marks such records as unpublished, so they are held back.")
        yield f"withhold: {written}  # {remark.say(language)}"


def still_to_do(draft: MappingDraft, survey: Survey, language: Language) -> Iterator[str]:
    """Yield lines of advice on the union catalogue's required Dublin Core elements.

    The lines name each element that the draft lacks, or fills for only some records. If every required
    element is always filled, a single line says so.
    """
    fullest = draft.fullest()
    missing = [element for element in REQUIRED if not fullest.get(element)]
    if missing:
        message = gettext(
            "The union catalogue still requires {elements}. Under `dc:`, add a field or a constant for each:"
        ).format(elements=comma_separated(map(_element_name, missing)))
        yield message.say(language)
        for element in missing:
            yield f"  {element}: " + _CONSTANTS.get(element, gettext('"{FIELD}"')).say(language)
    for element in REQUIRED:
        if 0 < fullest.get(element, 0) < survey.records:
            share = _percent(fullest[element], survey.records)
            message = gettext(
                "The union catalogue requires {element}, and its fullest field is {share} filled."
            ).format(element=_element_name(element), share=share)
            yield message.say(language)
    if all(fullest.get(element) == survey.records for element in REQUIRED):
        yield gettext("All six required elements are there.").say(language)


def _element_name(element: str) -> Text:
    """Return a Dublin Core element's name for use in a message.

    In English the name is the element's key under `dc:`. In other languages it is the translated label.
    """
    return in_languages(ELEMENTS[element].translations() | {"en": element})


def _field_line(proposal: Proposal, draft: MappingDraft, survey: Survey, language: Language) -> str:
    """Return one field's YAML line for the `fields:` section.

    The line's comment gives the percentage of records that fill the field, any remarks, and a sample value
    unless the field may be private.
    """
    property = str(proposal.options.get("property", ""))
    options = ({"property": property} if property else {}) | proposal.options
    if property and options.get("type") == TYPE_BY_PROPERTY.get(iri(property), "text"):
        del options["type"]
    written = ", ".join(f"{key}: {_quoted(value)}" for key, value in options.items())
    value = property if list(options) == ["property"] else f"{{{written}}}" if options else ""
    notes = [_percent(proposal.found.filled, survey.records)]
    # A mapping is often shared or committed, so it quotes nothing that may be private.
    # The text of an XML element includes that of its children.
    inside = (each for each in draft.fields if each.name.startswith(f"{proposal.name}-"))
    if proposal.found.samples and not any(each.sensitive for each in (proposal, *inside)):
        sample = visible(" ".join(next(iter(proposal.found.samples)).split()))
        notes.append(sample if len(sample) <= _SAMPLE_CHARACTERS else sample[: _SAMPLE_CHARACTERS - 1] + "…")
    notes += (f"({remark.say(language)})" for remark in proposal.remarks)
    return f"  {_quoted(proposal.name)}: {value}".rstrip() + "  # " + "  ".join(notes)


def _rule(shown: ElementRule, *, has_neighbours: bool) -> str:
    """Return the YAML of one rule under `dc:`, such as `"{size}"`.

    The rule's label is written only if the element has other rules too, or the value is a bare number.
    """
    first, *fallbacks = shown.fields
    if fallbacks:
        return _quoted({"first": [each.template for each in shown.fields]})
    label = re.sub("[{}]", "", shown.label) if has_neighbours or first.found.share(NUMBER.match) > 0.8 else ""
    head = f"{label}: " if label.isascii() else f"{label}："
    template = _quoted(f"{head if label else ''}{first.template} {shown.unit}".rstrip())
    is_list = first.found.repeated or "split" in first.options
    return f'{{value: {template}, join: "; "}}' if label and label.isascii() and is_list else template


def _percent(part: int, whole: int) -> str:
    return f"{max(100 * part // whole, min(part, 1))}%" if whole else "0%"


def _quoted(value: OptionValue) -> str:
    """Format a string, a list or a rule as a YAML value, adding quotation marks where they are needed."""
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_quoted(key)}: {_quoted(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_quoted, value))}]"
    if _PLAIN.fullmatch(value):
        return value
    return re.sub(
        "[\x7f-\x9f\u2028\u2029\ufeff]",
        lambda match: f"\\u{ord(match[0]):04x}",
        json.dumps(value, ensure_ascii=False),
    )
