"""`dalod.Store`, the Python interface for loading, querying and exporting a store.

The commands `dalod load`, `dalod query` and `dalod export` are its counterparts on the command line.
"""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, NamedTuple, Unpack

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.languages import Language
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.output.report_file import ReportFile
from dalod.output.staged_files import real_path
from dalod.pipeline import output_formats, path_or_stream
from dalod.report.run_report import Report
from dalod.run.options import RunOptions, Sources, StrPath
from dalod.store import exporter, loader, maintenance
from dalod.store.folder import StoreFolder
from dalod.store.loader import LoadResult
from dalod.write.formats import OUTPUT_FORMATS

if TYPE_CHECKING:
    from rdflib.query import Result

_REPORT_IN_USE = gettext("the run already uses this place. Give the report another path.")


class CollectionInfo(NamedTuple):
    """One collection of a store, as `Store.collections` lists it."""

    name: str
    title: str
    records: int
    """The number of public records that the collection has now."""
    iri: str
    """The collection's IRI, which is also the name of its graph in SPARQL."""
    withheld: int = 0
    """The number of further records that the collection has, which are kept from the public."""


class Store:
    """A store of validated records, kept in the folder `path` (`--store` on the command line).

        store = dalod.Store("catalog")
        store.load("records.csv", "my.yaml")
        for row in store.query("SELECT ?title { ?item dc:title ?title }"):
            print(row.title)

    The first `load` creates the folder. Nothing stays open between calls, so there is nothing to close, and
    other programs can use the store at the same time. A method that cannot do its job raises `DalodError`.
    """

    def __init__(self, path: StrPath) -> None:
        self._folder = StoreFolder(path)

    def __repr__(self) -> str:
        return f"Store({os.fspath(self.path)!r})"

    @property
    def path(self) -> Path:
        """The store's folder."""
        return self._folder.folder

    def load(
        self,
        source: Sources,
        mapping: StrPath | None = None,
        *,
        replace: bool = False,
        update: bool = False,
        clear_empty: bool = False,
        overwrite_edits: bool = False,
        replace_authorities: bool = False,
        images: StrPath | None = None,
        defer_index: bool = False,
        report: StrPath | None = None,
        language: Language = "en",
        **options: Unpack[RunOptions],
    ) -> Report:
        """Validate records, store those that pass as one collection, and return a `Report`.

        A rejected record raises nothing: check `report.ok`. After an exception, the store is as it was.
        The other options are those of `dalod.convert`, without `keep_rejected` and `include_private`.

        Arguments:
            replace: Withdraw the collection's records that the source no longer has.
            update: Change only the fields that the source has, and keep a stored record's other fields.
            clear_empty: With `update`, let an empty cell erase the stored value.
            overwrite_edits: Let the source replace what was edited in the workbench.
            replace_authorities: Let the mapping's authority files replace the store's lists of the same names.
            images: A folder of images, each of which is attached to the record that its name matches.
            defer_index: Return once the site, search and OAI-PMH can see the records, and leave the triple
                store for the first query to bring up to date.
            report: A file to save every finding in, as for `dalod.convert`.
            language: The language of that file.
        """
        # A store's records are published, so they must be valid and have no private values.
        if options.get("include_private") or options.get("keep_rejected"):
            raise TypeError("Store.load takes neither include_private nor keep_rejected")
        return load_source(
            self._folder,
            source,
            mapping,
            replace,
            overwrite_edits,
            report,
            language,
            options,
            update=update,
            clear_empty=clear_empty,
            images=images,
            replace_authorities=replace_authorities,
            defer_index=defer_index,
        ).report

    def query(self, sparql: str) -> Result:
        """Answer a SPARQL query over the public records, and return an `rdflib.query.Result`.

        The query sees all collections together, and may use the prefixes that `dalod query` knows, such as
        `dc:` and `dcterms:`. The whole answer is held in memory. After a load with `defer_index`, the first
        query brings the triple store up to date, which takes longer than that load did.
        """
        from dalod.sparql.rdflib_result import run_query

        return run_query(self._folder, sparql)

    def export(
        self,
        *,
        to: str | Sequence[str],
        output: StrPath | BinaryIO | None = None,
        output_encoding: str = "utf-8",
        collection: str | Sequence[str] | None = None,
        include_private: bool = False,
        report: StrPath | None = None,
        language: Language = "en",
    ) -> int:
        """Write the public records as `dalod.convert` would, and return how many were written.

        A `UserWarning` says if a CSV or xlsx table cannot be loaded back, or if a writer plug-in stops early.
        An aggregator's format, such as "edm", leaves out the records that it cannot hold. A `UserWarning` then
        gives each reason, with the first records' ids.

        Arguments:
            to: The name of a format, or several.
            output: A path or a binary stream. The default is standard output.
            output_encoding: The encoding of DACatalog files.
            collection: The name of a collection, or several. The default is all.
            include_private: Write all source fields and the withheld records, for "csv" and "xlsx" only.
                Do not publish the result.
            report: A file to save an aggregator's format's findings in, record by record, as for `dalod.convert`.
            language: The language of that file, such as "en" or "zh".
        """
        faults: list[Fault] = []
        count, found = export_records(
            self._folder,
            to,
            output,
            output_encoding,
            collection,
            include_private,
            faults.append,
            report,
            language,
        )
        for fault in faults:
            warnings.warn(fault.message.say("en"), stacklevel=2)
        for cause in found.causes():
            if cause.severity == "error":
                ids = ", ".join(dict.fromkeys(each.record for each in cause.examples))
                more = "…" if cause.count > len(cause.examples) else ""
                warnings.warn(f"{cause.message.say('en')} Left out: {ids}{more}", stacklevel=2)
        return count

    def collections(self, *, language: Language = "en") -> list[CollectionInfo]:
        """Return the store's non-empty collections, in order of first load, with titles in `language`."""
        with self._folder.read() as view:
            return [
                CollectionInfo(
                    each.name, each.title.say(language), each.live, each.iri, each.stored - each.live
                )
                for each in view.collections.values()
                if each.stored
            ]

    def remove(self, name: str) -> int:
        """Withdraw all of a collection's records, and return how many. Harvesters see them as deleted."""
        return maintenance.remove(self._folder, name)


def load_source(
    store: StoreFolder,
    source: Sources,
    mapping: StrPath | None,
    replace: bool,
    overwrite_edits: bool,
    report: StrPath | None,
    language: Language,
    options: RunOptions,
    *,
    update: bool = False,
    clear_empty: bool = False,
    images: StrPath | None = None,
    replace_authorities: bool = False,
    defer_index: bool = False,
) -> LoadResult:
    """Validate a source's records and load them into `store`, for both `Store.load` and `dalod load`.

    The result has the run's report and the counts of what changed.
    """

    def check_inputs(names: Iterable[str]) -> None:
        check_report_place(report, names, store.folder)

    check_inputs(())
    with closing(ReportFile(report)) as report_file:
        with store.write(create=True) as writing:
            writing.triples.defer = defer_index
            loaded = loader.load(
                writing,
                source,
                mapping,
                replace,
                options,
                overwrite_edits,
                check_inputs,
                update=update,
                clear_empty=clear_empty,
                images=images,
                replace_authorities=replace_authorities,
            )
            report_file.write(loaded.report, language)
        report_file.commit()
    return loaded


def export_records(
    store: StoreFolder,
    to: str | Sequence[str],
    output: StrPath | BinaryIO | None,
    output_encoding: str,
    collection: str | Sequence[str] | None,
    include_private: bool,
    warn: Callable[[Fault], None],
    report: StrPath | None,
    language: Language,
) -> tuple[int, Report]:
    """Write a store's records, for both `Store.export` and `dalod export`.

    Return how many were written, and the findings of the aggregators' formats, which the file `report` gets too.
    """
    formats = output_formats(to, output_encoding)
    names = [collection] if isinstance(collection, str) else collection or ()
    if collection is not None and not names:
        raise ValueError("collection is an empty list. Leave it out to export every collection.")
    check_report_place(
        report, [os.fspath(output)] if isinstance(output, str | os.PathLike) else (), store.folder
    )
    shapes = (OUTPUT_FORMATS[name].shapes for name in formats if name in OUTPUT_FORMATS)
    found = Report((str(store.folder),), shapes=tuple(filter(None, shapes)))
    with closing(ReportFile(report)) as report_file:
        count = exporter.export(
            store,
            formats,
            path_or_stream(output),
            output_encoding.lower(),
            names,
            include_private=include_private,
            warn=warn,
            report=found,
        )
        report_file.write(found, language)
        report_file.commit()
    return count, found


def check_report_place(report: StrPath | None, inputs: Iterable[str], store: StrPath) -> None:
    """Raise `DalodError` if the file `report` would overwrite one of `inputs`, or lie inside the store."""
    if report:
        path = real_path(Path(report))
        if path.is_relative_to(real_path(Path(store))) or path in [real_path(Path(name)) for name in inputs]:
            raise DalodError(_REPORT_IN_USE, Position(os.fspath(report)))
