"""Link a mapping's field to an authority, and choose the fields that distinguish same-named entries."""

from __future__ import annotations

from dalod.authority.bundled import BUNDLED_NAMES
from dalod.authority.entries import Authority
from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.mapping.syntax.fields import ONLY_FOR
from dalod.store import authorities
from dalod.workbench.specification.revision import EditRefused, Revision, set_option

CLUES = {
    "entry_born": gettext("Field with the date of birth"),
    "entry_died": gettext("Field with the date of death"),
    "entry_parent": gettext("Field with the county or broader term"),
    "entry_id": gettext("Field with the entry's id"),
}
"""The labels of the field options that help to choose between authority entries with the same name."""


def set_options(revision: Revision, name: str, options: dict[str, str]) -> None:
    """Apply the changes in `options` to the authority settings of the field `name`.

    Those settings are `authority` and the keys of `CLUES`. Other keys in `options` are ignored.
    """
    own = revision.fields[name]
    for key in options.keys() & {"authority", *CLUES}:
        set_option(own, key, options[key])
    if options.get("authority"):
        try:
            authority = authorities.get(revision.context.view, options["authority"])
        except DalodError as error:
            raise EditRefused(error.text) from None
        link(revision, name, authority)
    for key in () if own.get("authority") else CLUES:
        own.pop(key, None)


def link(revision: Revision, name: str, authority: Authority) -> None:
    """Link the field `name` to `authority`, give the field the authority's type, and declare the authority."""
    own = revision.fields[name]
    own |= {"authority": authority.name, "type": authority.type}
    for key, kinds in ONLY_FOR.items():
        if authority.type not in kinds and key not in ("levels", "coordinates"):
            own.pop(key, None)
    if authority.name not in BUNDLED_NAMES:
        declared = revision.document.get("authorities") or {}
        revision.document["authorities"] = {authority.name: {"type": authority.type}} | declared
