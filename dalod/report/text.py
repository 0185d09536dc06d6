"""The plain text report, for a terminal or a log.

Findings are grouped by cause, and each has a location that an editor can open.
"""

import re
from typing import TextIO

from dalod.core.faults import Finding
from dalod.core.messages import gettext, sentences
from dalod.report.listed_findings import ReportOptions, findings_by_cause, places_to_list, rejects
from dalod.report.phrases import counted, full_line, heading, not_listed, visible, withheld_count
from dalod.report.run_report import Cause, Report

_STYLES = {"error": "1;31", "warning": "1;33", "info": "1;36", "aside": "2"}
# CI runners obey a log line that opens with `::`, or that holds `##[` or `##vso[` anywhere.
_RUNNER_COMMAND = re.compile(r"^(\s*):(?=:)|(##(?:vso)?)\[", re.IGNORECASE)


def write(report: Report, out: TextIO, options: ReportOptions) -> None:
    """Write a report as plain text, with the findings grouped by cause."""
    language = options.language

    def styled(text: str, style: str) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if options.colour else text

    def title(cause: Cause) -> str:
        if rejects(report, cause):
            return styled(_escape_ci_commands(heading(cause, language)), cause.severity)
        count = counted(cause.count, cause.severity)
        # Translators: {findings} is a count such as "2 warnings", and their message follows.
        label = gettext("{findings}:").format(findings=count).say(language)
        whole = sentences(label, _escape_ci_commands(visible(cause.message.say(language)))).say(language)
        return styled(label, cause.severity) + whole.removeprefix(label)

    def line(cause: Cause, finding: Finding) -> str:
        if rejects(report, cause):
            return _escape_ci_commands(full_line(finding, language)) + "\n"
        in_title = finding.fault.message == cause.message
        said = finding.particulars(language) if in_title else finding.message(language)
        text = ": ".join(filter(None, (finding.place.strip(), said)))
        return f"  {_escape_ci_commands(visible(text))}\n" if text else ""

    with findings_by_cause(
        report, lambda cause: places_to_list(report, cause, options.shown), line
    ) as groups:
        for number, (cause, lines, omitted) in enumerate(groups):
            if number and rejects(report, groups[number - 1].cause):
                out.write("\n")
            out.write(title(cause) + "\n")
            out.writelines(lines)
            if omitted:
                more = gettext("… and {omitted} more").format(omitted=omitted).say(language)
                out.write(f"  {styled(more, 'aside')}\n")
        if omitted := sum(group.omitted for group in groups):
            out.write(styled(not_listed(omitted).say(language), "aside") + "\n")
    if report.withheld:
        out.write(withheld_count(report.withheld).say(language) + "\n")


def _escape_ci_commands(line: str) -> str:
    """Escape any `::` or `##[` in a log line that a CI runner would read as the start of a command."""
    if "::" not in line and "##" not in line:
        return line
    return _RUNNER_COMMAND.sub(lambda match: rf"{match[2]}\x5b" if match[2] else rf"{match[1]}\x3a", line)
