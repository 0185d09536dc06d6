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
    """Process batches until the coordinator ends the process. A batch that fails is answered with its error."""
    # A thread sends the results, so that the next batch need not wait for the coordinator to read them.
    outbox: SimpleQueue[object] = SimpleQueue()
    Thread(target=_send_all, args=(outbox, parent), daemon=True).start()
    # A pipe that waits its turn for the interpreter keeps the coordinator waiting too.
    sys.setswitchinterval(0.0005)
    job, processor = parent.receive(), None
    # Records hold no cycles, and looking for some in their many small objects is slow.
    gc.set_threshold(200_000)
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
