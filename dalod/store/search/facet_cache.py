"""An in-memory cache for searches: the records that have each facet value or shared text, and their dates."""

import threading
from array import array
from collections import defaultdict
from functools import partial
from typing import NamedTuple

from dalod.core.dublin_core import dcmi_type
from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.store.images.public_pictures import illustrated_serials
from dalod.store.public_view import PublicView
from dalod.store.search import text_index
from dalod.store.search.bitsets import Numbers, RecordSet, bits_of
from dalod.store.search.node_sets import NodeSets

LabelPath = tuple[str, ...]

_OTHER_VERSION = gettext(
    "Another version of dalod wrote the text index. Restart the server, which makes it again."
)
_DEEPEST_CATEGORY = 12


class Hits(NamedTuple):
    """Three bitsets of the records that match a phrase: in the title, in the headings, and anywhere.

    The headings are the title, creator, subject and identifier, so each set includes the one before.
    """

    in_title: int
    in_headings: int
    anywhere: int


class FacetData:
    """The sets of records for each collection, type, category and shared text, and each record's dates."""

    def __init__(self, view: PublicView) -> None:
        if view.index_version != text_index.VERSION:
            raise DalodError(_OTHER_VERSION)
        index = view.text_index
        self.state = view.state
        self.size = index.last_serial() + 1
        self.phrases: dict[tuple[str, str], Hits] = {}
        """The cached hits of phrases that match many records, by (element, FTS5 phrase)."""
        self.collections: dict[int, int] = {}
        self.texts: dict[int, RecordSet] = {}
        self.types: dict[str, RecordSet] = {}
        self.categories: dict[LabelPath, dict[str, RecordSet]] = {}
        """For each category path, the records in each of its direct subcategories, by subcategory name."""
        self.filled = dict.fromkeys(text_index.COUNTED, 0)
        self._read_labels(index, self._read_entries(index))
        self.everything = sum(self.collections.values())
        self.illustrated = bits_of(illustrated_serials(view), self.size)
        """The bitset of the records that have a public picture."""
        self.nodes = NodeSets(view.links, self.size)

    def _read_entries(self, index: text_index.IndexReader) -> dict[int, "array[int]"]:
        """Read each record's collection, dates and title length from the text index.

        Return, for each label's number, the serials of the records that have that label.
        """
        by_collection: dict[int, array[int]] = defaultdict(partial(array, "I"))
        by_labels: dict[bytes, array[int]] = defaultdict(partial(array, "I"))
        earliest, latest, lengths = (array("q", [0]) * self.size for _ in range(3))
        dated = array("I")
        for serial, collection, labels, first, last, length in index.entries():
            by_collection[collection].append(serial)
            by_labels[labels].append(serial)
            lengths[serial] = length
            if first is not None:
                earliest[serial], latest[serial] = first, last
                dated.append(serial)
        self.collections = {number: bits_of(serials, self.size) for number, serials in by_collection.items()}
        self.dated = bits_of(dated, self.size)
        self.earliest, self.latest, self.title_length = map(Numbers, (earliest, latest, lengths))
        carriers: dict[int, array[int]] = defaultdict(partial(array, "I"))
        for labels, serials in by_labels.items():
            for label in array("I", labels):
                carriers[label] += serials
        return carriers

    def _read_labels(self, index: text_index.IndexReader, carriers: dict[int, "array[int]"]) -> None:
        paths: dict[LabelPath, array[int]] = defaultdict(partial(array, "I"))
        types: dict[str, array[int]] = defaultdict(partial(array, "I"))
        for number, label in index.labels():
            if not (serials := carriers.pop(number, None)):
                continue
            kind, text = label[0], label[1:]
            if kind == text_index.TYPE:
                types[type_of(text)] += serials
            elif kind == text_index.CATEGORY:
                path = path_of(text)
                for depth in range(1, len(path) + 1):
                    paths[path[:depth]] += serials
            elif kind == text_index.FILLED:
                bits = bits_of(serials, self.size)
                for name in text.split():
                    self.filled[name] |= bits
            else:
                self.texts[number] = RecordSet(serials, self.size)
        self.types = {name: RecordSet(serials, self.size) for name, serials in types.items()}
        for path, serials in paths.items():
            self.categories.setdefault(path[:-1], {})[path[-1]] = RecordSet(serials, self.size)

    def within(self, first: int | None, last: int | None) -> int:
        """Return the bitset of the records whose dates overlap the day numbers `first` to `last`.

        None means that there is no limit at that end.
        """
        bits = self.dated if last is None else self.dated & self.earliest.at_most(last)
        return bits if first is None else bits ^ (bits & self.latest.at_most(first - 1))


def type_of(text: str) -> str:
    """Return the facet value of a type: the IRI of a DCMI type, however that is written, or else the text.

    >>> {type_of(each) for each in ("StillImage", "靜態圖像", "型式：靜態圖像")}, type_of("碗")
    ({'http://purl.org/dc/dcmitype/StillImage'}, '碗')
    """
    term = dcmi_type(text.removeprefix("型式："))
    return term[1:-1] if term else text


def path_of(category: str) -> LabelPath:
    """Split a category into its levels.

    >>> path_of("內容主題: 器物::玉石器")
    ('內容主題', '器物', '玉石器')
    """
    return tuple(filter(None, map(str.strip, category.split(":"))))[:_DEEPEST_CATEGORY]


class FacetCache:
    """A cache of a store's two most recently read versions of `FacetData`, shared by all threads."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._recent: list[FacetData] = []

    def of(self, view: PublicView) -> FacetData:
        """Return the facet data for the store as `view` sees it, and read that data if it is not cached."""
        with self._lock:
            if (found := self.at_hand(view)) is None:
                found = FacetData(view)
                # Requests that began before a write still need the state before it.
                self._recent = [found, *self._recent[:1]]
            return found

    def at_hand(self, view: PublicView) -> FacetData | None:
        """Return the facet data for the store as `view` sees it, or None if that data is not cached."""
        return next((each for each in self._recent if each.state == view.state), None)
