"""Keep a user's pending changes to a specification as JSON-like data, until that user applies them.

The changes are replayed on the current specification, so that somebody else's later change is not lost.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from dalod.store import proposals
from dalod.store.folder import StoreFolder
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.specification import (
    code_edits,
    field_edits,
    guard_edits,
    licence_edits,
    option_edits,
    reading_edits,
)
from dalod.workbench.specification.revision import Revision

Change = dict[str, Any]
"""One edit to a specification. `do` names a function in `_EDITS`, and the other entries are its arguments."""

# Stores keep these keys, and the functions' parameter names, in their pending changes. Change neither.
_EDITS: dict[str, Callable[..., None]] = {
    "add": field_edits.add,
    "rename": field_edits.rename,
    "move": field_edits.move,
    "remove": field_edits.remove,
    "set_options": option_edits.set_options,
    "set_rules": option_edits.set_rules,
    "set_collection": option_edits.set_collection,
    "set_reading": reading_edits.set_reading,
    "set_record_type": reading_edits.set_record_type,
    "set_licence": licence_edits.set_licence,
    "add_list": code_edits.add_list,
    "set_open": code_edits.set_open,
    "add_term": code_edits.add_term,
    "rename_term": code_edits.rename_term,
    "place_term": code_edits.place_term,
    "move_term": code_edits.move_term,
    "remove_term": code_edits.remove_term,
    "add_withholding": guard_edits.add_withholding,
    "remove_withholding": guard_edits.remove_withholding,
}


def replay(context: CollectionContext, changes: Sequence[Change]) -> Revision:
    """Apply `changes` to a working copy of the collection's current specification, and return the copy.

    Raise `EditRefused` if a change cannot be made.
    """
    revision = Revision(context)
    for change in changes:
        _EDITS[change["do"]](revision, **{key: value for key, value in change.items() if key != "do"})
    revision.mapping()
    return revision


def load_steps(store: StoreFolder, user: str, context: CollectionContext) -> list[list[Change]]:
    """Return a user's pending changes to a collection's specification, as one list per submitted form."""
    return proposals.load(store, user, context.collection)


def save_steps(store: StoreFolder, user: str, context: CollectionContext, steps: list[list[Change]]) -> None:
    """Replace a user's pending changes to a collection's specification with `steps`.

    Each step is the list of changes from one submitted form.
    """
    proposals.save(store, user, context.collection, steps)
