"""Propose a mapping for a surveyed source. A doubtful field is left unpublished, with the reason."""

from __future__ import annotations

import re
from functools import partial

from dalod import dates
from dalod.core.faults import Fault
from dalod.core.messages import Text, gettext
from dalod.draft.column_names import may_be_private, meanings, privacy
from dalod.draft.item_date import choose_date
from dalod.draft.numbered_columns import gather_columns
from dalod.draft.other_fields import place_other_fields
from dalod.draft.proposal import MappingDraft, Proposal
from dalod.draft.record_id import choose_id
from dalod.draft.survey import FieldSurvey, Survey
from dalod.draft.titles import choose_title, guess_title
from dalod.draft.unpublished_rows import propose_withholding
from dalod.draft.values import PERSONAL, STORAGE, TOWN, as_image_rights, meaning_of_values, misfit
from dalod.mapping.clean_text import FORBIDDEN

_MAX_NAME = 200
_LEAST_SCORE = 0.3
_PUBLIC_CONTACTS = ("rights", "link", "image")
_LOCALE = re.compile(r"\[([a-z]{2})[_-]([A-Z]{2})\]")
_HTML = re.compile(r"</(?:p|i|b|em|a|div|span|strong)>|<br ?/?>|<p>", re.I)
_XML_ATTRIBUTE = re.compile(
    r"(.+)-(?:label|type|lang|id|ref|source|authority|scheme|encoding|displaylabel)", re.I
)


def propose(survey: Survey) -> MappingDraft:
    """Propose a mapping for a surveyed source: each field's options, the id, and the Dublin Core rules."""
    draft = judged_draft(survey)
    choose_id(draft)
    place_fields(draft)
    return draft


def judged_draft(survey: Survey) -> MappingDraft:
    """Return a new draft in which each field has a guessed meaning or is private.

    No field is published yet.
    """
    usable = [
        found
        for found in survey.fields.values()
        if 0 < len(found.name) <= _MAX_NAME and not FORBIDDEN.search(found.name)
    ]
    filled = {found.name for found in usable if found.filled}
    judge = partial(_judge, filled=filled)
    return MappingDraft(gather_columns(list(map(judge, usable)), judge), survey.records, survey.is_table)


def place_fields(draft: MappingDraft) -> None:
    """Publish each of a draft's fields, except the id, according to its guessed meaning.

    Also find the fields that mark records as unpublished.
    """
    choose_title(draft)
    choose_date(draft)
    place_other_fields(draft)
    if not draft.dc:
        guess_title(draft)
    if "title" not in draft.dc:
        message = gettext(
            "No title was found. Give a field `dcterms:title`, and show it as `title` under `dc:`."
        ).or_in_browser(gettext("No title was found. Mark one of the columns as the title."))
        draft.warnings.append(Fault("warning", "no-title", message))
    propose_withholding(draft)
    for proposal in draft.fields:
        if proposal.used:
            propose_cleaning(proposal)
        elif proposal in draft.withhold:
            proposal.remarks.append(gettext("says whether the record is published"))
        elif not proposal.remarks and (reason := _why_left_out(proposal)):
            proposal.remarks.append(reason)


def _judge(found: FieldSurvey, filled: set[str]) -> Proposal:
    """Return a proposal that says what a field holds, or marks the field as private.

    `filled` is the names of all the source's fields that have values.
    """
    proposal = Proposal(found)
    named = [each for each in meanings(found.name) if each.score >= _LEAST_SCORE]
    role = named[0].role if named else ""
    personal = 0 if role in _PUBLIC_CONTACTS else found.share(PERSONAL.search)
    # Ten digits from 09 are a mobile number, unless the field is plainly an id.
    if role == "id" and not found.share(re.compile("@").search):
        personal = 0
    reason = privacy(found.name)
    if not reason and may_be_private(found.name) and not _is_geographic(found, filled):
        reason = gettext("may be a storage location")
    if not reason and personal > (0.3 if role == "title" else 0):
        reason = gettext("some values hold a phone number, an email address or a price")
    if reason:
        proposal.options["private"], proposal.sensitive = "true", True
        proposal.remarks.append(reason)
        return proposal
    if personal:
        proposal.sensitive = True
        proposal.remarks.append(
            gettext("CHECK: some values hold a phone number, an email address or a price")
        )
    if not found.filled or re.search("[{}]", found.name):
        return proposal
    if (attribute := _XML_ATTRIBUTE.fullmatch(found.name)) and attribute[1] in filled:
        proposal.remarks.append(gettext("only describes {field}").format(field=attribute[1]))
    elif meaning := next((each for each in named if not misfit(each, found)), meaning_of_values(found)):
        meaning = as_image_rights(meaning, found)
        locale = _LOCALE.search(found.name)
        proposal.meaning = meaning._replace(language="-".join(locale.groups())) if locale else meaning
    elif named and (reason := misfit(named[0], found)):
        proposal.remarks.append(reason)
    return proposal


def _is_geographic(found: FieldSurvey, filled: set[str]) -> bool:
    """Return whether a field named `location` holds towns and the like, and not places in a building.

    The values must read as towns, or the source's fields `filled` must include coordinates. No value may name
    a shelf or a room.
    """
    best = (each for name in filled - {found.name} for each in meanings(name)[:1])
    has_coordinates = any(each.part in ("latitude", "longitude") for each in best)
    return (has_coordinates or found.share(TOWN.match) > 0.6) and not found.share(STORAGE.search)


def propose_cleaning(proposal: Proposal) -> None:
    """Propose the options that drop a published field's placeholders and HTML tags."""
    if proposal.found.placeholders:
        proposal.options["exclude"] = list(proposal.found.placeholders)
    if proposal.found.share(_HTML.search):
        proposal.options["transform"] = "html-to-text"


def _why_left_out(proposal: Proposal) -> Text | None:
    """Return the remark for a field that no step has published or explained, or None if it is empty."""
    if proposal.meaning.role == "admin":
        return gettext("may be for the staff, or not about the item itself")
    if proposal.meaning.role == "creator_detail":
        return gettext("describes the maker, and not the item")
    if proposal.meaning.role:
        return gettext("has no sure place")
    if proposal.found.share(_is_full_date) > 0.8:
        return gettext("dates: to date the item, use dcterms:created")
    return gettext("the name is not known") if proposal.found.filled else None


def _is_full_date(text: str) -> bool:
    return (
        7 < len(text) < 40 and text[0].isdigit() and not text.isdigit() and dates.parse(text).status == "ok"
    )
