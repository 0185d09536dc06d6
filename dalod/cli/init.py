"""`dalod init`, which drafts a mapping from a source."""

import re
import shlex
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

import click

from dalod.cli import options
from dalod.cli.terminal import language, wants_colour
from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.core.position import Position

if TYPE_CHECKING:
    from dalod.run.options import RunOptions


@click.command()
@click.argument("source", nargs=-1, required=True)
@click.option(
    "-o", "--output", metavar="MAPPING.yaml", help="Where to save the draft. Default: standard output."
)
@click.option("--force", is_flag=True, help="Replace a mapping that is already there.")
@options.lang
@options.reading
@click.pass_context
def init(
    context: click.Context, /, source: tuple[str, ...], output: str | None, force: bool, **reading: Any
) -> None:
    """Look at a source, and draft a mapping that converts it.

    \b
    dalod init records.xlsx -o mapping.yaml
    """
    from dalod.draft.from_source import make_draft
    from dalod.report import write_report

    chosen = language(context)
    target = Path(output) if output and output != "-" else None
    if (
        target
        and target.is_file()
        and (not force or target.resolve() in [Path(name).resolve() for name in source])
    ):
        message = gettext("this file exists. Choose another name, or replace a mapping with --force.")
        raise DalodError(message, Position(str(target)))
    drafted = make_draft(source, cast("RunOptions", reading), chosen, preview=True)
    if target:
        drafted.save(target)
    else:
        click.echo(drafted.yaml, nl=False)
    write_report(drafted.notes, "text", sys.stderr, chosen, colour=wants_colour(sys.stderr))
    flags = [word for name, value in reading.items() if value for word in _flag(name, value)]
    words = ["dalod", "convert", *source, *flags, "-m", str(target or "MAPPING.yaml"), "--to", "dc"]
    command = shell_command(words, windows=sys.platform == "win32")
    for line in (
        drafted.summary,
        gettext("Try it: {command}").format(command=command).say(chosen),
        *drafted.to_do,
        *drafted.preview,
    ):
        click.echo(line, err=True)


def shell_command(words: list[str], *, windows: bool) -> str:
    """Quote and join words as a command to paste into a shell, which on Windows is cmd.exe or PowerShell.

    `subprocess.list2cmdline` is not used, because it leaves `&`, `|` and `;` unquoted, and those shells read
    them as operators.
    """
    if not windows:
        return shlex.join(words)
    return " ".join(word if re.fullmatch(r"[\w.:/\\-]+", word) else _in_double_quotes(word) for word in words)


def _in_double_quotes(word: str) -> str:
    # Windows reads backslashes as escapes only before a quote.
    escaped = re.sub(r'(\\+)(?="|\Z)', r"\1\1", word)
    return '"' + escaped.replace('"', '""') + '"'


def _flag(name: str, value: str | bool | tuple[int, int]) -> tuple[str, ...]:
    """Return the command-line words for an option and its value, such as `("--header", "3-4")`."""
    flag = "--" + name.replace("_", "-")
    if isinstance(value, bool):
        return (flag,)
    return flag, value if isinstance(value, str) else f"{value[0]}-{value[1]}"
