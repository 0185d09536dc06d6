"""Collect the descriptions of all subjects in RDF files, and decide which subjects are items.

The descriptions wait in a temporary database, to save memory. Workers do most of the parsing, and this process
only keeps the packed descriptions and an index of their subjects.

A run that only validates may see little of each item, as `ReadOptions.item_view` says. Then only outlines of
the items are indexed, for as long as every piece allows that.
"""

from __future__ import annotations

import sqlite3
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from itertools import count, groupby, islice

from dalod.core.errors import SourceError
from dalod.core.terms import Nodes
from dalod.read.pieces import PIECE_RECORDS, NotWhole
from dalod.read.rdf.item_graphs import PackedItem, PackedNode
from dalod.read.rdf.outlines import SetAsideParts
from dalod.read.rdf.parts import (
    DESCRIBED,
    NODE,
    OURS,
    Part,
    has_forbidden,
    line_picker,
    linked_terms,
    parts_of,
    private_properties,
    renumbered,
    unpack,
    without_repeats,
)
from dalod.read.rdf.text_pieces import CUT_FORMATS, parse_in_pieces
from dalod.read.rdf.triples import read_triples
from dalod.read.rdf.value_nodes import only_a_value
from dalod.read.source import ReadOptions, SourceFile

_SMALL_FILE = 20_000
"""The size in bytes up to which a file is parsed in one go, since too few of its clauses would recur."""
_IS_ITEM = f"subjects.kind IN ({DESCRIBED}, {OURS})"
_ITEMS = f"parts WHERE rowid IN (SELECT first FROM subjects WHERE {_IS_ITEM})"
_JOINED = "subjects CROSS JOIN parts ON parts.rowid = first"
_LIST_SUBJECTS = """
    INSERT INTO subjects
    SELECT subject, max(kind), min(rowid), CASE WHEN count(*) > 1 THEN json_group_array(rowid) END
    FROM parts GROUP BY subject
"""
_ITEM_PUT_ASIDE = """
    SELECT 1 FROM aside CROSS JOIN json_each(nodes) CROSS JOIN subjects ON subject = CAST(value AS BLOB) LIMIT 1
"""
"""A query that finds whether any item is described in a second place, which its outline lacks."""


class SubjectIndex:
    """The triples of one or more RDF files, merged into one graph in a temporary SQLite database.

    Add all the files before calling any other method.
    """

    def __init__(self) -> None:
        self._db = sqlite3.connect("", check_same_thread=False)
        self._db.executescript("""
            PRAGMA page_size = 16384; PRAGMA journal_mode = OFF; PRAGMA cache_size = -16000;
            CREATE TABLE parts (subject, file, line, kind, about);
            -- `first` is a subject's first row in `parts`. If it has several, `every` lists them all.
            CREATE TABLE subjects (subject PRIMARY KEY, kind, first, every) WITHOUT ROWID;
            CREATE TABLE links (target, predicate, PRIMARY KEY (target, predicate)) WITHOUT ROWID;
            CREATE TABLE labels (file, label, number, PRIMARY KEY (file, label)) WITHOUT ROWID;
            CREATE TABLE aside (file, lines_before, nodes, packed);
        """)
        self._files: list[str] = []
        self._private: set[str] = set()
        self._options = ReadOptions()
        self.has_forbidden = False
        """Whether any of the files has a character that XML forbids."""
        self._has_outlines = True
        """Whether `parts` has only outlines of the items, while the table `aside` has the complete parts."""
        self._is_indexed = False

    def add(self, source: SourceFile, format: str, options: ReadOptions, number: int) -> None:
        """Add a file's triples: all of them or, if the file cannot be read to its end, none.

        `number` keeps the blank nodes of different files apart.
        """
        self._files.append(source.name)
        self._options = options
        try:
            if format in CUT_FORMATS and source.size > _SMALL_FILE:
                try:
                    return self._add_pieces(source, format, options, f"f{number}")
                except NotWhole:
                    self._remove_file()
                    # What there is to say about the file's encoding has been said.
                    options = replace(options, notify=ReadOptions().notify)
            self._add_parts(parts_of(read_triples(source, format, options, f"f{number}")))
        except (SourceError, OSError):
            self._remove_file()
            raise

    def descriptions(self, predicates: Collection[str] | None = None) -> Iterator[Nodes]:
        """Yield the whole graph as small graphs of one subject each, in the order of the files.

        If `predicates` is given, only their triples are yielded, which is much faster.
        """
        self._index()
        pick = line_picker(frozenset(predicates or ()))
        rows = self._db.execute(
            "SELECT subject, about FROM parts WHERE rowid IN (SELECT first FROM subjects)"
        )
        while some := dict(rows.fetchmany(PIECE_RECORDS)):
            if predicates is not None:
                some = {term: lines for term, about in some.items() if (lines := pick(about))}
            yield from (
                {term.decode(): about} for term, about in zip(some, unpack(some.values()), strict=True)
            )

    def place_of(self, term: str) -> tuple[str, int] | None:
        """Return the (file, line) where the subject `term` is first described, or None if it never is."""
        self._index()
        query = f"SELECT file, line FROM {_JOINED} WHERE subjects.subject = ?"
        found = self._db.execute(query, (term.encode(),)).fetchone()
        return (self._files[found[0]], found[1]) if found else None

    def close(self) -> None:
        """Delete the temporary database."""
        self._db.close()

    def _remove_file(self) -> None:
        """Remove all that has been stored of the current file."""
        for table in ("parts", "aside"):
            last = f"SELECT rowid FROM {table} WHERE file < {len(self._files) - 1} ORDER BY rowid DESC"
            self._db.execute(f"DELETE FROM {table} WHERE rowid > coalesce(({last}), 0)")

    def _add_parts(self, parts: Iterator[Part]) -> None:
        """Add the parts of a file that is parsed in one go."""
        self._complete_outlines()
        while True:
            some: list[Part] = []
            try:
                some += islice(parts, 2000)
            finally:
                # Even a broken file's marks count, since other files may describe the same nodes.
                self._private |= private_properties(some)
            if not some:
                return
            self.has_forbidden |= has_forbidden(some)
            self._insert(without_repeats(some), len(self._files) - 1)

    def _add_pieces(self, source: SourceFile, format: str, options: ReadOptions, blank_prefix: str) -> None:
        """Add the triples of a file that can be cut into pieces, or raise `NotWhole` part of the way."""
        file, lines_before, numbers = len(self._files) - 1, 0, count()
        for parsed in parse_in_pieces(source, format, options, blank_prefix):
            parts: Iterable[Part] = parsed.parts
            if not parsed.aside:
                self._complete_outlines()
            elif self._has_outlines:
                self._db.execute("INSERT INTO aside VALUES (?, ?, ?, ?)", (file, lines_before, *parsed.aside))
            else:
                parts = parsed.aside.parts
            if parsed.random_labels:
                in_file = [self._blank_number(label, numbers) for label in parsed.random_labels]
                parts = renumbered(parsed.parts, blank_prefix, in_file)
            self._private |= parsed.private
            self.has_forbidden |= parsed.has_forbidden
            self._insert(parts, file, lines_before)
            lines_before += parsed.line_count

    def _complete_outlines(self) -> None:
        """Replace the outlines with the complete parts that were put aside, and store no more outlines."""
        if self._has_outlines:
            self._has_outlines = False
            self._db.execute("DELETE FROM parts")
            for file, lines_before, *aside in self._db.execute("SELECT * FROM aside"):
                self._insert(SetAsideParts(*aside).parts, file, lines_before)
            self._db.execute("DELETE FROM aside")

    def _blank_number(self, label: bytes, numbers: Iterator[int]) -> int:
        """Return the number of the current file's blank node `label`, taken from `numbers` if the node is new.

        A node whose `label` is empty is always new.
        """
        if not label:
            return next(numbers)
        key, query = (len(self._files), label), "SELECT number FROM labels WHERE (file, label) = (?, ?)"
        if not (found := self._db.execute(query, key).fetchone()):
            found = (next(numbers),)
            self._db.execute("INSERT INTO labels VALUES (?, ?, ?)", (*key, *found))
        return int(found[0])

    def _insert(self, parts: Iterable[Part], file: int, lines_before: int = 0) -> None:
        """Store parts of the file with the index `file`, adding `lines_before` to their line numbers."""
        self._db.executemany(f"INSERT INTO parts VALUES (?, {file}, ? + {lines_before}, ?, ?)", parts)

    def _index(self) -> None:
        """List the subjects, merge each one's parts into its first, and decide which are items, if not done."""
        if self._is_indexed:
            return
        self._is_indexed, db = True, self._db
        db.execute(_LIST_SUBJECTS)
        if db.execute(_ITEM_PUT_ASIDE).fetchone():
            self._complete_outlines()
            db.execute("DELETE FROM subjects")
            db.execute(_LIST_SUBJECTS)
        for first, every in db.execute(
            "SELECT first, every FROM subjects WHERE every NOT NULL ORDER BY first"
        ):
            rows = db.execute(
                "SELECT about FROM parts WHERE rowid IN (SELECT value FROM json_each(?)) ORDER BY rowid",
                (every,),
            )
            merged = b"\n".join(dict.fromkeys(about for (about,) in rows))
            db.execute("UPDATE parts SET about = ? WHERE rowid = ?", (merged, first))
        if db.execute(f"SELECT 1 FROM subjects WHERE kind = {DESCRIBED}").fetchone():
            self._find_values()

    def _find_values(self) -> None:
        """Change the kind to `NODE` for each subject that has Dublin Core but is only a value of some item.

        This must wait until all files are added, because until then any subject may turn out to be an item.
        """
        db = self._db
        rows = db.execute(f"SELECT subject, about FROM {_ITEMS}")
        while some := rows.fetchmany(PIECE_RECORDS):
            links = {
                (target, line[1 : line.index(b"\t")])
                for subject, about in some
                for line in about.split(b"\n")
                if b"\t<" in line or b"\t_" in line
                for target in linked_terms(line)
                if target != subject
            }
            db.executemany(
                "INSERT OR IGNORE INTO links SELECT subject, ?2 FROM subjects "
                f"WHERE subject = ?1 AND kind = {DESCRIBED}",
                links,
            )
        for term, uses in groupby(db.execute("SELECT * FROM links ORDER BY target"), lambda link: link[0]):
            if only_a_value(term, self._nodes([term])[term][1], {name.decode() for _, name in uses}):
                db.execute(f"UPDATE subjects SET kind = {NODE} WHERE subject = ?", (term,))

    def _items(self) -> Iterator[PackedItem]:
        """Yield the items in the order of the files."""
        query = f"SELECT subject, file, line, about FROM {_ITEMS} ORDER BY rowid"
        for subject, file, line, about in self._db.execute(query):
            yield subject, self._files[file], line, about

    def _nodes(self, terms: list[bytes]) -> dict[bytes, PackedNode]:
        """Return the packed node of each of `terms` that the files describe, by subject."""
        marks = ", ".join("?" * len(terms))
        query = (
            f"SELECT subjects.subject, {_IS_ITEM}, about FROM {_JOINED} WHERE subjects.subject IN ({marks})"
        )
        return {subject: (is_item, about) for subject, is_item, about in self._db.execute(query, terms)}
