"""Attach many image files to a collection's records at once, in a load or from the workbench."""

from __future__ import annotations

import json
import tempfile
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from dalod.core.errors import DalodError
from dalod.core.faults import Fault
from dalod.core.messages import Text, gettext, ngettext
from dalod.core.position import Position
from dalod.imaging import ImageRefused
from dalod.imaging.formats import conversion_advice
from dalod.report.run_report import Report
from dalod.run.image_matches import list_files, name_key
from dalod.run.options import StrPath
from dalod.store import change_log, staff_records
from dalod.store.images import pictures
from dalod.store.images.delivered_icons import Delivery, named_icons, stamp_of
from dalod.store.images.ingest import IngestedImage, ingest
from dalod.store.images.record_matches import match_to_records, record_names
from dalod.store.images.restriction import Restriction
from dalod.store.public_view import Collection
from dalod.store.transaction import Transaction

_UNMATCHED = gettext(
    "This image matches no record. Name it after a record's id, or give its name in the record's image field."
)
_AMBIGUOUS = gettext(
    "This image's name fits several records, so it is not attached. "
    "Give its exact name in one record's image field."
)
_DOUBLE = gettext("Another image has the same name, and is used instead. To attach this one too, rename it.")
_ICON_MISSING = gettext("The delivery lacks the file of this record's icon. Add the file, and load again.")


class ImageCounts(NamedTuple):
    """What happened to the image files of a load or an upload. A file counts once for each of its records."""

    attached: int = 0
    replaced: int = 0
    """How many files took the place of a picture with the same file name."""
    unchanged: int = 0
    """How many files were attached before. The staff may have removed some of those pictures since."""
    unmatched: int = 0
    refused: int = 0


class Arrival(NamedTuple):
    """An image whose files are in the store, ready to be attached to a record."""

    image: IngestedImage
    name: str
    """The file's path within the folder or upload that it came from."""
    caption: str


def attach_all(
    writing: Transaction,
    collection: Collection,
    arrivals: Mapping[int, Sequence[Arrival]],
    user: str,
    kept: Container[tuple[int, str]] = (),
) -> ImageCounts:
    """Attach images to the records with the serials in `arrivals`, as one entry in the change log.

    New pictures go after a record's existing pictures. An image replaces a picture with the same file name,
    and takes over that picture's position, caption and restriction. `user` is '' for the command line. `kept`
    has (serial, digest) for each picture that must not be replaced, since the file that the picture came from
    is still in the source.
    """
    tally: Counter[str] = Counter()
    for serial, each in arrivals.items():
        tally.update(_attach_to_record(writing, collection, serial, each, kept))
    counts = ImageCounts(**tally)
    if counts.attached or counts.replaced:
        said = ngettext(
            "{count:,} picture was attached, and {replaced:,} replaced.",
            "{count:,} pictures were attached, and {replaced:,} replaced.",
            counts.attached,
            replaced=counts.replaced,
        )
        change_log.add_entry(writing, user, "pictures", collection, said=[said])
    return counts


def attach_from_load(
    writing: Transaction,
    collection: Collection,
    folder: StrPath | None,
    sources: Iterable[object],
    report: Report,
    jobs: int | None,
) -> ImageCounts:
    """Attach the images in `folder` to a collection's records, after a load has stored the records.

    With no folder, attach the icons that a DACatalog delivery among `sources` has. Each file that matches
    nothing or is refused gets a warning in `report`. A file that an earlier load attached is skipped until
    it changes, so a picture that the staff removed stays removed.
    """
    if folder:
        wanted, left = _from_folder(writing, collection, Path(folder), report)
        counts = _attach_changed(writing, collection, wanted, report, jobs)
        return counts._replace(unmatched=left.unmatched, refused=left.refused + counts.refused)
    with tempfile.TemporaryDirectory() as scratch, Delivery(sources, Path(scratch)) as delivery:
        wanted = _from_delivery(writing, collection, delivery, report)
        return _attach_changed(writing, collection, wanted, report, jobs)


def forget_loaded_files(writing: Transaction, collection: Collection) -> None:
    """Forget which files were attached by a collection's loads, so that the next load attaches them anew."""
    writing.db.execute("DELETE FROM settings WHERE name = ?", (_setting(collection),))


def file_name_of(path: str) -> str:
    """Return the file name that a picture gets from the file at the relative `path`."""
    return path.rpartition("/")[2]


class _Wanted(NamedTuple):
    """A file that a load should attach to a record. `stamp` changes when the file does."""

    serial: int
    name: str
    caption: str
    path: Path
    stamp: str
    position: Position
    """The file or source position to report in a warning about this image."""


def _from_folder(
    writing: Transaction, collection: Collection, folder: Path, report: Report
) -> tuple[list[_Wanted], ImageCounts]:
    """Return the image files in `folder` that match records, and the counts of the images that do not.

    Each image that is left out gets a warning in `report`.
    """
    if not folder.is_dir():
        message = gettext("--images needs a folder of images, and this is none.")
        raise DalodError(message, Position(str(folder)))
    rejected = [each.record for each in report.outcomes() if each.rejected] if report.rejected else []
    paths = sorted(list_files(folder, [writing.folder]))
    matching = match_to_records(writing, collection, record_names(writing, collection), paths, rejected)
    left = (
        (matching.unmatched, "unmatched-image", _UNMATCHED),
        (matching.ambiguous, "ambiguous-image", _AMBIGUOUS),
        (matching.doubles, "unmatched-image", _DOUBLE),
    )
    for names, code, message in left:
        for name in names:
            _warn(report, _position(folder / name), code, message)
    unreadable = {name: advice for name in paths if (advice := conversion_advice(name, b""))}
    for name, advice in unreadable.items():
        _warn(report, _position(folder / name), "broken-image", advice)
    wanted = [
        _Wanted(serial, name, caption, folder / name, _stamp(folder / name), _position(folder / name))
        for serial, matches in matching.matched.items()
        for name, caption in matches
    ]
    return wanted, ImageCounts(unmatched=sum(len(names) for names, _, _ in left), refused=len(unreadable))


def _from_delivery(
    writing: Transaction, collection: Collection, delivery: Delivery, report: Report
) -> list[_Wanted]:
    """Return the icon files that are found in a DACatalog delivery.

    Each missing icon gets a warning in `report`, unless no icon was found at all.
    """
    wanted, missing = [], []
    for icon in named_icons(writing, collection, report):
        try:
            if found := delivery.find(icon):
                wanted.append(_Wanted(icon.serial, icon.name, "", *found, icon.position))
            else:
                missing.append(icon)
        except DalodError as error:
            _warn(report, icon.position, "broken-image", error.text, icon.name)
    for icon in missing if wanted else ():
        _warn(report, icon.position, "icon-missing", _ICON_MISSING, icon.name)
    return wanted


def _attach_changed(
    writing: Transaction, collection: Collection, wanted: list[_Wanted], report: Report, jobs: int | None
) -> ImageCounts:
    """Attach the files that are new or changed since earlier loads, and remember them for the next load."""
    saved = writing.setting(_setting(collection), "{}")
    # The keys are `SERIAL/NAME`, and the values are a file's stamp and its digest.
    loaded: dict[str, list[str]] = json.loads(saved)
    if loaded:
        live = {str(serial) for serial, _ in staff_records.live_ids(writing, collection)}
        loaded = {key: value for key, value in loaded.items() if key.partition("/")[0] in live}
    keyed = {f"{each.serial}/{name_key(each.name)}": each for each in wanted}
    fresh = {key: each for key, each in keyed.items() if loaded.get(key, [None])[0] != each.stamp}
    files = {each.path: each for each in fresh.values()}
    results = ingest(writing.folder, files, collection.image_size, jobs) if files else ()
    images = dict(zip(files, results, strict=True))
    arrivals: dict[int, list[Arrival]] = {}
    refused = 0
    for key, each in fresh.items():
        if isinstance(image := images[each.path], ImageRefused):
            refused += 1
            is_delivered = each.position.line > 0
            _warn(report, each.position, "broken-image", image.text, each.name if is_delivered else "")
            continue
        if loaded.get(key, [None])[-1] != image.digest:
            arrivals.setdefault(each.serial, []).append(Arrival(image, each.name, each.caption))
        loaded[key] = [each.stamp, image.digest]
    kept = {(each.serial, loaded[key][1]) for key, each in keyed.items() if key in loaded}
    counts = attach_all(writing, collection, arrivals, "", kept)
    if (text := json.dumps(loaded)) != saved:
        writing.put_setting(_setting(collection), text)
    unchanged = len(keyed) - counts.attached - counts.replaced - refused
    return counts._replace(unchanged=unchanged, refused=refused)


def _attach_to_record(
    writing: Transaction,
    collection: Collection,
    serial: int,
    arrivals: Sequence[Arrival],
    kept: Container[tuple[int, str]],
) -> Iterator[str]:
    """Attach images to one record, and yield each image's outcome as a field name of `ImageCounts`."""
    had = pictures.pictures_of(writing, [serial]).get(serial, [])
    order = [picture.token for picture in had]
    arriving = {each.image.digest for each in arrivals}
    replaceable = [
        picture for picture in had if picture.image not in arriving and (serial, picture.image) not in kept
    ]
    for image, path, caption in arrivals:
        name = file_name_of(path)
        same_name = [picture for picture in replaceable if name_key(picture.file_name) == name_key(name)]
        if not (new := pictures.attach(writing, collection, serial, image, name, caption)):
            yield "unchanged"
        elif len(same_name) != 1:
            order.append(new.token)
            yield "attached"
        else:
            replaceable.remove(old := same_name[0])
            writing.db.execute(
                "UPDATE pictures SET caption = ?, restricted = restricted | ? WHERE token = ?",
                (old.caption or new.caption, int(old.restricted & ~Restriction.BY_RULE), new.token),
            )
            pictures.remove(writing, collection, [old.token])
            order[order.index(old.token)] = new.token
            pictures.reorder(writing, collection, serial, order)
            yield "replaced"


def _setting(collection: Collection) -> str:
    """Return the name of the private setting that lists the files that a collection's loads attached."""
    return f"loaded_images/{collection.name}"


def _stamp(path: Path) -> str:
    """Return a text that changes when a file does, or '' if the file is missing.

    A missing file is reported later, when the load tries to read it.
    """
    with suppress(OSError):
        return stamp_of(path)
    return ""


def _position(path: Path) -> Position:
    return Position(str(path).encode(errors="backslashreplace").decode())


def _warn(report: Report, position: Position, code: str, message: Text, value: str = "") -> None:
    report.add_note_at(position, Fault("warning", code, message, value=value))
