"""Set a field's type and flags, the crosswalk's rules, and what holds for the whole collection."""

from __future__ import annotations

from typing import Any

from dalod import bundled
from dalod.elements import ELEMENTS
from dalod.mapping.fields import ONLY_FOR
from dalod.mapping.spec import GENERATED, NODE_CLASSES
from dalod.mapping.template import Template
from dalod.model import Text
from dalod.names import closest
from dalod.terms import abbreviate
from dalod.workbench import mentions
from dalod.workbench.field_edits import members
from dalod.workbench.form import Input, input_of
from dalod.workbench.mentions import as_list
from dalod.workbench.revision import Refused, Revision, checked_name, set_option

TYPES = {
    "text": Text("Text", "文字"),
    "long": Text("Long text", "長篇文字"),
    "number": Text("Number", "數字"),
    "date": Text("Date", "日期"),
    "measurement": Text("Measurement", "尺寸或重量"),
    "term": Text("Term", "詞彙或代碼"),
    "agent": Text("Person or body", "人名或團體"),
    "place": Text("Place", "地名"),
    "link": Text("Web address", "網址"),
    "dcmitype": Text("DCMI type", "DCMI 型式"),
    "level": Text("Archival level", "檔案層級"),
    "entry": Text("An entry that other fields describe", "條目（由其他欄位描述）"),
}
OPTIONS = {
    "type": Text("Type", "型別"),
    "codes": Text("Code list", "代碼表"),
    "depends_on": Text("Its choices depend on", "關聯欄位"),
    "property": Text("Meaning in linked data", "鏈結資料屬性"),
    "default": Text("Default", "預設值"),
    "fixed": Text("Fixed value", "固定值"),
    "generated": Text("Generated", "系統自動產生"),
    "required": Text("Required", "必填"),
    "repeats": Text("Repeatable", "可重複（多值）"),
    "private": Text("Private", "不公開"),
    "searchable": Text("Searchable by staff", "可供查詢"),
    "brief": Text("Shown in brief lists", "列入簡要顯示"),
}
FLAGS = ("required", "repeats", "private", "searchable", "brief")
GENERATORS = dict(
    zip(
        GENERATED,
        (
            *(Text("Who entered it", "建檔人"), Text("When it was entered", "建檔時間")),
            *(Text("Who last checked it", "核對人"), Text("When it was last checked", "核對時間")),
            Text("A serial number", "流水號"),
        ),
        strict=True,
    )
)
RULES = {
    **{f"dc:{name}": label for name, label in ELEMENTS.items()},
    "dacatalog:project": Text("Project", "計畫名稱"),
    "dacatalog:categories": Text("Category paths", "分類路徑"),
    "dacatalog:hyperlink": Text("Link to the original", "原始資料連結"),
    "dacatalog:icon": Text("Icon", "縮圖"),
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
    if len(texts) != len(list(mentions.leaves(old))):
        raise Refused(
            "These rules have changed meanwhile. Edit them again.", "這些規則剛被修改過，請重新編輯。"
        )
    for text, chain in zip(texts, mentions.leaves(old), strict=True):
        _check_template(revision, text, chain[-1].keys() == {"value"})
    _check_template(revision, new["value"], not new["when"])

    def retyped(rule: dict[str, Any], kind: type[Template]) -> bool:
        rule |= {"value": next(waiting)} if "value" in rule else {}
        return True

    rules = as_list(mentions.rewritten(old, Template, retyped))
    if up and up < len(rules):
        rules[up - 1 : up + 1] = rules[up], rules[up - 1]
    if new["value"]:
        values = [value for each in new["values"].replace("，", "、").split("、") if (value := each.strip())]
        test = {new["when"]: values} if values else new["when"]
        rules.append({"value": new["value"], "when": test} if new["when"] else new["value"])
    if rules != as_list(old):
        set_option(table, key, rules)
        shown = " | ".join(chain[-1]["value"] for chain in mentions.leaves(rules)) or "—"
        revision.say(f"{RULES[target].en}: {shown}", f"{RULES[target].zh}：{shown}")


def set_collection(revision: Revision, title: list[str], shapes: list[str], id: str) -> None:
    top, mapping = revision.top, revision.mapping()
    named = Text(checked_name(title[0] or title[1]), checked_name(title[1] or title[0]))
    if named != mapping.title:
        top["title"] = named._asdict()
        revision.say(f"Title: {named.en}", f"典藏集名稱：{named.zh}")
    if set(shapes) != set(mapping.shapes):
        known = [*bundled.bundled("shapes"), *revision.desk.lifting.portable.files]
        top["shapes"] = [name for name in known if name in shapes] or ["basic"]
        revision.say(f"Rules: {', '.join(top['shapes'])}", f"檢核規則：{'、'.join(top['shapes'])}")
    if id and id != top.get("id"):
        if revision.desk.collection.live:
            raise Refused("The key cannot change while there are records.", "已有紀錄時不能更換鍵值欄位。")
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
        mentions.rewrite_published(revision.top, mentions.dropping(_private_fields(revision), tests=False))


def _check_described(revision: Revision, name: str) -> None:
    """What the mapping's loader would refuse in a programmer's words."""
    options = revision.fields[name]
    kind, details = (
        options.get("type"),
        [key for key, each in revision.fields.items() if each.get("of") == name],
    )
    if details and kind and kind not in NODE_CLASSES:
        kinds = [TYPES[each] for each in NODE_CLASSES]
        raise Refused(
            f"{details[0]} describes {name}, so its type must be one of: {'; '.join(each.en for each in kinds)}.",
            f"「{details[0]}」是用來描述「{name}」的，因此型別只能是：{'、'.join(each.zh for each in kinds)}。",
        )
    if details and not (options.get("property") or options.get("private") or "value" in options):
        raise Refused(
            f"{details[0]} describes {name}, which so needs a meaning in linked data. Choose one under More.",
            f"「{details[0]}」是用來描述「{name}」的，因此後者須有鏈結資料屬性。請在「其他設定」中選擇。",
        )
    if kind == "entry" and "of" in options:
        raise Refused(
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
        raise Refused(
            f"In {text}, a brace has no partner. Write a field as {{its name}}.",
            f"「{text}」的大括號沒有成對。欄位請寫成 {{欄位名稱}}。",
        ) from None
    fields = revision.mapping().fields if text else {}
    if text in fields and not fields[text].made and is_plain:
        raise Refused(
            f"This would publish the word {text}. For the field's value, write {{{text}}}.",
            f"這樣會直接顯示「{text}」這幾個字。若要顯示欄位值，請寫成 {{{text}}}。",
        )
    for name in names:
        if name not in fields:
            match = closest(name, fields)
            advice = Text(f" Did you mean {match}?", f"是指「{match}」嗎？") if match else Text("", "")
            raise Refused(f"There is no field {name}.{advice.en}", f"沒有「{name}」這個欄位。{advice.zh}")
        if fields[name].private:
            raise Refused(
                f"{name} is private, and this would publish it. Leave it out, or make it public first.",
                f"「{name}」是不公開欄位，不能放進對外的規則。請拿掉它，或先改為公開。",
            )


def _in_words(key: str, value: str) -> Text:
    if key in FLAGS:
        return Text("yes", "是") if value else Text("no", "否")
    names = {"type": TYPES, "generated": GENERATORS}.get(key, {})
    return names.get(value) or (Text(value, value) if value else Text("none", "無"))
