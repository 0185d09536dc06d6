"""The terms of the Getty Art & Architecture Thesaurus (AAT) that Linked Art prescribes, as JSON text.

The numbers come from the lists at https://linked.art/model/vocab/, and from the model's examples.
"""

from dalod.write.work import aat as shared


def _term(number: int, label: str, kind: str = "Type", within: str = "") -> str:
    """Return a reference to an AAT term of the class `kind`. `within` is the JSON of the term's own type."""
    classified = f',"classified_as":[{within}]' if within else ""
    return f'{{"id":"http://vocab.getty.edu/aat/{number}","type":"{kind}","_label":"{label}"{classified}}}'


PRIMARY_NAME = _term(300404670, "Primary Name")
ALTERNATE_NAME = _term(300264273, "Alternate Name")
DISPLAY_NAME = _term(300404669, "Display Name")
ACCESSION_NUMBER = _term(300312355, "Accession Number")
LOCAL_NUMBER = _term(300404621, "Local Number")

COLLECTION_ITEM = _term(300404024, "Collection Item")
TYPE_OF_WORK = _term(300435443, "Type of Work")
STYLE = _term(300015646, "Style")
PUBLISHING = _term(300054686, "Publishing")
DIGITAL_IMAGE = _term(shared.DIGITAL_IMAGE.number, "Digital Image")
WEB_PAGE = _term(300264578, "Web Page")

_BRIEF_TEXT = _term(300418049, "Brief Text")
NOTE = _term(300027200, "Note", within=_BRIEF_TEXT)
DESCRIPTION = _term(300435416, "Description", within=_BRIEF_TEXT)
SUMMARY = _term(300026032, "Summary", within=_BRIEF_TEXT)
ACCESS = _term(300133046, "Access Statement", within=_BRIEF_TEXT)
BIBLIOGRAPHY = _term(300026497, "Bibliography Statement", within=_BRIEF_TEXT)
CONDITION = _term(300435425, "Condition Statement", within=_BRIEF_TEXT)
CREDIT_LINE = _term(300026687, "Credit Line", within=_BRIEF_TEXT)
DIMENSIONS = _term(300435430, "Dimensions Statement", within=_BRIEF_TEXT)
INSCRIPTION = _term(300435414, "Inscription Statement", within=_BRIEF_TEXT)
LANGUAGE = _term(300435433, "Language Statement", within=_BRIEF_TEXT)
MATERIALS = _term(300435429, "Materials Statement", within=_BRIEF_TEXT)
PERIOD = _term(300435432, "Period Statement", within=_BRIEF_TEXT)
PRODUCTION = _term(300435436, "Production Statement", within=_BRIEF_TEXT)
PROVENANCE = _term(300435438, "Provenance Statement", within=_BRIEF_TEXT)
RIGHTS = _term(300435434, "Copyright/License Statement", within=_BRIEF_TEXT)

UNKNOWN_DIMENSION = _term(300055642, "Unknown Physical Dimension")
DIMENSION_TYPES = {kind: _term(term.number, kind.title()) for kind, term in shared.DIMENSIONS.items()}
"""The type of a dimension, by `Size.kind`."""

UNITS = {symbol: _term(*term, "MeasurementUnit") for symbol, term in shared.UNITS.items()}
"""The units that Linked Art has a term for, by their symbols."""

LANGUAGES = {
    code: _term(number, label, "Language")
    for code, number, label in (
        ("zh", 300388113, "Chinese"),
        ("en", 300388277, "English"),
        ("ja", 300388486, "Japanese"),
        ("ko", 300388633, "Korean"),
        ("nl", 300388256, "Dutch"),
        ("fr", 300388306, "French"),
        ("de", 300388344, "German"),
        ("it", 300388474, "Italian"),
        ("la", 300388693, "Latin"),
        ("pt", 300389115, "Portuguese"),
        ("ru", 300389168, "Russian"),
        ("es", 300389311, "Spanish"),
        ("th", 300389405, "Thai"),
        ("vi", 300389525, "Vietnamese"),
        ("id", 300388460, "Indonesian"),
        ("bo", 300389410, "Tibetan"),
        ("mn", 300388900, "Mongolian"),
    )
}
"""The languages of texts, by the first part of a language tag."""
