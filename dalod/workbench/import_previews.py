"""Keep the latest import previews in memory, so that confirming one need not read and plan its file again."""

from __future__ import annotations

from pathlib import Path
from threading import Timer
from typing import NamedTuple

from dalod.run.options import RunOptions
from dalod.workbench.import_plan import ImportPlan, UploadContents

_MOST_KEPT = 3
_KEPT_SECONDS = 1800


class Upload(NamedTuple):
    """An uploaded file, with the collection to import it into, the importing user, and the import options."""

    path: Path
    collection: int
    user: str
    options: RunOptions
    clear: bool


class ImportPreview(NamedTuple):
    """An upload, with what was read from it and the plan for importing that."""

    upload: Upload
    contents: UploadContents
    plan: ImportPlan


_KEPT: dict[Path, tuple[ImportPreview, Timer]] = {}


def keep(preview: ImportPreview) -> ImportPreview:
    """Cache a preview and return it. It is dropped after half an hour, or earlier if the cache is full."""
    path = preview.upload.path
    forget(path)
    for oldest in list(_KEPT)[: 1 - _MOST_KEPT]:
        forget(oldest)
    expiry = Timer(_KEPT_SECONDS, forget, [path])
    expiry.daemon = True
    _KEPT[path] = preview, expiry
    expiry.start()
    return preview


def find(upload: Upload, mapping_number: int) -> ImportPreview | None:
    """Return the kept preview of an upload, if it was made with the same choices and the same mapping."""
    preview, _ = _KEPT.get(upload.path, (None, None))
    return (
        preview
        if preview and (preview.upload, preview.plan.mapping_number) == (upload, mapping_number)
        else None
    )


def forget(path: Path) -> None:
    """Drop the preview of the uploaded file at `path`, if one is kept."""
    if kept := _KEPT.pop(path, None):
        kept[1].cancel()
