"""What the person at the terminal sees: their language, and a progress bar."""

import gc
import locale
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TextIO

import click

from dalod.core.languages import Language


def language(context: click.Context) -> Language:
    """`--lang`, else `DALOD_LANG`, else the locale."""
    settings = (os.environ.get(name) for name in ("DALOD_LANG", "LC_ALL", "LC_MESSAGES", "LANG"))
    chosen = context.meta.get("dalod.language") or next(filter(None, settings), None) or _system_locale()
    return "zh" if chosen.lower().startswith(("zh", "chinese")) else "en"


def _system_locale() -> str:
    """The locale's name where no variable gives it. Windows says `Chinese (Traditional)_Taiwan` or `zh-TW`."""
    try:
        return locale.getlocale()[0] or ""
    except ValueError:
        # Python cannot parse every name that Windows gives.
        return locale.setlocale(locale.LC_CTYPE)


def wants_colour(stream: TextIO) -> bool:
    return stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


@contextmanager
def progress_bar(language: Language, wanted: bool = True) -> Iterator[Callable[[int, float], None] | None]:
    """A bar on standard error, if that is a terminal. It goes away at the end."""
    if not wanted or not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeRemainingColumn

    unit = "筆" if language == "zh" else "records"
    columns = (
        BarColumn(),
        TaskProgressColumn(),
        TextColumn(f"{{task.fields[read]:,}} {unit}"),
        TimeRemainingColumn(),
    )
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=None, read=0)
        yield lambda read, share: bar.update(task, total=1, completed=share, read=read)


def collect_rarely() -> None:
    """Records hold no cycles, and looking for some in their many small objects is slow."""
    gc.set_threshold(200_000)
