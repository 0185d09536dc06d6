"""Edit a collection's specification, see the effect, apply it, undo it, and download it."""

from __future__ import annotations

import zipfile
from collections.abc import Iterable
from contextlib import suppress
from io import BytesIO
from itertools import chain

from flask import request
from flask.typing import ResponseReturnValue

from dalod.core.messages import Text, gettext
from dalod.store import change_log
from dalod.web.manage import specification_forms as forms
from dalod.web.manage.access import blueprint, needs, user
from dalod.web.manage.layout import download, go, reading, show
from dalod.web.manage.specification_review import reviewed
from dalod.web.manage.staff_store import store
from dalod.web.pages import link
from dalod.workbench.collection_context import CollectionContext, Missing
from dalod.workbench.specification import migration, pending_changes
from dalod.workbench.specification.migration import Migration
from dalod.workbench.specification.pending_changes import Change
from dalod.workbench.specification.revision import EditRefused, Revision

_DROPPED = gettext(
    "Somebody has changed the specification, and some of your waiting changes no longer fit. "
    "Those are left out."
)


@blueprint.get("/<int:number>/specification")
@needs("specification")
def specification(number: int) -> str:
    with reading(number) as desk:
        return _page(desk, None)


@blueprint.post("/<int:number>/specification")
@needs("specification")
def propose(number: int) -> ResponseReturnValue:
    with reading(number) as desk:
        steps, revision, _ = _waiting(desk)
        action, chosen = request.form["do"], forms.chosen()
        try:
            if action in ("back", "discard"):
                steps = steps[:-1] if action == "back" else []
            else:
                changes, chosen = forms.asked(revision)
                if len(_played(desk, [*steps, changes]).said) > len(revision.said):
                    steps.append(changes)
        except EditRefused as refusal:
            return _page(desk, refusal.text), 422
        pending_changes.keep(store(), user().name, desk, steps)
    return go(f"/{number}/specification", **chosen)


@blueprint.post("/<int:number>/specification/effect")
@needs("specification")
def effect(number: int) -> str:
    """Of what is typed so far. Nothing is kept."""
    with reading(number) as desk:
        steps, revision, _ = _waiting(desk)
        try:
            changes, chosen = forms.asked(revision)
            return show("effect", desk, **forms.effect(_played(desk, [*steps, changes]), chosen))
        except EditRefused as refusal:
            return show("effect", desk, refusal=refusal.text)


@blueprint.route("/<int:number>/specification/review", methods=["GET", "POST"])
@needs("specification")
def review(number: int) -> ResponseReturnValue:
    back = link(f"/manage/{number}/specification")
    if page := reviewed(number, lambda desk: Migration.of(_waiting(desk)[1]), "specification", back):
        return page
    with reading(number) as desk:
        pending_changes.keep(store(), user().name, desk, [])
    return go(f"/{number}/specification", done="applied")


@blueprint.route("/<int:number>/specification/undo/<int:entry>", methods=["GET", "POST"])
@needs("specification")
def undo(number: int, entry: int) -> ResponseReturnValue:
    def planned(desk: CollectionContext) -> Migration:
        if found := change_log.with_number(desk.view, entry):
            return migration.undoing(desk, found)
        raise Missing

    page = reviewed(number, planned, "specification", link("/manage/log", collection=str(number)))
    return page or go(f"/{number}/specification", done="applied")


@blueprint.get("/<int:number>/mapping")
@needs("specification")
def mapping_file(number: int) -> ResponseReturnValue:
    """One file, or a zip if it has shapes of its own."""
    with reading(number) as desk:
        (yaml, files), name = desk.lifting.portable, desk.collection.name
    if not files:
        return download(yaml.encode(), f"{name}.yaml", "application/yaml")
    archive = BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as out:
        for file, text in {"mapping.yaml": yaml, **files}.items():
            out.writestr(file, text)
    return download(archive.getvalue(), f"{name}.zip", "application/zip")


def _played(desk: CollectionContext, steps: Iterable[list[Change]]) -> Revision:
    return pending_changes.played(desk, list(chain.from_iterable(steps)))


def _waiting(desk: CollectionContext) -> tuple[list[list[Change]], Revision, bool]:
    """The user's steps that still fit, what they make, and whether that is all of them."""
    steps = pending_changes.waiting(store(), user().name, desk)
    with suppress(EditRefused):
        return steps, _played(desk, steps), True
    fitting: list[list[Change]] = []
    for step in steps:
        with suppress(EditRefused):
            _played(desk, [*fitting, step])
            fitting.append(step)
    return fitting, _played(desk, fitting), False


def _page(desk: CollectionContext, problem: Text | None) -> str:
    _, revision, is_whole = _waiting(desk)
    last = change_log.latest_specification_change(desk.view, desk.collection)
    return show(
        "specification",
        desk,
        said=revision.said,
        problem=problem or (None if is_whole else _DROPPED),
        undoable=last if last and migration.can_be_undone(desk, last) else None,
        **forms.panel(revision) | forms.effect(revision, forms.chosen()),
    )
