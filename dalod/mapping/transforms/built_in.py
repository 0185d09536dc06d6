"""The transforms that come with dalod. To add one, write its function and list it in `BUILT_IN`."""

import re
import string
from collections.abc import Callable

_WIDTH_OFFSET = ord("Ａ") - ord("A")
_LETTERS_AND_DIGITS = {ord(each) + _WIDTH_OFFSET: each for each in string.ascii_letters + string.digits}
_MARKS = {ord(each) + _WIDTH_OFFSET: each for each in string.punctuation}
_MARKS_IN_NUMBERS = re.compile(
    r"""
    (?<=[0-9A-Za-z]) [．－／＿] (?=[0-9A-Za-z])         # 12．5, A－12
    | (?<=[0-9]) (?: ：(?=[0-9]) | ％ )                 # 10：30, 5％
    | (?<![\w－]) [＋－] (?=[0-9])                      # －5, but not the dash in 甲－5
    | (?<![0-9，]) [1-9][0-9]{0,2} (?:，[0-9]{3})++ (?!，?[0-9])  # 1，200, but not the list 1920，1930
    """,
    re.VERBOSE,
)


def half_width(text: str) -> str:
    """Turn full-width digits and Latin letters, and the marks inside numbers and codes, into ASCII.

    The punctuation of Chinese prose is kept, whereas Unicode's NFKC normalisation would change it.

    >>> half_width("編號Ａ－１２，高３．５公分（殘）。")
    '編號A-12，高3.5公分（殘）。'
    """
    return _MARKS_IN_NUMBERS.sub(
        lambda found: found[0].translate(_MARKS), text.translate(_LETTERS_AND_DIGITS)
    )


def collapse_spaces(text: str) -> str:
    r"""Replace each run of white space, line breaks and full-width spaces included, with one space.

    >>> collapse_spaces("青花\u3000 瓶\n一對")
    '青花 瓶 一對'
    """
    return " ".join(text.split())


def html_to_text(text: str) -> str:
    """Return the text that a piece of HTML shows."""
    # The HTML parser is slow to import, and few mappings need it.
    from dalod.mapping.transforms import html_to_text as parser

    return parser.html_to_text(text)


BUILT_IN: dict[str, Callable[[str], str]] = {
    "collapse-spaces": collapse_spaces,
    "half-width": half_width,
    "html-to-text": html_to_text,
}
