"""Keep what a run writes off what it reads."""

import os
from pathlib import Path

from dalod.bundled import bundled
from dalod.model import DalodError, Position, Text
from dalod.output.destinations import Destination
from dalod.output.failures import writing
from dalod.output.single_file import IN_USE
from dalod.output.staging import real_path
from dalod.run.options import StrPath
from dalod.run.run import Run


class Places:
    """`written` holds the real paths of the output and the report."""

    def __init__(self, run: Run, output: StrPath | None, report: StrPath | None) -> None:
        shapes = [name for name in run.report.shapes if name not in bundled("shapes")]
        inputs = [
            *run.report.sources,
            *shapes,
            *run.tables.values(),
            *([run.mapping.file] if run.mapping else []),
        ]
        self._used = {Path(os.path.realpath(name)): str(name) for name in inputs if os.path.lexists(name)}
        self.written: list[Path] = []
        for flag, target in (("-o", output), ("--report", report)):
            if target is not None:
                self._claim(flag, os.fspath(target))

    def check_spared(self, destination: Destination) -> None:
        """A folder's files get their names from the records, so a clash with one shows only at the end."""
        for path, name in self._used.items():
            if destination.replaces(path):
                raise DalodError(IN_USE, Position(name))

    def _claim(self, flag: str, name: str) -> None:
        # An empty name is most often a shell variable that was not set.
        if not name or "\0" in name:
            message = Text(
                f"{flag} has no usable name. Give it a path, or leave it out.",
                f"{flag} 沒有可用的名稱。請指定路徑，或拿掉此選項。",
            )
            raise DalodError(message)
        with writing(Path(name)):
            path = real_path(Path(name))
        # A device such as /dev/null can take both the output and the report.
        if path in self._used and not path.is_char_device():
            raise DalodError(IN_USE, Position(name))
        self._used[path] = name
        self.written.append(path)
