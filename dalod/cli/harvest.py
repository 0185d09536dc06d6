"""The `dalod harvest` command, which loads records from an OAI-PMH repository into a store."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Any, cast

import click

from dalod.cli import options
from dalod.cli.store import open_store, say, show_load
from dalod.cli.terminal import collect_rarely, language
from dalod.core.languages import Language
from dalod.core.messages import gettext
from dalod.report.phrases import visible

if TYPE_CHECKING:
    from dalod.run.options import RunOptions


@click.command(short_help="Fetch records from an OAI-PMH repository.")
@click.argument("url")
@options.store
@click.option("--set", "set_spec", metavar="SETSPEC", help="Only this set.")
@click.option(
    "--prefix",
    metavar="PREFIX",
    default="oai_dc",
    help="The metadata format. Default: oai_dc.",
)
@click.option("--collection", metavar="NAME", help="Default: the mapping's name, or one made from the URL.")
@options.mapping
@options.tables
@click.option("--base", metavar="IRI", help="What item IRIs start with, in a new store.")
@click.option("--full", is_flag=True, help="Fetch everything, and withdraw what is no longer listed.")
@click.option(
    "--overwrite-edits", is_flag=True, help="As --full, and replace what was edited in the workbench."
)
@options.replace_authorities
@click.option(
    "--accept-short-list",
    is_flag=True,
    help="Take a list as complete though it ends short of its stated size.",
)
@options.timeout
@options.checking
@options.jobs
@click.pass_context
def harvest(
    context: click.Context,
    /,
    url: str,
    store: str,
    set_spec: str | None,
    prefix: str,
    mapping: str | None,
    full: bool,
    overwrite_edits: bool,
    replace_authorities: bool,
    accept_short_list: bool,
    timeout: float,
    report: str | None,
    show: int,
    **given: Any,
) -> None:
    """Fetch what an OAI-PMH repository has added, changed and deleted since the last harvest.

    \b
    dalod harvest https://museum.example/oai --store catalog --collection museum
    dalod harvest https://library.example/oai --store catalog --prefix marc21
    """
    from dalod.oai.harvester.client import Client, source_of
    from dalod.oai.harvester.harvest import Harvest
    from dalod.oai.harvester.single_request import Transport
    from dalod.output.report_file import ReportFile
    from dalod.store_api import check_report_place

    chosen, source = language(context), source_of(url, set_spec, prefix)
    collect_rarely()
    check_report_place(report, [mapping] if mapping else [], store)
    with closing(ReportFile(report)) as report_file, Transport(timeout) as transport:
        client = Client(source, transport, lambda text: say(context, text.map(visible)))
        job = Harvest(
            open_store(context, store),
            client,
            mapping,
            cast("RunOptions", given),
            overwrite_edits,
            accept_short_list,
            replace_authorities,
        )
        with _counter(chosen) as fetched:
            loaded = job.run(
                full or overwrite_edits, fetched, lambda findings: report_file.write(findings, chosen)
            )
        report_file.commit()
    show_load(context, loaded, show)
    context.exit(0 if loaded.report.ok else 1)


@contextmanager
def _counter(chosen: Language) -> Iterator[Callable[[int], None]]:
    """Show a running count of fetched records on a terminal, and yield the function that updates the count.

    There is no progress bar, since repositories seldom say how many records will come.
    """
    if not sys.stderr.isatty():
        yield lambda count: None
        return
    from rich.console import Console

    with Console(stderr=True).status("") as status:
        yield lambda count: status.update(gettext("{count:,} fetched").format(count=count).say(chosen))
