"""Set a field's type and flags, the crosswalk's rules, and what holds for the whole collection."""

from __future__ import annotations

from typing import Any

from dalod.core import bundled
from dalod.core.elements import ELEMENTS
from dalod.core.field_names import closest
from dalod.core.messages import Text, gettext, legacy_pair, pgettext, verbatim
from dalod.core.terms import abbreviate
from dalod.mapping.spec import GENERATED, NODE_CLASSES
from dalod.mapping.syntax.fields import ONLY_FOR
from dalod.mapping.template import Template
from dalod.workbench.form import Input, input_of
from dalod.workbench.specification import field_references
from dalod.workbench.specification.field_edits import members
from dalod.workbench.specification.field_references import as_list
from dalod.workbench.specification.revision import EditRefused, Revision, checked_name, set_option

TYPES = {
    "text": gettext("Text"),
    "long": gettext("Long text"),
    "number": gettext("Number"),
    "date": gettext("Date"),
    "measurement": gettext("Measurement"),
    "term": gettext("Term"),
    "agent": gettext("Person or body"),
    "place": gettext("Place"),
    "link": gettext("Web address"),
    "dcmitype": gettext("DCMI type"),
    "level": gettext("Archival level"),
    "entry": gettext("An entry that other fields describe"),
}
OPTIONS = {
    "type": pgettext("option edits", "Type"),
    "codes": gettext("Code list"),
    "depends_on": gettext("Its choices depend on"),
    "property": gettext("Meaning in linked data"),
    "default": gettext("Default"),
    "fixed": gettext("Fixed value"),
    "generated": gettext("Generated"),
    "required": gettext("Required"),
    "repeats": gettext("Repeatable"),
    "private": gettext("Private"),
    "searchable": gettext("Searchable by staff"),
    "brief": gettext("Shown in brief lists"),
}
FLAGS = ("required", "repeats", "private", "searchable", "brief")
GENERATORS = dict(
    zip(
        GENERATED,
        (
            *(gettext("Who entered it"), gettext("When it was entered")),
            *(gettext("Who last checked it"), gettext("When it was last checked")),
            gettext("A serial number"),
        ),
        strict=True,
    )
)
RULES = {
    **{f"dc:{name}": label for name, label in ELEMENTS.items()},
    "dacatalog:project": gettext("Project"),
    "dacatalog:categories": gettext("Category paths"),
    "dacatalog:hyperlink": gettext("Link to the original"),
    "dacatalog:icon": gettext("Icon"),
}


def options_of(input: Input, brief: bool) -> dict[str, str]:
    """As the editor's form shows and posts them. A flag is `true` or ''."""
    field, carrier, hints = input.field, input.carrier, input.hints
    flags = (
        input.bound or field.required or hints.required,
        hints.repeats,
        field.private,
        hints.searchable,
        brief,
    )
    return {
        "type": "long" if hints.long and carrier.type == "text" else carrier.type,
        "codes": carrier.codes,
        "depends_on": hints.depends_on,
        "property": "".join(map(abbreviate, carrier.predicates[:1])),
        "default": hints.default,
        "fixed": hints.fixed,
        "generated": hints.generated,
        **{key: "true" * flag for key, flag in zip(FLAGS, flags, strict=True)},
    }


def set_options(revision: Revision, name: str, options: dict[str, str], brief: list[str]) -> None:
    """`options` has only those that change. `brief` are the fields that lists show so far."""
    if members(revision, name) != [name]:
        revision.hint(name, "repeats", options.get("repeats", ""))
    else:
        _set_field(revision, name, options, brief)
    for key, value in options.items():
        label, said = OPTIONS[key], _in_words(key, value)
        revision.say(f"{name} · {label.en}: {said.en}", f"「{name}」{label.zh}：{said.zh}")


def set_rules(revision: Revision, target: str, texts: list[str], new: dict[str, str], up: int | None) -> None:
    """`texts` are the templates of its rules, in order; an empty one removes its rule. `up` moves one up."""
    section, key = target.split(":")
    table = revision.top[section] = revision.top.get(section) or {}
    old, waiting = table.get(key), iter(texts)
    if len(texts) != len(list(field_references.leaves(old))):
        raise EditRefused(
            "These rules have changed meanwhile. Edit them again.", "這些規則剛被修改過，請重新編輯。"
        )
    for text, chain in zip(texts, field_references.leaves(old), strict=True):
        _check_template(revision, text, chain[-1].keys() == {"value"})
    _check_template(revision, new["value"], not new["when"])

    def retyped(rule: dict[str, Any], kind: type[Template]) -> bool:
        rule |= {"value": next(waiting)} if "value" in rule else {}
        return True

    rules = as_list(field_references.rewritten(old, Template, retyped))
    if up and up < len(rules):
        rules[up - 1 : up + 1] = rules[up], rules[up - 1]
    if new["value"]:
        values = [value for each in new["values"].replace("，", "、").split("、") if (value := each.strip())]
        test = {new["when"]: values} if values else new["when"]
        rules.append({"value": new["value"], "when": test} if new["when"] else new["value"])
    if rules != as_list(old):
        set_option(table, key, rules)
        shown = " | ".join(chain[-1]["value"] for chain in field_references.leaves(rules)) or "—"
        revision.say(f"{RULES[target].en}: {shown}", f"{RULES[target].zh}：{shown}")


def set_collection(revision: Revision, title: list[str], shapes: list[str], id: str) -> None:
    top, mapping = revision.top, revision.mapping()
    named = legacy_pair(checked_name(title[0] or title[1]), checked_name(title[1] or title[0]))
    if named != mapping.title:
        top["title"] = named._asdict()
        revision.say(f"Title: {named.en}", f"典藏集名稱：{named.zh}")
    if set(shapes) != set(mapping.shapes):
        known = [*bundled.bundled("shapes"), *revision.desk.lifting.portable.files]
        top["shapes"] = [name for name in known if name in shapes] or ["basic"]
        revision.say(f"Rules: {', '.join(top['shapes'])}", f"檢核規則：{'、'.join(top['shapes'])}")
    if id and id != top.get("id"):
        if revision.desk.collection.live:
            raise EditRefused(
                "The key cannot change while there are records.", "已有紀錄時不能更換鍵值欄位。"
            )
        top["id"] = members(revision, id)[0]
        revision.say(f"Key: {id}", f"鍵值欄位：{id}")


def _set_field(revision: Revision, name: str, options: dict[str, str], brief: list[str]) -> None:
    mapping = revision.mapping()
    carried_by = input_of(mapping, name).carrier
    own, carrier = revision.fields[name], revision.fields[carried_by.name]
    for key in options.keys() & {"depends_on", "default", "fixed", "generated", "repeats"}:
        revision.hint(name, key, options[key])
    if "searchable" in options:
        revision.hint(name, "searchable", "" if options["searchable"] else "false")
    if "brief" in options:
        for each in {*brief, name} & set(mapping.source_fields):
            revision.hint(each, "brief", options["brief"] if each == name else "true")
    if "required" in options:
        set_option(own, "required", options["required"])
        revision.hint(name, "required", "")
    if "property" in options:
        others = as_list(carrier.get("property"))[1:]
        set_option(carrier, "property", [options["property"], *others] if options["property"] else "")
    if "codes" in options:
        set_option(carrier, "codes", options["codes"])
    if options.keys() & {"type", "codes", "property"}:
        kind = options.get("type", carried_by.type)
        if "type" in options:
            revision.hint(name, "long", "true" * (kind == "long"))
        if options.get("codes") and kind not in ONLY_FOR["codes"]:
            kind = "term"
        _set_type(revision, carried_by.name, "text" if kind == "long" else kind)
    if "private" in options:
        set_option(own, "private", options["private"])
    _check_described(revision, carried_by.name)
    if options.get("private"):
        field_references.rewrite_published(
            revision.top, field_references.dropping(_private_fields(revision), tests=False)
        )


def _check_described(revision: Revision, name: str) -> None:
    """What the mapping's loader would refuse in a programmer's words."""
    options = revision.fields[name]
    kind, details = (
        options.get("type"),
        [key for key, each in revision.fields.items() if each.get("of") == name],
    )
    if details and kind and kind not in NODE_CLASSES:
        kinds = [TYPES[each] for each in NODE_CLASSES]
        raise EditRefused(
            f"{details[0]} describes {name}, so its type must be one of: {'; '.join(each.en for each in kinds)}.",
            f"「{details[0]}」是用來描述「{name}」的，因此型別只能是：{'、'.join(each.zh for each in kinds)}。",
        )
    if details and not (options.get("property") or options.get("private") or "value" in options):
        raise EditRefused(
            f"{details[0]} describes {name}, which so needs a meaning in linked data. Choose one under More.",
            f"「{details[0]}」是用來描述「{name}」的，因此後者須有鏈結資料屬性。請在「其他設定」中選擇。",
        )
    if kind == "entry" and "of" in options:
        raise EditRefused(
            f"{name} describes {options['of']}, and so cannot be an entry. Choose another type.",
            f"「{name}」是用來描述「{options['of']}」的，不能設為條目。請改選其他型別。",
        )


def _set_type(revision: Revision, name: str, kind: str) -> None:
    options = revision.fields[name]
    options["type"] = kind
    for key, kinds in ONLY_FOR.items():
        if kind not in kinds and key != "levels":
            options.pop(key, None)
    for other in revision.fields.values():
        if kind != "date" and other.get("agrees_with") == name:
            del other["agrees_with"]


def _private_fields(revision: Revision) -> set[str]:
    """With those that are made from one. The mapping would be refused while a rule shows any."""
    published = {section: revision.top.pop(section, None) for section in ("dc", "dacatalog")}
    try:
        fields = revision.mapping().fields
    finally:
        revision.top |= published
    return {each.name for each in fields.values() if each.private}


def _check_template(revision: Revision, text: str, is_plain: bool) -> None:
    """`is_plain` says that its rule has no condition."""
    try:
        names = Template(text).fields
    except ValueError:
        raise EditRefused(
            f"In {text}, a brace has no partner. Write a field as {{its name}}.",
            f"「{text}」的大括號沒有成對。欄位請寫成 {{欄位名稱}}。",
        ) from None
    fields = revision.mapping().fields if text else {}
    if text in fields and not fields[text].made and is_plain:
        raise EditRefused(
            f"This would publish the word {text}. For the field's value, write {{{text}}}.",
            f"這樣會直接顯示「{text}」這幾個字。若要顯示欄位值，請寫成 {{{text}}}。",
        )
    for name in names:
        if name not in fields:
            match = closest(name, fields)
            advice = gettext(" Did you mean {match}?").format(match=match) if match else verbatim("")
            raise EditRefused(f"There is no field {name}.{advice.en}", f"沒有「{name}」這個欄位。{advice.zh}")
        if fields[name].private:
            raise EditRefused(
                f"{name} is private, and this would publish it. Leave it out, or make it public first.",
                f"「{name}」是不公開欄位，不能放進對外的規則。請拿掉它，或先改為公開。",
            )


def _in_words(key: str, value: str) -> Text:
    if key in FLAGS:
        return gettext("yes") if value else gettext("no")
    names = {"type": TYPES, "generated": GENERATORS}.get(key, {})
    return names.get(value) or (verbatim(value) if value else gettext("none"))
