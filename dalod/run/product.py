"""What a run's workers produce from the records that pass validation, and the writing of one batch."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, cast

from dalod.core.graphs import Graphs
from dalod.run.task import Batch
from dalod.write.formats import OUTPUT_FORMATS, writer_for
from dalod.write.writer import Chunk, FileWriter, WriterSettings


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
    """Whether withheld records are produced like any other. Only a store may ask for that."""

    @property
    def shapes(self) -> dict[str, str]:
        """The name of the bundled shapes of each format that has its own, by the format's name."""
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
    """The indexes, within the batch, of the records that the format has."""
    chunk: Chunk = Chunk(b"")
    """The text for the format's one document. It is empty if each record is a file."""
    files: Sequence[bytes] = ()
    """The whole file of each record in `places`, if each record is a file."""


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
