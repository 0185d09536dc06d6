"""Add to a draft the values that all records share, such as the publisher."""

from dalod.core.dublin_core import ELEMENTS
from dalod.core.field_names import fold
from dalod.core.languages import Language
from dalod.core.messages import gettext
from dalod.draft.proposal import ElementRule, MappingDraft, Proposal
from dalod.draft.survey import FieldSurvey
from dalod.mapping.clean_text import FORBIDDEN


def add_constant(draft: MappingDraft, element: str, text: str, language: Language) -> None:
    """Add a computed field that gives the Dublin Core `element` the value `text`, unless `text` is empty.

    A record gets the value only if its own fields leave the element empty, so nothing is added if a field
    fills it in all records. The exception is `type`, for which `text` names a DCMI type that every record
    gets. The new field is named in `language`.
    """
    if not (text := " ".join(FORBIDDEN.sub(" ", text).split())):
        return
    if element != "type" and draft.fullest().get(element) == draft.records:
        return
    value = text.replace("{", "{{").replace("}", "}}")
    constant = Proposal(FieldSurvey(_free_name(draft, element, language), draft.records))
    constant.publish(f"dcterms:{element}")
    own = [each.name for rule in draft.dc.get(element, ()) for each in rule.fields]
    if element == "type":
        constant.options |= {"type": "dcmitype", "value": value}
    else:
        constant.options["value"] = {"value": value, "unless": own} if own else value
    draft.made.append(constant)
    draft.dc.setdefault(element, []).append(ElementRule((constant,), is_fallback=element != "type"))


def _free_name(draft: MappingDraft, element: str, language: Language) -> str:
    """Return a name for the computed field of `element` that no field of `draft` has."""
    taken = {fold(each.name) for each in (*draft.fields, *draft.made)}
    name = gettext("{element} (for all records)").format(element=ELEMENTS[element]).say(language)
    while fold(name) in taken:
        name += "+"
    return name
