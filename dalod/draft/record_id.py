"""Choose the field that identifies a record, and find whether a record runs over several rows."""

import re

from dalod.core.faults import Fault
from dalod.core.messages import comma_separated, gettext, ngettext
from dalod.draft.proposal import MappingDraft, Proposal
from dalod.draft.values import ADDRESS
from dalod.mapping.identity import RUINED
from dalod.report.phrases import visible

_CODE = re.compile(r"[\w.-]*\d[\w.-]*", re.ASCII)
_NAMED_LIKE_AN_ID = re.compile(r"([號号碼码]|id|identifier|n[or]\.?|key|code|number)\)?$", re.I)
_MOST_FAULTS = 0.05


def choose_id(draft: MappingDraft) -> None:
    """Choose and publish the id. A field that is only nearly unique is taken with a warning."""
    merits = {each: merit for each in draft.fields if (merit := _merit(each, draft)) is not None}
    chosen = max(merits, key=merits.__getitem__, default=None)
    for proposal in draft.unused("id"):
        if proposal not in merits and not chosen:
            proposal.remarks.append(gettext("not the id, since it repeats or is empty"))
    if chosen:
        take_as_id(chosen, draft)


def take_as_id(chosen: Proposal, draft: MappingDraft) -> None:
    """Publish the field `chosen` as the id, with a warning if it repeats or is empty in some records."""
    draft.id = chosen
    chosen.remarks.clear()
    chosen.publish("dcterms:identifier")
    draft.show("identifier", chosen)
    found = chosen.found
    if continuing := _continuing_rows(chosen, draft):
        draft.settings["several_rows"] = gettext("A row with the id of the row above, or none, continues it.")
    if _faults(chosen, draft) == continuing:
        return
    if found.repeats:
        message = gettext(
            "The id {field} repeats: {values}. A record that repeats an id is rejected, so correct these."
        )
        values = comma_separated(visible(text[:40]) for text in found.repeats)
        draft.warnings.append(
            Fault("warning", "id-repeats", message.format(field=chosen.name, values=values))
        )
    if not continuing and (empty := draft.records - found.filled):
        message = ngettext(
            "The id {field} is empty in {count} record. Fill it in, or the record is rejected.",
            "The id {field} is empty in {count} records. Fill it in, or the records are rejected.",
            empty,
            field=chosen.name,
        )
        draft.warnings.append(Fault("warning", "id-empty", message))


def names_records(proposal: Proposal, id_field: Proposal) -> bool:
    """Return whether at least half of the values of the field `proposal` are values of `id_field`."""
    ids = id_field.found.keys or set()
    return proposal.found.share(lambda text: hash(text) in ids) >= 0.5


def _faults(proposal: Proposal, draft: MappingDraft) -> int:
    """Return the number of records in which a field is empty or repeats an earlier record's value."""
    return draft.records - len(proposal.found.keys or ())


def _merit(proposal: Proposal, draft: MappingDraft) -> float | None:
    """Return a number that ranks a field as the id, or None if the field cannot be the id."""
    found, role = proposal.found, proposal.meaning.role
    if not found.keys or proposal.sensitive or re.search("[{}]", found.name) or found.share(RUINED.fullmatch):
        return None
    # A row number moves when rows do.
    counts_rows = list(found.samples) == [str(number) for number in range(1, len(found.samples) + 1)]
    faults = _faults(proposal, draft)
    if role in ("id", "other_id"):
        merit = proposal.meaning.score + 0.5 * (role == "id") - 0.45 * counts_rows
        merit -= 0.2 * bool(found.share(ADDRESS.match)) + 0.3 * (
            found.share(re.compile(r"\s\s").search) > 0.5
        )
        # In AtoM's export, `parentId` has values of `legacyId`. Records can only be linked by their ids.
        merit += 2 * any(names_records(each, proposal) for each in draft.unused("parent")[:1])
    elif role == "link" and not faults:
        return -1
    elif role in ("", "admin") and not faults and not counts_rows and found.share(_CODE.fullmatch) == 1:
        is_likely = _NAMED_LIKE_AN_ID.search(found.name) or (proposal is draft.fields[0] and not role)
        return -0.5 - 0.1 * bool(role) if is_likely else None
    else:
        return None
    if role == "id" and (continuing := _continuing_rows(proposal, draft)):
        return merit - 0.4 if faults - continuing <= _MOST_FAULTS * draft.records else None
    return None if faults > _MOST_FAULTS * draft.records else merit - 0.5 * bool(faults)


def _continuing_rows(proposal: Proposal, draft: MappingDraft) -> int:
    """Return the number of rows that would continue the record above, if the field `proposal` were the id.

    Such a row has the id and the title of the row above, or leaves them empty. Return 0 if the rows that
    repeat or lack the id look like records of their own.
    """
    found, ids = proposal.found, proposal.found.rows
    count = found.continuations + draft.records - found.filled
    # One such row in a long table is more often a slip than a way of keeping the table.
    is_habit = count > 1 or draft.records * _MOST_FAULTS < 1
    if not (draft.is_table and is_habit and 1 in ids and count < 0.9 * draft.records):
        return 0
    pairs, start = [], 1
    for row in range(2, (draft.records if found.filled == len(ids) else max(ids)) + 1):
        if ids.get(row) in (None, ids[start]):
            pairs.append((start, row))
        else:
            start = row
    titles = [each for each in draft.fields if each.meaning.role == "title" and each.found.filled]
    witnesses = titles or [each for each in draft.fields if each is not proposal and each.found.variety > 0.3]
    cells = [each.found.rows for each in witnesses]
    agree = [each.get(row) in (None, each.get(start)) for each in cells for start, row in pairs]
    return count if sum(agree) > (0.95 if titles else 0.7) * len(agree) else 0
