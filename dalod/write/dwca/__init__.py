"""The Darwin Core Archive output format: a zip with a table of occurrences, for GBIF and TaiBIF."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import IO

from dalod.core.graphs import Graphs
from dalod.write.dwca import tables
from dalod.write.dwca.batch import OccurrenceBatch
from dalod.write.dwca.dataset import dataset_facts, eml
from dalod.write.dwca.media import media_columns
from dalod.write.dwca.occurrences import occurrence_columns
from dalod.write.writer import ArchiveWriter, Chunk


class DarwinCoreArchive(ArchiveWriter):
    """Writes items as the rows of an Occurrence core, and their images as a Multimedia extension.

    A table has only the columns that some record fills. Those are known only after the last batch, so each
    batch is kept as columns, and `members` turns the columns into rows.
    """

    def chunk(self, graphs: Graphs) -> Chunk:
        """Return a batch's columns of the occurrence and multimedia tables, in `Chunk.parts`.

        `Chunk.shared` has the names of the filled columns, and facts about the dataset, such as its title.
        """
        batch = OccurrenceBatch(graphs)
        occurrences = occurrence_columns(batch)
        facts = list(dataset_facts(batch, occurrences).items())
        parts = []
        for table, columns in ((tables.CORE, occurrences), (tables.MEDIA, media_columns(batch))):
            if filled := {name: cells for name, cells in columns.items() if any(cells)}:
                parts.append((table.file, tables.pack(filled)))
                facts += [(table.file, name) for name in filled]
        return Chunk(b"", [json.dumps(fact).encode() for fact in facts], parts)

    def members(
        self, parts: Mapping[str, IO[bytes]], shared: Sequence[bytes]
    ) -> Iterator[tuple[str, Iterable[bytes]]]:
        """Yield the archive's files: meta.xml, eml.xml, the core and, if there are images, the extension."""
        found: dict[str, list[str]] = {}
        for name, value in map(json.loads, shared):
            found.setdefault(name, []).append(value)
        agreed = {name: values[0] for name, values in found.items() if len(values) == 1}
        key = tables.ID if agreed.get("ids_are_unique") else tables.IRI
        layouts = {
            table: table.ordered(found.get(table.file, ()))
            for table in (tables.CORE, tables.MEDIA)
            if table is tables.CORE or table.file in parts
        }
        yield "meta.xml", [tables.meta_xml(layouts).encode()]
        yield "eml.xml", [eml(agreed, self.settings.date).encode()]
        for table, names in layouts.items():
            yield table.file, tables.rows(parts.get(table.file), key, names)
