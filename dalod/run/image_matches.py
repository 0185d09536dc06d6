"""Match image files to records by their names, for `--icons`, `load --images` and the workbench.

A record's values are only compared with a list of files, so no value can reach a file outside that list.
"""

from __future__ import annotations

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from dalod.imaging import is_image_name
from dalod.mapping.images import ImageEntry

_NUMBERED = re.compile(r"(.+)[_-]([0-9]{1,9})")
_BY_NAME, _BY_ID = 0, 1


class RecordNames(NamedTuple):
    """The names that one record's image files may have."""

    id: str
    """The record's id as its source has it, which may be private, or '' if the record has none."""
    entries: list[ImageEntry]
    """The images that the record's fields name, in order, followed by the record's icon."""


class Found(NamedTuple):
    """The result of searching for an image file by name: the best file's path, and how closely it fits."""

    path: str
    looseness: tuple[int, bool, bool]
    """How the file differs from the name, where a lower value is a better fit.

    The parts are the number of the name's folders that the file's path lacks, whether the ending differs,
    and whether the case or width of a letter differs.
    """


class Match(NamedTuple):
    """An image file that belongs to a record, with the caption that the record gives it."""

    path: str
    caption: str = ""


class Matching(NamedTuple):
    """The result of matching image files to records. Each record is identified by its key in the input."""

    matched: dict[int, list[Match]]
    """Each record's files, in the order in which the record should show them."""
    ambiguous: dict[str, list[int]]
    """The files that fit several records equally well, each with those records."""
    doubles: dict[str, str]
    """The files that were left out as duplicates, each with the file of the same base name that was used."""
    unmatched: list[str]


class ImageFiles:
    """A list of image files, searchable by name regardless of case, Unicode normalisation and folders."""

    def __init__(self, paths: Iterable[str]) -> None:
        """Index the images among `paths`, which are relative and have `/` between their parts."""
        self.paths = sorted(filter(is_image_name, paths), key=lambda path: (path.count("/"), path.split("/")))
        self._by_key: dict[str, list[str]] = defaultdict(list)
        for path in self.paths:
            parts = name_key(path).split("/")
            for key in {stem_of(parts[-1]), *("/".join(parts[start:]) for start in range(len(parts)))}:
                self._by_key[key].append(path)

    def find(self, name: str) -> Found | None:
        """Return the file that best fits `name`, or None. In a tie, the file in the shallowest folder wins.

        >>> ImageFiles(["box1/7.tif", "box2/7.jpg"]).find("D:\\\\Box2\\\\7.JPG").path
        'box2/7.jpg'
        """
        parts = [part for part in re.split(r"[/\\]", name) if part not in ("", ".")]
        tries = [("/".join(parts[start:]), start, False) for start in range(len(parts))]
        if parts and is_image_name(parts[-1]):
            tries.append((stem_of(parts[-1]), len(parts) - 1, True))
        for text, dropped, other_ending in tries:
            if paths := self._by_key.get(name_key(text)):
                top = [path for path in paths if path.count("/") == paths[0].count("/")]
                exact = next((path for path in top if _is_spelled(path, text)), None)
                return Found(exact or top[0], (dropped, other_ending, not exact))
        return None


def match_files(
    files: ImageFiles, records: Mapping[int, RecordNames], is_other_id: Callable[[str], bool]
) -> Matching:
    """Decide which record each file belongs to.

    A name in a record's fields counts for more than an id, and a closer fit for more than a looser one.
    Records share a file only if their fields give the very same name. A remaining file such as `A_2.jpg` is
    a further image of the record `A`, unless `A_2` is an id too. `is_other_id` tells whether a text is the
    id of a record that `records` lacks, such as a rejected record.
    """
    claims: dict[str, list[_Claim]] = defaultdict(list)
    by_id: dict[str, list[int]] = defaultdict(list)
    for number, record in records.items():
        by_id[name_key(record.id)].append(number)
        named = [(_BY_NAME, entry.name, entry.caption) for entry in record.entries]
        for order, (kind, name, caption) in enumerate([*named, (_BY_ID, record.id, "")]):
            if found := files.find(name):
                claims[found.path].append(_Claim((kind, found.looseness), number, (0, order), name, caption))
    taken = {_stem_key(path): path for path in claims}
    doubles, unmatched = {}, []
    for path in files.paths:
        if path in claims:
            continue
        stem = stem_of(path)
        numbered = _NUMBERED.fullmatch(unicodedata.normalize("NFKC", stem))
        owners = by_id.get(name_key(numbered[1]), []) if numbered else []
        if name_key(stem) in taken:
            doubles[path] = taken[name_key(stem)]
        elif numbered and owners and name_key(stem) not in by_id and not is_other_id(stem):
            taken[name_key(stem)] = path
            for number in owners:
                rank = (_BY_ID, (0, False, records[number].id != numbered[1]))
                claims[path].append(_Claim(rank, number, (1, int(numbered[2])), stem, ""))
        else:
            unmatched.append(path)
    return Matching(*_settle(claims), doubles, unmatched)


def list_files(folder: Path, skip: Collection[Path] = ()) -> Iterator[str]:
    """Yield the relative path of each file in a folder and its subfolders, with `/` between the parts.

    Hidden files and folders are left out, and so are the subfolders in `skip`.
    """
    skipped = {path.resolve() for path in skip}
    for parent, folders, files in os.walk(folder):
        folders[:] = [
            name for name in folders if name[0] != "." and Path(parent, name).resolve() not in skipped
        ]
        for path in (Path(parent, name) for name in files if name[0] != "."):
            if path.is_file():
                yield path.relative_to(folder).as_posix()


def name_key(name: str) -> str:
    """Return a file's name without differences of case, width or Unicode normalisation."""
    return unicodedata.normalize("NFKC", name).casefold()


def stem_of(path: str) -> str:
    """Return a file's name without its folders and its image ending.

    >>> stem_of("scans/1985.3.JPG"), stem_of("1985.3")
    ('1985.3', '1985.3')
    """
    name = path.rpartition("/")[2]
    return name.rpartition(".")[0] if is_image_name(name) else name


class _Claim(NamedTuple):
    """One possible match of an image file to a record.

    Of a file's possible matches, the one with the lowest `rank` wins. `order` sorts a record's files.
    """

    rank: tuple[int, tuple[int, bool, bool]]
    record: int
    order: tuple[int, int]
    name: str
    caption: str


def _settle(claims: Mapping[str, list[_Claim]]) -> tuple[dict[int, list[Match]], dict[str, list[int]]]:
    """Give each file to the record that it matches best, and return (files by record, ambiguous files).

    `claims` has each file's possible matches. The results are `Matching.matched` and `Matching.ambiguous`.
    """
    won: dict[int, list[tuple[tuple[int, int], Match]]] = defaultdict(list)
    ambiguous = {}
    for path, rivals in claims.items():
        rank = min(claim.rank for claim in rivals)
        best = [claim for claim in rivals if claim.rank == rank]
        owners = list(dict.fromkeys(claim.record for claim in best))
        is_shared = rank[0] == _BY_NAME and len({claim.name for claim in best}) == 1
        if len(owners) > 1 and not is_shared:
            ambiguous[path] = owners
            continue
        # If a record names the file twice, as image and as icon, the first mention sets its order.
        firsts = {claim.record: claim for claim in reversed(rivals)}
        for number in owners:
            won[number].append((firsts[number].order, Match(path, firsts[number].caption)))
    return {number: [match for _, match in sorted(each)] for number, each in sorted(won.items())}, ambiguous


def _stem_key(path: str) -> str:
    return name_key(stem_of(path))


def _is_spelled(path: str, name: str) -> bool:
    """Return whether the file at `path` is called exactly `name`, with the same case and width.

    File endings and folders are ignored.
    """
    return unicodedata.normalize("NFC", stem_of(path)) == unicodedata.normalize("NFC", stem_of(name))
