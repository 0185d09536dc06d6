"""Sentences in both languages, as HTML in which a mapping's own text is always escaped."""

from collections.abc import Iterable
from itertools import islice

from markupsafe import Markup, escape

from dalod.core.messages import Text, gettext, legacy_pair, verbatim
from dalod.mapping.template import Template
from dalod.report.phrases import visible

_LISTED = 8
_SEPARATORS = {" ": gettext("a space"), "\n": gettext("a line break")}


def say(english: str, chinese: str, *parts: Text | str | int) -> Text:
    """Fill each `{}` of two sentences of our own.

    >>> print(say("Write {}.", "寫成{}。", quoted("<b>")).zh)
    寫成<q>&lt;b&gt;</q>。
    """
    both = [part if isinstance(part, Text) else verbatim(str(part)) for part in parts]
    return legacy_pair(
        Markup(english).format(*(part.en for part in both)),
        Markup(chinese).format(*(part.zh for part in both)),
    )


def joined(parts: Iterable[Text], english: str = " ", chinese: str = "") -> Text:
    found = list(parts)
    return legacy_pair(
        escape(english).join(part.en for part in found), escape(chinese).join(part.zh for part in found)
    )


def listed(parts: Iterable[Text], last: Text | None = None) -> Text:
    """A long list is cut short, and counted. `last` goes before the last of a short one."""
    rest = iter(parts)
    found = list(islice(rest, _LISTED))
    if more := sum(1 for _ in rest):
        return say("{0} and {1} more", "{0}等 {2} 項", joined(found, ", ", "、"), more, more + _LISTED)
    if last and found[1:]:
        return joined([joined(found[:-1], ", ", "、"), found[-1]], *last)
    return joined(found, ", ", "、")


def quoted(text: str) -> Text:
    return say("<q>{}</q>", "<q>{}</q>", visible(text.replace("\n", "↵")))


def separator(text: str) -> Text:
    return _SEPARATORS.get(text) or quoted(text)


def field(name: str) -> Text:
    return say("<var>{}</var>", "<var>{}</var>", visible(name))


def filled_in(template: Template, parts: Iterable[Text]) -> Text:
    """A template's text with these in place of its fields. The template itself lays them out."""
    found = list(parts)
    # An address would percent-encode any mark but letters.
    marks = [f"FIELD{place}MARK" for place in range(len(found))]
    text = str(escape(visible((template.label + template.body(marks)).replace("\n", "↵"))))
    english = chinese = text
    for mark, part in zip(marks, found, strict=True):
        english, chinese = english.replace(mark, escape(part.en)), chinese.replace(mark, escape(part.zh))
    return legacy_pair(Markup(english), Markup(chinese))
