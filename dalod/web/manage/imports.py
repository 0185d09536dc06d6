"""Import a file into a collection, and start a new collection."""

from __future__ import annotations

from functools import cache

from flask import request
from flask.typing import ResponseReturnValue

from dalod.core import bundled
from dalod.core.errors import DalodError
from dalod.core.messages import Text, gettext
from dalod.mapping.load import load_mapping
from dalod.run.options import RunOptions
from dalod.store.source_values import differing, texts
from dalod.web import pages
from dalod.web.manage.access import blueprint, needs, user
from dalod.web.manage.layout import download, go, in_words, number_in, reading, show, writing
from dalod.web.manage.record_form import with_particulars
from dalod.web.manage.staff_store import store
from dalod.workbench import create_collection, import_plan, uploads
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.specification.revision import EditRefused
from dalod.write.spreadsheet import XLSX

_ENCODINGS = ("utf-8", "big5", "gb18030", "shift_jis", "windows-1252")
_SHOWN = 100
_STALE = gettext(
    "The collection changed after the preview, so nothing was imported. This is how it stands now."
)


@blueprint.get("/<int:number>/template.xlsx")
def template(number: int) -> ResponseReturnValue:
    from dalod.workbench.excel_template import form_template

    with reading(number) as desk:
        return download(form_template(desk.form, pages.language()), f"{desk.collection.name}.xlsx", XLSX)


@blueprint.route("/<int:number>/import", methods=["GET", "POST"])
def upload(number: int) -> ResponseReturnValue:
    with reading(number) as desk:
        if token := _received():
            return go(f"/{number}/import/{token}", clear=request.form.get("clear", ""))
        return show("import", desk, limits=uploads)


@blueprint.route("/<int:number>/import/<token>", methods=["GET", "POST"])
def preview(number: int, token: str) -> ResponseReturnValue:
    path, clear = uploads.path_of(store(), token), bool(request.args.get("clear"))
    problem, contents, plan = None, None, None
    with reading(number) as desk:
        try:
            contents = import_plan.read(desk, path, _reading_options())
            if request.method == "POST":
                _confirm(number, contents, clear)
                uploads.discard(store(), token)
                return go(f"/{number}", done="imported")
        except DalodError as error:
            problem = in_words(error)
    with reading(number) as desk:
        plan = contents and import_plan.plan(desk, user().name, contents, clear)
        page = show(
            "import_preview",
            desk,
            problem=problem,
            file=path.name,
            upload=token,
            contents=contents,
            public_fields=desk.form.published,
            plan=plan,
            shown=number_in("show") or _SHOWN,
            given=request.args,
            encodings=_ENCODINGS,
            differing=differing,
            texts=texts,
            with_particulars=with_particulars,
        )
        return page, 422 if problem else 200


@blueprint.route("/new", methods=["GET", "POST"])
@needs("specification")
def new_collection() -> ResponseReturnValue:
    problem, given = None, request.form
    try:
        if request.method == "POST":
            token, ready = _received(), given.get("mapping", "")
            if token and not ready:
                mapping = create_collection.from_file(
                    uploads.path_of(store(), token), _reading_options(), pages.language()
                )
            else:
                mapping = create_collection.from_bundled(ready)
            with writing() as change:
                named = (given.get(name, "").strip() for name in ("name", "title", "base"))
                number = create_collection.found(change, user().name, mapping, *named)
            return go(f"/{number}/import/{token}", **_reading_given()) if token else go(f"/{number}")
    except DalodError as error:
        problem = in_words(error)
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


def _confirm(number: int, contents: import_plan.Contents, clear: bool) -> None:
    with writing() as change:
        desk = CollectionContext(change, number)
        plan = import_plan.plan(desk, user().name, contents, clear)
        if plan.mark(desk) != request.form.get("mark"):
            raise EditRefused(_STALE)
        import_plan.apply(change, desk, user().name, plan)


def _received() -> str:
    file = request.files.get("file")
    return uploads.receive(store(), file.filename, file.stream) if file and file.filename else ""


def _reading_given() -> dict[str, str]:
    return {name: request.values.get(name, "").strip() for name in ("sheet", "header", "encoding")}


def _reading_options() -> RunOptions:
    given = _reading_given()
    encoding = given["encoding"] if given["encoding"] in _ENCODINGS else None
    return {"sheet": given["sheet"] or None, "header": number_in("header") or None, "encoding": encoding}


@cache
def _bundled_titles() -> dict[str, Text]:
    return {name: load_mapping(name).title for name in bundled.bundled("mappings")}
