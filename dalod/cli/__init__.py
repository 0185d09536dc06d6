"""The `dalod` command. Each command is a thin layer over the library, and imports it only when it runs."""

import os
import signal
import sys
from typing import Any

import click

from dalod import __version__
from dalod.cli.convert import convert, validate
from dalod.cli.mappings import mappings
from dalod.cli.terminal import language
from dalod.model import DalodError


class _Commands(click.Group):
    def invoke(self, context: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if reconfigure := getattr(stream, "reconfigure", None):
                reconfigure(encoding="utf-8", errors="backslashreplace")
        # As an exception, a termination cleans up like any other failure.
        previous = signal.signal(signal.SIGTERM, lambda *_: sys.exit(128 + signal.SIGTERM))
        try:
            return super().invoke(context)
        except DalodError as error:
            click.echo(
                f"{click.style('Error:', fg='red', bold=True)} {error.message(language(context))}", err=True
            )
            context.exit(2)
        except KeyboardInterrupt:
            click.echo("\nInterrupted.", err=True)
            context.exit(128 + signal.SIGINT)
        except BrokenPipeError:
            # The reader has had enough, as with `| head`. Python would complain while flushing at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            context.exit(141)
        finally:
            signal.signal(signal.SIGTERM, previous)


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(__version__, prog_name="dalod")
def main() -> None:
    """Turn museum and archive catalogues into linked data, Simple Dublin Core and DACatalog XML.

    Exit status: 0 if every record passed, 1 if some were rejected, 2 if the job could not run.
    """


for _command in (convert, validate, mappings):
    main.add_command(_command)
