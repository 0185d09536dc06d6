"""Convert dates in the record form between the Chinese and Western calendars.

Where a mapping links two dates with `agrees_with`, entering one date fills in the fields of the other.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from dalod import dates
from dalod.core.messages import Text, pgettext
from dalod.dates.chinese import eras, month_table
from dalod.dates.chinese.from_western import forms_of, reign_parts
from dalod.mapping.field import Field
from dalod.mapping.spec import Mapping

FieldsByRole = dict[str, str]
"""A dict from each part of a date, such as 年號 or 月, to that part's field name or text.

The key '' is for a whole date in one field.
"""

_ROLES = {
    "朝代別": "朝代",
    **{role: role for role in ("朝代", "分期", "帝王", "年號", "年", "閏", "月", "日")},
}
_UNITS = ("年", "月", "日")


class CalendarPair(NamedTuple):
    """The fields that give the same date in the Chinese and the Western calendar, linked by `agrees_with`.

    `chinese` and `western` name the source fields of each date's parts, such as its year and month.
    `chinese_field` and `western_field` are the mapping's fields whose options say how to parse each date.
    """

    chinese: FieldsByRole
    western: FieldsByRole
    chinese_field: Field
    western_field: Field


def calendar_pairs(mapping: Mapping) -> Iterator[CalendarPair]:
    """Yield each pair of Chinese and Western dates that a mapping links with `agrees_with`.

    A date range yields one pair for its start and one for its end.
    """
    for field in mapping.fields.values():
        if field.agrees_with:
            one, other = (
                _group_by_date(mapping.sources_of([name])) for name in (field.name, field.agrees_with)
            )
            for ends in zip(one, other, strict=True) if len(one) == len(other) else ():
                agreed = mapping.fields[field.agrees_with]
                agreed = replace(agreed, period=agreed.period or field.period)
                if ends[1].keys() & {"朝代", "年號"}:
                    yield CalendarPair(ends[1], ends[0], agreed, field)
                else:
                    yield CalendarPair(ends[0], ends[1], field, agreed)


def convert_date(mapping: Mapping, changed: str, text_of: Callable[[str], str]) -> dict[str, str]:
    """Convert the date that includes the field `changed` to the other calendar, Chinese or Western.

    Return the new text for each of the other calendar's fields, by field name. The result is empty if the
    date cannot be converted, or if the two dates agree already. `text_of(name)` returns a field's current
    text in the form.
    """
    for chinese, western, chinese_field, western_field in calendar_pairs(mapping):
        sides = ((chinese, chinese_field), (western, western_field))
        for (source, field), (target, target_field) in (sides, sides[::-1]):
            if changed in source.values():
                span, other = _day_range(source, text_of, field), _day_range(target, text_of, target_field)
                if span is None or (other and _lies_mostly_within(other, span)):
                    return {}
                parts = _chinese_parts(*span, target) if target is chinese else _western_parts(*span, target)
                return {
                    name: parts.get(role, "") for role, name in target.items() if parts and role != "分期"
                }
    return {}


def calendar_hint(text: str, field: Field) -> Text | None:
    """Return the hint shown under a date field: the date `text` in the Western and Chinese calendars.

    Return None if `text` cannot be read as a date with a first and a last day.
    """
    reading = field.read_date(text)
    if reading.status != "ok" or reading.earliest is None or reading.latest is None:
        return None
    forms = forms_of(reading.earliest, reading.latest)
    chinese = forms.roc if forms.roc and "前" not in forms.roc else "".join(forms.reign[-1:])
    first, last = dates.iso_day(reading.earliest), dates.iso_day(reading.latest)
    western = reading.iso or (first if first == last else f"{first}~{last}")
    if not chinese:
        return pgettext("a date in the Western calendar", "{western}").format(western=western)
    return pgettext("a date in two calendars", "{western} · {chinese}").format(
        western=western, chinese=chinese
    )


def era_choices(mapping: Mapping, name: str, text_of: Callable[[str], str]) -> list[str]:
    """Return the dynasties, rulers or reign titles to suggest for the field `name` of a Chinese date.

    Rulers are limited to the dynasty entered in the form, and reign titles to the dynasty and ruler entered.
    `text_of(name)` returns a field's current text in the form.
    """
    parts = next((pair.chinese for pair in calendar_pairs(mapping) if name in pair.chinese.values()), {})
    dynasty, ruler = (text_of(parts[role]) if role in parts else "" for role in ("朝代", "帝王"))
    states = {state for each in eras.dynasties() if dynasty in each.names for state in each.states} | {
        dynasty
    }
    rulers = [each for each in eras.rulers().values() if each.state in states]
    chosen = {each.id for each in rulers if ruler in each.names}
    titles = (era for era in eras.eras() if era.state in states and (not chosen or chosen & {*era.rulers}))
    lists = {
        "朝代": [each.names[0] for each in reversed(eras.dynasties()) if each.years],
        "帝王": [each.names[0] for each in rulers],
        "年號": [title for era in titles for title in era.titles[:1]],
    }
    return list(dict.fromkeys(next((found for role, found in lists.items() if parts.get(role) == name), [])))


def fields_with_era_choices(mapping: Mapping) -> set[str]:
    """Return the names of the fields that hold a dynasty, a ruler or a reign title."""
    return {
        name
        for pair in calendar_pairs(mapping)
        for role, name in pair.chinese.items()
        if role in ("朝代", "帝王", "年號")
    }


def _group_by_date(names: Sequence[str]) -> list[FieldsByRole]:
    """Group field names into dates, and return each date as a dict from part (年, 月…) to field name.

    The fields of a date range give two dates.
    """
    ends: dict[str, FieldsByRole] = {}
    for name in names:
        group, _, last = name.rpartition("-")
        ends.setdefault(group if last in _ROLES else name, {})[_ROLES.get(last, "")] = name
    return list(ends.values())


def _day_range(parts: FieldsByRole, text_of: Callable[[str], str], field: Field) -> tuple[int, int] | None:
    """Return the first and last day numbers of the date entered in the form fields that `parts` names.

    Return None if the date is unreadable, or spans more than about a year.
    """
    text = ""
    for role in ("", *dict.fromkeys(_ROLES.values())):
        if role in parts and (part := text_of(parts[role]).strip()):
            text += "閏" if role == "閏" else part.removesuffix(role) + role if role in _UNITS else part
    reading = field.read_date(text)
    if reading.status != "ok" or reading.earliest is None or reading.latest is None:
        return None
    # A reign or a decade matches no single year in the other calendar.
    return (reading.earliest, reading.latest) if reading.latest - reading.earliest < 390 else None


def _lies_mostly_within(one: tuple[int, int], other: tuple[int, int]) -> bool:
    """Return whether more than half of the days in the range `one` are also in the range `other`.

    For example, a lunar year lies mostly within the matching Western year.
    """
    shared = min(one[1], other[1]) - max(one[0], other[0]) + 1
    return shared * 2 > one[1] - one[0] + 1


def _western_parts(first: int, last: int, target: FieldsByRole) -> FieldsByRole:
    """Return the texts of 年, 月 and 日 for the Western date that covers the days `first` to `last`.

    A range that crosses Western months, as a lunar month does, gives only the year. If `target` keeps the
    whole date in one field, the parts are joined under the key ''.
    """
    start, end = dates.iso_day(first), dates.iso_day(last)
    year = int(dates.iso_day((first + last) // 2)[:-6])
    parts = {"年": str(year) if year > 0 else f"西元前{1 - year}"}
    if start[:-3] == end[:-3]:
        parts["月"] = str(int(start[-5:-3]))
    if first == last:
        parts["日"] = str(int(start[-2:]))
    return {"": "".join(text + unit for unit, text in parts.items())} if "" in target else parts


def _chinese_parts(first: int, last: int, target: FieldsByRole) -> FieldsByRole:
    """Return the texts of 年號, 年, 月 and so on for the Chinese date of the days `first` to `last`.

    Dates from 1912 use 民國, and earlier dates use a reign title. If `target` keeps the whole date in one
    field, the parts are joined under the key ''.
    """
    year, month, day = (
        int(dates.iso_day(first)[part]) for part in (slice(-6), slice(-5, -3), slice(-2, None))
    )
    if year >= 1912:
        parts = {"朝代" if "朝代" in target else "年號": "民國", "年": str(year - 1911)}
        parts |= {"月": str(month)} if last - first < 31 else {}
        parts |= {"日": str(day)} if first == last else {}
    elif year >= month_table.FIRST_YEAR:
        parts = reign_parts(first, last)
    else:
        parts = {}
    if "閏" in target and parts.get("月", "").startswith("閏"):
        parts |= {"閏": "閏", "月": parts["月"][1:]}
    if parts and "" in target:
        return {"": "".join(text + role * (role in _UNITS) for role, text in parts.items() if role != "帝王")}
    return parts
