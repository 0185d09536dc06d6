"""Add to a draft the values that all records share, such as the publisher."""

from dalod.core.dublin_core import ELEMENTS
from dalod.core.field_names import fold
from dalod.core.languages import Language
from dalod.core.messages import gettext
from dalod.draft.proposal import ElementRule, MappingDraft, Proposal
from dalod.draft.survey import FieldSurvey
from dalod.mapping.clean_text import FORBIDDEN
from dalod.rights import read_licence

_IMAGE_RIGHTS = "image_rights"


def add_constant(draft: MappingDraft, element: str, text: str, language: Language) -> None:
    """Add a computed field that gives the Dublin Core `element` the value `text`, unless `text` is empty.

    A record gets the value only if its own fields leave the element empty, so nothing is added if a field
    fills it in all records. The exception is `type`, for which `text` names a DCMI type that every record
    gets. `element` may also be `image_rights`, which is not shown in Dublin Core. The new field is named in
    `language`.
    """
    if not (text := " ".join(FORBIDDEN.sub(" ", text).split())):
        return
    if element != "type" and filled_by_columns(draft).get(element) == draft.records:
        return
    value = text.replace("{", "{{").replace("}", "}}")
    constant = Proposal(FieldSurvey(_free_name(draft, element, language), draft.records))
    own = [each.name for rule in draft.dc.get(element, ()) for each in rule.fields]
    if element == _IMAGE_RIGHTS:
        own = [each.name for each in _image_rights(draft)]
    constant.publish("dalod:imageRights" if element == _IMAGE_RIGHTS else f"dcterms:{element}")
    if element in ("rights", _IMAGE_RIGHTS):
        constant.options["type"] = "rights" if read_licence(text) else "text"
    if element == "type":
        constant.options |= {"type": "dcmitype", "value": value}
    else:
        constant.options["value"] = {"value": value, "unless": own} if own else value
    draft.made.append(constant)
    if element != _IMAGE_RIGHTS:
        draft.dc.setdefault(element, []).append(ElementRule((constant,), is_fallback=element != "type"))


def filled_by_columns(draft: MappingDraft) -> dict[str, int]:
    """Return, for each Dublin Core element and `image_rights`, how many records have a value for it.

    If several fields give one element, only the field that the most records fill is counted.
    """
    counts = [each.found.filled for each in _image_rights(draft)]
    return draft.fullest() | ({_IMAGE_RIGHTS: max(counts)} if counts else {})


def _image_rights(draft: MappingDraft) -> list[Proposal]:
    """Return the source's fields that a draft publishes as the rights of the images."""
    return [each for each in draft.fields if each.used and each.meaning.role == _IMAGE_RIGHTS]


def _free_name(draft: MappingDraft, element: str, language: Language) -> str:
    """Return a name for the computed field of `element` that no field of `draft` has."""
    taken = {fold(each.name) for each in (*draft.fields, *draft.made)}
    label = ELEMENTS.get(element) or gettext("Rights of the pictures")
    name = gettext("{element} (for all records)").format(element=label).say(language)
    while fold(name) in taken:
        name += "+"
    return name
