"""A request's arguments, checked by the protocol's rules."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import datetime

from dalod.mapping.clean_text import FORBIDDEN

Arguments = dict[str, str]

_LIST = ("metadataPrefix",), ("from", "until", "set", "resumptionToken")
_VERBS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "Identify": ((), ()),
    "ListMetadataFormats": ((), ("identifier",)),
    "ListSets": ((), ("resumptionToken",)),
    "GetRecord": (("identifier", "metadataPrefix"), ()),
    "ListIdentifiers": _LIST,
    "ListRecords": _LIST,
}
"""Each verb's required and optional arguments."""

_WORD = r"[A-Za-z0-9_.!~*'()-]+"
_SYNTAX = {"metadataPrefix": re.compile(_WORD), "set": re.compile(f"{_WORD}(:{_WORD})*")}
_DATESTAMP = re.compile(r"\d{4}-\d\d-\d\d(T([01]\d|2[0-3]):\d\d:\d\dZ)?", re.ASCII)
_SURELY_A_URI = re.compile(r"[\w.-]+|[a-z]+:(?!//)([\w;/?:@&=+$,.!~*'()-]|%[0-9A-Fa-f]{2})+", re.ASCII)


class OaiError(Exception):
    def __init__(self, code: str, english: str, chinese: str) -> None:
        """A harvester cannot ask for a language, so a reply has both."""
        super().__init__(f"{english} {chinese}")
        self.code = code


def checked(pairs: Sequence[tuple[str, str]]) -> Arguments:
    """Raises badVerb and badArgument. No message repeats what was sent, which XML may be unable to hold."""
    verbs = [value for name, value in pairs if name == "verb"]
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise OaiError(
            "badVerb",
            f"Give one verb, once: {', '.join(_VERBS)}.",
            "請從上列 verb 中指定一個，且只指定一次。",
        )
    verb, arguments = verbs[0], dict(pairs)
    required, optional = _VERBS[verb]
    if arguments.keys() - {"verb", *required, *optional}:
        allowed = ", ".join(("verb", *required, *optional))
        raise _bad(
            f"{verb} takes only {allowed}. Leave the rest out.", f"{verb} 只接受 {allowed}，請移除其餘參數。"
        )
    if len(arguments) < len(pairs):
        raise _bad("An argument is repeated. Give each once.", "參數重複，每個參數請只指定一次。")
    if "resumptionToken" in arguments:
        if len(arguments) > 2:
            raise _bad(
                "Give resumptionToken with the verb alone.", "使用 resumptionToken 時，請只搭配 verb。"
            )
        return arguments
    for name in required:
        if name not in arguments:
            raise _bad(f"{verb} needs {name}. Add it.", f"{verb} 需要 {name}，請補上。")
    for name, value in arguments.items():
        if not value or (name in _SYNTAX and not _SYNTAX[name].fullmatch(value)):
            raise _bad(
                f"{name} is empty, or has a character that it may not have. Correct it.",
                f"{name} 是空的，或含有不允許的字元，請修正。",
            )
    _check_dates(arguments)
    return arguments


def echoed(arguments: Arguments) -> Arguments:
    """Those that a reply can repeat and still be valid."""
    return {
        name: value
        for name, value in arguments.items()
        if (_SURELY_A_URI.fullmatch(value) if name == "identifier" else not FORBIDDEN.search(value))
    }


def _check_dates(arguments: Arguments) -> None:
    for name in ("from", "until"):
        if name in arguments and not _is_datestamp(arguments[name]):
            raise _bad(
                f"Give {name} as a real date in UTC: YYYY-MM-DD or YYYY-MM-DDThh:mm:ssZ.",
                f"{name} 請依上列格式填寫實際存在的 UTC 日期。",
            )
    if (start := arguments.get("from")) and (end := arguments.get("until")):
        if len(start) != len(end):
            raise _bad("Give from and until at the same granularity.", "from 與 until 請使用相同的精確度。")
        if start > end:
            raise _bad("from is later than until. Swap them.", "from 晚於 until，請對調。")


def _is_datestamp(text: str) -> bool:
    try:
        return bool(_DATESTAMP.fullmatch(text) and datetime.fromisoformat(text))
    except ValueError:
        return False


def _bad(english: str, chinese: str) -> OaiError:
    return OaiError("badArgument", english, chinese)
