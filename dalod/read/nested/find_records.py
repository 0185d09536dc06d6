"""Decide which key or element of a JSON or XML file is the record.

The hard case is to tell a wrapper around records from one record that has a repeated group.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.field_names import closest, fold
from dalod.core.messages import gettext, verbatim
from dalod.core.position import Position
from dalod.read.nested.outline import ANY_KEY, Outline, Trail
from dalod.read.source import ReadOptions

_HOLDER = re.compile(
    "(record|item|row|result|object|doc|document|hit|feature|artwork|work)s?(list|set|data)?|entry|entries"
    "|data(set|list|root)?|list|response|payload|body|value|content|@graph|紀錄|記錄|資料|資料列|藏品|清單"
)
_HEADER = re.compile(
    "(meta|head|header|info|pagination|paging|links?|facets?|aggregations|schema|shards|errors?|warnings?"
    "|status|request|query|params|config|@context|columns|fields|exportinfo|responseheader|檔頭|表頭|匯出資訊)"
)
_ENVELOPE = re.compile(
    "(total|num|page|per|next|prev|previous|last|current|has|export|generat|response|result|record|api|time)"
    "(count|found|s|size|page|pages|records|results|items|rows|more|ed|edat|date|or|version|code|stamp|out)?"
    "|count|size|limit|offset|start|cursor|status|success|ok|msg|message|error|version|help|took|self"
    "|筆數|總數|總筆數|匯出日期|匯出時間"
)
_ID = re.compile(
    r"(.*[-_])?(id|identifier|uuid|no|number|acno|pid|key)"
    r"|(object|record|item|work|accession|inventory).?(id|no|number)|.*(編號|[錄藏館序檔統]號|識別碼?).*"
)
_TITLE = re.compile(".*(title|題名|品名|標題|名稱).*")
_MANY = 50
"""The number of repetitions from which a node is more likely a record than a repeated group within one."""

_UNREAD = gettext(
    "Another part of this file looks like records and was not read. "
    "To choose, name the key or element with --records; several may be joined with commas."
).or_in_browser(
    gettext(
        "Another part of this file looks like records and was not read. To read it, upload a file that "
        "holds only that part."
    )
)


def find_records(top: Outline, options: ReadOptions, file: str) -> list[Trail]:
    """Return the path from `top`, the root of a file's outline, to each node that represents records.

    Raise `SourceError` if `--records` names a key or element that holds no records.
    """
    if options.records:
        return _named(top, options.records, file)
    trail = _by_structure((top,))
    if options.known:
        trail = _by_known_fields(top, trail, options.known)
        trail = _outside_private_groups(trail, options.known, options.private)
    if len(trail) == 1:
        return [trail]
    # Siblings with much the same fields are records too, such as <painting> beside <print>.
    fields = trail[-1].fields()
    alike = [node for node in _groups(trail[-2]) if node is not trail[-1] and _alike(fields, node.fields())]
    return [trail, *((*trail[:-1], node) for node in alike)]


def mark_route(trails: Iterable[Trail]) -> None:
    """Mark the last outline node of each path in `trails` as a record.

    Each node on the way is added to its parent's `route`. The JSON and XML readers follow these marks to the
    records.
    """
    for trail in trails:
        trail[-1].is_record = True
        for parent, child in pairwise(trail):
            parent.route[child.name] = child


def is_settled(top: Outline, options: ReadOptions) -> bool:
    """Return whether `top`, the outline of the start of a file, is enough to decide where the records are."""
    try:
        nodes = [trail[-1] for trail in find_records(top, options, "")]
    except SourceError:
        return False
    if options.records:
        return True
    fields = nodes[0].fields()
    fits = not options.known or len(fields & options.known) * 2 > min(len(options.known), len(fields))
    return nodes[0].count > 1 and fits


@lru_cache(maxsize=1024)
def is_plainly_a_record(
    leaves: tuple[str, ...], groups: tuple[str, ...], known: frozenset[str] | None
) -> bool:
    """Return whether a file's top-level names show that the whole file is one record.

    `leaves` are the names that have text, and `groups` are the names that have nested data. `known` has the
    mapping's field names, or is None. This shortcut saves outlining each file in a folder of small files.
    """
    if not groups:
        return bool(leaves)
    own = [fold(name) for name in leaves if not _is(_ENVELOPE, name)]
    if len(own) < 6 or not _has(_ID, own) or any(_is(_HOLDER, name) for name in groups):
        return False
    return not known or len(known.intersection(own)) * 2 > min(len(known), len(own))


def is_empty_holder(node: Outline) -> bool:
    """Return whether a node is the wrapper of an export that found nothing, such as <records count="0"/>."""
    is_singular = fold(node.name) in ("record", "item", "row", "dc", "dacatalog")
    return not (is_singular or node.listed or node.has_text or _own_fields(node))


def report_unread(unread: Outline, records: Sequence[Trail], options: ReadOptions, file: str) -> None:
    """Warn if `unread`, the outline of a file's skipped parts, seems to contain more records."""
    if options.records:
        return
    fields = records[0][-1].fields()
    for trail in unread.trails():
        node = trail[-1]
        if node is unread or not node.is_group or any(map(_is_header, trail)):
            continue
        others = node.fields()
        similar = len(others & fields) * 2 > len(fields) > 0
        many = (node.listed or node.count > 1) and len(others) > 1
        if node.dialect or similar or (many and (not options.known or others & options.known)):
            name = verbatim(trail[1].name)
            options.notify(Position(file), Fault("warning", "records-unread", _UNREAD, detail=name))
            return


def _is(pattern: re.Pattern[str], name: str) -> bool:
    """Return whether `pattern` matches the whole of `name`, ignoring case, spaces, `_` and `-`."""
    return bool(pattern.fullmatch(fold(name).replace("_", "").replace("-", "")))


def _is_header(node: Outline) -> bool:
    """Return whether a node's name, such as `meta` or `pagination`, suggests data about the export."""
    return _is(_HEADER, node.name) or (fold(node.name) == "metadata" and node.count < 2)


def _has(pattern: re.Pattern[str], folded_names: Iterable[str]) -> bool:
    """Return whether `pattern` matches the whole of any of the names."""
    return any(map(pattern.fullmatch, folded_names))


def _alike(fields: set[str], others: set[str]) -> bool:
    """Return whether two sets of field names overlap by at least 75%, and by at least two names."""
    return len(fields & others) >= max(2, 0.75 * len(fields | others))


def _groups(node: Outline) -> list[Outline]:
    """Return the children of `node` that could be or contain records.

    An empty list is included, because an export may have found no records.
    """
    return [
        child
        for child in node.children.values()
        if not _is_header(child)
        and not (child.has_text or child.is_alias or child.is_attribute)
        and (child.children or _is(_HOLDER, child.name) or child.listed)
    ]


def _own_fields(node: Outline, but: Outline | None = None) -> set[str]:
    """Return the names of the fields that describe `node` itself.

    Left out are the child `but`, repeated groups, and export metadata such as a record count.
    """
    own = set()
    for child in node.children.values():
        if child is but or _is(_ENVELOPE, child.name) or (child.children and _is_header(child)):
            continue
        name = fold(child.name)
        if child.has_text:
            if not child.is_attribute or _ID.fullmatch(name) or not but:
                own.add(name)
        elif child.listed or child.is_alias:
            continue
        elif not child.children:
            own.add(name)
        elif not (but and _alike(child.fields(), but.fields())):
            own.update(f"{name}-{below}" for below in _own_fields(child))
    return own


def _by_structure(trail: Trail) -> Trail:
    """Return the path to the likeliest record at or below the end of `trail`, judged without a mapping."""
    node = trail[-1]
    if node.has_text and len(trail) > 1:
        return trail
    inner = [_by_structure((*trail, group)) for group in _groups(node)]
    rivals = sum(bool(way[-1].children) for way in inner) or 1
    wrapped = [way for way in inner if _wraps(node, way[len(trail) :], rivals)]

    def score(way: Trail) -> tuple[bool, bool, int]:
        record = way[-1]
        return bool(record.children), _is(_HOLDER, way[len(trail)].name), record.count * len(record.fields())

    return max(wrapped, key=score, default=trail)


def _wraps(node: Outline, way: Trail, rivals: int) -> bool:
    """Return whether `node` is only a wrapper around records, rather than a record itself.

    `way` is the path from a child of `node` down to the supposed records. `rivals` is the number of children
    of `node` that could contain records.
    """
    record = way[-1]
    own, inner = _own_fields(node, but=way[0]), _own_fields(record)
    named_so = _is(_HOLDER, way[0].name) or _is_plural(node.name, way[0].name)
    is_records = fold(way[0].name).startswith("record") and named_so
    listed = any(step.listed for step in way)
    identified, titled = _has(_ID, own), _has(_TITLE, own)
    complete = _has(_ID, inner) and _has(_TITLE, inner)
    if node.listed:
        return not own and rivals == 1 and named_so  # Pages of records, or an envelope around each.
    if not own:
        return named_so or complete or rivals == 1 or (listed and (_has(_ID, inner) or record.count >= _MANY))
    if not record.children:
        return is_records and not identified
    if not listed:
        return not identified and (complete or (named_so and not titled)) and len(own) < len(inner)
    is_substantial = complete or (named_so and len(own) < len(inner)) or not (identified or titled)
    if record.count >= _MANY and len(own) <= 2 * len(inner) and is_substantial:
        return True
    if identified:
        return is_records or (named_so and complete and len(own) < len(inner))
    if named_so or complete:
        return len(own) <= max(8, len(inner))
    return not titled and "name" not in own and (len(own) == 1 or _has(_ID, inner) or _has(_TITLE, inner))


def _is_plural(name: str, singular: str) -> bool:
    return fold(name).replace("_", "") in [fold(singular) + end for end in ("s", "es", "list", "set", "清單")]


def _by_known_fields(top: Outline, guess: Trail, known: frozenset[str]) -> Trail:
    """Return the path to the node that best matches the mapping's field names, `known`.

    `guess` is the path that was chosen from the file's structure alone. It wins a tie, and some close cases.
    """
    scores = {trail: len(trail[-1].fields() & known) for trail in top.trails() if trail[-1].children}
    best = max(scores.values(), default=0)
    guessed = scores.get(guess, 0)
    if guessed == best:
        return guess
    winner = max((trail for trail, score in scores.items() if score == best), key=lambda way: way[-1].listed)
    if not guess[-1].children and not winner[-1].listed and _is_header(winner[-1]):
        return guess  # An export that found nothing, with a title of its own.
    # The related works in a record may have a field or two that the record itself leaves out.
    is_part = winner[: len(guess)] == guess and winner[-1].count < _MANY * max(guess[-1].count, 1)
    if is_part and guessed * 2 > best and _has(_ID, _own_fields(guess[-1])):
        return guess
    return winner


def _outside_private_groups(trail: Trail, known: frozenset[str], private: frozenset[str]) -> Trail:
    """Shorten `trail`, if it leads into a private group of fields, to end at the record around that group.

    A private group can look like a record, though its `id` and `name` may be a donor's.
    """
    for depth, (outer, group) in enumerate(pairwise(trail), 1):
        name = fold(group.name)
        is_private = name in private or any(f"{name}-{field}" in private for field in group.fields())
        if is_private and not _is(_HOLDER, name) and outer.fields() & (known - private):
            return trail[:depth]
    return trail


def _named(top: Outline, wanted: str, file: str) -> list[Trail]:
    """Return the paths to the records that `wanted`, the value of `--records`, names."""
    if wanted.strip() in (".", "/", "$"):
        return [(top,)]
    trails = list(top.trails())
    found = []
    for name in wanted.split(","):
        steps = _steps(name)
        matches = [
            trail
            for trail in trails
            if _steps("/".join(node.name for node in trail))[-len(steps) :] == steps
            and (trail[-1].children or not trail[-1].has_text)
        ]
        if not steps or not matches:
            raise _no_such_name(name.strip(), trails, file)
        for trail in matches:
            # Every match at the shallowest depth is a record. A deeper match is part of a record.
            if len(trail) == len(matches[0]):
                found.append(trail if trail[-1].listed else _held_by(trail))
    return found


def _held_by(trail: Trail) -> Trail:
    """Return the path to the records at or below the end of `trail`, the node that `--records` names.

    The option may name either the record itself or a wrapper around the records.
    """
    return trail if _has(_ID, _own_fields(trail[-1])) else _by_structure(trail)


def _steps(path: str) -> list[str]:
    """Split a `--records` path, such as `$.data.items[*]`, into normalised names without prefixes."""
    return [fold(step).rpartition(":")[2] for step in re.split(r"[./$\[\]*]", path) if step.strip()]


def _no_such_name(name: str, trails: Sequence[Trail], file: str) -> SourceError:
    lists = [trail[-1].name for trail in trails if trail[-1].listed and trail[-1].children]
    near = closest(name, [each for each in lists if each not in ("", ANY_KEY)])
    if near:
        message = gettext(
            "--records names {name}, but no key or element of that name holds records; did you mean {near}?"
        )
    else:
        message = gettext(
            "--records names {name}, but no key or element of that name holds records. "
            "Correct it or leave it out."
        )
    return SourceError(message.format(name=name, near=near), Position(file))
