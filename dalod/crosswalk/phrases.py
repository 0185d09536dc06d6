"""Build the report's sentences as HTML messages, in which a mapping's own text is always escaped."""

from collections.abc import Iterable
from itertools import islice

from markupsafe import Markup, escape

from dalod.core import messages
from dalod.core.messages import Text, gettext, ngettext, pgettext, verbatim
from dalod.mapping.template import Template
from dalod.report.phrases import visible

_LISTED = 8
_SEPARATORS = {" ": gettext("a space"), "\n": gettext("a line break")}


def markup(message: Text, /, **values: Text | str | int) -> Text:
    """Fill in one of our own messages, which may hold HTML tags. A value is escaped, unless it is HTML already.

    >>> print(markup(gettext("Write <q>{pattern}</q>."), pattern="<b>").say("zh"))
    寫成<q>&lt;b&gt;</q>。
    """
    return message.map(Markup).format(**values)


def joined(parts: Iterable[Text], between: Text) -> Text:
    """Join HTML messages, with the plain text `between` between them."""
    return between.map(escape).join(parts)


def comma_separated(parts: Iterable[Text]) -> Text:
    """Join HTML messages as the items of a list."""
    return joined(parts, pgettext("between the items of a list", ", "))


def sentences(*parts: Text) -> Text:
    """Join whole sentences, which may be HTML or plain text, into one HTML message."""
    return messages.sentences(*(part.map(escape) for part in parts)).map(Markup)


def listed(parts: Iterable[Text], last: Text | None = None) -> Text:
    """Join HTML messages as a list, with `last` before the last one. A long list is cut short, and counted."""
    rest = iter(parts)
    found = list(islice(rest, _LISTED))
    if more := sum(1 for _ in rest):
        items = comma_separated(found).map(escape)
        return ngettext("{items} and {count} more", "{items} and {count} more", more, items=items).map(Markup)
    if last and found[1:]:
        return joined([comma_separated(found[:-1]), found[-1]], last)
    return comma_separated(found)


def quoted(text: str) -> Text:
    """Show a text from the mapping in quotation marks, with its line breaks made visible."""
    return markup(verbatim("<q>{text}</q>"), text=visible(text.replace("\n", "↵")))


def separator(text: str) -> Text:
    """Show a separator in quotation marks, or name it if it is a space or a line break."""
    return _SEPARATORS.get(text) or quoted(text)


def field(name: str) -> Text:
    """Show a field's name, marked as a variable."""
    return markup(verbatim("<var>{name}</var>"), name=visible(name))


def filled_in(template: Template, parts: Iterable[Text]) -> Text:
    """Show a template's text, with `parts` in place of its fields."""
    found = list(parts)
    # The template itself lays out these marks. An address would percent-encode any mark but letters.
    marks = [f"FIELD{place}MARK" for place in range(len(found))]
    text = str(escape(visible((template.label + template.body(marks)).replace("\n", "↵"))))
    pattern = text.replace("{", "{{").replace("}", "}}")
    for place, mark in enumerate(marks):
        pattern = pattern.replace(mark, f"{{{place}}}")
    return verbatim(pattern).map(Markup).format(*found)
