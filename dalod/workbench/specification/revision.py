"""A specification while it is edited: its document, what its changes do to values, and those in words."""

from __future__ import annotations

from typing import Any

from dalod.core.errors import DalodError, MappingError
from dalod.core.messages import Text, legacy_pair
from dalod.mapping.clean_text import FORBIDDEN
from dalod.mapping.spec import Mapping
from dalod.store.portable_mapping import MappingDocument, Portable
from dalod.store.stored_mapping import StoredMapping
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.specification.value_migration import Step

_LONGEST_NAME = 200


class EditRefused(DalodError):
    """A change that cannot be made, in words for the person who asked."""

    def __init__(self, english: str, chinese: str) -> None:
        super().__init__(legacy_pair(english, chinese))


class Revision:
    def __init__(self, desk: CollectionContext) -> None:
        self.desk = desk
        self.top = spelled_out(desk.lifting)
        self.carry: list[Step] = []
        self.said: list[Text] = []
        self._loaded = repr(self.top), desk.mapping

    @property
    def fields(self) -> dict[str, dict[str, Any]]:
        fields: dict[str, dict[str, Any]] = self.top["fields"]
        return fields

    def hint(self, name: str, key: str, value: str) -> None:
        set_option(self.top["form"].setdefault(name, {}), key, value)

    def say(self, english: str, chinese: str) -> None:
        self.said.append(legacy_pair(english, chinese))

    def portable(self) -> Portable:
        short = {
            name: options.get("property", "") if options.keys() <= {"property"} else options
            for name, options in self.fields.items()
        }
        form = {name: hints for name, hints in self.top["form"].items() if hints}
        return Portable.of(self.top | {"fields": short, "form": form}, self.desk.lifting.portable.files)

    def mapping(self) -> Mapping:
        try:
            if self._loaded[0] != (now := repr(self.top)):
                self._loaded = now, self.portable().mapping()
            return self._loaded[1]
        except MappingError as error:
            cause = error.text.en
            raise EditRefused(
                f"The specification would not hold together: {cause}", f"這項修改會使規格前後矛盾：{cause}"
            ) from None


def spelled_out(lifting: StoredMapping) -> MappingDocument:
    """Every field is listed, as a table of options, whether the mapping declared it or only used it."""
    top = lifting.portable.document()
    listed = top.get("fields") or {}
    fields = {name: _options(listed.get(name)) for name in {**listed, **lifting.mapping.fields}}
    return top | {
        "fields": fields,
        "form": {name: hints or {} for name, hints in (top.get("form") or {}).items()},
    }


def set_option(options: dict[str, Any], key: str, value: Any) -> None:
    if value:
        options[key] = value
    else:
        options.pop(key, None)


def checked_name(text: str) -> str:
    name = " ".join(text.split())
    if not 0 < len(name) <= _LONGEST_NAME or FORBIDDEN.search(name) or not {*"{}"}.isdisjoint(name):
        raise EditRefused(
            f"A name needs 1 to {_LONGEST_NAME} characters, and no braces.",
            f"名稱須有 1 至 {_LONGEST_NAME} 個字元，且不能含大括號。",
        )
    return name


def _options(field: Any) -> dict[str, Any]:
    return dict(field) if isinstance(field, dict) else {"property": field} if field else {}
