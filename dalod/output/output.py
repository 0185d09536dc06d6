"""Write a run's results to a stream, a file, a folder or a zip, in one format or several."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, cast

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.graphs import Graphs
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.core.terms import Nodes
from dalod.output.destinations import Destination, File, Folder, Stream, Writable, Zip
from dalod.output.documents import ArchiveDocument, OutputDocument, open_document
from dalod.output.plugin_writer import PluginWriter, find_writer_plugin
from dalod.output.staged_files import real_path
from dalod.output.write_errors import writing
from dalod.run.batches import PreparedBatch
from dalod.run.clock import now
from dalod.run.direct_writes import KeptChunk, Placement
from dalod.run.job import BatchResult
from dalod.run.options import StrPath
from dalod.run.product import BatchWriter, Product, Written
from dalod.write.file_names import FileNames
from dalod.write.formats import OUTPUT_FORMATS, TABLE_FORMATS, OutputFormat, writer_for
from dalod.write.writer import WriterSettings

if TYPE_CHECKING:
    from dalod.output.source_table import SourceTableWriter

_FILE_SUFFIXES = {
    ".json",
    *("." + name for name in TABLE_FORMATS),
    *(Path("records" + format.ending).suffix for format in OUTPUT_FORMATS.values()),
}
_LEFT_OUT = gettext(
    "{format} has {count} of the {written} records that were written. It cannot hold the others."
)
_NO_FOLDER = gettext("Several formats need a folder, which gets one file for each. Add -o FOLDER.")
_ICONS_NEED_A_PLACE = gettext(
    "Icons are files, and cannot go to standard output. Add -o with a folder or a zip."
)
_ICONS_OVER_IMAGES = gettext("the icons would replace the images in this folder. Give -o another folder.")
_NOT_A_FOLDER = gettext("this names a file, and a folder is needed. Give -o a folder's name.")


class Output:
    """The output of one run or export, which appears whole or not at all.

    Call `start`, then `add` or `add_graphs` for each batch, then `finish` and `commit`. Always call `close`.
    `formats` names built-in formats or writer plug-ins. For `csv` and `xlsx`, call `add_table` too.
    """

    def __init__(
        self,
        target: StrPath | BinaryIO,
        formats: Sequence[str],
        settings: WriterSettings,
        *,
        has_private_values: bool = False,
    ) -> None:
        built_in = tuple(name for name in formats if name in OUTPUT_FORMATS)
        writers = {name: writer_for(name, settings) for name in built_in}
        self._plugins = [
            PluginWriter(find_writer_plugin(name), has_private_values)
            for name in formats
            if name not in (*built_in, *TABLE_FORMATS)
        ]
        self.table_formats = [name for name in formats if name in TABLE_FORMATS]
        alone = OUTPUT_FORMATS[built_in[0]] if len(formats) == len(built_in) == 1 else None
        self.path = Path(target) if isinstance(target, str | os.PathLike) else None
        with self.errors():
            self.destination = _choose_destination(target, len(formats), alone)
        self._destinations = [self.destination]
        rows = [OUTPUT_FORMATS[name] for name in built_in if isinstance(self.destination, Folder | Zip)]
        self.record_endings = {
            row.name: row.record_ending if alone else row.ending
            for row in rows
            if row.file_per_record and (alone or row.for_aggregators)
        }
        """The file name ending, such as `.xml`, of each format that is written as one file per record."""
        self.product = Product(
            built_in,
            settings,
            tuple(self.record_endings),
            keep_graphs=bool(self._plugins or self.table_formats),
        )
        """What a run's workers must produce for `Output.add`, such as text in each built-in format.

        Writer plug-ins run in the main process, so a worker never imports one.
        """
        self.counts = dict.fromkeys(built_in, 0)
        """How many records have been written so far in each built-in format."""
        self._writer = BatchWriter(self.product)
        self._names = {name: FileNames(ending) for name, ending in self.record_endings.items()}
        self._writers = {name: writer for name, writer in writers.items() if name not in self._names}
        self._documents: dict[str, OutputDocument | ArchiveDocument] = {}
        self._plugin_files: dict[PluginWriter, Writable] = {}
        self.is_open_to_workers = isinstance(self.destination, File | Folder)
        """Whether each document is a plain file that another process can write to. `start` settles it."""

    def start(self) -> None:
        """Open the file of each format that is written as one document."""
        with self.errors():
            for name, writer in self._writers.items():
                file = self.destination.document("records" + OUTPUT_FORMATS[name].ending)
                self._documents[name] = open_document(file, writer)
                self.is_open_to_workers &= _is_plain_file(file) and not OUTPUT_FORMATS[name].is_archive
            files = map(self.destination.document, _plugin_file_names(self._plugins))
            self._plugin_files = dict(zip(self._plugins, files, strict=True))

    def has_file(self, name: str) -> bool:
        """Tell whether the output's folder already has a file called `name`. False for a zip or a stream."""
        if self.path is None or isinstance(self.destination, Zip):
            return False
        folder = self.path.parent if isinstance(self.destination, File) else self.path
        return os.path.isfile(folder / name)  # noqa: PTH113 (never raises)

    def accept_icons(self, images: Path) -> None:
        """Prepare to write icons beside the records.

        Raise `DalodError` if the output is a stream, or if its folder is `images`, where the icons would
        replace the original images.
        """
        if self.path is None:
            raise DalodError(_ICONS_NEED_A_PLACE)
        folder = self.path.parent if isinstance(self.destination, File) else self.path
        if real_path(folder) == real_path(images):
            raise DalodError(_ICONS_OVER_IMAGES, Position(str(images)))
        if isinstance(self.destination, File):
            with self.errors():
                self._destinations.insert(0, Folder(folder))

    def add(self, prepared: PreparedBatch, done: BatchResult) -> None:
        """Write the records and icons of a batch that a worker has processed."""
        batch = prepared.batch
        with self.errors():
            if batch.icons and prepared.icons:
                for place in filter(batch.icons.__contains__, done.written):
                    self._destinations[0].add_file(batch.icons[place], prepared.icons[place])
        self._add([(head.id, head.term) for head in prepared.heads], done.outputs, done.graphs)

    def reserve(self, format: str, chunk: KeptChunk) -> Placement:
        """Reserve the next place in a format's file, for a chunk that a worker writes there itself."""
        return cast(OutputDocument, self._documents[format]).reserve(chunk)

    def add_graphs(
        self,
        ids: Sequence[str],
        graphs: Graphs,
        instead: Mapping[str, tuple[list[int], Graphs]] | None = None,
    ) -> None:
        """Serialise and write records that no worker has processed, such as those exported from a store.

        `instead` maps a format's name to what that format writes in place of `graphs`: the indexes of the
        records to write, and the graphs of those records.
        """
        chosen = dict.fromkeys(self.product.formats, (list(range(len(ids))), graphs)) | dict(instead or {})
        self._add(
            list(zip(ids, graphs.items, strict=True)),
            [self._writer.write(name, *each) for name, each in chosen.items()],
            graphs.each if self._plugins else [],
        )

    def add_nodes(self, nodes: Graphs) -> None:
        """Write nodes that belong to no record, such as an authority's entries, in the RDF formats alone."""
        with self.errors():
            for name, document in self._documents.items():
                if OUTPUT_FORMATS[name].is_rdf:
                    document.add(self._writers[name].chunk(nodes))

    def add_table(self, table: SourceTableWriter, stem: str = "records") -> None:
        """Write a finished table of source fields. In a folder or a zip, its file is `STEM.csv` or `STEM.xlsx`."""
        with self.errors():
            for format in self.table_formats:
                table.write(format, self.destination.document(f"{stem}.{format}"))

    def _add(self, records: list[tuple[str, str]], outputs: list[Written], graphs: list[Nodes]) -> None:
        """Write a batch to the open documents, the per-record files and the writer plug-ins.

        `records` has the id and item term of each record of the batch, from which its file is named.
        """
        with self.errors():
            for format, written in zip(self.product.formats, outputs, strict=True):
                self.counts[format] += len(written.places)
                if format in self._names:
                    names = self._names[format].assign([records[place] for place in written.places])
                    for name, content in zip(names, written.files, strict=True):
                        self.destination.add_file(name, content)
                else:
                    self._documents[format].add(written.chunk)
            for plugin, file in self._plugin_files.items():
                plugin.add(graphs, file)

    def warnings(self) -> list[Fault]:
        """Return a warning for each writer plug-in that left out some of the records."""
        return [warning for plugin in self._plugins if (warning := plugin.warning())]

    def partial_notes(self, written: int) -> list[Fault]:
        """Return a note for each format that contains fewer records than the run's total, `written`."""
        return [
            Fault(
                "info",
                "left-out-of-format",
                _LEFT_OUT.format(format=OUTPUT_FORMATS[name].label, count=count, written=written),
            )
            for name, count in self.counts.items()
            if count < written
        ]

    def finish(self) -> None:
        """Complete every output file, ready for `commit`.

        Any remaining failure, such as a full disk, happens now, before earlier output is replaced.
        """
        with self.errors():
            for document in self._documents.values():
                document.end()
            for plugin, file in self._plugin_files.items():
                plugin.end(file)
            for destination in self._destinations:
                destination.finish()

    def commit(self) -> None:
        """Move the finished files into place."""
        for destination in self._destinations:
            destination.commit()

    def close(self) -> None:
        """Delete any draft files that were not committed, and stop any plug-in that is still running."""
        for destination in self._destinations:
            destination.discard()
        for names in self._names.values():
            names.close()
        for document in self._documents.values():
            document.close()
        for plugin in self._plugins:
            plugin.close()

    def errors(self) -> AbstractContextManager[None]:
        """Return a context that turns a failed write into a `DalodError` that names this output."""
        return writing(self.path)


def _is_plain_file(file: Writable) -> bool:
    """Return whether an open file is a regular one, which can be opened again by its name for writing."""
    name = getattr(file, "name", None)
    return isinstance(name, str) and Path(name).is_file() and os.access(name, os.R_OK | os.W_OK)


def _plugin_file_names(plugins: Sequence[PluginWriter]) -> Iterator[str]:
    """Yield each plug-in's file name: `records.NAME`, or `records.plugin.NAME` if the former is taken."""
    taken = {format.ending for format in OUTPUT_FORMATS.values()} | {"." + name for name in TABLE_FORMATS}
    for plugin in plugins:
        ending = "." + re.sub(r"[^\w.+-]", "_", plugin.name)
        while ending.lower() in taken:
            ending = ".plugin" + ending
        taken.add(ending.lower())
        yield "records" + ending


def _choose_destination(
    target: StrPath | BinaryIO, format_count: int, alone: OutputFormat | None
) -> Destination:
    """Return the stream, file, folder or zip destination that the `-o` value `target` means.

    `alone` is the run's format, if it has only one and that is built in.
    """
    if not isinstance(target, str | os.PathLike):
        if format_count > 1:
            raise DalodError(_NO_FOLDER)
        return Stream(target)
    path = Path(target)
    named_as_folder = os.fspath(target).endswith(("/", os.sep)) or path.is_dir()
    if path.suffix.lower() == ".zip" and not named_as_folder:
        return File(path) if alone and alone.is_archive else Zip(path, now())
    prefers_folder = alone is not None and (alone.file_per_record or alone.is_archive)
    if not (
        named_as_folder or format_count > 1 or (prefers_folder and not path.suffix and not path.exists())
    ):
        return File(path)
    named_as_file = path.suffix.lower() in _FILE_SUFFIXES and not named_as_folder
    if named_as_file or (path.exists() and not path.is_dir()):
        raise DalodError(_NOT_A_FOLDER, Position(str(path)))
    return Folder(path)
