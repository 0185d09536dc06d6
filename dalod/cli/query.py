"""`dalod query`."""

from __future__ import annotations

import os
import re
import sys
from pathlib import Path
from typing import IO

import click

from dalod.cli import options
from dalod.cli.store import open_store
from dalod.model import DalodError, Position, Text
from dalod.sparql.job import ROWS, Limits, QueryError, Question

# For SELECT and ASK, and for CONSTRUCT and DESCRIBE.
_FORMATS = {
    None: (ROWS, "text/turtle"),
    "table": (ROWS, ROWS),
    "csv": (ROWS, ROWS),
    "json": ("application/sparql-results+json", "application/ld+json"),
    "turtle": (None, "text/turtle"),
}


@click.command(short_help="Answer a SPARQL query.")
@click.argument("given", metavar="QUERY-OR-FILE")
@options.store
@click.option(
    "--format",
    "chosen",
    type=click.Choice([name for name in _FORMATS if name]),
    help="Default: table, or turtle for a graph.",
)
@options.lang
@click.pass_context
def query(context: click.Context, /, given: str, store: str, chosen: str | None) -> None:
    """Answer a SPARQL query: its text, a file, an example's name, or - for standard input.

    \b
    dalod query 'SELECT ?title { ?item dcterms:title ?title } LIMIT 5' --store catalog
    dalod query completeness --store catalog --format csv
    """
    import shutil
    from contextlib import closing
    from tempfile import SpooledTemporaryFile

    from dalod.sparql.running import Worker

    text, file = _read(given)
    # Held back until it is whole, so that a failure prints no part of an answer.
    with closing(Worker()) as worker, SpooledTemporaryFile(8 << 20) as answer:
        try:
            start = worker.run(
                open_store(context, store), Question(text, *_FORMATS[chosen]), Limits(), answer.write
            )
        except QueryError as error:
            place = Position(file, error.position.line if error.position else 0) if file else None
            raise DalodError(error.text, place) from None
        answer.seek(0)
        if start.format == ROWS:
            _print_rows(answer, chosen == "csv")
        else:
            shutil.copyfileobj(answer, sys.stdout.buffer)
            sys.stdout.buffer.write(b"\n" if chosen == "json" else b"")


def _print_rows(answer: IO[bytes], as_csv: bool) -> None:
    from dalod.sparql import table

    if as_csv:
        table.write_csv(sys.stdout, *table.read(answer))
    else:
        columns = table.widths(*table.read(answer))
        answer.seek(0)
        table.write_aligned(sys.stdout, *table.read(answer), columns)


def _read(given: str) -> tuple[str, str]:
    """The query, and its file's name if it has one."""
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
        message = Text(
            f"there is no such file or example. Give a query in quotes, a file, or one of: {names}.",
            f"沒有這個檔案或範例。請提供加上引號的查詢、檔案，或下列範例之一：{names}。",
        )
        raise DalodError(message, Position(given) if given else None)
    try:
        return data.decode("utf-8-sig"), file
    except UnicodeDecodeError:
        message = Text(
            "The query is not in UTF-8. Save it as UTF-8.", "查詢的編碼不是 UTF-8。請改存成 UTF-8。"
        )
        raise DalodError(message, Position(file) if file else None) from None
