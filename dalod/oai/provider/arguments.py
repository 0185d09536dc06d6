"""Check the arguments of an OAI-PMH request against the protocol's rules."""

from __future__ import annotations

import re
from collections.abc import Sequence
from datetime import datetime

from dalod.core.messages import Text, gettext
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
    """An error that OAI-PMH defines, such as badArgument, to be sent as the reply."""

    def __init__(self, code: str, message: Text) -> None:
        # A harvester cannot ask for a language, so a reply has them all.
        super().__init__(" ".join(dict.fromkeys(message.translations().values())))
        self.code = code


def check_arguments(pairs: Sequence[tuple[str, str]]) -> Arguments:
    """Return an OAI-PMH request's arguments by name, or raise `OaiError` (badVerb or badArgument).

    The error messages never quote the request, since it may contain characters that XML forbids.
    """
    verbs = [value for name, value in pairs if name == "verb"]
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise OaiError("badVerb", gettext("Give one verb, once: {verbs}.").format(verbs=", ".join(_VERBS)))
    verb, arguments = verbs[0], dict(pairs)
    required, optional = _VERBS[verb]
    if arguments.keys() - {"verb", *required, *optional}:
        allowed = ", ".join(("verb", *required, *optional))
        raise _bad_argument(
            gettext("{verb} takes only {arguments}. Leave the rest out.").format(verb=verb, arguments=allowed)
        )
    if len(arguments) < len(pairs):
        raise _bad_argument(gettext("An argument is repeated. Give each once."))
    if "resumptionToken" in arguments:
        if len(arguments) > 2:
            raise _bad_argument(gettext("Give resumptionToken with the verb alone."))
        return arguments
    for name in required:
        if name not in arguments:
            raise _bad_argument(gettext("{verb} needs {argument}. Add it.").format(verb=verb, argument=name))
    for name, value in arguments.items():
        if not value or (name in _SYNTAX and not _SYNTAX[name].fullmatch(value)):
            raise _bad_argument(
                gettext("{argument} is empty, or has a character that it may not have. Correct it.").format(
                    argument=name
                )
            )
    _check_dates(arguments)
    return arguments


def echoable_arguments(arguments: Arguments) -> Arguments:
    """Return the arguments that a reply's `request` element can repeat without becoming invalid XML."""
    return {
        name: value
        for name, value in arguments.items()
        if (_SURELY_A_URI.fullmatch(value) if name == "identifier" else not FORBIDDEN.search(value))
    }


def _check_dates(arguments: Arguments) -> None:
    for name in ("from", "until"):
        if name in arguments and not _is_datestamp(arguments[name]):
            raise _bad_argument(
                gettext("Give {argument} as a real date in UTC: YYYY-MM-DD or YYYY-MM-DDThh:mm:ssZ.").format(
                    argument=name
                )
            )
    if (start := arguments.get("from")) and (end := arguments.get("until")):
        if len(start) != len(end):
            raise _bad_argument(gettext("Give from and until at the same granularity."))
        if start > end:
            raise _bad_argument(gettext("from is later than until. Swap them."))


def _is_datestamp(text: str) -> bool:
    try:
        return bool(_DATESTAMP.fullmatch(text) and datetime.fromisoformat(text))
    except ValueError:
        return False


def _bad_argument(message: Text) -> OaiError:
    return OaiError("badArgument", message)
