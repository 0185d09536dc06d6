"""The life of a store: loads at the command line, and then the staff's work, which takes every route."""

import json
import shutil
from pathlib import Path
from typing import NamedTuple

from tests.release.versions import HERE
from tests.release.visitor import PASSWORD, Exchange, Visitor

BASE = "https://museum.example/"
POTS = HERE / "pots"
SECRET = "secret-"
"""How each private value starts."""
PASSWORDS = {
    "ada": PASSWORD,
    "rae": PASSWORD,
    "sam": "Sam's own password",
    "王小明": "added in the workbench",
}
"""Of the users, after the staff's work."""


class Legacy(NamedTuple):
    """What a release leaves in a folder."""

    folder: Path

    def copy(self, name, destination):
        """Copy a store: `loaded`, from before the staff's work, or `edited`, from after it."""
        return shutil.copytree(self.folder / name, destination)

    @property
    def backup(self):
        """Of the edited store."""
        return self.folder / "backup.sqlite"

    @property
    def exchanges(self):
        """The requests of the staff's work, and how the release answered."""
        return [Exchange(*each) for each in json.loads((self.folder / "exchanges.json").read_text())]


def make(released, folder):
    """Have a release make a `Legacy`."""
    _load(released, folder)
    shutil.copytree(folder / "loaded", folder / "edited")
    with released.serve(folder / "edited") as address:
        (folder / "exchanges.json").write_text(json.dumps(take_every_route(address)))
    released.run(["backup", Legacy(folder).backup, "--store", folder / "edited"])


def current_loads(released, folder):
    """The commands that load the sources of the store's collections, as they stand in the end."""
    examples = released.checkout / "examples"
    return [
        ["load", POTS / "records.json", "-m", POTS / "mapping.yaml", "--base", BASE],
        ["load", examples / "demo/antiquities.csv", "-m", examples / "demo/antiquities.yaml"],
        ["load", folder / "gifts.csv", "-m", folder / "gifts.yaml", "--replace"],
        ["load", folder / "partner.xml", "--collection", "partner"],
    ]


def _load(released, folder):
    """Make collections with and without a mapping, private ids, and tombstones by --replace and by remove."""
    examples = released.checkout / "examples"
    folk_museum = [examples / "folk-museum/records.csv", "-m", examples / "folk-museum/mapping.yaml"]
    (folder / "gifts.yaml").write_text(
        "{name: gifts, id: deed, fields: {deed: {private: true}, title: dcterms:title}, dc: {title: '{title}'}}"
    )
    gifts = "deed,title\nsecret-deed-1,Silk fan\nsecret-deed-2,Bamboo flute\n"
    (folder / "gifts.csv").write_text(gifts)
    (folder / "earlier-gifts.csv").write_text(gifts + "secret-deed-3,Returned mirror\n")
    pots, *others = current_loads(released, folder)
    commands = [
        pots,
        ["load", folder / "earlier-gifts.csv", "-m", folder / "gifts.yaml"],
        *others,
        ["load", *folk_museum],
        ["remove", "folk-museum"],
        ["user", "add", "ada", "--role", "admin", "--password-stdin"],
        ["user", "add", "rae", "--role", "researcher", "--password-stdin"],
        ["user", "add", "sam", "--role", "assistant", "--password-stdin"],
    ]
    released.run(
        ["convert", *folk_museum, "--to", "dacatalog", "-o", folder / "partner.xml"],
        *([*command, "--store", folder / "loaded"] for command in commands),
        stdin=PASSWORD,
    )


def take_every_route(address):
    """Work on the loaded store as its staff and visitors do. Return the exchanges."""
    sam, rae, ada, public = (Visitor(address) for _ in range(4))
    _edit_records(sam.log_in("sam"))
    _edit_specification(rae.log_in("rae"))
    _administer(ada.log_in("ada"))
    _browse(public)
    return [exchange for visitor in (sam, rae, ada, public) for exchange in visitor.exchanges]


def _edit_records(sam):
    for page in ("/manage/", "/manage/token", "/manage/1?q=cup", "/manage/1/template.xlsx"):
        sam.get(page)
    sam.get(sam.addresses("/manage", r"/assets/.*\.css")[0])
    for helper in ("check", "calendar", "suggest"):
        typed = {"token": sam.get("/manage/token").json()["token"], "control": "f::made", "f::made": "1930"}
        sam.request("POST", f"/manage/1/{helper}", data=typed)

    sam.save("new", {"no": "P4", "title": "Green plate", "shelf": "secret-drawer-4"})
    sam.save("records/1/edit", {"title": "Azure cup"})
    sam.submit("/manage/1/records/2", action="/manage/1/records/2/delete")
    sam.save("new", {"no": "P5", "title": "Unfinished bowl", "shelf": "secret-drawer-5"}, do="draft")
    sam.save("records/3/edit", {"title": "釉裏紅瓷瓶"}, do="draft")
    upload = {"file": ("新進.csv", "no,title,shelf\nP6,許功蓋之杯,secret-drawer-6\n".encode())}
    sam.submit(sam.submit("/manage/1/import", files=upload).url)
    sam.submit("/manage/1/codes?list=kinds", {"label": "earthenware", "do": "add"})

    new = PASSWORDS["sam"]
    sam.submit("/manage/password", {"password": PASSWORD, "new": new, "again": new})
    sam.submit("/manage", action="/manage/logout")


def _edit_specification(rae):
    rae.save("records/3/edit", {"note": "a slip"})
    restore = rae.addresses("/manage/log?serial=3", "/restore$")[0]
    rae.submit("/manage/log?serial=3", {"side": "before"}, action=restore)
    # That leaves the draft of record 3 behind two later versions, and the rename leaves both drafts behind.

    specification = "/manage/1/specification"
    for field, name in (("note", "remark"), ("shelf", "place")):
        typed = {"name": name, "do": "save"}
        rae.submit(f"{specification}?field={field}", typed, to=f"{specification}/effect?field={field}")
        rae.submit(f"{specification}?field={field}", typed)
        rae.submit(f"{specification}/review")
        if field == "note":
            rae.submit(rae.addresses(specification, "/undo/")[0])
    # These are not applied. They wait in the workbench's folder, where each names the function that makes it.
    for about, typed in {
        "add=1": {"name": "provenance", "do": "save"},
        "field=title": {"do": "down"},
        "field=made": {"do": "remove"},
        "field=note": {"private": "true", "do": "save"},
        "rules=dc:description": {"new-value": "{title}", "do": "save"},
        "": {"shapes": "basic", "do": "save"},
        "field=size": {"name": "dimensions", "do": "save"},
    }.items():
        rae.submit(f"{specification}?{about}", typed)
    rae.get("/manage/1/mapping")


def _administer(ada):
    ada.submit("/manage/users", {"name": "王小明", "role": "researcher", "password": PASSWORDS["王小明"]})
    ada.submit("/manage/new", {"mapping": "nmh-papercuts"})


def _browse(public):
    for page in ("/", "/site.css", "/search?q=cup", "/advanced", "/quality?collection=pots", "/sparql"):
        public.get(page)
    public.get("/resource", params={"iri": f"{BASE}pots/item/P1"})
    public.get("/oai/dacatalog.xsd")
    for path, asked in (("/sparql", {"query": "ASK { ?s ?p ?o }"}), ("/oai", {"verb": "Identify"})):
        public.get(path, params=asked, headers={"Accept": "*/*"})
        public.request("POST", path, data=asked, headers={"Accept": "*/*"})
    # Collections and items answer at their IRIs' paths, and have no route of their own.
    for path in ("/pots", "/pots/item/P1"):
        for format in ("html", "turtle", "jsonld"):
            public.get(path, params={"format": format})
        for media_type in ("text/turtle", "application/ld+json", "application/json"):
            public.get(path, headers={"Accept": media_type})
    for withdrawn in ("/pots/item/P2", "/folk-museum", "/folk-museum/item/F-0001"):
        public.get(withdrawn, status=410)
