"""A mapping that stands alone, for a store to keep."""

from pathlib import Path
from typing import Any

import yaml

from dalod import bundled
from dalod.mapping.document import Value
from dalod.mapping.load import FORMAT_VERSION, merged_document
from dalod.mapping.spec import Mapping


def portable(mapping: Mapping, id_field: str | None) -> tuple[str, dict[str, str]]:
    """Its YAML with all that it extends merged in, and the shapes and code lists that it names, by file name."""
    top: dict[str, Any] = {
        key: _plain(value) for key, value in merged_document(Path(mapping.file), ()).items()
    }
    top = (
        {"version": str(FORMAT_VERSION), "name": mapping.name} | top | ({"id": id_field} if id_field else {})
    )
    files: dict[str, str] = {}

    def keep(name: str) -> str:
        path = Path(name)
        kept = f"{len(files) + 1}-{path.name}"
        files[kept] = path.read_text("utf-8", "replace")
        return kept

    if "shapes" in top:
        top["shapes"] = [name if name in bundled.bundled("shapes") else keep(name) for name in top["shapes"]]
    if top.get("code_lists"):
        top["code_lists"] = keep(top["code_lists"])
    # A stored record holds what it took from its tables.
    for table in (top.get("tables") or {}).values():
        table.pop("file", None)
    return yaml.safe_dump(top, allow_unicode=True, sort_keys=False, width=110), files


def _plain(value: Value) -> Any:
    if isinstance(value.content, list):
        return [_plain(entry) for entry in value.content]
    if isinstance(value.content, dict):
        return {key: _plain(entry) for key, entry in value.content.items()}
    return value.content
