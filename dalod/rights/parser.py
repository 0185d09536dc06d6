"""Recognise a licence in a text that a person typed, or explain why the text is not recognised.

A text is a licence only if every word of it is understood. So a sentence that denies or narrows a licence is
never read as that licence, however it is worded.
"""

from dataclasses import dataclass, field
from functools import lru_cache

from dalod.core.messages import Text, gettext
from dalod.rights.licences import Licence, by_code, creative_commons_code, table
from dalod.rights.words import Word, words_of

_MOST_CHARACTERS = 400

_UNKNOWN = gettext(
    "{field} is not a licence that dalod knows. Its text is kept. Write one such as CC BY 4.0, CC0 or In "
    "Copyright, or its address."
)
_MORE_THAN_A_LICENCE = gettext(
    "{field} has other words beside a licence, which may limit it. Its text is kept. Write the licence "
    "alone, and put the rest in another field."
)
_SEVERAL = gettext(
    "{field} names more than one licence. Its text is kept. Write one, and give the images' licence a field "
    "of its own."
)
_NO_VERSION = gettext(
    "{field} names a Creative Commons licence without its version. Its text is kept. Add the version, as in "
    "CC BY 4.0 or CC BY 3.0 TW."
)
_NO_SUCH_VERSION = gettext(
    "{field} names a licence in a form, a version or a country that does not exist. Its text is kept. Check "
    "it: CC BY 3.0 TW exists, but 4.0 has no country."
)
_PUBLIC_DOMAIN = gettext(
    "{field} does not say why the work is in the public domain. Its text is kept. Write Public Domain Mark if "
    "its copyright has ended, or CC0 if you give up your rights."
)
_RESERVED = gettext(
    "{field} reserves all rights in words that aggregators do not read. Its text is kept. If the work is "
    "protected by copyright, write In Copyright."
)


def read_licence(text: str) -> Licence | None:
    """Return the licence that `text` names, or None unless it fully names one licence and nothing else.

    >>> read_licence("創用CC 姓名標示-非商業性 3.0 台灣").iri
    'http://creativecommons.org/licenses/by-nc/3.0/tw/'
    >>> read_licence("CC BY"), read_licence("not CC BY 4.0")
    (None, None)
    """
    found = _read(text) if len(text) <= _MOST_CHARACTERS else None
    return found if isinstance(found, Licence) else None


def why_unread(text: str) -> Text:
    """Return a message that says why `read_licence` finds no licence in `text`, and what to write instead.

    The caller fills in the message's `{field}` placeholder.
    """
    found = _read(text) if len(text) <= _MOST_CHARACTERS else None
    return found if isinstance(found, Text) else _UNKNOWN


def licence_of(iri: str) -> Licence | None:
    """Return the licence at an address, or None if there is none. The address may be in angle brackets.

    Any address of a licence finds it, and the result's `iri` is the canonical one.

    >>> licence_of("<https://creativecommons.org/licenses/by/4.0/deed.zh_TW>").code
    'CC BY 4.0'
    """
    return read_licence(iri) if iri.startswith(("http", "<http")) else None


@dataclass
class _Name:
    """One mention of a licence in a text. A text may have several, such as a code and then the full name."""

    statement: str = ""
    elements: list[str] = field(default_factory=list)
    versions: set[str] = field(default_factory=set)
    ports: set[str] = field(default_factory=set)

    @property
    def kind(self) -> str:
        """The statement's code, or the Creative Commons elements in their usual order, such as `by-nc-sa`."""
        return self.statement or "-".join(sorted(self.elements))

    def licence(self) -> Licence | None:
        """Return the licence with this kind, version and port, or None if there is no such licence."""
        if self.statement:
            exists = self.versions <= {"1", "1.0"} and not any(self.ports)
            return by_code()[self.statement] if exists else None
        if len(self.versions) != 1 or len(self.ports) > 1:
            return None
        return by_code().get(creative_commons_code(self.kind, "".join(self.versions), "".join(self.ports)))


@lru_cache(maxsize=1024)
def _read(text: str) -> Licence | Text:
    """Return the licence that a text names, or else the message that says why it names none."""
    words = [word for word in words_of(text) if word.kind != "neutral"]
    kinds = {word.kind for word in words}
    names = _names(words)
    # On their own, "by" and "Inc." are ordinary words.
    named = [name for name in names if name.kind and (name.versions or name.kind not in ("by", "InC"))]
    if not named and "reserved" in kinds:
        return _RESERVED
    if not named and "public_domain" in kinds:
        return _PUBLIC_DOMAIN
    if kinds & {"unknown", "reserved"}:
        return _MORE_THAN_A_LICENCE if named else _UNKNOWN
    if not names or not all(name.statement or "by" in name.elements for name in names):
        return _MORE_THAN_A_LICENCE if any(name.licence() for name in named) else _UNKNOWN
    found = {name.licence() for name in names if name.statement or name.versions or name.ports}
    allows_public_domain = table()["statements"].get(names[0].statement, {}).get("public_domain")
    differ = len({name.kind for name in names}) > 1 or any(len(name.versions) > 1 for name in names)
    if differ or len(found - {None}) > 1 or ("public_domain" in kinds and not allows_public_domain):
        return _SEVERAL
    if not any(name.statement or name.versions for name in names):
        return _NO_VERSION
    return (None not in found and found.pop()) or _NO_SUCH_VERSION


def _names(words: list[Word]) -> list[_Name]:
    """Group `words` into mentions of a licence. A version or a country belongs to the mention before it."""
    names: list[_Name] = []
    before = "stop"
    for kind, value in words:
        if kind == "statement":
            names.append(_Name(value))
        elif kind == "element":
            if before != "element" or value == "by":
                names.append(_Name())
            names[-1].elements.append(value)
        elif kind in ("version", "port", "unported"):
            names = names or [_Name()]
            (names[-1].versions if kind == "version" else names[-1].ports).add(value)
        before = kind
    return names
