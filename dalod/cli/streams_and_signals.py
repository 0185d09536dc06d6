"""Set up a command's streams and signals, and turn its failures into messages and exit statuses."""

import io
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import NoReturn, TextIO

import click

from dalod.cli.terminal import language, wants_colour
from dalod.cli.usage_errors import usage_message
from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.report.phrases import visible

_COULD_NOT_RUN = 2
_BROKEN_PIPE = 141
_RUNTIME_PAGE = "https://learn.microsoft.com/cpp/windows/latest-supported-vc-redist"
_NO_MEMORY = gettext("Memory ran out. Run again with fewer --jobs, or split the source.")
_OUR_FAULT = gettext("This is a fault in dalod. Please report it, with the lines above.")


@contextmanager
def as_a_process(context: click.Context) -> Iterator[None]:
    """Run the `with` block with UTF-8 streams, and turn any exception into an error message and exit status.

    A failure never exits with 1, because status 1 means that some records were rejected and the rest were
    written.
    """
    _prepare_streams()
    try:
        with _signals_as_exceptions():
            try:
                yield
            except click.exceptions.Exit:
                sys.stdout.flush()
                raise
            sys.stdout.flush()
    except click.UsageError as error:
        # A group without a command shows its help this way.
        if language(context) == "en" or isinstance(error, click.exceptions.NoArgsIsHelpError):
            raise
        _fail(context, DalodError(usage_message(error)))
    except (click.ClickException, click.Abort, click.exceptions.Exit):
        raise
    except DalodError as error:
        _fail(context, error)
    except KeyboardInterrupt:
        click.echo("\n" + gettext("Interrupted.").say(language(context)), err=True)
        context.exit(128 + signal.SIGINT)
    except BrokenPipeError:
        # The reader closed the pipe, as with `| head`.
        _drop_unwritten()
        context.exit(_BROKEN_PIPE)
    except OSError as error:
        _fail(context, _refused(error))
    except MemoryError:
        _fail(context, DalodError(_NO_MEMORY))
    except Exception as error:
        # On Windows, in any locale, Python gives this text when a DLL that a module needs is missing.
        if isinstance(error, ImportError) and "DLL load failed" in str(error):
            _fail(context, _no_runtime(error))
        sys.excepthook(*sys.exc_info())
        _fail(context, DalodError(_OUR_FAULT))


def _prepare_streams() -> None:
    """Make standard output and error UTF-8, buffer standard output, and open any missing standard stream."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode))  # noqa: PTH123, SIM115
    sys.stdout = _buffered(sys.stdout)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(encoding="utf-8", errors="backslashreplace")


def _buffered(stream: TextIO) -> TextIO:
    """Return `stream`, or a buffered replacement if it has no buffer, as under PYTHONUNBUFFERED.

    Without a buffer, output that does not fit on the disk would be lost without an error.
    """
    if not isinstance(getattr(stream, "buffer", None), io.FileIO):
        return stream
    return open(stream.fileno(), "w", encoding="utf-8", closefd=False)


@contextmanager
def _signals_as_exceptions() -> Iterator[None]:
    """Turn SIGTERM and SIGHUP into `SystemExit`, so that a termination cleans up like any other failure.

    A signal that `nohup` ignores stays ignored.
    """
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            for number in (getattr(signal, name, None) for name in ("SIGTERM", "SIGHUP")):
                if number and signal.getsignal(number) == signal.SIG_DFL:
                    signal.signal(number, lambda number, _: sys.exit(128 + number))
                    stack.callback(signal.signal, number, signal.SIG_DFL)
        yield


def _fail(context: click.Context, error: DalodError) -> NoReturn:
    """Print an error on standard error in the user's language, and exit with status 2."""
    chosen = language(context)
    label = click.style(gettext("Error: ").say(chosen), fg="red", bold=True)
    with suppress(OSError):
        click.echo(label + visible(error.message(chosen)), err=True, color=wants_colour(sys.stderr))
    _drop_unwritten()
    context.exit(_COULD_NOT_RUN)


def _refused(error: OSError) -> DalodError:
    """Return the `DalodError` that reports a failed read or write to the user."""
    reason = error.strerror or error
    message = gettext(
        "The system refused to read or write ({reason}). Check the path, your permissions and the free space."
    ).format(reason=reason)
    return DalodError(message, Position(str(error.filename)) if error.filename else None)


def _no_runtime(error: ImportError) -> DalodError:
    """Return the `DalodError` that asks a Windows user to install the missing Visual C++ runtime."""
    message = gettext(
        "A library that dalod needs cannot be loaded ({error}). Install the Microsoft Visual C++ "
        "Redistributable, the runtime that pyoxigraph needs, from {runtime_page} and run again."
    ).format(error=error, runtime_page=_RUNTIME_PAGE)
    return DalodError(message)


def _drop_unwritten() -> None:
    """Flush standard output and standard error, and discard any buffered output that cannot be written.

    Otherwise Python would try the write again at exit, print an error, and change the exit status.
    """
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
