"""The command `dalod validate`, which checks the records of a source and prints a report."""

import sys
from typing import Any

import click

from dalod.cli import options
from dalod.cli.terminal import collect_rarely, language, progress_bar, wants_colour
from dalod.report import REPORT_FORMATS, closing_count, write_report


@click.command()
@click.argument("source", nargs=-1, required=True)
@options.mapping
@click.option("--format", type=click.Choice(REPORT_FORMATS), default="text", help="The report's format.")
@options.running
@click.pass_context
def validate(context: click.Context, /, format: str, show: int, **given: Any) -> None:
    """Check records against SHACL shapes, and print the report.

    The shapes are those of --shapes, else the mapping's, else union-catalog.

    \b
    dalod validate records.csv -m taiwan-historica
    dalod validate export.zip --format html > report.html
    """
    from dalod import pipeline

    chosen = language(context)
    collect_rarely()
    with progress_bar(chosen) as progress:
        report = pipeline.validate(language=chosen, progress=progress, **given)
    write_report(report, format, sys.stdout, chosen, shown=show, colour=wants_colour(sys.stdout))
    sys.stdout.flush()
    click.echo(closing_count(report, chosen, converting=False), err=True)
    context.exit(0 if report.ok else 1)
