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

    A language that has no catalogue gives English.
    """
    settings = (os.environ.get(name) for name in ("DALOD_LANG", "LC_ALL", "LC_MESSAGES", "LANG"))
    chosen = context.meta.get("dalod.language") or next(filter(None, settings), None) or _system_locale()
    name = re.split("[^a-z]", chosen.lower())[0]
    return match_language(name) or _language_named(name) or "en"


def _language_named(name: str) -> Language | None:
    """Find a language by its English name in lower case, which is how Windows names its locales."""
    if len(name) < 4 or name in ("english", "posix"):
        return None
    from babel import Locale

    english_names = Locale("en").languages
    return next((code for code in languages() if name in english_names.get(code, "").lower().split()), None)


def _system_locale() -> str:
    """Return the locale's name where no variable gives it.

    Windows says `Chinese (Traditional)_Taiwan` or `zh-TW`.
    """
    try:
        return locale.getlocale()[0] or ""
    except ValueError:
        # Python cannot parse every name that Windows gives.
        return locale.setlocale(locale.LC_CTYPE)


def wants_colour(stream: TextIO) -> bool:
    """Whether to write colours to a stream: it is a terminal that has them, and `NO_COLOR` is not set."""
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


@contextmanager
def progress_bar(language: Language, wanted: bool = True) -> Iterator[Callable[[int, float], None] | None]:
    """Show a progress bar on standard error until the block ends, and give the function that updates it.

    The function takes the number of records read and the share that is done. It is None if no bar is wanted,
    or if standard error is not a terminal.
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

    Records hold no cycles, and searching their many small objects is slow.
    """
    gc.set_threshold(200_000)
