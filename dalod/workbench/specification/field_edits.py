"""Functions that add, rename, move and remove a mapping's fields.

Where a function is given a group's name, it acts on all the fields in that group.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Any

from dalod.core.field_names import fold
from dalod.core.messages import gettext
from dalod.mapping.form_hints import Hints
from dalod.mapping.spec import Mapping
from dalod.workbench.specification import field_references, guard_edits
from dalod.workbench.specification.field_references import as_list
from dalod.workbench.specification.revision import EditRefused, Revision, checked_name, set_option

_COMPUTING = {"value", "levels", "coordinates"}
"""The options that make a field a computed one."""


def add(revision: Revision, name: str) -> None:
    """Add a field to the mapping at the end of the field's group, and take its name off the `ignore` list."""
    name = _claim_name(revision, name)
    _put_after(revision, [name], _last_of_group(revision, name), {name: {}})
    ignored = as_list(revision.document.get("ignore"))
    revision.document["ignore"] = [each for each in ignored if fold(each) != fold(name)]
    revision.describe(gettext("Add the field {name}").format(name=name))


def rename(revision: Revision, name: str, new: str) -> None:
    """Rename the field or group `name` to `new`, throughout the mapping and in the records.

    If `new` has another group's prefix, the field moves to that group. The old name becomes an alias, so that
    source files with the old name can still be read.
    """
    new = checked_name(new)
    if new == name:
        return
    old_names = fields_in(revision, name)
    names = {old: _claim_name(revision, new + old[len(name) :], old) for old in old_names}
    _check_never_used(revision, names.values())
    # The group's computed fields are renamed too, so that a finding names the group as the form does.
    made = {
        each: new + each[len(name) :] for each in revision.fields if _within(each, name) and each not in names
    }
    previous = _last_of_group(revision, names[old_names[0]], old_names)
    # A repeated field that moves into a repeated group puts all its values in the group's first repetition.
    # Otherwise its second value would belong to the second.
    nests = (
        _repeats(revision, name)
        and _in_repeated_group(revision, new)
        and not _in_repeated_group(revision, name)
    )
    for old, renamed in names.items():
        options = revision.fields[old]
        spellings = {fold(each): each for each in [*as_list(options.get("aliases")), old]}
        set_option(options, "aliases", [each for key, each in spellings.items() if key != fold(renamed)])
        if "table" in options:
            options.setdefault("column", old)
        revision.value_steps.append({"old": old, "new": renamed} | ({"nest": 1} if nests else {}))
    all_names = names | {old: each for old, each in made.items() if each not in revision.fields}
    guard_edits.rename_fields(revision, all_names, name, new)
    _rename_everywhere(revision, all_names)
    if name not in names:
        form = revision.document["form"]
        revision.document["form"] = {
            new + key[len(name) :] if _within(key, name) else key: form[key] for key in form
        }
    if name.rpartition("-")[0] != new.rpartition("-")[0]:
        _put_after(revision, list(names.values()), previous, revision.fields)
    _drop_stale_hints(revision)
    guard_edits.drop_stale_descriptions(revision)
    revision.describe(gettext("Rename {name} to {new}").format(name=name, new=new))


def move(revision: Revision, name: str, past: str, up: bool) -> None:
    """Move the field or group `name` to just before its neighbour `past` if `up`, or else just after."""
    moving, passed = fields_in(revision, name), fields_in(revision, past)
    rest = [each for each in revision.fields if each not in moving]
    if not set(passed) <= set(rest):
        raise EditRefused(gettext("It cannot move past itself."))
    place = rest.index(passed[0]) if up else rest.index(passed[-1]) + 1
    revision.document["fields"] = {
        each: revision.fields[each] for each in [*rest[:place], *moving, *rest[place:]]
    }
    message = gettext("Move {name} before {other}") if up else gettext("Move {name} after {other}")
    revision.describe(message.format(name=name, other=past))


def remove(revision: Revision, name: str) -> None:
    """Remove a field or group from the mapping, along with the computed fields that cannot exist without it.

    The mapping's rules are rewritten as if the field were always empty. The field's values stay in the
    records.
    """
    mapping, removed = revision.mapping(), fields_in(revision, name)
    _check_removable(mapping, removed)
    revision.document["ignore"] = [*as_list(revision.document.get("ignore")), *removed]
    while removed:
        guard_edits.check_fields_unused(mapping, removed)
        _check_no_dependants(mapping, removed, revision.fields, name)
        for each in removed:
            del revision.fields[each]
        field_references.rewrite_all(revision.document, field_references.drop_fields(removed, tests=True))
        for options in revision.fields.values():
            # Keep `of`: `_is_orphaned` uses it to find the computed fields that describe a removed field.
            field_references.drop_from_options(options, removed, keep=("of",))
        removed = [each for each, options in revision.fields.items() if _is_orphaned(options, removed)]
    _drop_stale_hints(revision)
    guard_edits.drop_stale_descriptions(revision)
    revision.describe(gettext("Remove {name}; its values are kept").format(name=name))


def fields_in(revision: Revision, name: str) -> list[str]:
    """Return `[name]` if `name` is a source field, or else the source fields in the group called `name`.

    Raise `EditRefused` if there is no such field or group.
    """
    sources = _source_fields(revision)
    found = [name] if name in sources else [each for each in sources if each.startswith(name + "-")]
    if not found:
        raise no_such_field(name)
    return found


def no_such_field(name: str) -> EditRefused:
    """Return the error for an edit to a field that does not exist."""
    return EditRefused(gettext("There is no field {name} any more.").format(name=name))


def _source_fields(revision: Revision) -> list[str]:
    """Return the names of the mapping's fields that are read or typed in, rather than computed."""
    return [name for name, options in revision.fields.items() if not options.keys() & _COMPUTING]


def _within(name: str, group: str) -> bool:
    """Return whether `name` equals `group` or is inside that group, as `maker-name` is inside `maker`."""
    return f"{name}-".startswith(f"{group}-")


def _check_never_used(revision: Revision, names: Iterable[str]) -> None:
    """Raise `EditRefused` if any of `names` is on the mapping's `ignore` list, as a removed field's name is.

    Source files and earlier versions of records still have values under such a name, and they may be private.
    """
    removed = set(map(fold, as_list(revision.document.get("ignore"))))
    for name in names:
        if fold(name) in removed:
            message = gettext(
                "Values are still kept under the name {name}, from a field that was removed or left out. "
                "Choose another name."
            )
            raise EditRefused(message.format(name=name))


def _repeats(revision: Revision, name: str) -> bool:
    return revision.mapping().form.get(name, Hints()).repeats


def _in_repeated_group(revision: Revision, name: str) -> bool:
    groups = {
        name[:place] for place, character in enumerate(name) if character == "-"
    } - revision.fields.keys()
    return any(_repeats(revision, group) for group in groups)


def _claim_name(revision: Revision, text: str, own: str = "") -> str:
    """Return `text` tidied into a field name, and remove that name from every field's aliases.

    `own` is the current name of the field being renamed, or '' for a new field. Raise `EditRefused` if the
    name is invalid, is another field's name, or is an alias of another field that is private.
    """
    name = "-".join(part.strip() for part in checked_name(text).split("-"))
    if "" in name.split("-") and not own.count("--"):
        raise EditRefused(gettext("A hyphen stands between a group and a name, as in maker-name."))
    for other, options in revision.fields.items():
        if other != own and fold(other) == fold(name):
            raise EditRefused(
                gettext("There is a field {name} already. Choose another name.").format(name=other)
            )
        aliases = as_list(options.get("aliases"))
        others = [each for each in aliases if fold(each) != fold(name)]
        if other != own and others != aliases and revision.mapping().fields[other].private:
            message = gettext(
                "{name} was the name of the private field {field}, and older files still have its values "
                "under it. Choose another name."
            )
            raise EditRefused(message.format(name=name, field=other))
        set_option(options, "aliases", others)
    return name


def _last_of_group(revision: Revision, name: str, excluding: Collection[str] = ()) -> str:
    """Return the source field after which a field called `name` belongs: the last field of its group.

    If that group is empty, try each enclosing group, and finally the whole mapping. Fields in `excluding` are
    skipped. Return '' if no field is left.
    """
    group, sources = name, [each for each in _source_fields(revision) if each not in excluding]
    while group := group.rpartition("-")[0]:
        if found := [each for each in sources if each.startswith(group + "-")]:
            return found[-1]
    return "".join(sources[-1:])


def _put_after(revision: Revision, names: list[str], after: str, options: dict[str, dict[str, Any]]) -> None:
    """Move or insert the fields `names` just after the field `after`, or at the start if `after` is ''.

    `options` gives, by field name, the options of any field that is not in the mapping yet.
    """
    rest = [each for each in revision.fields if each not in names]
    place = rest.index(after) + 1 if after else 0
    entries = revision.fields | options
    revision.document["fields"] = {each: entries[each] for each in [*rest[:place], *names, *rest[place:]]}


def _rename_everywhere(revision: Revision, names: dict[str, str]) -> None:
    """Rename fields throughout the mapping being edited. `names` maps each old name to its new name."""

    def new(name: str) -> str:
        return names.get(name, name)

    document = revision.document
    field_references.rewrite_all(document, field_references.rename_fields(names))
    field_references.rename_in_options(document, names)
    for table in (document.get("tables") or {}).values():
        match = table["match"] if isinstance(table["match"], dict) else dict.fromkeys(as_list(table["match"]))
        table["match"] = {new(name): column or name for name, column in match.items()}
    if "id" in document:
        document["id"] = field_references.renamed_template(new(document["id"]), names)
    for section in ("fields", "form"):
        document[section] = {new(name): options for name, options in document[section].items()}


def _drop_stale_hints(revision: Revision) -> None:
    """Remove the mapping's `form:` options that belong or refer to a field that no longer exists."""
    sources = _source_fields(revision)
    form = {
        key: hints
        for key, hints in revision.document["form"].items()
        if any(_within(name, key) for name in sources)
    }
    for hints in form.values():
        field_references.keep_in_hints(hints, sources)
    revision.document["form"] = form


def _is_orphaned(options: dict[str, Any], removed: Collection[str]) -> bool:
    """Return whether `options` define a computed field that must be removed with the fields in `removed`.

    That is so if its `of` names a removed field, or if it has no `value` or `levels` left.
    """
    return bool(options.keys() & _COMPUTING) and (
        options.get("of") in removed or not any(map(options.get, _COMPUTING))
    )


def _check_no_dependants(
    mapping: Mapping, removed: list[str], remaining: Collection[str], requested: str
) -> None:
    """Raise `EditRefused` if a source field that stays in the mapping names a field in `removed` as its `of`.

    The error message names `requested`, the field or group that the user asked to remove, because `removed`
    may list computed fields that are only removed along with it.
    """
    for field in mapping.fields.values():
        if field.of in removed and field.name in remaining and field.name not in removed and not field.made:
            message = gettext("{field} depends on {other}. Remove that first, or remove their whole group.")
            raise EditRefused(message.format(field=field.name, other=requested))


def _check_removable(mapping: Mapping, removed: list[str]) -> None:
    """Raise `EditRefused` if `removed` has all the source fields, or a key of the records or a table."""
    keys = [
        *(mapping.id.shown if mapping.id else ()),
        *(name for table in mapping.tables.values() for name in table.match),
    ]
    for name in set(removed) & set(keys):
        raise EditRefused(gettext("{name} is a key of the records, and cannot be removed.").format(name=name))
    if len(removed) == len(mapping.source_fields):
        raise EditRefused(gettext("A specification needs one field at least."))
