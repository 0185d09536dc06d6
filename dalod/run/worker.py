"""A worker process: takes a job and then batches on standard input, and answers on standard output."""

import gc
import os
import sys
import traceback
from collections.abc import Callable
from queue import SimpleQueue
from threading import Thread
from typing import Any

from dalod.core.errors import DalodError
from dalod.run.channel import receive, send
from dalod.run.job import BatchProcessor


def main() -> None:
    # Whatever a library prints must not get into the answers.
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    inbox: SimpleQueue[Any] = SimpleQueue()
    outbox: SimpleQueue[object] = SimpleQueue()
    # With both pipes served by threads, neither end can block the other, and the worker never waits.
    _until_closed(lambda: inbox.put(receive(sys.stdin.buffer)))
    _until_closed(lambda: send(answers, outbox.get()))
    # A pipe that waits its turn for the interpreter keeps the coordinator waiting too.
    sys.setswitchinterval(0.0005)
    job = inbox.get()
    processor = None
    # Records hold no cycles, and looking for some in their many small objects is slow.
    gc.set_threshold(200_000)
    while True:
        batch = inbox.get()
        try:
            processor = processor or BatchProcessor(job)
            outbox.put(processor.process(batch))
        except (DalodError, ImportError) as error:
            outbox.put(error)
        except Exception:
            outbox.put(RuntimeError(f"A worker failed:\n{traceback.format_exc()}"))


def _until_closed(step: Callable[[], None]) -> None:
    """The coordinator's end, however it comes, is the worker's too."""

    def repeat() -> None:
        try:
            while True:
                step()
        finally:
            os._exit(0)

    Thread(target=repeat, daemon=True).start()


if __name__ == "__main__":
    main()
