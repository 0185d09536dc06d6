"""Keep a server's triple store up to date, in the background."""

import logging
import time
from contextlib import closing, suppress
from pathlib import Path
from threading import Event, Lock, Thread

from dalod.core.errors import DalodError
from dalod.core.messages import Text, gettext, sentences
from dalod.core.worker_process import WorkerDied, WorkerProcess
from dalod.store.public_store import PublicStore

_CHECK_SECONDS = 1
_RETRY_SECONDS = 60
"""The wait after a failed update. It doubles with each further failure, since an attempt can take minutes."""

_UPDATING = gettext(
    "SPARQL is being brought up to date with newly loaded records, and answers no query until that is done. "
    "Try again shortly. Search and the records' pages are up to date already."
)
_FAILED = gettext(
    "SPARQL could not be brought up to date with newly loaded records. "
    "Tell whoever runs the server: its log has the reason."
)


class BackgroundCatchUp:
    """A thread that watches the store in `folder`, and updates its triple store after each deferred load.

    The update runs in a worker process, so that the server's pages stay quick and its memory stays small.
    """

    def __init__(self, store: PublicStore, folder: Path) -> None:
        self._store = store
        self._folder = folder
        self._thread = Thread(target=self._watch, daemon=True)
        self._stopped = Event()
        self._lock = Lock()
        self._worker: WorkerProcess | None = None
        self._percent = 0
        self._failures = 0

    def start(self) -> None:
        """Start watching the store, unless that has been started already."""
        with self._lock:
            if self._thread.ident is None:
                self._thread.start()

    def stop(self) -> None:
        """Stop watching the store, and end any update in progress. The store loses nothing by that."""
        with self._lock:
            self._stopped.set()
            if self._worker:
                self._worker.kill()
        if self._thread.is_alive():
            self._thread.join()

    def is_behind(self) -> bool:
        """Return whether the triple store is not up to date."""
        with self._store.read() as view:
            return view.snapshot_name is None

    def explanation(self) -> Text:
        """Return the message that tells visitors why no query is answered while the triple store is behind."""
        if self._percent:
            return sentences(_UPDATING, gettext("{percent}% is done.").format(percent=self._percent))
        return _FAILED if self._failures else _UPDATING

    def _watch(self) -> None:
        """Update the triple store whenever it is behind, until `stop` is called."""
        retry_at = 0.0
        while not self._stopped.is_set():
            # A store that cannot be read is reported by the pages that need it.
            with suppress(DalodError):
                if not self.is_behind():
                    # Another program may have done the update that failed here.
                    self._failures = 0
                elif not self._failures or time.monotonic() >= retry_at:
                    failure = self._update()
                    if failure and not self._stopped.is_set():
                        logging.getLogger(__name__).error("The triple store is not up to date. %s", failure)
                    retry_at = time.monotonic() + _RETRY_SECONDS * 2**self._failures
                    self._failures = self._failures + 1 if failure else 0
            self._stopped.wait(_CHECK_SECONDS)

    def _update(self) -> str:
        """Bring the triple store up to date in a worker process. Return the reason for a failure, or ''."""
        try:
            with self._lock:
                if self._stopped.is_set():
                    return ""
                self._worker = worker = WorkerProcess("dalod.store.triples.catch_up_worker")
            with closing(worker):
                worker.send(str(self._folder))
                while not isinstance(message := worker.receive(), str):
                    self._percent = int(message * 100)
                return message
        except WorkerDied as death:
            return f"Its worker ended with the status {death.status}."
        except OSError as error:
            return str(error)
        finally:
            self._percent = 0
