"""The Jinja templates of every page, with their one stylesheet.

A template marks its own words with `_()`, `pgettext()` or `ngettext()`, and shows any message as it is.
"""

from collections.abc import Mapping
from functools import cache
from typing import TextIO

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from dalod.core.languages import Language, language_tag, languages
from dalod.core.messages import Text, gettext, ngettext, pgettext, speaking


def render_page(name: str, language: Language, values: Mapping[str, object]) -> str:
    """Render a page of the site or the workbench, in one language."""
    with speaking(language):
        return environment().get_template(name).render(values, language=language)


def write_report(name: str, language: Language, values: Mapping[str, object], out: TextIO) -> None:
    """Write a report that holds every language, opens in `language`, and has a switch that needs no script."""
    with speaking(language):
        out.writelines(environment(all_languages=True).get_template(name).generate(values, language=language))


def language_name(language: Language) -> str:
    """Return a language's name in that language, or its tag if its catalogue does not give the name.

    >>> language_name("en"), language_name("zh")
    ('English', '中文')
    """
    # Translators: do not translate this word. Give the name of your own language, for the language switch.
    name = pgettext("the name of this language", "English").say(language)
    return language_tag(language) if name == "English" and language != "en" else name


def percent(part: int, whole: int) -> str:
    """Format a share as a percentage, rounded down, so that only all is 100% and only none is 0%.

    >>> percent(9999, 10000), percent(1, 10000), percent(1, 2), percent(0, 0)
    ('99.9%', '<0.1%', '50%', '0%')
    """
    thousandths = 1000 * part // whole if whole else 0
    return "<0.1%" if part and not thousandths else f"{thousandths / 10:g}%"


@cache
def environment(all_languages: bool = False) -> Environment:
    """Return the Jinja environment for pages in one language, or for reports that hold all."""
    templates = Environment(
        loader=PackageLoader("dalod"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        finalize=_in_all_languages if all_languages else None,
    )
    templates.globals.update(_=gettext, pgettext=pgettext, ngettext=ngettext, percent=percent)
    templates.globals.update(languages=languages(), language_tag=language_tag, language_name=language_name)
    templates.filters["thousands"] = "{:,}".format
    return templates


def _in_all_languages(value: object) -> object:
    """Give a message as one span for each language, of which the report's switch shows one.

    >>> '<span class="zh" lang="zh-Hant-TW">題名</span>' in _in_all_languages(gettext("Title"))
    True
    """
    if not isinstance(value, Text):
        return value
    said = value.translations()
    if len(set(said.values())) == 1:
        return escape(said["en"])
    span = Markup('<span class="{}" lang="{}">{}</span>')
    return Markup("").join(span.format(code, language_tag(code), text) for code, text in said.items())
