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
    """Run a command with UTF-8 streams, and turn whatever stops it into a message and an exit status.

    No failure exits with 1, since that status says that the other records were written.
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
        # The reader has had enough, as with `| head`.
        _drop_unwritten()
        context.exit(_BROKEN_PIPE)
    except OSError as error:
        _fail(context, _refused(error))
    except MemoryError:
        _fail(context, DalodError(_NO_MEMORY))
    except Exception as error:
        # Python's words on Windows, in any language, for a library whose own libraries are missing.
        if isinstance(error, ImportError) and "DLL load failed" in str(error):
            _fail(context, _no_runtime(error))
        sys.excepthook(*sys.exc_info())
        _fail(context, DalodError(_OUR_FAULT))


def _prepare_streams() -> None:
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode))  # noqa: PTH123, SIM115
    sys.stdout = _buffered(sys.stdout)
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(encoding="utf-8", errors="backslashreplace")


def _buffered(stream: TextIO) -> TextIO:
    """Return a stream with a buffer, even under PYTHONUNBUFFERED.

    Without a buffer, what does not fit on the disk would be lost without an error.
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
    chosen = language(context)
    label = click.style(gettext("Error: ").say(chosen), fg="red", bold=True)
    with suppress(OSError):
        click.echo(label + visible(error.message(chosen)), err=True, color=wants_colour(sys.stderr))
    _drop_unwritten()
    context.exit(_COULD_NOT_RUN)


def _refused(error: OSError) -> DalodError:
    reason = error.strerror or error
    message = gettext(
        "The system refused to read or write ({reason}). Check the path, your permissions and the free space."
    ).format(reason=reason)
    return DalodError(message, Position(str(error.filename)) if error.filename else None)


def _no_runtime(error: ImportError) -> DalodError:
    message = gettext(
        "A library that dalod needs cannot be loaded ({error}). Install the Microsoft Visual C++ "
        "Redistributable, the runtime that pyoxigraph needs, from {runtime_page} and run again."
    ).format(error=error, runtime_page=_RUNTIME_PAGE)
    return DalodError(message)


def _drop_unwritten() -> None:
    """Discard output that cannot be written.

    Python would try again at exit, complain, and change the exit status.
    """
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
