"""Somebody at the workbench without a browser, who fills in the forms that its pages really have."""

import csv
import io
from functools import cache
from urllib.parse import urljoin

import lxml.html
from argon2 import PasswordHasher
from werkzeug.datastructures import MultiDict

from dalod.workbench import accounts

PASSWORD = "紅紙剪成一朵花 2005"
MAPPING = """
    name: pots
    id: no
    language: en
    fields:
      no: dcterms:identifier
      title: dcterms:title
      kind: {property: dcterms:type, codes: kinds}
      form: {property: cdwa:workType, codes: forms, split: ";"}
      maker-name: dcterms:creator
      maker-born: {property: cdwa:birthPlace, of: maker-name, type: place}
      made: dcterms:created
      note:
      shelf: {private: true}
      holder: cdwa:repository
      serial: {private: true}
      by: {private: true}
      on: {private: true}
      checked by: {private: true}
    dc:
      title: "{title}"
      creator: "{maker-name} ({maker-born})"
      type: ["{kind}", {value: For tea, when: {form: [cup]}}]
      format: "Form: {form}"
      rights: "{holder}"
    form:
      maker: {repeats: true}
      kind: {default: porcelain}
      form: {depends_on: kind}
      note: {searchable: false}
      holder: {fixed: Example Museum}
      serial: {generated: serial}
      by: {generated: entered-by}
      on: {generated: entered-at}
      checked by: {generated: checked-by}
    code_lists:
      kinds: {open: false, terms: [porcelain, stoneware]}
      forms:
        terms:
          cup: {under: porcelain, also: [c-1]}
          jar: {under: stoneware}
          bowl:
"""
POTS = [
    {
        "no": "1",
        "title": "Blue cup",
        "kind": "porcelain",
        "form": "cup; bowl",
        "maker": [{"name": "Lin", "born": "臺南"}, {"name": "Wu"}, {"name": "Ho", "born": "Yingge"}],
        "shelf": "vault-7",
        "note": "chipped",
        "legacy": "old-42",
    },
    {"no": "2", "title": "Brown jar", "kind": "stoneware", "form": "c-1", "shelf": "vault-9"},
]


@cache
def password_hash():
    """A real hash, of the lowest cost, which the hash itself states. Most tests log in."""
    return PasswordHasher(time_cost=1, memory_cost=8, parallelism=1).hash(PASSWORD)


def add_users(store, **roles):
    with store.write(create=True) as writing:
        for name, role in roles.items():
            accounts.add(writing, "", name, role, password_hash())


def as_csv(*rows, encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode(encoding)


class Page:
    def __init__(self, client, response):
        self.client, self.response, self.status = client, response, response.status_code
        self.url, self.path = response.request.url, response.request.path
        self.html = lxml.html.fromstring(response.text)
        for unseen in self.html.xpath("//template | //dialog"):
            unseen.drop_tree()
        self.text = " ".join(self.html.text_content().split())

    def texts(self, xpath):
        return [" ".join(each.text_content().split()) for each in self.html.xpath(xpath)]

    def value(self, control):
        return [
            text
            for name, text in self._form(f"[.//*[@name='{control}']]").form_values()
            if name == control and text
        ]

    def follow(self, label):
        address = self.html.xpath("//main//a[contains(., $label)]/@href", label=label)[0]
        return Page(self.client, self.client.get(urljoin(self.url, address)))

    def press(self, label, typed=(), within="", to=None):
        """Sends the form that has this button. In `typed`, None unticks a box."""
        form = self._form(f"[.//button[contains(., '{label}')]]{within}")
        button = form.xpath(".//button[contains(., $label)]", label=label)[0]
        assert "disabled" not in button.attrib
        data = MultiDict(form.form_values())
        for area in form.xpath(".//textarea"):
            # A browser drops the first line end, and sends the others as CR LF.
            texts = [
                each.value.removeprefix("\n").replace("\n", "\r\n")
                for each in form.xpath(f".//textarea[@name='{area.name}']")
            ]
            data.setlist(area.name, texts)
        for name, value in dict(typed).items():
            data.setlist(name, value if isinstance(value, list) else [] if value is None else [value])
        if button.get("name"):
            data[button.get("name")] = button.get("value")
        address = urljoin(self.url, to or button.get("formaction") or form.get("action") or "")
        return Page(self.client, self.client.post(address, data=data, follow_redirects=True))

    def _form(self, test):
        return self.html.xpath(f"//form{test}")[0]


class Staff:
    def __init__(self, app, name=None):
        self.client = app.test_client()
        if name:
            assert self.log_in(name).path == "/manage"

    def log_in(self, name, password=PASSWORD):
        return self.open("/login").press("Log in", {"name": name, "password": password})

    def open(self, path):
        return Page(self.client, self.client.get("/manage" + path, follow_redirects=True))

    def token(self):
        return self.client.get("/manage/token").json["token"]

    def post(self, path, data):
        return self.client.post("/manage" + path, data={"token": self.token(), **data})

    def edit(self, serial, typed):
        return self.open(f"/1/records/{serial}/edit").press("Save and publish", typed)

    def upload(self, data, name="pots.csv", **typed):
        return self.open("/1/import").press("Upload", {"file": (io.BytesIO(data), name), **typed})

    def propose(self, about, typed=(), button="Add to my changes"):
        return self.open(f"/1/specification?{about}").press(button, typed, "[@data-effect]")

    def apply(self):
        page = self.open("/1/specification/review").press("Apply")
        assert "Applied" in page.text
        return page


def contents(store, number=1):
    """By id: each live record's texts by field, and its Dublin Core."""
    from dalod.store import staff_records
    from dalod.store.graph_codec import unpack_graph
    from dalod.workbench.specification.migration import dublin_core

    with store.read() as view:
        found = staff_records.first_live(view, view.collections[number], view.collections[number].stored)
    fields = {
        each.id: {name: [cell[0] for cell in cells] for name, cells in each.values.items()} for each in found
    }
    return fields, {each.id: dublin_core(unpack_graph(each.graph)) for each in found}


def public_ids(store):
    with store.read() as view:
        return [id for (id,) in view.db.execute("SELECT id FROM public_records ORDER BY id")]
