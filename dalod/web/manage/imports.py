"""Import a file into a collection."""

from __future__ import annotations

from flask import request
from flask.typing import ResponseReturnValue

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.run.options import RunOptions
from dalod.store.source_values import differing, texts
from dalod.web import rendering
from dalod.web.manage.access import blueprint, user
from dalod.web.manage.page_helpers import (
    download,
    error_message,
    int_parameter,
    reading,
    redirect_to,
    show,
    writing,
)
from dalod.web.manage.record_form import fault_message
from dalod.web.manage.staff_store import store
from dalod.workbench import import_plan, uploads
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
    """Send the collection's empty Excel template as a download."""
    from dalod.workbench.excel_template import form_template

    with reading(number) as context:
        return download(
            form_template(context.form, rendering.language()), f"{context.collection.name}.xlsx", XLSX
        )


@blueprint.route("/<int:number>/import", methods=["GET", "POST"])
def upload(number: int) -> ResponseReturnValue:
    """Show the import page, or save the posted file and redirect to its preview."""
    with reading(number) as context:
        if token := _save_upload():
            return redirect_to(f"/{number}/import/{token}", clear=request.form.get("clear", ""))
        return show("import", context, limits=uploads)


@blueprint.route("/<int:number>/import/<token>", methods=["GET", "POST"])
def preview(number: int, token: str) -> ResponseReturnValue:
    """Show what importing an upload would do, or import it when the preview is confirmed."""
    path, clear = uploads.path_of(store(), token), bool(request.args.get("clear"))
    problem, contents, plan = None, None, None
    with reading(number) as context:
        try:
            contents = import_plan.read(context, path, _reading_options())
            if request.method == "POST":
                _confirm(number, contents, clear)
                uploads.discard(store(), token)
                return redirect_to(f"/{number}", done="imported")
        except DalodError as error:
            problem = error_message(error)
    with reading(number) as context:
        plan = contents and import_plan.plan(context, user().name, contents, clear)
        page = show(
            "import_preview",
            context,
            problem=problem,
            file=path.name,
            upload=token,
            contents=contents,
            public_fields=context.form.public_fields,
            plan=plan,
            shown=int_parameter("show") or _SHOWN,
            given=request.args,
            encodings=_ENCODINGS,
            differing=differing,
            texts=texts,
            fault_message=fault_message,
        )
        return page, 422 if problem else 200


def _confirm(number: int, contents: import_plan.UploadContents, clear: bool) -> None:
    """Import an uploaded file, or raise `EditRefused` if the result would differ from the preview."""
    with writing() as change:
        context = CollectionContext(change, number)
        plan = import_plan.plan(context, user().name, contents, clear)
        if plan.fingerprint(context) != request.form.get("mark"):
            raise EditRefused(_STALE)
        import_plan.apply(change, context, user().name, plan)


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
