"""The report for RDF tools: a W3C SHACL validation report, in Turtle."""

import re
from functools import cache
from itertools import chain
from typing import TextIO

from dalod.core.faults import Constraint, Finding
from dalod.core.languages import Language, language_tag, languages
from dalod.core.terms import PREFIXES, abbreviate, iri, literal
from dalod.report.listed_findings import ReportOptions
from dalod.report.phrases import UNSHOWABLE, visible, withheld_count
from dalod.report.run_report import Report

_SOURCE_CONSTRAINT = Constraint(iri("dalod:SourceConstraintComponent"), "", iri("sh:Violation"))
"""The constraint that is reported for an error that no shape found, such as an unreadable record."""


def write(report: Report, out: TextIO, options: ReportOptions) -> None:
    """Write a report as an `sh:ValidationReport`, with every error and every failed constraint."""
    results = (
        _result(finding)
        for finding in report.findings()
        if finding.fault.constraint or finding.severity == "error"
    )
    first = next(results, None)
    out.writelines(f"@prefix {prefix}: <{namespace}> .\n" for prefix, namespace in PREFIXES.items())
    out.write(f"\n[] a sh:ValidationReport ;\n    sh:conforms {'false' if first else 'true'}")
    if report.withheld:
        comment = withheld_count(report.withheld).say(options.language)
        out.write(f" ;\n    rdfs:comment {literal(comment, _suffix(options.language))}")
    if first:
        out.writelines(chain([first], results))
    out.write(" .\n")


def _result(finding: Finding) -> str:
    """Return the Turtle for one finding's `sh:result`, to append to the validation report's statements."""
    constraint = finding.fault.constraint or _SOURCE_CONSTRAINT
    place = str(finding.position)
    statements = {
        "sh:resultSeverity": _term(constraint.severity),
        "sh:focusNode": _term(constraint.focus or finding.item) or "[]",
        "sh:resultPath": constraint.path,
        "sh:value": _term(constraint.value),
        "sh:sourceShape": _term(constraint.shape) or "[]",
        "sh:sourceConstraintComponent": _term(constraint.component),
        "sh:resultMessage": _messages(finding),
        "dalod:position": place and literal(visible(place)),
    }
    body = "".join(f" ;\n        {predicate} {term}" for predicate, term in statements.items() if term)
    return f" ;\n    sh:result [\n        a sh:ValidationResult{body}\n    ]"


def _messages(finding: Finding) -> str:
    """Return a finding's message as Turtle literals, one for each language in which its wording differs."""
    texts = [text for text in (finding.fault.message, finding.fault.detail) if text]
    wordings: dict[tuple[str, ...], Language] = {}
    for language in languages():
        wordings.setdefault(tuple(text.say(language) for text in texts), language)
    if len(wordings) == 1:
        # A user's shape with one message: its language is not known here.
        return literal(visible(finding.message()))
    return ", ".join(literal(visible(finding.message(each)), _suffix(each)) for each in wordings.values())


@cache
def _suffix(language: Language) -> str:
    """Return the `@` language tag that ends a Turtle literal in `language`, without the region.

    >>> _suffix("zh")
    '@zh-Hant'
    """
    return "@" + re.sub("-[A-Z]{2}$", "", language_tag(language))


def _term(term: str) -> str:
    """Return an N-Triples term as Turtle, abbreviated and with control characters escaped. '' stays ''."""
    return term and UNSHOWABLE.sub(_escape, abbreviate(term))


def _escape(match: re.Match[str]) -> str:
    # RDF has no way to hold a lone surrogate.
    return "\\uFFFD" if "\ud800" <= match[0] <= "\udfff" else f"\\u{ord(match[0]):04X}"
