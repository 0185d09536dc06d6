"""Reign titles and rulers."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cache

import corrections
from dynasties import state_of
from sources import sanmiao, whole

CALENDARS = {
    **{"玄漢": "更始", "蜀漢": "蜀", "孫吳": "吳", "遼": "遼金", "金": "遼金", "日本": "日本"},
    **dict.fromkeys(("北魏", "東魏", "北齊"), "北魏"),
    **dict.fromkeys(("西魏", "北周", "隋"), "北周"),
}
LONGEST_NAME = 7


@dataclass
class Ruler:
    state: str
    names: list[str]
    first: int
    last: int


@dataclass
class Era:
    state: str
    titles: list[str]
    first: int
    years: int
    rulers: set[int] = field(default_factory=set)
    borrowed: bool = False


def _names(full: str, tags: list[str], year: int) -> list[str]:
    """The usual name comes first: a temple name from the Tang on, or else a posthumous one."""
    full = corrections.FULL_NAMES.get(full, full)
    names = [*tags, full]
    names += [more for name in names for more in corrections.RULER_NAMES.get(name, "").split()]
    if found := re.match("(?![明清].{2}[帝宗]|明[惠昭]).{1,2}?[帝宗祖王]", full):
        names.append(found[0])
    names += [re.sub("^(?:愛新覺羅|孛兒只斤|秦(?=[始二三]))", "", name) for name in names]
    names = [name for name in dict.fromkeys(names) if 1 < len(name) <= LONGEST_NAME and "皇皇" not in name]
    usual = "帝" if year < 618 else "宗祖"
    return sorted(names, key=lambda name: (name[-1] not in usual, name[-1] not in "帝宗祖", len(name)))


@cache
def _rulers() -> dict[int, Ruler]:
    tags = defaultdict(list)
    titles = {row["era_name"] for row in sanmiao("era_table")}
    for row in sanmiao("ruler_tags"):
        # In a name, 至 would be read as "to", and a last 起 as "from".
        if (
            row["era_prefix_only"] != "True"
            and row["string"] not in titles
            and not re.search("至|起$", row["string"])
        ):
            tags[whole(row["person_id"])].append(row["string"])
    full = {whole(row["person_id"]): row["string"] for row in sanmiao("rul_can_name")}
    rulers: dict[int, Ruler] = {}
    for row in sanmiao("ruler_table"):
        if not row["emp_start_year"] or not row["emp_end_year"]:
            continue
        person, first, last = (whole(row[key]) for key in ("person_id", "emp_start_year", "emp_end_year"))
        state, names = state_of(row["dyn_id"], first), _names(full.get(person, ""), tags[person], first)
        if state and names:
            for name in names:
                state = corrections.STATES.get(name, state)
                first, last = corrections.ACCESSIONS.get(name, first), corrections.DEATHS.get(name, last)
            ruler = rulers.setdefault(person, Ruler(state, names, first, last))
            ruler.first, ruler.last = min(ruler.first, first), max(ruler.last, last)
    return rulers


def _sanmiao_eras() -> list[Era]:
    """One era for all of a state's rows with one id, or with one title and first year."""
    eras: dict[object, Era] = {}
    unused = {*corrections.YEARS, *corrections.TITLES, *corrections.DROPPED}
    for row in sanmiao("era_table"):
        first, title = whole(row["era_start_year"]), row["era_name"]
        if not (state := state_of(row["dyn_id"], first)):
            continue
        key = state, title, first
        unused.discard(key)
        if key in corrections.DROPPED:
            continue
        first, years = corrections.YEARS.get(key, (first, whole(row["max_year"])))
        title = corrections.TITLES.get(key, title)
        same_id, same_title = (state, row["era_id"], first), (state, title or row["ruler_id"], first, "title")
        era = eras.get(same_id) or eras.get(same_title) or Era(state, [], first, years)
        eras[same_id] = eras[same_title] = era
        spellings = [*era.titles, title, *corrections.OTHER_SPELLINGS.get((state, title), "").split()]
        era.titles, era.years = list(dict.fromkeys(filter(None, spellings))), max(era.years, years)
        if row["ruler_id"] and whole(row["ruler_id"]) in _rulers():
            era.rulers.add(whole(row["ruler_id"]))
    assert not unused, unused
    return list({id(era): era for era in eras.values()}.values())


def _added(state: str, title: str, first: int, years: int, name: str, borrowed: bool = False) -> Era:
    rulers = {person for person, ruler in _rulers().items() if ruler.state == state and name in ruler.names}
    return Era(state, [title], first, years, rulers, borrowed)


@cache
def _eras() -> list[Era]:
    eras = _sanmiao_eras() + [_added(*row) for row in corrections.ADDED]
    lenders = corrections.LENDERS
    eras.sort(key=lambda era: (era.first, lenders.index(era.state) if era.state in lenders else len(lenders)))
    seen = set()
    for era in eras:
        key = era.titles[0] if era.titles else id(era), era.first
        era.borrowed = key in seen
        seen.add(key)
    return eras + [_added(*row, borrowed=True) for row in corrections.CONTINUED]


def era_rows() -> Iterator[tuple[object, ...]]:
    for era in _eras():
        titles, rulers = " ".join(era.titles), " ".join(map(str, sorted(era.rulers)))
        calendar, borrowed = CALENDARS.get(era.state, ""), "yes" if era.borrowed else ""
        yield era.state, titles, era.first, era.years, calendar, rulers, borrowed, "", ""
    for state, titles, begins, ends in corrections.GREGORIAN:
        first = int(begins[:4])
        days = (date.fromisoformat(day).toordinal() + 1_721_425 if day else "" for day in (begins, ends))
        years = int(ends[:4]) - first + 1 if ends else 0
        yield state, titles, first, years, CALENDARS.get(state, ""), "", "", *days


def ruler_rows() -> Iterator[tuple[object, ...]]:
    """sanmiao starts some rulers at their accession and some at their 元年. Here it is always the 元年."""
    for person, ruler in sorted(_rulers().items(), key=lambda item: (item[1].first, item[0])):
        first, last = ruler.first, ruler.last
        if own := [era for era in _eras() if person in era.rulers]:
            first += min(era.first for era in own) == first + 1
            last = max(first, min(last, max(era.first + era.years - 1 for era in own)))
        yield person, ruler.state, " ".join(ruler.names), first, last
