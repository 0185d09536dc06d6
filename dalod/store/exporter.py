"""Write the store's records out, with the writers that `convert` uses."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import cache, partial
from itertools import compress, islice
from typing import BinaryIO

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.graphs import Graphs
from dalod.core.messages import comma_separated, gettext
from dalod.core.position import Position
from dalod.mapping.aliases import renames
from dalod.mapping.identity import path_segment
from dalod.mapping.spec import Mapping
from dalod.output.destinations import Folder, Zip
from dalod.output.output import Output
from dalod.output.public_values import PublicValues
from dalod.output.source_table import NO_SOURCE_FIELDS, SourceTableWriter
from dalod.output.staged_files import real_path, uninterrupted
from dalod.output.write_errors import scratch_space
from dalod.report.run_report import Report
from dalod.run.clock import now
from dalod.run.options import StrPath
from dalod.store import authority_tables, staff_records
from dalod.store.aggregator_export import NO_LASTING_ADDRESS, AggregatorExport
from dalod.store.folder import StoreFolder
from dalod.store.graph_codec import unpack_graph
from dalod.store.hosted import SiteAddress
from dalod.store.hosted_icons import HostedIcons
from dalod.store.images import public_pictures
from dalod.store.public_authorities import public_graphs
from dalod.store.public_view import Collection, PublicView, Record
from dalod.store.source_values import renamed, spelled
from dalod.store.staff_view import StaffView
from dalod.store.stored_mapping import stored_mapping
from dalod.store.triples.authority_graphs import descriptions
from dalod.write.formats import OUTPUT_FORMATS, TABLE_FORMATS
from dalod.write.writer import WriterSettings

_AT_ONCE = 500
_PRIVATE_IN_TABLES = gettext(
    "`export` takes --include-private for csv and xlsx only. Export the other formats without it."
)
_ONE_TABLE_EACH = gettext(
    "Each collection needs a table of its own. Choose one of {collections} with --collection, "
    "or add -o FOLDER/ to get a file for each."
)
_MIXED_MAPPINGS = gettext(
    "this collection has records of the mappings {first} and {second}, which do not fit in one table. "
    "Load each source as a collection of its own."
)


def named_collections(view: PublicView, names: Sequence[str]) -> list[Collection]:
    """Return the collections with these names, or all if no name is given."""
    return [view.collection(name) for name in dict.fromkeys(names)] or list(view.collections.values())


def batches(
    view: PublicView, collection: Collection, size: int = _AT_ONCE
) -> Iterator[tuple[list[Record], Graphs]]:
    """Yield a collection's public records with their public graphs, in batches and in source order."""
    records = view.in_order(collection)
    while some := list(islice(records, size)):
        yield some, Graphs.of([record.graph() for record in some])


def export(
    store: StoreFolder,
    formats: Sequence[str],
    target: StrPath | BinaryIO,
    encoding: str,
    names: Sequence[str],
    *,
    include_private: bool = False,
    warn: Callable[[Fault], None] = lambda warning: None,
    report: Report | None = None,
) -> int:
    """Write the records of the named collections, or of all, and return how many were written.

    Only public records and values are written, unless `include_private` is set,
    which only `csv` and `xlsx` allow. `warn` is called for each table that cannot be loaded back, and for
    each writer plug-in that stops early. An aggregator's format, such as EDM, leaves out the records that it
    cannot hold. `report`, which must be empty, gets the findings about them.
    """
    report = report or Report()
    needs_graphs = any(name not in TABLE_FORMATS for name in formats)
    if include_private and needs_graphs:
        raise DalodError(_PRIVATE_IN_TABLES)
    with (
        store.read() as view,
        closing(Output(target, formats, WriterSettings(now().date().isoformat(), encoding))) as out,
    ):
        if out.path and real_path(out.path).is_relative_to(real_path(store.folder)):
            raise DalodError(
                gettext("this is inside the store. Give -o another place."), Position(str(out.path))
            )
        out.start()
        collections = named_collections(view, names)
        counts = [each.stored if include_private else each.live for each in collections]
        if out.table_formats:
            live = list(compress(collections, counts))
            if len(live) > 1 and not isinstance(out.destination, Folder | Zip):
                raise DalodError(
                    _ONE_TABLE_EACH.format(collections=comma_separated(each.name for each in live))
                )
            for collection, stem in zip(live or collections[:1], _file_stems(live), strict=False):
                with scratch_space():
                    _write_table(view, collection, out, stem, include_private, warn)
        if needs_graphs:
            _write_graphs(store, view, collections, formats, out, report)
        if report.read and not SiteAddress.lasting(view.base):
            report.add_note(NO_LASTING_ADDRESS)
        for note in out.partial_notes(report.written):
            report.add_note(note)
        if not names and any(OUTPUT_FORMATS[name].is_rdf for name in formats if name in OUTPUT_FORMATS):
            _write_public_authorities(view, out)
        out.finish()
        for warning in out.warnings():
            warn(warning)
        with uninterrupted(), out.errors():
            out.commit()
    return report.written if report.read else sum(counts)


def _write_graphs(
    store: StoreFolder,
    view: StaffView,
    collections: Sequence[Collection],
    formats: Sequence[str],
    out: Output,
    report: Report,
) -> None:
    """Write the public graphs of the collections' records, with icons from their pictures if `out` takes any."""
    with closing(HostedIcons(store.folder, out)) as icons:
        for collection in collections:
            aggregators = AggregatorExport(view, collection, formats)
            for records, graphs in batches(view, collection):
                ids = [record.id for record in records]
                firsts = public_pictures.first_pictures(view, [record.serial for record in records])
                with_icons = Graphs.of(icons.add(ids, graphs.each, firsts)) if any(firsts) else graphs
                out.add_graphs(ids, with_icons, aggregators.choose(records, report))


def _write_public_authorities(view: StaffView, out: Output) -> None:
    """Write each entry of a public authority that no public record's graph has already."""
    for name in public_graphs(view):
        authority = authority_tables.get(view, name)
        written = {
            id for (id,) in view.rows("SELECT DISTINCT entry FROM public_uses WHERE authority = ?", name)
        }
        waiting = descriptions(view.base, authority, (id for id in authority.entries if id not in written))
        while some := list(islice(waiting, _AT_ONCE)):
            out.add_nodes(Graphs.of(some))


def _file_stems(collections: Sequence[Collection]) -> list[str]:
    """Return the name of each collection's table without its ending. A lone table is called `records`."""
    if len(collections) < 2:
        return ["records"]
    stems = [
        "".join(char if char.isalnum() else path_segment(char) for char in each.name) for each in collections
    ]
    # Windows and macOS take names that differ only in case for one file.
    folded = [stem.casefold() for stem in stems]
    return [
        f"{stem}~{index + 1}" if folded.count(stem.casefold()) > 1 else stem
        for index, stem in enumerate(stems)
    ]


def _write_table(
    view: StaffView,
    collection: Collection,
    out: Output,
    stem: str,
    include_private: bool,
    warn: Callable[[Fault], None],
) -> None:
    """Write the source fields of a collection's records to `out`, as the table named `stem`."""
    if not collection.mapping:
        raise DalodError(NO_SOURCE_FIELDS, Position(collection.name))
    current = stored_mapping(view, collection.mapping).mapping()

    @cache
    def earlier(number: int) -> tuple[Mapping, PublicValues, dict[str, str]]:
        mapping = stored_mapping(view, number).mapping()
        if mapping.name != current.name:
            message = _MIXED_MAPPINGS.format(first=mapping.name, second=current.name)
            raise DalodError(message, Position(collection.name))
        return mapping, PublicValues(mapping), renames(mapping, current)

    with closing(SourceTableWriter(current, include_private)) as table:
        records = staff_records.live_with_mappings(view, collection, include_withheld=include_private)
        for number, stored, packed, withheld in records:
            if not number or not stored:
                raise DalodError(NO_SOURCE_FIELDS, Position(collection.name))
            values, graph = stored, partial(unpack_graph, packed)
            if number != collection.mapping:
                # The record's public graph was made by an earlier mapping, which may publish less.
                mapping, public, names = earlier(number)
                values = values if include_private else public.filter(spelled(values, mapping), graph)
                values = renamed(values, names)
            table.add(values.items(), graph, withheld)
        out.add_table(table, stem)
        for warning in table.warnings(collection.name):
            warn(warning)
