"""Judge a field by its values: whether they fit the role that its name suggests, and what they reveal."""

import re

from dalod.core.messages import Text, gettext
from dalod.draft.column_names import Meaning
from dalod.draft.survey import FieldSurvey
from dalod.rights import read_licence

PERSONAL = re.compile(
    r"(?<![\w/=-])(?:(?:\+886[- ]?|0)9\d\d[- ]\d{3}[- ]?\d{3}|(?:\(0\d{1,2}\) ?|0\d{1,2}[- ]|\+\d{1,3}[- ]\d{1,3}[- ])"
    r"\d{3,4}[- ]?\d{4}|09\d{8})(?![\w-])|[\w.+-]+@[\w-]+\.[a-z]{2,}|(?:NT|US)\$ ?\d|新[臺台]幣 ?\d",
    re.ASCII,
)
"""A pattern that finds a phone number, an email address or a price."""

STORAGE = re.compile(
    r"(?i:\b(?:stor(?:e|age)|room|shelf|box|case|cabinet|drawer|rack|bay|vault|gallery|depot|on view)\b)"
    r"|\b[A-Z]{1,3}[-. ]?\d|[庫库櫃柜架箱室]"
)
"""A pattern that finds a sign of a place inside a building, such as `Shelf` or `B-12`."""

TOWN = re.compile(r"[^\W\d]{2}.*(?:, [A-Z][a-z]+|[縣县市鄉乡鎮镇村町省])")
"""A pattern that matches the name of a town, such as `Salem, Oregon` or 鹿港鎮."""

ADDRESS = re.compile(r"https?://\S+$")
IMAGE = re.compile(r".*\.(?:jpe?g|png|gif|webp)(?:\?\S*)?$", re.I)
PICTURE_FILE = re.compile(r"(?!https?://).+\.(?:jpe?g|png|gif|webp|tiff?|bmp)$", re.I | re.S)
"""A pattern that matches the name or the path of a picture file, but not a web address."""

MIME_TYPE = re.compile(r"(?:image|audio|video|text|application|model)/[\w.+-]+", re.I)
NUMBER = re.compile(r"[-+]?[\d.,]+$")
_NUMBERS = re.compile(r"""[-+\d.,;|\s"'\[\]]+$""")
_FLAG = re.compile(r"(?:true|false|yes|no|y|n|[是否有])$", re.I)
_SERIALISED = re.compile(r"""\[\s*[{"']|\{\s*["']|[a-z]+:[A-Z]\w+$""")
_DIGIT = re.compile(r"[\d一二三四五六七八九十]")
_YEAR = re.compile(r"\d{4}$")
_SIZE = re.compile(r".{0,20}\d\s*(?:cm|mm|in\.?)?\s*[x×]\s*\d[\d.,/x×\s]*(?:cm|mm|in\b|公分|厘米)")
_LICENCE = re.compile(
    r"https?://(?:creativecommons|rightsstatements)\.org/|CC[ -]?(?:0|BY)\b|Creative Commons|創用 ?CC|政府資料開放授權"
)
_IMAGE_WORD = re.compile(
    r"image|img|photo|picture|thumb|media|bild|圖(?!書)|图(?!书)|影像|照片|相片|画像", re.I
)

_IMAGE_ADDRESS = re.compile(f"(?=https?://){IMAGE.pattern}", re.I)
_TELLING = (
    (MIME_TYPE, Meaning("format", 0.3, "dcterms:format", "format", "", "", "")),
    (_LICENCE, Meaning("rights", 0.3, "dcterms:license", "rights", "", "", "")),
    (_SIZE, Meaning("size", 0.3, "cdwa:measurement", "format", "", "", "")),
    (_IMAGE_ADDRESS, Meaning("image", 0.3, "", "", "", "", "")),
    (PICTURE_FILE, Meaning("image", 0.3, "", "", "", "", "")),
)
_MAY_BE_NUMBERS = (
    *("id", "other_id", "parent", "date", "other_date", "creator_detail", "size", "format", "admin"),
)
_MAY_BE_ADDRESSES = ("id", "other_id", "parent", "rights", "relation", "source", "admin")


def misfit(meaning: Meaning, found: FieldSurvey) -> Text | None:
    """Return the reason why a field's values cannot have the `meaning` of its name, or None if they can."""
    if meaning.role not in ("image", "id") and found.share(_IMAGE_ADDRESS.match) > 0.8:
        return gettext("holds only web addresses")
    if meaning.role == "link":
        return None if found.share(ADDRESS.match) > 0.8 else gettext("holds no web addresses")
    if meaning.role == "image":
        is_image = found.share(lambda text: ADDRESS.match(text) or PICTURE_FILE.match(text)) > 0.8
        return None if is_image else gettext("holds no web addresses")
    if meaning.part in ("latitude", "longitude"):
        return gettext("coordinates can give away a site, so they are left to you")
    if meaning.role == "size" and meaning.part != "unit" and found.share(_DIGIT.search) < 0.5:
        return gettext("holds no numbers")
    if found.share(_FLAG.match) > 0.9:
        return gettext("holds only yes or no")
    if found.share(_SERIALISED.match) > 0.5:
        return gettext("is written in a program's notation")
    if meaning.role not in _MAY_BE_ADDRESSES and found.share(ADDRESS.match) > 0.5:
        return gettext("holds only web addresses")
    is_period = meaning.role == "period" and found.share(_YEAR.match) > 0.5
    if meaning.role not in _MAY_BE_NUMBERS and not is_period and _holds_bare_numbers(found):
        return gettext("holds only numbers")
    return None


def _holds_bare_numbers(found: FieldSurvey) -> bool:
    return found.share(_NUMBERS.match) > 0.8


def holds_licences(found: FieldSurvey) -> bool:
    """Return whether a field mostly contains licences.

    It does if licences are at least half of its distinct values, or over half of its first records' values.
    """
    rows = found.rows.values()
    return found.share(read_licence) >= 0.5 or 2 * sum(1 for text in rows if read_licence(text)) > len(rows)


def as_image_rights(meaning: Meaning, found: FieldSurvey) -> Meaning:
    """Return `meaning`, changed from "rights" to "image rights" if the field `found` has image licences.

    The field's name must mention images, and its values must mostly be licences.
    """
    if meaning.role == "rights" and _IMAGE_WORD.search(found.name) and holds_licences(found):
        return meaning._replace(role="image_rights", property="dalod:imageRights", element="")
    return meaning


def meaning_of_values(found: FieldSurvey) -> Meaning | None:
    """Return the meaning that a field's values reveal whatever its name, as `image/png` does, or None."""
    return next((meaning for pattern, meaning in _TELLING if found.share(pattern.match) > 0.8), None)
