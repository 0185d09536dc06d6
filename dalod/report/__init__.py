"""Write a run's report in the formats that people and CI services read. Each format has its own module."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, TextIO

from dalod.core.errors import DalodError
from dalod.core.languages import Language
from dalod.core.messages import comma_separated, gettext
from dalod.report.listed_findings import ReportOptions
from dalod.report.phrases import closing_count

if TYPE_CHECKING:
    from pathlib import Path

    from dalod.report.run_report import Report

__all__ = ["REPORT_FORMATS", "closing_count", "format_for", "write_report"]

REPORT_FORMATS = ("text", "json", "junit", "github", "shacl", "html")
_FORMAT_BY_ENDING = {".json": "json", ".xml": "junit", ".ttl": "shacl", ".html": "html", ".htm": "html"}


def format_for(path: Path) -> str:
    """Return the report format for a file's extension, such as `junit` for `.xml`, or `text` by default."""
    return _FORMAT_BY_ENDING.get(path.suffix.lower(), "text")


def write_report(
    report: Report,
    format: str,
    out: TextIO,
    language: Language = "en",
    *,
    shown: int = 10,
    colour: bool = False,
) -> None:
    """Write a run's report in `format` to `out`, a stream that encodes as UTF-8.

    `shown` is how many findings to list for each cause of errors, and 0 lists every finding. The formats
    `json`, `junit` and `shacl` ignore `shown` and are never shortened. `colour` affects only `text`.
    """
    if format not in REPORT_FORMATS:
        raise DalodError(
            gettext("There is no report format {format}. Choose one of {choices}.").format(
                format=format, choices=comma_separated(REPORT_FORMATS)
            )
        )
    import_module(f"{__name__}.{format}").write(report, out, ReportOptions(language, shown, colour))
