"""Tell the user how to supply a value that a shape requires and a record lacks."""

from __future__ import annotations

from collections.abc import Sequence

from dalod.core import item
from dalod.core.dublin_core import DC
from dalod.core.messages import (
    Text,
    gettext,
)
from dalod.core.terms import iri
from dalod.mapping.delivery import DELIVERY_PROPERTIES
from dalod.mapping.lift.lifter import ADMIN_PROPERTIES
from dalod.mapping.spec import Mapping
from dalod.shacl.message_parts import as_sentence, field_list, plain_name, prefixed_name
from dalod.shacl.shapes import ValidationResult

_SETTINGS = {term: f"dc: {name}" for name, term in DC.items()}
_SETTINGS |= {term: f"dacatalog: {key}" for key, term in ADMIN_PROPERTIES.items()}
_SETTINGS |= {term: f"delivery: {key}" for key, term in DELIVERY_PROPERTIES.items()}
_PARTS = {
    "dc": gettext("Dublin Core crosswalk"),
    "dacatalog": gettext("Union catalogue"),
    "delivery": gettext("Other aggregators"),
}
"""The specification editor's heading for each of the mapping's sections `dc`, `dacatalog` and `delivery`."""
_IN_DACATALOG = {item.HYPERLINK: "Hyperlink", item.ICON: "ICON", item.CATEGORY: "Catalog"}
_LICENCES = (iri("dcterms:license"), item.IMAGE_RIGHTS)


def missing_value_message(
    result: ValidationResult,
    name: Text,
    stated: Text | None,
    fields: Sequence[str],
    mapping: Mapping | None,
    unseen: set[str],
    *,
    for_destination: bool,
) -> Text:
    """Return the message for a missing value, which says what to fill in, or what to add to the mapping.

    `name` is the name of what is missing, and `stated` is the shape's own message, if it has one. `fields`
    are the source fields that could supply the value. `unseen` are the private fields that the shapes did
    not see. `for_destination` is true if the shapes are a destination's, such as an aggregator's.
    """
    required = gettext("{name} is required.").format(name=name)
    rule = as_sentence(stated or required)
    if fields and unseen.issuperset(fields):
        # Translators: {rule} is one or more whole sentences, with their full stop.
        message = gettext(
            "{rule} Private values are not delivered. Make {fields} public, or use another field."
        )
        return message.format(rule=rule, fields=field_list(fields))
    if fields := [name for name in fields if name not in unseen]:
        message = _empty_fields(len(fields) > 1, rule.say("en") == required.say("en"))
        return message.format(rule=rule, fields=field_list(fields))
    if not result.path.startswith("<") or result.path == item.ID:
        return rule
    term = prefixed_name(result.path)
    if mapping is None and (element := _IN_DACATALOG.get(result.path)):
        # Translators: {rule} is one or more whole sentences, with their full stop.
        message = gettext("{rule} Add {element} in DACatalog, or {property} in RDF.").or_in_browser(
            gettext("{rule} Add it in the file that the record came from.")
        )
        return message.format(rule=rule, element=element, property=term)
    if mapping is None:
        # The DCMI type is read from `dc:type`, which every kind of source can have.
        term = "dc:type" if result.path == iri("dcterms:type") and result.component != "MinCount" else term
        # Translators: {rule} is one or more whole sentences, with their full stop.
        return (
            gettext("{rule} Add {property} to the record.")
            .or_in_browser(gettext("{rule} Add it in the file that the record came from."))
            .format(rule=rule, property=term)
        )
    # Only a destination is known to need a licence's IRI. The user's own shapes may want any text.
    if result.path in _LICENCES and for_destination:
        # Translators: {rule} is one or more whole sentences, with their full stop.
        message = gettext("{rule} Map a field to {property}, with `type: rights`.").or_in_browser(
            gettext("{rule} Under Specification, open The collection, and choose a licence.")
        )
        return message.format(rule=rule, property=term)
    if setting := _SETTINGS.get(result.path):
        # Translators: {rule} is one or more whole sentences, with their full stop.
        return (
            gettext("{rule} Add `{setting}` to the mapping.")
            .or_in_browser(
                gettext(
                    "{rule} The collection has no rule for it. Under Specification, open {part}, then "
                    "{element}, and add one."
                )
            )
            .format(
                rule=rule,
                setting=setting,
                part=_PARTS[setting.partition(":")[0]],
                element=plain_name(result.path),
            )
        )
    # Translators: {rule} is one or more whole sentences, with their full stop.
    return (
        gettext("{rule} Map a field to {property}.")
        .or_in_browser(
            gettext(
                "{rule} No field gives it. Under Specification, open a field, and choose {name} as its "
                "“Meaning in linked data”, under More."
            )
        )
        .format(rule=rule, property=term, name=plain_name(result.path))
    )


def _empty_fields(several: bool, only_required: bool) -> Text:
    """Return the message template that asks the user to fill in an empty field, or one of `several`.

    `only_required` is true if the rule's text is just "X is required."
    """
    if only_required and several:
        # Translators: {rule} is the sentence "{name} is required.", with its full stop.
        return gettext("{fields} are empty, and {rule} Fill in one of them.")
    if only_required:
        # Translators: {fields} is one field. {rule} is the sentence "{name} is required.", with its full stop.
        return gettext("{fields} is empty, and {rule} Fill in {fields}.")
    if several:
        # Translators: {rule} is one or more whole sentences, with their full stop.
        return gettext("{fields} are empty. {rule} Fill in one of them.")
    # Translators: {fields} is one field. {rule} is one or more whole sentences, with their full stop.
    return gettext("{fields} is empty. {rule} Fill in {fields}.")
