"""Linked Art's shared patterns as JSON text: references, names, statements, time-spans and assignments.

A function that returns a *member* returns `,"key":value`, or '' if there is no value, so that an object's
members can be concatenated after its `type`.
"""

from collections.abc import Iterable
from json.encoder import encode_basestring as quoted
from urllib.parse import quote

from dalod.core.terms import iri
from dalod.write.linked_art import aat
from dalod.write.work import Date, Value

ITEM = "\0"
"""A placeholder that is later replaced by the item's IRI and a `#`.

With it, several records can share the JSON text of a reference to a value that has no IRI.
"""

_ASCII = "".join(map(chr, range(33, 127)))
_CLASSES = {"place": "Place", "level": "Set"}


def array(key: str, values: Iterable[str]) -> str:
    """Return the JSON member `key` with an array of the JSON texts in `values`, leaving out the empty ones.

    >>> array("part", ["1", "", "2"]), array("part", [""])
    (',"part":[1,2]', '')
    """
    text = ",".join(filter(None, values))
    return f',"{key}":[{text}]' if text else ""


def uri(address: str) -> str:
    """Return an IRI as the JSON string of a URI, in which characters outside ASCII are percent-encoded."""
    return quoted(address if address.isascii() else quote(address, _ASCII))


def link(address: str, kind: str, label: str = "") -> str:
    """Return a reference to the thing of the class `kind` that has the IRI `address`."""
    named = f',"_label":{quoted(label)}' if label else ""
    return f'{{"id":{uri(address)},"type":"{kind}"{named}}}'


def reference(value: Value, kind: str, members: str = "") -> str:
    """Return a JSON reference to `value`, with the class `kind` and the extra JSON `members`.

    The value's `same_as` IRIs are listed under `equivalent`. A reference must have an id, so a text or a
    blank node gets the item's IRI with a fragment, such as `#type-vase`.
    """
    address = value.iri
    id = uri(address) if address else f'"{ITEM}{kind.lower()}-{quote(value.text, "")}"'
    label = f',"_label":{quoted(value.text)}' if value.text != address else ""
    if value.same_as:
        members += array("equivalent", [link(other, kind) for other in value.same_as])
    return f'{{"id":{id},"type":"{kind}"{label}{members}}}'


def actor(value: Value) -> str:
    """Return a reference to an agent, as a Person if it has a date of birth or death, and otherwise as a Group.

    Linked Art prescribes Group for an agent that is not known to be a person.
    """
    return reference(value, "Person" if value.born or value.died else "Group")


def entity(value: Value, otherwise: str = "Type") -> str:
    """Return a reference to `value` with the class of its node, or with the class `otherwise` if it has none."""
    return actor(value) if value.kind == "agent" else reference(value, _CLASSES.get(value.kind, otherwise))


def _language(tag: str) -> str:
    """Return the JSON member `language` for a language tag, or '' if the tag is not in `aat.LANGUAGES`."""
    term = aat.LANGUAGES.get(tag.partition("-")[0].lower())
    return f',"language":[{term}]' if term else ""


def name(value: Value, classification: str) -> str:
    """Return `value` as a Name. `classification` is the JSON of the name's type."""
    content = f'"content":{quoted(value.text)}{_language(value.language)}'
    return f'{{"type":"Name","classified_as":[{classification}],{content}}}'


def displayed(text: str) -> str:
    """Return the JSON member `identified_by` with `text` as the name to display, or '' if `text` is empty."""
    if not text:
        return ""
    return (
        f',"identified_by":[{{"type":"Name","classified_as":[{aat.DISPLAY_NAME}],"content":{quoted(text)}}}]'
    )


def statement(text: str, classification: str, language: str = "", heading: str = "") -> str:
    """Return `text` as a LinguisticObject of the type `classification`, or '' if `text` is empty.

    `heading` is the name to display above the text.
    """
    if not text:
        return ""
    content = f'"content":{quoted(text)}{_language(language)}{displayed(heading)}'
    return f'{{"type":"LinguisticObject","classified_as":[{classification}],{content}}}'


def licence_statement(licence: Value, heading: str = "") -> str:
    """Return a rights statement that has the licence's name as its text, and the licence's IRI as a type."""
    return statement(licence.text, f"{aat.RIGHTS},{reference(licence, 'Type')}", heading=heading)


def timespan(date: Date) -> str:
    """Return the JSON member `timespan` for `date`. An open or unknown end has no bound."""
    begin = f',"begin_of_the_begin":"{date.earliest}T00:00:00Z"' if date.earliest else ""
    end = f',"end_of_the_end":"{date.latest}T23:59:59Z"' if date.latest else ""
    return f',"timespan":{{"type":"TimeSpan"{displayed(date.text)}{begin}{end}}}'


def assignment(property_name: str, target: str) -> str:
    """Return an AttributeAssignment that links the object to `target` by a property outside Linked Art.

    `property_name` is a prefixed name, such as `dcterms:subject`.
    """
    relation = f'"assigned_property":"{iri(property_name)[1:-1]}"'
    return f'{{"type":"AttributeAssignment",{relation},"assigned":[{target}]}}'
