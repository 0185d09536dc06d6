"""The library's main functions: `convert`, `validate`, `items` and `graph`."""

from __future__ import annotations

import io
import os
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from inspect import cleandoc
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, TypeVar, Unpack

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.item import Item
from dalod.core.languages import Language
from dalod.core.messages import comma_separated, gettext
from dalod.core.position import Position
from dalod.output.output import Output
from dalod.output.overwrite_guard import OverwriteGuard
from dalod.output.plugin_writer import find_writer_plugin
from dalod.output.report_file import ReportFile
from dalod.output.source_table import NO_SOURCE_FIELDS, SourceTableWriter
from dalod.output.staged_files import uninterrupted
from dalod.output.write_errors import scratch_space
from dalod.report.run_report import Report
from dalod.run.batches import PreparedBatch
from dalod.run.choices import DEFAULT_BASE
from dalod.run.clock import now
from dalod.run.job import BatchResult
from dalod.run.options import RunOptions, Sources, StrPath, check_choice
from dalod.run.product import Product
from dalod.run.run import Run
from dalod.run.target import RunTarget
from dalod.write.formats import OUTPUT_ENCODINGS, OUTPUT_FORMATS, TABLE_FORMATS
from dalod.write.writer import WriterSettings

if TYPE_CHECKING:
    import rdflib

_SET_BASE = gettext(
    "IRIs start with {default_base}. Before you publish them, set --base to an address of your own."
).format(default_base=DEFAULT_BASE)
_HAS_WITHHELD = Fault(
    "info",
    "withheld-included",
    gettext("The RDF, csv or xlsx output also has the withheld records, marked as such. Do not publish it."),
)

_SHARED_ARGUMENTS = """
    Source and mapping:
        source: A file, a folder, a zip or "-" for standard input, or a list of these. It can also be a
            binary stream, or an iterable of dicts, each as a JSON record would be.
        mapping: A bundled mapping's name, or a YAML file. RDF, DACatalog and oai_dc need none.

    Options for identity:
        base: What item IRIs start with. Set it before you publish: the default is https://example.org/.
        collection: The collection's name in IRIs. The default is the mapping's name.
        id: The field that identifies a record, in place of the mapping's `id`.

    Options for validation:
        shapes: The name of bundled shapes or a SHACL file, or a list of these, in place of the mapping's.
        strict: Reject records that have warnings too.
        keep_rejected: Keep rejected records in the result. The report still counts them as rejected.
            A record that the mapping withholds is never kept.
        include_private: Keep private fields in each item's graph, and in CSV and xlsx. Do not publish them.
            RDF, CSV and xlsx output then has the withheld records too, marked as such.
        engine: "auto", or "pyshacl" to force the reference engine.
        shape_scope: Whether a shape sees one "record" or the whole "graph". "auto" decides for each shape.

    Options for reading:
        input_format: The source's format, if it is not detected, or the name of a reader plug-in.
        encoding: The source's encoding, such as "big5", if it is not detected.
        delimiter: The character between a CSV file's columns.
        sheet: The name of the workbook's sheet to read.
        header: The number of a table's header row, or its first and last rows, such as (3, 4).
        all_rows: Read totals, signature lines and section headings as records too.
        records: The JSON key or XML element that holds the records.
        characters: A file that gives real characters for user-defined ones.
        tables: The files that the mapping looks values up in, as a dict from table name to path.

    Options for running:
        jobs: The number of worker processes. The default is one for each core.
        scheduler: The address of a Dask scheduler, to run on a cluster.
        progress: A function that is called after each batch, with the number of records so far and the
            share of the source that has been read.
    """

_Function = TypeVar("_Function", bound=Callable[..., object])


def _document_shared_arguments(function: _Function) -> _Function:
    """Append `_SHARED_ARGUMENTS` to a function's docstring, so that `help()` shows the common arguments."""
    function.__doc__ = f"{cleandoc(function.__doc__ or '')}\n\n{cleandoc(_SHARED_ARGUMENTS)}"
    return function


@_document_shared_arguments
def convert(
    source: Sources,
    mapping: StrPath | None = None,
    *,
    to: str | Sequence[str],
    output: StrPath | BinaryIO | None = None,
    output_encoding: str = "utf-8",
    icons: StrPath | None = None,
    report: StrPath | None = None,
    language: Language = "en",
    **options: Unpack[RunOptions],
) -> Report:
    """Convert records, write those that pass validation, and return a `Report`.

        report = dalod.convert("records.csv", "my.yaml", to="turtle", output="records.ttl")

    A rejected record raises nothing: check `report.ok`. If the job cannot run, `DalodError` is raised and
    earlier output is untouched. Without shapes from `shapes` or the mapping, `basic` applies. An aggregator's
    format, such as "edm", applies its own shapes too, and never gets a record that fails them.

    Arguments:
        to: A format, such as "dc" or "turtle", or the name of a writer plug-in. Give several as a list,
            or with commas between them. `dalod convert --help` lists the built-in formats.
            "csv" and "xlsx" hold the mapping's source fields, for editing and converting again.
        output: A file, a folder, a zip or a binary stream. The default is standard output. Several formats
            need a folder or a zip. There, an XML format on its own is written as a file for each record,
            as "edm", "lido" and "linked-art" always are.
        output_encoding: "utf-8", or "big5" for DACatalog.
        icons: A folder of images, from which icons are made and written beside the records.
        report: A file to save every finding in: .txt, .json, .xml (JUnit), .ttl (SHACL) or .html.
        language: The language of that file, such as "en" or "zh".
    """
    formats = output_formats(to, output_encoding)
    run = Run(source, mapping, "basic", options, output if isinstance(output, str | os.PathLike) else None)
    settings = WriterSettings(now().date().isoformat(), encoding=output_encoding.lower())
    guard = OverwriteGuard(run.input_files, output if isinstance(output, str | os.PathLike) else None, report)
    with scratch_space(), ExitStack() as stack:
        private = options.get("include_private", False)
        out = Output(path_or_stream(output), formats, settings, has_private_values=private)
        stack.enter_context(closing(out))
        report_file = stack.enter_context(closing(ReportFile(report)))
        if icons:
            out.accept_icons(Path(icons))
        table = None
        if out.table_formats:
            if not run.mapping:
                raise DalodError(NO_SOURCE_FIELDS)
            table = stack.enter_context(closing(SourceTableWriter(run.mapping, private, options.get("id"))))
        out.start()
        target = RunTarget(
            out.product,
            own_paths=guard.written,
            open_files=out if out.is_open_to_workers else None,
            images=os.fspath(icons) if icons else "",
            has_file=out.has_file if out.path else None,
        )
        for prepared, done in stack.enter_context(closing(run.batches(target))):
            out.add(prepared, done)
            if table:
                _add_rows(table, prepared, done)
        if table:
            out.add_table(table)
            for warning in table.warnings(run.collection):
                run.report.add_note(warning)
        if private and run.report.withheld and any(map(_can_hold_withheld, formats)):
            run.report.add_note(_HAS_WITHHELD)
        if not options.get("base") and run.has_minted_iris and any(map(_publishes_iris, formats)):
            run.report.add_note(Fault("info", "default-base", _SET_BASE))
        for warning in (*out.warnings(), *out.partial_notes(run.report.written)):
            run.report.add_note(warning)
        with out.errors():
            guard.check_added_files(out.destination)
            if left_over := out.destination.left_over(tuple(out.record_endings.values()), guard.written):
                run.report.add_note(_left_over_warning(left_over, out))
        report_file.write(run.report, language)
        out.finish()
        with uninterrupted(), out.errors():
            out.commit()
            report_file.commit()
    return run.report


@_document_shared_arguments
def validate(
    source: Sources,
    mapping: StrPath | None = None,
    *,
    report: StrPath | None = None,
    language: Language = "en",
    **options: Unpack[RunOptions],
) -> Report:
    """Check records against SHACL shapes, and return a `Report`. No record is written.

        for finding in dalod.validate("records.csv", "my.yaml").findings():
            print(finding)

    A rejected record raises nothing: check `report.ok`. If the job cannot run, `DalodError` is raised.
    Without shapes from `shapes` or the mapping, `union-catalog` applies.

    Arguments:
        report: A file to save every finding in: .txt, .json, .xml (JUnit), .ttl (SHACL) or .html.
        language: The language of that file, such as "en" or "zh".
    """
    run = Run(source, mapping, "union-catalog", options)
    guard = OverwriteGuard(run.input_files, None, report)
    with scratch_space(), ExitStack() as stack:
        report_file = stack.enter_context(closing(ReportFile(report)))
        for _ in stack.enter_context(closing(run.batches(RunTarget(own_paths=guard.written)))):
            pass
        report_file.write(run.report, language)
        report_file.commit()
    return run.report


class Items:
    """An iterator over the items that pass validation. Its `report` is complete once the iteration ends."""

    def __init__(self, run: Run) -> None:
        self.report = run.report
        self._items = self._read(run)

    def __iter__(self) -> Items:
        return self

    def __next__(self) -> Item:
        return next(self._items)

    @staticmethod
    def _read(run: Run) -> Iterator[Item]:
        with scratch_space(), closing(run.batches(RunTarget(Product(keep_graphs=True)))) as batches:
            for _, done in batches:
                yield from (Item(next(iter(nodes)), nodes) for nodes in done.graphs)


@_document_shared_arguments
def items(source: Sources, mapping: StrPath | None = None, **options: Unpack[RunOptions]) -> Items:
    """Return an iterator over the records that pass validation and are not withheld, each as an `Item`.

        for item in dalod.items("records.csv", "my.yaml"):
            print(item.id, item.dc.get("title"))

    Items come in source order, and the source is read as you iterate, in bounded memory. So `DalodError`
    can be raised by the call or by the loop. Once the loop has ended, the iterator's `report` says which
    records were rejected, and why. Without shapes from `shapes` or the mapping, `basic` applies.
    """
    return Items(Run(source, mapping, "basic", options))


@_document_shared_arguments
def graph(source: Sources, mapping: StrPath | None = None, **options: Unpack[RunOptions]) -> rdflib.Graph:
    """Return the records that pass validation as one `rdflib.Graph`, which is held in memory.

        rows = dalod.graph("records.csv", "my.yaml").query("SELECT ?title { ?item dc:title ?title }")

    If any record is rejected, a `UserWarning` gives the count, and `validate` says why. Withheld records are
    left out without a warning. If the job cannot run, `DalodError` is raised.
    Without shapes from `shapes` or the mapping, `basic` applies.
    """
    from dalod.core.rdflib_terms import to_graph

    found = items(source, mapping, **options)
    whole = to_graph([item._nodes for item in found])
    if left_out := found.report.read - found.report.written - found.report.withheld:
        warnings.warn(
            f"{left_out} of {found.report.read} records were rejected; dalod.validate says why.", stacklevel=2
        )
    return whole


def path_or_stream(output: StrPath | BinaryIO | None) -> StrPath | BinaryIO:
    """Return `output`, or binary standard output if `output` is None. Raise `TypeError` for a text stream."""
    if output is None and hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        return sys.stdout.buffer
    if output is None or isinstance(output, io.TextIOBase):
        raise TypeError("output must be a path or a binary stream, such as io.BytesIO()")
    return output


def output_formats(to: str | Sequence[str], encoding: str) -> tuple[str, ...]:
    """Check `--to` and `--output-encoding`, and return the distinct names of formats and writer plug-ins."""
    given = [name.strip() for name in ",".join([to] if isinstance(to, str) else to).split(",")]
    built_in = (*OUTPUT_FORMATS, *TABLE_FORMATS)
    names = [name.lower() if name.lower() in built_in else find_writer_plugin(name).name for name in given]
    check_choice("--output-encoding", encoding.lower(), OUTPUT_ENCODINGS)
    able = [format for format in OUTPUT_FORMATS.values() if encoding.lower() in format.encodings]
    if encoding.lower() != "utf-8" and not any(format.name in names for format in able):
        message = gettext(
            "--output-encoding is for {formats} only. Add --to {name}, or leave the option out."
        )
        labels = comma_separated(format.label for format in able)
        raise DalodError(message.format(formats=labels, name=able[0].name))
    return tuple(dict.fromkeys(names))


def _publishes_iris(name: str) -> bool:
    """Return whether the output format `name` identifies items by IRI. A plug-in is assumed to do so."""
    row = OUTPUT_FORMATS.get(name)
    return row.is_rdf or row.for_aggregators if row else name not in TABLE_FORMATS


def _can_hold_withheld(name: str) -> bool:
    """Return whether `--include-private` writes withheld records in the output format `name`."""
    return name in TABLE_FORMATS or (name in OUTPUT_FORMATS and OUTPUT_FORMATS[name].is_rdf)


def _add_rows(table: SourceTableWriter, prepared: PreparedBatch, done: BatchResult) -> None:
    """Add the source fields of a batch's written records to `table`."""
    graphs = dict(zip(done.written, done.graphs, strict=True))
    for place in sorted([*done.written, *done.written_privately]):
        record = prepared.records[place]
        if record.kind not in ("row", "tree"):
            raise DalodError(NO_SOURCE_FIELDS, Position(record.file))
        table.add(
            zip(record.names, record.values, strict=True), graphs.get(place, {}).copy, done.withheld[place]
        )


def _left_over_warning(count: int, out: Output) -> Fault:
    message = gettext(
        "{folder} also holds XML files that this run did not write ({count}). If they are old, delete them."
    )
    if not all(ending.endswith(".xml") for ending in out.record_endings.values()):
        message = gettext(
            "{folder} also holds records' files that this run did not write ({count}). If they are old, delete them."
        )
    return Fault("warning", "left-over-files", message.format(folder=out.path, count=count))
