"""Guess what a field contains from its name, using the bundled mappings and a list of common names."""

from __future__ import annotations

import re
import unicodedata

from dalod.core import bundled
from dalod.core.dublin_core import ELEMENT_OF
from dalod.core.errors import MappingError
from dalod.core.field_names import fold
from dalod.core.terms import abbreviate, iri
from dalod.mapping.load import load_mapping
from dalod.mapping.spec import Mapping
from dalod.mapping.syntax import yaml_document
from dalod.read.tables.bilingual_headers import split_name

_CAMEL = re.compile(r"(?<=[a-z0-9])(?=[A-Z])")


def normalise_name(name: str) -> str:
    """Return the lookup key for a field's name.

    The name's case and width are folded, and separators such as _ and - and any final part in brackets are
    removed.

    >>> normalise_name("Object_Number"), normalise_name("實體描述—數量（件）")
    ('objectnumber', '實體描述數量')
    """
    return re.sub(r"[_.-]|(?<=.)\(.*\)$", "", fold(name))


def english_words(name: str) -> list[str]:
    """Split a field's name into its English words, in lower case.

    `dateFrom` and `date_from` are both two words.
    """
    return re.findall(r"[a-z]+", _CAMEL.sub(" ", unicodedata.normalize("NFKC", name)).lower())


def _bilingual_halves(name: str) -> tuple[str, ...]:
    """Split a field name that is written in both Chinese and English into its two halves.

    Returns () for any other name. In `作者 ID` and `圖片URL` the English is an abbreviation and not a
    translation, so they give () too.
    """
    halves = split_name(name)
    return () if any(re.fullmatch("[A-Z]{2,4}", half) for half in halves) else halves


class FieldNameHints:
    """A lookup that guesses a field's property, and whether the field is private, from its name.

    The guesses come from the bundled mappings and `common/field-names.yaml`.
    """

    def __init__(self) -> None:
        path = bundled.find("mappings", "common/field-names", MappingError)
        lists = dict(yaml_document.parse(path.read_bytes(), str(path)).table("the file"))
        properties = lists.pop("properties").table("properties")
        self._lists = {key: value.texts(key) for key, value in lists.items()}
        self._common = {
            normalise_name(name): term for term, names in properties.items() for name in names.texts(term)
        }
        self._crosswalks: dict[str, str] = {}
        self._private: set[str] = set()
        self.ids: set[str] = set()
        for name in bundled.bundled("mappings"):
            self._learn(load_mapping(name))

    def property_of(self, name: str) -> tuple[str, bool] | None:
        """Guess a field's property from its `name`, and return (property, sure), or None.

        `sure` is true if the whole name was recognised, and false if only a part of it was. None means that
        the name suggests no property.
        """
        if self.is_listed_as("never placed", name):
            return None
        if found := self._common.get(normalise_name(name)) or self._crosswalks.get(normalise_name(name)):
            return found, True
        # In a name of two languages the Chinese counts first: `Name` and `Date` are often short for more.
        for half in sorted(_bilingual_halves(name), key=str.isascii):
            if placed := self.property_of(half):
                return placed
        *groups, last = fold(name).split("-")
        if not groups:
            return (found, False) if (found := self._by_ending(last)) else None
        if groups[-1] == last + "s":
            return None if groups[1:] else self.property_of(last)
        # `artist-name` is an artist and no title, and an artist's birthplace is not the item's place.
        group = self._common.get(normalise_name(groups[-1]).removesuffix("資料"))
        if self.is_listed_as("own value", last) or (group and last == "類別"):
            return (group, False) if group else None
        about_item = not groups[1:] and group not in ("dcterms:creator", "dcterms:contributor")
        return (found, False) if about_item and (found := self._by_ending(last)) else None

    def _by_ending(self, name: str) -> str | None:
        """Return the property of the longest known Chinese field name that `name` ends with, or None."""
        endings = [
            known for known in self._common if not known.isascii() and normalise_name(name).endswith(known)
        ]
        return self._common[max(endings, key=len)] if endings else None

    def is_listed_as(self, kind: str, name: str) -> bool:
        """Return whether the field name `name` is in the list `kind` of `common/field-names.yaml`.

        A Chinese entry also matches any name that ends with that entry.
        """
        known = map(normalise_name, self._lists[kind])
        forms = [normalise_name(each) for each in (name, *_bilingual_halves(name))]
        return any(
            form == word or (not word.isascii() and form.endswith(word)) for word in known for form in forms
        )

    def is_private(self, name: str) -> bool:
        """Whether a field's name suggests internal data, such as a price or a storage place."""
        spaced = f" {' '.join(english_words(name))} "
        held = (
            f" {word} " in spaced if word.isascii() else word in fold(name) for word in self._lists["private"]
        )
        forms = {normalise_name(each) for each in (name, *split_name(name))}
        return not forms.isdisjoint((*self._private, *self._lists["private alone"])) or any(held)

    def strip_word(self, kind: str, name: str) -> str | None:
        """Remove a listed word from the start or the end of a field's name: `date_from` becomes `date`.

        `kind` names the list of words in `common/field-names.yaml`. Returns the remainder, normalised, or
        None if the name has no such word.
        """
        for word in self._lists[kind]:
            if word in english_words(name) or not word.isascii():
                for rest in (
                    normalise_name(name).removesuffix(word),
                    normalise_name(name).removeprefix(word),
                ):
                    if rest != normalise_name(name):
                        return rest
        return None

    def _learn(self, mapping: Mapping) -> None:
        """Remember a bundled mapping's id fields, private fields and exported fields' properties as hints."""
        self.ids.update(map(normalise_name, mapping.id.shown if mapping.id else ()))
        # Of a term in several levels, the last is the value itself.
        elements = {
            names[-1]: element
            for element, rules in reversed(mapping.dc.items())
            for rule in rules
            if rule.template
            and (names := rule.template.essential)
            and (len(names) == 1 or element == "subject")
        }
        for name in mapping.source_fields:
            field = mapping.fields[name]
            if field.private:
                self._private.add(normalise_name(name))
            elif element := elements.get(name):
                fitting = (term for term in field.predicates if element_of(abbreviate(term)) == element)
                self._crosswalks.setdefault(
                    normalise_name(name), abbreviate(next(fitting, iri(f"dcterms:{element}")))
                )


def element_of(property: str) -> str | None:
    """Return the Dublin Core element that a prefixed property belongs to, or None if it has none."""
    if property.startswith("<"):
        return None
    return "format" if property == "cdwa:measurement" else ELEMENT_OF.get(iri(property))
