"""Logins, roles and tokens. The roles are those of the paper-cut report's §11.4."""

import io
import re

import pytest

from dalod.core.errors import MappingError
from dalod.store import maintenance
from dalod.store.folder import StoreFolder
from dalod.store.portable_mapping import Portable
from dalod.workbench import accounts, login_and_lockout, uploads
from tests.workbench.staff import PASSWORD, Staff, as_csv, contents

ANYBODY = {"/login", "/assets/<name>"}
EVERY_ROLE = {
    *("/authorities", "/authorities/entries", "/authorities/entry", "/authorities/remove"),
    *("/authorities/review", "/authorities/download.xlsx", "/<number>/entries"),
    *("", "/", "/logout", "/token", "/password", "/<number>", "/<number>/new", "/<number>/save"),
    *("/<number>/check", "/<number>/calendar", "/<number>/suggest", "/<number>/drafts/<draft>"),
    *("/<number>/records/<serial>", "/<number>/records/<serial>/edit", "/<number>/records/<serial>/delete"),
    *("/<number>/template.xlsx", "/<number>/import", "/<number>/import/<token>", "/<number>/codes"),
    *("/<number>/download.xlsx", "/jobs/<token>", "/operations/<entry>", "/operations/<entry>/undo"),
    *("/<number>/corrections", "/<number>/corrections/confirm", "/<number>/values", "/<number>/delivery"),
    *("/<number>/records/<serial>/hold", "/<number>/records/<serial>/publish"),
    *("/<number>/images", "/<number>/images/<digest>", "/<number>/pictures"),
    *("/<number>/pictures/<token>/thumbnail", "/<number>/pictures/<token>/original"),
    *("/<number>/pictures/uploads/<token>", "/<number>/pictures/uploads/<token>/pieces"),
    "/<number>/pictures/uploads/<token>/<key>.jpg",
}
RESEARCHERS = {
    *("/authorities/new", "/authorities/public", "/authorities/upload", "/authorities/merge"),
    "/<number>/specification/authority",
    *("/<number>/settings", "/<number>/settings/public", "/<number>/settings/pictures"),
    *("/log", "/<number>/log/<entry>/restore", "/new", "/<number>/mapping", "/<number>/specification"),
    *(
        "/<number>/specification/effect",
        "/<number>/specification/review",
        "/<number>/specification/undo/<entry>",
    ),
}
ADMINISTRATORS = {"/authorities/service", "/users", "/site", "/<number>/settings/remove"}
MAY_BE_ABSENT = ("<entry>", "/pictures/", "/images/")
"""Parts of the routes for which these tests have nothing behind the address."""
ALLOWED = {
    None: ANYBODY,
    "sam": ANYBODY | EVERY_ROLE,
    "rae": ANYBODY | EVERY_ROLE | RESEARCHERS,
    "ada": ANYBODY | EVERY_ROLE | RESEARCHERS | ADMINISTRATORS,
}


def routes(app, store):
    """Each route's pattern, method and an address that has something behind it. Logging out comes last."""
    token = uploads.save(store, "pots.csv", io.BytesIO(as_csv(["no", "title"], ["3", "Plate"])))
    parts = {"number": 1, "serial": 1, "draft": 1, "entry": 5, "name": "manage.css", "token": token}
    parts |= {"digest": "0" * 64, "key": "0"}
    found = [
        (rule.rule.replace("int:", "").removeprefix("/manage"), method)
        for rule in app.url_map.iter_rules()
        for method in rule.methods & {"GET", "POST"}
        if rule.rule.startswith("/manage")
    ]
    assert {pattern for pattern, _ in found} == ALLOWED["ada"]
    for pattern, method in sorted(found, key=lambda route: (route[0] == "/logout", route[1])):
        yield pattern, method, "/manage" + re.sub("<(.*?)>", lambda name: str(parts[name[1]]), pattern)


@pytest.mark.parametrize("name", ALLOWED)
def test_every_route_as_each_role_and_as_nobody(app, store, sam, name):
    sam.edit(1, {"f::title": "Azure cup"})
    sam.open("/1/new").press("draft", {"f::shelf": "vault-1"})
    who, before = Staff(app, name), contents(store)
    data = {"token": who.token() if name else ""}
    for pattern, method, address in routes(app, store):
        if (pattern, method) in (("/login", "POST"), ("/password", "POST")) and name:
            continue
        reply = who.client.open(address, method=method, data=data if method == "POST" else None)
        to_login = reply.status_code == 303 and reply.location.startswith("/manage/login")
        if pattern in ALLOWED[name]:
            assert to_login == (pattern == "/logout"), address
            assert reply.status_code not in (401, 403) and reply.status_code < 500, address
            may_be_absent = any(part in pattern for part in MAY_BE_ABSENT)
            assert method == "POST" or reply.status_code in (200, 303) or may_be_absent, address
        else:
            assert reply.status_code == 403 if name else to_login, address
            assert b"vault" not in reply.data
        assert "no-store" in reply.headers["Cache-Control"] or "assets" in pattern
    assert name or contents(store) == before


def test_no_post_is_taken_without_its_own_token(app, store, sam):
    ada, before = Staff(app, "ada"), contents(store)
    for _, method, address in routes(app, store):
        for token in ("", "é", sam.token()) if method == "POST" else ():
            assert ada.client.post(address, data={"token": token, "revision": "1"}).status_code == 400, (
                address
            )
    assert contents(store) == before
    assert (
        app.test_client().post("/manage/login", data={"name": "ada", "password": PASSWORD}).status_code == 400
    )


def test_the_login_leads_back_but_only_within_the_workbench(app):
    assert (
        Staff(app).open("/1/records/2?x=1").press("Log in", {"name": "SAM", "password": PASSWORD}).path
        == "/manage/1/records/2"
    )
    for elsewhere in ("//evil.example/manage/", "https://evil.example/", "/manage/\\evil", "/search"):
        typed = {"name": "sam", "password": PASSWORD, "next": elsewhere}
        assert Staff(app).open("/login").press("Log in", typed).url == "http://localhost/manage"


def test_the_cookie_and_the_stored_secrets(app, store, sam):
    cookie = sam.client.get_cookie("dalod-session", path="/manage")
    assert (cookie.http_only, cookie.same_site, cookie.max_age) == (True, "Lax", None)
    with store.read() as view:
        assert all(user.password_hash.startswith("$argon2id$") for user in accounts.all_users(view))
    on_disk = b"".join(path.read_bytes() for path in store.folder.rglob("*") if path.is_file())
    assert PASSWORD.encode() not in on_disk and cookie.value.encode() not in on_disk
    assert (store.folder / "workbench").stat().st_mode & 0o077 == 0
    secure = app.test_client().get("/manage/login", headers={"X-Forwarded-Proto": "https"})
    assert "Secure" in secure.headers["Set-Cookie"]


def test_guessing_is_throttled_until_a_pause(app, monkeypatch):
    who = Staff(app)
    assert [who.log_in("sam", "a wrong guess").status for _ in range(6)] == [403] * 5 + [429]
    assert who.log_in("Ｓａｍ").status == 429
    assert Staff(app).log_in("rae").path == "/manage"
    assert who.log_in("nobody", "a wrong guess").texts("//*[@role='alert']") == [
        "The name or the password is wrong."
    ]
    now = login_and_lockout.time()
    monkeypatch.setattr(login_and_lockout, "time", lambda: now + 16 * 60)
    assert who.log_in("sam").path == "/manage"


def test_one_address_cannot_try_many_names(app, monkeypatch):
    monkeypatch.setitem(login_and_lockout.MAX_FAILED_LOGINS, "address", 3)
    assert [Staff(app).log_in(f"name {n}", "guess").status for n in range(4)] == [403, 403, 403, 429]


@pytest.mark.parametrize(("hours", "open_until"), [([1, 3.5], 1), ([1.5 * n for n in range(1, 10)], 7)])
def test_a_session_ends_when_idle_and_after_a_day_of_work(sam, monkeypatch, hours, open_until):
    start, found = login_and_lockout.time(), []
    for hour in hours:
        monkeypatch.setattr(login_and_lockout, "time", lambda hour=hour: start + hour * 3600)
        found.append(sam.open("").path == "/manage")
    assert found == [True] * open_until + [False] * (len(hours) - open_until)


def test_a_new_password_ends_the_other_sessions(app, sam):
    elsewhere, new = Staff(app, "sam"), "a longer secret"
    assert (
        sam.open("/password").press("Change", {"password": "wrong", "new": new, "again": new}).status == 422
    )
    assert (
        sam.open("/password").press("Change", {"password": PASSWORD, "new": "short", "again": "short"}).status
        == 422
    )
    assert (
        sam.open("/password").press("Change", {"password": PASSWORD, "new": new, "again": new}).path
        == "/manage"
    )
    assert elsewhere.open("").path == "/manage/login"
    assert elsewhere.log_in("sam").status == 403
    assert elsewhere.log_in("sam", new).path == "/manage"


def test_logging_out_ends_the_session_on_the_server(sam):
    cookie = sam.client.get_cookie("dalod-session", path="/manage").value
    sam.open("").press("Log out")
    sam.client.set_cookie("dalod-session", cookie, path="/manage")
    assert sam.open("").path == "/manage/login"


def test_an_administrator_manages_users_and_one_always_stays(app, rae, sam):
    ada = Staff(app, "ada")

    def press(label, name, typed=()):
        return ada.open("/users").press(label, typed, f"[input[@value='{name}']]")

    ada.open("/users").press("Add", {"name": "王小明", "role": "researcher", "password": PASSWORD})
    assert Staff(app, "王小明").open("/log").status == 200
    assert "already" in ada.open("/users").press("Add", {"name": "RAE", "password": PASSWORD}).text
    press("Change", "rae", {"role": "assistant"})
    assert rae.open("/log").status == 403
    press("Remove", "sam")
    assert sam.open("").path == "/manage/login"
    press("Set", "rae", {"password": "a longer secret"})
    assert rae.open("").path == "/manage/login"
    assert "only administrator" in press("Remove", "ada").text
    assert "only administrator" in press("Change", "ada", {"role": "assistant"}).text
    assert "Removed sam" in ada.open("/log").text
    assert "Removed sam" not in Staff(app, "王小明").open("/log").text


def test_an_upload_is_bounded(sam):
    page = sam.upload(b"x" * (uploads.MAX_BYTES + (1 << 17)))
    assert (page.status, "20 MB" in page.text) == (413, True)


@pytest.mark.parametrize(
    "line", ["extends: {}", "code_lists: {}", "shapes: {}", "tables: {{t: {{match: a, file: {}}}}}"]
)
def test_a_stored_mapping_opens_no_file(tmp_path, line):
    (tmp_path / "secret.ttl").write_text("<a:a> <a:b> 'secret' .")
    with pytest.raises(MappingError):
        Portable("fields: {a: dcterms:title}\n" + line.format(tmp_path / "secret.ttl"), {}).mapping()


def test_the_editor_takes_no_path(rae, tmp_path):
    (tmp_path / "own.ttl").write_text("not shapes")
    rae.propose("", {"shapes": [str(tmp_path / "own.ttl")]})
    rae.apply()
    assert "own.ttl" not in rae.client.get("/manage/1/mapping").text
    assert (
        rae.open("/new").press("Create", {"mapping": str(tmp_path / "own.yaml"), "name": "x"}).status == 422
    )


def test_the_command_makes_the_first_user_and_a_backup_keeps_them(cli, tmp_path):
    where = ("--store", tmp_path / "new")
    assert "--password-stdin" in cli("user", "add", "ada", "--role", "admin", *where, stdin=b"", status=2).err
    assert (
        "10"
        in cli(
            "user", "add", "ada", "--role", "admin", *where, "--password-stdin", stdin=b"x\n", status=2
        ).err
    )
    cli("user", "add", "ada", "--role", "admin", *where, "--password-stdin", stdin=b"the first secret\r\n")
    cli("user", "password", "ada", *where, "--password-stdin", stdin=PASSWORD.encode())
    assert cli("user", "list", *where).out.split() == ["admin", "ada"]
    maintenance.back_up(StoreFolder(tmp_path / "new"), tmp_path / "backup")
    maintenance.restore(StoreFolder(tmp_path / "again"), tmp_path / "backup")
    assert (
        login_and_lockout.authenticate(StoreFolder(tmp_path / "again"), "ada", PASSWORD, "").role == "admin"
    )
