"""The worker process that brings a server's triple store up to date."""

import os
import sys

from dalod.core.errors import DalodError
from dalod.core.worker_process import Parent
from dalod.store.folder import StoreFolder


def main(parent: Parent) -> None:
    """Bring up to date the triple store of the store whose folder the parent sends.

    The worker sends the fraction that is done now and then. Its last message is a string: '' for success, or
    else the error's message.
    """
    _lower_priority()
    try:
        StoreFolder(parent.receive()).catch_up(lambda _, share: parent.send(share))
    except DalodError as error:
        parent.send(error.message("en"))
    else:
        parent.send("")


def _lower_priority() -> None:
    """Let the server's pages have the processor before this process does."""
    if sys.platform == "win32":
        import ctypes
        import subprocess

        this_process = ctypes.c_void_p(-1)
        ctypes.windll.kernel32.SetPriorityClass(this_process, subprocess.BELOW_NORMAL_PRIORITY_CLASS)
    else:
        os.nice(10)
