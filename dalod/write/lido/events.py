"""The events of a LIDO record: how the work was made, published, collected, found and acquired."""

from typing import NamedTuple

from dalod.core.memo import Memo
from dalod.write.lido.entities import ACTORS, PLACES
from dalod.write.lido.markup import (
    CONCEPTS,
    TERMINOLOGY,
    block,
    date_span,
    element,
    known_concept,
    line,
    text,
)
from dalod.write.work import Date, Value, Values
from dalod.write.xml import escape

_EVENT_TYPES = {
    name: line("eventType", known_concept(TERMINOLOGY + number, name))
    for name, number in {
        "Production": "00007",
        "Publication": "00228",
        "Collecting": "00010",
        "Finding": "00002",
        "Acquisition": "00001",
        "Event": "00003",
    }.items()
}
_DATED_EVENTS = {"dcterms:issued": "Publication", "cdwa:acquisitionDate": "Acquisition"}
"""The name of the LIDO event type for each date property that gets an event of its own."""
_ROLES = {
    role: element("roleActor", known_concept(f"http://id.loc.gov/vocabulary/relators/{code}", role))
    for role, code in {"creator": "cre", "contributor": "ctb", "collector": "col"}.items()
}


class Collecting(NamedTuple):
    """What a record's Darwin Core properties say about how its item was collected."""

    collectors: Values
    dates: Values
    scientific_names: Values
    """The item's scientific names. An item that has one is a specimen, and gets no Production event."""


def events(
    creators: Values,
    contributors: Values,
    creator_descriptions: Values,
    date: Date | None,
    other_dates: tuple[Date, ...],
    creation_places: Values,
    discovery_places: Values,
    coverage: Values,
    places: Values,
    collecting: Collecting | None,
) -> str:
    """Return a work's `eventWrap`, with only the events of which the record says something."""
    main, collected = "Production", ""
    if collecting:
        named = {agent.text: agent for agent in collecting.collectors}
        named |= {agent.text: agent for agent in contributors + creators if agent.text in named}
        creators, contributors = (
            tuple(agent for agent in agents if agent.text not in named) for agents in (creators, contributors)
        )
        collected = "".join([_PARTICIPANTS[named[name], "collector", None] for name in sorted(named)])
        if collecting.dates and date and date.property_name not in ("dcterms:created", "dcterms:issued"):
            collected, date = collected + _DATES[date], None
        if collecting.scientific_names:
            main = "Event"
            collected, discovery_places = collected + _places(discovery_places + places), ()
    if date and date.property_name in _DATED_EVENTS:
        other_dates, date = (date, *other_dates), None
    statements = [_statement(agent, creators, creator_descriptions) for agent in creators]
    made = [_PARTICIPANTS[agent, "creator", said] for agent, said in zip(creators, statements, strict=True)]
    made += [_PARTICIPANTS[agent, "contributor", None] for agent in contributors]
    made.append(_DATES[date] if date else "")
    made += [line("periodName", CONCEPTS[each]) for each in coverage if each.is_period]
    shown = "".join(
        [text("displayEvent", each) + "\n" for each in creator_descriptions if each not in statements]
    )
    found = [
        _event(main, "".join(made) + _places(creation_places), shown),
        _event("Collecting", collected),
        _event("Finding", _places(discovery_places)),
    ]
    found += [
        _event(name, _DATES[each]) for each in other_dates if (name := _DATED_EVENTS.get(each.property_name))
    ]
    return block("eventWrap", "".join(found))


def _statement(creator: Value, creators: Values, statements: Values) -> Value | None:
    """Return the only statement that names `creator` and no other of `creators`, or None.

    An example is "attributed to Turner". If there is one creator and one statement, that statement is
    returned.
    """
    if len(statements) == len(creators) == 1:
        return statements[0]
    found = [each for each in statements if [one for one in creators if one.text in each.text] == [creator]]
    return found[0] if len(found) == 1 else None


def _event(name: str, facts: str, shown: str = "") -> str:
    """Return the `eventSet` of the type `name`, or '' if it has neither `facts` nor the display text `shown`."""
    return block("eventSet", shown + block("event", _EVENT_TYPES[name] + facts)) if facts or shown else ""


def _places(places: Values) -> str:
    return "".join([line("eventPlace", PLACES[place]) for place in places])


def _participant(key: tuple[Value, str, Value | None]) -> str:
    """Return the `eventActor` for `key`: an agent, a name in `_ROLES`, and a text to display or None.

    The record's own roles replace the role "creator". Any other general role is written as well, so that a
    contributor is not taken for a creator.
    """
    agent, role, statement = key
    roles = "".join([element("roleActor", CONCEPTS[each]) for each in agent.roles])
    if role != "creator" or not roles:
        roles += _ROLES[role]
    shown = text("displayActorInRole", statement or agent)
    return line("eventActor", shown + element("actorInRole", ACTORS[agent] + roles))


def _date(date: Date) -> str:
    return line(
        "eventDate", element("displayDate", escape(date.text)) + element("date", date_span(date, date))
    )


_PARTICIPANTS = Memo(_participant)
_DATES = Memo(_date)
