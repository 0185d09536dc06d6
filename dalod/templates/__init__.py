"""The Jinja templates of every page, with their one stylesheet."""

from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from dalod.model import Text

LANGUAGE_TAGS = Text("en", "zh-Hant-TW")


def both(english: str | Text, chinese: str = "") -> Markup:
    """A phrase in both languages, of which the page's switch shows one.

    >>> print(both("<Title>", "題名"))
    <span class="en" lang="en">&lt;Title&gt;</span><span class="zh" lang="zh-Hant-TW">題名</span>
    """
    text = english if isinstance(english, Text) else Text(english, chinese)
    if text.en == text.zh:
        return escape(text.en)
    return Markup(
        f'<span class="en" lang="{LANGUAGE_TAGS.en}">{escape(text.en)}</span>'
        f'<span class="zh" lang="{LANGUAGE_TAGS.zh}">{escape(text.zh)}</span>'
    )


def percent(part: int, whole: int) -> str:
    """A share, rounded down, so that only all is 100% and only none is 0%.

    >>> percent(9999, 10000), percent(1, 10000), percent(1, 2), percent(0, 0)
    ('99.9%', '<0.1%', '50%', '0%')
    """
    thousandths = 1000 * part // whole if whole else 0
    return "<0.1%" if part and not thousandths else f"{thousandths / 10:g}%"


@cache
def environment() -> Environment:
    """Pages extend `base.html`, and are given the `language` that they open in."""
    templates = Environment(
        loader=PackageLoader("dalod"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.globals.update(both=both, percent=percent, language_tags=LANGUAGE_TAGS)
    templates.filters["thousands"] = "{:,}".format
    return templates
