"""Choose the one date of the item from rival fields: a whole date, a range, or a year, a month and a day."""

from collections.abc import Iterator
from typing import NamedTuple

from dalod import dates
from dalod.draft.date_options import propose_date_options, readable_share
from dalod.draft.proposal import MappingDraft, Proposal, combined, partner
from dalod.draft.values import NUMBER

_DATING = ("dcterms:created", "dcterms:issued", "dcterms:date")


class _Candidate(NamedTuple):
    """One way to date the item.

    `date` is a trial field with its date options, which is made from the source's fields `parts`. `readable`
    is the fraction of its values that read as dates.
    """

    date: Proposal
    parts: tuple[Proposal, ...]
    readable: float


def choose_date(draft: MappingDraft) -> None:
    """Publish the best field or fields that date the item, and show the date once in Dublin Core."""
    candidates = list(_candidates(draft))
    if not any(each.readable >= 0.3 for each in candidates):
        periods = (_candidate(each) for each in draft.unused("period") if not each.meaning.part)
        candidates += [each for each in periods if each.readable > 0.6]
    if not candidates:
        return
    ranked = sorted(candidates, key=lambda each: -_merit(each, draft))
    best = next((each for each in ranked if _is_surer_range(each, ranked[0])), ranked[0])
    rivals = [each for each in ranked if each is not best]
    chosen = [best]
    for rival in rivals:
        dated = {number for each in chosen for number in each.date.found.rows}
        last = max(dated) if best.date.found.filled > len(best.date.found.rows) else draft.records
        gained = sum(number <= last and number not in dated for number in rival.date.found.rows)
        if rival.readable > 0.8 and gained > 0.02 * last and _agree(best, rival):
            chosen.append(rival)
    date = _publish(chosen, draft)
    # A range of years such as 1601~1700 is for searching. People read the cataloguer's own wording.
    wording = [
        each.parts[0]
        for each in rivals
        if len(best.parts) > 1
        and len(each.parts) == 1
        and not each.parts[0].meaning.part
        and each.date.meaning.property == best.date.meaning.property
        and each.date.found.share(NUMBER.match) < 0.8
    ][:1]
    if "replace" in date.options and len(best.parts) == 1:
        wording = [best.parts[0]]
    for field in wording:
        field.publish()
    draft.show("date", *wording, date)
    for field in draft.unused("date"):
        field.yield_to(date)


def _candidates(draft: MappingDraft) -> Iterator[_Candidate]:
    """Yield each way to date the item: a field alone, a start with its end, or a year with its month."""
    fields = draft.unused("date")
    for field in fields:
        part = field.meaning.part
        if part == "start" and (end := partner(field, "end", fields)):
            yield _candidate(field, end, pattern="{}~{}")
        elif part == "year" and (month := partner(field, "month", fields)):
            days = [day] if (day := partner(field, "day", fields)) else []
            # With dashes, a year and a day without their month would read as a year and a month.
            if month.found.share(str.isdigit) > 0.5:
                yield _candidate(field, month, *days, pattern="{}年{}月" + "{}日" * len(days))
            else:
                yield _candidate(*days, month, field, pattern="{} " * len(days) + "{} {}")
        elif part not in ("month", "day") and not (part == "end" and partner(field, "start", fields)):
            candidate = _candidate(field)
            # Numbers that are no years are codes or counts, whatever the field's name says.
            if candidate.readable >= 0.3 or field.found.share(NUMBER.match) < 0.8 or candidate.date.remarks:
                yield candidate


def _candidate(*parts: Proposal, pattern: str = "") -> _Candidate:
    date = combined(parts, pattern) if pattern else Proposal(parts[0].found, parts[0].meaning)
    propose_date_options(date)
    return _Candidate(date, parts, readable_share(date))


def _merit(candidate: _Candidate, draft: MappingDraft) -> float:
    """Return a number that ranks a way to date the item, by its values first and then by its name."""
    is_whole = len(candidate.parts) == 1 and not candidate.parts[0].meaning.part
    usable = 2 * candidate.readable + draft.fullness(candidate.date) / 2
    return usable + candidate.date.meaning.score / 2 + 0.15 * is_whole + 0.02 * len(candidate.parts)


def _is_surer_range(candidate: _Candidate, best: _Candidate) -> bool:
    """Return whether `candidate` is a start and an end that should date the item in place of the field `best`.

    They should if they date more records. They should also if `best` has wordings such as `17th century`,
    since the range then says what the cataloguer meant.
    """
    is_range = candidate.parts[0].meaning.part == "start" and len(candidate.parts) > len(best.parts)
    if not is_range or candidate.date.meaning.property != best.date.meaning.property:
        return False
    dated, rival = (each.readable * each.date.found.filled for each in (candidate, best))
    is_vague = best.date.found.share(lambda text: not dates.parse(text).iso) > 0.1
    return dated > (0.9 if is_vague else 1.01) * rival


def _agree(best: _Candidate, rival: _Candidate) -> bool:
    """Return whether two ways to date the item can be read with one set of date options."""
    keys = ("calendar", "order", "leading_dash")
    own, theirs = best.date.options, rival.date.options
    return own.get("calendar") == theirs.get("calendar") and all(
        own[key] == theirs[key] for key in keys if key in own and key in theirs
    )


def _publish(chosen: list[_Candidate], draft: MappingDraft) -> Proposal:
    """Publish the item's date, and return its field. A record takes the first of `chosen` that it fills."""
    best = chosen[0]
    for each in chosen:
        for part in each.parts:
            part.publish()
    if len(chosen) > 1:
        date = combined([each.date for each in chosen], " ".join(["{}"] * len(chosen)))
        date.found.samples = best.date.found.samples
        for each in reversed(chosen):
            date.options |= each.date.options
        rules = [str(each.date.options.get("value", each.date.template)) for each in chosen]
        date.options["value"] = {"first": rules}
        date.remarks = best.date.remarks
    elif len(best.parts) > 1:
        date = best.date
    elif "replace" in best.date.options:
        # A field of its own is translated, so that the source's wording can still be shown.
        date = combined(best.parts, "{}")
        date.found.name += " (in English)"
        date.options |= best.date.options
        date.remarks = best.date.remarks
    else:
        date = best.parts[0]
        date.options |= best.date.options
        date.remarks += best.date.remarks
    if date not in draft.fields:
        draft.made.append(date)
    named = best.date.meaning.property
    date.publish(named if named in _DATING else _DATING[0])
    return date
