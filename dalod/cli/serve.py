"""The commands that run the web server: `dalod serve` and `dalod demo`."""

from __future__ import annotations

import math
import re
from typing import TYPE_CHECKING

import click

from dalod.cli import options
from dalod.cli.store import open_store, say
from dalod.cli.terminal import language
from dalod.core.messages import gettext

if TYPE_CHECKING:
    from socket import socket

    from dalod.store.folder import StoreFolder

_port = click.option(
    "--port",
    metavar="N",
    type=click.IntRange(0, 65535),
    default=8000,
    help="Default: 8000. 0 picks a free one.",
)
_host = click.option(
    "--host", metavar="HOST", default="127.0.0.1", help="The address to listen on. Default: 127.0.0.1."
)


def _check_email(context: click.Context, _: click.Parameter, text: str | None) -> str | None:
    if text is not None and not (re.fullmatch(r"\S+@\S+\.\S+", text) and text.isprintable()):
        message = gettext("give an address such as catalogue@museum.example")
        raise click.BadParameter(message.say(language(context)))
    return text


def _check_seconds(context: click.Context, _: click.Parameter, seconds: float | None) -> float | None:
    if seconds is not None and not (math.isfinite(seconds) and seconds > 0):
        raise click.BadParameter(gettext("give a number above 0").say(language(context)))
    return seconds


@click.command(short_help="Serve the site, SPARQL, OAI-PMH and the workbench.")
@options.store
@_port
@_host
@click.option("--name", metavar="TEXT", help="The catalogue's name, on its pages and for harvesters.")
@click.option("--admin-email", metavar="ADDRESS", callback=_check_email, help="Whom harvesters can write to.")
@click.option(
    "--query-seconds",
    metavar="N",
    type=float,
    callback=_check_seconds,
    help="How long a SPARQL query may run.",
)
@click.option(
    "--query-memory", metavar="MB", type=click.IntRange(1), help="The memory that a SPARQL query may use."
)
@options.lang
@click.pass_context
def serve(
    context: click.Context,
    /,
    store: str,
    port: int,
    host: str,
    name: str | None,
    admin_email: str | None,
    query_seconds: float | None,
    query_memory: int | None,
) -> None:
    """Serve the store: a site, SPARQL at /sparql and OAI-PMH at /oai."""
    from dalod.web.server import listen

    given = {
        "SITE_NAME": name,
        "ADMIN_EMAIL": admin_email,
        "SPARQL_SECONDS": query_seconds,
        "SPARQL_MEGABYTES": query_memory,
    }
    with listen(host, port) as listener:
        _run(
            context,
            open_store(context, store),
            listener,
            {key: value for key, value in given.items() if value},
        )


@click.command(short_help="Serve a small made-up catalogue.")
@_port
@_host
@options.lang
@click.pass_context
def demo(context: click.Context, /, port: int, host: str) -> None:
    """Serve a small made-up catalogue, from a store that is removed afterwards."""
    from tempfile import TemporaryDirectory

    from dalod.web.demo import load_demo
    from dalod.web.server import listen

    # Windows cannot remove the files that a query's worker still has open.
    with (
        listen(host, port) as listener,
        TemporaryDirectory(prefix="dalod-demo-", ignore_cleanup_errors=True) as folder,
    ):
        store = open_store(context, folder)
        load_demo(store, _address(listener))
        _run(context, store, listener, {})


def _address(listener: socket) -> str:
    """Return the URL of a listening socket, such as `http://127.0.0.1:8000/`."""
    host, port = listener.getsockname()[:2]
    return f"http://{f'[{host}]' if ':' in host else host}:{port}/"


def _run(context: click.Context, store: StoreFolder, listener: socket, config: dict[str, object]) -> None:
    """Serve a store on the socket `listener` until the user stops the server. `config` has Flask settings."""
    from dalod.web.app import create_app
    from dalod.web.server import run

    app = create_app(store)
    app.config.update(config)
    address = _address(listener)
    started = gettext("Serving at {address} (Ctrl-C stops it)").format(address=address)
    run(app, listener, lambda: click.echo(started.say(language(context))))
    say(context, gettext("Stopped."))
