"""The commands that fill and keep a store."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

import click

from dalod.cli import options
from dalod.cli.terminal import collect_rarely, language, progress_bar, wants_colour
from dalod.model import Text
from dalod.report import closing_count, write_report

if TYPE_CHECKING:
    from dalod.catalog.loading import Loaded
    from dalod.catalog.store import Store
    from dalod.run.options import Options

_AFTER_RESTORE = Text(
    "The store is as it was at the backup, so records withdrawn since then are public again.\n"
    "Harvesters are not told of this: they keep the records added or changed since then, which no longer "
    "exist here. Ask each for a full harvest that drops what is no longer listed (in dalod, "
    "`dalod harvest URL --full`).\n"
    "If you publish to another server, run `dalod publish` again, and delete there the graphs of "
    "collections that are newer than the backup.",
    "目錄庫已回到備份當時的狀態，備份之後撤除的紀錄會再度公開。\n"
    "擷取端不會得知這次還原：備份之後新增或修改的紀錄在此已不存在，擷取端卻仍會保留。"
    "請通知各擷取端重新完整擷取，並刪除不再列出的紀錄（dalod 的指令是 dalod harvest URL --full）。\n"
    "若曾發布到其他伺服器，請再執行一次 dalod publish，並到該伺服器刪除備份之後才建立的典藏集的具名圖。",
)


def open_store(context: click.Context, folder: str) -> Store:
    from dalod.catalog.store import Store

    waiting = Text(
        "Another write to this store is running. Waiting for it…", "另一個寫入作業正在進行，等候中…"
    )
    return Store(folder, lambda: say(context, waiting))


def say(context: click.Context, text: Text) -> None:
    click.echo(text.say(language(context)), err=True)


def show_load(context: click.Context, loaded: Loaded, shown: int) -> None:
    chosen = language(context)
    write_report(loaded.report, "text", sys.stderr, chosen, shown=shown, colour=wants_colour(sys.stderr))
    click.echo(closing_count(loaded.report, chosen, converting=False), err=True)
    counts = (loaded.collection, loaded.added, loaded.changed, loaded.unchanged, loaded.withdrawn)
    english, chinese = (
        "{}: {} added, {} changed, {} unchanged, {} withdrawn",
        "{}：新增 {} 筆、更新 {} 筆、未變 {} 筆、撤除 {} 筆",
    )
    if loaded.kept:
        english += f", {loaded.kept} kept as edited"
        chinese += f"、保留平台修改 {loaded.kept} 筆"
    say(context, Text(english.format(*counts), chinese.format(*counts)))


@click.command(short_help="Validate records, and store those that pass.")
@click.argument("source", nargs=-1, required=True)
@options.mapping
@options.store
@click.option(
    "--replace", is_flag=True, help="Withdraw the collection's records that the source no longer has."
)
@click.option(
    "--overwrite-edits", is_flag=True, help="Let the source replace what was edited in the workbench."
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
    overwrite_edits: bool,
    **given: Any,
) -> None:
    """Convert and validate records, and store those that pass as one collection.

    \b
    dalod load records.csv -m taiwan-historica --store catalog --base https://museum.example/
    """
    from contextlib import closing

    from dalod.catalog import loading
    from dalod.output.report_file import ReportFile

    shown, report = given.pop("show"), given.pop("report")
    collect_rarely()
    check_report_place(report, source, mapping, store)
    with closing(ReportFile(report)) as report_file:
        with (
            open_store(context, store).write(create=True) as writing,
            progress_bar(language(context)) as progress,
        ):
            loaded = loading.load(
                writing,
                source,
                mapping,
                replace,
                cast("Options", {**given, "progress": progress}),
                overwrite_edits,
            )
            report_file.write(loaded.report, language(context))
        report_file.commit()
    show_load(context, loaded, shown)
    context.exit(0 if loaded.report.ok else 1)


def check_report_place(report: str | None, source: tuple[str, ...], mapping: str | None, store: str) -> None:
    from dalod.output.staging import real_path

    used = [real_path(Path(name)) for name in (*source, mapping) if name]
    if report and ((path := real_path(Path(report))) in used or path.is_relative_to(real_path(Path(store)))):
        raise click.BadParameter("the run already uses this place", param_hint="--report")


@click.command()
@options.store
@options.writing
@click.option("--collection", metavar="NAME", multiple=True, help="Only this collection. Repeatable.")
@options.lang
@click.pass_context
def export(
    context: click.Context,
    /,
    store: str,
    to: tuple[str, ...],
    output: str | None,
    output_encoding: str,
    collection: tuple[str, ...],
) -> None:
    """Write the store's records, as `convert` would."""
    from dalod.catalog import exporting
    from dalod.pipeline import output_formats

    target = sys.stdout.buffer if output in (None, "-") else output
    formats = output_formats(to, output_encoding)
    count = exporting.export(open_store(context, store), formats, target or "", output_encoding, collection)
    say(context, Text(f"{count} written", f"寫出 {count} 筆"))


@click.command()
@options.store
@options.lang
@click.pass_context
def collections(context: click.Context, /, store: str) -> None:
    """List the store's collections: name, records and title."""
    from dalod.report.wording import visible

    with open_store(context, store).read() as view:
        live = [collection for collection in view.collections.values() if collection.live]
    width = max((len(collection.name) for collection in live), default=0)
    for each in live:
        click.echo(visible(f"{each.name:{width}}  {each.live:>9}  {each.title.say(language(context))}"))


@click.command()
@click.argument("collection")
@options.store
@options.lang
@click.pass_context
def remove(context: click.Context, /, collection: str, store: str) -> None:
    """Withdraw all of a collection's records. Harvesters see them as deleted."""
    from dalod.catalog import upkeep

    count = upkeep.remove(open_store(context, store), collection)
    say(context, Text(f"{collection}: {count} withdrawn", f"{collection}：撤除 {count} 筆"))


@click.command()
@click.argument("file", type=Path)
@options.store
@options.lang
@click.pass_context
def backup(context: click.Context, /, file: Path, store: str) -> None:
    """Copy the store into one file. It holds the private fields and the id key."""
    from dalod.catalog import upkeep

    upkeep.back_up(open_store(context, store), file)
    say(
        context,
        Text(
            f"Saved {file}. It holds private fields: keep it safe.",
            f"已存成 {file}。內含不公開欄位，請妥善保管。",
        ),
    )


@click.command()
@click.argument("file", type=Path)
@options.store
@options.lang
@click.pass_context
def restore(context: click.Context, /, file: Path, store: str) -> None:
    """Make a store from a backup, in a new or empty folder."""
    from dalod.catalog import upkeep

    upkeep.restore(open_store(context, store), file)
    say(context, Text(f"Restored to {store}.", f"已還原至 {store}。"))
    say(context, _AFTER_RESTORE)


@click.command(short_help="Make the triple store and the text index again.")
@options.store
@options.lang
@click.pass_context
def rebuild(context: click.Context, /, store: str) -> None:
    """Make the triple store and the text index again from the records."""
    from dalod.catalog import upkeep

    upkeep.rebuild(open_store(context, store))
    say(context, Text("Rebuilt.", "已重建。"))
