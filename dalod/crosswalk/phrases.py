"""Build the crosswalk report's sentences as HTML messages. Text from a mapping is always escaped."""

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
    """Fill in the placeholders of a dalod message that may contain HTML tags, and return it as HTML.

    Each of `values` is escaped, unless it is HTML already.

    >>> print(markup(gettext("Write <q>{pattern}</q>."), pattern="<b>").say("zh"))
    寫成<q>&lt;b&gt;</q>。
    """
    return message.map(Markup).format(**values)


def joined(parts: Iterable[Text], between: Text) -> Text:
    """Join HTML messages into one, using the plain text `between` as the separator."""
    return between.map(escape).join(parts)


def comma_separated(parts: Iterable[Text]) -> Text:
    """Join HTML messages into one, with each language's list comma between them."""
    return joined(parts, pgettext("between the items of a list", ", "))


def sentences(*parts: Text) -> Text:
    """Join whole sentences, which may be HTML or plain text, into one HTML message."""
    return messages.sentences(*(part.map(escape) for part in parts)).map(Markup)


def listed(parts: Iterable[Text], last: Text | None = None) -> Text:
    """Join HTML messages with commas, using `last` (such as " or "), if given, before the final item.

    A list of more than eight items is cut short, and ends like "and 3 more".
    """
    rest = iter(parts)
    found = list(islice(rest, _LISTED))
    if more := sum(1 for _ in rest):
        items = comma_separated(found).map(escape)
        return ngettext("{items} and {count} more", "{items} and {count} more", more, items=items).map(Markup)
    if last and found[1:]:
        return joined([comma_separated(found[:-1]), found[-1]], last)
    return comma_separated(found)


def quoted(text: str) -> Text:
    """Return a text from a mapping as an HTML quotation, with each line break written as ↵."""
    return markup(verbatim("<q>{text}</q>"), text=visible(text.replace("\n", "↵")))


def separator(text: str) -> Text:
    """Return a separator as an HTML quotation, or as the words "a space" or "a line break"."""
    return _SEPARATORS.get(text) or quoted(text)


def field(name: str) -> Text:
    """Return a field's name as HTML, inside `<var>`."""
    return markup(verbatim("<var>{name}</var>"), name=visible(name))


def filled_in(template: Template, parts: Iterable[Text]) -> Text:
    """Return a mapping template's text as HTML, with `parts`, in order, in place of its fields."""
    found = list(parts)
    # The template itself lays out these marks. An address would percent-encode any mark but letters.
    marks = [f"FIELD{place}MARK" for place in range(len(found))]
    text = str(escape(visible((template.label + template.body(marks)).replace("\n", "↵"))))
    pattern = text.replace("{", "{{").replace("}", "}}")
    for place, mark in enumerate(marks):
        pattern = pattern.replace(mark, f"{{{place}}}")
    return verbatim(pattern).map(Markup).format(*found)
