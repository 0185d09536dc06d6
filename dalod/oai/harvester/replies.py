"""Parse a repository's reply. A record that is not well-formed is rejected, and the others are still read."""

from __future__ import annotations

import io
import re
from datetime import UTC, datetime
from itertools import pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element

from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.messages import gettext
from dalod.oai.harvester.entries import entry_of, rejection, text_of_child, unidentified
from dalod.read.text.charsets import UNDECODABLE, codec_named, decode
from dalod.read.text.guess_encoding import marked_codec
from dalod.read.xml.dublin_core import child_named
from dalod.read.xml.fields import Scope, local_name, scope_of
from dalod.read.xml.tree import XmlTree
from dalod.store.harvest_spool import HarvestedRecord

_MAX_ELEMENTS = 1_000_000
_MAX_SCOPE_CHARACTERS = 4096
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*?\sencoding\s*=\s*["']([\w.:-]+)""")
_PREFIX = r"(?:[\w.-]{1,40}:)?"
_ROOT = re.compile(rf"<{_PREFIX}OAI-PMH[\s>]")
_RECORD_START = re.compile(rf"<{_PREFIX}record(?:\s[^<>]*+)?>\s*+<{_PREFIX}header[\s>]")
_HEADER_END = re.compile(rf"</({_PREFIX})header\s*+>")
_AFTER_RECORDS = re.compile(rf"<{_PREFIX}resumptionToken[\s/>]|</{_PREFIX}ListRecords[\s>]")
_BARE_AMPERSAND = re.compile(r"&(?!(?:amp|lt|gt|quot|apos|#[0-9]+|#x[0-9A-Fa-f]+);)")

_MALFORMED = rejection("unreadable-record", gettext("The record is not well-formed XML."))
_UNDECODABLE = rejection(
    "unreadable-record",
    gettext("The record has bytes that are not text in the reply's encoding."),
)
_DROPPED = Fault(
    "warning",
    "forbidden-character",
    gettext("Control characters that XML forbids were dropped."),
)


class NotOai(Exception):
    """The error raised when a reply is not OAI-PMH at all, but a web page, for example."""


class Damaged(Exception):
    """The error raised when a reply starts as OAI-PMH but cannot be read. It may have been cut short."""


class Reply(NamedTuple):
    """The parts of one OAI-PMH reply that a harvest uses."""

    date: str
    """The reply's responseDate, in UTC to the second, or '' if that is missing or unreadable."""
    error: str
    """The code of the reply's OAI-PMH error, such as `badArgument`, or '' if there is no error."""
    explanation: str
    verb: str
    granularity: str
    entries: list[HarvestedRecord]
    token: str
    size: int = 0
    """The reply's completeListSize (the count of records on all pages), or 0 if missing or unreadable."""


class _Parsed(NamedTuple):
    root: Element
    dropped: bool
    """Whether characters that XML forbids were dropped from the reply."""


def read_reply(body: bytes) -> Reply:
    """Parse the body of an OAI-PMH reply. Raises `NotOai` or `Damaged` if it cannot be read."""
    text = _decoded(body)
    if not _ROOT.search(text):
        raise NotOai
    whole = _parsed(text)
    if not whole or whole.dropped:
        envelope, pieces = _taken_apart(text)
        # Some repositories forget to escape the & of their tokens. In a record, it is the record's fault.
        around = _parsed(envelope)
        if not around and not _RECORD_START.search(envelope):
            around = _parsed(_BARE_AMPERSAND.sub("&amp;", envelope))
        if around:
            return _reply(around.root, pieces)
    if not whole:
        raise Damaged
    return _reply(whole.root, [])


def _decoded(body: bytes) -> str:
    """Decode the body of an OAI-PMH reply to text.

    A byte order mark, or the zero bytes of UTF-16, decide the encoding. Otherwise UTF-8 is tried first, since
    the protocol requires it, and then the encoding in the XML declaration.
    """
    if not (codec := marked_codec(body)):
        try:
            return body.decode().lstrip()
        except UnicodeDecodeError:
            declared = _DECLARED_ENCODING.match(body[:1024])
            codec = (codec_named(declared[1].decode()) if declared else None) or "utf-8"
    return decode(body, codec).removeprefix("\ufeff").lstrip()


def _parsed(text: str) -> _Parsed | None:
    if UNDECODABLE in text:
        return None
    notices: list[Fault] = []
    tree = XmlTree("", io.StringIO(text, newline="").read, lambda _, fault: notices.append(fault))
    while not tree.is_complete:
        try:
            tree.grow()
        except SourceError:
            return None
        if len(tree.lines) > _MAX_ELEMENTS:
            raise Damaged
    return None if tree.error else _Parsed(tree.document[0], bool(notices))


def _taken_apart(text: str) -> tuple[str, list[str]]:
    """Split a reply's XML into the envelope (the XML without its records) and the XML of each record.

    A reply that declares XML entities is returned whole, with an empty list of records.
    """
    starts = [match.start() for match in _RECORD_START.finditer(text)]
    end = _AFTER_RECORDS.search(text, starts[-1]) if starts else None
    if not end or "<!ENTITY" in text[: starts[0]]:
        return text, []
    pieces = [text[start:stop] for start, stop in pairwise([*starts, end.start()])]
    return text[: starts[0]] + text[end.start() :], pieces


def _reply(root: Element, pieces: list[str]) -> Reply:
    if local_name(root.tag) != "OAI-PMH":
        raise NotOai
    date = _in_utc(text_of_child(root, "responsedate"))
    if (error := child_named(root, "error")) is not None:
        explanation = " ".join((error.text or "").split())
        return Reply(date, error.get("code", "")[:40] or "error", explanation[:200], "", "", [], "")
    content = next((each for each in root if local_name(each.tag) not in ("responseDate", "request")), None)
    if content is None:
        raise Damaged
    scope = scope_of(content, scope_of(root, {}))
    # Every record gets a copy of these declarations.
    if sum(map(len, (*scope, *scope.values()))) > _MAX_SCOPE_CHARACTERS:
        raise Damaged
    entries = [entry_of(each, scope) for each in content if local_name(each.tag) == "record"]
    entries += [_entry_alone(piece, scope) for piece in pieces]
    granularity, token = text_of_child(content, "granularity"), text_of_child(content, "resumptiontoken")
    return Reply(date, "", "", local_name(content.tag), granularity, entries, token, _list_size(content))


def _list_size(content: Element) -> int:
    token = child_named(content, "resumptiontoken")
    size = "" if token is None else token.get("completeListSize", "").strip()
    return int(size) if re.fullmatch(r"\+?[0-9]{1,18}", size) else 0


def _entry_alone(piece: str, scope: Scope) -> HarvestedRecord:
    """Parse one record's XML apart from its reply. A malformed record is returned with an error."""
    if parsed := _parsed(piece):
        return entry_of(parsed.root, scope, _DROPPED if parsed.dropped else None)
    fault = _UNDECODABLE if UNDECODABLE in piece else _MALFORMED
    end = _HEADER_END.search(piece)
    header = _parsed(f"{piece[: end.end()]}</{end[1]}record>") if end else None
    return entry_of(header.root, scope, fault) if header else unidentified(piece, fault)


def _in_utc(text: str) -> str:
    """Return a time in UTC to the second, or '' if it cannot be read.

    >>> _in_utc("2010-10-28T03:00:00.5+08:00"), _in_utc("today")
    ('2010-10-27T19:00:00Z', '')
    """
    try:
        moment = datetime.fromisoformat(text)
        moment = moment.astimezone(UTC) if moment.tzinfo else moment
    except (ValueError, OverflowError):
        return ""
    return moment.replace(tzinfo=None).isoformat(timespec="seconds") + "Z"
