"""Stop a run from overwriting a file that it reads."""

import os
from collections.abc import Iterable
from pathlib import Path

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.output.destinations import Destination
from dalod.output.single_file import IN_USE
from dalod.output.staged_files import real_path
from dalod.output.write_errors import writing
from dalod.run.options import StrPath


class OverwriteGuard:
    """A check that a run's output and report overwrite neither an input file nor each other.

    `written` holds the real paths of the output and the report.
    """

    def __init__(self, inputs: Iterable[str], output: StrPath | None, report: StrPath | None) -> None:
        self._used = {Path(os.path.realpath(name)): str(name) for name in inputs if os.path.lexists(name)}
        self.written: list[Path] = []
        for flag, target in (("-o", output), ("--report", report)):
            if target is not None:
                self._claim(flag, os.fspath(target))

    def check_added_files(self, destination: Destination) -> None:
        """Raise `DalodError` if a new file in the output folder would replace an input or the report.

        The new files are named after the records, so a clash can be found only at the end of the run.
        """
        for path, name in self._used.items():
            if destination.replaces(path):
                raise DalodError(IN_USE, Position(name))

    def _claim(self, flag: str, name: str) -> None:
        """Reserve the path `name` for the option `flag`. Raise `DalodError` if it is unusable or in use."""
        # An empty name is most often a shell variable that was not set.
        if not name or "\0" in name:
            message = gettext("{flag} has no usable name. Give it a path, or leave it out.").format(flag=flag)
            raise DalodError(message)
        with writing(Path(name)):
            path = real_path(Path(name))
        # A device such as /dev/null can take both the output and the report.
        if path in self._used and not path.is_char_device():
            raise DalodError(IN_USE, Position(name))
        self._used[path] = name
        self.written.append(path)
