"""Fill in one calendar's fields from the other's, wherever a mapping says that two dates agree."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from dalod import dates
from dalod.core.messages import Text, pgettext
from dalod.dates.chinese import eras, lunar
from dalod.dates.chinese.from_western import forms_of, reign_parts
from dalod.mapping.spec import Field, Mapping

FieldsByRole = dict[str, str]
"""By their role: a date's fields, or the texts in them. The role '' is a whole date in one field."""

_ROLES = {
    "朝代別": "朝代",
    **{role: role for role in ("朝代", "分期", "帝王", "年號", "年", "閏", "月", "日")},
}
_UNITS = ("年", "月", "日")


class Pair(NamedTuple):
    chinese: FieldsByRole
    western: FieldsByRole
    chinese_field: Field
    western_field: Field


def pairs_of(mapping: Mapping) -> Iterator[Pair]:
    """A range gives a pair for each end."""
    for field in mapping.fields.values():
        if field.agrees_with:
            one, other = (_ends(mapping.sources_of([name])) for name in (field.name, field.agrees_with))
            for ends in zip(one, other, strict=True) if len(one) == len(other) else ():
                agreed = mapping.fields[field.agrees_with]
                agreed = replace(agreed, period=agreed.period or field.period)
                if ends[1].keys() & {"朝代", "年號"}:
                    yield Pair(ends[1], ends[0], agreed, field)
                else:
                    yield Pair(ends[0], ends[1], field, agreed)


def counterpart(mapping: Mapping, changed: str, text_of: Callable[[str], str]) -> dict[str, str]:
    """By field, what the other calendar should say. Nothing, if the date is unclear or the two agree already."""
    for chinese, western, chinese_field, western_field in pairs_of(mapping):
        sides = ((chinese, chinese_field), (western, western_field))
        for (source, field), (target, target_field) in (sides, sides[::-1]):
            if changed in source.values():
                span, other = _span(source, text_of, field), _span(target, text_of, target_field)
                if span is None or (other and _says_as_much(other, span)):
                    return {}
                parts = _chinese(*span, target) if target is chinese else _western(*span, target)
                return {
                    name: parts.get(role, "") for role, name in target.items() if parts and role != "分期"
                }
    return {}


def in_other_calendars(text: str, field: Field) -> Text | None:
    """A hint under a date that stands in one field."""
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


def choices(mapping: Mapping, name: str, text_of: Callable[[str], str]) -> list[str]:
    """The dynasties, or the chosen dynasty's rulers, or the chosen ruler's reign titles."""
    parts = next((pair.chinese for pair in pairs_of(mapping) if name in pair.chinese.values()), {})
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


def with_choices(mapping: Mapping) -> set[str]:
    return {
        name
        for pair in pairs_of(mapping)
        for role, name in pair.chinese.items()
        if role in ("朝代", "帝王", "年號")
    }


def _ends(names: Sequence[str]) -> list[FieldsByRole]:
    ends: dict[str, FieldsByRole] = {}
    for name in names:
        group, _, last = name.rpartition("-")
        ends.setdefault(group if last in _ROLES else name, {})[_ROLES.get(last, "")] = name
    return list(ends.values())


def _span(parts: FieldsByRole, text_of: Callable[[str], str], field: Field) -> tuple[int, int] | None:
    text = ""
    for role in ("", *dict.fromkeys(_ROLES.values())):
        if role in parts and (part := text_of(parts[role]).strip()):
            text += "閏" if role == "閏" else part.removesuffix(role) + role if role in _UNITS else part
    reading = field.read_date(text)
    if reading.status != "ok" or reading.earliest is None or reading.latest is None:
        return None
    # A reign or a decade has no one year in the other calendar.
    return (reading.earliest, reading.latest) if reading.latest - reading.earliest < 390 else None


def _says_as_much(one: tuple[int, int], other: tuple[int, int]) -> bool:
    """It lies mostly within the other, as a lunar year does within its Western one."""
    shared = min(one[1], other[1]) - max(one[0], other[0]) + 1
    return shared * 2 > one[1] - one[0] + 1


def _western(first: int, last: int, target: FieldsByRole) -> FieldsByRole:
    """A lunar month is no Western month, so it gives the year alone."""
    start, end = dates.iso_day(first), dates.iso_day(last)
    year = int(dates.iso_day((first + last) // 2)[:-6])
    parts = {"年": str(year) if year > 0 else f"西元前{1 - year}"}
    if start[:-3] == end[:-3]:
        parts["月"] = str(int(start[-5:-3]))
    if first == last:
        parts["日"] = str(int(start[-2:]))
    return {"": "".join(text + unit for unit, text in parts.items())} if "" in target else parts


def _chinese(first: int, last: int, target: FieldsByRole) -> FieldsByRole:
    year, month, day = (
        int(dates.iso_day(first)[part]) for part in (slice(-6), slice(-5, -3), slice(-2, None))
    )
    if year >= 1912:
        parts = {"朝代" if "朝代" in target else "年號": "民國", "年": str(year - 1911)}
        parts |= {"月": str(month)} if last - first < 31 else {}
        parts |= {"日": str(day)} if first == last else {}
    elif year >= lunar.FIRST_YEAR:
        parts = reign_parts(first, last)
    else:
        parts = {}
    if "閏" in target and parts.get("月", "").startswith("閏"):
        parts |= {"閏": "閏", "月": parts["月"][1:]}
    if parts and "" in target:
        return {"": "".join(text + role * (role in _UNITS) for role, text in parts.items() if role != "帝王")}
    return parts
