"""Find the items in RDF files, and turn each into a record.

Triples can come in any order, so they are all collected first, in a temporary database to save memory.
"""

from __future__ import annotations

import marshal
import sqlite3
from collections.abc import Iterator
from hashlib import blake2b
from itertools import groupby
from operator import itemgetter

from dalod.core.dublin_core import DC, DCTERMS, ELEMENT_OF
from dalod.core.errors import SourceError
from dalod.core.faults import Fault
from dalod.core.item import COLLECTION, ID, ITEM, LABELS, PRIVATE_PROPERTY, TYPE, WITHHELD
from dalod.core.memo import Memo
from dalod.core.messages import gettext
from dalod.core.records import SourceRecord
from dalod.core.terms import Description, Nodes, iri, literal, text_of
from dalod.read.rdf.triples import read_triples
from dalod.read.source import ReadOptions, SourceFile

MAX_NODES = 1000
"""The most linked nodes that one item's graph may include, so that no item carries a whole thesaurus."""

_DESCRIBING = DCTERMS | set(DC.values())
_RELATING = {DC["relation"], DC["source"]} | {
    term for term, name in ELEMENT_OF.items() if name in ("relation", "source")
}
_NAMING = _DESCRIBING - _RELATING
_SUBJECTS = {DC["subject"], iri("dcterms:subject")}
_IDENTIFIERS = (iri("dcterms:identifier"), DC["identifier"])
_TITLES = {DC["title"], iri("dcterms:title")}
_CREATORS = {DC["creator"], iri("dcterms:creator")}
_OUR_NODES = {
    iri(name) for name in ("dalod:Level", "dalod:Entry", "dalod:Collection", "dcterms:Agent", "skos:Concept")
}
_NEVER_ITEMS = _OUR_NODES | {
    iri(name) for name in ("dcterms:Location", "dcterms:RightsStatement", "dalod:Mention", "owl:Ontology")
}
_OTHER, _DESCRIBED, _NODE, _OURS = range(4)
_TOO_MANY = Fault(
    "warning",
    "too-many-nodes",
    gettext(
        "The item leads to more than {max_nodes} other nodes, and the farthest are left out of RDF "
        "output. Publish the vocabularies that it uses as files of their own."
    ).format(max_nodes=MAX_NODES),
)


class RdfPool:
    """The triples of one or more RDF files, merged into one graph in a temporary SQLite database."""

    def __init__(self) -> None:
        self._db = sqlite3.connect("", check_same_thread=False)
        self._db.executescript("""
            PRAGMA journal_mode = OFF; PRAGMA cache_size = -16000;
            CREATE TABLE parts (subject, file, line, kind, about, digest);
            -- A file can describe a shared node again with every item, and each look-up would read all of those.
            CREATE UNIQUE INDEX said_once ON parts (digest) WHERE digest IS NOT NULL;
            CREATE TABLE links (target, predicate);
            CREATE TABLE items (subject UNIQUE, file, line);
        """)
        self._files: list[str] = []
        self._private: set[str] = set()
        self._described = Memo(self._describe)
        self._is_item: Memo[str, bool] = Memo(
            lambda term: self._any("SELECT 1 FROM items WHERE subject = ?", term)
        )

    def add(self, source: SourceFile, format: str, options: ReadOptions, number: int) -> None:
        """Add a file's triples: all of them or, if the file cannot be read to its end, none.

        `number` keeps the blank nodes of different files apart.
        """
        self._files.append(source.name)
        (parts,) = self._db.execute("SELECT max(rowid) FROM parts").fetchone()
        try:
            self._db.executemany(
                "INSERT OR IGNORE INTO parts VALUES (?, ?, ?, ?, ?, ?)",
                self._parts(source, format, options, number),
            )
        except (SourceError, OSError):
            self._db.execute("DELETE FROM parts WHERE rowid > ?", (parts or 0,))
            raise

    def records(self) -> Iterator[SourceRecord]:
        """Yield a record for each item in the graph. Call this once, after the last file is added."""
        self._find_items()
        for term, file, line in self._db.execute("SELECT subject, file, line FROM items ORDER BY rowid"):
            graph, whole = self._item_graph(term)
            self._mark_private(graph)
            size = (
                60 * sum(map(len, graph.values()))
                + sum(sum(map(len, values)) for values in graph[term].values()) // 4
            )
            yield SourceRecord(
                self._files[file], line, "", "graph", (), (), size, () if whole else (_TOO_MANY,), None, graph
            )

    def descriptions(self) -> Iterator[Nodes]:
        """Yield the whole graph as small graphs of one subject each.

        A subject that the files describe in several places may be yielded several times.
        """
        for subject, about in self._db.execute("SELECT subject, about FROM parts"):
            yield {subject: marshal.loads(about)}

    def place_of(self, term: str) -> tuple[str, int] | None:
        """Return the (file, line) where the subject `term` is first described, or None if it never is."""
        found = self._db.execute(
            "SELECT file, line FROM parts WHERE subject = ? ORDER BY rowid", (term,)
        ).fetchone()
        return (self._files[found[0]], found[1]) if found else None

    def close(self) -> None:
        """Delete the temporary database."""
        self._db.close()

    def _parts(
        self, source: SourceFile, format: str, options: ReadOptions, number: int
    ) -> Iterator[tuple[str, int, int, int, bytes, bytes | None]]:
        """Yield a row for the `parts` table for each run of consecutive triples with the same subject."""
        for subject, triples in groupby(read_triples(source, format, options, f"f{number}"), itemgetter(0)):
            values: dict[str, list[str]] = {}
            first = 0
            for _, predicate, value, line in triples:
                values.setdefault(predicate, []).append(value)
                first = first or line
            about = {name: tuple(dict.fromkeys(each) if each[1:] else each) for name, each in values.items()}
            self._private.update(about.get(PRIVATE_PROPERTY, ()))
            # Version 2 has no back-references, and so gives equal bytes for equal values.
            kind, packed = _kind(about), marshal.dumps(about, 2)
            digest = None if kind == _OURS else blake2b(subject.encode() + packed, digest_size=16).digest()
            yield subject, len(self._files) - 1, first, kind, packed, digest

    def _find_items(self) -> None:
        self._db.executescript(f"""
            CREATE INDEX parts_by_subject ON parts (subject, kind);
            CREATE TABLE candidates AS SELECT subject, max(kind) AS strongest, min(rowid) AS first
                FROM parts GROUP BY subject HAVING strongest IN ({_DESCRIBED}, {_OURS});
        """)
        if self._any("SELECT 1 FROM candidates WHERE strongest = ?", _DESCRIBED):
            self._find_links()
        candidates = self._db.execute("SELECT subject, strongest, first FROM candidates ORDER BY first")
        self._db.executemany(
            "INSERT INTO items SELECT subject, file, line FROM parts WHERE rowid = ?",
            ((first,) for term, kind, first in candidates if kind == _OURS or not self._only_a_value(term)),
        )

    def _find_links(self) -> None:
        """Fill the `links` table with the (target, predicate) of each link from a candidate item.

        This must wait until all files are added, because until then any subject may turn out to be an item.
        """
        parts = self._db.execute("SELECT subject, about FROM candidates JOIN parts USING (subject)")
        links = (
            (value, predicate)
            for subject, about in parts
            for predicate, values in marshal.loads(about).items()
            for value in values
            if value[0] != '"' and value != subject
        )
        self._db.executemany("INSERT INTO links VALUES (?, ?)", links)
        self._db.execute("CREATE INDEX links_by_target ON links (target)")

    def _only_a_value(self, term: str) -> bool:
        """Return whether the node `term` is only a property value of some item, rather than an item itself.

        Examples are a creator, a licence, and a related work that has only a name.
        """
        rows = self._db.execute("SELECT DISTINCT predicate FROM links WHERE target = ?", (term,))
        if not (uses := {predicate for (predicate,) in rows}):
            return False
        said = _DESCRIBING.intersection(self._describe(term))
        if term[0] == "_" and said.isdisjoint(_IDENTIFIERS):
            return True
        # A photograph's subject can be a work that has a record of its own.
        is_work = bool(uses & _SUBJECTS and said & _TITLES and said & _CREATORS)
        return not is_work and (uses <= _NAMING or len(said) < 2)

    def _mark_private(self, graph: Nodes) -> None:
        """Extend the `dalod:privateProperty` list of the item in `graph` to cover its linked nodes.

        A linked node's property is added if any record lists that property as private. Items share nodes, so
        one record's mark must apply to all records.
        """
        if self._private:
            description, *others = graph.values()
            found = sorted(self._private.intersection(name for about in others for name in about))
            if marks := tuple(dict.fromkeys((*description.get(PRIVATE_PROPERTY, ()), *found))):
                description[PRIVATE_PROPERTY] = marks

    def _item_graph(self, term: str) -> tuple[Nodes, bool]:
        """Return (graph, is_complete) for the item `term`.

        The graph describes the item and the nodes that it links to, except for linked items that are
        withheld. `is_complete` is False if nodes were left out because of `MAX_NODES`.
        """
        description = self._describe(term)
        ours = ITEM in description.get(TYPE, ())
        if ID not in description and not (ours and COLLECTION in description):
            identifiers = (value for name in _IDENTIFIERS for value in description.get(name, ()))
            if id := next(
                (text for text in map(text_of, (*identifiers, term)) if text.strip() and text[:2] != "_:"), ""
            ):
                description[ID] = (literal(id),)
        graph = {term: description}
        waiting = [description]
        for about in waiting:
            for value in [
                value for name, values in about.items() if name != TYPE for value in values if value[0] != '"'
            ]:
                if value in graph or not (found := self._described[value]) or WITHHELD in found:
                    continue
                if len(graph) > MAX_NODES:
                    return graph, False
                if ITEM not in found.get(TYPE, ()) and (
                    _kind(found) != _DESCRIBED or not self._is_item[value]
                ):
                    graph[value] = found
                    waiting.append(found)
                elif not ours and (label := _label(found)):
                    graph[value] = {label: found[label]}
        return graph, True

    def _describe(self, term: str) -> Description:
        """Return the description of the subject `term`, merged from all its triples in all files."""
        description: Description = {}
        for (about,) in self._db.execute("SELECT about FROM parts WHERE subject = ? ORDER BY rowid", (term,)):
            part: Description = marshal.loads(about)
            for name in part.keys() & description.keys():
                part[name] = tuple(dict.fromkeys(description[name] + part[name]))
            description.update(part)
        return description

    def _any(self, query: str, value: object) -> bool:
        """Return whether an SQL query, with `value` as its parameter, finds any row."""
        return self._db.execute(query, (value,)).fetchone() is not None


def _label(about: Description) -> str | None:
    """Return the preferred label property that a node has and that is not private, or None."""
    hidden = about.get(PRIVATE_PROPERTY, ())
    return next((name for name in LABELS if name in about and name not in hidden), None)


def _kind(about: Description) -> int:
    """Classify a node by its description, to decide whether it can be an item.

    The result is `_OURS` for a `dalod:Item`, `_NODE` for a class that is never an item, `_DESCRIBED` for any
    other node with Dublin Core properties, or else `_OTHER`.
    """
    classes = about.get(TYPE, ())
    if ITEM in classes:
        return _OURS
    if not _NEVER_ITEMS.isdisjoint(classes):
        return _NODE
    return _OTHER if _DESCRIBING.isdisjoint(about) else _DESCRIBED
