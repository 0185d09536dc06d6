"""After any loads and changes to entries, the store's graphs are what `convert` gives with the current lists."""

import csv
import random

import pyoxigraph
import pytest

import dalod
from dalod.authority.entries import Entry
from dalod.core.errors import DalodError
from dalod.store import authorities
from dalod.store.authority_files import with_authority_files
from dalod.store.folder import StoreFolder
from dalod.store.stored_mapping import prepare_mapping, stored_mapping
from tests.store.stores import quads

BASE = "https://museum.example/"
MAPPING = """
name: pots
id: n
authorities:
  sites: {file: sites.csv, type: place, id: id, name: name, also: also, parent: parent, labels: {en: en},
          iri: iri, details: {kind: "dcterms:description"}}
fields:
  t: dcterms:title
  at: {property: dcterms:spatial, authority: sites, entry_id: code, entry_parent: county}
  path: {property: dcterms:coverage, authority: sites, level_separator: /}
  hidden: {property: dcterms:subject, authority: sites, private: true}
  code:
  county:
dc: {title: "{t}"}
"""
NAMES = ["東區", "东区", "西港", "北市", "南縣", "北市東區", "Port"]
IDS = [f"S{number}" for number in range(7)]


def write(path, header, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([header.split(), *rows])
    return path


def some_entry(chance, id, parents):
    also = tuple(chance.sample(NAMES, chance.choice([0, 0, 1])))
    return Entry(id, chance.choice(NAMES), also, parent=chance.choice(["", *parents]))


def some_record(chance, id):
    name, code = lambda: chance.choice(NAMES), lambda: chance.choice(IDS)
    at = chance.choice([name(), name(), name() + name(), code(), f"{name()} [{code()}]"])
    rare = (chance.choice(["", "", each]) for each in (f"{name()}/{name()}", name(), code(), name()))
    return [id, "A pot", at, *rare]


@pytest.mark.parametrize("seed", range(2))
def test_the_store_equals_a_conversion_with_the_current_lists(tmp_path, seed):
    chance, api, store = random.Random(seed), dalod.Store(tmp_path / "s"), StoreFolder(tmp_path / "s")
    (tmp_path / "pots.yaml").write_text(MAPPING, "utf-8")
    (tmp_path / "out").mkdir()
    sources = {}

    def load(name, new_list):
        if new_list:
            entries = [some_entry(chance, id, IDS[:index]) for index, id in enumerate(IDS[:5])]
            rows = [
                [e.id, e.name, "|".join(e.also), e.parent, "", "kiln", "a note", "urn:x:s1" * (e.id == "S1")]
                for e in entries
            ]
            write(tmp_path / "sites.csv", "id name also parent en kind remark iri", rows)
        if name not in sources or chance.random() < 0.5:
            records = [some_record(chance, f"r{number}") for number in range(chance.randint(8, 14))]
            sources[name] = write(tmp_path / f"{name}.csv", "n t at path hidden code county", records)
        options = {"collection": name, "base": BASE, "replace": True, "replace_authorities": new_list}
        assert api.load(sources[name], tmp_path / "pots.yaml", **options).ok

    def edit(writing):
        ids = list(authorities.get(writing, "sites").entries)
        action = chance.choice(["save", "save", "save", "merge", "remove"] if len(ids) > 2 else ["save"])
        if action == "save":
            authorities.save_entries(writing, "rae", "sites", [some_entry(chance, chance.choice(IDS), ids)])
        elif action == "merge":
            authorities.merge(writing, "rae", "sites", chance.choice(ids), [chance.choice(ids)])
        else:
            authorities.remove_entries(writing, "rae", "sites", [chance.choice(ids)])

    def check():
        with store.read() as view:
            collection = view.collection("one")
            stored = prepare_mapping(stored_mapping(view, collection.mapping), collection, view)
        yaml, files = with_authority_files(stored.portable, stored.authorities)
        for name, text in {"mapping.yaml": yaml, **files}.items():
            (tmp_path / "out" / name).write_bytes(text.encode())
        expected = set()
        for name, source in sources.items():
            options = {"to": "ntriples", "output": tmp_path / "out.nt", "collection": name, "base": BASE}
            dalod.convert(source, tmp_path / "out" / "mapping.yaml", **options)
            graph = pyoxigraph.NamedNode(BASE + name)
            expected |= {
                pyoxigraph.Quad(*each.triple, graph) for each in pyoxigraph.parse(path=options["output"])
            }
        assert quads(store) == expected

    load("one", True)
    load("two", False)
    for _ in range(10):
        if chance.random() < 0.2:
            load(chance.choice(list(sources)), chance.random() < 0.5)
        else:
            try:
                with store.write() as writing:
                    edit(writing)
            except DalodError as error:
                assert "own ancestor" in str(error) or "was merged" in str(error)
        check()
    # The downloaded mapping is the stored one, and its list is the store's.
    assert api.load(sources["one"], tmp_path / "out" / "mapping.yaml", collection="one").ok
    check()
