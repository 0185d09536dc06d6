"""The Jinja templates of every page, with their shared stylesheet.

A template marks its text for translation with `_()`, `pgettext()` or `ngettext()`. It can print a `Text`
message directly, without choosing a language.
"""

from collections.abc import Mapping
from functools import cache
from typing import TextIO

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from dalod.core.languages import Language, language_tag, languages
from dalod.core.messages import Text, gettext, ngettext, pgettext, speaking
from dalod.templates.quick_escape import QuickEscaping


def render_page(name: str, language: Language, values: Mapping[str, object]) -> str:
    """Render a page of the site or the workbench, in one language."""
    with speaking(language):
        return environment().get_template(name).render(values, language=language)


def write_report(name: str, language: Language, values: Mapping[str, object], out: TextIO) -> None:
    """Render the report template `name` to `out`, as an HTML page that contains every language.

    The page opens in `language`, and its language switch needs no JavaScript.
    """
    with speaking(language):
        out.writelines(environment(all_languages=True).get_template(name).generate(values, language=language))


def language_name(language: Language) -> str:
    """Return a language's name in that language, or its tag if its translation file lacks the name.

    >>> language_name("en"), language_name("zh")
    ('English', '中文')
    """
    # Translators: do not translate this word. Give the name of your own language, for the language switch.
    name = pgettext("the name of this language", "English").say(language)
    return language_tag(language) if name == "English" and language != "en" else name


def percent(part: int, whole: int) -> str:
    """Format `part` out of `whole` as a percentage, rounded down to one decimal place.

    The result is 100% only if `part` equals `whole`, and 0% only if `part` is 0.

    >>> percent(9999, 10000), percent(1, 10000), percent(1, 2), percent(0, 0)
    ('99.9%', '<0.1%', '50%', '0%')
    """
    thousandths = 1000 * part // whole if whole else 0
    return "<0.1%" if part and not thousandths else f"{thousandths / 10:g}%"


@cache
def environment(all_languages: bool = False) -> Environment:
    """Return the Jinja environment. With `all_languages`, it prints each message in every language."""
    templates = Environment(
        loader=PackageLoader("dalod"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        finalize=_in_all_languages if all_languages else None,
    )
    templates.code_generator_class = QuickEscaping
    templates.globals.update(_=gettext, pgettext=pgettext, ngettext=ngettext, percent=percent)
    templates.globals.update(languages=languages(), language_tag=language_tag, language_name=language_name)
    templates.filters["thousands"] = "{:,}".format
    return templates


def _in_all_languages(value: object) -> object:
    """Return a `Text` message as HTML with one `<span>` per language, and any other value unchanged.

    The report's language switch shows one span at a time. A message that is the same in every language gets
    no spans.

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


def joined_templates(*first: str, folder: str) -> str:
    """Return a stylesheet or a script: the templates in `first`, and then the folder's others of their kind."""
    ending = "." + first[0].rpartition(".")[2]
    others = environment().list_templates(
        filter_func=lambda name: name.startswith(folder) and name.endswith(ending) and name not in first
    )
    return "\n".join(environment().get_template(name).render() for name in (*first, *others))
