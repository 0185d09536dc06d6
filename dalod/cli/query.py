"""The command `dalod query`, which answers a SPARQL query over a store."""

from __future__ import annotations

import os
import re
import sys
from pathlib import Path
from typing import IO, TextIO

import click

from dalod.cli import options
from dalod.cli.store import open_store, say
from dalod.cli.terminal import language, progress_bar
from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.sparql.job import EXCEL_CSV, ROWS, QueryError, Question
from dalod.sparql.limits import Limits
from dalod.write.formats import OUTPUT_FORMATS
from dalod.write.spreadsheet import XLSX, write_rows

# For each --format: what a worker is asked to write for SELECT and ASK, and for CONSTRUCT and DESCRIBE.
_FORMATS = {
    None: (ROWS, OUTPUT_FORMATS["turtle"].media_type),
    "table": (ROWS, ROWS),
    "csv": (ROWS, ROWS),
    "xlsx": (XLSX, XLSX),
    "json": ("application/sparql-results+json", OUTPUT_FORMATS["jsonld"].media_type),
    "turtle": (None, OUTPUT_FORMATS["turtle"].media_type),
}
_ENDINGS = {
    ".xlsx": "xlsx",
    ".csv": "csv",
    ".json": "json",
    ".jsonld": "json",
    ".ttl": "turtle",
    ".txt": "table",
}
_XLSX_NEEDS_A_FILE = gettext(
    "A workbook cannot go to standard output. Add -o with a name such as answer.xlsx."
)


@click.command(short_help="Answer a SPARQL query.")
@click.argument("given", metavar="QUERY-OR-FILE")
@options.store
@click.option(
    "--format",
    "chosen",
    type=click.Choice([name for name in _FORMATS if name]),
    help="Default: by the ending of -o, else table, or turtle for a graph.",
)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help=f"Save the answer: {', '.join(_ENDINGS)}. Default: standard output.",
)
@options.lang
@click.pass_context
def query(context: click.Context, /, given: str, store: str, chosen: str | None, output: str | None) -> None:
    """Answer a SPARQL query: its text, a file, an example's name, or - for standard input.

    \b
    dalod query 'SELECT ?title { ?item dcterms:title ?title } LIMIT 5' --store catalog
    dalod query completeness --store catalog -o completeness.xlsx
    """
    from io import TextIOWrapper

    from dalod.output.single_file import output_file

    text, file = _read(given)
    if output is None or output == "-":
        if chosen == "xlsx":
            raise DalodError(_XLSX_NEEDS_A_FILE)
        _answer(context, store, Question(text, *_FORMATS[chosen]), file, chosen, sys.stdout)
        return
    chosen = _format_of(output, chosen)
    formats = (EXCEL_CSV, EXCEL_CSV) if chosen == "csv" else _FORMATS[chosen]
    with output_file(output, filter(None, (store, file))) as stream, TextIOWrapper(stream, "utf-8") as out:
        _answer(context, store, Question(text, *formats), file, chosen, out)


def _format_of(output: str, chosen: str | None) -> str:
    """Return the name of the format in which to save a query's answer to the file `output`.

    The file's extension decides, or else `chosen`, which is the value of `--format`. Raise `DalodError` if
    the two conflict, or if neither gives a format.
    """
    ending = Path(output).suffix.lower()
    # Any text format may be saved as .txt.
    named = chosen if chosen not in (None, "xlsx") and ending == ".txt" else _ENDINGS.get(ending, chosen)
    if named is None:
        endings = ", ".join(_ENDINGS)
        message = gettext(
            "the name does not say which format to write. End it in one of {endings}, or add --format."
        ).format(endings=endings)
    elif chosen not in (None, named):
        message = gettext(
            "the ending {ending} does not fit --format {chosen}. Change the name, or leave --format out."
        ).format(ending=ending, chosen=chosen)
    else:
        return named
    raise DalodError(message, Position(output) if output else None)


def _answer(
    context: click.Context, store: str, question: Question, file: str, chosen: str | None, out: TextIO
) -> None:
    """Run a SPARQL query on the store, and write the answer to `out`.

    `file` is the name of the query's file, for error messages, or '' if the query is not from a file.
    `chosen` is the name of the output format.
    """
    import shutil
    from contextlib import closing
    from tempfile import SpooledTemporaryFile

    from dalod.sparql.pool import Worker

    folder = open_store(context, store)
    if folder.triples_are_behind():
        say(context, gettext("Bringing the triple store up to date first…"))
        with progress_bar(language(context)) as progress:
            folder.catch_up(progress)
    # Held back until it is whole, so that a failure prints no part of an answer.
    with closing(Worker()) as worker, SpooledTemporaryFile(8 << 20) as answer:
        try:
            start = worker.run(folder, question, Limits(), answer.write)
        except QueryError as error:
            place = Position(file, error.position.line if error.position else 0) if file else None
            raise DalodError(error.text, place) from None
        answer.seek(0)
        if start.format == ROWS:
            _write_table(answer, chosen == "csv", out)
        else:
            shutil.copyfileobj(answer, out.buffer)
            out.buffer.write(b"\n" if chosen == "json" else b"")


def _write_table(answer: IO[bytes], as_csv: bool, out: TextIO) -> None:
    """Write the rows of a query's answer to `out`, as CSV if `as_csv` is true, or else as aligned columns."""
    from dalod.sparql import table

    if as_csv:
        write_rows(out, table.for_spreadsheet(*table.read(answer)))
    else:
        columns = table.widths(*table.read(answer))
        answer.seek(0)
        table.write_aligned(out, *table.read(answer), columns)


def _read(given: str) -> tuple[str, str]:
    """Return a query's text and the name of its file, or '' for the name if the query is not from a file.

    `given` is the command's argument: the query itself, a path, an example's name, or `-` for standard input.
    """
    from dalod.sparql.examples import examples

    # A Path would raise for a query that is too long for a file's name.
    is_file = os.path.exists(given) and not os.path.isdir(given)  # noqa: PTH110, PTH112
    if given == "-":
        data, file = sys.stdin.buffer.read(), ""
    elif is_file:
        data, file = Path(given).read_bytes(), given
    elif given in examples():
        return examples()[given].query, ""
    elif re.search(r"[{<]|\b(?:select|ask|construct|describe|clear|drop)\s", given, re.IGNORECASE):
        data, file = given.encode(errors="surrogateescape"), ""
    else:
        names = ", ".join(examples())
        message = gettext(
            "there is no such file or example. Give a query in quotes, a file, or one of: {names}."
        ).format(names=names)
        raise DalodError(message, Position(given) if given else None)
    try:
        return data.decode("utf-8-sig"), file
    except UnicodeDecodeError:
        message = gettext("The query is not in UTF-8. Save it as UTF-8.")
        raise DalodError(message, Position(file) if file else None) from None
