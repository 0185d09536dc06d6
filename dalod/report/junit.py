"""The report for a CI service's test tab: JUnit XML, with a test case for each record."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import groupby
from typing import TextIO

from dalod.core.faults import Finding
from dalod.core.languages import Language
from dalod.core.messages import gettext
from dalod.report.listed_findings import ReportOptions
from dalod.report.phrases import full_line, visible
from dalod.report.run_report import Outcome, Report

_REJECTED = gettext("The record was rejected.")
_WITHHELD = gettext("The record is valid, and is withheld from the public.")


def write(report: Report, out: TextIO, options: ReportOptions) -> None:
    """Write a report as JUnit XML, in which a rejected record is a failed test, and a withheld one is skipped."""
    language = options.language
    failing = [finding for finding in report.general if report.fails(finding)]
    counts = f'tests="{report.read + len(failing)}" failures="{report.rejected + len(failing)}" errors="0"'
    out.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<testsuites name="dalod" {counts} time="0">\n'
        f'  <testsuite name="{_xml(report.mapping or "dalod")}" {counts} skipped="{report.withheld}" time="0">\n'
    )
    for number, finding in enumerate(failing, 1):
        name = f"{finding.place} [{finding.code}] #{number}".lstrip()
        out.write(_case(finding.position.file, name, _failure([finding], language)))
    for name, outcome in _with_case_names(report.outcomes()):
        out.write(_case(outcome.position.file, name, _case_body(outcome, language)))
    if remarks := [finding for finding in report.general if not report.fails(finding)]:
        out.write(f"    <system-out>{_lines(remarks, language)}</system-out>\n")
    out.write("  </testsuite>\n</testsuites>\n")


def _with_case_names(outcomes: Iterable[Outcome]) -> Iterator[tuple[str, Outcome]]:
    """Yield a unique test case name and the outcome, for each record's outcome.

    GitLab drops a test case whose name is a duplicate, so records on the same line are numbered.
    """
    for position, neighbours in groupby(outcomes, key=lambda outcome: outcome.position):
        for number, outcome in enumerate(neighbours, 1):
            name = f"{position} ({outcome.record})" if outcome.record else str(position)
            yield (f"{name} #{number}" if number > 1 else name), outcome


def _case_body(outcome: Outcome, language: Language) -> str:
    body = f'      <skipped message="{_xml(_WITHHELD.say(language))}"/>\n' if outcome.withheld else ""
    remarks: Sequence[Finding] = outcome.findings
    if outcome.rejected:
        # A record rejected with no error was rejected for its warnings, by --strict.
        fatal = "error" if any(finding.severity == "error" for finding in remarks) else "warning"
        body = _failure([finding for finding in remarks if finding.severity == fatal], language)
        remarks = [finding for finding in remarks if finding.severity != fatal]
    if remarks:
        body += f"      <system-out>{_lines(remarks, language)}</system-out>\n"
    return body


def _failure(findings: Sequence[Finding], language: Language) -> str:
    message = findings[0].message(language) if findings else _REJECTED.say(language)
    code = findings[0].code if findings else "rejected"
    attributes = f'message="{_xml(message)}" type="{_xml(code)}"'
    return f"      <failure {attributes}>{_lines(findings, language)}</failure>\n"


def _case(file: str, name: str, body: str) -> str:
    """Return a JUnit `<testcase>` element around `body`, which is XML already."""
    file = _xml(file)
    origin = f'classname="{file}" file="{file}"' if file else 'classname="dalod"'
    start = f'    <testcase name="{_xml(name)}" {origin} time="0"'
    return f"{start}>\n{body}    </testcase>\n" if body else f"{start}/>\n"


def _lines(findings: Iterable[Finding], language: Language) -> str:
    """Return findings as XML-escaped text, one finding to a line."""
    return "\n".join(escape(full_line(finding, language), quote=False) for finding in findings)


def _xml(text: str) -> str:
    """Escape a text for an XML attribute, including its control characters."""
    return escape(visible(text))
