"""The commands that work on a store: load, export, collections, remove, backup, restore and rebuild."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

import click

from dalod.cli import options
from dalod.cli.terminal import collect_rarely, language, progress_bar, wants_colour
from dalod.core.messages import Text, gettext, ngettext, pgettext
from dalod.report import closing_count, write_report

if TYPE_CHECKING:
    from dalod.core.faults import Fault
    from dalod.run.options import RunOptions
    from dalod.store.folder import StoreFolder
    from dalod.store.loader import LoadResult

_AFTER_RESTORE = gettext(
    "The store is as it was at the backup, so records withdrawn since then are public again.\n"
    "So are the records that were withheld, and the pictures that were restricted, since then.\n"
    "Harvesters are not told of this: they keep the records added or changed since then, which "
    "no longer exist here. Ask each for a full harvest that drops what is no longer listed (in "
    "dalod, `dalod harvest URL --full`).\nIf you publish to another server, run `dalod publish` "
    "again, and delete there the graphs of collections that are newer than the backup."
)


def open_store(context: click.Context, folder: str) -> StoreFolder:
    """Return the store in `folder`, set up to print a notice whenever a write must wait for another write."""
    from dalod.store.folder import StoreFolder

    waiting = gettext("Another write to this store is running. Waiting for it…")
    return StoreFolder(folder, lambda: say(context, waiting))


def say(context: click.Context, text: Text) -> None:
    """Print a message on standard error, in the user's language."""
    click.echo(text.say(language(context)), err=True)


def show_load(context: click.Context, loaded: LoadResult, shown: int) -> None:
    """Print the findings of a load, and how many records the load added, changed and withdrew.

    `shown` is the value of `--show`: how many source positions to list for each cause of errors, or 0 for
    all.
    """
    chosen = language(context)
    write_report(loaded.report, "text", sys.stderr, chosen, shown=shown, colour=wants_colour(sys.stderr))
    click.echo(closing_count(loaded.report, chosen, converting=False), err=True)
    if loaded.kept:
        summary = gettext(
            "{collection}: {added} added, {changed} changed, {unchanged} unchanged, {withdrawn} withdrawn, "
            "{kept} kept as edited"
        )
    else:
        summary = gettext(
            "{collection}: {added} added, {changed} changed, {unchanged} unchanged, {withdrawn} withdrawn"
        )
    counts = {name: getattr(loaded, name) for name in ("added", "changed", "unchanged", "withdrawn", "kept")}
    parts = [summary.format(collection=loaded.collection, **counts)]
    if loaded.withheld:
        parts.append(pgettext("closing count", "{count} withheld").format(count=loaded.withheld))
    say(context, pgettext("closing count", ", ").join(parts))
    if loaded.taken_down:
        taken_down = ngettext(
            "{count:,} record that was public is now withheld.",
            "{count:,} records that were public are now withheld.",
            loaded.taken_down,
        )
        say(context, taken_down)
    if any(loaded.images):
        pictures = gettext(
            "Images: {attached} attached, {replaced} replaced, {unchanged} unchanged, {unmatched} unmatched, "
            "{refused} refused"
        )
        say(context, pictures.format(**loaded.images._asdict()))


@click.command(short_help="Validate records, and store those that pass.")
@click.argument("source", nargs=-1, required=True)
@options.mapping
@options.store
@click.option(
    "--replace", is_flag=True, help="Withdraw the collection's records that the source no longer has."
)
@click.option("--update", is_flag=True, help="Change only the columns that the source has.")
@click.option("--clear-empty", is_flag=True, help="With --update, let an empty cell erase the stored value.")
@click.option(
    "--overwrite-edits", is_flag=True, help="Let the source replace what was edited in the workbench."
)
@options.replace_authorities
@click.option("--images", metavar="FOLDER", help="Attach the images in this folder, matched by file name.")
@click.option(
    "--defer-index",
    is_flag=True,
    help="Finish sooner, and leave SPARQL's index to `serve` or the next `query`.",
)
@options.running
@click.pass_context
def load(
    context: click.Context,
    /,
    source: tuple[str, ...],
    mapping: str | None,
    store: str,
    replace: bool,
    update: bool,
    clear_empty: bool,
    overwrite_edits: bool,
    replace_authorities: bool,
    images: str | None,
    defer_index: bool,
    **given: Any,
) -> None:
    """Convert and validate records, and store those that pass as one collection.

    \b
    dalod load records.csv -m taiwan-historica --store catalog --base https://museum.example/
    """
    from dalod.store_api import load_source

    shown, report, chosen = given.pop("show"), given.pop("report"), language(context)
    collect_rarely()
    with progress_bar(chosen) as progress:
        running = cast("RunOptions", {**given, "progress": progress})
        loaded = load_source(
            open_store(context, store),
            source,
            mapping,
            replace,
            overwrite_edits,
            report,
            chosen,
            running,
            update=update,
            clear_empty=clear_empty,
            images=images,
            replace_authorities=replace_authorities,
            defer_index=defer_index,
        )
    show_load(context, loaded, shown)
    context.exit(0 if loaded.report.ok else 1)


@click.command()
@options.store
@options.writing
@click.option("--collection", metavar="NAME", multiple=True, help="Only this collection. Repeatable.")
@click.option(
    "--include-private",
    is_flag=True,
    help="Write all source fields and withheld records into csv and xlsx. Do not publish the result.",
)
@options.lang
@click.option(
    "--report",
    metavar="FILE",
    help="Save the findings of an aggregator's format: .txt, .json, .xml, .ttl or .html.",
)
@click.pass_context
def export(
    context: click.Context,
    /,
    store: str,
    to: tuple[str, ...],
    output: str | None,
    output_encoding: str,
    collection: tuple[str, ...],
    include_private: bool,
    report: str | None,
) -> None:
    """Write the store's records, as `convert` would.

    \b
    dalod export --store catalog --to xlsx --include-private -o records.xlsx
    """
    from dalod.store_api import export_records

    def warn(fault: Fault) -> None:
        say(context, gettext("Warning: {message}").format(message=fault.message))

    target = None if output == "-" else output
    folder, chosen = open_store(context, store), language(context)
    count, found = export_records(
        folder, to, target, output_encoding, collection or None, include_private, warn, report, chosen
    )
    if not found.read:
        say(context, gettext("{count} written").format(count=count))
        return
    write_report(found, "text", sys.stderr, chosen, colour=wants_colour(sys.stderr))
    click.echo(closing_count(found, chosen, converting=True), err=True)
    context.exit(0 if found.ok else 1)


@click.command()
@options.store
@options.lang
@click.pass_context
def collections(context: click.Context, /, store: str) -> None:
    """List the store's collections: name, public records, title, and how many are withheld."""
    from dalod.report.phrases import visible
    from dalod.store_api import Store

    live = Store(store).collections(language=language(context))
    width = max((len(collection.name) for collection in live), default=0)
    for each in live:
        withheld = pgettext("closing count", "{count} withheld").format(count=each.withheld)
        remark = f"  ({withheld.say(language(context))})" if each.withheld else ""
        click.echo(visible(f"{each.name:{width}}  {each.records:>9}  {each.title}{remark}"))


@click.command()
@click.argument("collection")
@options.store
@options.lang
@click.pass_context
def remove(context: click.Context, /, collection: str, store: str) -> None:
    """Withdraw all of a collection's records. Harvesters see them as deleted."""
    from dalod.store import maintenance

    count = maintenance.remove(open_store(context, store), collection)
    say(context, gettext("{collection}: {count} withdrawn").format(collection=collection, count=count))


@click.command()
@click.argument("file", type=Path)
@options.store
@options.lang
@click.pass_context
def backup(context: click.Context, /, file: Path, store: str) -> None:
    """Copy the store into one file. It holds the private fields and the id key."""
    from dalod.store import maintenance

    maintenance.back_up(open_store(context, store), file)
    say(context, gettext("Saved {file}. It holds private fields: keep it safe.").format(file=file))


@click.command()
@click.argument("file", type=Path)
@options.store
@options.lang
@click.pass_context
def restore(context: click.Context, /, file: Path, store: str) -> None:
    """Make a store from a backup, in a new or empty folder."""
    from dalod.store import maintenance

    maintenance.restore(open_store(context, store), file)
    say(context, gettext("Restored to {store}.").format(store=store))
    say(context, _AFTER_RESTORE)


@click.command(short_help="Make the triple store and the text index again.")
@options.store
@options.lang
@click.pass_context
def rebuild(context: click.Context, /, store: str) -> None:
    """Make the triple store and the text index again from the records."""
    from dalod.store import maintenance

    maintenance.rebuild(open_store(context, store))
    say(context, gettext("Rebuilt."))
