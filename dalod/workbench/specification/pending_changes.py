"""Changes to a specification as plain data, which wait until their author applies them.

They are played again on the specification as it is then, so another's change meanwhile is not lost.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from dalod.store import proposals
from dalod.store.folder import StoreFolder
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.specification import code_edits, field_edits, option_edits
from dalod.workbench.specification.revision import Revision

Change = dict[str, Any]
"""`do` names an edit, and the rest are its arguments."""

_EDITS: dict[str, Callable[..., None]] = {
    edit.__name__: edit
    for edit in (
        *(field_edits.add, field_edits.rename, field_edits.move, field_edits.remove),
        *(option_edits.set_options, option_edits.set_rules, option_edits.set_collection),
        *(code_edits.add_list, code_edits.set_open, code_edits.add_term, code_edits.rename_term),
        *(code_edits.place_term, code_edits.move_term, code_edits.remove_term),
    )
}


def played(desk: CollectionContext, changes: Sequence[Change]) -> Revision:
    """Raises `Refused`."""
    revision = Revision(desk)
    for change in changes:
        _EDITS[change["do"]](revision, **{key: value for key, value in change.items() if key != "do"})
    revision.mapping()
    return revision


def waiting(store: StoreFolder, user: str, desk: CollectionContext) -> list[list[Change]]:
    """Each step is what one form asked for."""
    return proposals.load(store, user, desk.collection)


def keep(store: StoreFolder, user: str, desk: CollectionContext, steps: list[list[Change]]) -> None:
    proposals.save(store, user, desk.collection, steps)
