"""Edit code lists. A concept that two lists share is renamed in both."""

from __future__ import annotations

from hashlib import blake2b
from typing import Any

from dalod.core.field_names import fold
from dalod.mapping.identity import path_segment
from dalod.mapping.spec import CodeList, Mapping, Term
from dalod.workbench.form import Input, input_of
from dalod.workbench.specification import field_references
from dalod.workbench.specification.field_references import as_list
from dalod.workbench.specification.revision import EditRefused, Revision, checked_name, set_option


def add_list(revision: Revision, name: str) -> None:
    name, lists = checked_name(name), revision.mapping().code_lists
    if fold(name) in {fold(text) for key, each in lists.items() for text in (key, *each.title)}:
        raise EditRefused(f"There is a list {name} already.", f"已有代碼表「{name}」。")
    address = f"{revision.desk.collection.iri}/codes/{path_segment(name)}"
    _lists(revision)[name] = {"title": {"en": name, "zh": name}, "open": "true", "iri": address, "terms": {}}
    revision.say(f"Add the code list {name}", f"新增代碼表「{name}」")


def set_open(revision: Revision, codes: str, open: bool) -> None:
    title = _find(revision, codes).title
    _lists(revision)[codes]["open"] = str(open).lower()
    said = ("allow", "允許") if open else ("do not allow", "不允許")
    revision.say(f"{title.en}: {said[0]} other values", f"{title.zh}：{said[1]}其他（手填）")


def add_term(revision: Revision, codes: str, label: str, under: str) -> None:
    code_list = _find(revision, codes)
    label = _free_label(revision, codes, label, None)
    # From the list as it stands, so that a label that is used again does not name the earlier concept.
    mark = blake2b(repr((code_list, label)).encode(), digest_size=6).hexdigest()
    address = f"{revision.desk.collection.iri}/codes/{path_segment(codes)}/{mark}"
    _terms(revision, codes)[label] = {"iri": address} | ({"under": [under]} if under else {})
    revision.say(f"{code_list.title.en}: add {label}", f"{code_list.title.zh}：新增「{label}」")


def rename_term(revision: Revision, codes: str, label: str, new: str) -> None:
    """The old label stays as another spelling, for files that still have it."""
    mapping, term = revision.mapping(), _term(revision, codes, label)
    sharing = [
        name
        for name, each in mapping.code_lists.items()
        if name == codes or (term.iri and term.iri in (other.iri for other in each.terms))
    ]
    for name in sharing:
        new = _free_label(revision, name, new, term)
    if new == label:
        return
    for name in sharing:
        terms = _terms(revision, name)
        terms[label] = _relabelled(terms[label], label, new)
        _lists(revision)[name]["terms"] = {new if old == label else old: terms[old] for old in terms}
    for options in (options for name in mapping.code_lists for options in _terms(revision, name).values()):
        if options and label in as_list(options.get("under")):
            options["under"] = [new if each == label else each for each in as_list(options["under"])]
    users = [each for name in sharing for each in users_of(mapping, name)]
    # A spelling that another term has too may mean that one.
    others = {
        fold(text)
        for name in sharing
        for other in mapping.code_lists[name].terms
        if other.label != label
        for text in (other.label, *other.also)
    }
    also = [text for text in term.also if fold(text) not in others]
    _follow(revision, users, [label, *also], new)
    fields = {each.name: list(each.separators) for each in users}
    revision.carry.append({"fields": fields, "old": label, "also": also, "new": new})
    title = mapping.code_lists[codes].title
    revision.say(f"{title.en}: rename {label} to {new}", f"{title.zh}：「{label}」改為「{new}」")


def place_term(revision: Revision, codes: str, label: str, under: str) -> None:
    title, terms = _find(revision, codes).title, _terms(revision, codes)
    if _term(revision, codes, label).under != tuple(as_list(under)):
        terms[label] = dict(terms[label] or {})
        set_option(terms[label], "under", as_list(under))
        revision.say(
            f"{title.en}: {label} under {under or '—'}",
            f"{title.zh}：「{label}」改列於「{under or '—'}」之下",
        )


def move_term(revision: Revision, codes: str, label: str, up: bool) -> None:
    title, terms = _find(revision, codes).title, _terms(revision, codes)
    order = list(terms)
    place = order.index(_term(revision, codes, label).label)
    order.insert(max(0, place - 1) if up else place + 1, order.pop(place))
    _lists(revision)[codes]["terms"] = {each: terms[each] for each in order}
    way = ("up", "上移") if up else ("down", "下移")
    revision.say(f"{title.en}: move {label} {way[0]}", f"{title.zh}：{way[1]}「{label}」")


def remove_term(revision: Revision, codes: str, label: str) -> None:
    """Records that have it keep it, as a value typed by hand."""
    mapping, term = revision.mapping(), _term(revision, codes, label)
    del _terms(revision, codes)[label]
    for each in users_of(mapping, codes):
        if mapping.code_lists[codes].by_spelling.get(fold(each.hints.default)) == term:
            revision.hint(each.name, "default", "")
    title = mapping.code_lists[codes].title
    revision.say(f"{title.en}: remove {label}", f"{title.zh}：移除「{label}」")


def users_of(mapping: Mapping, codes: str) -> list[Input]:
    inputs = (input_of(mapping, name) for name in mapping.source_fields)
    return [each for each in inputs if each.carrier.codes == codes]


def _follow(revision: Revision, users: list[Input], spellings: list[str], new: str) -> None:
    """Where the mapping itself names the term."""
    names = {name for each in users for name in (each.name, each.carrier.name)}
    field_references.rewrite_all(revision.top, field_references.also_matching(names, spellings, new))
    for name in names:
        options, hints = revision.fields[name], revision.top["form"].get(name, {})
        hints |= {key: new for key in ("default", "fixed") if hints.get(key) in spellings}
        if lookup := options.get("lookup"):
            lookup.update((new, lookup[text]) for text in spellings if text in lookup)
            lookup |= {old: new for old, text in lookup.items() if text in spellings}
        # A term that is withheld stays so.
        for key, owner in (("exclude", options), ("exclude", revision.top), ("nulls", options)):
            if {*as_list(owner.get(key))} & {*spellings} and new not in as_list(owner[key]):
                owner[key] = [*as_list(owner[key]), new]


def _relabelled(options: Any, old: str, new: str) -> dict[str, Any]:
    changed = dict(options or {})
    changed["also"] = [each for each in (*as_list(changed.get("also")), old) if fold(each) != fold(new)]
    if "labels" in changed:
        changed["labels"] = {tag: new if text == old else text for tag, text in changed["labels"].items()}
    return {key: value for key, value in changed.items() if value}


def _free_label(revision: Revision, codes: str, text: str, own: Term | None) -> str:
    label, mapping = checked_name(text), revision.mapping()
    other = mapping.code_lists[codes].by_spelling.get(fold(label))
    if other and not (own and other.label == own.label):
        raise EditRefused(
            f"The list has that already, as {other.label}.", f"代碼表中已有相同的代碼：「{other.label}」。"
        )
    for each in users_of(mapping, codes):
        if each.pieces(label) != [label]:
            marks = " ".join(each.separators)
            raise EditRefused(
                f"{each.name} separates its terms by {marks}, so a term cannot hold one.",
                f"「{each.name}」以 {marks} 分隔多個代碼，因此代碼本身不能含有這些符號。",
            )
    return label


def _find(revision: Revision, codes: str) -> CodeList:
    if found := revision.mapping().code_lists.get(codes):
        return found
    raise EditRefused(f"There is no list {codes} any more.", f"代碼表「{codes}」已不存在。")


def _term(revision: Revision, codes: str, label: str) -> Term:
    for term in _find(revision, codes).terms:
        if term.label == label:
            return term
    raise EditRefused(f"The list has no {label} any more.", f"代碼表中已沒有「{label}」。")


def _lists(revision: Revision) -> dict[str, Any]:
    lists: dict[str, Any] = revision.top.setdefault("code_lists", {})
    return lists


def _terms(revision: Revision, codes: str) -> dict[str, Any]:
    terms: dict[str, Any] = _lists(revision)[codes]["terms"]
    return terms
