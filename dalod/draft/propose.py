"""Propose a mapping for a surveyed source. A doubtful field is left unpublished, with the reason."""

from __future__ import annotations

import re

from dalod import dates
from dalod.core.messages import Text, gettext
from dalod.draft.column_names import meanings, privacy
from dalod.draft.item_date import choose_date
from dalod.draft.other_fields import place_other_fields
from dalod.draft.proposal import MappingDraft, Proposal
from dalod.draft.record_id import choose_id
from dalod.draft.survey import FieldSurvey, Survey
from dalod.draft.titles import choose_title, guess_title
from dalod.draft.values import PERSONAL, meaning_of_values, misfit
from dalod.mapping.clean_text import FORBIDDEN

_MAX_NAME = 200
_LEAST_SCORE = 0.3
_PUBLIC_CONTACTS = ("rights", "link", "image")
_HTML = re.compile(r"</(?:p|i|b|em|a|div|span|strong)>|<br ?/?>|<p>", re.I)
_XML_ATTRIBUTE = re.compile(r"(.+)-(?:label|type|lang|id|ref|source|authority|scheme|encoding|displaylabel)", re.I)


def propose(survey: Survey) -> MappingDraft:
    """Propose a mapping for a surveyed source: each field's options, the id, and the Dublin Core rules."""
    usable = [
        found
        for found in survey.fields.values()
        if 0 < len(found.name) <= _MAX_NAME and not FORBIDDEN.search(found.name)
    ]
    filled = {found.name for found in usable if found.filled}
    draft = MappingDraft([_judge(found, filled) for found in usable], survey.records)
    choose_id(draft)
    choose_title(draft)
    choose_date(draft)
    place_other_fields(draft)
    if not draft.dc:
        guess_title(draft)
    for proposal in draft.fields:
        if proposal.used:
            _propose_cleaning(proposal)
        elif not proposal.remarks and (reason := _why_left_out(proposal)):
            proposal.remarks.append(reason)
    return draft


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
    if not reason and personal > (0.3 if role == "title" else 0):
        reason = gettext("some values hold a phone number, an email address or a price")
    if reason:
        proposal.options["private"], proposal.sensitive = "true", True
        proposal.remarks.append(reason)
        return proposal
    if personal:
        proposal.sensitive = True
        proposal.remarks.append(gettext("CHECK: some values hold a phone number, an email address or a price"))
    if not found.filled or re.search("[{}]", found.name):
        return proposal
    if (attribute := _XML_ATTRIBUTE.fullmatch(found.name)) and attribute[1] in filled:
        proposal.remarks.append(gettext("only describes {field}").format(field=attribute[1]))
    elif meaning := next((each for each in named if not misfit(each, found)), None):
        proposal.meaning = meaning
    elif meaning := meaning_of_values(found):
        proposal.meaning = meaning
    elif named and (reason := misfit(named[0], found)):
        proposal.remarks.append(reason)
    return proposal


def _propose_cleaning(proposal: Proposal) -> None:
    """Propose the options that drop a published field's placeholders and HTML tags."""
    if proposal.found.placeholders:
        proposal.options["exclude"] = list(proposal.found.placeholders)
    if proposal.found.share(_HTML.search):
        proposal.options["transform"] = "html-to-text"


def _why_left_out(proposal: Proposal) -> Text | None:
    """Return the remark for a field that no step has published or explained, or None if it is empty."""
    if proposal.meaning.role == "admin":
        return gettext("is for managing the records")
    if proposal.meaning.role:
        return gettext("has no sure place")
    if proposal.found.share(_is_full_date) > 0.8:
        return gettext("dates: to date the item, use dcterms:created")
    return None


def _is_full_date(text: str) -> bool:
    return 7 < len(text) < 40 and text[0].isdigit() and not text.isdigit() and dates.parse(text).status == "ok"
