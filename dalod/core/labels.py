"""Turn RDF labels in several languages into one message."""

from collections.abc import Sequence

from dalod.core.languages import languages
from dalod.core.messages import Text, in_languages
from dalod.core.terms import language_of, text_of


def from_literals(terms: Sequence[str]) -> Text | None:
    """Make one message of literals with language tags, or return None if there are none.

    A language that has no literal gets the untagged one, or else the English one.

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
    other = by_language.pop("", by_language.get("en", text_of(min(terms))))
    return in_languages(dict.fromkeys(languages(), other) | by_language)
