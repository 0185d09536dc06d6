"""Propose a date field's options, such as `hundreds` and `order`, from the evidence of its values."""

import re
import tomllib
from functools import cache

from dalod import dates
from dalod.core.bundled import COLUMN_NAMES
from dalod.core.messages import gettext
from dalod.draft.proposal import Proposal

_EARLY_HUNDRED = re.compile(r"(?<!\d)(?:1[0-7]|[1-9])00'?s")
_DECADE = re.compile(r"(?<!\d)(?:1[0-7]|[1-9])[1-9]0'?s")
_HUNDRED = re.compile(r"\d00'?s")
_DASHED_YEAR = re.compile(r"-([1-9]\d{0,4})(?:~-?\d+)?$")
_YEAR_LAST = re.compile(r"(?<![\d/.-])(\d\d?)[/.-](\d\d?)[/.-]\d{4}")
_WORD = re.compile(r"[^\W\d_]+")
_DAY_ORDER = ("dmy", "mdy")


def readable_share(proposal: Proposal, **trial: str) -> float:
    """Return the fraction of a field's first values that read as dates, with its options and `trial`."""
    chosen = {key: str(value) for key, value in (proposal.options | trial).items()}
    calendar, order, hundreds, dash = map(chosen.get, ("calendar", "order", "hundreds", "leading_dash"))
    texts = list(proposal.found.rows.values())
    if isinstance(english := proposal.options.get("replace"), dict):
        texts = [_WORD.sub(lambda word: str(english.get(word[0], word[0])), text) for text in texts]
    readings = {text: dates.parse(text, calendar, order, None, hundreds, dash) for text in set(texts)}
    return sum(readings[text].status == "ok" or readings[text].empty for text in texts) / (len(texts) or 1)


def propose_date_options(proposal: Proposal) -> None:
    """Set the date options that a field's values prove, and add a remark for any that they leave open."""
    proposal.options["type"] = "date"
    _propose_translation(proposal)
    if proposal.found.share(_HUNDRED.search) and (
        readable_share(proposal, hundreds="century") > readable_share(proposal)
    ):
        _propose_hundreds(proposal)
    if proposal.found.share(_DASHED_YEAR.match):
        _propose_leading_dash(proposal)
    _propose_order(proposal)
    share = readable_share(proposal)
    if re.search("民[國国]", proposal.name):
        proposal.options["calendar"] = "roc"
    elif share == 1:
        return
    elif readable_share(proposal, calendar="roc") > share:
        proposal.remarks.append(gettext("if these years are 民國, add `calendar: roc`"))
    elif max(readable_share(proposal, order=order) for order in _DAY_ORDER) > share:
        proposal.remarks.append(gettext("add `order: dmy` if the day comes first, or else `order: mdy`"))
    elif share < 0.3 and proposal.found.samples:
        proposal.options["type"] = "text"
        proposal.remarks.append(gettext("kept as text, since few values read as dates"))


@cache
def _english_words() -> dict[str, str]:
    """Return the English for each foreign word of a date, such as `circa` for `vers`."""
    table = tomllib.loads((COLUMN_NAMES / "date-words.toml").read_text("utf-8"))
    return {word: english for english, words in table.items() for word in words.split()}


def _propose_translation(proposal: Proposal) -> None:
    """Propose `replace` for words such as `augustus`, if more of a field's dates can then be read."""
    known = _english_words()
    words = dict.fromkeys(word for text in proposal.found.samples for word in _WORD.findall(text))
    english = {word: known[word.lower()] for word in words if word.lower() in known}
    # `replace` also matches inside a word, where `mai` would spoil `maison`.
    others = [*words, *english.values()]
    english = {word: new for word, new in english.items() if not any(word in each != word for each in others)}
    if english:
        before = readable_share(proposal)
        proposal.options["replace"] = english
        if readable_share(proposal) <= before:
            del proposal.options["replace"]


def _propose_order(proposal: Proposal) -> None:
    """Propose `order` if dates such as 25/12/1986 show where the day is, and no other date contradicts them."""
    pairs = [pair for text in proposal.found.samples for pair in _YEAR_LAST.findall(text)]
    proven = [order for day, order in enumerate(_DAY_ORDER) if any(int(pair[day]) > 12 for pair in pairs)]
    if len(proven) == 1:
        proposal.options["order"] = proven[0]


def _propose_hundreds(proposal: Proposal) -> None:
    """Propose `hundreds: century` for a date field if its values suggest that 1400s means a century.

    Otherwise add a remark that asks the user to choose. The 1800s and 1900s may well be decades, and so may
    the 1400s in a column that also has the 1450s.
    """
    if proposal.found.share(_EARLY_HUNDRED.search) and not proposal.found.share(_DECADE.search):
        proposal.options["hundreds"] = "century"
    else:
        proposal.remarks.append(
            gettext("add `hundreds: century` if 1800s is a hundred years, or else `hundreds: decade`")
        )


def _propose_leading_dash(proposal: Proposal) -> None:
    """Propose the `leading_dash` option for a date field that has values such as -1952.

    If all the field's years are modern, the dash means "up to". If a year after a dash is below 1000, the
    dash means B.C. Otherwise a remark asks the user to choose.
    """
    years = [
        int(year) for text in proposal.found.samples for year in re.findall(r"(?:^-?|\D)(\d{3,4})", text)
    ]
    dashed = [int(found[1]) for text in proposal.found.samples if (found := _DASHED_YEAR.match(text))]
    if all(1500 <= year <= 2100 for year in (*years, *dashed)) and any(year % 50 for year in dashed):
        proposal.options["leading_dash"] = "until"
    elif min(dashed) < 1000:
        proposal.options["leading_dash"] = "bc"
    else:
        proposal.remarks.append(
            gettext(
                "add `leading_dash: bc` if -1900 is 1900 B.C., or `leading_dash: until` if it is up to 1900"
            )
        )
