"""A mapping that stands alone, for a store to keep. Loading one opens no file that it does not carry."""

import re
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import yaml

from dalod.core import bundled
from dalod.core.field_names import fold
from dalod.mapping.load import FORMAT_VERSION, KEYS, checked_mapping, merged_document
from dalod.mapping.spec import Mapping
from dalod.mapping.syntax import yaml_document
from dalod.mapping.syntax.code_lists import as_written
from dalod.mapping.syntax.yaml_document import YamlValue
from dalod.shacl.load import load_shapes, self_contained_file
from dalod.shacl.shapes import Shapes

MappingDocument = dict[str, Any]
"""A mapping's YAML as plain lists, tables and texts."""

_DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)


class Portable(NamedTuple):
    """A mapping and its own shapes as text, which needs no other file."""

    yaml: str
    """The mapping's YAML, with all that it extends merged in, and its code lists written out."""
    files: dict[str, str]
    """The text of the shapes that are not bundled, by file name."""

    @classmethod
    def of(cls, top: MappingDocument, files: dict[str, str]) -> "Portable":
        """Make a portable mapping of a document. Equal content gives equal text, so a store can tell one that
        it has.
        """
        ordered = {key: top[key] for key in KEYS if top.get(key)}
        text = yaml.dump(
            ordered, Dumper=_DUMPER, allow_unicode=True, sort_keys=False, width=110, default_flow_style=None
        )
        return cls(text, {name: files[name] for name in top.get("shapes", ()) if name in files})

    def document(self) -> MappingDocument:
        """Return the mapping's YAML as plain data, which the caller may edit."""
        return {key: _plain(value) for key, value in self._top().items()}

    def mapping(self) -> Mapping:
        """Parse and check the mapping. One that names a file outside itself is refused."""
        top = self._top()
        for table in top["tables"].table("tables").values() if "tables" in top else ():
            table.table("tables", ("match",))
        if "code_lists" in top:
            top["code_lists"].table("code_lists")
        for entry in top["shapes"].each() if "shapes" in top else ():
            entry.choice("shapes", [*bundled.bundled("shapes"), *self.files])
        return checked_mapping(top, Path("mapping.yaml"))

    def shapes(self, names: Sequence[str]) -> Shapes:
        """Load the named shapes, which are bundled or among `files`."""
        with TemporaryDirectory() as folder:
            for name, text in self.files.items():
                Path(folder, name).write_text(text, "utf-8")
            return load_shapes([str(Path(folder, name)) if name in self.files else name for name in names])

    def _top(self) -> dict[str, YamlValue]:
        allowed = [key for key in KEYS if key != "extends"]
        return yaml_document.parse(self.yaml.encode(), "mapping.yaml").table("mapping.yaml", allowed)


def portable(mapping: Mapping, id_field: str | None, shapes: Sequence[str] = ()) -> Portable:
    """Make a loaded mapping stand alone. `id_field` and `shapes` take the place of the mapping's own."""
    top = {key: _plain(value) for key, value in merged_document(Path(mapping.file), ()).items()}
    top |= {"version": str(FORMAT_VERSION), "name": mapping.name} | ({"id": id_field} if id_field else {})
    if id_field and fold(id_field) not in map(fold, mapping.fields):
        top["fields"] = {id_field: "", **(top.get("fields") or {})}
    files: dict[str, str] = {}

    def keep(name: str) -> str:
        file, text = self_contained_file(name)
        kept = f"{len(files) + 1}-{re.sub('^[0-9]+-', '', file)}"
        files[kept] = text
        return kept

    known = bundled.bundled("shapes")
    top["shapes"] = [name if name in known else keep(name) for name in shapes or mapping.shapes or ["basic"]]
    top["code_lists"] = {
        name: as_written(each, mapping.language) for name, each in mapping.code_lists.items()
    }
    # A stored record holds what it took from its tables.
    for table in (top.get("tables") or {}).values():
        table.pop("file", None)
    return Portable.of(top, files)


def _plain(value: YamlValue) -> Any:
    if isinstance(value.content, list):
        return [_plain(entry) for entry in value.content]
    if isinstance(value.content, dict):
        return {key: _plain(entry) for key, entry in value.content.items()}
    return value.content
