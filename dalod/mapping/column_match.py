"""Match the names in a source with those in a mapping, and say what is left over."""

from collections.abc import Collection, Iterator, Sequence
from fnmatch import fnmatchcase

from dalod.core.errors import DalodError, MappingError
from dalod.core.faults import Fault
from dalod.core.field_names import closest, fold, suggestion
from dalod.core.messages import Text, comma_separated, gettext, legacy_pair
from dalod.core.position import Position
from dalod.core.records import Cell
from dalod.mapping.nested_private import private_names_of
from dalod.mapping.spec import Mapping

_NAMES_LISTED = 40


class Columns:
    def __init__(self, fields: Sequence[str]) -> None:
        self._folded = [fold(name) for name in fields]

    def places(self, names: tuple[str, ...]) -> list[tuple[int, ...]]:
        """For each field, where `names` has it. Only JSON and XML can spell one name in two ways."""
        found: dict[str, tuple[int, ...]] = {}
        for place, name in enumerate(map(fold, names)):
            found[name] = (*found.get(name, ()), place)
        return [found.get(name, ()) for name in self._folded]


def as_repetitions(cells: list[str | tuple[Cell, ...]]) -> str | tuple[Cell, ...]:
    """Several cells as the repetitions of one field."""
    if len(cells) < 2:
        return cells[0] if cells else ""
    return tuple(
        (text, (index, *path), language)
        for index, cell in enumerate(cells)
        for text, path, language in (((cell, (), ""),) if isinstance(cell, str) else cell)
    )


def check_names(
    mapping: Mapping, id_field: str | None, seen: Collection[str], table: bool, at: Position
) -> None:
    """Refuse a mapping that does not fit its source. `table` says that `seen` is every name there is."""
    missing, extra = _differences(mapping, id_field, seen)
    if id_field and fold(id_field) not in map(fold, seen):
        raise DalodError(f"--id: no field {id_field}{suggestion(id_field, seen)}", at)
    if missing and len(missing) == len(mapping.source_fields):
        raise DalodError(_nothing_fits(mapping, seen, table), at)
    essential = mapping.sources_of(
        name for rule in (*mapping.dc.get("title", ()), mapping.id) if rule for name in rule.shown
    )
    for name in missing:
        field = mapping.fields[name]
        match = closest(name, extra)
        if match and (name in essential or not field.declared):
            raise MappingError(
                f"no field {name} in {at.file}; did you mean {match}? Use one name in both files.",
                field.position,
            )


def name_notices(
    mapping: Mapping, id_field: str | None, seen: Collection[str], table: bool
) -> Iterator[Fault]:
    missing, extra = _differences(mapping, id_field, seen)
    for name in missing:
        field = mapping.fields[name]
        if match := closest(name, extra):
            message = gettext(
                "The source has no field {name}; did you mean {match}? Use one name in the source and in "
                "{position}."
            ).format(name=name, match=match, position=field.position)
            yield Fault("warning", "field-missing", message, name)
        elif table and not field.declared:
            message = gettext("The source has no field {name}, which {position} uses.").format(
                name=name, position=field.position
            )
            yield Fault("warning", "field-missing", message, name)
    if not table:
        extra = list(dict.fromkeys(map(private_names_of(mapping).shown, extra)))
    if extra:
        more = len(extra) - _NAMES_LISTED
        listed = [*extra[:_NAMES_LISTED], *([f"… (+{more})"] if more > 0 else [])]
        message = gettext(
            "Not in the mapping, and so not published: {listed}. "
            "Add a field under `fields` to use it, or under `ignore` to leave it out quietly."
        ).format(listed=comma_separated(listed))
        yield Fault("info", "not-mapped", message)


def _differences(
    mapping: Mapping, id_field: str | None, seen: Collection[str]
) -> tuple[list[str], list[str]]:
    """The mapping's fields that the source lacks, and the source's that the mapping does not name."""
    present = set(map(fold, seen))
    named = {fold(name) for name in (*mapping.source_fields, id_field or "")}
    ignored = [fold(pattern).replace("[", "[[]") for pattern in mapping.ignore]
    unnamed = (name for name in seen if fold(name) not in named)
    extra = [name for name in unnamed if not any(fnmatchcase(fold(name), pattern) for pattern in ignored)]
    return [name for name in mapping.source_fields if fold(name) not in present], extra


def _nothing_fits(mapping: Mapping, seen: Collection[str], table: bool) -> Text:
    # A table without a header has a record in its place, so the source's "names" are not repeated.
    wanted = mapping.source_fields[:5]
    options = "--header, --sheet, --delimiter, --encoding" if table else "--records"
    subject = "Its one field is not" if len(seen) == 1 else f"None of its {len(seen)} fields is"
    return legacy_pair(
        f"{subject} in the mapping {mapping.name}, which has {', '.join(wanted)} and so on. "
        f"Choose another mapping with -m. Or draft one with `dalod init`, or say how to read the file ({options}).",
        f"來源的 {len(seen)} 個欄位都不在對照表 {mapping.name} 中（對照表的欄位如：{'、'.join(wanted)}）。"
        f"請用 -m 改選對照表。也可用 dalod init 產生草稿，或指定讀取方式（{options}）。",
    )
