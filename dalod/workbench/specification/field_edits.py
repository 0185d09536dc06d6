"""Add, rename, move and remove fields. A name can also be a group's, and then stands for all its fields."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Any

from dalod.core.field_names import fold
from dalod.mapping.spec import Hints, Mapping
from dalod.workbench.specification import field_references
from dalod.workbench.specification.field_references import as_list
from dalod.workbench.specification.revision import EditRefused, Revision, checked_name, set_option


def add(revision: Revision, name: str) -> None:
    name = _free_name(revision, name)
    _put_after(revision, [name], _last_of_group(revision, name), {name: {}})
    ignored = as_list(revision.top.get("ignore"))
    revision.top["ignore"] = [each for each in ignored if fold(each) != fold(name)]
    revision.say(f"Add the field {name}", f"新增欄位「{name}」")


def rename(revision: Revision, name: str, new: str) -> None:
    """A new name in another group moves it there. Files that have the old name can still be read."""
    new = checked_name(new)
    if new == name:
        return
    old_names = members(revision, name)
    names = {old: _free_name(revision, new + old[len(name) :], old) for old in old_names}
    _check_never_used(revision, names.values())
    # Made fields go along, so that a finding names the group as the form does.
    made = {
        each: new + each[len(name) :] for each in revision.fields if _within(each, name) and each not in names
    }
    follows = _last_of_group(revision, names[old_names[0]], old_names)
    # Or its second value would belong to the group's second repetition.
    nests = _repeats(revision, name) and _in_a_repeated(revision, new) and not _in_a_repeated(revision, name)
    for old, renamed in names.items():
        options = revision.fields[old]
        spellings = {fold(each): each for each in [*as_list(options.get("aliases")), old]}
        set_option(options, "aliases", [each for key, each in spellings.items() if key != fold(renamed)])
        if "table" in options:
            options.setdefault("column", old)
        revision.carry.append({"old": old, "new": renamed} | ({"nest": 1} if nests else {}))
    _follow(revision, names | {old: each for old, each in made.items() if each not in revision.fields})
    if name not in names:
        form = revision.top["form"]
        revision.top["form"] = {
            new + key[len(name) :] if _within(key, name) else key: form[key] for key in form
        }
    if name.rpartition("-")[0] != new.rpartition("-")[0]:
        _put_after(revision, list(names.values()), follows, revision.fields)
    _tidy_form(revision)
    revision.say(f"Rename {name} to {new}", f"將「{name}」改名為「{new}」")


def move(revision: Revision, name: str, past: str, up: bool) -> None:
    """To the other side of its neighbour in the form."""
    moving, passed = members(revision, name), members(revision, past)
    rest = [each for each in revision.fields if each not in moving]
    if not set(passed) <= set(rest):
        raise EditRefused("It cannot move past itself.", "無法移到自己的前後。")
    place = rest.index(passed[0]) if up else rest.index(passed[-1]) + 1
    revision.top["fields"] = {each: revision.fields[each] for each in [*rest[:place], *moving, *rest[place:]]}
    where = ("before", "之前") if up else ("after", "之後")
    revision.say(f"Move {name} {where[0]} {past}", f"將「{name}」移到「{past}」{where[1]}")


def remove(revision: Revision, name: str) -> None:
    """The rules go on as if it were empty. Its values stay in the records."""
    mapping, gone = revision.mapping(), members(revision, name)
    _check_removable(mapping, gone)
    revision.top["ignore"] = [*as_list(revision.top.get("ignore")), *gone]
    while gone:
        _check_undescribed(mapping, gone, revision.fields, name)
        for each in gone:
            del revision.fields[each]
        field_references.rewrite_all(revision.top, field_references.dropping(gone, tests=True))
        for options in revision.fields.values():
            if "levels" in options:
                options["levels"] = [level for level in as_list(options["levels"]) if level not in gone]
            if options.get("agrees_with") in gone:
                del options["agrees_with"]
        gone = [each for each, options in revision.fields.items() if _has_nothing_left(options, gone)]
    _tidy_form(revision)
    revision.say(f"Remove {name}; its values are kept", f"移除「{name}」（欄位值仍保留）")


def members(revision: Revision, name: str) -> list[str]:
    typed = _typed(revision)
    found = [name] if name in typed else [each for each in typed if each.startswith(name + "-")]
    if not found:
        raise no_such_field(name)
    return found


def no_such_field(name: str) -> EditRefused:
    return EditRefused(f"There is no field {name} any more.", f"欄位「{name}」已不存在。")


def _typed(revision: Revision) -> list[str]:
    return [name for name, options in revision.fields.items() if not options.keys() & {"value", "levels"}]


def _within(name: str, group: str) -> bool:
    return f"{name}-".startswith(f"{group}-")


def _check_never_used(revision: Revision, names: Iterable[str]) -> None:
    """Files and earlier versions still have a removed field's values, which may be private."""
    removed = set(map(fold, as_list(revision.top.get("ignore"))))
    for name in names:
        if fold(name) in removed:
            raise EditRefused(
                f"Values are still kept under the name {name}, from a field that was removed or left out. "
                "Choose another name.",
                f"「{name}」是已移除或不採用的欄位，其值仍保留著。請改用其他名稱。",
            )


def _repeats(revision: Revision, name: str) -> bool:
    return revision.mapping().form.get(name, Hints()).repeats


def _in_a_repeated(revision: Revision, name: str) -> bool:
    groups = {name[:place] for place, mark in enumerate(name) if mark == "-"} - revision.fields.keys()
    return any(_repeats(revision, group) for group in groups)


def _free_name(revision: Revision, text: str, own: str = "") -> str:
    name = "-".join(part.strip() for part in checked_name(text).split("-"))
    if "" in name.split("-") and not own.count("--"):
        raise EditRefused(
            "A hyphen stands between a group and a name, as in 品名-別名.",
            "連字號用來分隔群組與名稱，例如「品名-別名」。",
        )
    for other, options in revision.fields.items():
        if other != own and fold(other) == fold(name):
            raise EditRefused(
                f"There is a field {other} already. Choose another name.",
                f"已有欄位「{other}」，請改用其他名稱。",
            )
        aliases = as_list(options.get("aliases"))
        others = [each for each in aliases if fold(each) != fold(name)]
        if other != own and others != aliases and revision.mapping().fields[other].private:
            raise EditRefused(
                f"{name} was the name of the private field {other}, and older files still have its values "
                "under it. Choose another name.",
                f"「{name}」是不公開欄位「{other}」的舊名稱，舊檔案仍以此名稱存放它的值。請改用其他名稱。",
            )
        set_option(options, "aliases", others)
    return name


def _last_of_group(revision: Revision, name: str, but: Collection[str] = ()) -> str:
    """The last field of the nearest group around `name` that has any."""
    group, typed = name, [each for each in _typed(revision) if each not in but]
    while group := group.rpartition("-")[0]:
        if found := [each for each in typed if each.startswith(group + "-")]:
            return found[-1]
    return "".join(typed[-1:])


def _put_after(revision: Revision, names: list[str], after: str, options: dict[str, dict[str, Any]]) -> None:
    rest = [each for each in revision.fields if each not in names]
    place = rest.index(after) + 1 if after else 0
    every = revision.fields | options
    revision.top["fields"] = {each: every[each] for each in [*rest[:place], *names, *rest[place:]]}


def _follow(revision: Revision, names: dict[str, str]) -> None:
    def new(name: str) -> str:
        return names.get(name, name)

    top = revision.top
    field_references.rewrite_all(top, field_references.renaming(names))
    for options in [*revision.fields.values(), *top["form"].values()]:
        options |= {key: new(options[key]) for key in ("of", "agrees_with", "depends_on") if key in options}
        if "levels" in options:
            options["levels"] = [*map(new, as_list(options["levels"]))]
    for table in (top.get("tables") or {}).values():
        match = table["match"] if isinstance(table["match"], dict) else dict.fromkeys(as_list(table["match"]))
        table["match"] = {new(name): column or name for name, column in match.items()}
    if "id" in top:
        top["id"] = field_references.renamed_template(new(top["id"]), names)
    for section in ("fields", "form"):
        top[section] = {new(name): options for name, options in top[section].items()}


def _tidy_form(revision: Revision) -> None:
    typed = _typed(revision)
    form = {
        key: hints for key, hints in revision.top["form"].items() if any(_within(name, key) for name in typed)
    }
    for hints in form.values():
        if hints.get("depends_on") not in typed:
            hints.pop("depends_on", None)
    revision.top["form"] = form


def _has_nothing_left(options: dict[str, Any], gone: Collection[str]) -> bool:
    is_made = options.keys() & {"value", "levels"}
    return bool(is_made) and (
        options.get("of") in gone or not (options.get("value") or options.get("levels"))
    )


def _check_undescribed(mapping: Mapping, gone: list[str], left: Collection[str], asked: str) -> None:
    """`gone` may be a made field, which goes along with the one that was `asked` for."""
    for field in mapping.fields.values():
        if field.of in gone and field.name in left and field.name not in gone and not field.made:
            raise EditRefused(
                f"{field.name} depends on {asked}. Remove that first, or remove their whole group.",
                f"「{field.name}」依附於「{asked}」。請先移除它，或移除整個群組。",
            )


def _check_removable(mapping: Mapping, gone: list[str]) -> None:
    keys = [
        *(mapping.id.shown if mapping.id else ()),
        *(name for table in mapping.tables.values() for name in table.match),
    ]
    for name in set(gone) & set(keys):
        raise EditRefused(
            f"{name} is a key of the records, and cannot be removed.", f"「{name}」是紀錄的鍵值，不能移除。"
        )
    if len(gone) == len(mapping.source_fields):
        raise EditRefused("A specification needs one field at least.", "規格至少要有一個欄位。")
