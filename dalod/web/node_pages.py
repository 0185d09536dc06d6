"""The pages of nodes, such as makers, places and archival levels, and the pages of authorities."""

from collections.abc import Sequence
from urllib.parse import unquote

from flask import current_app, request

from dalod.authority.bundled import authority_title
from dalod.authority.entries import Authority, Entry
from dalod.authority.index import entry_iri
from dalod.core import item
from dalod.core.languages import match_language
from dalod.core.messages import Text
from dalod.core.terms import Nodes, iri, literal
from dalod.store import public_authorities
from dalod.store.authority_rows import graph_iri
from dalod.store.public_view import PublicView
from dalod.store.search.histogram import year_of
from dalod.store.search.link_entry import number_of
from dalod.store.search.link_index import LinkedNode
from dalod.store.search.query import SearchResult
from dalod.web import site
from dalod.web.addresses import Addresses
from dalod.web.discovery.previews import NodeSubject
from dalod.web.facets import Choice, year_text
from dalod.web.maps.display import place_map
from dalod.web.node_display import NodeDisplay, Relative
from dalod.web.node_names import ROLE_LABELS, name_under_parent
from dalod.web.renderer import language, page, page_numbers
from dalod.web.search_form import NODE_PARAMETERS, SearchForm
from dalod.web.tree_display import TreeDisplay

_ENTRIES_A_PAGE = 120


def node_page(view: PublicView, node: LinkedNode, graph: Nodes) -> str:
    """Render a node's page. The request's parameters narrow the node's records, as they narrow a search."""
    address = Addresses(view).of(node.iri).partition("#")[0]
    form = SearchForm(request.args, address, ("node", node.iri))
    if form.errors:
        form = SearchForm({}, address, ("node", node.iri))
    shown = NodeDisplay(view, node, graph, language())
    authority = _authority_of(view, node)
    narrower = shown.narrower(_entries_below(view, node, authority))
    return site.listing(
        "node",
        view,
        form,
        site.PAGE_SIZE,
        NodeSubject(node.iri, shown.name, graph),
        small_map=place_map(node),
        node=node,
        shown=shown,
        owner=_owner(view, node, authority),
        years=_years(view, node),
        roles=_roles(view, node, form),
        contents=TreeDisplay(view, Addresses(view)).parts(node.iri) if node.kind == "level" else None,
        narrower=[each._replace(name=name_under_parent(view, each.iri, each.name)) for each in narrower],
    )


def published_authority(view: PublicView, address: str) -> Authority | None:
    """Return the authority that has the IRI `address`, with only its published entries, or None."""
    if not address.startswith(graph_iri(view.base, "")) or "/" in address.removeprefix(
        graph_iri(view.base, "")
    ):
        return None
    return next(
        (each for name, each in _published(view).items() if graph_iri(view.base, name) == address), None
    )


def authority_graph(view: PublicView, authority: Authority) -> Nodes:
    """Return the RDF of an authority: its name, and a link to each of its published entries."""
    entries = tuple(f"<{entry_iri(view.base, authority, each)}>" for each in authority.entries.values())
    return {
        f"<{graph_iri(view.base, authority.name)}>": {
            item.TYPE: (iri("skos:ConceptScheme"),),
            item.LABEL: (literal(authority.name),),
            iri("dcterms:hasPart"): entries,
        }
    }


def authority_page(view: PublicView, authority: Authority) -> str:
    """Render a page of an authority's published entries."""
    own = graph_iri(view.base, authority.name)
    asked = SearchForm(request.args).page
    number, numbers = page_numbers(asked, len(authority.entries), _ENTRIES_A_PAGE)
    entries = list(authority.entries.values())[(number - 1) * _ENTRIES_A_PAGE : number * _ENTRIES_A_PAGE]
    addresses = Addresses(view)
    return page(
        "authority",
        authority=authority,
        authority_title=authority_title(authority.name),
        iri=own,
        entries=_listed(view, authority, entries),
        addresses=addresses,
        form=SearchForm({}, addresses.of(own)),
        number=number,
        numbers=numbers,
    )


def _listed(view: PublicView, authority: Authority, entries: Sequence[Entry]) -> list[Relative]:
    """Return the list items for `entries` on their authority's page.

    Each item's hint is the name of the entry's parent, or else the entry's life dates.
    """
    iris = [entry_iri(view.base, authority, each) for each in entries]
    counts = {node.iri: node.records for node in view.links.nodes(map(number_of, iris)).values()}
    listed = []
    for address, entry in zip(iris, entries, strict=True):
        parent = authority.entries.get(entry.parent)
        life = f"{entry.born}–{entry.died}" if entry.born or entry.died else ""
        listed.append(
            Relative(_name(entry), address, counts.get(address, 0), _name(parent) if parent else life)
        )
    return listed


def _name(entry: Entry) -> str:
    return next((name for tag, name in entry.labels if match_language(tag) == language()), entry.name)


def _published(view: PublicView) -> dict[str, Authority]:
    """Return the published authorities by name, from a cache that lasts until the next write."""
    state, found = current_app.extensions.get("dalod.published_authorities", (None, {}))
    if state != view.state:
        found = public_authorities.published_authorities(view)
        current_app.extensions["dalod.published_authorities"] = view.state, found
    return dict(found)


def _authority_of(view: PublicView, node: LinkedNode) -> str:
    """Return the name of the authority that has `node` as an entry, or '' if the node is not an entry."""
    start = graph_iri(view.base, "")
    is_entry = (
        node.iri.startswith(start) and node.collection is None and node.kind in ("agent", "place", "term")
    )
    return unquote(node.iri.removeprefix(start).partition("/")[0]) if is_entry else ""


def _owner(view: PublicView, node: LinkedNode, authority: str) -> tuple[Text, str] | None:
    """Return the name and the IRI of the authority or the collection that `node` belongs to, or None."""
    if collection := view.collections.get(node.collection or 0):
        return collection.title, collection.iri
    return (authority_title(authority), graph_iri(view.base, authority)) if authority else None


def _entries_below(view: PublicView, node: LinkedNode, name: str) -> list[Relative]:
    """Return the published children of `node` in the authority `name`, even those that no record uses."""
    # Lists of people are long, and have few levels, so they are not read for this.
    if not name or node.kind == "agent" or not (authority := _published(view).get(name)):
        return []
    id = unquote(node.iri.rpartition("/")[2])
    below = (each for each in authority.entries.values() if each.parent == id)
    return [Relative(_name(each), entry_iri(view.base, authority, each), 0) for each in below]


def _years(view: PublicView, node: LinkedNode) -> str:
    """Return the span of years of a node's records, such as `1895–1945`, or '' if none has a date."""
    data = site.facet_data(view)
    if not (dated := data.nodes.records(view.links, node.iri) & data.dated):
        return ""
    days = (data.earliest.ranked(dated, 0), data.latest.greatest(dated))
    return "–".join(dict.fromkeys(year_text(year_of(day)).say(language()) for day in days))


def _roles(view: PublicView, node: LinkedNode, form: SearchForm) -> list[Choice]:
    """Return a facet choice for each role, such as maker, that `node` has in the records on its page."""
    data = site.facet_data(view)
    found = SearchResult(view, data, form.query(view)).bits
    counts = {
        name: (found & data.nodes.records(view.links, node.iri, role)).bit_count()
        for name, role in NODE_PARAMETERS.items()
        if role
    }
    return [
        Choice(
            ROLE_LABELS[name].say(language()),
            count,
            form.toggle(name, node.iri),
            (name, node.iri) in form.nodes,
        )
        for name, count in counts.items()
        if count
    ]
