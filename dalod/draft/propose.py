"""Propose a property and options for each field of a source. A doubtful field is left unpublished."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from dalod import dates
from dalod.core.messages import Text, gettext
from dalod.draft.field_name_hints import FieldNameHints, element_of, normalise_name
from dalod.draft.survey import FieldSurvey, Survey
from dalod.mapping.clean_text import FORBIDDEN
from dalod.mapping.identity import RUINED

_PERSONAL = re.compile(
    r"(?<![\w/=-])(?:(?:\+886[- ]?|0)9\d\d[- ]\d{3}[- ]?\d{3}|(?:\(0\d{1,2}\) ?|0\d{1,2}[- ]|\+\d{1,3}[- ]\d{1,3}[- ])"
    r"\d{3,4}[- ]?\d{4}|09\d{8})(?![\w-])|[\w.+-]+@[\w-]+\.[a-z]{2,}|(?:NT|US)\$ ?\d|新[臺台]幣 ?\d",
    re.ASCII,
)
_SEPARATORS = (";", "；", "|", "、", "\n", "，", "/")
_LISTS = ("creator", "contributor", "subject", "type", "language", "coverage")
_DATES = ("dcterms:created", "dcterms:issued", "cdwa:acquisitionDate")
_MAX_NAME = 200
_EARLY_HUNDRED = re.compile(r"(?<!\d)(?:1[0-7]|[1-9])00'?s")
_DECADE = re.compile(r"(?<!\d)(?:1[0-7]|[1-9])[1-9]0'?s")
_DASHED_YEAR = re.compile(r"-([1-9]\d{0,4})$")


@dataclass
class Proposal:
    """The options that a draft proposes for one field, with remarks for the user."""

    found: FieldSurvey
    options: dict[str, str | list[str]] = field(default_factory=dict)
    """The options to write for the field in the mapping, such as `property`, `type` and `split`."""
    sure: bool = False
    """Whether the property was guessed from the field's whole name, rather than from a part of the name."""
    sensitive: bool = False
    """Whether the field's values may be private, so that the draft must not quote them."""
    remarks: list[Text] = field(default_factory=list)

    @property
    def name(self) -> str:
        """The field's name in the source."""
        return self.found.name

    @property
    def property(self) -> str:
        """The proposed property, such as `dcterms:title`, or '' if the field has none."""
        return str(self.options.get("property", ""))


@dataclass
class MappingDraft:
    """A proposed mapping, before it is written as YAML.

    `fields` is the source's fields, and `made` is the computed fields, such as a date range joined from two
    fields. `id` is the field that identifies a record, if any. `admin` is the entries under `dacatalog:`.
    """

    fields: list[Proposal]
    made: list[Proposal] = field(default_factory=list)
    id: Proposal | None = None
    admin: dict[str, Proposal] = field(default_factory=dict)

    def elements(self) -> dict[str, list[Proposal]]:
        """Return the fields that go into each Dublin Core element."""
        placed: dict[str, list[Proposal]] = {}
        for proposal in (*self.fields, *self.made):
            if proposal.property and (element := element_of(proposal.property)):
                placed.setdefault(element, []).append(proposal)
        return placed


def propose(survey: Survey) -> MappingDraft:
    """Propose a mapping for a surveyed source: each field's options, the id, the title, the link and the icon."""
    hints = FieldNameHints()
    usable = (found for found in survey.fields.values() if 0 < len(found.name) <= _MAX_NAME)
    draft = MappingDraft(
        [_propose_field(found, hints) for found in usable if not FORBIDDEN.search(found.name)]
    )
    _choose_id(draft, survey, hints)
    _join_periods(draft, hints)
    _keep_one_title(draft, survey)
    for kind, pattern in (("hyperlink", "https?://"), ("icon", r"https?://|.*\.(jpe?g|png|gif)$")):
        free = (
            each
            for each in draft.fields
            if not each.options and _fits_a_template(each) and hints.is_listed_as(kind, each.name)
        )
        if found := next(
            (each for each in free if each.found.share(re.compile(pattern, re.I).match) > 0.8), None
        ):
            draft.admin[kind] = found
    if "icon" in draft.admin and draft.admin.get("hyperlink") is draft.admin["icon"]:
        del draft.admin["hyperlink"]
    return draft


def _fits_a_template(proposal: Proposal) -> bool:
    """Return whether the field can be used in a `{field}` template: its name must contain no { or }."""
    return not re.search("[{}]", proposal.name)


def _propose_field(found: FieldSurvey, hints: FieldNameHints) -> Proposal:
    proposal = Proposal(found)
    personal = found.share(_PERSONAL.search)
    known = hints.property_of(found.name)
    # Ten digits from 09 are a mobile number, unless the field is plainly an id.
    if hints.is_private(found.name) or (personal > 0.3 and known != ("dcterms:identifier", True)):
        proposal.options["private"], proposal.sensitive = "true", True
        proposal.remarks.append(gettext("looks internal"))
        return proposal
    if known and _fits_a_template(proposal) and (known[1] or len(found.samples) > (found.filled > 50)):
        proposal.options["property"], proposal.sure = known
    if personal and proposal.property != "dcterms:identifier":
        proposal.sensitive = True
        proposal.remarks.append(
            gettext("CHECK: some values hold a phone number, an email address or a price")
        )
    if proposal.property in _DATES:
        _propose_date_options(proposal)
    elif not proposal.property and found.share(_is_full_date) > 0.8:
        proposal.remarks.append(gettext("dates: to date the item, use dcterms:created"))
    elif proposal.property:
        _find_separator(proposal)
    return proposal


def _is_full_date(text: str) -> bool:
    return len(text) > 7 and not text.isdigit() and dates.parse(text).status == "ok"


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


def _propose_date_options(proposal: Proposal) -> None:
    def readable(calendar: str | None = None, order: str | None = None, hundreds: str | None = None) -> float:
        return proposal.found.share(
            lambda text: (
                (found := dates.parse(text, calendar, order, None, hundreds)).status == "ok" or found.empty
            )
        )

    proposal.options["type"] = "date"
    share = readable()
    if readable(hundreds="century") > share:
        _propose_hundreds(proposal)
    if proposal.found.share(_DASHED_YEAR.match):
        _propose_leading_dash(proposal)
    if "民國" in proposal.name:
        proposal.options["calendar"] = "roc"
    elif readable("roc") > share:
        proposal.remarks.append(gettext("if these years are 民國, add `calendar: roc`"))
    elif max(readable(order="dmy"), readable(order="mdy")) > share:
        proposal.remarks.append(gettext("add `order: dmy` if the day comes first, or else `order: mdy`"))
    elif share < 0.3 and proposal.found.samples:
        proposal.options["type"] = "text"
        proposal.remarks.append(gettext("kept as text, since few values read as dates"))


def _find_separator(proposal: Proposal) -> None:
    """Propose `level_separator` or `split` for a field whose sample values look like paths or lists."""
    found = proposal.found
    is_path = proposal.property == "dcterms:isPartOf" or "階層" in found.name
    for mark in (
        ("/", "\\", ">") if is_path else ("\\", ">") if element_of(proposal.property) in _LISTS else ()
    ):
        if found.share(re.compile(re.escape(mark)).search) > 0.5 and not found.share(
            re.compile("://").search
        ):
            proposal.options |= {"level_separator": mark, "join": " > "}
            if found.share(re.compile("∅").search):
                proposal.options["exclude"] = "∅"
            return
    if element_of(proposal.property) in _LISTS or proposal.property == "dcterms:medium":
        # An English name holds a comma, and one keyword among many may hold a slash.
        marks = [mark for mark in _SEPARATORS if _separates(found, mark, 0.25 if mark in "/，" else 0)]
        if marks:
            proposal.options["split"] = marks[0] if len(marks) == 1 else marks


def _separates(found: FieldSurvey, mark: str, least: float) -> bool:
    """Return whether the character `mark` separates list items in a field's sample values.

    More than the fraction `least` of the samples must split into short items with balanced brackets.
    """
    lists = [text.split(mark) for text in found.samples if mark in text and "://" not in text]
    sound = [
        pieces
        for pieces in lists
        if all(len(piece) < 40 and piece.count("(") == piece.count(")") for piece in pieces)
    ]
    return len(sound) > least * len(found.samples) and len(sound) >= 0.8 * len(lists)


def _choose_id(draft: MappingDraft, survey: Survey, hints: FieldNameHints) -> None:
    def rank(proposal: Proposal) -> tuple[bool, ...]:
        named = proposal.property == "dcterms:identifier"
        return (
            normalise_name(proposal.name) in hints.ids,
            named and normalise_name(proposal.name) != "id",
            named,
            proposal.sure,
        )

    def looks_like_id(proposal: Proposal) -> bool:
        found = proposal.found
        if any(rank(proposal)[:3]):
            return not found.share(RUINED.fullmatch)
        # A row number moves when rows do.
        counts_rows = list(found.samples) == [str(number) for number in range(1, len(found.samples) + 1)]
        coded = found.share(re.compile(r"[\w.-]*\d[\w.-]*", re.ASCII).fullmatch) == 1
        named = (
            re.search(r"(號|碼|id|no|key|code|number)$", normalise_name(proposal.name))
            or proposal is draft.fields[0]
        )
        return bool(named) and coded and not counts_rows and not proposal.options

    candidates = [each for each in draft.fields if _fits_a_template(each) and looks_like_id(each)]
    draft.id = max((each for each in candidates if survey.is_key(each.found)), key=rank, default=None)
    for proposal in candidates:
        if proposal is draft.id and "private" not in proposal.options:
            proposal.options["property"] = "dcterms:identifier"
        elif draft.id and proposal.property == "dcterms:identifier":
            if not proposal.sure or normalise_name(proposal.name) == "id":
                del proposal.options["property"]
        elif proposal.property == "dcterms:identifier":
            proposal.remarks.append(gettext("not the id, since it repeats or is empty"))


def _join_periods(draft: MappingDraft, hints: FieldNameHints) -> None:
    """Add a computed date field for each pair of start and end fields, such as `date_from` and `date_to`."""
    free = [each for each in draft.fields if "private" not in each.options and _fits_a_template(each)]
    ends = {stem: each for each in free if (stem := hints.strip_word("end", each.name))}
    for start in free:
        stem = hints.strip_word("start", start.name)
        if stem in ends and (known := hints.property_of(stem or "")) and known[0] in _DATES:
            end = ends.pop(stem or "")
            name = f"{start.name}~{end.name}"
            made = Proposal(
                FieldSurvey(name, max(start.found.filled, end.found.filled)), {"property": known[0]}
            )
            made.found.samples = start.found.samples | end.found.samples
            _propose_date_options(made)
            made.options["value"] = f"{{{start.name}}}~{{{end.name}}}"
            start.options, end.options, start.remarks, end.remarks = {}, {}, [], []
            draft.made.append(made)


def _keep_one_title(draft: MappingDraft, survey: Survey) -> None:
    """Keep `dcterms:title` on at most one field of `draft`, and remove it from the other fields.

    Many field names end in 名稱 without being the title. If no field maps to any Dublin Core element, the
    unused field that is filled most often is guessed to be the title.
    """
    titles = [each for each in draft.fields if each.property == "dcterms:title"]
    best = max(titles, key=lambda each: (each.sure, each.found.filled, len(each.found.samples)), default=None)
    for proposal in titles:
        is_varied = 2 * len(proposal.found.samples) > min(proposal.found.filled, 100)
        if proposal is not best or not (proposal.sure or is_varied):
            del proposal.options["property"]
    if not draft.elements():
        texts = [
            each for each in draft.fields if not each.options and not each.remarks and _fits_a_template(each)
        ]
        if guess := max(texts, key=lambda each: (each.found.filled, len(each.found.samples)), default=None):
            guess.options["property"] = "dcterms:title"
            guess.remarks.append(gettext("CHECK: a guess, since no name was known"))
