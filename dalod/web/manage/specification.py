"""The workbench's pages for editing a specification: propose changes, review, apply, undo and download."""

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
from dalod.store.authority_files import with_authority_files
from dalod.web.manage import specification_forms as forms
from dalod.web.manage.access import blueprint, needs, user
from dalod.web.manage.page_helpers import download, reading, redirect_to, show
from dalod.web.manage.specification_review import review_or_apply
from dalod.web.manage.staff_store import store
from dalod.web.renderer import link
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
    """Show the specification editor, with the user's pending changes."""
    with reading(number) as context:
        return _page(context, None)


@blueprint.post("/<int:number>/specification")
@needs("specification")
def propose(number: int) -> ResponseReturnValue:
    """Add the posted change to the user's pending specification changes.

    The form can instead ask to undo the last pending change, or to discard all of them.
    """
    with reading(number) as context:
        steps, revision, _ = _pending(context)
        action, selection = request.form["do"], forms.current_selection()
        try:
            if action in ("back", "discard"):
                steps = steps[:-1] if action == "back" else []
            else:
                changes, selection = forms.requested_changes(revision)
                if len(_replay_steps(context, [*steps, changes]).descriptions) > len(revision.descriptions):
                    steps.append(changes)
        except EditRefused as refusal:
            return _page(context, refusal.text), 422
        pending_changes.save_steps(store(), user().name, context, steps)
    return redirect_to(f"/{number}/specification", **selection)


@blueprint.post("/<int:number>/specification/effect")
@needs("specification")
def effect(number: int) -> str:
    """Return an HTML preview of how the specification edit being typed affects a sample record.

    Nothing is saved.
    """
    with reading(number) as context:
        steps, revision, _ = _pending(context)
        try:
            changes, selection = forms.requested_changes(revision)
            return show(
                "effect", context, **forms.effect_values(_replay_steps(context, [*steps, changes]), selection)
            )
        except EditRefused as refusal:
            return show("effect", context, refusal=refusal.text)


@blueprint.route("/<int:number>/specification/review", methods=["GET", "POST"])
@needs("specification")
def review(number: int) -> ResponseReturnValue:
    """Preview the user's pending changes, and apply them once the preview is confirmed."""
    back = link(f"/manage/{number}/specification")
    if page := review_or_apply(
        number, lambda context: Migration.of(_pending(context)[1]), "specification", back
    ):
        return page
    with reading(number) as context:
        pending_changes.save_steps(store(), user().name, context, [])
    return redirect_to(f"/{number}/specification", done="applied")


@blueprint.route("/<int:number>/specification/undo/<int:entry>", methods=["GET", "POST"])
@needs("specification")
def undo(number: int, entry: int) -> ResponseReturnValue:
    """Preview the undoing of a logged change, and undo it once the preview is confirmed."""

    def make_plan(context: CollectionContext) -> Migration:
        if found := change_log.with_number(context.view, entry):
            return migration.plan_undo(context, found)
        raise Missing

    page = review_or_apply(number, make_plan, "specification", link("/manage/log", collection=str(number)))
    return page or redirect_to(f"/{number}/specification", done="applied")


@blueprint.get("/<int:number>/mapping")
@needs("specification")
def mapping_file(number: int) -> ResponseReturnValue:
    """Send a collection's current mapping as a YAML download, or as a zip if it comes with shapes or authorities."""
    with reading(number) as context:
        stored, name = context.stored_mapping, context.collection.name
    yaml, files = with_authority_files(stored.portable, stored.authorities)
    if not files:
        return download(yaml.encode(), f"{name}.yaml", "application/yaml")
    archive = BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as out:
        for file, text in {"mapping.yaml": yaml, **files}.items():
            out.writestr(file, text)
    return download(archive.getvalue(), f"{name}.zip", "application/zip")


def _replay_steps(context: CollectionContext, steps: Iterable[list[Change]]) -> Revision:
    return pending_changes.replay(context, list(chain.from_iterable(steps)))


def _pending(context: CollectionContext) -> tuple[list[list[Change]], Revision, bool]:
    """Return the user's pending specification edits, as (steps, revision, all_fit).

    A step is the list of changes from one posted form. `steps` omits any that can no longer be applied, and
    `all_fit` is true if none was omitted. `revision` is the specification with `steps` applied.
    """
    steps = pending_changes.load_steps(store(), user().name, context)
    with suppress(EditRefused):
        return steps, _replay_steps(context, steps), True
    fitting: list[list[Change]] = []
    for step in steps:
        with suppress(EditRefused):
            _replay_steps(context, [*fitting, step])
            fitting.append(step)
    return fitting, _replay_steps(context, fitting), False


def _page(context: CollectionContext, problem: Text | None) -> str:
    """Render the specification editor, with `problem` as its error message."""
    _, revision, all_fit = _pending(context)
    last = change_log.latest_specification_change(context.view, context.collection)
    return show(
        "specification",
        context,
        descriptions=revision.descriptions,
        problem=problem or (None if all_fit else _DROPPED),
        undoable=last if last and migration.can_be_undone(context, last) else None,
        **forms.panel_values(revision) | forms.effect_values(revision, forms.current_selection()),
    )
