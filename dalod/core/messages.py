"""Messages for people. Each is written in English, and translated only when it is shown.

A message is not a string, because the code that finds a fault does not know who will read it: one finding
goes to a terminal in English and to a page in Chinese. The translations are in `dalod/locale/`.

>>> message = ngettext("{count} record", "{count} records", 3)
>>> message.say("en"), message.say("zh")
('3 records', '3 筆紀錄')
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from dalod.core.languages import Language, catalogue, languages

_reader_language: ContextVar[Language] = ContextVar("reader_language", default="en")


@dataclass(frozen=True, slots=True, repr=False)
class Text:
    """A message that can be said in any language. The functions of this module make one.

    `render(language, *arguments)` gives its words. Messages are compared, hashed and sent to workers, so
    `render` is a module-level function, and the arguments do not change.
    """

    render: Callable[..., str]
    arguments: tuple[object, ...]

    def say(self, language: Language) -> str:
        """Return the message in a language, or in English if it has no translation."""
        return self.render(language, *self.arguments)

    def format(self, *numbered: object, **named: object) -> Text:
        """Fill in the placeholders, as `str.format` does. A value that is a message is translated too."""
        pairs = tuple((name, _frozen(value)) for name, value in named.items())
        return Text(_fill_in, (self, tuple(map(_frozen, numbered)), pairs))

    def map(self, function: Callable[[str], str]) -> Text:
        """Return a message whose words pass through a module-level function, in any language."""
        return Text(_apply, (self, function))

    def join(self, parts: Iterable[Text | str]) -> Text:
        """Join messages with this one between them, as `str.join` does."""
        return Text(_join, (self, tuple(parts)))

    def translations(self) -> dict[Language, str]:
        """Return the message's text in every language. `in_languages` turns the result back into a message."""
        return {language: self.say(language) for language in languages()}

    # The manual shows these two, on the `reason` of a date. dalod's own code uses `say`.
    @property
    def en(self) -> str:
        """The message in English."""
        return self.say("en")

    @property
    def zh(self) -> str:
        """The message in Traditional Chinese."""
        return self.say("zh")

    def __str__(self) -> str:
        return self.say(_reader_language.get())

    def __repr__(self) -> str:
        return f"<Text {self.say('en')!r}>"


def gettext(message: str) -> Text:
    """Make a message of an English sentence. Give a literal, so that Babel finds it."""
    return Text(_translate, (message,))


def pgettext(context: str, message: str) -> Text:
    """Make a message of English words that need another translation in `context` than elsewhere."""
    return Text(_translate_in_context, (context, message))


def ngettext(singular: str, plural: str, count: int, /, **values: object) -> Text:
    """Make a message whose wording depends on a number, and fill in `{count}` and the other values."""
    return Text(_translate_counted, (singular, plural, count)).format(count=count, **values)


def verbatim(text: str) -> Text:
    """Make a message that is the same in every language, such as a name."""
    return Text(_repeat, (text,))


def in_languages(texts: Mapping[Language, str]) -> Text:
    """Make a message of translations that are at hand, such as a mapping's titles.

    Any other language gets the English text, or else the first.

    >>> title = in_languages({"en": "Paper-cuts", "zh": "剪紙"})
    >>> title.say("zh"), title.say("ja")
    ('剪紙', 'Paper-cuts')
    """
    default = texts.get("en", next(iter(texts.values())))
    others = tuple(sorted(pair for pair in texts.items() if pair[1] != default))
    return Text(_choose, (default, others)) if others else verbatim(default)


def from_stored(stored: Mapping[Language, str] | Sequence[str]) -> Text:
    """Make a message of what a store kept: its `translations`, or an older store's English and Chinese.

    >>> from_stored(["Added", "已新增"]) == from_stored({"en": "Added", "zh": "已新增"})
    True
    """
    return in_languages(
        stored if isinstance(stored, Mapping) else dict(zip(("en", "zh"), stored, strict=True))
    )


def comma_separated(parts: Iterable[Text | str]) -> Text:
    """Join the items of a list.

    >>> comma_separated(["甲", "乙"]).say("zh")
    '甲、乙'
    """
    return pgettext("between the items of a list", ", ").join(parts)


def sentences(*parts: Text | str | None) -> Text:
    """Join whole sentences, and leave out empty ones. Chinese puts no space between them."""
    return Text(_join_sentences, tuple(filter(None, parts)))


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    """Make `str(message)` give this language within the block. Templates are rendered so."""
    token = _reader_language.set(language)
    try:
        yield
    finally:
        _reader_language.reset(token)


def _frozen(value: object) -> object:
    return value if isinstance(value, Text | str | int | float) else str(value)


def _said(value: object, language: Language) -> object:
    return value.say(language) if isinstance(value, Text) else value


def _translate(language: Language, message: str) -> str:
    return catalogue(language).gettext(message)


def _translate_in_context(language: Language, context: str, message: str) -> str:
    return catalogue(language).pgettext(context, message)


def _translate_counted(language: Language, singular: str, plural: str, count: int) -> str:
    return catalogue(language).ngettext(singular, plural, count)


def _repeat(language: Language, text: str) -> str:
    return text


def _choose(language: Language, default: str, others: tuple[tuple[Language, str], ...]) -> str:
    return dict(others).get(language, default)


def _apply(language: Language, text: Text, function: Callable[[str], str]) -> str:
    return function(text.say(language))


def _fill_in(
    language: Language, pattern: Text, numbered: tuple[object, ...], named: tuple[tuple[str, object], ...]
) -> str:
    values = [_said(value, language) for value in numbered]
    by_name = {name: _said(value, language) for name, value in named}
    try:
        return pattern.say(language).format(*values, **by_name)
    except (LookupError, ValueError):
        # A translator's slip in a placeholder must not hide the message.
        return pattern.say("en").format(*values, **by_name)


def _join(language: Language, separator: Text, parts: tuple[Text | str, ...]) -> str:
    return separator.say(language).join(
        part if isinstance(part, str) else part.say(language) for part in parts
    )


def _join_sentences(language: Language, *parts: Text | str) -> str:
    said = [part if isinstance(part, str) else part.say(language) for part in parts]
    # A full-width stop holds its own space.
    return "".join(text if text.endswith(tuple("。！？；：")) else text + " " for text in said).rstrip(" ")
