"""Render a record's page, with its fields, its position in an archive, and linked and related records."""

from collections import defaultdict
from functools import partial
from math import log

from flask import request

from dalod.core import item
from dalod.store.images.public_pictures import pictures_of
from dalod.store.public_view import PublicView, Record
from dalod.store.search.link_entry import PART_OF
from dalod.web import linked_art
from dalod.web.addresses import Addresses
from dalod.web.brief_display import BriefDisplay
from dalod.web.discovery import previews
from dalod.web.full_display import FullDisplay
from dalod.web.maps.display import record_map
from dalod.web.record_display import RecordDisplay, with_links
from dalod.web.record_values import RecordValues
from dalod.web.renderer import language, page, site_name
from dalod.web.site import facet_cache
from dalod.web.tree_display import TreeDisplay, displays

_MOST_LINKED = 12
"""The most records in each of two lists on a record's page: those it links to, and those linking to it."""
_MOST_RELATED = 6
_NODES_COMPARED = 6
_CANDIDATES = 12
"""The number of earlier records, and of later ones, that each shared node offers as related records."""
_WEIGHTS = {"maker": 1.5, "about": 1, "place": 1}
"""The weight of a shared node in the score that ranks related records, by the node's role."""


def record_page(view: PublicView, record: Record) -> str:
    """Render a record's page. `?picture=2` makes the record's second picture the large one."""
    shown = RecordDisplay(record, pictures_of(view, [record.serial]).get(record.serial, []))
    asked = request.args.get("picture", 1, type=int)
    addresses = Addresses(view)
    values = RecordValues(view, record, addresses, language())
    full = FullDisplay(values)
    brief = BriefDisplay(shown, values)
    visible = [shown.title, shown.typed_date, *(text for *_, texts in shown.elements() for text in texts)]
    visible += [each.label.say(language()) for each in (*shown.rights.text, *shown.rights.images)]
    # The tree is rebuilt after each write, so it is read only for a record that may be in an archive.
    in_archive = PART_OF in values.about or view.links.node(record.iri)
    tree = TreeDisplay(view, addresses) if in_archive else None
    paths = tree.paths(record.serial) if tree else []
    named = _named(values, record)
    naming = view.links.records_near(record.iri, "link", 0, _MOST_LINKED + 2) if in_archive else []
    naming = [serial for serial in naming if serial != record.serial]
    parents = [step.record.record.serial for path in paths for step in path if step.record]
    return page(
        "record",
        described_in=[linked_art.FORMAT] if linked_art.graph_of(view, record) else [],
        shown=shown,
        chosen=asked if 1 <= asked <= len(shown.pictures) else 1,
        citation=shown.citation(site_name(), view.now[: len("2000-01-01")], language()),
        addresses=addresses,
        with_links=with_links,
        brief=brief,
        small_map=record_map(view, values.graph),
        preview=previews.of_record(addresses, shown, values.graph),
        fields=full.rows if full.adds_to("\n".join(visible)) or len(named) > _MOST_LINKED else [],
        paths=paths,
        neighbours=tree and tree.neighbours(record.serial),
        contents=tree and tree.parts(record.serial),
        named=displays(view, named[:_MOST_LINKED]),
        naming=displays(view, naming[:_MOST_LINKED]),
        more_naming=len(naming) > _MOST_LINKED,
        related=_related(view, record, values, {*named, *naming, *parents}),
    )


def _named(values: RecordValues, record: Record) -> list[int]:
    """Return the serials of the other public records that `record` links to, apart from its parents."""
    properties = values.about.keys() - {PART_OF, item.TYPE, item.COLLECTION}
    found = (
        values.record(term) for name, terms in values.about.items() if name in properties for term in terms
    )
    return list(
        {each.serial: None for each in found if each and each.packed and each.serial != record.serial}
    )


def _related(view: PublicView, record: Record, values: RecordValues, shown: set[int]) -> list[RecordDisplay]:
    """Return a few records that share a maker, a subject or a place with `record`, the most alike first.

    A rare node counts for more than a common one, and a record with a picture is preferred. The records whose
    serials are in `shown` are left out.
    """
    weights = {
        (each.node.iri, each.role): _WEIGHTS[each.role] / log(1 + each.node.records)
        for each in values.linked
        if each.role in _WEIGHTS and each.node.records > 1
    }
    # The search's cache is quicker than the index, but is not worth waiting for just after a write.
    cached = facet_cache().at_hand(view)
    records_near = partial(cached.nodes.records_near, view.links) if cached else view.links.records_near
    scores: dict[int, float] = defaultdict(float)
    for iri, role in sorted(weights, key=weights.__getitem__, reverse=True)[:_NODES_COMPARED]:
        for serial in records_near(iri, role, record.serial, _CANDIDATES):
            scores[serial] += weights[iri, role]
    illustrated = pictures_of(view, scores) if scores else {}
    ranked = sorted(
        scores.keys() - shown,
        key=lambda each: (-scores[each] * (1 + (each in illustrated)), abs(each - record.serial), each),
    )
    return displays(view, ranked[:_MOST_RELATED])
