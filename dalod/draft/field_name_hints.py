"""What a field's name suggests, by the bundled mappings and a list of common names."""

from __future__ import annotations

import re
import unicodedata

from dalod.core import bundled
from dalod.core.elements import ELEMENT_OF
from dalod.core.errors import MappingError
from dalod.core.field_names import fold
from dalod.core.terms import abbreviate, iri
from dalod.mapping.load import load_mapping
from dalod.mapping.spec import Mapping
from dalod.mapping.syntax import yaml_document
from dalod.read.tables.bilingual_headers import split_name

_CAMEL = re.compile(r"(?<=[a-z0-9])(?=[A-Z])")


def plain(name: str) -> str:
    """
    >>> plain("Object_Number"), plain("實體描述—數量（件）")
    ('objectnumber', '實體描述數量')
    """
    return re.sub(r"[_.-]|(?<=.)\(.*\)$", "", fold(name))


def words(name: str) -> list[str]:
    return re.findall(r"[a-z]+", _CAMEL.sub(" ", unicodedata.normalize("NFKC", name)).lower())


def _halves(name: str) -> tuple[str, ...]:
    """A bilingual name in each of its languages. `作者 ID` and `圖片URL` are names in one."""
    halves = split_name(name)
    return () if any(re.fullmatch("[A-Z]{2,4}", half) for half in halves) else halves


class Knowledge:
    def __init__(self) -> None:
        path = bundled.find("mappings", "common/field-names", MappingError)
        lists = dict(yaml_document.parse(path.read_bytes(), str(path)).table("the file"))
        properties = lists.pop("properties").table("properties")
        self._lists = {key: value.texts(key) for key, value in lists.items()}
        self._common = {plain(name): term for term, names in properties.items() for name in names.texts(term)}
        self._crosswalks: dict[str, str] = {}
        self._private: set[str] = set()
        self.ids: set[str] = set()
        for name in bundled.bundled("mappings"):
            self._learn(load_mapping(name))

    def property_of(self, name: str) -> tuple[str, bool] | None:
        """The likely property, and whether the whole name says so."""
        if self.is_a("never placed", name):
            return None
        if found := self._common.get(plain(name)) or self._crosswalks.get(plain(name)):
            return found, True
        # In a name of two languages the Chinese counts first: `Name` and `Date` are often short for more.
        for half in sorted(_halves(name), key=str.isascii):
            if placed := self.property_of(half):
                return placed
        *groups, last = fold(name).split("-")
        if not groups:
            return (found, False) if (found := self._by_ending(last)) else None
        if groups[-1] == last + "s":
            return None if groups[1:] else self.property_of(last)
        # `artist-name` is an artist and no title, and an artist's birthplace is not the item's place.
        group = self._common.get(plain(groups[-1]).removesuffix("資料"))
        if self.is_a("own value", last) or (group and last == "類別"):
            return (group, False) if group else None
        about_item = not groups[1:] and group not in ("dcterms:creator", "dcterms:contributor")
        return (found, False) if about_item and (found := self._by_ending(last)) else None

    def _by_ending(self, name: str) -> str | None:
        endings = [known for known in self._common if not known.isascii() and plain(name).endswith(known)]
        return self._common[max(endings, key=len)] if endings else None

    def is_a(self, kind: str, name: str) -> bool:
        known = map(plain, self._lists[kind])
        forms = [plain(each) for each in (name, *_halves(name))]
        return any(
            form == word or (not word.isascii() and form.endswith(word)) for word in known for form in forms
        )

    def is_private(self, name: str) -> bool:
        spaced = f" {' '.join(words(name))} "
        held = (
            f" {word} " in spaced if word.isascii() else word in fold(name) for word in self._lists["private"]
        )
        forms = {plain(each) for each in (name, *split_name(name))}
        return not forms.isdisjoint((*self._private, *self._lists["private alone"])) or any(held)

    def without(self, kind: str, name: str) -> str | None:
        """The rest of a name that starts or ends with a word of this kind: `date` for `date_from`."""
        for word in self._lists[kind]:
            if word in words(name) or not word.isascii():
                for rest in (plain(name).removesuffix(word), plain(name).removeprefix(word)):
                    if rest != plain(name):
                        return rest
        return None

    def _learn(self, mapping: Mapping) -> None:
        self.ids.update(map(plain, mapping.id.shown if mapping.id else ()))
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
                self._private.add(plain(name))
            elif element := elements.get(name):
                fitting = (term for term in field.predicates if element_of(abbreviate(term)) == element)
                self._crosswalks.setdefault(plain(name), abbreviate(next(fitting, iri(f"dcterms:{element}"))))


def element_of(property: str) -> str | None:
    if property.startswith("<"):
        return None
    return "format" if property == "cdwa:measurement" else ELEMENT_OF.get(iri(property))
