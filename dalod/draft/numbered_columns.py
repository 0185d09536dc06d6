"""Find repeated and numbered columns, such as `subject_1` and `subject_2`, that should fill one field."""

from collections.abc import Callable

from dalod.core.field_names import fold
from dalod.core.messages import comma_separated, gettext
from dalod.draft.proposal import Proposal
from dalod.draft.survey import FieldSurvey
from dalod.mapping.gather import stem_of

_MAY_REPEAT = (
    *("creator", "contributor", "publisher", "subject", "type", "material", "technique", "place", "period"),
    *("culture", "description", "inscription", "language", "relation", "source", "other_title", "other_id"),
)


def gather_columns(fields: list[Proposal], judge: Callable[[FieldSurvey], Proposal]) -> list[Proposal]:
    """Return `fields` with each set of numbered columns replaced by one field that has `gather: true`.

    `judge` gives the proposal for such a new field. A set with a column that may be private is not gathered.
    """
    sets: dict[str, list[Proposal]] = {}
    for proposal in fields:
        sets.setdefault(fold(_stem(proposal.name)), []).append(proposal)
    replaced: dict[Proposal, Proposal | None] = {}
    for columns in sets.values():
        if len(columns) < 2 or any(each.sensitive or each.remarks for each in columns):
            continue
        gathered = judge(_merged(columns))
        if gathered.meaning.role in _MAY_REPEAT and not gathered.meaning.part:
            gathered.options["gather"] = "true"
            names = comma_separated(each.name for each in columns)
            gathered.remarks.append(gettext("from the columns {names}").format(names=names))
            replaced |= dict.fromkeys(columns) | {columns[0]: gathered}
    return [kept for each in fields if (kept := replaced.get(each, each))]


def _stem(name: str) -> str:
    return found[0] if (found := stem_of(name)) else name


def _merged(columns: list[Proposal]) -> FieldSurvey:
    """Return one survey for all the numbered `columns`, under their name without its number."""
    surveys = [each.found for each in columns]
    merged = FieldSurvey(_stem(surveys[0].name), max(each.filled for each in surveys), True, keys=None)
    for each in surveys:
        merged.samples |= each.samples
        merged.placeholders |= each.placeholders
        merged.rows = each.rows | merged.rows
    return merged
