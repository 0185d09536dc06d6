"""Start a new collection."""

from __future__ import annotations

from functools import cache

from flask import request
from flask.typing import ResponseReturnValue

from dalod.core import bundled
from dalod.core.errors import DalodError
from dalod.core.messages import Text
from dalod.mapping.load import load_mapping
from dalod.run.options import RunOptions
from dalod.web import rendering
from dalod.web.manage.access import blueprint, needs, user
from dalod.web.manage.page_helpers import (
    error_message,
    int_parameter,
    redirect_to,
    show,
    writing,
)
from dalod.web.manage.staff_store import store
from dalod.workbench import uploads
from dalod.workbench.create_collection import bundled_mapping, create_collection, drafted_mapping

_ENCODINGS = ("utf-8", "big5", "gb18030", "shift_jis", "windows-1252")


@blueprint.route("/new", methods=["GET", "POST"])
@needs("specification")
def new_collection() -> ResponseReturnValue:
    """Show the form for a new collection, or create the collection from a bundled mapping or a file."""
    problem, given = None, request.form
    try:
        if request.method == "POST":
            token, ready = _save_upload(), given.get("mapping", "")
            if token and not ready:
                mapping = drafted_mapping(
                    uploads.path_of(store(), token), _reading_options(), rendering.language()
                )
            else:
                mapping = bundled_mapping(ready)
            with writing() as change:
                named = (given.get(name, "").strip() for name in ("name", "title", "base"))
                number = create_collection(change, user().name, mapping, *named)
            return (
                redirect_to(f"/{number}/import/{token}", **_reading_parameters())
                if token
                else redirect_to(f"/{number}")
            )
    except DalodError as error:
        problem = error_message(error)
    with store().read() as view:
        needs_base = view.setting("base") is None
    page = show(
        "new_collection",
        problem=problem,
        given=given,
        base=given.get("base", request.url_root) if needs_base else None,
        ready=_bundled_titles(),
        encodings=_ENCODINGS,
        limits=uploads,
    )
    return page, 422 if problem else 200


def _save_upload() -> str:
    """Save the request's uploaded file, and return the upload's token, or '' if there is no file."""
    file = request.files.get("file")
    return uploads.save(store(), file.filename, file.stream) if file and file.filename else ""


def _reading_parameters() -> dict[str, str]:
    return {name: request.values.get(name, "").strip() for name in ("sheet", "header", "encoding")}


def _reading_options() -> RunOptions:
    given = _reading_parameters()
    encoding = given["encoding"] if given["encoding"] in _ENCODINGS else None
    return {"sheet": given["sheet"] or None, "header": int_parameter("header") or None, "encoding": encoding}


@cache
def _bundled_titles() -> dict[str, Text]:
    return {name: load_mapping(name).title for name in bundled.bundled("mappings")}
