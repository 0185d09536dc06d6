"""Uploaded files. Each is read in a process of its own, within limits, since a damaged file can crash a parser."""

from __future__ import annotations

import pickle
import re
import secrets
import shutil
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from time import time
from typing import IO, Any

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.store import scratch
from dalod.store.folder import StoreFolder
from dalod.workbench.collection_context import Missing
from dalod.write.file_names import avoid_device_name

MAX_BYTES = 20 << 20
MAX_RECORDS = 20_000
MAX_SECONDS = 120
MAX_MEMORY = 2 << 30
LISTS_SHEET = "dalod-lists"
"""Where the Excel template hides the terms of its drop-downs."""

_KEPT_SECONDS = 86400
_UNREADABLE = gettext(
    "The file could not be read within the limits of time and memory. "
    "Split it, or save it again as xlsx or CSV."
)


def receive(store: StoreFolder, name: str, stream: IO[bytes]) -> str:
    """Gives its token. Those of more than a day ago are removed."""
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
    folder = scratch.folder(store) / "uploads" / token
    for path in folder.glob("*") if re.fullmatch("[0-9a-f]{32}", token) else ():
        return path
    raise Missing


def discard(store: StoreFolder, token: str) -> None:
    shutil.rmtree(path_of(store, token).parent, ignore_errors=True)


def apart(path: Path, job: str, *arguments: object) -> Any:
    """Runs a function of `upload_reader` on the file. Its messages name the file as its owner does."""
    # -P, or an upload named like a module would be imported.
    command = [sys.executable, "-P", "-m", "dalod.workbench.upload_reader"]
    try:
        done = subprocess.run(
            command,
            input=pickle.dumps((job, path.name, *arguments)),
            capture_output=True,
            cwd=path.parent,
            timeout=MAX_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise DalodError(_UNREADABLE) from None
    if done.returncode:
        raise DalodError(_UNREADABLE)
    result = pickle.loads(done.stdout)
    if isinstance(result, DalodError):
        raise result
    return result
