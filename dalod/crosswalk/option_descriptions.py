"""Describe in words, for the crosswalk report, what a field's options do to its values.

A new option needs no wording in this module. The report then uses the description that the option is declared
with on `Field`.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from markupsafe import Markup

from dalod.core.messages import Text, gettext, ngettext
from dalod.crosswalk import phrases
from dalod.crosswalk.fields import withheld_by
from dalod.crosswalk.phrases import listed, markup, quoted, separator
from dalod.mapping.field import DEFAULT_NULLS, FIELD_OPTIONS, UNIT_ALONE, Field
from dalod.mapping.spec import Mapping

OR = gettext(" or ")
AND = gettext(" and ")

_SENTENCE_BY_VALUE: dict[str, dict[object, Text]] = {
    "calendar": {"roc": gettext("Its years are those of the Republic (民國).")},
    "order": {
        "dmy": gettext("Read it as day, month, year."),
        "mdy": gettext("Read it as month, day, year."),
    },
    "gather": {True: gettext("Take the values of all its repeated or numbered columns, in order.")},
    "edtf": {True: gettext("Read it as EDTF.")},
    "hundreds": {
        "century": gettext("<q>1400s</q> is a century."),
        "decade": gettext("<q>1400s</q> is a decade."),
    },
    "leading_dash": {
        "until": gettext("<q>-1952</q> means up to 1952."),
        "bc": gettext("<q>-640</q> means 640 B.C."),
    },
    "show": {
        "iso": gettext("Write the date in ISO 8601 (YYYY-MM-DD), and a range with <q>~</q>."),
        "typed": gettext("Keep the date as it is written."),
    },
}
_SENTENCE_BY_TRANSFORM = {
    "collapse-spaces": gettext("Replace each run of white space with one space."),
    "half-width": gettext("Turn full-width digits and letters into half-width ones."),
    "html-to-text": gettext("Turn HTML into plain text."),
}


class _Context(NamedTuple):
    """A field to describe, with the mapping's usual null values and the values that may not be quoted."""

    field: Field
    usual_nulls: tuple[str, ...]
    withheld: set[str]


def null_values(nulls: tuple[str, ...]) -> Text:
    """Return a phrase that lists `nulls`, the values that count as empty, with "or" before the last."""
    unit = gettext("a unit without a number")
    return listed((unit if text == UNIT_ALONE else quoted(text) for text in nulls), OR)


def usual_nulls(mapping: Mapping) -> tuple[str, ...]:
    """Return the list of null values that is commonest among a mapping's fields.

    The crosswalk report prints this list once, instead of repeating it for each field.
    """
    lists = [field.nulls for field in mapping.fields.values()]
    return max(lists, key=lists.count, default=DEFAULT_NULLS)


def look_up(field: Field, mapping: Mapping) -> Text:
    """Describe how a field's value is looked up in a second file."""
    keys = listed(map(phrases.field, mapping.tables[field.table].match), AND)
    table = quoted(field.table)
    if field.name.endswith(field.column):
        message = gettext("Where the record lacks it, look it up by {keys} in the table {table}.")
        # Fields whose messages are equal are named together, so give no value that is not shown.
        return markup(message, keys=keys, table=table)
    message = gettext(
        "Where the record lacks it, look it up by {keys} in the column {column} of the table {table}."
    )
    return markup(message, keys=keys, table=table, column=quoted(field.column))


def treatments(field: Field, mapping: Mapping, withheld: set[str]) -> Iterator[Text]:
    """Yield a sentence for each step that cleans or converts a field's values, such as splitting them.

    No value in `withheld` is quoted.
    """
    context = _Context(field, usual_nulls(mapping), withheld)
    unset = Field(field.name, field.position)
    for key, option in FIELD_OPTIONS.items():
        if not option.in_report or (option.types and field.type not in option.types):
            continue
        value = getattr(field, key)
        if key in _SENTENCE_BY_VALUE:
            if value in _SENTENCE_BY_VALUE[key]:
                yield markup(_SENTENCE_BY_VALUE[key][value])
        elif key in _DESCRIBERS:
            yield from _DESCRIBERS[key](context)
        elif value != getattr(unset, key):
            yield _from_declaration(key, value, withheld)
    if field.type == "dcmitype":
        yield markup(gettext("The value is a DCMI type."))
    if field.type == "item":
        yield markup(gettext("The value is the id of another record, and links to that item."))


def _from_declaration(key: str, value: object, withheld: set[str]) -> Text:
    """Return a sentence with a field option's key, value and declared description.

    This is the fallback for an option that has no wording of its own in the crosswalk report.
    """
    description = FIELD_OPTIONS[key].description
    values = value if isinstance(value, tuple) else () if isinstance(value, bool | dict) else (value,)
    if shown := [quoted(str(each)) for each in values if each not in withheld]:
        message = gettext("The option {key} is {values}: {description}")
        return markup(message, key=quoted(key), values=listed(shown, AND), description=description)
    return markup(gettext("The option {key} is set: {description}"), key=quoted(key), description=description)


def _describe_transform(context: _Context) -> Iterator[Text]:
    other = gettext("Apply the transform {name}.")
    for transform in context.field.transform:
        yield markup(_SENTENCE_BY_TRANSFORM.get(transform.name, other), name=quoted(transform.name))


def _describe_replace(context: _Context) -> Iterator[Text]:
    pairs = [pair for pair in context.field.replace.items() if context.withheld.isdisjoint(pair)]
    if removed := [separator(old) for old, new in pairs if not new]:
        yield markup(gettext("Remove {texts}."), texts=listed(removed, AND))
    # Translators: one of the {swaps} in "Replace {swaps}."
    swap = gettext("{old} with {new}")
    if swaps := [markup(swap, old=separator(old), new=separator(new)) for old, new in pairs if new]:
        yield markup(gettext("Replace {swaps}."), swaps=listed(swaps))


def _describe_split(context: _Context) -> Iterator[Text]:
    if marks := context.field.split:
        message = gettext("In the source, {separators} divides its values.")
        yield markup(message, separators=listed(map(separator, marks), OR))


def _describe_nulls(context: _Context) -> Iterator[Text]:
    """Yield sentences on how a field's `nulls` and `exclude` differ from the mapping's usual null values.

    Values that the field withholds are counted, and not quoted.
    """
    field, usual, withheld = context
    zeros = (text for text in field.exclude if text and text not in withheld)
    if more := tuple(text for text in (*field.nulls, *zeros) if text not in usual and text not in withheld):
        yield markup(gettext("Here {values} counts as empty too."), values=null_values(more))
    fewer = tuple(text for text in usual if text not in (*field.nulls, *field.exclude, *withheld))
    if fewer and not field.nulls:
        yield markup(gettext("No value counts as empty here."))
    elif fewer:
        yield markup(gettext("Here {values} is a real value."), values=null_values(fewer))
    if count := len(withheld_by(field)):
        yield ngettext(
            "{count} value that the mapping names is never exported.",
            "{count} values that the mapping names are never exported.",
            count,
        ).map(Markup)


def _describe_lookup(context: _Context) -> Iterator[Text]:
    olds_by_new: dict[str, list[Text]] = {}
    for old, new in context.field.lookup.items():
        if new and context.withheld.isdisjoint((old, new)):
            olds_by_new.setdefault(new, []).append(quoted(old))
    # Translators: one of the {changes} in "Change {changes}."
    change = gettext("{old} to {new}")
    if changes := [
        markup(change, old=listed(olds, OR), new=quoted(new)) for new, olds in olds_by_new.items()
    ]:
        yield markup(gettext("Change {changes}."), changes=listed(changes))


def _describe_otherwise(context: _Context) -> Iterator[Text]:
    if value := context.field.otherwise:
        yield markup(gettext("Any other value becomes {value}."), value=quoted(value))
    elif value is not None:
        yield markup(gettext("Any other value is left out."))


def _describe_level_separator(context: _Context) -> Iterator[Text]:
    if mark := context.field.level_separator:
        message = gettext("In the source, {separator} divides its levels; show {join} between them.")
        yield markup(message, separator=separator(mark), join=separator(context.field.join or "-"))


def _describe_codes(context: _Context) -> Iterator[Text]:
    if name := context.field.codes:
        yield markup(gettext("Its values are terms of the code list {name}."), name=quoted(name))


def _describe_authority(context: _Context) -> Iterator[Text]:
    if name := context.field.authority:
        yield markup(gettext("Link each value to its entry in the authority {name}."), name=quoted(name))


def _describe_entry_field(key: str, context: _Context) -> Iterator[Text]:
    if name := getattr(context.field, key):
        yield markup(gettext("Tell entries of one name apart by {field}."), field=phrases.field(name))


def _describe_agrees_with(context: _Context) -> Iterator[Text]:
    if name := context.field.agrees_with:
        yield markup(gettext("Warn if it disagrees with {field}."), field=phrases.field(name))


_DESCRIBERS: dict[str, Callable[[_Context], Iterator[Text]]] = {
    "transform": _describe_transform,
    "replace": _describe_replace,
    "split": _describe_split,
    "nulls": _describe_nulls,
    "lookup": _describe_lookup,
    "otherwise": _describe_otherwise,
    "level_separator": _describe_level_separator,
    "codes": _describe_codes,
    "authority": _describe_authority,
    **{key: partial(_describe_entry_field, key) for key in FIELD_OPTIONS if key.startswith("entry_")},
    "agrees_with": _describe_agrees_with,
}
