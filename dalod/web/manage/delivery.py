"""The delivery page: how many records are ready for a destination, and the download of any output format."""

from flask import abort, request
from flask.typing import ResponseReturnValue

from dalod.core import item
from dalod.core.dublin_core import DC
from dalod.core.faults import Fault
from dalod.core.messages import Text, gettext
from dalod.core.terms import iri
from dalod.mapping.delivery import DELIVERY_PROPERTIES
from dalod.mapping.lift.lifter import ADMIN_PROPERTIES
from dalod.plugins import plugin_names
from dalod.store import exporter
from dalod.store.hosted import SiteAddress
from dalod.web.manage.access import blueprint
from dalod.web.manage.jobs import BackgroundJob, Download, JobResult, ResultPage, run_job
from dalod.web.manage.page_helpers import int_parameter, reading, show
from dalod.web.manage.record_form import fault_message
from dalod.workbench import delivery, readiness
from dalod.workbench.collection_context import CollectionContext
from dalod.workbench.readiness import DESTINATIONS, Readiness
from dalod.workbench.specification.option_edits import RULES
from dalod.workbench.specification.revision import EditRefused
from dalod.write.file_names import safe_stem
from dalod.write.formats import OUTPUT_FORMATS, TABLE_FORMATS

_EXAMPLES = 10
_MOST_EXAMPLES = 1000
_RULES_OF_PROPERTY = (
    {term: f"dc:{name}" for name, term in DC.items()}
    | {term: f"dacatalog:{key}" for key, term in ADMIN_PROPERTIES.items() if f"dacatalog:{key}" in RULES}
    | {term: f"delivery:{key}" for key, term in DELIVERY_PROPERTIES.items() if f"delivery:{key}" in RULES}
)
_PICTURES = (item.ICON, iri("dalod:image"))
_NOTHING_READY = gettext(
    "No record is ready, so there is nothing to download. Mend what the page lists first."
)


@blueprint.get("/<int:number>/delivery")
def delivery_page(number: int) -> ResponseReturnValue:
    """Check a collection's public records for the chosen destination, and show the result."""
    destination, site = _destination(), _site_address(number)
    examples = _MOST_EXAMPLES if int_parameter("all") else _EXAMPLES

    def work(job: BackgroundJob) -> JobResult:
        with job.store.read() as view:
            found = readiness.check(
                CollectionContext(view, number), destination, site, examples, job.progress
            )
        return ResultPage(lambda: _show(number, destination, site, found))

    return run_job(gettext("Checking the records"), work, f"/{number}")


@blueprint.post("/<int:number>/delivery")
def deliver(number: int) -> ResponseReturnValue:
    """Write a collection's public records in the chosen format, and send the file as a download."""
    destination, site = _destination(), _site_address(number)
    format, _, encoding = request.form["format"].partition(" ")
    only_ready = not request.form.get("unready")
    if request.form["format"] not in _formats():
        abort(400)

    def work(job: BackgroundJob) -> JobResult:
        with job.store.read() as view:
            context = CollectionContext(view, number)
            name = context.collection.name
            target = job.folder / (safe_stem(name) + delivery.file_ending(format))
            if format in TABLE_FORMATS:
                with target.open("wb") as file:
                    exporter.export(job.store, [format], file, "utf-8", [name])
            else:
                found = readiness.deliverables(context, destination, site, job.progress, format)
                chosen = ([each for each in batch if each.is_ready or not only_ready] for batch in found)
                if not delivery.write(job.store.folder, chosen, format, encoding or "utf-8", target):
                    raise EditRefused(_why_nothing(format, destination))
        return Download(
            target, target.name, "application/zip" if target.suffix == ".zip" else "application/octet-stream"
        )

    return run_job(gettext("Writing the delivery"), work, f"/{number}/delivery")


def _show(number: int, destination: str, site: SiteAddress, found: Readiness) -> str:
    with reading(number) as context:
        return show(
            "delivery",
            context,
            destinations=DESTINATIONS,
            chosen=destination,
            found=found,
            formats=_formats(),
            site=site,
            fault_message=fault_message,
            lacks_picture=_lacks_picture,
            is_absence=_is_absence,
            rules_behind=_rules_behind,
            rule_labels=RULES,
        )


def _why_nothing(format: str, destination: str) -> Text:
    """Return the error message for a download in `format` that would contain no records.

    `destination` is the destination that the records were checked for.
    """
    shapes = OUTPUT_FORMATS[format].shapes if format in OUTPUT_FORMATS else ""
    if shapes == destination or shapes not in DESTINATIONS:
        return _NOTHING_READY
    message = gettext(
        "No record is ready in {format}, so there is nothing to download. Check the records for “{destination}” "
        "to see what they lack."
    )
    return message.format(format=OUTPUT_FORMATS[format].label, destination=DESTINATIONS[shapes].title)


def _property_of(fault: Fault) -> str:
    """Return the property path of the SHACL constraint that a fault breaks, or '' if there is none.

    For an `sh:alternativePath`, return only the first property.
    """
    path = fault.constraint.path if fault.constraint else ""
    return path.split()[3] if path.startswith("[ sh:alternativePath ( <") else path


def _lacks_picture(fault: Fault) -> bool:
    return _property_of(fault) in _PICTURES and _is_absence(fault)


def _is_absence(fault: Fault) -> bool:
    return fault.code == "sh:MinCount"


def _rules_behind(fault: Fault) -> str | None:
    """Return the key in `RULES` of the output element that a fault is about, or None if there is none."""
    return _RULES_OF_PROPERTY.get(_property_of(fault))


def _destination() -> str:
    name = request.values.get("for") or next(iter(DESTINATIONS))
    return name if name in DESTINATIONS else abort(404)


def _site_address(number: int) -> SiteAddress:
    with reading(number) as context:
        return SiteAddress.of(context.view.base, f"{request.scheme}://{request.host}", request.script_root)


def _formats() -> dict[str, str]:
    """Return the label of each download format, keyed by the value that the form posts for it.

    The key is the format's name, followed by a space and the encoding if that is not the default.
    """
    labels = {}
    for row in OUTPUT_FORMATS.values():
        labels[row.name] = row.label
        labels |= {f"{row.name} {other}": f"{row.label} ({other.title()})" for other in row.encodings[1:]}
    labels |= {"csv": "CSV", "xlsx": "Excel"}
    return labels | {name: name for name in plugin_names("dalod.writers") if name not in labels}
