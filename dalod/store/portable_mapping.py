"""A self-contained form of a mapping, for a store to keep. Loading it reads none of the user's files."""

import re
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import yaml

from dalod.authority.bundled import BUNDLED_TYPES
from dalod.core import bundled
from dalod.core.field_names import fold
from dalod.mapping.load import FORMAT_VERSION, KEYS, checked_mapping, merged_document
from dalod.mapping.spec import Mapping
from dalod.mapping.syntax import yaml_document
from dalod.mapping.syntax.code_lists import as_written
from dalod.mapping.syntax.key_declarations import AUTHORITY_KEYS
from dalod.mapping.syntax.yaml_document import YamlValue
from dalod.shacl.load import load_shapes, self_contained_file
from dalod.shacl.shapes import Shapes

MappingDocument = dict[str, Any]
"""A mapping's YAML, parsed into dicts, lists and strings."""

_AUTHORITY_FILES = ("file", "review")
_DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)


class Portable(NamedTuple):
    """A self-contained mapping: its YAML, and the text of the shapes files that it uses."""

    yaml: str
    """The mapping's YAML, including its code lists and the content of every mapping that it extends."""
    files: dict[str, str]
    """The text of each shapes file that the mapping uses and dalod does not bundle, by file name."""

    @classmethod
    def of(cls, top: MappingDocument, files: dict[str, str]) -> "Portable":
        """Return a `Portable` for the parsed mapping `top` and the shapes `files`.

        Equal content gives equal YAML, so a store can recognise a mapping that it already has.
        """
        ordered = {key: top[key] for key in KEYS if top.get(key)}
        text = yaml.dump(
            ordered, Dumper=_DUMPER, allow_unicode=True, sort_keys=False, width=110, default_flow_style=None
        )
        return cls(text, {name: files[name] for name in top.get("shapes", ()) if name in files})

    def document(self) -> MappingDocument:
        """Return the mapping's YAML as dicts, lists and strings, which the caller may edit."""
        return {key: _plain(value) for key, value in self._top().items()}

    def mapping(self) -> Mapping:
        """Parse and check the YAML, and return the `Mapping`. A reference to an outside file is an error."""
        top = self._top()
        for table in top["tables"].table("tables").values() if "tables" in top else ():
            table.table("tables", ("match",))
        for authority in top["authorities"].table("authorities").values() if "authorities" in top else ():
            authority.table("authorities", [key for key in AUTHORITY_KEYS if key not in _AUTHORITY_FILES])
        if "code_lists" in top:
            top["code_lists"].table("code_lists")
        for entry in top["shapes"].each() if "shapes" in top else ():
            entry.choice("shapes", [*bundled.bundled("shapes"), *self.files])
        return checked_mapping(top, Path("mapping.yaml"))

    def shapes(self, names: Sequence[str]) -> Shapes:
        """Load SHACL shapes by name. Each name is that of shapes bundled with dalod, or a key of `files`."""
        with TemporaryDirectory() as folder:
            for name, text in self.files.items():
                Path(folder, name).write_text(text, "utf-8")
            return load_shapes([str(Path(folder, name)) if name in self.files else name for name in names])

    def _top(self) -> dict[str, YamlValue]:
        allowed = [key for key in KEYS if key != "extends"]
        return dict(_parsed(self.yaml).table("mapping.yaml", allowed))


@lru_cache(maxsize=4)
def _parsed(text: str) -> YamlValue:
    """Parse a mapping's YAML. Editing a specification asks for the same text many times."""
    return yaml_document.parse(text.encode(), "mapping.yaml")


def portable(mapping: Mapping, id_field: str | None, shapes: Sequence[str] = ()) -> Portable:
    """Return a self-contained copy of a loaded mapping.

    `id_field` and `shapes`, if given, replace the mapping's id field and shapes.
    """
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
    # A store keeps each authority's entries apart from the mappings, since its collections share them.
    top["authorities"] = {
        name: {"type": each.type} for name, each in mapping.authorities.items() if name not in BUNDLED_TYPES
    }
    # The tables' files are not needed, since a stored record includes the values that it took from them.
    for table in (top.get("tables") or {}).values():
        table.pop("file", None)
    return Portable.of(top, files)


def _plain(value: YamlValue) -> Any:
    if isinstance(value.content, list):
        return [_plain(entry) for entry in value.content]
    if isinstance(value.content, dict):
        return {key: _plain(entry) for key, entry in value.content.items()}
    return value.content
