"""What the workbench's pages share: the collection at hand, rendering, and the pages for what went wrong."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import cache
from hashlib import blake2b
from urllib.parse import quote

from flask import Response, abort, current_app, g, redirect, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from dalod.catalog.editing import Clash
from dalod.catalog.store import Busy
from dalod.catalog.writing import Writing
from dalod.elements import ELEMENTS
from dalod.model import DalodError, Text
from dalod.templates import environment
from dalod.web import pages
from dalod.web.context import store
from dalod.web.manage.access import blueprint, needs, token
from dalod.workbench.accounts import ROLES
from dalod.workbench.desk import Desk, Missing
from dalod.workbench.filling import UNSHOWABLE
from dalod.workbench.revision import Refused
from dalod.workbench.uploads import MAX_BYTES

_PATIENCE_SECONDS = 10
_ASSETS = {"manage.css": "text/css", "manage.js": "text/javascript"}
_DONE = {
    "saved": Text("Saved and published.", "已儲存並發布。"),
    "draft": Text("Kept as a draft, which is not published.", "已存為草稿，尚未發布。"),
    "discarded": Text("The draft is discarded.", "已捨棄草稿。"),
    "deleted": Text("Deleted. The change log can restore it.", "已刪除。可從異動紀錄還原。"),
    "restored": Text("Restored.", "已還原。"),
    "imported": Text("Imported.", "已匯入。"),
    "applied": Text("Applied to every record.", "已套用到所有紀錄。"),
    "changed": Text("Done.", "已完成。"),
    "password": Text(
        "The password is changed, and other sessions have ended.", "密碼已變更，其他登入中的裝置都已登出。"
    ),
}
_PROBLEMS = {
    400: Text(
        "This form is out of date. Go back, reload the page, and try again.",
        "表單已失效。請回上一頁，重新整理後再試一次。",
    ),
    403: Text(
        "Your role does not allow this. An administrator can change it.",
        "您的身分沒有這項權限。如有需要，請洽系統管理人員。",
    ),
    404: Text("This is not here, or no longer.", "找不到這項資料，可能已被移除。"),
    413: Text(
        f"The file is larger than {MAX_BYTES >> 20} MB. Split it.",
        f"檔案超過 {MAX_BYTES >> 20} MB，請分成幾個檔案。",
    ),
}


@contextmanager
def reading(number: int) -> Iterator[Desk]:
    with store().read() as view:
        yield Desk(view, number)


@contextmanager
def writing() -> Iterator[Writing]:
    with store().write(patience=_PATIENCE_SECONDS) as change:
        yield change


def show(template: str, desk: Desk | None = None, **values: object) -> str:
    prefix = f"/manage/{desk.collection.number}" if desk else "/manage"
    shared = {
        "desk": desk,
        "at": lambda path="", **parameters: pages.link(
            prefix + path, **{name: str(value or "") for name, value in parameters.items()}
        ),
        "user": g.get("user"),
        "token": token(),
        "roles": ROLES,
        "elements": ELEMENTS,
        "when": _local_time,
        "asset": lambda name: pages.link(f"/manage/assets/{name}", v=_asset(name)[1]),
        "done": _DONE.get(request.args.get("done", "")),
        "problem": None,
        "posted": request.method == "POST",
    }
    return UNSHOWABLE.sub("\ufffd", pages.render(f"manage/{template}.html", **shared | values))


def go(path: str, **parameters: str) -> ResponseReturnValue:
    return redirect(pages.link("/manage" + path, **parameters), 303)


def download(data: bytes, name: str, media_type: str) -> Response:
    disposition = f"attachment; filename*=UTF-8''{quote(name, safe='')}"
    return Response(data, mimetype=media_type, headers={"Content-Disposition": disposition})


def number_in(name: str) -> int:
    """From the form or the address; 0 if it is absent."""
    text = request.values.get(name) or "0"
    return int(text) if text.isascii() and text.isdigit() and len(text) < 16 else abort(400)


def in_words(error: DalodError) -> Text:
    """A fault of the store names the server's folder, which stays out of the page."""
    if error.position and error.position.file == str(store().folder):
        current_app.logger.error("%s", error.message("en"))
        return error.text
    return Text(error.message("en"), error.message("zh"))


@blueprint.get("/assets/<name>")
@needs(None)
def asset(name: str) -> Response:
    if name not in _ASSETS:
        abort(404)
    return Response(_asset(name)[0], mimetype=_ASSETS[name], headers={"Cache-Control": "max-age=604800"})


@blueprint.errorhandler(HTTPException)
def _refused(error: HTTPException) -> ResponseReturnValue:
    status = error.code or 500
    unknown = Text(
        "This went wrong on the server, and nothing was changed.", "伺服器發生錯誤，資料沒有任何變動。"
    )
    return show("problem", problem=_PROBLEMS.get(status, unknown)), status


@blueprint.errorhandler(Missing)
def _missing(_: Missing) -> ResponseReturnValue:
    return show("problem", problem=_PROBLEMS[404]), 404


@blueprint.errorhandler(DalodError)
def _failed(error: DalodError) -> ResponseReturnValue:
    status = 409 if isinstance(error, Refused | Clash) else 503 if isinstance(error, Busy) else 500
    return show("problem", problem=in_words(error)), status


@cache
def _asset(name: str) -> tuple[str, str]:
    text = environment().get_template(f"manage/{name}").render()
    return text, blake2b(text.encode(), digest_size=4).hexdigest()


def _local_time(stamp: str) -> str:
    return datetime.fromisoformat(stamp).astimezone().strftime("%Y-%m-%d %H:%M")
