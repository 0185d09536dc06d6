"""The ISO 639 codes, which Europeana asks for, of the languages that Taiwan's catalogues often name."""

_LANGUAGE_NAMES = {
    "zh": "中文 漢文 漢語 華語 chinese",
    "en": "英文 英語 english",
    "ja": "日文 日語 japanese",
    "ko": "韓文 韓語 korean",
    "de": "德文 德語 german",
    "fr": "法文 法語 french",
    "nl": "荷蘭文 荷蘭語 dutch",
    "es": "西班牙文 西班牙語 spanish",
    "ru": "俄文 俄語 russian",
    "bo": "藏文 藏語 tibetan",
    "mn": "蒙文 蒙古文 蒙古語 mongolian",
    "mnc": "滿文 滿語 manchu",
    "nan": "閩南語 臺語 台語",
    "hak": "客語 客家話 hakka",
}
LANGUAGE_CODES = {name: code for code, names in _LANGUAGE_NAMES.items() for name in names.split()}
"""The ISO 639 code of each language, by its name in Chinese or in lower-case English."""
