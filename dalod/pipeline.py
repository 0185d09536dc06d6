"""The library's front door: convert, validate, or take the items as objects or as a graph."""

from __future__ import annotations

import io
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, Unpack

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.item import Item
from dalod.core.languages import Language
from dalod.core.messages import gettext
from dalod.output.output import Output
from dalod.output.overwrite_guard import OverwriteGuard
from dalod.output.report_file import ReportFile
from dalod.output.staged_files import uninterrupted
from dalod.output.write_errors import scratch_space
from dalod.report.run_report import Report
from dalod.run.choices import DEFAULT_BASE, OUTPUT_ENCODINGS
from dalod.run.job import Product
from dalod.run.options import RunOptions, Sources, StrPath, check_choice, now
from dalod.run.run import Run
from dalod.run.target import RunTarget
from dalod.write import OUTPUT_FORMATS
from dalod.write.writer import WriterSettings

if TYPE_CHECKING:
    import rdflib

_SET_BASE = gettext(
    "IRIs start with {default_base}. Before you publish them, set --base to an address of your own."
).format(default_base=DEFAULT_BASE)
_ONLY_DACATALOG = gettext(
    "--output-encoding is for DACatalog only. Add --to dacatalog, or leave the option out."
)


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
    """Write the records that pass to `output`: a path, a binary stream, or by default standard output.

    Raises `DalodError` if the job cannot run, and earlier output is then untouched.
    """
    formats = output_formats(to, output_encoding)
    run = Run(source, mapping, "basic", options)
    settings = WriterSettings(now().date().isoformat(), encoding=output_encoding.lower())
    places = OverwriteGuard(
        run.input_files, output if isinstance(output, str | os.PathLike) else None, report
    )
    with scratch_space(), ExitStack() as stack:
        out = stack.enter_context(closing(Output(_target(output), formats, settings)))
        report_file = stack.enter_context(closing(ReportFile(report)))
        if icons:
            out.accept_icons(Path(icons))
        target = RunTarget(
            Product(formats, settings, out.file_each),
            own_paths=places.written,
            images=os.fspath(icons) if icons else "",
            has_file=out.has_file if out.path else None,
        )
        out.start()
        for prepared, done in stack.enter_context(closing(run.batches(target))):
            out.add(prepared, done)
        if (
            not options.get("base")
            and run.has_minted_iris
            and any(format not in ("dc", "dacatalog", "cdwalite") for format in formats)
        ):
            run.report.add_note(Fault("info", "default-base", _SET_BASE))
        with out.errors():
            places.check_spared(out.destination)
            if left_over := out.destination.left_over(places.written):
                run.report.add_note(_left_over(left_over, out.path))
        report_file.write(run.report, language)
        out.finish()
        with uninterrupted(), out.errors():
            out.commit()
            report_file.commit()
    return run.report


def validate(
    source: Sources,
    mapping: StrPath | None = None,
    *,
    report: StrPath | None = None,
    language: Language = "en",
    **options: Unpack[RunOptions],
) -> Report:
    """Check the records and write none. Without shapes from `shapes` or the mapping, `union-catalog` applies."""
    run = Run(source, mapping, "union-catalog", options)
    places = OverwriteGuard(run.input_files, None, report)
    with scratch_space(), ExitStack() as stack:
        report_file = stack.enter_context(closing(ReportFile(report)))
        for _ in stack.enter_context(closing(run.batches(RunTarget(own_paths=places.written)))):
            pass
        report_file.write(run.report, language)
        report_file.commit()
    return run.report


class Items:
    """The items that pass, read as you iterate. `report` is complete once the iteration has ended."""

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


def items(source: Sources, mapping: StrPath | None = None, **options: Unpack[RunOptions]) -> Items:
    """Iterate over the items that pass, in source order and in bounded memory."""
    return Items(Run(source, mapping, "basic", options))


def graph(source: Sources, mapping: StrPath | None = None, **options: Unpack[RunOptions]) -> rdflib.Graph:
    """The items that pass, as one `rdflib.Graph` in memory. Warns if any record was rejected."""
    from dalod.core.rdflib_terms import to_graph

    found = items(source, mapping, **options)
    whole = to_graph([item._nodes for item in found])
    if left_out := found.report.read - found.report.written:
        warnings.warn(
            f"{left_out} of {found.report.read} records were rejected; dalod.validate says why.", stacklevel=2
        )
    return whole


def _target(output: StrPath | BinaryIO | None) -> StrPath | BinaryIO:
    if output is None and hasattr(sys.stdout, "buffer"):
        sys.stdout.flush()
        return sys.stdout.buffer
    if output is None or isinstance(output, io.TextIOBase):
        raise TypeError("output must be a path or a binary stream, such as io.BytesIO()")
    return output


def output_formats(to: str | Sequence[str], encoding: str) -> tuple[str, ...]:
    formats = tuple(
        dict.fromkeys(
            name.strip().lower() for name in ",".join([to] if isinstance(to, str) else to).split(",")
        )
    )
    for format in formats:
        check_choice("--to", format, OUTPUT_FORMATS)
    check_choice("--output-encoding", encoding.lower(), OUTPUT_ENCODINGS)
    if encoding.lower() != "utf-8" and "dacatalog" not in formats:
        raise DalodError(_ONLY_DACATALOG)
    return formats


def _left_over(count: int, folder: Path | None) -> Fault:
    message = gettext(
        "{folder} also holds XML files that this run did not write ({count}). If they are old, delete them."
    ).format(folder=folder, count=count)
    return Fault("warning", "left-over-files", message)
