"""Read the styles of an OpenDocument spreadsheet: number formats, and styles that hide sheets or cells."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from dalod.read.tables.cell_formats import quoted
from dalod.read.tables.sheets import Element

_DATE_CODES = {"year": "y", "month": "m", "day": "d"}
_NUMBER_STYLES = ("number-style", "currency-style", "percentage-style", "text-style")
_NO_SIZE = re.compile(r"0(\.0+|\.00\d*)?[a-z]*")
_MAX_DIGITS = 100
# The conditions that the sections of an Excel code have without saying so.
_USUAL_CONDITIONS = ([">=0"], [">0"], [">0", "<0"], [">0", "<0", "=0"])


@dataclass
class _NumberStyle:
    """A number or date style of an ods file, collected as the pieces of an Excel format code."""

    kind: str
    pieces: list[str] = field(default_factory=list)
    """The number format's parts, each written as in an Excel format code."""
    cases: list[tuple[str, str]] = field(default_factory=list)
    """The conditional formats, as pairs of a condition such as `>=0` and the name of the style to use."""
    units_place: int = 0
    """The index in `pieces` just after the last digit of the number's integer part."""
    insert_at: int = 0

    def add(self, parent: str, name: str, attributes: dict[str, str]) -> None:
        """Add one XML element or text node of the style's definition to the format code being built."""
        if self.kind == "date-style":
            self.pieces += _DATE_CODES.get(name, "")
        elif self.kind not in _NUMBER_STYLES:
            return
        elif name == "number":
            self._add_number(attributes)
        elif name in ("fraction", "scientific-number"):
            self.pieces.append("General")
        elif name == "embedded-text":
            self.insert_at = max(0, self.units_place - _count(attributes, "position"))
        elif name == "map":
            condition = attributes.get("condition", "").replace(" ", "").removeprefix("value()")
            self.cases.append((condition.replace("!=", "<>"), attributes.get("apply-style-name", "")))
        elif name == "#text":
            self._add_text(parent, attributes["value"])

    def _add_number(self, attributes: dict[str, str]) -> None:
        digits = "0" * _count(attributes, "min-integer-digits", 1)
        places = _count(attributes, "min-decimal-places", _count(attributes, "decimal-places"))
        # Each digit is one piece, padded to 20 digits, so that text can be inserted between any two.
        self.pieces += ["#,#"] if attributes.get("grouping") == "true" else digits.rjust(20, "#")
        self.units_place = len(self.pieces)
        thousands = attributes.get("display-factor", "").partition(".")[0].count("000")
        self.pieces.append(f".{'0' * places}{',' * thousands}")

    def _add_text(self, parent: str, text: str) -> None:
        if parent == "embedded-text":
            self.pieces[self.insert_at : self.insert_at + 1] = [
                quoted(text) + "".join(self.pieces[self.insert_at : self.insert_at + 1])
            ]
        elif parent == "currency-symbol":
            self.pieces.append(f"[${text}]")
        elif parent == "text":
            parts = text.split("%") if self.kind == "percentage-style" else [text]
            self.pieces.append("%".join(map(quoted, parts)))


class OdsStyles:
    """The styles of an ods file: each cell style's number format, and which styles hide their content."""

    def __init__(self) -> None:
        self.hidden: set[str] = set()
        """The names of the styles that hide a sheet, or that give a row no height or a column no width."""
        self._numbers: dict[str, _NumberStyle] = {}
        self._styles: dict[str, dict[str, str]] = {}
        self._codes: dict[str, str] = {}

    def read(self, found: Iterable[Element]) -> None:
        """Collect the styles defined in `found`, the XML elements of styles.xml or content.xml."""
        current, number = "", None
        for parent, name, attributes in found:
            if name == "style" or name.endswith("-style"):
                current, number = attributes.get("name", ""), None
                if name == "style":
                    self._styles[current] = attributes
                else:
                    number = self._numbers[current] = _NumberStyle(name)
            elif number:
                number.add(parent, name, attributes)
            elif _hides(name, attributes):
                self.hidden.add(current)

    def code(self, name: str) -> str:
        """Return the Excel format code of a cell style, or '' if it has none."""
        if name not in self._codes:
            number = self._number_style(name)
            self._codes[name] = self._sections(number) if number else ""
        return self._codes[name]

    def _number_style(self, name: str) -> _NumberStyle | None:
        for _ in range(10):  # Styles inherit, and a damaged file's may do so in a circle.
            if not (style := self._styles.get(name)):
                break
            if "data-style-name" in style:
                return self._numbers.get(style["data-style-name"])
            name = style.get("parent-style-name", "")
        return None

    def _sections(self, number: _NumberStyle) -> str:
        """Return a number style as an Excel format code, with one section for each of its conditions."""
        cases = [
            (condition, self._numbers[name]) for condition, name in number.cases if name in self._numbers
        ]
        is_usual = [condition for condition, _ in cases] in _USUAL_CONDITIONS
        sections = [
            ("" if is_usual else f"[{condition}]") + "".join(style.pieces) for condition, style in cases[:3]
        ]
        return ";".join([*sections, "".join(number.pieces)])


def _hides(name: str, attributes: dict[str, str]) -> bool:
    """Return whether an element of a style hides a sheet, or gives a row or column a size of zero."""
    if name == "table-properties":
        return attributes.get("display") == "false"
    size = attributes.get("row-height") or attributes.get("column-width", "")
    return bool(_NO_SIZE.fullmatch(size)) and attributes.get("use-optimal-row-height") != "true"


def _count(attributes: dict[str, str], name: str, default: int = 0) -> int:
    """Return the attribute `name` as an integer capped at `_MAX_DIGITS`, or `default` if it is no number."""
    written = attributes.get(name, "")
    return min(int(written), _MAX_DIGITS) if written.isdecimal() else default
