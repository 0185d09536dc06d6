"""Remove the ids of chosen entries, as in `王明 [P3]`, from a field that stops linking to their authority.

Such an id would otherwise be published as part of the name, or be taken for an id of another authority.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from dalod.authority.index import BRACKETED_ID, AuthorityIndex
from dalod.core.messages import Text, gettext
from dalod.store import authorities
from dalod.store.portable_mapping import Portable
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.specification.value_migration import ValueStep, migrate_values


def id_removals(
    context: CollectionContext, portable: Portable, renames: Sequence[ValueStep]
) -> Iterator[tuple[ValueStep, Text]]:
    """Yield a migration step and its description for each field whose `NAME [ID]` values must lose their ids.

    That happens when the new mapping `portable` no longer links the field to the ids' authority. `renames`
    has the migration's earlier steps.
    """
    linking = [field for field in context.mapping.fields.values() if field.chosen_from]
    new_fields = portable.mapping().fields if linking else {}
    for field in linking:
        (name,) = migrate_values({field.name: ()}, renames)
        lost = {*field.chosen_from} - {*new_fields[name].chosen_from} if name in new_fields else set()
        if ids := _chosen_ids(context, field.name, lost):
            message = gettext(
                "{field}: names lose the ids of their chosen entries, such as [{id}]. Undo does not bring the "
                "ids back."
            )
            yield {"old": name, "new": name, "ids": ids}, message.format(field=name, id=ids[0])


def _chosen_ids(context: CollectionContext, field: str, authority_names: set[str]) -> list[str]:
    """Return the sorted entry ids that records have as `[ID]` in `field`, for the named authorities only."""
    indexes = [AuthorityIndex(authorities.get(context.view, name)) for name in authority_names]
    bracketed = {
        text.strip()
        for batch in (context.batches() if indexes else ())
        for record in batch
        for cell in record.values.get(field, ())
        for text in BRACKETED_ID.findall(cell[0])
    }
    return sorted(text for text in bracketed if any(index.entry(text) for index in indexes))
