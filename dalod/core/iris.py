"""Check an IRI, and encode a text as part of an IRI."""

import re
from urllib.parse import quote

_ADDRESS = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:[^\x00-\x20<>\"{}|\\^`]+")
_UNRESERVED = re.compile(r"[A-Za-z0-9_-][A-Za-z0-9_.-]*")


def is_address(text: str) -> bool:
    """Return whether the text is an absolute IRI."""
    if not _ADDRESS.fullmatch(text):
        return False
    from pyoxigraph import NamedNode

    try:
        NamedNode(text)
    except ValueError:
        return False
    return True


def path_segment(text: str) -> str:
    """Encode any text as one path segment of an IRI.

    Different texts always give different segments, and the segment is never `.` or `..`.

    >>> path_segment("A-1.2"), path_segment("甲/1~"), path_segment("..")
    ('A-1.2', '%E7%94%B2%2F1%7E', '~..')
    """
    if _UNRESERVED.fullmatch(text):
        return text
    return "~" + text if text in (".", "..") else quote(text, safe="").replace("~", "%7E")
