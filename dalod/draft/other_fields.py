"""Place the fields other than the id, the title and the date: makers, sizes, links, rights and so on."""

import re

from dalod.core.messages import gettext
from dalod.draft.date_options import propose_date_options
from dalod.draft.proposal import MappingDraft, Proposal, combined, partner, repeats, translates
from dalod.draft.record_id import names_records
from dalod.draft.separators import propose_separators
from dalod.draft.values import ADDRESS, NUMBER, PICTURE_FILE, holds_licences

_AGENTS = ("creator", "contributor", "publisher", "repository")
_DESCRIPTIVE = (
    *_AGENTS,
    *("description", "inscription", "subject", "type", "material", "technique", "format", "period"),
    *("culture", "place", "rights", "credit", "provenance", "language", "collection", "relation", "source"),
    *("image_rights", "id", "other_id"),
)
_FRAGMENTS = ("role", "given", "middle", "start", "end", "latitude", "longitude")
_NEVER_LABELLED = ("creator", "description", "subject", "type", "language")
_DATING = ("dcterms:created", "dcterms:issued", "dcterms:date")
_UNIT = re.compile(
    r"(?<![a-z])(?:cm|mm|kg|inch(?:es)?)(?![a-z])|(?<=[(（_])(?:m|g|in)\b|公分|厘米|公釐|毫米|公斤|公克"
)
_AFTER_FILE_NAME = re.compile(r"\.[a-z]{3,4} *([;；|、,，\n])", re.I)
_THUMBNAIL = re.compile(r"thumb|small|icon|縮圖|缩略|サムネ|_s$", re.I)


def place_other_fields(draft: MappingDraft) -> None:
    """Publish each field whose meaning is known and whose values no better field already gives."""
    _join_names(draft)
    for proposal in draft.unused("parent")[:1]:
        _place_parent(proposal, draft)
    for role in _DESCRIPTIVE:
        placed: list[Proposal] = [draft.id] if draft.id and role in ("id", "other_id") else []
        for proposal in draft.unused(role):
            if proposal.meaning.part in _FRAGMENTS or not proposal.meaning.property:
                continue
            if rival := next((each for each in placed if _is_redundant(proposal, each)), None):
                proposal.yield_to(rival)
            elif role in ("id", "other_id") and proposal.found.variety <= 0.5:
                proposal.remarks.append(gettext("identifies something that many records share"))
            else:
                place_field(proposal, draft)
                placed.append(proposal)
    _place_sizes(draft)
    _place_other_dates(draft)
    for proposal in sorted(draft.unused("image"), key=draft.fields.index):
        if proposal.found.share(PICTURE_FILE.match) > 0.8:
            place_picture(proposal, draft)
    _place_addresses(draft)


def place_picture(proposal: Proposal, draft: MappingDraft) -> None:
    """Record in `draft` that the field `proposal` names picture files. The file names are not published."""
    draft.images.append(proposal)
    proposal.remarks.append(gettext("names the record's picture files"))
    marks = dict.fromkeys(mark for text in proposal.found.samples for mark in _AFTER_FILE_NAME.findall(text))
    if marks:
        proposal.options["split"] = list(marks)


def _is_redundant(proposal: Proposal, placed: Proposal) -> bool:
    """Return whether a field adds nothing to the field `placed`, which has the same role."""
    if proposal.meaning.role not in _AGENTS:
        return repeats(proposal, placed)
    # A translated name would become a second person.
    return translates(proposal, placed) or repeats(proposal, placed) or repeats(placed, proposal)


def place_field(proposal: Proposal, draft: MappingDraft) -> None:
    """Publish a field with the property and the Dublin Core element that its meaning gives."""
    meaning = proposal.meaning
    proposal.publish(meaning.property)
    if meaning.role in ("rights", "image_rights") and holds_licences(proposal.found):
        proposal.options["type"] = "rights"
    elif proposal.found.share(ADDRESS.match) == 1 and meaning.element != "identifier":
        proposal.options["type"] = "link"
    else:
        propose_separators(proposal)
        if meaning.role == "image_rights":
            proposal.options["type"] = "text"
        if meaning.language:
            proposal.options["language"] = meaning.language
    is_bare = proposal.found.share(str.isdigit) > 0.8
    # A bare number, such as a database's key or a count of pages, means nothing without a label.
    if meaning.label or not is_bare:
        draft.show(meaning.element, proposal, label="" if meaning.role in _NEVER_LABELLED else meaning.label)


def _join_names(draft: MappingDraft) -> None:
    """Add a computed field for each pair of given and family names, unless a field has the whole name."""
    for role in ("creator", "contributor"):
        fields = draft.unused(role)
        for family in (each for each in fields if each.meaning.part == "family"):
            if not (given := partner(family, "given", (each for each in fields if not each.used))):
                continue
            if any(not each.meaning.part and repeats(family, each) for each in fields):
                continue
            is_east_asian = family.found.share(re.compile("[\u3400-\u9fff\uac00-\ud7af]").match) > 0.5
            name = combined((family, given), "{}{}") if is_east_asian else combined((given, family), "{} {}")
            name.publish(f"dcterms:{role}")
            family.publish()
            given.publish()
            draft.made.append(name)
            draft.show(role, name)


def _place_parent(proposal: Proposal, draft: MappingDraft) -> None:
    """Link each record to its parent, if the field `proposal` holds the ids of other records."""
    if draft.id and names_records(proposal, draft.id):
        proposal.publish("dcterms:isPartOf")
        proposal.options["type"] = "item"
    else:
        proposal.remarks.append(gettext("its values are not the ids of other records"))


def _place_sizes(draft: MappingDraft) -> None:
    """Publish the sizes. Separate heights and widths are published only if no field has the whole size."""
    fields = draft.unused("size")
    units = [each for each in fields if each.meaning.part == "unit" and len(each.found.samples) == 1]
    placed: list[Proposal] = []
    for proposal in sorted(fields, key=lambda each: bool(each.meaning.part)):
        part = proposal.meaning.part
        wholes = [each for each in placed if not each.meaning.part and draft.fullness(each) > 0.5]
        named = _UNIT.search(proposal.name.lower())
        unit = named[0] if named else next(iter(units[0].found.samples)) if units and part else ""
        is_bare = proposal.found.share(NUMBER.match) > 0.8
        if part == "unit":
            continue
        if wholes and (
            (part and part != "weight") or repeats(proposal, wholes[0]) or translates(proposal, wholes[0])
        ):
            proposal.yield_to(wholes[0])
        elif is_bare and not unit and proposal.meaning.property in ("", "cdwa:measurement"):
            proposal.remarks.append(gettext("numbers without a unit: add cdwa:measurement and `unit`"))
        else:
            proposal.publish(proposal.meaning.property or "cdwa:measurement")
            if proposal.options["property"] == "cdwa:measurement":
                proposal.options |= {"dimension": part} if part else {}
                proposal.options |= {"unit": unit} if is_bare else {}
            # A name such as 長(公分) is a good label once its unit is gone.
            bare_name = re.sub(r"[(（].*", "", proposal.name).strip()
            label = proposal.meaning.label or (part.capitalize() if bare_name.isascii() else bare_name)
            draft.show("format", proposal, label=label if part or is_bare else "", unit=unit * is_bare)
            placed.append(proposal)


def _place_other_dates(draft: MappingDraft) -> None:
    """Publish dates such as that of the acquisition, but not in Dublin Core, which shows the item's date."""
    taken = {"", *_DATING}
    for proposal in draft.unused("other_date"):
        if proposal.meaning.property not in taken and proposal.meaning.part in ("", "year"):
            taken.add(proposal.meaning.property)
            proposal.publish(proposal.meaning.property)
            propose_date_options(proposal)


def _place_addresses(draft: MappingDraft) -> None:
    """Choose the address of the record's page and of its icon, for DACatalog's administrative data."""
    links = [each for each in draft.unused("link") if each.found.variety > 0.5]
    if draft.id and draft.id.meaning.role == "link":
        links.append(draft.id)
    images = sorted(
        draft.unused("image"),
        key=lambda each: (
            not each.found.share(ADDRESS.match),
            each.found.repeated,
            not _THUMBNAIL.search(each.name),
        ),
    )
    for kind, fields in (("hyperlink", links), ("icon", images)):
        if fields:
            best = next((each for each in fields if draft.fullness(each) > 0.5), fields[0])
            best.publish()
            draft.admin[kind] = best
            for rival in fields:
                if not rival.used:
                    rival.yield_to(best)
