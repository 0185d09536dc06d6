"""Functions that edit a mapping's code lists and their terms. The argument `codes` is a list's name."""

from __future__ import annotations

from hashlib import blake2b
from typing import Any

from dalod.core.field_names import fold
from dalod.core.messages import gettext, verbatim
from dalod.mapping.code_list import CodeList, Term
from dalod.mapping.identity import path_segment
from dalod.mapping.spec import Mapping
from dalod.workbench.form import Input, input_of
from dalod.workbench.specification import field_references, guard_edits
from dalod.workbench.specification.field_references import as_list
from dalod.workbench.specification.revision import EditRefused, Revision, checked_name, set_option


def add_list(revision: Revision, name: str) -> None:
    """Add an empty code list to the mapping. The new list allows values that are not among its terms."""
    name, lists = checked_name(name), revision.mapping().code_lists
    taken = (text for key, each in lists.items() for text in (key, *each.title.translations().values()))
    if fold(name) in map(fold, taken):
        raise EditRefused(gettext("There is a list {name} already.").format(name=name))
    address = f"{revision.context.collection.iri}/codes/{path_segment(name)}"
    # In every language, as a loaded mapping's lists are stored, so that loading the download changes nothing.
    title = verbatim(name).translations()
    _list_entries(revision)[name] = {"title": title, "open": "true", "iri": address, "terms": {}}
    revision.describe(gettext("Add the code list {name}").format(name=name))


def set_open(revision: Revision, codes: str, open: bool) -> None:
    """Set whether a code list allows values that are not among its terms."""
    title = _find_list(revision, codes).title
    _list_entries(revision)[codes]["open"] = str(open).lower()
    message = (
        gettext("{code_list}: allow other values")
        if open
        else gettext("{code_list}: do not allow other values")
    )
    revision.describe(message.format(code_list=title))


def add_term(revision: Revision, codes: str, label: str, under: str) -> None:
    """Add a term with a new IRI to the end of the code list `codes`.

    `under` is the label of the term's broader term, or '' for none.
    """
    code_list = _find_list(revision, codes)
    label = _available_label(revision, codes, label, None)
    # The hash covers the list's present terms, so that a reused label does not get the earlier concept's IRI.
    digest = blake2b(repr((code_list, label)).encode(), digest_size=6).hexdigest()
    address = f"{revision.context.collection.iri}/codes/{path_segment(codes)}/{digest}"
    _term_entries(revision, codes)[label] = {"iri": address} | ({"under": [under]} if under else {})
    revision.describe(gettext("{code_list}: add {term}").format(code_list=code_list.title, term=label))


def rename_term(revision: Revision, codes: str, label: str, new: str) -> None:
    """Rename the term `label` to `new` in the code list `codes`, in the mapping and in the records.

    A term whose IRI and label are in several lists is renamed in all of them. The old label is kept as an alternative
    spelling, for source files that still use it.
    """
    mapping, term = revision.mapping(), _find_term(revision, codes, label)
    sharing = [
        name
        for name, each in mapping.code_lists.items()
        if name == codes
        or (term.iri and (term.iri, label) in ((other.iri, other.label) for other in each.terms))
    ]
    for name in sharing:
        new = _available_label(revision, name, new, term)
    if new == label:
        return
    for name in sharing:
        terms = _term_entries(revision, name)
        terms[label] = _relabelled(terms[label], label, new)
        _list_entries(revision)[name]["terms"] = {new if old == label else old: terms[old] for old in terms}
    for options in (
        options for name in mapping.code_lists for options in _term_entries(revision, name).values()
    ):
        if options and label in as_list(options.get("under")):
            options["under"] = [new if each == label else each for each in as_list(options["under"])]
    inputs = [each for name in sharing for each in inputs_using(mapping, name)]
    # A spelling that another term shares may mean that other term, so records keep it.
    others = {
        fold(text)
        for name in sharing
        for other in mapping.code_lists[name].terms
        if other.label != label
        for text in (other.label, *other.also)
    }
    also = [text for text in term.also if fold(text) not in others]
    _rename_in_mapping(revision, inputs, [label, *also], new)
    fields = {each.name: list(each.separators) for each in inputs}
    revision.value_steps.append({"fields": fields, "old": label, "also": also, "new": new})
    message = gettext("{code_list}: rename {term} to {new}")
    revision.describe(message.format(code_list=mapping.code_lists[codes].title, term=label, new=new))


def place_term(revision: Revision, codes: str, label: str, under: str) -> None:
    """Set `under` as the broader term of the term `label`, in the code list `codes`.

    A dependent drop-down offers the term only when its broader term is chosen. If `under` is '', the term is
    always offered.
    """
    title, terms = _find_list(revision, codes).title, _term_entries(revision, codes)
    if _find_term(revision, codes, label).under != tuple(as_list(under)):
        terms[label] = dict(terms[label] or {})
        set_option(terms[label], "under", as_list(under))
        message = gettext("{code_list}: {term} under {broader}")
        revision.describe(message.format(code_list=title, term=label, broader=under or "—"))


def move_term(revision: Revision, codes: str, label: str, up: bool) -> None:
    """Move the term `label` one position up or down in the code list `codes`."""
    title, terms = _find_list(revision, codes).title, _term_entries(revision, codes)
    order = list(terms)
    place = order.index(_find_term(revision, codes, label).label)
    order.insert(max(0, place - 1) if up else place + 1, order.pop(place))
    _list_entries(revision)[codes]["terms"] = {each: terms[each] for each in order}
    message = gettext("{code_list}: move {term} up") if up else gettext("{code_list}: move {term} down")
    revision.describe(message.format(code_list=title, term=label))


def remove_term(revision: Revision, codes: str, label: str) -> None:
    """Remove the term `label` from the code list `codes`, and clear the field defaults that use the term.

    Records that have the term keep it as free text.
    """
    mapping, term = revision.mapping(), _find_term(revision, codes, label)
    guard_edits.check_term_unused(mapping, _names_of(inputs_using(mapping, codes)), label)
    del _term_entries(revision, codes)[label]
    for each in inputs_using(mapping, codes):
        if mapping.code_lists[codes].by_spelling.get(fold(each.hints.default)) == term:
            revision.set_hint(each.name, "default", "")
    title = mapping.code_lists[codes].title
    revision.describe(gettext("{code_list}: remove {term}").format(code_list=title, term=label))


def inputs_using(mapping: Mapping, codes: str) -> list[Input]:
    """Return the form inputs that take their values from the code list named `codes`."""
    inputs = (input_of(mapping, name) for name in mapping.source_fields)
    return [each for each in inputs if each.type_field.codes == codes]


def _names_of(inputs: list[Input]) -> set[str]:
    """Return the names of the inputs' fields, and of the computed fields that give the inputs their types."""
    return {name for each in inputs for name in (each.name, each.type_field.name)}


def _rename_in_mapping(revision: Revision, inputs: list[Input], spellings: list[str], new: str) -> None:
    """Update the mapping's conditions, defaults, look-ups and exclusions for a term that is renamed to `new`.

    `spellings` are the term's old label and alternative spellings. `inputs` are the fields that use its list.
    """
    names = _names_of(inputs)
    guard_edits.rename_term(revision, names, spellings, new)
    field_references.rewrite_all(revision.document, field_references.match_new_label(names, spellings, new))
    for name in names:
        options, hints = revision.fields[name], revision.document["form"].get(name, {})
        hints |= {key: new for key in ("default", "fixed") if hints.get(key) in spellings}
        if lookup := options.get("lookup"):
            lookup.update((new, lookup[text]) for text in spellings if text in lookup)
            lookup |= {old: new for old, text in lookup.items() if text in spellings}
        # A term that was excluded or null must stay so under its new label.
        for key, owner in (("exclude", options), ("exclude", revision.document), ("nulls", options)):
            if {*as_list(owner.get(key))} & {*spellings} and new not in as_list(owner[key]):
                owner[key] = [*as_list(owner[key]), new]


def _relabelled(options: Any, old: str, new: str) -> dict[str, Any]:
    """Return a term's options after a rename from `old` to `new`, with `old` as an alternative spelling."""
    changed = dict(options or {})
    changed["also"] = [each for each in (*as_list(changed.get("also")), old) if fold(each) != fold(new)]
    if "labels" in changed:
        changed["labels"] = {tag: new if text == old else text for tag, text in changed["labels"].items()}
    return {key: value for key, value in changed.items() if value}


def _available_label(revision: Revision, codes: str, text: str, own: Term | None) -> str:
    """Return `text`, with its spaces collapsed, as the label for a term of the code list `codes`.

    Raise `EditRefused` if the label is invalid, belongs to another term, or contains a separator of a field
    that uses the list. `own` is the term being renamed, or None for a new term.
    """
    label, mapping = checked_name(text), revision.mapping()
    other = mapping.code_lists[codes].by_spelling.get(fold(label))
    if other and not (own and other.label == own.label):
        raise EditRefused(gettext("The list has that already, as {term}.").format(term=other.label))
    for each in inputs_using(mapping, codes):
        if each.pieces(label) != [label]:
            message = gettext("{field} separates its terms by {separators}, so a term cannot hold one.")
            raise EditRefused(message.format(field=each.name, separators=" ".join(each.separators)))
    return label


def _find_list(revision: Revision, codes: str) -> CodeList:
    """Return the code list with this name, or raise `EditRefused`."""
    if found := revision.mapping().code_lists.get(codes):
        return found
    raise EditRefused(gettext("There is no list {name} any more.").format(name=codes))


def _find_term(revision: Revision, codes: str, label: str) -> Term:
    """Return the term `label` of the code list `codes`, or raise `EditRefused` if there is none."""
    for term in _find_list(revision, codes).terms:
        if term.label == label:
            return term
    raise EditRefused(gettext("The list has no {term} any more.").format(term=label))


def _list_entries(revision: Revision) -> dict[str, Any]:
    """Return the `code_lists` dict of the mapping being edited, for the caller to change in place."""
    lists: dict[str, Any] = revision.document.setdefault("code_lists", {})
    return lists


def _term_entries(revision: Revision, codes: str) -> dict[str, Any]:
    """Return the `terms` dict of the code list `codes`, for the caller to change in place."""
    terms: dict[str, Any] = _list_entries(revision)[codes]["terms"]
    return terms
