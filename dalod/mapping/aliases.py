"""Resolve field aliases, which are other names that a source may use for a mapping's fields."""

from collections.abc import Iterable

from dalod.core.field_names import fold
from dalod.core.memo import Memo
from dalod.core.records import SourceRecord
from dalod.mapping.gather import with_gathered_columns
from dalod.mapping.repeated_values import without_repeated_values
from dalod.mapping.spec import Mapping


def renames(old: Mapping, new: Mapping) -> dict[str, str]:
    """Return `{old name: new name}` for each field that was renamed between mappings `old` and `new`.

    A rename is recognised by the fields' aliases.
    """
    had, has = ({fold(name): name for name in each.source_fields} for each in (old, new))
    added = {key: name for key, name in has.items() if key not in had} | new.aliases
    return {
        name: added[spelling]
        for key, name in had.items()
        for spelling in (*map(fold, old.fields[name].aliases), key)
        if key not in has and spelling in added and fold(added[spelling]) not in had
    }


def under_own_names(records: Iterable[SourceRecord], mapping: Mapping) -> Iterable[SourceRecord]:
    """Return the records with their fields named as in the mapping: aliases renamed, and columns gathered.

    If a record has both a field's name and its alias, the alias is not renamed, and so stays unmapped. In a
    record of several rows, a value that every row repeats is given once.
    """

    def rename(names: tuple[str, ...]) -> tuple[str, ...]:
        taken, renamed = set(map(fold, names)), []
        for name in names:
            own = mapping.aliases.get(fold(name), name)
            renamed.append(name if fold(own) in taken else own)
            taken.add(fold(own))
        return tuple(renamed)

    if mapping.aliases:
        own_names = Memo(rename)
        records = (record._replace(names=own_names[record.names]) for record in records)
    records = with_gathered_columns(records, mapping)
    return without_repeated_values(records, mapping) if mapping.several_rows else records
