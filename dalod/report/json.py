"""The report for programs: one JSON object, with each finding on a line of its own."""

import json
import re
from collections.abc import Iterable
from typing import TextIO

from dalod.core.dublin_core import ELEMENTS, REQUIRED
from dalod.core.faults import Finding
from dalod.core.languages import Language
from dalod.core.terms import text_of
from dalod.report.listed_findings import ReportOptions, cause_finder
from dalod.report.phrases import SEVERITIES, UNSHOWABLE
from dalod.report.run_report import Cause, Report

_encode = json.JSONEncoder(ensure_ascii=False).encode


def write(report: Report, out: TextIO, options: ReportOptions) -> None:
    """Write a report as JSON, with its counts, its causes and every finding."""
    language = options.language
    summary = {
        "ok": report.ok,
        "read": report.read,
        "passed": report.passed,
        "written": report.written,
        "rejected": report.rejected,
        "withheld": report.withheld,
        "counts": {severity: report.count(severity) for severity in SEVERITIES},
        "strict": report.strict,
        "language": language,
        "sources": report.sources,
        "mapping": report.mapping,
        "shapes": report.shapes,
    }
    out.write("{\n")
    out.writelines(f'  "{key}": {_json(value)},\n' for key, value in summary.items())
    out.write('  "completeness": {')
    _write_members(out, (f'"{name}": {_json(_completeness(report, name))}' for name in ELEMENTS))
    causes = report.causes()
    out.write('},\n  "causes": [')
    _write_members(out, (_json(_cause(cause, language)) for cause in causes))
    find = cause_finder(causes)
    out.write('],\n  "findings": [')
    _write_members(out, (_json(_finding(finding, find(finding), language)) for finding in report.findings()))
    out.write("]\n}\n")


def _completeness(report: Report, element: str) -> dict[str, object]:
    filled = report.filled[element]
    return {"filled": filled, "share": filled / (report.read or 1), "required": element in REQUIRED}


def _cause(cause: Cause, language: Language) -> dict[str, object]:
    return {
        "severity": cause.severity,
        "code": cause.code,
        "count": cause.count,
        "message": cause.message.say(language),
        "messages": cause.message.translations(),
    }


def _finding(finding: Finding, cause: int, language: Language) -> dict[str, object]:
    fault, position = finding.fault, finding.position
    return {
        "severity": fault.severity,
        "code": fault.code,
        "file": position.file,
        "sheet": position.sheet,
        "line": position.line,
        "field": fault.field,
        "record": finding.record,
        "item": finding.item and text_of(finding.item),
        "value": fault.value,
        "message": finding.message(language),
        "detail": fault.detail.translations() if fault.detail else None,
        "cause": cause,
    }


def _write_members(out: TextIO, members: Iterable[str]) -> None:
    separator = ""
    for member in members:
        out.write(f"{separator}\n    {member}")
        separator = ","
    if separator:
        out.write("\n  ")


def _json(value: object) -> str:
    text = _encode(value)
    return text if text.isprintable() else UNSHOWABLE.sub(_escape, text)


def _escape(match: re.Match[str]) -> str:
    escape = f"\\u{ord(match[0]):04x}"
    # Strict parsers refuse a lone surrogate even as an escape, so it is spelled out as text.
    return "\\" + escape if "\ud800" <= match[0] <= "\udfff" else escape
