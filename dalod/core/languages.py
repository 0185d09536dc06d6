"""The languages of dalod's messages: English, and one more for each gettext catalogue in `dalod/locale/`."""

import io
from functools import cache
from gettext import GNUTranslations, NullTranslations
from pathlib import Path

Language = str
"""A language's short code, as `--lang` takes it: `en`, `zh`."""

LOCALE_FOLDER = Path(__file__).parents[1] / "locale"


@cache
def _catalogue_files() -> dict[Language, Path]:
    files = sorted(LOCALE_FOLDER.glob("*/LC_MESSAGES/dalod.po"))
    return {file.parents[1].name.partition("_")[0]: file for file in files}


def languages() -> tuple[Language, ...]:
    """Return the codes of all languages, English first."""
    return "en", *_catalogue_files()


def language_tag(language: Language) -> str:
    """Return a language's full tag, for HTML and RDF.

    >>> language_tag("zh"), language_tag("en")
    ('zh-Hant-TW', 'en')
    """
    file = _catalogue_files().get(language)
    return file.parents[1].name.replace("_", "-") if file else "en"


def match_language(name: str) -> Language | None:
    """Return dalod's language code for a locale or a language tag, or None if the language is not supported.

    >>> match_language("zh_TW.UTF-8"), match_language("en-GB"), match_language("C")
    ('zh', 'en', None)
    """
    code = name.lower().replace("_", "-").partition(".")[0].partition("-")[0]
    return code if code in languages() else None


@cache
def catalogue(language: Language) -> NullTranslations:
    """Load a language's gettext catalogue. English, and any language without a `.po` file, gets an empty one.

    The `.po` file is compiled in memory, so that a translator needs no build step.
    """
    file = _catalogue_files().get(language)
    if not file:
        return NullTranslations()
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    compiled = io.BytesIO()
    with file.open("rb") as source:
        messages = read_po(source)
    write_mo(compiled, messages)
    return GNUTranslations(io.BytesIO(compiled.getvalue()))
