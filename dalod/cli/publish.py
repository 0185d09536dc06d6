"""The `dalod publish` command, which copies a store's public graphs to a SPARQL server."""

import os

import click

from dalod.cli import options
from dalod.cli.store import open_store, say
from dalod.core.messages import Text
from dalod.report.phrases import visible


@click.command(short_help="Copy the public graphs to a SPARQL server.")
@click.argument("url")
@options.store
@click.option("--collection", metavar="NAME", multiple=True, help="Only this collection. Repeatable.")
@click.option(
    "--request-size",
    metavar="MB",
    default=4.0,
    callback=options.positive,
    help="The most to send at once. Default: 4.",
)
@options.timeout
@options.lang
@click.pass_context
def publish(
    context: click.Context,
    /,
    url: str,
    store: str,
    collection: tuple[str, ...],
    request_size: float,
    timeout: float,
) -> None:
    """Copy each collection's public graph to a SPARQL 1.1 Graph Store server.

    A user name and password are taken from DALOD_PUBLISH_USER and DALOD_PUBLISH_PASSWORD.

    \b
    dalod publish http://localhost:7878/store --store catalog
    """
    from contextlib import closing

    from dalod.store.triples import publisher
    from dalod.store.triples.graph_store_client import GraphStore

    def tell(text: Text) -> None:
        say(context, text.map(visible))

    user = os.environ.get("DALOD_PUBLISH_USER")
    login = (user, os.environ.get("DALOD_PUBLISH_PASSWORD", "")) if user else None
    with closing(GraphStore(url, login, timeout, tell)) as server:
        publisher.publish(open_store(context, store), server, collection, int(request_size * (1 << 20)), tell)
