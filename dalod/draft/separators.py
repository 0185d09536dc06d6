"""Find the separators between the values of a list, or between the levels of a path, in a field's cells."""

import re

from dalod.draft.proposal import Proposal
from dalod.draft.survey import FieldSurvey
from dalod.draft.values import MIME_TYPE

_SEPARATORS = (";", "；", "|", "、", "\n", "，", "/")
_LISTS = ("creator", "contributor", "subject", "type", "language", "place", "period", "culture", "material")
_HANDLE = re.compile(r"\d[\d.]*/\S+")


def propose_separators(proposal: Proposal) -> None:
    """Propose `level_separator` or `split` for a field whose sample values look like paths or lists."""
    found, role = proposal.found, proposal.meaning.role
    if _propose_levels(proposal):
        return
    # DSpace and others put this between the values of any field.
    if any("||" in text for text in found.samples):
        proposal.options["split"] = "||"
    elif role in _LISTS:
        marks = [mark for mark in _SEPARATORS if _separates(found, mark)]
        if role in ("creator", "contributor", "period") and "/" in marks:
            marks.remove("/")  # It joins a role to a name, or two names of one period.
        if not marks and role == "subject" and found.share(lambda text: text.count(",") > 1) > 0.5:
            marks = [","]
        if marks:
            proposal.options["split"] = marks[0] if len(marks) == 1 else marks


def _propose_levels(proposal: Proposal) -> bool:
    """Propose `level_separator` if a field's values are paths such as `A > B`, and return whether they are."""
    found, role = proposal.found, proposal.meaning.role
    if found.share(lambda text: "://" in text or _HANDLE.fullmatch(text)):
        return False
    is_path = role == "collection" or "階層" in found.name
    marks = ("/", "\\", ">") if is_path else ("\\", ">") if role in ("subject", "type", "place") else ()
    for mark in marks:
        if found.share(re.compile(re.escape(mark)).search) > 0.5:
            proposal.options |= {"level_separator": mark, "join": " > "}
            if found.share(re.compile("∅").search):
                found.placeholders["∅"] = None
            return True
    return False


def _separates(found: FieldSurvey, mark: str) -> bool:
    """Return whether the character `mark` separates list items in a field's sample values.

    The samples that have the mark must split into short items with balanced brackets.
    """
    texts = [text for text in found.samples if mark in text and "://" not in text]
    if mark == "/":
        # In Western text a slash joins the parts of one term, as in `Toys/Games` or `oil w/ sand`.
        texts = [text for text in texts if not text.isascii() and not MIME_TYPE.match(text)]
    longest = 120 if mark in ";|" else 40
    sound = [
        text
        for text in texts
        if all(len(piece) < longest and piece.count("(") == piece.count(")") for piece in text.split(mark))
    ]
    # One name among many may hold a comma, and one keyword among many a slash.
    least = 0.25 if mark in "/，" else 0
    return len(sound) > least * len(found.samples) and len(sound) >= 0.8 * len(texts)
