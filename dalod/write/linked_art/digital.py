"""Write a HumanMadeObject's images, web page and IIIF manifest, as members in JSON text."""

from dalod.write.linked_art import aat
from dalod.write.linked_art.patterns import array, displayed, licence_statement, link
from dalod.write.linked_art.sections import measurement
from dalod.write.work import Image, Size
from dalod.write.work.pictures import media_type_of, other_icons


def _access(address: str) -> str:
    """Return the JSON member `access_point` for a web address."""
    return f',"access_point":[{link(address, "DigitalObject")}]'


def _iiif(api: str) -> str:
    """Return the JSON members that declare version 3 of the IIIF `api`, which is image or presentation."""
    address = f"http://iiif.io/api/{api}/"
    return (
        f',"conforms_to":[{link(address, "InformationObject")}]'
        f',"format":"application/ld+json;profile=\\"{address}3/context.json\\""'
    )


_WEB_PAGE = f',"classified_as":[{aat.WEB_PAGE}],"format":"text/html"'
_MANIFEST = _iiif("presentation")
_IMAGE_SERVICE = _iiif("image")


def subject_of(page: str, manifest: str) -> str:
    """Return the JSON member with the object's web `page` and IIIF `manifest`. Either may be ''."""
    carriers = [
        f'{{"type":"LinguisticObject","digitally_carried_by":[{{"type":"DigitalObject"{kind}{_access(address)}}}]}}'
        for address, kind in ((page, _WEB_PAGE), (manifest, _MANIFEST))
        if address
    ]
    return array("subject_of", carriers)


def representation(images: tuple[Image, ...], icons: tuple[Image, ...]) -> str:
    """Return the JSON member with each picture that has a web address.

    An icon that repeats an image is left out.
    """
    pictures = (*images, *other_icons(icons, images))
    return array("representation", [_visual_item(each) for each in pictures if each.address])


def _visual_item(image: Image) -> str:
    """Return a VisualItem with the picture's caption and licence, shown by the image and by its thumbnail."""
    details = ""
    if image.width or image.height:
        sizes = Size("", image.width, "px", kind="width"), Size("", image.height, "px", kind="height")
        details += array("dimension", map(measurement, sizes))
    if image.iiif_service:
        service = f'{{"type":"DigitalService"{_IMAGE_SERVICE}{_access(image.iiif_service)}}}'
        details += array("digitally_available_via", [service])
    files = [
        _file(image.address, details),
        image.thumbnail and _file(image.thumbnail, ',"_label":"Thumbnail"'),
    ]
    caption = displayed(image.caption.text) if image.caption else ""
    licence = f',"referred_to_by":[{licence_statement(image.licence)}]' if image.licence else ""
    return f'{{"type":"VisualItem"{caption}{licence}{array("digitally_shown_by", files)}}}'


def _file(address: str, members: str) -> str:
    """Return the DigitalObject of the image file at `address`, with more `members`."""
    media_type = media_type_of(address)
    format = media_type and f',"format":"{media_type}"'
    return (
        f'{{"type":"DigitalObject","classified_as":[{aat.DIGITAL_IMAGE}]{format}{_access(address)}{members}}}'
    )
