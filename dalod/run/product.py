"""Describe the output that a run's workers produce from valid records, and write one batch of that output."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple, cast

from dalod.core.graphs import Graphs
from dalod.run.task import Batch
from dalod.write.formats import OUTPUT_FORMATS, writer_for
from dalod.write.writer import Chunk, FileWriter, WriterSettings

if TYPE_CHECKING:
    from dalod.run.direct_writes import KeptChunk


class Product(NamedTuple):
    """A description of what a run's workers produce from the records that pass validation.

    By default the workers produce nothing, and only validate.
    """

    formats: tuple[str, ...] = ()
    """The names of the built-in formats to write."""
    settings: WriterSettings = WriterSettings("")
    split: tuple[str, ...] = ()
    """The names, among `formats`, of the formats in which each record is written as a file of its own."""
    keep_graphs: bool = False
    """Whether a worker sends each written record's graph back to the main process."""
    pack: Callable[[Batch, list[int], Graphs], object] | None = None
    """A function that a worker calls to compute `BatchResult.packed`, or None. It must be picklable.

    Its arguments are the batch, the indexes of the written records, and the graphs of those records.
    """
    keep_withheld: bool = False
    """Whether withheld records are included in the output. Only a run that loads a store may set this."""

    @property
    def shapes(self) -> dict[str, str]:
        """For each output format that requires bundled shapes, the name of those shapes."""
        return {name: shapes for name in self.formats if (shapes := OUTPUT_FORMATS[name].shapes)}

    @property
    def needs_icon_check(self) -> bool:
        """Whether the run should warn of missing icon files.

        It should not when it fills a store, which keeps no files, or writes only formats that have no icon.
        """
        carried = any(OUTPUT_FORMATS[name].carries_icons for name in self.formats)
        return not self.pack and (carried or self.keep_graphs or not self.formats)


class Written(NamedTuple):
    """One batch's output in one format."""

    places: Sequence[int]
    """The indexes, within the batch, of the records that were written in this format."""
    chunk: Chunk = Chunk(b"")
    """The batch's part of the output file. It is empty if each record is written to a separate file."""
    files: Sequence[bytes] = ()
    """The content of each record's file, in the order of `places`.

    It is empty if the records share one file.
    """
    kept: KeptChunk | None = None
    """A description of the chunk, if the worker has kept it to write it itself. `chunk` is then empty."""


class BatchWriter:
    """Serialises batches of graphs in the formats of a `Product`."""

    def __init__(self, product: Product) -> None:
        self._split = product.split
        self._writers = {name: writer_for(name, product.settings) for name in product.formats}

    def write(self, format: str, places: Sequence[int], graphs: Graphs) -> Written:
        """Return `graphs` in the format named `format`. `places` has each graph's index within its batch."""
        writer = self._writers[format]
        if not graphs:
            return Written(places)
        if format in self._split:
            return Written(places, files=cast(FileWriter, writer).files(graphs))
        return Written(places, writer.chunk(graphs))
