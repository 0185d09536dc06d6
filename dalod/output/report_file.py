"""Save a run's report in the file that `--report` names."""

import io
import os
from pathlib import Path

from dalod.core.errors import DalodError
from dalod.core.languages import Language
from dalod.core.messages import gettext
from dalod.core.position import Position
from dalod.output.staged_files import StagedFile
from dalod.output.write_errors import writing
from dalod.report import format_for, write_report
from dalod.report.run_report import Report
from dalod.run.options import StrPath

_SHOWN_IN_HTML = 50
_NOT_A_FILE = gettext("--report needs a file's name, such as report.html.")


class ReportFile:
    """The file that `--report` names. Without a path, every method does nothing.

    A draft of the file is opened before the run, so that a bad path is reported before any work is done.
    """

    def __init__(self, path: StrPath | None) -> None:
        self._path = Path(path) if path else None
        with writing(self._path):
            name = os.fspath(path or "")
            if self._path and (name == "-" or name.endswith(("/", os.sep)) or self._path.is_dir()):
                raise DalodError(_NOT_A_FILE, Position(name))
            self._file = StagedFile(self._path) if self._path else None

    def write(self, report: Report, language: Language) -> None:
        """Write the report to the draft, in the format that the file's ending asks for."""
        if self._file and self._path:
            format = format_for(self._path)
            stream = self._file.stream
            with writing(self._path), io.TextIOWrapper(stream, "utf-8", "backslashreplace", "\n") as text:
                write_report(report, format, text, language, shown=_SHOWN_IN_HTML if format == "html" else 0)

    def commit(self) -> None:
        """Move the draft of the report to the path that `--report` names."""
        if self._file:
            with writing(self._path):
                self._file.commit()

    def close(self) -> None:
        """Delete the draft, unless it was committed."""
        if self._file:
            self._file.discard()
