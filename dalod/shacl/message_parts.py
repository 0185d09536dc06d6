"""The parts of a SHACL finding's message: names of properties, lists of fields, and whole sentences."""

from __future__ import annotations

import re
from collections.abc import Sequence

from dalod.core.dublin_core import DC, ELEMENTS
from dalod.core.languages import Language
from dalod.core.messages import (
    Text,
    comma_separated,
    gettext,
    pgettext,
    verbatim,
)
from dalod.core.terms import PREFIXES, abbreviate, text_of
from dalod.mapping.delivery import DELIVERY
from dalod.mapping.lift.lifter import ADMIN_PROPERTIES

_ADMIN_LABELS = {
    "project": gettext("Project"),
    "creator": gettext("Institution"),
    "categories": gettext("Category paths"),
    "hyperlink": gettext("Link to the original"),
    "icon": gettext("Icon"),
}
_LABELS = {term: ELEMENTS[name] for name, term in DC.items()}
_LABELS |= {ADMIN_PROPERTIES[key]: label for key, label in _ADMIN_LABELS.items()}
_LABELS |= {fact.property: fact.label for fact in DELIVERY.values()}
_FULL_STOP = pgettext("the end of a sentence", ".")


def prefixed_name(term: str) -> str:
    """Return a property's IRI in short form, such as `dcterms:title` or `field:品名`."""
    name = text_of(term).removeprefix(PREFIXES["field"])
    return abbreviate(term) if name == text_of(term) else f"field:{name}"


def plain_name(path: str) -> Text:
    """Return a name without prefixes for a SHACL path: its label in the workbench, or else its local names."""
    return _LABELS.get(path) or verbatim(
        re.sub("<[^>]*>", lambda term: re.split("[#/:]", text_of(term[0]))[-1], path)
    )


def field_list(fields: Sequence[str]) -> Text:
    """Return the names in `fields` as a phrase, such as "A, B and C"."""
    # Translators: add quotation marks if a field's name needs them in your language.
    *others, last = (pgettext("a field's name in a finding", "{field}").format(field=name) for name in fields)
    if not others:
        return last
    return pgettext("a list of fields", "{others} and {last}").format(
        others=comma_separated(others), last=last
    )


def as_sentence(message: Text) -> Text:
    """Return `message` with its language's full stop added if it has none. A `sh:message` often has none."""
    return Text(_with_full_stop, (message,))


def _with_full_stop(language: Language, message: Text) -> str:
    text, stop = message.say(language), _FULL_STOP.say(language)
    return text if text.rstrip()[-1:] in ".。!?！？" + stop else text + stop
