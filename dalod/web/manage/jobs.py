"""Run slow work in a background thread, and show its progress to the user who started it.

Jobs are kept in the server's memory. A job writes to the store in one transaction, so a server that stops
leaves the store as it was before the job, or as it is after it.
"""

from __future__ import annotations

import secrets
import shutil
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from time import monotonic, time
from typing import NamedTuple

from flask import abort, make_response, request, send_file
from flask.typing import ResponseReturnValue

from dalod.core.errors import DalodError
from dalod.core.messages import Text, for_browser, gettext
from dalod.store import change_log, scratch
from dalod.store.folder import StoreFolder
from dalod.store.transaction import Transaction
from dalod.web.manage.access import blueprint, user
from dalod.web.manage.page_helpers import LOCK_WAIT_SECONDS, error_message, error_status, redirect_to, show
from dalod.web.manage.staff_store import store

SMALL_JOB = 1000
"""The most steps, such as records, that a job can have for its request to wait for the result.

For a larger job, the browser is redirected to a progress page.
"""
SECONDS_FOR_SMALL_JOB = 15.0
SECONDS_FOR_ANY_JOB = 1.0
KEPT_SECONDS = 3600
"""The number of seconds for which a finished job's result can be fetched."""

_KEPT_PER_USER = 5
_FOLDER_KEPT_SECONDS = 86400
_THIS_SERVER = secrets.token_hex(4)
"""A random prefix for job tokens, which changes each time that the server starts.

It distinguishes a job lost in a restart from a job whose result expired.
"""
_STOPPED = gettext(
    "The server was restarted, so this task is no longer running. Nothing is lost or half done: its changes "
    "were saved either all together or not at all. Look at the records, and start it again if need be."
)
_EXPIRED = gettext("This result is no longer kept. Any change that the task made is saved.")


class Redirect:
    """A job's result that sends the browser to `path` under /manage, with these query parameters."""

    def __init__(self, path: str, **parameters: str) -> None:
        self.path = path
        self.parameters = parameters


class ResultPage(NamedTuple):
    """A job's result that is a page. `render` is called within each request that shows the page.

    The page may be shown at the job's own address, so each of its forms needs an `action`.
    """

    render: Callable[[], ResponseReturnValue]


class Download(NamedTuple):
    """A job's result that is a file in the job's folder, which the browser saves as `name`."""

    path: Path
    name: str
    media_type: str


JobResult = Redirect | ResultPage | Download


class BackgroundJob:
    """One piece of background work, with its owner, its progress and, once it has ended, its result."""

    def __init__(self, title: Text, back: str) -> None:
        self.token = _THIS_SERVER + secrets.token_hex(12)
        self.title = title
        self.back = back
        self.store: StoreFolder = store()
        self.user = user().name
        self.stage: Text | None = None
        """What the job is doing now, for a job of several stages."""
        self.done = self.total = 0
        self.operation: int | None = None
        """The change-log number of the import or batch edit that the job made, or None."""
        self.result: JobResult | Exception | None = None
        self.ended = threading.Event()
        self.ended_at = 0.0

    @cached_property
    def folder(self) -> Path:
        """A folder for the job's own files, which is removed when the job's result expires."""
        path = scratch.folder(self.store) / "jobs" / self.token
        path.mkdir(parents=True)
        return path

    def progress(self, done: int, total: int) -> None:
        """Report that `done` of `total` steps are finished. A `total` of 0 means that it is not known."""
        self.done, self.total = done, total

    @contextmanager
    def writing(self) -> Iterator[Transaction]:
        """Open a write transaction on the store. Raise `StoreBusy` if another writer keeps it locked too long.

        If the write logs an import or a batch edit, the notice after the job offers to undo that.
        """
        with self.store.write(patience=LOCK_WAIT_SECONDS) as change:
            before = change_log.last_number(change)
            yield change
            first = change_log.operation_with_number(change, before + 1)
        if first and first.action in ("import", "batch"):
            self.operation = first.number

    def run(self, work: Callable[[BackgroundJob], JobResult]) -> None:
        """Call `work`, and keep what it returns or raises as the job's result."""
        try:
            with for_browser():
                self.result = work(self)
        except Exception as error:
            self.result = error
        finally:
            self.ended_at = monotonic()
            self.ended.set()


_JOBS: dict[str, BackgroundJob] = {}


def run_job(title: Text, work: Callable[[BackgroundJob], JobResult], back: str) -> ResponseReturnValue:
    """Run `work` in a background thread, and answer with its result, or with a redirect to its progress page.

    `work` has no request context. A `DalodError` that it raises is shown with a link to `back`, which is a
    path under /manage, such as `/1/import`.
    """
    job = BackgroundJob(title, back.removeprefix("/manage"))
    _forget_old_jobs(job)
    _JOBS[job.token] = job
    threading.Thread(target=job.run, args=(work,), name="dalod-job", daemon=True).start()
    deadline = monotonic() + SECONDS_FOR_SMALL_JOB
    while not job.ended.wait(SECONDS_FOR_ANY_JOB):
        if job.total > SMALL_JOB or monotonic() > deadline:
            return redirect_to(f"/jobs/{job.token}")
    if not isinstance(job.result, Download):
        _forget(job)
    return _answer(job)


@blueprint.get("/jobs/<token>")
def job_page(token: str) -> ResponseReturnValue:
    """Show a job's progress on a page that reloads itself, or its result once it has ended."""
    job = _JOBS.get(token)
    if job is None or _has_expired(job):
        return show("problem", problem=_EXPIRED if token.startswith(_THIS_SERVER) else _STOPPED)
    if job.user != user().name or job.store is not store():
        abort(404)
    ended = job.ended.is_set()
    if ended and (not isinstance(job.result, Download) or request.args.get("file")):
        return _answer(job)
    response = make_response(show("job", job=job, ready=ended))
    response.headers["Refresh"] = "0; url=?file=1" if ended else "1"
    return response


def _answer(job: BackgroundJob) -> ResponseReturnValue:
    """Return the response for an ended job's result. An unexpected exception is raised again."""
    match job.result:
        case Redirect(path=path, parameters=parameters):
            return redirect_to(path, **{"operation": str(job.operation or "")} | parameters)
        case ResultPage(render):
            return render()
        case Download(path, name, media_type):
            response = send_file(path.resolve(), media_type, as_attachment=True, download_name=name)
            response.headers["Cache-Control"] = "no-store"
            return response
        case DalodError() as error:
            return show("job", job=job, problem=error_message(error)), error_status(error)
    raise job.result or RuntimeError("The job ended without a result.")


def _has_expired(job: BackgroundJob) -> bool:
    return job.ended.is_set() and job.ended_at < monotonic() - KEPT_SECONDS


def _forget(job: BackgroundJob) -> None:
    """Remove a finished job from memory, and delete its folder.

    The folder stays if the result is a `ResultPage`, which may still read the files.
    """
    _JOBS.pop(job.token, None)
    if "folder" in vars(job) and not isinstance(job.result, ResultPage):
        shutil.rmtree(job.folder, ignore_errors=True)


def _forget_old_jobs(new: BackgroundJob) -> None:
    """Discard expired jobs, and delete old job folders that are no longer in use.

    For the user who started the job `new`, only the latest `_KEPT_PER_USER` finished jobs are kept.
    """
    ended = [job for job in list(_JOBS.values()) if job.ended.is_set()]
    own = [job for job in ended if job.user == new.user]
    for job in (*filter(_has_expired, ended), *own[:-_KEPT_PER_USER]):
        _forget(job)
    for folder in (scratch.folder(new.store) / "jobs").glob("*"):
        with suppress(OSError):
            if folder.name not in _JOBS and folder.stat().st_mtime < time() - _FOLDER_KEPT_SECONDS:
                shutil.rmtree(folder)
