"""A visitor without a browser, and the small catalogues that the tests give them."""

from urllib.parse import unquote

import lxml.html

from dalod.store import loader
from dalod.web.app import create_app
from tests.records import write_json, write_mapping

BASE = "https://museum.example/"
MAPPING = """
    name: things
    title: {en: Things, zh: 雜項}
    id: id
    fields:
      title: dcterms:title
      maker: dcterms:creator
      note: dcterms:description
      date: dcterms:created
      kind: {property: dcterms:type, type: term, split: ";"}
      category: {split: ";", level_separator: ":", join: ／, type: term, property: cdwa:classification}
      link:
      icon:
    dc: {title: "{title}", creator: "{maker}", description: "{note}", date: "{date}", identifier: "{id}"}
    dacatalog: {categories: "{category}", hyperlink: "{link}", icon: "{icon}"}
"""


def load_into(store, source, mapping=None, replace=False, **options):
    with store.write(create=True) as writing:
        return loader.load(writing, (str(source),), mapping, replace, {"jobs": 1} | options)


def load_things(store, *records, base=BASE, **options):
    """A record without an id gets its place, from 1."""
    folder = store.folder.parent
    numbered = [{"id": str(place)} | record for place, record in enumerate(records, 1)]
    return load_into(
        store, write_json(folder, *numbered), write_mapping(folder, MAPPING), base=base, **options
    )


def texts(element, path):
    return [" ".join(each.text_content().split()) for each in element.xpath(path)]


def ids(page):
    """Of a brief list's records."""
    return [unquote(link.rpartition("/")[2]) for link in page.xpath("//ol[@class='briefs']//h3/a/@href")]


def total(page):
    heading = texts(page, "//h1")[0]
    return 0 if heading == "No records match" else int(heading.split()[0].replace(",", ""))


def elements(page):
    """Of a record's page."""
    return {texts(row, "dt")[0]: texts(row, "dd") for row in page.xpath("//dl[@class='elements']/div")}


class Visitor:
    def __init__(self, store):
        self.store = store
        self.app = create_app(store)
        self.client = self.app.test_client(use_cookies=False)

    def open(self, path, status=200, headers=None, **parameters):
        headers = {"Accept": "text/html"} | (headers or {})
        response = self.client.get(path, query_string=parameters or None, headers=headers)
        assert (response.status_code, response.mimetype) == (status, "text/html")
        return lxml.html.fromstring(response.text)

    def search(self, q="", **parameters):
        return self.open("/search", q=q, **parameters)

    def finds(self, q="", **parameters):
        """The ids on every page of the results."""
        page = self.search(q, **parameters)
        found, count = ids(page), total(page)
        while following := page.xpath("//a[@rel='next']/@href"):
            page = self.open(following[0])
            found += ids(page)
        assert len(found) == count
        return found
