"""The command-line options that several commands share."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

import click

from dalod.cli.terminal import language
from dalod.core.languages import languages
from dalod.core.messages import gettext
from dalod.read.formats import INPUT_FORMATS
from dalod.run.choices import DEFAULT_BASE, ENGINES, SHAPE_SCOPES
from dalod.write import OUTPUT_FORMATS
from dalod.write.formats import OUTPUT_ENCODINGS, TABLE_FORMATS

F = TypeVar("F", bound=Callable[..., Any])


def _together(*decorators: Callable[[Any], Any]) -> Callable[[F], F]:
    """Combine several click option decorators into one decorator."""

    def decorate(command: F) -> F:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def _header(context: click.Context, _: click.Parameter, text: str | None) -> tuple[int, int] | None:
    """Parse the `--header` option, such as `3` or `3-4`, into its first and last row numbers."""
    if text is None:
        return None
    match = re.fullmatch(r"([1-9][0-9]{0,8})(?:-([0-9]{1,9}))?", text)
    if not match or int(match[2] or match[1]) < int(match[1]):
        raise click.BadParameter(gettext("give a row such as 3, or rows such as 3-4").say(language(context)))
    return int(match[1]), int(match[2] or match[1])


def _tables(context: click.Context, _: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    """Parse the `--table NAME=FILE` options into a dict that maps each table's name to its file."""
    pairs = [text.partition("=") for text in given]
    if not all(map(all, pairs)):
        message = gettext("give the table's name and its file, such as 物種名錄=species.csv")
        raise click.BadParameter(message.say(language(context)))
    return {name: file for name, _, file in pairs}


def positive(context: click.Context, _: click.Parameter, number: float) -> float:
    """Return an option's number, or raise `click.BadParameter` unless it is above 0 and at most 86400.

    The upper limit is one day in seconds.
    """
    if not 0 < number <= 86400:
        raise click.BadParameter(gettext("give a number above 0, up to 86400").say(language(context)))
    return number


def _remember_language(context: click.Context, _: click.Parameter, chosen: str | None) -> None:
    context.meta["dalod.language"] = chosen


lang = click.option(
    "--lang",
    type=click.Choice(languages()),
    # Read first, so that an error in an earlier option is reported in this language too.
    is_eager=True,
    expose_value=False,
    callback=_remember_language,
    help="The language of findings. Default: from DALOD_LANG or the locale.",
)

reading = _together(
    click.option(
        "--input-format",
        metavar="FORMAT",
        help=f"The source's format, if it is not detected: {', '.join(INPUT_FORMATS)}, or a plug-in.",
    ),
    click.option("--encoding", metavar="NAME", help="The source's encoding, such as big5."),
    click.option("--delimiter", metavar="CHAR", help="What separates a CSV file's columns."),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook to read."),
    click.option(
        "--header", metavar="ROW[-ROW]", callback=_header, help="The row or rows of a table's header."
    ),
    click.option(
        "--all-rows", is_flag=True, help="Read totals, signature lines and section headings as records too."
    ),
    click.option("--records", metavar="NAME", help="The JSON key or XML element that holds the records."),
    click.option(
        "--characters", metavar="FILE", help="A table of real characters for user-defined ones (造字)."
    ),
)

mapping = click.option("-m", "--mapping", metavar="MAPPING", help="A bundled mapping's name, or a YAML file.")

writing = _together(
    click.option(
        "--to",
        metavar="FORMAT[,FORMAT]",
        required=True,
        multiple=True,
        help=f"{', '.join(OUTPUT_FORMATS)}. The source fields, for editing: {', '.join(TABLE_FORMATS)}.",
    ),
    click.option(
        "-o", "--output", metavar="PATH", help="A file, a folder or a zip. Default: standard output."
    ),
    click.option(
        "--output-encoding",
        type=click.Choice(OUTPUT_ENCODINGS, case_sensitive=False),
        default="utf-8",
        help="For DACatalog.",
    ),
)

store = click.option("--store", metavar="DIR", required=True, help="The store's folder.")

replace_authorities = click.option(
    "--replace-authorities", is_flag=True, help="Let the mapping's authority files replace the store's lists."
)

tables = click.option(
    "--table",
    "tables",
    metavar="NAME=FILE",
    multiple=True,
    callback=_tables,
    help="A file that the mapping looks values up in.",
)

checking = _together(
    click.option(
        "--shapes", metavar="SHAPES", multiple=True, help="Bundled shapes or a SHACL file. Repeatable."
    ),
    click.option(
        "--report", metavar="FILE", help="Also save every finding: .txt, .json, .xml (JUnit), .ttl or .html."
    ),
    click.option(
        "--show",
        metavar="N",
        type=click.IntRange(0),
        default=20,
        help="Places to list for each cause; 0 for all.",
    ),
    click.option(
        "--shape-scope",
        type=click.Choice(SHAPE_SCOPES),
        default="auto",
        help="Show shapes one record, or the whole graph.",
    ),
    lang,
)

jobs = click.option(
    "-j", "--jobs", metavar="N", type=click.IntRange(1), help="Worker processes. Default: one a core."
)

timeout = click.option(
    "--timeout", metavar="SECONDS", default=120.0, callback=positive, help="For each reply. Default: 120."
)

running = _together(
    checking,
    click.option("--strict", is_flag=True, help="Reject records that have warnings too."),
    click.option("--base", metavar="IRI", help=f"What item IRIs start with. Default: {DEFAULT_BASE}"),
    click.option("--collection", metavar="NAME", help="The collection in IRIs. Default: the mapping's name."),
    click.option("--id", metavar="FIELD", help="The field that identifies a record."),
    reading,
    tables,
    jobs,
    click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster."),
    click.option(
        "--engine", type=click.Choice(ENGINES), default="auto", help="pyshacl forces the reference engine."
    ),
)
