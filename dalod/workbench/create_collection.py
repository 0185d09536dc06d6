"""Create a collection in the workbench, with a bundled mapping or a mapping drafted from an uploaded file."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from dalod.core import bundled
from dalod.core.field_names import fold
from dalod.core.languages import Language
from dalod.core.messages import gettext
from dalod.draft.guided import Answers, GuidedDraft
from dalod.mapping.load import FORMAT_VERSION, load_mapping
from dalod.mapping.withhold import suggested_rule
from dalod.run.options import RunOptions
from dalod.store import change_log
from dalod.store.loader import settle_base
from dalod.store.portable_mapping import Portable, portable
from dalod.store.transaction import Transaction
from dalod.workbench import uploads
from dalod.workbench.specification.revision import EditRefused, checked_name

_RESERVED = ("manage",)
"""Names that no collection can have, since a collection's name starts the paths of its items."""


class NewCollection(NamedTuple):
    """The settings that a curator enters for a new collection.

    If `name` or `title` is empty, the mapping's name or title is used.
    """

    name: str
    title: str
    base: str
    """The store's base IRI, which is used only if the store has none yet."""
    withheld: bool
    """Whether the collection stays unpublished for now."""


def bundled_mapping(name: str, with_rule: bool) -> Portable:
    """Return the bundled mapping with this name, or raise `EditRefused` if there is none.

    With `with_rule`, the mapping gets the withholding rule that it suggests, if any.
    """
    if name not in bundled.bundled("mappings"):
        raise EditRefused(gettext("Choose a file, or one of the specifications."))
    mapping = portable(load_mapping(name), None)
    if with_rule and (suggestion := suggested_rule(name)):
        return Portable.of(mapping.document() | {"withhold": suggestion[0]}, mapping.files)
    return mapping


def drafted_mapping(path: Path, options: RunOptions, language: Language) -> Portable:
    """Return a mapping drafted from the uploaded file at `path`, set to validate with the `basic` shapes."""
    return mapping_of_draft(uploads.run_isolated(path, "draft", options, language))


def mapping_of_draft(yaml: str, category: str = "", in_taiwan: Iterable[str] = ()) -> Portable:
    """Return a mapping made from a draft's YAML, with the bundled `basic` shapes added.

    `category` is the collection's category path in the union catalogue, or ''. The place fields named in
    `in_taiwan` are linked to the `taiwan-places` authority.
    """
    top = Portable(yaml, {}).document()
    for name in top["fields"].keys() & set(in_taiwan) if in_taiwan else ():
        given = top["fields"][name]
        options = given if isinstance(given, dict) else {"property": given}
        top["fields"][name] = options | {"authority": "taiwan-places"}
    if category:
        top["dacatalog"] = (top.get("dacatalog") or {}) | {"categories": category}
    return Portable.of(top | {"version": str(FORMAT_VERSION), "shapes": ["basic"]}, {})


def draft_upload(path: Path, options: RunOptions, language: Language, answers: Answers) -> GuidedDraft:
    """Draft a mapping for the uploaded file at `path`, using the curator's `answers` about its columns.

    Raise `DalodError` if the file cannot be read.
    """
    draft: GuidedDraft = uploads.run_isolated(path, "guide", options, language, answers)
    return draft


def create_collection(writing: Transaction, user: str, mapping: Portable, wanted: NewCollection) -> int:
    """Create an empty collection with a mapping, log that, and return the collection's number.

    The wanted title also becomes DACatalog's `Project`, unless the mapping names a project.
    """
    top = mapping.document()
    top["name"] = name = checked_name(wanted.name or top["name"])
    if wanted.title:
        top["title"] = title = checked_name(wanted.title)
        top["dacatalog"] = {"project": title} | (top.get("dacatalog") or {})
    taken = [each.name for each in writing.collections.values() if each.stored or each.mapping]
    if fold(name) in map(fold, (*taken, *_RESERVED)):
        raise EditRefused(gettext("The name {name} is taken. Choose another.").format(name=name))
    if writing.setting("base") is None:
        settle_base(writing, {"base": wanted.base})
    named = Portable.of(top, mapping.files)
    collection = writing.open_collection(name, named.mapping().title)
    number = writing.save_mapping(named)
    writing.set_mapping(collection, number, edited=True)
    change_log.add_entry(
        writing,
        user,
        "specification",
        collection,
        new=number,
        said=[gettext("Start the collection")],
    )
    if wanted.withheld:
        writing.withhold_collection(collection, True)
    return collection.number
