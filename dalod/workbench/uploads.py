"""Keep uploaded files, and read each in a separate process, since a damaged file can crash a parser."""

from __future__ import annotations

import re
import secrets
import shutil
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from time import time
from typing import IO, Any

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.core.worker_process import WorkerDied, WorkerProcess
from dalod.store import scratch
from dalod.store.folder import StoreFolder
from dalod.workbench.collection_context import Missing
from dalod.write.file_names import avoid_device_name

MAX_BYTES = 20 << 20
MAX_RECORDS = 20_000
MAX_ENTRIES = 200_000
MAX_SECONDS = 120
MAX_MEMORY = 2 << 30
LISTS_SHEET = "dalod-lists"
"""The name of the hidden sheet in which the Excel template keeps the terms of its drop-downs."""

_KEPT_SECONDS = 86400
_UNREADABLE = gettext(
    "The file could not be read within the limits of time and memory. "
    "Split it, or save it again as xlsx or CSV."
)


def save(store: StoreFolder, name: str, stream: IO[bytes]) -> str:
    """Save an upload, and return the token that finds it. Uploads expire after a day."""
    uploads = scratch.folder(store) / "uploads"
    for old in uploads.glob("*"):
        with suppress(OSError):
            if old.stat().st_mtime < time() - _KEPT_SECONDS:
                shutil.rmtree(old)
    token = secrets.token_hex(16)
    (uploads / token).mkdir(parents=True)
    plain = re.sub(r"[^\w.()（） -]", "_", re.split(r"[/\\]", name)[-1])[-60:].lstrip(".- ") or "upload"
    with (uploads / token / avoid_device_name(plain)).open("wb") as file:
        shutil.copyfileobj(stream, file)
    return token


def path_of(store: StoreFolder, token: str) -> Path:
    """Return the path of the upload with this token, or raise `Missing`."""
    folder = scratch.folder(store) / "uploads" / token
    for path in folder.glob("*") if re.fullmatch("[0-9a-f]{32}", token) else ():
        return path
    raise Missing


def discard(store: StoreFolder, token: str) -> None:
    """Delete the upload with this token."""
    shutil.rmtree(path_of(store, token).parent, ignore_errors=True)


def run_isolated(
    path: Path, job: str, *arguments: object, progress: Callable[[int], None] = lambda count: None
) -> Any:
    """Read an uploaded file in a separate process with time and memory limits, and return the result.

    `job` is `read`, `draft`, `guide` or `table`, and names what `upload_reader` is to do. The process runs in the
    upload's folder, so that error messages show the file's name and no server path. `progress` is called
    with the number of records read so far.
    """
    worker = WorkerProcess("dalod.workbench.upload_reader", capture_output=True, folder=path.parent)
    try:
        with closing(worker), worker.exchange(MAX_SECONDS):
            worker.send((job, path.name, *arguments))
            while isinstance(result := worker.receive(), int):
                progress(result)
    except WorkerDied:
        raise DalodError(_UNREADABLE) from None
    if isinstance(result, DalodError):
        raise result
    return result
