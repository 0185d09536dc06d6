"""The pages that publish or withhold a collection, limit its pictures' size, or remove it."""

from flask import request
from flask.typing import ResponseReturnValue

from dalod.core.field_names import fold
from dalod.core.messages import Text, gettext
from dalod.store import change_log, maintenance
from dalod.store.images import pictures
from dalod.store.images.pictures import IMAGE_SIZES
from dalod.store.search import staff_index
from dalod.store.transaction import Transaction
from dalod.web.manage.access import blueprint, needs
from dalod.web.manage.jobs import BackgroundJob, JobResult, Redirect, run_job
from dalod.web.manage.page_helpers import SUCCESS_NOTICES, int_parameter, reading, show
from dalod.workbench.collection_context import CollectionContext

SUCCESS_NOTICES.update(
    collection_withheld=gettext("The collection is held back. Only the staff see it."),
    collection_published=gettext("The collection is published."),
    collection_removed=gettext("The collection is removed."),
)


@blueprint.get("/<int:number>/settings")
@needs("specification")
def settings(number: int) -> str:
    """Show a collection's settings."""
    return _settings_page(number)


@blueprint.post("/<int:number>/settings/public")
@needs("specification")
def set_public(number: int) -> ResponseReturnValue:
    """Withhold a whole collection from the public, or publish it, according to the button pressed."""
    withheld = request.form["do"] != "publish"
    said = gettext("Hold the collection back") if withheld else gettext("Publish the collection")

    def work(job: BackgroundJob) -> JobResult:
        with job.writing() as change:
            collection = CollectionContext(change, number).collection
            if collection.withheld != withheld:
                change.withhold_collection(collection, withheld)
                _log(change, job, number, said)
        done = "collection_withheld" if withheld else "collection_published"
        return Redirect(f"/{number}/settings", done=done)

    return run_job(said, work, f"/{number}/settings")


@blueprint.post("/<int:number>/settings/pictures")
@needs("specification")
def set_image_size(number: int) -> ResponseReturnValue:
    """Set the maximum width and height, in pixels, of a collection's public pictures."""
    size = int_parameter("size")
    if size not in IMAGE_SIZES:
        message = gettext("Give a size from {least:,} to {most:,} pixels.")
        return _settings_page(number, message.format(least=IMAGE_SIZES[0], most=IMAGE_SIZES[-1])), 422
    said = gettext("Limit public pictures to {size:,} pixels a side").format(size=size)

    def work(job: BackgroundJob) -> JobResult:
        with job.writing() as change:
            pictures.set_image_size(change, CollectionContext(change, number).collection, size)
            _log(change, job, number, said)
        return Redirect(f"/{number}/settings", done="changed")

    return run_job(said, work, f"/{number}/settings")


@blueprint.post("/<int:number>/settings/remove")
@needs("site")
def remove_collection(number: int) -> ResponseReturnValue:
    """Remove a collection with its records and pictures, if the user typed its name to confirm."""
    with reading(number) as context:
        name = context.collection.name
    if fold(request.form["name"]) != fold(name):
        message = gettext("Nothing was removed. To remove the collection, type its name: {name}")
        return _settings_page(number, message.format(name=name)), 422

    def work(job: BackgroundJob) -> JobResult:
        with job.writing() as change:
            collection = CollectionContext(change, number).collection
            maintenance.remove_collection(change, collection, job.user)
        staff_index.clear_collection(job.store, collection)
        return Redirect("", done="collection_removed")

    return run_job(gettext("Remove the collection"), work, f"/{number}/settings")


def _settings_page(number: int, problem: Text | None = None) -> str:
    with reading(number) as context:
        return show("collection_settings", context, sizes=IMAGE_SIZES, problem=problem)


def _log(writing: Transaction, job: BackgroundJob, number: int, said: Text) -> None:
    change_log.add_entry(writing, job.user, "settings", writing.collections[number], said=[said])
