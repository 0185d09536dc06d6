"""The worker process of a run: it is sent a job and then batches, and answers each batch with its result."""

import gc
import sys
import traceback
from concurrent.futures import ThreadPoolExecutor

from dalod.core.errors import DalodError
from dalod.core.worker_process import Parent
from dalod.run.job import BatchProcessor


def main(parent: Parent) -> None:
    """Process batches until the coordinator ends the process. A batch that fails is answered with its error."""
    # A thread sends the results, so that the next batch need not wait for the coordinator to read them.
    sender = ThreadPoolExecutor(1)
    # A pipe that waits its turn for the interpreter keeps the coordinator waiting too.
    sys.setswitchinterval(0.0005)
    job, processor = parent.receive(), None
    # Records hold no cycles, and looking for some in their many small objects is slow.
    gc.set_threshold(200_000)
    while True:
        batch = parent.receive()
        try:
            processor = processor or BatchProcessor(job)
            sender.submit(parent.send, processor.process(batch))
        except (DalodError, ImportError) as error:
            sender.submit(parent.send, error)
        except Exception:
            sender.submit(parent.send, RuntimeError(f"A worker failed:\n{traceback.format_exc()}"))
