"""Load the authorities that a run links to, and count the values that link to nothing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import compress

from dalod.authority.bundled import bundled_authority
from dalod.authority.entries import Authority
from dalod.authority.load import load_authority
from dalod.core.faults import Fault
from dalod.core.messages import comma_separated, gettext, ngettext, sentences
from dalod.mapping.spec import Mapping
from dalod.read.source import ReadOptions
from dalod.run.job import BatchResult

_EXAMPLES = 3


def load_authorities(mapping: Mapping, files: dict[str, str], options: ReadOptions) -> dict[str, Authority]:
    """Return a mapping's authorities by name: each that has a file, and each bundled one that it uses.

    `files` has the file of each authority by name.
    """
    found = {
        name: load_authority(replace(spec, file=files.get(name, "")), options)
        for name, spec in mapping.authorities.items()
        if name in files or spec.review
    }
    used = (bundled_authority(field.authority) for field in mapping.authority_fields)
    return {authority.name: authority for authority in used if authority} | found


class UnlinkedCount:
    """A count, for each field, of a run's values that link to no entry of the field's authority."""

    def __init__(self, mapping: Mapping | None, authorities: dict[str, Authority]) -> None:
        self._fields = mapping.authority_fields if mapping else ()
        self._authorities = authorities
        self._unlinked: Counter[str] = Counter()
        self._ambiguous: Counter[str] = Counter()
        self._examples: dict[str, dict[str, None]] = {field.name: {} for field in self._fields}

    def observe(self, done: BatchResult) -> None:
        """Count the unlinked values of a finished batch. A withheld record's values are not counted."""
        records = zip(done.unlinked, done.rejected, done.withheld, strict=False)
        for values, rejected, withheld in compress(records, done.unlinked):
            for value in () if withheld else values:
                self._unlinked[value.field] += 1
                if value.ambiguous_ids:
                    self._ambiguous[value.field] += 1
                if len(examples := self._examples[value.field]) < _EXAMPLES and not (
                    value.is_private or rejected
                ):
                    examples[value.text[:40]] = None

    def notes(self) -> Iterator[Fault]:
        """Yield a note with the number of unlinked values for each field that has any.

        If the field's authority has no file, yield a warning about that instead.
        """
        for field in self._fields:
            if not (count := self._unlinked[field.name]):
                continue
            label, name = field.source_label, field.authority
            if name not in self._authorities:
                message = gettext(
                    "The authority {name} has no file, so {field} links to nothing. Give it `file` in the "
                    "mapping, or add --table {name}=FILE."
                ).or_in_browser(
                    gettext(
                        "The authority {name} has no entries, so {field} links to nothing. Add them under Authorities."
                    )
                )
                yield Fault("warning", "no-authority", message.format(name=name, field=label), label)
                continue
            counted = ngettext(
                "{count:,} value of {field} links to no entry of {authority}.",
                "{count:,} values of {field} link to no entry of {authority}.",
                count,
                field=label,
                authority=name,
            )
            shared = ngettext(
                "{count:,} is a name that several entries share.",
                "{count:,} are names that several entries share.",
                self._ambiguous[field.name],
            )
            remedy = gettext("`dalod link` lists such values, with candidates.").or_in_browser(
                gettext("Review such values under Authorities.")
            )
            examples = self._examples[field.name]
            detail = (
                gettext("For example: {values}").format(values=comma_separated(examples))
                if examples
                else None
            )
            message = sentences(counted, shared if self._ambiguous[field.name] else None, remedy)
            yield Fault("info", "not-linked", message, label, "", detail)
