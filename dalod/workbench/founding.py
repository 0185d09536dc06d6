"""Start a collection in the workbench, from a bundled mapping or from the draft of a file."""

from __future__ import annotations

from pathlib import Path

from dalod import bundled
from dalod.catalog import log
from dalod.catalog.loading import settle_base
from dalod.catalog.writing import Writing
from dalod.mapping.load import FORMAT_VERSION, load_mapping
from dalod.mapping.portable import Portable, portable
from dalod.model import Language, Text
from dalod.names import fold
from dalod.run.options import Options
from dalod.workbench import uploads
from dalod.workbench.revision import Refused, checked_name

_RESERVED = ("manage",)
"""A collection's name starts the paths of its items."""


def from_bundled(name: str) -> Portable:
    if name not in bundled.bundled("mappings"):
        raise Refused("Choose a file, or one of the specifications.", "請選擇檔案，或一份現成的規格。")
    return portable(load_mapping(name), None)


def from_file(path: Path, options: Options, language: Language) -> Portable:
    top = Portable(uploads.apart(path, "draft", options, language), {}).document()
    return Portable.of(top | {"version": str(FORMAT_VERSION), "shapes": ["basic"]}, {})


def found(writing: Writing, user: str, mapping: Portable, name: str, title: str, base: str) -> int:
    """Gives the collection's number."""
    top = mapping.document()
    top["name"] = name = checked_name(name or top["name"])
    if title.strip():
        top["title"] = checked_name(title)
    taken = [each.name for each in writing.collections.values() if each.live or each.mapping]
    if fold(name) in map(fold, (*taken, *_RESERVED)):
        raise Refused(
            f"The name {name} is taken. Choose another.", f"代號「{name}」已被使用，請改用其他代號。"
        )
    if writing.setting("base") is None:
        settle_base(writing, {"base": base})
    named = Portable.of(top, mapping.files)
    collection = writing.open_collection(name, named.mapping().title)
    number = writing.keep_mapping(named)
    writing.set_mapping(collection, number, edited=True)
    log.note(
        writing,
        user,
        "specification",
        collection,
        new=number,
        said=[Text("Start the collection", "建立典藏集")],
    )
    return collection.number
