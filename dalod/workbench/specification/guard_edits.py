"""Edit a mapping's `withhold` rules, and keep `withhold` and `images` in step with edits to fields and terms.

The functions work on a document from `expanded_document`, in which each condition is a dict from a field's
own name to its values.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable

from dalod.core.field_names import fold
from dalod.core.messages import Text, comma_separated, gettext, pgettext
from dalod.mapping.field import with_inputs
from dalod.mapping.lift.strict_conditions import comparable, spellings_of
from dalod.mapping.rule import Condition
from dalod.mapping.spec import Mapping
from dalod.mapping.syntax.guards import is_within
from dalod.store.portable_mapping import MappingDocument
from dalod.workbench.form import input_of
from dalod.workbench.specification.field_references import as_list
from dalod.workbench.specification.revision import EditRefused, Revision, set_option

Tests = dict[str, list[str]]
"""One condition: each tested field's name with its values. An empty list stands for any value."""

_LOCATES = gettext("{name} gives the coordinates or decides on blurring them, and cannot be removed.")


def add_withholding(revision: Revision, field: str, values: list[str]) -> None:
    """Add a rule that withholds a record if `field` has one of `values`, or any value if `values` is empty."""
    mapping = revision.mapping()
    if field not in mapping.source_fields:
        raise EditRefused(gettext("There is no field {name} any more.").format(name=field))
    codes = input_of(mapping, field).codes
    for value in values:
        if codes and not codes.open and fold(value) not in codes.by_spelling:
            message = gettext("{field} cannot be {value}. Choose one of its terms.")
            raise EditRefused(message.format(field=field, value=value))
    rule, rules = {field: sorted(set(values))}, as_list(revision.document.get("withhold"))
    if rule not in rules:
        revision.document["withhold"] = [*rules, rule]
        revision.describe(gettext("Withhold a record if {condition}").format(condition=in_words(rule)))


def remove_withholding(revision: Revision, rule: Tests) -> None:
    """Remove the withholding rule that has exactly the tests in `rule`."""
    rules = as_list(revision.document.get("withhold"))
    if rule not in rules:
        raise EditRefused(gettext("These rules have changed meanwhile. Edit them again."))
    set_option(revision.document, "withhold", [each for each in rules if each != rule])
    revision.describe(gettext("No longer withhold a record if {condition}").format(condition=in_words(rule)))


def in_words(rule: Tests) -> Text:
    """Return a withholding rule as a clause, such as "status is draft or lost"."""
    return pgettext("between conditions", " and ").join(
        pgettext("a condition", "{field} is {values}").format(field=name, values=gettext(" or ").join(values))
        if values
        else pgettext("a condition", "{field} has a value").format(field=name)
        for name, values in rule.items()
    )


def rename_fields(revision: Revision, names: dict[str, str], old: str, new: str) -> None:
    """Rename fields in `withhold` and `images`, before the fields themselves are renamed.

    `names` maps each old field name to its new name. `old` and `new` are the names of the field or group that
    the user renames. A field that describes an image still does so after it moves out of its group.
    """
    for tests in _conditions(revision.document):
        renamed = {names.get(name, name): values for name, values in tests.items()}
        tests.clear()
        tests.update(renamed)
    if images := revision.document.get("images"):
        entries = as_list(images.get("description"))
        described = [name for name in revision.fields if any(is_within(name, each) for each in entries)]
        entries = [new + each[len(old) :] if f"{each}-".startswith(f"{old}-") else each for each in entries]
        for name in (names.get(each, each) for each in described):
            entries += [] if any(is_within(name, each) for each in entries) else [name]
        images["description"] = entries


def drop_stale_descriptions(revision: Revision) -> None:
    """Remove from the `description` under `images` each field or group that no longer exists."""
    if images := revision.document.get("images"):
        entries = as_list(images.get("description"))
        kept = [each for each in entries if any(is_within(name, each) for name in revision.fields)]
        set_option(images, "description", kept)


def rename_term(revision: Revision, fields: Collection[str], spellings: Iterable[str], new: str) -> None:
    """Add the label `new` to each condition that tests one of `fields` for one of a term's old `spellings`."""
    old = set(map(comparable, spellings))
    for tests in _conditions(revision.document):
        for name, values in tests.items():
            if name in fields and new not in values and not old.isdisjoint(map(comparable, values)):
                tests[name] = sorted([*values, new])


def check_fields_unused(mapping: Mapping, removed: Iterable[str]) -> None:
    """Raise `EditRefused` if withholding, image restrictions or coordinates need a field in `removed`."""
    restricting = with_inputs(mapping.fields, (test.field for test in mapping.images.restricted))
    withholding = with_inputs(mapping.fields, (test.field for tests in mapping.withhold for test in tests))
    locating = with_inputs(
        mapping.fields, (each.name for each in mapping.fields.values() if each.coordinates)
    )
    for name in removed:
        if name in withholding:
            message = gettext(
                "{name} decides which records are withheld. Remove its rule under Withholding first."
            )
            raise EditRefused(message.format(name=name))
        if name in restricting:
            message = gettext("{name} decides which pictures are restricted, and cannot be removed.")
            raise EditRefused(message.format(name=name))
        if name in locating:
            raise EditRefused(_LOCATES.format(name=name))


def check_term_unused(mapping: Mapping, fields: Collection[str], label: str) -> None:
    """Raise `EditRefused` if a withholding, restricting or blurring condition uses the term `label`.

    Only conditions on `fields` count. If the term were removed, such a condition would no longer match the
    term's other spellings.
    """

    def naming(tests: Iterable[Condition]) -> list[str]:
        found = (each for each in tests if each.field in fields)
        return [each.field for each in found if comparable(label) in spellings_of(each, mapping)]

    if names := naming(test for tests in mapping.withhold for test in tests):
        message = gettext(
            "A record is withheld if {field} is {term}. Remove that rule under Withholding first."
        )
        raise EditRefused(message.format(field=comma_separated(dict.fromkeys(names)), term=label))
    if naming(mapping.images.restricted):
        message = gettext("{name} decides which pictures are restricted, and cannot be removed.")
        raise EditRefused(message.format(name=label))
    if naming(test for each in mapping.fields.values() for test in each.blur_conditions):
        raise EditRefused(_LOCATES.format(name=label))


def _conditions(document: MappingDocument) -> list[Tests]:
    """Return a mapping's conditions for withholding records and restricting images, to be edited in place."""
    restricted = (document.get("images") or {}).get("restricted") or {}
    return [*as_list(document.get("withhold")), *restricted.values()]
