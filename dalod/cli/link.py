"""The command `dalod link`, which writes the values that match no entry as a table to review."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, cast

import click

from dalod.cli import options
from dalod.cli.store import say
from dalod.cli.terminal import collect_rarely, language, progress_bar
from dalod.report.phrases import visible

if TYPE_CHECKING:
    from dalod.run.options import RunOptions


@click.command(short_help="List the values that match no entry, with candidates.")
@click.argument("source", nargs=-1, required=True)
@click.option(
    "-m", "--mapping", metavar="MAPPING", required=True, help="A bundled mapping's name, or a YAML file."
)
@click.option("-o", "--output", metavar="FILE", required=True, help="The review table: .csv or .xlsx.")
@click.option("--field", "fields", metavar="NAME", multiple=True, help="Only this field. Repeatable.")
@click.option("--service", metavar="URL", help="Also send the public values to this reconciliation service.")
@click.option("--service-type", metavar="ID", help="The service's type to search in, such as Q5.")
@click.option(
    "--candidates", metavar="N", type=click.IntRange(1, 25), default=3, help="For each value. Default: 3."
)
@options.timeout
@click.option("--id", metavar="FIELD", help="The field that identifies a record.")
@options.reading
@options.tables
@options.jobs
@options.lang
@click.pass_context
def link(
    context: click.Context,
    /,
    source: tuple[str, ...],
    mapping: str,
    output: str,
    fields: tuple[str, ...],
    service: str | None,
    service_type: str | None,
    candidates: int,
    timeout: float,
    **given: Any,
) -> None:
    """List the values that match no entry of an authority, with scored candidates, as a table to review.

    Type yes in the column confirm, and name the table under `review` in the mapping's authority. Running the
    command again keeps your decisions. Only --service uses the network.

    \b
    dalod link records.csv -m mapping.yaml -o review.xlsx
    dalod link records.csv -m mapping.yaml --service https://wikidata.reconci.link/en/api -o review.xlsx
    """
    from dalod.output.review_job import ReviewJob

    chosen = language(context)
    collect_rarely()
    with progress_bar(chosen) as progress:
        run_options = cast("RunOptions", given | {"progress": progress})
        job = ReviewJob(source, mapping, output, fields, bool(service), run_options)
    job.propose(candidates)
    if service:
        job.ask(service, service_type, candidates, timeout, lambda text: say(context, text.map(visible)))
    for line in job.summary():
        say(context, line.map(visible))
