"""The worker process of a run: it is sent steps and their arguments, and answers each with its result."""

import gc
import pickle
import sys
import traceback
from collections.abc import Callable
from queue import SimpleQueue
from threading import Thread

import dalod.run.batch_step  # noqa: F401 (imported while the coordinator is still starting)
from dalod.core.errors import DalodError
from dalod.core.worker_process import Parent
from dalod.run.executors import become_worker


def main(parent: Parent) -> None:
    """Run the steps that `parent` sends, until the parent ends this process.

    Each request is answered with a pair: the result, and the exception that was raised instead or None.
    """
    # A thread sends the results, so that the next batch need not wait for the coordinator to read them.
    outbox: SimpleQueue[object] = SimpleQueue()
    Thread(target=_send_all, args=(outbox, parent), daemon=True).start()
    # Switch threads often: while the sending thread waits for the GIL, the main process waits too.
    sys.setswitchinterval(0.0005)
    # Records hold no cycles, and looking for some in their many small objects is slow.
    gc.set_threshold(200_000)
    become_worker(parent.receive())
    steps: dict[int, Callable[[object], object]] = {}
    while True:
        request = parent.receive()
        try:
            number, step, argument = pickle.loads(request)
            outbox.put((steps.setdefault(number, step)(argument), None))
        except (DalodError, ImportError) as error:
            outbox.put((None, error))
        except Exception:
            outbox.put((None, RuntimeError(f"A worker failed:\n{traceback.format_exc()}")))


def _send_all(outbox: SimpleQueue[object], parent: Parent) -> None:
    while True:
        parent.send(outbox.get())
