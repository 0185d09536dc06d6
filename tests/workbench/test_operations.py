"""Imports and batch edits as one entry of the log, undoing them, and the jobs that they run in."""

import threading

import pytest

from dalod.core.errors import DalodError
from dalod.core.messages import gettext
from dalod.store import staff_records
from dalod.web.manage import jobs
from dalod.workbench import import_plan, import_planner
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.operations import Operation
from tests.workbench.staff import as_csv, contents, public_ids


def import_rows(who, *rows, **ticked):
    return who.upload(as_csv(*rows)).press("Import", ticked)


def set_hold(store, withheld):
    with store.write() as writing:
        context = CollectionContext(writing, 1)
        operation = Operation(writing, context, "rae", "batch", gettext("Done."))
        operation.set_hold([context.record(1)], withheld)
    return f"/operations/{operation.number}/undo"


def test_an_import_is_one_entry_that_its_maker_undoes_and_redoes(sam, rae, store):
    before = contents(store)
    done = import_rows(sam, ["no", "title"], ["1", "Azure cup"], ["3", "Plate"], ["4", "Dish"])
    after = contents(store)
    assert rae.open("/log?user=sam").texts("//article/header/span[1]") == ["Import"]
    assert rae.open("/log?serial=1").texts("//ins")[0] == "Azure cup"
    assert len(done.follow("See what changed").texts("//table[@id='changes']/tr")) == 3

    preview = done.follow("Undo")
    assert (
        preview.texts("//table[@id='delete']//a") == ["Plate（3）", "Dish（4）"] and contents(store) == after
    )
    undone = preview.press("Undo in 3 records")
    assert contents(store) == before and "undone already" in preview.press("Undo in").text

    preview = undone.follow("Redo")
    assert "publishes 2 records" in preview.text
    assert "Redo: Imported pots.csv" in preview.press("Redo in 3 records").text
    assert contents(store) == after
    assert rae.open("/log?user=sam").texts("//article/header/span[1]") == ["Redo", "Undo", "Import"]


def test_an_undo_keeps_later_edits_through_a_renaming(rae, sam, store):
    rows = (
        ["no", "title", "note", "maker-born"],
        ["1", "Azure cup", "whole", "Lukang"],
        ["3", "Plate", "", ""],
    )
    done = import_rows(rae, *rows)
    sam.edit(1, {"f::title": "Sam's cup", "f:1.:maker-name": "Wu Mei"})
    sam.edit(3, {"f::title": "Sam's plate"})
    rae.propose("field=note", {"name": "remark"})
    rae.apply()
    preview = done.follow("Undo")
    assert sam.open(preview.path.removeprefix("/manage")).status == 403
    kept = preview.press("Undo in 1 record").texts("//table[@id='kept']//b")
    assert [set(each.split("、")) for each in kept] == [{"title", "maker-name", "maker-born"}, {"title"}]
    fields = contents(store)[0]
    assert (fields["1"]["title"], fields["1"]["remark"]) == (["Sam's cup"], ["chipped"])
    assert (fields["1"]["maker-born"], fields["3"]["title"]) == (["Lukang", "Yingge"], ["Sam's plate"])


def test_an_undo_is_refused_if_the_records_changed_after_its_preview(sam, store):
    preview = import_rows(sam, ["no", "title"], ["3", "Plate"], ["4", "Dish"]).follow("Undo")
    sam.edit(3, {"f::title": "Sam's plate"})
    again = preview.press("Undo in 2")
    assert again.status == 409 and len(contents(store)[0]) == 4
    again.press("Undo in 1")
    assert list(contents(store)[0]) == ["1", "2", "3"]


def test_a_held_import_is_never_published_by_undo_or_redo(sam, store):
    done = import_rows(sam, ["no", "title"], ["3", "Plate"], ["4", "Dish"], hold="1")
    sam.open("/1/records/3/edit").press("Save, held back", {"f::title": "Sam's plate"})
    redo = done.follow("Undo").press("Undo in 1").follow("Redo")
    undo = redo.press("Redo in 1").follow("Undo")
    with store.read() as view:
        assert len(list(staff_records.live_ids(view, view.collections[1]))) == 4
    assert "publishes" not in redo.text and public_ids(store) == ["1", "2"]
    undo.press("Undo in 1")
    import_rows(sam, ["no", "title"], ["4", "Dish"])
    assert public_ids(store) == ["1", "2", "4"]


def test_undoing_a_hold_says_what_it_publishes_and_respects_a_later_decision(rae, store):
    first = set_hold(store, True)
    preview = rae.open(first)
    assert preview.texts("//table[@id='published']//a") == ["Blue cup（1）"]
    undone = preview.press("Undo in 1")
    assert public_ids(store) == ["1", "2"]
    redone = undone.follow("Redo").press("Redo in 1")
    assert public_ids(store) == ["2"]
    set_hold(store, False)
    set_hold(store, True)
    assert "that decision stays" in redone.follow("Undo").text


def test_a_file_is_read_and_planned_once(sam, monkeypatch):
    calls = []
    for module, name in ((import_plan, "read"), (import_planner, "plan")):
        real = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *given, real=real: calls.append(real) or real(*given))
    preview = sam.upload(as_csv(["no", "title"], ["3", "Plate"]))
    assert "Imported" in sam.open(preview.path.removeprefix("/manage")).press("Import and").text
    assert [each.__name__ for each in calls] == ["read", "plan"]


@pytest.mark.parametrize("fails", [False, True])
def test_a_long_job_shows_its_owner_the_progress_while_others_read(sam, rae, store, monkeypatch, fails):
    preview = sam.upload(as_csv(["no", "title"], ["3", "Plate"]))
    real, waiting, go_on = import_plan.apply, threading.Event(), threading.Event()

    def slowly(writing, context, user, plan, file, progress, *choices):
        made = real(writing, context, user, plan, file, progress, *choices)
        progress(5000, 20000)
        waiting.set()
        go_on.wait(30)
        if fails:
            raise DalodError(gettext("The file is too large. Split it."))
        return made

    monkeypatch.setattr(import_plan, "apply", slowly)
    monkeypatch.setattr(jobs, "SECONDS_FOR_ANY_JOB", 0.01)
    page = preview.press("Import and")
    path, job = page.path.removeprefix("/manage"), jobs._JOBS[page.path.rpartition("/")[2]]
    assert waiting.is_set() and "5,000 of 20,000" in page.text and page.response.headers["Refresh"] == "1"
    assert rae.open(path).status == 404 and "Blue cup" in rae.open("/1").text
    go_on.set()
    assert job.ended.wait(30)
    assert ("Split it" if fails else "Imported") in sam.open(path).text
    assert ("3" in contents(store)[0]) != fails

    monkeypatch.setattr(jobs, "KEPT_SECONDS", -1)
    assert "no longer kept" in sam.open(path).text
    assert "server was restarted" in sam.open("/jobs/" + "z" * 32).text
