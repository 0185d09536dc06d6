"""Join and label a work's texts for display, and remove the labels of the `dc:` layer."""

import re
from collections.abc import Iterable, Sequence
from functools import cache

from dalod.core.languages import Language
from dalod.core.messages import Text, pgettext
from dalod.core.terms import PREFIXES, iri
from dalod.write.vocabulary import name_of
from dalod.write.work.model import Value

_GLUED_LABEL = re.compile(r"[^：:\n。，]{1,24}：\s*(?=\S)")
# Translators: this stands between several makers, dates or materials.
_SEPARATOR = pgettext("CDWA Lite", "; ")
# Translators: a note in a CDWA Lite record, such as "Condition: good".
_LABELLED = pgettext("CDWA Lite", "{label}: {note}")
_DESCRIPTIVE_NOTE = iri("cdwa:descriptiveNote")


@cache
def wording(message: Text, language: Language) -> str:
    """Return a fixed message, such as a separator, in `language`. It is looked up in the catalogue once."""
    return message.say(language)


def texts(values: Sequence[Value]) -> list[str]:
    """Return the distinct texts of `values`, in order."""
    return [values[0].text] if len(values) == 1 else list({value.text: None for value in values})


def joined(parts: Iterable[str], language: Language) -> str:
    """Join the distinct strings in `parts` with the semicolon of `language`."""
    distinct = dict.fromkeys(parts)
    return (wording(_SEPARATOR, language) if len(distinct) > 1 else "").join(distinct)


def labelled(value: Value, language: Language) -> str:
    """Return a note's text, prefixed with its property's label, as in "Condition: good".

    Only a `cdwa:` property other than `cdwa:descriptiveNote` adds a label.
    """
    if value.predicate == _DESCRIPTIVE_NOTE or not value.predicate.startswith(PREFIXES["cdwa"], 1):
        return value.text
    label = name_of(value.predicate).say(language)
    return _LABELLED.say(language).format(label=label[0].upper() + label[1:], note=value.text)


def unlabelled(text: str) -> str:
    """Return a text without a leading label that ends in a full-width colon.

    >>> unlabelled("關鍵詞：交響詩"), unlabelled("Study: a head")
    ('交響詩', 'Study: a head')
    """
    match = _GLUED_LABEL.match(text)
    return text[match.end() :] if match else text
