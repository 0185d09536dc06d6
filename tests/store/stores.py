"""What the store's tests share."""

import pyoxigraph

from tests.records import write_csv, write_mapping

MAPPING = """
    name: pots
    id: n
    fields:
      t: dcterms:title
      by: dcterms:creator
      born: {property: cdwa:birthDate, of: by}
      size: {property: dcterms:extent, type: number}
      shelf: {private: true}
      up: {property: dcterms:isPartOf, levels: [a, b]}
    dc: {title: "{t}"}
"""
HEADER = ["n", "t", "by", "born", "size", "shelf", "a", "b"]


def pots(folder, *rows):
    """A source and its mapping. A row without a title is rejected."""
    padded = [[*row, *[""] * (len(HEADER) - len(row))] for row in rows]
    return write_csv(folder, HEADER, *padded), write_mapping(folder, MAPPING)


def titles(store):
    """By id, from the records and, as a check on that, from the triple store."""
    with store.read() as view:
        records = [record for each in view.collections.values() for record in view.in_order(each)]
    title = "<http://purl.org/dc/elements/1.1/title>"
    found = {record.id: next(iter(record.graph().values()))[title][0][1:-1] for record in records}
    in_graph = sorted(quad.object.value for quad in quads(store) if str(quad.predicate) == title)
    assert in_graph == sorted(found.values())
    return found


def quads(store):
    with store.snapshot() as folder:
        return set(pyoxigraph.Store.read_only(str(folder)))


def changes(store):
    """For each id, the number of the write that last changed it, and whether it is a tombstone."""
    with store.read() as view:
        return {
            id: (change, bool(deleted))
            for id, change, deleted in view.db.execute("SELECT id, change, deleted FROM records")
        }
