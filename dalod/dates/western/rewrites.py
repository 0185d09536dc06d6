"""Simplify dates from Western catalogues into forms that the date grammar can parse.

For example, weekdays and `[sic]` are dropped, and Roman numerals are converted.
"""

from __future__ import annotations

import re
from collections.abc import Callable

from dalod.dates import qualifiers

_ORDINALS = (
    *("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"),
    *("eleventh", "twelfth", "thirteenth", "fourteenth", "fifteenth", "sixteenth", "seventeenth"),
    *("eighteenth", "nineteenth", "twentieth", "twenty-first"),
)
_ROMAN_MONTHS = {
    **{"i": "jan", "ii": "feb", "iii": "mar", "iv": "apr", "v": "may", "vi": "jun"},
    **{"vii": "jul", "viii": "aug", "ix": "sep", "x": "oct", "xi": "nov", "xii": "dec"},
}
_ROMAN_DIGITS = {"m": 1000, "d": 500, "c": 100, "l": 50, "x": 10, "v": 5, "i": 1}

_ORDINAL = "|".join(reversed(_ORDINALS))
_PORTION = r"(?:early|mid|late|(?:first|second|last) (?:half|quarter))"
_SEASON = r"(?:(?:early|mid|late)[ -]?)?(?:spring|summer|autumn|fall|winter)(?![a-z]| and autumn)"
_WEEKDAY = r"(?:(?:mon|tues|wednes|thurs|fri|satur|sun)day|mon|tues?|wed|thur?s?|fri|sat|sun)(?![a-z])\.?"
_HIJRI = r"(?:ah ?\d{1,4}(?:[-–]\d{1,4})?|\d{1,4}(?:[-–]\d{1,4}|(?:st|nd|rd|th) century)? ?ah)"
_THAT_IS = r"(?:i\. ?e\.?|ie\.?|that is|recte|actually|correctly)(?![a-z]),? ?"

_CORRECTION = re.compile(
    rf",? ?(?:[\[(](?:sic,? )?{_THAT_IS}([^\])]+)[\])]|(?<![a-z]){_THAT_IS}([^\[\]()]+))"
)
_SUPPLIED = re.compile(r"(?<!\d)(?:(\d{1,3})\[(\d{1,3})\]|\[(\d{1,3})\](\d{1,3}))(?!\d)")
_BRACKET_BY_NUMBER = re.compile(r"\d[\[\]<>]+\d")
_TRAILING_BRACKET = re.compile(r"(?<=[^-–~/ \[]) ?\[([^\[\]]+)\](?=$|[,;])")


def _roman_year(found: re.Match[str]) -> str:
    values = [_ROMAN_DIGITS[letter] for letter in found[1] if letter.isalpha()]
    return str(sum(-a if a < b else a for a, b in zip(values, [*values[1:], 0], strict=True)))


def _roman_month(found: re.Match[str]) -> str:
    return f" {_ROMAN_MONTHS[found[1]]} "


_REWRITES: tuple[tuple[str, str | Callable[[re.Match[str]], str]], ...] = (
    (r" ?[\[(](?:sic!?|!)[\])]", ""),
    # Weekdays.
    (rf"^{_WEEKDAY},? (?=.*\d{{4}})|(?<=\d),? ?\({_WEEKDAY}\)|(?<=\d),? {_WEEKDAY}$", ""),
    # A season is read as its whole year, so any run of seasons can become "spring".
    (rf"^(\d{{4}}(?:[-–/]\d{{2,4}})?),? \(?{_SEASON}\)?$", r"spring \1"),
    (rf"(?<![a-z]){_SEASON}(?: ?(?:[-–/&]|and|or|to) ?{_SEASON})*(?: of)?,? ?(?=(?:ca?\.? ?)?\d)", "spring "),
    (r"^spring (ca?\.? ?)", r"\1spring "),
    # Centuries and their parts.
    (
        rf"(?<![a-z])({_ORDINAL})(?=(?: ?(?:[-–/]|to|or|and) ?(?:{_PORTION}[ -])?(?:{_ORDINAL}))?"
        r"[ -](?:centur|millenni)| year)",
        lambda found: f"{_ORDINALS.index(found[1]) + 1}th",
    ),
    (r"(?<![a-z])c(\d\d?(?:st|nd|rd|th))(?![a-z]| c)", r"\1 century"),
    (r"(?<![a-z])early-? ?(?:[-–/]|to|or) ?mid(?:dle)?(?![a-z])", "early+mid"),
    (r"(?<![a-z])mid(?:dle)?-? ?(?:[-–/]|to|or) ?late(?![a-z])", "mid+late"),
    (r"(?<![a-z])mid- ", "mid "),
    # Roman numerals, for a year and for a month.
    (
        r"^(?:anno )?(m[. ]*(?:cm|cd|d?[. ]*c{1,4}|d(?=[. ]*[lxvi]))"
        r"[. ]*(?:xc|xl|l?x{0,4})[. ]*(?:ix|iv|v?i{0,4}))\.?(?=$| \[)",
        _roman_year,
    ),
    (
        rf"(?:(?<=\d)[.\- ] ?|^|(?<=[-–])|(?<=[-–] ))({'|'.join(_ROMAN_MONTHS)})"
        r"(?:[. -] ?(?=\d{4})|(?=[-–].*[ivx][. ]+\d{4}))",
        _roman_month,
    ),
    (r"([a-z]{3}\.? \d\d?)\.(?=\d{4})", r"\1, "),  # May 28. 1870
    # Drop a Hijri date that has a Western date beside it.
    (rf"(?<![a-z\d]){_HIJRI} ?[/=] ?|(?<=[\dde]) ?[/=] ?{_HIJRI}$| ?\({_HIJRI}\)", ""),
    (rf"(?<![a-z\d]){_HIJRI} ?\(([^()]+)\)", r"\1"),
    # Other wordings for circa, doubt, bounds, ranges and copyright.
    (r"^(.+?),? \(?(?:circa|ca\.?|c\.(?<=[,(]c\.)|approx\.?|approximate(?:ly)?|estimated)\)?$", r"c. \1"),
    (r"^(.+?),? \(?(?:probably|possibly|uncertain)\)?$", r"\1?"),
    (r"(?<=\)) ?\(\?\)", "?"),
    (r" ?\((or (?:later|earlier|after|before))\)", r" \1"),
    (r"^((?:after|not before) [^,;]+?),? (?:and |but )?(?=before |not after )", r"\1, "),
    (r"^(?:begun|started) (?:in )?([^,;]+?)(?:[,;]| and) (?:completed|finished) (?:in )?", r"\1–"),
    (r"^(?:n\.? ?d\.?|undated|no date)[,;:]? ?(?=[\[(c\d])", ""),
    (r"© ?|℗ ?|(?<![a-z])(?:cop\. ?|p(?=\d{4}))", "copyright "),
    (r"(?<=\d{4}) ?\[c(?=\d{4}\])", " [copyright "),
    # An event that follows a date with no comma between.
    (rf"(?<=[\d?\]s])(?: and |\. | ?/ ?| - | )(?=(?:{qualifiers.EVENT})(?![a-z]).*\d)", ", "),
)
_PATTERNS = tuple((re.compile(pattern), replacement) for pattern, replacement in _REWRITES)


def plain_forms(text: str) -> list[str]:
    """Return simplified spellings of a date's text, in the order in which the parser should try them.

    >>> plain_forms("1957 [i.e. 1958]"), plain_forms("May [1905]")
    (['1958'], ['may (1905)', 'may 1905'])
    """
    plain = re.sub(r"(?<![a-z])a\. ?h(?![a-z])\.?", "ah", _corrected(text))
    for pattern, replacement in _PATTERNS:
        plain = pattern.sub(replacement, plain)
    plain = _SUPPLIED.sub(_whole_year, " ".join(plain.split()))
    # Square brackets after a date may hold it a second time. Elsewhere they mark what was supplied.
    forms = [_TRAILING_BRACKET.sub(r" (\1)", plain)]
    if not _BRACKET_BY_NUMBER.search(plain) and not re.search(r"\d{4} \[\d\d?\]", plain):
        forms.append(re.sub(r"[\[\]<>]", "", plain).strip())
    tidied = (qualifiers.tidy(form) for form in forms)
    return [form for form in dict.fromkeys(tidied) if form and form != text]


def _whole_year(found: re.Match[str]) -> str:
    """Join a year that is partly in square brackets, so that `19[58]` becomes `1958`.

    The matched text is returned unchanged if it does not have four digits.
    """
    digits = "".join(filter(None, found.groups()))
    return digits if len(digits) == 4 else found[0]


def _corrected(text: str) -> str:
    """Return a date's text with the cataloguer's corrections applied: `1957 [i.e. 1958]` becomes `1958`.

    A corrected year replaces the last four-digit number before it, and a shorter number replaces the last
    short number. Any other correction replaces all the text before it.
    """
    while found := _CORRECTION.search(text):
        before, right, after = text[: found.start()], (found[1] or found[2]).strip(), text[found.end() :]
        if not before.strip("[("):
            break
        like = r"\d{4}" if len(right) > 3 else r"\d{1,3}"
        wrong = re.fullmatch(rf"{like}\??", right) and re.fullmatch(rf"(.*)(?<!\d){like}(?!\d)(\D*)", before)
        if wrong:
            text = wrong[1] + right + wrong[2] + after
        elif right.isdigit() and len(right) < 3:
            break  # The text does not say which number is corrected.
        else:
            text = "[" * before.startswith("[") + right + after
    return text
