"""Adapt a command to its terminal: the user's language, colour, and a progress bar."""

import gc
import locale
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TextIO

import click

from dalod.core.languages import Language, languages, match_language
from dalod.core.messages import ngettext


def language(context: click.Context) -> Language:
    """Return the user's language: from `--lang`, or else `DALOD_LANG`, or else the locale.

    Return English if dalod has no translation into the user's language.
    """
    settings = (os.environ.get(name) for name in ("DALOD_LANG", "LC_ALL", "LC_MESSAGES", "LANG"))
    chosen = context.meta.get("dalod.language") or next(filter(None, settings), None) or _system_locale()
    name = re.split("[^a-z]", chosen.lower())[0]
    return match_language(name) or _language_named(name) or "en"


def _language_named(name: str) -> Language | None:
    """Return the code of the supported language whose English name is `name`, such as `chinese`, or None.

    Windows names its locales by such English names. `name` must be in lower case. `english` gives None.
    """
    if len(name) < 4 or name in ("english", "posix"):
        return None
    from babel import Locale

    english_names = Locale("en").languages
    return next((code for code in languages() if name in english_names.get(code, "").lower().split()), None)


def _system_locale() -> str:
    """Return the name of the system's locale, or '' if there is none.

    This is the fallback when no environment variable sets a language. On Windows the name looks like `Chinese
    (Traditional)_Taiwan` or `zh-TW`.
    """
    try:
        return locale.getlocale()[0] or ""
    except ValueError:
        # Python cannot parse every name that Windows gives.
        return locale.setlocale(locale.LC_CTYPE)


def wants_colour(stream: TextIO) -> bool:
    """Return whether to write colours to `stream`: it must be a colour terminal, and `NO_COLOR` unset."""
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


@contextmanager
def progress_bar(language: Language, wanted: bool = True) -> Iterator[Callable[[int, float], None] | None]:
    """Show a progress bar on standard error during the `with` block, and yield the function that updates it.

    The function takes the number of records read and the fraction done, from 0 to 1. If `wanted` is false, or
    standard error is not a terminal, show no bar and yield None.
    """
    if not wanted or not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

    def records(read: int) -> str:
        # Translators: this stands beside a progress bar, so keep it short.
        return ngettext("{read:,} record", "{read:,} records", read, read=read).say(language)

    columns = (
        BarColumn(),
        TaskProgressColumn(),
        TextColumn("{task.description}", markup=False),
        TimeRemainingColumn(),
    )
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(records(0), total=None)
        yield lambda read, share: bar.update(task, total=1, completed=share, description=records(read))


def collect_rarely() -> None:
    """Make the garbage collector run rarely.

    Records contain no reference cycles, so scanning their many small objects only wastes time.
    """
    gc.set_threshold(200_000)
