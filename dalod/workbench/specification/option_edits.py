"""Functions that edit a mapping's field options, its crosswalk rules, and its title, shapes and key field."""

from __future__ import annotations

from typing import Any

from dalod.core import bundled
from dalod.core.dublin_core import ELEMENTS
from dalod.core.field_names import closest
from dalod.core.item import IMAGE_RIGHTS
from dalod.core.messages import Text, comma_separated, gettext, in_languages, pgettext, sentences, verbatim
from dalod.core.terms import abbreviate
from dalod.mapping.delivery import DELIVERY
from dalod.mapping.field import NODE_CLASSES
from dalod.mapping.form_hints import GENERATED
from dalod.mapping.syntax.fields import ONLY_FOR
from dalod.mapping.template import Template
from dalod.workbench.form import Input, input_of
from dalod.workbench.specification import authority_edits, field_references, licence_edits
from dalod.workbench.specification.field_edits import fields_in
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
    "item": gettext("Another record's id"),
    "rights": gettext("Licence of the text"),
    "image_rights": gettext("Licence of the pictures"),
    "dcmitype": gettext("DCMI type"),
    "level": gettext("Archival level"),
    "entry": gettext("An entry that other fields describe"),
}
"""The labels of the field types that the specification editor offers.

`long` is multi-line `text`, and `image_rights` is `rights` with the property `dalod:imageRights`.
"""
_MAPPING_TYPES = {"long": "text", "image_rights": "rights"}
OPTIONS = {
    "type": pgettext("of a field", "Type"),
    "codes": gettext("Code list"),
    "authority": gettext("Authority"),
    **authority_edits.CLUES,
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
"""The labels of the field options that the specification editor shows. It leaves other options unchanged."""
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
    "dacatalog:creator": gettext("Institution"),
    "dacatalog:categories": gettext("Category paths"),
    "dacatalog:hyperlink": gettext("Link to the original"),
    "dacatalog:icon": gettext("Icon"),
    **{f"delivery:{key}": fact.label for key, fact in DELIVERY.items()},
}
"""The labels of the output elements whose rules can be edited, by `section:key`, such as `dc:title`."""
_TITLE_LANGUAGES = ("en", "zh")
"""The languages in which a collection's title is edited. The store has a title column for each."""


def current_options(input: Input, brief: bool) -> dict[str, str]:
    """Return a field's options as the strings that the specification editor shows and posts.

    A yes-or-no option is `true` or ''. `brief` is whether the field is a column in lists of records.
    """
    field, type_field, hints = input.field, input.type_field, input.hints
    flags = (
        input.always_required or field.required or hints.required,
        hints.repeats,
        field.private,
        hints.searchable,
        brief,
    )
    return {
        "type": _editor_type(input),
        "codes": type_field.codes,
        **{key: getattr(type_field, key) for key in ("authority", *authority_edits.CLUES)},
        "depends_on": hints.depends_on,
        "property": "".join(map(abbreviate, type_field.predicates[:1])),
        "default": hints.default,
        "fixed": hints.fixed,
        "generated": hints.generated,
        **{key: "true" * flag for key, flag in zip(FLAGS, flags, strict=True)},
    }


def _editor_type(input: Input) -> str:
    """Return the key of `TYPES` that the specification editor shows as a field's type."""
    field = input.type_field
    if field.type == "rights" and IMAGE_RIGHTS in field.predicates:
        return "image_rights"
    return "long" if input.hints.long and field.type == "text" else field.type


def set_options(revision: Revision, name: str, options: dict[str, str], brief: list[str]) -> None:
    """Change the options of the field `name` or, if `name` is a group, set whether the group repeats.

    `options` has only the options that change. `brief` names the fields that are currently columns in lists
    of records.
    """
    if fields_in(revision, name) != [name]:
        revision.set_hint(name, "repeats", options.get("repeats", ""))
    else:
        if options.get("type") in licence_edits.LICENSED:
            type_field = input_of(revision.mapping(), name).type_field
            options = licence_edits.property_for(options["type"], type_field) | options
        _set_field_options(revision, name, options, brief)
        if options.keys() & {"property", "private"}:
            licence_edits.keep_own_licences_first(revision)
    for key, value in options.items():
        # Translators: a change to a field, such as "title · Required: yes".
        message = gettext("{field} · {option}: {setting}")
        revision.describe(message.format(field=name, option=OPTIONS[key], setting=_setting_label(key, value)))


def set_rules(revision: Revision, target: str, texts: list[str], new: dict[str, str], up: int | None) -> None:
    """Edit, reorder and add to the mapping's rules for one output element, such as `dc:title`.

    `target` names the element, and is a key of `RULES`. `texts` has the new template of each existing rule,
    in order, where '' removes the rule. `new` has the `value`, `when` and `values` of a rule to add. `up` is
    the index of a rule to move up by one, or None.
    """
    section, key = target.split(":")
    table = revision.document[section] = revision.document.get(section) or {}
    old, new_texts = table.get(key), iter(texts)
    if len(texts) != len(list(field_references.leaf_rules(old))):
        raise EditRefused(gettext("These rules have changed meanwhile. Edit them again."))
    for text, chain in zip(texts, field_references.leaf_rules(old), strict=True):
        _check_template(revision, text, chain[-1].keys() == {"value"})
    _check_template(revision, new["value"], not new["when"])

    def replace_text(rule: dict[str, Any], kind: type[Template]) -> bool:
        rule |= {"value": next(new_texts)} if "value" in rule else {}
        return True

    rules = as_list(field_references.rewrite_rules(old, Template, replace_text))
    if up and up < len(rules):
        rules[up - 1 : up + 1] = rules[up], rules[up - 1]
    if new["value"]:
        values = [value for each in new["values"].replace("，", "、").split("、") if (value := each.strip())]
        test = {new["when"]: values} if values else new["when"]
        rules.append({"value": new["value"], "when": test} if new["when"] else new["value"])
    if rules != as_list(old):
        set_option(table, key, rules)
        shown = " | ".join(chain[-1]["value"] for chain in field_references.leaf_rules(rules)) or "—"
        # Translators: the new rules of a Dublin Core element.
        revision.describe(gettext("{element}: {rules}").format(element=RULES[target], rules=shown))


def set_collection(revision: Revision, title: list[str], shapes: list[str], id: str) -> None:
    """Set a collection's title, its SHACL shapes, and `id`, the field that identifies its records.

    `title` is a list of the English and the Chinese title. If one title is empty, the other is used for both.
    """
    document, mapping = revision.document, revision.mapping()
    fallback = next(filter(None, title), "")
    _set_title(revision, [checked_name(text or fallback) for text in title])
    if set(shapes) != set(mapping.shapes):
        known = [*bundled.bundled("shapes"), *revision.context.stored_mapping.portable.files]
        document["shapes"] = [name for name in known if name in shapes] or ["basic"]
        revision.describe(gettext("Rules: {shapes}").format(shapes=comma_separated(document["shapes"])))
    if id and id != document.get("id"):
        if revision.context.collection.stored:
            raise EditRefused(gettext("The key cannot change while there are records."))
        document["id"] = fields_in(revision, id)[0]
        revision.describe(gettext("Key: {field}").format(field=id))


def _set_title(revision: Revision, texts: list[str]) -> None:
    """Set the collection's English and Chinese titles to `texts`, and keep its titles in other languages."""
    title = revision.mapping().title
    old = {code: title.say(code) for code in _TITLE_LANGUAGES}
    new = dict(zip(_TITLE_LANGUAGES, texts, strict=True))
    if new == old:
        return
    given = revision.document.get("title")
    # The old title may stand under a longer tag, such as zh-Hant.
    others = {
        tag: text
        for tag, text in (given.items() if isinstance(given, dict) else ())
        if tag not in new and text != old.get(tag.partition("-")[0].lower())
    }
    # The new titles come last, since only the last of several tags for Traditional Chinese is read.
    revision.document["title"] = others | new
    revision.describe(gettext("Title: {title}").format(title=in_languages(new)))


def _set_field_options(revision: Revision, name: str, options: dict[str, str], brief: list[str]) -> None:
    """Write the changed `options` of the field `name` into the mapping being edited.

    Each option goes on the field itself, on the field that supplies its type (`Input.type_field`), or under
    `form:`.
    """
    mapping = revision.mapping()
    type_field = input_of(mapping, name).type_field
    own, type_options = revision.fields[name], revision.fields[type_field.name]
    for key in options.keys() & {"depends_on", "default", "fixed", "generated", "repeats"}:
        revision.set_hint(name, key, options[key])
    if "searchable" in options:
        revision.set_hint(name, "searchable", "" if options["searchable"] else "false")
    if "brief" in options:
        for each in {*brief, name} & set(mapping.source_fields):
            revision.set_hint(each, "brief", options["brief"] if each == name else "true")
    if "required" in options:
        set_option(own, "required", options["required"])
        revision.set_hint(name, "required", "")
    if "property" in options:
        others = as_list(type_options.get("property"))[1:]
        set_option(type_options, "property", [options["property"], *others] if options["property"] else "")
    if "codes" in options:
        set_option(type_options, "codes", options["codes"])
    if options.keys() & {"type", "codes", "property"}:
        kind = options.get("type", type_field.type)
        if "type" in options:
            revision.set_hint(name, "long", "true" * (kind == "long"))
        if options.get("codes") and kind not in ONLY_FOR["codes"]:
            kind = "term"
        _set_type(revision, type_field.name, _MAPPING_TYPES.get(kind, kind))
    authority_edits.set_options(revision, type_field.name, options)
    if "private" in options:
        set_option(own, "private", options["private"])
    _check_descriptions(revision, type_field.name)
    if options.get("private"):
        field_references.rewrite_published(
            revision.document, field_references.drop_fields(_private_fields(revision), tests=False)
        )


def _check_descriptions(revision: Revision, name: str) -> None:
    """Raise `EditRefused` if the field `name` has a type or property that does not suit its `of` links.

    `of` makes one field describe another. Loading the mapping would find the same errors, but its messages
    use YAML terms that the editor does not show.
    """
    options = revision.fields[name]
    kind, details = (
        options.get("type"),
        [key for key, each in revision.fields.items() if each.get("of") == name],
    )
    if details and kind and kind not in NODE_CLASSES:
        message = gettext("{detail} describes {field}, so its type must be one of: {types}.")
        types = comma_separated(TYPES[each] for each in NODE_CLASSES)
        raise EditRefused(message.format(detail=details[0], field=name, types=types))
    if details and not (options.get("property") or options.get("private") or "value" in options):
        message = gettext(
            "{detail} describes {field}, which so needs a meaning in linked data. Choose one under More."
        )
        raise EditRefused(message.format(detail=details[0], field=name))
    if kind == "entry" and "of" in options:
        message = gettext("{detail} describes {field}, and so cannot be an entry. Choose another type.")
        raise EditRefused(message.format(detail=name, field=options["of"]))


def _set_type(revision: Revision, name: str, kind: str) -> None:
    """Set a field's type, and remove the options that do not apply to that type."""
    options = revision.fields[name]
    options["type"] = kind
    for key, kinds in ONLY_FOR.items():
        # Keep `levels` and `coordinates`, or a computed field would become a source field.
        # The loader refuses the type instead.
        if kind not in kinds and key not in ("levels", "coordinates"):
            options.pop(key, None)
    for other in revision.fields.values():
        if kind != "date" and other.get("agrees_with") == name:
            del other["agrees_with"]


def _private_fields(revision: Revision) -> set[str]:
    """Return the names of the mapping's private fields, including fields computed from a private field.

    The `dc`, `dacatalog` and `delivery` rules are removed while the mapping is loaded, since loading fails if
    a rule publishes a private field.
    """
    published = {section: revision.document.pop(section, None) for section in ("dc", "dacatalog", "delivery")}
    try:
        fields = revision.mapping().fields
    finally:
        revision.document |= published
    return {each.name for each in fields.values() if each.private}


def _check_template(revision: Revision, text: str, is_plain: bool) -> None:
    """Raise `EditRefused` if a rule's template has an unmatched brace, or an unknown or private field.

    `is_plain` means that the rule has no condition. Such a rule is also refused if its template is just a
    field's name, since the user probably forgot the braces.
    """
    try:
        names = Template(text).fields
    except ValueError:
        message = gettext("In {template}, a brace has no partner. Write a field as {{its name}}.")
        raise EditRefused(message.format(template=text)) from None
    fields = revision.mapping().fields if text else {}
    if text in fields and not fields[text].made and is_plain:
        message = gettext("This would publish the word {name}. For the field's value, write {template}.")
        raise EditRefused(message.format(name=text, template=f"{{{text}}}"))
    for name in names:
        if name not in fields:
            match = closest(name, fields)
            guess = gettext("Did you mean {match}?").format(match=match) if match else None
            raise EditRefused(sentences(gettext("There is no field {name}.").format(name=name), guess))
        if fields[name].private:
            message = gettext(
                "{name} is private, and this would publish it. Leave it out, or make it public first."
            )
            raise EditRefused(message.format(name=name))


def _setting_label(key: str, value: str) -> Text:
    """Return the display text for the `value` of the field option `key`, such as "yes" or "Long text"."""
    if key in FLAGS:
        return gettext("yes") if value else gettext("no")
    names = {"type": TYPES, "generated": GENERATORS}.get(key, {})
    return names.get(value) or (verbatim(value) if value else gettext("none"))
