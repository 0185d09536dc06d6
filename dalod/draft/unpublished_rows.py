"""Find the columns that mark rows as not for publication, such as `public` with the value `0`.

The columns' names and their values are data in mappings/columns/unpublished.toml.
"""

import tomllib
from functools import cache

from dalod.core.bundled import COLUMN_NAMES
from dalod.draft.column_lexicon import lexicon
from dalod.draft.proposal import MappingDraft
from dalod.draft.survey import FieldSurvey
from dalod.mapping.lift.strict_conditions import comparable
from dalod.read.tables.bilingual_headers import split_name


def propose_withholding(draft: MappingDraft) -> None:
    """Add to `draft.withhold` each field that marks records as unpublished, with its marking values."""
    for proposal in draft.fields:
        if "{" not in proposal.name and "}" not in proposal.name and (values := marks(proposal.found)):
            draft.withhold[proposal] = values


def marks(found: FieldSurvey) -> list[str]:
    """Return a field's values that mark a record as unpublished, such as `否` in a column named `公開`.

    Return [] if the field is not that kind of column. If no record is marked yet, return the opposite of the
    field's value: a column that has only `是` gives `否`, so that records marked later are withheld.
    """
    if not found.counts:
        return []
    marking, opposites = _word_lists()
    keys = (_key(name) for name in (found.name, *split_name(found.name)))
    words = next((marking[key] for key in keys if key in marking), set())
    if present := [text for text in found.counts if _key(text) in words or comparable(text) in words]:
        return present
    expected = (_in_case_of(text, opposites.get(comparable(text), "")) for text in found.counts)
    return [text for text in expected if text.casefold() in words]


def _in_case_of(model: str, word: str) -> str:
    """Return the lower-case `word` in the case of `model`: all capitals, a first capital, or unchanged."""
    return word.upper() if model.isupper() else word.capitalize() if model.istitle() else word


def _key(text: str) -> str:
    return "".join(lexicon().runs(text))


@cache
def _word_lists() -> tuple[dict[str, set[str]], dict[str, str]]:
    """Load unpublished.toml, and return two dicts.

    The first maps a normalised column name to the values that mark a record as unpublished in that column.
    The second maps each word for yes or no to its opposite.
    """
    listed = tomllib.loads((COLUMN_NAMES / "unpublished.toml").read_text("utf-8"))
    no, yes, unpublished = (
        {_key(word) or word.strip() for word in listed["values"][kind].split(",")}
        for kind in ("no", "yes", "unpublished")
    )
    words_of_kind = {"public": no | unpublished, "hidden": yes | unpublished, "status": unpublished}
    marking = {_key(name): words for kind, words in words_of_kind.items() for name in listed[kind].split(",")}
    opposites: dict[str, str] = listed["opposites"]
    return marking, opposites | {second: first for first, second in opposites.items()}
