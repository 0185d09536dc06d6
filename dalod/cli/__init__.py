"""The `dalod` command.

Each subcommand is a thin layer over the library, and imports the library only when the subcommand runs.
"""

from typing import Any

import click

from dalod import __version__
from dalod.cli import store
from dalod.cli.convert import convert
from dalod.cli.date import date
from dalod.cli.harvest import harvest
from dalod.cli.init import init
from dalod.cli.link import link
from dalod.cli.mappings import mappings
from dalod.cli.publish import publish
from dalod.cli.query import query
from dalod.cli.serve import demo, serve
from dalod.cli.streams_and_signals import as_a_process
from dalod.cli.user import user
from dalod.cli.validate import validate


class _Commands(click.Group):
    """The click group of all subcommands, which runs each with dalod's handling of errors and signals."""

    def invoke(self, context: click.Context) -> Any:
        with as_a_process(context):
            return super().invoke(context)


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(__version__, prog_name="dalod")
def main() -> None:
    """Turn museum and archive catalogues into linked data, Simple Dublin Core and DACatalog XML.

    Exit status: 0 if every record passed, 1 if some were rejected, 2 if the job could not run.
    """


_STORE_COMMANDS = (
    store.load,
    store.export,
    store.collections,
    store.remove,
    store.backup,
    store.restore,
    store.rebuild,
)
for _command in (
    init,
    convert,
    validate,
    link,
    mappings,
    date,
    harvest,
    query,
    publish,
    serve,
    demo,
    user,
    *_STORE_COMMANDS,
):
    main.add_command(_command)
