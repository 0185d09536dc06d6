"""The command `dalod convert`, which writes the records of a source in other formats."""

import sys
from typing import Any

import click

from dalod.cli import options
from dalod.cli.terminal import collect_rarely, language, progress_bar, wants_colour
from dalod.report import closing_count, write_report


@click.command()
@click.argument("source", nargs=-1, required=True)
@options.mapping
@options.writing
@click.option(
    "--icons", metavar="FOLDER", help="Make icons of at most 128×128 from the images in this folder."
)
@click.option("--keep-rejected", is_flag=True, help="Write rejected records too.")
@click.option(
    "--include-private",
    is_flag=True,
    help="Write private fields and withheld records into RDF, csv and xlsx. Plug-ins get the private fields. "
    "Do not publish the result.",
)
@options.running
@click.pass_context
def convert(context: click.Context, /, output: str | None, show: int, **given: Any) -> None:
    """Convert records, and write those that pass validation.

    SOURCE is a file, a folder, a zip, or - for standard input. RDF, DACatalog, oai_dc, MARC, MODS,
    EAD, LIDO, CDWA Lite and Darwin Core Archives need no mapping.

    \b
    dalod convert records.csv -m taiwan-historica --to dc -o records.xml
    dalod convert records.xlsx -m my.yaml --to turtle,dacatalog -o out/
    """
    from dalod import pipeline

    output = None if output == "-" else output
    chosen = language(context)
    collect_rarely()
    with progress_bar(chosen, output is not None or not sys.stdout.isatty()) as progress:
        report = pipeline.convert(output=output, language=chosen, progress=progress, **given)
    write_report(report, "text", sys.stderr, chosen, shown=show, colour=wants_colour(sys.stderr))
    click.echo(closing_count(report, chosen, converting=True), err=True)
    context.exit(0 if report.ok else 1)
