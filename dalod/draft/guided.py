"""Draft a mapping with a curator's answers, and describe the source's columns for the curator to check."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from dalod.authority.bundled import bundled_authority
from dalod.authority.index import AuthorityIndex
from dalod.core.errors import DalodError
from dalod.core.faults import Finding
from dalod.core.languages import Language
from dalod.core.messages import Text, gettext
from dalod.core.position import Position
from dalod.core.records import SourceRecord
from dalod.draft.bundled_fit import fitting_mapping
from dalod.draft.choices import propose_with_choices
from dalod.draft.column_kinds import kind_of
from dalod.draft.constants import add_constant, filled_by_columns
from dalod.draft.from_source import default_name
from dalod.draft.proposal import MappingDraft, Proposal
from dalod.draft.propose import propose
from dalod.draft.survey import survey
from dalod.draft.yaml_text import write_draft
from dalod.read.exchange.detect import detect_standard
from dalod.read.records import Records
from dalod.run.options import RunOptions, read_options

_SAMPLES = 3
_NO_RECORDS = gettext("No records with columns were found. Check the file, its sheet and its header row.")


class Answers(NamedTuple):
    """A curator's answers about a source, which override or add to dalod's guesses in a draft."""

    kinds: dict[str, str]
    """The chosen kind of each column, as a key of `KINDS`, by the column's name."""
    constants: dict[str, str]
    """The values that all records share, keyed by Dublin Core element or by `image_rights`."""
    ignored_marks: frozenset[str]
    """The names of the columns that seem to mark records as unpublished, but that must not withhold any."""


class SourceColumn(NamedTuple):
    """One column of a source, as the curator sees it."""

    name: str
    filled: int
    """The number of records that have a value in the column."""
    samples: list[str]
    kind: str
    """The column's kind in the draft, as a key of `KINDS`."""
    marks: list[str]
    """The column's values that mark a record as unpublished, if any."""
    marked: int
    """The number of records whose value in this column marks them as unpublished."""
    is_in_taiwan: bool
    """Whether the column has places, and most of its sampled values are entries of `taiwan-places`."""


@dataclass
class GuidedDraft:
    """A drafted mapping, with what a curator needs to check it."""

    name: str
    """The collection's name, made from the file's name."""
    fitting: str = ""
    """The name of the bundled mapping that fits the source, or ''."""
    yaml: str = ""
    """The drafted mapping as YAML.

    It is '' for a source in an exchange format, which only the bundled mapping named by `fitting` can read.
    """
    records: int = 0
    columns: list[SourceColumn] = field(default_factory=list)
    filled: dict[str, int] = field(default_factory=dict)
    """The number of records in which a column gives a value, for each key of `Answers.constants`.

    If several columns give one key, the fullest column is counted. A key that no column gives is left out.
    """
    sheets: list[str] = field(default_factory=list)
    """The names of the workbook's sheets that were read, and then of those that were skipped."""
    notes: list[Finding] = field(default_factory=list)
    """The notes and warnings from reading and from drafting."""
    refusal: Text | None = None
    """The reason why the curator's choices cannot be applied. The draft then has dalod's own guesses."""


def guided_draft(file: str, options: RunOptions, language: Language, answers: Answers) -> GuidedDraft:
    """Read `file`, and return its draft with the `answers` applied. Raise `DalodError` if it has no records."""
    result = GuidedDraft(default_name(file))
    reading = read_options(options, None, lambda at, fault: result.notes.append(Finding(fault, at)))
    if standard := detect_standard((file,), reading):
        return replace(result, fitting=standard)
    with Records((file,), replace(reading, known=frozenset())) as records:
        found = survey(_noting_sheets(records, result.sheets))
    if records.errors and not records.files_read:
        raise records.errors[0]
    if not found.records:
        raise DalodError(_NO_RECORDS, Position(file))
    try:
        draft = propose_with_choices(found, answers.kinds)
    except DalodError as error:
        draft, result.refusal = propose(found), error.text
    result.records, result.fitting = found.records, fitting_mapping(found)
    result.sheets += (note.position.sheet for note in result.notes if note.code == "sheet-skipped")
    result.notes += (Finding(warning, Position(file)) for warning in draft.warnings)
    result.columns = [_column(each, draft) for each in draft.fields]
    result.filled = filled_by_columns(draft)
    draft.withhold = {
        each: marks for each, marks in draft.withhold.items() if each.name not in answers.ignored_marks
    }
    for element, text in answers.constants.items():
        add_constant(draft, element, text, language)
    result.yaml = write_draft(draft, found, result.name, language)
    return result


def _noting_sheets(records: Iterable[SourceRecord], sheets: list[str]) -> Iterator[SourceRecord]:
    """Yield `records`, and add the name of each sheet that they come from to `sheets`."""
    for record in records:
        if record.sheet and record.sheet not in sheets:
            sheets.append(record.sheet)
        yield record


def _column(proposal: Proposal, draft: MappingDraft) -> SourceColumn:
    found, marks = proposal.found, draft.withhold.get(proposal, [])
    counts = found.counts or {}
    # A mark such as `0` counts as no value elsewhere, so the survey's samples lack it.
    samples, filled = (counts, sum(counts.values())) if marks else (found.samples, found.filled)
    marked = sum(counts.get(mark, 0) for mark in marks)
    kind = kind_of(proposal, draft)
    is_in_taiwan = kind == "place" and _are_mostly_in_taiwan(found.samples)
    return SourceColumn(
        proposal.name, filled, list(islice(samples, _SAMPLES)), kind, marks, marked, is_in_taiwan
    )


def _are_mostly_in_taiwan(texts: Iterable[str]) -> bool:
    """Return whether more than half of `texts` each name exactly one entry of `taiwan-places`."""
    places = bundled_authority("taiwan-places")
    matches = [len(ids) == 1 for ids in map(AuthorityIndex(places).lookup, texts)] if places else []
    return 2 * sum(matches) > len(matches)
