"""Choose the title from rival fields, with others to fall back on where it is empty."""

import re

from dalod.core.messages import gettext
from dalod.draft.column_names import meanings
from dalod.draft.proposal import MappingDraft, Proposal, repeats, translates
from dalod.draft.separators import propose_separators


def choose_title(draft: MappingDraft) -> None:
    """Publish the best title, its translations and the other titles."""

    def merit(proposal: Proposal) -> float:
        named = proposal.meaning.score + 0.5 * (proposal.meaning.role == "title")
        return named + 0.3 * min(1, 2 * proposal.found.variety) + 0.4 * draft.fullness(proposal)

    titles = sorted(draft.unused("title", "other_title"), key=lambda each: -merit(each))
    # Many names end in 名稱 or `name` without being the title, but such fields have few distinct values.
    titles = [each for each in titles if each.meaning.score >= 0.7 or each.found.variety > 0.5]
    # A work without a title is known by its kind, such as `jug`.
    kinds = [
        each
        for each in draft.unused("type", "subject")
        if each.meaning.property == "cdwa:workType"
        or any(other.role == "title" for other in meanings(each.name))
    ]
    if not (rivals := [*titles, *kinds]):
        return
    best = rivals[0]
    shown = [best]
    for rival in rivals[1:]:
        covered = {number for each in shown for number in each.found.rows}
        if all(draft.fullness(each) < 1 for each in shown) and rival.found.rows.keys() - covered:
            shown.append(rival)
    draft.show("title", *shown)
    if not titles:
        best.remarks.append(gettext("CHECK: also the title, since no field is named as one"))
        return
    best.publish("dcterms:title")
    for rival in titles[1:]:
        is_translation = rival.meaning.role == "title" and translates(rival, best)
        if (is_translation or rival.meaning.role == "other_title") and not repeats(rival, best):
            rival.publish("dcterms:title" if is_translation else "dcterms:alternative")
            draft.show("title", rival)
        elif rival in shown:
            is_alone = rival.found.rows.keys().isdisjoint(best.found.rows)
            rival.publish("dcterms:title" if is_alone else "dcterms:alternative")
        else:
            rival.yield_to(best)
    for each in (each for each in titles if each.used):
        propose_separators(each)
        if each.meaning.language:
            each.options["language"] = each.meaning.language


def guess_title(draft: MappingDraft) -> None:
    """Publish the most often filled field as the title, for a source that has no field with a known name."""
    texts = (
        each for each in draft.fields if not (each.options or each.remarks or re.search("[{}]", each.name))
    )
    if guess := max(texts, key=lambda each: (each.found.filled, len(each.found.samples)), default=None):
        guess.publish("dcterms:title")
        guess.remarks.append(gettext("CHECK: a guess, since no name was known"))
        draft.show("title", guess)
