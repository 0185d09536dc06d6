"""Write a drafted mapping as YAML with comments, and list what the user still has to do."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator

from dalod.core.dublin_core import ELEMENTS, REQUIRED
from dalod.core.languages import Language
from dalod.core.messages import Text, comma_separated, gettext, in_languages, ngettext
from dalod.core.terms import iri
from dalod.draft.propose import MappingDraft, Proposal
from dalod.draft.survey import Survey
from dalod.mapping.spec import TYPE_BY_PROPERTY
from dalod.report.phrases import visible

RDF_NEEDS_NO_MAPPING = gettext("RDF needs no mapping: this one only names the collection and its shapes.")

_PLAIN = re.compile(r"[^\W\d_][\w.:/()（）~-]*(?<!:)")
_STRUCTURE = frozenset(("children", "item", "items", "name", "label", "text", "value"))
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
        "",
        comment(legend),
        "fields:",
        *(_field_line(proposal, draft, survey, language) for proposal in (*draft.fields, *draft.made)),
        "",
        "dc:",
    ]
    placed = draft.elements()
    for element in filter(placed.__contains__, ELEMENTS):
        labelled = len(placed[element]) > 1 and element != "title"
        rules = [_template(proposal, labelled) for proposal in sorted(placed[element], key=_is_secondary)]
        lines += (
            [f"  {element}: {rules[0]}"]
            if len(rules) == 1
            else [f"  {element}:", *(f"    - {rule}" for rule in rules)]
        )
    if draft.admin:
        lines += [
            "",
            "dacatalog:",
            *(f"  {key}: {_template(proposal, False)}" for key, proposal in draft.admin.items()),
        ]
    return "\n".join([*lines, "", *("# " + line for line in still_to_do(draft, survey, language))]) + "\n"


def still_to_do(draft: MappingDraft, survey: Survey, language: Language) -> Iterator[str]:
    """Yield lines of advice on the union catalogue's required Dublin Core elements.

    The lines name each element that the draft lacks, or fills for only some records. If every required
    element is always filled, a single line says so.
    """
    placed = draft.elements()
    fullest = {element: max(each.found.filled for each in proposals) for element, proposals in placed.items()}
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
    options = dict(proposal.options)
    if proposal.property and options.get("type") == TYPE_BY_PROPERTY.get(iri(proposal.property), "text"):
        del options["type"]
    written = ", ".join(f"{key}: {_quoted(value)}" for key, value in options.items())
    value = proposal.property if list(options) == ["property"] else f"{{{written}}}" if options else ""
    notes = [_percent(proposal.found.filled, survey.records)]
    # A mapping is often shared or committed, so it quotes nothing that may be private.
    # The text of an XML element includes that of its children.
    inside = (each for each in draft.fields if each.name.startswith(f"{proposal.name}-"))
    if proposal.found.samples and not any(each.sensitive for each in (proposal, *inside)):
        sample = visible(" ".join(next(iter(proposal.found.samples)).split()))
        notes.append(sample if len(sample) <= _SAMPLE_CHARACTERS else sample[: _SAMPLE_CHARACTERS - 1] + "…")
    notes += (f"({remark.say(language)})" for remark in proposal.remarks)
    return f"  {_quoted(proposal.name)}: {value}".rstrip() + "  # " + "  ".join(notes)


def _template(proposal: Proposal, labelled: bool) -> str:
    """Return the YAML template that outputs a field, such as `"{size}"`, with a label first if `labelled`."""
    return _quoted(f"{_label(proposal.name) if labelled else ''}{{{proposal.name}}}")


def _label(name: str) -> str:
    """Return the label to publish before a field's value, such as `size: `, made from the field's `name`.

    The public reads the label, so structural parts of a nested name, such as `item` or `value`, are left out.
    A Chinese name keeps only its last part.
    """
    first, *inner = name.split("-")
    if not name.isascii():
        return f"{[first, *inner][-1]}："
    return "-".join([first, *(part for part in inner if part.lower() not in _STRUCTURE)]) + ": "


def _is_secondary(proposal: Proposal) -> bool:
    return proposal.property == "dcterms:alternative"


def _percent(part: int, whole: int) -> str:
    return f"{max(100 * part // whole, min(part, 1))}%" if whole else "0%"


def _quoted(value: str | list[str]) -> str:
    """Format a string or a list of strings as a YAML value, adding quotation marks where they are needed."""
    if isinstance(value, list):
        return f"[{', '.join(map(_quoted, value))}]"
    if _PLAIN.fullmatch(value):
        return value
    return re.sub(
        "[\x7f-\x9f\u2028\u2029\ufeff]",
        lambda match: f"\\u{ord(match[0]):04x}",
        json.dumps(value, ensure_ascii=False),
    )
