"""Patterns for the words around a number, which show what it measures or that it is not a size."""

import re

# Each dimension's English name, and its other spellings. A D is a depth or a diameter, so it stays a D.
_DIMENSIONS = {
    "height": "h ht hgt high tall höhe hoehe hauteur hoogte altezza alto",
    "width": "w wd wide b breadth breite largeur breedte larghezza ancho",
    "depth": "dp deep tiefe profondeur diepte profondità",
    "length": "l len lg long länge longueur lengte lunghezza",
    "thickness": "th thick stärke dicke épaisseur dikte",
    "diameter": "dia diam diametre dm ø φ ⌀ durchmesser diamètre diametro",
    "circumference": "circ circum",
    "weight": "wt gewicht poids",
    "D": "",
}
_ENGLISH = {word.lower(): name for name, others in _DIMENSIONS.items() for word in (name, *others.split())}
_CHINESE = "(?:[直口底腹外內孔半]?[徑径]|[全通總]?[高長长寬宽]|[深厚縱纵橫横廣广闊幅圍周重])[度量]?"
_ADJECTIVES = "high tall wide deep long thick"

# The words of _EXTENTS are never numbered, as a panel or a page may be.
_EXTENTS = (
    "overall total framed unframed sight size dimensions open closed folded base rim foot mouth neck body"
)
_PARTS = "image sheet frame plate mount mat support object paper canvas panel lid case box block page leaf"
_QUALIFIERS = """
    approx approximately about ca c circa each ea max maximum min minimum irregular variable with without
    including excluding incl excl at and or x by in 約 约 各 左右
"""
_NUMBERED = """
    no nos nr number vol vols volume v p pp pl fig part item lot set of edition ed copy scale qty quantity
    編號 圖 之 其 第 共 計 數量 件數 比例 比例尺 本 冊 件 張 卷
"""
_COUNTERS = (
    "本卷幅個个枚片套組组盒箱函軸轴份幀帧面只隻對对支把座捲袋包塊块顆粒串條条層层頁页張张册號号開开摺折"
)
_OTHER_UNITS = "年月日天時时度倍元圓萬万千百餘余多里畝亩甲釐厘升斗噸吨才行字"


def _any(words: str) -> str:
    return "|".join(sorted(words.split(), key=len, reverse=True))


_START, _END = "(?<![a-zà-öø-ÿ])", "(?![a-zà-öø-ÿ])"
_WORD = f"(?:{_any(' '.join(_ENGLISH))}|{_CHINESE})"
_LEGEND = rf"{_WORD}\.?(?: ?(?:[x×*/]|by) ?{_WORD}\.?){{1,3}}"


def _compiled(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.IGNORECASE)


TAIL = 40
TIMES = r"(?:[x×*乘]|by\b)"
DIMENSION_AFTER = _compiled(rf" *+(?:in )?(?:({_any(_ADJECTIVES)})|({_WORD}))(?![a-wyzà-öø-ÿ])\.?")
"""Matches a dimension after a number, as in `30 cm high` or `6 in. H`.

Group 1 captures an adjective, which can only follow its number. Group 2 captures any other dimension.
"""
ENDS_IN_DIMENSION = _compiled(
    rf"(?:(?:{_START}|(?<=[0-9 ]x)|(?<=^x))(?:{_any(' '.join(_ENGLISH))})|{_CHINESE})$"
)
NAMES_A_DIMENSION = _compiled(rf"{_START}(?:{_any(' '.join((*_ENGLISH, _EXTENTS)))}){_END}|{_CHINESE}|尺寸")
PART = _compiled(f"{_START}(?:{_any(_PARTS)}){_END}")
NAMES_A_SIZE = _compiled(f"{NAMES_A_DIMENSION.pattern}|{PART.pattern}")
NAMES_A_COUNT = _compiled(rf"(?:{_START}(?:{_any(_NUMBERED)})|#)$")
NAMES_A_WEIGHT = _compiled(r"\b(?:weigh|wt\b|gewicht|poids)|重量?$")
NAMES_A_DURATION = _compiled("duration|time|影片|片長|時間|時長")
MAY_NAME_A_DURATION = _compiled(f"{NAMES_A_DURATION.pattern}|長度")
LEGEND = _compiled(rf"{_START}{_LEGEND}{_END}")
"""Matches a legend, which lists the dimensions of a size in order, such as `H x W x D`."""
DIMENSIONS_ALONE = _compiled(rf"{_LEGEND}|{_WORD}\.?")
KNOWN_WORD = _compiled(
    rf"(?:{_any(' '.join((*_ENGLISH, _EXTENTS, _PARTS, _QUALIFIERS)))})(?![a-wyzà-öø-ÿ])|{_CHINESE}"
)
"""Matches a word that can follow a size, such as `high` or `overall`.

Any other word after a number may be a thing counted, or an unknown unit.
"""
APPROXIMATELY = _compiled(r"(?:approx\w*|about|ca?|circa|[約约=≈~])?\.?")
"""Matches a word for "about", such as `ca.`, or the empty text.

Such a word may precede a metric size in brackets without naming another part.
"""
COUNTER = re.compile(f"[{_COUNTERS}{_OTHER_UNITS}°]")
PAGINATION = re.compile(r"(?<![Hh]\. )(?<![Ll]\. )\b[0-9]++\]? ?(?:(?:pp?|v|pl)\.|leaves|l\. [a-z])")
"""Matches a book's page count, such as `48 p.`, but not the depth in the French `h. 30 l. 20 p. 5 cm`."""
PAGES = _compiled(r"(?:pp?|pages?|页)\b")


def tail(name: str) -> str:
    """Return the last `TAIL` characters of a size's label, where the words for what is measured are found."""
    return name[-TAIL:]


def dimension_name(word: str) -> str:
    """Return the full English name for a dimension's abbreviation or adjective. Chinese is returned
    unchanged.
    """
    return _ENGLISH.get(word.lower(), word)


def legend_names(legend: str) -> list[str]:
    """Return the dimensions that a legend such as `H x W` lists.

    >>> legend_names("H. x W. x Diam."), legend_names("長×寬")
    (['height', 'width', 'diameter'], ['長', '寬'])
    """
    return [dimension_name(word.strip(" .")) for word in re.split("[xX×*/]|by", legend)]
