"""The messages for XML that is not well-formed, or that had to be repaired."""

from xml.parsers import expat

from dalod.core.messages import Text, gettext

_MALFORMED = gettext(
    "This is not well-formed XML. Look here for a broken tag, or for & or < in a value, which "
    "must be written &amp; and &lt;. If the file is not XML, give --input-format."
).or_in_browser(
    gettext(
        "This is not well-formed XML. Look here for a broken tag, or for & or < in a value, which must be"
        " written &amp; and &lt;. If the file is not XML, save it as xlsx and upload that."
    )
)
_CUT_SHORT = gettext(
    "The XML is empty or ends too early: an element is never closed. Close it, or export the file again."
)
_MISMATCHED = gettext(
    "This end tag does not match the element that is open. Correct it, or add the tag that is missing."
)
_SECOND_ROOT = gettext(
    "More follows after the XML has ended. Put all the records inside one root element, or in a file each."
)
UNDEFINED_ENTITY = gettext(
    "An entity (&name;) is used that this file does not define, and dalod opens no DTD. "
    "Write the text itself, or &amp; for a plain &."
)
EXTERNAL_ENTITY = gettext(
    "An external entity is used, and dalod never opens another file or address. Write the text itself."
)
ENTITY_GROWTH = gettext(
    "The entities in the DOCTYPE refer to themselves or expand to far more text than the file "
    "holds. Write the text itself."
)
FORBIDDEN = gettext("Control characters that XML forbids were dropped. Remove them from the source.")
_MESSAGES = {
    expat.errors.XML_ERROR_NO_ELEMENTS: _CUT_SHORT,
    expat.errors.XML_ERROR_UNCLOSED_TOKEN: _CUT_SHORT,
    expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION: _CUT_SHORT,
    expat.errors.XML_ERROR_TAG_MISMATCH: _MISMATCHED,
    expat.errors.XML_ERROR_JUNK_AFTER_DOC_ELEMENT: _SECOND_ROOT,
    expat.errors.XML_ERROR_UNDEFINED_ENTITY: UNDEFINED_ENTITY,
    expat.errors.XML_ERROR_BAD_CHAR_REF: UNDEFINED_ENTITY,  # See REFUSED in repair.py.
    expat.errors.XML_ERROR_ATTRIBUTE_EXTERNAL_ENTITY_REF: EXTERNAL_ENTITY,
    expat.errors.XML_ERROR_RECURSIVE_ENTITY_REF: ENTITY_GROWTH,
}


def message_for(error: expat.ExpatError) -> Text:
    """Return the message that explains a parsing error to the user."""
    cause = expat.ErrorString(error.code) or ""
    return ENTITY_GROWTH if "amplification" in cause else _MESSAGES.get(cause, _MALFORMED)
