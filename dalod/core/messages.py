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
_in_browser: ContextVar[bool] = ContextVar("in_browser", default=False)


@dataclass(frozen=True, slots=True, repr=False)
class Text:
    """A translatable message. Make one with `gettext` or a similar function, and get its string with `say`.

    `render(language, *arguments)` returns the string. Messages are compared, hashed and sent to workers, so
    `render` must be a module-level function, and `arguments` must be immutable.
    """

    render: Callable[..., str]
    arguments: tuple[object, ...]

    def say(self, language: Language) -> str:
        """Return the message in a language, or in English if it has no translation."""
        return self.render(language, *self.arguments)

    def format(self, *numbered: object, **named: object) -> Text:
        """Return this message with its placeholders filled in, as `str.format` does.

        A value that is itself a message is translated too.
        """
        pairs = tuple((name, _frozen(value)) for name, value in named.items())
        return Text(_fill_in, (self, tuple(map(_frozen, numbered)), pairs))

    def or_in_browser(self, wording: Text) -> Text:
        """Return a message that reads as this one, or as `wording` inside a `for_browser` block.

        Use it for advice that names a flag, a command or a mapping's key. `wording` names the screen and the
        control instead. A later `format` fills in the placeholders of both wordings.

        >>> advice = verbatim("Give --sheet {name}.").or_in_browser(verbatim("Choose {name}.")).format(name="A")
        >>> with for_browser():
        ...     on_a_page = advice.say("en")
        >>> advice.say("en"), on_a_page
        ('Give --sheet A.', 'Choose A.')
        """
        return Text(_say_either, (self, wording))

    def map(self, function: Callable[[str], str]) -> Text:
        """Return a message that applies `function` to this message's text after translation.

        `function` must be defined at module level, so that the message can be pickled.
        """
        return Text(_apply, (self, function))

    def join(self, parts: Iterable[Text | str]) -> Text:
        """Return a message that joins `parts` with this message as the separator, as `str.join` does."""
        return Text(_join, (self, tuple(parts)))

    def translations(self) -> dict[Language, str]:
        """Return the message's text in every language. `in_languages` does the reverse."""
        return {language: self.say(language) for language in languages()}

    # The manual shows `en` and `zh`, on the `reason` of a date. dalod's own code uses `say`.
    @property
    def en(self) -> str:
        """The message in English."""
        return self.say("en")

    @property
    def zh(self) -> str:
        """The message in Traditional Chinese."""
        return self.say("zh")

    def __iter__(self) -> Iterator[str]:
        """Yield the English and then the Chinese, for released programs that unpack a date's `reason`."""
        return iter((self.en, self.zh))

    def __str__(self) -> str:
        return self.say(_reader_language.get())

    def __repr__(self) -> str:
        return f"<Text {self.say('en')!r}>"


def gettext(message: str) -> Text:
    """Return a translatable message for English text. Pass a string literal, so that Babel can extract it."""
    return Text(_translate, (message,))


def pgettext(context: str, message: str) -> Text:
    """Return a translatable message for English text whose translation depends on `context`."""
    return Text(_translate_in_context, (context, message))


def ngettext(singular: str, plural: str, count: int, /, **values: object) -> Text:
    """Return a translatable message that is singular or plural by `count`, with its placeholders filled in.

    `count` fills `{count}`, and `values` fill the other placeholders.
    """
    return Text(_translate_counted, (singular, plural, count)).format(count=count, **values)


def verbatim(text: str) -> Text:
    """Make a message that is the same in every language, such as a name."""
    return Text(_repeat, (text,))


def in_languages(texts: Mapping[Language, str]) -> Text:
    """Make a message from ready-made translations, keyed by language, such as a mapping's titles.

    A language that is not in `texts` gets the English text, or the first text if there is no English.

    >>> title = in_languages({"en": "Paper-cuts", "zh": "剪紙"})
    >>> title.say("zh"), title.say("ja")
    ('剪紙', 'Paper-cuts')
    """
    default = texts.get("en", next(iter(texts.values())))
    others = tuple(sorted(pair for pair in texts.items() if pair[1] != default))
    return Text(_choose, (default, others)) if others else verbatim(default)


def from_stored(stored: Mapping[Language, str] | Sequence[str]) -> Text:
    """Rebuild a message that was saved in a store.

    `stored` is the dict from `Text.translations`, or the [English, Chinese] pair that older stores have.

    >>> from_stored(["Added", "已新增"]) == from_stored({"en": "Added", "zh": "已新增"})
    True
    """
    return in_languages(
        stored if isinstance(stored, Mapping) else dict(zip(("en", "zh"), stored, strict=True))
    )


def comma_separated(parts: Iterable[Text | str]) -> Text:
    """Return a message that joins `parts` with the list separator of the reader's language.

    >>> comma_separated(["甲", "乙"]).say("zh")
    '甲、乙'
    """
    return pgettext("between the items of a list", ", ").join(parts)


def sentences(*parts: Text | str | None) -> Text:
    """Join whole sentences into one message, skipping None and ''. In Chinese, no space is added."""
    return Text(_join_sentences, tuple(filter(None, parts)))


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    """Make `str(message)` use `language` inside the `with` block. Templates are rendered in such a block."""
    token = _reader_language.set(language)
    try:
        yield
    finally:
        _reader_language.reset(token)


@contextmanager
def for_browser(wanted: bool = True) -> Iterator[None]:
    """Make messages use their wording for web pages inside the `with` block.

    If `wanted` is false, messages use their usual wording instead. See `Text.or_in_browser`.
    """
    token = _in_browser.set(wanted)
    try:
        yield
    finally:
        _in_browser.reset(token)


def is_for_browser() -> bool:
    """Return whether messages now get their wording for web pages."""
    return _in_browser.get()


def _say_either(language: Language, usual: Text, in_browser: Text) -> str:
    return (in_browser if is_for_browser() else usual).say(language)


def _frozen(value: object) -> object:
    """Make a placeholder's value immutable: convert it to `str` unless it is a message or a number."""
    return value if isinstance(value, Text | str | int | float) else str(value)


def _said(value: object, language: Language) -> object:
    """Return `value` translated into `language` if it is a message, or else unchanged."""
    return value.say(language) if isinstance(value, Text) else value


def _translate(language: Language, message: str) -> str:
    return catalogue(language).gettext(message)


def _translate_in_context(language: Language, context: str, message: str) -> str:
    return catalogue(language).pgettext(context, message)


def _translate_counted(language: Language, singular: str, plural: str, count: int) -> str:
    return catalogue(language).ngettext(singular, plural, count)


def _repeat(language: Language, text: str) -> str:
    """Return `text` unchanged in every language. This renders a `verbatim` message."""
    return text


def _choose(language: Language, default: str, others: tuple[tuple[Language, str], ...]) -> str:
    """Return the text for `language` from the (language, text) pairs in `others`, or else `default`."""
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
    # Full-width punctuation needs no space after it.
    return "".join(text if text.endswith(tuple("。！？；：")) else text + " " for text in said).rstrip(" ")
