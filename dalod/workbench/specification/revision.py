"""A working copy of a collection's specification, on which edits are made."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from dalod.core.errors import DalodError, MappingError
from dalod.core.messages import Text, gettext
from dalod.mapping.clean_text import FORBIDDEN
from dalod.mapping.rule import Condition
from dalod.mapping.spec import Mapping
from dalod.store.portable_mapping import MappingDocument, Portable
from dalod.store.stored_mapping import StoredMapping
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.specification.value_migration import ValueStep

_LONGEST_NAME = 200


class EditRefused(DalodError):
    """Raised when an edit to a specification cannot be made. The message gives the user the reason."""


class Revision:
    """A working copy of a collection's mapping, with a description of each edit made to it so far."""

    def __init__(self, context: CollectionContext) -> None:
        self.context = context
        self.document = expanded_document(context.stored_mapping)
        self.value_steps: list[ValueStep] = []
        """The field and term renames to make in the records' values when the edited mapping is applied."""
        self.descriptions: list[Text] = []
        """A sentence that describes each edit so far, for the editor's page and the change log."""
        self._loaded = repr(self.document), context.mapping

    @property
    def fields(self) -> dict[str, dict[str, Any]]:
        """The `fields` dict of the mapping being edited: each field's YAML options by its name, in order."""
        fields: dict[str, dict[str, Any]] = self.document["fields"]
        return fields

    def set_hint(self, name: str, key: str, value: str) -> None:
        """Set an option under `form:` for a field or group. An empty value removes the option."""
        set_option(self.document["form"].setdefault(name, {}), key, value)

    def describe(self, change: Text) -> None:
        """Add a sentence that describes an edit, for the editor's page and the change log.

        Callers add no sentence for an edit that changes nothing.
        """
        self.descriptions.append(change)

    def portable(self) -> Portable:
        """Return the edited mapping in the format in which a store saves it, without validating it."""
        short = {
            name: options.get("property", "") if options.keys() <= {"property"} else options
            for name, options in self.fields.items()
        }
        form = {name: hints for name, hints in self.document["form"].items() if hints}
        return Portable.of(
            self.document | {"fields": short, "form": form}, self.context.stored_mapping.portable.files
        )

    def mapping(self) -> Mapping:
        """Load and check the edited mapping. Raise `EditRefused` if the edits have made it invalid."""
        try:
            if self._loaded[0] != (current := repr(self.document)):
                self._loaded = current, self.portable().mapping()
            return self._loaded[1]
        except MappingError as error:
            message = gettext("The specification would not hold together: {cause}")
            raise EditRefused(message.format(cause=error.text)) from None


def expanded_document(prepared: StoredMapping) -> MappingDocument:
    """Return a mapping's YAML data, expanded so that every field is under `fields` with a dict of options.

    That includes the fields that the mapping only uses in a rule, and does not declare. Each condition
    under `withhold` and `images` becomes a dict from the fields' own names to their values.
    """
    document = prepared.portable.document()
    listed = document.get("fields") or {}
    fields = {name: _as_options(listed.get(name)) for name in {**listed, **prepared.mapping.fields}}
    if prepared.mapping.withhold:
        document["withhold"] = list(map(_as_tests, prepared.mapping.withhold))
    if restricted := prepared.mapping.images.restricted:
        document["images"]["restricted"] = {
            key: tests
            for key in ("when", "unless")
            if (tests := _as_tests(each for each in restricted if each.unless == (key == "unless")))
        }
    return document | {
        "fields": fields,
        "form": {name: hints or {} for name, hints in (document.get("form") or {}).items()},
    }


def set_option(options: dict[str, Any], key: str, value: Any) -> None:
    """Set `options[key]` to `value`, or remove the key if `value` is empty."""
    if value:
        options[key] = value
    else:
        options.pop(key, None)


def checked_name(text: str) -> str:
    """Return `text` with its whitespace collapsed, for use as a name, title or label.

    Raise `EditRefused` if the text is empty or too long, or contains a brace or a forbidden character.
    """
    name = " ".join(text.split())
    if not 0 < len(name) <= _LONGEST_NAME or FORBIDDEN.search(name) or not {*"{}"}.isdisjoint(name):
        message = gettext("A name needs 1 to {longest} characters, and no braces.")
        raise EditRefused(message.format(longest=_LONGEST_NAME))
    return name


def _as_tests(tests: Iterable[Condition]) -> dict[str, list[str]]:
    """Return conditions as YAML data: a dict from each field's name to the values that it is tested for."""
    return {test.field: sorted(test.values) for test in tests}


def _as_options(field: Any) -> dict[str, Any]:
    """Return a field's YAML entry as a dict of options. The entry may be a dict, a property name or empty."""
    return dict(field) if isinstance(field, dict) else {"property": field} if field else {}
