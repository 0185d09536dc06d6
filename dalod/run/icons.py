"""Make each record's icon from a folder of images."""

from __future__ import annotations

from collections.abc import Collection, Generator, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import compress
from pathlib import Path

from dalod.core import item
from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.imaging import make_icon
from dalod.mapping.identity import Identifier
from dalod.mapping.lift.field_columns import SourceColumns
from dalod.mapping.spec import WITHHELD_COLUMN, Mapping
from dalod.mapping.withhold import Withholder
from dalod.run.batches import PreparedBatch
from dalod.run.image_matches import ImageFiles, list_files
from dalod.run.image_names import ImageNames
from dalod.write.file_names import FileNames

_MAX_THREADS = 4
_MISSING = Fault(
    "warning",
    "no-image",
    gettext(
        "The folder of images has none for this record. "
        "Add one that is named after its id or its image field."
    ),
)
_BROKEN = Fault(
    "warning",
    "broken-image",
    gettext(
        "This record's image is damaged or too large, so it has no icon. Save it again as JPEG, PNG or TIFF."
    ),
)
_RESTRICTED = Fault(
    "info", "restricted-image", gettext("This record's image is restricted, so it has no icon.")
)


class Icons:
    """Finds each record's image in a folder, and makes an icon from the image."""

    def __init__(
        self, folder: str, mapping: Mapping | None, identifier: Identifier, skip: Collection[Path]
    ) -> None:
        self._folder = Path(folder)
        if not self._folder.is_dir():
            message = gettext("--icons needs a folder of images, and this is none.")
            raise DalodError(message, Position(folder))
        self._files = ImageFiles(list_files(self._folder, skip))
        self._names = ImageNames(mapping, identifier)
        self._withholder = Withholder(mapping) if mapping else None
        self._marks = SourceColumns((WITHHELD_COLUMN,))

    def add_to(self, stream: Iterable[PreparedBatch], threads: int) -> Generator[PreparedBatch, None, None]:
        """Yield each batch with its icons. A record whose image is missing or damaged gets a warning.

        A withheld record gets neither an icon nor a warning.
        """
        with ThreadPoolExecutor(min(threads, _MAX_THREADS)) as pool, closing(FileNames(".jpg")) as names:
            for prepared in stream:
                heads = prepared.heads
                withheld = self._withheld(prepared.records)
                found = {
                    place: self._find(record)
                    for place, record in enumerate(prepared.records)
                    if record.kind != "broken" and place not in withheld
                }
                paths = {place: path for place, path in found.items() if isinstance(path, Path)}
                made = zip(paths, pool.map(make_icon, paths.values()), strict=True)
                icons = {place: icon for place, icon in made if icon}
                for place in found.keys() - icons.keys():
                    fault = found[place]
                    heads[place] = heads[place].with_fault(fault if isinstance(fault, Fault) else _BROKEN)
                files = dict(
                    zip(
                        icons,
                        names.assign([(heads[place].id, heads[place].term) for place in icons]),
                        strict=True,
                    )
                )
                yield prepared._replace(batch=prepared.batch._replace(icons=files), icons=icons)

    def _withheld(self, records: Sequence[SourceRecord]) -> set[int]:
        """Return the indexes of the records that are withheld."""
        places = {
            place
            for place, record in enumerate(records)
            if record.graph and item.WITHHELD in next(iter(record.graph.values()))
        }
        mapped = [place for place, record in enumerate(records) if record.kind in ("row", "tree")]
        if self._withholder and mapped:
            names = [records[place].names for place in mapped]
            cells = [records[place].values for place in mapped]
            marked = self._marks.pick(names, cells)[WITHHELD_COLUMN]
            places.update(compress(mapped, self._withholder.marks(names, cells, marked)))
        return places

    def _find(self, record: SourceRecord) -> Path | Fault:
        """Return the path of a record's first unrestricted image file, or the reason why there is none."""
        id, entries = self._names.of(record)
        restricted = [self._files.find(entry.name) for entry in entries if entry.restricted]
        barred = {found.path for found in restricted if found}
        names = [entry.name for entry in entries if not entry.restricted]
        # A file that is named after the id may be any of the record's images, and so a restricted image.
        for name in names if restricted else [*names, id]:
            if (found := self._files.find(name)) and found.path not in barred:
                return self._folder / found.path
        return _RESTRICTED if restricted and not any(names) else _MISSING
