"""The kinds of column, such as Title or Maker, that a curator can choose between in the workbench."""

from typing import NamedTuple

from dalod.core.messages import Text, gettext, pgettext
from dalod.draft.proposal import MappingDraft, Proposal

KEY, PICTURE, PRIVATE, UNPUBLISHED = "key", "picture", "private", "unpublished"


class ColumnKind(NamedTuple):
    """One kind of content that a curator can assign to a column, such as Title or Maker."""

    label: Text
    sense: str = ""
    """The key of the kind's meaning in mappings/columns/senses.toml, or '' for an unpublished kind."""


KIND_GROUPS: dict[Text, dict[str, ColumnKind]] = {
    gettext("Kept from the public"): {
        UNPUBLISHED: ColumnKind(pgettext("kind of column", "Not published")),
        PRIVATE: ColumnKind(pgettext("kind of column", "Private")),
    },
    gettext("The essentials"): {
        KEY: ColumnKind(pgettext("kind of column", "Key (the record's own number)"), "id"),
        "title": ColumnKind(pgettext("kind of column", "Title"), "title"),
        "creator": ColumnKind(pgettext("kind of column", "Maker"), "creator"),
        "date": ColumnKind(pgettext("kind of column", "Date"), "date"),
        "place": ColumnKind(pgettext("kind of column", "Place"), "place"),
        "material": ColumnKind(pgettext("kind of column", "Material"), "material"),
        "size": ColumnKind(pgettext("kind of column", "Size"), "size"),
        "type": ColumnKind(pgettext("kind of column", "Kind of object"), "type"),
        "subject": ColumnKind(pgettext("kind of column", "Subject or keywords"), "subject"),
        "description": ColumnKind(pgettext("kind of column", "Description"), "description"),
        PICTURE: ColumnKind(pgettext("kind of column", "Picture's file name"), "image"),
    },
    gettext("More about the object"): {
        "other_title": ColumnKind(pgettext("kind of column", "Other title"), "other_title"),
        "other_id": ColumnKind(pgettext("kind of column", "Other number"), "identifier"),
        "contributor": ColumnKind(pgettext("kind of column", "Contributor"), "contributor"),
        "period": ColumnKind(pgettext("kind of column", "Period or dynasty"), "period"),
        "culture": ColumnKind(pgettext("kind of column", "Culture or style"), "culture"),
        "technique": ColumnKind(pgettext("kind of column", "Technique"), "technique"),
        "format": ColumnKind(pgettext("kind of column", "Format or quantity"), "format"),
        "inscription": ColumnKind(pgettext("kind of column", "Inscription"), "inscription"),
        "language": ColumnKind(pgettext("kind of column", "Language"), "language"),
    },
    gettext("Holding and rights"): {
        "publisher": ColumnKind(pgettext("kind of column", "Publisher or holder"), "publisher"),
        "rights": ColumnKind(pgettext("kind of column", "Rights"), "rights"),
        "image_rights": ColumnKind(pgettext("kind of column", "Rights of the pictures"), "image_rights"),
        "credit": ColumnKind(pgettext("kind of column", "Credit line"), "credit"),
        "provenance": ColumnKind(pgettext("kind of column", "Provenance"), "provenance"),
        "other_date": ColumnKind(pgettext("kind of column", "Date of acquisition"), "acquired"),
    },
    gettext("Links and relations"): {
        "collection": ColumnKind(pgettext("kind of column", "Series or collection"), "collection"),
        "parent": ColumnKind(pgettext("kind of column", "Key of the record that it is part of"), "parent"),
        "relation": ColumnKind(pgettext("kind of column", "Related work or literature"), "relation"),
        "source": ColumnKind(pgettext("kind of column", "Source"), "source"),
        "link": ColumnKind(pgettext("kind of column", "Web address of the record"), "link"),
        "image": ColumnKind(pgettext("kind of column", "Web address of a picture"), "image"),
    },
}
"""The kinds of column by name, grouped under the headings of the workbench's drop-down list.

Most kinds have the same name as their role in mappings/columns/senses.toml.
"""

KINDS = {name: kind for group in KIND_GROUPS.values() for name, kind in group.items()}
_KIND_OF_ROLE = {"id": "other_id", "repository": "publisher"}


def kind_of(proposal: Proposal, draft: MappingDraft) -> str:
    """Return the kind of column, as a key of `KINDS`, that `draft` gives to the field `proposal`."""
    if "private" in proposal.options:
        return PRIVATE
    if proposal is draft.id:
        return KEY
    if proposal in draft.images:
        return PICTURE
    if not (proposal.used or draft.elements_of(proposal)):
        return UNPUBLISHED
    # A published field without a role is the title that the draft had to guess.
    role = proposal.meaning.role or "title"
    return _KIND_OF_ROLE.get(role, role)
