"""Apply a curator's choice of each column's kind to a draft, in place of dalod's guesses."""

import re

from dalod.core.errors import DalodError
from dalod.core.messages import comma_separated, gettext
from dalod.draft.column_kinds import KEY, KINDS, PICTURE, PRIVATE, UNPUBLISHED, kind_of
from dalod.draft.column_lexicon import lexicon
from dalod.draft.column_names import Meaning, label_of, meanings
from dalod.draft.date_options import propose_date_options
from dalod.draft.other_fields import place_field, place_picture
from dalod.draft.proposal import NO_MEANING, MappingDraft, Proposal
from dalod.draft.propose import judged_draft, place_fields, propose, propose_cleaning
from dalod.draft.record_id import take_as_id
from dalod.draft.survey import Survey
from dalod.draft.values import NUMBER


def kinds_open_to(name: str) -> list[str]:
    """Return the kinds, as keys of `KINDS`, that a curator may choose for the column called `name`.

    A column with a brace in its name can only be unpublished or private, since no template can refer to it.
    """
    return [UNPUBLISHED, PRIVATE] if re.search("[{}]", name) else list(KINDS)


def propose_with_choices(survey: Survey, choices: dict[str, str]) -> MappingDraft:
    """Propose a mapping in which each column has the kind that `choices` gives under the column's name.

    A column without a choice keeps the kind that dalod guessed, so that changing one column never publishes
    another. Raise `DalodError` if the chosen key cannot identify the records.
    """
    guessed = propose(survey)
    guesses = {each.name: kind_of(each, guessed) for each in guessed.fields}
    changes = {
        name: kind
        for name, kind in choices.items()
        if name in guesses and kind != guesses[name] and kind in kinds_open_to(name)
    }
    if not changes:
        return guessed
    if KEY in changes.values():
        changes = {name: "other_id" for name, kind in guesses.items() if kind == KEY} | changes
    kinds = guesses | changes
    draft = judged_draft(survey)
    for proposal in draft.fields:
        # A column of units is not published itself, but the sizes need it.
        is_left_out = kinds[proposal.name] == UNPUBLISHED and proposal.meaning.part != "unit"
        is_guessed_title = kinds[proposal.name] == "title" and not proposal.meaning.role
        if proposal.name in changes or is_left_out or is_guessed_title:
            _give_kind(proposal, kinds[proposal.name])
    _take_key([each for each in draft.fields if kinds[each.name] == KEY], draft)
    for proposal in draft.fields:
        if kinds[proposal.name] == PICTURE:
            place_picture(proposal, draft)
    place_fields(draft)
    for proposal in draft.fields:
        if KINDS[kinds[proposal.name]].sense and kind_of(proposal, draft) == UNPUBLISHED:
            _publish_anyway(proposal, draft)
            propose_cleaning(proposal)
    return draft


def _give_kind(proposal: Proposal, kind: str) -> None:
    """Replace the guessed meaning of the field `proposal` by that of `kind`, a key of `KINDS`."""
    proposal.options.pop("private", None)
    proposal.remarks.clear()
    proposal.sensitive = kind == PRIVATE
    if not KINDS[kind].sense:
        proposal.meaning = NO_MEANING
        proposal.options |= {"private": "true"} if kind == PRIVATE else {}
        proposal.remarks.append(gettext("left out by choice"))
        return
    role, property, element = lexicon().senses[KINDS[kind].sense]
    is_bare = proposal.found.share(NUMBER.match) > 0.8
    label = proposal.name if is_bare else label_of(proposal.name)
    # The name may still tell a start from an end, or a height from a width.
    named = next((each for each in meanings(proposal.name) if each.role == role), NO_MEANING)
    part = "" if named.part == "unit" else named.part
    proposal.meaning = Meaning(role, 1.0, property, element, part, named.language, label)


def _take_key(keys: list[Proposal], draft: MappingDraft) -> None:
    """Make the column that the curator chose as the key the draft's id. Do nothing if `keys` is empty.

    Raise `DalodError` if `keys` has several columns, or if the column is empty or often repeats.
    """
    if len(keys) > 1:
        message = gettext("Only one column can be the key. Choose between {columns}.")
        raise DalodError(message.format(columns=comma_separated(each.name for each in keys)))
    for key in keys:
        if not key.found.keys:
            message = gettext(
                "{column} cannot be the key, since it is empty or often repeats. "
                "Choose a column with one value of its own for each record."
            )
            raise DalodError(message.format(column=key.name))
        take_as_id(key, draft)


def _publish_anyway(proposal: Proposal, draft: MappingDraft) -> None:
    """Publish a field that the curator chose to publish, but that the draft left out.

    The draft may have preferred another field of the same kind, or found the values unsuitable.
    """
    meaning = proposal.meaning
    proposal.remarks.clear()
    if meaning.role in ("date", "other_date"):
        proposal.publish(meaning.property or "dcterms:date")
        propose_date_options(proposal)
        draft.show(meaning.element, proposal, label=meaning.label)
    elif meaning.role == "parent":
        proposal.publish(meaning.property)
        proposal.options["type"] = "item"
    elif meaning.role in ("link", "image"):
        if draft.admin.setdefault("icon" if meaning.role == "image" else "hyperlink", proposal) is proposal:
            proposal.publish()
        else:
            proposal.publish("dcterms:relation")
            proposal.options["type"] = "link"
    else:
        if meaning.role == "size" and proposal.found.share(NUMBER.match) > 0.8:
            proposal.meaning = meaning._replace(property="dcterms:extent", label=proposal.name)
        place_field(proposal, draft)
