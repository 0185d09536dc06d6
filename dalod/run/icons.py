"""Make each record's icon from a folder of images."""

from __future__ import annotations

import io
import os
from collections.abc import Collection, Generator, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path, PurePosixPath

from PIL import Image, ImageOps

from dalod.core import item
from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.memo import Memo
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.core.silence_warnings import silenced
from dalod.core.terms import text_of
from dalod.mapping.column_match import Columns
from dalod.mapping.identity import Identifier
from dalod.mapping.spec import Mapping
from dalod.run.batches import PreparedBatch
from dalod.write.file_names import FileNames

SIZE = 128
_ENDINGS = (".jpg", ".jpeg", ".png", ".tif", ".tiff", ".gif", ".bmp", ".webp", ".jp2")
_DECODERS = ("JPEG", "PNG", "TIFF", "GIF", "BMP", "WEBP", "JPEG2000")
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


class Icons:
    """Finds each record's image in a folder, and makes an icon from the image.

    A record's values are only matched against the folder's list of files, so no value can reach a file
    outside the folder.
    """

    def __init__(
        self, folder: str, mapping: Mapping | None, identifier: Identifier, skip: Collection[Path]
    ) -> None:
        self._images = _index(folder, skip)
        self._identifier = identifier
        rules = [*mapping.image, *mapping.admin.get("icon", ())] if mapping else []
        rules = [inner for rule in rules for inner in rule.walk()]
        templates = [rule.template for rule in rules if rule.template and rule.template.fields]
        self._templates = [(template, Memo(Columns(template.fields).places)) for template in templates]

    def add_to(self, stream: Iterable[PreparedBatch], threads: int) -> Generator[PreparedBatch, None, None]:
        """Yield each batch with its icons. A record whose image is missing or damaged gets a warning."""
        with ThreadPoolExecutor(min(threads, _MAX_THREADS)) as pool, closing(FileNames(".jpg")) as names:
            for prepared in stream:
                tasks = prepared.batch.tasks
                paths = {
                    place: self._find(record)
                    for place, record in enumerate(prepared.records)
                    if record.kind != "broken"
                }
                made = dict(zip(paths, pool.map(make_icon, paths.values()), strict=True))
                icons = {place: icon for place, icon in made.items() if icon}
                for place in made.keys() - icons.keys():
                    tasks[place] = tasks[place].with_fault(_BROKEN if paths[place] else _MISSING)
                files = dict(
                    zip(
                        icons,
                        names.assign([(tasks[place].id, tasks[place].term) for place in icons]),
                        strict=True,
                    )
                )
                yield prepared._replace(batch=prepared.batch._replace(icons=files), icons=icons)

    def _find(self, record: SourceRecord) -> str | None:
        """Return the path of a record's image, or None if the folder has no image for the record."""
        for name in self._names(record):
            path = PurePosixPath(name.replace("\\", "/").casefold())
            for key in (name.casefold(), str(path), path.name, path.stem if path.suffix in _ENDINGS else ""):
                if key and key in self._images:
                    return self._images[key]
        return None

    def _names(self, record: SourceRecord) -> Iterator[str]:
        """Yield the names that a record's image may have, the most likely first."""
        text = self._identifier.text
        if record.graph:
            about = next(iter(record.graph.values()))
            yield from map(text_of, (*about.get(item.ICON, ()), *about.get(item.ID, ())))
            return
        for template, columns in self._templates:
            yield template.body(
                [text(record.values[found[0]]) if found else "" for found in columns[record.names]]
            )
        if record.kind == "dc" and "ICON" in record.names:
            yield text(record.values[record.names.index("ICON")])
        yield self._identifier.source_id(record)


@silenced()
def make_icon(path: str | None) -> bytes | None:
    """Return the image at `path` as a JPEG of at most 128×128 pixels, or None if there is no readable image.

    The icon is upright, in proportion and never enlarged. None of the original's metadata is kept.
    """
    if path is None:
        return None
    try:
        with Image.open(path, formats=_DECODERS) as opened:
            opened.draft("RGB", (SIZE * 2, SIZE * 2))
            image = _eight_bit(ImageOps.exif_transpose(opened))
            image.thumbnail((SIZE, SIZE), Image.Resampling.LANCZOS)
    # Decoders raise errors of many classes for a damaged file.
    except Exception:
        return None
    icon = Image.new("RGB", image.size, "white")
    icon.paste(image, mask=image.getchannel("A") if image.mode == "RGBA" else None)
    out = io.BytesIO()
    icon.save(out, "JPEG", quality=88)
    return out.getvalue()


def _eight_bit(image: Image.Image) -> Image.Image:
    """Convert an image to 8 bits per channel: greyscale, RGB or RGBA."""
    if image.mode.startswith("I"):
        # Scans are often 16-bit, which a plain conversion clips to white.
        return image.convert("I").point(lambda level: level / 256).convert("L")
    wanted = "RGBA" if image.has_transparency_data else "RGB"
    return image if image.mode == wanted else image.convert(wanted)


def _index(folder: str, skip: Collection[Path]) -> dict[str, str]:
    """Return the paths of a folder's images, keyed by relative path, by name and by name without extension.

    The keys are case-folded. If two images have the same name, the one nearer the top of the folder is
    used. Subfolders in `skip` are left out.
    """
    root = Path(folder)
    if not root.is_dir():
        message = gettext("--icons needs a folder of images, and this is none.")
        raise DalodError(message, Position(folder))
    found = []
    for parent, folders, files in os.walk(root):
        folders[:] = [name for name in folders if name[0] != "." and Path(parent, name).resolve() not in skip]
        found += [Path(parent, name) for name in files if name[0] != "." and name.lower().endswith(_ENDINGS)]
    images: dict[str, str] = {}
    for path in sorted(filter(Path.is_file, found), key=lambda path: (len(path.parts), path)):
        for key in (path.relative_to(root).as_posix(), path.name, path.stem):
            images.setdefault(key.casefold(), str(path))
    return images
