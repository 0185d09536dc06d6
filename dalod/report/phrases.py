"""The phrases that the formats share, and the spelling of characters that cannot be shown."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from dalod.core.faults import Finding, Severity
from dalod.core.languages import Language
from dalod.core.messages import Text, gettext, legacy_pair

if TYPE_CHECKING:
    from dalod.report.run_report import Cause, Report

SEVERITIES: dict[Severity, Text] = {
    "error": gettext("error"),
    "warning": gettext("warning"),
    "info": gettext("note"),
}

UNSHOWABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
"""What breaks a line, drives a terminal, reverses the text after it, or has no place in XML or UTF-8."""


def visible(text: str) -> str:
    r"""A text on one line, with what cannot be shown spelled out.

    >>> print(visible("碁\n\x1b[2J\udcff"))
    碁\n\x1b[2J\udcff
    """
    return text if text.isprintable() else UNSHOWABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def full_line(finding: Finding, language: Language) -> str:
    """`str(finding)`, in either language and safe to show."""
    place, message = finding.place.strip(), finding.message(language)
    return visible(f"{place}: {message}" if place else message)


def counted(count: int, severity: Severity, digits: str = "d") -> Text:
    """A count of findings. `digits` is the number's format.

    >>> counted(2749, "info", digits=",").translations()
    {'en': '2,749 notes', 'zh': '2,749 個提示'}
    """
    number, name = format(count, digits), SEVERITIES[severity]
    return legacy_pair(f"{number} {name.en}{'' if count == 1 else 's'}", f"{number} 個{name.zh}")


def heading(cause: Cause, language: Language) -> str:
    """A cause in a few words, such as `2 errors in 題名 [required]`."""
    count = counted(cause.count, cause.severity)
    fields = {finding.field for finding in cause.examples}
    if len(fields) == 1 and (field := fields.pop()):
        count = gettext("{count} in {field}").format(count=count, field=field)
    return visible(f"{count.say(language)} [{cause.code}]")


def not_listed(count: int) -> Text:
    findings = "1 more finding is" if count == 1 else f"{count} more findings are"
    return legacy_pair(
        f"{findings} not listed. --show 0 or --report FILE lists them all.",
        f"另有 {count} 個問題未列出。加上 --show 0 或 --report FILE 即可列出全部。",
    )


def closing_count(report: Report, language: Language, *, converting: bool) -> str:
    """A run in one line, such as `3 read, 2 written, 1 rejected, 4 warnings`."""
    parts = [gettext("{read} read").format(read=report.read)]
    if converting:
        parts.append(gettext("{written} written").format(written=report.written))
    else:
        parts.append(gettext("{passed} passed").format(passed=report.passed))
    rejected = gettext("{rejected} rejected").format(rejected=report.rejected)
    if converting and (kept := report.written - report.passed) > 0:
        rejected = gettext("{rejected} ({kept} written anyway)").format(rejected=rejected, kept=kept)
    parts.append(rejected)
    # Without these, a run that failed could close on "0 rejected" and nothing more.
    if outside := sum(finding.severity == "error" for finding in report.general):
        errors = counted(outside, "error")
        parts.append(gettext("{errors} outside the records").format(errors=errors))
    if warnings := report.count("warning"):
        parts.append(counted(warnings, "warning"))
    return gettext(", ").say(language).join(part.say(language) for part in parts)
