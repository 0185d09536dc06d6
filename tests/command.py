"""Run the command in a process of its own, as a user does.

Importing dalod takes longer than most of the tests' commands. So where it can, the process is forked from one
that has already imported it. A command with standard input, or with other settings for Python, starts afresh.
"""

import atexit
import multiprocessing
import os
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

_IMPORTED = ["pytest", "tests.command", "dalod.cli", "dalod.pipeline", "dalod.store_api", "dalod.draft.api"]


def _python_settings():
    return {
        name: text for name, text in os.environ.items() if name.startswith(("PYTHON", "LC_", "LANG", "TZ"))
    }


_USUAL_SETTINGS = _python_settings()


def run(arguments, stdin=None, cwd=None):
    """Return the command's exit status, standard output and standard error."""
    if stdin is not None or sys.platform != "linux" or _python_settings() != _USUAL_SETTINGS:
        command = [sys.executable, "-m", "dalod", *arguments]
        done = subprocess.run(command, input=stdin, capture_output=True, cwd=cwd)
        return done.returncode, done.stdout, done.stderr
    with tempfile.TemporaryDirectory() as folder:
        outputs = [Path(folder, "out"), Path(folder, "err")]
        process = _forks().Process(target=_main, args=(arguments, dict(os.environ), cwd, outputs))
        process.start()
        process.join()
        return process.exitcode, *(path.read_bytes() for path in outputs)


@cache
def _forks():
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(_IMPORTED)
    return context


def _main(arguments, environment, cwd, outputs):
    from dalod.cli import main

    os.environ.clear()
    os.environ.update(environment)
    tempfile.tempdir = None
    os.chdir(cwd or ".")
    for number, path in enumerate(outputs, 1):
        os.dup2(os.open(path, os.O_WRONLY | os.O_CREAT), number)
    sys.argv = ["dalod", *arguments]
    try:
        main(prog_name="dalod")
    finally:
        # multiprocessing would end the process without them.
        atexit._run_exitfuncs()
