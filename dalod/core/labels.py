"""Turn RDF labels in several languages into one message."""

from collections.abc import Sequence

from dalod.core.languages import Language, catalogue, languages
from dalod.core.messages import Text, in_languages
from dalod.core.terms import language_of, text_of

LABEL_CONTEXT = "in the bundled shapes and vocabulary"
"""The gettext context under which a catalogue translates the English labels of RDF files."""


def from_literals(terms: Sequence[str]) -> Text | None:
    """Combine RDF literals in several languages into one message, or return None if `terms` is empty.

    A language that has no literal gets the untagged literal. Failing that, it gets the English literal,
    translated by the language's gettext catalogue if possible. The bundled shapes therefore work in every
    language that dalod has.

    >>> label = from_literals(['"Title"@en', '"标题"@zh-Hans', '"標題"@zh-Hant'])
    >>> label.say("en"), label.say("zh")
    ('Title', '標題')
    """
    if not terms:
        return None
    by_language = {language_of(term).partition("-")[0]: text_of(term) for term in sorted(terms, reverse=True)}
    traditional = [term for term in terms if language_of(term).startswith(("zh-Hant", "zh-TW", "zh-HK"))]
    if traditional:
        by_language["zh"] = text_of(min(traditional))
    if "" in by_language or "en" not in by_language:
        other = by_language.pop("", text_of(min(terms)))
        return in_languages(dict.fromkeys(languages(), other) | by_language)
    return Text(_own_or_translated, (tuple(sorted(by_language.items())),))


def _own_or_translated(language: Language, labels: tuple[tuple[Language, str], ...]) -> str:
    """Return the label in `language` if `labels` has one, or else translate the English label."""
    by_language = dict(labels)
    english = by_language["en"]
    return by_language.get(language) or catalogue(language).pgettext(LABEL_CONTEXT, english)
