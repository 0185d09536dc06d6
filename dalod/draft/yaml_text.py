"""A draft as commented YAML, and what is still to do."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator

from dalod.core.elements import ELEMENTS, REQUIRED
from dalod.core.languages import Language
from dalod.core.messages import gettext, legacy_pair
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
    def comment(english: str, chinese: str) -> str:
        return "# " + legacy_pair(english, chinese).say(language)

    lines = [
        comment(
            f"A draft from {survey.records:,} records. Before you publish, check it, above all for what is private.",
            f"依 {survey.records:,} 筆紀錄產生的草稿。發布前請逐項檢查，尤其是不應公開的欄位。",
        ),
        f"name: {_quoted(name)}",
        "shapes: basic  "
        + comment("For the union catalogue: union-catalog", "要交付聯合目錄時，請改為 union-catalog"),
        f"id: {_quoted(draft.id.name)}"
        if draft.id
        else comment("id: no field is both unique and always filled", "id: 沒有唯一且每筆都有值的欄位"),
        "",
        comment(
            "Each field, how often it is filled, and a value. One without a property or a rule is not published.",
            "各欄位、填寫率與範例值。沒有屬性也沒有規則的欄位不會發布。",
        ),
        "fields:",
        *(_field(proposal, draft, survey, language) for proposal in (*draft.fields, *draft.made)),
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
    placed = draft.elements()
    fullest = {element: max(each.found.filled for each in proposals) for element, proposals in placed.items()}
    missing = [element for element in REQUIRED if not fullest.get(element)]
    if missing:
        yield legacy_pair(
            f"The union catalogue still requires {', '.join(missing)}. "
            "Under `dc:`, add a field or a constant for each:",
            f"聯合目錄的必填欄位還缺少：{'、'.join(ELEMENTS[name].zh for name in missing)}。"
            "請在 dc: 之下加入欄位或固定值：",
        ).say(language)
        for element in missing:
            yield f"  {element}: " + _CONSTANTS.get(element, gettext('"{FIELD}"')).say(language)
    for element in REQUIRED:
        if 0 < fullest.get(element, 0) < survey.records:
            share = _percent(fullest[element], survey.records)
            yield legacy_pair(
                f"The union catalogue requires {element}, and its fullest field is {share} filled.",
                f"{ELEMENTS[element].zh}為聯合目錄的必填欄位，目前最完整的來源欄位填寫率為 {share}。",
            ).say(language)
    if all(fullest.get(element) == survey.records for element in REQUIRED):
        yield gettext("All six required elements are there.").say(language)


def _field(proposal: Proposal, draft: MappingDraft, survey: Survey, language: Language) -> str:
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
    return _quoted(f"{_label(proposal.name) if labelled else ''}{{{proposal.name}}}")


def _label(name: str) -> str:
    """The public reads it, so it leaves out the parts of a path that only give its structure."""
    first, *inner = name.split("-")
    if not name.isascii():
        return f"{[first, *inner][-1]}："
    return "-".join([first, *(part for part in inner if part.lower() not in _STRUCTURE)]) + ": "


def _is_secondary(proposal: Proposal) -> bool:
    return proposal.property == "dcterms:alternative"


def _percent(part: int, whole: int) -> str:
    return f"{max(100 * part // whole, min(part, 1))}%" if whole else "0%"


def _quoted(value: str | list[str]) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_quoted, value))}]"
    if _PLAIN.fullmatch(value):
        return value
    return re.sub(
        "[\x7f-\x9f\u2028\u2029\ufeff]",
        lambda match: f"\\u{ord(match[0]):04x}",
        json.dumps(value, ensure_ascii=False),
    )
