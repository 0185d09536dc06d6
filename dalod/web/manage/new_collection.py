"""Start a new collection, from a bundled mapping or from an uploaded file whose columns the curator checks."""

from __future__ import annotations

from functools import cache

from flask import request
from flask.typing import ResponseReturnValue

from dalod.core import bundled
from dalod.core.errors import DalodError
from dalod.core.messages import Text, gettext
from dalod.draft.guided import GuidedDraft
from dalod.mapping.load import load_mapping
from dalod.mapping.withhold import suggested_rule
from dalod.run.choices import DEFAULT_BASE
from dalod.store.portable_mapping import Portable
from dalod.web import renderer
from dalod.web.manage import column_form
from dalod.web.manage.access import blueprint, needs, user
from dalod.web.manage.page_helpers import error_message, redirect_to, show, writing
from dalod.web.manage.staff_store import store
from dalod.workbench import uploads
from dalod.workbench.create_collection import (
    NewCollection,
    bundled_mapping,
    create_collection,
    draft_upload,
    drafted_mapping,
    mapping_of_draft,
)
from dalod.workbench.site_address import checked_address, suggested_address
from dalod.workbench.specification.revision import EditRefused

_NO_FILE = gettext("Choose the file that holds your records.")
_OTHER_COLUMNS = gettext("The file was read in a new way. Check its columns again before you go on.")


@blueprint.route("/new", methods=["GET", "POST"])
@needs("specification")
def new_collection() -> ResponseReturnValue:
    """Show the pages that start a collection, or process their posted forms.

    The first page asks for a file or a bundled mapping. The second asks about the uploaded file's columns.
    """
    if token := request.args.get("upload"):
        return _columns_page(token)
    problem = None
    try:
        if request.method == "POST":
            token = _save_upload()
            if request.form.get("do") != "guide":
                return _create_at_once(token)
            if not token:
                raise EditRefused(_NO_FILE)
            return redirect_to("/new", upload=token)
    except DalodError as error:
        problem = error_message(error)
    return _show("new_collection", problem, limits=uploads)


def _create_at_once(token: str) -> ResponseReturnValue:
    """Create a collection without asking the curator about columns.

    Use the bundled mapping that the form names, or else a mapping drafted from the upload `token`.
    """
    if token and not request.form.get("mapping"):
        path = uploads.path_of(store(), token)
        return _create(drafted_mapping(path, column_form.reading_options(), renderer.language()), token)
    return _create(_chosen_mapping(), token)


def _columns_page(token: str) -> ResponseReturnValue:
    """Show an upload's columns and the questions about it, or create the collection with the answers."""
    path = uploads.path_of(store(), token)
    draft, problem = None, None
    try:
        answers = column_form.answers(path.stem)
        draft = draft_upload(path, column_form.reading_options(), renderer.language(), answers)
        if request.form.get("do") == "create":
            return _create(_confirmed_mapping(draft), token, path.stem)
    except DalodError as error:
        problem = error_message(error)
    return _show("new_columns", problem, file=path, draft=draft, **column_form.page_values(draft))


def _confirmed_mapping(draft: GuidedDraft) -> Portable:
    """Return the mapping that the curator confirmed on the page that lists an upload's columns.

    Raise `EditRefused` if an answer is missing or invalid, or if the curator saw different columns.
    """
    if request.form.get("mapping") or not draft.yaml:
        return _chosen_mapping()
    if request.form.get("seen") != column_form.fingerprint(draft):
        raise EditRefused(_OTHER_COLUMNS)
    if refusal := draft.refusal or column_form.missing_answer(draft):
        raise EditRefused(refusal)
    return mapping_of_draft(draft.yaml, column_form.category(), column_form.linked_places(draft))


def _chosen_mapping() -> Portable:
    """Return the bundled mapping that the form names, with its suggested withholding rule if that is ticked."""
    name = request.form.get("mapping", "")
    return bundled_mapping(name, with_rule=name in request.form.getlist("rule"))


def _create(mapping: Portable, token: str, default_title: str = "") -> ResponseReturnValue:
    """Create the collection that the form names, and redirect to the import of the upload `token`, if any."""
    given = request.form
    title = given.get("title", "").strip() or ("" if given.get("mapping") else default_title)
    with writing() as change:
        base = _chosen_base() if change.setting("base") is None else ""
        wanted = NewCollection(given.get("name", "").strip(), title, base, bool(given.get("withheld")))
        number = create_collection(change, user().name, mapping, wanted)
    if token:
        return redirect_to(f"/{number}/import/{token}", **column_form.reading_parameters())
    return redirect_to(f"/{number}")


def _chosen_base() -> str:
    """Return the base IRI typed in the form, or `DEFAULT_BASE` if the curator has no web address yet."""
    given = request.form
    if given.get("no_address") and given.get("base", "").strip():
        raise EditRefused(
            gettext("You gave an address, and ticked that you have none. Clear one of the two.")
        )
    # A program may post no address at all, which means `DEFAULT_BASE`.
    return DEFAULT_BASE if given.get("no_address") or "base" not in given else checked_address(given["base"])


def _show(template: str, problem: str | None, **values: object) -> ResponseReturnValue:
    """Render a page for starting a collection, keeping what the user entered.

    `problem` is an error message to display, or None.
    """
    with store().read() as view:
        needs_base = view.setting("base") is None
    page = show(
        template,
        None,
        problem=problem,
        given=request.form,
        base=request.form.get("base", suggested_address(request.url_root)) if needs_base else None,
        stand_in=DEFAULT_BASE,
        ready=_bundled_titles(),
        rules={name: rule[1] for name in _bundled_titles() if (rule := suggested_rule(name))},
        **values,
    )
    return page, 422 if problem else 200


def _save_upload() -> str:
    """Save the request's uploaded file, and return the upload's token, or '' if there is no file."""
    file = request.files.get("file")
    return uploads.save(store(), file.filename, file.stream) if file and file.filename else ""


@cache
def _bundled_titles() -> dict[str, Text]:
    return {name: load_mapping(name).title for name in bundled.bundled("mappings")}
