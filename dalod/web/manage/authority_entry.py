"""The workbench's pages for single entries of an authority: add, edit, remove and merge them."""

from __future__ import annotations

from contextlib import suppress

from flask import request
from flask.typing import ResponseReturnValue

from dalod.authority.entries import Entry
from dalod.authority.index import chosen
from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.store import authorities, change_log
from dalod.store.folder import StoreBusy
from dalod.store.staff_view import StaffView
from dalod.web.manage.access import blueprint, needs, user
from dalod.web.manage.authorities import entries_path, linked_inputs, requested_name, show_authority
from dalod.web.manage.jobs import BackgroundJob, JobResult, Redirect, ResultPage, run_job
from dalod.web.manage.page_helpers import SUCCESS_NOTICES, error_message, redirect_to, writing
from dalod.web.manage.staff_store import store
from dalod.workbench.authorities import cells, edits
from dalod.workbench.authorities.cells import EntryCells
from dalod.workbench.authorities.record_facts import describing_fields
from dalod.workbench.authorities.search import search_of
from dalod.workbench.collection_context import CollectionContext, Missing

_CELL = "cell:"
"""The prefix of the control names in an authority entry's form, as in `cell:born`."""
_RECORDS_SHOWN = 50
_LOG_SEARCHED = 2000
SUCCESS_NOTICES["entry"] = gettext("The entry is saved, and its records follow it.")
SUCCESS_NOTICES["merged"] = gettext("Merged. The old addresses lead to this entry.")


@blueprint.get("/authorities/entry")
def entry_page() -> ResponseReturnValue:
    """Show an authority entry with its records and history, or show the form for a new entry.

    The URL's parameters can pre-fill the form for a new entry.
    """
    name, id = requested_name(), request.args.get("id", "")
    with store().read() as view:
        entry = search_of(view, name).index.entry(id) if id else None
    if id and not entry:
        raise Missing
    return _entry_page(name, entry.id if entry else "", {} if entry else _given_cells())


@blueprint.post("/authorities/entry")
def save_entry() -> ResponseReturnValue:
    """Save the posted authority entry, and update the records that link to it."""
    name, id, mark, typed = requested_name(), request.args.get("id", ""), request.form["mark"], _given_cells()
    shown = {key: request.form.get(f"was:{key}", "") for key in typed}
    changed = {key: text for key, text in typed.items() if cells.tidied(text) != cells.tidied(shown[key])}

    def work(job: BackgroundJob) -> JobResult:
        try:
            with job.writing() as change:
                known = _keys(change, name)
                own = {
                    key: text for key, text in changed.items() if key in known or key.startswith(cells.NOTE)
                }
                saved = edits.save(change, job.user, name, id, own, mark, job.progress)
        except DalodError as error:
            refusal, status = error, 409 if isinstance(error, edits.EntryChanged) else 422
            status = 503 if isinstance(error, StoreBusy) else status
            return ResultPage(lambda: (_entry_page(name, id, changed, refusal), status))
        return Redirect("/authorities/entry", authority=name, id=saved, done="entry")

    return run_job(gettext("Save the entry"), work, entries_path(name))


@blueprint.post("/authorities/remove")
def remove_entry() -> ResponseReturnValue:
    """Remove an authority entry, provided that no record or narrower entry uses it."""
    name = requested_name()
    with writing() as change:
        edits.remove(change, user().name, name, request.args["id"], request.form["mark"])
    return redirect_to("/authorities/entries", authority=name, done="changed")


@blueprint.route("/authorities/merge", methods=["GET", "POST"])
@needs("specification")
def merge_entries() -> ResponseReturnValue:
    """Preview the merging of the ticked entries, and merge them once the preview is confirmed."""
    name, ids = requested_name(), list(dict.fromkeys(request.values.getlist("id")))
    if request.method == "GET":
        with store().read() as view:
            ids += (
                id for id in search_of(view, name).index.lookup(request.args.get("with", "")) if id not in ids
            )
        return _merge_page(name, ids, None)
    kept, mark = request.form["kept"], request.form["mark"]

    def work(job: BackgroundJob) -> JobResult:
        try:
            with job.writing() as change:
                edits.merge(change, job.user, name, ids, kept, mark, job.progress)
        except edits.EntryChanged:
            return ResultPage(lambda: (_merge_page(name, ids, edits.CHANGED), 409))
        return Redirect("/authorities/entry", authority=name, id=kept, done="merged")

    return run_job(gettext("Merge entries"), work, entries_path(name))


def _given_cells() -> EntryCells:
    """Return an authority entry's texts from the request's `cell:KEY` parameters, by key."""
    return {key.removeprefix(_CELL): text for key, text in request.values.items() if key.startswith(_CELL)}


def _keys(view: StaffView, name: str) -> list[str]:
    """Return the cell keys, such as `born`, for which the authority's entry form has a control.

    Properties such as nationality are included if a public field gives them for the linked entries.
    """
    described = (
        key
        for context, input in linked_inputs(view, name)
        for field, key in describing_fields(context.mapping, input.type_field)
        if key.startswith("<") and not field.private
    )
    return [key for key in cells.keys_of(authorities.get(view, name), described) if key != "id"]


def _entry_page(name: str, id: str, typed: EntryCells, refusal: DalodError | None = None) -> str:
    """Render an authority entry's page, with the user's unsaved text `typed` in place of the stored text.

    `refusal` is the error that prevented saving, or None.
    """
    with store().read() as view:
        search = search_of(view, name)
        entry = search.index.entry(id) if id else None
        stored = cells.cells_of(entry) if entry else {}
        if entry and (parent := search.authority.entries.get(entry.parent)):
            stored["parent"] = chosen(parent)
        keys = _keys(view, name)
        notes = [key for key in dict.fromkeys([*keys, *typed]) if key.startswith(cells.NOTE)]
        records = authorities.records_of(view, name, entry.id) if entry else []
        own_name = (stored | typed).get("name", "")
        return show_authority(
            "authority_entry",
            view,
            name,
            entry=entry,
            stored=stored,
            typed=typed,
            keys=[key for key in keys if key not in notes],
            notes=notes or [cells.NOTE + "note"],
            mark=edits.mark_of([entry]) if entry else "",
            is_conflict=isinstance(refusal, edits.EntryChanged),
            problem=refusal and error_message(refusal),
            record_count=len(records),
            records=[_record_line(view, each.number, serial) for each, serial in records[:_RECORDS_SHOWN]],
            narrower=[
                each for each in search.authority.entries.values() if entry and each.parent == entry.id
            ],
            namesakes=[
                search.authority.entries[each]
                for each in (search.index.named(own_name) if own_name else ())
                if not entry or each != entry.id
            ],
            history=_history(view, name, entry) if entry and user().may("log") else [],
        )


def _record_line(view: StaffView, number: int, serial: int) -> tuple[int, int, str, object, bool]:
    """Return a record's collection number, serial, title and collection title, and whether it is withheld."""
    title, is_withheld = "", False
    with suppress(Missing):
        context = CollectionContext(view, number)
        record = context.record(serial)
        title, is_withheld = context.form.title_of(record.values), bool(record.withheld)
    return number, serial, title, view.collections[number].title, is_withheld


def _history(view: StaffView, name: str, entry: Entry) -> list[change_log.LogEntry]:
    """Return the recent log entries about `entry`, about entries merged into it, or about its whole authority."""
    ids = {entry.id, *(id for id, kept in authorities.get(view, name).merged.items() if kept == entry.id)}
    return [
        each
        for each in change_log.newest(view, _LOG_SEARCHED, action="authority")
        if each.detail.get("authority") == name and not ids.isdisjoint(each.detail.get("entries") or ids)
    ]


def _merge_page(name: str, ids: list[str], problem: object) -> str:
    """Render the preview of merging the entries `ids`, with `problem` as its error message."""
    with store().read() as view:
        known = authorities.get(view, name).entries
        entries = [known[id] for id in ids if id in known]
        records = {
            each.id: {serial for _, serial in authorities.records_of(view, name, each.id)} for each in entries
        }
        rows = list(map(cells.cells_of, entries))
        return show_authority(
            "authority_merge",
            view,
            name,
            entries=list(zip(entries, rows, strict=True)),
            keys=list({key: 0 for row in rows for key in row if key not in ("id", "name")}),
            records=records,
            kept=max(records, key=lambda id: len(records[id]), default=""),
            reached=len(set[int]().union(*records.values())),
            mark=edits.mark_of(entries),
            problem=problem,
        )
