"""Describe a record and its pictures as a IIIF Presentation 3 manifest."""

from collections.abc import Sequence
from typing import Any

from markupsafe import escape

from dalod.core.dublin_core import ELEMENTS
from dalod.core.languages import language_tag, languages
from dalod.core.messages import Text, gettext, verbatim
from dalod.store.images.public_pictures import Picture
from dalod.web.addresses import Addresses
from dalod.web.picture_addresses import absolute, large_path, service_path, thumbnail_path, url_of
from dalod.web.record_display import RecordDisplay
from dalod.web.renderer import site_name

Json = dict[str, Any]

_CONTEXT = "http://iiif.io/api/presentation/3/context.json"


def manifest(shown: RecordDisplay, addresses: Addresses) -> Json:
    """Return the manifest of a record, with a canvas for each picture. The record must have a picture."""
    iri, pictures, tag = shown.record.iri, shown.pictures, shown.language or "none"
    title = {tag: [shown.title]}
    metadata = [_pair(label, tag, values) for _, label, values in shown.elements()]
    summary = [_as_text(text) for text in shown.values("description")[:1]]
    return {
        "@context": _CONTEXT,
        "id": absolute(addresses.of(iri, "iiif")),
        "type": "Manifest",
        "label": title,
        **({"summary": {tag: summary}} if summary else {}),
        **({"metadata": metadata} if metadata else {}),
        **_rights(shown, tag),
        "homepage": [
            {"id": absolute(addresses.of(iri)), "type": "Text", "label": title, "format": "text/html"}
        ],
        "seeAlso": [
            {"id": absolute(addresses.of(iri, "turtle")), "type": "Dataset", "format": "text/turtle"}
        ],
        "thumbnail": [_image(pictures[0], thumbnail_path(pictures[0].token))],
        "items": [_canvas(picture, number) for number, picture in enumerate(pictures, 1)],
    }


def _rights(shown: RecordDisplay, tag: str) -> Json:
    """Return the `requiredStatement` and `rights` properties of a record's IIIF manifest.

    `rights` is included only if all the pictures have one licence whose URL IIIF accepts. A viewer shows both
    properties beside the pictures, so neither gives the licence of the record's text. `tag` is the record's
    language tag.
    """
    of_text, licences, _ = shown.rights
    in_words = [] if of_text else shown.values("rights")
    credit = in_words or shown.values("publisher") or [site_name()]
    statement = _pair(ELEMENTS["rights"] if in_words else gettext("Provided by"), tag, credit)
    lines = [verbatim("{} {}").format(each.label, each.iri) for each in licences]
    lines += map(verbatim, shown.other_image_rights)
    if (licence := shown.rights.of_every_image) and "iiif" in licence.accepted_by:
        return {"rights": licence.iri, "requiredStatement": statement}
    if lines or of_text:
        lines = lines or [gettext("No licence is stated for the pictures. Ask before you reuse them.")]
        statement = _pair(gettext("Rights of the pictures"), tag, ())
        statement["value"] = {
            language_tag(code): [_as_text(text) for text in (*(line.say(code) for line in lines), *credit)]
            for code in languages()
        }
    return {"requiredStatement": statement}


def _canvas(picture: Picture, number: int) -> Json:
    """Return the canvas that shows a picture. Its label is the picture's caption, or else `number`."""
    canvas = url_of(service_path(picture.token)) + "/canvas"
    size = {"width": picture.width, "height": picture.height}
    painting = {
        "id": canvas + "/painting",
        "type": "Annotation",
        "motivation": "painting",
        "body": _image(picture, large_path(picture.token)) | size,
        "target": canvas,
    }
    return {
        "id": canvas,
        "type": "Canvas",
        "label": {"none": [picture.caption or str(number)]},
        **size,
        "thumbnail": [_image(picture, thumbnail_path(picture.token))],
        "items": [{"id": canvas + "/page", "type": "AnnotationPage", "items": [painting]}],
    }


def _image(picture: Picture, path: str) -> Json:
    """Describe the JPEG at `path`, with the image service of the picture that the JPEG shows."""
    service = {"id": url_of(service_path(picture.token)), "type": "ImageService3", "profile": "level2"}
    return {"id": url_of(path), "type": "Image", "format": "image/jpeg", "service": [service]}


def _pair(label: Text, tag: str, values: Sequence[str]) -> Json:
    """Return a metadata entry: `label` in every language, and `values` under the language tag `tag`."""
    return {
        "label": {language_tag(code): [label.say(code)] for code in languages()},
        "value": {tag: [_as_text(value) for value in values]},
    }


def _as_text(value: str) -> str:
    """Escape a value that a viewer would otherwise take for HTML.

    >>> _as_text("<b>1</b>"), _as_text("A & B")
    ('<span>&lt;b&gt;1&lt;/b&gt;</span>', 'A & B')
    """
    return f"<span>{escape(value)}</span>" if "<" in value else value
