"""The phrases that the report formats share, and the escaping of characters that cannot be shown."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from dalod.core.faults import Finding, Severity
from dalod.core.languages import Language
from dalod.core.messages import Text, gettext, ngettext, pgettext

if TYPE_CHECKING:
    from dalod.report.run_report import Cause, Report

SEVERITIES: tuple[Severity, ...] = ("error", "warning", "info")

UNSHOWABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
"""A pattern for the characters that a report must escape.

They break a line, control a terminal, change the direction of text, or are invalid in XML or UTF-8.
"""


def visible(text: str) -> str:
    r"""Return a text on one line, with each character that cannot be shown written as an escape.

    >>> print(visible("碁\n\x1b[2J\udcff"))
    碁\n\x1b[2J\udcff
    """
    return text if text.isprintable() else UNSHOWABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def full_line(finding: Finding, language: Language) -> str:
    """Return a finding's location and message as one line, with control characters escaped."""
    place, message = finding.place.strip(), finding.message(language)
    return visible(f"{place}: {message}" if place else message)


def counted(count: int, severity: Severity, digits: str = "d") -> Text:
    """Return a count of findings in words, such as `2 errors`. `digits` is the number's format spec.

    >>> counted(2749, "info", digits=",").say("en")
    '2,749 notes'
    """
    number = format(count, digits)
    if severity == "error":
        return ngettext("{number} error", "{number} errors", count, number=number)
    if severity == "warning":
        return ngettext("{number} warning", "{number} warnings", count, number=number)
    return ngettext("{number} note", "{number} notes", count, number=number)


def heading(cause: Cause, language: Language) -> str:
    """Return a short heading for a cause, such as `2 errors in 題名 [required]`."""
    count = counted(cause.count, cause.severity)
    fields = {finding.field for finding in cause.examples}
    if len(fields) == 1 and (field := fields.pop()):
        # Translators: {findings} is a count such as "2 errors".
        count = gettext("{findings} in {field}").format(findings=count, field=field)
    return visible(f"{count.say(language)} [{cause.code}]")


def not_listed(count: int) -> Text:
    """Return the message that `count` more findings are not listed, with advice on how to see them."""
    return ngettext(
        "{count} more finding is not listed. --show 0 or --report FILE lists them all.",
        "{count} more findings are not listed. --show 0 or --report FILE lists them all.",
        count,
    )


def withheld_count(count: int) -> Text:
    """Return the sentence that says how many of a run's records are withheld."""
    return ngettext(
        "{count:,} record is withheld from the public.",
        "{count:,} records are withheld from the public.",
        count,
    )


def closing_count(report: Report, language: Language, *, converting: bool) -> str:
    """Sum up a run in one line, such as `3 read, 2 written, 1 rejected, 4 warnings`."""
    parts = [pgettext("closing count", "{count} read").format(count=report.read)]
    if converting:
        parts.append(pgettext("closing count", "{count} written").format(count=report.written))
    elif report.withheld:
        passed = pgettext("closing count", "{count} passed ({withheld} withheld)")
        parts.append(passed.format(count=report.passed, withheld=report.withheld))
    else:
        parts.append(pgettext("closing count", "{count} passed").format(count=report.passed))
    if converting and (kept := report.written + report.withheld - report.passed) > 0:
        rejected = pgettext("closing count", "{count} rejected ({kept} written anyway)")
        parts.append(rejected.format(count=report.rejected, kept=kept))
    else:
        parts.append(pgettext("closing count", "{count} rejected").format(count=report.rejected))
    if converting and report.withheld:
        parts.append(pgettext("closing count", "{count} withheld").format(count=report.withheld))
    # Without these, a run that failed could close on "0 rejected" and nothing more.
    if outside := sum(finding.severity == "error" for finding in report.general):
        parts.append(
            ngettext("{count} error outside the records", "{count} errors outside the records", outside)
        )
    if warnings := report.count("warning"):
        parts.append(counted(warnings, "warning"))
    return pgettext("closing count", ", ").join(parts).say(language)
