"""Read one date that is given in several clauses, as in `Meiji period (1868-1912), c. 1880`.

The clauses must agree, and the narrowest of them is the date.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice
from typing import Literal, NamedTuple

from dalod.dates import period_names, qualifiers, reasons
from dalod.dates.brackets import PhraseReader, narrower_if_agreeing
from dalod.dates.chinese import reign_reasons
from dalod.dates.chinese.romanised import read_name
from dalod.dates.span import Ambiguity, Candidate, DateOptions, Span, covering

_DAY_COMMA = re.compile(
    r"(?<!\d{4}[-–/])(?<!\d)(\d\d?(?:st|nd|rd|th)?"
    r"|(?:jan|feb|mar|apr|may|ju[nl]|aug|sep|oct|nov|dec)[a-z]*\.?),(?= ?\d{4})"
)
"""Matches a comma inside a date, as in `March 3, 1901`, which does not separate clauses."""
_YEAR_COMMA = re.compile(r",(?= \d\d?(?:st|nd|rd|th) year(?! of)| year \d)")
_NAME_IN_BRACKETS = re.compile(r"(?<=[a-z]) ?\(([^(),]*[a-z]{3}[^(),]*), ?([^(),]*\d[^(),]*)\)")
_CLAUSE = re.compile(r"\(([^()]*)\)(\?)?|((?:[^,;:()]|(?<=\d):(?=\d))+)")
_STRAY_PUNCTUATION = re.compile(r"^[,;:.]|\.\.|[,;:] ?[,;:.]")
_JOINED = re.compile(r"(?:or|to|and|through) |[-–/~至] ?")
_WORD_BREAK = re.compile(
    r" [-–] | |(?<=[㐀-鿿])(?=\d|[西公]元|約|[一二十]+[一二三四五六七八九]?世)|(?<=[\d年紀纪])(?=[㐀-鿿])"
)
_CENTURY_OR_DECADE = re.compile(r"\d(?:st|nd|rd|th)[ -]?[cm]|0'?s|\dx|世[紀纪]|年代")
_SHORT_END = re.compile(r"(?<=^\d{4})-(?=\d\d?$)")
_MOST_CLAUSES = 10
_LEAST_OVERLAP = 0.05
"""The least that a named period must overlap the years that a record gives for it.

The value is a fraction of the shorter of the two spans. A smaller overlap is only the year in which one
dynasty followed another.
"""
_LONGEST_YEAR = 400
"""The maximum number of days in one year, allowing for a lunar leap month."""


class _Statement(NamedTuple):
    """The date that one clause of a date's text gives, with each of its possible meanings.

    `kind` is "name" for a named period, "century" for a century or a decade, "bound" for a date with an open
    end, and "exact" for particular years or days. `likely`, `possible` and `translated` are as in
    `NameMeanings`.
    """

    kind: Literal["name", "century", "bound", "exact"]
    likely: Sequence[Candidate]
    possible: Sequence[Candidate] = ()
    translated: bool = False

    @property
    def span(self) -> Span:
        return self.likely[0].span


class _Clause(NamedTuple):
    """One clause of a date's text, such as `c. 1880` in `Meiji period, c. 1880`."""

    text: str
    bracketed: bool = False
    statement: _Statement | None = None
    """The clause's date, or None if the clause is only words."""


_AND = _Clause("")
"""A marker clause that joins two periods into one span, as in `Ming (1368-1644) or Qing (1644-1911)`."""


def read_clauses(text: str, options: DateOptions, read: PhraseReader) -> Span | None:
    """Read a text whose clauses all describe one date, such as `edo period, c. 1830`.

    `text` is normalised by `qualifiers.tidy`, and may also be just a period's name. `read` parses a single
    clause. Returns None if the text is a list of separate dates, or if a clause is not understood.
    """
    for pattern, opened in ((qualifiers.AFTER, Span.onwards), (qualifiers.BEFORE, Span.or_earlier)):
        found = pattern.fullmatch(text)
        if found and (found[2] or (found[1] and not re.search(r"[\d,;]", found[1]) and text[:5] != "from ")):
            span = read_clauses(found[2] or found[1], options, read)
            return span and opened(span)
    if re.search("[a-z]{3}", text):
        options = options._replace(calendar=None)  # The 618 of Tang (618-907) is not a 民國 year.
    clauses = _split_clauses(text, options, read)
    statements = _collect_statements(_mark_period_years(clauses)) if clauses else None
    if not statements:
        return None
    if (
        len(statements) > 1
        and not re.search("[a-z]", text)
        and all(each.kind == "name" for each in statements)
    ):
        return None  # 宋、金 is a list, though 金's years lie within 宋's.
    span = _narrowest([_choose_meaning(each, statements, options) for each in statements])
    return span and span.without_iso()


def _split_clauses(text: str, options: DateOptions, read: PhraseReader) -> list[_Clause] | None:
    """Split a text into clauses and read each, stopping at a later event such as `printed 1950`.

    Returns None if a clause has a number that is not understood.
    """
    text = _DAY_COMMA.sub("\\1\0", _YEAR_COMMA.sub("", period_names.without_asides(text)))
    text = _NAME_IN_BRACKETS.sub(r", \1 (\2)", text)
    if re.search("[()]", _CLAUSE.sub("", text)) or _STRAY_PUNCTUATION.search(text):
        return None
    clauses: list[_Clause] = []
    for found in _CLAUSE.finditer(text):
        clause, bracketed = (found[1] or found[3] or "").replace("\0", ",").strip(" ."), found[3] is None
        if not clause:
            continue
        if len(clauses) > _MOST_CLAUSES:
            return None
        said = [each.statement for each in clauses if each.statement]
        event = qualifiers.LATER_EVENT.search(clause) if said else None
        # "Dated" gives the item's own year. Any other event is a later one, once a date has been given.
        later = event is not None and not (event[0] == "dated" and re.search(r"\d", clause))
        if later and any(map(_is_own_date, clauses)):
            break
        if bracketed:
            clause = _as_years(clause) + (found[2] or "")
        joined = _JOINED.match(clause) if clauses and clauses[-1].bracketed and not bracketed else None
        parts = _read_clause(clause[joined.end() :] if joined else clause, options, read)
        own = parts[0].statement if parts else None
        if later and not (own and all(_fits_statement(own.span, each) for each in said)):
            break  # Edo period, printed 1950
        if not parts:
            return None
        clauses += [_AND] * bool(joined) + [part._replace(bracketed=bracketed) for part in parts]
    return clauses


def _is_own_date(clause: _Clause) -> bool:
    """Return whether a clause dates the catalogued item, rather than giving a period's name or years."""
    return clause.statement is not None and clause.statement.kind != "name" and not clause.bracketed


def _as_years(bracket: str) -> str:
    """Rewrite the bracketed text after a period's name so that it is parsed as a range of years.

    For example, `1909-11` then means 1909 to 1911 and not November 1909, and `1945~` has an open end.
    """
    return re.sub("~$", "–", _SHORT_END.sub("–", period_names.without_reigned(bracket)))


def _read_clause(text: str, options: DateOptions, read: PhraseReader) -> list[_Clause]:
    """Parse one clause of a date's text, and return the result as a list of `_Clause`.

    The list usually has one item. It has two if the text is a period's name and a date with no comma between
    them, and is empty if the text is not understood.
    """
    refusal = None
    try:
        if statement := _read_period_name(text) or _read_date_clause(text, options, read):
            return [_Clause(text, False, statement)]
    except reasons.DateRefusal as error:
        refusal = error
    if not refusal and period_names.is_label(text):
        return [_Clause(text)]
    for gap in islice(_WORD_BREAK.finditer(text), _MOST_CLAUSES):
        left, right = text[: gap.start()], text[gap.end() :]
        # One character after a number is a unit, as in 1300元.
        for name, date in ((left, right), (right, left))[: 1 + (len(right) > 1)]:
            with suppress(reasons.DateRefusal):
                if clauses := _name_and_date(name, date, options, read):
                    return clauses
    if refusal:
        raise refusal
    return []


def _name_and_date(name: str, date: str, options: DateOptions, read: PhraseReader) -> list[_Clause]:
    """Parse `name` as a period's name and `date` as a date, and return a clause for each.

    Returns an empty list if either text is something else.
    """
    named = _read_period_name(name) or (None if name.isascii() else _read_date_clause(name, options, read))
    if named and (named.kind != "name" or (named.span.last is None and not name.isascii())):
        return []  # 民國1974年 is a typing error.
    if not named and not (period_names.is_label(name) and period_names.ends_as_a_period(name)):
        return []
    dated = _read_date_clause(date, options, read)
    return (
        [_Clause(name, False, named), _Clause(date, False, dated)] if dated and dated.kind != "name" else []
    )


def _read_period_name(text: str) -> _Statement | None:
    plain, mark = qualifiers.split_marks(text)
    if not (named := read_name(plain.strip())):
        return None
    likely, possible = ([Candidate(name, span.marked(mark)) for name, span in each] for each in named[:2])
    return _Statement("name", likely, possible, named.translated)


def _read_date_clause(text: str, options: DateOptions, read: PhraseReader) -> _Statement | None:
    try:
        span = read(text, options._replace(period=None))
    except Ambiguity as error:
        return _Statement("name", error.candidates)
    if span is None:
        return None
    if span.backwards:
        raise reasons.DateRefusal("invalid", reasons.BACKWARDS)
    found = [Candidate(text, span)]
    if not re.search(r"\d|[年世]", text.replace("年間", "")):
        return _Statement("name", found)
    if span.first is None or span.last is None:
        return _Statement("bound", found)
    return _Statement("century" if _CENTURY_OR_DECADE.search(text) else "exact", found)


def _mark_period_years(clauses: Sequence[_Clause]) -> list[_Clause]:
    """Treat a range after a period's name as if it stood in brackets, as in `Edo period, 1615-1868, c. 1830`."""
    marked = list(clauses)
    for place in range(1, len(clauses) - 1):
        name, years = clauses[place - 1].statement, clauses[place].statement
        is_range = years and years.kind == "exact" and _length(years.span) > _LONGEST_YEAR
        if is_range and (not name or name.kind == "name"):
            marked[place] = clauses[place]._replace(bracketed=True)
    return marked


def _collect_statements(clauses: Sequence[_Clause]) -> list[_Statement] | None:
    """Return the dates that `clauses` give, merging each period's name with its years in brackets.

    A clause that has only words, such as `classic period`, is dropped. Returns None if such words may change
    what the date means.
    """
    statements: list[_Statement] = []
    has_years = any(each.statement and re.search(r"\d|世", each.text) for each in clauses)
    translated = any(each.statement and each.statement.translated for each in clauses)
    if translated and not has_years and any(each.text.startswith(("japan", "korea")) for each in clauses):
        return None  # Japan's Warring States and Korea's Three Kingdoms are not the Chinese periods.
    joining = False
    for place, clause in enumerate(clauses):
        before, after = clauses[place - 1] if place else None, next(iter(clauses[place + 1 :]), None)
        if clause is _AND:
            joining = True
        elif not (statement := clause.statement):
            years = after.statement if after and after.statement else None
            is_range = bool(years and (years.kind == "century" or _length(years.span) > _LONGEST_YEAR))
            dated = bool(years and after and after.bracketed)
            if not period_names.can_be_dropped(clause.text, has_years, is_range and not statements, dated):
                return None
        elif not (after and _gives_years(after, clause)):
            if before and _gives_years(clause, before):
                statement = _with_years(before, statement)
            if joining and statements:
                spans = [each.span for one in (statements.pop(), statement) for each in one.likely]
                statement = _Statement("name", [Candidate(clause.text, covering(spans, "[]"))])
            statements.append(statement)
            joining = False
    return None if joining else statements


def _gives_years(clause: _Clause, name: _Clause) -> bool:
    """Return whether `clause` is the bracketed years of the period that the clause `name` names."""
    if not clause.bracketed or not clause.statement or clause.statement.kind == "name" or name is _AND:
        return False
    if clause.statement.kind == "bound" and not clause.text.endswith(("–", "-", "present")):
        return False
    return not name.statement or name.statement.kind == "name"


def _with_years(name: _Clause, years: _Statement) -> _Statement:
    """Combine a period's name with the years that the record gives for it, as in `Ming (1368-1644)`.

    Historians differ on a period's years, so the record's years are normally used. Raises `DateRefusal` if
    those years do not fit the named period.
    """
    span = years.span
    if name.statement and not name.statement.translated:
        meanings = [each.span for each in (*name.statement.likely, *name.statement.possible)]
        fitting = [each for each in meanings if _overlap_by(each, span, _LEAST_OVERLAP)]
        if fitting and _length(fitting[0]) <= _LONGEST_YEAR and re.search(r"\d", name.text) and span.last:
            fitting = [both] if (both := narrower_if_agreeing(fitting[0], span)) else []
            span = both or span
        elif len(fitting) == 1 and _within(fitting[0], span) and 3 * _length(fitting[0]) < _length(span):
            span = fitting[0]  # In `Qing dynasty, Qianlong period (1644-1911)` the years are the dynasty's.
        if not fitting:
            raise reasons.brackets_disagree(name.statement.span.edtf, span.edtf)
    return _Statement("name" if _length(span) > _LONGEST_YEAR else "exact", [Candidate(name.text, span)])


def _choose_meaning(
    statement: _Statement, statements: Sequence[_Statement], options: DateOptions
) -> _Statement:
    """Narrow a period's name in `statement` to the meaning that fits the date's other `statements`.

    Raises `DateRefusal` if no meaning fits. If several fit, they are merged into one span when another clause
    fixes the date, and otherwise `Ambiguity` is raised.
    """
    if statement.kind != "name":
        return statement
    others = [each for each in statements if each is not statement]
    for meanings in (statement.likely, statement.possible):
        if fitting := [
            each for each in meanings if all(_fits_statement(each.span, other) for other in others)
        ]:
            break
    else:
        other = next((each for each in others if not _fits_statement(statement.span, each)), others[0])
        raise reasons.clauses_disagree(statement.span.edtf, other.span.edtf)
    if len(fitting) > 1 and options.period:
        period = Span(*options.period, "", "")
        fitting = [each for each in fitting if _overlap(each.span, period)] or fitting
    if len(fitting) > 1:
        if not any(len(each.likely) == 1 and each.kind != "bound" for each in others):
            raise reign_reasons.ambiguous(fitting, True)
        fitting = [Candidate("", covering([each.span for each in fitting], "[]"))]
    return _Statement("name", fitting)


def _narrowest(statements: Sequence[_Statement]) -> Span | None:
    """Return the span of days that all the clauses' dates in `statements` have in common.

    Returns None if they are a list of separate dates, and raises `DateRefusal` if they contradict each other.
    """
    names, centuries, bounds, exact = (
        sorted((each.span for each in statements if each.kind == kind), key=_length)
        for kind in ("name", "century", "bound", "exact")
    )
    if len(exact) > 1 and not names:
        return None
    limits = [_innermost(spans) for spans in (centuries, names) if spans]
    if exact:
        span = exact[0] if len(exact) == 1 else covering(exact, "{}")
        if not all(_within(span, century) for century in centuries):
            return None
        limits = [span]
    span, *rest = (*limits, *bounds)
    for other in rest:
        if not _overlap(span, other):
            raise reasons.clauses_disagree(span.edtf, other.edtf)
        span = _intersection(span, other)
    return span


def _innermost(spans: Sequence[Span]) -> Span:
    """Return the shortest of `spans`, if at least half of it lies within each of the other spans.

    Otherwise treat `spans` as a list of separate dates, and return one span that covers them all.
    """
    shortest = spans[0]
    if all(_overlap_by(shortest, each, 0.5) for each in spans):
        return shortest
    return covering(spans, "{}")


def _days(span: Span) -> tuple[float, float]:
    """Return a span's first and last day number, with minus or plus infinity for an open end."""
    return float("-inf") if span.first is None else span.first, float(
        "inf"
    ) if span.last is None else span.last


def _length(span: Span) -> float:
    first, last = _days(span)
    return last - first + 1


def _overlap(one: Span, other: Span) -> bool:
    return max(_days(one)[0], _days(other)[0]) <= min(_days(one)[1], _days(other)[1])


def _overlap_by(one: Span, other: Span, share: float) -> bool:
    """Return whether two spans have at least the fraction `share` of the shorter span in common."""
    return _overlap(one, other) and _length(_intersection(one, other)) >= share * min(
        _length(one), _length(other)
    )


def _fits_statement(span: Span, statement: _Statement) -> bool:
    """Return whether `span` overlaps any likely or possible meaning of `statement`."""
    return any(_overlap(span, each.span) for each in (*statement.likely, *statement.possible))


def _within(narrow: Span, wide: Span) -> bool:
    return _days(wide)[0] <= _days(narrow)[0] and _days(narrow)[1] <= _days(wide)[1]


def _intersection(one: Span, other: Span) -> Span:
    for narrow, wide in ((one, other), (other, one)):
        if _within(narrow, wide):
            return narrow
    start, end = (one, other) if _days(one)[0] > _days(other)[0] else (other, one)
    return Span(start.first, end.last, start.start, end.end)
