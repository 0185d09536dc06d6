"""Match a source's field names with a mapping's, and report the names that only one side has."""

from collections.abc import Collection, Iterator, Sequence

from dalod.core.errors import DalodError, MappingError
from dalod.core.faults import Fault
from dalod.core.field_names import advice, closest, fold
from dalod.core.messages import Text, comma_separated, gettext, ngettext
from dalod.core.position import Position
from dalod.core.records import Cell
from dalod.mapping.nested_private import private_names_of
from dalod.mapping.spec import WITHHELD_COLUMN, Mapping

_NAMES_LISTED = 40


class Columns:
    """A finder of the given fields' columns in a record, which compares names as `fold` normalises them."""

    def __init__(self, fields: Sequence[str]) -> None:
        self._folded = [fold(name) for name in fields]

    def places(self, names: tuple[str, ...]) -> list[tuple[int, ...]]:
        """Return, for each wanted field, the indexes at which it occurs in a record's field `names`.

        A missing field has no index. A field has several only in JSON and XML, which can spell one name in
        two ways.
        """
        found: dict[str, tuple[int, ...]] = {}
        for place, name in enumerate(map(fold, names)):
            found[name] = (*found.get(name, ()), place)
        return [found.get(name, ()) for name in self._folded]


def as_repetitions(cells: list[str | tuple[Cell, ...]]) -> str | tuple[Cell, ...]:
    """Merge several cells into one, as the repetitions of one field."""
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
    """Raise an error if a mapping or `id_field` does not fit a source, whose field names are `seen`.

    `table` is true if the source is a table, in which case `seen` is the complete list of its fields.
    """
    missing, extra = _differences(mapping, id_field, seen, table)
    if id_field and fold(id_field) not in map(fold, seen):
        message = gettext("--id: no field {name}{advice}")
        raise DalodError(message.format(name=id_field, advice=advice(id_field, seen)), at)
    if missing and len(missing) == len(mapping.source_fields):
        raise DalodError(_no_field_in_common(mapping, seen, table), at)
    essential = mapping.sources_of(
        name for rule in (*mapping.dc.get("title", ()), mapping.id) if rule for name in rule.shown
    )
    for name in missing:
        field = mapping.fields[name]
        match = _likely_meant(name, extra)
        if match and (name in essential or not field.declared):
            message = gettext("no field {name} in {file}; did you mean {match}? Use one name in both files.")
            raise MappingError(message.format(name=name, file=at.file, match=match), field.position)


def name_notices(
    mapping: Mapping, id_field: str | None, seen: Collection[str], table: bool
) -> Iterator[Fault]:
    """Yield warnings for mapped fields that the source lacks, and one note that lists its unmapped fields."""
    missing, extra = _differences(mapping, id_field, seen, table)
    for name in missing:
        field = mapping.fields[name]
        if match := _likely_meant(name, extra):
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
    if extra:
        more = len(extra) - _NAMES_LISTED
        listed = [*extra[:_NAMES_LISTED], *([f"… (+{more})"] if more > 0 else [])]
        message = (
            gettext(
                "Not in the mapping, and so not published: {listed}. "
                "Add a field under `fields` to use it, or under `ignore` to leave it out quietly."
            )
            .or_in_browser(
                gettext(
                    "Not in the specification, and so not published: {listed}. To use one, choose “Add a "
                    "field” under Specification."
                )
            )
            .format(listed=comma_separated(listed))
        )
        yield Fault("info", "not-mapped", message)


def _likely_meant(name: str, unmapped: list[str]) -> str | None:
    """Return the name in `unmapped` that may be a misspelling of `name`, or None.

    Names that were shortened for privacy, which end in `-…`, are never suggested.
    """
    return closest(name, [each for each in unmapped if not each.endswith("-…")])


def _differences(
    mapping: Mapping, id_field: str | None, seen: Collection[str], table: bool
) -> tuple[list[str], list[str]]:
    """Return two lists: the mapped fields that the source lacks, and the source's unmapped fields.

    Fields that match the mapping's `ignore` patterns are not listed as unmapped.
    """
    present = set(map(fold, seen))
    named = {fold(name) for name in (*mapping.source_fields, id_field or "", WITHHELD_COLUMN)}
    extra = [name for name in seen if fold(name) not in named and not mapping.ignores(name)]
    if not table:
        # Below a private field, a key may be a person's name.
        extra = list(dict.fromkeys(map(private_names_of(mapping).shown, extra)))
    return [name for name in mapping.source_fields if fold(name) not in present], extra


def _no_field_in_common(mapping: Mapping, seen: Collection[str], table: bool) -> Text:
    """Return the error message for a source that has none of the mapping's fields."""
    # The source's names are not quoted: in a table without a header, they are a record's values.
    wanted = mapping.source_fields[:5]
    options = "--header, --sheet, --delimiter, --encoding" if table else "--records"
    return ngettext(
        "Its one field is not in the mapping {mapping}, which has {fields} and so on. Choose another mapping "
        "with -m. Or draft one with `dalod init`, or say how to read the file ({options}).",
        "None of its {count} fields is in the mapping {mapping}, which has {fields} and so on. Choose another "
        "mapping with -m. Or draft one with `dalod init`, or say how to read the file ({options}).",
        len(seen),
        mapping=mapping.name,
        fields=comma_separated(wanted),
        options=options,
    ).or_in_browser(
        gettext(
            "Its columns are not those of this collection, which has {fields} and so on. Check that it is "
            "the right file, or copy its rows into the Excel template from the Import page."
        ).format(fields=comma_separated(wanted))
    )
