"""Repair XML text before parsing.

Real exports contain characters and entities that the parser, expat, would refuse or silently drop.
"""

from __future__ import annotations

import re
from html.entities import name2codepoint

REFUSED = "&#0;"
"""An invalid character reference that replaces an undefined entity, so that the parser reports an error.

If the file names a DTD, expat would otherwise treat an undefined entity in an attribute as empty.
"""

_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Expat knows the names of XML's first editions, which have no （, 、 or rare ideographs.
_RARE_IN_NAMES = "[^\0-\x7f\u4e00-\u9fa5]"
_SUSPECT_TAG = re.compile(
    r"<(?:/?+[-.:0-9A-Z_a-z\u4e00-\u9fa5]*+[^\0-\x7f][^ \t\r\n<>/]*|!\[CDATA\[|!--|\?xml\s[^<>]*>)"
)
_SUSPECT_ENTITY = re.compile(r"&(?!amp;|lt;|gt;|quot;|apos;)(?:#\w+;(?:&#\w+;)*|[^\s&;<>\"']+;)")
_SUSPECT = re.compile(f"{_SUSPECT_TAG.pattern}|{_SUSPECT_ENTITY.pattern}")
_SECTION_ENDS = {"<![CDATA[": "]]>", "<!--": "-->"}
_DECLARED_ENTITY = re.compile(r"<!\[CDATA\[.*?(?:]]>|\Z)|<!--.*?(?:-->|\Z)|<!ENTITY\s+([^\s%]+)", re.DOTALL)
"""Matches an entity's declaration, or else a CDATA section or a comment, in which one would only be text."""
_CHARACTER_REFERENCE = re.compile(r"&#(?:x([0-9A-Fa-f]{1,8})|([0-9]{1,8}));")


class Repairer:
    """A filter that repairs an XML file's text chunk by chunk, without changing its line numbers."""

    def __init__(self) -> None:
        self._rest = ""
        self.line = 1
        """The number of the line at which the text that was returned so far ends."""
        self.section_end = ""
        """The text that will end the comment or CDATA section that is open, or '' if none is open."""
        self._declared: set[str] = set()

    def repair(self, text: str, is_last: bool) -> tuple[str, list[int]]:
        """Repair the next chunk of XML, and return (repaired text, line numbers).

        The numbers are of the lines from which forbidden characters were removed. Text after the last `>` is
        held back for the next call, unless `is_last` is true.
        """
        text = self._rest + text
        cut = len(text) if is_last else text.rfind(">") + 1
        text, self._rest = text[:cut], text[cut:]
        if is_last:
            text = text.rstrip("\0\x1a")  # Padding, and the end-of-file mark of DOS.
        if "<!ENTITY" in text:
            markup = text.partition(self.section_end)[2] if self.section_end else text
            self._declared.update(_DECLARED_ENTITY.findall(markup))
        # A pattern that starts with a fixed character is found much faster than `_SUSPECT`.
        if self.section_end or _SUSPECT_ENTITY.search(text) or _SUSPECT_TAG.search(text):
            text = self._mend_markup(text)
        dropped = []
        if _FORBIDDEN.search(text):
            lines = enumerate(text.split("\n"), self.line)
            dropped = [number for number, line in lines if _FORBIDDEN.search(line)]
            text = _FORBIDDEN.sub("", text)
        self.line += text.count("\n")
        return text, dropped

    def _mend_markup(self, text: str) -> str:
        parts: list[str] = []
        copied = index = 0
        while True:
            if self.section_end:
                index = text.find(self.section_end, index)
                if index < 0:
                    break
                self.section_end = ""
            suspect = _SUSPECT.search(text, index)
            if not suspect:
                break
            index = suspect.end()
            self.section_end = _SECTION_ENDS.get(suspect[0], "")
            if not self.section_end:
                parts += text[copied : suspect.start()], self._mended(suspect[0])
                copied = index
        return "".join([*parts, text[copied:]])

    def _mended(self, markup: str) -> str:
        """Return the replacement for one XML declaration, tag name, entity or run of character references."""
        if markup.startswith("<?"):
            # The text is decoded already, and files that were joined keep their declarations.
            return "\n" * markup.count("\n")
        if markup.startswith("<"):
            return re.sub(_RARE_IN_NAMES, lambda rare: f"_x{ord(rare[0]):08X}_", markup)
        if markup.startswith("&#"):
            return _mended_references(markup)
        name = markup[1:-1]
        if name in self._declared:
            return markup
        return f"&#{name2codepoint[name]};" if name in name2codepoint else REFUSED


def _mended_references(markup: str) -> str:
    """Repair a run of numeric character references that XML forbids.

    Surrogate pairs, which Java writes for characters such as 𠮷, are joined. Other forbidden characters
    are unescaped, so that they are dropped later.
    """
    codes = [
        int(hexadecimal, 16) if hexadecimal else int(decimal)
        for hexadecimal, decimal in _CHARACTER_REFERENCE.findall(markup)
    ]
    if len(codes) < markup.count("&") or max(codes) > 0x10FFFF:
        return REFUSED
    text = "".join(map(chr, codes))
    if not _FORBIDDEN.search(text):
        return markup
    text = text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "surrogatepass")
    return "".join(each if _FORBIDDEN.match(each) else f"&#{ord(each)};" for each in text)
