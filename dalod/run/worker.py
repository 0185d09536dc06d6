"""The worker process of a run: it is sent a job and then batches, and answers each batch with its result."""

import gc
import sys
import traceback
from queue import SimpleQueue
from threading import Thread

from dalod.core.errors import DalodError
from dalod.core.worker_process import Parent
from dalod.run.job import BatchProcessor


def main(parent: Parent) -> None:
    """Receive a job from `parent`, and then process batches until the parent ends this process.

    Each batch is answered with its result, or with the exception that it raised.
    """
    # A thread sends the results, so that the next batch need not wait for the coordinator to read them.
    outbox: SimpleQueue[object] = SimpleQueue()
    Thread(target=_send_all, args=(outbox, parent), daemon=True).start()
    # Switch threads often: while the sending thread waits for the GIL, the main process waits too.
    sys.setswitchinterval(0.0005)
    # Records hold no cycles, and looking for some in their many small objects is slow.
    gc.set_threshold(200_000)
    job, processor = parent.receive(), None
    while True:
        batch = parent.receive()
        try:
            processor = processor or BatchProcessor(job)
            outbox.put(processor.process(batch))
        except (DalodError, ImportError) as error:
            outbox.put(error)
        except Exception:
            outbox.put(RuntimeError(f"A worker failed:\n{traceback.format_exc()}"))


def _send_all(outbox: SimpleQueue[object], parent: Parent) -> None:
    while True:
        parent.send(outbox.get())
