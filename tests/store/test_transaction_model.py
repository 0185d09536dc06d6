"""After any series of writes, the public view, tombstones, text index and triple store agree with a plain model."""

import random
from contextlib import closing
from dataclasses import dataclass, field

import pytest

from dalod.core import item
from dalod.core.messages import verbatim
from dalod.store import edits, staff_records
from dalod.store.folder import StoreFolder
from dalod.store.holds import Hold
from dalod.store.public_store import PublicStore
from dalod.store.search.text_index import SLOT_BITS
from dalod.store.stored_mapping import CheckedRecord
from tests.store.stores import quads

KEYS = "abcdef"
TITLE = "<http://purl.org/dc/elements/1.1/title>"
MAKER = "<http://purl.org/dc/terms/creator>"
LABEL = "<http://www.w3.org/2000/01/rdf-schema#label>"
TRUE = '"true"^^<http://www.w3.org/2001/XMLSchema#boolean>'


@dataclass
class Model:
    titles: dict = field(default_factory=dict)
    """The title of each record that is not deleted, by key."""
    by_rule: set = field(default_factory=set)
    by_staff: set = field(default_factory=set)
    is_withheld: bool = False
    ever_public: set = field(default_factory=set)

    @property
    def public(self):
        held = self.by_rule | self.by_staff
        return {key: title for key, title in self.titles.items() if key not in held and not self.is_withheld}


def graph_of(collection, key, title):
    """Records with the same title share a maker, whose triples must last as long as any of them is public."""
    maker = f"<{collection.iri}/agent/{title}>"
    return {
        f"<{collection.iri_of(key)}>": {TITLE: (f'"{title}"',), MAKER: (maker,)},
        maker: {LABEL: (f'"by{title}"',)},
    }


def step(pick, writing, model):
    """Make one change, to the store and to the model."""
    collection = writing.open_collection("pots", verbatim("Pots"))
    key = pick.choice(KEYS)
    old = staff_records.with_key(writing, collection, key)
    action = pick.choice(["put", "put", "put", "move", "withhold", "release", "withdraw", "collection"])
    if action == "collection":
        model.is_withheld = not model.is_withheld and pick.random() < 0.6
        writing.withhold_collection(collection, model.is_withheld)
    elif action in ("put", "move") or key not in model.titles:
        free = [each for each in KEYS if each not in model.titles]
        if action == "move" and key in model.titles and free:
            new = pick.choice(free)
            model.by_staff = {new if each == key else each for each in model.by_staff - {new}}
            del model.titles[key]
            key = new
        model.titles[key] = pick.choice(["cup", "jar", "bowl"])
        graph = graph_of(collection, key, model.titles[key])
        model.by_rule.discard(key)
        if pick.random() < 0.2:
            model.by_rule.add(key)
            next(iter(graph.values()))[item.WITHHELD] = (TRUE,)
        hold = Hold.BY_STAFF if pick.random() < 0.1 else Hold.NONE
        model.by_staff |= {key} if hold else set()
        edits.put(writing, collection, None, [CheckedRecord({}, key, key, graph, (), False)], [old], hold)
    elif action == "withhold":
        model.by_staff.add(key)
        writing.withhold(collection, [old.serial], Hold.BY_STAFF)
    elif action == "release":
        model.by_staff.discard(key)
        writing.release(collection, [old.serial], Hold.BY_STAFF)
    else:
        del model.titles[key]
        writing.withdraw(collection, [old.serial])


def check(store, public, model, before, since):
    """`before` has the public titles from before the last write, and `since` is the first number it could take."""
    with store.read() as view:
        collection = view.collection("pots")
        assert (collection.live, collection.stored) == (len(model.public), len(model.titles))
    graphs = {key: graph_of(collection, key, title) for key, title in model.public.items()}
    with public.read() as view:
        records = {each.key: each for each in view.records_changed_in(range(999), 0, 0, 99)}
        tombstones = {key: {} for key in model.ever_public}
        assert {key: each.graph() for key, each in records.items()} == tombstones | graphs
        assert {each.key for each in view.live_records()} == graphs.keys()
        told = {each.key for each in view.records_changed_in(range(since, 999), 0, 0, 99)}
        assert {key for key, _ in before.items() ^ model.public.items()} <= told
        for word in ("cup", "jar", "bowl"):
            found = {row >> SLOT_BITS for row in view.text_index.matching_rows("words", word, "")}
            assert found == {records[key].serial for key, title in model.public.items() if title == word}
    assert {tuple(map(str, quad.triple)) for quad in quads(store)} == {
        (subject, name, value)
        for graph in graphs.values()
        for subject, about in graph.items()
        for name, (value,) in about.items()
    }


@pytest.mark.parametrize("seed", range(2))
def test_every_public_part_agrees_with_the_model(tmp_path, seed):
    pick, store, model = random.Random(seed), StoreFolder(tmp_path), Model()
    with closing(PublicStore(tmp_path)) as public:
        for _ in range(15):
            with store.write(create=True) as writing:
                before, since = model.public, writing.last_change()
                for _ in range(pick.randint(1, 6)):
                    step(pick, writing, model)
            model.ever_public |= model.public.keys()
            check(store, public, model, before, since)
