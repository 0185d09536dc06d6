"""Functions that edit the licences of a collection: one for all records' text, and one for their pictures."""

from __future__ import annotations

from itertools import count
from typing import NamedTuple

from dalod.core.item import IMAGE_RIGHTS, TEXT_RIGHTS
from dalod.core.messages import Text, gettext
from dalod.core.terms import abbreviate
from dalod.mapping.field import Field
from dalod.mapping.spec import Mapping
from dalod.rights import read_licence
from dalod.workbench.specification import field_references
from dalod.workbench.specification.revision import EditRefused, Revision


class Licensed(NamedTuple):
    """A part of a record that has a licence of its own: its text, or its pictures."""

    label: Text
    properties: tuple[str, ...]
    """The RDF properties that state the rights of the text or pictures. A new field uses the first."""
    field_name: str
    """The name for a new computed field that gives every record the same licence."""


LICENSED = {
    "rights": Licensed(gettext("Licence of every record's text"), TEXT_RIGHTS, "Text licence"),
    "image_rights": Licensed(gettext("Licence of every record's pictures"), (IMAGE_RIGHTS,), "Image licence"),
}
"""The parts of a record that can be licensed (text and pictures), by their field type in the editor."""


def shared_rights(mapping: Mapping, part: str) -> str:
    """Return the licence or rights statement that the mapping gives all records, or '' if there is none.

    `part` is `rights` for the records' text, or `image_rights` for their pictures.
    """
    field = _constant_field(mapping, part)
    return field.value[0].template.text if field and field.value[0].template else ""


def set_licence(revision: Revision, part: str, licence: str) -> None:
    """Set the default licence of all records' text or pictures, or remove it if `licence` is ''.

    `part` is `rights` for the text, or `image_rights` for the pictures. A record's own licence takes
    precedence. The text's licence also becomes a value of Dublin Core's Rights.
    """
    if licence and not read_licence(licence):
        raise EditRefused(gettext("Choose a licence from the list."))
    field = _constant_field(revision.mapping(), part)
    if licence:
        _set_constant(revision, part, field, licence)
    elif field:
        del revision.fields[field.name]
        field_references.rewrite_all(
            revision.document, field_references.drop_fields({field.name}, tests=True)
        )
    # Translators: a setting of the collection with its new value.
    change = gettext("{setting}: {value}")
    revision.describe(change.format(setting=LICENSED[part].label, value=licence or gettext("none")))


def property_for(part: str, field: Field) -> dict[str, str]:
    """Return the `property` option that `field` needs to state a licence, or {} if its property already fits.

    `part` is `rights` for a record's text, or `image_rights` for its pictures.
    """
    properties = LICENSED[part].properties
    return {} if set(field.predicates[:1]) & set(properties) else {"property": abbreviate(properties[0])}


def keep_own_licences_first(revision: Revision) -> None:
    """Update the collection's default licences so that they apply only to records without their own."""
    for part in LICENSED:
        mapping = revision.mapping()
        if (field := _constant_field(mapping, part)) and field.type == "rights":
            _set_constant(revision, part, field, shared_rights(mapping, part))


def _constant_field(mapping: Mapping, part: str) -> Field | None:
    """Return the computed field with the default rights for text or pictures (`part`), or None."""
    constants = (
        field
        for field in _fields_for(mapping, part)
        if len(field.value) == 1 and field.value[0].template and not field.shown
        if all(test.unless and not test.values for test in field.value[0].conditions)
    )
    return min(constants, key=lambda field: field.type != "rights", default=None)


def _fields_for(mapping: Mapping, part: str) -> list[Field]:
    """Return the public fields that state the rights of a record's text or pictures, as `part` selects."""
    properties = set(LICENSED[part].properties)
    public = (field for field in mapping.fields.values() if not field.private and not field.of)
    return [field for field in public if properties.intersection(field.predicates)]


def _add_constant_field(revision: Revision, part: str) -> str:
    """Add a field for the default licence of text or pictures (`part`), and return the field's name.

    The caller sets the field's value.
    """
    _, properties, wanted = LICENSED[part]
    names = (wanted if number == 1 else f"{wanted} {number}" for number in count(1))
    name = next(each for each in names if each not in revision.fields)
    revision.fields[name] = {"property": abbreviate(properties[0])}
    if part == "rights":
        rules = revision.document["dc"] = revision.document.get("dc") or {}
        rules["rights"] = [*field_references.as_list(rules.get("rights")), f"{{{name}}}"]
    return name


def _set_constant(revision: Revision, part: str, field: Field | None, licence: str) -> None:
    """Make `field` supply `licence` as the default for the records' text or pictures, as `part` selects.

    If `field` is None, a field is added. The default does not apply to a record with its own licence or
    free-text rights statement, which may be stricter.
    """
    mapping = revision.mapping()
    own = [each.name for each in _fields_for(mapping, part) if each.sources or not each.made]
    of_any_part = {each.name for key in LICENSED for each in _fields_for(mapping, key)}
    other_tests = [name for name in (field.read if field else ()) if name not in of_any_part]
    unless = [*other_tests, *own]
    name = field.name if field else _add_constant_field(revision, part)
    value = {"value": licence, "unless": unless} if unless else licence
    revision.fields[name] |= {"type": "rights", "value": value}
