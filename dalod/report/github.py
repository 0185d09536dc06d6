"""The report for GitHub Actions: workflow commands that annotate the user's files."""

from itertools import islice
from typing import TextIO

from dalod.core.faults import Finding
from dalod.report.listed_findings import ReportOptions, findings_by_cause, places_to_list
from dalod.report.phrases import SEVERITIES, full_line, heading, not_listed, visible, withheld_count
from dalod.report.run_report import Cause, Report

_COMMANDS = {"error": "error", "warning": "warning", "info": "notice"}


def write(report: Report, out: TextIO, options: ReportOptions) -> None:
    """Write a report as GitHub Actions commands, with an annotation for each listed finding."""
    language = options.language
    titles = {id(cause): _property(heading(cause, language)) for cause in report.causes()}

    def annotation(cause: Cause, finding: Finding) -> str:
        file, line, _ = finding.position
        place = f"file={_property(file)}," if file else ""
        if file and line:
            place += f"line={line},"
        # The message repeats the place, because the log shows nothing but the message.
        message = _data(full_line(finding, language))
        return f"::{_COMMANDS[cause.severity]} {place}title={titles[id(cause)]}::{message}\n"

    with findings_by_cause(
        report, lambda cause: places_to_list(report, cause, options.shown), annotation
    ) as groups:
        for severity in SEVERITIES:
            listings = [group.rows for group in groups if group.cause.severity == severity]
            # GitHub shows only ten errors and ten warnings, so each cause has its turn before any repeats.
            for annotations in listings:
                out.writelines(islice(annotations, 1))
            for annotations in listings:
                out.writelines(annotations)
        if omitted := sum(group.omitted for group in groups):
            out.write(f"::notice title=dalod::{not_listed(omitted).say(language)}\n")
    if report.withheld:
        out.write(f"::notice title=dalod::{withheld_count(report.withheld).say(language)}\n")


def _data(text: str) -> str:
    """Escape a text for use as the message of a GitHub Actions workflow command."""
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A")


def _property(text: str) -> str:
    """Escape a text for use as a property, such as `title`, of a GitHub Actions workflow command."""
    return _data(visible(text)).replace(":", "%3A").replace(",", "%2C")
